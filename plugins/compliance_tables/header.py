"""The head of a sheet: its layout, and the unit of each column."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import PurePath

from compliance.errors import InputError, Problem
from compliance.plugin import TableFile
from compliance.text import matches
from compliance.units import measures, tidy, unit_factor
from compliance_tables.finding import PLATES, error_in, find, is_blank, title_case
from compliance_tables.layouts import (
    CASE_HEADINGS,
    COMPANIONS,
    LEADING_ROWS,
    MAPPED,
    MESH,
    Layout,
    is_per_width,
    places_of,
    spelt,
    split_unit,
)
from compliance_tables.sheets import Row, Sheet

DIMENSIONS = dict.fromkeys(("N", "V", "V_y"), "force") | dict.fromkeys(("M", "M_z", "M_T"), "moment") | {"x": "length"}
_ROLES = (*COMPANIONS, "case", "basis", "key", "order", "known", "other", "unknown", "ignored")


@dataclass(frozen=True)
class Header:
    source: str
    layout: Layout
    cells: Row
    units_row: Row | None
    columns: Mapping[str, Sequence[int]]
    """By role. A force that the layout does not know has its heading as its role; other such columns are `other`,
    and `unknown` too if they may be forces, or else `ignored`."""
    factors: Mapping[str, float]
    """To N and mm, by the role of each column of quantities."""
    unread: Sequence[str]
    last_row: int
    title_case: str
    """The case of a table that has no column for it."""

    def place(self, row: int, column: int) -> str:
        heading = f' "{tidy(str(self.cells[column]))}"' if column < len(self.cells) and self.cells[column] else ""
        return f"row {row}, column {_letters(column)}{heading}"


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def read_header(file: TableFile, sheet: Sheet) -> tuple[Header, Iterator[Row]]:
    """The header, and the rows below it."""
    rows, settings = sheet.rows(), file.settings
    head = list(islice(rows, LEADING_ROWS))
    number, layout, columns = find(sheet.source, head, settings)
    cells, last = head[number], number + 1
    _refuse_rows_above(sheet.source, head[:number], columns)
    ignored = [
        i
        for i, cell in enumerate(cells)
        if any(matches(name, settings.ignore_columns) for name in (split_unit(cell)[0], str(cell)))
    ]
    columns = {role: places for role, places in columns.items() if role not in DIMENSIONS or places[0] not in ignored}
    head += islice(rows, LEADING_ROWS)
    below = next((i for i in range(last, len(head)) if not is_blank(head[i])), None)
    units_row = head[below] if below and _holds_units(head[below], columns) else None
    last = below + 1 if below and units_row else last
    headings = _Headings(sheet.source, number + 1, cells, units_row or ())

    headings.refuse_unclear(columns)
    _add_companions(layout, cells, columns, ignored)
    dimensions = {role: DIMENSIONS[role] for role in columns if role in DIMENSIONS}
    if measures(headings.unit(columns["at"][0]), "length") or (layout.positions and not settings.columns):
        dimensions["at"] = "length"
    unread = _add_others(headings, layout, columns, dimensions, ignored)
    if not dimensions.keys() & {"N", "V", "M", "M_z", "M_T"}:
        wanted = ", ".join(layout.headings[role][0] for role in ("N", "V", "M") if role in layout.headings)
        raise InputError(Problem(sheet.source, f"row {number + 1}", f"has no column of forces; head them {wanted}"))

    factors = {}
    for role, dimension in dimensions.items():
        sign = settings.signs.factor(role) if getattr(settings.signs, role, None) else layout.signs.get(role, 1.0)
        factors[role] = sign * headings.factor(columns[role][0], dimension, getattr(settings.units, dimension))
    case = ""
    if "case" not in columns:
        for i in set(places_of(CASE_HEADINGS, cells)) & set(columns.get("other", ())):
            raise headings.refusal(i, "seems to hold the cases; name it as `case` in forces.columns")
        case = title_case(head[:number]) or sheet.name or PurePath(file.name).stem
    header = Header(sheet.source, layout, cells, units_row, columns, factors, unread, last, case)
    return header, chain(head[last:], rows)


@dataclass(frozen=True)
class _Headings:
    source: str
    line: int
    cells: Row
    units_row: Row

    def refusal(self, column: int, message: str) -> InputError:
        place = f'row {self.line}, column {_letters(column)} "{self.cells[column]}"'
        return InputError(Problem(self.source, place, message))

    def refuse_unclear(self, columns: Mapping[str, Sequence[int]]) -> None:
        for i, cell in enumerate(self.cells):
            if error := error_in(str(cell)):
                raise self.refusal(i, error)
        for role, places in columns.items():
            alike = len({split_unit(self.cells[i])[0].casefold() for i in places}) < len(places)
            if role != "known" and len(places) > 1 and (alike or role in DIMENSIONS):
                raise self.refusal(places[1], f"gives {role} a second time; keep one column, and one table in a sheet")

    def unit(self, column: int) -> str:
        name, above = split_unit(self.cells[column])
        under = _bare(self.units_row[column]) if column < len(self.units_row) else ""
        if above and under and not _agree(above, under):
            raise self.refusal(column, f'the row below gives its unit as "{under}"; keep one of the two')
        if (inner := split_unit(name)[1]) and not _agree(inner, above):
            raise self.refusal(column, f'gives its unit as "{inner}" and as "{above}"; keep the right one')
        return spelt(above or under)

    def factor(self, column: int, dimension: str, default: str | None) -> float:
        if not (written := self.unit(column) or default):
            usual = {"force": "kN", "moment": "kNm", "length": "m"}[dimension]
            remedy = f"give that of its numbers in the heading, such as [{usual}], in a row below, or in forces.units"
            raise self.refusal(column, f"has no unit; {remedy}.{dimension}")
        if is_per_width(written):
            raise self.refusal(column, PLATES)
        try:
            return unit_factor(written, dimension)
        except ValueError as error:
            raise self.refusal(column, str(error)) from None


def _agree(first: str, second: str) -> bool:
    return spelt(first).casefold() == spelt(second).casefold()


def _add_companions(layout: Layout, cells: Row, columns: dict[str, list[int]], ignored: Sequence[int]) -> None:
    for role, names in (COMPANIONS | {"known": MESH if layout.name == MAPPED else []}).items():
        taken = {*chain(*columns.values()), *ignored}
        if (free := [i for i in places_of(names, cells) if i not in taken]) and (role == "step" or role not in columns):
            columns[role] = columns.get(role, []) + (free if role in ("step", "known") else free[:1])


def _add_others(
    headings: _Headings, layout: Layout, columns: dict[str, list[int]], dimensions: dict[str, str], ignored: list[int]
) -> list[str]:
    """Gives a role to the columns that the layout lacks, and returns the names of those that hold no force."""
    unread, forces = [], [columns[role][0] for role in dimensions if role in DIMENSIONS]
    for i in sorted(set(range(len(headings.cells))) - set(chain(*columns.values()))):
        if not (name := split_unit(headings.cells[i])[0]):
            continue
        if i in ignored:
            unread.append(name)
            if layout.name != "plain" and not split_unit(headings.cells[i])[1]:
                columns.setdefault("ignored", []).append(i)
        elif name.casefold() == "t" and layout.name != MAPPED:
            raise headings.refusal(
                i, "T can mean shear or torsion; head it V for the shear force, or M_T for the torque"
            )
        elif dimension := next((d for d in ("force", "moment") if measures(headings.unit(i), d)), None):
            role = name if name not in (*layout.headings, *DIMENSIONS, *_ROLES) else f'"{name}"'
            columns[role], dimensions[role] = [i], dimension
        else:
            unread.append(name)
            columns.setdefault("other", []).append(i)
            if not headings.unit(i) and not any(map(headings.unit, forces)):
                # Where forces carry no unit, nothing tells them from other numbers.
                columns.setdefault("unknown", []).append(i)
    return unread


def _refuse_rows_above(source: str, rows: Sequence[Row], columns: Mapping[str, Sequence[int]]) -> None:
    """A sheet that was sorted with its headings, or that has two blocks, has forces where a title would be."""
    for number, row in enumerate(rows, 1):
        cells = [str(cell) for cell in row] + [""] * max(map(max, columns.values()))
        forces = [cells[places[0]] for role, places in columns.items() if role in DIMENSIONS and places[0] < len(cells)]
        if sum(bool(cell.strip()) for cell in cells) > 3 and any(map(is_number, forces)):
            message = "looks like forces, but stands above the headings; move the headings to the top, or remove it"
            raise InputError(Problem(source, f"row {number}", message))


def is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[+-]?[\d .,]*\d[.,]?([eE][+-]?\d+)?", tidy(cell)))


def _bare(cell: object) -> str:
    text = tidy(str(cell)).strip("[]() ")
    return "" if text.casefold() in ("text", "unitless", "-") else text


def _holds_units(row: Row, columns: Mapping[str, Sequence[int]]) -> bool:
    cells = [_bare(row[columns[role][0]]) for role in DIMENSIONS if role in columns and columns[role][0] < len(row)]
    if any(character.isdigit() for cell in cells for character in cell):
        return False
    label = columns.get("case", columns["member"])[0]
    return not (label < len(row) and _bare(row[label])) and (any(cells) or not any(map(_bare, row)))
