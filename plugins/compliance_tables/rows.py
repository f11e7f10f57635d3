"""From the columns of one sheet to rows of forces."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from compliance.arrays import Array, Indices, Mask
from compliance.errors import InputError, Problem
from compliance.plugin import ForceRows, Labels, TableFile
from compliance.text import Verbatim, folded, matches, say
from compliance_tables import stations
from compliance_tables.cells import Cells, in_parts, read_cells
from compliance_tables.end_forces import read_ends
from compliance_tables.header import Header, is_number, read_header
from compliance_tables.indices import blank, compact
from compliance_tables.labels import Columns
from compliance_tables.layouts import split_unit
from compliance_tables.numbers import Numbers
from compliance_tables.sheets import Sheet
from compliance_tables.steps import MAX, MIN, Steps, read_steps


def read_sheet(file: TableFile, sheet: Sheet) -> ForceRows:
    header, body = read_header(file, sheet)
    cells = read_cells(header, in_parts(sheet, header, body), Numbers(header, file.settings.decimal, sheet.decimal))
    columns = Columns(file, header, cells)
    steps = read_steps(file, header, cells, columns.piece, columns.case)
    series, x, position = steps.series, None, None
    rows: Indices | slice = slice(None)
    if "at" in cells.quantities:
        rows, station, x, position = stations.of_positions(header, cells, columns.piece, series, _unused(file, steps))
        at = np.unique(stations.positions_of(cells), return_inverse=True)[1]
    else:
        station = stations.of_names(columns.filled(header.columns["at"], columns.piece))
        at = compact(list(map(folded, station.names)), station.index).index
    if "x" in cells.quantities:
        x = cells.quantities["x"]
        if (x < 0).any():
            place = header.place(cells.lines[(x < 0).argmax()], header.columns["x"][0])
            raise InputError(Problem(header.source, place, "is the distance from the nearer end; make it positive"))
        x = x[rows]

    ends = read_ends(file, header, cells, columns.piece, series, at)
    forces = {role: values for role, values in cells.quantities.items() if role not in ("at", "x")}
    if ends.turned is not None:
        forces = {role: np.where(ends.turned, 0 - values, values) for role, values in forces.items()}
    found = ForceRows(
        header.source,
        cells.lines[rows],
        _taken(columns.member, rows),
        station,
        _taken(steps.case, rows),
        {role: values[rows] for role, values in (forces | _unknown(header, cells)).items()},
        x,
        steps.no_loads,
        assumed_signs=[key for key in header.layout.assumed_signs if not getattr(file.settings.signs, key)],
        warnings=[*_warnings(file, sheet, header, cells, columns, steps), *filter(None, [ends.warning])],
        storey=columns.storey and _taken(columns.storey, rows),
        variant=steps.variant and _taken(steps.variant, rows),
        position=position,
        gaps=[*steps.gaps, *filter(None, [ends.gap]), *_unknown_signs(file, header, cells)],
    )
    return found if steps.spectrum is None else _with_either_sign(found, steps.spectrum[rows])


def _taken(labels: Labels, rows: Indices | slice) -> Labels:
    return Labels(labels.names, labels.index[rows])


def _unused(file: TableFile, steps: Steps) -> Mask:
    """The rows that are never loads, whose repeats therefore give no station two sides."""
    left_out = [
        name in steps.no_loads or (matches(name, file.settings.ignore_cases) and not file.is_case(name))
        for name in steps.case.names
    ]
    return np.array(left_out)[steps.case.index]


def _with_either_sign(found: ForceRows, spectrum: Mask) -> ForceRows:
    """A spectrum gives the size of each force, so it is the envelope from minus that to plus that."""
    extra, variant = np.flatnonzero(spectrum), found.variant or blank(len(spectrum))
    rows = np.append(np.arange(len(spectrum)), extra)
    index = np.append(np.where(spectrum, 0, variant.index + 2), np.ones_like(extra))
    return replace(
        found,
        lines=found.lines[rows],
        member=_taken(found.member, rows),
        station=_taken(found.station, rows),
        case=_taken(found.case, rows),
        storey=found.storey and _taken(found.storey, rows),
        variant=compact([MAX, MIN, *variant.names], index),
        x=None if found.x is None else found.x[rows],
        position=None if found.position is None else found.position[rows],
        forces={
            role: np.append(np.where(spectrum, np.abs(values), values), 0 - np.abs(values[extra]))
            for role, values in found.forces.items()
        },
    )


def _unknown_signs(file: TableFile, header: Header, cells: Cells) -> Iterator[str]:
    for key in header.layout.unknown_signs:
        if not getattr(file.settings.signs, key) and np.any(cells.quantities.get(key, 0)):
            yield say(
                "It is not known what a positive {force} means in this layout. Set forces.signs.{force}.",
                force=Verbatim(key),
            )


def _warnings(
    file: TableFile, sheet: Sheet, header: Header, cells: Cells, columns: Columns, steps: Steps
) -> Iterator[str]:
    yield from sheet.warnings
    source = Verbatim(" / ".join(filter(None, [file.name, sheet.name])))
    used = {split_unit(header.cells[i])[0] for i in steps.columns}
    if unread := Verbatim(", ".join(name for name in header.unread if name not in used)):
        yield say("{source}: these columns are not used: {names}.", source=source, names=unread)
    if continued := Verbatim(", ".join(str(header.cells[i]) for i in sorted(columns.continued))):
        yield say(
            "{source}: an empty cell is read as the one above it in these columns: {names}.",
            source=source,
            names=continued,
        )
    for column in columns.passed_over:
        yield say(
            "{source}: the column {name} is not used in the rows that name a combination too.",
            source=source,
            name=Verbatim(header.cells[column]),
        )
    if "N" not in cells.quantities:
        yield say("{source} has no column for the axial force, so that is zero.", source=source)


def _unknown(header: Header, cells: Cells) -> dict[str, Array]:
    """Columns that may be forces: 1 wherever they hold a number other than zero."""
    found = {}
    for column in header.columns.get("unknown", ()):
        labels = cells.names[column]
        loaded = [
            is_number(text) and bool(re.search("[1-9]", text.casefold().partition("e")[0])) for text in labels.names
        ]
        found[f'"{header.cells[column]}"'] = np.array(loaded, dtype=float)[labels.index]
    return found
