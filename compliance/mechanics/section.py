"""The concrete outline of a section, and its geometry by height."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from compliance.arrays import Array, Indices
from compliance.mechanics import polygons


class Section:
    """A polygon with holes. Coordinates are y from its left edge and z from its bottom."""

    def __init__(self, outline: ArrayLike, holes: Sequence[ArrayLike] = ()) -> None:
        rings = [polygons.ring(outline), *(polygons.ring(hole)[::-1] for hole in holes)]
        _refuse_unsound(rings)
        self.origin: Array = rings[0].min(axis=0)
        """Of y and z, in the coordinates that the outline was given in."""
        self.rings = [points - rings[0].min(axis=0) for points in rings]
        self.width, self.height = map(float, self.rings[0].max(axis=0))
        self.edges = start, end = polygons.edges(self.rings)
        (y1, z1), (y2, z2) = start.T, end.T
        twice = y1 * z2 - y2 * z1
        self.area = float(twice.sum() / 2)
        self.y_c = float(twice @ (y1 + y2) / 6 / self.area)
        self.z_c = float(twice @ (z1 + z2) / 6 / self.area)
        self.I = float(twice @ (z1**2 + z1 * z2 + z2**2) / 12 - self.area * self.z_c**2)
        self.I_lateral = float(twice @ (y1**2 + y1 * y2 + y2**2) / 12 - self.area * self.y_c**2)
        product = twice @ (y1 * z2 + 2 * y1 * z1 + 2 * y2 * z2 + y2 * z1) / 24
        self.I_product = float(product - self.area * self.y_c * self.z_c)
        self.perimeter = float(np.hypot(y2 - y1, z2 - z1).sum())

        # Between consecutive corner heights the total width is linear: the section is a stack of trapezoids.
        levels = np.unique(z1)
        self.levels: Array = levels[np.append(True, np.diff(levels) > 1e-9 * self.height)]
        self.levels[-1] = self.height
        low, high = self.levels[:-1, None], self.levels[1:, None]
        middle = (low + high) / 2
        direction = np.where((z1 > middle) != (z2 > middle), np.sign(z2 - z1), 0)
        slope = np.divide(y2 - y1, z2 - z1, out=np.zeros_like(y1), where=z2 != z1)
        y_low, y_high = y1 + slope * (low - z1), y1 + slope * (high - z1)
        self.strip_width: Array = (direction * y_low).sum(axis=1)
        self.strip_slope: Array = (direction * slope).sum(axis=1)
        lean = [(direction * (y - self.y_c) ** 2).sum(axis=1) for y in (y_low, (y_low + y_high) / 2, y_high)]
        self.balanced = bool(np.abs(lean).max() < 1e-7 * self.width**2)
        """Whether every horizontal slice is centred on the vertical axis, as in a symmetric section."""

    @property
    def strips(self) -> tuple[Array, Array, Array]:
        return self.levels, self.strip_width, self.strip_slope

    def sides(self, stations: Indices) -> Array:
        """The edges about the centroid, as (start or end, y or z, edge, station)."""
        return np.asarray((np.array(self.edges) - (self.y_c, self.z_c)).transpose(0, 2, 1)[..., None])

    def width_at(self, z: Array | float) -> Array:
        """The total width at height z; at a step, the narrower side."""
        z, nudge = np.asarray(z), 1e-9 * self.height
        below, above = self._strip(z - nudge), self._strip(z + nudge)
        return np.minimum(self._width(below, z), self._width(above, z))

    def least_width(self, low: Array, high: Array) -> Array:
        between = (self.levels >= low[..., None]) & (self.levels <= high[..., None])
        at_corners = np.where(between, self.width_at(self.levels), np.inf).min(axis=-1)
        return np.asarray(np.minimum(at_corners, np.minimum(self.width_at(low), self.width_at(high))))

    def below(self, z: Array | float) -> tuple[Array, Array]:
        """The area under height z, and its first moment about the centroid (positive)."""
        z = np.minimum(np.maximum(z, 0), self.height)
        strip = self._strip(z)
        area, moment = self._part(strip, z)
        return self._cumulative[0][strip] + area, self._cumulative[1][strip] + moment

    def chords(self, z: float) -> list[tuple[float, float]]:
        """The stretches of concrete along the horizontal line at height z, left to right."""
        start, end = self.edges
        cut = (start[:, 1] > z) != (end[:, 1] > z)
        (y1, z1), (y2, z2) = start[cut].T, end[cut].T
        crossings = np.sort(y1 + (z - z1) * (y2 - y1) / (z2 - z1)).tolist()
        return list(zip(crossings[::2], crossings[1::2], strict=True))

    def middle_at(self, z: float) -> float:
        """The y of the centre of the concrete at height z."""
        chords = self.chords(z)
        return sum((b * b - a * a) / 2 for a, b in chords) / sum(b - a for a, b in chords)

    @cached_property
    def narrows_to_an_edge(self) -> bool:
        """Whether the top or the bottom is narrower than some part of its half of the section."""
        ends = np.array([self.strip_width, self.strip_width + self.strip_slope * np.diff(self.levels)])
        lower, upper = self.levels[:-1] < self.height / 2, self.levels[1:] > self.height / 2
        return bool(max(ends[:, lower].max() - ends[0, 0], ends[:, upper].max() - ends[1, -1]) > 1e-6)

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


def _refuse_unsound(rings: list[Array]) -> None:
    if any(len(points) < 3 for points in rings):
        raise ValueError("an outline or a hole needs at least three different corners")
    if polygons.rings_touch(rings):
        raise ValueError("edges cross or touch; list the corners in order, and keep holes clear of all edges")
    if any(abs(polygons.signed_area(points)) < 1e-6 for points in rings):
        raise ValueError("an outline or a hole has no area; check its corners")
    for i, hole in enumerate(rings[1:], 1):
        if not polygons.contains(rings[:i] + rings[i + 1 :], hole[:1]).all():
            raise ValueError(f"hole {i} is not inside the concrete; check its corners")
