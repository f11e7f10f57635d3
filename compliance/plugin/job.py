"""One member under one code: all that a rule may read."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar, get_args

import numpy as np

from compliance.arrays import Array, Diverged, Indices, Mask
from compliance.mechanics.boundary import is_balanced
from compliance.mechanics.section import Section
from compliance.mechanics.steel import Layers
from compliance.model import Concrete, Member, Prestress
from compliance.model.loads import Seismic, Situation
from compliance.plugin.actions import Effect, Stations
from compliance.plugin.flanges import Effective, FlangeRule, effective_section, moved, shares_within
from compliance.plugin.layout import Bent, Links, bent_at, layers_at, links_at, notes_on_bends
from compliance.plugin.outcomes import NotApplicable, NotChecked
from compliance.plugin.tables import Tables
from compliance.text import quoted_in

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(eq=False)
class Job:
    member: Member
    stations: Stations
    effects: Sequence[Effect]
    tables: Tables
    options: Any
    """An instance of the code's own options class."""
    flange_rule: FlangeRule | None = None
    section_job: "Job | None" = None
    """One without forces, shared by all the members that differ from this one in nothing else."""
    brief: bool = False
    """Whether nothing will be drawn."""
    faults: list[str] = field(default_factory=list)
    """Errors of the plugin outside its rules."""
    seismic: Seismic | None = field(default=None, kw_only=True)
    situation: Situation = field(default="persistent", kw_only=True)
    """That `for_resistance` combines for. A rule `at_failure` runs once in each that the member has."""
    turned_from: "Job | None" = field(default=None, kw_only=True)
    """If this is a member laid on its side, so that V_y and M_z are its V and M: the member as it stands."""
    count: int = field(default=1, kw_only=True)
    """Of members side by side along the stations. `member` is then what they have in common."""
    trial: float | None = field(default=None, kw_only=True)
    """The value that is being tried for an `OpenInput`."""
    _siblings: "dict[Situation, Job]" = field(default_factory=dict, kw_only=True)
    _noted: list[str] = field(default_factory=list)
    _results: dict[Hashable, tuple[Any, tuple[str, ...]]] = field(default_factory=dict)

    def note(self, text: str) -> None:
        """Record an assumption about this member, for every output."""
        self._noted.append(text)

    def take_notes(self) -> tuple[str, ...]:
        """Those since it was last asked. Only between rules."""
        notes = self.notes
        self._noted.clear()
        return notes

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self._noted))

    @cached_property
    def situations(self) -> list[Situation]:
        found = {effect.case.acts_in for effect in self.effects if effect.case.kind != "service"}
        return [name for name in get_args(Situation) if name in found] or ["persistent"]

    def under(self, situation: Situation) -> "Job":
        """The same member in another design situation, where the code's material factors may differ."""
        if situation == self.situation:
            return self
        self._siblings[self.situation] = self
        if situation not in self._siblings:
            shared = self.section_job and self.section_job.under(situation)
            self._siblings[situation] = replace(self, situation=situation, section_job=shared, _results={})
        return self._siblings[situation]

    def inherit(self, batch: "Job", members: Indices) -> None:
        """What a batch found for each member before it parted."""
        own = (members[:, None] * self.stations_each + np.arange(self.stations_each)).ravel()
        for key, (found, notes) in batch._results.items():
            if type(found) is _OfMembers and not any(map(quoted_in, notes)):
                self._results.setdefault(
                    key, (_OfMembers(found.mask[own] if found.mask.size > 1 else found.mask), notes)
                )

    def release(self) -> None:
        """What a job remembers refers back to it, and would hold its arrays until the next sweep for cycles."""
        known, siblings = list(self._results.values()), list(self._siblings.values())
        self._results.clear()
        self._siblings.clear()
        for other in (*siblings, *(result for result, _ in known if type(result) is Job)):
            other.release()

    @property
    def stations_each(self) -> int:
        return len(self.stations) // self.count

    @property
    def is_turned(self) -> bool:
        return self.turned_from is not None

    @property
    def upright(self) -> "Job":
        return self.turned_from or self

    @property
    def effective(self) -> Effective:
        return _effective(self)

    @property
    def section(self) -> Section:
        """With the effective flanges, except that prestress spreads over the whole width."""
        return self.member.outline if self.member.prestress else self.effective.section

    @property
    def prestress(self) -> Prestress:
        if not self.member.prestress:
            raise NotApplicable("The member is not prestressed.")
        return self.member.prestress

    @property
    def concrete_at_transfer(self) -> Concrete:
        if not self.prestress.concrete_at_transfer:
            raise NotChecked("The strength at transfer is not given: add prestress.concrete_at_transfer.")
        return self.prestress.concrete_at_transfer

    @property
    def layers(self) -> Layers:
        return _layers(self)

    @property
    def in_tension(self) -> Section:
        """With the flanges as wide as they are where they are stretched."""
        return _in_tension(self)

    @property
    def bar_shares(self) -> Array:
        return _bar_shares(self)

    @property
    def bent(self) -> Bent:
        return _bent(self)

    @property
    def links(self) -> Links:
        return _links(self)

    @cached_property
    def bends_sideways(self) -> bool:
        return _leans(self) or any("M_z" in effect.components for effect in self.effects)

    def require_upright_bending(self) -> None:
        """For rules whose formulas take the neutral axis as horizontal."""
        if self.bends_sideways:
            if any("M_z" in effect.components for effect in self.effects):
                raise NotChecked(
                    "This check does not follow bending about both axes. If another calculation covers it, list it "
                    "in checked_elsewhere."
                )
            self.require_symmetry()

    def require_symmetry(self) -> None:
        """For rules that add the stresses of M and of M_z."""
        if _leans(self):
            raise NotChecked(
                "The section or its steel is not symmetric about the vertical axis, so it also bends sideways, which "
                "this check does not follow. If a slab or bracing holds it, add laterally_restrained = true."
            )

    def in_any_row(self, mask: Mask) -> Mask:
        """By station."""
        return np.asarray(mask.reshape(-1, len(self.stations)).any(axis=0))

    def station_of_rows(self, shape: tuple[int, ...]) -> Indices:
        return np.arange(len(self.stations))[None].repeat(math.prod(shape[:-1]), axis=0).ravel()


def per_job(function: Callable[Concatenate[Job, P], T]) -> Callable[Concatenate[Job, P], T]:
    """Compute once for each job and arguments, so that several checks can share the terms."""
    return _remembering(function, False)


def per_section(function: Callable[Concatenate[Job, P], T]) -> Callable[Concatenate[Job, P], T]:
    """As `per_job`, for what depends on neither the forces nor the id: members that are alike then share it."""
    return _remembering(function, True)


def per_member(function: Callable[Concatenate[Job, P], Mask]) -> Callable[Concatenate[Job, P], Mask]:
    """As `per_job`, for a mask by station that is dear to find: when a batch parts, each party keeps its share."""

    @per_job
    def marked(job: Job, /, *args: P.args, **kwargs: P.kwargs) -> _OfMembers:
        return _OfMembers(function(job, *args, **kwargs))

    return wraps(function)(lambda job, /, *args, **kwargs: marked(job, *args, **kwargs).mask)


class _OfMembers(NamedTuple):
    mask: Mask


class _Refusal(NamedTuple):
    """Remembered without its traceback, which would keep every array of the job alive."""

    kind: type[Exception]
    args: tuple[Any, ...]


def _remembering(function: Callable[Concatenate[Job, P], T], shared: bool) -> Callable[Concatenate[Job, P], T]:
    @wraps(function)
    def remembered(job: Job, /, *args: P.args, **kwargs: P.kwargs) -> T:
        owner = (job.section_job or job) if shared else job
        key = (function, args, *kwargs.items()) if args or kwargs else function
        result: T
        if known := owner._results.get(key):
            result, notes = known
            job._noted += notes
            if isinstance(result, _Refusal):
                raise result.kind(*result.args)
            return result
        first = len(owner._noted)
        try:
            result = function(owner, *args, **kwargs)
        except (NotApplicable, NotChecked) as reason:
            owner._results[key] = _Refusal(type(reason), reason.args), tuple(dict.fromkeys(owner._noted[first:]))
            raise
        finally:
            notes = tuple(dict.fromkeys(owner._noted[first:]))
            job._noted += notes
        owner._results[key] = result, notes
        return result

    return remembered


@per_section
def _effective(job: Job) -> Effective:
    return effective_section(job.member, job.tables, job.flange_rule, job.note)


@per_section
def _in_tension(job: Job) -> Section:
    return effective_section(job.member, job.tables, job.flange_rule, lambda _: None, stretched=True).section


@per_section
def _bar_shares(job: Job) -> Array:
    return shares_within(job.member, job.in_tension, job.note)


@per_section
def _layers(job: Job) -> Layers:
    layers = layers_at(job.member, job.stations)
    for text in notes_on_bends(job.member):
        job.note(text)
    if (job.bar_shares < 1).any():
        shares = np.ones(layers.area.shape[1])
        shares[~layers.is_tendon] = job.bar_shares[[placed.entry for placed in job.member.placed]]
        layers = replace(layers, area=layers.area * shares)
    return moved(layers, job.member.outline, job.section)


@per_section
def _bent(job: Job) -> Bent:
    return bent_at(job.member, job.stations)


@per_section
def _links(job: Job) -> Links:
    return links_at(job.member, job.stations)


@per_section
def _leans(job: Job) -> bool:
    """Tendons may weave, as long as their resultant stays on the axis."""
    section, layers = job.section, job.layers
    bars = replace(layers, area=layers.area * ~layers.is_tendon)
    straight = is_balanced(section, bars)
    if job.member.prestress:
        forces = [tendon.total_force for tendon in job.prestress.tendons]
        pull = np.array(forces) * (layers.area[:, layers.is_tendon] > 0)
        lean = np.abs((pull * (layers.y[:, layers.is_tendon] - section.y_c)).sum(axis=1))
        straight = straight & (lean <= 1e-3 * section.width * pull.sum(axis=1))
    if job.count > 1 and straight.any() and not straight.all():
        raise Diverged(straight)
    return not (job.member.laterally_restrained or straight.all())
