"""Steps across the rows of a member: its combinations and its stations."""

from collections.abc import Callable, Sequence

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Term, choose, number
from compliance.formula.terms import values_of
from compliance.plugin.job import Job
from compliance.plugin.members import Rowwise, anywhere, everywhere, figure, greatest, quoted, somewhere

__all__ = [
    "Array",
    "Mask",
    "acts",
    "all_stations",
    "anywhere",
    "best_between",
    "each_of",
    "everywhere",
    "figure",
    "greatest",
    "holds",
    "interpolated",
    "is_greatest",
    "is_known",
    "lowest",
    "may_occur",
    "or_beside",
    "or_else",
    "per_bar",
    "quoted",
    "somewhere",
]
STEPS = 60


def holds(rows: Rowwise) -> Mask:
    """The rows in which a comparison holds. Unlike the comparison, it is not printed."""
    return np.asarray(rows)


def may_occur(rows: Rowwise) -> bool:
    """Whether it holds in any member of the batch, which it never parts.

    Only for skipping work that would leave every other row as it is.
    """
    return bool(np.count_nonzero(np.asarray(rows)))


def lowest(job: Job, values: Term | Array) -> Array:
    """In all rows of the member."""
    return -greatest(job, -values)


def is_known(values: Term | Array) -> Mask:
    return np.asarray(np.isfinite(values_of(values)))


def or_else(values: Array, default: float) -> Array:
    """Where they are not known."""
    return np.asarray(np.nan_to_num(values, nan=default))


def acts(*forces: Term) -> Mask:
    """The rows in which any of them is not zero."""
    return np.asarray(np.any(np.broadcast_arrays(*(force.value for force in forces)), axis=0))


def all_stations(job: Job) -> Mask:
    return np.ones(len(job.stations), dtype=bool)


def is_greatest(job: Job, values: Term, among: Rowwise) -> Mask:
    return np.asarray(among & (values.value == greatest(job, values, among)))


def or_beside(rows: Rowwise) -> Mask:
    """Along spans: where it holds, or at the station on either side."""
    padded = np.pad(np.asarray(rows), ((0, 0), (1, 1)))
    return np.asarray(padded[:, :-2] | padded[:, 1:-1] | padded[:, 2:])


def each_of(options: Sequence[Term]) -> Term:
    """Every combination is checked with each of these in turn."""
    return choose(np.arange(len(options)).reshape(-1, 1, 1), options)


def per_bar(values: Sequence[float]) -> Array:
    """One for each placed bar, in step with the stresses of a cracked section."""
    return np.array(values).reshape(-1, 1, 1, 1)


def interpolated(x: float, places: Sequence[float], values: Sequence[Array]) -> Array:
    """Linear between the places, and level beyond them."""
    shares = (np.interp(x, places, own) for own in np.eye(len(places)))
    return np.asarray(sum(share * value for share, value in zip(shares, values, strict=True)))


def best_between(least: Term, most: Term, gain: Callable[[Term], Term]) -> Array:
    """By row, the value that gains the most, such as the best angle of the struts."""
    tried = np.linspace(float(least), float(most), STEPS + 1)
    gains = gain(number(tried.reshape(-1, *[1] * gain(least).value.ndim))).value
    return np.asarray(tried[np.nan_to_num(gains).argmax(axis=0)])
