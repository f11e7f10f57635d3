"""Where a cracked section opens, as a formula for crack width sees it: one face, its steel, and the strains there."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Term
from compliance.mechanics.section import Section
from compliance.model.placing import axes_of
from compliance.plugin.batch import alone
from compliance.plugin.job import Job, per_section
from compliance.plugin.layout import bars_present
from compliance.toolkit.sections.cracked import CrackedRows, compressed_depth, stretches_a_flange
from compliance.toolkit.sections.faces import Face, stretched_face
from compliance.toolkit.sections.turning import turned


@dataclass(frozen=True)
class Opening:
    """By row, after an axis that holds both faces, if any section is all in tension."""

    face: Face
    depth: Array
    """Of the section, square to that face."""
    strain: Array
    """At its most stretched steel."""
    outer: Array
    inner: Array
    """The strains of that face and of the opposite one, in line with that steel."""
    _within: Callable[[Array], Array]

    def concrete_within(self, depth: Term) -> Array:
        """Of that face."""
        return self._within(np.fmax(depth.value, 0))

    @property
    def lesser_tension(self) -> Array:
        """The strain of the opposite face, or zero where that is compressed."""
        return self.inner.clip(0)

    @property
    def compressed_depth(self) -> Array:
        return compressed_depth(self.depth, self.outer, self.inner)


def opening(job: Job, rows: CrackedRows, steel: Callable[[Mask, Face], Face] | None = None) -> Opening:
    """Under bending about both axes, the face is the one that the neutral axis runs along. `steel` adds to its bars."""
    height, curvature = job.section.height, rows.curvature
    bottom, top = rows.strain(0), rows.strain(height)
    both = np.minimum(bottom, top) >= 0
    sagging = np.array([(curvature >= 0) | both, (curvature >= 0) & ~both] if both.any() else [curvature >= 0])
    face = stretched_face(job, sagging)
    face = steel(sagging, face) if steel else face
    strain = rows.strain(np.where(sagging, face.outermost, height - face.outermost))
    outer, inner = np.maximum(bottom, top), np.minimum(bottom, top)

    def upright_area(depth: Array) -> Array:
        area = _within(job.section, sagging, depth)
        if job.in_tension is job.section:
            return area
        return np.where(stretches_a_flange(job, sagging), _within(job.in_tension, sagging, depth), area)

    if not job.bends_sideways:
        return Opening(face, np.asarray(height), strain, outer, inner, upright_area)

    y, z, present = _bars(job)
    at_bars = np.where(present, rows.strain(z) - rows.lateral * (y - job.section.y_c), -np.inf)
    lower, upper = (
        np.where(half, at_bars, -np.inf).max(axis=0, initial=-np.inf) for half in (z <= height / 2, z >= height / 2)
    )
    at_corner = np.where(sagging, lower, upper)
    aside = np.where(np.isfinite(at_corner), (at_corner - strain).clip(0), np.abs(rows.lateral) * job.section.width / 2)

    lying = turned(job)
    width, left = lying.section.height, np.broadcast_to(rows.lateral >= 0, sagging.shape)
    side, sideways = stretched_face(lying, left), np.abs(rows.lateral) * width > np.abs(curvature) * height
    at_side = np.maximum(lower, upper)
    side_outer = at_side + np.abs(rows.lateral) * side.outermost
    return Opening(
        face.unless(sideways, side),
        np.where(sideways, width, height),
        np.where(sideways, np.where(side.area > 0, at_side, np.nan), strain + aside),
        np.where(sideways, side_outer, outer + aside),
        np.where(sideways, side_outer - np.abs(rows.lateral) * width, inner + aside),
        lambda depth: np.where(sideways, _within(lying.section, left, depth), upright_area(depth)),
    )


def _within(section: Section, sagging: Mask, depth: Array) -> Array:
    if section.is_rectangle:
        return np.asarray(section.width * np.minimum(depth, section.height))
    below = section.below(np.where(sagging, depth, section.height - depth))[0]
    return np.where(sagging, below, section.area - below)


@per_section
def _bars(job: Job) -> tuple[Array, Array, Mask]:
    """The axis of every single bar, and at which stations it is, on an axis ahead of those of the rows."""
    member = alone(job.member)
    shift = member.outline.origin[0] - job.section.origin[0]
    axes = axes_of(member.bars, member.outline, member.section.shape == "tee")
    entries = [left for left, points in zip(bars_present(member, job.stations), axes, strict=True) for _ in points]
    y, z = np.array([point for points in axes for point in points]).reshape(-1, 2).T[..., None, None, None]
    present = np.array([np.broadcast_to(left > 0, len(job.layers.z)) for left in entries])
    within = (y + shift > 0) & (y + shift < job.section.width)
    return y + shift, z, present.reshape(len(entries), 1, 1, len(job.layers.z)).astype(bool) & within
