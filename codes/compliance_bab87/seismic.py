"""The limit on axial load, by the seismic rules of 1981."""

from compliance.formula import ONE, ZERO, Term, given, let
from compliance.plugin import Criterion, Effect, Job, NotApplicable, NotChecked, Note, in_service
from compliance.toolkit.rows import anywhere
from compliance.toolkit.sections import BEAM_LIKE, in_an_earthquake
from compliance_bab87 import actions
from compliance_bab87.materials import design_strength, grade

WIND = ("wind", "temperature")


def axial(job: Job) -> list[Criterion]:
    """Greatest mean compression under the gravity loads."""
    quake, c = in_an_earthquake(job), job.tables.constants("seismic.axial")
    A_b = given("A_b", job.section.area, "mm2", "area of the section")
    if not job.member.is_compression_member and not anywhere(
        job, -actions.ultimate(quake).force("N") > BEAM_LIKE * design_strength(job) * A_b
    ):
        raise NotApplicable("The member is not a column.")
    try:
        over, factored = in_service(job, "gravity", [_gravity]), False
    except NotChecked:
        # No load factor is below 1, so these forces are an upper bound.
        over, factored = actions.ultimate(job if "persistent" in job.situations else quake), True
    sigma_0 = let(
        "sigma_0", -over.force("N", "N_0", "axial force of the gravity loads") / A_b, "MPa", "mean compression"
    )
    beta_B = let("beta_B", c.prism * grade(job), "MPa", "strength of a prism")
    limit = let("sigma_0_max", (c.wall if job.member.is_wall or job.member.is_strip else c.column) * beta_B, "MPa")
    notes = [Note("Only factored forces are given, and stand in for the gravity loads.", factored)]
    gaps = [Note("The limit is on the unfactored gravity loads. Add them.", (sigma_0 > limit) & factored)]
    rule = job.tables.rule("seismic.axial")
    return [Criterion("Axial load", rule, sigma_0, limit, over, notes=notes, gaps=gaps, advisory=factored)]


def _gravity(effect: Effect) -> tuple[Term, Term]:
    if effect.case.kind == "permanent":
        return ONE, ONE
    return ZERO, ONE if effect.case.kind == "variable" and effect.case.category not in WIND else ZERO
