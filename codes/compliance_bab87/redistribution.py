"""How far the support moments may be lowered."""

from compliance.formula import given, largest, let
from compliance.plugin import Criterion, Job
from compliance.toolkit.beams import redistributed_supports
from compliance_bab87.bending import resistance
from compliance_bab87.materials import design_strength


def redistribution(job: Job) -> list[Criterion]:
    """Greatest reduction of a support moment, by the ratio of steel."""
    found, c = redistributed_supports(job, resistance(job)), job.tables.constants("redistribution.limit")
    D_b = given("D_bu", found.concrete_force, "kN", "force in the concrete at failure")
    b = given("b", found.width, "mm", "width of the compressed edge")
    h = given("h", found.depth, "mm", "effective depth")
    mu = let("mu", D_b / (b * h * design_strength(job)), "%", "mechanical ratio of the net tension steel")
    limit = let("DeltaM_dop", largest(c.greatest * (1 - mu / c.ratio), 0), "%", "allowed reduction")
    asked = given("DeltaM", job.member.redistribution, "%", "reduction of the support moment")
    return [Criterion("Redistribution", job.tables.rule("redistribution.limit"), asked, limit, applies=found.applies)]
