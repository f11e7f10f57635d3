"""Anchorage and laps of bars."""

from dataclasses import replace
from functools import partial

from compliance.formula import ONE, Term, given, largest, let, number, smallest, where
from compliance.plugin import Criterion, Job, Note
from compliance.toolkit.detailing import (
    Bond,
    Ending,
    across_laps,
    anchorages,
    lengths,
)
from compliance.toolkit.rows import Mask, acts, everywhere, greatest, is_known
from compliance_bab87 import actions, columns, shift
from compliance_bab87.bending import solved
from compliance_bab87.materials import grade, steel_modulus, yield_stress
from compliance_bab87.service import reinforced_only


def _anchorage_length(job: Job, ending: Ending, share: Term = ONE) -> Term:
    """Anchorage length, for a `share` of the yield stress."""
    c, bars = job.tables.constants("bond.length"), ending.bars
    tau_p = job.tables.at("bond.ribbed" if bars.steel.ribbed else "bond.plain", grade(job), name="tau_p")
    basic = share * ending.phi * yield_stress(bars.steel) / (4 * c.safety * tau_p) * (1 if ending.good_bond else c.poor)
    hooked = bars.hooked & ~ending.compressed
    l_s = largest(where(hooked, 2 * basic / c.hook_thirds, basic), c.diameters * ending.phi, c.least)
    return let("l_s" if share is ONE else "l_s_E", l_s, "mm", "anchorage length", case=ending.case)


def _good_bond(job: Job, z: Term) -> Mask:
    """Where bond is good."""
    d = number(job.section.height)
    return (z <= d / 2) | (d - z >= job.tables.constants("bond.length").below_top)


def _with_hooks(job: Job, key: str, criteria: list[Criterion]) -> list[Criterion]:
    """Welded mesh is held by its cross wires, and the bars of a column are mostly compressed."""
    straight = not job.member.is_compression_member and any(
        (getattr(bars, key) or (key == "anchorage" and job.member.end_anchorage))
        and not (bars.steel.ribbed or bars.hooked or bars.steel.family == "MA")
        for bars in job.member.bars
    )
    gap = Note("Plain bars in tension need hooks. If they have them, add hooked = true.", straight)
    return [replace(criterion, gaps=[*criterion.gaps, gap]) for criterion in criteria]


def anchorage(job: Job) -> list[Criterion]:
    """Anchorage of bars."""
    reinforced_only(job)
    bond = Bond(job.tables.rule("bond.length"), partial(_good_bond, job), yield_stress, partial(_anchorage_length, job))
    return _with_hooks(job, "anchorage", anchorages(job, bond, actions.ultimate, partial(shift.tie, ductile=True)))


def _column_strain(job: Job) -> Term | None:
    """The greatest in any row, with the additional eccentricities. None where the full lap of tension holds."""
    if not job.member.is_compression_member or not (job.effects and job.member.bars):
        return None
    failure = columns.drawn(job) if columns.is_slender(job) else solved(job)[1]
    loaded = acts(failure.N, failure.moment)
    strain = given(
        "epsilon_a", greatest(job, failure.steel_strain, loaded, 0), "‰", "greatest tensile strain at failure"
    )
    return strain if everywhere(job, is_known(strain)) else None


def lap(job: Job) -> list[Criterion]:
    """Lap length, and the steel across a lap."""
    reinforced_only(job)
    c = job.tables.constants("bond.lap")
    strain = _column_strain(job)

    def length(ending: Ending) -> Term:
        factor, steel = c.factor, ending.bars.steel
        if strain is not None:
            # A column's bars need the lap of tension only as far as they are stretched.
            factor = largest(factor * smallest(steel_modulus(job, steel) * strain / yield_stress(steel), 1), 1)
        l_p = largest(factor * _anchorage_length(job, ending), c.diameters * ending.phi, c.least)
        return let("l_p", l_p, "mm", "lap length, with all bars lapped in one place", case=ending.case)

    criteria = lengths(job, "lap", length, lambda z: _good_bond(job, z), job.tables.rule("bond.lap"))
    across = job.tables.constants("bond.across")
    return _with_hooks(job, "lap", criteria) + across_laps(
        job, across.diameter, across.share, job.tables.rule("bond.across")
    )
