"""Reports as HTML and PDF. They read a result and compute nothing."""

from pathlib import Path

from compliance.plugin import DesignWriter, ReportOptions, ReportWriter, hookimpl
from compliance.results.checks import Result
from compliance.results.designs import Designs

# The imports are inside, so that a run without a report does not pay for jinja2 and WeasyPrint.


def _html(result: Result | Designs, options: ReportOptions) -> bytes:
    from compliance_reports.document import render

    return render(result, options).encode()


def _pdf(result: Result | Designs, options: ReportOptions) -> bytes:
    from compliance_reports.pdf import write_pdf

    return write_pdf(result, options)


@hookimpl
def compliance_report_writers() -> dict[str, ReportWriter]:
    return {".pdf": _pdf, ".html": _html}


@hookimpl
def compliance_design_writers() -> dict[str, DesignWriter]:
    return {".pdf": _pdf, ".html": _html}


@hookimpl
def compliance_catalogues() -> list[Path]:
    return [Path(__file__).parent / "locale"]
