"""Forces from a plane of strain, by Gauss points on each piece of the stress law. There is no mesh."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from compliance.arrays import Array, Indices, by_layout
from compliance.mechanics.laws import ConcreteLaw
from compliance.mechanics.section import Section
from compliance.mechanics.steel import Layers, SteelLaws, take

_total = np.add.reduce


@dataclass(frozen=True)
class Frame:
    """A section seen along its neutral axis: u points across the axis and v along it, from the centroid.

    A plane is then strain = e0 - k u. The concrete is a set of bands from `low` to `high`, whose signed
    width is linear in u. The first axis of each array is the row, of length one where rows agree.
    """

    low: Array
    high: Array
    width: Array
    slope: Array
    sign: Array
    """Zero for horizontal strips. For polygon edges, the edge's v is `sign` times the width."""
    top: Array
    bottom: Array
    u: Array
    v: Array
    area: Array
    prestrain: Array
    is_turned: bool = False
    tapers: bool = True

    @classmethod
    def level(cls, section: Section, layers: Layers) -> "Frame":
        """The neutral axis horizontal. The concrete's lateral moment is not tracked."""
        levels, width, slope = map(np.atleast_2d, section.strips)
        z_c, y_c = by_layout(section.z_c), by_layout(section.y_c)
        z = levels - z_c
        concrete = z[:, :-1], z[:, 1:], width, slope, np.zeros((1, 1)), z[:, -1], z[:, 0]
        arrays = *concrete, layers.z - z_c, layers.y - y_c, layers.area, layers.prestrain
        return cls(*map(_once, arrays), is_turned=False, tapers=bool(slope.any()))  # type: ignore[misc,arg-type]

    def turned(self, sides: Array, angle: Array, stretch: float = 1) -> "Frame":
        """Of a level frame and its section's `sides`. u leans from the vertical toward +y by `angle`, row by row.

        With `stretch`, y is that many times as long, and the areas stay.
        """
        cos, sin = np.cos(angle), np.sin(angle)

        def turn(y: Array, z: Array) -> tuple[Array, Array]:
            y = y * stretch
            return (z * cos + y * sin).T, (y * cos - z * sin).T

        (u1, v1), (u2, v2) = (turn(*corners) for corners in sides)
        rise = u2 - u1
        sign = np.sign(rise) * (np.abs(rise) > 1e-9)
        slope = (v2 - v1) / np.where(sign == 0, np.inf, rise)
        share = sign / stretch
        bands = (
            np.minimum(u1, u2),
            np.maximum(u1, u2),
            share * np.where(rise > 0, v1, v2),
            share * slope,
            sign * stretch,
        )
        steel = *turn(self.v.T, self.u.T), self.area, self.prestrain
        return Frame(*bands, u1.max(axis=1), u1.min(axis=1), *steel, True)

    @cached_property
    def arrays(self) -> tuple[Array, ...]:
        concrete = (self.low, self.high, self.width, self.slope, self.sign, self.top, self.bottom)
        return *concrete, self.u, self.v, self.area, self.prestrain

    @cached_property
    def _length(self) -> int:
        return max(map(len, self.arrays))

    def __len__(self) -> int:
        return self._length

    def take(self, rows: Indices) -> "Frame":
        if self._length == 1:
            return self
        return Frame(*(take(a, rows) for a in self.arrays), self.is_turned, self.tapers)  # type: ignore[call-arg,arg-type]


def _once(values: Array) -> Array:
    """One row, if all agree."""
    return values if len(values) > 1 and (values != values[0]).any() else values[:1]


def concrete_forces(frame: Frame, law: ConcreteLaw, e0: Array, k: Array) -> Array:
    """(N, M about the v axis, M about the u axis) for each row."""
    forces = np.zeros((3, len(e0)))
    N, M, lateral = forces
    # A uniform strain gets a vanishing slope, which sends the limits of each piece to infinity.
    k = k if k.all() else np.where(k == 0, 1e-300, k)
    # Arrays are (point, band, row): numpy is fast only along a long last axis.
    low, high = frame.low.T, frame.high.T
    limit, end = None, low
    for piece in law.pieces(lambda: e0 - np.maximum(k * frame.top, k * frame.bottom)):
        start = end if piece.low == limit else ((e0 - piece.low) / k).clip(low, high)
        limit, end = piece.high, ((e0 - piece.high) / k).clip(low, high)
        length = end - start
        positions, weights = _gauss(piece.points if frame.tapers or callable(piece.stress) else 1)
        u = start + length * positions
        width = frame.width.T + frame.slope.T * (u - low) if frame.tapers else frame.width.T
        stress = piece.stress(e0 - k * u) if callable(piece.stress) else piece.stress
        force = stress * weights * (np.abs(length) * width)
        N += _total(force, (0, 1))
        M -= _total(force * u, (0, 1))
        if frame.is_turned:
            lateral -= _total(force * width * frame.sign.T, (0, 1)) / 2
    return forces


def steel_strains(frame: Frame, e0: Array, k: Array) -> Array:
    return frame.prestrain + e0[:, None] - k[:, None] * frame.u


def section_forces(frame: Frame, law: ConcreteLaw, steel: SteelLaws, e0: Array, k: Array) -> Array:
    forces = concrete_forces(frame, law, e0, k)
    N, M, lateral = forces
    u = frame.u.T
    pull = steel.stress((frame.prestrain.T + e0 - k * u).T).T * frame.area.T
    N += _total(pull)
    M -= _total(pull * u)
    lateral -= _total(pull * frame.v.T)
    return forces


@cache
def _gauss(points: int) -> tuple[Array, Array]:
    positions, weights = np.polynomial.legendre.leggauss(points)
    return (positions[:, None, None] + 1) / 2, weights[:, None, None] / 2
