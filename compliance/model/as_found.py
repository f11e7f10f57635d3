"""A member as its survey found it."""

from collections.abc import Iterator
from typing import Any

from compliance.mechanics.section import Section
from compliance.model.base import Location
from compliance.model.force_table import ForceTable
from compliance.model.member import Member
from compliance.model.prestress import Prestress
from compliance.model.reinforcement import Bars
from compliance.model.survey import Cover, Survey


def survey_faults(member: Member, survey: Survey) -> Iterator[tuple[Location, str]]:
    """What keeps the survey from being applied. Nothing in it may be without effect."""
    losses, tendons = survey.corrosion.bars, member.prestress.tendons if member.prestress else []
    if len(losses) not in (0, 1, len(member.bars)):
        yield ("corrosion", "bars"), f"give one loss for all bars, or one for each of the {len(member.bars)} entries"
    if survey.corrosion.model_fields_set and not (
        (losses and member.bars) or (survey.corrosion.stirrups and (member.stirrups or member.bent_bars))
    ) and (any(losses) or survey.corrosion.stirrups):  # fmt: skip
        yield ("corrosion",), "the member has no such steel; for strands, give broken_strands"
    if survey.cover.model_fields_set and not (member.bars and all(bars.diameter for bars in member.bars)):
        yield ("cover",), "places the bars, so the member needs bars with their diameters"
    left = [tendon.strands for tendon in tendons]
    for i, broken in enumerate(survey.broken_strands):
        if broken.tendon > len(tendons):
            yield ("broken_strands", i, "tendon"), f"the member has {len(tendons)} tendon(s), counted from 1"
            continue
        left[broken.tendon - 1] -= broken.count
        if left[broken.tendon - 1] < 0:
            yield ("broken_strands", i, "count"), f"the tendon has {tendons[broken.tendon - 1].strands} strands"
    if tendons and not any(left):
        yield ("broken_strands",), "no strand is left; model what remains as a reinforced member"


def as_found(member: Member, survey: Survey) -> Member:
    """With the concrete as drawn: its tested strength is for a code to derive."""
    shape, lost = survey.section or member.section, survey.corrosion
    losses = lost.bars * len(member.bars) if len(lost.bars) == 1 else lost.bars or [0.0] * len(member.bars)
    placed = _covered(member.bars, shape.outline, survey.cover)
    changes: dict[str, Any] = {
        "survey": None,
        "section": shape,
        "bars": [_corroded(bars, loss) for bars, loss in zip(placed, losses, strict=True)],
        "stirrups": [_corroded(zone, lost.stirrups) for zone in member.stirrups],
        "bent_bars": [_corroded(zone, max([*losses, lost.stirrups])) for zone in member.bent_bars],
        "cross_bars": member.cross_bars and _corroded(member.cross_bars, max(losses, default=0)),
        "prestress": member.prestress and _unbroken(member.prestress, survey),
    }
    for key in ("loads", "forces"):
        if replaced := {item.case for item in getattr(survey, key)}:
            changes[key] = [*(i for i in getattr(member, key) if i.case not in replaced), *getattr(survey, key)]
    if member.force_table.imported:
        changes["force_table"] = member.force_table.overlaid(ForceTable.of(survey.forces))
    return member.changed(**changes)


def _corroded(steel: Any, loss: float) -> Any:
    return steel.model_copy(update={"corrosion": max(loss, steel.corrosion)})


def _unbroken(prestress: Prestress, survey: Survey) -> Prestress:
    tendons = []
    for n, tendon in enumerate(prestress.tendons, 1):
        if left := tendon.strands - sum(broken.count for broken in survey.broken_strands if broken.tendon == n):
            tendons.append(tendon.model_copy(update={"strands": left}))
    return prestress.model_copy(update={"tendons": tendons})


def _covered(entries: list[Bars], section: Section, cover: Cover) -> list[Bars]:
    """The bars of each half move together, so that the outermost have the cover that was measured."""
    if not cover.model_fields_set:
        return entries
    axes = [
        (point, (bars.diameter or 0) / 2)
        for bars in entries
        if not bars.from_surface
        for point in bars.at or [(section.width / 2, bars.z(section))]
    ]

    def moved(at: float, axis: int, near: float | None, far: float | None) -> float:
        middle = (section.width, section.height)[axis] / 2
        side = (at > middle) - (at < middle)
        if not side or (measured := far if side > 0 else near) is None:
            return at
        drawn = min(middle - side * (point[axis] - middle) - radius for point, radius in axes)
        return at - side * (measured - drawn)

    def place(bars: Bars) -> dict[str, Any]:
        if bars.from_surface:
            # A cage lies off centre, so the deepest cover is the one that costs resistance.
            return {"from_surface": max(filter(None, dict(cover).values())) + (bars.diameter or 0) / 2}
        if bars.at:
            return {
                "at": [
                    (moved(y, 0, cover.sides, cover.sides), moved(z, 1, cover.bottom, cover.top)) for y, z in bars.at
                ]
            }
        return {"from_bottom": moved(bars.z(section), 1, cover.bottom, cover.top), "from_top": None}

    return [bars.model_copy(update=place(bars)) for bars in entries]
