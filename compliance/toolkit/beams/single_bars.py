"""Single bent-up bars, each counted where it crosses the cracks."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from compliance.arrays import Array
from compliance.formula import Term
from compliance.model.bends import Bend, bends
from compliance.model.reinforcement import BentBars
from compliance.plugin.job import Job
from compliance.text import say
from compliance.toolkit.sections.chords import one_side

BESIDE = 2.0
"""mm. A station this far outside a bar's reach stays outside it when it merges with another."""
HAIR = 1e-4


def has_single_bars(job: Job) -> bool:
    return any(bars.at is not None for bars in job.member.bent_bars)


def _rise(job: Job, lever_ratio: Term) -> float:
    """The least lever arm in the member: the lower the truss, the fewer cracks a bar meets."""
    depths = np.concatenate([one_side(job, sagging, float(lever_ratio)).depth for sagging in (True, False)])
    chords = depths[depths >= job.section.height / 2]
    return float(lever_ratio) * float(chords.min()) if chords.size else 0.0


def _run(bend: Bend, rise: float) -> float:
    return rise / math.tan(bend.bars.angle)


def beside_single_bars(job: Job, lever_ratio: Term) -> list[float]:
    """Stations just beyond the top of each bar. Its bend at the bottom has two already."""
    return [bend.at - bend.sense * (_run(bend, _rise(job, lever_ratio)) + BESIDE) for bend in bends(job.member)]


def across_cracks(
    job: Job,
    V: Term,
    lever_ratio: Term,
    cot_theta: Term | float = 1.0,
    stress: Callable[[BentBars], float] = lambda bars: bars.steel.yield_strength,
    apart: Callable[[float], float] = lambda cot_alpha: math.inf,
) -> Array:
    """By row, the sum of A σ sin α over the bars that a crack crosses, for the worst crack through the station.

    The cracks lie at 45°, or at θ if that is steeper: a flatter one through the same point crosses no fewer bars.
    Bars stand in for each other only within `apart` effective depths.
    """
    rise, found = _rise(job, lever_ratio), np.zeros(np.broadcast_shapes(V.value.shape, job.stations.x.shape))
    crack = rise * min(float(cot_theta), 1)
    x = job.stations.x + np.where(job.stations.from_left, -HAIR, HAIR)
    for row in _rows(job, rise, lambda cot_alpha: apart(cot_alpha) * rise / float(lever_ratio)):
        # Distances are from the support, and a crack is known by its foot.
        sense, support = row[0].sense, row[0].support
        here, last = sense * (x - support), np.array([abs(bend.at - support) for bend in row])
        first = last - [_run(bend, rise) for bend in row] - crack
        forces = np.array([bend.bars.area * stress(bend.bars) * math.sin(bend.bars.angle) for bend in row])
        # The sum falls only just past a bend, so those feet and the one nearest to the support hold the least.
        nearest = np.maximum(here - crack, 0)
        feet = np.array([nearest, *(np.clip(at + HAIR / 2, nearest, np.maximum(here, 0)) for at in last)])[..., None]
        least = (((first <= feet) & (feet <= last)) @ forces).min(axis=0)
        found += np.where((here > 0) & (sense * V.value > 0), least, 0)
    return found


def _rows(job: Job, rise: float, apart: Callable[[float], float]) -> Iterator[list[Bend]]:
    """Neighbours that rise toward the same side of one support."""
    row: list[Bend] = []
    for bend in sorted(bends(job.member), key=lambda bend: bend.at):
        if abs(bend.at - bend.support) < _run(bend, rise):
            text = "The bars bent up at x = {x:.2f} m pass the support before they reach the top, so they do not count."
            job.note(say(text, x=bend.at / 1e3))
            continue
        if row:
            widest = min(apart(1 / math.tan(own.bars.angle)) for own in (row[-1], bend))
            if (row[-1].support, row[-1].sense) != (bend.support, bend.sense) or bend.at - row[-1].at > widest:
                yield row
                row = []
        row.append(bend)
    if row:
        job.note(
            "Single bent-up bars count in shear only where every crack through the section crosses them, and they "
            "lean against it. They are taken to reach the top, and to be anchored there."
        )
        yield row
