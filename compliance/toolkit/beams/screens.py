"""Cheap tests on the safe side, for what no code here checks. Each says whether it could govern a member."""

import numpy as np

from compliance.formula import Term
from compliance.mechanics.end_block import Anchors, plane_moments
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job
from compliance.plugin.members import everywhere, greatest, quoted
from compliance.plugin.outcomes import NotApplicable, NotChecked
from compliance.text import say
from compliance.toolkit.prestress.tendons import jack_forces
from compliance.toolkit.sections.chords import one_side

LIGHTWEIGHT = 22e-6
"""N/mm³, with the steel. Lighter concrete has lower strengths in tension and shear, and creeps and deflects more."""
HARMLESS_RANGE = 70
"""MPa. Bars whose stress changes by less do not tire."""
SHORTEST_TRANSMISSION = 40
"""Diameters of a strand. The shorter it is, the more the end is split."""
END_STIRRUP_STRESS = 250
"""MPa, at which the cracks of splitting stay fine."""


def require_normal_weight(job: Job) -> None:
    if job.member.concrete.unit_weight < LIGHTWEIGHT * (1 - 1e-9):
        text = "Concrete of {weight:.3g} kN/m³ is lightweight, and its rules are not implemented."
        raise NotChecked(say(text, weight=1e6 * job.member.concrete.unit_weight))


def fatigue(job: Job, service: Combinations) -> list[NotChecked]:
    """Under a dynamic load, by the range of stress in the bars of a cracked section."""
    if not job.member.dynamic:
        return []
    M, N, ranges = service.force("M").value, service.force("N").value, []
    for sagging in (True, False):
        side = one_side(job, sagging, 1)
        force = ((M if sagging else -M) / (0.85 * side.depth) + N / 2).clip(0)
        swing = np.ptp(np.where(service.valid, force, 0), axis=0) if len(force) > 1 else force[0]
        ranges.append(greatest(job, swing / side.tension_steel, side.depth >= job.section.height / 2, 0))
    stress = np.fmax(*ranges)
    if everywhere(job, stress <= HARMLESS_RANGE):
        text = (
            "Under the dynamic load the stress in the bars changes by some {stress:.0f} MPa, too little to tire them."
        )
        job.note(say(text, stress=quoted(job, stress)))
        return []
    text = "Under the dynamic load the stress in the bars changes by some {stress:.0f} MPa, and fatigue is not checked."
    return [NotChecked(say(text, stress=quoted(job, stress)))]


def splitting_by_strands(job: Job, tensile_strength: Term) -> NotApplicable | NotChecked:
    """The strands as anchors at the very end, and their moment on horizontal planes spread over the transmission."""
    section, layers = job.section, job.layers
    y, z, force = (values[0, layers.is_tendon] for values in (layers.y, layers.z, jack_forces(job)))
    heights, moments = plane_moments(section, Anchors(y, z, force, 0 * z, 0 * z))
    shortest = min(SHORTEST_TRANSMISSION * job.prestress.strand.diameter, job.prestress.transmission_length or np.inf)
    length = float(np.hypot(section.height, shortest))
    pull = np.abs(moments) / (length / 2)
    # At the face the tension is a triangle over a quarter of that length. Beside the strands it is spread over all.
    stress = np.where(moments < 0, 8, 2) * pull / (section.width_at(heights.clip(1, section.height - 1)) * length)
    needed = np.max(pull, where=stress > float(tensile_strength), initial=0) / END_STIRRUP_STRESS
    figures = {"area": needed, "length": length / 2, "provided": _stirrups_at_the_ends(job, length / 2)}
    text = (
        "An estimate on the safe side asks for {area:.0f} mm² of stirrups within {length:.0f} mm of each end, and "
        "there are {provided:.0f} mm²."
    )
    if needed <= figures["provided"]:
        return NotApplicable(say("The strands do not split the ends. {estimate}", estimate=say(text, **figures)))
    gap = "The strands may split the ends, which is not checked. {estimate} Give them as zones, or as close_spacing."
    return NotChecked(say(gap, estimate=say(text, **figures)))


def _stirrups_at_the_ends(job: Job, reach: float) -> float:
    """The area of all legs within that reach of the end that has less."""
    length = job.member.length or 2 * reach
    ends = np.zeros(2)
    for zone in job.member.stirrups:
        start, end = zone.limits(length)
        within = np.array([min(end, reach) - start, end - max(start, length - reach)]).clip(0)
        ends += within * zone.area / (zone.close_spacing or zone.spacing)
    return float(ends.min())
