"""Torsion, alone and with shear: 6.3."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from compliance.formula import Term, given, largest, let, magnitude, select, smallest, sqrt, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, per_job
from compliance.toolkit.beams import Core, core, is_sheared_sideways, torque, torsion_rows, with_bending
from compliance.toolkit.rows import Mask, anywhere, holds
from compliance.toolkit.sections import crowding, turned
from compliance_ec2 import actions, columns, concrete, shear, steel
from compliance_ec2.bending import resistance


@dataclass(frozen=True)
class Tube:
    T_Ed: Term
    core: Core
    t_ef: Term
    A_k: Term
    u_k: Term


def tube(job: Job) -> Tube:
    """6.3.2: the equivalent thin-walled section."""
    T_Ed, c = magnitude(torque(job, actions.ultimate(job), "T_Ed", "design torque")), core(job, "h")
    t_ef = largest(c.b * c.h / (2 * (c.b + c.h)), 2 * c.axis_distance)
    t_ef = let("t_ef", smallest(t_ef, c.wall or smallest(c.b, c.h) / 2), "mm", "wall of the equivalent tube")
    # The struts bear on the corner bars, so the centre line cannot lie outside them.
    A_k, enclosed = (c.b - t_ef) * (c.h - t_ef), (c.b - 2 * c.to_sides) * (c.h - 2 * c.to_faces)
    A_k = let("A_k", where(c.cornered & (enclosed < A_k), enclosed, A_k), "mm2", "area inside its centre line")
    return Tube(T_Ed, c, t_ef, A_k, let("u_k", 2 * (c.b + c.h - 2 * t_ef), "mm", "length of that line"))


@dataclass(frozen=True)
class Truss:
    """Where the torque needs steel: the steepest struts that the links allow, and the pull on the bars there."""

    due: Mask
    cot_theta: Term
    pull: Term


def truss(job: Job) -> Truss | None:
    try:
        return _links_and_struts(job)[1]
    except (NotApplicable, NotChecked):
        return None  # the check of torsion gives the reason


def torsion(job: Job) -> list[Criterion]:
    """6.3.2 for links, struts and bars, and 9.2.3 for the spacing of the bars."""
    (criterion, needed), over, c = _links_and_struts(job), actions.ultimate(job), tube(job).core
    criteria = [criterion]
    if is_sheared_sideways(job, over):
        with suppress(NotApplicable):
            criteria.append(
                replace(_links_and_struts(turned(job))[0], title="Links and struts, with the shear along y")
            )
    if not needed:
        return criteria
    notes = steel.range_notes(job, (bars.steel for bars in job.member.bars))
    criteria.append(
        with_bending(columns.drawn(job), "N_Ed_T", needed.pull, needed.due, criterion.rule, over, resistance, notes)
    )
    s_l = given("s_l", crowding(job).widest, "mm", "largest distance between bars")
    s_max = let("s_l_max", job.tables.constants("links.torsion").bars, "mm")
    due, rule = needed.due & torsion_rows(job, over, c)[1], job.tables.rule("links.torsion")
    return [*criteria, Criterion("Spacing of bars", rule, s_l, s_max, over, due, gaps=[c.gap(due)], detailing=True)]


@per_job
def _links_and_struts(job: Job) -> tuple[Criterion, Truss | None]:
    """6.3.2: the torque against the concrete alone, or against links and struts."""
    found, over = tube(job), actions.ultimate(job)
    T_Ed, c, V_Ed = found.T_Ed, found.core, magnitude(shear.web(job).V_Ed)
    eta_c = _eta_c(job, found, V_Ed)
    # (6.31) is for solid sections.
    uncracked, closed = (eta_c <= 1) & (c.wall is None), holds(c.leg > 0)
    links, struts = _eta_s(job, found, V_Ed), _eta_max(job, found, V_Ed)
    least, greatest = shear.strut_limits(job)
    best = smallest(sqrt(largest(links / struts - 1, least**2)), greatest)
    cot_theta = let("cot_theta", best, "", "strut angle that gives the most")
    eta = largest(links / cot_theta, struts * (cot_theta + 1 / cot_theta))
    eta = let("eta", eta, "", "use of the links or struts, (6.29)")
    use = where(closed & ~uncracked, eta, eta_c) if c.wall is None else where(closed, eta, math.inf)
    use = where(closed & uncracked, smallest(eta, eta_c), use)
    T_Rd = let("T_Rd", T_Ed / use, "kNm", "torque at failure, with V and T scaled together")

    twisted = torsion_rows(job, over, c)[0]
    notes = [
        Note("The concrete alone carries the torque, so the least reinforcement is enough.", uncracked),
        Note("Torsion needs closed stirrups, and there are none here.", ~closed & ~uncracked),
    ]
    rule, shown = job.tables.rule("torsion.rule"), [where(closed, _T_Rd_max(job, found, cot_theta), math.nan)]
    criterion = Criterion("Links and struts", rule, T_Ed, T_Rd, over, twisted, shown=shown, notes=notes)
    if not anywhere(job, due := twisted & closed & ~uncracked):
        return criterion, None
    steepest = smallest(largest(links, least), cot_theta)
    steepest = let("cot_theta_l", steepest, "", "steepest struts that the links allow")
    return criterion, Truss(due, steepest, _N_T(found, steepest))


def _eta_c(job: Job, found: Tube, V_Ed: Term) -> Term:
    """(6.31): the use of the concrete alone."""
    T_Rd_c = let("T_Rd_c", 2 * found.A_k * found.t_ef * concrete.mature(job).f_ctd, "kNm", "cracking torque")
    shear_share = select(V_Ed > 0, V_Ed / shear.without_links(job), 0)
    return let("eta_c", found.T_Ed / T_Rd_c + shear_share, "", "use of the concrete alone, (6.31)")


def _eta_s(job: Job, found: Tube, V_Ed: Term) -> Term:
    """6.3.2: the use of an outer leg by torque and shear, with struts at 45°."""
    s, legs = given("s", job.links.spacing, "mm", "spacing of the links"), given("n_legs", job.links.legs, "", "legs")
    flow = found.T_Ed / (2 * found.A_k) + V_Ed / (shear.web(job).z * legs)
    return let("eta_s", flow * s / (found.core.leg * shear.link_strength(job)), "", "use of an outer leg at 45°")


def _strut_strength(job: Job) -> Term:
    return shear.web(job).alpha_cw * shear.nu(job) * concrete.mature(job).f_cd


def _eta_max(job: Job, found: Tube, V_Ed: Term) -> Term:
    """(6.29), without the angle of the struts."""
    w = shear.web(job)
    stress = found.T_Ed / (2 * found.A_k * found.t_ef) + V_Ed / (w.b_w * w.z)
    return let("eta_max", stress / _strut_strength(job), "", "half the use of the struts at 45°")


def _T_Rd_max(job: Job, found: Tube, cot_theta: Term) -> Term:
    """6.3.2: the resistance of the struts."""
    T_Rd_max = 2 * _strut_strength(job) * found.A_k * found.t_ef / (cot_theta + 1 / cot_theta)
    return let("T_Rd_max", T_Rd_max, "kNm", "struts in torsion alone")


def _N_T(found: Tube, cot_theta: Term) -> Term:
    """(6.28): the pull on the bars."""
    pull = found.T_Ed * found.u_k * cot_theta / (2 * found.A_k)
    return let("N_T", pull, "kN", "tension that the torque adds to the bars, (6.28)")
