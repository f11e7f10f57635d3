"""Linear elastic sections, uncracked and cracked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from compliance.arrays import Array, Indices, by_layout, runs
from compliance.mechanics.boundary import Boundary, Meeting
from compliance.mechanics.integration import Frame
from compliance.mechanics.laws import Linear
from compliance.mechanics.section import Section
from compliance.mechanics.steel import Layers, SteelLaw, SteelLaws, take


@dataclass(frozen=True)
class Properties:
    """Area, height of the centroid and second moment about it, by layout."""

    A: Array
    z_c: Array
    I: Array


def properties(section: Section, z: Array, added: Array, own_I: Array | float = 0.0) -> Properties:
    """The section with the areas `added` at heights z, as (layout, layer) arrays. Holes are negative."""
    A = section.area + added.sum(axis=1)
    offset = z - by_layout(section.z_c)
    shift = (added * offset).sum(axis=1) / A
    return Properties(A, section.z_c + shift, section.I + (added * offset**2 + own_I).sum(axis=1) - A * shift**2)


def uncracked_planes(section: Section, layers: Layers, added: Array, forces: Array, restrained: bool) -> Array:
    """Concrete stress as (s0, s_z, s_y), with stress = s0 - s_z (z - z_c) - s_y (y - y_c).

    `forces` is (..., layout, 3): N, M and lateral M about the gross centroid.
    """
    return np.asarray((flexibilities(section, layers, added, restrained) @ forces[..., None])[..., 0])


def flexibilities(section: Section, layers: Layers, added: Array, restrained: bool) -> Array:
    """(layout, 3, 3), from the forces to those planes."""
    gross = (np.atleast_1d(measure) for measure in (section.area, section.I, section.I_lateral, section.I_product))
    arrays = (*_levers(section, layers)[1:], added, *gross)
    firsts, run = runs(*arrays)
    below, beside, added, A, I, I_lateral, I_product = (take(array, firsts) for array in arrays)
    levers = np.stack(np.broadcast_arrays(1.0, below, beside), axis=-1)
    stiffness = (added[..., None] * levers).transpose(0, 2, 1) @ levers + np.zeros((len(firsts), 1, 1))
    for i, j, own in ((0, 0, A), (1, 1, I), (2, 2, I_lateral), (1, 2, I_product), (2, 1, I_product)):
        stiffness[:, i, j] += own
    free, inverse = 2 if restrained else 3, np.zeros_like(stiffness)
    inverse[:, :free, :free] = np.linalg.inv(stiffness[:, :free, :free])
    return take(inverse, run)


def resultant(section: Section, layers: Layers, pull: Array) -> Array:
    """(N, M, lateral M) of axial forces at the layers, about the gross centroid, in the last axis."""
    sums = ((pull * lever).sum(axis=-1) for lever in _levers(section, layers))
    return np.stack(np.broadcast_arrays(*sums), axis=-1)


def _levers(section: Section, layers: Layers) -> tuple[float, Array, Array]:
    return 1.0, by_layout(section.z_c) - layers.z, by_layout(section.y_c) - layers.y


def at_layers(section: Section, layers: Layers, planes: Array) -> Array:
    """The values of planes from `uncracked_planes` at each layer."""
    s0, s_z, s_y = (planes[..., i, None] for i in range(3))
    return s0 - s_z * (layers.z - section.z_c) - s_y * (layers.y - section.y_c)


class Cracked(Boundary):
    """Linear materials, and concrete without tension. Steel counts E_s/E_c times and displaces nothing."""

    grid = np.linspace(0, 2 * np.pi, 49)

    def __init__(
        self, section: Section, layers: Layers, E_c: Array | float, E_s: Sequence[float], restrained: bool = False
    ) -> None:
        # Prestress enters as an outer force, so that stresses stay proportional to the strain plane.
        self._prestress = resultant(section, layers, layers.prestrain * layers.area * E_s)
        self.stressed_layers = layers
        # Where E_c goes by layout, a softer concrete acts as more steel under greater forces.
        stiffest = float(np.max(E_c))
        self._softer = stiffest / np.atleast_1d(E_c)
        slack = replace(layers, area=layers.area * by_layout(self._softer), prestrain=np.zeros((1, len(E_s))))
        super().__init__(section, slack, Linear(stiffest), SteelLaws([SteelLaw(E) for E in E_s]), restrained)

    def planes(self, frame: Frame, t: Array) -> tuple[Array, Array]:
        return 1e-3 * np.cos(t), 2e-3 * np.sin(t) / self._height

    def under(self, N: Array, M: Array, layouts: Indices, M_z: Array | float = 0.0) -> Meeting:
        """The planes in equilibrium with N and M; NaN where a section without tension cannot carry them."""
        forces = (np.array([N, M, M_z + np.zeros_like(N)]) - take(self._prestress, layouts).T) * take(
            self._softer, layouts
        )
        unloaded = ~forces.any(axis=0)
        forces[0, unloaded] = -1
        found = self.meet(np.zeros_like(forces), forces, layouts)
        size = np.where(unloaded, 0, 1 / np.where(found.factor > 0, found.factor, np.nan))
        return replace(found, e0=found.e0 * size, k=found.k * size)
