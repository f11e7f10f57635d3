"""Utilisation as bars, the codes side by side."""

from collections.abc import Sequence

from markupsafe import Markup

from compliance.language import _
from compliance.results.checks import CodeResult, MemberResult, Result
from compliance.results.verdicts import Check, Status, format_utilisation
from compliance_reports.figures.canvas import ACCENT, FILLS, FONT, GREY, LIGHT, PAGE_WIDTH, Canvas, shorten, spread
from compliance_reports.numbers import figures

LEFT, RIGHT, BAR, GAP = 54.0, PAGE_WIDTH - 22, 2.35, 1.1
LONGEST = 1.3
MOST_MEMBERS = 10
FREE_HEIGHT, TABLE_ROW = 172.0, 4.85
DECIDED = (Status.PASS, Status.FAIL)
Bars = Sequence[tuple[str, Sequence[Check | CodeResult | None]]]


def by_check(result: Result, member: MemberResult) -> Markup:
    """The most utilised checks that fit on the first page below their table."""
    rows = [
        (title, checks)
        for title, checks in member.rows()
        if any(c and c.status is not Status.NOT_APPLICABLE for c in checks)
    ]
    room = FREE_HEIGHT - TABLE_ROW * len(rows)
    kept: list[str] = []
    for row in sorted(rows, key=lambda row: -max(_length(check) for check in row[1])):
        room -= GAP + BAR * sum(1 for check in row[1] if check and check.status in DECIDED)
        if room >= 0 or len(kept) < 2:
            kept.append(row[0])
    return _chart(result, [(_(title), checks) for title, checks in rows if title in kept], whole=room >= 0)


def _length(outcome: Check | CodeResult | None) -> float:
    if outcome is None:
        return 0
    return outcome.utilisation if outcome.utilisation is not None else LONGEST * (outcome.status is Status.FAIL)


def by_member(result: Result) -> Markup:
    return _chart(result, [(member.id, list(member.codes.values())) for member in result.worst_first()[:MOST_MEMBERS]])


def _chart(result: Result, rows: Bars, whole: bool = True) -> Markup:
    names = [code.name for code in result.codes.values()]
    groups = [
        (title, [(i, o) for i, o in enumerate(outcomes) if o and o.status in DECIDED]) for title, outcomes in rows
    ]
    groups = [(title, bars) for title, bars in groups if bars]
    if not groups:
        return Markup()
    bottom = 5 + sum(len(bars) * BAR + GAP for _title, bars in groups)
    canvas = Canvas(PAGE_WIDTH, bottom + 4.5, "Utilisation")

    def x_of(utilisation: float) -> float:
        return LEFT + (RIGHT - LEFT) * min(utilisation, LONGEST) / LONGEST

    for tick in (0, 0.25, 0.5, 0.75, 1, 1.25):
        canvas.text(x_of(tick), bottom + 2.2, figures(tick), "middle", GREY)
    canvas.path([(LEFT, 4), (LEFT, bottom), (RIGHT, bottom)], stroke=LIGHT)
    canvas.path([(x_of(1), 3.5), (x_of(1), bottom)], width=0.35)
    canvas.text(LEFT - 1.5, 1.7, _("Utilisation" if whole else "Highest utilisations"), "end", bold=True)
    canvas.text(x_of(1), 1.7, _("limit"), "middle")
    for i, name in enumerate(names):
        canvas.box(LEFT + 18 * i, 0.7, 4, 2, FILLS[i % len(FILLS)])
        canvas.text(LEFT + 18 * i + 5, 1.7, name)

    y, failures = 5.0, []
    for title, bars in groups:
        canvas.text(LEFT - 1.5, y + len(bars) * BAR / 2, shorten(title, 40), "end")
        for i, outcome in bars:
            failed = outcome.status is Status.FAIL
            end = x_of(_length(outcome))
            canvas.box(LEFT, y, end - LEFT, BAR, FILLS[i % len(FILLS)])
            if failed:
                label = f"{names[i]} {format_utilisation(outcome.utilisation, failed)}"
                failures.append((y + BAR / 2, label))
            y += BAR
        y += GAP
    for at, (_y, label) in zip(spread([at for at, _label in failures], FONT), failures, strict=True):
        canvas.text(RIGHT + 1.5, at, label, colour=ACCENT, bold=True)
    return canvas.svg()
