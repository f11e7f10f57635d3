"""The geometry that shear rules start from."""

from dataclasses import dataclass, replace

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Term, sqrt
from compliance.model.bends import bends
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job, per_section
from compliance.plugin.members import anywhere, somewhere
from compliance.plugin.outcomes import Criterion, Note
from compliance.toolkit.sections.traces import bent

CHORD = 2 / 3
"""Of the depth of the deepest steel, from which bars belong to the tension chord."""


@dataclass(frozen=True)
class Truss:
    """By row: the effective depth, the area of the tension steel, and the least width between the chords.

    Where either face may be the stretched one, a first axis holds both.
    """

    depth: Array
    tension_steel: Array
    width: Array


@per_section
def one_side(job: Job, sagging: bool, lever_ratio: float) -> Truss:
    """By layout. The tension steel is that in the stretched half of the section, or else the layer nearest to it."""
    section, layers = job.section, job.layers
    # Arrays are (layer, layout).
    depths, areas = section.height - layers.z.T if sagging else layers.z.T, layers.area.T
    deepest = (depths * (areas > 0)).max(axis=0, initial=0)
    # Bars along the sides are no part of the chord.
    shallowest = np.maximum(section.height / 2, CHORD * deepest * ~layers.is_tendon[:, None])
    counted = areas * (depths >= np.minimum(shallowest, deepest) - 1e-6)
    area = counted.sum(axis=0)
    depth = (counted * depths).sum(axis=0) / area.clip(1e-30)
    chords = np.array([depth * (1 - lever_ratio), depth])
    low, high = section.height - chords[::-1] if sagging else chords
    return Truss(
        depth, area, np.where(area > 0, section.least_width(low, high), section.width_at(np.array(section.z_c)))
    )


def truss(job: Job, over: Combinations, lever_ratio: Term) -> Truss:
    below, above = (one_side(job, sagging, float(lever_ratio)) for sagging in (True, False))
    M = over.force("M").value
    if job.member.spans and not M.all():
        # At a hinge the stretched face is that of the moment beside it.
        beside = np.where(job.stations.from_left, np.roll(M, 1, axis=-1), np.roll(M, -1, axis=-1))
        M = np.where(M == 0, beside, M)
    has_below, has_above = (side.depth >= job.section.height / 2 - 1e-6 for side in (below, above))
    if not job.member.spans:
        M = np.where(bent(job, M), M, 0)
        may_sag, may_hog = _senses(job, M)
        has_below, has_above = has_below & (may_sag | ~has_above), has_above & (may_hog | ~has_below)
    sags = np.where(M == 0, has_below | ~has_above, M > 0)
    either = (M == 0) & has_below & has_above
    if not over.complete:
        # Between two of the listed patterns lies one with nearly the same shear and a moment of the other sign.
        either = either | ((M > 0).any(axis=0) & (M < 0).any(axis=0))
    if either.any():
        sags = np.array([sags, sags ^ either])
    depth, steel, width = (np.where(sags, getattr(below, key), getattr(above, key)) for key in vars(below))
    return Truss(depth, steel, width)


def _senses(job: Job, M: Array) -> tuple[Mask, Mask]:
    """Whether a member that is given by its forces may sag, and may hog, beside a station without a moment."""
    sags, hogs = somewhere(job, M > 0), somewhere(job, M < 0)
    unbent, simple = ~(sags | hogs), bool(job.member.span and job.member.span.system == "simple")
    return sags | unbent, hogs | (unbent & (job.is_turned or not simple))


def round_section_gap(job: Job, relies_on_stirrups: Mask) -> Note:
    text = "The hoops of a round section carry less than upright legs, and no rule for them is implemented."
    return Note(text, relies_on_stirrups & (job.member.section.shape == "circle"))


def resultant(over: Combinations, V: Term) -> Term:
    """With the shear along the other axis, which a round section does not tell apart."""
    return sqrt(V**2 + over.force("V_y") ** 2) if over.job.member.section.shape == "circle" else V


def with_wall_bars(job: Job, criterion: Criterion) -> Criterion:
    """The truss counts only stirrups, so a wall that has horizontal bars in their place is not shown to fail."""
    member = job.member
    if not (member.is_wall and member.cross_bars) or member.stirrups:
        return criterion
    text = "The horizontal bars of a wall count in shear only if they are also given as stirrups, with two legs."
    short = (criterion.demand > criterion.capacity).mask
    return replace(criterion, advisory=True, gaps=[Note(text, short), *criterion.gaps])


def _is_stub(job: Job, span: int) -> bool:
    """An overhang that is no corbel: it has no point load, and less shear than the rest of the beam."""
    member = job.member
    if not (member.spans and member.beam.overhangs[span]) or member.beam.overhangs.all():
        return False
    beam = member.beam
    root = beam.nodes[span or 1]
    places = (member.extent(load)[0] for load in member.loads if load.point)
    if any(at > root if span else at < root for at in places):
        return False
    own = beam.span_of(job.stations.x, job.stations.from_left) == span
    V = sum((np.abs(effect.V) for effect in job.effects), np.zeros(len(own)))
    return bool(V[own].max(initial=0) <= V[~own].max(initial=0))


def deep_beam_gap(job: Job) -> Note:
    """Plane sections do not stay plane in a short, deep span."""
    member, least = job.member, float(job.tables.constants("validity.deep_beam").span_over_depth)
    spans = (
        member.systems
        if (member.spans or member.span) and not job.is_turned and not member.is_compression_member
        else []
    )
    short = [
        length * (2 if system == "cantilever" else 1) < least * job.section.height - 1e-6 for system, length in spans
    ]
    deep = any(anywhere(job, is_short) and not _is_stub(job, span) for span, is_short in enumerate(short))
    return Note("A span is so short that the member is a deep beam, for which these rules do not hold.", deep)


def tension_chord(job: Job, sagging: Mask) -> tuple[Array, Array]:
    """The area and the depth of the steel in the stretched half. Where it has none, that is the overall depth."""
    below, above = one_side(job, True, 1), one_side(job, False, 1)
    area, depth = (np.where(sagging, getattr(below, key), getattr(above, key)) for key in ("tension_steel", "depth"))
    stretched = depth >= job.section.height / 2 - 1e-6
    return np.where(stretched, area, 0), np.where(stretched, depth, job.section.height)


def _deepest_bars(job: Job) -> float:
    return max(max(bar.z, job.section.height - bar.z) for bar in job.member.placed)


def within_d_of_curtailments(job: Job) -> list[float]:
    partial = [bars for bars in job.member.bars if bars.is_partial]
    ends = [(bars.start, 1) for bars in partial] + [(bars.end, -1) for bars in partial]
    ends += [(bend.at, bend.sense) for bend in bends(job.member) if bend.taken]
    return [x + inward * _deepest_bars(job) for x, inward in ends if x and x < job.member.length]


def least_steel_within_d(job: Job, A_s: Term, d: Term, lever_ratio: Term) -> Array:
    """Of the chord that has this area and depth in each row."""
    near, area = np.abs(job.stations.x[:, None] - job.stations.x) <= _deepest_bars(job) + 1e-3, A_s.value
    for sagging in (True, False):
        side = one_side(job, sagging, float(lever_ratio))
        own = np.where(side.depth >= job.section.height / 2, side.tension_steel, 0)
        stretched = (A_s.value == side.tension_steel) & (d.value == side.depth)
        area = np.where(stretched, np.minimum(area, np.where(near, own, np.inf).min(axis=1)), area)
    return area
