"""Steps across the rows of a term."""

from compliance.arrays import Array, Indices, Mask

__all__ = ["Array", "Indices", "Mask"]
