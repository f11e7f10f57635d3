"""Checks of a group of members, which share their sections; and the many trials of a search, without working."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from typing import Any, TypeVar

from compliance.engine.alike import Alike, may_join, sorted_alike
from compliance.engine.batches import check_alike, rule_by_rule
from compliance.engine.run import check_member, prepare, run_rule, section_job
from compliance.engine.setup import Setup
from compliance.formula import given
from compliance.model import Member, Model
from compliance.plugin import Code, Criterion, Job, Rule, per_job, per_section
from compliance.results.checks import CodeResult
from compliance.results.verdicts import Check

T = TypeVar("T")
MOST_SECTIONS = 64
LEAST_BATCH = 3
"""Fewer members are quicker one by one."""


class Sections:
    """The section jobs of one batch of members, as far as they were used lately."""

    def __init__(self, model: Model, brief: bool = False) -> None:
        self.model, self.brief = model, brief
        self._jobs: dict[Hashable, Job] = {}
        self._made: dict[Hashable, Any] = {}

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        """For what is small, and follows from `key`."""
        if key not in self._made:
            self._made[key] = make()
        made: T = self._made[key]
        return made

    def shared(self, member: Member, setup: Setup, key: Hashable) -> Job | None:
        """`key` tells apart the definitions, and all that was changed in them or in the setup."""
        if member.prestress or member.spans:
            return None  # their steel varies with the station
        key = key, setup.code.id, bool(member.force_table.component("M_z").any())
        job = self._jobs[key] = self._jobs.pop(key) if key in self._jobs else section_job(member, setup, self.brief)
        if len(self._jobs) > MOST_SECTIONS:
            del self._jobs[next(iter(self._jobs))]
        return job


class Group:
    """Members of one make, under one code. Whatever is asked of one will be asked of most."""

    def __init__(self, sections: Sections, members: Sequence[Member], setup: Setup, key: Hashable) -> None:
        self.sections, self.members, self.setup, self.key = sections, members, setup, key
        self._jobs: dict[int, Job] = {}

    def under(self, setup: Setup, key: Hashable = None) -> "Group":
        other = Group(self.sections, self.members, setup, key or self.key)
        other._alike = self._alike
        return other

    def _shared(self, member: Member) -> Job | None:
        return self.sections.shared(member, self.setup, (self.key, member.definition))

    def job(self, member: Member) -> Job:
        """Of one of the members, perhaps under other forces."""
        return prepare(self.sections.model, member, self.setup, self._shared(member))

    @cached_property
    def _alike(self) -> list[Alike]:
        places = [i for i, member in enumerate(self.members) if may_join(member)]
        found = sorted_alike(self.sections.model, places, self.members) if len(places) >= LEAST_BATCH else []
        return [alike for alike in found if len(alike.places) >= LEAST_BATCH]

    @property
    def _batches(self) -> list[Alike]:
        return self._alike if any(rule.batched for rule in self.setup.code.rules) else []

    @cached_property
    def _columns(self) -> dict[int, tuple[Callable[[Rule], list[Check]], int]]:
        """For each member in a batch, the checks of that batch and its place among them."""
        columns: dict[int, tuple[Callable[[Rule], list[Check]], int]] = {}
        for alike in self._batches:
            column = cache(rule_by_rule(alike, self.setup, self._shared))
            columns |= {i: (column, n) for n, i in enumerate(alike.places)}
        return columns

    def checked(self) -> list[CodeResult]:
        sections, setup, found = self.sections, self.setup, dict[int, CodeResult]()
        for alike in self._batches if sections.brief else ():
            found.update(zip(alike.places, check_alike(alike, setup, self._shared), strict=True))
        return [
            found.get(i) or check_member(sections.model, member, setup, self._shared(member), sections.brief)
            for i, member in enumerate(self.members)
        ]

    def tried(self, rule: Rule, i: int) -> Check:
        """It may lack its verifications."""
        if rule.batched and i in self._columns:
            column, n = self._columns[i]
            return column(_bare(rule))[n]
        if i not in self._jobs:
            self._jobs[i] = self.job(self.members[i])
        return tried(self.setup.code, rule, self._jobs[i])


def tried(code: Code, rule: Rule, job: Job) -> Check:
    """The verdict and its verifications, whose figures are in N and mm and have no steps."""
    if rule.of_section:
        return _tried_once(job, code, rule)
    return run_rule(code, _bare(rule), job)


def worked(code: Code, rule: Rule, job: Job) -> Check:
    """In full, from the criteria that `tried` left in the job."""
    if rule.of_section:
        return _worked_once(job, code, rule)
    return run_rule(code, _remembering(rule), job)


@per_section
def _tried_once(job: Job, code: Code, rule: Rule) -> Check:
    return run_rule(code, _bare(rule), job)


@per_section
def _worked_once(job: Job, code: Code, rule: Rule) -> Check:
    return run_rule(code, _remembering(rule), job)


@lru_cache(maxsize=1024)
def _remembering(rule: Rule) -> Rule:
    return replace(rule, run=per_job(rule.run))


@lru_cache(maxsize=1024)
def _bare(rule: Rule) -> Rule:
    run = _remembering(rule).run
    return replace(rule, run=lambda job: [_figures(c) if isinstance(c, Criterion) else c for c in run(job)])


def _figures(criterion: Criterion) -> Criterion:
    demand, capacity = given("demand", criterion.demand.value), given("capacity", criterion.capacity.value)
    return replace(criterion, demand=demand, capacity=capacity, shown=(), shown_at=None, detail=None)
