"""Members under one code, checked again with other loads."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from compliance.engine.run import prepare
from compliance.engine.trials import Group, Sections, tried
from compliance.model import Member, Model
from compliance.plugin import Rule
from compliance.results.checks import CodeResult
from compliance.results.verdicts import Check
from compliance.text import Verbatim


class Loadings:
    """A group of members with their rated loads times a factor."""

    def __init__(self, group: Group) -> None:
        self.group, self.rules = group, {rule.id: rule for rule in group.setup.code.rules}
        self._brief = Sections(group.sections.model, brief=True)
        self._alike: dict[float, Group] = {}

    def all_at(self, factor: float) -> Group:
        """It is kept, since the other checks come to the same factor."""
        if factor not in self._alike:
            self._alike[factor] = self.each_at(dict.fromkeys(range(len(self.group.members)), factor))
        return self._alike[factor]

    def each_at(self, factors: Mapping[int, float]) -> Group:
        own = self.group
        members = [_loaded(own.sections.model, own.members[i], factor) for i, factor in factors.items()]
        return Group(own.sections, members, own.setup, own.key)

    def whole_at(self, factors: Mapping[int, float]) -> list[CodeResult]:
        """Every check of those members, as `check` would make them."""
        loaded = self.each_at(factors)
        members = [member.changed(response=False) if member.spans else member for member in loaded.members]
        return Group(self._brief, members, loaded.setup, loaded.key).checked()


@dataclass
class Trials:
    """Of one member of the group."""

    loadings: Loadings
    place: int
    result: CodeResult
    known: dict[tuple[str, float], Check] = field(default_factory=dict)

    @property
    def model(self) -> Model:
        return self.loadings.group.sections.model

    @property
    def member(self) -> Member:
        return self.loadings.group.members[self.place]

    @property
    def added(self) -> str | None:
        return _added(self.model)

    def is_rated(self, case: str) -> bool:
        return _is_rated(self.model, case)

    @property
    def has_rated_load(self) -> bool:
        table = self.member.force_table
        stated = [case for case, values in zip(table.cases, table.values, strict=True) if values.any()]
        placed = [load.case for load in self.member.loads if load.uniform or load.point]
        return any(map(self.is_rated, [*stated, *placed]))

    def at(self, check_id: str, factor: float) -> Check:
        """With the rated loads times `factor`."""
        if factor == 1 and (check := self.result.find(check_id)):
            return check
        if (check_id, factor) not in self.known:
            self.known[check_id, factor] = self.loadings.all_at(factor).tried(self._rule(check_id), self.place)
        return self.known[check_id, factor]

    def instead(self, check_id: str, member: Member) -> Check:
        setup = self.loadings.group.setup
        return tried(setup.code, self._rule(check_id), prepare(self.model, member, setup))

    def _rule(self, check_id: str) -> Rule:
        return self.loadings.rules[check_id]


def _added(model: Model) -> str | None:
    return Verbatim(model.audit.added) if model.audit and model.audit.added else None


def _is_rated(model: Model, case: str) -> bool:
    return case == added if (added := _added(model)) else model.case(case).kind == "variable"


def _loaded(model: Model, member: Member, factor: float) -> Member:
    table, loads = member.force_table, []
    for load in member.loads:
        key = "point" if load.uniform is None else "uniform"
        scaled = {key: getattr(load, key) * factor} if _is_rated(model, load.case) else {}
        loads.append(load.model_copy(update=scaled))
    factors = {case: factor for case in table.cases if _is_rated(model, case)}
    return member.changed(loads=loads or member.loads, force_table=table.scaled(factors))
