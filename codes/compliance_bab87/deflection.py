"""Deflection by integrating the curvature, and the depth of a slab that needs none."""

from contextlib import suppress
from dataclasses import replace

from compliance.formula import Term, given, let, number, select, where
from compliance.plugin import Combinations, Criterion, Job, NotApplicable, NotChecked, Note, say
from compliance.toolkit.beams import (
    ESTIMATE_EXCEEDS,
    by_system,
    integrated,
    on_cantilever,
    span_length,
    with_the_load,
)
from compliance.toolkit.rows import anywhere, everywhere, greatest, holds, quoted
from compliance_bab87 import service
from compliance_bab87.materials import concrete_modulus, flexural_tensile_strength
from compliance_bab87.materials.creep import creep, shrinkage


def deflection(job: Job) -> list[Criterion]:
    """Deflection, unless the depth of a slab excuses it."""
    service.reinforced_only(job)
    if not (
        job.member.span and job.member.is_strip and everywhere(job, _least_depth(job) <= number(job.section.height))
    ):
        return [_calculated(job, whole_beam=True)]
    # The depth alone is lenient under a heavy load, so it is not trusted against a calculation.
    with suppress(NotChecked):
        estimate = _calculated(job, whole_beam=False)
        if anywhere(job, estimate.demand > estimate.capacity):
            return [replace(estimate, gaps=[Note(ESTIMATE_EXCEEDS)], advisory=True)]
    raise NotApplicable("The slab is deep enough to need no calculation.")


def _calculated(job: Job, whole_beam: bool) -> Criterion:
    """Deflection under all loads, after creep and shrinkage, against its limit."""
    every, lasting = service.loads(job, whole_beam), service.lasting(job, whole_beam)
    job.require_upright_bending()
    v_q0, v_g0 = (_deflection(job, over, index, False) for over, index in ((every, "q"), (lasting, "g")))
    v = let("v", v_q0 + _deflection(job, lasting, "g", True) - v_g0, "mm", "all loads, after creep and shrinkage")
    c = job.tables.constants("deflection.limit")
    divisor = c.crane if job.member.dynamic else where(on_cantilever(job), c.cantilever, c.span)
    limit = let("v_u", span_length(job) / divisor, "mm")
    v = with_the_load(job, every, v, "v_up") if whole_beam else v
    return Criterion("Long term", job.tables.rule("deflection.limit"), v, limit, every)


def _deflection(job: Job, over: Combinations, loads: str, long_term: bool) -> Term:
    """Deflection from the mean of the uncracked and the cracked curvature."""
    index = f"{loads}_infty" if long_term else f"{loads}0"
    c = job.tables.constants("cracks.width")
    bond = job.tables.constants("cracks.recalled")
    f_bzs, M = flexural_tensile_strength(job, mean=True), service.forces(job, over, loads)[1]
    E = concrete_modulus(job)
    if long_term:
        E = let("E_b_ef", E / (1 + creep(job)), "GPa", "effective modulus")
    section = service.section(job).transformed(E, "ef" if long_term else "i")
    kappa = M / (E * section.I)
    if long_term:
        S = service.section(job).first_moment_of_bars(E, section.z_c)
        kappa = kappa + shrinkage(job) * given("nS_a", S, "mm3", "first moment of the bars, times n") / section.I
    kappa = let(f"kappa_I_{index}", kappa, "1/km", "curvature, uncracked")

    stations = job.in_any_row(holds(service.edge_tension(job, service.loads(job), "q") > f_bzs))
    if anywhere(job, stations):
        rows, basis = (
            service.aged(job, over, stations) if long_term else (service.cracked(job, over, loads, stations), [])
        )
        kappa_II = given(f"kappa_II_{index}", rows.kappa, "1/km", "curvature, fully cracked", rests_on=basis)
        tension = service.edge_tension(job, over, loads)
        beta = (c.beta_1 if all(bars.steel.ribbed for bars in job.member.bars) else bond.beta_1_plain) * (
            c.long if long_term else c.short
        )
        zeta = let(f"zeta_{index}", 1 - beta * select(tension > f_bzs, (f_bzs / tension) ** 2, 1), "", "distribution")
        kappa = where(
            stations, let(f"kappa_{index}", zeta * kappa_II + (1 - zeta) * kappa, "1/km", "mean curvature"), kappa
        )
    return integrated(job, f"v_{index}", kappa, "deflection, from the curvature along the member")


def _least_depth(job: Job) -> Term:
    """Least depth of a slab that needs no calculation."""
    shares = job.tables.constants("flange.l_0")
    options: dict[str, Term | float] = {
        "simple": 1.0,
        "end": shares.end,
        "interior": shares.interior,
        "cantilever": 2.0,
        "flat_slab": 1.0,
    }
    l_0 = let("l_0", by_system(job, options) * span_length(job), "mm", "between zero moments")
    return let("d_min", l_0 / job.tables.constants("deflection.slab").divisor, "mm", "least depth")


def span_depth(job: Job) -> list[Criterion]:
    """Missing the rule is no failure: it only means that the deflection must be calculated."""
    service.reinforced_only(job)
    if not job.member.is_strip or not (job.member.spans or job.member.span):
        raise NotApplicable("The rule is for slabs with a span.")
    d_min, d = _least_depth(job), given("d", job.section.height, "mm", "overall depth")
    if anywhere(job, d_min > d):
        raise NotApplicable(
            say(
                "The slab is thinner than {least:.0f} mm, so its deflection must be calculated.",
                least=quoted(job, greatest(job, d_min)),
            )
        )
    return [Criterion("Depth", job.tables.rule("deflection.slab"), d_min, d)]
