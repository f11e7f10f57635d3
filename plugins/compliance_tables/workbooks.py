"""A workbook as sheets of cells."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from typing import Any

from compliance.errors import InputError, Problem, suggest
from compliance.plugin import TableFile
from compliance_tables.archives import prepared
from compliance_tables.sheets import XLS, Row, Sheet


def sheets_of(file: TableFile) -> Iterator[Sheet]:
    for name, rows in (_of_xls if file.content.startswith(XLS) else _of_archive)(file):
        yield Sheet(f'{file.name}, sheet "{name}"', name, rows.__iter__)


def _chosen(file: TableFile, names: Sequence[str]) -> Sequence[str]:
    for name in file.settings.sheets:
        if name not in names:
            raise InputError(Problem(file.name, "forces.sheets", f'has no sheet "{name}"; {suggest(name, names)}'))
    return file.settings.sheets or names


def _unreadable(file: TableFile, error: Exception) -> InputError:
    message = f"is not a workbook that can be read ({error}); save it again as .xlsx, without a password"
    return InputError(Problem(file.name, "", message))


def _of_archive(file: TableFile) -> Iterator[tuple[str, Sequence[Row]]]:
    from python_calamine import CalamineError, CalamineWorkbook

    damage = (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, KeyError, ValueError, OSError)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(prepared(file)))
        for name in _chosen(file, workbook.sheet_names):
            yield name, workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except damage as error:
        raise _unreadable(file, error) from None


def _of_xls(file: TableFile) -> Iterator[tuple[str, Sequence[Row]]]:
    """calamine reads these too, but cannot tell an error from an empty cell."""
    import xlrd

    other = {
        xlrd.XL_CELL_ERROR: lambda code: xlrd.error_text_from_code.get(code, "#VALUE!"),
        xlrd.XL_CELL_DATE: lambda days: f"a date ({days:g})",
        xlrd.XL_CELL_BOOLEAN: bool,
    }

    def row(kinds: Sequence[int], values: Sequence[Any]) -> Row:
        if other.keys().isdisjoint(kinds):
            return values
        return [other[kind](value) if kind in other else value for kind, value in zip(kinds, values, strict=True)]

    try:
        workbook = xlrd.open_workbook(file_contents=file.content, logfile=io.StringIO(), on_demand=True)
        for name in _chosen(file, workbook.sheet_names()):
            sheet = workbook.sheet_by_name(name)
            yield name, [row(sheet.row_types(i), sheet.row_values(i)) for i in range(sheet.nrows)]
    except InputError:
        raise
    except Exception as error:  # on a damaged file xlrd raises whatever its parsing runs into
        raise _unreadable(file, error) from None
