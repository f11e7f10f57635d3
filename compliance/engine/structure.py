"""Every member under every chosen code, on one core or several."""

from collections.abc import Iterable, Sequence

from compliance.engine.analysis import run_warnings, unused_surveys
from compliance.engine.run import check_member
from compliance.engine.tasks import Task
from compliance.engine.trials import Group, Sections
from compliance.engine.workers import Codes, Progress
from compliance.model import Member, Model
from compliance.results.checks import CodeResult, MemberResult, Result

ByCode = dict[str, CodeResult]


def check(
    model: Model,
    codes: Iterable[str] | None = None,
    *,
    plugins: Iterable[object] = (),
    jobs: int | None = 1,
    working: Iterable[str] | None = (),
    progress: Progress | None = None,
) -> Result:
    """Check a model under `codes`: by default those it names, or else all that are installed. Raises `InputError`.

    `plugins` are objects with hook implementations, used beside the installed ones. `jobs` is the number of
    processes, or None for as many as pay. Of many members only the worst failing ones keep their working, and those
    whose ids or patterns are in `working`; with None, no member does. `progress` is told (done, all) as members finish.
    """
    run = Codes(model, plugins, codes)
    infos, results = run.infos, _Checking(run).results(jobs, working, progress)
    warnings = (*run_warnings(model, run.registry), *unused_surveys(model))
    return Result(model, infos, results, warnings, run.registry.versions)


class _Checking(Task[ByCode, MemberResult]):
    def outcomes(self, members: Sequence[Member], brief: bool) -> list[ByCode]:
        group = Group(Sections(self.run.model, brief), members, self.run.setups[0], "drawn")
        found = [group.under(setup).checked() for setup in self.run.setups]
        return [dict(zip(self.run.infos, own, strict=True)) for own in zip(*found, strict=True)]

    def with_working(self, member: Member, known: ByCode) -> ByCode:
        return {setup.code.id: check_member(self.run.model, member, setup) for setup in self.run.setups}

    def result(self, member: Member, outcome: ByCode, worked: bool) -> MemberResult:
        return MemberResult(member, outcome, worked=worked)
