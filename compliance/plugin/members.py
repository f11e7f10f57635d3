"""Questions about a whole member, which stay right when a job holds several side by side along its stations.

Where a rule takes one way or another, and the members differ in that, the engine parts them and
runs the rule again.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compliance.arrays import Array, Diverged, Mask
from compliance.formula import Condition, Term
from compliance.formula.terms import values_of
from compliance.plugin.job import Job
from compliance.text import Quoted

Rowwise = Condition | Mask | bool


def anywhere(job: Job, rows: Rowwise) -> bool:
    """Whether it holds in any row of the member."""
    mask = np.asarray(rows)
    if _alike(job, mask):
        return bool(np.count_nonzero(mask))
    return bool(_agreed(in_each(job.count, mask)))


def everywhere(job: Job, rows: Rowwise) -> bool:
    return not anywhere(job, ~np.asarray(rows))


def somewhere(job: Job, rows: Rowwise) -> Mask:
    """As `anywhere`, but as a mask for further rows, which parts no members."""
    mask = np.asarray(rows)
    if _alike(job, mask):
        return np.asarray(mask.any())
    return in_each(job.count, mask).repeat(job.stations_each)


def greatest(job: Job, values: Term | Array, among: Rowwise = True, at_least: float = -np.inf) -> Array:
    """In all rows of the member."""
    array = np.where(among, values_of(values), at_least)
    if _alike(job, array):
        return np.asarray(array.max(initial=at_least))
    return greatest_along(job, array.reshape(-1, array.shape[-1]).max(axis=0, initial=at_least))


def greatest_along(job: Job, values: Array) -> Array:
    """At all stations of the member, combination by combination."""
    if _alike(job, values):
        return np.asarray(values.max(axis=-1, keepdims=True))
    return np.asarray(by_member(job, values).max(axis=-1).repeat(job.stations_each, axis=-1))


def figure(job: Job, value: Term | Array) -> float:
    """What is the same throughout the member, as a plain number for a solver."""
    array = np.asarray(values_of(value))
    return float(array.flat[0] if array.size == 1 or job.count == 1 else _agreed(array.ravel()[:: job.stations_each]))


def quoted(job: Job, *values: Term | Array | float, words: Callable[..., object] = float) -> object:
    """Figures of the whole member for `say`, and for nothing else. Unlike `figure`, they part no members."""
    arrays = [np.asarray(value.value if isinstance(value, Term) else value).ravel() for value in values]
    if job.count == 1 or all(array.size == 1 for array in arrays):
        return words(*(array[0] for array in arrays))
    each = np.array([np.broadcast_to(array, len(job.stations))[:: job.stations_each] for array in arrays])
    return Quoted([words(*figures) for figures in each.T.tolist()])


def by_member(job: Job, values: NDArray[Any]) -> NDArray[Any]:
    """(..., member, station)"""
    return values.reshape(*values.shape[:-1], job.count, -1)


def in_each(count: int, mask: Mask) -> Mask:
    """By member, whether it holds in any row."""
    by_station = np.asarray(mask.reshape(-1, mask.shape[-1]).any(axis=0))
    if len(by_station) == 1:
        return by_station.repeat(count)
    return np.asarray(by_station.reshape(count, -1).any(axis=1))


def _alike(job: Job, values: NDArray[Any]) -> bool:
    return job.count == 1 or not values.ndim or values.shape[-1] == 1


def _agreed(answers: NDArray[Any]) -> Any:
    if (answers != answers[0]).any():
        raise Diverged(answers)
    return answers[0]
