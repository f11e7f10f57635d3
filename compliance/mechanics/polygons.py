"""Plane geometry of rings: closed outlines given as (n, 2) arrays of corners."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from compliance.arrays import Array, Mask


def ring(corners: ArrayLike) -> Array:
    """The corners counter-clockwise, without repeats."""
    points: Array = np.asarray(corners, dtype=float)
    points = points[np.abs(points - _rolled(points, -1)).max(axis=1) > 1e-9]
    return np.asarray(points if signed_area(points) >= 0 else points[::-1])


def signed_area(points: Array) -> float:
    return float(_cross(points, _rolled(points, 1)).sum() / 2)


def edges(rings: Sequence[Array]) -> tuple[Array, Array]:
    return np.concatenate(rings), np.concatenate([_rolled(points, 1) for points in rings])


def rings_touch(rings: Sequence[Array]) -> bool:
    """Whether any two edges meet, other than neighbours at their shared corner."""
    start, end = edges(rings)
    a, b, c, d = start[:, None], end[:, None], start[None], end[None]
    straddles = _cross(b - a, c - a) * _cross(b - a, d - a) <= 0
    boxes_overlap = ((np.maximum(a, b) >= np.minimum(c, d)) & (np.minimum(a, b) <= np.maximum(c, d))).all(axis=2)
    meets = straddles & straddles.T & boxes_overlap
    # Every edge meets itself and its two neighbours.
    return bool((meets.sum(axis=1) > 3).any())


def contains(rings: Sequence[Array], points: Array) -> Mask:
    start, end = edges(rings)
    y, z = points[:, :1], points[:, 1:]
    crosses = (start[:, 1] > z) != (end[:, 1] > z)
    with np.errstate(all="ignore"):
        at = start[:, 0] + (z - start[:, 1]) * (end[:, 0] - start[:, 0]) / (end[:, 1] - start[:, 1])
    return np.asarray((crosses & (at > y)).sum(axis=1) % 2 == 1)


def clearance(rings: Sequence[Array], points: Array) -> Array:
    """The distance from each point to the nearest edge, negative outside the shape."""
    start, end = edges(rings)
    along, offset = end - start, points[:, None] - start
    share = np.clip((offset * along).sum(axis=2) / (along**2).sum(axis=1), 0, 1)
    distance = np.linalg.norm(offset - share[..., None] * along, axis=2).min(axis=1)
    return np.asarray(np.where(contains(rings, points), distance, -distance))


def _rolled(points: Array, first: int) -> Array:
    """Beginning at another corner. np.roll takes ten times as long."""
    return np.concatenate((points[first:], points[:first]))


def _cross(a: Array, b: Array) -> Array:
    return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])
