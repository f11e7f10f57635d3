"""A member's forces as arrays, whether its model or a table gave them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from compliance.arrays import Array, Mask
from compliance.model.loads import Case, Forces

COMPONENTS = ("N", "V", "M", "M_z", "M_T", "V_y")
MAX, MIN = "Max", "Min"
"""The two variants of an envelope: each force lies between them, whatever the others are."""


@dataclass(frozen=True)
class Imported:
    files: tuple[str, ...] = ()
    complete: bool = True
    """Whether every row found its member."""


@dataclass(frozen=True, eq=False)
class ForceTable:
    stations: Sequence[str]
    x: Array
    """By station, the distance from the nearer end; NaN where it is not known."""
    cases: Sequence[str]
    """A case with several variants stands here once for each."""
    values: Array
    """(case, component, station)"""
    stated: Mask
    """(case, station): whether there is a row."""
    imported: bool = False
    gaps: tuple[str, ...] = ()
    """What the table has for this member, or lacks, that keeps it from passing."""
    side_assumed: bool = False
    """Whether it is unknown which side a positive M_z stretches."""
    variants: Sequence[str] = ()
    """By case: empty, or MAX and MIN, or the names of steps, of which one acts at a time."""
    absent: frozenset[str] = frozenset()
    """The components that no row states, not even as zero."""
    position: Array | None = None
    """By station, the distance from the member's start, where a table gives it."""

    def __post_init__(self) -> None:
        if not self.variants:
            object.__setattr__(self, "variants", [""] * len(self.cases))

    @classmethod
    def of(cls, rows: Sequence[Forces]) -> "ForceTable":
        stations = {name: i for i, name in enumerate(dict.fromkeys(row.at for row in rows))}
        cases = {name: i for i, name in enumerate(dict.fromkeys(row.case for row in rows))}
        x, values = np.full(len(stations), np.nan), np.zeros((len(cases), len(COMPONENTS), len(stations)))
        stated, absent = np.zeros((len(cases), len(stations)), dtype=bool), set(COMPONENTS)
        for row in rows:
            case, station = cases[row.case], stations[row.at]
            values[case, :, station], stated[case, station] = [getattr(row, name) for name in COMPONENTS], True
            absent -= row.model_fields_set
            if row.x is not None:
                x[station] = row.x
        return cls(list(stations), x, list(cases), values, stated, absent=frozenset(absent))

    def __bool__(self) -> bool:
        return bool(self.stations)

    def component(self, name: str) -> Array:
        """(case, station)"""
        return self.values[:, COMPONENTS.index(name)]

    def is_spectrum(self, name: str, case: Case) -> bool:
        """Unless the model says, a seismic case of a table is one if it has several forces and none changes sign."""
        if case.spectrum is not None or not (self.imported and case.kind == "seismic") or self.cases.count(name) > 1:
            return bool(case.spectrum)
        values = self.values[self.cases.index(name)]
        above, below = (values > 0).any(axis=1), (values < 0).any(axis=1)
        return bool((above | below).sum() > 1 and not (above & below).any())

    @property
    def length(self) -> float | None:
        """Of the member, as far as its stations reach."""
        if self.position is None or not np.isfinite(self.position).any():
            return None
        return float(np.nanmax(self.position)) or None

    def overlaid(self, other: "ForceTable") -> "ForceTable":
        """With the cases of `other` in place of its own."""
        stations = {name: i for i, name in enumerate(dict.fromkeys([*self.stations, *other.stations]))}
        kept = [i for i, case in enumerate(self.cases) if case not in other.cases]
        cases, own, places = (
            [*(self.cases[i] for i in kept), *other.cases],
            len(self.stations),
            [stations[name] for name in other.stations],
        )
        x, values = np.full(len(stations), np.nan), np.zeros((len(cases), len(COMPONENTS), len(stations)))
        stated = np.zeros((len(cases), len(stations)), dtype=bool)
        x[:own], values[: len(kept), :, :own], stated[: len(kept), :own] = self.x, self.values[kept], self.stated[kept]
        values[len(kept) :, :, places], stated[len(kept) :, places] = other.values, other.stated
        x[places] = np.fmin(x[places], other.x)
        return replace(
            self,
            stations=list(stations),
            x=x,
            cases=cases,
            values=values,
            stated=stated,
            variants=[*(self.variants[i] for i in kept), *other.variants],
            position=None if self.position is None else np.append(self.position, np.full(len(x) - own, np.nan)),
        )

    def scaled(self, factors: Mapping[str, float]) -> "ForceTable":
        by_case = np.array([factors.get(case, 1.0) for case in self.cases])
        return replace(self, values=self.values * by_case[:, None, None])
