"""A member as its survey found it. What the survey states reaches all that it concerns, or is refused."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from compliance.errors import suggest
from compliance.model.base import Location
from compliance.model.force_table import COMPONENTS, ForceTable
from compliance.model.loads import Forces
from compliance.model.measured import bars_in, cover_faults, covered, tendon_in
from compliance.model.member import Member
from compliance.model.prestress import Prestress
from compliance.model.survey import Corrosion, Survey
from compliance.text import listed

Faults = Iterator[tuple[Location, str]]
ALL_LOST = 1 - 1e-6
"""Of a tendon that has no strand left, but whose duct still narrows the web."""


def survey_faults(member: Member, survey: Survey) -> Faults:
    """What keeps the survey from being applied."""
    lost, tendons = survey.corrosion, member.prestress.tendons if member.prestress else []
    for key, losses, entries in (("bars", lost.bars, member.bars), ("strands", lost.strands, tendons)):
        if entries and len(losses) not in (0, 1, len(entries)):
            yield ("corrosion", key), f"give one loss for all {key}, or one for each of the {len(entries)} entries"
    if survey.cover.model_fields_set and not (member.bars and all(bars.diameter for bars in member.bars)):
        yield ("cover",), "places the bars, so the member needs bars with their diameters"
    yield from _strand_faults(member, survey)


def unreached(member: Member, survey: Survey) -> Faults:
    """What would not reach all that it concerns. Only an audit refuses it: format 1 lets such a model open."""
    shape = (survey.section or member.section).outline
    if member.is_slab and not math.isclose(shape.width, member.outline.width):
        yield ("section",), f"must keep the width of the strip that the loads are for, {member.outline.width:g} mm"
    yield from _corrosion_faults(member, survey.corrosion)
    for place, message in cover_faults(bars_in(member.bars, member.outline, shape), shape, survey.cover):
        yield ("cover", *place), message
    yield from _station_faults(member.force_table, survey.forces)


def _corrosion_faults(member: Member, lost: Corrosion) -> Faults:
    prestress, punching = member.prestress, member.punching
    links = member.stirrups or (prestress and prestress.end_block.stirrups) or (punching and punching.steel)
    present = {
        "bars": member.bars or member.bent_bars or member.cross_bars,
        "stirrups": links or member.bent_bars,
        "strands": prestress and prestress.tendons,
    }
    stated = {"bars": any(lost.bars), "stirrups": lost.stirrups, "strands": any(lost.strands)}
    if not (lost.is_for_all and any(present.values())):
        for key in (key for key in stated if stated[key] and not present[key]):
            yield ("corrosion", key), f"the member has no {key}; remove it, or add them to the member"


def _strand_faults(member: Member, survey: Survey) -> Faults:
    tendons = member.prestress.tendons if member.prestress else []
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


def _station_faults(drawn: ForceTable, rows: Sequence[Forces]) -> Faults:
    """Surveyed forces must meet the other cases at the member's stations, and let none of its forces drop out."""
    if not (drawn and rows):
        return
    surveyed = {(row.case, row.at) for row in rows}
    strays = [
        (("forces", i, "at"), f'the member has no station "{row.at}"; {suggest(row.at, drawn.stations)}')
        for i, row in enumerate(rows)
        if row.at not in drawn.stations and not all((case, row.at) in surveyed for case in drawn.cases)
    ]
    if strays:
        yield from strays
        return
    # By component and station, whether the case has that force in any of its variants.
    acting = {case: abs(drawn.values[[name == case for name in drawn.cases]]).max(axis=0) for case in drawn.cases}
    for case in dict.fromkeys(row.case for row in rows):
        due = [at for n, at in enumerate(drawn.stations) if case not in acting or acting[case][:, n].any()]
        if lacking := [at for at in due if (case, at) not in surveyed]:
            yield ("forces",), f'the case "{case}" has no row at {listed(lacking, 5)}; add it, with zeros if that is so'
    for i, row in enumerate(rows):
        if row.at not in drawn.stations:
            continue
        n = drawn.stations.index(row.at)
        for key, acts in zip(COMPONENTS, acting[row.case][:, n], strict=True) if row.case in acting else ():
            if acts and key not in row.model_fields_set:
                yield ("forces", i, key), "is missing, but the row that it replaces has it; add it, as zero if it is so"
        if drawn.imported and row.x is not None and abs(row.x - drawn.x[n]) > 1:
            yield ("forces", i, "x"), f"differs from the table's {drawn.x[n] / 1e3:g} m; remove it"


def as_found(member: Member, survey: Survey) -> Member:
    """With the concrete as drawn: its tested strength is for a code to derive."""
    shape, lost, punching = survey.section or member.section, survey.corrosion, member.punching
    placed = covered(bars_in(member.bars, member.outline, shape.outline), shape.outline, survey.cover)
    changes: dict[str, Any] = {
        "survey": None,
        "section": shape,
        "bars": [_corroded(bars, loss) for bars, loss in zip(placed, _each(lost.bars, placed), strict=True)],
        "stirrups": [_corroded(zone, lost.stirrups) for zone in member.stirrups],
        "bent_bars": [_corroded(zone, max([*lost.bars, lost.stirrups])) for zone in member.bent_bars],
        "cross_bars": _corroded(member.cross_bars, max(lost.bars, default=0)),
        "prestress": member.prestress and _prestress(member, member.prestress, survey),
    }
    if punching:
        changes["punching"] = punching.model_copy(update={"steel": _corroded(punching.steel, lost.stirrups)})
    for key, surveyed in (("loads", survey.loads), ("forces", _with_positions(survey.forces, member.forces))):
        if replaced := {item.case for item in surveyed}:
            changes[key] = [*(item for item in getattr(member, key) if item.case not in replaced), *surveyed]
    if member.force_table.imported:
        changes["force_table"] = member.force_table.overlaid(ForceTable.of(survey.forces))
    return member.changed(**changes)


def _with_positions(surveyed: Sequence[Forces], drawn: Sequence[Forces]) -> list[Forces]:
    """A station stays where it is, even if only a row that is replaced gave its x."""
    x = {row.at: row.x for row in (*drawn, *surveyed) if row.x is not None}
    return [row.model_copy(update={"x": x[row.at]}) if row.x is None and row.at in x else row for row in surveyed]


def _each(losses: list[float], entries: Sequence[object]) -> list[float]:
    return losses if len(losses) == len(entries) else [max(losses, default=0.0)] * len(entries)


def _corroded(steel: Any, loss: float) -> Any:
    return steel and steel.model_copy(update={"corrosion": max(loss, steel.corrosion)})


def _prestress(member: Member, prestress: Prestress, survey: Survey) -> Prestress:
    lost, block, tendons = survey.corrosion, prestress.end_block, []
    for n, (drawn, loss) in enumerate(zip(prestress.tendons, _each(lost.strands, prestress.tendons), strict=True), 1):
        tendon = tendon_in(drawn, member.outline, (survey.section or member.section).outline)
        if left := tendon.strands - sum(broken.count for broken in survey.broken_strands if broken.tendon == n):
            tendons.append(_corroded(tendon.model_copy(update={"strands": left}), loss))
        elif tendon.duct:
            tendons.append(_corroded(tendon, ALL_LOST))
    block = block.model_copy(update={"stirrups": _corroded(block.stirrups, lost.stirrups)})
    return prestress.model_copy(update={"tendons": tendons, "end_block": block})
