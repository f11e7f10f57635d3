"""Principal tension in service, and the stirrups that carry it."""

import math
from dataclasses import replace

from compliance.formula import ZERO, Term, given, largest, let, magnitude, number, smallest, sqrt, where
from compliance.plugin import Criterion, Job, NotChecked, Note
from compliance.toolkit.beams import Joint, flange_joints, require_flanges, with_unstated_shear
from compliance.toolkit.prestress import taken_from_web
from compliance.toolkit.rows import Mask, anywhere, holds
from compliance.toolkit.sections import (
    critical_height,
    cut_at,
    deep_beam_gap,
    round_section_gap,
    sheared,
    truss,
    twisted,
)
from compliance_bab87.materials import grade, grade_at_transfer
from compliance_pnb71.stages import Stresses, gross, service, transfer
from compliance_pnb71.steel import allowable_stress
from compliance_pnb71.stresses import tolerance_note


def principal_tension(job: Job) -> list[Criterion | NotChecked]:
    """Table 5: principal tension."""
    in_service = _criterion(job, service(job), grade(job))
    return [in_service, *_unstated_shear(job, in_service), *_at_transfer(job)]


def _unstated_shear(job: Job, criterion: Criterion) -> list[NotChecked]:
    """With an estimate of the shear that the rows leave unsaid, and the precompression left out."""
    over, cut = service(job).over, cut_at(job, job.section.z_c, _taken_by_ducts(job))
    carried = let("T_dop", criterion.capacity * gross(job).I_b * number(cut.width) / number(cut.first_moment), "kN")
    gaps = with_unstated_shear(
        job, over, replace(criterion, demand=magnitude(_shear(service(job))), capacity=carried, gaps=[])
    ).gaps
    return [NotChecked(gap.text) for gap in gaps if anywhere(job, gap.when & over.valid)]


def _at_transfer(job: Job) -> list[NotChecked]:
    """Curved tendons shear the young concrete before most of the load has come. No limit for that is known."""
    try:
        early = _criterion(job, transfer(job), grade_at_transfer(job))
    except NotChecked:
        return []  # the checks at transfer give the reason
    text = "At transfer the principal tension exceeds what is allowed in service, and no limit for that stage is known."
    return [NotChecked(text)] if anywhere(job, early.demand > early.capacity) else []


def _shear(stresses: Stresses) -> Term:
    return let("T", stresses.over.force("V") + stresses.prestress.V_p + stresses.prestress.V_2, "kN", "shear force")


def flange(job: Job) -> list[Criterion]:
    """Without precompression, the principal tension in the joint is its shear stress."""
    require_flanges(job)
    stresses, rule = service(job), job.tables.rule("principal.flange")
    share = job.tables.constants("principal.flange").lever_arm
    z = let("z", share * given("h", truss(job, stresses.over, share).depth, "mm", "effective depth"), "mm", "lever arm")
    lower, upper = (job.tables.at(f"principal.{key}", grade(job)) for key in ("without_stirrups", "with_stirrups"))
    joint = Joint(
        rule,
        lower,
        upper,
        lambda tau, _: tau,
        lambda steel: allowable_stress(job, "sigma_u_dop", [steel], job.options.stirrup_stress),
    )
    return flange_joints(job, stresses.over, _shear(stresses), z, joint)


def _greatest(job: Job, stresses: Stresses, T: Term, taken: Term) -> tuple[Term, Term, Mask]:
    """The principal tension where it is greatest, the width there, and where bending tension is left out of it."""
    s, M = gross(job), stresses.M + stresses.M_k
    cut = cut_at(job, critical_height(job, stresses.N - stresses.N_k, M, T, taken), taken)
    z = given("z", cut.z, "mm", "height of the largest principal tension")
    b = given("b", cut.width, "mm", "net width there", rests_on=[taken])
    S = given("S", cut.first_moment, "mm3", "first moment of the area beyond it")
    sigma = stresses.centroid - M * (z - s.z_b) / s.I_b
    edge_tension = cut.in_edge_zone & (sigma > 0)
    sigma_z = let("sigma_z", where(edge_tension, 0, sigma), "MPa", "normal stress there")
    tau = let("tau", magnitude(T) * S / (s.I_b * b), "MPa", "shear stress there")
    return let("sigma_2", _principal(sigma_z, tau), "MPa", "principal tension"), b, edge_tension


def _at_centroid(job: Job, stresses: Stresses, T: Term, taken: Term) -> Term:
    cut = cut_at(job, job.section.z_c, taken)
    b_T = given("b_T", cut.width, "mm", "net width at the centroid")
    S_T = given("S_T", cut.first_moment, "mm3", "first moment there")
    tau_T = let("tau_T", magnitude(T) * S_T / (gross(job).I_b * b_T), "MPa", "shear stress at the centroid")
    return let("sigma_2_T", _principal(stresses.centroid, tau_T), "MPa", "principal tension at the centroid")


def _of_stirrups(job: Job, sigma_2: Term, b: Term, needed: Mask) -> tuple[Term, list[Term], Note]:
    """The principal tension that they carry; the spacings to show; and where they lie too far apart."""
    steels, present = [zone.steel for zone in job.member.stirrups], job.links.area > 0
    sigma_u = allowable_stress(job, "sigma_u_dop", steels, job.options.stirrup_stress)
    F_u = given("F_u", job.links.area, "mm2", "area of all legs of one stirrup")
    e_u = given("e_u", job.links.spacing, "mm", "spacing of the stirrups")
    carried = let("sigma_2_u", F_u * sigma_u / (b * e_u), "MPa", "principal tension that the stirrups carry")
    spacing = where(needed & present, F_u * sigma_u / (sigma_2 * b), math.nan)
    e_u_req = let("e_u_req", spacing, "mm", "greatest spacing of these stirrups")
    e_u_max = let("e_u_max", job.tables.constants("stirrups.spacing").of_depth * gross(job).d, "mm")
    text = "The stirrups are so far apart that a crack may miss them, and the code's limit is not known."
    shown = [e_u_req, e_u_max] if anywhere(job, needed) else [e_u_req]
    return carried, shown, Note(text, needed & (e_u > e_u_max) & present)


def _criterion(job: Job, stresses: Stresses, f_bk: Term) -> Criterion:
    """Table 5: the limit without stirrups, and with them."""
    T, taken, over = _shear(stresses), _taken_by_ducts(job), stresses.over
    sigma_2, b, edge_tension = _greatest(job, stresses, T, taken)
    lower, upper = (job.tables.at(f"principal.{key}", f_bk) for key in ("without_stirrups", "with_stirrups"))
    needs_stirrups, beyond = holds(sigma_2 > lower), holds(sigma_2 > upper)
    limit, shown = lower, [upper, _at_centroid(job, stresses, T, taken)]
    gaps = [
        round_section_gap(job, needs_stirrups),
        deep_beam_gap(job),
        Note("The code's rules for torsion are not known.", twisted(job, over)),
        Note("The code's rules for shear along the second axis are not known.", sheared(job, over.force("V_y"))),
    ]
    if anywhere(job, job.links.area > 0):
        carried, spacings, sparse = _of_stirrups(job, sigma_2, b, needs_stirrups)
        limit = let("sigma_2_dop", largest(lower, smallest(carried, upper)), "MPa", "allowable principal tension")
        shown, gaps = [*shown, *spacings], [*gaps, sparse]
    notes = [
        Note("No stirrups need be calculated.", ~needs_stirrups),
        Note("Stirrups must carry the whole principal tension.", needs_stirrups & ~beyond),
        Note("No stirrups can help: widen the web, raise the grade or add prestress.", beyond),
        Note("Bending tension at this height is left to the bars of the tension wedge.", edge_tension),
        tolerance_note(job, sigma_2, limit),
    ]
    rule = job.tables.rule("principal.without_stirrups")
    return Criterion("Principal tension", rule, sigma_2, limit, over, shown=shown, notes=notes, gaps=gaps)


def _taken_by_ducts(job: Job) -> Term:
    if not job.prestress.post_tensioned:
        return ZERO
    web, share = job.section.width_at(job.section.z_c), float(job.tables.constants("ducts.web").share)
    return given(
        "Deltab",
        taken_from_web(job, web, share),
        "mm",
        "width taken by ducts",
        provenance=job.tables.rule("ducts.web"),
    )


def _principal(sigma: Term, tau: Term) -> Term:
    return sigma / 2 + sqrt(sigma**2 / 4 + tau**2)
