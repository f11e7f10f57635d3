"""The resistance of a section to axial force and bending. Steel does not displace concrete."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from compliance.arrays import Array, Indices, Mask
from compliance.mechanics.boundary import Boundary, Meeting
from compliance.mechanics.integration import Frame
from compliance.mechanics.laws import UltimateLaw

UNLIMITED = 10.0
"""Stands for the strain limit of steel that has none."""
UNDENTED = 0.9
"""A strain limit on next to no steel dents the resistance, which is otherwise convex, by less than the rest."""


class Ultimate(Boundary):
    """The failure planes. Sagging ones have t from 0 to 3, and hogging ones mirror them from 3 to 6.

    0 to 1: the steel is at its limit. 1 to 2: the compressed edge is. 2 to 3: the whole section is
    compressed, and the plane turns about the depth where the strain is the law's peak strain.
    """

    law: UltimateLaw
    _half = np.concatenate([np.linspace(0, 1, 6)[:-1], 1 + np.linspace(0, 1, 13)[:-1] ** 1.5, [2, 2.3, 2.6, 2.85]])
    grid = np.concatenate([_half, [3], 6 - _half[::-1]])

    def planes(self, frame: Frame, t: Array) -> tuple[Array, Array]:
        sagging = t <= 3
        t, side = np.minimum(t, 6 - t), 2.0 * sagging - 1
        edge, height = np.where(sagging, frame.top, frame.bottom), frame.top - frame.bottom
        peak, crushing = self.law.peak_strain, self.law.ultimate_strain

        limit, uniform, unlimited = self._shared_limits or self._limits(frame)
        along = t.clip(0, 1)
        edge_strain = uniform - along * (uniform + crushing)
        k = np.minimum.reduce((limit - edge_strain) / (side * (edge - frame.u.T)), initial=np.inf)
        if unlimited is not None:
            k = np.where(unlimited, along * (UNLIMITED + uniform + crushing) / height, k)

        past = t - along
        k = k / (1 + past * (k * height / crushing - 1))
        if (compressed := t > 2).any():
            edge_strain = np.where(compressed, (t - 2) * (crushing - peak) - crushing, edge_strain)
            k = np.where(compressed, (3 - t) * crushing / height, k)
        k *= side
        return edge_strain + k * edge, k

    def _limits(self, frame: Frame) -> tuple[Array, Array, Mask | None]:
        """The strain that each layer may add, the uniform strain of pure tension, and the rows without a limit."""
        steel = self.steel
        limit = np.maximum(steel.strain_limit - frame.prestrain * steel.limit_counts_prestrain, 1e-4)
        limit = np.where(frame.area > 0, limit, np.inf)
        least = limit.min(axis=1, initial=np.inf)
        unlimited = np.isinf(least)
        uniform = np.where(unlimited, (steel.strength / steel.E).max(initial=self.law.peak_strain), least)
        return limit.T, uniform, unlimited if unlimited.any() else None

    @cached_property
    def _shared_limits(self) -> tuple[Array, Array, Mask | None] | None:
        return self._limits(self.level) if len(self.level.area) == len(self.level.prestrain) == 1 else None

    def scale(self, N: Array, M: Array, layouts: Indices, M_z: Array | float = 0.0) -> Meeting:
        """Scale the forces together until the section fails; an unloaded row takes M = 1.

        The factor is zero where no multiple of the forces is carried, or only one above 1: prestress alone
        can overload a section, which then needs a least moment.
        """
        unloaded = (N == 0) & (M == 0) & (M_z == 0)
        direction = np.array([N, np.where(unloaded, 1.0, M), M_z + np.zeros_like(N)])
        start = np.zeros_like(direction)
        found = self.meet(start, direction, layouts)
        factor = np.maximum(found.factor, 0)
        if self.layers.prestrain.any():
            rows = np.flatnonzero(~self.surely_holds_origin(layouts) | (direction[2] != 0))
            least = -self.meet(start[:, rows], -direction[:, rows], layouts[rows]).factor
            factor[rows] = np.where(np.isnan(least), np.nan, np.where(least > ~unloaded[rows], 0, factor[rows]))
        return replace(found, factor=factor)

    def moment(self, N: Array, sagging: Mask, layouts: Indices) -> Meeting:
        """The factor is the resisting moment at the axial force N, positive in the sense asked for."""
        zero = np.zeros_like(N)
        return self.meet(np.array([N, zero, zero]), np.array([zero, np.where(sagging, 1.0, -1.0), zero]), layouts)

    @cached_property
    def sure_M(self) -> Array:
        """By layout, and without a search: an M alone that a balanced section carries in either sense."""
        return np.asarray(self._at_no_N(self._level_loops(1).forces)[1].min(axis=1)[self._loop_of])

    @cached_property
    def sure_M_z(self) -> Array:
        lying = self.turned(self._firsts, np.full(len(self._firsts), np.pi / 2))
        _, M_z, M = self._at_no_N(self._around(lying, self.grid))[:, self._loop_of]
        # Less what it takes to cancel the M that comes with it.
        return np.asarray((M_z / (1 + M / self.sure_M[:, None])).min(axis=1))

    def _at_no_N(self, loops: Array) -> Array:
        """Sizes as (force, loop, sense). A convex resistance holds the chords between its samples."""
        every, changes = np.arange(loops.shape[1])[:, None], np.diff(loops[0] > 0)
        at = np.array([changes.argmax(axis=1), changes.shape[1] - 1 - changes[:, ::-1].argmax(axis=1)]).T
        before, after = loops[:, every, at], loops[:, every, at + 1]
        crossing = before + (after - before) * before[0] / (before[0] - after[0])
        return np.asarray(np.abs(np.where(changes[every, at], crossing, 0)) * self._height * UNDENTED)

    def steel_strain(self, found: Meeting, layouts: Indices) -> Array:
        """The concrete's strain beside the most stretched steel; -inf without steel."""
        frame = self.frame(layouts, found.angle)
        strain = found.e0 - found.k * frame.u.T
        return np.asarray(np.where(frame.area.T > 0, strain, -np.inf).max(axis=0, initial=-np.inf))
