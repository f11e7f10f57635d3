"""Cracked elastic sections for the rows of a check."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compliance.arrays import Array, Mask, by_layout
from compliance.formula import ZERO, Row, Term, at_row, given, let, magnitude
from compliance.formula.terms import values_of
from compliance.mechanics.elastic import Cracked, flexibilities, properties
from compliance.mechanics.known import known
from compliance.mechanics.steel import Layers, take
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job, per_section
from compliance.plugin.members import anywhere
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


def corner_tension(job: Job, over: Combinations, modular_ratios: Array) -> Array:
    """The largest tension by row in a reinforced section that has not cracked, bent about both axes."""
    section, layers = job.section, job.layers
    N, M, M_z = (over.force(name).value for name in ("N", "M", "M_z"))
    flexibility = flexibilities(section, layers, layers.area * modular_ratios, job.member.laterally_restrained)
    y, z = section.sides(np.arange(len(job.stations)))[0, :, :, None]
    # By corner, the stress of each unit force.
    of_N, of_M, of_M_z = (plane[0] - plane[1] * z - plane[2] * y for plane in flexibility.transpose(2, 1, 0))
    return np.asarray((N * of_N + M * of_M + M_z * of_M_z).max(axis=0) * narrowed_in_tension(job, M, modular_ratios))


def stretches_a_flange(job: Job, sagging: Mask) -> Mask:
    """Where the stretched edge is a flange, of which less is effective than when it is compressed."""
    edge = np.where(sagging, 0.0, job.section.height)
    return np.asarray(job.in_tension.width_at(edge) < job.section.width_at(edge) - 1e-6) & (not job.member.prestress)


def narrowed_in_tension(job: Job, M: Term | Array, modular_ratios: Array) -> Array:
    """By row, how much higher the tension is for that."""
    M = values_of(M)
    if job.in_tension is job.section or not anywhere(job, narrowed := stretches_a_flange(job, M > 0)):
        return np.ones(1)
    wide, narrow = (
        properties(s, job.layers.z, job.layers.area * modular_ratios) for s in (job.section, job.in_tension)
    )
    wide_W, narrow_W = (s.I / np.where(M > 0, s.z_c, job.section.height - s.z_c) for s in (wide, narrow))
    return np.where(narrowed, wide_W / narrow_W, 1)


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
