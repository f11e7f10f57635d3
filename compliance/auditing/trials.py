"""One member under one code, checked again with other loads."""

from dataclasses import dataclass, field

from compliance.engine.run import prepare
from compliance.engine.setup import Setup
from compliance.engine.trials import tried
from compliance.model import Member, Model
from compliance.plugin import Job
from compliance.results.checks import CodeResult
from compliance.results.verdicts import Check

NONE = 1e-7
"""The factor for no variable load. At exactly zero, a face that only that load stretches would drop out."""
RUNGS = (1.0, 2.0, 4.0, 16.0, 1000.0)


@dataclass
class Trials:
    model: Model
    member: Member
    setup: Setup
    result: CodeResult
    shared: Job | None
    """The section job, which no load changes."""
    _checks: dict[tuple[str, float], Check] = field(default_factory=dict)
    _jobs: dict[float, Job] = field(default_factory=dict)

    def is_variable(self, case: str) -> bool:
        return self.model.case(case).kind == "variable"

    @property
    def has_variable_load(self) -> bool:
        table = self.member.force_table
        stated = [case for case, values in zip(table.cases, table.values, strict=True) if values.any()]
        placed = [load.case for load in self.member.loads if load.uniform or load.point]
        return any(map(self.is_variable, [*stated, *placed]))

    def at(self, check_id: str, factor: float) -> Check:
        """With the variable loads times `factor`."""
        if factor == 1 and (known := self.result.find(check_id)):
            return known
        return self.afresh(check_id, factor)

    def afresh(self, check_id: str, factor: float) -> Check:
        """With its verifications, which the result may have dropped."""
        if (check_id, factor) not in self._checks:
            job = self._jobs.get(factor) or prepare(self.model, self._loaded(factor), self.setup, self.shared)
            if factor == NONE or factor in RUNGS:  # only these come again with other checks
                self._jobs[factor] = job
            self._checks[check_id, factor] = self._run(check_id, job)
        return self._checks[check_id, factor]

    def instead(self, check_id: str, member: Member) -> Check:
        return self._run(check_id, prepare(self.model, member, self.setup))

    def _run(self, check_id: str, job: Job) -> Check:
        code = self.setup.code
        return tried(code, next(rule for rule in code.rules if rule.id == check_id), job)

    def _loaded(self, factor: float) -> Member:
        table, loads = self.member.force_table, []
        for load in self.member.loads:
            key = "point" if load.uniform is None else "uniform"
            scaled = {key: getattr(load, key) * factor} if self.is_variable(load.case) else {}
            loads.append(load.model_copy(update=scaled))
        factors = dict.fromkeys(filter(self.is_variable, table.cases), factor)
        return self.member.changed(loads=loads, force_table=table.scaled(factors))
