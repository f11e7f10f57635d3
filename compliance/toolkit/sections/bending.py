"""Bending with axial force. Codes differ in their laws and factors; the search for failure is the same."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import ZERO, Provenance, Row, Term, given, let, magnitude, sqrt, where
from compliance.mechanics.boundary import Meeting
from compliance.mechanics.known import known
from compliance.mechanics.laws import UltimateLaw
from compliance.mechanics.section import Section
from compliance.mechanics.steel import Layers, SteelLaw, SteelLaws
from compliance.mechanics.ultimate import Ultimate
from compliance.plugin.combinations import Combinations
from compliance.plugin.flanges import moved
from compliance.plugin.job import Job, per_section
from compliance.plugin.members import anywhere, greatest
from compliance.plugin.outcomes import Criterion, Detail, NotApplicable, Note
from compliance.toolkit.sections.chords import CHORD, deep_beam_gap
from compliance.toolkit.sections.faces import notable_peaks
from compliance.toolkit.sections.states import solved_state

BEAM_LIKE = 0.1
"""Relative compression above which a section is a column's, and no limit on its neutral axis can hold."""
WELL_USED = 0.5
"""Utilisation in bending below which a section is far from yielding."""


@dataclass(frozen=True)
class Failure:
    """Where the section fails in each row, when the forces grow together."""

    resistance: "Resistance"
    N: Term
    M: Term
    M_z: Term
    found: Meeting
    shape: tuple[int, ...]

    @property
    def factor(self) -> Array:
        return self.found.factor.reshape(self.shape)

    @property
    def wholly_compressed(self) -> Mask:
        return np.asarray(np.abs(self.found.t - 3) < 1).reshape(self.shape)

    @cached_property
    def steel_strain(self) -> Array:
        stations = self.resistance.job.station_of_rows(self.shape)
        return self.resistance.solver.steel_strain(self.found, stations).reshape(self.shape)

    @cached_property
    def moment(self) -> Term:
        if self.M_z is ZERO:
            return magnitude(self.M)
        return let("M_res", sqrt(self.M**2 + self.M_z**2), "kNm", "resultant moment")

    def under(self, N: Term, M: Term, M_z: Term = ZERO) -> "Failure":
        """Under forces of which most are the same, and need not be solved again."""
        new, old = (
            np.array([np.broadcast_to(force.value, self.shape).ravel() for force in three])
            for three in ((N, M, M_z), (self.N, self.M, self.M_z))
        )
        rows, found = np.flatnonzero((new != old).any(axis=0)), np.array(list(vars(self.found).values()))
        stations = self.resistance.job.station_of_rows(self.shape)[rows]
        found[:, rows] = list(
            vars(self.resistance.solver.scale(new[0, rows], new[1, rows], stations, new[2, rows])).values()
        )
        return Failure(self.resistance, N, M, M_z, Meeting(*found), self.shape)

    @property
    def _axial_only(self) -> Mask:
        return np.asarray((self.moment.value == 0) & (self.N.value != 0))

    @cached_property
    def capacity(self) -> Term:
        N, M, basis = self.N, self.moment, (self.N, *self.resistance.rests_on)
        moment = self.factor * np.where(M.value == 0, 1, M.value)
        M_R = given("M_R", moment, "kNm", "resisting moment, from the failure plane", rests_on=basis)
        M_lim = given("M_lim", moment, "kNm", "moment at failure, with N and M scaled together", rests_on=basis)
        N_lim = given("N_lim", self.factor * np.abs(N.value), "kN", "axial force at failure", rests_on=basis)
        return where(self._axial_only, N_lim, where(np.asarray(N.value == 0), M_R, M_lim))

    def criterion(
        self,
        rule: Provenance,
        over: Combinations | None,
        shown: Sequence[Term] = (),
        notes: Sequence[Note] = (),
        title: str = "",
        applies: Mask | bool = True,
    ) -> Criterion:
        job, nothing = self.resistance.job, (self.factor == 0) & ((self.moment.value != 0) | (self.N.value != 0))
        return Criterion(
            title or ("Bending with axial force" if anywhere(job, self.N.value != 0) else "Bending"),
            rule,
            demand=where(self._axial_only, magnitude(self.N), self.moment),
            capacity=self.capacity,
            over=over,
            applies=applies,
            shown=shown,
            notes=[
                *notes,
                Note("The section cannot carry these forces, however small.", nothing & (not job.member.prestress)),
                Note("The section cannot carry these forces with its prestress.", nothing & bool(job.member.prestress)),
            ],
            gaps=[deep_beam_gap(job)],
            detail=self._detail,
            shown_at=self._at_the_acting_force,
        )

    def _detail(self, row: Row) -> Detail:
        solver = self.resistance.solver
        index = int(np.ravel_multi_index(row[-len(self.shape) :], self.shape))
        drawn = self.found.factor[index] and not self.resistance.job.brief
        return Detail(state=solved_state(solver, solver.layers, self.found, index, row[-1]) if drawn else None)

    def _at_the_acting_force(self, rows: Mask) -> list[Term]:
        N, M, M_z = (np.broadcast_to(force.value, rows.shape) for force in (self.N, self.M, self.M_z))
        if not (rows := rows & (N != 0)).any():
            return []
        N, M, M_z, moment = N[rows], M[rows], M_z[rows], np.full(rows.shape, np.nan)
        size = np.hypot(M, M_z)
        toward = np.array([0 * N, np.where(size > 0, M / size, 1), np.where(size > 0, M_z / size, 0)])
        moment[rows] = self.resistance.solver.meet(np.array([N, 0 * N, 0 * N]), toward, rows.nonzero()[-1]).factor
        return [given("M_R", np.maximum(moment, 0), "kNm", "resisting moment at the acting N")]


@dataclass(frozen=True)
class Behaviour:
    """What is needed to follow a member to collapse."""

    solver: Ultimate
    laws: str
    hinge_length: float
    secondary: Array


class Resistance:
    """The effective section with a code's design laws. `rests_on` are the terms those laws were made of."""

    def __init__(
        self, job: Job, concrete: UltimateLaw, steel: Sequence[SteelLaw], layers: Layers, rests_on: Sequence[Term]
    ) -> None:
        self.job, self.rests_on, self._laws = job, [*job.effective.widths, *rests_on], (concrete, steel, layers)
        own = layers is job.layers
        self.solver = _shared_solver(job, concrete, tuple(steel)) if own else _solver(job, concrete, steel, layers)

    def without_compressed_bars(self) -> "Resistance":
        concrete, steel, layers = self._laws
        return Resistance(self.job, concrete, [replace(law, tension_only=True) for law in steel], layers, self.rests_on)

    def with_areas(self, shares: Array) -> "Resistance":
        """`shares` is (station, layer)."""
        concrete, steel, layers = self._laws
        layers = replace(layers, area=layers.area * shares).with_prestrain(layers.prestrain)
        return Resistance(self.job, concrete, steel, layers, self.rests_on)

    def behaviour(self, laws: str, secondary: Term | None) -> Behaviour:
        """For following the member to collapse with these same laws, which `laws` puts in words."""
        return _behaviour(self.job, self.solver, laws, secondary)

    def failure(self, N: Term, M: Term, M_z: Term = ZERO) -> Failure:
        n, m, m_z = np.broadcast_arrays(N.value, M.value, M_z.value)
        found = self.solver.scale(n.ravel(), m.ravel(), self.job.station_of_rows(n.shape), m_z.ravel())
        return Failure(self, N, M, M_z, found, n.shape)


def _may_buckle(job: Job) -> bool:
    return job.member.is_compression_member or job.member.buckling is not None


def _solver(job: Job, concrete: UltimateLaw, steel: Sequence[SteelLaw], layers: Layers) -> Ultimate:
    section, restrained = job.effective.section, job.member.laterally_restrained and not _may_buckle(job)
    return known(_ultimate, section, moved(layers, job.section, section), concrete, tuple(steel), restrained)


def _ultimate(
    section: Section, layers: Layers, concrete: UltimateLaw, steel: Sequence[SteelLaw], held: bool
) -> Ultimate:
    return Ultimate(section, layers, concrete, SteelLaws(steel), held)


@per_section
def _shared_solver(job: Job, concrete: UltimateLaw, steel: Sequence[SteelLaw]) -> Ultimate:
    return _solver(job, concrete, steel, job.layers)


def behaviour_of(
    job: Job, concrete: UltimateLaw, steel: Sequence[SteelLaw], layers: Layers, laws: str, secondary: Term | None
) -> Behaviour:
    """With laws of its own, which `laws` puts in words."""
    return _behaviour(job, Ultimate(job.section, layers, concrete, SteelLaws(steel), restrained=True), laws, secondary)


def _behaviour(job: Job, solver: Ultimate, laws: str, secondary: Term | None) -> Behaviour:
    length = float(job.tables.constants("hinge.length").share) * job.section.height
    return Behaviour(solver, laws, length, secondary.value if secondary else np.zeros(1))


def neutral_axis(failure: Failure, depth_name: str, effective_name: str) -> tuple[Term, Term, Mask]:
    """The depths of the neutral axis and of the tension steel when M alone grows, and the rows that bending governs."""
    job, solver = failure.resistance.job, failure.resistance.solver
    if job.member.prestress:
        raise NotApplicable("The limit is for reinforced members.")
    N, M, M_z = (np.broadcast_to(force.value, failure.shape) for force in (failure.N, failure.M, failure.M_z))
    bends = (-N < BEAM_LIKE * solver.law.strength * solver.section.area) & (np.abs(M) > np.abs(M_z))
    due = bends & (failure.factor > 0) & (notable_peaks(job, M) | (failure.factor < 1 / WELL_USED))
    if not (job.member.spans or solver.skews):
        # In one section and sense, the axis lies deepest under the greatest compression.
        least = np.where(M > 0, *(-greatest(job, -N, due & sense) for sense in (M > 0, M < 0)))
        due &= N <= least + 1e-6 * solver.law.strength * solver.section.area
    x, d = np.full((2, *failure.shape), np.nan)
    if due.any():
        stations = np.nonzero(due)[-1]
        found = solver.moment(N[due], M[due] > 0, stations)
        frame, e0, k = solver.frame(stations, found.angle), found.e0, found.k
        edge = np.where(k > 0, frame.top, frame.bottom)
        depths = np.sign(k)[:, None] * (edge[:, None] - frame.u)
        # Bars along the sides are no part of the tension chord.
        deepest = np.where(frame.area > 0, depths, 0).max(axis=1, keepdims=True, initial=0)
        stretched = frame.area * (depths >= np.maximum((frame.top - frame.bottom)[:, None] / 2, CHORD * deepest))
        x[due], d[due] = np.sign(k) * (edge - e0 / k), (stretched * depths).sum(axis=1) / stretched.sum(axis=1)
    if not anywhere(job, due := due & np.isfinite(x + d)):
        raise NotApplicable("No reinforced section is governed by bending.")
    x_u = given(depth_name, x.clip(0), "mm", "depth of the neutral axis at failure")
    return x_u, given(effective_name, d, "mm", "effective depth"), due
