"""What checking, designing and auditing share: batches of members, and working for those that a report prints."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np

from compliance.engine.alike import make, may_join
from compliance.engine.workers import Codes, Progress, each_member, processes
from compliance.errors import InputError, Problem, suggest
from compliance.model import Member, Model
from compliance.results.runs import MANY, OfMember
from compliance.results.verdicts import Status
from compliance.text import matches

T = TypeVar("T")
R = TypeVar("R", bound=OfMember[Any])

MOST_WORKED = 50
"""Of the failing members of a large structure, the worst so many get their working unasked."""
OWN_BATCH = 500
"""So many members of one definition gain nothing from the company of other sizes."""
BATCH, WORTH_A_PROCESS = 900_000, 400_000
"""In microseconds, as `Task.effort` guesses them."""


class Task(ABC, Generic[T, R]):
    """Its outcomes T come back from other processes, and become each member's result R here."""

    passes = 1
    """About how many checks of a member the task is worth."""

    def __init__(self, run: Codes) -> None:
        self.run = run

    @abstractmethod
    def outcomes(self, members: Sequence[Member], brief: bool) -> Sequence[T]:
        """Of members of one make."""

    @abstractmethod
    def with_working(self, member: Member, known: T) -> T: ...

    @abstractmethod
    def result(self, member: Member, outcome: T, worked: bool) -> R: ...

    def urgency(self, result: R) -> Any:
        return result.rank

    def results(self, jobs: int | None, working: Iterable[str] | None, progress: Progress | None) -> tuple[R, ...]:
        members = self.run.model.members
        for member in members:
            member.refresh()
        chosen = None if working is None else _chosen(self.run.model, working)
        brief = chosen is None or len(members) > MANY
        jobs = processes(jobs, sum(map(self.effort, members)) // WORTH_A_PROCESS)
        found = each_member(partial(self._of_batch, brief), list(self._batches(brief)), jobs, progress)
        results = [self.result(member, found[i], not brief) for i, member in enumerate(members)]
        if brief and chosen is not None:
            failing = [i for i, result in enumerate(results) if result.status is Status.FAIL]
            chosen.update(sorted(failing, key=lambda i: self.urgency(results[i]))[:MOST_WORKED])
            again = partial(self._worked, {i: found[i] for i in chosen})
            for i, outcome in each_member(again, [[i] for i in chosen], min(jobs, len(chosen) // 8)).items():
                results[i] = self.result(members[i], outcome, True)
        return tuple(results)

    def effort(self, member: Member) -> int:
        return self.passes * (400 + 15 * member.force_table.stated.size if may_join(member) else 60_000)

    def _batches(self, mixed: bool) -> Iterator[list[int]]:
        """The places of members that are alike. They are the same for any number of processes."""
        members, definitions = self.run.model.members, dict[Hashable, list[int]]()
        for i, member in enumerate(members):
            definitions.setdefault(member.definition if may_join(member) else i, []).append(i)
        makes: dict[Hashable, list[list[int]]] = {}
        for places in definitions.values():
            joins = mixed and may_join(first := members[places[0]]) and len(places) < OWN_BATCH
            makes.setdefault(make(first) if joins else places[0], []).append(places)
        for kinds in makes.values():
            count = -(-sum(self.effort(members[i]) for places in kinds for i in places) // BATCH)
            # An even number, with light and heavy sections in each, so that no core waits long for another.
            count += count > 1 and count % 2
            dealt = [i for turn in range(count) for places in kinds[turn::count] for i in places]
            yield from (part.tolist() for part in np.array_split(dealt, min(count, len(dealt))))

    # What is not finite is caught where verdicts are made.
    def _of_batch(self, brief: bool, places: Sequence[int]) -> Sequence[T]:
        with np.errstate(all="ignore"):
            return self.outcomes([self.run.model.members[i] for i in places], brief)

    def _worked(self, known: Mapping[int, T], places: Sequence[int]) -> list[T]:
        with np.errstate(all="ignore"):
            return [self.with_working(self.run.model.members[i], known[i]) for i in places]


def _chosen(model: Model, patterns: Iterable[str]) -> set[int]:
    """The places of the members whose ids fit."""
    places: set[int] = set()
    for pattern in patterns:
        if not (fitting := {i for i, member in enumerate(model.members) if matches(member.id, [pattern])}):
            remedy = suggest(pattern, (member.id for member in model.members))
            raise InputError(Problem("", "--member", f'no member is "{pattern}"; {remedy}'))
        places |= fitting
    return places
