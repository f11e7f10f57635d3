"""Climbs the ladders until the code's checks pass. What is checked is what is printed, read back."""

import json
import math
import tomllib
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from pydantic import TypeAdapter

from compliance.designing.brief import Brief
from compliance.designing.layouts import Rung
from compliance.engine.run import run_rule
from compliance.model import Bars, Steel
from compliance.model.consistency import faults
from compliance.model.reinforcement import CrossBars, Stirrups
from compliance.plugin import Job
from compliance.results.checks import CodeResult
from compliance.results.designs import Proposal
from compliance.results.verdicts import Check, Status

Position = tuple[int, ...]
MOST_TRIALS = 200
STRIDES = (1, 2, 3, 4, 5, 7, 10, 15, 25)
WORTHWHILE = 0.005
UNBOUNDED = 10.0
READERS: dict[str, TypeAdapter[object]] = {
    "bars": TypeAdapter(list[Bars]),
    "stirrups": TypeAdapter(list[Stirrups]),
    "cross_bars": TypeAdapter(CrossBars),
}


class _Trials:
    """A layout that breaks a rule of detailing is not put to the other checks, which take far longer."""

    def __init__(self, brief: Brief, ladders: Sequence[Sequence[Rung]]) -> None:
        self.brief, self.ladders, self.code = brief, ladders, brief.setup.code
        self._jobs: dict[Position, Job | None] = {}
        self._checks: dict[tuple[Position, str], Check] = {}

    def lines(self, position: Position) -> tuple[str, ...]:
        return _lines([ladder[i] for ladder, i in zip(self.ladders, position, strict=True)])

    def _job(self, position: Position) -> Job | None:
        if position not in self._jobs and len(self._jobs) < MOST_TRIALS:
            read = tomllib.loads("\n".join(self.lines(position)))
            read["stirrups"] = [read["stirrups"]] if "stirrups" in read else []
            member = self.brief.with_steel(**{key: READERS[key].validate_python(value) for key, value in read.items()})
            fits = not any(place[0] in READERS for place, _ in faults(member))
            self._jobs[position] = self.brief.job(member) if fits else None
        return self._jobs.get(position)

    def _run(self, position: Position, job: Job, only: str = "") -> tuple[Check, ...]:
        rules = [rule for rule in self.code.rules if rule.id.startswith(only)]
        for rule in rules:
            if (position, rule.id) not in self._checks:
                self._checks[position, rule.id] = run_rule(self.code, rule, job)
        return tuple(self._checks[position, rule.id] for rule in rules)

    def excess(self, position: Position, unless_above: float = math.inf) -> float:
        if not (job := self._job(position)):
            return math.inf
        of_detailing = _excess(self._run(position, job, "detailing."))
        return of_detailing if of_detailing > unless_above else _excess(self._run(position, job))

    def proposal(self, position: Position) -> Proposal | None:
        if not (job := self._job(position)):
            return None
        return Proposal(job.member, self.lines(position), CodeResult(self._run(position, job), tuple(job.notes)))


def propose(brief: Brief, ladders: Sequence[Sequence[Rung]]) -> Proposal | None:
    """The first layout met that fails the fewest checks; None if none fits."""
    if not all(ladders):
        return None
    trials, parts = _Trials(brief, ladders), range(len(ladders))

    def moved(position: Position, part: int, by: int) -> Position:
        return (*position[:part], min(position[part] + by, len(ladders[part]) - 1), *position[part + 1 :])

    def steps(here: Position) -> Iterator[Position]:
        """One part, and then two: both faces may break a rule alike, and thinner bars need closer stirrups."""
        for stride, part in product(STRIDES, parts):
            yield moved(here, part, stride)
        for strides, (first, second) in product(
            sorted(product(STRIDES[:6], repeat=2), key=sum), combinations(parts, 2)
        ):
            yield moved(moved(here, first, strides[0]), second, strides[1])

    path: list[Position] = [(0,) * len(ladders)]
    while (excess := trials.excess(path[-1])) > 0:
        wanted = max(min(excess, 1e9) - WORTHWHILE, 0)
        if (better := next((step for step in steps(path[-1]) if trials.excess(step, wanted) <= wanted), None)) is None:
            found = [proposal for position in path if (proposal := trials.proposal(position))]
            return min(found, key=lambda p: sum(c.status is Status.FAIL for c in p.checked.checks), default=None)
        path.append(better)
    # A part may have climbed for a check that another then met.
    here = path[-1]
    for part in parts:
        lower = (moved(here, part, -by) for by in (here[part], 2, 1) if by <= here[part])
        here = next((position for position in lower if trials.excess(position, 0) == 0), here)
    return trials.proposal(here)


def _excess(checks: Sequence[Check]) -> float:
    failed = (v for check in checks for v in check.verifications if v.status is Status.FAIL)
    return sum(min(v.utilisation or UNBOUNDED, UNBOUNDED) - 1 + WORTHWHILE for v in failed)


def _lines(rungs: Sequence[Rung]) -> tuple[str, ...]:
    bars = [f"  {_inline(entry)}," for rung in rungs if rung.key == "bars" for entry in rung.entries]
    return (
        "bars = [",
        *bars,
        "]",
        *(f"{rung.key} = {_inline(rung.entries[0])}" for rung in rungs if rung.key != "bars"),
    )


def _inline(value: object) -> str:
    if isinstance(value, Steel):
        return _inline(value.as_written())
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_inline(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)
