"""Members that differ only in their forces, as further stations of one job."""

import warnings
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import TypeVar

import numpy as np

from compliance.arrays import Indices
from compliance.engine.analysis import analyse
from compliance.engine.gaps import force_gaps
from compliance.engine.judge_many import judge_many
from compliance.engine.run import criteria_of, finished, run_rule, section_check, without_verdict
from compliance.engine.setup import Setup
from compliance.model import Member, Model
from compliance.model.force_table import COMPONENTS
from compliance.plugin import Code, Effect, Job, NotApplicable, NotChecked, Rule
from compliance.plugin.actions import Stations
from compliance.plugin.code import situations
from compliance.plugin.members import Diverged
from compliance.results.checks import CodeResult
from compliance.results.verdicts import Check
from compliance.text import Verbatim

MOST_ROWS = 40_000
"""Combinations times stations in one batch. More would leave the cache, and in the end meet a member's limits."""
LEAST_PARTY = 3
T = TypeVar("T")
Noted = tuple[T, tuple[str, ...]]


class Alike:
    """The forces of members whose tables have the same stations, cases and components."""

    def __init__(self) -> None:
        self.places: list[int] = []
        self.members: list[Member] = []
        self.analysed: list[tuple[Stations, list[Effect]]] = []


def may_join(member: Member) -> bool:
    """Steel along spans, and prestress, vary with the station."""
    return bool(member.force_table) and not (member.prestress or member.response)


def sorted_alike(model: Model, places: Sequence[int], members: Sequence[Member] = ()) -> list[Alike]:
    """Of members of one definition, by their places among `members`, or else in the model."""
    found: dict[Hashable, Alike] = {}
    for place in places:
        member = (members or model.members)[place]
        table, (stations, effects) = member.force_table, analyse(model, member)
        key = (
            *(tuple(table.stations), table.x.tobytes(), None if table.position is None else table.position.tobytes()),
            *(table.imported, table.gaps, table.absent, table.side_assumed, member.buckling and member.buckling.ends),
            *((e.name, e.variant, e.corner, e.stated.tobytes(), frozenset(e.components)) for e in effects),
        )
        alike = found.setdefault(key, Alike())
        alike.places.append(place)
        alike.members.append(member)
        alike.analysed.append((stations, effects))
    return list(found.values())


def check_alike(model: Model, alike: Alike, setup: Setup, shared: Job) -> Iterator[CodeResult]:
    """Without working."""
    for members in _parts(model, alike, setup, shared):
        yield from _Batch(model, alike, setup, shared).check(members)


def rule_by_rule(model: Model, alike: Alike, setup: Setup, shared: Job) -> Callable[[Rule], list[Check]]:
    """For a search. The rules that it asks about share their jobs."""
    batch, parts = _Batch(model, alike, setup, shared), _parts(model, alike, setup, shared)
    return lambda rule: [check for members in parts for check, _ in batch.column(members, rule)]


def _parts(model: Model, alike: Alike, setup: Setup, shared: Job) -> list[Indices]:
    everyone, (stations, effects) = np.arange(len(alike.members)), alike.analysed[0]
    if len(effects) ** 2 * 2 ** len(effects) * len(stations) * len(everyone) <= MOST_ROWS:
        return [everyone]  # surely few enough, without combining them
    size = max(MOST_ROWS // _rows(setup.code, _Batch(model, alike, setup, shared).job(everyone[:1])), 1)
    return np.array_split(everyone, -(-len(everyone) // size))


def _rows(code: Code, job: Job) -> int:
    rows = len(job.effects)
    for own in situations(code, job):
        for combine in code.combinations:
            try:
                rows = max(rows, len(combine(own).valid))
            except Exception:  # the checks give the reason
                continue
    return rows * len(job.stations)


class _Batch:
    def __init__(self, model: Model, alike: Alike, setup: Setup, shared: Job) -> None:
        self.model, self.alike, self.code, self.shared = model, alike, setup.code, shared
        self._jobs: dict[bytes, Job] = {}

    def job(self, members: Indices) -> Job:
        if (key := members.tobytes()) not in self._jobs:
            own = [self.alike.analysed[i] for i in members.tolist()]
            stations, effects = own[0] if len(own) == 1 else _side_by_side(own)
            self._jobs[key] = replace(
                self.shared,
                member=self.alike.members[members[0]],
                stations=stations,
                effects=effects,
                section_job=self.shared,
                seismic=self.model.seismic,
                count=len(own),
                faults=[],
                _siblings={},
                _noted=[],
                _results={},
            )
        return self._jobs[key]

    def check(self, members: Indices) -> Iterator[CodeResult]:
        code, together = self.code, all(rule.batched for rule in self.code.rules)
        columns = [self.column(members, rule) for rule in code.rules]
        gaps = self._each(members, together, lambda job: [force_gaps(code, job)] * job.count)
        for member, (found, noted), *outcomes in zip(members.tolist(), gaps, *columns, strict=True):
            checks, notes = zip(*outcomes, strict=True)
            yield finished(self.alike.members[member], checks, [*chain(*notes)], found, noted)

    def column(self, members: Indices, rule: Rule) -> list[Noted[Check]]:
        return self._each(members, rule.batched, partial(self._checks, rule))

    def _each(self, members: Indices, batched: bool, run: Callable[[Job], Sequence[T]]) -> list[Noted[T]]:
        """Members that take different ways are parted, down to one if need be."""
        ways = np.arange(len(members))
        if batched or len(members) == 1:
            job = self.job(members)
            first = len(job._noted)
            try:
                found = run(job)
            except Diverged as parting:
                ways = np.unique(parting.ways, return_inverse=True, equal_nan=False)[1]
            else:
                notes = tuple(dict.fromkeys(job._noted[first:]))
                return [(one, notes) for one in found]
        parts = [np.flatnonzero(ways == way) for way in range(ways.max() + 1)]
        # A lone member's job is kept from rule to rule, where each small party would be solved anew.
        parts = [few for part in parts for few in (part[:, None] if len(part) < LEAST_PARTY else [part])]
        outcomes = [outcome for part in parts for outcome in self._each(members[part], batched, run)]
        return [outcomes[i] for i in np.concatenate(parts).argsort().tolist()]

    def _checks(self, rule: Rule, job: Job) -> list[Check]:
        if rule.of_section:
            return [section_check(job, self.code, rule)] * job.count
        if job.count == 1:
            return [run_rule(self.code, rule, job)]
        try:
            return judge_many(rule, job, criteria_of(self.code, rule, job))
        except (NotApplicable, NotChecked) as reason:
            if all(term.value.size == 1 for term in reason.args[1:]):
                return [without_verdict(rule, reason, brief=True)] * job.count
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:
            warnings.warn(f"{self.code.id}: {rule.id} cannot take a batch: {error!r}", RuntimeWarning, stacklevel=1)
        # Alone, each gets its own figures, or the report of the fault.
        raise Diverged(np.arange(job.count))


def _side_by_side(members: Sequence[tuple[Stations, list[Effect]]]) -> tuple[Stations, list[Effect]]:
    one, count = members[0][0], len(members)
    names = [Verbatim(name) for name in one.names or ()] * count
    stations = Stations(np.tile(one.x, count), np.tile(one.from_left, count), np.tile(one.from_end, count), names)
    effects = [
        replace(
            parts[0],
            **{name: np.concatenate([getattr(part, name) for part in parts]) for name in (*COMPONENTS, "stated")},
        )
        for parts in zip(*(effects for _, effects in members), strict=True)
    ]
    return stations, effects
