"""A member's inputs in words."""

import math
from collections.abc import Collection
from typing import NamedTuple

from compliance.language import _, mid_sentence
from compliance.model import Bars, Case, Member, Prestress, Stirrups, Tendon
from compliance.model.loads import case_name
from compliance.model.prestress import EndStirrups
from compliance.model.reinforcement import BentBars, CrossBars
from compliance.model.stretch import Stretch
from compliance.model.systems import PunchingSteel
from compliance.results.checks import Result
from compliance.text import say
from compliance_reports.numbers import figures, quantity

MOST_FORCE_ROWS = 40
SHAPES = {
    "rectangle": say("rectangle"),
    "tee": say("T-section"),
    "i": say("I-section"),
    "box": "box section",
    "circle": say("circle"),
    "polygon": say("polygon"),
}
ENDS = {"pinned": say("pinned"), "fixed": say("fixed"), "free": say("free")}
SYSTEMS = {
    "simple": "simply supported",
    "end": "end span",
    "interior": "interior span",
    "cantilever": say("cantilever"),
    "flat_slab": "flat slab",
}
POSITIONS = {"interior": "interior column", "edge": "edge column", "corner": "corner column"}
JACKS = {
    "start": "stressed from the start",
    "end": "stressed from the end",
    "both": "stressed from both ends",
    "half_from_each": "stressed from each end, by halves",
}
CASES = {
    "permanent": say("permanent"),
    "variable": say("variable"),
    "other": "other action",
    "accidental": say("accidental"),
    "seismic": say("seismic"),
    "secondary": "secondary forces of prestress",
    "ultimate": "already factored",
    "service": "already combined for service",
}
DUCTILITY = {
    "low": "The structure is stated to be of low ductility.",
    "medium": "The structure is stated to be of medium ductility.",
    "high": "The structure is stated to be of high ductility.",
}
CATEGORIES = {
    "snow": say("snow"),
    "snow_above_1000m": "snow above 1000 m",
    "wind": say("wind"),
    "temperature": say("temperature"),
}
Rows = list[tuple[str, str]]
"""The first of each pair is still to be translated."""


def _listed(*parts: object) -> str:
    return ", ".join(part for part in parts if isinstance(part, str) and part)


def case_description(case: Case) -> str:
    return _listed(
        _(CASES[case.kind]),
        case.category and _(CATEGORIES.get(case.category, case.category)),
        case.at_transfer and _("acts at transfer"),
        case.age and _("at the age of {age}", age=quantity(case.age, "days")),
        not case.patterned and _("not patterned"),
        case.situation != "persistent" and _(CASES[case.situation]),
        case.combination and _(case.combination),
        case.direction and _("along {axis}", axis=case.direction),
        case.reverses and _("with either sign"),
        case.one_of and _("excludes the others of {group}", group=case.one_of),
    )


def bars_label(bars: Bars) -> str:
    if bars.area:
        return quantity(bars.area, "cm2")
    size, count = f"Ø{figures(bars.diameter or 0)}", len(bars.at) if bars.at else bars.count
    return f"{count}\u00a0{size}" if count else f"{size}/{quantity(bars.spacing or 0, 'cm')}"


def between(start: float, end: float) -> str:
    return _("from {start} to {end}", start=figures(start / 1e3), end=quantity(end, "m", 4))


def at(x: float) -> str:
    return _("at {x}", x=quantity(x, "m", 4))


def _zone(member: Member, zone: Stretch) -> str:
    return between(*zone.limits(member.length)) if zone.is_partial else ""


def traits(member: Member, name: str) -> str:
    return _listed(
        _(name),
        member.dynamic and _("mainly dynamic load"),
        member.laterally_restrained and _("laterally restrained"),
        member.held_down and _("held down at its supports"),
    )


def of_section(member: Member) -> Rows:
    section, concrete = member.outline, member.concrete
    cement = "cement" in concrete.model_fields_set and _("cement {kind}", kind=concrete.cement)
    tested = concrete.tested_by and _("from tests, by {source}", source=concrete.tested_by)
    return [
        (
            "Section",
            f"{_(SHAPES[member.section.shape])}, {figures(section.width / 10)} × {quantity(section.height, 'cm')}",
        ),
        ("Area", quantity(section.area, "cm2", 4)),
        ("Centroid", _("{height} above the bottom", height=quantity(section.z_c, "cm", 4))),
        ("Second moment", f"{figures(section.I / 1e4)}\u00a0cm⁴"),
        ("Concrete", _listed(str(concrete), cement, tested, concrete.reduced_gamma_c and _("reduced partial factor"))),
        ("Exposure", ", ".join(member.exposure) or _("not given")),
        ("Humidity", quantity(member.humidity, "%") if member.humidity else ""),
        *(_prestress(member.prestress) if member.prestress else ()),
    ]


def of_spans(member: Member) -> Rows:
    if not member.spans:
        return []
    weight = f"{quantity(member.own_weight, 'kN/m', 4)} ({quantity(member.concrete.unit_weight, 'kN/m3')})"
    return [
        ("Spans", " + ".join(figures(span / 1e3) for span in member.spans) + "\u00a0m"),
        ("Ends", ", ".join(_(ENDS[end]) for end in member.ends)),
        ("Redistribution", quantity(member.redistribution, "%") if member.redistribution else ""),
        (say("Self-weight"), weight if member.own_weight else _("not added")),
    ]


def of_system(member: Member) -> Rows:
    rows = []
    if buckling := member.buckling:
        lengths = f"M: {quantity(buckling.length, 'm')}; Mz: {quantity(buckling.length_z or buckling.length, 'm')}"
        rows.append(("Buckling length", f"{lengths}; {_('braced frame') if buckling.braced else _('sway frame')}"))
    if length := member.end_anchorage:
        rows.append(("End supports", _("bottom bars anchored over {length}", length=quantity(length, "cm"))))
    if span := member.span:
        rows.append(("Span", f"{quantity(span.length, 'm')}, {_(SYSTEMS[span.system])}"))
    return rows


def of_punching(member: Member) -> Rows:
    rows = []
    if punching := member.punching:
        column = punching.column
        size = "Ø" if column.diameter else f"{figures((column.width or 0) / 10)} × "
        size += quantity(column.diameter or column.depth or 0, "cm")
        rows.append(("Column", f"{_(POSITIONS[punching.position])}, {size}"))
        if rings := punching.steel:
            legs = f"{rings.rings} × {rings.legs}\u00a0Ø{figures(rings.diameter)}, {_grade(rings)}"
            places = {"first": quantity(rings.first, "cm"), "spacing": quantity(rings.spacing, "cm")}
            rows.append(("Punching steel", f"{legs}; {_('the first ring at {first}, then every {spacing}', **places)}"))
    return rows


def _prestress(prestress: Prestress) -> Rows:
    strand, losses, block, age = prestress.strand, prestress.losses, prestress.end_block, prestress.age_at_transfer
    stated = losses and _(
        "{immediate}, then {later}", immediate=quantity(losses.immediate, "%"), later=quantity(losses.long_term, "%")
    )
    rows = [
        ("Prestress", _("post-tensioned") if prestress.post_tensioned else _("pretensioned")),
        ("Wire" if strand.wire else "Strand", f"{strand}, {quantity(strand.area, 'mm2')}"),
        ("At transfer", _listed(str(prestress.concrete_at_transfer or _("not given")), age and quantity(age, "days"))),
        ("Losses", stated or _("computed")),
        ("Transmission length", quantity(prestress.transmission_length, "cm") if prestress.transmission_length else ""),
        ("End projection", quantity(prestress.end_projection, "cm") if prestress.end_projection else ""),
    ]
    if prestress.friction is not None and prestress.wobble is not None and prestress.draw_in is not None:
        friction = f"μ = {figures(prestress.friction)}; λ = {figures(prestress.wobble * 1e3)}/m"
        rows += [("Friction", friction), (say("Draw-in"), quantity(prestress.draw_in, "mm"))]
    if block.section:
        rows.append(("Width of the end block", quantity(block.section.outline.width, "cm")))
    if ends := block.stirrups:
        rows.append(("End stirrups", f"{ends.count} × Ø{figures(ends.diameter)}, {_legs(ends.legs)}, {_grade(ends)}"))
    return rows


def _legs(count: int) -> str:
    return _("{count} legs", count=count)


def _lost(corrosion: float) -> str:
    return _("{share} lost", share=quantity(corrosion, "%")) if corrosion else ""


def _grade(item: Bars | Stirrups | BentBars | CrossBars | EndStirrups | PunchingSteel) -> str:
    return _listed(str(item.steel), _lost(item.corrosion))


def steel(member: Member) -> list[tuple[str, ...]]:
    """Name, amount, steel, area in cm², height in cm, and where along the member."""
    section = member.outline
    rows: list[tuple[str, ...]] = []
    for n, bars in enumerate(member.bars, 1):
        area, height = figures(bars.total_area(section) / 100), figures(bars.z(section) / 10) if bars.is_row else "–"
        rows.append((_("bars {n}", n=n), bars_label(bars), _grade(bars), area, height, _zone(member, bars)))
    for n, tendon in enumerate(member.prestress.tendons if member.prestress else (), 1):
        assert member.prestress
        strand, ends = member.prestress.strand, member.paths[n - 1].joints[[0, -1]].tolist()
        amount, area = f"{tendon.strands} × {quantity(tendon.force, 'kN')}", figures(tendon.area(strand) / 100)
        place = ("–", between(*ends)) if tendon.profile else (figures(tendon.z(section) / 10), "")
        rows.append(
            (
                _("tendon {n}", n=n),
                amount,
                _listed(f"Ø{figures(strand.diameter)}", _lost(tendon.corrosion)),
                area,
                *place,
            )
        )
    for zone in member.stirrups:
        size = _listed(
            f"Ø{figures(zone.diameter)}/{quantity(zone.spacing, 'cm')}",
            _legs(zone.legs),
            zone.legs_y and _("{count} horizontal legs", count=zone.legs_y),
            zone.close_spacing and _("{spacing} where closer", spacing=quantity(zone.close_spacing, "cm")),
        )
        name = _("stirrups") if zone.closed else _("open stirrups")
        rows.append((name, size, _grade(zone), figures(zone.area / 100), "", _zone(member, zone)))
    for bent in member.bent_bars:
        spacing = f"/{quantity(bent.spacing, 'cm')}" if bent.spacing else ""
        size = f"{bent.count}\u00a0Ø{figures(bent.diameter)}{spacing}, {math.degrees(bent.angle):.0f}°"
        along = _zone(member, bent) if bent.at is None else _("x = {x:.2f} m", x=bent.at / 1e3)
        rows.append((_("bent-up bars"), size, _grade(bent), figures(bent.area / 100), "", along))
    if across := member.cross_bars:
        size = f"Ø{figures(across.diameter)}/{quantity(across.spacing, 'cm')}"
        rows.append((_("cross bars"), size, _grade(across), f"{figures(10 * across.area_per_length)}/m", "", ""))
    return rows


def bar_details(bars: Bars) -> str:
    points = " ".join(f"({figures(y / 10)}; {figures(z / 10)})" for y, z in bars.at or ())
    return _listed(
        points and _("{points} cm from the left and the bottom", points=points),
        bars.from_surface and _("on a ring {distance} from the surface", distance=quantity(bars.from_surface, "cm")),
        bars.from_left and _("centred {distance} from the left", distance=quantity(bars.from_left, "cm")),
        bars.anchorage and _("anchored over {length}", length=quantity(bars.anchorage, "cm")),
        bars.lap and _("lapped over {length}", length=quantity(bars.lap, "cm")),
        bars.hooked and _("with hooks"),
    )


class ForceRows(NamedTuple):
    headings: list[str]
    rows: list[tuple[str, str, list[float]]]
    left_out: bool


def force_rows(member: Member, governing: Collection[str | None]) -> ForceRows:
    """A long table is cut down to the stations that govern a check, or else to those of the extreme forces."""
    table, headings = member.force_table, ["N, kN", "V, kN", "M, kNm", "Mz, kNm", "Torque, kNm", "Vy, kN"]
    used = [i for i in range(len(headings)) if table.values[:, i].any()]
    shown = list(range(len(table.stations)))
    if table.stated.sum() > MOST_FORCE_ROWS:
        extremes = {
            int(pick(axis=1)[i]) for i in used for pick in (table.values.sum(0).argmin, table.values.sum(0).argmax)
        }
        shown = [i for i in shown if table.stations[i] in governing] or sorted(extremes)
    rows = []
    cases = [f"{case} ({kind})" if kind else case for case, kind in zip(table.cases, table.variants, strict=True)]
    for i in shown:
        x = float(table.x[i])
        placed = not math.isnan(x) and (member.prestress or not table.imported)
        station = table.stations[i] + (f", x = {quantity(x, 'm')}" if placed else "")
        forces = (table.values[:, :, i] / [1e3, 1e3, 1e6, 1e6, 1e6, 1e3])[:, used].tolist()
        rows += [(station, case, row) for case, row, on in zip(cases, forces, table.stated[:, i], strict=True) if on]
    return ForceRows([headings[i] for i in used], rows, len(shown) < len(table.stations))


def assumptions(result: Result) -> list[tuple[str, list[str]]]:
    """Each with the members that it was made for."""
    found: dict[str, list[str]] = {}
    for member in result.members:
        for name, code in member.codes.items():
            aside = [c for c in code.checks if c.id in member.member.checked_elsewhere]
            for note in (
                *map(_, code.notes),
                *(f"{_(c.title)}: {mid_sentence(_(c.notes[0]))}" for c in aside if c.notes),
            ):
                found.setdefault(f"{result.codes[name].name}: {note}", []).append(member.id)
    return list(found.items())


def tendon_details(member: Member, tendon: Tendon) -> str:
    parts = []
    if tendon.duct:
        parts += [_("duct {size}", size=f"Ø{figures(tendon.duct)}"), _(JACKS[tendon.stressed_from])]
    if plate := tendon.anchor:
        parts.append(_("plates {size}", size=f"{figures(plate.width / 10)} × {quantity(plate.height, 'cm')}"))
    for point in tendon.profile or ():
        traits = _listed(
            point.vertex and _("vertex"),
            point.offset and _("{distance} off the axis", distance=quantity(point.offset, "cm")),
        )
        parts.append(f"{quantity(point.z(member.outline), 'cm')} {at(point.x)}" + (f" ({traits})" if traits else ""))
    return "; ".join(parts)


def placed_loads(member: Member) -> list[str]:
    """The loads whose place the drawing does not dimension."""
    described = []
    for load in member.loads:
        (start, end), name = member.extent(load), _(case_name(load.case))
        aside = load.eccentricity and _("{distance} off the axis", distance=quantity(load.eccentricity, "cm"))
        if load.point:
            described.append(_listed(f"{name}: {quantity(load.point, 'kN')} {at(start)}", aside))
        elif load.uniform and (aside or end - start < member.length):
            described.append(_listed(f"{name}: {quantity(load.uniform, 'kN/m')} {between(start, end)}", aside))
    return described
