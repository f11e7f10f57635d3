"""What `compliance design` needs from the code."""

import math

from compliance.formula import given, largest, let, magnitude, number, select, smallest, sqrt, where
from compliance.plugin import Job
from compliance.toolkit import sections
from compliance.toolkit.rows import anywhere
from compliance.toolkit.sections import Basis, Designer, Need
from compliance_ec2 import actions, concrete, cover, detailing, shear, steel, torsion
from compliance_ec2.bending import neutral_axis_limit, resistance

SYMBOLS = {"depth": "d", "steel": "s", "concrete": "c", "moment": "M_Eds"}


def _basis(job: Job) -> Basis:
    over = actions.ultimate(job)
    N_Ed, M_Ed = over.force("N", "N_Ed", "design axial force"), over.force("M", "M_Ed", "design moment")
    return Basis(resistance(job), over, N_Ed, M_Ed, concrete.mature(job).f_cd, neutral_axis_limit(job), SYMBOLS)


def _web(job: Job) -> list[Need]:
    """6.2.3, 6.3.2 and 9.2.2: the steel required, at the flattest angle that the struts allow."""
    w, strengths, (least, greatest) = shear.web(job), concrete.mature(job), shear.strut_limits(job)
    V_Ed, f_ywd = magnitude(w.V_Ed), shear.link_strength(job)
    stress = V_Ed / (w.b_w * w.z)
    twisted = anywhere(job, sections.twisted(job, actions.ultimate(job)))
    if twisted:
        tube = torsion.tube(job)
        stress = stress + tube.T_Ed / (2 * tube.A_k * tube.t_ef)
    n = let("n_V", w.alpha_cw * shear.nu(job) * strengths.f_cd / (2 * stress), "", "struts at 45° over their load")
    flattest = n + sqrt(n**2 - 1)
    cot_theta = let(
        "cot_theta", select(flattest < least, math.nan, smallest(flattest, greatest)), "", "flattest struts"
    )
    a_sw_V = let("a_sw_V", V_Ed / (w.z * f_ywd * cot_theta), "mm2/m", "links for the shear")
    f_ywk = given("f_ywk", job.links.yield_strength, "MPa", "yield strength of the links")
    a_sw_min = let(
        "a_sw_min",
        job.tables.constants("links.beam").factor * sqrt(strengths.f_ck) / f_ywk * w.b_w,
        "mm2/m",
        "least links",
    )
    carried = (V_Ed <= shear.without_links(job)) & (not twisted)
    a_sw = where(carried, a_sw_min if job.member.needs_links else 0, largest(a_sw_V, a_sw_min))
    needs = [Need("links", let("a_sw", a_sw, "mm2/m", "links required"))]
    if twisted:
        flow, f_yd = tube.T_Ed / (2 * tube.A_k), steel.reinforcement(job, job.member.bars[0].steel).f_d
        needs.append(Need("torsion.links", let("a_sw_T", flow / (f_ywd * cot_theta), "mm2/m", "one leg")))
        needs.append(Need("torsion.bars", let("A_sl_T", flow * tube.u_k * cot_theta / f_yd, "mm2", "(6.28)")))
    return needs


DESIGNER = Designer(
    "B500B",
    _basis,
    _web,
    cover=lambda job, phi: float(cover.nominal_cover(job, number(phi))),
    clear_distance=lambda job, phi: float(detailing.clear_distance(job, number(phi))),
    variants={"inclined branch": {"steel_branch": "inclined"}, "horizontal branch": {"steel_branch": "horizontal"}},
)
