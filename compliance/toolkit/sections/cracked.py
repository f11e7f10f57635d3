"""Cracked elastic sections for the rows of a check."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compliance.arrays import Array, Mask, by_layout
from compliance.formula import ZERO, Row, Term, at_row, given, let, magnitude
from compliance.mechanics.elastic import Cracked
from compliance.mechanics.known import known
from compliance.mechanics.steel import Layers, take
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job, per_section
from compliance.plugin.outcomes import Detail
from compliance.results.diagrams import SectionState
from compliance.toolkit.sections.states import solved_state


@dataclass(frozen=True)
class FreeStrain:
    """A plane of strain that the concrete takes without stress, by row: its creep and shrinkage."""

    e0: Array
    k: Array
    lateral: Array

    @classmethod
    def of_creep(cls, at_first: "CrackedRows", growth: Term, shrinkage: Term) -> "FreeStrain":
        """The strain at first loading times `growth`, less the shrinkage."""
        e0, k, lateral = (growth.value * part for part in (at_first.e0, at_first.curvature, at_first.lateral))
        return cls(e0 - shrinkage.value, k, lateral)


def stretches_a_flange(job: Job, sagging: Mask) -> Mask:
    """Where the stretched edge is a flange, of which less is effective than when it is compressed."""
    edge = np.where(sagging, 0.0, job.section.height)
    return np.asarray(job.in_tension.width_at(edge) < job.section.width_at(edge) - 1e-6) & (not job.member.prestress)


def sideways_stress(job: Job, over: Combinations) -> Term:
    """What M_z adds at one side of a symmetric section, and takes from the other."""
    if (M_z := over.force("M_z", "M_z_E", "the same about the vertical axis")) is ZERO:
        return ZERO
    W = given("W_z", 2 * job.section.I_lateral / job.section.width, "mm3", "section modulus, sideways")
    return let("sigma_side", magnitude(M_z) / W, "MPa", "stress from bending sideways")


class CrackedRows:
    """Solves the rows at the chosen `stations`, once for each (layout, layer) array in `prestrains`.

    `compression`, `e0`, `curvature` and `lateral` are (prestrain, combination, station), and `steel` has the layers
    ahead of those. Rows that were not solved are NaN.
    """

    def __init__(
        self,
        job: Job,
        E_c: Term,
        E_s: Array,
        N: Term,
        M: Term,
        stations: Mask,
        *,
        M_z: Term | None = None,
        prestrains: Array | None = None,
        shrinkage: Term = ZERO,
        free: FreeStrain | None = None,
        bonded: Layers | None = None,
    ) -> None:
        """The bars hold back the `shrinkage`, where no `free` strain includes it."""
        if M_z is None and any("M_z" in effect.components for effect in job.effects):
            job.require_upright_bending()
        if prestrains is None:
            prestrains = np.zeros((1, 1, len(E_s)))
        prestrains = prestrains - ~job.layers.is_tendon * by_layout(shrinkage.value)
        states = np.zeros((len(prestrains), 1, 1))
        shape = np.broadcast(N.value, M.value, 0 if M_z is None else M_z.value, stations, states).shape
        zero, self.job = np.zeros(shape), job
        loads = np.array([N.value + zero, M.value + zero, zero if M_z is None else M_z.value + zero])
        # Loads that do not last leave combinations that are all alike, and those are solved once.
        rows_alike = (loads == loads[:, :, :1]).all() and not (
            free and any(part.shape[1] > 1 for part in vars(free).values())
        )
        if rows_alike and stations.ndim == 1:
            loads, shape = loads[:, :, :1], (shape[0], 1, shape[2])
        self._chosen = np.broadcast_to(stations, shape[1:])
        rows = self._chosen.ravel().nonzero()[0]
        at, figures = rows % shape[-1], np.full((4 + len(E_s), shape[0], self._chosen.size), np.nan)

        def chosen(values: Array) -> Array:
            return np.asarray(values.reshape(*values.shape[:-2], -1).take(rows, axis=-1))

        self._solved = []
        for i, prestrain in enumerate(prestrains if at.size else ()):
            if bonded is None and len(prestrain) == E_c.value.size == 1:
                solver = _shared_solver(job, float(E_c), tuple(E_s.tolist()), tuple(prestrain[0].tolist()))
            else:
                layers = (bonded or job.layers).with_prestrain(prestrain)
                solver = Cracked(job.section, layers, E_c.value, E_s.tolist(), job.member.laterally_restrained)
            # Arrays are (layer, row).
            forces, frame, strains = chosen(loads[:, i]), solver.level.take(at), take(prestrain, at).T
            free_e0, free_k, free_lateral = (
                (chosen(np.broadcast_to(part[i], shape[1:])) for part in vars(free).values()) if free else (0, 0, 0)
            )
            if free:
                # The steel resists the free strain, which then acts on the section as an outer force.
                lever, aside = frame.u.T, frame.v.T * job.bends_sideways
                imposed = free_e0 - free_k * lever - free_lateral * aside
                held, strains = imposed * (take(solver.stressed_layers.area, at) * E_s).T, strains + imposed
                forces += [-held.sum(axis=0), (held * lever).sum(axis=0), (held * aside).sum(axis=0)]
            found = solver.under(forces[0], forces[1], at, forces[2])
            upright, lateral = found.k, 0 * found.k
            if solver.skews or found.angle.any():
                frame = solver.turned(at, found.angle)
                upright, lateral = found.k * np.cos(found.angle), found.k * np.sin(found.angle)
            edge = found.e0 - np.maximum(found.k * frame.top, found.k * frame.bottom)
            compression = -take(E_c.value.ravel(), at) * np.minimum(edge, 0)
            steel = E_s[:, None] * (strains + found.e0 - found.k * frame.u.T)
            solved = compression, found.e0 + free_e0, upright + free_k, lateral + free_lateral, *steel
            for kept, values in zip(figures[:, i], solved, strict=True):
                kept[rows] = values
            self._solved.append((solver, found))
        figures = figures.reshape(-1, *shape)
        (self.compression, self.e0, self.curvature, self.lateral), self.steel = figures[:4], figures[4:]

    def strain(self, z: Array | float) -> Array:
        return np.asarray(self.e0 - self.curvature * (z - self.job.section.z_c))

    @cached_property
    def edge_strains(self) -> tuple[Array, Array]:
        """Of the more stretched edge, and of the other, at the more stretched side."""
        aside = np.abs(self.lateral) * self.job.section.width / 2
        bottom, top = self.strain(0) + aside, self.strain(self.job.section.height) + aside
        return np.maximum(bottom, top), np.minimum(bottom, top)

    @property
    def compressed_depth(self) -> Array:
        return compressed_depth(self.job.section.height, *self.edge_strains)

    @property
    def kappa(self) -> Array:
        """The curvature by row, where the prestress has only one value."""
        return np.asarray(self.curvature[0])

    @property
    def has_steel(self) -> Mask:
        """In step with `steel`: where each layer is present."""
        return np.asarray(self.job.layers.area.T[:, None, None, :] > 0)

    def detail(self, row: Row) -> Detail:
        return Detail(state=self.state(row))

    def state(self, row: Row) -> SectionState | None:
        if self.job.brief:
            return None
        solver, found = self._solved[row[-3] if len(self._solved) > 1 else 0]
        index = at_row(self._chosen.cumsum().reshape(self._chosen.shape), row) - 1
        return solved_state(solver, solver.stressed_layers, found, int(index), row[-1])


def compressed_depth(depth: Array | float, outer: Array, inner: Array) -> Array:
    return np.asarray(depth * np.where(outer <= 0, 1, np.maximum(-inner / (outer - inner), 0)))


@per_section
def _shared_solver(job: Job, E_c: float, E_s: tuple[float, ...], prestrain: tuple[float, ...]) -> Cracked:
    layers = job.layers.with_prestrain(np.array([prestrain]))
    return known(Cracked, job.section, layers, E_c, E_s, job.member.laterally_restrained)
