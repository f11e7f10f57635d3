"""Links of beams and slabs, and ties of columns: 9.2.2, 9.2.3, 9.3.2 and 9.5.3."""

from compliance.formula import Term, given, largest, let, number, smallest, sqrt, where
from compliance.plugin import Criterion, Job, NotApplicable, Note
from compliance.toolkit.beams import has_single_bars, is_sheared_sideways
from compliance.toolkit.detailing import (
    all_bars,
    closed_ties,
    closer_ties,
    held_bars,
    least_side,
    leg_spacing,
    require_diameters,
    without_unheld_bars,
)
from compliance.toolkit.rows import Mask, anywhere, everywhere
from compliance.toolkit.sections import SLIGHT_TORSION, crowding, turned, twisted, web_width
from compliance_ec2 import actions, concrete, shear, torsion
from compliance_ec2.bending import failure


def links(job: Job) -> list[Criterion]:
    """9.2.2 for beams, 9.3.2 for slabs, and 9.5.3 for columns."""
    present, over = job.links.area > 0, actions.ultimate(job)
    if job.member.is_compression_member:
        criteria = _ties(job) + _as_shear_steel(job, present & _carry_shear(job))
    else:
        criteria = _as_shear_steel(job, present | job.member.needs_links, by_loads=False)
        criteria += _bent_bars(job) + _for_compressed_bars(job)
    criteria += _depth_of_slab(job)
    if is_sheared_sideways(job, over) and job.member.bars:
        lying = turned(job)
        criteria += _as_shear_steel(lying, (lying.links.area > 0) & shear.needs_steel(lying))
    if not criteria:
        raise NotApplicable(
            "A slab needs no links." if job.member.is_strip else "A wall with so little steel needs no ties."
        )
    return criteria


def _for_compressed_bars(job: Job) -> list[Criterion]:
    """9.2.1.2(3): compressed bars count only where links hold them."""
    c, rule = job.tables.constants("links.compression"), job.tables.rule("links.compression")
    return without_unheld_bars(failure(job), actions.ultimate(job), c.diameters, rule)


def _depth_of_slab(job: Job) -> list[Criterion]:
    """9.3.2(1): the least depth of a slab with shear steel."""
    if not (job.member.is_strip and anywhere(job, (job.links.area > 0) | (job.bent.area > 0) | has_single_bars(job))):
        return []
    h = given("h", job.section.height, "mm", "overall depth")
    return [Criterion("Depth of the slab", job.tables.rule("links.slab"), job.tables.value("links.slab"), h)]


def _carry_shear(job: Job) -> Mask:
    truss = torsion.truss(job)
    return shear.needs_steel(job) | (
        truss.due & twisted(job, actions.ultimate(job), SLIGHT_TORSION) if truss else False
    )


def _as_shear_steel(job: Job, due: Mask, by_loads: bool = True) -> list[Criterion]:
    """9.2.2: the least ratio of links, and their greatest spacing along and across.

    Unless they are due `by_loads`, their ratio belongs to no combination.
    """
    if not anywhere(job, due):
        return []
    over, d, rule = actions.ultimate(job), shear.web(job).d, job.tables.rule("links.beam")
    has_links, legged = job.links.area > 0, job.member.section.shape not in ("box", "circle")
    s = given("s", job.links.spacing, "mm", "spacing of the links")
    b_w = given("b_w", web_width(job), "mm", "width of the web")
    A_sw = given("A_sw", job.links.area, "mm2", "area of all legs of one link")
    rho_w = let("rho_w", A_sw / (s * b_w), "%", "ratio of the links")
    notes = [Note("A beam needs links throughout, unless it is of minor importance.", ~has_links)]
    tied = due & has_links & (d >= number(job.section.height) / 2)
    return [
        Criterion("Ratio", rule, _rho_w_min(job), rho_w, over if by_loads else None, due, notes=notes),
        Criterion("Along the member", rule, s, _s_l_max(job, b_w, d), over, tied),
        Criterion("Across it", rule, leg_spacing(job, b_w), _s_t_max(job, d), over, tied & legged),
    ]


def _rho_w_min(job: Job) -> Term:
    """9.2.2: the least ratio. Where there are no links, their steel is assumed."""
    assumed = ~(job.links.area > 0) * float(job.tables.value("transfer.assumed_steel"))
    f_ywk = given("f_ywk", job.links.yield_strength + assumed, "MPa", "yield strength of the links")
    c = job.tables.constants("links.beam")
    return let("rho_w_min", c.factor * sqrt(concrete.mature(job).f_ck) / f_ywk, "%", "least ratio")


def _s_l_max(job: Job, b_w: Term, d: Term) -> Term:
    """9.2.2, and 9.2.3 under torsion: the greatest spacing along the member."""
    s_max = job.tables.constants("links.beam").along * d
    if anywhere(job, in_torsion := twisted(job, actions.ultimate(job), SLIGHT_TORSION)):
        h = given("h", job.section.height, "mm", "overall depth")
        for_torsion = smallest(s_max, (b_w + h) * 2 / job.tables.constants("links.torsion").of_perimeter, b_w, h)
        s_max = where(in_torsion, for_torsion, s_max)
    return let("s_l_max", s_max, "mm")


def _s_t_max(job: Job, d: Term) -> Term:
    """9.2.2, or 9.3.2 in a slab: the greatest spacing of the legs."""
    if job.member.is_strip:
        return let("s_t_max", job.tables.constants("shear.slab").across * d, "mm")
    c = job.tables.constants("links.beam")
    return let("s_t_max", smallest(c.across * d, c.across_mm), "mm")


def _bent_bars(job: Job) -> list[Criterion]:
    """9.2.2, or 9.3.2 in a slab: the greatest spacing of bent-up bars."""
    bent = job.bent
    if not anywhere(job, bent.area > 0):
        return []
    key, d = "shear.slab" if job.member.is_strip else "links.beam", shear.web(job).d
    lean = 1 if job.member.is_strip else 1 + given("cot_alpha", bent.cos / bent.sin, "", "of the bent bars")
    s_b_max = let("s_b_max", shear.bent_bar_spacing(job) * d * lean, "mm")
    s_b, due = (
        given("s_b", bent.spacing, "mm", "their spacing"),
        (bent.area > 0) & (d >= number(job.section.height) / 2),
    )
    return [Criterion("Bent-up bars", job.tables.rule(key), s_b, s_b_max, actions.ultimate(job), due)]


def _ties(job: Job) -> list[Criterion]:
    """9.5.3, and 9.6.4 for whether a wall needs them."""
    member, tables = job.member, job.tables
    if member.is_wall and everywhere(
        job, all_bars(job, "A_s") <= tables.constants("links.wall").ratio * number(job.section.area)
    ):
        return []
    require_diameters(job)
    c, rule, bars = tables.constants("links.column"), tables.rule("links.column"), crowding(job)
    phi_w = given("phi_w", job.links.diameter, "mm", "diameter of the ties")
    phi_max, phi = (
        given("phi_max", bars.largest, "mm", "largest bar"),
        given("phi", bars.smallest, "mm", "thinnest bar"),
    )
    phi_w_min = let("phi_w_min", largest(c.diameter, phi_max / c.of_bars), "mm")
    s_max = let("s_max", smallest(c.diameters * phi, least_side(job), c.spacing), "mm")
    s = given("s", job.links.spacing, "mm", "spacing of the ties")
    s_close_max = let("s_close_max", tables.constants("links.closer").share * s_max, "mm")
    return [
        Criterion("Diameter", rule, phi_w_min, phi_w),
        Criterion("Spacing", rule, s, s_max, applies=job.links.area > 0),
        closed_ties(job, rule),
        *held_bars(job, tables.constants("links.corners").reach, tables.rule("links.corners")),
        *closer_ties(job, s_close_max, tables.rule("links.closer")),
    ]
