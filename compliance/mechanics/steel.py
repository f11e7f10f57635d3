"""The steel of a section: layers of bars and bonded tendons."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from compliance.arrays import Array, Indices, Mask

T = TypeVar("T", bound=np.generic)


@dataclass(frozen=True)
class SteelLaw:
    """Elastic up to `strength`, then rising at `hardening` (a modulus) until `strain_limit`."""

    E: float
    strength: float = np.inf
    hardening: float = 0.0
    strain_limit: float = np.inf
    limit_counts_prestrain: bool = True
    tension_only: bool = False


@dataclass(frozen=True)
class Layers:
    """Where the steel is, as (layout, layer) arrays. A member has one layout, or one for each station.

    y is from the section's left edge and z from its bottom. `prestrain` is the steel's strain when the
    concrete beside it has none.
    """

    y: Array
    z: Array
    area: Array
    prestrain: Array
    is_tendon: Mask
    names: tuple[str, ...] = ()

    def with_prestrain(self, prestrain: Array) -> "Layers":
        y, z, area, prestrain = np.broadcast_arrays(self.y, self.z, self.area, prestrain)
        return replace(self, y=y, z=z, area=area, prestrain=prestrain)

    def take(self, layouts: Indices) -> "Layers":
        y, z, area, prestrain = (take(a, layouts) for a in (self.y, self.z, self.area, self.prestrain))
        return replace(self, y=y, z=z, area=area, prestrain=prestrain)


class SteelLaws:
    """The laws of all layers, side by side."""

    def __init__(self, laws: Sequence[SteelLaw]) -> None:
        self.E = np.array([law.E for law in laws], dtype=float)
        self.strength = np.array([law.strength for law in laws], dtype=float)
        self.hardening = np.array([law.hardening for law in laws], dtype=float)
        self.strain_limit = np.array([law.strain_limit for law in laws], dtype=float)
        self.limit_counts_prestrain = np.array([law.limit_counts_prestrain for law in laws], dtype=bool)
        self.floor = np.array([0 if law.tension_only else -np.inf for law in laws], dtype=float)
        self._hardens = bool(self.hardening.any())
        self._least = np.maximum(-self.strength, self.floor)
        self._yields = bool(np.isfinite([self._least, self.strength]).any())

    def stress(self, strain: Array) -> Array:
        stress: Array = self.E * strain
        if self._yields:
            stress = np.minimum(np.maximum(stress, self._least), self.strength)
        if self._hardens:
            stress = np.maximum(stress + self.hardening * (strain - stress / self.E), self.floor)
        return stress


def take(values: NDArray[T], rows: Indices) -> NDArray[T]:
    """Select rows, leaving alone an array that all rows share."""
    # The rows come to lie side by side in memory, where numpy is quick.
    return values if len(values) == 1 else values.T.take(rows, axis=-1).T
