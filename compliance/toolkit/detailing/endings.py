"""The tie's anchorage at an end support, and the steel across a lap."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from compliance.formula import ONE, Provenance, Term, given, largest, let, smallest
from compliance.model import Steel
from compliance.model.reinforcement import circle_area
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job
from compliance.plugin.members import Rowwise, anywhere, everywhere, greatest, quoted
from compliance.plugin.outcomes import Criterion, NotApplicable, NotChecked, Note
from compliance.text import joined, say
from compliance.toolkit.beams.shift import Tie, bottom_bars, end_tie
from compliance.toolkit.detailing.measures import Ending, compressed_entries, diameter_of, ending_of, lengths


@dataclass(frozen=True)
class Bond:
    """A code's anchorage of bars."""

    rule: Provenance
    is_good: Callable[[Term], Rowwise]
    """For the height of the bars."""
    strength: Callable[[Steel], Term]
    length: Callable[[Ending, Term], Term]
    """For a share of the bars' strength."""


def anchorages(
    job: Job, bond: Bond, ultimate: Callable[[Job], Combinations], tie: Callable[[Job], tuple[Tie, Term]]
) -> list[Criterion]:
    """Those of the bars' own lengths, and that of the tie. `tie` gives the lever arm too.

    Where the model states no length at the support, the required one is given for the drawing.
    """
    stated = job.member.end_anchorage
    try:
        compressed = compressed_entries(job, ultimate)
        criteria, idle = (
            lengths(job, "anchorage", lambda e: bond.length(e, ONE), bond.is_good, bond.rule, compressed),
            None,
        )
    except NotApplicable as reason:
        criteria, idle = [], reason
    try:
        at_support = (
            _at_end_support(job, *tie(job), bond) if not job.member.is_compression_member and job.member.bars else None
        )
    except (NotApplicable, NotChecked) as reason:
        if stated:
            raise NotChecked(reason.args[0]) from None
        at_support = None
    if stated and not at_support and not job.member.spans:
        text = "No station is an end support, with shear and next to no moment. Add one, or remove end_anchorage."
        if not criteria:
            raise NotChecked(text)
        return [replace(criteria[0], gaps=[*criteria[0].gaps, Note(text)]), *criteria[1:]]
    if stated and not at_support:
        job.note("No bottom bars are pulled at an end support, so end_anchorage is not used.")
    if at_support and stated:
        return [*criteria, at_support]
    said = []
    if at_support:
        needed = quoted(job, 10 * np.ceil(greatest(job, at_support.demand, at_support.applies, 0) / 10))
        said = [say("Beyond the face of an end support the bottom bars need {length:.0f} mm.", length=needed)]
    if idle:
        raise NotApplicable(joined(" ", [idle.args[0], *said]) if said else idle.args[0], *idle.args[1:])
    return [replace(criteria[0], notes=[*criteria[0].notes, *map(Note, said)]), *criteria[1:]]


def _at_end_support(job: Job, tie: Tie, z: Term, bond: Bond) -> Criterion | None:
    member, (F, A_s, due) = job.member, end_tie(job, tie, z)
    if not anywhere(job, due):
        return None
    areas, supports = zip(member.placed, bottom_bars(job).T, strict=False), job.in_any_row(due)
    entries = dict.fromkeys(bar.entry for bar, area in areas if anywhere(job, supports & (area > 0)))
    if not all(everywhere(job, diameter_of(member.bars[entry]) > 0) for entry in entries):
        raise NotChecked("Some bars are given by their area alone: add their diameter.")
    strength = min((bond.strength(member.bars[entry].steel) for entry in entries), key=float)
    share = let("eta_s", smallest(F / (A_s * strength), 1), "", "share of their strength that it takes")
    needed = largest(*(bond.length(ending_of(job, entry, bond.is_good), share) for entry in entries))
    needed = let("l_E", needed, "mm", "needed beyond the face of the support")
    provided = given("l_sup", member.end_anchorage or np.nan, "mm", "length provided")
    return Criterion(
        "At an end support", bond.rule, needed, provided, tie.over, due & np.ones(needed.value.shape, bool)
    )


def across_laps(job: Job, thinnest: Term, share: Term, rule: Provenance) -> list[Criterion]:
    """Laps of thick bars split the cover, unless that `share` of a bar's area crosses their two outer thirds."""
    member, criteria = job.member, []
    legs = [zone.area / zone.legs / (zone.close_spacing or zone.spacing) for zone in member.stirrups]
    # The cross bars of a beam lie in its flange.
    mesh = member.cross_bars if member.is_slab or member.is_wall else None
    across = max(min(legs, default=0), mesh.area_per_length if mesh else 0)
    drawn = all(zone.close_spacing for zone in member.stirrups) and bool(member.stirrups or mesh)
    for n, bars in enumerate(member.bars, 1):
        if bars.lap and bars.diameter and bars.diameter >= float(thinnest):
            needed = let(
                "A_st_min",
                share * given("A_s", circle_area(bars.diameter), "mm2", "one lapped bar"),
                "mm2",
            )
            a_st = given("a_st", across, "mm2/m", "one leg of the stirrups, or the cross bars")
            provided = let(
                "A_st",
                a_st * 2 * given("l", bars.lap, "mm", "length provided") / 3,
                "mm2",
                "across its outer thirds",
            )
            gap = Note(
                "The laps need more steel across them. If the stirrups are closer there, add close_spacing.",
                (needed > provided).mask & (not drawn),
            )
            criteria.append(
                Criterion(
                    say("Across the lap of bars {n}", n=n),
                    rule,
                    needed,
                    provided,
                    gaps=[gap],
                    advisory=not drawn,
                    detailing=True,
                )
            )
    return criteria
