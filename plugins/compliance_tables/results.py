"""The verdicts as a table: one row for each check of each member under each code."""

import csv
import datetime
import io
import re
from collections.abc import Iterator

from compliance.errors import InputError, Problem
from compliance.language import _, speaking
from compliance.plugin import ReportOptions
from compliance.results.audits import MemberAudit
from compliance.results.checks import Result
from compliance.results.verdicts import Status

WIDTHS = {
    "member": 14,
    "code": 8,
    "check": 28,
    "title": 34,
    "status": 14,
    "utilisation": 12,
    "demand": 11,
    "capacity": 11,
    "unit": 8,
    "location": 16,
    "combination": 36,
    "clause": 24,
    "confirmed": 12,
    "rating": 9,
    "notes": 80,
}
COLOURS = {Status.FAIL: "#F8C9C4", Status.NOT_CHECKED: "#FCE8B2"}
SHEET_ROWS = 1_048_576
_FORMULA = re.compile(r"(^(?=\s*[=+\-@＝＋－＠]|[\t\r])|[,;\t\r\n](?=[=+\-@]))")
"""Where a formula could begin: at the start, or where a spreadsheet that expects another separator would split."""
Cell = str | float | bool | None


def _rows(result: Result) -> Iterator[list[Cell]]:
    """Ids and statuses are those of the JSON. A warning about the whole run is a row too, so that none is lost."""
    for member in result.members:
        for name, code in member.codes.items():
            ratings = member.audits[name].ratings if isinstance(member, MemberAudit) else {}
            for check in code.checks:
                words = [_(text) if text else None for text in (check.location, check.combination, check.clause)]
                figures = [check.utilisation, check.demand, check.capacity, check.unit]
                rating = ratings[check.id].factor if check.id in ratings else None
                named = [member.id, name, check.id, _(check.title), str(check.status)]
                yield [*named, *figures, *words, check.confirmed, rating, " ".join(map(_, check.notes))]
    for warning in result.warnings:
        cells: dict[str, Cell] = {"title": _("Warning"), "notes": _(warning)}
        yield [cells.get(key) for key in WIDTHS]


def as_csv(result: Result, options: ReportOptions) -> bytes:
    """As the reader's spreadsheet expects it: with a BOM, and outside English with semicolons and decimal commas."""
    english, text = options.language.tag == "en", io.StringIO()

    def written(cell: Cell) -> str:
        if isinstance(cell, str):
            return _FORMULA.sub(r"\1'", cell)
        if isinstance(cell, float):
            return repr(cell) if english else repr(cell).replace(".", ",")
        return "" if cell is None else str(cell).lower()

    writer = csv.writer(text, delimiter="," if english else ";")
    writer.writerow(WIDTHS)
    with speaking(options.language):
        writer.writerows(map(written, row) for row in _rows(result))
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(result: Result, options: ReportOptions) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    workbook = xlsxwriter.Workbook(content, {"constant_memory": True})
    day = options.date or result.model.project.date or datetime.date.today()
    workbook.set_properties({"created": datetime.datetime.combine(day, datetime.time())})
    sheet, bold = workbook.add_worksheet("results"), workbook.add_format({"bold": True})
    colours = {str(status): workbook.add_format({"bg_color": colour}) for status, colour in COLOURS.items()}
    figures = {"utilisation": "0.000", "demand": "0.00", "capacity": "0.00", "rating": "0.000"}
    for column, (key, width) in enumerate(WIDTHS.items()):
        sheet.set_column(column, column, width, workbook.add_format({"num_format": figures.get(key, "General")}))
        sheet.write_string(0, column, key, bold)
    number, status = 0, list(WIDTHS).index("status")
    with speaking(options.language):
        for number, row in enumerate(_rows(result), 1):
            if number >= SHEET_ROWS:
                raise InputError(Problem("", "--report", "the results do not fit in one sheet; ask for a .csv"))
            for column, cell in enumerate(row):
                if isinstance(cell, str) and cell:
                    # XlsxWriter takes a string in <r> tags for its own markup.
                    cell = f" {cell}" if cell.startswith("<r>") else cell
                    sheet.write_string(number, column, cell, colours.get(cell) if column == status else None)
                elif isinstance(cell, bool):
                    sheet.write_boolean(number, column, cell)
                elif isinstance(cell, float):
                    sheet.write_number(number, column, cell)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, number, len(WIDTHS) - 1)
    workbook.close()
    return content.getvalue()
