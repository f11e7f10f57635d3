"""The subcommands and their arguments."""

import json
import sys
from datetime import datetime
from enum import StrEnum
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

import compliance
from compliance.cli import signatures, terminal
from compliance.cli.outputs import Outputs
from compliance.cli.progress import progress_bar
from compliance.engine.registry import Registry
from compliance.engine.schema import model_schema
from compliance.errors import InputError, Problem, suggest
from compliance.files import write_whole
from compliance.language import TAGS, load_language
from compliance.plugin import ReportOptions
from compliance.results.verdicts import Status

EXIT_STATUS = {Status.PASS: 0, Status.FAIL: 1, Status.NOT_CHECKED: 3, Status.NOT_APPLICABLE: 3}


class Detail(StrEnum):
    SUMMARY = "summary"
    FULL = "full"


ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="The model, a TOML file.")]
Codes = Annotated[list[str] | None, typer.Option(metavar="ID", help="Only this code; may be repeated.")]
Forces = Annotated[list[Path] | None, typer.Option(metavar="TABLE", help="Forces from a CSV, XLSX, XLS or ODS file.")]
Chosen = Annotated[list[str] | None, typer.Option(metavar="ID", help="Of many members, show this one in full too.")]
Jobs = Annotated[int | None, typer.Option(min=1, metavar="N", help="Processes; by default as many as pay.")]
JsonFile = Annotated[str | None, typer.Option("--json", metavar="FILE|-", help="Write the result as JSON.")]
Reports = Annotated[
    list[Path] | None, typer.Option(metavar="FILE", help="Write a report, .pdf or .html, or a table, .csv or .xlsx.")
]
Lang = Annotated[str, typer.Option("--lang", metavar="LANG", help=f"Of the report and the table: {', '.join(TAGS)}.")]
Level = Annotated[Detail, typer.Option(help="A summary leaves out the working.")]
Day = Annotated[datetime | None, typer.Option(formats=["%Y-%m-%d"], help="Of the report, in place of project.date.")]

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"concrete-compliance {version('concrete-compliance')}")
        raise typer.Exit


@app.callback()
def _main(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Check one model of a concrete structure under several design codes."""


@app.command()
def check(
    model: ModelFile,
    code: Codes = None,
    forces: Forces = None,
    json_file: JsonFile = None,
    report: Reports = None,
    lang: Lang = "en",
    detail: Level = Detail.FULL,
    date: Day = None,
    member: Chosen = None,
    jobs: Jobs = None,
) -> None:
    """Check a model.

    Exit status: 0 all passed, 1 something failed, 2 bad input, 3 something was not checked.
    """
    loaded, registry = compliance.load(model, forces or ()), Registry()
    outputs = Outputs(loaded, json_file, report or [], registry.report_writers, _options(registry, lang, detail, date))
    if not (json_file or outputs.print_working):
        # Only those two show the way to collapse, which costs more than the checks.
        members = [m.changed(response=False) if m.spans else m for m in loaded.members]
        loaded = loaded.model_copy(update={"members": members})
    with progress_bar() as progress:
        working = member or (() if outputs.print_working else None)
        result = compliance.check(loaded, code, jobs=jobs, working=working, progress=progress)
    outputs.write(result, lambda _: terminal.show_result(result, member or ()))
    raise typer.Exit(EXIT_STATUS[result.status])


@app.command()
def design(
    model: ModelFile,
    code: Codes = None,
    forces: Forces = None,
    json_file: JsonFile = None,
    report: Reports = None,
    lang: Lang = "en",
    detail: Level = Detail.FULL,
    date: Day = None,
) -> None:
    """Find the steel that each code requires, and propose bars.

    The exit status is that of checking the proposals.
    """
    from compliance.cli.designs import show_designs

    loaded, registry = compliance.load(model, forces or ()), Registry()
    outputs = Outputs(loaded, json_file, report or [], registry.design_writers, _options(registry, lang, detail, date))
    with progress_bar() as progress:
        designs = compliance.design(loaded, code, progress=progress)
    outputs.write(designs, show_designs)
    raise typer.Exit(EXIT_STATUS[designs.status])


@app.command()
def audit(
    model: ModelFile,
    code: Codes = None,
    forces: Forces = None,
    json_file: JsonFile = None,
    report: Reports = None,
    lang: Lang = "en",
    detail: Level = Detail.FULL,
    date: Day = None,
) -> None:
    """Judge an existing structure by its own code and by today's, and rate what it can carry.

    The exit status is that of `check`.
    """
    from compliance.cli.audits import show_audit

    loaded, registry = compliance.load(model, forces or ()), Registry()
    outputs = Outputs(loaded, json_file, report or [], registry.report_writers, _options(registry, lang, detail, date))
    with progress_bar() as progress:
        audited = compliance.audit(loaded, code, progress=progress)
    outputs.write(audited, lambda _: show_audit(audited))
    raise typer.Exit(EXIT_STATUS[audited.status])


def _options(registry: Registry, lang: str, detail: Detail, date: datetime | None) -> ReportOptions:
    return ReportOptions(
        load_language(lang, registry.catalogues), detail is Detail.SUMMARY, date.date() if date else None
    )


app.command()(signatures.sign)
app.command()(signatures.verify)
app.command()(signatures.trial_key)


@app.command()
def init(
    file: Annotated[Path, typer.Argument(metavar="[FILE]")] = Path("model.toml"),
    exports: Annotated[
        list[Path] | None,
        typer.Option("--from", metavar="EXPORT", help="Draft the model from this table of forces; may be repeated."),
    ] = None,
) -> None:
    """Write a commented starter model, or draft one from an export."""
    if file.exists():
        raise InputError(Problem(str(file), "", "already exists; give another name: compliance init other.toml"))
    if exports:
        from compliance.importing.drafting import draft
        from compliance.importing.unfilled import FILL_IN

        content, task = draft(exports, file.parent, Registry()).encode(), f'Replace every "{FILL_IN}" in it'
    else:
        content, task = Path(__file__).with_name("starter.toml").read_bytes(), "Edit it"
    write_whole(file, content)
    print(f"Wrote {file}. {task}, then run: compliance check {file} --report {file.stem}.pdf")


@app.command()
def codes(only: Annotated[list[str] | None, typer.Argument(metavar="[ID]...")] = None) -> None:
    """List the installed codes, their checks and their tables."""
    installed = Registry().codes
    for name in only or ():
        if name not in installed:
            raise InputError(Problem("", "", f'no code "{name}" is installed; {suggest(name, installed)}'))
    terminal.show_codes([installed[name] for name in only or installed])


@app.command()
def schema() -> None:
    """Print the JSON Schema of a model, for editors."""
    sys.stdout.write(json.dumps(model_schema(Registry()), indent=2) + "\n")
