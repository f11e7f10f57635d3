"""The working of one row, kept so that it can be filled in for the other rows that take the same branches."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compliance.arrays import Array
from compliance.formula.steps import Expression, Step
from compliance.formula.terms import Choice, Node, Number, Row, Symbol
from compliance.formula.working import Working

Gather = Callable[[NDArray[Any]], NDArray[Any]]
"""Picks from an array the element of each of the rows in question."""


class Tracing(Working):
    def __init__(self, row: Row, gather: Gather) -> None:
        super().__init__(row)
        self._gather = gather
        self._sources: dict[Step, Array] = {}
        self._branches: dict[Node, NDArray[Any]] = {}

    def column(self, step: Step) -> Array | float:
        """The value of a step in each of the rows."""
        return self._gather(self._sources[step]) + 0.0 if step in self._sources else step.value

    def branches(self) -> list[NDArray[Any]]:
        """Rows that agree with the traced one in each of these have the same steps."""
        namesakes: dict[tuple[str, str], list[Step]] = {}
        for step in self._seen:
            namesakes.setdefault((step.name, step.case), []).append(step)
        pairs = (pair for steps in namesakes.values() for pair in combinations(steps, 2))
        merged = [
            np.equal(self.column(a), self.column(b)) for a, b in pairs if a in self._sources or b in self._sources
        ]
        finite = [np.isfinite(self._gather(values)) for values in self._sources.values()]
        return [*self._branches.values(), *merged, *finite]

    def _expression(self, node: Node) -> Expression:
        if type(node) is Symbol:
            if node.value.size > 1:
                self._sources[self._step(node)] = node.value
                if node.case:
                    self._branches[node] = self._gather(node.value) == 0
        elif type(node) is Choice and node.index.size > 1:
            self._branches[node] = self._gather(node.index)
        elif type(node) is Number and node.value.size > 1:
            values = self._gather(node.value)
            self._branches[node] = (values == 0) + 2 * (values == 1)
        return super()._expression(node)
