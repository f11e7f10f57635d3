"""The sections of a batch of members, as one whose measures go by station."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from compliance.arrays import Array, Diverged, Indices
from compliance.mechanics.section import Section, trapezoids
from compliance.mechanics.steel import take

MEASURES = ("area", "width", "height", "perimeter", "y_c", "z_c", "I", "I_lateral", "I_product")
QUALITIES = ("balanced", "narrows_to_an_edge")


class Stack(Section):
    """`index` picks one of the `sections` for each station. Heights have the stations as their last axis.

    Whatever has no form by station, such as the corners, parts the batch.
    """

    def __init__(self, sections: Sequence[Section], index: Indices) -> None:
        self.sections, self.index = sections, index

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if name not in (*MEASURES, *QUALITIES):
            raise Diverged(self.index)
        values = [getattr(section, name) for section in self.sections]
        found = values[0] if len(set(values)) == 1 else np.array(values)[self.index]
        if name in QUALITIES and np.ndim(found):
            raise Diverged(found)
        return vars(self).setdefault(name, found)

    @cached_property
    def is_rectangle(self) -> bool:  # type: ignore[override]
        return all(section.is_rectangle for section in self.sections)

    @cached_property
    def key(self) -> Hashable:
        raise Diverged(self.index)

    def _stacked(self, arrays: Sequence[Array]) -> Array:
        if len(set(shapes := [array.size for array in arrays])) > 1:
            raise Diverged(np.array(shapes)[self.index])
        return np.array(arrays)

    @cached_property
    def _strips(self) -> tuple[Array, Array, Array]:
        """(section, level or strip)"""
        levels, width, slope = (self._stacked(part) for part in zip(*(s.strips for s in self.sections), strict=True))
        return levels, width, slope

    @cached_property
    def strips(self) -> tuple[Array, Array, Array]:
        levels, width, slope = (take(part, self.index) for part in self._strips)
        return levels, width, slope

    def sides(self, stations: Indices) -> Array:
        return self._sides.take(self.index[stations], axis=-1)

    @cached_property
    def _sides(self) -> Array:
        edges = self._stacked([np.array(section.edges) for section in self.sections]).transpose(1, 3, 2, 0)
        return np.asarray(edges - np.array([(section.y_c, section.z_c) for section in self.sections]).T[:, None])

    def _strip(self, z: Array) -> Indices:
        """Counted through all the sections."""
        levels = self.strips[0].T
        return np.asarray(sum((z > level for level in levels[1:-1]), self.index * (len(levels) - 1)))

    @cached_property
    def _in_a_row(self) -> tuple[Array, Array, Array]:
        levels, width, slope = self._strips
        return levels[:, :-1].ravel(), width.ravel(), slope.ravel()

    @cached_property
    def _cumulative(self) -> tuple[Array, Array]:
        levels, width, slope = self._strips
        z_c = np.array([[section.z_c] for section in self.sections])
        area, moment = (p.cumsum(axis=1) - p for p in trapezoids(width, slope, np.diff(levels), z_c - levels[:, :-1]))
        return area.ravel(), moment.ravel()
