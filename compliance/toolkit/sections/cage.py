"""The distances within one cage of bars. A cage has few, for which plain numbers are quicker than arrays."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from compliance.mechanics.polygons import clearance
from compliance.model import Member
from compliance.model.placing import lay_out
from compliance.model.shapes import Circle, Rectangle

NAN = math.nan


class _Bar(NamedTuple):
    """Or a whole row that has no count, and so no y. What the model does not tell is NaN."""

    y: float
    z: float
    area: float
    number: float
    phi: float
    strength: float
    ribbed: float


def measure_cage(member: Member, shares: Sequence[float], present: Iterable[float]) -> list[float]:
    """The fields of the lower and of the upper `Face` but their widths, and then those of `Crowding`."""
    section, each = member.outline, zip(member.bars, shares, present, strict=True)
    entries = [(entry.thinned(left), share) for entry, share, left in each if left]
    laid = lay_out([entry for entry, _ in entries], section, member.section.shape == "tee")
    bars = []
    for (entry, share), points in zip(entries, laid, strict=True):
        area, number = share * entry.total_area(section) / (len(points) or 1), 1 if points else entry.number(section)
        kind = area, number or NAN, entry.diameter or NAN, entry.steel.yield_strength, entry.steel.ribbed
        bars += [_Bar(y, z, *kind) for y, z in points or [(NAN, entry.z(section))]]
    cage = _Cage(member, bars)
    return [*cage.face(True), *cage.face(False), *cage.crowding()]


class _Cage:
    def __init__(self, member: Member, bars: Sequence[_Bar]) -> None:
        self.member, self.section, self.bars = member, member.outline, bars
        self._spacings: dict[float, float] = {}

    def spacing(self, z: float) -> float:
        """In the row at that height."""
        if z not in self._spacings:
            row = [bar for bar in self.bars if abs(bar.z - z) < 1e-6]
            if not (self.member.is_slab or len(row) == 1 or any(math.isnan(bar.y) for bar in row)):
                self._spacings[z] = max(b - a for a, b in pairwise(sorted(bar.y for bar in row)))
            elif self.member.section.shape == "circle" and len(self.bars) > 1:
                self._spacings[z] = np.sort([math.hypot(bar.y - row[0].y, bar.z - z) for bar in self.bars])[1]
            else:
                self._spacings[z] = self.section.width_at_level(z) / sum(bar.number for bar in row)
        return self._spacings[z]

    def face(self, lower: bool) -> list[float]:
        height = self.section.height
        depths = [bar.z if lower else height - bar.z for bar in self.bars]
        # Bars along the sides belong to neither face.
        reach = min(height / 2, min(depths, default=0) + height / 4) + 1e-6
        if not (own := [(depth, bar) for depth, bar in zip(depths, self.bars, strict=True) if depth <= reach]):
            return [0, *[NAN] * 8]
        (outermost, outer), area = min(own, key=lambda pair: pair[0]), sum(bar.area for _, bar in own)
        return [
            area,
            sum(bar.area * depth for depth, bar in own) / area if area else NAN,
            outermost,
            max(depth for depth, _ in own),
            min(depth if math.isnan(bar.phi) else depth - bar.phi / 2 for depth, bar in own),
            self.spacing(outer.z),
            sum(bar.number * bar.phi**2 for _, bar in own) / sum(bar.number * bar.phi for _, bar in own),
            min(bar.strength for _, bar in own),
            min(bar.ribbed for _, bar in own),
        ]

    def crowding(self) -> list[float]:
        if not (bars := self.bars):
            return [NAN, NAN, NAN, NAN, 0, *[NAN] * 4]
        levels, diameters = sorted({round(bar.z, 6) for bar in bars}), [bar.phi for bar in bars]
        gaps = [self.spacing(levels[0]), self.spacing(levels[-1]), *(b - a for a, b in pairwise(levels))]
        count = sum(bar.number for bar in bars)
        if any(map(math.isnan, diameters)):
            return [NAN, NAN, NAN, NAN, count, max(gaps), NAN, NAN, NAN]
        covers = [(depth - phi / 2, phi) for depth, phi in zip(self._to_surface(), diameters, strict=True)]
        (least, outermost), snug = min(covers, key=lambda c: c[0]), min(covers, key=lambda c: c[0] - c[1])
        return [least, self._clear(), max(diameters), min(diameters), count, max(gaps), outermost, *snug]

    def _to_surface(self) -> list[float]:
        section, shape, placed = self.section, self.member.section, [b[:2] for b in self.bars if not math.isnan(b.y)]
        if isinstance(shape, Rectangle):
            found = [min(y, section.width - y, z, section.height - z) for y, z in placed]
        elif isinstance(shape, Circle):
            radii = (math.hypot(y - section.y_c, z - section.z_c) for y, z in placed)
            found = [min(shape.diameter / 2 - r, r - (shape.inner_diameter or -math.inf) / 2) for r in radii]
        else:
            found = clearance(section.rings, np.array(placed).reshape(-1, 2)).tolist()
        found.reverse()
        return [min(bar.z, section.height - bar.z) if math.isnan(bar.y) else found.pop() for bar in self.bars]

    def _clear(self) -> float:
        clear = [self.spacing(bar.z) - bar.phi for bar in self.bars if math.isnan(bar.y)]
        for a, b in combinations(self.bars, 2):
            if math.isnan(apart := math.hypot(a.y - b.y, a.z - b.z)):
                apart = self.spacing(a.z) if abs(a.z - b.z) < 1e-6 else abs(a.z - b.z)
            clear.append(apart - (a.phi + b.phi) / 2)
        return min(clear, default=math.inf)
