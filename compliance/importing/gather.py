"""The rows of one member as its forces, with what they lack or leave unused."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from compliance.arrays import Array, Indices, Mask
from compliance.errors import InputError, Problem
from compliance.importing.envelopes import with_variants
from compliance.importing.sheets import UNKNOWN, Findings, Names, Part
from compliance.limits import LIMITS
from compliance.model import Member, Model
from compliance.model.force_table import COMPONENTS, ForceTable
from compliance.text import Verbatim, folded, listed, say

Joined = TypeVar("Joined", Array, Indices)
ROUND_OFF = {"N": 1.0, "V_y": 1.0, "M_z": 1e3, "M_T": 1e3}
"""What an analysis leaves where a component is absent: 0.001 kN and 0.001 kNm."""


class Grid(NamedTuple):
    """The cases and stations of a member, and the place of each row among them."""

    cases: list[str]
    variants: list[str]
    stations: list[str]
    case: Indices
    station: Indices
    stated: Mask


Grids = dict[bytes, Grid]
"""Those found so far: most members of a building have their rows in the same order."""


def _grid(name: str, parts: Sequence[Part], names: Names, known: Grids) -> Grid:
    places = _joined([sheet.places.take(rows, axis=0) for sheet, rows in parts])
    if (key := places.tobytes()) in known:
        return known[key]
    count = len(names.variants)
    series, stations = places[:, 0] * count + places[:, 1], places[:, 2]
    used_cases, case = np.unique(series, return_inverse=True)
    used, station = _in_order(stations)
    if len(used_cases) * len(used) > LIMITS.combined:
        message = f"has {len(used):,} stations under {len(used_cases)} cases, which is above the limit; split it"
        raise InputError(Problem(parts[0][0].rows.source, f"member {name}", message))
    stated = np.zeros((len(used_cases), len(used)), dtype=bool)
    stated[case, station] = True
    if np.count_nonzero(stated) < len(case):
        raise InputError(_repeated(parts, case * len(used) + station))
    known[key] = Grid(
        [names.cases[i // count] for i in used_cases.tolist()],
        [names.variants[i % count] for i in used_cases.tolist()],
        [names.stations[i] for i in used.tolist()],
        case,
        station,
        stated,
    )
    return known[key]


def gather(
    model: Model, member: Member, name: str, parts: Sequence[Part], names: Names, findings: Findings, grids: Grids
) -> ForceTable:
    gaps = list(_gaps(member, parts))
    parts = [(sheet, rows if sheet.all_used else rows[sheet.case[rows] >= 0]) for sheet, rows in parts]
    cases, variants, stations, case, station, stated = _grid(name, parts, names, grids)

    values, assumed = np.zeros((len(cases), len(COMPONENTS), len(stations))), set()
    negligible = vars(model.forces.negligible)
    keys, forces = _forces(parts)
    for key, force, largest in zip(keys, forces, np.abs(forces).max(axis=1, initial=0).tolist(), strict=True):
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
                "column in forces.ignore_columns.",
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
    x = _by_station([(sheet.rows.x, rows) for sheet, rows in parts], station, len(stations))
    position = _by_station([(sheet.rows.position, rows) for sheet, rows in parts], station, len(stations))
    table = ForceTable(
        stations,
        np.full(len(stations), np.nan) if x is None else x,
        cases,
        values,
        stated,
        True,
        tuple(gaps),
        "M_z" in assumed,
        variants,
        frozenset().union(*(sheet.absent for sheet, _ in parts)),
        position,
    )
    for own in table.cases:
        if (given := model.cases.get(own)) and given.spectrum is None and table.is_spectrum(own, given):
            text = say(
                "No force of these seismic cases changes sign along some member, so there they are taken for a "
                "spectrum, with every force of either sign. If that is wrong, add spectrum = false:"
            )
            findings.add(text, own)
    if not any(table.variants):
        return table
    _refuse_merged(parts, names, {case for case, kind in zip(table.cases, table.variants, strict=True) if kind})
    return with_variants(table, findings)


def _forces(parts: Sequence[Part]) -> tuple[Iterable[str], Array]:
    """The forces that any of the parts gives, and their values as (force, row)."""
    if len(parts) == 1:
        sheet, rows = parts[0]
        return sheet.rows.forces, sheet.forces.take(rows, axis=1)
    keys = dict.fromkeys(key for sheet, _ in parts for key in sheet.rows.forces)
    columns = [_column([(sheet.rows.forces.get(key), rows) for sheet, rows in parts], 0.0) for key in keys]
    return keys, np.array(columns) if columns else np.zeros((0, 0))


def _by_station(parts: Sequence[tuple[Array | None, Indices]], station: Indices, count: int) -> Array | None:
    if all(column is None for column, _ in parts):
        return None
    least = np.full(count, np.nan)
    np.fmin.at(least, station, _column(parts, np.nan))
    return least


def _refuse_merged(parts: Sequence[Part], names: Names, varied: set[str]) -> None:
    """Two cases under one name would pass for each other's steps, and never add up."""
    first: dict[str, str] = {}
    for sheet, rows in parts:
        written, places = np.unique(sheet.rows.case.index[rows], return_index=True)
        for i, row in zip(written.tolist(), rows[places].tolist(), strict=True):
            name, case = sheet.rows.case.names[i], names.cases[sheet.case[row]]
            if case in varied and folded(first.setdefault(case, name)) != folded(name):
                message = f'forces.cases makes one case of "{name}" and "{first[case]}"; give each its own in [cases]'
                raise InputError(Problem(sheet.rows.source, f"row {sheet.rows.lines[row]}", message))


def _column(parts: Sequence[tuple[Array | None, Indices]], absent: float) -> Array:
    return _joined([np.full(len(rows), absent) if column is None else column[rows] for column, rows in parts])


def _joined(arrays: Sequence[Joined]) -> Joined:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)


def _in_order(items: Indices) -> tuple[Indices, Indices]:
    """The different items as they first appear, and the place of each item among them."""
    different, first, place = np.unique(items, return_index=True, return_inverse=True)
    order = first.argsort()
    return different[order], order.argsort()[place]


def _gaps(member: Member, parts: Sequence[Part]) -> Iterator[str]:
    yield from dict.fromkeys(gap for sheet, _ in parts for gap in sheet.rows.gaps)
    unknown = [
        sheet.rows.case.names[i]
        for sheet, rows in parts
        if not sheet.all_used
        for i in dict.fromkeys(sheet.rows.case.index[rows[sheet.case[rows] == UNKNOWN]].tolist())
    ]
    if unknown:
        yield say(
            "The table has cases that the model lacks: {names}. Add them to [cases], or list them in "
            "forces.ignore_cases.",
            names=listed(unknown),
        )
    for key in member.needed_forces:
        if any(key not in sheet.rows.forces for sheet, _ in parts):
            yield say("The table has no column for {force}. Add it, with zeros if that is so.", force=Verbatim(key))


def _repeated(parts: Sequence[Part], keys: Indices) -> Problem:
    places = [(sheet.rows, row) for sheet, rows in parts for row in rows.tolist()]
    seen: dict[int, int] = {}
    second = next(i for i, key in enumerate(keys.tolist()) if seen.setdefault(key, i) != i)
    (earlier, i), (rows, j) = places[seen[int(keys[second])]], places[second]
    member, at, case = (labels.names[labels.index[j]] for labels in (rows.member, rows.station, rows.case))
    other = f"row {earlier.lines[i]}" + ("" if earlier is rows else f" of {earlier.source}")
    remedy = "merge the rows if they act together, or else give this one another station, step or storey"
    if folded(first := earlier.case.names[earlier.case.index[i]]) != folded(case):
        remedy = f'forces.cases makes one case of it and "{first}"; give each its own in [cases], and they add up'
    return Problem(
        rows.source, f"row {rows.lines[j]}", f'repeats {other}, case "{case}" of {member} at "{at}"; {remedy}'
    )
