"""Numbering and counting rows without a loop."""

from collections.abc import Sequence

import numpy as np

from compliance.arrays import Array, Indices
from compliance.plugin import Labels


def joined(first: Indices, second: Indices) -> Indices:
    """A number for each different pair."""
    return np.unique(first * (second.max() + 1) + second, return_inverse=True)[1]


def turns(key: Indices, rank: Array) -> Indices:
    """How many rows of the same key come before each, by rank and then as they stand."""
    order, repeats = np.lexsort((rank, key)), np.bincount(key)
    turn = np.empty_like(key)
    turn[order] = np.arange(len(key)) - (repeats.cumsum() - repeats)[key[order]]
    return turn


def compact(names: Sequence[str], index: Indices) -> Labels:
    """With each name once, and only those in use."""
    places: dict[str, int] = {}
    used = (np.bincount(index, minlength=len(names)) > 0).tolist()
    new = [places.setdefault(name, len(places)) if kept else 0 for name, kept in zip(names, used, strict=True)]
    return Labels(list(places), np.array(new, dtype=np.intp)[index])


def paired(first: Labels, second: Labels, separator: str) -> Labels:
    """Both names of each row, or the one that is not empty."""
    count = len(second.names)
    pairs, index = np.unique(first.index * count + second.index, return_inverse=True)
    names = [(first.names[pair // count], second.names[pair % count]) for pair in pairs.tolist()]
    return compact([separator.join(filter(None, pair)) for pair in names], index)


def blank(count: int) -> Labels:
    return Labels([""], np.zeros(count, dtype=np.intp))
