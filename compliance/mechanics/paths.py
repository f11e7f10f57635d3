"""Straight load paths in the (N, M) plane, and brackets of where they cross a sampled loop."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from compliance.arrays import Array, Indices, Mask
from compliance.mechanics.roots import find_roots

PARTS = 144
"""Into which a fine loop divides each interval of the grid."""
FEW = 200
"""Up to so many paths, the calls of numpy cost more than their length."""
_SHARES = np.linspace(0, 1, PARTS + 1)
_LONG_SEARCH = [stride * np.arange(1, 12)[:, None] for stride in (12, 1)]
_SHORT_SEARCH = [np.array(steps)[:, None] for steps in ([72], [36], [18], [9], [3, 6], [1, 2])]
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
        size = np.hypot(direction[0], direction[1])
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
    """f(a) < 0 ≤ f(b), with a first guess between them, and the |f| that is small enough."""

    a: Array
    b: Array
    f_a: Array
    f_b: Array
    guess: Array
    small: Array

    @classmethod
    def of(cls, grid: Array, at: Indices, f_a: Array, f_b: Array) -> "Bracket":
        a, b = grid[at], grid[at + 1]
        return cls(a, b, f_a, f_b, a + (b - a) * (f_a / (f_a - f_b)), 1e-11 * (f_b - f_a))

    def solve(self, f: Callable[[Array, Indices], Array]) -> Mask:
        """Whether the search ended. Its root is the last point at which `f` was asked for that row.

        Where rounding has hidden the change of sign, that is the guess, and the caller must judge it.
        """
        missed = f(self.guess, np.arange(len(self.guess)))
        solved = np.abs(missed) <= self.small
        if not solved.all():
            rows = np.flatnonzero(~solved)
            short = missed[rows] < 0
            far, f_far = np.where(short, self.b[rows], self.a[rows]), np.where(short, self.f_b[rows], self.f_a[rows])
            found = find_roots(
                lambda t, still: f(t, rows[still]), self.guess[rows], far, missed[rows], f_far, small=self.small[rows]
            )
            solved[rows] = np.isfinite(found) | (missed[rows] * f_far > 0)
        return solved


class FineLoop:
    """One loop, sampled so densely that a cubic through four samples usually is the answer.

    An interval of the grid is sampled when a path first meets it.
    """

    def __init__(self, grid: Array) -> None:
        self._sampled = np.zeros(len(grid) - 1, dtype=bool)
        self.t = (grid[:-1, None] + np.diff(grid)[:, None] * _SHARES).ravel()
        self.N, self.M = np.empty((2, len(self.t)))

    def bracket(self, paths: Paths, interval: Indices, forces: Callable[[Array], Array]) -> Bracket:
        if not (known := self._sampled[interval]).all():
            new = np.flatnonzero(np.bincount(interval[~known]))
            samples = (new[:, None] * len(_SHARES) + np.arange(len(_SHARES))).ravel()
            self.N[samples], self.M[samples] = forces(self.t[samples])[:2]
            self._sampled[new] = True
        first = at = interval * len(_SHARES)
        for steps in _LONG_SEARCH if len(at) <= FEW else _SHORT_SEARCH:
            samples = at + steps
            behind = paths.aside(self.N[samples], self.M[samples]) < 0
            at = at + steps[0] * (behind[0] if len(steps) == 1 else np.logical_and.accumulate(behind).sum(axis=0))

        # The grid's points are corners of the loop, so the four samples stay between two of them.
        four = np.minimum(np.maximum(at - 1, first), first + PARTS - 3) + _FOUR
        N, M, t = self.N[four], self.M[four], self.t[four]
        f, rows, place = paths.aside(N, M), np.arange(len(at)), at - four[0]
        with np.errstate(all="ignore"):
            linear = Bracket.of(self.t, at, f[place, rows], f[place + 1, rows])
            for order in (1, 2, 3):  # Neville's scheme, for t as a cubic in f
                t = (f[order:] * t[:-1] - f[:-order] * t[1:]) / (f[order:] - f[:-order])
        # Rounding can move a crossing that lies on a sample to just outside its bracket.
        guess = np.fmin(np.fmax(linear.guess, linear.a), linear.b)
        guess = np.where((t[0] >= linear.a) & (t[0] <= linear.b) & (linear.f_b != 0), t[0], guess)
        return linear._replace(
            guess=guess, small=np.maximum(linear.small, 1e-9 * np.abs(paths.ahead(N, M)).min(axis=0))
        )
