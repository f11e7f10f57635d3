"""What all work on arrays shares."""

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
