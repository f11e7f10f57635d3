"""One layout put to a code's rules: alone and only as far as needed, or in a batch with those of other members."""

import math
from collections.abc import Generator, Hashable, Sequence
from typing import TypeVar

from compliance.designing.brief import Brief
from compliance.engine.alike import make, may_join, sorted_alike
from compliance.engine.batches import with_notes
from compliance.engine.trials import LEAST_BATCH, tried, worked
from compliance.model import Member
from compliance.plugin import Code, Job, Rule
from compliance.results.checks import CodeResult
from compliance.results.designs import Proposal
from compliance.results.verdicts import Check, Status

T = TypeVar("T")
Pausing = Generator["Trial", None, T]
"""A search that pauses at each trial whose dearer rules are due."""

WORTHWHILE = 0.005
UNBOUNDED = 10.0
CHEAP = ("detailing.least_steel", "detailing.greatest_steel", "detailing.bar_spacing", "detailing.cover")
"""They need no solver and refuse many layouts, so they are not worth waiting for."""


class Postponed(Exception):
    def __init__(self, trial: "Trial") -> None:
        self.trial = trial


class Trial:
    def __init__(self, brief: Brief, member: Member, lines: tuple[str, ...], order: list[Rule]) -> None:
        self.brief, self.member, self.lines, self.order = brief, member, lines, order
        self.job: Job | None = None
        self.excesses: dict[Rule, float] = {}
        self.excess = 0.0
        """So far."""
        self.failures = 0
        self.may_wait = may_join(member)
        self._first_notes: tuple[str, ...] = ()
        self._checked: CodeResult | None = None

    def _job(self) -> Job:
        if not self.job:
            self.job = self.brief.job(self.member, self.lines)
            self._first_notes = self.job.notes
        return self.job

    def advance(self) -> bool:
        """Runs rules until one more fails. False if none is left to fail."""
        open_ = [rule for rule in self.order if rule not in self.excesses]
        for rule in [rule for rule in open_ if not self.may_wait or rule.id in CHEAP]:
            if self._count(rule, tried(self.brief.setup.code, rule, self._job())):
                # What failed once is likely to fail the next layout too.
                self.order.insert(0, self.order.pop(self.order.index(rule)))
                return True
        if len(self.excesses) < len(self.order):
            raise Postponed(self)
        return False

    def _count(self, rule: Rule, check: Check) -> bool:
        self.excesses[rule] = sum(min(use, UNBOUNDED) - 1 + WORTHWHILE for use in check._failing)
        self.failures += check.status is Status.FAIL
        self.excess = math.fsum(self.excesses.values())
        return bool(self.excesses[rule])

    def settle(self, checks: dict[Rule, Check], notes: tuple[str, ...]) -> None:
        for rule in checks.keys() - self.excesses.keys():
            self._count(rule, checks[rule])
        self.job, self._checked = None, CodeResult(tuple(map(checks.__getitem__, self.brief.setup.code.rules)), notes)

    def is_within(self, excess: float) -> bool:
        while self.excess <= excess:
            if not self.advance():
                return True
        return False

    def proposal(self) -> Proposal:
        if self._checked:
            return Proposal(self.member, self.lines, self._checked)
        code, job = self.brief.setup.code, self._job()
        # Each rule makes its notes again, so that their order does not depend on the search.
        job._noted[:] = self._first_notes
        checks = {rule: worked(code, rule, job) for rule in detailing_first(code)}
        return Proposal(self.member, self.lines, CodeResult(tuple(checks[rule] for rule in code.rules), job.notes))


def detailing_first(code: Code) -> list[Rule]:
    return sorted(code.rules, key=lambda rule: not rule.id.startswith("detailing."))


def in_step(searches: Sequence[Pausing[T]], together: bool) -> list[T]:
    """With `together`, they are under one code, and the trials that they wait for are checked in batches."""
    found: dict[int, T] = {}
    while len(found) < len(searches):
        makes: dict[Hashable, list[Trial]] = {}
        for i in [i for i in range(len(searches)) if i not in found]:
            try:
                trial = next(searches[i])
            except StopIteration as end:
                found[i] = end.value
            else:
                trial.may_wait = False
                makes.setdefault(make(trial.member), []).append(trial)
        for trials in makes.values() if together else ():
            _settle(trials)
    return [found[i] for i in range(len(searches))]


def _settle(trials: Sequence[Trial]) -> None:
    """Those that find no company go on alone."""
    brief, rules = trials[0].brief, detailing_first(trials[0].brief.setup.code)
    for alike in sorted_alike(brief.model, range(len(trials)), [trial.member for trial in trials]):
        if len(alike.places) >= LEAST_BATCH and all(rule.batched for rule in rules):
            for place, (checks, notes) in zip(alike.places, with_notes(alike, brief.setup, rules), strict=True):
                trials[place].settle(dict(zip(rules, checks, strict=True)), notes)
