"""Bending with axial force."""

import math
from collections.abc import Callable

from compliance.formula import Term, given, let, magnitude, where
from compliance.plugin import Combinations, Criterion, Job, NotApplicable, NotChecked, Note, per_job, say
from compliance.toolkit.rows import Array, acts, anywhere, greatest, may_occur, quoted
from compliance.toolkit.sections import Failure, Resistance, agreeing_strain, neutral_axis
from compliance_bab87 import actions, materials
from compliance_bab87.materials.strands import slip_gap
from compliance_bab87.prestress import extension_note, final

Forces = Callable[[Combinations], tuple[Term, Term, Term]]
"""N, M and M_z from the factored loads."""
Solved = tuple[Combinations, Failure, Array]


@per_job
def resistance(job: Job) -> Resistance:
    return materials.resistance(job, final(job))


def first_order(ultimate: Combinations) -> tuple[Term, Term, Term]:
    N_u, M_u = ultimate.force("N", "N_u", "ultimate axial force"), ultimate.force("M", "M_u", "ultimate moment")
    return N_u, M_u, ultimate.force("M_z", "M_z_u", "the same about the vertical axis")


@per_job
def solved(job: Job, forces: Forces = first_order) -> Solved:
    """The loads, the failure and the steel strain, all agreeing with each other."""
    ultimate = actions.ultimate(job)
    failure = resistance(job).failure(*forces(ultimate))
    strain = failure.steel_strain
    limit = float(job.tables.constants("factors.range").ductile)
    if may_occur(~(strain >= limit)):
        strain = agreeing_strain(failure, forces(actions.brittle(job)), limit)
        ultimate = actions.at_strain(job, named_strain(strain))
        failure = failure.under(*forces(ultimate))
    return ultimate, failure, strain


def failure_of(job: Job) -> Failure:
    return solved(job)[1]


def bending(job: Job) -> list[Criterion]:
    """Failure under bending with axial force."""
    ultimate, failure, strain = solved(job)
    shown = [where(failure.factor > 0, named_strain(strain), math.nan), *_safety_factors(job, failure)]
    notes = [extension_note(job), materials.pivot_note(job, failure), factored_note(job, strain)]
    return [failure.criterion(job.tables.rule("bending.rule"), ultimate, shown, notes)]


def strands(job: Job) -> list[NotChecked]:
    """Whether pretensioned strands could slip."""
    if job.prestress.post_tensioned:
        raise NotApplicable("The tendons have anchors.")
    if not (gaps := slip_gap(job, solved(job)[1])):
        raise NotApplicable("By an estimate on the safe side, the strands are anchored before they are needed.")
    return gaps


def factored_note(job: Job, strain: Array) -> Note:
    """The factors of such a case are not known, and cannot be raised as the strain falls."""
    text = "The case came factored. At this steel strain, make sure that it has the code's higher load factors."
    if job.situation == "seismic" or not any(effect.case.kind == "ultimate" for effect in job.effects):
        return Note(text, False)
    service = actions.unfactored(job)
    factored = ~acts(service.force("N"), service.force("M"), service.force("M_z"))
    return Note(text, factored & (strain < float(job.tables.constants("factors.range").ductile)))


def named_strain(strain: Array) -> Term:
    return given("epsilon_a", strain, "‰", "steel strain at failure, which sets the load factors")


def _safety_factors(job: Job, failure: Failure) -> list[Term]:
    """Required and achieved, on the moment or else on the axial force. Loads that cancel have neither."""
    service = actions.unfactored(job)
    M_s, N_s = service.force("M", "M_s", "the same loads, unfactored"), service.force("N", "N_s", "unfactored")
    by_moment = acts(failure.M)
    ratio = where(by_moment, failure.M / M_s, failure.N / N_s)
    meaningful = (ratio > 0) & (ratio < 100)
    required = let("gamma_required", where(meaningful, ratio, math.nan), "", "global safety factor, required")
    achieved = where(by_moment, failure.capacity / magnitude(M_s), failure.capacity / magnitude(N_s))
    achieved = where(acts(failure.M_z), required * failure.capacity / failure.moment, achieved)
    return [
        required,
        let("gamma_achieved", where(meaningful, achieved, math.nan), "", "global safety factor, achieved"),
    ]


def neutral_axis_limit(job: Job) -> Term:
    """Depth of the neutral axis at the least strain of a ductile failure."""
    epsilon_bu = job.tables.value("concrete.strains", "epsilon_bu")
    return let(
        "s_lim",
        epsilon_bu / (epsilon_bu + job.tables.constants("factors.range").ductile),
        "",
        "x/h at the least ductile strain",
    )


def ductility(job: Job) -> list[Criterion]:
    """Custom keeps the steel strain above 3 ‰. The code allows less, at higher load factors."""
    ultimate, failure, _ = solved(job)
    x, h, due = neutral_axis(failure, "x", "h")
    s, limit = let("s", x / h, "", "relative depth of the neutral axis"), neutral_axis_limit(job)
    if anywhere(job, due & (s > limit)):
        text = "x/h reaches {s:.2f}, beyond the customary {limit:.2f}. The code allows that, with higher load factors."
        raise NotApplicable(say(text, s=quoted(job, greatest(job, s, due, 0)), limit=float(limit)))
    return [Criterion("Neutral axis", job.tables.rule("factors.range"), s, limit, ultimate, due)]
