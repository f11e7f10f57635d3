"""Load combinations as the rows of arrays. Forces that act together stay together in one row."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby, product
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from compliance.arrays import Array, Mask
from compliance.formula import ONE, ZERO, Row, Term, at_row, choose, given, let, number, total
from compliance.limits import LIMITS
from compliance.model.loads import Case, Service, case_name
from compliance.plugin.actions import Effect
from compliance.plugin.alternatives import has_alternatives, together
from compliance.plugin.completeness import plain_cases_fall_short
from compliance.plugin.job import Job, per_job
from compliance.plugin.outcomes import NotChecked, Note
from compliance.plugin.patterns import LISTED_IN_FULL, TOO_MANY, distinct, for_deflection, for_sections
from compliance.text import Verbatim, joined, say

Component = Literal["N", "V", "M", "M_z", "M_T", "V_y"]
Group = Callable[[Effect], tuple[Term, Term]]
"""The two factors between which each effect is free to choose, such as (0, γ_Q). They may be the same.

A case that is patterned has an effect for each span, and its lower factor must be ZERO.
"""
Choices = list[tuple[Term, Term]]
Rows = Sequence[tuple[Choices, Mask]]
UNITS = {"N": "kN", "V": "kN", "M": "kNm", "M_z": "kNm", "M_T": "kNm", "V_y": "kN"}
TURNED: dict[Component, Component] = {"V": "V_y", "V_y": "V", "M": "M_z", "M_z": "M"}
SERVICE: tuple[Service, ...] = ("characteristic", "frequent", "quasi-permanent")
"""From the heaviest to the lightest."""
ABSENT = (ZERO, ZERO)
NEARLY_USED = 0.9


@dataclass(frozen=True)
class _Case:
    """The effects of one case, with the rows in which each acts, and their common factor."""

    effects: list[Effect]
    chosen: NDArray[np.int16]
    index: NDArray[np.integer]
    options: Sequence[Term]

    # Made when asked for: kept for each of hundreds of cases, they would fill the memory.
    @property
    def acting(self) -> Mask:
        return self.chosen > 0

    @property
    def factor(self) -> Term:
        return choose(self.index, self.options)


@dataclass(frozen=True, eq=False)
class Combinations:
    title: str
    job: Job
    effects: Sequence[Effect]
    options: tuple[Term, ...]
    """The factors, ZERO first."""
    chosen: NDArray[np.int16]
    """(effect, combination, station): which of the options is the factor. Stations may share one column."""
    valid: Mask
    complete: bool
    """Whether every subset of the effects is a row, and not only those that govern a convex resistance."""
    gaps: tuple[Note, ...] = ()
    added: Mapping[Component, Term] = field(default_factory=dict)

    @cached_property
    def _cases(self) -> list[_Case]:
        cases = []
        for _, members in groupby(range(len(self.effects)), lambda i: self.effects[i].name):
            indices = list(members)
            chosen = self.chosen[indices].max(axis=0)
            used = np.flatnonzero(np.bincount(chosen.ravel()))
            index = used.searchsorted(chosen).astype(np.min_scalar_type(len(used)))
            own = slice(indices[0], indices[-1] + 1)
            cases.append(_Case(list(self.effects[own]), self.chosen[own], index, [self.options[i] for i in used]))
        return cases

    @cached_property
    def _sums(self) -> dict[Component, Term]:
        return {}

    def force(
        self, component: Component, name: str = "", label: str = "", weight: Callable[[Effect], Term] | None = None
    ) -> Term:
        """The combined force under the symbol `name`, or the bare sum. Any but V and M is ZERO if it is absent."""
        if not weight and component not in self._sums:
            self._sums[component] = self._sum(component, None)
        combined = self._sum(component, weight) if weight else self._sums[component]
        return let(name, combined, UNITS[component], label) if name and combined is not ZERO else combined

    def _sum(self, component: Component, weight: Callable[[Effect], Term] | None) -> Term:
        own = TURNED.get(component, component) if self.job.is_turned else component
        terms = [
            (case.factor * weight(case.effects[0]) if weight else case.factor) * force
            for case in self._cases
            if (force := _unfactored(case, own)) is not ZERO
        ]
        terms += [self.added[component]] if component in self.added else []
        if not terms and component not in ("V", "M"):
            return ZERO
        combined = total(terms)
        return Term(combined.value + np.zeros(self.valid.shape), combined.node)

    def with_factors(self, replacements: Mapping[Term, Term]) -> "Combinations":
        return replace(self, options=tuple(replacements.get(option, option) for option in self.options))

    def plus(self, V: Term, M: Term) -> "Combinations":
        """With forces that are in every row as they are, such as the secondary ones of prestress."""
        added: dict[Component, Term] = {"V": V, "M": M}
        return replace(self, added={component: term for component, term in added.items() if term is not ZERO})

    @property
    def factors(self) -> Array:
        """(effect, combination, station)"""
        return np.asarray(np.array([option.value for option in self.options], dtype=float)[self.chosen])

    def unsearched(self, use: Term) -> Note:
        """For a resistance in which four forces meet, as the search for the worst patterns takes three at a time."""
        many = not self.complete and len(set().union(*(effect.components for effect in self.effects))) > 3
        text = "So many cases act that the worst combination may be missed, and little is to spare. Merge some of them."
        return Note(text, (use > NEARLY_USED).mask & many)

    @cached_property
    def label_parts(self) -> list[Array | Mask]:
        """Rows that agree in all of these have one label."""
        acting = [acts & e.stated for case in self._cases for e, acts in zip(case.effects, case.acting, strict=True)]
        return [*(case.factor.value for case in self._cases), *acting]

    def label(self, row: Row) -> str:
        parts = []
        for case in self._cases:
            factor = float(at_row(case.options[at_row(case.index, row)].value, row))
            acting = [effect for effect, acts in zip(case.effects, case.chosen, strict=True) if at_row(acts, row)]
            if not (factor and acting[0].stated[row[-1]]):
                continue
            name = case_name(acting[0].name)
            if len(acting) < sum(effect.variant == acting[0].variant for effect in case.effects):
                name = say("{case} (span {spans})", case=name, spans=", ".join(str(e.span) for e in acting))
            if acting[0].variant:
                name = say("{case} ({variant})", case=name, variant=acting[0].variant)
            parts.append(name if factor == 1 else say("{factor:.4g} × {name}", factor=factor, name=name))
        return say("{title}: {sum}", title=self.title, sum=joined(" + ", parts) or "no load")


def _unfactored(case: _Case, component: Component) -> Term:
    if not any(component in effect.components for effect in case.effects):
        return ZERO
    forces = [getattr(effect, component) for effect in case.effects]
    force = (
        forces[0] if len(forces) == 1 else sum(acts * force for acts, force in zip(case.acting, forces, strict=True))
    )
    return given(component, force, UNITS[component], case=case.effects[0].name)


def for_resistance(job: Job, title: str, groups: Iterable[Group], redistribute: bool = True) -> Combinations:
    """In the job's situation: the groups over the unfactored cases, then each case that is already factored, alone."""
    _require_forces(job)
    effects = [effect.redistributed or effect for effect in job.effects] if redistribute else job.effects
    persistent = job.situation == "persistent"
    served = _served(job) if persistent else _stated(job, lambda case: case.kind == job.situation)
    rows = [(_choices(job, group, job.situation), served) for group in groups] if served.any() else []
    rows += _alone(job, lambda case: case.kind == "ultimate" and case.situation == job.situation)
    if not rows:
        raise NotChecked("Only forces in service are given. Add the factored ones, or the unfactored cases.")
    combinations = _assemble(job, title, effects, rows)
    if not persistent and served.any() and plain_cases_fall_short(job):
        return replace(combinations, gaps=(Note(_NO_GRAVITY),))
    lacking = _stated(job, lambda case: case.kind == "service") & ~combinations.valid.any(axis=0)
    if not (persistent and lacking.any()):
        return combinations
    missing = say("Only forces in service are given at {station}.", station=job.stations.label(int(lacking.argmax())))
    return replace(combinations, gaps=(Note(missing),))


def in_service(
    job: Job, title: str, groups: Iterable[Group], whole_beam: bool = False, combination: Service = "characteristic"
) -> Combinations:
    """The groups, then each case that came as this `combination` or a lighter one, alone.

    With `whole_beam`, each row is one loading from end to end, as a deflection needs.
    """
    served = _served(job)
    rows = [(_choices(job, group), served) for group in groups] if served.any() else []
    rows += _alone(job, lambda case: case.combination in SERVICE[SERVICE.index(combination) :])
    return _in_service(job, title, rows, whole_beam, [combination])


def with_lasting_part(
    job: Job, title: str, group: Group, brief: Term, whole_beam: bool = False
) -> tuple[Combinations, Combinations]:
    """All the loads in service, and row by row the part that lasts. `brief` is the group's factor on the rest.

    Of cases that came combined, each quasi-permanent one is the lasting part of each of the others.
    """
    served, held_back = _served(job), number(0)
    rows = [(_choices(job, group), served)] if served.any() else []
    lasting = [e for e in job.effects if e.case.combination == "quasi-permanent"]
    passing = [e for e in job.effects if e.case.combination in ("characteristic", "frequent")]
    for whole, part in product(passing, lasting):
        if None in (whole.corner, part.corner) or whole.corner == part.corner:
            pair = {id(whole): (brief, brief), id(part): (held_back, held_back)}
            rows.append(([pair.get(id(effect), ABSENT) for effect in job.effects], whole.stated & part.stated))
    rows += _alone(job, lambda case: case.combination == "quasi-permanent")
    every = _in_service(job, title, rows, whole_beam, ["characteristic", "quasi-permanent"])
    return every, every.with_factors({brief: ZERO, held_back: ONE})


def _in_service(job: Job, title: str, rows: Rows, whole_beam: bool, needed: Sequence[Service]) -> Combinations:
    _require_forces(job)
    served, given_ = _served(job), {name: _given_as(job, name) for name in needed}
    lacking = {name: ~(served | stated) for name, stated in given_.items()}
    ready_made = any(effect.case.kind == "service" for effect in job.effects)
    for name in needed:
        if lacking[name].all() and ready_made:
            raise NotChecked(say(_NO_SERVICE_CASE, combination=name, key=Verbatim(name)))
        if lacking[name].all():
            raise NotChecked(
                "Only factored forces are given. Add the unfactored cases, or the combinations for service, to check "
                "the member in service."
            )
    if whole_beam and job.member.span:
        raise NotChecked(
            "The ratio of span to depth does not settle the deflection, and forces at stations do not give it. Give "
            'spans and loads, or, if the analysis program checks it, add checked_elsewhere = ["deflection", "camber"].'
        )
    if whole_beam and not job.member.spans:
        raise NotChecked(
            "Forces at stations do not give a deflection. Give the member's `span` for the rule of span over depth, "
            'or, if the analysis program checks it, add checked_elsewhere = ["deflection", "camber"].'
        )
    combinations = _assemble(job, title, job.effects, rows, whole_beam)
    if any((served & ~stated).any() for stated in given_.values()) and plain_cases_fall_short(job):
        return replace(combinations, gaps=(Note(_NOT_ALL_LOADS),))
    if not (unserved := np.any(list(lacking.values()), axis=0)).any():
        return combinations
    station = job.stations.label(int(unserved.argmax()))
    if ready_made:
        return replace(combinations, gaps=(Note(say("A combination for service lacks {station}.", station=station)),))
    return replace(combinations, gaps=(Note(say("Only factored forces are given at {station}.", station=station)),))


_NO_SERVICE_CASE = 'The {combination} forces are not given. Add a case of kind = "service" with combination = "{key}".'
_NOT_ALL_LOADS = (
    "The ready-made combinations show more load than the unfactored cases hold. Add the other cases, or the "
    "combinations for service."
)
_NO_GRAVITY = (
    "A seismic or accidental case is combined only with unfactored cases, and those do not hold all the load. Add "
    "them, or give the combination ready-made."
)


@per_job
def at_transfer(job: Job) -> Combinations:
    """The self-weight, and the other cases that the model says act at transfer."""
    _require_forces(job)
    if job.prestress and not any(effect.case.at_transfer for effect in job.effects):
        job.note("No load acts at transfer. If a case does, mark it with at_transfer = true.")
    choices = [(ONE, ONE) if effect.case.at_transfer else (ZERO, ZERO) for effect in job.effects]
    return _assemble(job, "at transfer", job.effects, [(choices, np.ones(len(job.stations), dtype=bool))])


def later_permanent(job: Job) -> list[tuple[Effect, Term, Term]]:
    """Each permanent case that comes after transfer, with its N and M."""

    def force(effect: Effect, component: Component) -> Term:
        once = np.zeros(1, dtype=np.int16)
        return _unfactored(_Case([effect], once, once, [ONE]), component)

    later = [effect for effect in job.effects if effect.case.kind == "permanent" and not effect.case.at_transfer]
    return [(effect, force(effect, "N"), force(effect, "M")) for effect in later]


def _require_forces(job: Job) -> None:
    if not job.effects:
        raise NotChecked("Nothing acts on the member: give it spans and loads, or forces.")


def _stated(job: Job, chosen: Callable[[Case], bool]) -> Mask:
    """The stations at which any of those cases has a row."""
    stated = [effect.stated for effect in job.effects if chosen(effect.case)]
    return np.asarray(np.any(stated, axis=0) if stated else np.zeros(len(job.stations), dtype=bool))


@per_job
def _served(job: Job) -> Mask:
    return _stated(job, lambda case: case.is_ordinary)


def _given_as(job: Job, combination: Service) -> Mask:
    return _stated(job, lambda case: case.combination == combination)


def _alone(job: Job, chosen: Callable[[Case], bool]) -> list[tuple[Choices, Mask]]:
    """A row for each set of forces of those cases."""
    return [
        ([(ONE, ONE) if effect is alone else ABSENT for effect in job.effects], alone.stated)
        for alone in job.effects
        if chosen(alone.case)
    ]


def _choices(job: Job, group: Group, special: str = "") -> Choices:
    """A group is asked only about the ordinary cases, and those of the `special` kind."""

    def factors(effect: Effect) -> tuple[Term, Term]:
        if effect.case.kind == "secondary" and not job.upright.member.prestress:
            return ONE, ONE  # the member's own come with its prestress
        return group(effect) if effect.case.is_ordinary or effect.case.kind == special else ABSENT

    return [factors(effect) for effect in job.effects]


def _apart(effects: Sequence[Effect], rows: Rows) -> Iterator[tuple[Choices, Mask]]:
    """Each row once for each choice among the effects that exclude each other."""
    for choices, stations in rows:
        for acting in map(set, together(effects, [i for i, pair in enumerate(choices) if pair[1] is not ZERO])):
            yield [pair if i in acting else ABSENT for i, pair in enumerate(choices)], stations


def _refuse_too_many(job: Job, effects: int, rows: int, coming: int) -> None:
    # Each row holds a factor for each effect, and takes as much memory as some forty of them.
    if (rows + coming) * len(job.stations) * max(effects, 40) > 40 * LIMITS.combined:
        raise NotChecked(TOO_MANY)


def _assemble(job: Job, title: str, effects: Sequence[Effect], rows: Rows, whole_beam: bool = False) -> Combinations:
    options = tuple(dict.fromkeys([ZERO, *(factor for choices, _ in rows for pair in choices for factor in pair)]))
    valid: list[Mask] = []
    blocks, complete, count = [], True, 0
    for choices, stations in _apart(effects, rows) if has_alternatives(effects) else rows:
        low, high = np.array([[options.index(factor) for factor in pair] for pair in choices], dtype=np.int16).T
        free = np.flatnonzero(low != high)
        varied = [effects[i] for i in free.tolist()]
        _refuse_too_many(job, len(effects), count, 2 * len(varied) if len(varied) > LISTED_IN_FULL else 0)
        patterns = for_deflection(job, varied) if whole_beam else for_sections(varied)
        complete &= patterns.shape[1] == 2 ** len(varied)
        count += patterns.shape[1]
        patterns = distinct(patterns)
        block = low[:, None, None] + np.zeros(patterns.shape[1:], dtype=np.int16)
        block[free] = np.where(patterns, high[free, None, None], low[free, None, None])
        blocks.append(block)
        valid.append(stations[None].repeat(block.shape[1], axis=0))
    _refuse_too_many(job, len(effects), count, 0)
    width = max(block.shape[2] for block in blocks)
    chosen = np.concatenate([block.repeat(width // block.shape[2], axis=2) for block in blocks], axis=1)
    return Combinations(title, job, effects, options, chosen, np.concatenate(valid), complete)
