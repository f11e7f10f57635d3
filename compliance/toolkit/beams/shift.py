"""The shift rule: inclined cracks make the bars carry the moment of a section some way off."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Mask, by_layout
from compliance.formula import ZERO, Provenance, Term, given, largest, let, magnitude
from compliance.model import Steel
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job
from compliance.plugin.members import anywhere, greatest_along, somewhere
from compliance.plugin.outcomes import Criterion, NotApplicable
from compliance.toolkit.beams.torsion import with_pull
from compliance.toolkit.sections.bending import WELL_USED, Resistance
from compliance.toolkit.sections.chords import one_side
from compliance.toolkit.sections.traces import bent, sheared

FACE = 0.25
"""Depths. A moment of less than the shear times this is that at the face of a pinned support."""


@dataclass(frozen=True)
class Tie:
    """What the truss for shear and torsion asks of the bars, by row."""

    over: Combinations
    V: Term
    a_l: Term
    pull: Term = ZERO
    """The tension that a torque adds."""


def at_end_supports(job: Job, over: Combinations, V: Term) -> Mask:
    """The rows at a pinned end, or inside a mere stub. Of given forces, those with shear and next to no moment."""
    member, height, M = job.member, job.section.height, over.force("M").value
    if not member.spans:
        system = member.span and member.span.system
        simple = (system in ("simple", "end")) | ~somewhere(job, bent(job, M) & (M < -FACE * height * np.abs(V.value)))
        hinged = ~bent(job, M) | (simple & (np.abs(M) < FACE * height * np.abs(V.value)))
        within = job.stations.from_end > height
        return np.asarray(sheared(job, V.value) & hinged & ~within & (system != "cantilever"))
    x, from_left, nodes = job.stations.x, job.stations.from_left, member.beam.nodes
    found = np.zeros(len(x), dtype=bool)
    for end, tip, root, inner in ((0, 0, 1, ~from_left), (1, -1, -2, from_left)):
        stub = member.ends[end] == "free" and len(nodes) > 2 and member.spans[tip] < height
        if stub or member.ends[end] == "pinned":
            found |= (np.abs(x - nodes[root if stub else tip]) <= 1e-3) & inner
    return np.asarray(found & (V.value != 0))


def _upward(job: Job, V: Term) -> Array:
    """The shear at the end supports of spans, as their reactions."""
    return np.asarray(V.value * np.where(job.stations.from_left, -1, 1))


def bottom_bars(job: Job) -> Array:
    """Their areas as (layout, layer)."""
    layers = job.layers
    return np.asarray(layers.area * ~layers.is_tendon * (layers.z < by_layout(job.section.height) / 2))


def end_tie(job: Job, tie: Tie, z: Term) -> tuple[Term, Term, Mask]:
    """The force in the bottom bars at an end support, their area, and the rows at such a support."""
    below = bottom_bars(job).sum(axis=1)
    due = at_end_supports(job, tie.over, tie.V) & tie.over.valid & (below > 0) & (not job.member.prestress)
    F = abs(tie.V) * tie.a_l / z + largest(tie.over.force("N", "N_d", "design axial force"), 0) + tie.pull / 2
    A_s = given("A_s_sup", below, "mm2", "bottom bars that reach the support")
    return let("F_E", F, "kN", "force in the tie at the support"), A_s, due


def end_tie_strength(
    job: Job, tie: Tie, z: Term, strength: Callable[[Steel], Term], rule: Provenance
) -> list[Criterion]:
    """As a shifted moment the tie would gain the section's own lever arm, which is longer than that of the truss."""
    M = tie.over.force("M").value
    if job.member.is_compression_member or not (job.member.spans or _sense_at_a_hinge(job, M) > 0):
        return []
    F, A_s, due = end_tie(job, tie, z)
    if job.member.spans:
        due = due & (_upward(job, tie.V) > 0)
    if not due.any():  # of any member
        return []
    areas = zip(job.member.placed, bottom_bars(job).T, strict=False)
    if not (steels := [bar.bars.steel for bar, area in areas if anywhere(job, area > 0)]):
        return []
    F_R = let("F_R", A_s * min(map(strength, steels), key=float), "kN", "their resistance")
    due = due & (F > WELL_USED * F_R).mask
    return [Criterion("Tie at an end support", rule, F, F_R, tie.over, due)] if anywhere(job, due) else []


def shifted(job: Job, resistance: Resistance, tie: Tie, rule: Provenance) -> list[Criterion]:
    """Empty where bending has already asked as much of the same steel."""
    return (_along_spans if job.member.spans else _at_stations)(job, resistance, tie, rule)


def unless_idle(criteria: list[Criterion]) -> list[Criterion]:
    if not criteria:
        raise NotApplicable("No bar is curtailed, and the shifted moment never exceeds the largest one.")
    return criteria


def _by_station(job: Job, values: Array) -> Array:
    return np.asarray(np.broadcast_arrays(values, job.stations.x)[0].reshape(-1, len(job.stations)).max(axis=0))


def _by_row(tie: Tie, values: Array) -> Array:
    """For the worse face, where either may be stretched."""
    values = np.broadcast_arrays(values, tie.over.valid)[0]
    return np.asarray(values.reshape(-1, *tie.over.valid.shape).max(axis=0))


def _along_spans(job: Job, resistance: Resistance, tie: Tie, rule: Provenance) -> list[Criterion]:
    """The envelope of each sense is shifted, on an axis of its own. At a pinned end the tie holds at least V a_l."""
    member, x, M = job.member, job.stations.x, tie.over.force("M").value
    a_l = given("a_l", _by_station(job, tie.a_l.value), "mm", "shift, the greatest of all combinations")
    # Near the ends of pretensioned strands, the check of their anchorage has the pull of the shear.
    held = at_end_supports(job, tie.over, tie.V) & (not member.prestress or member.prestress.post_tensioned)
    at_end = np.where(held, _by_row(tie, tie.a_l.value) * _upward(job, tie.V), 0)
    varies = member.is_curtailed
    varies |= bool(member.prestress and any(tendon.profile for tendon in member.prestress.tendons))
    beyond_peak = at_end.max() > max(M.max(), 0) or at_end.min() < min(M.min(), 0)
    if not (varies or beyond_peak or tie.pull.value.any()):
        return []

    def widened(sense: int) -> Array:
        envelope, reach = (sense * M).max(axis=0), a_l.value
        within = np.where(np.abs(x[:, None] - x) <= reach[:, None], envelope, 0).max(axis=1)
        between = np.maximum(*(np.interp(x + way * reach, x, envelope) for way in (-1, 1)))
        return np.asarray(sense * np.max([within, between, (sense * at_end).max(axis=0)], axis=0))

    moments = np.array([widened(1), widened(-1)])[:, None, :]
    M_a = given("M_a", moments, "kNm", "largest factored moment within the shift", rests_on=[a_l])
    N = ZERO
    if tie.pull.value.any():
        N = given("N_T", _by_station(job, tie.pull.value), "kN", "tension that the torque adds to the bars")
    return [with_pull(resistance, N, N, M_a, ZERO).criterion(rule, None, title="Shifted moment")]


def _at_stations(job: Job, resistance: Resistance, tie: Tie, rule: Provenance) -> list[Criterion]:
    """The steel is the same all along, so the largest moment is the cap. But a truss needs its tie without any."""
    over, M = tie.over, tie.over.force("M", "M_d", "design moment")
    a_l = given("a_l", _by_row(tie, tie.a_l.value), "mm", "shift", rests_on=[tie.a_l])
    M_V = let("M_V", magnitude(tie.V) * a_l, "kNm", "moment of the tie that the shear needs")
    has_moment = bent(job, M.value)
    sense = np.where(has_moment, np.sign(M.value), _sense_at_a_hinge(job, M.value))
    peaks = [greatest_along(job, np.where(over.valid, way * M.value, 0).clip(0)) for way in (1, -1)]
    peak = np.where(sense > 0, *peaks)
    pull = _by_row(tie, tie.pull.value)
    due = over.valid & sheared(job, tie.V.value) & ((M_V.value > peak) | (pull > 0))
    if not anywhere(job, due):
        return []
    N_T = given("N_T", pull, "kN", "tension that the torque adds to the bars") if anywhere(job, pull != 0) else ZERO
    N = over.force("N", "N_d", "design axial force")
    N = N if N_T is ZERO else let("N_d_T", N + N_T, "kN")
    M_z = ZERO if job.is_turned else over.force("M_z", "M_z_d", "the same about the vertical axis")

    def carrying(moments: Array) -> Term:
        return given("M_a", np.where(due, moments, 0), "kNm", "moment with the shift", rests_on=[M, M_V])

    moments = sense * np.maximum(np.minimum(np.abs(M.value) + M_V.value, peak), M_V.value)
    failure = with_pull(resistance, N, N_T, carrying(moments), M_z)
    if (either := due & has_moment & (M_V.value > peak) & (failure.factor < 1)).any():
        # Beside a small moment at a support the span bends the other way, and has its tie at the other face.
        other = np.where(either, M.value - sense * M_V.value, moments)
        better = with_pull(resistance, N, N_T, carrying(other), M_z).factor > failure.factor
        failure = with_pull(resistance, N, N_T, carrying(np.where(better, other, moments)), M_z)
    return [failure.criterion(rule, over, title="Shifted moment", applies=due)]


def _sense_at_a_hinge(job: Job, M: Array) -> int:
    """Sagging, unless the member only hogs, or has its steel only at the top."""
    if anywhere(job, notable := bent(job, M)):
        return 1 if anywhere(job, notable & (M > 0)) else -1
    below, above = (
        anywhere(job, one_side(job, sagging, 1).depth >= job.section.height / 2) for sagging in (True, False)
    )
    return 1 if below or not above else -1
