"""Anchorage of strands, and the end blocks of post-tensioned tendons."""

from compliance.formula import Provenance, Term, given, largest, let, smallest
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note
from compliance.toolkit import prestress
from compliance.toolkit.beams import splitting_by_strands
from compliance.toolkit.prestress import duct_geometry, end_blocks, has_plain_wires
from compliance.toolkit.rows import anywhere, holds, is_greatest, is_known
from compliance_bab87.materials import flexural_tensile_strength, grade_at_transfer
from compliance_bab87.materials.strands import slip_gap
from compliance_pnb71.safety import solved
from compliance_pnb71.stages import gross, service


def strands(job: Job) -> list[Criterion | NotChecked]:
    """A strand is anchored before the first section that cracks on the way to failure."""
    if job.prestress.post_tensioned:
        raise NotApplicable("The tendons have anchors.")
    if has_plain_wires(job) and not job.prestress.transmission_length:
        raise NotChecked("The verdict depends on the bond of the plain wires: add prestress.transmission_length.")
    if job.prestress.strand.wire == "indented":
        raise NotChecked("The code's anchorage length of wires is not known.")
    placed = is_known(job.stations.from_end)
    if not anywhere(job, placed):
        raise NotChecked("No station has its distance from the end: add x to the rows of forces.")
    stresses, section = service(job), gross(job)
    growth = job.tables.value("safety.failure") - 1
    extra = growth * stresses.M
    tension = largest(stresses.bottom + extra / section.W_b1, stresses.top - extra / section.W_b2)
    # Axial tension grows with the loads; compression is not trusted to.
    tension = tension + largest(growth * stresses.N / section.F_b, 0)
    due = (tension > flexural_tensile_strength(job)) | is_greatest(job, abs(stresses.M), placed)
    l_s, rule = _l_s(job)
    l_x = given("l_x", job.stations.from_end, "mm", "from the end to the first section that cracks before failure")
    gaps = [Note("Some stations lack x, their distance from the end.", ~placed)]
    return [
        Criterion("Anchorage", rule, l_s, l_x, stresses.over, due & placed, gaps=gaps),
        # That length may be only the one that transmits the prestress.
        *slip_gap(job, solved(job)[1]),
    ]


def _l_s(job: Job) -> tuple[Term, Provenance]:
    """The code's length for strands. For plain wires the stated transmission length stands in."""
    if stated := job.prestress.transmission_length:
        return given("l_s", stated, "mm", "transmission length, as stated"), job.tables.rule("strand.plain_development")
    phi = given("phi_k", job.prestress.strand.diameter, "mm", "diameter of strand")
    l_s = let("l_s", job.tables.constants("strand.anchorage").diameters * phi, "mm", "anchorage length")
    return l_s, job.tables.rule("strand.anchorage")


def bearing(job: Job) -> list[Criterion]:
    """Pressure under a plate, from the centric compression of Table 5."""
    blocks, c, f_bk = end_blocks(job), job.tables.constants("end_block.bearing"), grade_at_transfer(job)
    P, F_0, root, applies = blocks.bearing(c.spread)
    sigma_0 = let("sigma_0", P / F_0, "MPa", "pressure under the plate")
    limit = let("sigma_0_dop", smallest(job.tables.at("centric.compression", f_bk) * root, c.share * f_bk), "MPa")
    notes = [Note("An anchor with its own spiral may take more: see the system's approval.", holds(sigma_0 > limit))]
    return [
        Criterion(
            "Bearing",
            job.tables.rule("end_block.bearing"),
            sigma_0,
            limit,
            applies=applies,
            notes=notes,
            gaps=blocks.gaps,
        )
    ]


def splitting(job: Job) -> list[Criterion]:
    """Stirrups against the splitting of an end block."""
    if not job.prestress.post_tensioned:
        c = job.tables.constants("concrete.tension")
        raise splitting_by_strands(job, c.mean * grade_at_transfer(job) ** (2 / 3))
    blocks, lever = end_blocks(job), job.tables.constants("end_block.moment").lever
    Z = let("Z", blocks.plane_moment() / (lever * gross(job).d), "kN", "splitting force")
    sigma_u = job.tables.value("end_block.stress")
    if (lowered := job.options.stirrup_stress) and lowered < float(sigma_u):
        sigma_u = given("sigma_u_dop", lowered, "MPa", "allowable steel stress, as chosen by the engineer")
    required = let("F_au", Z / sigma_u, "mm2", "stirrups required")
    return [blocks.stirrups("Splitting", job.tables.rule("end_block.moment"), required, blocks.applies)]


def _least_cover(job: Job) -> Term:
    if not job.prestress.least_cover:
        raise NotChecked(
            "The code's cover to ducts is not known: give prestress.least_cover, from the system's catalogue."
        )
    return given("a_min", job.prestress.least_cover, "mm", "least cover, as stated")


def duct_cover(job: Job) -> list[Criterion]:
    """Cover to ducts, as stated."""
    found = duct_geometry(job)
    return [Criterion("Cover", job.tables.rule("ducts.cover"), _least_cover(job), found.cover, applies=found.present)]


def duct_spacing(job: Job) -> list[Criterion]:
    """Clear distance between ducts."""
    clear = job.tables.constants("ducts.spacing").diameters * duct_geometry(job).phi
    least = let("s_min", clear, "mm", "least clear distance")
    return prestress.duct_spacing(job, least, least, lambda: _least_cover(job))
