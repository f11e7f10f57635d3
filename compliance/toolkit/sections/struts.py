"""Whether a beam or a slab could buckle: as a strut under its compression, or sideways under its moment."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from compliance.arrays import Array
from compliance.mechanics.ultimate import Ultimate
from compliance.plugin.job import Job, per_job
from compliance.plugin.members import anywhere, somewhere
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


def require_column(failure: Failure, resistance: Callable[[Job], Resistance]) -> None:
    """A beam or slab that is really a strut or a wall must not pass on its section alone."""
    job = failure.resistance.job
    if job.member.is_compression_member:
        return
    if _may_tip(job):
        raise NotChecked(
            "The beam is so narrow that it may buckle sideways, which is not checked. If a slab or bracing holds it, "
            "add laterally_restrained = true."
        )
    if job.member.buckling:
        return
    if may_buckle(failure, failure.N.value, resistance):
        raise NotChecked(AS_A_STRUT)
    raise NotApplicable("The member is not a column.")


def _length(job: Job) -> float | None:
    member = job.member
    if member.spans or member.span:
        return max(span * (2 if system == "cantilever" else 1) for system, span in member.systems)
    return member.force_table.length


def _may_tip(job: Job) -> bool:
    member, section, length = job.member, job.member.outline, _length(job)
    if not member.can_tip or member.laterally_restrained or not length:
        return False
    upper = section.levels[section.levels > section.height / 2]
    width = max(chords[-1][1] - chords[0][0] for z in upper - 1e-3 if (chords := section.chords(z)))
    return bool(length / width > TIPPING / (section.height / width) ** (1 / 3))


def may_buckle(failure: Failure, axial: Array, resistance: Callable[[Job], Resistance]) -> bool:
    """Whether the section fails once the `axial` force has an imperfection and the deflection of a yielding strut."""
    job, section = failure.resistance.job, failure.resistance.job.section
    N = np.broadcast_to(-axial, failure.shape).clip(0)
    n = N / (failure.resistance.solver.law.strength * section.area)
    if anywhere(job, n > BEAM_LIKE):
        return True
    length = _length(job) or UNKNOWN_LENGTH * section.height
    upright, sideways = length / np.sqrt(np.array([section.I, section.I_lateral]) / section.area)
    held = job.member.laterally_restrained or job.member.is_strip
    notable = somewhere(job, (n > FAINT) | (max(upright, 0 if held else sideways) * np.sqrt(n) > STOCKY))
    if not (due := notable & (N > 0)).any():
        return False
    strut = failure.resistance if held else resistance(_bar_by_bar(job))
    solver = strut.solver
    layers, strain = solver.layers, (solver.steel.strength / solver.steel.E).max(initial=0.002)

    def with_eccentricity(M: Array, slenderness: float, depth: float, offsets: Array) -> Array:
        d = depth / 2 + np.sqrt((layers.area * offsets**2).sum() / max(layers.area.sum(), 1e-30))
        creep = max(1 + 2 * (0.55 - slenderness / 150), 1)
        e_2 = np.where(slenderness * np.sqrt(n) > STOCKY, creep * strain / (0.45 * d) * length**2 / 10, 0)
        return np.asarray(M + np.where(M < 0, -N, N) * (length / 400 + e_2))

    M = with_eccentricity(failure.M.value, upright, section.height, layers.z - solver.section.z_c)
    M_z = failure.M_z.value
    if not held:
        M_z = with_eccentricity(M_z, sideways, section.width, layers.y - solver.section.y_c)
    M_z, stations = M_z + np.zeros(failure.shape), job.station_of_rows(failure.shape).reshape(failure.shape)
    if len(layers.z) == 1 and not (job.member.prestress or solver.skews):
        # The resistance is convex, so what the eccentricities use of it in plain bending is the most that they add.
        lateral = np.inf if held else _weaker(solver, 2)
        added = np.abs(M - failure.M.value) / _weaker(solver, 1) + np.abs(M_z - failure.M_z.value) / lateral
        due = due & ~(1 / failure.factor + added < SURELY_SAFE)
    factor = np.full(failure.shape, np.inf)
    if due.any():
        axial = np.broadcast_to(failure.N.value, failure.shape)
        factor[due] = solver.scale(axial[due], M[due], stations[due], M_z[due]).factor
    return anywhere(job, due & ~(factor >= np.minimum(1, (1 - FAINT) * failure.factor)))


@lru_cache(maxsize=8)
def _weaker(solver: Ultimate, axis: int) -> float:
    """The lesser of the two resistances to M alone, or with 2 to M_z alone."""
    forces = np.zeros((3, 2))
    forces[axis] = 1, -1
    return float(solver.scale(forces[0], forces[1], np.zeros(2, dtype=np.intp), forces[2]).factor.min())


@per_job
def _bar_by_bar(job: Job) -> Job:
    """As a column, whose rows of bars are not lumped at their centres."""
    shared = job.section_job and _bar_by_bar(job.section_job)
    return replace(
        job, member=job.member.changed(kind="column"), section_job=shared, _siblings={}, _noted=[], _results={}
    )
