"""Whether a beam or a slab could buckle: as a strut under its compression, or sideways under its moment."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from compliance.arrays import Array, Mask
from compliance.plugin import Member
from compliance.plugin.batch import measured, remade
from compliance.plugin.job import Job, per_job, per_member
from compliance.plugin.members import anywhere, greatest, somewhere
from compliance.plugin.outcomes import NotApplicable, NotChecked
from compliance.toolkit.sections.bending import BEAM_LIKE, Failure, Resistance

STOCKY = 10.8
"""λ √n up to which second-order effects never count: Eurocode 2's limit with its most cautious factors."""
UNKNOWN_LENGTH = 30
"""Depths, where nothing tells the length."""
FAINT = 0.01
"""Of the squash load, or of a utilisation."""
SURELY_SAFE = 0.95
TIPPING = 50
"""A beam is safe from lateral buckling up to a length of this many widths, over the cube root of depth by width."""
AS_A_STRUT = 'The member is in compression, and may buckle. Give it buckling = { length = "3 m", braced = true }.'


def require_column(job: Job, bending: Callable[[Job], Failure], resistance: Callable[[Job], Resistance]) -> None:
    """A beam or slab that is really a strut or a wall must not pass on its section alone."""
    buckles = _buckles(job, bending, resistance)
    if job.member.is_compression_member:
        return
    if _may_tip(job):
        raise NotChecked(
            "The beam is so narrow that it may buckle sideways, which is not checked. If a slab or bracing holds it, "
            "add laterally_restrained = true."
        )
    if job.member.buckling:
        return
    if anywhere(job, buckles):
        raise NotChecked(AS_A_STRUT)
    raise NotApplicable("The member is not a column.")


@per_member
def _buckles(job: Job, bending: Callable[[Job], Failure], resistance: Callable[[Job], Resistance]) -> Mask:
    failure = bending(job)
    if job.member.is_compression_member or job.member.buckling:
        return np.array(False)
    return may_buckle(failure, failure.N.value, resistance)


def known_length(job: Job, otherwise: Array | float) -> Array:
    """As far as the stations of a table reach."""
    position = job.upright.stations.position
    length = greatest(job, position, np.isfinite(position), 0)
    return np.where(length > 0, length, otherwise)


def _length(job: Job, otherwise: Array | float) -> Array | float:
    member = job.member
    if member.spans or member.span:
        return max(span * (2 if system == "cantilever" else 1) for system, span in member.systems)
    return known_length(job, otherwise)


def _may_tip(job: Job) -> bool:
    member, length = job.member, _length(job, 0)
    if not member.can_tip or member.laterally_restrained or not np.any(length):
        return False
    width = measured(member, _upper_width)
    return anywhere(job, length / width > TIPPING / (member.outline.height / width) ** (1 / 3))


def _upper_width(member: Member) -> float:
    section = member.outline
    upper = section.levels[section.levels > section.height / 2]
    return max(chords[-1][1] - chords[0][0] for z in upper - 1e-3 if (chords := section.chords(z)))


def may_buckle(failure: Failure, axial: Array, resistance: Callable[[Job], Resistance]) -> Mask:
    """Whether the section fails once the `axial` force has an imperfection and the deflection of a yielding strut."""
    job, section = failure.resistance.job, failure.resistance.job.section
    N = np.broadcast_to(-axial, failure.shape).clip(0)
    n = N / (failure.resistance.solver.law.strength * section.area)
    squeezed = somewhere(job, n > BEAM_LIKE)
    length = _length(job, UNKNOWN_LENGTH * section.height)
    upright, sideways = (length / np.sqrt(I / section.area) for I in (section.I, section.I_lateral))
    held = job.member.laterally_restrained or job.member.is_strip
    notable = somewhere(job, (n > FAINT) | ((upright if held else np.maximum(upright, sideways)) * np.sqrt(n) > STOCKY))
    if not (due := notable & (N > 0) & ~squeezed).any():
        return squeezed
    strut = failure.resistance if held else resistance(_bar_by_bar(job))
    solver = strut.solver
    steel, strain = solver.level, (solver.steel.strength / solver.steel.E).max(initial=0.002)

    def with_eccentricity(M: Array, slenderness: Array, depth: float, offsets: Array) -> Array:
        d = depth / 2 + np.sqrt((steel.area * offsets**2).sum(axis=1) / steel.area.sum(axis=1).clip(1e-30))
        creep = np.maximum(1 + 2 * (0.55 - slenderness / 150), 1)
        e_2 = np.where(slenderness * np.sqrt(n) > STOCKY, creep * strain / (0.45 * d) * length**2 / 10, 0)
        return np.asarray(M + np.where(M < 0, -N, N) * (length / 400 + e_2))

    M = with_eccentricity(failure.M.value, upright, section.height, steel.u)
    M_z = failure.M_z.value
    if not held:
        M_z = with_eccentricity(M_z, sideways, section.width, steel.v)
    M_z, stations = M_z + np.zeros(failure.shape), job.station_of_rows(failure.shape).reshape(failure.shape)
    if not (job.member.prestress or solver.skews):
        # The resistance is convex, so what the eccentricities use of it in plain bending is the most that they add.
        lateral = np.inf if held else solver.sure_M_z
        added = np.abs(M - failure.M.value) / solver.sure_M + np.abs(M_z - failure.M_z.value) / lateral
        due = due & ~(1 / failure.factor + added < SURELY_SAFE)
    factor = np.full(failure.shape, np.inf)
    if due.any():
        axial = np.broadcast_to(failure.N.value, failure.shape)
        factor[due] = solver.scale(axial[due], M[due], stations[due], M_z[due]).factor
    return np.asarray(squeezed | somewhere(job, due & ~(factor >= np.minimum(1, (1 - FAINT) * failure.factor))))


@per_job
def _bar_by_bar(job: Job) -> Job:
    """As a column, whose rows of bars are not lumped at their centres."""
    shared = job.section_job and _bar_by_bar(job.section_job)
    member = remade(job.member, lambda own: own.changed(kind="column"))
    return replace(job, member=member, section_job=shared, _siblings={}, _noted=[], _results={})
