"""The interface between the core and a design code. docs/plugins.md walks through it."""

from compliance.plugin.actions import Effect
from compliance.plugin.assessment import Assessment
from compliance.plugin.code import Code, Options, Rule, each
from compliance.plugin.combinations import Combinations, at_transfer, for_resistance, in_service
from compliance.plugin.force_rows import ForceReader, ForceRows, Labels, Outline, TableFile
from compliance.plugin.hooks import DesignWriter, ReportOptions, ReportWriter, hookimpl
from compliance.plugin.job import Job, per_job, per_section
from compliance.plugin.outcomes import Criterion, Detail, NotApplicable, NotChecked, Note

__all__ = [
    "Assessment",
    "Code",
    "Combinations",
    "Criterion",
    "DesignWriter",
    "Detail",
    "Effect",
    "ForceReader",
    "ForceRows",
    "Job",
    "Labels",
    "NotApplicable",
    "NotChecked",
    "Note",
    "Options",
    "Outline",
    "ReportOptions",
    "ReportWriter",
    "Rule",
    "TableFile",
    "at_transfer",
    "each",
    "for_resistance",
    "hookimpl",
    "in_service",
    "per_job",
    "per_section",
]
