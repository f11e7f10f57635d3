"""Anchorage of pretensioned strands: 8.10.2.3, and the end blocks of post-tensioned tendons: 8.10.3."""

import numpy as np

from compliance.formula import Term, given, largest, let, magnitude, select, smallest, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note
from compliance.toolkit.beams import splitting_by_strands
from compliance.toolkit.prestress import end_blocks
from compliance.toolkit.rows import holds
from compliance.toolkit.sections import truss
from compliance_ec2 import actions, concrete, steel, transmission
from compliance_ec2.shear import bending_tension


def strands(job: Job) -> list[Criterion]:
    """Where bending cracks the section, the strands must be anchored for the tie force of the flattest truss."""
    if job.prestress.post_tensioned:
        raise NotApplicable("The tendons have anchors.")
    l_x, found, over = transmission.distance(job), transmission.lengths(job), actions.ultimate(job)
    placed = ~np.isnan(l_x.value)
    if not placed.any():
        raise NotChecked("No station has its distance from the end: add x to the rows of forces.")
    share = job.tables.constants("shear.lever_arm").share
    geometry, cot_theta = truss(job, over, share), job.tables.constants("shear.cot_theta").greatest
    M_Ed, V_Ed = over.force("M", "M_Ed", "design moment"), over.force("V", "V_Ed", "design shear force")
    z = let("z", share * given("d", geometry.depth, "mm", "effective depth"), "mm", "lever arm")
    F_td = magnitude(M_Ed) / z + magnitude(V_Ed) * cot_theta / 2 + largest(over.force("N", "N_Ed"), 0)
    A_sl = given("A_sl", geometry.tension_steel, "mm2", "tension steel")
    F_td = let("F_td", F_td, "kN", "tie force")
    stress = F_td / A_sl
    if job.member.bars:
        stress = largest(stress, _beyond_bars(job, F_td, M_Ed))
    sigma = let("sigma_pd", smallest(stress, steel.strand(job).f_d), "MPa", "stress to anchor")
    beyond = found.l_pt2 + found.per_stress * (sigma - found.sigma_pminf)
    needed = let(
        "l_bp",
        where(sigma <= found.sigma_pminf, found.l_pt2 * sigma / found.sigma_pminf, beyond),
        "mm",
        "length needed",
    )

    moments = np.where(placed & over.valid, np.abs(M_Ed.value), -1)
    due = (bending_tension(job) > concrete.mature(job).f_ctk.value) | (moments == moments.max())
    gaps = [Note("Some stations lack x, their distance from the end.", ~placed)]
    rule, shown = job.tables.rule("anchorage.bond"), [found.l_pt1, found.l_bpd]
    return [Criterion("Anchorage", rule, needed, l_x, over, applies=due & placed, shown=shown, gaps=gaps)]


def _beyond_bars(job: Job, F_td: Term, M_Ed: Term) -> Term:
    """The bars yield long before the strands, which must anchor all the rest of the tie force."""
    layers, middle = job.layers, job.section.height / 2
    area = layers.area * np.where((M_Ed.value >= 0)[..., None], layers.z <= middle, layers.z >= middle)
    f_d = [design.f_d for design in steel.of_layers(job)]
    yielding = (area * ~layers.is_tendon) @ np.array([float(strength) for strength in f_d])
    F_sd = given("F_sd", yielding, "kN", "what the bars carry at yield", rests_on=f_d)
    A_p = given("A_p_t", area @ layers.is_tendon, "mm2", "strands in the stretched half")
    return select(A_p > 0, (F_td - F_sd) / A_p, 0)


def bearing(job: Job) -> list[Criterion]:
    blocks = end_blocks(job)
    P, A_c0, root, applies = blocks.bearing(job.tables.constants("end_block.bearing").spread)
    F_Ed = let("F_Ed", job.tables.value("end_block.gamma_P") * P, "kN", "design force")
    F_Rdu = let("F_Rdu", A_c0 * concrete.young(job).f_cd * root, "kN", "resistance of the loaded area")
    notes = [Note("An anchor with its own spiral may take more: see the system's approval.", holds(F_Ed > F_Rdu))]
    return [
        Criterion(
            "Bearing", job.tables.rule("end_block.bearing"), F_Ed, F_Rdu, applies=applies, notes=notes, gaps=blocks.gaps
        )
    ]


def splitting(job: Job) -> list[Criterion]:
    if not job.prestress.post_tensioned:
        raise splitting_by_strands(job, concrete.young(job).f_ctm)
    blocks, tables = end_blocks(job), job.tables
    gamma_P, share = tables.value("end_block.gamma_P"), tables.constants("end_block.bursting").share
    weakest = min(
        (bars.yield_strength for bars in blocks.steels), default=float(tables.value("transfer.assumed_steel"))
    )
    f_yk = given("f_ywk", weakest, "MPa", "yield strength of the stirrups")
    sigma_s = let(
        "sigma_s", smallest(f_yk / steel.gamma_s(job), tables.value("end_block.stress")), "MPa", "their stress"
    )

    def steel_for(T: Term) -> Term:
        return let("A_req", T / sigma_s, "mm2", "stirrups required")

    P = blocks.by_anchor(lambda anchors: (np.abs(anchors.z[:, None] - anchors.z) < 1) @ anchors.force)
    P_j = given("P_j", P, "kN", "force at the jack, of all anchors at one height")
    b_1 = given("b_1", blocks.by_anchor(lambda anchors: anchors.width), "mm", "width of the plate, zero if not given")
    d_1 = given("d_1", blocks.by_anchor(lambda anchors: anchors.height), "mm", "its height")
    b_2, d_2 = blocks.prism()
    T = let(
        "T",
        share * gamma_P * P_j * largest(1 - smallest(d_1 / d_2, b_1 / b_2), 0),
        "kN",
        "bursting force, the worse way",
    )
    h = given("h", job.section.height, "mm", "overall depth")
    Z = let(
        "T_M",
        gamma_P * blocks.plane_moment() / (tables.constants("end_block.moment").lever * h),
        "kN",
        "splitting force",
    )
    return [
        blocks.stirrups("Behind one anchor", tables.rule("end_block.bursting"), steel_for(T), np.isfinite(P)),
        blocks.stirrups("The whole end", tables.rule("end_block.moment"), steel_for(Z), blocks.applies),
    ]
