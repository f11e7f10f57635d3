"""Moment and shear diagrams: each code's envelope, with moments on the side they stretch."""

import math
from collections.abc import Sequence

from markupsafe import Markup

from compliance.language import _
from compliance.results.checks import MemberResult, Result
from compliance.results.diagrams import Envelope
from compliance_reports.figures.canvas import FILLS, GREY, LINE_STYLES, PAGE_WIDTH, Canvas, shorten, spread
from compliance_reports.figures.plot import LEFT, RIGHT
from compliance_reports.numbers import figures

PANEL, MOST_NAMES = 27.0, 10


def draw(result: Result, member: MemberResult) -> Markup:
    drawn = [
        (i, result.codes[code_id].name, code.envelope)
        for i, (code_id, code) in enumerate(member.codes.items())
        if code.envelope
    ]
    if not drawn or len(drawn[0][2].names) > MOST_NAMES:
        return Markup()
    panels = [force for force in "MV" if any(any(side) for *_, e in drawn for side in getattr(e, force))]
    canvas = Canvas(PAGE_WIDTH, (PANEL + 9) * len(panels) + 6, "Moments and shear forces")
    for n, force in enumerate(panels):
        _panel(canvas, 4 + (PANEL + 9) * n, force, drawn)
    for n, name in enumerate(drawn[0][2].names):
        canvas.text(_slot(n, drawn[0][2]), canvas.height - 6.5, shorten(name, 80 // len(drawn[0][2].names)), "middle")
    for n, (i, name, envelope) in enumerate(drawn):
        x, y = LEFT + 52 * n, canvas.height - 2
        if envelope.names:
            canvas.box(x + 3, y - 1, 4, 2, FILLS[i % len(FILLS)])
        else:
            canvas.path([(x, y), (x + 7, y)], width=0.35, dash=LINE_STYLES[i % len(LINE_STYLES)])
        canvas.text(x + 8.5, y, f"{name}, {_(envelope.title)}")
    return canvas.svg() if panels else Markup()


def _slot(n: int, envelope: Envelope) -> float:
    return LEFT + (RIGHT - LEFT) * (n + 0.5) / len(envelope.names)


def _panel(canvas: Canvas, top: float, force: str, drawn: Sequence[tuple[int, str, Envelope]]) -> None:
    down = 1 if force == "M" else -1
    values = [0.0, *(down * v for *_, e in drawn for side in getattr(e, force) for v in side if math.isfinite(v))]
    low, high = min(values), max(values)

    def y_of(value: float) -> float:
        return top + PANEL * (down * value - low) / (high - low)

    canvas.path([(LEFT, y_of(0)), (RIGHT, y_of(0))], stroke=GREY)
    canvas.text(0, y_of(0), "M, kNm" if force == "M" else "V, kN", bold=True)
    labels = []
    for place, (i, name, envelope) in enumerate(drawn):
        least, greatest = getattr(envelope, force)
        if envelope.names:
            for n, (a, b) in enumerate(zip(least, greatest, strict=True)):
                if math.isfinite(a):
                    ends = sorted([y_of(min(a, 0)), y_of(max(b, 0))])
                    x = _slot(n, envelope) + 3 * (place - len(drawn) / 2)
                    canvas.box(x, ends[0], 3, ends[1] - ends[0], FILLS[i % len(FILLS)])
        else:
            xs = [LEFT + (RIGHT - LEFT) * x / envelope.x[-1] for x in envelope.x]
            for side, cut in ((least, min), (greatest, max)):
                line = [
                    (LEFT, y_of(0)),
                    *((x, y_of(cut(v, 0))) for x, v in zip(xs, side, strict=True)),
                    (RIGHT, y_of(0)),
                ]
                if any(cut(v, 0) for v in side):
                    canvas.path(line, width=0.3, dash=LINE_STYLES[i % len(LINE_STYLES)])
        extremes = [value for value in (min(*least, 0), max(*greatest, 0)) if abs(value) > 1e-6 * (high - low)]
        labels += [(y_of(value), f"{name}: {figures(value)}") for value in extremes]
    for y, (_wanted, text) in zip(spread([label[0] for label in labels]), labels, strict=True):
        canvas.text(RIGHT + 2.5, y, text)
