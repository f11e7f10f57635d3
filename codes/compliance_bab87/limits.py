"""Allowable stresses: those that the model quotes from the old calculation, or else the recalled ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from pydantic import Field, model_validator

from compliance.formula import Provenance, Term, given, largest
from compliance.plugin import Criterion, Job, NotChecked, Note, Options, Steel, Stress, Verbatim, say
from compliance_bab87.materials import family, grade


class Allowable(Options):
    edge: Stress | None = Field(None, description="compression at the edge")
    centric: Stress | None = Field(None, description="centric compression")
    tau_a: Stress | None = Field(None, description="principal tension without steel")
    tau_b: Stress | None = Field(None, description="principal tension with steel")
    steel: Stress | None = Field(None, description="of bars, stirrups and bent-up bars")
    plain_steel: Stress | None = Field(None, description="of plain ones, where it differs")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for lesser, greater in (("centric", "edge"), ("tau_a", "tau_b")):
            if (getattr(self, lesser) or 0) > (getattr(self, greater) or math.inf):
                raise ValueError(f"{lesser} is above {greater}; check both, and their units")
        return self


@dataclass(frozen=True)
class Limit:
    stress: Term
    rule: Provenance
    notes: Sequence[str] = ()
    gaps: Sequence[str] = ()


def stated(options: Any, key: str) -> float | None:
    return getattr(options.allowable, key, None)


def of_concrete(job: Job, key: str, symbol: str, entry: str = "") -> Limit:
    """By the grade. `entry` names the table, where that is not `key`."""
    tables, entry = job.tables, f"allowable.{entry or key}"
    if not (stress := stated(job.options, key)):
        return Limit(tables.at(entry, grade(job)), tables.rule(entry))
    MB = largest(grade(job), tables.columns(entry)[0])
    return _quoted(job, key, symbol, stress, float(tables.at(entry, MB)))


def of_steel(job: Job, steel: Steel, diameter: float | None) -> Limit:
    """By the kind of steel, the grade and the diameter."""
    c, kind, rule = job.tables.constants("allowable.steel"), family(job, steel), job.tables.rule("allowable.steel")
    if kind == "MA":
        recalled = float(c.MA)
    elif kind == "RA":
        recalled = float(c.RA if float(grade(job)) >= float(c.RA_grade) else c.RA_weak)
    else:
        recalled = float(c.GA_thin if (diameter or math.inf) <= float(c.GA_diameter) else c.GA)
    of_GA = min(steel.yield_strength / float(job.tables.constants("steel.families").GA), 1)
    key = "plain_steel" if kind == "GA" and stated(job.options, "plain_steel") else "steel"
    if stress := stated(job.options, key):
        return _quoted(job, key, "sigma_a_dop", stress, recalled * of_GA)
    if of_GA < 1:
        raise NotChecked("No allowable stress is known for a steel weaker than GA 240/360.")
    return Limit(given("sigma_a_dop", recalled, "MPa", "allowable stress", provenance=rule), rule)


def _quoted(job: Job, key: str, symbol: str, stress: float, recalled: float) -> Limit:
    """One model has one set of limits, so a limit far above the recalled one may be that of a stronger material."""
    rule, name = job.tables.rule("allowable.quoted"), Verbatim(f"codes.bab87.allowable.{key}")
    term = given(symbol, stress, "MPa", "allowable stress, as the model quotes it", provenance=rule)
    notes = [say("The limit of {stress:.4g} MPa is the model's {key}.", stress=stress, key=name)]
    text = (
        "{key} is above the {recalled:.4g} MPa that is recalled for this material. Make sure that it is this member's."
    )
    doubts = [say(text, key=name, recalled=recalled)] if stress > recalled else []
    if stress > recalled * float(job.tables.constants("allowable.quoted").trusted):
        text = (
            "{key} is too far above the {recalled:.4g} MPa that is recalled for this material. Check its unit. Give "
            "plain bars their plain_steel, and a weaker concrete a model of its own."
        )
        return Limit(term, rule, notes, [say(text, key=name, recalled=recalled)])
    return Limit(term, rule, [*notes, *doubts])


def with_remarks(criterion: Criterion, limits: Sequence[Limit]) -> Criterion:
    """Which limits came from the model, and which of them cannot be trusted."""
    notes = dict.fromkeys(text for limit in limits for text in limit.notes)
    gaps = dict.fromkeys(text for limit in limits for text in limit.gaps)
    return replace(criterion, notes=[*criterion.notes, *map(Note, notes)], gaps=[*criterion.gaps, *map(Note, gaps)])
