"""A column's N-M diagram under every code, and its contour under bending about both axes."""

from collections.abc import Sequence

from markupsafe import Markup

from compliance.language import _
from compliance.results.checks import MemberResult, Result
from compliance_reports.figures.canvas import FILLS, GREY, LINE_STYLES, PAGE_WIDTH, Canvas, Point
from compliance_reports.figures.plot import Plot, extent
from compliance_reports.numbers import figures

SIDE = 58.0
Curve = tuple[Sequence[Point], Sequence[Point]]
"""A closed line, and the loads that should lie inside it."""


def draw(result: Result, member: MemberResult) -> Markup:
    found = [(result.codes[i].name, code.interaction) for i, code in member.codes.items() if code.interaction]
    if not found:
        return Markup()
    canvas = Canvas(PAGE_WIDTH, SIDE + 17 + 3.6 * len(found), "Interaction diagrams")
    # Compression points upward, as in design charts.
    diagrams = [([(M, -N) for N, M in each.diagram], [(M, -N) for N, M in each.loads]) for _, each in found]
    _plot(canvas, 14, diagrams, "Compression in kN against M", "kNm")
    _plot(
        canvas,
        102,
        [(each.contour, [each.load]) for _, each in found],
        "Mz in kNm against M, at the governing N",
        "kNm",
    )
    for style, (name, each) in enumerate(found):
        y = SIDE + 13 + 3.6 * style
        canvas.path([(14, y), (22, y)], width=0.3, dash=LINE_STYLES[style % len(LINE_STYLES)])
        canvas.circle(25, y, 0.7, _fill(style))
        canvas.text(28, y, _("{code}, and its factored loads; governing N = {N} kN", code=name, N=figures(each.N)))
    note = "Each code has its own loads and strengths, so a point is judged only against its own line."
    canvas.text(14, canvas.height - 3.5, _(note), colour=GREY)
    return canvas.svg()


def _fill(style: int) -> str:
    return FILLS[(2 + 2 * style + style // 2) % len(FILLS)]


def _plot(canvas: Canvas, left: float, curves: Sequence[Curve], title: str, unit: str) -> None:
    points = [point for curve in curves for part in curve for point in part]
    across, up = (extent([0], (1.05 * point[i] for point in points)) for i in (0, 1))
    plot = Plot(canvas, (left, 5, left + SIDE, 5 + SIDE), across, up, title, unit)
    canvas.path([plot.at(0, up[0]), plot.at(0, up[1])], stroke=GREY)
    for style, (line, loads) in enumerate(curves):
        if line:
            canvas.path([plot.at(*p) for p in line], width=0.3, dash=LINE_STYLES[style % len(LINE_STYLES)], close=True)
        for load in loads:
            canvas.circle(*plot.at(*load), 0.7, _fill(style))
