"""What must hold between the parts of a member."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from compliance.limits import LIMITS
from compliance.mechanics.polygons import clearance
from compliance.model.as_found import as_found, survey_faults, unreached
from compliance.model.base import Location, dotted
from compliance.model.bends import SAME_PLACE, supports_by_distance
from compliance.model.force_table import MAX, MIN, ForceTable
from compliance.model.member import Member
from compliance.model.placing import lay_out
from compliance.model.reinforcement import misfit
from compliance.text import folded, listed

Faults = Iterator[tuple[Location, str]]
NEEDS_SPANS = 'needs spans to be placed on; add, for example, spans = ["5 m"]'
SLACK = 1e-6


def faults(member: Member) -> Faults:
    yield from _supports(member)
    yield from _loads(member)
    yield from _forces(member)
    yield from _reinforcement(member)
    yield from _bends(member)
    yield from member.own_faults()
    yield from force_faults(member)
    yield from _prestress(member)
    if member.humidity is not None and not 0.2 <= member.humidity <= 1:
        yield ("humidity",), "must lie between 20 % and 100 %"


def with_survey(member: Member) -> Faults:
    found = list(faults(member))
    if member.survey and not found:
        below = list(survey_faults(member, member.survey))
        if not (below or any(unreached(member, member.survey))):
            changed = faults(as_found(member, member.survey))
            below = [((), f"as found, {dotted(place)} {message}") for place, message in changed]
        found = [(("survey", *place), message) for place, message in below]
    return iter(found)


def _beyond(length: float) -> str:
    return f"is beyond the end, which is at {length / 1e3:g} m; check it"


def _supports(member: Member) -> Faults:
    if member.ids and not member.awaits_forces:
        yield ("ids",), "picks rows of a table; remove it from a member with its own spans or forces"
    if not member.spans:
        for key in ("ends", "loads", "self_weight", "redistribution", "held_down"):
            if key in member.model_fields_set and getattr(member, key):
                yield (key,), NEEDS_SPANS
        return
    if member.forces:
        yield ("forces",), "give either spans with loads, or forces, not both"
    if member.beam.redundancy < 0:
        yield ("ends",), "the beam is not held; fix an end, or add a span behind the cantilever"
    elif member.redistribution and not member.beam.redundancy:
        yield ("redistribution",), "a statically determinate beam cannot redistribute its moments; remove it"
    if member.redistribution >= 1:
        yield ("redistribution",), "must be below 100 %"


def _loads(member: Member) -> Faults:
    for i, load in enumerate(member.loads if member.spans else ()):
        if load.span and load.span > len(member.spans):
            yield ("loads", i, "span"), f"the member has {len(member.spans)} span(s), counted from 1"
            continue
        length = member.spans[load.span - 1] if load.span else member.length
        for key, at in (("at", load.at), ("from", load.start and load.start + 2 * SLACK), ("to", load.end)):
            if (at or 0) > length + SLACK:
                yield ("loads", i, key), _beyond(length)


def _forces(member: Member) -> Faults:
    seen = set()
    positions: dict[str, float] = {}
    spellings: dict[str, str] = {}
    for i, row in enumerate(member.forces):
        if (first := spellings.setdefault(folded(row.at), row.at)) != row.at:
            yield ("forces", i, "at"), f'"{row.at}" would not combine with "{first}"; spell them alike'
        if (row.at, row.case) in seen:
            remedy = "merge the rows if they act together, or else give this one another name in `at`"
            yield ("forces", i), f'repeats case "{row.case}" at "{row.at}"; {remedy}'
        seen.add((row.at, row.case))
        if row.x is not None and positions.setdefault(row.at, row.x) != row.x:
            yield ("forces", i, "x"), f'differs from an earlier row at "{row.at}"; give it once'


def _reinforcement(member: Member) -> Faults:
    section, length = member.outline, member.length
    if sum(len(bars.at or ()) or bars.count or 1 for bars in member.bars) > LIMITS.bars:
        yield ("bars",), f"are more than {LIMITS.bars:,}; give a mat by its spacing, or check a narrower strip"
        return
    for i, bars in enumerate(member.bars):
        size = bars.diameter or 0
        if bars.from_surface and not (member.section.shape == "circle" and bars.from_surface < section.height / 2):
            yield ("bars", i, "from_surface"), "places a ring in a round section; check the shape and the distance"
        elif bars.is_row:
            if fault := misfit(section, bars.z(section), bars.from_left, size, bars.total_area(section)):
                yield ("bars", i), fault
        elif fault := next(
            filter(None, (misfit(section, z, y, size, 0) for y, z in lay_out([bars], section, False)[0])), None
        ):
            yield ("bars", i), fault
    for key in ("bars", "stirrups", "bent_bars"):
        for i, zone in enumerate(getattr(member, key)):
            start, end = zone.limits(length)
            if zone.is_partial and (not member.spans or start >= length or end > length + SLACK):
                yield (key, i), _beyond(length) if member.spans else f"a zone {NEEDS_SPANS}"
    for key in ("stirrups", "bent_bars"):
        zones = [(i, zone) for i, zone in enumerate(getattr(member, key)) if zone.spacing]
        for (i, first), (j, second) in combinations(zones, 2):
            (a, b), (c, d) = first.limits(length or 1), second.limits(length or 1)
            if min(b, d) - max(a, c) > SLACK:
                yield (key, j), f"overlaps {key}[{i + 1}]; give each zone its own `from` and `to`"


def _bends(member: Member) -> Faults:
    for i, bent in enumerate(member.bent_bars):
        if bent.at is None:
            continue
        place: Location = ("bent_bars", i, "at")
        if not member.spans:
            yield place, "needs spans to be placed on; give spans with loads, or a `spacing` in place of `at`"
            continue
        away = [abs(x - bent.at) for x in supports_by_distance(member, bent.at)]
        if bent.at > member.length + SLACK:
            yield place, _beyond(member.length)
        elif away and away[0] < SAME_PLACE:
            yield place, "is at a support; give the x in the span where the bars leave the bottom"
        elif len(away) > 1 and away[1] - away[0] < SAME_PLACE:
            yield place, "is midway between two supports; move it toward the one that the bars rise to"


def force_faults(member: Member) -> Faults:
    """These hold for the rows of a table too."""
    table, ends = member.force_table, member.buckling.ends if member.buckling else None
    if ends and (table or member.spans):
        yield from ((("buckling", "ends"), fault) for fault in _of_column_ends(table, ends))
    if member.laterally_restrained and table.component("M_z").any():
        yield ("laterally_restrained",), "contradicts the moments M_z; remove one or the other"
    yield from member.own_force_faults()


def _of_column_ends(table: ForceTable, ends: tuple[str, str]) -> Iterator[str]:
    """The moments must run straight from one end to the other."""
    if len(set(ends) & set(table.stations)) < 2:
        found = f"the forces are at {listed(table.stations, 5)}" if table else "the member has spans"
        yield f"must name the two stations at the ends, but {found}; correct or remove it"
        return
    first, last = (table.stations.index(name) for name in ends)
    along = np.zeros(len(table.stations))
    along[last] = 1
    if len(along) > 2:
        if table.position is not None:
            along = (table.position - table.position[first]) / (
                (table.position[last] - table.position[first]) or np.nan
            )
        if table.position is None or not ((along >= 0) & (along <= 1)).all():
            yield (
                f"must name the only two stations of the forces, or the first and last of a table, but the forces are "
                f"at {listed(table.stations, 5)}; correct or remove it"
            )
            return
    remedy = "so a load acts between them; remove `ends` and add the station of the largest moment"
    for i in np.flatnonzero(table.stated.all(axis=1)).tolist():
        for name in ("V", "V_y"):
            if np.ptp(V := table.component(name)[i]) > 0.05 * np.abs(V).max() + 100:
                yield f'{name} of "{table.cases[i]}" differs at the two ends, {remedy}'
        for name in ("M", "M_z") if table.variants[i] not in (MAX, MIN) else ():
            M = table.component(name)[i]
            if np.abs(M - M[first] - along * (M[last] - M[first])).max() > 0.02 * np.abs(M).max() + 1e5:
                yield f'{name} of "{table.cases[i]}" does not run straight between the ends, {remedy}'


def _prestress(member: Member) -> Faults:
    if not (prestress := member.prestress):
        return
    section, strand = member.outline, prestress.strand
    for strength in ("f_bk", "f_ck"):
        early, final = getattr(prestress.concrete_at_transfer, strength, None), getattr(member.concrete, strength)
        if early and final and early > final:
            yield ("prestress", "concrete_at_transfer"), "is stronger than the member's concrete; check both"
    if (block := prestress.end_block.section) and abs(block.outline.height - section.height) > SLACK:
        yield ("prestress", "end_block", "section"), "must be as high as the member"

    for i, (tendon, path) in enumerate(zip(prestress.tendons, member.paths, strict=True)):
        place: Location = ("prestress", "tendons", i)
        size, (start, end) = tendon.duct or strand.diameter, path.joints[[0, -1]]
        if tendon.profile and not member.spans:
            yield (*place, "profile"), NEEDS_SPANS
        elif tendon.profile and end > member.length + SLACK:
            yield (*place, "profile"), _beyond(member.length)
        elif tendon.profile and not prestress.post_tensioned and (start > 0 or end < member.length - SLACK):
            yield (*place, "profile"), "pretensioned strands must run from end to end; debonding is not supported"
        else:
            x = np.union1d(path.joints, np.linspace(start, end, 100) if tendon.is_offset else [])
            for z, offset in set(zip(path.height.at(x)[0].tolist(), path.offset.at(x)[0].tolist(), strict=True)):
                fault = misfit(section, z, None, size, tendon.strands * strand.area)
                if (
                    not fault
                    and offset
                    and clearance(section.rings, np.array([[section.middle_at(z) + offset, z]])) <= size / 2
                ):
                    fault = "lies outside the concrete; check its offsets"
                if fault:
                    yield place, fault
                    break
