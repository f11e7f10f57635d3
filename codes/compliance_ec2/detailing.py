"""Least and greatest steel, and its spacing: 7.3.2, 8.2 and 9."""

from compliance.formula import Term, given, largest, let, number, smallest, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, say
from compliance.toolkit.detailing import (
    all_bars,
    bar_count,
    carried_to_supports,
    clear_spacing,
    corner_bars,
    cross_bars,
    least_side,
    longest_side,
    require_diameters,
    side_bars_gap,
    those_that_apply,
)
from compliance.toolkit.rows import Array, Mask, anywhere, greatest, is_known, or_else, quoted
from compliance.toolkit.sections import Face, crowding, face_rows, fuller_face, stretched_face, tension_chord
from compliance_ec2 import actions, concrete, steel


def least_steel(job: Job) -> list[Criterion | NotChecked]:
    """9.2.1, 9.3.1, 9.5.2 or 9.6.2 by the kind of member, and 7.3.2(2) for any."""
    if job.member.is_compression_member:
        return [*(_wall_steel(job) if job.member.is_wall else _column_steel(job)), *_tie_steel(job)]
    over, (sagging, due, _) = actions.ultimate(job), _faces(job)
    area, depth = tension_chord(job, sagging)
    A_s = given("A_s", area, "mm2", "bars and bonded tendons in the stretched half")
    A_s_min = _A_s_min(job, stretched_face(job, sagging), given("d", depth, "mm", "effective depth"))
    criteria: list[Criterion | NotChecked] = [
        Criterion("Tension steel", job.tables.rule("least.tension"), A_s_min, A_s, over, due)
    ]
    if job.member.is_over_column:
        criteria.append(_second_direction(job, A_s_min))
    elif job.member.is_strip:
        criteria.append(_across(job, greatest(job, A_s, due, 0)))
    return [*criteria, *_at_supports(job), *_tie_steel(job), *_side_bars(job)]


def _A_s_min(job: Job, face: Face, d: Term) -> Term:
    """9.2.1.1(1): the least tension steel."""
    c, assumed = job.tables.constants("least.tension"), float(job.tables.value("transfer.assumed_steel"))
    f_yk = given("f_yk", or_else(face.yield_strength, assumed), "MPa", "yield strength")
    b_t = given("b_t", face.width, "mm", "mean width in tension")
    return let(
        "A_s_min", largest(c.factor * concrete.mature(job).f_ctm / f_yk, c.ratio) * b_t * d, "mm2", "least steel"
    )


def _second_direction(job: Job, A_s_min: Term) -> Criterion | NotChecked:
    """9.2.1.1(1): over a column both directions are main ones."""
    needed = let("a_s_min", A_s_min / number(job.section.width), "mm2/m", "least cross bars")
    return cross_bars(job, needed, job.tables.rule("least.tension"))


def _at_supports(job: Job) -> list[Criterion]:
    """9.2.1.4(1), 9.2.1.5(1) and 9.3.1.2(1): the bottom bars that reach a support."""
    M, shares = actions.ultimate(job).force("M"), job.tables.constants("least.supports")
    at_ends = shares.slab if job.member.is_strip else shares.beam
    return carried_to_supports(job, M, at_ends, shares.beam, job.tables.rule("least.supports"))


def _side_bars(job: Job) -> list[NotChecked]:
    """7.3.3(3): bars along the sides of a deep beam."""
    return side_bars_gap(job, actions.ultimate(job).force("M"), job.tables.constants("least.sides"))


def _plain_strength(job: Job) -> Term:
    """9.2.1.1(2) and 12.3.1: a section with less than the least steel counts as plain concrete."""
    return job.tables.constants("concrete.plain").alpha_ct_pl * concrete.mature(job).f_ctd


def _faces(job: Job) -> tuple[Mask, Mask, Mask]:
    return face_rows(job, actions.ultimate(job), float(_plain_strength(job)))


def _across(job: Job, main: Array) -> Criterion | NotChecked:
    """9.3.1.1(2): the least cross bars of a slab."""
    a_s = given("a_s", main / job.section.width, "mm2/m", "main bars")
    needed = let("a_s_min", job.tables.constants("least.across").share * a_s, "mm2/m", "least cross bars")
    return cross_bars(job, needed, job.tables.rule("least.across"))


def _tie_steel(job: Job) -> list[Criterion]:
    """7.3.2: steel that does not yield when an axial tension cracks the whole section."""
    over, c, section = actions.ultimate(job), job.tables.constants("least.tie"), job.section
    A_c = given("A_c", section.area, "mm2", "area of the section")
    if job.member.prestress or not anywhere(job, due := (over.force("N") / A_c > _plain_strength(job)) & over.valid):
        return []
    beyond = (least_side(job) - c.thin_mm) / (c.thick_mm - c.thin_mm)
    k = let("k", c.thin - (c.thin - c.thick) * smallest(largest(beyond, 0), 1), "", "size factor")
    assumed = float(job.tables.value("transfer.assumed_steel"))
    f_yk = given(
        "f_yk", min((bars.steel.yield_strength for bars in job.member.bars), default=assumed), "MPa", "yield strength"
    )
    A_s_min = let("A_s_min_N", k * concrete.mature(job).f_ctm * A_c / f_yk, "mm2", "least steel")
    return [
        Criterion("Steel for axial tension", job.tables.rule("least.tie"), A_s_min, all_bars(job, "A_s"), over, due)
    ]


def _column_steel(job: Job) -> list[Criterion]:
    """9.5.2: the least area, diameter and number of bars."""
    c, rule = job.tables.constants("least.column"), job.tables.rule("least.column")
    if not (job.member.bars or job.member.prestress):
        return [bar_count(job, c.count, rule)]
    require_diameters(job)
    over, phi = actions.ultimate(job), given("phi", crowding(job).smallest, "mm", "thinnest bar")
    f_yd = min((steel.reinforcement(job, entry.steel).f_d for entry in job.member.bars), key=float)
    A_c = given("A_c", job.section.area, "mm2", "area of the section")
    A_s_min = let("A_s_min", largest(c.force * -over.force("N", "N_Ed") / f_yd, c.ratio * A_c), "mm2", "least steel")
    return [
        Criterion("Steel", rule, A_s_min, all_bars(job, "A_s"), over),
        Criterion("Diameter", rule, let("phi_min", c.diameter, "mm"), phi),
        bar_count(job, c.count, rule),
        *corner_bars(job, job.tables.rule("links.corners")),
    ]


def _wall_steel(job: Job) -> list[Criterion | NotChecked]:
    """9.6.2 and 9.6.3: the least vertical and horizontal bars."""
    c, rule, member = job.tables.constants("least.wall"), job.tables.rule("least.wall"), job.member
    A_c, A_s = given("A_c", job.section.area, "mm2", "area of the section"), all_bars(job, "A_s")
    vertical = Criterion("Vertical bars", rule, let("A_s_min", c.vertical * A_c, "mm2", "least steel"), A_s)
    length = given("l_w", longest_side(job), "mm", "length of the wall")
    needed = let("a_h_min", largest(c.of_vertical * A_s, c.horizontal * A_c) / length, "mm2/m", "least horizontal bars")
    each_face = [zone.area / zone.legs / zone.spacing for zone in member.stirrups if zone.closed]
    each_face = [member.cross_bars.area_per_length] if member.cross_bars else each_face
    if not each_face:
        text = "The wall needs {area:.0f} mm²/m of horizontal bars on each face: add cross_bars."
        return [vertical, NotChecked(say(text, area=quoted(job, 1e3 * needed / 2)))]
    a_h = given("a_h", 2 * min(each_face), "mm2/m", "horizontal bars of both faces")
    return [vertical, Criterion("Horizontal bars", rule, needed, a_h)]


def greatest_steel(job: Job) -> list[Criterion]:
    """9.2.1.1(3) and 9.5.2(3): the greatest steel outside laps."""
    if not job.member.bars:
        raise NotApplicable("The member has no bars.")
    A_s_max = job.tables.constants("greatest.steel").ratio * given(
        "A_c", job.member.outline.area, "mm2", "area of the section"
    )
    A_s = all_bars(job, "A_s")
    if not job.member.is_compression_member:
        A_s = given("A_s", fuller_face(job), "mm2", "bars in one half of the section")
    return [Criterion("Steel", job.tables.rule("greatest.steel"), A_s, let("A_s_max", A_s_max, "mm2"))]


def clear_distance(job: Job, phi: Term) -> Term:
    """8.2(2): the least clear distance between bars."""
    c = job.tables.constants("spacing.clear")
    return largest(c.k_1 * phi, job.tables.value("spacing.aggregate") + c.k_2, c.least)


def bar_spacing(job: Job) -> list[Criterion]:
    """8.2(2) for the least spacing; 9.3.1.1(3), 9.6.2 and 9.6.3 for the greatest."""
    criteria = [clear_spacing(job, lambda phi: clear_distance(job, phi), job.tables.rule("spacing.clear"))]
    if job.member.is_slab:
        criteria += _in_a_slab(job)
    if job.member.is_wall:
        criteria += _in_a_wall(job)
    return those_that_apply(job, criteria)


def _in_a_wall(job: Job) -> list[Criterion]:
    """9.6.2 and 9.6.3: the greatest spacing of vertical and of horizontal bars."""
    c, rule = job.tables.constants("least.wall"), job.tables.rule("least.wall")
    s_max = let("s_max", smallest(c.thicknesses * least_side(job), c.spacing), "mm")
    s = given("s", crowding(job).widest, "mm", "largest distance between bars")
    criteria = [Criterion("Vertical bars", rule, s, s_max)]
    for across in [job.member.cross_bars] if job.member.cross_bars else job.member.stirrups:
        s_h = given("s_h", across.spacing, "mm", "their spacing")
        criteria.append(Criterion("Horizontal bars", rule, s_h, let("s_h_max", c.spacing, "mm")))
    return criteria


def _in_a_slab(job: Job) -> list[Criterion]:
    """9.3.1.1(3): the greatest spacing of main and cross bars."""
    c, rule, away = (
        job.tables.constants("spacing.slab"),
        job.tables.rule("spacing.slab"),
        job.tables.constants("spacing.slab_elsewhere"),
    )
    (sagging, due, peaks), h = _faces(job), given("h", job.section.height, "mm", "overall depth")
    s = given("s", stretched_face(job, sagging).spacing, "mm", "spacing of the main bars")
    s_max = let("s_max", where(peaks, smallest(c.main * h, c.main_mm), smallest(away.main * h, away.main_mm)), "mm")
    criteria = [Criterion("Main bars", rule, s, s_max, actions.ultimate(job), due & is_known(s))]
    if across := job.member.cross_bars:
        # Over a column both directions are main ones.
        limit = s_max if job.member.is_over_column else let("s_max", smallest(c.across * h, c.across_mm), "mm")
        criteria.append(Criterion("Cross bars", rule, given("s", across.spacing, "mm", "their spacing"), limit))
    return criteria
