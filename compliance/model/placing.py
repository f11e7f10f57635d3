"""Where each bar lies across the section, when the model gives only its row."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from compliance.mechanics.section import Section
from compliance.model.reinforcement import Bars

Point = tuple[float, float]
SNUG = 2.5
"""Axis distance, in diameters, at which a row still fits into a web."""


@dataclass(frozen=True)
class Placed:
    """Bars that act as one: a single bar, or a whole row at its centre."""

    bars: Bars
    entry: int
    y: float
    z: float
    area: float


def lay_out(entries: Sequence[Bars], section: Section, in_web: bool) -> list[list[Point]]:
    """The axes of each entry's bars; none for a row that is given by its area or spacing.

    Rows at one height share its width evenly, with the same cover at the sides as the outermost row has.
    With `in_web`, a row in a flange stays over the web if it fits there.
    """
    found: list[list[Point]] = [[] for _ in entries]
    levels: dict[float, list[int]] = {}
    for i, bars in enumerate(entries):
        if bars.at:
            found[i] = list(bars.at)
        elif bars.from_surface and bars.count:
            radius, turn = section.height / 2 - bars.from_surface, 2 * math.pi / bars.count
            found[i] = [
                (section.y_c + radius * math.sin(n * turn), section.z_c - radius * math.cos(n * turn))
                for n in range(bars.count)
            ]
        elif bars.count and bars.from_left:
            offsets = (np.arange(bars.count) - (bars.count - 1) / 2) * SNUG * (bars.diameter or 0)
            found[i] = [(bars.from_left + offset, bars.z(section)) for offset in offsets.tolist()]
        elif bars.count:
            levels.setdefault(round(bars.z(section), 6), []).append(i)

    edges = [min(z, section.height - z) - (entries[i].diameter or 0) / 2 for z, rows in levels.items() for i in rows]
    for z, rows in levels.items():
        # Even counts go outermost, so that the whole stays symmetric.
        rows.sort(key=lambda i: ((entries[i].count or 0) % 2, -(entries[i].diameter or 0)))
        count, size = sum(entries[i].count or 0 for i in rows), max(entries[i].diameter or 0 for i in rows)
        chords, side = section.chords(z), min(edges) + size / 2
        web = section.chords(section.height / 2)
        if in_web and len(web) == 1 and web[0][1] - web[0][0] - 2 * side >= (count - 1) * SNUG * size:
            chords = [(max(a, web[0][0]), min(b, web[0][1])) for a, b in chords]
        slots = sorted(spread_over(chords, count, side), key=lambda y: -abs(y - (chords[0][0] + chords[-1][1]) / 2))
        for i in rows:
            found[i] = [(slots.pop(0), z) for _ in range(entries[i].count or 0)]
    return found


def spread_over(chords: Sequence[Point], count: int, side: float) -> list[float]:
    positions = []
    for i, (start, end) in enumerate(chords):
        here, margin = count // len(chords) + (i < count % len(chords)), min(side, (end - start) / 2)
        positions += [
            start + margin + (end - start - 2 * margin) * (j / (here - 1) if here > 1 else 0.5) for j in range(here)
        ]
    return positions


def place(entries: Sequence[Bars], section: Section, in_web: bool, one_by_one: bool) -> list[Placed]:
    """Rows are split into their bars only where sideways bending makes that matter."""
    placed = []
    for i, (bars, points) in enumerate(zip(entries, lay_out(entries, section, in_web), strict=True)):
        area = bars.total_area(section)
        if not (points and (one_by_one or not bars.is_row)):
            points = [(bars.from_left or section.middle_at(bars.z(section)), bars.z(section))]
        placed += [Placed(bars, i, y, z, area / len(points)) for y, z in points]
    return placed


def axes_of(entries: Sequence[Bars], section: Section, in_web: bool) -> list[list[Point]]:
    """As `lay_out`, with a row that has no count spread over its width: as two bars if it has only an area."""
    found = lay_out(entries, section, in_web)
    for i, bars in enumerate(entries):
        if not found[i]:
            z, count = bars.z(section), max(round(bars.number(section) or 2), 1)
            across = spread_over(section.chords(z), count, min(z, section.height - z))
            found[i] = [(bars.from_left, z)] if bars.from_left else [(y, z) for y in across]
    return found
