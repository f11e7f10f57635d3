"""Torsion, alone and with shear: 6.3."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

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
    found, over, strengths, w = tube(job), actions.ultimate(job), concrete.mature(job), shear.web(job)
    T_Ed, V_Ed, c, t_ef, A_k = found.T_Ed, magnitude(w.V_Ed), found.core, found.t_ef, found.A_k

    T_Rd_c = let("T_Rd_c", 2 * A_k * t_ef * strengths.f_ctd, "kNm", "cracking torque")
    shear_share = select(V_Ed > 0, V_Ed / shear.without_links(job), 0)
    eta_c = let("eta_c", T_Ed / T_Rd_c + shear_share, "", "use of the concrete alone, (6.31)")
    # (6.31) is for solid sections.
    uncracked = (eta_c <= 1) & (c.wall is None)

    s, f_ywd = given("s", job.links.spacing, "mm", "spacing of the links"), shear.link_strength(job)
    legs = given("n_legs", job.links.legs, "", "legs")
    links = let(
        "eta_s", (T_Ed / (2 * A_k) + V_Ed / (w.z * legs)) * s / (c.leg * f_ywd), "", "use of an outer leg at 45°"
    )
    crushing = w.alpha_cw * shear.nu(job) * strengths.f_cd
    struts = let(
        "eta_max", (T_Ed / (2 * A_k * t_ef) + V_Ed / (w.b_w * w.z)) / crushing, "", "half the use of the struts at 45°"
    )
    least, greatest = shear.strut_limits(job)
    cot_theta = let(
        "cot_theta",
        smallest(sqrt(largest(links / struts - 1, least**2)), greatest),
        "",
        "strut angle that gives the most",
    )
    eta = let(
        "eta",
        largest(links / cot_theta, struts * (cot_theta + 1 / cot_theta)),
        "",
        "use of the links or struts, (6.29)",
    )
    T_Rd_max = let(
        "T_Rd_max", 2 * crushing * A_k * t_ef / (cot_theta + 1 / cot_theta), "kNm", "struts in torsion alone"
    )
    closed = holds(c.leg > 0)
    use = where(closed & ~uncracked, eta, eta_c) if c.wall is None else where(closed, eta, np.inf)
    T_Rd = let(
        "T_Rd",
        T_Ed / where(closed & uncracked, smallest(eta, eta_c), use),
        "kNm",
        "torque at failure, with V and T scaled together",
    )
    twisted = torsion_rows(job, over, c)[0]
    notes = [
        Note("The concrete alone carries the torque, so the least reinforcement is enough.", uncracked),
        Note("Torsion needs closed stirrups, and there are none here.", ~closed & ~uncracked),
    ]
    rule, shown = job.tables.rule("torsion.rule"), [where(closed, T_Rd_max, np.nan)]
    criterion = Criterion("Links and struts", rule, T_Ed, T_Rd, over, twisted, shown=shown, notes=notes)

    if not anywhere(job, due := twisted & closed & ~uncracked):
        return criterion, None
    steepest = let(
        "cot_theta_l", smallest(largest(links, least), cot_theta), "", "steepest struts that the links allow"
    )
    pull = let("N_T", T_Ed * found.u_k * steepest / (2 * A_k), "kN", "tension that the torque adds to the bars, (6.28)")
    return criterion, Truss(due, steepest, pull)
