"""Diagrams along a member: resistance, tendons and edge stresses."""

from collections.abc import Sequence

from markupsafe import Markup

from compliance.model import Member
from compliance.results.diagrams import MomentResistance, PrestressForces, TendonZone
from compliance.text import say
from compliance_reports.figures.canvas import CONCRETE, FILLS, PAGE_WIDTH, Canvas
from compliance_reports.figures.plot import LEFT, RIGHT, Plot, extent

ZONE = "#c5cfd9"


def _plot(length: float, up: tuple[float, float], title: str, height: float = 24) -> Plot:
    return Plot(Canvas(PAGE_WIDTH, height + 10, title), (LEFT, 5, RIGHT, 5 + height), (0, length), up, title, "m")


def resistance(found: MomentResistance) -> Markup:
    low, high = extent(*found.demand, *found.resistance, [0])
    plot = _plot(found.x[-1], (high, low), "Moment envelope and resistance, kNm", 28)
    plot.band(found.x, *found.demand, ZONE, "factored moments")
    plot.line(found.x, *found.resistance, width=0.4, name="resistance")
    return plot.canvas.svg()


def forces(prestress: PrestressForces) -> Markup:
    x = [at for at in prestress.x if at is not None]
    lines = {
        "after friction": prestress.after_friction,
        "after draw-in": prestress.after_draw_in,
        "initial force": prestress.initial,
        "final force": prestress.final,
    }
    if len(x) < len(prestress.x) or all(len(set(line)) == 1 for line in lines.values()):
        return Markup()
    if prestress.after_friction == prestress.after_draw_in:
        lines = {
            "at the jack": prestress.after_friction,
            "initial force": prestress.initial,
            "final force": prestress.final,
        }
    plot = _plot(x[-1], extent(*lines.values()), "Force in the tendons, kN")
    for style, (name, line) in enumerate(lines.items()):
        plot.line(x, line, style=len(lines) - 1 - style, name=name)
    return plot.canvas.svg()


def moments(prestress: PrestressForces) -> Markup:
    if not any(prestress.secondary_moment):
        return Markup()
    x = [at or 0 for at in prestress.x]
    both = [a + b for a, b in zip(prestress.primary_moment, prestress.secondary_moment, strict=True)]
    low, high = extent(prestress.primary_moment, prestress.secondary_moment, both, [0])
    plot = _plot(x[-1], (high, low), "Moments of the final prestress, kNm")
    for style, (name, line) in enumerate(
        {
            "total moment": both,
            "primary moment": prestress.primary_moment,
            "secondary moment": prestress.secondary_moment,
        }.items()
    ):
        plot.line(x, line, style=style, name=name)
    return plot.canvas.svg()


def tendons(member: Member, found: TendonZone) -> Markup:
    height = member.outline.height / 10
    plot = _plot(found.x[-1], (0, height), "Tendons and their admissible zone, cm from the bottom")
    plot.band([0, found.x[-1]], [0, 0], [height, height], "none")
    low, high = ([z / 10 for z in side] for side in found.zone)
    plot.band(found.x, low, [max(a, b) for a, b in zip(low, high, strict=True)], ZONE, "zone of the resultant")
    for n, path in enumerate(member.paths):
        x, heights = path.outline()
        plot.line([at / 1e3 for at in x], [z / 10 for z in heights], style=1, width=0.18, name="" if n else "tendons")
    plot.line(found.x, [z / 10 for z in found.resultant], width=0.45, name="resultant")
    return plot.canvas.svg()


def edge_stresses(found: TendonZone) -> Sequence[Markup]:
    drawn = []
    for state in found.stresses:
        plot = _plot(
            found.x[-1],
            extent(*state.bottom, *state.top, state.limits),
            say("Edge stresses, {stage}, MPa", stage=state.title),
            19,
        )
        plot.band(found.x, *state.top, CONCRETE if state.top[0] != state.top[1] else FILLS[0])
        plot.band(found.x, *state.bottom, ZONE)
        plot.line(found.x, *state.bottom, name="bottom edge")
        plot.line(found.x, *state.top, style=1, name="top edge")
        plot.line([0, found.x[-1]], *([limit] * 2 for limit in state.limits), style=3, width=0.5, name="limits")
        drawn.append(plot.canvas.svg())
    return drawn
