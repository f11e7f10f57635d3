"""One member under one code."""

import os
import traceback
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from compliance.engine import illustrate
from compliance.engine.analysis import analyse, peaks
from compliance.engine.gaps import force_gaps
from compliance.engine.judge import judge
from compliance.engine.open_input import over_the_range
from compliance.engine.response import is_wanted, respond
from compliance.engine.setup import Setup
from compliance.formula import Step, Term, Working
from compliance.model import Member, Model
from compliance.plugin import Code, Criterion, Job, NotApplicable, NotChecked, Rule, per_section
from compliance.plugin.actions import Stations
from compliance.plugin.code import situations
from compliance.results.checks import CodeResult
from compliance.results.verdicts import Check, Status
from compliance.text import Verbatim, say
from compliance.toolkit.prestress import zone

T = TypeVar("T")
U = TypeVar("U")
_CORE = f"{Path(__file__).parent.parent}{os.sep}"
HELD = "The member is taken as held, so that it cannot bend sideways."
HELD_IN_SERVICE = "The member is taken as held sideways in service. Its buckling is checked in both directions."
_WARNED: dict[Any, Any] = {}


def covers(model: Model, member: Member, setup: Setup) -> bool:
    try:
        if setup.code.scope:
            setup.code.scope(prepare(model, member, setup))
    except NotApplicable:
        return False
    except MemoryError:
        raise
    except (Exception, SystemExit):
        return True  # its checks will say what went wrong
    return True


def section_job(member: Member, setup: Setup, brief: bool) -> Job:
    """What the members that are alike but for their forces have in common."""
    nowhere = Stations(np.full(1, np.nan), np.zeros(1, dtype=bool), np.full(1, np.nan), [""])
    return Job(member, nowhere, [], setup.tables, setup.options, setup.code.flange, None, brief)


def prepare(model: Model, member: Member, setup: Setup, shared: Job | None = None, brief: bool = False) -> Job:
    """The job, with the further stations that the code's combinations and rules call for."""
    code = setup.code
    job = Job(
        member, *analyse(model, member), setup.tables, setup.options, code.flange, shared, brief, seismic=model.seismic
    )
    if member.spans:
        extra = [x for combine in code.combinations for x in _optional(job, combine, peaks) or ()]
        extra += _optional(job, code.tendon_forces, lambda forces: forces.stations) or ()
        extra += _optional(job, code.stations, lambda found: np.asarray_chkfinite(found, float).tolist()) or ()
        stations, effects = analyse(model, member, extra)
        if len(stations) > len(job.stations):
            return replace(job, stations=stations, effects=effects, _siblings={}, _noted=[], _results={})
    return job


def check_member(
    model: Model, member: Member, setup: Setup, shared: Job | None = None, brief: bool = False
) -> CodeResult:
    job = prepare(model, member, setup, shared, brief)
    result = _check(setup.code, job)
    job.release()
    return result


def _check(code: Code, job: Job) -> CodeResult:
    member, shared, brief = job.member, job.section_job, job.brief
    checks = [
        section_check(job, code, rule) if shared and rule.of_section else run_rule(code, rule, job)
        for rule in code.rules
    ]
    if all(check.status is Status.NOT_APPLICABLE for check in checks):
        return CodeResult(tuple(checks), reasons(checks))
    notes, gaps = with_holding(member, job.notes), force_gaps(code, job)
    checks += [forces_check(member, gaps)] if gaps else []
    if member.is_over_column:
        return CodeResult(tuple(checks), job.notes)
    # These two are in the JSON, and the rest only in a report.
    diagrams: dict[str, Any] = {
        "prestress": _optional(job, code.tendon_forces, partial(illustrate.prestress, job)),
        "response": _optional(job, code.behaviour if is_wanted(job) else None, partial(respond, job)),
    }
    diagrams |= {} if brief else _drawn(code, job)
    if job.faults:
        # What failed may have been finding the stations where the forces are greatest.
        checks += [Check("plugin", "Rules of the plugin", Status.NOT_CHECKED, notes=tuple(dict.fromkeys(job.faults)))]
    return CodeResult(tuple(checks), tuple(dict.fromkeys([*notes, *job.notes])), **diagrams)


def reasons(checks: Sequence[Check]) -> tuple[str, ...]:
    """The notes of a member to which no check applies."""
    return tuple(dict.fromkeys(note for check in checks for note in check.notes))


def with_holding(member: Member, notes: Sequence[str]) -> Sequence[str]:
    held = member.laterally_restrained and not member.is_over_column
    return [*notes, HELD_IN_SERVICE if member.buckling else HELD] if held else notes


def forces_check(member: Member, gaps: tuple[str, ...]) -> Check:
    title = "Forces from the table" if member.force_table.imported else "Forces"
    return Check("forces", title, Status.NOT_CHECKED, notes=gaps)


def _drawn(code: Code, job: Job) -> dict[str, Any]:
    member, along = job.member, bool(job.member.spans)
    varies = along and (member.prestress is not None or member.beam.redundancy > 0 or member.is_curtailed)
    return {
        "basis": _optional(job, code.basis, _constant_steps) or (),
        "envelope": _optional(job, next(iter(code.combinations), None), illustrate.envelope),
        "moment_resistance": _optional(job, code.failure if varies else None, illustrate.moment_resistance),
        "tendon_zone": _optional(job, code.edge_stresses if along else None, partial(zone.diagram, job)),
        "interaction": _optional(job, code.column if member.is_compression_member else None, illustrate.interaction),
        "end_blocks": _optional(job, code.end_blocks, tuple) or (),
    }


@per_section
def section_check(job: Job, code: Code, rule: Rule) -> Check:
    return run_rule(code, rule, job)


def _constant_steps(terms: Sequence[Term]) -> tuple[Step, ...]:
    working = Working((0, 0))
    for term in terms:
        if term.value.size == 1:
            working.add(term)
    return tuple(working.steps)


def run_rule(code: Code, rule: Rule, job: Job) -> Check:
    if unknown := _optional(job, code.open_input, lambda found: found):
        return over_the_range(job, unknown, partial(_run_once, code, rule))
    return _run_once(code, rule, job)


def _run_once(code: Code, rule: Rule, job: Job) -> Check:
    try:
        return judge(rule, job, criteria_of(code, rule, job))
    except (NotApplicable, NotChecked) as reason:
        return without_verdict(rule, reason, job.brief)
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        return Check(rule.id, rule.title, Status.NOT_CHECKED, notes=(report_fault(code.id, error),))


def without_verdict(rule: Rule, reason: NotApplicable | NotChecked, brief: bool) -> Check:
    if isinstance(reason, NotChecked):
        return Check(rule.id, rule.title, Status.NOT_CHECKED, notes=reason.args[:1])
    if len(reason.args) == 1 and type(reason.args[0]) is str:
        return _not_applicable(rule.id, rule.title, reason.args[0])
    return not_applicable(rule, reason.args[0], _constant_steps(reason.args[1:]), brief)


def not_applicable(rule: Rule, reason: str, steps: tuple[Step, ...], brief: bool) -> Check:
    return Check(
        rule.id,
        rule.title,
        Status.NOT_APPLICABLE,
        notes=(reason,),
        values={step.key: step.in_unit for step in steps},
        provenance=tuple(dict.fromkeys(entry for step in steps for entry in step.provenance)),
        steps=() if brief else steps,
    )


def criteria_of(code: Code, rule: Rule, job: Job) -> Sequence[Criterion | NotChecked]:
    """In each design situation that the rule is for."""
    if code.scope:
        code.scope(job)
    if rule.id in job.member.checked_elsewhere:
        raise NotApplicable("The model says that this is checked elsewhere.")
    if job.member.kind not in rule.kinds:
        raise NotApplicable("The check is not meant for this kind of member.")
    if not rule.at_failure or job.situations == ["persistent"]:
        return rule.run(job)
    outcomes: list[Criterion | NotChecked] = []
    idle = []
    for own in (jobs := situations(code, job)):
        try:
            outcomes += rule.run(own)
        except NotChecked as gap:
            outcomes.append(NotChecked(gap.args[0]))
        except NotApplicable as reason:
            idle.append(reason.args)
    if len(idle) == len(jobs):
        raise NotApplicable(*idle[0])
    return outcomes


@lru_cache(maxsize=4096)
def _not_applicable(check_id: str, title: str, reason: str) -> Check:
    """Most checks of a large structure are these, so they share their objects."""
    return Check(check_id, title, Status.NOT_APPLICABLE, notes=(reason,))


def _optional(job: Job, part: Callable[[Job], T] | None, then: Callable[[T], U]) -> U | None:
    """What only illustrates may be missing: the checks give the reason."""
    try:
        return then(part(job)) if part else None
    except (NotApplicable, NotChecked):
        return None
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        job.faults.append(report_fault(getattr(part, "__module__", ""), error))
        return None


def report_fault(plugin: str, error: BaseException) -> str:
    message = say("The plugin {plugin} failed: {error}", plugin=Verbatim(plugin), error=Verbatim(repr(error)))
    # For the plugin's author, at the last line that is not the core's.
    frames = traceback.extract_tb(error.__traceback__)
    place = next((f for f in reversed(frames) if not f.filename.startswith(_CORE)), frames[-1])
    warnings.warn_explicit(message, RuntimeWarning, place.filename, place.lineno or 0, registry=_WARNED)
    return message
