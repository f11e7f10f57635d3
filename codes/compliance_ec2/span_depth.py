"""Deflection by the ratio of span to depth: 7.4.2."""

import math

from compliance.formula import Term, given, largest, let, smallest, sqrt, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, per_job, say
from compliance.toolkit.beams import by_system, on_cantilever, span_length
from compliance.toolkit.rows import Array, Mask, acts, anywhere, everywhere, greatest, holds, is_known, quoted
from compliance.toolkit.sections import Face, compressed_width, concrete_down_to, peak_rows, stretched_face
from compliance_ec2 import actions, concrete
from compliance_ec2.bending import failure


@per_job
def _criterion(job: Job) -> Criterion:
    """7.4.2: span over depth, where the moment of the span, or of a cantilever's root, is largest."""
    if job.member.prestress:
        raise NotApplicable("The rule is for reinforced members.")
    if not (job.member.spans or job.member.span):
        raise NotApplicable("The member has no span.")
    job.require_symmetry()
    bending, sagging = failure(job), ~on_cantilever(job)
    peaks = peak_rows(job, bending.M) if job.member.spans else acts(bending.M)
    due = peaks & (holds(bending.M > 0) == sagging) & (bending.factor > 0)
    if not anywhere(job, due):
        raise NotChecked("No moment is given in the span, or at a cantilever's root, that the bars can carry.")

    face = stretched_face(job, sagging)
    d = given("d", job.section.height - face.centre, "mm", "effective depth")
    use = given("eta", 1 / bending.factor, "", "utilisation in bending, taken as A_s,req / A_s,prov")
    # The code does not say which width a flanged section has here. This one agrees with the calculated deflection.
    A_c = given("A_c_d", concrete_down_to(job, d, sagging), "mm2", "concrete as deep as the bars")
    rho = let("rho", use * given("A_s", face.area, "mm2", "tension steel") / A_c, "%", "ratio required")
    limit = _K(job) * _lambda_0(job, rho) * _k_sigma(job, face, use) * _for_flange(job, face, sagging)
    limit = let("lambda_lim", limit, "", "greatest span over depth")
    ratio, rule = let("lambda", span_length(job) / d, "", "span over depth"), job.tables.rule("deflection.span_depth")
    return Criterion("Span over depth", rule, ratio, limit, actions.ultimate(job), due)


def _K(job: Job) -> Term:
    """Table 7.4N: the factor for the structural system."""
    key = "deflection.K"
    return by_system(job, {system: job.tables.value(key, system, name="K") for system in job.tables.names(key)})


def _lambda_0(job: Job, rho: Term) -> Term:
    """7.4.2: the basic ratio."""
    c, f_ck = job.tables.constants("deflection.span_depth"), concrete.mature(job).f_ck
    rho_0 = let("rho_0", sqrt(f_ck) / 1000, "%", "reference ratio")
    basic = c.base + c.linear * sqrt(f_ck) * rho_0 / rho
    lightly_reinforced = basic + c.light * sqrt(f_ck) * (rho_0 / rho - 1) ** 1.5
    return let("lambda_0", where(rho <= rho_0, lightly_reinforced, basic), "", "basic ratio")


def _k_sigma(job: Job, face: Face, use: Term) -> Term:
    """7.4.2: the factor for the steel's stress."""
    c, cap = job.tables.constants("deflection.span_depth"), job.tables.constants("deflection.stress_cap").greatest
    f_yk = given("f_yk", face.yield_strength, "MPa", "yield strength")
    return let("k_sigma", smallest(c.f_yk / (f_yk * use), cap), "", "for the steel's stress")


def _for_flange(job: Job, face: Face, sagging: Mask) -> Term:
    """7.4.2: the factor for a wide flange."""
    c = job.tables.constants("deflection.span_depth")
    b = given("b", compressed_width(job, sagging), "mm", "width of the compressed edge")
    return where(b / given("b_t", face.width, "mm", "width in tension") > c.flange_ratio, c.flanged, 1)


def _shortfall(job: Job, criterion: Criterion) -> Array:
    """The highest ratio of demand to limit; infinite if it cannot be told."""
    ratio = criterion.demand / largest(criterion.capacity, 0)
    return greatest(job, where(is_known(ratio), ratio, math.inf), criterion.applies)


def span_depth(job: Job) -> list[Criterion]:
    """7.4.2. Missing the rule is no failure: it only means that the deflection must be calculated."""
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
