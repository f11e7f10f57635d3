"""Moment against curvature under a constant axial force, with the neutral axis horizontal."""

from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Indices, Mask
from compliance.mechanics.integration import section_forces, steel_strains
from compliance.mechanics.roots import find_roots
from compliance.mechanics.ultimate import Ultimate

SHARES = np.array(sorted({*np.linspace(0, 1, 21), *np.geomspace(0.002, 0.5, 22)}))
REVERSE_SHARES = np.geomspace(1, 0.01, 9)


@dataclass(frozen=True)
class Curves:
    """(curve, point), from the unbent state to failure. Moments and curvatures are positive in each curve's sense."""

    k: Array
    M: Array
    k_yield: Array
    """By curve: where the first steel yields in tension; NaN if none does."""
    M_yield: Array
    steel_fails: Mask
    """By curve: whether the steel reaches its limit before the concrete does."""

    @property
    def peak(self) -> Array:
        return np.asarray(self.M.max(axis=1))

    def curvature_under(self, curve: int, M: Array) -> Array:
        """For a moment that only ever rose: a dip after cracking is jumped over."""
        rising = np.maximum.accumulate(self.M[curve])
        end = int(rising.argmax()) + 1
        return np.interp(M, rising[:end], self.k[curve, :end])


def moment_curvature(solver: Ultimate, N: Array, sagging: Mask, layouts: Indices) -> Curves:
    """One curve for each row. A section that cannot carry N gives NaN."""
    sense = np.where(sagging, 1.0, -1.0)
    failure = solver.moment(N, sagging, layouts)
    # Prestress, or N on unsymmetric steel, bends the section before any moment does: so begin beyond zero.
    reverse = -sense * solver.law.peak_strain / solver.section.height
    k = np.column_stack([reverse[:, None] * REVERSE_SHARES, failure.k[:, None] * SHARES])
    rows = np.arange(len(N)).repeat(k.shape[1])
    M, yielded = (values.reshape(k.shape) for values in _state(solver, N[rows], layouts[rows], k.ravel()))
    M[:, -1] = sense * failure.factor
    k, M, yielded = _from_no_moment(k, M, yielded, sense)

    first = (yielded >= 1).argmax(axis=1)
    every, before = np.arange(len(N)), np.maximum(first - 1, 0)
    bracket = k[every, before], k[every, first], yielded[every, before] - 1, yielded[every, first] - 1
    k_yield = find_roots(lambda k, rows: _state(solver, N[rows], layouts[rows], k)[1] - 1, *bracket, 1e-4)
    M_yield = _state(solver, N, layouts, k_yield)[0]

    # The yield point is the curve's sharpest corner, so it joins the points.
    k = np.column_stack([k, np.where(np.isnan(k_yield), k[:, 0], k_yield)]) * sense[:, None]
    M = np.column_stack([M, np.where(np.isnan(k_yield), M[:, 0], M_yield)]) * sense[:, None]
    order = k.argsort(axis=1)
    k, M = np.take_along_axis(k, order, 1), np.take_along_axis(M, order, 1)
    return Curves(k, M, sense * k_yield, sense * M_yield, np.abs(failure.t - 3) > 2)


def _from_no_moment(k: Array, M: Array, yielded: Array, sense: Array) -> tuple[Array, Array, Array]:
    """Move every point ahead of the curve's last passage through zero onto that passage."""
    every, count = np.arange(len(k)), k.shape[1]
    loaded = sense[:, None] * M > 0
    last = np.where(loaded.all(axis=1), 0, count - 1 - (~loaded[:, ::-1]).argmax(axis=1)).clip(max=count - 2)
    (k_a, k_b), (M_a, M_b) = ((values[every, last], values[every, last + 1]) for values in (k, M))
    unbent = k_a + (k_b - k_a) * np.nan_to_num(M_a / (M_a - M_b), nan=1).clip(0, 1)
    ahead = np.arange(count) <= last[:, None]
    return np.where(ahead, unbent[:, None], k), np.where(ahead, 0, M), np.where(ahead, 0, yielded)


def _state(solver: Ultimate, N: Array, layouts: Indices, k: Array) -> tuple[Array, Array]:
    """The moment at curvature k, and the highest ratio of a steel's strain to its yield strain."""
    frame, law, steel = solver.level.take(layouts), solver.law, solver.steel
    to_centroid = np.maximum(k * frame.top, k * frame.bottom)

    def imbalance(edge: Array, rows: Indices) -> Array:
        return np.asarray(section_forces(frame.take(rows), law, steel, edge + to_centroid[rows], k[rows])[0] - N[rows])

    # Past its peak a softening law gives less, so the bracket stops where the whole section has passed it.
    low = -np.minimum(law.ultimate_strain * (1 + 1e-9), law.peak_strain + np.abs(k) * solver.section.height)
    every, unstressed = np.arange(len(k)), np.zeros_like(k)
    at_zero = imbalance(unstressed, every)
    far = np.where(at_zero >= 0, low, 0.05)
    edge = find_roots(imbalance, unstressed, far, at_zero, imbalance(far, every), 1e-8)
    e0 = edge + to_centroid
    ratios = np.where(frame.area > 0, steel_strains(frame, e0, k) * steel.E / steel.strength, 0)
    return section_forces(frame, law, steel, e0, k)[1], ratios.max(axis=1, initial=0)
