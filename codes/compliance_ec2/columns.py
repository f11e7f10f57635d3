"""Imperfections and second-order effects in an isolated column, by nominal curvature: 5.2, 5.8.3 and 5.8.8."""

from dataclasses import replace

from compliance.formula import ONE, Term, given, largest, let, select, smallest, sqrt, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, per_job
from compliance.toolkit.detailing import all_bars
from compliance.toolkit.rows import Mask, anywhere, greatest, holds, may_occur
from compliance.toolkit.sections import (
    Axis,
    Failure,
    axes,
    buckling,
    end_moments,
    evenness,
    is_symmetric,
    mean_strength,
    require_column,
)
from compliance_ec2 import actions, concrete, steel
from compliance_ec2.bending import failure, resistance
from compliance_ec2.elastic import creep_under_stress


def slenderness(job: Job) -> list[Criterion]:
    """5.8.8: the section under the design moments of nominal curvature."""
    found, slender = second_order(job)
    compressed = holds(found.N < 0)
    notes = [Note("The column is not slender, so only the imperfection is added.", ~slender)]
    notes += steel.range_notes(job, (bars.steel for bars in job.member.bars))
    rule = job.tables.rule("column.curvature")
    title = "With imperfection and second order"
    criterion = found.criterion(rule, actions.ultimate(job), notes=notes, title=title, applies=compressed)
    if job.stations_each > 1 or not anywhere(job, slender):
        return [criterion]
    text = (
        "The column would fail if its moment were the same all along, which one station does not tell. Give the "
        "forces at both ends."
    )
    gap = Note(text, compressed & (second_order(job, True)[0].factor < 1))
    return [replace(criterion, gaps=[*criterion.gaps, gap])]


def drawn(job: Job) -> Failure:
    try:
        return second_order(job)[0]
    except (NotApplicable, NotChecked):
        return failure(job)


@per_job
def second_order(job: Job, constant_moment: bool = False) -> tuple[Failure, Mask]:
    """5.8.8: the failure under the moments about both axes, and where the column is slender."""
    require_column(job, failure, resistance)
    buckling(job)
    N_Ed = failure(job).N
    if not anywhere(job, N_Ed < 0):
        raise NotApplicable("The column is never in compression.")
    if not job.member.bars:
        raise NotChecked("The method is for reinforced columns, and this one has no bars.")
    (M_y, slender_y), (M_z, slender_z) = (_M_Ed(job, axis, N_Ed, constant_moment) for axis in axes(job, "h", "l_0"))
    if not is_symmetric(job) and anywhere(job, slender_y | slender_z):
        raise NotChecked("The column is slender, and nominal curvature holds only for symmetric sections and steel.")
    return resistance(job).failure(N_Ed, M_y, M_z), slender_y | slender_z


def _M_Ed(job: Job, axis: Axis, N_Ed: Term, constant_moment: bool) -> tuple[Term, Mask]:
    """5.8.8: the design moment about one axis, and where the column is slender."""
    c, i, f_cd = job.tables.constants("column.curvature"), axis.index, concrete.mature(job).f_cd
    A_c = given("A_c", job.section.area, "mm2", "area of the section")
    N = let("N_c", largest(-N_Ed, 0), "kN", "compression")
    n = let("n_Ed", N / (A_c * f_cd), "", "relative axial force")
    omega = let("omega", all_bars(job, "A_s") * _f_yd(job) / (A_c * f_cd))
    ends, e_i = end_moments(job, actions.ultimate(job), axis), _e_i(job, axis)

    # First-order moments include the imperfection: 5.8.1.
    M_i = where(axis.imperfect, N * let(f"e_i_{i}", e_i, "mm", "imperfection"), 0)
    M_02 = ends.larger + N * e_i
    r_m = select(ends.lesser < ends.larger, (ends.lesser + N * e_i) / M_02, ONE)
    M_0e = largest(c.larger * ends.larger + c.lesser * ends.lesser, c.lesser * ends.larger)
    M_0Ed = let(f"M_0Ed_{i}", M_0e + M_i, "kNm", "equivalent first-order moment")

    phi_ef = let(f"phi_ef_{i}", creep_under_stress(job) * _lasting_share(job, axis, e_i, M_02), "", "effective creep")
    slender = axis.slenderness > _lambda_lim(job, axis, n, omega, phi_ef, r_m)
    shape = _curvature_factor(job, axis, holds(ends.larger > N * e_i), constant_moment)
    e_2 = _curvature(job, axis, n, omega, phi_ef) * axis.length**2 / shape
    e_2 = let(f"e_2_{i}", e_2, "mm", "second-order eccentricity")
    at_end = largest(ends.larger + M_i, where(axis.imperfect, N * _e_0(job, axis), 0))
    M_Ed = ends.sign * where(slender, largest(M_0Ed + N * e_2, at_end), at_end)
    return let(f"M_Ed_{i}", M_Ed, "kNm", "design moment"), holds(slender)


def _strongest(job: Job) -> steel.DesignSteel:
    return max(steel.of_layers(job), key=lambda design: float(design.f_d))


def _f_yd(job: Job) -> Term:
    if len({bars.steel for bars in job.member.bars}) == 1:
        return _strongest(job).f_d
    strengths = [design.f_d for design in steel.of_layers(job)]
    return mean_strength(job, "f_yd_m", strengths, "mean design yield strength of the bars")


def _e_i(job: Job, axis: Axis) -> Term:
    """5.2: the imperfection, as an eccentricity."""
    return axis.length * job.tables.constants("column.imperfection").theta_0 / 2


def _e_0(job: Job, axis: Axis) -> Term:
    """6.1(4): the least eccentricity."""
    c = job.tables.constants("column.imperfection")
    return largest(axis.depth / c.of_depth, c.least)


def _lambda_lim(job: Job, axis: Axis, n: Term, omega: Term, phi_ef: Term, r_m: Term) -> Term:
    """5.8.3.1: the slenderness up to which second-order effects are ignored."""
    c = job.tables.constants("column.limit")
    factors = sqrt(1 + c.steel * omega) * (c.moments - r_m) / (1 + c.creep * phi_ef)
    return let(f"lambda_lim_{axis.index}", c.factor * factors / sqrt(n), "", "slenderness limit")


def _curvature(job: Job, axis: Axis, n: Term, omega: Term, phi_ef: Term) -> Term:
    """5.8.8: the nominal curvature, with K_r and K_φ."""
    c, i, bars = job.tables.constants("column.curvature"), axis.index, _strongest(job)
    K_r = let("K_r", largest(smallest((1 + omega - n) / (1 + omega - c.n_bal), 1), 0), "", "for the axial force")
    beta = c.beta + concrete.mature(job).f_ck / c.beta_strength - axis.slenderness / c.beta_slenderness
    K_phi = let(f"K_phi_{i}", largest(1 + beta * phi_ef, 1), "", "for creep")
    d = let(f"d_{i}", axis.depth / 2 + given(f"i_s_{i}", axis.bar_radius, "mm", "radius of gyration of the bars"), "mm")
    return K_r * K_phi * bars.f_d / (bars.E * c.depth * d)


def _curvature_factor(job: Job, axis: Axis, bent: Mask, constant_moment: bool) -> Term:
    """5.8.8.2(4): c, which falls to its lower limit as the first-order moment becomes constant."""
    usual, c = job.tables.constants("column.curvature").c, job.tables.constants("column.constant_moment")
    ratio = ONE if constant_moment else evenness(actions.ultimate(job), axis)
    if not may_occur(even := bent & (ratio > c.ratio)):
        return usual
    lowered = usual - (usual - c.c) * (ratio - c.ratio) / (1 - c.ratio)
    return where(even, let(f"c_{axis.index}", lowered, "", "for a nearly constant moment"), usual)


def _lasting_share(job: Job, axis: Axis, e_i: Term, M_0Ed: Term) -> Term:
    """M_0Eqp / M_0Ed. Forces that came factored, and not for service too, are taken to be all permanent."""
    try:
        lasting = actions.quasi_permanent(job)
    except NotChecked:
        lasting = None
    factored = any(effect.case.kind == "ultimate" for effect in job.effects)
    if not lasting or lasting.gaps or (factored and not any(effect.case.combination for effect in job.effects)):
        return 1 / job.tables.value("factors.gamma_G_sup")
    M = greatest(job, abs(lasting.force(axis.component))) + greatest(job, abs(lasting.force("N"))) * float(e_i)
    return smallest(
        given(f"M_0Eqp_{axis.index}", M, "kNm", "largest quasi-permanent moment, with the imperfection") / M_0Ed, 1
    )
