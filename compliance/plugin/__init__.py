"""The interface between the core and a design code. docs/plugins.md walks through it."""

from compliance.model import Concrete, Member, Steel
from compliance.model.loads import Category
from compliance.model.quantities import Angle, Stress
from compliance.model.systems import PunchingSteel
from compliance.plugin.actions import Effect
from compliance.plugin.assessment import Assessment, Yardstick
from compliance.plugin.code import BENT, EVERY_KIND, Code, Earlier, OpenInput, Options, Rule, each
from compliance.plugin.combinations import (
    Combinations,
    Group,
    at_transfer,
    for_resistance,
    in_service,
    later_permanent,
    with_lasting_part,
)
from compliance.plugin.force_rows import ForceReader, ForceRows, Labels, Outline, TableFile
from compliance.plugin.hooks import Command, DesignWriter, ReportOptions, ReportWriter, hookimpl
from compliance.plugin.job import Job, per_job, per_member, per_section
from compliance.plugin.outcomes import Criterion, Detail, NotApplicable, NotChecked, Note
from compliance.plugin.tables import Tables
from compliance.text import Verbatim, say

__all__ = [
    "BENT",
    "EVERY_KIND",
    "Angle",
    "Assessment",
    "Category",
    "Code",
    "Combinations",
    "Command",
    "Concrete",
    "Criterion",
    "DesignWriter",
    "Detail",
    "Earlier",
    "Effect",
    "ForceReader",
    "ForceRows",
    "Group",
    "Job",
    "Labels",
    "Member",
    "NotApplicable",
    "NotChecked",
    "Note",
    "OpenInput",
    "Options",
    "Outline",
    "PunchingSteel",
    "ReportOptions",
    "ReportWriter",
    "Rule",
    "Steel",
    "Stress",
    "TableFile",
    "Tables",
    "Verbatim",
    "Yardstick",
    "at_transfer",
    "each",
    "for_resistance",
    "hookimpl",
    "in_service",
    "later_permanent",
    "per_job",
    "per_member",
    "per_section",
    "say",
    "with_lasting_part",
]
