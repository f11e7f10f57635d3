"""A member's rating is a promise that it passes at that load, so the whole member is checked there."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from compliance.auditing.rating import NONE, admissible
from compliance.auditing.trials import Trials
from compliance.engine.threshold import holds, last_passing
from compliance.results.audits import Capacity, CodeAudit, Rating
from compliance.results.checks import CodeResult
from compliance.results.concerns import Concern, concern_of, concerns_of
from compliance.results.verdicts import Check, Status
from compliance.text import joined, say

_PASSED = Check("", "", Status.PASS)


@dataclass(frozen=True)
class _Claim:
    factor: float
    governing: str
    note: str | None
    left_out: Collection[str]
    """Ids of the checks that it says nothing of."""


def of_members(group: Sequence[Trials], ratings: Sequence[Mapping[str, Rating]], as_found: bool) -> list[CodeAudit]:
    claims = {i: _claim(ratings[i], _excused(trials, ratings[i])) for i, trials in enumerate(group) if ratings[i]}
    complete = {i for i in claims if not _missing_strength(group[i])}
    # Zero promises nothing, so it stands whatever is missing.
    whole = _proved(group, {i: claim for i, claim in claims.items() if claim and (i in complete or not claim.factor)})
    not_of_strength = {i: _not_of_strength(group[i]) for i in whole}
    limited = [i for i in whole if i in complete and whole[i].governing in not_of_strength[i]]
    strong = _proved(group, {i: _claim(ratings[i], not_of_strength[i]) for i in limited})
    audits = []
    for i, trials in enumerate(group):
        if not (claim := whole.get(i)):
            audits.append(CodeAudit(as_found, Rating(None, _why_none(trials, ratings[i])), None, ratings[i]))
            continue
        rating = Rating(claim.factor, joined(" ", [*filter(None, [claim.note]), *_reservations(trials, claim)]) or None)
        audit = CodeAudit(
            as_found, rating, claim.governing, ratings[i], admissible(trials, claim.factor, claim.governing)
        )
        if (more := strong.get(i)) and more.factor > claim.factor:
            loads = admissible(trials, more.factor, more.governing)
            audit = replace(audit, by_strength=Capacity(more.factor, more.governing, loads))
        audits.append(audit)
    return audits


def _not_of_strength(trials: Trials) -> list[str]:
    return [name for name, concern in concerns_of(trials.result.checks).items() if concern is not Concern.STRENGTH]


def _missing_strength(trials: Trials) -> list[str]:
    """What was checked elsewhere was checked under the given load, and no other."""
    waived, others = trials.member.checked_elsewhere, _not_of_strength(trials)
    open_ = (check for check in trials.result.checks if check.status is Status.NOT_CHECKED or check.id in waived)
    return [check.title for check in open_ if check.id not in others]


def _excused(trials: Trials, ratings: Mapping[str, Rating]) -> list[str]:
    """Not checked, or a rule of detailing that fails with no rated load at all."""
    return [check.id for check in trials.result.checks if not holds(check) and ratings[check.id].factor is None]


def _claim(ratings: Mapping[str, Rating], left_out: Collection[str]) -> _Claim | None:
    """Of equal ratings, as where several are zero, that of strength governs."""
    factors = {name: r.factor for name, r in ratings.items() if r.factor is not None and name not in left_out}
    least = min(factors, key=lambda name: (factors[name], concern_of(name) is not Concern.STRENGTH), default=None)
    return _Claim(factors[least], least, ratings[least].note, left_out) if least else None


def _proved(group: Sequence[Trials], claims: Mapping[int, _Claim | None]) -> dict[int, _Claim]:
    found = {i: claim for i, claim in claims.items() if claim}
    if factors := {i: claim.factor for i, claim in found.items() if claim.factor}:
        for i, result in zip(factors, group[0].loadings.whole_at(factors), strict=True):
            if not holds(_broken(result, found[i])):
                found[i] = _lowered(group[i], found[i])
    return found


def _broken(result: CodeResult, claim: _Claim) -> Check:
    return next((check for check in result.checks if not holds(check) and check.id not in claim.left_out), _PASSED)


def _lowered(trials: Trials, claim: _Claim) -> _Claim:
    """A check may fail between two loads that it passes, and a support may lift off under more."""

    @cache
    def run(factor: float) -> Check:
        return _broken(trials.loadings.whole_at({trials.place: factor})[0], claim)

    factor, beyond = last_passing(run, NONE, claim.factor) if holds(run(NONE)) else (0.0, run(NONE))
    undecided = beyond.status is Status.NOT_CHECKED
    note = say("Beyond that it cannot be checked. {why}", why=beyond.notes[0]) if undecided else None
    return replace(claim, factor=factor, governing=beyond.id, note=note)


def _reservations(trials: Trials, claim: _Claim) -> list[str]:
    left_out, notes = [check for check in trials.result.checks if check.id in claim.left_out], list[str]()
    if failing := [check.title for check in left_out if check.status is Status.FAIL]:
        notes.append(say("It leaves out what fails whatever the load: {checks}.", checks=joined("; ", failing)))
    if any(trials.model.case(case).is_combined for case in trials.member.cases):
        notes.append("Cases that came factored stay as they are.")
    if claim.factor and (open_ := [check.title for check in left_out if check.status is Status.NOT_CHECKED]):
        notes.append(say("It may be lower, as these are not checked: {checks}.", checks=joined("; ", open_)))
    return notes


def _why_none(trials: Trials, ratings: Mapping[str, Rating]) -> str | None:
    if trials.result.status is Status.NOT_APPLICABLE:
        return None
    if not ratings and trials.added:
        return say('The case "{case}" does not act on the member, so there is nothing to rate.', case=trials.added)
    if not ratings:
        return "No variable load acts on the member, so there is nothing to rate."
    if missing := _missing_strength(trials):
        return say("It gets no rating, as its strength is not checked in: {checks}.", checks=joined("; ", missing))
    return "It passes at a thousand times the rated load."
