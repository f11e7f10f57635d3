"""The width of a flange that works with the web."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from compliance.arrays import Array
from compliance.formula import Term, given, let
from compliance.mechanics.polygons import clearance
from compliance.mechanics.section import Section
from compliance.mechanics.steel import Layers
from compliance.model import Member
from compliance.model.placing import lay_out
from compliance.model.shapes import Flange, IShape, Tee
from compliance.plugin.batch import alone
from compliance.plugin.tables import Tables
from compliance.text import say

FlangeRule = Callable[[Tables, Term, Term, Term, bool], Term]
"""From the overhang, the thickness, l_0 and whether the flange is on one side only: the overhang that counts."""


@dataclass(frozen=True)
class Effective:
    section: Section
    widths: tuple[Term, ...] = ()


def effective_section(
    member: Member, tables: Tables, rule: FlangeRule | None, note: Callable[[str], None], stretched: bool = False
) -> Effective:
    """With the flanges as wide as they are in compression, or with `stretched` in tension."""
    shape = member.section
    if not (rule and isinstance(shape, Tee | IShape)):
        return Effective(member.outline)
    if not (member.spans or member.span):
        note("No span is given, so the flange is taken to be effective over the width stated.")
        return Effective(member.outline)

    shape = cast(Tee | IShape, alone(member).section)
    narrowed: dict[str, Flange] = {}
    widths = []
    for key, index in (("top_flange", "top"), ("bottom_flange", "bot")):
        if not (flange := getattr(shape, key)):
            continue
        b_w, sides = given("b_web", shape.web, "mm", "web"), 2 if flange.side == "both" else 1
        overhang = given(f"b_i_{index}", flange.overhang(shape.web), "mm", "overhang of the flange")
        thickness = given(f"h_f_{index}", flange.thickness, "mm", "its thickness")
        l_0 = given(
            f"l_0_{index}",
            _zero_moment_length(member, tables, (key == "top_flange") != stretched),
            "mm",
            "least length between zero moments",
            provenance=tables.rule("flange.l_0"),
        )
        width = let(
            f"b_eff_{index}", b_w + sides * rule(tables, overhang, thickness, l_0, sides == 1), "mm", "effective width"
        )
        if float(width) < flange.width - 1e-6:
            narrowed[key] = flange.model_copy(update={"width": float(width)})
            widths.append(width)
            text = "Of a flange of {stated:.0f} mm, {effective:.0f} mm are effective."
            if member.prestress:
                text = "Of a flange of {stated:.0f} mm, {effective:.0f} mm are effective at failure."
            note(say(text, stated=flange.width, effective=float(width)))
    if not narrowed:
        return Effective(member.outline)
    outline, *holes = shape.model_copy(update=narrowed).rings()
    return Effective(Section(outline, holes), tuple(widths))


def _zero_moment_length(member: Member, tables: Tables, sagging: bool) -> float:
    """One width serves the whole member, so the shortest stretch that compresses this flange decides."""
    shares = tables.constants("flange.l_0")
    systems = member.systems
    if sagging and member.spans:
        # An overhang hogs the span behind it, as a neighbouring span does.
        for end, behind in ((0, 1), (-1, -2)) if len(systems) > 1 else ():
            kind, length = systems[behind]
            if systems[end][0] == "cantilever" and kind != "cantilever":
                systems[behind] = "end" if kind == "simple" else "interior", length
    spans = [(kind, length) for kind, length in systems if not (sagging and kind == "cantilever")]

    def share(kind: str) -> float:
        if kind in ("simple", "cantilever"):
            return 1
        return float(shares.support if not sagging else shares.end if kind == "end" else shares.interior)

    return min(length * share(kind) for kind, length in spans or systems)


def shares_within(member: Member, effective: Section, note: Callable[[str], None]) -> Array:
    """By entry, the share of its bars that lies within the effective flange."""
    outline, shares = member.outline, np.ones(len(member.bars))
    if effective is outline:
        return shares
    shift = outline.origin[0] - effective.origin[0]
    for i, bars in enumerate(member.bars):
        if bars.at or bars.from_left:
            points = np.array(lay_out([bars], outline, False)[0] or [(bars.from_left or 0, bars.z(outline))])
            shares[i] = (clearance(effective.rings, points + np.array([shift, 0])) > 0).mean()
            continue
        narrowed, whole = (float(section.width_at(np.array(bars.z(outline)))) for section in (effective, outline))
        if bars.spacing:
            shares[i] = narrowed / whole
        elif narrowed < whole:
            note(
                say(
                    "Bars {n} are taken to lie within the {width:.0f} mm that are effective in tension.",
                    n=i + 1,
                    width=narrowed,
                )
            )
    for i in np.flatnonzero(shares < 1).tolist():
        note(say("Of bars {n}, only the {share:.0%} within the effective flange count.", n=i + 1, share=shares[i]))
    return shares


def moved(layers: Layers, source: Section, target: Section) -> Layers:
    """The same steel in the coordinates of a section whose left edge lies elsewhere."""
    return layers if source is target else replace(layers, y=layers.y + source.origin[0] - target.origin[0])
