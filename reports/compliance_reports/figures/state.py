"""Strain and stress over the height of a section."""

import math
from collections.abc import Callable, Sequence

from markupsafe import Markup

from compliance.language import _
from compliance.results.diagrams import SectionState
from compliance_reports.figures.canvas import CONCRETE, GREY, INK, Canvas, Point, spread
from compliance_reports.figures.plot import extent
from compliance_reports.numbers import figures, fixed

TOP = 8.0


def draw(state: SectionState) -> Markup:
    """A solved plane gets the section, its strains, stresses and forces; an uncracked one, its stresses."""
    solved = state.edge_strains is not None
    height = 30.0 if solved else 15.0
    canvas = Canvas(165 if solved else 34, TOP + height + 5, "Strains and stresses")
    bottom, top = state.levers[0], state.levers[-1]

    def y_of(lever: float) -> float:
        return TOP + height * (top - lever) / (top - bottom)

    if state.edge_strains is None:
        _diagram(canvas, 17, 20, "σ, MPa", state.levers, state.stresses, y_of)
        return canvas.svg()

    # A slab is narrowed to fit: only heights matter here.
    left, right = extent(across for ring in state.rings for across, _ in ring)
    scale = min(height / (top - bottom), 34 / (right - left))

    def place(across: float, lever: float) -> Point:
        return 22 + (across - (left + right) / 2) * scale, y_of(lever)

    canvas.path(*([place(*point) for point in ring] for ring in state.rings), fill=CONCRETE, width=0.3, close=True)
    for point in state.steel:
        canvas.circle(*place(*point), 0.55)
    canvas.path([(2, y_of(0)), (140, y_of(0))], stroke=GREY, width=0.1, dash="2 0.6 0.3 0.6")
    _diagram(canvas, 62, 26, "ε, ‰", (bottom, top), [1e3 * strain for strain in state.edge_strains], y_of)
    _diagram(canvas, 100, 16, "σ in concrete, MPa", state.levers, state.stresses, y_of)

    canvas.text(134, 1.7, _("forces, kN"), "middle", GREY)
    canvas.path([(134, TOP), (134, TOP + height)], width=0.25)
    largest = max((abs(force.force) for force in state.forces), default=0) or 1
    heights = spread([y_of(force.lever) for force in state.forces], min(3.1, (height + 4) / max(len(state.forces), 1)))
    for force, label_y in zip(state.forces, heights, strict=True):
        y, length = y_of(force.lever), math.copysign(2.5 + 9 * abs(force.force) / largest, force.force)
        canvas.arrow((134, y), (134 + length, y), 0.3)
        if len(state.forces) <= 11:
            canvas.text(160, label_y, fixed(force.force / 1e3, 1), "end")
    return canvas.svg()


def _diagram(
    canvas: Canvas,
    centre: float,
    width: float,
    title: str,
    levers: Sequence[float],
    values: Sequence[float],
    y_of: Callable[[float], float],
) -> None:
    """Tension to the right of the axis and compression to the left."""
    low, high = min(*values, 0), max(*values, 0)
    scale = width / ((high - low) or 1)
    axis = centre - scale * (high + low) / 2
    points = [(axis + scale * value, y_of(lever)) for lever, value in zip(levers, values, strict=True)]
    canvas.path(
        [(axis, points[0][1]), *points, (axis, points[-1][1])], fill=CONCRETE, stroke=INK, width=0.25, close=True
    )
    canvas.text(centre, 1.7, _(title), "middle", GREY)
    for (x, y), value, offset in ((points[0], values[0], 2.3), (points[-1], values[-1], -2.3)):
        canvas.text(x, y + offset, figures(round(value, 2)), "middle")
