"""Finding the row of headings in a sheet, or saying what the sheet is instead."""

import re
from collections.abc import Sequence

from compliance.errors import InputError, Problem
from compliance.model.table_settings import TableSettings
from compliance.units import tidy
from compliance_tables.archives import SPANS_TOO_MUCH, TOO_LARGE, UNCALCULATED
from compliance_tables.layouts import LAYOUTS, MAPPED, Layout, columns_of, is_per_width, layouts_for, split_unit
from compliance_tables.offers import OFFERED, Offer, offer_for
from compliance_tables.sheets import Row

PLATES = (
    "holds plate results, per metre of width, which are not read; give the forces on a strip of the slab as a table "
    "of their own, with the twisting moment allowed for"
)
_ERROR = re.compile(r"#(?:[A-ZА-ЯČŠŽ_/0]+[!?]|N/[AD]|GETTING_DATA)|Err:\d{3}")
_TITLE = re.compile(
    r"\b(?:case|combination|comb\.?|slučaj(?: opterećenja)?|opterećenje|opt\.(?: ?\d+)?|kombinacija|obtežba)"
    r"\s*:\s*(.+?)(?: - for selected objects)?$",
    re.IGNORECASE,
)


class NoHeader(InputError):
    """The sheet is not a force table."""


class Empty(NoHeader):
    pass


class Plates(NoHeader):
    pass


class Unmapped(InputError):
    """The sheet can be read with a map, once its signs are confirmed."""

    def __init__(self, source: str, line: int, offer: Offer) -> None:
        super().__init__(Problem(source, f"row {line}", str(offer)))
        self.offer = offer


def is_blank(row: Row) -> bool:
    return not any(str(cell).strip() for cell in row)


def error_in(text: str) -> str | None:
    """The fault of a cell that shows a spreadsheet's error."""
    if text == UNCALCULATED:
        return "holds a formula that was never calculated; open it in a spreadsheet, recalculate it and save it"
    return f"holds the error {text}; mend its formula, or export it again" if _ERROR.fullmatch(text) else None


def case_in_title(row: Row) -> str:
    match = _TITLE.search(tidy(" ".join(str(cell)[:300] for cell in row)))
    return match[1] if match else ""


def title_case(rows: Sequence[Row]) -> str:
    """The case that the nearest title above the headings names."""
    return next(filter(None, map(case_in_title, reversed(rows))), "")


def find(source: str, head: Sequence[Row], settings: TableSettings) -> tuple[int, Layout, dict[str, list[int]]]:
    """The place of the headings among the first rows, their layout, and the columns of each role."""
    if head and head[0] == [TOO_LARGE]:
        raise InputError(Problem(source, "", SPANS_TOO_MUCH))
    nearest = None
    for number, row in enumerate(head):
        for layout in layouts_for(settings):
            columns = columns_of(layout, row)
            missing = [role for role in layout.required if role not in columns]
            if not missing or (missing == ["case"] and layout.name != MAPPED and title_case(head[:number])):
                if not settings.columns and "V" not in columns and (offer := offer_for(row)):
                    raise Unmapped(source, number + 1, offer)
                return number, layout, columns
            if nearest is None or (len(columns), -len(missing)) >= nearest[0]:
                nearest = (len(columns), -len(missing)), number, layout.headings[missing[0]][0]
    for number, row in enumerate(head if not settings.columns else ()):
        if offer := offer_for(row):
            raise Unmapped(source, number + 1, offer)

    # A sheet with forces but a mistyped key must not pass for one that holds something else.
    holds_forces = headings_of_forces(head, settings) is not None
    if not holds_forces and any(map(_is_of_plates, head)):
        raise Plates(Problem(source, "", PLATES))
    remedy = "head the columns member, at, case, N [kN], V [kN], M [kNm], or name yours in forces.columns"
    if nearest and (holds_forces or nearest[0][0] >= 3):
        message = f'has no column "{nearest[2]}"; {"check forces.columns" if settings.columns else remedy}'
        place = f"row {nearest[1] + 1}" if nearest[0][0] else ""
        raise (InputError if holds_forces else NoHeader)(Problem(source, place, message))
    if all(map(is_blank, head)):
        raise Empty(Problem(source, "", f"is empty; {remedy}"))
    raise NoHeader(Problem(source, "", f"has no row of known headings; {remedy}"))


def headings_of_forces(head: Sequence[Row], settings: TableSettings) -> tuple[int, list[int]] | None:
    """The first row that heads the forces of members in any layout, and its columns that may hold their ids."""
    layouts = [*(layouts_for(settings) if settings.columns else ()), *LAYOUTS, *OFFERED]
    for number, row in enumerate(head):
        fitting = [
            columns
            for layout in layouts
            if len(columns := columns_of(layout, row)) >= 3
            and (
                columns.keys() >= set(layout.required)
                or (layout not in OFFERED and len(columns.keys() & {"N", "V", "M"}) >= 2)
            )
        ]
        if fitting:
            return number, list(dict.fromkeys(i for columns in fitting for i in columns.get("member", ())))
    return None


def _is_of_plates(row: Row) -> bool:
    """Line loads are per metre too, but only plates have both forces and moments so."""
    units = [split_unit(cell)[1] or cell for cell in row if isinstance(cell, str) and "/" in cell and len(cell) < 100]
    return len({unit for unit in units if is_per_width(unit)}) > 1
