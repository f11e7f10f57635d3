"""Members of one make, checked as further stations of one job."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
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
from compliance.text import is_quoting, of_member

MOST_ROWS = 60_000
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
    for members in _Batch(alike, setup, shared).parts():
        batch = _Batch(alike, setup, shared)
        yield from batch.check(members)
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
        columns.append(self._parties(judged.nonzero()[0], together, self._gaps) if judged.any() else [])
        sheet = Sheet(len(members), [_filings(column, first) for column in columns])
        for i, notes in enumerate(self._notes(members, columns)):
            yield CodeResult.on_sheet(sheet, i, notes if judged[first + i] else reasons(sheet.checks(i)))

    def _notes(self, members: Indices, columns: Sequence[Sequence[_Party]]) -> list[tuple[str, ...]]:
        first, noting = int(members[0]), [[party for party in column if party.notes] for column in columns]
        which = np.full((len(columns), len(members)), -1)
        for row, parties in zip(which, noting, strict=True):
            for n, party in enumerate(parties):
                row[party.members - first] = n

        def gathered(i: int) -> tuple[str, ...]:
            own = [parties[n] if n >= 0 else None for parties, n in zip(noting, which[:, i].tolist(), strict=True)]
            *of_rules, later = (
                of_member(party.notes, int(party.members.searchsorted(first + i))) if party else () for party in own
            )
            notes = with_holding(self.alike.members[first + i], [note for notes in of_rules for note in notes])
            return tuple(dict.fromkeys([*notes, *later]))

        if any(is_quoting(note) for parties in noting for party in parties for note in party.notes):
            return list(map(gathered, range(len(members))))
        found: dict[int, tuple[str, ...]] = {}
        for some in groups(len(members), list(which)):
            found |= dict.fromkeys(some.tolist(), gathered(int(some[0])))
        return [found[i] for i in range(len(members))]

    def column(self, members: Indices, rule: Rule) -> list[_Party]:
        return self._parties(members, rule.batched, partial(self._forms, rule))

    def _parties(self, members: Indices, batched: bool, run: Callable[[Job], list[Form]]) -> list[_Party]:
        """Members that take different ways are parted, down to one if need be."""
        ways = np.arange(len(members))
        if batched or len(members) == 1:
            job = self.job(members)
            first = len(job._noted)
            try:
                return [_Party(members, run(job), tuple(dict.fromkeys(job._noted[first:])))]
            except Diverged as parting:
                ways = _ways(job, parting.ways)
        parts = [members[ways == way] for way in range(ways.max() + 1)]
        # A lone member's job is kept from rule to rule, where each small party would be solved anew.
        parts = [few for part in parts for few in (part[:, None] if len(part) < LEAST_PARTY else [part])]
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
