"""The concrete outline of a section, and its geometry by height."""

import math
from bisect import bisect_left
from collections.abc import Hashable, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from compliance.arrays import Array, Indices
from compliance.mechanics import polygons


class Section:
    """A polygon with holes. Coordinates are y from its left edge and z from its bottom."""

    index: Indices = np.zeros(1, dtype=np.intp)
    """By station, which section it is: a `Stack` has several."""
    strip_width: Array
    strip_slope: Array
    balanced: bool
    """Whether every horizontal slice is centred on the vertical axis, as in a symmetric section."""
    narrows_to_an_edge: bool
    """Whether the top or the bottom is narrower than some part of its half of the section."""

    def __init__(self, outline: ArrayLike, holes: Sequence[ArrayLike] = (), *, may_cross: bool = True) -> None:
        """Without `may_cross`, the caller vouches that no edges cross or touch."""
        rings = [polygons.ring(outline), *(polygons.ring(hole)[::-1] for hole in holes)]
        _refuse_unsound(rings, may_cross)
        self.origin: Array = rings[0].min(axis=0)
        """Of y and z, in the coordinates that the outline was given in."""
        self.rings = [points - self.origin for points in rings]
        self.width, self.height = map(float, self.rings[0].max(axis=0).tolist())
        self.edges = polygons.edges(self.rings)
        # Most sections have a few corners, for which plain numbers are quicker than arrays.
        self._lines: list[list[float]] = np.concatenate(self.edges, axis=1).tolist()
        area = S_y = S_z = I = I_lateral = I_product = self.perimeter = 0.0
        for y1, z1, y2, z2 in self._lines:
            twice = y1 * z2 - y2 * z1
            area, S_y, S_z = area + twice, S_y + twice * (y1 + y2), S_z + twice * (z1 + z2)
            I, I_lateral = I + twice * (z1**2 + z1 * z2 + z2**2), I_lateral + twice * (y1**2 + y1 * y2 + y2**2)
            I_product += twice * (y1 * z2 + 2 * y1 * z1 + 2 * y2 * z2 + y2 * z1)
            self.perimeter += math.hypot(y2 - y1, z2 - z1)
        self.area = area / 2
        self.y_c, self.z_c = S_y / 6 / self.area, S_z / 6 / self.area
        self.I, self.I_lateral = I / 12 - self.area * self.z_c**2, I_lateral / 12 - self.area * self.y_c**2
        self.I_product = I_product / 24 - self.area * self.y_c * self.z_c

        # Between consecutive corner heights the total width is linear: the section is a stack of trapezoids.
        heights = sorted(line[1] for line in self._lines)
        levels = [heights[0], *(high for low, high in pairwise(heights) if high - low > 1e-9 * self.height)]
        self.levels: Array = np.array([*levels[:-1], self.height])
        self.is_rectangle = len(levels) == 2 and self.area >= (1 - 1e-12) * self.width * self.height
        if self.is_rectangle:
            self.strip_width, self.strip_slope = np.array([self.width]), np.zeros(1)
            self.balanced, self.narrows_to_an_edge = True, False
        else:
            self._slice()

    def _slice(self) -> None:
        (y1, z1), (y2, z2) = (corners.T for corners in self.edges)
        low, high = self.levels[:-1, None], self.levels[1:, None]
        direction = np.subtract(z2 > (low + high) / 2, z1 > (low + high) / 2, dtype=float)
        slope = np.divide(y2 - y1, z2 - z1, out=np.zeros_like(y1), where=z2 != z1)
        y_low, y_high = y1 + slope * (low - z1), y1 + slope * (high - z1)
        self.strip_width, self.strip_slope = (direction * y_low).sum(axis=1), (direction * slope).sum(axis=1)
        lean = (direction * (np.array([y_low, (y_low + y_high) / 2, y_high]) - self.y_c) ** 2).sum(axis=2)
        self.balanced = bool(np.abs(lean).max() < 1e-7 * self.width**2)
        ends = np.array([self.strip_width, self.strip_width + self.strip_slope * np.diff(self.levels)])
        lower, upper = self.levels[:-1] < self.height / 2, self.levels[1:] > self.height / 2
        self.narrows_to_an_edge = bool(
            max(ends[:, lower].max() - ends[0, 0], ends[:, upper].max() - ends[1, -1]) > 1e-6
        )

    @cached_property
    def key(self) -> Hashable:
        """Equal for equal sections."""
        return tuple([points.tobytes() for points in (self.origin, *self.rings)])

    @property
    def strips(self) -> tuple[Array, Array, Array]:
        return self.levels, self.strip_width, self.strip_slope

    def sides(self, stations: Indices) -> Array:
        """The edges about the centroid, as (start or end, y or z, edge, station)."""
        return self._sides

    @cached_property
    def _sides(self) -> Array:
        return np.asarray((np.array(self.edges) - (self.y_c, self.z_c)).transpose(0, 2, 1)[..., None])

    def width_at(self, z: Array | float) -> Array:
        """The total width at height z; at a step, the narrower side."""
        z, nudge = np.asarray(z), 1e-9 * self.height
        if self.is_rectangle:
            return np.asarray(self.width + 0 * z)
        below, above = self._strip(z - nudge), self._strip(z + nudge)
        return np.minimum(self._width(below, z), self._width(above, z))

    def width_at_level(self, z: float) -> float:
        """`width_at` for one height, without the cost of arrays."""
        levels, nudge = self.levels.tolist(), 1e-9 * self.height
        strips = {bisect_left(levels, near, 1, len(levels) - 1) - 1 for near in (z - nudge, z + nudge)}
        return float(min([self.strip_width.item(i) + self.strip_slope.item(i) * (z - levels[i]) for i in strips]))

    def least_width(self, low: Array, high: Array) -> Array:
        """By layout."""
        if self.is_rectangle:
            return self.width_at(low + high)
        levels = np.atleast_2d(self.strips[0]).T
        at_corners = np.where((levels >= low) & (levels <= high), self.width_at(levels), np.inf).min(axis=0)
        return np.asarray(np.minimum(at_corners, np.minimum(self.width_at(low), self.width_at(high))))

    def below(self, z: Array | float) -> tuple[Array, Array]:
        """The area under height z, and its first moment about the centroid (positive)."""
        z = np.minimum(np.maximum(z, 0), self.height)
        if self.is_rectangle:
            return np.asarray(self.width * z), np.asarray(self.width * z * (self.z_c - z / 2))
        strip = self._strip(z)
        area, moment = self._part(strip, z)
        return self._cumulative[0][strip] + area, self._cumulative[1][strip] + moment

    def chords(self, z: float) -> list[tuple[float, float]]:
        """The stretches of concrete along the horizontal line at height z, left to right."""
        cut = (line for line in self._lines if (line[1] > z) != (line[3] > z))
        crossings = sorted([y1 + float(z - z1) * (y2 - y1) / (z2 - z1) for y1, z1, y2, z2 in cut])
        return list(zip(crossings[::2], crossings[1::2], strict=True))

    def middle_at(self, z: float) -> float:
        """The y of the centre of the concrete at height z."""
        chords = self.chords(z)
        return sum((b * b - a * a) / 2 for a, b in chords) / sum(b - a for a, b in chords)

    @cached_property
    def _cumulative(self) -> tuple[Array, Array]:
        area, moment = self._part(np.arange(len(self.strip_width)), self.levels[1:])
        return np.append(0, area.cumsum()), np.append(0, moment.cumsum())

    def _strip(self, z: Array) -> Indices:
        return self.levels[1:-1].searchsorted(z)

    @property
    def _in_a_row(self) -> tuple[Array, Array, Array]:
        return self.strips

    def _width(self, strip: Indices, z: Array) -> Array:
        bottom, width, slope = self._in_a_row
        return width[strip] + slope[strip] * (z - bottom[strip])

    def _part(self, strip: Indices, z: Array) -> tuple[Array, Array]:
        bottom, width, slope = (values[strip] for values in self._in_a_row)
        return trapezoids(width, slope, z - bottom, self.z_c - bottom)


def trapezoids(width: Array, slope: Array, depth: Array, lever: Array) -> tuple[Array, Array]:
    """Their areas, and their first moments about a line that is `lever` above their bottom."""
    mean = width + slope * depth / 2
    return mean * depth, depth * (mean * lever - depth * (width / 2 + slope * depth / 3))


def _refuse_unsound(rings: list[Array], may_cross: bool) -> None:
    if any(len(points) < 3 for points in rings):
        raise ValueError("an outline or a hole needs at least three different corners")
    if may_cross and polygons.rings_touch(rings):
        raise ValueError("edges cross or touch; list the corners in order, and keep holes clear of all edges")
    if any(abs(polygons.signed_area(points)) < 1e-6 for points in rings):
        raise ValueError("an outline or a hole has no area; check its corners")
    for i, hole in enumerate(rings[1:], 1):
        if not polygons.contains(rings[:i] + rings[i + 1 :], hole[:1]).all():
            raise ValueError(f"hole {i} is not inside the concrete; check its corners")
