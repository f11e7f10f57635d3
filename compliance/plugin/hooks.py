"""The hooks. A package joins through an entry point in the group `compliance` that names its module."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

import pluggy

from compliance.language import Language, spoken
from compliance.plugin.code import Code
from compliance.plugin.force_rows import ForceReader, OutlineReader
from compliance.results.checks import Result
from compliance.results.designs import Designs

GROUP = "compliance"
hookspec = pluggy.HookspecMarker(GROUP)
hookimpl = pluggy.HookimplMarker(GROUP)


@dataclass(frozen=True)
class ReportOptions:
    language: Language = field(default_factory=spoken)
    summary: bool = False
    """Verdicts and inputs, without the working."""
    date: datetime.date | None = None


ReportWriter = Callable[[Result, ReportOptions], bytes]
DesignWriter = Callable[[Designs, ReportOptions], bytes]
Command = Callable[..., int | None]
"""Typer reads its parameters and its docstring. It returns the exit status, or None for 0."""


class Hooks(Protocol):
    @hookspec
    def compliance_codes(self) -> Sequence[Code]:
        """The design codes that the plugin brings."""

    @hookspec
    def compliance_force_readers(self) -> Mapping[str, ForceReader]:
        """Readers of force tables by file suffix, such as ".csv"."""

    @hookspec
    def compliance_outline_readers(self) -> Mapping[str, OutlineReader]:
        """By file suffix, readers of the cases and sections in an export, for `compliance init --from`."""

    @hookspec
    def compliance_report_writers(self) -> Mapping[str, ReportWriter]:
        """Report writers by file suffix, such as ".pdf"."""

    @hookspec
    def compliance_design_writers(self) -> Mapping[str, DesignWriter]:
        """The same for the report of `compliance design`."""

    @hookspec
    def compliance_commands(self) -> Mapping[str, Command]:
        """Subcommands of `compliance` by name, such as "quantities"."""

    @hookspec
    def compliance_catalogues(self) -> Sequence[Path]:
        """Folders of gettext catalogues for the plugin's phrases: sr_Latn.po, hr.po and sl.po."""
