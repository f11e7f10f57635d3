"""Cover: 4.4.1, and the concrete that it presumes: Annex E."""

from compliance.formula import Term, given, largest, let
from compliance.plugin import Criterion, Job, NotChecked, per_section, say
from compliance.toolkit.detailing import cover_to_strands, covers, those_that_apply
from compliance.toolkit.rows import is_known
from compliance_ec2 import concrete


@per_section
def durability_cover(job: Job, key: str = "cover.bars") -> Term:
    """Tables 4.4N and 4.5N, from class S4. By Table 4.3N, one class lower for a slab and one for strong concrete."""
    tables, c = job.tables, job.tables.constants("cover.classes")
    exposures = [name for name in job.member.exposure if name in tables.names(key)]
    if not exposures:
        raise NotChecked('The exposure to corrosion is not given: add, for example, exposure = "XC3".')

    def cover(name: str) -> Term:
        strong = float(concrete.mature(job).f_ck) >= float(getattr(tables.constants("cover.strong"), name))
        lower = strong + job.member.is_slab
        if not lower:
            return tables.value(key, name, name="c_min_dur")
        in_S4 = tables.value(key, name, name="c_min_dur_S4")
        return let("c_min_dur", largest(in_S4 - lower * c.step, c.least), "mm", "in the lower structural class")

    return max(map(cover, exposures), key=float)


def nominal_cover(job: Job, phi: Term, key: str = "cover.bars") -> Term:
    """4.4.1: the least cover for bond and durability, plus the deviation of 4.4.1.3."""
    least = largest(phi, durability_cover(job, key), job.tables.constants("cover.classes").least)
    return let("c_nom", least + job.tables.value("cover.deviation"), "mm", "cover required")


def cover(job: Job) -> list[Criterion | NotChecked]:
    """4.4.1: the cover to bars and stirrups, and by 4.4.1.2(3) to strands."""
    rule, criteria = job.tables.rule("cover.bars"), []
    if job.member.bars or not job.member.prestress:
        c, phi, c_w, phi_w = covers(job, "c")
        present = is_known(c_w)
        criteria.append(Criterion("Bars", rule, nominal_cover(job, phi), c, applies=present))
        criteria.append(
            Criterion("Stirrups", rule, nominal_cover(job, phi_w), c_w, applies=present & (job.links.area > 0))
        )
    if job.member.prestress and not job.prestress.post_tensioned:
        size = job.prestress.strand.diameter
        c_p = given("c_p", cover_to_strands(job), "mm", "cover to the strands")
        key = "transmission.wire" if job.prestress.strand.wire == "indented" else "cover.strand"
        for_bond = job.tables.constants(key).diameters * given("phi_p", size, "mm", "diameter of strand")
        criteria.append(
            Criterion("Strands", job.tables.rule("cover.tendons"), nominal_cover(job, for_bond, "cover.tendons"), c_p)
        )
    return [*those_that_apply(job, criteria), *_weak_concrete(job)]


def _weak_concrete(job: Job) -> list[NotChecked]:
    """Table E.1N: the strength that the cover presumes."""
    classes, f_ck = job.tables.constants("cover.concrete"), float(concrete.mature(job).f_ck)
    exposure = max(job.member.exposure, key=lambda name: float(getattr(classes, name)), default="X0")
    if f_ck >= (usual := float(getattr(classes, exposure))):
        return []
    text = "The cover for {exposure} presumes concrete of f_ck = {usual:g} MPa, and this has {f_ck:.3g} MPa."
    said = say(text, exposure=exposure, usual=usual, f_ck=f_ck)
    if usual - f_ck > float(job.tables.constants("cover.weaker").tolerated):
        return [NotChecked(say("{shortfall} Its durability must be shown by other means.", shortfall=said))]
    job.note(said)
    return []
