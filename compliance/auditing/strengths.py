"""The concrete that tests found, and the safety at mean strengths."""

import statistics
from collections.abc import Sequence

from compliance.auditing.differences import without_factors
from compliance.engine.run import prepare
from compliance.engine.setup import Setup
from compliance.engine.trials import Group, Sections
from compliance.errors import InputError, Problem
from compliance.formula import Provenance, Step, Term, Working
from compliance.model import Member, Model
from compliance.model.as_found import as_found, unreached
from compliance.model.base import dotted
from compliance.model.surveyed_forces import case_faults
from compliance.plugin import NotChecked, Tables, Yardstick
from compliance.results.audits import MeanSafety
from compliance.results.verdicts import Check, Status

WEAKEST = 4.0
"""MPa. Below it the scatter says more about the sample than about the concrete."""


def _tests(member: Member) -> tuple[str, str, list[float]]:
    """The survey's key, the strength that it measures, and its results."""
    survey = member.survey
    if survey and survey.cubes:
        return "cubes", "f_bk", survey.cubes
    return "cores", "f_ck", (survey.cores if survey else None) or []


def _evaluated(member: Member, yardstick: Yardstick, tables: Tables) -> tuple[Term, float]:
    """The characteristic strength and the mean, by the one method that the survey names."""
    _, symbol, results = _tests(member)
    if not (size := member.survey and member.survey.core_size):
        return yardstick.characteristic(tables, results, symbol), statistics.fmean(results)
    assert yardstick.of_cores
    characteristic, mean = yardstick.of_cores(tables, results, size.diameter, size.length)
    return characteristic, float(mean)


def _with_strength(member: Member, symbol: str, strength: float, **how: object) -> Member:
    update = {"name": None, "old_grade": None, "f_bk": None, "f_ck": None, "in_situ": True} | {symbol: strength}
    return member.changed(concrete=member.concrete.model_copy(update=update | how))


def surveyed(model: Model, member: Member, measure: Setup | None) -> tuple[Member | None, tuple[Step, ...]]:
    """The member as found, and the statistics of its concrete."""
    if not member.survey:
        return None, ()
    if faults := list(unreached(member, member.survey)) or list(case_faults(model, member, member.survey)):
        raise InputError(
            *(Problem(str(model.path), f"member {member.id}, survey.{dotted(at)}", why) for at, why in faults)
        )
    found, (key, symbol, results) = as_found(member, member.survey), _tests(member)
    if not results:
        return found, ()

    def refusal(message: str, key: str = key) -> InputError:
        return InputError(Problem(str(model.path), f"member {member.id}, survey.{key}", message))

    if not (measure and (yardstick := measure.code.assessment.yardstick)):
        raise refusal("no installed code derives a strength from tests; give f_ck in the member's concrete")
    survey, working = member.survey, Working((0, 0))
    if survey.core_size and not yardstick.of_cores:
        raise refusal("no installed code follows EN 13791; convert the cores, and remove it", "evaluation")
    if survey.reduced_gamma_c and model.audit and model.audit.current not in (None, measure.code.id):
        raise refusal(f"is a rule of {measure.code.name}; remove it, or change audit.current", "reduced_gamma_c")
    try:
        strength = working.add(_evaluated(member, yardstick, measure.tables)[0]).value
    except NotChecked as reason:
        raise refusal(reason.args[0]) from None
    if strength < WEAKEST:
        raise refusal(f"scatter so widely that they prove only {max(strength, 0):.1f} MPa; test more of them")
    how = {"tested_by": survey.evaluation, "reduced_gamma_c": survey.reduced_gamma_c}
    return _with_strength(found, symbol, strength, **how), tuple(working.steps)


def mean_safeties(
    sections: Sections, members: Sequence[tuple[Member, Member | None]], measure: Setup | None
) -> list[MeanSafety | None]:
    """Of members as drawn and as found. None unless every way of failing is decided, by loads that are not factored."""
    safeties: list[MeanSafety | None] = [None] * len(members)
    if not (measure and (yardstick := measure.code.assessment.yardstick)):
        return safeties
    model, means, bases = sections.model, [], {}
    for i, (drawn, found) in enumerate(members):
        member, (_, symbol, results) = found or drawn, _tests(drawn)
        if all(model.case(name).is_ordinary for name in member.cases):
            try:
                mean, bases[i] = yardstick.at_mean_strength(prepare(model, member, measure))
            except NotChecked:
                continue
            if results:
                mean = _with_strength(mean, symbol, _evaluated(drawn, yardstick, measure.tables)[1])
            means.append(mean)
    group = Group(sections, means, without_factors(measure, materials=True), "mean")
    rules = [rule for rule in measure.code.rules if rule.id in yardstick.failures]
    for n, (i, basis) in enumerate(bases.items()):
        safeties[i] = _least([group.tried(rule, n) for rule in rules], basis)
    return safeties


def _least(checks: Sequence[Check], basis: Sequence[Provenance]) -> MeanSafety | None:
    safeties = [
        (1 / check.utilisation if check.utilisation else 0.0, check)
        for check in checks
        if check.utilisation or check.status is Status.FAIL
    ]
    if not safeties or any(check.status is Status.NOT_CHECKED for check in checks):
        return None
    factor, weakest = min(safeties, key=lambda safety: safety[0])
    return MeanSafety(factor, weakest.id, weakest.title, tuple(basis))
