"""What `compliance design` needs from the code."""

import math

from compliance.formula import Term, given, largest, let, number, where
from compliance.plugin import Job
from compliance.toolkit import sections
from compliance.toolkit.rows import Mask, anywhere, holds
from compliance.toolkit.sections import Basis, Designer, Need
from compliance_bab87 import actions, detailing, shear, torsion
from compliance_bab87.bending import first_order, neutral_axis_limit, resistance
from compliance_bab87.materials import design_strength, yield_stress

SYMBOLS = {"depth": "h", "steel": "a", "concrete": "b", "moment": "M_au"}


def _basis(job: Job) -> Basis:
    """Compression steel keeps the failure ductile, so the lower load factors hold."""
    over = actions.ultimate(job)
    N_u, M_u, _ = first_order(over)
    return Basis(resistance(job), over, N_u, M_u, design_strength(job), neutral_axis_limit(job), SYMBOLS)


def _web(job: Job) -> list[Need]:
    w, ranges, cot_theta = shear.web(job), job.tables.constants("shear.ranges"), shear.cot_theta(job)
    sigma_v = given("sigma_v_u", job.links.yield_strength, "MPa", "yield stress of the stirrups")
    tau_n, shared = w.tau_n, (w.tau_n - w.tau_r) * ranges.no_share / (ranges.no_share - 1)
    tau_Ru = where(tau_n < ranges.no_share * w.tau_r, shared, tau_n)
    twisted = anywhere(job, sections.twisted(job, actions.ultimate(job)))
    if twisted:
        tube = torsion.tube(job)
        tau_n, tau_Ru = tube.tau_n, tube.left * w.tau_n

    def where_needed(amount: Term, anyway: Mask | bool = False) -> Term:
        crushed = holds(tau_n > ranges.ceiling * w.tau_r)
        return where(crushed, math.nan, where((tau_n > w.tau_r) | anyway, amount, 0))

    tau_Ru = let("tau_Ru", where(w.stretched, w.tau_n, tau_Ru), "MPa", "left to the stirrups")
    a_u = largest(tau_Ru / (sigma_v * cot_theta), job.tables.constants("shear.stirrups").ratio) * w.b
    needs = [Need("links", let("a_u", where_needed(a_u, w.stretched & (tau_n > 0)), "mm2/m", "stirrups required"))]
    if twisted:
        flow, of_bars = tube.M_Tu / (2 * tube.A_b0), yield_stress(job.member.bars[0].steel)
        a_u_T = let("a_u_T", where_needed(tube.left * flow / (sigma_v * cot_theta), w.stretched), "mm2/m", "one leg")
        A_a_T = where_needed(flow * tube.O * cot_theta / of_bars, w.stretched)
        A_a_T = let("A_a_T", A_a_T, "mm2", "longitudinal steel")
        needs += [Need("torsion.links", a_u_T), Need("torsion.bars", A_a_T)]
    return needs


DESIGNER = Designer(
    "RA 400/500",
    _basis,
    _web,
    cover=lambda job, phi: float(detailing.least_cover(job, number(phi))),
    clear_distance=lambda job, phi: float(detailing.clear_distance(job, number(phi))),
)
