"""Which subsets of the effects to try. Each function gives (effect, pattern, station): true for the higher factor."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations, product

import numpy as np

from compliance.arrays import Array, Mask
from compliance.limits import LIMITS
from compliance.plugin.actions import Effect
from compliance.plugin.job import Job
from compliance.plugin.outcomes import NotChecked

LISTED_IN_FULL = 5
"""Up to this many effects, every subset is a pattern. Beyond it, only the subsets that can govern are."""
LISTED_UNDER_MANY_FORCES = 9
"""The same where four forces or more act, since the search for corners takes only three at a time."""
JOINED = (
    ("N", "M", "M_z"),
    ("N", "V", "M"),
    ("V", "M", "M_T"),
    ("N", "M", "M_T"),
    ("N", "V", "M_T"),
    ("N", "V", "V_y"),
    ("N", "V_y", "M_z"),
    ("N", "V_y", "M_T"),
)
"""The threes of forces that meet in one resistance."""
TOO_MANY = "The member has too many combinations and stations. Split it, or merge some of its cases."


def for_sections(effects: Sequence[Effect]) -> Mask:
    """The sums of all subsets fill a convex polygon in the plane of two forces, and a polyhedron in the space of three.

    A resistance that is convex in those forces is first exceeded at a corner.
    """
    count = len(effects)
    if count <= LISTED_IN_FULL:
        return _subsets(count)
    forces = {name: np.array([getattr(e, name) for e in effects]) for name in ("V", "M", "N", "M_z", "M_T", "V_y")}
    forces = {name: force / np.abs(force).max(axis=0).clip(1e-30) for name, force in forces.items()}
    acting = [name for name, force in forces.items() if force.any()]
    spaces = [names for names in JOINED if set(names) <= set(acting)]
    planes = [
        pair
        for pair in combinations(dict.fromkeys(["V", "M", *acting]), 2)
        if not any(set(pair) <= set(names) for names in spaces)
    ]
    rows = len(spaces) * _corner_count(count) + len(planes) * 2 * count
    if spaces and rows * max(len(effects[0].M), count) > LIMITS.combined:
        raise NotChecked(TOO_MANY)
    if 2**count <= rows or (len(acting) > 3 and count <= LISTED_UNDER_MANY_FORCES):
        return _subsets(count)
    corners = [
        np.stack([_corners_in_space(here) for here in np.transpose([forces[name] for name in names])], axis=2)
        for names in spaces
    ]
    for a, b in ((forces[first], forces[second]) for first, second in planes):
        just_past_normal = np.arctan2(b, a) + np.pi / 2 + 1e-9
        cos, sin = np.cos(just_past_normal), np.sin(just_past_normal)
        sides = np.empty((count, 2, *a.shape), dtype=bool)
        # Effect by effect, since all the products at once would take eight times the memory.
        for i in range(count):
            along = a[i] * cos + b[i] * sin
            sides[i] = along > 0, along < 0
        corners.append(sides.reshape(count, 2 * count, -1))
    return np.concatenate(corners, axis=1)


def distinct(patterns: Mask) -> Mask:
    """The first of each. Loads of one shape share their corners, so hundreds of cases may leave only a few."""
    if len(patterns) <= LISTED_UNDER_MANY_FORCES:
        return patterns
    packed, first = np.packbits(patterns, axis=0), dict[bytes, int]()
    for i in range(patterns.shape[1]):
        first.setdefault(packed[:, i].tobytes(), i)
    return patterns if len(first) == patterns.shape[1] else patterns[:, list(first.values())]


def _corner_count(effects: int) -> int:
    return effects * (effects - 1) + 2


def _corners_in_space(forces: Array) -> Mask:
    """From (effect, 3) to (effect, corner). Each two effects span two opposite faces, of four corners each."""
    count = len(forces)
    # A slight, fixed tilt keeps any three effects out of one plane.
    tilt = 1e-4 * np.sin(np.arange(1.0, 3 * count + 1) ** 2).reshape(count, 3)
    ways = forces / np.linalg.norm(forces, axis=1, keepdims=True).clip(1e-30) + tilt
    i, j = np.triu_indices(count, 1)
    faces, each = np.tile(np.cross(ways[i], ways[j]) @ ways.T > 0, (4, 1, 1)), np.arange(len(i))
    faces[:2, each, i], faces[2:, each, i], faces[::2, each, j], faces[1::2, each, j] = True, False, True, False
    corners = np.concatenate([faces, ~faces]).reshape(-1, count)
    packed = np.packbits(corners, axis=1)
    first = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_index=True)[1]
    return np.asarray(corners[np.resize(first, _corner_count(count))].T)


@cache
def _subsets(count: int) -> Mask:
    subsets = list(product([True, False], repeat=count))
    return np.array(subsets, dtype=bool).reshape(len(subsets), count).T[:, :, None]


def for_deflection(job: Job, effects: Sequence[Effect]) -> Mask:
    """For each span, the effects that bend it down and those that lift it."""
    if not effects:
        return np.zeros((0, 1, 1), dtype=bool)
    beam, stations = job.member.beam, job.stations
    deflections = beam.deflection(stations.x, np.array([effect.M for effect in effects]))
    spans = beam.span_of(stations.x, stations.from_left)
    sags = np.array([deflections[:, spans == span].sum(axis=1) > 0 for span in range(len(beam.spans))])
    return np.unique(np.concatenate([sags, ~sags]), axis=0)[::-1].T[:, :, None]
