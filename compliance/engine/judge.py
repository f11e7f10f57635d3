"""From a rule's criteria to a verdict. This is the only place that can say "pass"."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Row, Step, Term, Working, at_row
from compliance.formula.terms import ROUNDING
from compliance.plugin import Combinations, Criterion, Detail, Job, NotChecked, Rule
from compliance.results.verdicts import Check, Status, Verification
from compliance.text import Verbatim, say

_ONE_ROW = np.ones((1, 1), dtype=bool)
_any = np.count_nonzero
ALIKE = 1e-7
"""Rows that differ by less than this share govern equally."""


class Outcome(NamedTuple):
    """Of one criterion."""

    verification: Verification | None
    gaps: Sequence[str]
    detailing: bool = False


class Weighed(NamedTuple):
    verifications: list[Verification]
    ordered: list[Verification]
    """The one that governs first."""
    gaps: list[str]

    @property
    def steps(self) -> dict[str, Step]:
        """Where two have one key, that of the verification that governs."""
        steps: dict[str, Step] = {}
        for verification in self.ordered:
            steps = {step.key: step for step in verification.steps if math.isfinite(step.value)} | steps
        return steps


def judge(rule: Rule, job: Job, criteria: Sequence[Criterion | NotChecked]) -> Check:
    return conclude(rule, weigh([verify(criterion, job) for criterion in criteria]), job.brief)


def weigh(outcomes: Sequence[Outcome]) -> Weighed:
    verifications: list[Verification] = []
    telling: list[Verification] = []
    gaps: list[str] = []
    for verification, open_points, detailing in outcomes:
        if verification and not any(_alike(verification, earlier) for earlier in verifications):
            verifications.append(verification)
            telling += [] if detailing and verification.passed else [verification]
        gaps += open_points
    if not verifications:
        return Weighed([], [], gaps)
    rank = min(v.status.rank for v in telling or verifications)
    rivals = [v for v in telling or verifications if v.status.rank == rank]
    governing = next(v for v in rivals if not any(v.severity < other.severity * (1 - ALIKE) for other in rivals))
    return Weighed(verifications, [governing, *(v for v in verifications if v is not governing)], gaps)


def conclude(rule: Rule, weighed: Weighed, brief: bool) -> Check:
    verifications, ordered, gaps = weighed
    if not verifications:
        notes = dict.fromkeys(gaps or ["The rule found nothing to verify."])
        return Check(rule.id, rule.title, Status.NOT_CHECKED, notes=tuple(notes))
    governing = ordered[0]
    undecided = gaps or governing.status is Status.NOT_CHECKED
    status = Status.NOT_CHECKED if undecided and governing.status is not Status.FAIL else governing.status
    decided = status is not Status.NOT_CHECKED
    return Check(
        rule.id,
        rule.title,
        status,
        max(governing.demand.in_unit, 0.0) if decided else None,
        max(governing.capacity.in_unit, 0.0) if decided else None,
        governing.demand.unit,
        governing.utilisation if decided else None,
        governing.rule.clause or governing.rule.title,
        governing.location,
        governing.combination,
        tuple(dict.fromkeys([*gaps, *(note for v in ordered for note in v.notes)])),
        {key: step.in_unit for key, step in weighed.steps.items()},
        tuple(dict.fromkeys([entry for verification in ordered for entry in verification.provenance])),
        () if brief else tuple(verifications),
        governing=None if brief else governing,
        _failing=tuple([v.severity for v in verifications if v.status is Status.FAIL]),
    )


def _alike(a: Verification, b: Verification) -> bool:
    """What does not depend on the forces comes again in each design situation."""
    return (
        a.title == b.title
        and a.status is b.status
        and (a.demand.value, a.capacity.value) == (b.demand.value, b.capacity.value)
    )


class Compared:
    """A criterion in all its rows."""

    def __init__(self, criterion: Criterion) -> None:
        self.criterion, over = criterion, criterion.over
        valid = over.valid if over else _ONE_ROW
        self.demand, self.capacity = demand, capacity = criterion.demand.value, criterion.capacity.value
        applies = valid & criterion.applies
        self.gaps = [
            (gap.text, valid & gap.when)
            for gap in (*criterion.gaps, *(over.gaps if over else ()))
            if gap.when is not False
        ]
        self.decided = applies & np.isfinite(demand - capacity)
        self.unsolved = applies ^ self.decided
        self.located = over is not None or self.decided.shape[-1] > 1
        self.passed = demand <= capacity + ROUNDING * (np.abs(capacity) + 1)
        self.exceeded = self.decided > self.passed
        self.failed = self.exceeded > criterion.advisory

    def measures(self) -> Iterator[Array]:
        """What makes a row govern: its ratio, then its excess, then its moment."""
        demand, capacity, over = self.demand, self.capacity, self.criterion.over
        ratio, positive = np.maximum(demand, 0) / capacity, capacity > ROUNDING
        yield ratio if positive.all() else np.where(positive, ratio, np.where(self.passed, 0, 1e300))
        yield demand - capacity
        if isinstance(over, Combinations):
            yield np.abs(over.force("M").value)

    def worked(self, job: Job, working: Working, shown: Sequence[Term], detail: Detail) -> Verification:
        criterion, row = self.criterion, working.row
        demand, capacity = working.add(criterion.demand), working.add(criterion.capacity)
        if demand.unit != capacity.unit:
            raise TypeError(f"demand is in {demand.unit!r} but capacity in {capacity.unit!r}")
        for term in (*criterion.shown, *shown, *detail.shown):
            if math.isfinite(at_row(term.value, row)):
                working.add(term)
        notes = [note for note in criterion.notes if at_row(note.when, row)]
        passed, failed = at_row(self.passed, row), at_row(self.failed, row)
        return Verification(
            criterion.title,
            criterion.rule,
            Status.PASS if passed else Status.FAIL if failed else Status.NOT_CHECKED,
            demand,
            capacity,
            max(demand.value, 0.0) / capacity.value if capacity.value > ROUNDING else None,
            job.stations.own_label(row[-1]) if self.located else None,
            criterion.over.label(row) if criterion.over else None,
            tuple(working.steps),
            (*(note.text for note in notes), *detail.notes),
            detail.state,
            tuple(note.rests_on for note in notes if note.rests_on),
        )


def verify(criterion: Criterion | NotChecked, job: Job) -> Outcome:
    if isinstance(criterion, NotChecked):
        return Outcome(None, criterion.args[:1])
    rows = Compared(criterion)
    gaps = [text for text, where in rows.gaps if _any(where)]
    if _any(rows.unsolved):
        station = job.stations.label(int(np.nonzero(rows.unsolved)[-1][0])) if rows.located else Verbatim(job.member.id)
        gaps.append(say("{title}: no solution was found at {station}.", title=criterion.title, station=station))
    if not _any(rows.decided):
        return Outcome(None, gaps)
    candidates = rows.failed if _any(rows.failed) else rows.exceeded if _any(rows.exceeded) else rows.decided
    row, shown = _governing(rows, candidates), list[Term]()
    if criterion.shown_at:
        chosen = np.zeros(candidates.shape, dtype=bool)
        chosen[row] = True
        shown += criterion.shown_at(chosen)
    detail = criterion.detail(row) if criterion.detail else Detail()
    return Outcome(rows.worked(job, Working(row), shown, detail), gaps, criterion.detailing)


def _governing(rows: Compared, candidates: Mask) -> Row:
    """Of rows alike in every measure, the first."""
    if candidates.size == 1:
        return (0,) * candidates.ndim
    for measure in rows.measures():
        among = np.where(candidates, measure, -np.inf)
        highest = among.item(among.argmax())
        candidates = among >= highest - ALIKE * abs(highest)
        if _any(candidates) == 1:
            break
    return tuple(map(int, np.unravel_index(candidates.argmax(), candidates.shape)))
