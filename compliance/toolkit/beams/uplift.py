"""Whether a beam lifts off its supports, which the analysis takes to hold it both ways."""

import numpy as np

from compliance.arrays import Array
from compliance.plugin.combinations import Combinations


def least_reactions(over: Combinations, equilibrium: Combinations | None = None, scatter: float = 0.0) -> Array:
    """By node, upward, the least of both sets of combinations.

    For `equilibrium`, the permanent load of each span is heavier or lighter by `scatter`, whichever lifts more.
    """
    least = _least(over, 0.0)
    return np.minimum(least, _least(equilibrium, scatter)) if equilibrium else least


def _least(over: Combinations, scatter: float) -> Array:
    job = over.job
    parts = [np.zeros((1, 1)) if effect.reactions is None else effect.reactions for effect in job.effects]
    reactions = np.array([part.sum(axis=0) for part in parts])
    least = np.tensordot(over.factors, reactions, (0, 0)).min(axis=(0, 1))
    permanent = [part for part, effect in zip(parts, job.effects, strict=True) if effect.case.kind == "permanent"]
    least = least - scatter * sum(np.abs(part).sum(axis=0) for part in permanent)
    if "V" in over.added:
        V, x, left = np.broadcast_to(over.added["V"].value, len(job.stations)), job.stations.x, job.stations.from_left
        at = job.member.beam.nodes[:, None] == x
        least = least + at @ np.where(left, -V, V)
    return np.asarray(least)
