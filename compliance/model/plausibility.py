"""Values that are legal but unlikely, and so are most often a slip of unit or of sign."""

import re
from collections.abc import Iterator

import numpy as np

from compliance.model.document import Model
from compliance.model.member import Member
from compliance.model.reinforcement import Bars, BentBars, Stirrups
from compliance.text import Verbatim, listed, say
from compliance.units import FACTORS

USUAL = {
    say("a width"): (80, 50e3, "mm"),
    say("a web"): (50, 5e3, "mm"),
    say("a depth"): (50, 15e3, "mm"),
    say("a span"): (0.3, 200, "m"),
    say("an effective length"): (1, 100, "m"),
    say("a bar diameter"): (4, 50, "mm"),
    say("a spacing"): (30, 1000, "mm"),
    say("a line load"): (0.05, 3000, "kN/m"),
    say("a point load"): (0.1, 50e3, "kN"),
    say("a force in one strand"): (5, 3000, "kN"),
    say("a loaded length or width"): (0.05, 10e3, "m"),
    say("a bar's anchorage or lap"): (50, 6000, "mm"),
    say("a column's side"): (100, 3000, "mm"),
    say("a distance between legs"): (20, 50e3, "mm"),
}
WIDTH, WEB, DEPTH, SPAN, LENGTH, DIAMETER, SPACING, LINE_LOAD, POINT_LOAD, PULL, LOADED, BOND, COLUMN, LEGS = USUAL
SLENDEREST = 80
_THOUSANDS = re.compile(r"'(-?[1-9]\d{0,2}[.,](?:\d\d0 ?(?:kN|Mp|t)|\d{3} ?(?:kg|kp|N))m?(?:/m[^']{0,2})?)'")
FAINT = 0.02
"""MPa. Forces that stress the gross section less than this are likely in N where kN was meant."""


def implausible(model: Model) -> list[str]:
    found: dict[str, list[str]] = {}
    described: dict[tuple[int, ...], list[str]] = {}
    for member in model.members:
        if (key := member.definition) not in described:
            described[key] = list(_of_description(member))
        for doubt in dict.fromkeys([*described[key], *_of_forces(model, member)]):
            found.setdefault(doubt, []).append(member.id)
    return [say("Member {ids}: {doubt}", ids=listed(ids), doubt=doubt) for doubt, ids in found.items()]


def _of_description(member: Member) -> Iterator[str]:
    section = member.outline
    steel: list[Bars | Stirrups | BentBars] = [*member.bars, *member.stirrups, *member.bent_bars]
    lengths = (member.buckling.length, member.buckling.length_z) if member.buckling else ()
    spans = [*member.spans, *([member.span.length] if member.span else [])]
    tendons = member.prestress.tendons if member.prestress else []
    for what, values in (
        (WIDTH, [section.width]),
        (WEB, [getattr(member.section, "web", None)]),
        (DEPTH, [section.height]),
        (SPAN, spans),
        (LENGTH, lengths),
        (DIAMETER, [item.diameter for item in steel]),
        (SPACING, [item.spacing for item in steel if not isinstance(item, BentBars)]),
        (LINE_LOAD, [load.uniform for load in member.loads]),
        (POINT_LOAD, [load.point for load in member.loads]),
        (PULL, [tendon.force for tendon in tendons]),
        (LOADED, [size for load in member.loads if load.uniform for size in (load.width, np.ptp(member.extent(load)))]),
        (BOND, [size for bars in member.bars for size in (bars.anchorage, bars.lap)]),
        (COLUMN, list(dict(member.punching.column).values()) if member.punching else []),
        (LEGS, list(_between_legs(member))),
    ):
        low, high, unit = USUAL[what]
        for value in values:
            if value and not low <= (size := abs(value) / FACTORS[unit]) <= high:
                yield say(
                    "{what} of {size:.6g} {unit} is unusual. Check its unit.",
                    what=what,
                    size=float(f"{size:.4g}"),
                    unit=Verbatim(unit),
                )
    if spans and SLENDEREST * section.height < max(spans) <= USUAL[SPAN][1] * FACTORS["m"]:
        yield say("the span is {times:.0f} times the depth. Check both.", times=max(spans) / section.height)


def _between_legs(member: Member) -> Iterator[float]:
    web = member.outline.width_at_level(member.outline.z_c)
    yield from (web / zone.legs for zone in member.stirrups)
    if member.punching and (ring := member.punching.steel):
        column = member.punching.column
        yield (4 * (column.diameter or max(column.width or 0, column.depth or 0)) + 2 * np.pi * ring.first) / ring.legs


def thousands(content: object) -> list[str]:
    """Of a model's file, the forces whose point or comma may have been meant to part thousands."""
    found = _THOUSANDS.findall(repr(content))
    if not found:
        return []
    values = listed((f'"{value}"' for value in found), 5)
    return [say("These are read with a decimal mark: {values}. If thousands were meant, leave it out.", values=values)]


def _of_forces(model: Model, member: Member) -> Iterator[str]:
    table, section = member.force_table, member.outline
    if not table:
        return
    N, V, M, M_z, M_T, V_y = np.abs(table.values).max(axis=(0, 2)).tolist()
    if 0 < max(N, V, V_y) / section.area + max(M, M_z, M_T) * section.height / 2 / section.I < FAINT:
        yield say("its forces hardly stress it. Check their units.")
    if member.is_compression_member:
        lasting = table.component("N")[[model.case(name).kind in ("permanent", "ultimate") for name in table.cases]]
        if (lasting > 0).any() and not (lasting < 0).any():
            yield say("the column is in tension. A compression has a negative N.")
