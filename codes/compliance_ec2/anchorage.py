"""Anchorage of pretensioned strands: 8.10.2.3, and the end blocks of post-tensioned tendons: 8.10.3."""

from compliance.formula import Term, given, largest, let, magnitude, select, smallest, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note
from compliance.toolkit.beams import splitting_by_strands
from compliance.toolkit.prestress import end_blocks, stretched_half
from compliance.toolkit.rows import anywhere, holds, is_greatest, is_known
from compliance.toolkit.sections import truss
from compliance_ec2 import actions, concrete, steel, transmission
from compliance_ec2.shear import bending_tension


def strands(job: Job) -> list[Criterion]:
    """8.10.2.3: where bending cracks the section, the strands must be anchored for the tie force."""
    if job.prestress.post_tensioned:
        raise NotApplicable("The tendons have anchors.")
    l_x, found, over = transmission.distance(job), transmission.lengths(job), actions.ultimate(job)
    placed = is_known(l_x)
    if not anywhere(job, placed):
        raise NotChecked("No station has its distance from the end: add x to the rows of forces.")
    M_Ed = over.force("M", "M_Ed", "design moment")
    needed = _l_bp(found, _sigma_pd(job, M_Ed))
    due = (bending_tension(job) > concrete.mature(job).f_ctk) | is_greatest(job, abs(M_Ed), placed & over.valid)
    gaps = [Note("Some stations lack x, their distance from the end.", ~placed)]
    rule, shown = job.tables.rule("anchorage.bond"), [found.l_pt1, found.l_bpd]
    return [Criterion("Anchorage", rule, needed, l_x, over, applies=due & placed, shown=shown, gaps=gaps)]


def _F_td(job: Job, M_Ed: Term, z: Term) -> Term:
    """6.2.3(2): the tie force, with the flattest struts."""
    over, cot_theta = actions.ultimate(job), job.tables.constants("shear.cot_theta").greatest
    V_Ed, N_Ed = over.force("V", "V_Ed", "design shear force"), over.force("N", "N_Ed")
    return let("F_td", magnitude(M_Ed) / z + magnitude(V_Ed) * cot_theta / 2 + largest(N_Ed, 0), "kN", "tie force")


def _sigma_pd(job: Job, M_Ed: Term) -> Term:
    """8.10.2.3: the stress to anchor."""
    share = job.tables.constants("shear.lever_arm").share
    geometry = truss(job, actions.ultimate(job), share)
    z = let("z", share * given("d", geometry.depth, "mm", "effective depth"), "mm", "lever arm")
    F_td = _F_td(job, M_Ed, z)
    stress = F_td / given("A_sl", geometry.tension_steel, "mm2", "tension steel")
    if job.member.bars:
        # The bars yield long before the strands, which must anchor all the rest of the tie force.
        F_sd, A_p = stretched_half(job, M_Ed, [design.f_d for design in steel.of_layers(job)])
        stress = largest(stress, select(A_p > 0, (F_td - F_sd) / A_p, 0))
    return let("sigma_pd", smallest(stress, steel.strand(job).f_d), "MPa", "stress to anchor")


def _l_bp(found: transmission.Lengths, sigma_pd: Term) -> Term:
    """Figure 8.17: the length that develops a stress."""
    within = found.l_pt2 * sigma_pd / found.sigma_pminf
    beyond = found.l_pt2 + found.per_stress * (sigma_pd - found.sigma_pminf)
    return let("l_bp", where(sigma_pd <= found.sigma_pminf, within, beyond), "mm", "length needed")


def bearing(job: Job) -> list[Criterion]:
    """6.7(2), (6.63): the partially loaded area under a plate."""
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
    """8.10.3: stirrups for the ties of an end block."""
    if not job.prestress.post_tensioned:
        raise splitting_by_strands(job, concrete.young(job).f_ctm)
    blocks, tables = end_blocks(job), job.tables
    sigma_s, P_j = _sigma_s(job), blocks.force_at_one_height()
    behind_one, across_all = (let("A_req", T / sigma_s, "mm2", "stirrups required") for T in (_T(job, P_j), _T_M(job)))
    return [
        blocks.stirrups("Behind one anchor", tables.rule("end_block.bursting"), behind_one, is_known(P_j)),
        blocks.stirrups("The whole end", tables.rule("end_block.moment"), across_all, blocks.applies),
    ]


def _sigma_s(job: Job) -> Term:
    """8.10.3(4): the stress of the stirrups that needs no check of cracks."""
    assumed = float(job.tables.value("transfer.assumed_steel"))
    weakest = min((bars.yield_strength for bars in end_blocks(job).steels), default=assumed)
    f_yk = given("f_ywk", weakest, "MPa", "yield strength of the stirrups")
    return let(
        "sigma_s", smallest(f_yk / steel.gamma_s(job), job.tables.value("end_block.stress")), "MPa", "their stress"
    )


def _T(job: Job, P_j: Term) -> Term:
    """6.5.3(3), (6.58): the tie of a strut that spreads."""
    gamma_P, share = job.tables.value("end_block.gamma_P"), job.tables.constants("end_block.bursting").share
    (b_1, d_1), (b_2, d_2) = end_blocks(job).plate(), end_blocks(job).prism()
    T = share * gamma_P * P_j * largest(1 - smallest(d_1 / d_2, b_1 / b_2), 0)
    return let("T", T, "kN", "bursting force, the worse way")


def _T_M(job: Job) -> Term:
    """The tie between eccentric anchors, for which the code has no formula."""
    gamma_P, lever = job.tables.value("end_block.gamma_P"), job.tables.constants("end_block.moment").lever
    h = given("h", job.section.height, "mm", "overall depth")
    return let("T_M", gamma_P * end_blocks(job).plane_moment() / (lever * h), "kN", "splitting force")
