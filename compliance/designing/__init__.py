"""The steel that each code requires of each member, and a proposal that the code's own checks then judge."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from compliance.designing import layouts, required, search
from compliance.designing.brief import Brief
from compliance.engine.analysis import run_warnings, unused_surveys
from compliance.engine.gaps import force_gaps
from compliance.engine.registry import Registry
from compliance.engine.run import prepare, report_fault, run_rule
from compliance.engine.setup import Setup, set_up
from compliance.engine.structure import Progress, counted
from compliance.model import Member, Model
from compliance.plugin import NotApplicable, NotChecked
from compliance.results.designs import CodeDesign, Designs, MemberDesign
from compliance.results.verdicts import Status, worst
from compliance.text import say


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
    registry = Registry(plugins)
    setups = set_up(model, registry, codes)
    with np.errstate(all="ignore"):
        members = [
            MemberDesign(member, {setup.code.id: _guarded(model, member, setup) for setup in setups})
            for member in counted(model.members, progress)
        ]
    warnings = (*run_warnings(model, registry), *unused_surveys(model))
    return Designs(model, {setup.code.id: setup.info for setup in setups}, tuple(members), warnings, registry.versions)


def _guarded(model: Model, member: Member, setup: Setup) -> CodeDesign:
    try:
        if not setup.code.design:
            with suppress(NotApplicable):
                if setup.code.scope:  # of a plugin that did not load, it says so
                    setup.code.scope(prepare(model, member, setup))
            raise NotApplicable("The code has no rules for designing bars.")
        brief = Brief(model, member, setup, setup.code.design)
        found = _design(brief)
        if gaps := (*force_gaps(brief.setup.code, brief.own_job), *brief.faults):
            return replace(found, status=worst([found.status, Status.NOT_CHECKED]), notes=(*gaps, *found.notes))
        return found
    except NotApplicable as reason:
        return CodeDesign(Status.NOT_APPLICABLE, reason.args[:1])
    except NotChecked as reason:
        return CodeDesign(Status.NOT_CHECKED, reason.args[:1])
    except Exception as error:
        return CodeDesign(Status.NOT_CHECKED, (report_fault(setup.code.id, error),))


def _design(brief: Brief) -> CodeDesign:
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

    proposal = search.propose(brief, layouts.ladders(brief, {name: area or 0 for name, area in amounts.items()}))
    if not proposal:
        brief.note("The bars do not fit in the section: enlarge it, or change design.diameter.")
        return CodeDesign(Status.FAIL, tuple(brief.notes), requirements, variants)
    notes = tuple(dict.fromkeys([*brief.notes, *proposal.checked.notes]))
    return CodeDesign(proposal.checked.status, notes, (*requirements, *required.least(proposal)), variants, proposal)
