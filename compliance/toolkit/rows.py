"""Steps across the rows of a member: its combinations and its stations."""

import numpy as np

from compliance.arrays import Array, Indices, Mask
from compliance.formula import Term
from compliance.plugin.members import Rowwise, anywhere, everywhere, figure, greatest, somewhere

__all__ = ["Array", "Indices", "Mask", "anywhere", "everywhere", "figure", "greatest", "holds", "is_known", "somewhere"]


def holds(rows: Rowwise) -> Mask:
    """The rows in which a comparison holds. Unlike the comparison, it is not printed."""
    return np.asarray(rows)


def is_known(term: Term) -> Mask:
    return np.asarray(np.isfinite(term.value))
