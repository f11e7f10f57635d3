"""Members of one make, checked as further stations of one job."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, compress
from typing import NamedTuple, cast

import numpy as np

from compliance.arrays import Diverged, Indices
from compliance.engine.alike import Alike
from compliance.engine.gaps import force_gaps
from compliance.engine.judge_many import groups, judge_many, without_verdicts
from compliance.engine.run import (
    criteria_of,
    forces_check,
    reasons,
    run_rule,
    section_check,
    with_holding,
    without_verdict,
)
from compliance.engine.setup import Setup
from compliance.formula.terms import Uneven
from compliance.model import Member
from compliance.plugin import Code, Job, NotApplicable, NotChecked, Rule
from compliance.plugin.batch import Members, is_mixed
from compliance.plugin.code import situations
from compliance.results.checks import CodeResult
from compliance.results.forms import Filing, Form, Sheet
from compliance.results.verdicts import Check, Status
from compliance.text import of_member, quoted_in

MOST_ROWS = 110_000
"""Combinations times stations in one batch. More would leave the cache, and in the end meet a member's limits."""
LEAST_PARTY = 3
Shared = Callable[[Member], Job | None]
"""The section job of a member's definition."""


class _Party(NamedTuple):
    """Members that stayed together through one rule."""

    members: Indices
    forms: list[Form]
    notes: tuple[str, ...]


def check_alike(alike: Alike, setup: Setup, shared: Shared) -> Iterator[CodeResult]:
    """Without working."""
    for batch, members in _in_parts(alike, setup, shared):
        yield from batch.check(members)


def with_notes(alike: Alike, setup: Setup, rules: Sequence[Rule]) -> Iterator[tuple[Sequence[Check], tuple[str, ...]]]:
    """For each member, the checks of those rules and what they noted."""
    for batch, members in _in_parts(alike, setup, lambda _: None):
        columns = [batch.column(members, rule) for rule in rules]
        sheet = Sheet(len(members), [_filings(column, members[0]) for column in columns])
        yield from zip(map(sheet.checks, range(len(members))), _notes(members, columns), strict=True)


def _in_parts(alike: Alike, setup: Setup, shared: Shared) -> Iterator[tuple["_Batch", Indices]]:
    for members in _Batch(alike, setup, shared).parts():
        yield (batch := _Batch(alike, setup, shared)), members
        for job in batch.jobs.values():
            job.release()


def rule_by_rule(alike: Alike, setup: Setup, shared: Shared) -> Callable[[Rule], list[Check]]:
    """For a search. The rules that it asks about share their jobs."""
    batch = _Batch(alike, setup, shared)
    parts = batch.parts()

    def checks(rule: Rule) -> list[Check]:
        filings = _filings([party for members in parts for party in batch.column(members, rule)], 0)
        found = {i: form.filled(row) for form, members in filings for row, i in enumerate(members.tolist())}
        return [found[i] for i in range(len(found))]

    return checks


def _filings(parties: Iterable[_Party], first: int) -> list[Filing]:
    return [(form, party.members[form.members] - first) for party in parties for form in party.forms]


def _notes(members: Indices, columns: Sequence[Sequence[_Party]]) -> list[tuple[str, ...]]:
    """By member, in the order of the columns."""
    parties = [party for column in columns for party in column if party.notes]
    belongs = np.zeros((len(parties), len(members)), dtype=bool)
    for row, party in zip(belongs, parties, strict=True):
        row[party.members - members[0]] = True
    quoting = any(quoted_in(note) for party in parties for note in party.notes)
    found: dict[int, tuple[str, ...]] = {}
    for some in np.arange(len(members))[:, None] if quoting else groups(len(members), list(belongs)):
        own = compress(parties, belongs[:, some[0]])
        notes = (of_member(party.notes, party.members.searchsorted(members[some[0]])) for party in own)
        found |= dict.fromkeys(some.tolist(), tuple(dict.fromkeys(chain.from_iterable(notes))))
    return [found[i] for i in range(len(members))]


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
    def __init__(self, alike: Alike, setup: Setup, shared: Shared) -> None:
        self.alike, self.setup, self.code, self.shared = alike, setup, setup.code, shared
        self.jobs: dict[bytes, Job] = {}

    def parts(self) -> list[Indices]:
        everyone = np.arange(len(self.alike.members))
        stations, effects = self.alike.forces_of(everyone)
        if len(effects) * 2 ** len(effects) * len(stations) <= MOST_ROWS:
            return [everyone]  # surely few enough, without combining them
        size = max(MOST_ROWS // _rows(self.code, self.job(everyone[:1])), 1)
        return np.array_split(everyone, -(-len(everyone) // size))

    def job(self, members: Indices) -> Job:
        if (key := members.tobytes()) not in self.jobs:
            own, (stations, effects) = [self.alike.members[i] for i in members.tolist()], self.alike.forces_of(members)
            member = own[0] if len(own) == 1 else cast(Member, Members(own, len(stations) // len(own)))
            self.jobs[key] = Job(
                member,
                stations,
                effects,
                self.setup.tables,
                self.setup.options,
                self.code.flange,
                None if is_mixed(member) else self.shared(own[0]),
                brief=True,
                seismic=self.alike.model.seismic,
                count=len(own),
            )
        return self.jobs[key]

    def check(self, members: Indices) -> Iterator[CodeResult]:
        """`members` follow each other."""
        first, rules = int(members[0]), self.code.rules
        columns = [self.column(members, rule) for rule in rules]
        judged = np.zeros(len(self.alike.members), dtype=bool)
        for form, places in _filings((party for column in columns for party in column), 0):
            judged[places] |= form.check.status is not Status.NOT_APPLICABLE
        together = all(rule.batched for rule in rules)
        gaps = self._parties(judged.nonzero()[0], together, self._gaps) if judged.any() else []
        sheet = Sheet(len(members), [_filings(column, first) for column in (*columns, gaps)])
        for i, (notes, later) in enumerate(zip(_notes(members, columns), _notes(members, [gaps]), strict=True)):
            notes = tuple(dict.fromkeys([*with_holding(self.alike.members[first + i], notes), *later]))
            yield CodeResult.on_sheet(sheet, i, notes if judged[first + i] else reasons(sheet.checks(i)))

    def column(self, members: Indices, rule: Rule) -> list[_Party]:
        return self._parties(members, rule.batched, partial(self._forms, rule))

    def _parties(self, members: Indices, batched: bool, run: Callable[[Job], list[Form]]) -> list[_Party]:
        """Members that take different ways are parted, down to one if need be."""
        ways, job = np.arange(len(members)), self.job(members) if batched or len(members) == 1 else None
        if job:
            first = len(job._noted)
            try:
                return [_Party(members, run(job), tuple(dict.fromkeys(job._noted[first:])))]
            except Diverged as parting:
                ways = _ways(job, parting.ways)
        parts = [members[ways == way] for way in range(ways.max() + 1)]
        # A lone member's job is kept from rule to rule, where each small party would be solved anew.
        parts = [few for part in parts for few in (part[:, None] if len(part) < LEAST_PARTY else [part])]
        for part in parts if job else ():
            self.job(part).inherit(cast(Job, job), members.searchsorted(part))
        return [party for part in parts for party in self._parties(part, batched, run)]

    def _gaps(self, job: Job) -> list[Form]:
        gaps = force_gaps(self.code, job)
        return [Form(forces_check(job.member, gaps), np.arange(job.count))] if gaps else []

    def _forms(self, rule: Rule, job: Job) -> list[Form]:
        everyone = np.arange(job.count)
        if rule.of_section and job.section_job:
            return [Form(section_check(job, self.code, rule), everyone)]
        if job.count == 1:
            return [Form(run_rule(self.code, rule, job), everyone)]
        try:
            try:
                return list(judge_many(rule, job, criteria_of(self.code, rule, job)))
            except (NotApplicable, NotChecked) as reason:
                if isinstance(reason, NotApplicable) and any(term.value.size > 1 for term in reason.args[1:]):
                    return list(without_verdicts(rule, job, reason))
                return [Form(without_verdict(rule, reason, brief=True), everyone)]
        except Uneven as uneven:
            raise Diverged(uneven.values.reshape(-1, uneven.values.shape[-1])[0]) from None
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:
            warnings.warn(f"{self.code.id}: {rule.id} cannot take a batch: {error!r}", RuntimeWarning, stacklevel=1)
        # Alone, each gets its own figures, or the report of the fault.
        raise Diverged(everyone)


def _ways(job: Job, answers: np.ndarray) -> Indices:
    """By member, a number for its way. Answers that part nobody leave each on its own."""
    if len(answers) in (job.count, len(job.stations)):
        ways = np.unique(answers[:: len(answers) // job.count], return_inverse=True, equal_nan=False)[1]
        if ways.any():
            return ways
    return np.arange(job.count)
