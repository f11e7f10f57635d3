"""What all work on arrays shares."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


class Diverged(BaseException):
    """The members of a batch take different ways, by member or by station. Those with one way can stay together.

    It is no error, so that no rule catches it.
    """

    def __init__(self, ways: ArrayLike) -> None:
        self.ways = np.asarray(ways)


def by_layout(measure: Array | float) -> Array:
    """A measure of the section, in step with arrays of (layout, layer)."""
    return np.asarray(measure)[..., None]


def runs(*arrays: NDArray[Any]) -> tuple[Indices, Indices]:
    """Where each run of rows that agree in all the arrays begins, and the run of each row. One row stands for all."""
    begins = np.zeros(max(map(len, arrays)), dtype=bool)
    begins[0] = True
    for values in arrays:
        if len(values) > 1:
            rows = values.reshape(len(values), -1).T
            begins[1:] |= (rows[:, 1:] != rows[:, :-1]).any(axis=0)
    return begins.nonzero()[0], begins.cumsum() - 1
