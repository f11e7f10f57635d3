"""Deflection by the ratio of span to depth: 7.4.2."""

import math

from compliance.formula import choose, given, largest, let, smallest, sqrt, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, per_job, say
from compliance.toolkit.beams import SYSTEMS, span_length, systems
from compliance.toolkit.rows import Array, anywhere, everywhere, greatest, is_known, quoted
from compliance.toolkit.sections import compressed_width, concrete_down_to, peak_rows, stretched_face
from compliance_ec2 import actions, concrete
from compliance_ec2.bending import failure


@per_job
def _criterion(job: Job) -> Criterion:
    if job.member.prestress:
        raise NotApplicable("The rule is for reinforced members.")
    if not (job.member.spans or job.member.span):
        raise NotApplicable("The member has no span.")
    job.require_symmetry()
    bending, tables, f_ck, section = failure(job), job.tables, concrete.mature(job).f_ck, job.section
    c, system, M = tables.constants("deflection.span_depth"), systems(job), bending.M.value
    sagging = system != SYSTEMS.index("cantilever")
    due = (peak_rows(job, M) if job.member.spans else M != 0) & ((M > 0) == sagging) & (bending.factor > 0)
    if not anywhere(job, due):
        raise NotChecked("No moment is given in the span, or at a cantilever's root, that the bars can carry.")

    face = stretched_face(job, sagging)
    d = given("d", section.height - face.centre, "mm", "effective depth")
    b = given("b", compressed_width(job, sagging), "mm", "width of the compressed edge")
    use = given("eta", 1 / bending.factor, "", "utilisation in bending, taken as A_s,req / A_s,prov")
    # The code does not say which width a flanged section has here. This one agrees with the calculated deflection.
    A_c = given("A_c_d", concrete_down_to(job, d, sagging), "mm2", "concrete as deep as the bars")
    rho = let("rho", use * given("A_s", face.area, "mm2", "tension steel") / A_c, "%", "ratio required")
    rho_0 = let("rho_0", sqrt(f_ck) / 1000, "%", "reference ratio")
    basic = c.base + c.linear * sqrt(f_ck) * rho_0 / rho
    basic = let(
        "lambda_0",
        where(rho <= rho_0, basic + c.light * sqrt(f_ck) * (rho_0 / rho - 1) ** 1.5, basic),
        "",
        "basic ratio",
    )
    K = choose(system, [tables.value("deflection.K", name, name="K") for name in SYSTEMS])
    f_yk = given("f_yk", face.yield_strength, "MPa", "yield strength")
    stress = let(
        "k_sigma",
        smallest(c.f_yk / (f_yk * use), tables.constants("deflection.stress_cap").greatest),
        "",
        "for the steel's stress",
    )
    flanged = where(b / given("b_t", face.width, "mm", "width in tension") > c.flange_ratio, c.flanged, 1)
    limit = let("lambda_lim", K * basic * stress * flanged, "", "greatest span over depth")
    ratio = let("lambda", span_length(job) / d, "", "span over depth")
    return Criterion("Span over depth", tables.rule("deflection.span_depth"), ratio, limit, actions.ultimate(job), due)


def _shortfall(job: Job, criterion: Criterion) -> Array:
    """The highest ratio of demand to limit; infinite if it cannot be told."""
    ratio = criterion.demand / largest(criterion.capacity, 0)
    return greatest(job, where(is_known(ratio), ratio, math.inf), criterion.applies)


def span_depth(job: Job) -> list[Criterion]:
    """Missing the rule is no failure: it only means that the deflection must be calculated."""
    criterion = _criterion(job)
    if anywhere(job, (shortfall := _shortfall(job, criterion)) > 1):
        text = "The member is {times:.2f} times as slender as the rule allows, so its deflection must be calculated."
        raise NotApplicable(say(text, times=quoted(job, shortfall)))
    return [criterion]


def is_met(job: Job) -> bool:
    return (
        not job.member.prestress
        and job.member.span is not None
        and everywhere(job, _shortfall(job, _criterion(job)) <= 1)
    )
