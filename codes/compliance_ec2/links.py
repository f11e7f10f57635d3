"""Links of beams and slabs, and ties of columns: 9.2.2, 9.2.3, 9.3.2 and 9.5.3."""

from compliance.formula import given, largest, let, number, smallest, sqrt, where
from compliance.plugin import Criterion, Job, NotApplicable, Note
from compliance.toolkit.beams import is_sheared_sideways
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
    present, over = job.links.area > 0, actions.ultimate(job)
    if job.member.is_compression_member:
        criteria = _ties(job) + _as_shear_steel(job, present & _carry_shear(job))
    else:
        criteria = _as_shear_steel(job, present | job.member.needs_links) + _bent_bars(job)
        c, rule = job.tables.constants("links.compression"), job.tables.rule("links.compression")
        criteria += without_unheld_bars(failure(job), over, c.diameters, rule)
    if job.member.is_strip and (present.any() or job.bent.area.any()):
        h = given("h", job.section.height, "mm", "overall depth")
        criteria.append(
            Criterion("Depth of the slab", job.tables.rule("links.slab"), job.tables.value("links.slab"), h)
        )
    if is_sheared_sideways(job, over) and job.member.bars:
        lying = turned(job)
        criteria += _as_shear_steel(lying, (lying.links.area > 0) & shear.needs_steel(lying))
    if not criteria:
        raise NotApplicable(
            "A slab needs no links." if job.member.is_strip else "A wall with so little steel needs no ties."
        )
    return criteria


def _carry_shear(job: Job) -> Mask:
    truss = torsion.truss(job)
    return shear.needs_steel(job) | (
        truss.due & twisted(job, actions.ultimate(job), SLIGHT_TORSION) if truss else False
    )


def _as_shear_steel(job: Job, due: Mask) -> list[Criterion]:
    if not anywhere(job, due):
        return []
    tables, over, w, found, shape = job.tables, actions.ultimate(job), shear.web(job), job.links, job.member.section
    c, rule, has_links = tables.constants("links.beam"), tables.rule("links.beam"), found.area > 0
    f_ywk = found.yield_strength + ~has_links * float(tables.value("transfer.assumed_steel"))
    f_ywk_term = given("f_ywk", f_ywk, "MPa", "yield strength of the links")
    A_sw = given("A_sw", found.area, "mm2", "area of all legs of one link")
    s = given("s", found.spacing, "mm", "spacing of the links")
    web = given("b_w", web_width(job), "mm", "width of the web")
    rho_w = let("rho_w", A_sw / (s * web), "%", "ratio of the links")
    rho_w_min = let("rho_w_min", c.factor * sqrt(concrete.mature(job).f_ck) / f_ywk_term, "%", "least ratio")
    notes = [Note("A beam needs links throughout, unless it is of minor importance.", ~has_links)]

    tied = due & has_links & (w.d >= number(job.section.height) / 2)
    s_max = c.along * w.d
    if anywhere(job, in_torsion := twisted(job, over, SLIGHT_TORSION)):
        h = given("h", job.section.height, "mm", "overall depth")
        for_torsion = smallest(s_max, (web + h) * 2 / tables.constants("links.torsion").of_perimeter, web, h)
        s_max = where(in_torsion, for_torsion, s_max)
    if job.member.is_strip:
        s_t_max = tables.constants("shear.slab").across * w.d
    else:
        s_t_max = smallest(c.across * w.d, c.across_mm)
    s_t, legged = leg_spacing(job, web), shape.shape not in ("box", "circle")
    return [
        Criterion("Ratio", rule, rho_w_min, rho_w, over if due.ndim > 1 else None, due, notes=notes),
        Criterion("Along the member", rule, s, let("s_l_max", s_max, "mm"), over, tied),
        Criterion("Across it", rule, s_t, let("s_t_max", s_t_max, "mm"), over, tied & legged),
    ]


def _bent_bars(job: Job) -> list[Criterion]:
    if not (bent := job.bent).area.any():
        return []
    key, d = "shear.slab" if job.member.is_strip else "links.beam", shear.web(job).d
    lean = 1 if job.member.is_strip else 1 + given("cot_alpha", bent.cos / bent.sin, "", "of the bent bars")
    s_b_max = let("s_b_max", job.tables.constants(key).bent * d * lean, "mm")
    s_b, due = (
        given("s_b", bent.spacing, "mm", "their spacing"),
        (bent.area > 0) & (d >= number(job.section.height) / 2),
    )
    return [Criterion("Bent-up bars", job.tables.rule(key), s_b, s_b_max, actions.ultimate(job), due)]


def _ties(job: Job) -> list[Criterion]:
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
