"""Anchorage and laps of bars: 8.4 and 8.7."""

from functools import partial

from compliance.formula import ONE, Term, given, largest, let, number, select, smallest, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, say
from compliance.toolkit.detailing import (
    Bond,
    Ending,
    across_laps,
    anchorages,
    compressed_entries,
    least_side,
    lengths,
    room_around_bars,
)
from compliance.toolkit.rows import Mask, anywhere
from compliance_ec2 import actions, concrete, shift, steel


def anchorage(job: Job) -> list[Criterion]:
    """8.4: the anchorage of bars."""
    bond = Bond(
        job.tables.rule("bond.anchorage"),
        partial(_good_bond, job),
        lambda bars: steel.reinforcement(job, bars).f_d,
        partial(_anchorage_length, job),
    )
    return anchorages(job, bond, actions.ultimate, shift.tie)


def _anchorage_length(job: Job, ending: Ending, share: Term = ONE) -> Term:
    """8.4.4: l_bd, for a `share` of the design strength."""
    c, basic = job.tables.constants("bond.anchorage"), share * _basic_length(job, ending)
    l_bd = largest(_shape_and_cover(job, ending) * basic, c.share * basic, c.diameters * ending.phi, c.least)
    return let("l_bd" if share is ONE else "l_bd_E", l_bd, "mm", "anchorage length", case=ending.case)


def lap(job: Job) -> list[Criterion | NotChecked]:
    """8.7.3 for the length l_0, 8.7.4.1 for the steel across it, and 8.8(4) for large bars."""
    c = job.tables.constants("bond.lap")

    def length(ending: Ending) -> Term:
        l_0 = largest(
            c.alpha_6 * _shape_and_cover(job, ending) * _basic_length(job, ending), c.diameters * ending.phi, c.least
        )
        return let("l_0", l_0, "mm", "lap length, with all bars lapped in one place", case=ending.case)

    compressed = compressed_entries(job, actions.ultimate)
    criteria = lengths(job, "lap", length, partial(_good_bond, job), job.tables.rule("bond.lap"), compressed)
    across = job.tables.constants("bond.across")
    criteria += across_laps(job, across.diameter, across.share, job.tables.rule("bond.across"))
    large = job.tables.constants("bond.large")
    lapped = max(bars.diameter or 0 for bars in job.member.bars if bars.lap)
    if lapped > float(large.diameter) and anywhere(job, least_side(job) < large.side):
        reason = "In a section of this size, bars over {diameter:g} mm may be lapped only where their stress is low."
        return [*criteria, NotChecked(say(reason, diameter=float(large.diameter)))]
    return [*criteria]


def _good_bond(job: Job, z: Term) -> Mask:
    """8.4.2(2): where bond is good."""
    c, h = job.tables.constants("bond.conditions"), number(job.section.height)
    return (z <= c.above_bottom) | ((h > c.deep) & (h - z >= c.below_top))


def _basic_length(job: Job, ending: Ending) -> Term:
    """8.4.2: the bond strength f_bd, and l_b,rqd from it."""
    bars, c = ending.bars, job.tables.constants("bond.strength")
    if not bars.steel.ribbed:
        outcome = NotChecked if any(entry.anchorage or entry.lap for entry in job.member.bars) else NotApplicable
        raise outcome("The code gives no bond strength for plain bars.")
    eta_2 = select(ending.phi > c.large - 100, smallest((c.large - ending.phi) / 100, 1), 1)
    good = 1 if job.member.is_compression_member else number(1, job.tables.rule("bond.conditions"))
    f_bd = c.factor * (good if ending.good_bond else c.poor) * eta_2 * concrete.bond_strength(job, c.f_ck)
    f_bd = let("f_bd", f_bd, "MPa", "bond strength", case=ending.case)
    return let("l_b_rqd", ending.phi * steel.reinforcement(job, bars.steel).f_d / (4 * f_bd), "mm", case=ending.case)


def _shape_and_cover(job: Job, ending: Ending) -> Term:
    """Table 8.2: α_1 α_2."""
    c, phi = job.tables.constants("bond.anchorage"), ending.phi
    pushed = given("alpha", 1, "", "bars in compression gain nothing from shape or cover", case=ending.case)
    c_d = given("c_d", room_around_bars(job), "mm", "least cover, or half the clear distance")
    hooked = ending.bars.hooked
    alpha_2 = largest(smallest(1 - c.cover * (c_d / phi - (c.hook_cover if hooked else 1)), 1), c.lowest)
    alpha_1 = select((c_d > c.hook_cover * phi) & hooked, c.lowest, 1)
    return where(
        ending.compressed, pushed, let("alpha", alpha_1 * alpha_2, "", "for shape and cover", case=ending.case)
    )
