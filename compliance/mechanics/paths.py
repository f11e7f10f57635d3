"""Straight load paths in the (N, M) plane, and brackets of where they cross a sampled loop."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from compliance.arrays import Array, Indices, Mask
from compliance.mechanics.roots import find_roots
from compliance.mechanics.steel import take

FEW = 200
"""Up to so many paths, the calls of numpy cost more than their length."""
SECANTS = 5
"""Steps before a path goes to the slower search that cannot lose its bracket."""
_FOUR = np.arange(4)[:, None]


class Paths(NamedTuple):
    """By row: the unit direction (n, m), the start's coordinates across and along it, and the direction's length."""

    n: Array
    m: Array
    across: Array
    along: Array
    size: Array

    @classmethod
    def of(cls, start: Array, direction: Array) -> "Paths":
        size = np.sqrt(direction[0] ** 2 + direction[1] ** 2)
        n, m = direction[0] / size, direction[1] / size
        return cls(n, m, n * start[1] - m * start[0], n * start[0] + m * start[1], size)

    def take(self, rows: Indices) -> "Paths":
        """`rows` rise, so as many as there are means all."""
        return self if len(rows) == len(self.n) else Paths(*(values[rows] for values in self))

    def aside(self, N: Array, M: Array) -> Array:
        return self.n * M - self.m * N - self.across

    def ahead(self, N: Array, M: Array) -> Array:
        return self.n * N + self.m * M - self.along

    def exits(self, N: Array, M: Array) -> tuple[Indices, Mask, Array]:
        """Of loops as (row, sample): the interval where each path leaves, whether it does, and how far aside it is."""
        if len(N) == 1 and len(self.n) > FEW:
            aside = np.array([self.n, -self.m, -self.across]).T @ np.array([M[0], N[0], np.ones_like(N[0])])
        else:
            aside = self.aside(N.T, M.T).T
        behind = aside < 0
        leaves = behind[:, :-1] > behind[:, 1:]
        at, left = leaves.argmax(axis=1), leaves.any(axis=1)
        if np.count_nonzero(leaves) > np.count_nonzero(left):
            # A loop that is not quite convex is left more than once. The nearest exit is the safe one.
            ahead = self.ahead(N.T, M.T).T
            at = np.where(leaves, ahead[:, :-1] + ahead[:, 1:], np.inf).argmin(axis=1)
        return at, np.asarray(left), aside


class Bracket(NamedTuple):
    """f(a) < 0 ≤ f(b), with a guess between them, dt/df there, and the |f| that is small enough."""

    a: Array
    b: Array
    f_a: Array
    f_b: Array
    guess: Array
    rate: Array
    small: Array

    def solve(self, f: Callable[[Array, Indices], Array]) -> Mask:
        """Whether the search ended. Its root is the last point at which `f` was asked for that row.

        Where rounding has hidden the change of sign, that is an end, and the caller must judge it.
        """
        a, b, _, _, t, rate, small = self
        rows: Any = np.arange(len(t))
        solved = np.ones(len(t), dtype=bool)
        missed = f(t, rows)
        for step in range(SECANTS + 1):
            if not len(still := (~(np.abs(missed) <= small)).nonzero()[0]):
                return solved
            if len(still) < len(rows):
                rows, a, b, t, rate, small, missed = (v[still] for v in (rows, a, b, t, rate, small, missed))
            if step < SECANTS:
                before, t = t, np.fmin(np.fmax(t - rate * missed, a), b)
                earlier, missed = missed, f(t, rows)
                rate = (t - before) / (missed - earlier)
        short = missed < 0
        far, f_far = np.where(short, b, a), np.where(short, self.f_b[rows], self.f_a[rows])
        found = find_roots(lambda t, open_: f(t, rows[open_]), t, far, missed, f_far, small=small)
        solved[rows] = np.isfinite(found) | (missed * f_far > 0)
        return solved


class Loops:
    """Loops that are sampled at the same values of t. `forces` is (N, M or lateral M, loop, sample).

    Each interval of the grid is divided into so many `parts`, a power of two.
    """

    def __init__(self, t: Array, forces: Array, parts: int = 1) -> None:
        self.t, self.forces, self.parts = t, forces, parts
        self.extent: Array = np.abs(forces).max(axis=(0, 2))

    @cached_property
    def _bearings(self) -> tuple[Array, Array] | None:
        """If every loop goes once round the origin and never turns back: where each begins, and all their angles."""
        N, M = self.forces[:2]
        angles = np.arctan2(M, N)
        turns = angles[:, 1:] - angles[:, :-1]
        turns += 2 * np.pi * (turns < -np.pi)
        off_origin = (np.abs(N) + np.abs(M)).min(axis=1) > 1e-6 * self.extent
        if not (turns.min() > -1e-12 and turns.max() < 3 and off_origin.all()):
            return None
        # Each loop gets a stretch of its own, so that one search serves them all.
        rising = np.zeros_like(angles)
        np.cumsum(turns.clip(0), axis=1, out=rising[:, 1:])
        if np.abs(rising[:, -1] - 2 * np.pi).max() > 1e-6:
            return None
        return angles[:, 0], (rising + 8 * np.arange(len(rising))[:, None]).ravel()

    def exits(self, paths: Paths, loop: Indices) -> tuple[Indices, Mask]:
        """The interval in which each path leaves its loop, and whether it does."""
        if not (paths.across.any() or paths.along.any()) and self._bearings:
            begins, rising = self._bearings
            bearing = np.arctan2(paths.m, paths.n) - take(begins, loop)
            bearing += 2 * np.pi * (bearing <= 0)
            at = rising.searchsorted(bearing + 8 * loop) - 1 - len(self.t) * loop
            return at.clip(0, len(self.t) - 2), np.isfinite(bearing)
        at, leaves, _ = paths.exits(*(take(force[:, :: self.parts], loop) for force in self.forces[:2]))
        at, left = at * self.parts, self.parts
        while left > 1:
            # Many paths halve the interval, and few try all its samples at once.
            tried = 2 if len(at) > FEW else left
            left //= tried
            samples = at + len(self.t) * loop + left * np.arange(1, tried)[:, None]
            behind = paths.aside(self.forces[0].take(samples), self.forces[1].take(samples)) < 0
            at = at + left * np.logical_and.accumulate(behind).sum(axis=0)
        return at, leaves

    def bracket(self, paths: Paths, loop: Indices, at: Indices) -> Bracket:
        """A cubic through the four nearest samples often is the answer."""
        first = (at - 1).clip(0, len(self.t) - 4)
        four = first + _FOUR
        samples = four + len(self.t) * loop
        N, M, t = self.forces[0].take(samples), self.forces[1].take(samples), self.t.take(four)
        f, left = paths.aside(N, M), (at - first) * len(at) + np.arange(len(at))
        a, b, f_a, f_b = t.take(left), t.take(left + len(at)), f.take(left), f.take(left + len(at))
        # Newton's divided differences, for t as a cubic in f.
        d_1 = (t[1:] - t[:-1]) / (f[1:] - f[:-1])
        d_2 = (d_1[1:] - d_1[:-1]) / (f[2:] - f[:-2])
        d_3 = (d_2[1] - d_2[0]) / (f[3] - f[0])
        square = d_2[0] - f[2] * d_3
        line = d_1[0] - f[1] * square
        guess, rate = t[0] - f[0] * line, line - f[0] * (square - f[1] * d_3)
        if not (smooth := (guess >= a) & (guess <= b) & (rate > 0) & (f_b != 0)).all():
            # Rounding can move a crossing that lies on a sample to just outside its bracket.
            rate = np.where(smooth, rate, (b - a) / (f_b - f_a))
            guess = np.where(smooth, guess, np.fmin(np.fmax(a - f_a * rate, a), b))
        reach = np.abs(paths.ahead(N.take(left), M.take(left)))
        return Bracket(a, b, f_a, f_b, guess, rate, np.maximum(1e-11 * (f_b - f_a), 1e-10 * reach))
