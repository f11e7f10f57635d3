"""The steel that each code requires of each member, and a proposal that the code's own checks then judge."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from compliance.designing import layouts, required, search
from compliance.designing.brief import Brief
from compliance.engine import workers
from compliance.engine.analysis import run_warnings, unused_surveys
from compliance.engine.gaps import force_gaps
from compliance.engine.run import prepare, report_fault, run_rule
from compliance.engine.setup import Setup
from compliance.engine.trials import Sections
from compliance.engine.workers import Codes, Progress
from compliance.formula import Step
from compliance.model import Member, Model
from compliance.plugin import NotApplicable, NotChecked
from compliance.results.checks import CodeResult
from compliance.results.designs import CodeDesign, Designs, MemberDesign, Proposal
from compliance.results.runs import MANY
from compliance.results.verdicts import Status, worst
from compliance.text import say

BATCH, WORTH_A_PROCESS = 10, 4
"""In members."""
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
    run, members = Codes(model, plugins, codes), model.members
    infos = {setup.code.id: setup.info for setup in run.setups}
    chosen = None if working is None else workers.chosen(model, working)
    brief = chosen is None or len(members) > MANY
    jobs = workers.processes(jobs, len(members) // WORTH_A_PROCESS)
    work = partial(_design_alike, run, chosen or set() if brief else None)
    found = workers.each_member(work, workers.alike(members, BATCH), jobs, progress)
    designs = [
        MemberDesign(member, found[i], worked=not brief or i in (chosen or ())) for i, member in enumerate(members)
    ]

    if brief and chosen is not None:
        failing = sorted((i for i, d in enumerate(designs) if d.status is Status.FAIL), key=lambda i: designs[i].rank)
        worst_ones = {i: found[i] for i in failing[: workers.MOST_WORKED] if i not in chosen}
        for i, again in workers.each_member(partial(_rework, run, worst_ones), [[i] for i in worst_ones], jobs).items():
            designs[i] = MemberDesign(members[i], again)
    warnings = (*run_warnings(model, run.registry), *unused_surveys(model))
    return Designs(model, infos, tuple(designs), warnings, run.registry.versions)


def _design_alike(run: Codes, worked: set[int] | None, places: Sequence[int]) -> list[ByCode]:
    """Only the members in `worked` keep their working; with None, all do."""
    found: dict[int, dict[str, CodeDesign]] = {i: {} for i in places}
    with np.errstate(all="ignore"):
        for setup in run.setups:
            sections = Sections(run.model)
            for i in places:
                design = _guarded(sections, run.model.members[i], setup)
                found[i][setup.code.id] = design if worked is None or i in worked else _without_working(design)
    return list(found.values())


def _rework(run: Codes, known: Mapping[int, ByCode], places: Sequence[int]) -> list[ByCode]:
    """The working of designs that are known, without searching again."""
    with np.errstate(all="ignore"):
        return [
            {s.code.id: _guarded(Sections(run.model), run.model.members[i], s, known[i][s.code.id]) for s in run.setups}
            for i in places
        ]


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


def _guarded(sections: Sections, member: Member, setup: Setup, known: CodeDesign | None = None) -> CodeDesign:
    model = sections.model
    try:
        if not setup.code.design:
            with suppress(NotApplicable):
                if setup.code.scope:  # of a plugin that did not load, it says so
                    setup.code.scope(prepare(model, member, setup))
            raise NotApplicable("The code has no rules for designing bars.")
        brief = Brief(model, member, setup, setup.code.design, sections)
        found = _design(brief, known.proposal if known else None)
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


def _design(brief: Brief, known: Proposal | None) -> CodeDesign:
    if brief.member.kind == "flat_slab":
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
    proposal = search.checked(brief, known.member, known.lines) if known else search.propose(brief, ladders)
    if not proposal:
        brief.note("The bars do not fit in the section: enlarge it, or change design.diameter.")
        return CodeDesign(Status.FAIL, tuple(brief.notes), requirements, variants)
    notes = tuple(dict.fromkeys([*brief.notes, *proposal.checked.notes]))
    return CodeDesign(proposal.checked.status, notes, (*requirements, *required.least(proposal)), variants, proposal)
