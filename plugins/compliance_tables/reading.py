"""Which sheets of a file are read, and what is said of the others."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from compliance.errors import InputError, Problem
from compliance.plugin import ForceRows, Labels, TableFile
from compliance.text import Verbatim, listed, matches, say
from compliance_tables.cells import text_of
from compliance_tables.finding import Empty, NoHeader, Plates, error_in, headings_of_forces
from compliance_tables.indices import blank
from compliance_tables.layouts import COMPANIONS, LEADING_ROWS, places_of
from compliance_tables.rows import read_sheet
from compliance_tables.sheets import Sheet


def read(file: TableFile, sheets: Iterable[Sheet]) -> list[ForceRows]:
    found: list[ForceRows] = []
    others: list[tuple[str, NoHeader]] = []
    broken: list[tuple[Sheet, InputError]] = []
    for sheet in sheets:
        try:
            found.append(read_sheet(file, sheet))
        except NoHeader as reason:
            others.append((sheet.name, reason))
        except InputError as error:
            broken.append((sheet, error))
    if broken and (not found or file.settings.sheets):
        raise broken[0][1]
    if not found or (others and file.settings.sheets):
        reasons = sorted((reason for _, reason in others), key=lambda reason: not isinstance(reason, Plates))
        problems = [problem for reason in reasons[:3] for problem in reason.problems]
        raise InputError(*problems or [Problem(file.name, "", "has no sheets; export it again")])

    warnings, gaps, strangers = list(_of_others(file, others)), [], []
    for sheet, fault in broken:
        problem, names = fault.problems[0], _ids(file, sheet)
        if names is None:
            text = say(
                "A sheet seems to hold forces of members, but cannot be read: {problem}. Mend it, or name the sheets "
                "to read in forces.sheets.",
                problem=Verbatim(problem),
            )
            gaps.append(text)
        elif any(file.is_member(name) and not matches(name, file.settings.ignore_members) for name in names[1]):
            remedy = Problem(
                sheet.source, "", "holds members of the model; to leave it out, name the others in forces.sheets"
            )
            raise InputError(*fault.problems, remedy)
        else:
            text = say("A sheet with no member of the model cannot be read: {problem}.", problem=Verbatim(problem))
            strangers.append(_without_forces(sheet, names[0]))
        warnings.append(text)
    found[0] = replace(found[0], warnings=[*found[0].warnings, *warnings])
    return [*(replace(rows, gaps=[*rows.gaps, *gaps]) for rows in found), *strangers]


def _of_others(file: TableFile, others: Sequence[tuple[str, NoHeader]]) -> Iterator[str]:
    source = Verbatim(file.name)
    if plates := [name for name, reason in others if isinstance(reason, Plates)]:
        yield say(
            "{source}: plate results are not read, so these sheets are left out: {names}.",
            source=source,
            names=listed(plates),
        )
    if rest := [name for name, reason in others if not isinstance(reason, Empty | Plates)]:
        yield say("{source}: these sheets hold no known table of forces: {names}.", source=source, names=listed(rest))


def _ids(file: TableFile, sheet: Sheet) -> tuple[list[str], set[str]] | None:
    """Of a sheet that cannot be read: its members, and every name that a model may have for them. None if unclear."""
    rows = list(sheet.rows())
    number, columns = headings_of_forces(rows[:LEADING_ROWS], file.settings) or (0, [])
    storeys, members, names = places_of(COMPANIONS["storey"], rows[number])[:1], dict[str, None](), set[str]()
    for row in islice(rows, number + 1, None):
        ids = [text for i in columns if (text := text_of(row[i])) not in ("", "Text", rows[number][i])]
        members |= dict.fromkeys(ids[-1:])
        names.update(ids, (f"{name} ({text_of(row[i])})" for name in ids[-1:] for i in storeys))
    nameless = not members and any(isinstance(cell, float) for row in rows for cell in row)
    if not columns or nameless or (any(map(error_in, names)) and not any(map(file.is_member, names))):
        return None
    return list(members), names


def _without_forces(sheet: Sheet, members: Sequence[str]) -> ForceRows:
    """So that they are reported like any others that the model lacks."""
    index, nothing = np.arange(len(members)), blank(len(members))
    gap = say("A sheet with rows of this member cannot be read: {sheet}.", sheet=Verbatim(sheet.source))
    return ForceRows(sheet.source, index, Labels(members, index), nothing, nothing, {}, gaps=[gap])
