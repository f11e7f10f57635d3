"""Least and greatest steel, its spacing, and cover."""

from compliance.formula import Term, given, largest, let, number, select, smallest, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, Steel, say
from compliance.toolkit.detailing import (
    all_bars,
    bar_count,
    carried_to_supports,
    clear_spacing,
    closed_ties,
    corner_bars,
    covers,
    cross_bars,
    least_side,
    require_diameters,
    side_bars_gap,
    those_that_apply,
    without_unheld_bars,
)
from compliance.toolkit.rows import Mask, greatest, is_known
from compliance.toolkit.sections import crowding, face_rows, greatest_slenderness, stretched_face
from compliance_bab87 import actions
from compliance_bab87.bending import solved
from compliance_bab87.cracks import environment
from compliance_bab87.materials import design_strength, family, grade, tensile_strength
from compliance_bab87.service import reinforced_only


def _weakest(job: Job, steels: list[Steel]) -> str:
    kinds = {family(job, steel) for steel in steels}
    return next((kind for kind in ("GA", "RA", "MA") if kind in kinds), "RA")


def least_steel(job: Job) -> list[Criterion | NotChecked]:
    """Least tension steel, cross bars, and bars at supports and sides."""
    reinforced_only(job)
    if job.member.is_compression_member:
        return [*_column_steel(job)]
    over, tables, kind = actions.ultimate(job), job.tables, _weakest(job, [bars.steel for bars in job.member.bars])
    sagging, due, _ = _faces(job)
    face, key = stretched_face(job, sagging), "least.slab" if job.member.is_slab else "least.beam"
    d = given("d", job.section.height, "mm", "overall depth")
    A_a = given("A_a", face.area, "mm2", "bars in the stretched half")
    web = job.section.width_at(job.section.height / 2)
    mu = tables.value(key, kind, name="mu_min")
    if not job.member.is_slab and job.member.bars:
        sigma_v = given("sigma_v", min(bars.steel.yield_strength for bars in job.member.bars), "MPa", "yield stress")
        mu = largest(mu, tables.constants("least.cracking").factor * grade(job) ** (number(2) / 3) / sigma_v)
    A_a_min = let("A_a_min", mu * given("b", face.width_up_to(web), "mm", "width of the web") * d, "mm2", "least steel")
    criteria: list[Criterion | NotChecked] = [Criterion("Tension steel", tables.rule(key), A_a_min, A_a, over, due)]
    if job.member.is_slab:
        main = given("a_a", greatest(job, face.area, due, 0) / job.section.width, "mm2/m", "main bars")
        kind = family(job, job.member.cross_bars.steel) if job.member.cross_bars else kind
        needed = largest(
            tables.constants("least.across_share").share * main,
            tables.value("least.across", kind, name="mu_p_min") * d,
        )
        needed = let("a_p_min", needed, "mm2/m", "least cross bars")
        criteria.append(cross_bars(job, needed, tables.rule("least.across")))
    M, shares = over.force("M"), tables.constants("least.supports")
    at_ends = shares.slab if job.member.is_slab else shares.beam
    return [
        *criteria,
        *carried_to_supports(job, M, at_ends, shares.within, tables.rule("least.supports")),
        *side_bars_gap(job, M, tables.constants("least.sides")),
    ]


def _faces(job: Job) -> tuple[Mask, Mask, Mask]:
    return face_rows(job, actions.ultimate(job), float(tensile_strength(job)))


def _column_steel(job: Job) -> list[Criterion]:
    """Least steel of a column."""
    if not (job.member.bars or job.member.prestress):
        return [bar_count(job, job.tables.constants("least.column").count, job.tables.rule("least.column"))]
    _require_no_wall(job)
    require_diameters(job)
    over = actions.brittle(job)
    c = job.tables.constants("least.column")
    rule = job.tables.rule("least.column")
    bars = crowding(job)
    section, buckling = job.section, job.member.buckling
    A_b = given("A_b", section.area, "mm2", "area of the section")
    mu: Term = c.usual
    if buckling:
        lengths = buckling.length, buckling.length_z or buckling.length
        slenderness = given("lambda", greatest_slenderness(job, *lengths), "", "slenderness")
        stocky = smallest(c.stocky * (1 + largest(-over.force("N", "N_u"), 0) / (A_b * design_strength(job))), c.usual)
        slender = largest(c.per_slenderness * slenderness - c.less, c.usual)
        mu = where(slenderness <= job.tables.constants("column.ranges").stocky, stocky, slender)
    return [
        Criterion("Steel", rule, let("A_a_min", mu * A_b, "mm2", "least steel"), all_bars(job, "A_a"), over),
        Criterion(
            "Diameter", rule, let("phi_min", c.diameter, "mm"), given("phi", bars.smallest, "mm", "thinnest bar")
        ),
        bar_count(job, c.count, rule),
        *corner_bars(job, rule),
    ]


def _require_no_wall(job: Job) -> None:
    if job.member.is_wall:
        raise NotChecked("The member is a wall, and the code's rules for the steel of walls are not known.")


def greatest_steel(job: Job) -> list[Criterion]:
    """Greatest steel of a column."""
    reinforced_only(job)
    if not job.member.is_compression_member:
        raise NotApplicable("No greatest steel is known for beams and slabs.")
    A_a_max = job.tables.constants("least.column").greatest * given(
        "A_b", job.section.area, "mm2", "area of the section"
    )
    return [Criterion("Steel", job.tables.rule("least.column"), all_bars(job, "A_a"), let("A_a_max", A_a_max, "mm2"))]


def clear_distance(job: Job, phi: Term) -> Term:
    """Least clear distance between bars."""
    return largest(phi, job.tables.constants("spacing.clear").least)


def bar_spacing(job: Job) -> list[Criterion]:
    """Least and greatest spacing of bars."""
    reinforced_only(job)
    c, rule = job.tables.constants("spacing.greatest"), job.tables.rule("spacing.greatest")
    criteria = [clear_spacing(job, lambda phi: clear_distance(job, phi), job.tables.rule("spacing.clear"))]
    if job.member.is_compression_member:
        widest = given("e", crowding(job).widest, "mm", "largest distance between bars")
        return [*criteria, Criterion("Main bars", rule, widest, let("e_max", c.column, "mm"))]
    over, d = actions.ultimate(job), given("d", job.section.height, "mm", "overall depth")
    (sagging, due, peaks), concentrated = _faces(job), any(load.point for load in job.member.loads)
    e = given("e", stretched_face(job, sagging).spacing, "mm", "spacing of the main bars")
    e_max = smallest((c.point if concentrated else c.slab) * d, c.slab_mm) if job.member.is_slab else c.beam
    # Away from the largest moments, every other bar may end.
    e_max = let("e_max", where(peaks, e_max, 2 * e_max), "mm")
    criteria.append(Criterion("Main bars", rule, e, e_max, over, due & is_known(e)))
    if job.member.is_slab and (across := job.member.cross_bars):
        e_max = let("e_max", smallest((c.across_point if concentrated else c.across) * d, c.across_mm), "mm")
        criteria.append(Criterion("Cross bars", rule, given("e", across.spacing, "mm", "their spacing"), e_max))
    return those_that_apply(job, criteria)


def links(job: Job) -> list[Criterion]:
    """The least stirrups that may carry shear are part of the shear check."""
    reinforced_only(job)
    c, rule, present = job.tables.constants("spacing.stirrups"), job.tables.rule("spacing.stirrups"), job.links.area > 0
    if job.member.is_compression_member:
        holding = [closed_ties(job, rule)]
    else:
        holding = without_unheld_bars(solved(job)[1], solved(job)[0], c.diameters, rule) if job.effects else []
    if job.member.is_strip:
        if not holding:
            raise NotApplicable("A slab needs no stirrups.")
        return holding
    if job.member.is_compression_member:
        _require_no_wall(job)
        require_diameters(job)
        e_max = smallest(
            c.diameters * given("phi", crowding(job).smallest, "mm", "thinnest bar"),
            least_side(job),
            c.spacing,
        )
    else:
        e_max = smallest(2 * given("d", job.section.height, "mm", "overall depth") / c.thirds, c.spacing)
    e_u = given("e_u", job.links.spacing, "mm", "spacing of the stirrups")
    missing = Criterion(
        "Stirrups",
        rule,
        let("m_min", c.legs),
        given("m", job.links.legs, "", "legs"),
        applies=~present,
        notes=[Note("There are no stirrups here.")],
    )
    return [Criterion("Spacing", rule, e_u, let("e_u_max", e_max, "mm"), applies=present), missing, *holding]


def least_cover(job: Job, phi: Term) -> Term:
    """Least cover, by the environment and the grade."""
    key, c = "cover.slab" if job.member.is_slab else "cover.beam", job.tables.constants("cover.weak")
    basic = job.tables.value(key, environment(job), name="a_0_basic")
    return let("a_0_min", largest(basic + select(grade(job) < c.grade, c.extra, 0), phi), "mm", "cover required")


def cover(job: Job) -> list[Criterion | NotChecked]:
    """Cover to bars and stirrups."""
    reinforced_only(job)
    a_0, phi, a_0_w, phi_w = covers(job, "a_0")
    rule = job.tables.rule("cover.slab" if job.member.is_slab else "cover.beam")
    present = is_known(a_0_w)
    return [
        Criterion("Bars", rule, least_cover(job, phi), a_0, applies=present),
        Criterion("Stirrups", rule, least_cover(job, phi_w), a_0_w, applies=present & (job.links.area > 0)),
        *_weak_concrete(job),
    ]


def _weak_concrete(job: Job) -> list[NotChecked]:
    least = float(getattr(job.tables.constants("cover.concrete"), environment(job)))
    text = (
        "In this environment the cover is trusted only from MB{least:g}. Its durability must be shown by other means."
    )
    return [NotChecked(say(text, least=least))] if float(grade(job)) < least else []
