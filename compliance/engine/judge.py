"""From a rule's criteria to a verdict. This is the only place that can say "pass"."""

import math
from collections.abc import Sequence

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Row, Working, at_row
from compliance.formula.terms import ROUNDING
from compliance.plugin import Combinations, Criterion, Detail, Job, NotChecked, Rule
from compliance.plugin.outcomes import Rows
from compliance.results.verdicts import Check, Status, Verification
from compliance.text import Verbatim, say

_ONE_ROW = np.ones((1, 1), dtype=bool)
_any = np.count_nonzero


def judge(rule: Rule, job: Job, criteria: Sequence[Criterion | NotChecked]) -> Check:
    verifications: list[Verification] = []
    telling: list[Verification] = []
    gaps: list[str] = []
    for criterion in criteria:
        if isinstance(criterion, NotChecked):
            gaps.append(criterion.args[0])
            continue
        verification, open_points = _verify(criterion, job)
        if verification and any(_alike(verification, earlier) for earlier in verifications):
            verification = None
        verifications += [verification] if verification else []
        telling += [verification] if verification and not (criterion.detailing and verification.passed) else []
        gaps += open_points
    if not verifications:
        notes = dict.fromkeys(gaps or ["The rule found nothing to verify."])
        return Check(rule.id, rule.title, Status.NOT_CHECKED, notes=tuple(notes))

    governing = max(telling or verifications, key=_severity)
    undecided = gaps or governing.status is Status.NOT_CHECKED
    status = Status.NOT_CHECKED if undecided and governing.status is not Status.FAIL else governing.status
    decided = status is not Status.NOT_CHECKED
    ordered = [governing, *(v for v in verifications if v is not governing)]
    values: dict[str, float] = {}
    for verification in ordered:
        values = {step.key: step.in_unit for step in verification.steps if math.isfinite(step.value)} | values
    provenance = tuple(dict.fromkeys([entry for verification in ordered for entry in verification.provenance]))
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
        values,
        provenance,
        () if job.brief else tuple(verifications),
        governing=None if job.brief else governing,
    )


def _alike(a: Verification, b: Verification) -> bool:
    """What does not depend on the forces comes again in each design situation."""
    return (
        a.title == b.title
        and a.status is b.status
        and (a.demand.value, a.capacity.value) == (b.demand.value, b.capacity.value)
    )


def _severity(verification: Verification) -> tuple[int, float]:
    unbounded = 0.0 if verification.passed else math.inf
    return -verification.status.rank, verification.utilisation or unbounded


def _verify(criterion: Criterion, job: Job) -> tuple[Verification | None, list[str]]:
    over = criterion.over
    valid = over.valid if over else _ONE_ROW
    demand, capacity = criterion.demand.value, criterion.capacity.value
    applies = valid & criterion.applies
    gaps = [gap.text for gap in (*criterion.gaps, *(over.gaps if over else ())) if _any(valid & gap.when)]
    excess = demand - capacity
    decided = applies & np.isfinite(excess)
    located = over is not None or decided.shape[-1] > 1
    if _any(unsolved := applies ^ decided):
        station = job.stations.label(int(np.nonzero(unsolved)[-1][0])) if located else Verbatim(job.member.id)
        gaps.append(say("{title}: no solution was found at {station}.", title=criterion.title, station=station))
    if not _any(decided):
        return None, gaps

    passed = demand <= capacity + ROUNDING * (np.abs(capacity) + 1)
    exceeded = decided > passed
    failed = exceeded > criterion.advisory
    candidates = failed if _any(failed) else exceeded if _any(exceeded) else decided
    row = _governing(demand, capacity, passed, candidates, over)
    detail = criterion.detail(row) if criterion.detail else Detail()
    working = Working(row)
    demand_step, capacity_step = working.add(criterion.demand), working.add(criterion.capacity)
    if demand_step.unit != capacity_step.unit:
        raise TypeError(f"demand is in {demand_step.unit!r} but capacity in {capacity_step.unit!r}")
    for term in (*criterion.shown, *detail.shown):
        if math.isfinite(at_row(term.value, row)):
            working.add(term)
    notes = [note for note in criterion.notes if at_row(note.when, row)]
    return Verification(
        criterion.title,
        criterion.rule,
        Status.PASS if at_row(passed, row) else Status.FAIL if at_row(failed, row) else Status.NOT_CHECKED,
        demand_step,
        capacity_step,
        max(demand_step.value, 0.0) / capacity_step.value if capacity_step.value > ROUNDING else None,
        job.stations.label(row[-1]) if located else None,
        over.label(row) if over else None,
        tuple(working.steps),
        (*(note.text for note in notes), *detail.notes),
        detail.state,
        tuple(note.rests_on for note in notes if note.rests_on),
    ), gaps


def _governing(demand: Array, capacity: Array, passed: Mask, candidates: Mask, over: Rows | None) -> Row:
    """The highest ratio, then the largest excess, then the largest moment. Of rows alike within rounding, the first."""
    if candidates.size == 1:
        return (0,) * candidates.ndim
    ratio = np.where(capacity > ROUNDING, np.maximum(demand, 0) / capacity, np.where(passed, 0, 1e300))
    moment = [np.abs(over.force("M").value)] if isinstance(over, Combinations) else []
    for measure in (ratio, demand - capacity, *moment):
        among = np.where(candidates, measure, -np.inf)
        highest = among.item(among.argmax())
        candidates = among >= highest - 1e-7 * abs(highest)
        if _any(candidates) == 1:
            break
    return tuple(map(int, np.unravel_index(candidates.argmax(), candidates.shape)))
