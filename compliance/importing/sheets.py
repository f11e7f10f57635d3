"""The rows of all sheets under one numbering of cases, stations and variants, and what is found in them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from compliance.arrays import Array, Indices
from compliance.model.force_table import COMPONENTS, MAX, MIN
from compliance.plugin import ForceRows, Labels
from compliance.text import folded, listed, say

IGNORED, UNKNOWN = -1, -2


@dataclass(eq=False)
class Sheet:
    rows: ForceRows
    case: Indices
    """By row: the place of its case in the model, IGNORED or UNKNOWN."""
    station: Indices
    """By row: the place of its station among those of all sheets."""
    variant: Indices

    @cached_property
    def all_used(self) -> bool:
        return bool((self.case >= 0).all())

    @cached_property
    def forces(self) -> Array:
        """(force, row)"""
        return np.array(list(self.rows.forces.values()), dtype=float).reshape(len(self.rows.forces), len(self.case))

    @cached_property
    def places(self) -> Indices:
        """(row, 3): the case, the variant and the station."""
        return np.column_stack([self.case, self.variant, self.station])

    @cached_property
    def absent(self) -> frozenset[str]:
        return frozenset(COMPONENTS).difference(self.rows.forces)


Part = tuple[Sheet, Indices]
"""The rows that one member has in one sheet."""


class _Numbering(list[str]):
    """Names as they were first spelt."""

    def __init__(self, *names: str) -> None:
        super().__init__(names)
        self._places = {folded(name): i for i, name in enumerate(names)}

    def of(self, labels: Labels) -> Indices:
        places = []
        for name in labels.names:
            places.append(self._places.setdefault(folded(name), len(self)))
            if places[-1] == len(self):
                self.append(name)
        return np.array(places, dtype=np.intp)[labels.index]


class Names:
    def __init__(self, cases: Sequence[str]) -> None:
        self.cases, self.stations, self.variants = cases, _Numbering(), _Numbering("", MAX, MIN)

    def sheet(self, rows: ForceRows, cases: Indices) -> Sheet:
        variant = self.variants.of(rows.variant) if rows.variant else np.zeros(len(rows.lines), dtype=np.intp)
        return Sheet(rows, cases[rows.case.index], self.stations.of(rows.station), variant)


def pieces(rows: ForceRows) -> list[tuple[str, str, Indices]]:
    """Each id on each of its storeys, with its rows."""
    storeys = rows.storey.names if rows.storey else [""]
    key = rows.member.index * len(storeys) + (rows.storey.index if rows.storey else 0)
    order = np.argsort(key, kind="stable")
    starts = np.flatnonzero(np.diff(key[order], prepend=-1))
    return [
        (rows.member.names[k // len(storeys)], storeys[k % len(storeys)], own)
        for k, own in zip(key[order[starts]].tolist(), np.split(order, starts)[1:], strict=True)
    ]


@dataclass
class Findings:
    """Names by the sentence that reports them."""

    names: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    complete: bool = True

    def add(self, sentence: str, name: str) -> None:
        self.names[sentence].append(name)

    def warnings(self) -> list[str]:
        return [say("{finding} {names}.", finding=text, names=listed(names)) for text, names in self.names.items()]
