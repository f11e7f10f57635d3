"""The steel that each code requires of each member, and a proposal that the code's own checks then judge."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from compliance.designing import layouts, required, search
from compliance.designing.brief import Brief
from compliance.designing.trials import Pausing, in_step
from compliance.engine.analysis import run_warnings, unused_surveys
from compliance.engine.gaps import force_gaps
from compliance.engine.run import prepare, report_fault, run_rule
from compliance.engine.setup import Setup
from compliance.engine.tasks import Task
from compliance.engine.trials import Sections
from compliance.engine.workers import Codes, Progress
from compliance.formula import Step
from compliance.model import Member, Model
from compliance.plugin import NotApplicable, NotChecked
from compliance.results.checks import CodeResult
from compliance.results.designs import CodeDesign, Designs, MemberDesign, Proposal
from compliance.results.verdicts import Status, worst
from compliance.text import say

ByCode = Mapping[str, CodeDesign]


def design(
    model: Model,
    codes: Iterable[str] | None = None,
    *,
    plugins: Iterable[object] = (),
    jobs: int | None = 1,
    working: Iterable[str] | None = (),
    progress: Progress | None = None,
) -> Designs:
    """Design the steel of a model's members. The arguments are those of `check`. Raises `InputError`."""
    run = Codes(model, plugins, codes)
    infos, designs = run.infos, _Designing(run).results(jobs, working, progress)
    warnings = (*run_warnings(model, run.registry), *unused_surveys(model))
    return Designs(model, infos, designs, warnings, run.registry.versions)


class _Designing(Task[ByCode, MemberDesign]):
    passes = 15

    def outcomes(self, members: Sequence[Member], brief: bool) -> list[ByCode]:
        found = []
        for setup in self.run.setups:
            sections = Sections(self.run.model)
            designs = in_step([_guarded(sections, member, setup) for member in members], together=brief)
            found.append(list(map(_without_working, designs)) if brief else designs)
        return [dict(zip(self.run.infos, own, strict=True)) for own in zip(*found, strict=True)]

    def with_working(self, member: Member, known: ByCode) -> ByCode:
        """Without searching again."""
        again = [_guarded(Sections(self.run.model), member, s, known[s.code.id]) for s in self.run.setups]
        return dict(zip(known, in_step(again, together=False), strict=True))

    def result(self, member: Member, outcome: ByCode, worked: bool) -> MemberDesign:
        return MemberDesign(member, outcome, worked=worked)


def _without_working(design: CodeDesign) -> CodeDesign:
    def figures(steps: Sequence[Step]) -> tuple[Step, ...]:
        return tuple(replace(step, formula=None, conditions=()) for step in steps)

    requirements = tuple(replace(r, steps=figures(r.steps), shown=figures(r.shown)) for r in design.requirements)
    if proposal := design.proposal:
        checks = tuple(
            replace(c, verifications=(), steps=(), governing=None) if c.verifications or c.steps else c
            for c in proposal.checked.checks
        )
        proposal = replace(proposal, checked=CodeResult(checks, proposal.checked.notes))
    return replace(design, requirements=requirements, proposal=proposal)


def _guarded(sections: Sections, member: Member, setup: Setup, known: CodeDesign | None = None) -> Pausing[CodeDesign]:
    model = sections.model
    try:
        if not setup.code.design:
            with suppress(NotApplicable):
                if setup.code.scope:  # of a plugin that did not load, it says so
                    setup.code.scope(prepare(model, member, setup))
            raise NotApplicable("The code has no rules for designing bars.")
        brief = Brief(model, member, setup, setup.code.design, sections)
        found = yield from _design(brief, known.proposal if known else None)
        if gaps := (*force_gaps(brief.setup.code, brief.own_job), *brief.faults):
            return replace(found, status=worst([found.status, Status.NOT_CHECKED]), notes=(*gaps, *found.notes))
        return found
    except NotApplicable as reason:
        return CodeDesign(Status.NOT_APPLICABLE, reason.args[:1])
    except NotChecked as reason:
        return CodeDesign(Status.NOT_CHECKED, reason.args[:1])
    except MemoryError:
        raise
    except Exception as error:
        return CodeDesign(Status.NOT_CHECKED, (report_fault(setup.code.id, error),))


def _design(brief: Brief, known: Proposal | None) -> Pausing[CodeDesign]:
    if brief.member.is_over_column:
        checks = (run_rule(brief.setup.code, rule, brief.own_job) for rule in brief.setup.code.rules)
        status = worst(check.status for check in checks)
        text = "Punching steel is not designed. As it stands, the member's verdict is: {status}."
        return CodeDesign(status, (say(text, status=status.word),))
    if not (brief.member.spans or brief.member.force_table):
        raise NotChecked("The member has neither spans nor forces.")
    requirements = required.requirements(brief)
    amounts = {found.id: found.required for found in requirements}
    variants = required.variants(brief, requirements)
    if None in amounts.values():
        brief.note("No amount of steel is enough: enlarge the section, or use stronger concrete.")
        return CodeDesign(Status.FAIL, tuple(brief.notes), requirements, variants)

    ladders = layouts.ladders(brief, {name: area or 0 for name, area in amounts.items()})
    proposal = (
        search.checked(brief, known.member, known.lines) if known else (yield from search.propose(brief, ladders))
    )
    if not proposal:
        brief.note("The bars do not fit in the section: enlarge it, or change design.diameter.")
        return CodeDesign(Status.FAIL, tuple(brief.notes), requirements, variants)
    notes = tuple(dict.fromkeys([*brief.notes, *proposal.checked.notes]))
    return CodeDesign(
        proposal.checked.status, notes, (*requirements, *required.least(brief, proposal)), variants, proposal
    )
