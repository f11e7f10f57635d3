"""Shear along the second axis, and the shear that a member's rows leave unsaid."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from compliance.arrays import Array
from compliance.formula import ZERO, Term, given, let, magnitude, where
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job
from compliance.plugin.members import anywhere, greatest
from compliance.plugin.outcomes import Criterion, NotApplicable, NotChecked, Note
from compliance.text import Verbatim, say
from compliance.toolkit.sections.chords import resultant, round_section_gap, with_wall_bars
from compliance.toolkit.sections.struts import known_length
from compliance.toolkit.sections.traces import bent, sheared
from compliance.toolkit.sections.turning import turned

STEEPEST = {"simple": 4, "cantilever": 2, "end": 8, "interior": 8, "flat_slab": 8}
"""The shear times the span over the largest moment, under a uniform load."""
SHORTEST = 3
"""Depths. A shorter member is a deep beam."""


def with_shear_gaps(job: Job, over: Combinations, criterion: Criterion, of_concrete: Term) -> Criterion:
    """With what a truss cannot judge: unstated shear, a wall's bars, and hoops that must help `of_concrete`."""
    criterion = with_wall_bars(job, with_unstated_shear(job, over, criterion))
    on_hoops = (resultant(over, criterion.demand) > of_concrete).mask
    return replace(criterion, gaps=[*criterion.gaps, round_section_gap(job, on_hoops)])


def with_unstated_shear(job: Job, over: Combinations, criterion: Criterion) -> Criterion:
    """Moments come with shear. Where the rows give none, an estimate on the safe side stands in, and cannot fail."""
    member, key = job.member, "V_y" if job.is_turned else "V"
    M = over.force("M", "M_d", "design moment")
    if member.spans or not anywhere(job, bent(job, M.value)):
        return criterion
    times, length = _steepest(job)
    # Whatever the load, the shear somewhere in a span is at least its largest moment over its length.
    too_small = (
        member.span
        and not member.is_compression_member
        and anywhere(job, greatest(job, abs(over.force("V"))) < greatest(job, abs(M)) / length / 2)
    )
    if not (key in job.upright.member.force_table.absent or (too_small and not job.is_turned)):
        return criterion
    l = given("l", length, "mm", "length, as far as it is known")
    V = let("V_est", times * magnitude(M) / l, "kN", "shear, estimated from the moment")
    short = ~(V <= criterion.capacity).mask
    text = "The rows give no shear for their moments. Add {key} where it is greatest, as zero if that is so."
    note = Note("The rows give no shear for their moments, so it is estimated on the safe side.")
    gap = Note(say(text, key=Verbatim(key)), short)
    stated = (criterion.demand > V).mask
    return replace(
        criterion,
        demand=where(stated, criterion.demand, V),
        advisory=short & (criterion.demand <= criterion.capacity).mask,
        notes=[replace(note, when=~stated), *criterion.notes],
        gaps=[gap, *criterion.gaps],
    )


def _steepest(job: Job) -> tuple[int, Array | float]:
    member = job.member
    if member.span and not member.is_compression_member:
        return STEEPEST[member.span.system], member.span.length
    if lengths := member.buckling:
        own = lengths.length_z if job.is_turned else None
        return 2 if lengths.ends and lengths.braced else 4, known_length(job, own or lengths.length)
    return STEEPEST["simple"], known_length(job, SHORTEST * job.section.height)


def is_sheared_sideways(job: Job, over: Combinations) -> bool:
    return not job.is_turned and anywhere(job, sheared(job, over.force("V_y").value))


def along_y(job: Job, over: Combinations, shear: Callable[[Job], Criterion]) -> list[Criterion]:
    """The code's own rule for shear on the member turned, and then the two shears together."""
    unstated = "V_y" in job.member.force_table.absent and over.force("M_z") is not ZERO
    if over.force("V_y") is ZERO and not unstated:
        raise NotApplicable("No shear acts along the second axis.")
    if not job.member.bars:
        if is_sheared_sideways(job, over) or unstated:
            raise NotChecked("Shear along the second axis needs bars, and the member has none.")
        raise NotApplicable("No shear acts along the second axis.")
    sideways, upright = replace(shear(turned(job)), title="Shear along y"), shear(job)
    c, rule = job.tables.constants("shear.biaxial"), job.tables.rule("shear.biaxial")
    eta_y = given("eta_y", _use(sideways), "", "utilisation in shear along y")
    eta_z = given("eta_z", _use(upright), "", "utilisation in shear along z")
    eta = let("eta", (eta_y**c.exponent + eta_z**c.exponent) ** (1 / c.exponent), "", "both together")
    applies = (eta_y > c.least).mask & (eta_z > c.least).mask & np.isfinite(eta.value)
    estimated = sideways.advisory is not False or upright.advisory is not False
    both = Criterion("Both directions", rule, eta, let("eta_max", 1), over, applies, advisory=estimated)
    both = replace(both, gaps=[over.unsearched(eta)])
    if estimated:
        text = "With a shear that is only estimated, the two directions are too much together. Add V and V_y."
        both = replace(both, gaps=[Note(text, applies & (eta > 1).mask)])
    return [_unless_more_legs(job, criterion) for criterion in (sideways, both)]


def _use(criterion: Criterion) -> Array:
    """By combination and station, for the worse face."""
    demand, capacity = criterion.demand.value, criterion.capacity.value
    use = np.where(demand > 0, demand / capacity.clip(0), 0)
    return np.asarray(use.reshape(-1, *use.shape[-2:]).max(axis=0))


def _unless_more_legs(job: Job, criterion: Criterion) -> Criterion:
    """A column with inner legs one way may well have them the other way too."""
    if not job.member.is_compression_member or not any(
        zone.legs > 2 and not zone.legs_y for zone in job.member.stirrups
    ):
        return criterion
    short = (criterion.demand > criterion.capacity).mask & criterion.applies
    gap = Note("Two horizontal legs are not enough. Say how many the stirrups have, in legs_y.", short)
    return replace(criterion, advisory=short, gaps=[*criterion.gaps, gap])
