"""Ways to lay real bars, each part of a member on a ladder from the lightest to the heaviest."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise, product

import numpy as np

from compliance.designing.brief import Brief
from compliance.model import Steel
from compliance.model.reinforcement import circle_area
from compliance.plugin import NotChecked

Entry = dict[str, int | str | Steel]
"""One inline table of the model, as it will be written."""

DIAMETERS = {"beam": (12, 32), "column": (12, 40), "slab": (8, 25), "cross": (6, 16)}
SLAB_SPACINGS = (300, 250, 200, 175, 150, 125, 100, 75)
STIRRUP_SPACINGS = (300, 250, 200, 175, 150, 125, 100, 75, 50)
MOST_ROWS = 3
WIDEST_GAP = 400.0
WIDEST_LEGS = 400.0
TORSION_GAP = 350.0
PER_BAR, PER_ROW = 0.01, 0.04
"""What another bar and another row cost, as shares of the steel's area."""


@dataclass(frozen=True)
class Rung:
    """`key` is the member's key that the entries go under."""

    key: str
    entries: tuple[Entry, ...]
    area: float
    cost: float


def ladders(brief: Brief, required: Mapping[str, float]) -> list[list[Rung]]:
    """Each begins near what is required, since the true depth may be a little better than the one assumed."""

    def ladder(rungs: Iterable[Rung], amount: float) -> list[Rung]:
        return sorted((rung for rung in rungs if rung.area >= 0.97 * amount), key=lambda rung: rung.cost)

    if brief.member.is_strip:
        faces = [(bottom, required["bottom" if bottom else "top"]) for bottom in (True, False)]
        mats = [
            ladder(_mats(brief, bottom), area) for bottom, area in faces if area or (bottom and not required["top"])
        ]
        return [*mats, ladder(_cross_bars(brief), 0)]
    links = required.get("links", 0) + 2 * required.get("torsion.links", 0)
    stirrup = _stirrup_diameter(brief, links)
    stirrups = ladder(_stirrups(brief, stirrup), links)
    if brief.member.is_compression_member:
        cages = _rings if brief.member.section.shape == "circle" else _cages
        return [ladder(cages(brief, stirrup), required["column"]), stirrups]
    bottom, top = (ladder(_rows(brief, face == "bottom", stirrup), required[face]) for face in ("bottom", "top"))
    return [bottom, top, *([[_side_bars(brief)]] if "torsion.bars" in required else []), stirrups]


def _mm(length: float) -> str:
    return f"{length:g} mm"


def _made(steel: Steel, low: float, high: float) -> list[float]:
    if not steel.diameters:
        raise NotChecked("The diameters of this steel are not known: give design.diameter, or another design.steel.")
    return [size for size in steel.diameters if low <= size <= high]


def _diameters(brief: Brief, use: str) -> list[float]:
    chosen = brief.member.design.diameter
    if chosen and (use != "cross" or not brief.steel.diameters):
        return [chosen]
    return _made(brief.steel, *DIAMETERS[use])


def _axis(brief: Brief, diameter: float, stirrup: float) -> float:
    return math.ceil(brief.cover_to_bars(diameter, stirrup) + diameter / 2 - 1e-9)


def _fitting(width: float, diameter: float, axis: float, clear: float) -> int:
    return math.floor((width - 2 * axis) / (diameter + clear) + 1e-9) + 1


def _rows(brief: Brief, bottom: bool, stirrup: float) -> Iterator[Rung]:
    for diameter in _diameters(brief, "beam"):
        way = bottom, diameter, _axis(brief, diameter, stirrup), brief.clear_distance(diameter)
        yield from brief.sections.once((brief.definition, way), partial(_rows_of, brief, *way))


def _rows_of(brief: Brief, bottom: bool, diameter: float, axis: float, clear: float) -> list[Rung]:
    section, key, pitch = brief.member.outline, "from_bottom" if bottom else "from_top", math.ceil(diameter + clear)
    depths = [axis + n * pitch for n in range(MOST_ROWS) if axis + n * pitch < 0.4 * section.height]
    # A tee's top bars stay within its stirrups.
    levels = [
        section.height / 2 if brief.member.section.shape == "tee" else z if bottom else section.height - z
        for z in depths
    ]
    room = [sum(max(_fitting(b - a, diameter, axis, clear), 0) for a, b in section.chords(z)) for z in levels]
    rungs = []
    for count in range(2, min(sum(room), 60) + 1):
        counts = [min(b, count) - a for a, b in pairwise(accumulate(room, initial=0)) if a < min(b, count)]
        if min(counts) >= 2:
            entries = tuple[Entry, ...](
                {"count": n, "diameter": _mm(diameter), key: _mm(depth), "steel": brief.steel}
                for n, depth in zip(counts, depths, strict=False)
            )
            area = count * circle_area(diameter)
            rungs.append(Rung("bars", entries, area, area * (1 + PER_BAR * count + PER_ROW * len(counts))))
    return rungs


def _side_bars(brief: Brief) -> Rung:
    height, diameter = brief.member.outline.height, min(_diameters(brief, "beam"))
    levels = np.linspace(0, height, math.ceil(height / TORSION_GAP) + 1)[1:-1].round().tolist()
    entries = tuple[Entry, ...](
        {"count": 2, "diameter": _mm(diameter), "from_bottom": _mm(z), "steel": brief.steel} for z in levels
    )
    return Rung("bars", entries, 0, 0)


def _mats(brief: Brief, bottom: bool) -> Iterator[Rung]:
    section = brief.member.outline
    for diameter, spacing in product(_diameters(brief, "slab"), SLAB_SPACINGS):
        axis = _axis(brief, diameter, 0)
        width = float(section.width_at(np.array(axis if bottom else section.height - axis)))
        place = {"from_bottom" if bottom else "from_top": _mm(axis)}
        entry: Entry = {"diameter": _mm(diameter), "spacing": _mm(spacing), **place, "steel": brief.steel}
        area = circle_area(diameter) * width / spacing
        if axis < section.height / 2:
            yield Rung("bars", (entry,), area, area * (1 + PER_BAR * 1000 / spacing))


def _cross_bars(brief: Brief) -> Iterator[Rung]:
    for diameter, spacing in product(_diameters(brief, "cross"), SLAB_SPACINGS[:-3]):
        entry: Entry = {"diameter": _mm(diameter), "spacing": _mm(spacing), "steel": brief.steel}
        area = 1000 * circle_area(diameter) / spacing
        yield Rung("cross_bars", (entry,), area, area * (1 + PER_BAR * 1000 / spacing))


def _cages(brief: Brief, stirrup: float) -> Iterator[Rung]:
    section = brief.member.outline
    for diameter in _diameters(brief, "column"):
        axis, clear = _axis(brief, diameter, stirrup), brief.clear_distance(diameter)
        across, up = (
            range(math.ceil((side - 2 * axis) / WIDEST_GAP) + 1, min(_fitting(side, diameter, axis, clear), 12) + 1)
            for side in (section.width, section.height)
        )
        for n_across, n_up in product(across, up):
            if min(n_across, n_up) < 2:
                continue
            between = np.linspace(axis, section.height - axis, n_up)[1:-1].round(1).tolist()
            rows = [
                (n_across, "from_bottom", axis),
                *((2, "from_bottom", z) for z in between),
                (n_across, "from_top", axis),
            ]
            entries = tuple[Entry, ...](
                {"count": n, "diameter": _mm(diameter), key: _mm(at), "steel": brief.steel} for n, key, at in rows
            )
            count = sum(n for n, *_ in rows)
            area = count * circle_area(diameter)
            yield Rung("bars", entries, area, area * (1 + 2 * PER_BAR * count + PER_ROW * len(rows)))


def _rings(brief: Brief, stirrup: float) -> Iterator[Rung]:
    for diameter, count in product(_diameters(brief, "column"), range(6, 42, 2)):
        axis, area = _axis(brief, diameter, stirrup), count * circle_area(diameter)
        apart = (brief.member.outline.height - 2 * axis) * math.sin(math.pi / count)
        if apart >= diameter + brief.clear_distance(diameter):
            entry: Entry = {"count": count, "diameter": _mm(diameter), "from_surface": _mm(axis), "steel": brief.steel}
            yield Rung("bars", (entry,), area, area * (1 + PER_BAR * count))


def _least_legs(brief: Brief) -> int:
    webs = brief.member.outline.chords(brief.member.outline.height / 2)
    if brief.member.is_compression_member:
        return 2
    return sum(2 * math.ceil((1 + (end - start - 100) / WIDEST_LEGS) / 2) for start, end in webs) or 2


def _stirrup_diameter(brief: Brief, links: float) -> float:
    """The thinnest that leaves 10 cm between stirrups. It is settled first, since it moves every bar."""
    first = brief.stirrup_diameter
    if brief.member.design.stirrup_diameter:
        return first
    sizes = [first, *(size for size in brief.stirrup_steel.diameters if first < size <= 14)]
    return next((size for size in sizes if 10 * _least_legs(brief) * circle_area(size) >= links), sizes[-1])


def _stirrups(brief: Brief, diameter: float) -> Iterator[Rung]:
    least = _least_legs(brief)
    for legs, spacing in product((least, least + 2), STIRRUP_SPACINGS):
        entry: Entry = {"legs": legs, "diameter": _mm(diameter), "spacing": _mm(spacing), "steel": brief.stirrup_steel}
        area = 1000 * legs * circle_area(diameter) / spacing
        yield Rung("stirrups", (entry,), area, area * (1 if legs == least else 1.5))
