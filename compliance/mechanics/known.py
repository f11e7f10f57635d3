"""Solvers that were used lately, with all that they have sampled. A search or an editor comes back to a section."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

from compliance.mechanics.section import Section
from compliance.mechanics.stack import Stack
from compliance.mechanics.steel import Layers

T = TypeVar("T")


@dataclass(frozen=True)
class _Recipe:
    key: Hashable
    make: Callable[[], Any] = field(compare=False)


@lru_cache(maxsize=64)
def _made(recipe: _Recipe) -> Any:
    return recipe.make()


def known(make: Callable[..., T], section: Section, layers: Layers, *others: Hashable) -> T:
    """`make(section, layers, *others)`. One whose steel varies is large, and is not kept."""
    if len(layers.z) > 1 or isinstance(section, Stack):
        return make(section, layers, *others)
    steel = (part.tobytes() for part in (layers.y, layers.z, layers.area, layers.prestrain, layers.is_tendon))
    solver: T = _made(
        _Recipe((make, section.key, *steel, layers.names, others), lambda: make(section, layers, *others))
    )
    return solver
