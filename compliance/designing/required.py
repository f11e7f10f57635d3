"""The steel that resistance requires, before any bar is chosen."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

import numpy as np

from compliance.arrays import Mask
from compliance.designing.brief import Brief
from compliance.engine.threshold import holds, last_passing
from compliance.engine.trials import tried, worked
from compliance.formula import Term, Working, at_row
from compliance.model import Bars, Member
from compliance.model.reinforcement import Stirrups
from compliance.plugin import Code, Combinations, Job, NotApplicable, NotChecked, Rule
from compliance.plugin.code import situations
from compliance.results.designs import Proposal, Requirement, Variant
from compliance.results.verdicts import Check, Status
from compliance.text import say
from compliance.toolkit.sections.design import required_steel

PROBE = 1e-6
"""mm² of steel that changes no result, and shows the stress that bars would have in its place."""
COLUMN_CHECKS = ("bending", "slenderness")
MOST_COLUMN_STEEL = 0.1
RING = 8
PRECISION = 5e-4


def requirements(brief: Brief) -> tuple[Requirement, ...]:
    if any(2 * brief.axis_distance(bottom) >= brief.member.outline.height for bottom in (True, False)):
        raise NotChecked("The section is too shallow for the cover: check it, or give design.axis_distance.")
    bars = _longitudinal(brief)
    return (*bars, *_web(brief, [max(found.required or 0, PROBE) for found in bars]))


def variants(brief: Brief, chosen: Sequence[Requirement]) -> tuple[Variant, ...]:
    def total(found: Sequence[Requirement]) -> float:
        areas = [r.required for r in found if r.id in ("bottom", "top")]
        return sum(math.nan if area is None else area for area in areas)

    found, before = [], total(chosen)
    for title, changes in brief.designer.variants.items():
        if before > 0 and (options := brief.setup.options.model_copy(update=changes)) != brief.setup.options:
            try:
                other = replace(brief, setup=replace(brief.setup, options=options), variant=title, notes=[])
                after = total(_longitudinal(other))
            except NotChecked:
                continue
            found += [Variant(title, after, 1 - after / before)] if abs(after / before - 1) > PRECISION else []
    return tuple(found)


def least(brief: Brief, proposal: Proposal) -> list[Requirement]:
    check, code = proposal.checked.find("detailing.least_steel"), brief.setup.code
    if check and check.values and not check.verifications:
        # It was checked in a batch, which keeps no steps.
        rule = next(rule for rule in code.rules if rule.id == check.id)
        check = worked(code, rule, brief.job(proposal.member, proposal.lines))
    if not (check and check.verifications):
        return []
    first = check.verifications[0]
    return [Requirement("least", "Least steel", first.demand.in_unit, first.demand.unit, steps=first.steps)]


def _longitudinal(brief: Brief) -> list[Requirement]:
    if brief.member.is_compression_member:
        return [_column(brief)]
    return _in_any_situation(brief, brief.job(_layered(brief, PROBE, PROBE), "probe"), _faces)


def _layered(brief: Brief, bottom: float, top: float) -> Member:
    bars = [
        Bars.model_construct(area=bottom, from_bottom=brief.axis_distance(True), steel=brief.steel),
        Bars.model_construct(area=top, from_top=brief.axis_distance(False), steel=brief.steel),
    ]
    return brief.with_steel(bars=bars)


def _in_any_situation(brief: Brief, job: Job, required: Callable[[Brief, Job], list[Requirement]]) -> list[Requirement]:
    greatest: dict[str, Requirement] = {}
    for found in (found for own in situations(brief.setup.code, job) for found in required(brief, own)):
        greatest[found.id] = max(greatest.get(found.id, found), found, key=_size)
    return list(greatest.values())


def _size(requirement: Requirement) -> float:
    return math.inf if requirement.required is None else requirement.required


def _faces(brief: Brief, job: Job) -> list[Requirement]:
    basis = brief.designer.basis(job)
    if gap := next((gap.text for gap in basis.over.gaps if np.any(gap.when)), None):
        raise NotChecked(gap)
    needed = {sagging: required_steel(job, basis, sagging) for sagging in (True, False)}
    found = []
    for bottom, name, title in ((True, "bottom", "Bottom steel"), (False, "top", "Top steel")):
        rows = (basis.M.value >= 0) == bottom
        stretched = _greatest(name, title, needed[bottom].tension, basis.over, rows, needed[bottom].shown)
        opposite = _greatest(name, title, needed[not bottom].other, basis.over, ~rows, needed[not bottom].shown)
        governing = max(stretched, opposite, key=_size)
        if governing is opposite and opposite.required:
            brief.note(say("{face} is needed because the other face alone is not enough.", face=title))
        found.append(replace(governing, present=float(brief.own_face(bottom)[0].sum()) or None))
    return found


def _web(brief: Brief, areas: Sequence[float]) -> list[Requirement]:
    """The concrete's own resistance counts on the bars that bending requires."""
    member = _symmetric(brief, *areas) if brief.member.is_compression_member else _layered(brief, *areas)
    probe = Stirrups.model_construct(legs=2, diameter=1e-3, spacing=1.0, steel=brief.stirrup_steel)
    corner = Bars.model_construct(area=PROBE, from_top=brief.corner_distance(), steel=brief.steel)
    return _in_any_situation(brief, brief.job(member.changed(bars=[*member.bars, corner], stirrups=[probe])), _links)


def _links(brief: Brief, job: Job) -> list[Requirement]:
    over, links = brief.designer.basis(job).over, brief.own_job.links
    if not (over.force("V").value.any() or over.force("M_T").value.any()):
        return []
    found = [_greatest(need.id, need.title, need.amount, over) for need in brief.designer.web(job)]
    present = 1e3 * float((links.area / links.spacing).max()) or None
    return [replace(r, present=present) if r.id == "links" else r for r in found]


def _greatest(
    name: str, title: str, amount: Term, over: Combinations, rows: Mask | bool = True, shown: Sequence[Term] = ()
) -> Requirement:
    amounts, due = np.broadcast_arrays(amount.value, over.valid & rows)
    ranked = np.where(due, np.nan_to_num(amounts, nan=np.inf, posinf=np.inf), -np.inf)
    row = tuple(int(i) for i in np.unravel_index(ranked.argmax(), ranked.shape))
    working = Working(row)
    listed = tuple(working.add(term) for term in shown if np.isfinite(at_row(term.value, row)))
    step, place = working.add(amount), (over.job.stations.label(row[-1]), over.label(row))
    if ranked[row] <= 10 * PROBE:
        return Requirement(name, title, 0.0, step.unit)
    if ranked[row] == np.inf:
        return Requirement(name, title, None, step.unit, None, *place)
    steps = tuple(step for step in working.steps if math.isfinite(step.value))
    return Requirement(name, title, step.in_unit, step.unit, None, *place, steps, listed)


def _symmetric(brief: Brief, area: float) -> Member:
    section, a = brief.member.outline, brief.axis_distance(True)
    if brief.member.section.shape == "circle":
        place: dict[str, Any] = {"count": RING, "from_surface": a}
    elif brief.member.section.shape == "rectangle":
        place = {"at": [(y, z) for y in (a, section.width - a) for z in (a, section.height - a)]}
    else:
        raise NotChecked("Symmetric steel is designed for rectangular and round columns.")
    diameter = math.sqrt(4 * area / (math.pi * (RING if "count" in place else 4)))
    return brief.with_steel(bars=[Bars.model_construct(diameter=diameter, steel=brief.steel, **place)])


def _column(brief: Brief) -> Requirement:
    """The area at which the code's own checks are just met."""
    code, most = brief.setup.code, MOST_COLUMN_STEEL * brief.member.outline.area

    @lru_cache(maxsize=4)
    def job(area: float) -> Job:
        return brief.job(_symmetric(brief, area), ("symmetric", area) if area in (1.0, most) else None)

    @cache
    def governing(area: float, run: Callable[[Code, Rule, Job], Check] = tried) -> Check:
        checks = [run(code, rule, job(area)) for rule in code.rules if rule.id in COLUMN_CHECKS]
        if gap := next((check for check in checks if check.status is Status.NOT_CHECKED), None):
            if not gap.verifications or area == most:
                raise NotChecked(gap.notes[0])
            return gap  # more steel may settle it
        if not (decided := [check for check in checks if check.verifications]):
            raise NotApplicable("The model says that this is checked elsewhere.")
        return max(decided, key=_use)

    name, present = ("column", "Symmetric steel, in all"), float(brief.own_job.layers.area.sum(axis=1).max()) or None
    if not holds(governing(most)) or holds(governing(1.0)):
        return Requirement(*name, 0.0 if holds(governing(1.0)) else None, "mm2", present)
    area = last_passing(governing, most, 1.0, reciprocal=True)[0]
    check = governing(area, worked)
    place = "on a ring" if brief.member.section.shape == "circle" else "in the four corners"
    brief.note(
        say("The steel required lies {place}, {a:g} mm from the faces.", place=place, a=brief.axis_distance(True))
    )
    return Requirement(*name, area, "mm2", present, check.location, check.combination, check.verifications[0].steps)


def _use(check: Check) -> float:
    if check.utilisation is None:
        return math.inf if check.status is Status.FAIL else PROBE
    return max(check.utilisation, PROBE)
