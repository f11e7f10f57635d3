"""The bars at the bottom and at the top of a section, as crack widths and detailing rules see them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Term
from compliance.formula.terms import values_of
from compliance.plugin.batch import measured
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job, per_section
from compliance.plugin.layout import bars_present
from compliance.plugin.members import anywhere, greatest
from compliance.toolkit.sections.cage import measure_cage
from compliance.toolkit.sections.traces import bent, edge_stress

PARTIAL_FIXITY = 0.15
"""Of the largest moment. A smaller peak is a nominal one, unless it cracks the section."""


class Face:
    """The bars in one half of the depth, by station or by row. What the model does not tell is NaN.

    A rule needs few of its measures, so each is found when it is first read.
    """

    area: Array
    centre: Array
    outermost: Array
    innermost: Array
    """These three are distances from the face."""
    cover: Array
    spacing: Array
    """In the outermost row."""
    phi: Array
    """The equivalent diameter, Σφ² / Σφ."""
    yield_strength: Array
    ribbed: Array
    width: Array
    """The mean width of the concrete between the face and the centroid."""

    def __init__(self, find: Callable[[str], Array]) -> None:
        self._find = find

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Array:
            if name not in Face.__annotations__:
                raise AttributeError(f"a face has no {name}")
            return vars(self).setdefault(name, self._find(name))

    def width_up_to(self, most: Array) -> Array:
        return self.width.clip(max=most)

    def unless(self, rows: Mask, other: Face) -> Face:
        return Face(lambda name: np.where(rows, getattr(other, name), getattr(self, name)))


@dataclass(frozen=True)
class Crowding:
    """All bars, by station."""

    cover: Array
    clear: Array
    largest: Array
    smallest: Array
    count: Array
    widest: Array
    """The largest distance from a bar to the next along a face."""
    outermost: Array
    """The diameter of the bar that has the least cover."""
    snug_cover: Array
    snug: Array
    """The cover and the diameter of the bar whose cover exceeds its diameter least."""


@per_section
def _by_station(job: Job) -> tuple[dict[str, Array], dict[str, Array], Crowding]:
    """The measures of the two faces, by layout."""
    bars, shares, section = job.member.bars, job.bar_shares.tolist(), job.in_tension
    if job.member.is_curtailed:
        present = np.array(np.broadcast_arrays(*bars_present(job.member, job.stations))).T
        kinds, index = np.unique(present, axis=0, return_inverse=True)
        figures = np.array([measure_cage(job.member, shares, kind) for kind in kinds])[index.ravel()].T
    else:
        figures = measured(job.member, lambda member: measure_cage(member, shares, [1] * len(bars)))
        figures = figures + np.zeros(len(job.layers.z)) if job.member.spans else figures
    lower = section.below(section.z_c)[0]
    widths = lower / section.z_c, (section.area - lower) / (section.height - section.z_c)
    below, above = (
        dict(zip(Face.__annotations__, (*figures[i : i + 9], np.atleast_1d(b)), strict=True))
        for i, b in zip((0, 9), widths, strict=True)
    )
    return below, above, Crowding(*figures[18:])


def crowding(job: Job) -> Crowding:
    return _by_station(job)[2]


def stretched_face(job: Job, sagging: Mask) -> Face:
    below, above, _ = _by_station(job)
    return Face(lambda name: np.where(sagging, below[name], above[name]))


def peak_rows(job: Job, M: Term | Array) -> Mask:
    """The rows of each span's largest sagging and hogging moment; at named stations, every row with a moment."""
    M = values_of(M)
    if not job.member.spans:
        return bent(job, M)
    spans, found = job.member.beam.span_of(job.stations.x, job.stations.from_left), np.zeros(M.shape, dtype=bool)
    for span in range(len(job.member.spans)):
        for sign in (1, -1):
            here = np.where(spans == span, sign * M, 0)
            found |= (here == here.max()) & (here > 0)
    return found


def notable_peaks(job: Job, M: Array) -> Mask:
    return np.asarray(peak_rows(job, M) & (np.abs(M) >= PARTIAL_FIXITY * greatest(job, np.abs(M))))


def face_rows(job: Job, over: Combinations, plain_strength: float) -> tuple[Mask, Mask, Mask]:
    """By row: whether the bottom is the face in question, whether it needs its least steel, and whether at a peak.

    That is so at each peak that matters, and wherever plain concrete without prestress would not do. A member that has
    no moment needs it at one face, and a flat slab at the top.
    """
    M, always = over.force("M").value, np.ones(1, dtype=bool)
    if job.member.is_over_column:
        return ~always, always, always
    if not anywhere(job, bent(job, M)):
        below, above = (stretched_face(job, np.array(sagging)).area for sagging in (True, False))
        return below >= above, always, always
    peaks = notable_peaks(job, M)
    return M > 0, peaks | ((edge_stress(job, M) > plain_strength) & (not job.member.prestress)), peaks


def fuller_face(job: Job) -> Array:
    """By station, the area of its bars."""
    below, above = (stretched_face(job, np.array(sagging)).area for sagging in (True, False))
    return np.maximum(below, above)
