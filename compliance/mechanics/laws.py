"""Stress-strain laws of concrete. Strengths and strain limits are magnitudes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from compliance.arrays import Array


class Piece(NamedTuple):
    """A smooth stretch of a law between two strains, and the Gauss points that integrate it."""

    low: float
    high: Array | float
    stress: Callable[[Array], Array] | float
    points: int


class ConcreteLaw(Protocol):
    def pieces(self, edge_strain: Callable[[], Array]) -> list[Piece]:
        """The law, for planes whose most compressed fibre has `edge_strain`. The pieces rise."""


@dataclass(frozen=True)
class Linear:
    E: float

    def pieces(self, edge_strain: Callable[[], Array]) -> list[Piece]:
        return [Piece(-np.inf, 0.0, lambda strain: self.E * strain, 2)]


@dataclass(frozen=True)
class ParabolaRectangle:
    strength: float
    peak_strain: float
    ultimate_strain: float
    exponent: float = 2

    def pieces(self, edge_strain: Callable[[], Array]) -> list[Piece]:
        # Three points are exact for the square parabola; twelve leave other exponents within 1e-5.
        points = 3 if self.exponent == 2 else 12
        return [
            Piece(-np.inf, -self.peak_strain, -self.strength, 2),
            Piece(-self.peak_strain, 0.0, self._parabola, points),
        ]

    def _parabola(self, strain: Array) -> Array:
        if self.exponent == 2:
            return strain * (strain + 2 * self.peak_strain) * (self.strength / self.peak_strain**2)
        return self.strength * (np.maximum(1 + strain / self.peak_strain, 0) ** self.exponent - 1)


@dataclass(frozen=True)
class RectangularBlock:
    """A constant stress over `depth` times the depth of the neutral axis."""

    strength: float
    peak_strain: float
    ultimate_strain: float
    depth: float

    def pieces(self, edge_strain: Callable[[], Array]) -> list[Piece]:
        return [Piece(-np.inf, (1 - self.depth) * np.minimum(edge_strain(), 0), -self.strength, 2)]


@dataclass(frozen=True)
class Softening:
    """Sargin's curve, which falls after its peak. It carries tension until it cracks."""

    strength: float
    peak_strain: float
    ultimate_strain: float
    plasticity: float
    """The initial modulus over the secant one at the peak."""
    tensile_strength: float

    def pieces(self, edge_strain: Callable[[], Array]) -> list[Piece]:
        E = self.plasticity * self.strength / self.peak_strain
        return [
            Piece(-np.inf, 0.0, self._curve, 6),
            Piece(0.0, self.tensile_strength / E, lambda strain: E * strain, 2),
        ]

    def _curve(self, strain: Array) -> Array:
        eta, k = np.clip(-strain, 0, self.ultimate_strain) / self.peak_strain, self.plasticity
        return -self.strength * (k * eta - eta**2) / (1 + (k - 2) * eta)


UltimateLaw = ParabolaRectangle | RectangularBlock | Softening


def stress_profile(law: ConcreteLaw, strains: Array) -> Array:
    """The stresses of one plane, given its strains from edge to edge."""
    stress = np.zeros_like(strains)
    for piece in law.pieces(strains.min):
        inside = (strains > piece.low) & (strains <= piece.high) & (strains != 0)
        stress[inside] = piece.stress(strains[inside]) if callable(piece.stress) else piece.stress
    return stress
