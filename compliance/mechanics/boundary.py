"""Where a straight load path meets a closed family of strain planes.

The planes of a family trace a loop in the (N, M) plane. Failure planes trace the interaction diagram, and
elastic planes of unit size trace a loop too, so one search serves the ultimate and the cracked section.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compliance.arrays import Array, Indices, Mask, by_layout, runs
from compliance.mechanics import skew
from compliance.mechanics.integration import Frame, section_forces
from compliance.mechanics.laws import ConcreteLaw
from compliance.mechanics.paths import Loops, Paths
from compliance.mechanics.section import Section
from compliance.mechanics.steel import Layers, SteelLaws, take

CHUNK = 16384
"""Rows solved together: enough to amortise numpy's overhead, few enough to stay in the cache."""
PARTS, WORTH_PARTS = 32, 500
"""A lone loop, or one that so many rows meet, is sampled this many times as densely as the grid."""
ANGLES = np.linspace(-np.pi / 2, np.pi / 2, 13) + 1e-3
"""Half a turn gives the same planes and the opposite imbalance, so these always bracket the neutral axis."""


@dataclass(frozen=True)
class Meeting:
    """Row by row, start + factor × direction is the force of the plane (e0, k) turned by `angle`.

    `factor` is -inf where the path misses the loop, and NaN where the search failed.
    """

    factor: Array
    t: Array
    e0: Array
    k: Array
    angle: Array


class Boundary(ABC):
    grid: Array
    """Values of t that go once round the loop, from tension through sagging to compression and back."""

    def __init__(
        self, section: Section, layers: Layers, law: ConcreteLaw, steel: SteelLaws, restrained: bool = False
    ) -> None:
        self.section, self.layers, self.law, self.steel = section, layers, law, steel
        self._askew = ~is_balanced(section, layers) & (not restrained)
        self.skews = bool(self._askew.any())
        self.level = Frame.level(section, layers)
        self._height = float(np.mean(section.height))
        self._scale = np.array([1, 1 / self._height, 1 / self._height])[:, None]
        # Neighbouring layouts that are alike share a loop.
        self._firsts, self._loop_of = runs(*self.level.arrays, section.index)
        self._sampled: dict[int, Loops] = {}

    @abstractmethod
    def planes(self, frame: Frame, t: Array) -> tuple[Array, Array]:
        """e0 and k of the family's planes."""

    def forces(self, frame: Frame, t: Array) -> Array:
        return section_forces(frame, self.law, self.steel, *self.planes(frame, t))

    def frame(self, layouts: Indices, angle: Array) -> Frame:
        return self.turned(layouts, angle) if self.skews or angle.any() else self.level.take(layouts)

    def turned(self, layouts: Indices, angle: Array, stretch: float = 1) -> Frame:
        return self.level.take(layouts).turned(self.section.sides(layouts), angle, stretch)

    @cached_property
    def _squaring(self) -> float:
        """The stretch that makes the section about as wide as deep. In a wall, the axis would else turn by leaps."""
        return float(np.mean(np.sqrt(self.section.I / self.section.I_lateral)))

    def loop_of(self, layouts: Indices) -> Indices:
        """Which of the distinct layouts each is."""
        return self._loop_of[layouts] if len(self._firsts) > 1 else np.zeros_like(layouts)

    def meet(self, start: Array, direction: Array, layouts: Indices) -> Meeting:
        """Where each path leaves the loop. `start` and `direction` are (N, M, lateral M) by row."""
        plain = not (self.skews or direction[::2].any() or start.any()) and (M := direction[1]).all()
        if plain and len(layouts) >= 2 * len(self._firsts) - 2:
            found = self._in_pure_bending.take(2 * self.loop_of(layouts) + (M < 0), axis=1)
            return Meeting(found[0] / np.abs(M), *found[1:])
        return Meeting(*self._meet(start, direction, layouts))

    @cached_property
    def _in_pure_bending(self) -> Array:
        direction = np.zeros((3, 2 * len(self._firsts)))
        direction[1, ::2], direction[1, 1::2] = 1, -1
        return self._meet(0 * direction, direction, self._firsts.repeat(2))

    @np.errstate(all="ignore")
    def _meet(self, start: Array, direction: Array, layouts: Indices) -> Array:
        start, direction = start * self._scale, direction * self._scale
        found = np.zeros((5, len(layouts)))
        askew = (direction[2] != 0) | (start[2] != 0) | take(self._askew, layouts)
        level, turned = (~askew).nonzero()[0], askew.nonzero()[0]
        dense = len(self._firsts) == 1 or len(level) >= WORTH_PARTS * len(self._firsts)
        for rows in _chunks(level, CHUNK):
            some = rows if len(turned) else slice(rows[0], rows[-1] + 1)
            frame, loops = self.level.take(layouts[some]), self._level_loops(PARTS if dense else 1)
            path = start[:, some], direction[:, some]
            found[:4, some] = self._meet_in(frame, loops, self.loop_of(layouts[some]), *path)[:4]
        for rows in _chunks(turned[layouts[turned].argsort(kind="stable")], CHUNK // 32):
            found[:, rows] = self._meet_skew(start[:, rows], direction[:, rows], layouts[rows])
        return found

    def surely_holds_origin(self, layouts: Indices) -> Mask:
        """Whether the sampled loop has the unloaded state on its inner side throughout."""
        N, M = self._level_loops(1).forces[:2]
        inside = (N[:, :-1] * M[:, 1:] - M[:, :-1] * N[:, 1:] >= -1e-12 * np.abs(N).max() ** 2).all(axis=1)
        return np.asarray(inside[self.loop_of(layouts)] & ~take(self._askew, layouts))

    def _level_loops(self, parts: int) -> Loops:
        if parts not in self._sampled:
            t = np.interp(np.arange((len(self.grid) - 1) * parts + 1) / parts, np.arange(len(self.grid)), self.grid)
            self._sampled[parts] = Loops(t, self._around(self.level.take(self._firsts), t), parts)
        return self._sampled[parts]

    @cached_property
    def _turned_loops(self) -> Array:
        return self._loops_at_angles(np.zeros(1, dtype=np.intp))

    def _loops_at_angles(self, layouts: Indices) -> Array:
        """(force, angle, layout, t)"""
        frame = self.turned(np.tile(layouts, len(ANGLES) - 1), ANGLES[:-1].repeat(len(layouts)), self._squaring)
        return self._around(frame, self.grid).reshape(3, len(ANGLES) - 1, len(layouts), -1)

    def _around(self, frame: Frame, t: Array) -> Array:
        """The scaled forces as (force, row of the frame, t)."""
        parts = _chunks(np.arange(len(frame)), CHUNK // len(t))
        forces = [self.forces(frame.take(rows.repeat(len(t))), np.tile(t, len(rows))) for rows in parts]
        loops: Array = (np.concatenate(forces, axis=1) * self._scale).reshape(3, len(frame), len(t))
        loops[..., -1] = loops[..., 0]
        return loops

    def _meet_in(self, frame: Frame, loops: Loops, loop: Indices, start: Array, direction: Array) -> Array:
        """(factor, t, e0, k, lateral imbalance), with the neutral axis held at the angle of each row's frame."""
        paths = Paths.of(start, direction)
        at, leaves = loops.exits(paths, loop)
        if not leaves.all():
            found, rows = np.full((5, len(loop)), np.nan), leaves.nonzero()[0]
            found[0, np.isfinite(paths.across + take(loops.extent, loop))] = -np.inf
            if len(rows):
                found[:, rows] = self._meet_in(frame.take(rows), loops, loop[rows], start[:, rows], direction[:, rows])
            return found
        state = np.empty((6, len(loop)))

        def off_path(t: Array, rows: Indices) -> Array:
            every = len(rows) == len(loop)
            here = frame if every else frame.take(rows)
            e0, k = self.planes(here, t)
            force = section_forces(here, self.law, self.steel, e0, k) * self._scale
            for kept, new in zip(state, (*force, t, e0, k), strict=True):
                kept[slice(None) if every else rows] = new
            return paths.take(rows).aside(force[0], force[1])

        solved = loops.bracket(paths, loop, at).solve(off_path)
        (N, M, lateral), extent = state[:3], take(loops.extent, loop)
        # Many planes give pure tension once all steel yields. The uniform one is the one to show.
        if (np.abs(N - take(loops.forces[0, :, 0], loop)) <= 1e-10 * extent).any():
            torn = np.abs(state[:3] - loops.forces[:, loop, 0]).max(axis=0) <= 1e-10 * extent
            state[3, torn] = self.grid[0]
            state[4:, torn] = self.planes(frame.take(torn.nonzero()[0]), state[3, torn])
        distance = paths.ahead(N, M)
        distance[np.abs(distance) < 1e-10 * extent] = 0
        distance[~(solved & (np.abs(paths.aside(N, M)) <= 1e-8 * extent))] = np.nan
        factor = distance / paths.size
        if not solved.all():
            state[3:, ~solved] = np.nan
        return np.array([factor, *state[3:], (lateral - start[2] - factor * direction[2]) * paths.size / extent])

    def _meet_skew(self, start: Array, direction: Array, layouts: Indices) -> Array:
        """Turn the neutral axis until the moment about the other axis balances too."""
        start, direction = (path * np.array([[1], [1], [self._squaring]]) for path in (start, direction))
        used, loop = np.unique(self.loop_of(layouts), return_inverse=True)
        loops = self._turned_loops if len(self._firsts) == 1 else self._loops_at_angles(self._firsts[used])

        def forces(t: Array, angle: Array, rows: Indices) -> tuple[Array, Array, Array]:
            frame = self.turned(layouts[rows], angle, self._squaring)
            e0, k = self.planes(frame, t)
            return skew.turn(section_forces(frame, self.law, self.steel, e0, k) * self._scale, -angle), e0, k

        found = skew.by_newton(forces, loops, loop, self.grid, ANGLES, start, direction)
        for rows in _chunks(np.flatnonzero(np.isnan(found[0])), CHUNK // 128):
            found[:, rows] = self._by_brackets(start[:, rows], direction[:, rows], layouts[rows])
        upright, lateral = np.cos(found[4]), np.sin(found[4]) * self._squaring
        found[3:] = found[3] * np.hypot(upright, lateral), np.arctan2(lateral, upright)
        return found

    def _by_brackets(self, start: Array, direction: Array, layouts: Indices) -> Array:
        def solve(angle: Array, rows: Indices) -> Array:
            frame = self.turned(layouts[rows], angle, self._squaring)
            path = skew.turn(start[:, rows], angle), skew.turn(direction[:, rows], angle)
            return self._meet_in(frame, Loops(self.grid, self._around(frame, self.grid)), np.arange(len(rows)), *path)

        return skew.by_brackets(solve, ANGLES[::2], np.linalg.norm(direction, axis=0))


def _chunks(rows: Indices, size: int) -> Iterator[Indices]:
    return (rows[first : first + size] for first in range(0, len(rows), size))


def is_balanced(section: Section, layers: Layers) -> Mask:
    """By layout, whether bending about the horizontal axis raises no moment about the vertical one.

    Bars must balance level by level. Tendons weave, so it is enough that they balance in each half of the depth.
    """
    measures = (by_layout(np.atleast_1d(measure)) for measure in (section.height, section.width, section.y_c))
    arrays = (layers.y, layers.z, layers.area, *measures)
    firsts, run = runs(*arrays)
    y, z, area, height, width, y_c = (take(array, firsts) for array in arrays)
    level = np.where(layers.is_tendon, -1.0 - (z > height / 2), z)
    together = np.abs(level[:, :, None] - level[:, None, :]) < 1e-6
    lean = (together * (area * (y - y_c))[:, None, :]).sum(axis=2)
    allowed = np.where(layers.is_tendon, 5e-3, 1e-6) * width * area.sum(axis=1, keepdims=True)
    return np.asarray(section.balanced & (np.abs(lean) <= allowed).all(axis=1)[run])
