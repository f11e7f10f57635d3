"""For a check that fails, the steel that is missing or the load to shed."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial

from pydantic import TypeAdapter

from compliance.auditing.trials import Trials
from compliance.engine.threshold import holds, last_passing
from compliance.model import Bars, Member, Steel, Stirrups
from compliance.model.materials import AnySteel
from compliance.model.reinforcement import circle_area
from compliance.results.audits import Rating, Remedy
from compliance.results.verdicts import Check, Status
from compliance.text import joined, say

SHARES = (0.002, 0.01, 0.04)
"""Of the concrete's volume: the amounts of steel that are tried."""
NEW_STEEL, NEW_DIAMETER, NEW_AXIS = "B500B", 8.0, 50.0
"""Where the member has no such steel to add to."""


@dataclass(frozen=True)
class Addition:
    place: str
    words: str
    unit: str
    per_volume: float
    """The amount in `unit` for each mm³ of steel in a mm of the member."""
    apply: Callable[[float], Member]
    """From that volume."""


def of(trials: Trials, ratings: Mapping[str, Rating]) -> tuple[Remedy, ...]:
    failing = (check for check in trials.result.checks if check.status is Status.FAIL)
    return tuple(_remedy(trials, check, ratings.get(check.id, Rating(None)).factor) for check in failing)


def _remedy(trials: Trials, check: Check, rating: float | None) -> Remedy:
    volume, way = 0.0, None
    for ways in _additions(trials.member):
        if solved := [(needed, way) for way in ways if (needed := _needed(trials, check.id, way))]:
            volume, way = min(solved, key=lambda found: found[0])
            break
    missing, shed = volume * way.per_volume if way else None, 1 - rating if rating else None
    parts: list[str] = []
    if way and missing:
        stirrups = math.ceil(1e3 * volume / trials.member.outline.height) / 100
        parts.append(say(way.words, amount=math.ceil(missing) / 100, stirrups=stirrups))
    elif not shed:
        parts.append(
            say("Bars and stirrups of up to {share:g} % of the section do not mend it.", share=100 * SHARES[-1])
        )
    if not shed:
        parts.append(
            "Shedding the added load does not mend it." if trials.added else "Shedding variable load does not mend it."
        )
    elif trials.added:
        text = "Or shed {share} % of the added load." if parts else "Shed {share} % of the added load."
        parts.append(say(text, share=math.ceil(100 * shed)))
    else:
        text = "Or shed {share} % of the variable load." if parts else "Shed {share} % of the variable load."
        parts.append(say(text, share=math.ceil(100 * shed)))
    place, unit = (way.place, way.unit) if way else (None, None)
    return Remedy(check.id, check.title, place, missing, unit, shed, joined(" ", parts))


def _needed(trials: Trials, check_id: str, way: Addition) -> float | None:
    @cache
    def run(volume: float) -> Check:
        return trials.instead(check_id, way.apply(volume)) if volume else trials.at(check_id, 1)

    too_little = 0.0
    for volume in (share * trials.member.outline.area for share in SHARES):
        if holds(run(volume)):
            return last_passing(run, volume, too_little, reciprocal=True)[0]
        too_little = volume
    return None


def _additions(member: Member) -> Iterator[list[Addition]]:
    """Steel in one place, and if that is not enough, in several."""

    def both_faces(area: float) -> Member:
        return _more_bars(_more_bars(member, True, area), False, area)

    bars = [
        Addition("bottom", "It lacks {amount:g} cm² of bottom bars.", "mm2", 1, partial(_more_bars, member, True)),
        Addition("top", "It lacks {amount:g} cm² of top bars.", "mm2", 1, partial(_more_bars, member, False)),
    ]
    if member.is_compression_member:
        bars = [
            Addition("bars", "It lacks {amount:g} cm² of bars, in all.", "mm2", 1, partial(_more_bars, member, None))
        ]
    words, per_volume = "It lacks {amount:g} cm²/m of stirrups, in all legs.", 1e3 / member.outline.height
    stirrups = Addition("stirrups", words, "mm2/m", per_volume, partial(_more_stirrups, member))
    yield bars if member.is_over_column else [*bars, stirrups]
    yield [Addition("both", "It lacks {amount:g} cm² of bars at each face.", "mm2", 1, both_faces)]
    if not member.is_over_column:
        words = "It lacks {amount:g} cm² of bars at each face, and {stirrups:g} cm²/m of stirrups."
        yield [Addition("all", words, "mm2", 1, lambda area: _more_stirrups(both_faces(area), area))]


def _steel(member: Member) -> Steel:
    own = [bars.steel for bars in member.bars] + [zone.steel for zone in member.stirrups]
    return own[0] if own else TypeAdapter(AnySteel).validate_python(NEW_STEEL)


def _more_bars(member: Member, bottom: bool | None, area: float) -> Member:
    """The bars of that half that run all along grow where they lie, by a loss below zero. Or two are added."""
    section = member.outline

    def in_half(i: int) -> bool:
        return bottom is None or all((p.z < section.height / 2) == bottom for p in member.placed if p.entry == i)

    own = [i for i in range(len(member.bars)) if in_half(i)]
    chosen = [i for i in own if not member.bars[i].is_partial]
    if present := sum(member.bars[i].total_area(section) for i in chosen):
        grown = [
            bars.model_copy(update={"corrosion": 1 - (1 - bars.corrosion) * (1 + area / present)})
            if i in chosen
            else bars
            for i, bars in enumerate(member.bars)
        ]
        return member.changed(bars=grown)
    depths = (min(p.z, section.height - p.z) for p in member.placed if p.entry in own)
    axis, faces = min(depths, default=min(NEW_AXIS, section.height / 5)), [True, False] if bottom is None else [bottom]
    diameter = math.sqrt(area / (2 * len(faces)) / circle_area(1))
    new = (
        Bars.model_construct(count=2, diameter=diameter, steel=_steel(member), from_bottom=z)
        for z in (axis if low else section.height - axis for low in faces)
    )
    return member.changed(bars=[*member.bars, *new])


def _more_stirrups(member: Member, volume: float) -> Member:
    """More of the same stirrups, closer together, and new ones where there are none."""
    added = volume / member.outline.height
    zones = [
        zone.model_copy(update={"spacing": zone.area / (zone.area / zone.spacing + added)}) for zone in member.stirrups
    ]
    spacing = 2 * circle_area(NEW_DIAMETER) / added
    new = Stirrups.model_construct(legs=2, diameter=NEW_DIAMETER, spacing=spacing, steel=_steel(member))
    if not (zones and member.spans):
        return member.changed(stirrups=zones or [new])
    limits = [
        0.0,
        *(at for limits in sorted(zone.limits(member.length) for zone in zones) for at in limits),
        member.length,
    ]
    gaps = [(start, end) for start, end in zip(limits[::2], limits[1::2], strict=True) if end - start > 1e-6]
    return member.changed(stirrups=[*zones, *(new.model_copy(update={"start": a, "end": b}) for a, b in gaps)])
