"""The built-in subcommands and their arguments. They join as a plugin's do."""

import json
import sys
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypedDict

import typer

import compliance
from compliance.cli import signatures, terminal
from compliance.cli.outputs import Outputs, R
from compliance.cli.progress import progress_bar
from compliance.cli.streams import tell
from compliance.engine.registry import Registry
from compliance.errors import InputError, Problem, suggest
from compliance.files import write_whole
from compliance.language import TAGS, load_language
from compliance.model import Model
from compliance.plugin import Command, ReportOptions, hookimpl
from compliance.results.checks import Result
from compliance.results.designs import Designs
from compliance.results.verdicts import Status

# What only one command needs is imported when it runs, so that the others start sooner.
if TYPE_CHECKING:
    from compliance.results.audits import Audit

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


@hookimpl
def compliance_commands() -> dict[str, Command]:
    return {
        "check": _calculating(_check, lambda found: found.report_writers, terminal.show_result),
        "design": _calculating(_design, lambda found: found.design_writers, _show_designs),
        "audit": _calculating(_audit, lambda found: found.report_writers, _show_audit),
        "sign": signatures.sign,
        "verify": signatures.verify,
        "trial-key": signatures.trial_key,
        "init": init,
        "codes": codes,
        "schema": schema,
    }


class _How(TypedDict):
    codes: list[str] | None
    jobs: int | None
    working: Sequence[str] | None
    progress: Callable[[int, int], object]


def _calculating(
    calculate: Callable[[Model, _How, Outputs[R]], R],
    writers: Callable[[Registry], Mapping[str, Callable[[R, ReportOptions], bytes]]],
    show: Callable[[R, Sequence[str]], None],
) -> Command:
    """A command from a model to verdicts. The docstring of `calculate` is its help."""

    def command(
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
    ) -> int:
        loaded, registry = compliance.load(model, forces or ()), Registry()
        language = load_language(lang, registry.catalogues)
        options = ReportOptions(language, detail is Detail.SUMMARY, date.date() if date else None)
        outputs = Outputs(loaded, json_file, report or [], writers(registry), options)
        working = member or (() if outputs.print_working else None)
        with progress_bar() as progress:
            result = calculate(loaded, _How(codes=code, jobs=jobs, working=working, progress=progress), outputs)
        outputs.write(result, lambda _: show(result, member or ()))
        return EXIT_STATUS[result.status]

    command.__doc__ = calculate.__doc__
    return command


def _check(model: Model, how: _How, outputs: Outputs[Result]) -> Result:
    """Check a model.

    Exit status: 0 all passed, 1 something failed, 2 bad input, 3 something was not checked.
    """
    if not (outputs.json_file or outputs.print_working):
        # Only those two show the way to collapse, which costs more than the checks.
        members = [m.changed(response=False) if m.spans else m for m in model.members]
        model = model.model_copy(update={"members": members})
    return compliance.check(model, **how)


def _design(model: Model, how: _How, _: Outputs[Designs]) -> Designs:
    """Find the steel that each code requires, and propose bars.

    The exit status is that of checking the proposals.
    """
    return compliance.design(model, **how)


def _audit(model: Model, how: _How, _: "Outputs[Audit]") -> "Audit":
    """Judge an existing structure by its own code and by today's, and rate what it can carry.

    The exit status is that of `check`.
    """
    return compliance.audit(model, **how)


def _show_designs(designs: Designs, chosen: Sequence[str]) -> None:
    from compliance.cli.designs import show_designs

    show_designs(designs, chosen)


def _show_audit(audit: "Audit", chosen: Sequence[str]) -> None:
    from compliance.cli.audits import show_audit

    show_audit(audit, chosen)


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
    tell(f"Wrote {file}. {task}, then run: compliance check {file} --report {file.stem}.pdf")


def codes(only: Annotated[list[str] | None, typer.Argument(metavar="[ID]...")] = None) -> None:
    """List the installed codes, their checks and their tables."""
    installed = Registry().codes
    for name in only or ():
        if name not in installed:
            raise InputError(Problem("", "", f'no code "{name}" is installed; {suggest(name, installed)}'))
    terminal.show_codes([installed[name] for name in only or installed])


def schema() -> None:
    """Print the JSON Schema of a model, for editors."""
    from compliance.engine.schema import model_schema

    sys.stdout.write(json.dumps(model_schema(Registry()), indent=2) + "\n")
