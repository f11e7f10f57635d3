"""A check whose input is only known to lie within a range. It has a verdict only if that is the same all over it."""

from collections.abc import Callable
from dataclasses import replace

from compliance.plugin import Job, OpenInput
from compliance.results.verdicts import Check, Status

WORST = "It passes over the whole range that was tried. The figures are the worst."
BEST = "It fails over the whole range that was tried. The figures are the best."


def over_the_range(job: Job, unknown: OpenInput, run: Callable[[Job], Check]) -> Check:
    checks, notes = list[Check](), list[str]()
    for trial in unknown.jobs:
        checks.append(run(trial))
        notes += trial.take_notes()
    for note in dict.fromkeys(notes):
        job.note(note)
    check = _common(checks, unknown.gap)
    if unknown.note not in notes or check.status is Status.NOT_CHECKED:
        return check
    figures = {Status.PASS: [WORST], Status.FAIL: [BEST]}.get(check.status, [])
    provenance = tuple(dict.fromkeys([*check.provenance, unknown.rule]))
    return replace(check, notes=(*check.notes, *figures), provenance=provenance)


def _common(checks: list[Check], gap: str) -> Check:
    statuses = {check.status for check in checks}
    if statuses == {Status.FAIL}:
        return min(checks, key=lambda check: check.utilisation or float("inf"))
    if statuses <= {Status.PASS, Status.NOT_APPLICABLE}:
        return max(checks, key=lambda check: (check.status is Status.PASS, check.utilisation or 0))
    if statuses == {Status.NOT_CHECKED}:
        return checks[-1]
    reasons = dict.fromkeys(note for c in checks if c.status is Status.NOT_CHECKED for note in c.notes[:1])
    return Check(checks[0].id, checks[0].title, Status.NOT_CHECKED, notes=(gap, *reasons))
