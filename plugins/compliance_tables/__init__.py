"""Force tables in, and tables of results out."""

from collections.abc import Sequence
from pathlib import Path

from compliance.plugin import ForceReader, ForceRows, ReportOptions, ReportWriter, TableFile, hookimpl
from compliance.plugin.force_rows import Outline, OutlineReader
from compliance.results.checks import Result

TEXTS, WORKBOOKS = (".csv", ".tsv", ".txt"), (".xlsx", ".xlsm", ".xls", ".ods")

# The imports are inside, so that a run without tables does not pay for them.


def _read_text(file: TableFile) -> Sequence[ForceRows]:
    from compliance_tables import reading, sheets

    return reading.read(file, sheets.of_text(file))


def _read_workbook(file: TableFile) -> Sequence[ForceRows]:
    from compliance_tables import reading, workbooks

    return reading.read(file, workbooks.sheets_of(file))


def _outline_text(file: TableFile) -> Outline:
    from compliance_tables import outline, sheets

    return outline.read(file, sheets.of_text(file))


def _outline_workbook(file: TableFile) -> Outline:
    from compliance_tables import outline, workbooks

    return outline.read(file, list(workbooks.sheets_of(file)))


def _write_csv(result: Result, options: ReportOptions) -> bytes:
    from compliance_tables import results

    return results.as_csv(result, options)


def _write_xlsx(result: Result, options: ReportOptions) -> bytes:
    from compliance_tables import results

    return results.as_xlsx(result, options)


@hookimpl
def compliance_force_readers() -> dict[str, ForceReader]:
    return dict.fromkeys(TEXTS, _read_text) | dict.fromkeys(WORKBOOKS, _read_workbook)


@hookimpl
def compliance_outline_readers() -> dict[str, OutlineReader]:
    return dict.fromkeys(TEXTS, _outline_text) | dict.fromkeys(WORKBOOKS, _outline_workbook)


@hookimpl
def compliance_report_writers() -> dict[str, ReportWriter]:
    return {".csv": _write_csv, ".xlsx": _write_xlsx}


@hookimpl
def compliance_catalogues() -> list[Path]:
    return [Path(__file__).parent / "locale"]
