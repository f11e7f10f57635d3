"""The angle of the neutral axis under bending about both axes. Both searches give (factor, t, e0, k, angle) by row."""

from collections.abc import Callable

import numpy as np

from compliance.arrays import Array, Indices
from compliance.mechanics.paths import Paths
from compliance.mechanics.roots import find_roots

NUDGE, MOST_STEPS = 1e-7, 12


def turn(force: Array, angle: Array) -> Array:
    cos, sin = np.cos(angle), np.sin(angle)
    lateral = force[2] * cos - force[1] * sin
    return np.array([np.broadcast_to(force[0], lateral.shape), force[1] * cos + force[2] * sin, lateral])


def by_brackets(solve: Callable[[Array, Indices], Array], angles: Array, size: Array) -> Array:
    """Slow and sure. `solve` meets the loop at a given angle, and its last row is the lateral imbalance."""
    every = np.arange(len(size))
    tried = solve(angles[:-1].repeat(len(every)), np.tile(every, len(angles) - 1))
    tried = tried.reshape(len(tried), -1, len(every)).transpose(1, 0, 2)
    imbalance = np.concatenate([tried[:, 4], -tried[:1, 4]])
    at = _nearest_change(imbalance, angles)
    bracket = angles[at], angles[at + 1], imbalance[at, every], imbalance[at + 1, every]
    angle = find_roots(lambda angle, rows: solve(angle, rows)[4], *bracket, tolerance=1e-9)
    found = solve(np.nan_to_num(angle), every)
    balanced = np.abs(found[4]) <= 1e-7 * size
    missed = (tried[:, 0] == -np.inf).any(axis=0)
    found[0] = np.where(balanced, found[0], np.where(missed, -np.inf, np.nan))
    found[4] = angle
    return found


def _nearest_change(imbalance: Array, angles: Array) -> Indices:
    changes = imbalance[:-1] * imbalance[1:] <= 0
    return np.asarray(np.where(changes, np.abs(angles[:-1] + angles[1:])[:, None], np.inf).argmin(axis=0))


def by_newton(
    forces: Callable[[Array, Array, Indices], tuple[Array, Array, Array]],
    loops: Array,
    loop: Indices,
    grid: Array,
    angles: Array,
    start: Array,
    direction: Array,
) -> Array:
    """Fast, and NaN wherever it does not settle close to what the sampled `loops` foretell.

    `forces` gives those of a plane (t, angle) about the section's own axes, with its e0 and k. `loops` is
    (force, angle, layout, t), and `loop` is the layout of each row.
    """
    with np.errstate(all="ignore"):
        t, angle, foretold = _foretell(loops, loop, grid, angles, start, direction)
        size, extent = np.linalg.norm(direction, axis=0), np.abs(loops).max()
        along, found = direction / size, np.full((5, len(size)), np.nan)
        rows = np.flatnonzero(foretold * size > 1e-3 * extent)
        t, angle = t[rows], angle[rows]
        for _ in range(MOST_STEPS):
            if not rows.size:
                break
            tried = forces(
                np.concatenate([t, t + NUDGE, t]), np.concatenate([angle, angle, angle + NUDGE]), np.tile(rows, 3)
            )
            force = tried[0].reshape(3, 3, -1) - start[:, None, rows]
            distance = (force * along[:, None, rows]).sum(axis=0)
            # Where the ray to the force pierces a plane square to the path: that is nearly linear in t and the angle.
            miss, by_t, by_angle = (force / distance - along[:, None, rows]).transpose(1, 0, 2)
            by_t, by_angle, factor = (by_t - miss) / NUDGE, (by_angle - miss) / NUDGE, distance[0] / size[rows]
            done = (np.abs(miss).max(axis=0) <= 1e-10) & (np.abs(factor / foretold[rows] - 1) < 0.1)
            found[:, rows[done]] = np.array([factor, t, tried[1][: len(t)], tried[2][: len(t)], angle])[:, done]

            tt, ta, aa = (by_t * by_t).sum(axis=0), (by_t * by_angle).sum(axis=0), (by_angle * by_angle).sum(axis=0)
            tm, am = (by_t * miss).sum(axis=0), (by_angle * miss).sum(axis=0)
            step = np.array([ta * am - aa * tm, ta * tm - tt * am]) / (tt * aa - ta**2)
            step /= np.maximum(1, np.abs(step).max(axis=0) / 0.2)
            t, angle = t + step[0], angle + step[1]
            going = ~done & (t > grid[0]) & (t < grid[-1] - NUDGE)
            rows, t, angle = rows[going], t[going], angle[going]
    return found


def _foretell(loops: Array, loop: Indices, grid: Array, angles: Array, start: Array, direction: Array) -> Array:
    """(t, angle, factor), by straight lines between the samples."""
    count, every = start.shape[1], np.arange(start.shape[1])
    begin, heading = (turn(force[:, None], angles[:-1, None]).reshape(3, -1) for force in (start, direction))
    paths, loop = Paths.of(begin, heading), (np.arange(len(angles) - 1)[:, None] * loops.shape[2] + loop).ravel()
    loops = loops.reshape(3, -1, len(grid))
    at, leaves, aside = paths.exits(loops[0, loop], loops[1, loop])
    before, after = (aside[np.arange(len(at)), at + step] for step in (0, 1))
    share = np.where(leaves, before / (before - after), np.nan)
    force = loops[:, loop, at] + share * (loops[:, loop, at + 1] - loops[:, loop, at])
    factor = paths.ahead(force[0], force[1]) / paths.size
    imbalance = (force[2] - begin[2] - factor * heading[2]) * paths.size
    tried = np.array([grid[at] + share * (grid[at + 1] - grid[at]), factor, imbalance]).reshape(3, -1, count)
    t, factor, imbalance = np.concatenate([tried, tried[:, :1] * [[[-1]], [[1]], [[-1]]]], axis=1)
    t[-1] += grid[-1]

    at = _nearest_change(imbalance, angles)
    share = imbalance[at, every] / (imbalance[at, every] - imbalance[at + 1, every])
    share = np.where((share >= 0) & (share <= 1), share, np.nan)
    both = np.array([t, np.broadcast_to(angles[:, None], t.shape), factor])
    return np.asarray(both[:, at, every] + share * (both[:, at + 1, every] - both[:, at, every]))
