"""Curves beyond the first failure, and the moments in an end block."""

from collections.abc import Sequence

from markupsafe import Markup

from compliance.results.diagrams import PlaneMoments, Response
from compliance.text import say
from compliance_reports.figures.along import ZONE
from compliance_reports.figures.canvas import PAGE_WIDTH, Canvas
from compliance_reports.figures.plot import LEFT, RIGHT, Plot, extent

Named = Sequence[tuple[str, Response]]


def _plot(title: str, across: tuple[float, float], up: tuple[float, float], unit: str, height: float = 36) -> Plot:
    return Plot(Canvas(PAGE_WIDTH, height + 10, title), (LEFT, 5, RIGHT, 5 + height), across, up, title, unit)


def moment_curvature(responses: Named) -> Markup:
    curves = [curve for _, response in responses for curve in response.curves]
    if not curves:
        return Markup()
    across, up = extent([0], *(c.curvature for c in curves)), extent([0], *(c.M for c in curves))
    plot = _plot("Moment in kNm against curvature; a ring marks the first yield", across, up, "rad/km")
    for style, (name, response) in enumerate(responses):
        for n, curve in enumerate(response.curves):
            plot.line(curve.curvature, curve.M, style=style, name="" if n else name)
            if curve.yield_point:
                plot.canvas.circle(*plot.at(*curve.yield_point), 0.6, "#fff")
    return plot.canvas.svg()


def load_deflection(responses: Named) -> Markup:
    curves = [(style, name, r.load_deflection) for style, (name, r) in enumerate(responses) if r.load_deflection]
    if not curves:
        return Markup()
    across, up = extent([0], *(c.deflection for *_, c in curves)), extent([0], *(c.factor for *_, c in curves))
    plot = _plot("Factor on the service loads against short-term deflection", across, up, "mm", 30)
    for style, name, curve in curves:
        plot.line(curve.deflection, curve.factor, style=style, name=name)
    return plot.canvas.svg()


def end_block(moments: PlaneMoments) -> Markup:
    heights = [z / 10 for z in moments.z]
    title = say("End block, {place}: moment on the horizontal plane, by its height in cm", place=moments.location)
    plot = _plot(title, extent(moments.M, [0]), (0, heights[-1]), "kNm", 26)
    plot.canvas.path(plot.points(moments.M, heights), fill=ZONE, width=0.3, close=True)
    return plot.canvas.svg()
