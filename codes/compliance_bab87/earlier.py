"""Before 1987: allowable stresses stand in for rules whose text is not at hand."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from compliance.plugin import Criterion, Earlier, Job, Member, NotApplicable, NotChecked, Rule, Verbatim, say
from compliance.toolkit.rows import anywhere
from compliance.toolkit.sections import axes, require_column
from compliance_bab87 import allowable, service
from compliance_bab87.bending import failure_of, resistance
from compliance_bab87.limits import Allowable, stated

Outcomes = Sequence[Criterion | NotChecked]
LATER = "This rule of 1987 did not hold when the member was built, so it does not judge it."


def _later(job: Job) -> Outcomes:
    raise NotApplicable(LATER)


def _other_loads(job: Job) -> Outcomes:
    """Allowable stresses see only the ordinary loads, unfactored."""
    if job.situation != "persistent":
        raise NotChecked("The allowable stresses of that time for earthquakes and accidents are not known.")
    if any(effect.case.kind == "ultimate" for effect in job.effects):
        raise NotChecked("A case that came factored cannot be judged by allowable stresses. Give its loads unfactored.")
    return _later(job)


def _shear(job: Job) -> Outcomes:
    """The principal tension judges it, if the rows state it."""
    return allowable.unstated_shear(job) or _later(job)


def _buckling(job: Job) -> Outcomes:
    """Only a stocky column is its section."""
    require_column(job, failure_of, resistance)
    stocky, both = job.tables.constants("column.ranges").stocky, axes(job, "d", "l_i")
    if not anywhere(job, service.loads(job).force("N") < 0):
        raise NotApplicable("The column is never in compression.")
    if any(anywhere(job, axis.slenderness > stocky) for axis in both):
        text = (
            "The slenderness is above {limit:g}, and the rules of that time for buckling are not known. If the old "
            "calculation covers it, list slenderness in checked_elsewhere."
        )
        raise NotChecked(say(text, limit=float(stocky)))
    raise NotApplicable("The column is stocky, so its section's resistance is its own.")


def _punching(job: Job) -> Outcomes:
    raise NotChecked("The rules of that time for punching are not known.")


INSTEAD: dict[str, Callable[[Job], Outcomes]] = {
    "bending": _other_loads,
    "slenderness": _buckling,
    "shear": _shear,
    "punching": _punching,
    "principal_tension": allowable.principal_tension,
    "stress.service.compression": allowable.compression,
    "stress.service.centric": allowable.centric,
    "stress.service.steel": partial(allowable.bar_stress, wanted=True),
}


def _run(rule: Rule, job: Job) -> Outcomes:
    return rule.run(job) if job.member.prestress else INSTEAD.get(rule.id, _later)(job)


def _notes(options: Any, member: Member) -> list[str]:
    if member.prestress:
        return []
    done = (
        "No text of the rules of that time was at hand. The member is judged by their method, allowable stresses "
        "under unfactored loads, in the form recalled from BAB87. BAB87's limit states and detailing do not judge it."
    )
    quoted = [f"{key} = {stress:.4g} MPa" for key in Allowable.model_fields if (stress := stated(options, key))]
    if not quoted:
        return [
            done,
            "All the limits are recalled and unconfirmed. Give those of the old calculation in codes.bab87.allowable.",
        ]
    text = "The model quotes these limits from the old calculation: {limits}. Any other is recalled and unconfirmed."
    return [done, say(text, limits=Verbatim("; ".join(quoted)))]


def method(rules: Sequence[Rule]) -> Earlier:
    philosophy = "Before 1987, for reinforced members: stresses under unfactored loads against allowable ones."
    return Earlier(philosophy, [replace(rule, run=partial(_run, rule)) for rule in rules], _notes)
