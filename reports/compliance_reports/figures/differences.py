"""The ratio of two codes' utilisations, built up part by part on a logarithmic scale."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from operator import mul

from markupsafe import Markup

from compliance.language import _
from compliance.results.audits import PARTS, Difference
from compliance_reports.figures.canvas import ACCENT, FILLS, GREY, LIGHT, PAGE_WIDTH, Canvas, shorten
from compliance_reports.numbers import figures, fixed

LEFT, RIGHT, BAR, GAP, TOP = 50.0, PAGE_WIDTH - 16, 1.9, 1.6, 9.0
SHADES = (*FILLS, "#d9c9a3")
TICKS = (0.01, 0.03, 0.1, 0.25, 0.5, 0.7, 1, 1.4, 2, 4, 10, 30, 100)


def draw(differences: Sequence[Difference], first: str, second: str) -> Markup:
    paths = [list(accumulate(difference.parts.values(), mul, initial=1.0)) for difference in differences]
    low = math.log(min(0.7, *(min(path) for path in paths)) / 1.05)
    high = math.log(max(1.4, *(max(path) for path in paths)) * 1.05)
    bottom = TOP + sum(BAR * len(difference.parts) + GAP for difference in differences)
    canvas = Canvas(PAGE_WIDTH, bottom + 4.5, "Why the codes differ")

    def x_of(ratio: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log(ratio) - low) / (high - low)

    for tick in (tick for tick in TICKS if low <= math.log(tick) <= high):
        canvas.path([(x_of(tick), TOP - 1), (x_of(tick), bottom)], stroke=GREY if tick == 1 else LIGHT)
        canvas.text(x_of(tick), bottom + 2.2, figures(tick), "middle", GREY)
    canvas.text(0, 1.7, f"{second} / {first}", bold=True)
    step = (PAGE_WIDTH - 22) / max(len(differences[0].parts), 4)
    for i, name in enumerate(differences[0].parts):
        canvas.box(22 + step * i, 0.7, 4, 2, SHADES[i])
        canvas.text(27 + step * i, 1.7, _(PARTS[name]))
    canvas.text(x_of(1) - 2, 6, _("{code} is milder", code=second), "end", GREY)
    canvas.text(x_of(1) + 2, 6, _("{code} is stricter", code=second), colour=GREY)

    y = TOP
    for difference, path in zip(differences, paths, strict=True):
        height = BAR * len(difference.parts)
        canvas.text(LEFT - 1.5, y + height / 2, shorten(_(difference.title), 40), "end")
        canvas.text(PAGE_WIDTH, y + height / 2, f"× {fixed(difference.ratio, 2)}", "end", bold=True)
        for i, (start, end) in enumerate(pairwise(path)):
            canvas.box(x_of(start), y + i * BAR, x_of(end) - x_of(start), BAR, SHADES[i])
        canvas.path([(x_of(path[-1]), y - 0.3), (x_of(path[-1]), y + height + 0.3)], stroke=ACCENT, width=0.5)
        y += height + GAP
    return canvas.svg()
