"""A prismatic beam on rigid supports, by the stiffness method. Loads and deflections are positive downward."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from compliance.arrays import Array, Indices, Mask

End = Literal["pinned", "fixed", "free"]
GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


@dataclass(frozen=True)
class Loading:
    stretches: Sequence[tuple[float, float, float]] = ()
    """(from, to, load per length)"""
    points: Sequence[tuple[float, float]] = ()
    """(position, force)"""


class Beam:
    """Stations are x with `from_left`, which picks the side where something jumps.

    The unknowns of the method end up as each span's two end moments. Between them, statics gives the rest.
    """

    def __init__(self, spans: Sequence[float], ends: tuple[End, End] = ("pinned", "pinned")) -> None:
        self.spans, self.ends = np.array(spans, dtype=float), ends
        self.nodes: Array = np.append(0, self.spans.cumsum().round(6))
        self.length = float(self.nodes[-1])
        self.overhangs: Mask = np.zeros(len(spans), dtype=bool)
        self.overhangs[0] = ends[0] == "free"
        self.overhangs[-1] |= ends[1] == "free"
        self.redundancy = len(spans) - 1 + ends.count("fixed") - ends.count("free")

    def span_of(self, x: Array, from_left: Mask | bool) -> Indices:
        inner = self.nodes[1:-1]
        return np.where(from_left, inner.searchsorted(x, "left"), inner.searchsorted(x, "right"))

    def end_moments(self, loading: Loading) -> Array:
        """(span, 2). Two Gauss points for each stretch and span give the fixed-end actions exactly."""
        if not (self.redundancy or self.overhangs.any()):
            return np.zeros((1, 2))  # one span on two hinges
        points = list(loading.points)
        for start, end, q in loading.stretches:
            for a, b in zip(self.nodes[:-1].clip(start, end), self.nodes[1:].clip(start, end), strict=True):
                points += [(a + (b - a) * share, q * (b - a) / 2) for share in GAUSS if b > a]
        x, force = np.array(points).reshape(-1, 2).T
        span, s, L = self._local(x, False)
        shapes = np.array([1 - 3 * s**2 + 2 * s**3, L * s * (1 - s) ** 2, 3 * s**2 - 2 * s**3, L * s**2 * (s - 1)])
        return np.asarray(self._solve(span, shapes, -force[None])[0])

    def restraint(self, x: Array, from_left: Mask | bool, kinks: Array) -> Array:
        """(case, span, 2): the end moments that the supports raise against sagging kinks at x, each EI × angle."""
        span, s, L = self._local(x, from_left)
        curvatures = np.array([(12 * s - 6) / L**2, (6 * s - 4) / L, (6 - 12 * s) / L**2, (6 * s - 2) / L])
        return self._solve(span, curvatures, kinks) if self.redundancy else np.zeros((len(kinks), len(self.spans), 2))

    def between(self, end_moments: Array, x: Array, from_left: Mask) -> tuple[Array, Array]:
        """V and M of the end moments alone."""
        span, s, L = self._local(x, from_left)
        left, right = end_moments[..., span, 0], end_moments[..., span, 1]
        return (right - left) / L, left + (right - left) * s

    def simply_supported(self, loading: Loading, x: Array, from_left: Mask) -> tuple[Array, Array]:
        """V and M with every span on its own."""
        span, s, L = self._local(x, from_left)
        u, V, M = s * L, np.zeros(x.shape), np.zeros(x.shape)
        for start, end, q in loading.stretches:
            a, b = (np.minimum(np.maximum(at - self.nodes[span], 0), L) for at in (start, end))
            reaction, passed = q * (b - a) * (1 - (a + b) / 2 / L), np.minimum(np.maximum(u, a), b) - a
            V += reaction - q * passed
            M += reaction * u - q * passed * (u - a - passed / 2)
        for at, force in loading.points:
            own = self.span_of(np.array(at), False)
            a, before = at - self.nodes[own], (x < at) | ((x == at) & from_left)
            V += (span == own) * force * np.where(before, L - a, -a) / L
            M += (span == own) * force * np.where(before, (L - a) * u, a * (L - u)) / L
        return V, M

    def reactions(self, loading: Loading) -> Array:
        """Upward, by node. A load that stands on a support goes straight into it."""
        x, from_left = np.append(self.nodes[:-1], self.nodes[1:]), np.arange(2 * len(self.spans)) >= len(self.spans)
        V = self.simply_supported(loading, x, from_left)[0] + self.between(self.end_moments(loading), x, from_left)[0]
        standing = sum(force * (self.nodes == at) for at, force in loading.points)
        return np.asarray(np.append(V[~from_left], 0) - np.append(0, V[from_left]) + standing)

    def torque(self, twisting: Loading, x: Array, from_left: Mask) -> Array:
        """Every support holds the twist, so torque runs as the shear of a simple span, or of a cantilever."""
        if not any(load[-1] for load in (*twisting.stretches, *twisting.points)):
            return np.zeros(x.shape)
        ends = self.end_moments(twisting) * self.overhangs[:, None]
        return np.asarray(self.simply_supported(twisting, x, from_left)[0] + self.between(ends, x, from_left)[0])

    @cached_property
    def redundant_ends(self) -> Mask:
        """(span, 2): the end moments that statics alone does not fix."""
        redundant = np.ones(len(self.nodes), dtype=bool)
        for end, outer, inner in ((self.ends[0], 0, 1), (self.ends[1], -1, -2)):
            redundant[outer] &= end == "fixed"
            redundant[inner] &= end != "free"
        return np.column_stack([redundant[:-1], redundant[1:]])

    def deflection(self, x: Array, curvature: Array) -> Array:
        """From the curvature at the stations, in the last axis, taken as linear between them."""
        step, left, right = np.diff(x), curvature[..., :-1], curvature[..., 1:]
        zero = np.zeros((*curvature.shape[:-1], 1))
        slope = np.concatenate([zero, (step * (left + right) / 2).cumsum(axis=-1)], axis=-1)
        rise = np.concatenate([zero, (step * slope[..., :-1] + step**2 * (2 * left + right) / 6).cumsum(axis=-1)], -1)
        held = np.searchsorted(x, self.nodes[int(self.ends[0] == "free") :])
        held = held[:-1] if self.ends[1] == "free" else held
        if len(held) == 1:
            return np.asarray(rise[..., held] + slope[..., held] * (x - x[held]) - rise)
        # Each span hangs from its own chord, and an overhang from that of its neighbour.
        chord = np.clip(np.searchsorted(x[held], x, "right") - 1, 0, len(held) - 2)
        a, b = held[chord], held[chord + 1]
        return np.asarray(rise[..., a] + (rise[..., b] - rise[..., a]) * (x - x[a]) / (x[b] - x[a]) - rise)

    def _local(self, x: Array, from_left: Mask | bool) -> tuple[Indices, Array, Array]:
        span = self.span_of(x, from_left)
        length = self.spans[span]
        return span, (x - self.nodes[span]) / length, length

    def _solve(self, span: Indices, shapes: Array, amounts: Array) -> Array:
        """Each node has an upward displacement and a rotation, and EI = 1."""
        count = len(self.spans)
        own = np.arange(count)[:, None] == span
        actions = np.einsum("cp,sp,dp->csd", amounts, own, shapes, optimize=True)
        pattern = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
        scale = np.array([[1 / L, 1, 1 / L, 1] for L in self.spans])
        elements = pattern * scale[:, :, None] * scale[:, None, :] / self.spans[:, None, None]
        stiffness, loads = np.zeros((2 * count + 2, 2 * count + 2)), np.zeros((len(amounts), 2 * count + 2))
        for i in range(count):
            stiffness[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += elements[i]
            loads[:, 2 * i : 2 * i + 4] += actions[:, i]
        free = np.tile([False, True], count + 1)
        free[:2], free[-2:] = ((end == "free", end != "fixed") for end in self.ends)
        movement = np.zeros_like(loads)
        movement[:, free] = np.linalg.solve(stiffness[np.ix_(free, free)], loads[:, free].T).T
        by_span = np.stack([movement[:, 2 * i : 2 * i + 4] for i in range(count)], axis=1)
        end_forces = np.einsum("sde,cse->csd", elements, by_span) - actions
        moments = end_forces[..., [1, 3]] * [-1, 1]
        # A hinge must carry exactly nothing: rules read the sign of M.
        return np.where(np.abs(moments) > 1e-10 * np.abs(actions[..., [1, 3]]).max(initial=0), moments, 0.0)
