"""The body of a sheet as columns, read in parts so that a long table is never held as text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

import numpy as np

from compliance.arrays import Array, Indices
from compliance.errors import InputError, Problem
from compliance.plugin import Labels
from compliance.units import tidy
from compliance_tables.blocks import Block
from compliance_tables.finding import case_in_title, is_blank
from compliance_tables.header import Header
from compliance_tables.numbers import Numbers
from compliance_tables.sheets import Row, Sheet

PART = 2_000
"""Rows. So few stay in the processor's cache between the passes over them."""
Part = Sequence[Row] | Block


@dataclass(frozen=True)
class Cells:
    lines: Indices
    names: Mapping[int, Labels]
    """By column."""
    quantities: Mapping[str, Array]
    """By role, in N and mm."""
    titles: Mapping[int, str]
    """By line, the cases that titles name, for a table with no column of cases."""


def text_of(cell: object) -> str:
    # A spreadsheet holds the id 12 as the number 12.0.
    return f"{cell:.12g}" if isinstance(cell, float) else " ".join(str(cell).replace("\u200b", "").split())


class _Names(dict[object, int]):
    """Numbers each cell by its tidied text."""

    def __init__(self) -> None:
        self.texts: dict[str, int] = {}

    def __missing__(self, cell: object) -> int:
        self[cell] = self.texts.setdefault(text_of(cell), len(self.texts))
        return self[cell]


def in_parts(sheet: Sheet, header: Header, body: Iterator[Row]) -> Iterator[Part]:
    if sheet.unquoted:
        return sheet.unquoted.parts(header.last_row, PART, len(header.cells))
    return iter(lambda: list(islice(body, PART)), [])


def read_cells(header: Header, body: Iterator[Part], numbers: Numbers) -> Cells:
    named = {i for role, places in header.columns.items() if role not in (*header.factors, "known") for i in places}
    names = {column: _Names() for column in named}
    indices: dict[int, list[Indices]] = {column: [] for column in named}
    values: dict[str, list[Array]] = {role: [] for role in header.factors}
    all_lines, done, titles = [], header.last_row, {0: header.title_case}
    stations: set[object] = set()
    for part in body:
        lines, done = np.arange(done + 1, done + 1 + len(part)), done + len(part)
        lines, columns = _columns(header, part, lines, titles, stations)
        if not len(lines):
            continue
        all_lines.append(lines)
        for column, known in names.items():
            indices[column].append(np.fromiter(map(known.__getitem__, columns[column]), np.intp, len(lines)))
        for role, parts in values.items():
            column = header.columns[role][0]
            parts.append(numbers.read(columns[column], lines, column, optional=role == "x"))
    if not all_lines:
        raise InputError(Problem(header.source, "", "has headings but no rows of forces; export it again"))
    numbers.settle()
    return Cells(
        np.concatenate(all_lines),
        {column: Labels(list(names[column].texts), np.concatenate(indices[column])) for column in named},
        {role: np.concatenate(parts) * header.factors[role] for role, parts in values.items()},
        titles,
    )


def _columns(
    header: Header, rows: Part, lines: Indices, titles: dict[int, str], named: set[object]
) -> tuple[Indices, Sequence[Sequence[object]]]:
    """Without blank rows and the headings that each page of a print repeats. Titles that name a case go to `titles`.

    `named` gathers the stations that are known not to be blank.
    """
    key = header.columns["at"][0]
    columns: Sequence[Sequence[object]]
    if isinstance(rows, Block):
        columns = rows.columns
    else:
        rows, columns = _transposed(header, rows, lines)
    marks = {"", header.cells[key], *(header.units_row[key : key + 1] if header.units_row else ())}
    different = set(columns[key])
    suspects = (different & marks) | {cell for cell in different - named if not tidy(str(cell))}
    named |= different - suspects

    def holds_forces(line: int, row: Row) -> bool:
        if header.title_case and is_blank(row[1:]) and (case := case_in_title(row)):
            titles[line] = case
            return False
        return not (is_blank(row) or row in (header.cells, header.units_row))

    if header.title_case and key == 0:
        suspects |= {cell for cell in set(columns[0]) if case_in_title([cell])}
    if suspects:
        kept = [
            i for i, cell in enumerate(columns[key]) if cell not in suspects or holds_forces(int(lines[i]), rows[i])
        ]
        lines, columns = lines[kept], [tuple(map(column.__getitem__, kept)) for column in columns]
    for heading, column in zip(header.cells, columns, strict=True):
        if not str(heading).strip() and column is not columns[0] and not is_blank(list(set(column))):
            raise _overlong(header, lines[next(i for i, cell in enumerate(column) if str(cell).strip())])
    return lines, columns


def _transposed(header: Header, rows: Sequence[Row], lines: Indices) -> tuple[Sequence[Row], list[Sequence[object]]]:
    """The rows cut to the width of the headings, and their columns."""
    width, lengths = len(header.cells), set(map(len, rows))
    if max(lengths) > width:
        for line, row in zip(lines.tolist(), rows, strict=True):
            if not is_blank(row[width:]):
                raise _overlong(header, line)
        rows = [row[:width] for row in rows]
    if lengths == {width}:
        return rows, list(zip(*rows, strict=True))
    return rows, [column[:-1] for column in zip_longest(*rows, [""] * width, fillvalue="")]


def _overlong(header: Header, line: int) -> InputError:
    remedy = "head that column; if commas are both the separator and the decimal mark, save it with semicolons"
    return InputError(Problem(header.source, f"row {line}", f"has a cell under no heading; {remedy}"))
