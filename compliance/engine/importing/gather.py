"""The rows of one member as its forces, with what they lack or leave unused."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from compliance.arrays import Array, Indices
from compliance.errors import InputError, Problem
from compliance.limits import LIMITS
from compliance.model import Member, Model
from compliance.model.force_table import COMPONENTS, ForceTable
from compliance.plugin import ForceRows
from compliance.text import Verbatim, folded, listed, say

ROUND_OFF = {"N": 1.0, "V_y": 1.0, "M_z": 1e3, "M_T": 1e3}
"""What an analysis leaves where a component is absent: 0.001 kN and 0.001 kNm."""
IGNORED, UNKNOWN = -1, -2


@dataclass
class Sheet:
    rows: ForceRows
    case: Indices
    """By row: the place of its case in the model, IGNORED or UNKNOWN."""
    station: Indices
    """By row: the place of its station among those of all sheets."""


@dataclass
class Findings:
    """Names by the sentence that reports them."""

    names: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    complete: bool = True

    def add(self, sentence: str, name: str) -> None:
        self.names[sentence].append(name)

    def warnings(self) -> list[str]:
        return [say("{finding} {names}.", finding=text, names=listed(names)) for text, names in self.names.items()]


def gather(
    model: Model,
    member: Member,
    name: str,
    parts: Sequence[tuple[Sheet, Indices]],
    cases: Sequence[str],
    stations: Sequence[str],
    findings: Findings,
) -> ForceTable:
    gaps = list(_gaps(member, parts))
    parts = [(sheet, rows[sheet.case[rows] >= 0]) for sheet, rows in parts]
    used_cases, case = np.unique(np.concatenate([sheet.case[rows] for sheet, rows in parts]), return_inverse=True)
    used, station = _in_order(np.concatenate([sheet.station[rows] for sheet, rows in parts]))
    if len(used_cases) * len(used) > LIMITS.combined:
        message = f"has {len(used):,} stations under {len(used_cases)} cases, which is above the limit; split it"
        raise InputError(Problem(parts[0][0].rows.source, f"member {name}", message))
    stated = np.zeros((len(used_cases), len(used)), dtype=bool)
    stated[case, station] = True
    if np.count_nonzero(stated) < len(case):
        raise InputError(_repeated(parts, case * len(used) + station))

    values, assumed = np.zeros((len(used_cases), len(COMPONENTS), len(used))), set()
    negligible = dict(model.forces.negligible)
    for key in dict.fromkeys(key for sheet, _ in parts for key in sheet.rows.forces):
        force = _column([(sheet.rows.forces.get(key), rows) for sheet, rows in parts], 0.0)
        largest = np.abs(force).max(initial=0)
        if largest <= ROUND_OFF.get(key, 0):
            continue
        if largest <= negligible.get(key, 0):
            findings.add(say("As the model asks, {force} is taken as negligible in:", force=Verbatim(key)), name)
        elif key in COMPONENTS:
            values[case, COMPONENTS.index(key), station] = force
            if any(key in sheet.rows.assumed_signs for sheet, _ in parts):
                assumed.add(key)
        else:
            findings.add(say("No check uses {force}, which the table gives for:", force=Verbatim(key)), name)
            text = say(
                "The table gives {force}, which no check uses. Check it by other means, and list its "
                "column in forces.ignore_columns; a small V_y can be set aside with forces.negligible.",
                force=Verbatim(key),
            )
            gaps.append(text)
    if "M" in assumed:
        findings.add(
            say(
                "A positive moment is taken to sag, which is not confirmed for this layout. Check it and "
                "set forces.signs.M. It concerns:"
            ),
            name,
        )
    x = np.full(len(used), np.inf)
    np.fmin.at(x, station, _column([(sheet.rows.x, rows) for sheet, rows in parts], np.nan))
    names, case_names = [stations[i] for i in used.tolist()], [cases[i] for i in used_cases.tolist()]
    x[np.isinf(x)] = np.nan
    absent = frozenset(key for key in COMPONENTS if any(key not in sheet.rows.forces for sheet, _ in parts))
    return ForceTable(names, x, case_names, values, stated, True, tuple(gaps), "M_z" in assumed, absent=absent)


def _column(parts: Sequence[tuple[Array | None, Indices]], absent: float) -> Array:
    return np.concatenate([np.full(len(rows), absent) if column is None else column[rows] for column, rows in parts])


def _in_order(items: Indices) -> tuple[Indices, Indices]:
    """The different items as they first appear, and the place of each item among them."""
    different, first, place = np.unique(items, return_index=True, return_inverse=True)
    order = first.argsort()
    return different[order], order.argsort()[place]


def _gaps(member: Member, parts: Sequence[tuple[Sheet, Indices]]) -> Iterator[str]:
    unknown = [
        sheet.rows.case.names[i]
        for sheet, rows in parts
        for i in dict.fromkeys(sheet.rows.case.index[rows[sheet.case[rows] == UNKNOWN]].tolist())
    ]
    if unknown:
        yield say(
            "The table has cases that the model lacks: {names}. Add them to [cases], or list them in "
            "forces.ignore_cases.",
            names=listed(unknown),
        )
    for key in {"flat_slab": ["V"], "column": ["N", "V", "M"]}.get(member.kind, ["V", "M"]):
        if any(key not in sheet.rows.forces for sheet, _ in parts):
            yield say("The table has no column for {force}. Add it, with zeros if that is so.", force=Verbatim(key))


def _repeated(parts: Sequence[tuple[Sheet, Indices]], keys: Indices) -> Problem:
    places = [(sheet.rows, row) for sheet, rows in parts for row in rows.tolist()]
    seen: dict[int, int] = {}
    second = next(i for i, key in enumerate(keys.tolist()) if seen.setdefault(key, i) != i)
    (earlier, i), (rows, j) = places[seen[int(keys[second])]], places[second]
    member, at, case = (labels.names[labels.index[j]] for labels in (rows.member, rows.station, rows.case))
    other = f"row {earlier.lines[i]}" + ("" if earlier is rows else f" of {earlier.source}")
    remedy = "merge the rows if they act together, or else give this one another station"
    if folded(first := earlier.case.names[earlier.case.index[i]]) != folded(case):
        remedy = f'forces.cases makes one case of it and "{first}"; give each its own in [cases], and they add up'
    return Problem(
        rows.source, f"row {rows.lines[j]}", f'repeats {other}, case "{case}" of {member} at "{at}"; {remedy}'
    )
