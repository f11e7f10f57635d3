"""A file as sheets of cells."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np

from compliance.arrays import Indices
from compliance.errors import InputError, Problem
from compliance.files import as_text
from compliance.limits import LIMITS
from compliance.plugin import TableFile
from compliance_tables.blocks import Unquoted
from compliance_tables.layouts import LEADING_ROWS, layouts_for, most_columns
from compliance_tables.offers import OFFERED

Row = Sequence[object]
ZIP, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""How workbooks begin."""
USUAL_DECIMAL = {",": ".", ";": ",", "\t": None, "|": None}
"""By separator: a spreadsheet that writes semicolons does so because its decimal mark is a comma."""


@dataclass(frozen=True)
class Sheet:
    source: str
    name: str
    rows: Callable[[], Iterator[Row]]
    """From the first row and column, blank ones included. A cell that holds an error is its text, such as #REF!."""
    decimal: str | None = None
    warnings: Sequence[str] = ()
    unquoted: Unquoted | None = None
    """A quicker way to the same rows."""


def of_text(file: TableFile) -> list[Sheet]:
    if file.content.startswith((ZIP, XLS)):
        raise InputError(Problem(file.name, "", "is a workbook; end its name in .xlsx, .xls or .ods"))
    text, warnings = as_text(file.name, file.content)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n")

    data = text.encode()
    line_ends, beginning = _line_ends(file.name, data), text[:200_000].encode()

    def fit(separator: str) -> int:
        try:
            head = islice(_rows(file.name, beginning, separator, strict=False), LEADING_ROWS)
            layouts = [*layouts_for(file.settings), *(() if file.settings.columns else OFFERED)]
            return most_columns(layouts, head)
        except InputError:
            return 0

    separator = max(USUAL_DECIMAL, key=fit)
    unquoted = Unquoted(data, separator, line_ends) if Unquoted.fits(data) else None
    rows = partial(_rows, file.name, data, separator)
    return [Sheet(file.name, "", rows, USUAL_DECIMAL[separator], warnings, unquoted)]


def _line_ends(name: str, data: bytes) -> Indices:
    """Refuses too many lines, and one that is too long."""
    mark = b"\n" if b"\n" in data else b"\r"
    if data.count(mark) > LIMITS.rows:
        raise InputError(Problem(name, "", f"has more than {LIMITS.rows:,} rows; split the structure"))
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == mark[0])
    if (long := np.diff(ends, prepend=-1, append=len(data)) > LIMITS.line).any():
        message = f"is longer than the limit of {LIMITS.line:,} letters; check that this is a table of forces"
        raise InputError(Problem(name, f"line {long.argmax() + 1}", message))
    return ends


def _rows(name: str, data: bytes, separator: str, strict: bool = True) -> Iterator[list[str]]:
    # Decoded as it is read: a StringIO would hold four bytes for each letter.
    lines = io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    try:
        yield from reader
    except csv.Error as error:
        message = f"cannot be split into cells ({error}); look for a quotation mark without its pair, here or above"
        raise InputError(Problem(name, f"line {reader.line_num}", message)) from None
