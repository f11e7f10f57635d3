"""The outcome of an audit: the usual result, with ratings and findings."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any

from compliance.formula import Provenance, Step
from compliance.language import decimal
from compliance.model import Member
from compliance.results.checks import CodeResult, MemberResult, Result
from compliance.results.concerns import Concern, Standing, concern_of, headline
from compliance.results.verdicts import Check, Status, worst
from compliance.text import Verbatim, say
from compliance.units import measures, unit_factor

_NAMED = 8


class Finding(StrEnum):
    """From worst to best."""

    NEITHER = "neither"
    OWN_ONLY = "own_only"
    UNDECIDED = "undecided"
    CURRENT_ONLY = "current_only"
    BOTH = "both"

    @property
    def words(self) -> str:
        return {
            "neither": "meets neither code",
            "own_only": "meets only its own code",
            "undecided": "not fully decided",
            "current_only": "meets only today's code",
            "both": "meets both codes",
        }[self]


@dataclass(frozen=True)
class Rating:
    """The largest factor on the rated loads that passes. None where they set no limit, or it cannot be told."""

    factor: float | None
    note: str | None = None


@dataclass(frozen=True)
class Admissible:
    """One rated load, in the unit that the model gives it."""

    case: str
    place: str
    given: float
    admissible: float
    unit: str


@dataclass(frozen=True)
class Remedy:
    """Either of the two mends that one check."""

    check: str
    title: str
    steel: str | None
    missing: float | None
    unit: str | None
    shed: float | None
    """The share of the rated loads."""
    words: str


@dataclass(frozen=True)
class CodeAudit:
    as_found: bool
    rating: Rating
    governing: str | None
    ratings: Mapping[str, Rating]
    admissible: tuple[Admissible, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    by_strength: "Capacity | None" = None
    """If that is more than the rating, which the checks in service and of detailing limit too."""


@dataclass(frozen=True)
class Capacity:
    """What the checks of strength alone would allow."""

    factor: float
    governing: str
    admissible: tuple[Admissible, ...]


@dataclass(frozen=True)
class Answer:
    """How much of the added case the whole structure takes, and the member that limits it."""

    member: str
    amount: float | None
    """In `unit`, or without one as a factor on the case. None if that member has no rating."""
    unit: str = ""


@dataclass(frozen=True)
class Difference:
    """`ratio` is the second code's utilisation over the first's, and the product of `parts`."""

    check: str
    title: str
    codes: tuple[str, str]
    utilisations: tuple[float, float]
    ratio: float
    parts: Mapping[str, float]
    words: str


PARTS = {
    "load_factors": "load factors",
    "material_strengths": "material strengths",
    "resistance_model": "resistance model",
    "condition": "condition as found",
    "new_loads": "new loads",
}


@dataclass(frozen=True)
class MeanSafety:
    """By how much all loads could grow before the first failure, with mean strengths and no factors."""

    factor: float
    check: str
    title: str
    basis: tuple[Provenance, ...]


@dataclass(frozen=True)
class Recomputed:
    code: str
    check: str
    title: str
    symbol: str
    quoted: float
    computed: float
    unit: str
    off: bool

    @property
    def name(self) -> str:
        return {"demand": say("demand"), "capacity": say("capacity")}.get(self.symbol, Verbatim(self.symbol))

    @property
    def difference(self) -> float | None:
        return self.quoted / self.computed - 1 if self.computed else None


@dataclass(frozen=True, kw_only=True)
class MemberAudit(MemberResult):
    found: Member | None
    original: str | None
    current: str | None
    audits: Mapping[str, CodeAudit]
    notes: tuple[str, ...] = ()
    sample: tuple[Step, ...] = ()
    """From the tests to the characteristic strength, which comes last."""
    differences: tuple[Difference, ...] = ()
    mean_safety: MeanSafety | None = None
    quoted: tuple[Recomputed, ...] = ()
    own_as_found: tuple[CodeResult, CodeAudit] | None = None
    """The original code on the member as found. It informs, and decides nothing."""

    @cached_property
    def status(self) -> Status:
        statuses = [code.status for code in self.codes.values()]
        return worst([*statuses, Status.NOT_CHECKED] if self.survey_unjudged else statuses)

    @property
    def survey_unjudged(self) -> bool:
        return bool(self.found) and not any(self.audits[name].as_found for name in self.covering)

    def headline(self, result: CodeResult) -> tuple[Standing, Check]:
        return headline(result.checks, self.member.checked_elsewhere)

    def columns(self, codes: Sequence[str | None]) -> list[tuple[str, CodeResult, CodeAudit]]:
        """Each of those codes, and the original one also as found."""
        found = []
        for name in filter(None, codes):
            found.append((name, self.codes[name], self.audits[name]))
            found += [(name, *self.own_as_found)] if name == self.original and self.own_as_found else []
        return found

    def judged(self, code: str) -> Member:
        return self.found if self.found and self.audits[code].as_found else self.member

    @property
    def covering(self) -> list[str]:
        return [name for name, code in self.codes.items() if code.status is not Status.NOT_APPLICABLE]

    def rated_rows(self, codes: Sequence[str]) -> list[tuple[str, list[tuple[Check | None, float | None]]]]:
        """As `rows`, for the `columns`, with each check's rating. Strength comes first, then service and detailing."""
        rows, columns = [], self.columns(codes)
        named = [(title, next(check.id for check in checks if check)) for title, checks in self.rows()]
        for title, name in sorted(named, key=lambda row: list(Concern).index(concern_of(row[1]))):
            cells = [(result.find(name), audit.ratings.get(name, Rating(None)).factor) for _, result, audit in columns]
            if any(c and (c.status is not Status.NOT_APPLICABLE or rating is not None) for c, rating in cells):
                rows.append((title, cells))
        return rows

    @property
    def telling_differences(self) -> list[Difference]:
        """Those from today's code, without the rules of layout that both codes pass."""
        return [
            d
            for d in self.differences
            if self.current in (None, d.codes[1]) and (max(d.utilisations) > 1 or not d.check.startswith("detailing."))
        ]

    @property
    def finding(self) -> Finding:
        statuses = [self.codes[code].status if code else None for code in (self.original, self.current)]
        if not set(statuses) <= {Status.PASS, Status.FAIL}:
            return Finding.UNDECIDED
        own, today = (status is Status.PASS for status in statuses)
        return (Finding.NEITHER, Finding.OWN_ONLY, Finding.CURRENT_ONLY, Finding.BOTH)[own + 2 * today]

    @property
    def urgency(self) -> tuple[int, int, float]:
        """Sorts first what is least safe today, and then by finding and rating."""
        today = self.audits[self.current].rating.factor if self.current else None
        judged = self.current and not self.survey_unjudged
        standing = self.headline(self.codes[self.current or ""])[0] if judged else Standing.STRENGTH_OPEN
        return standing.rank, list(Finding).index(self.finding), math.inf if today is None else today

    @property
    def own_provenance(self) -> tuple[Provenance, ...]:
        of_sample = (entry for step in self.sample for entry in step.provenance)
        listed = {entry for code in self.codes.values() for entry in code.provenance}
        further = (e for e in (self.own_as_found[0].provenance if self.own_as_found else ()) if e not in listed)
        return (*of_sample, *dict.fromkeys(further), *(self.mean_safety.basis if self.mean_safety else ()))

    def to_dict(self) -> dict[str, Any]:
        codes = {name: self._of_code(code, self.audits[name]) for name, code in self.codes.items()}
        entry: dict[str, Any] = {"id": self.id, "status": self.status, "codes": codes}
        safety = self.mean_safety
        entry["audit"] = {
            "original": self.original,
            "current": self.current,
            "finding": self.finding,
            "notes": list(self.notes),
            "sample": {step.key: step.in_unit for step in self.sample},
            "differences": [asdict(difference) for difference in self.differences],
            "mean_safety": {"factor": safety.factor, "check": safety.check} if safety else None,
            "quoted": [asdict(figure) | {"difference": figure.difference} for figure in self.quoted],
            "original_as_found": self.own_as_found and self._of_code(*self.own_as_found),
        }
        return entry

    def _of_code(self, result: CodeResult, audit: CodeAudit) -> dict[str, Any]:
        code, (standing, check) = result.to_dict(), self.headline(result)
        for own in code["checks"]:
            own |= _rated(audit.ratings.get(own["id"], Rating(None)))
        code |= _rated(audit.rating) | {"rated_by": audit.governing, "as_found": audit.as_found}
        code |= {key: [asdict(item) for item in getattr(audit, key)] for key in ("admissible", "remedies")}
        by_strength = audit.by_strength and asdict(audit.by_strength)
        return code | {"standing": standing, "headline": check.id, "by_strength": by_strength}


def _rated(rating: Rating) -> dict[str, Any]:
    return {"rating": rating.factor, "rating_note": rating.note}


@dataclass(frozen=True)
class Audit(Result):
    members: tuple[MemberAudit, ...] = field()

    def worst_first(self) -> list[MemberAudit]:  # type: ignore[override]
        return sorted(self.members, key=lambda member: member.urgency)

    @property
    def added(self) -> str | None:
        return self.model.audit.added if self.model.audit else None

    def _carries(self, member: MemberAudit) -> bool:
        return self.added in (member.found or member.member).cases

    def answer(self, by_strength: bool = False) -> Answer | None:
        """Under today's code, of the members that carry the added case."""
        carrying = filter(self._carries, self.members)
        limits: list[tuple[MemberAudit, float, Sequence[Admissible]]] = []
        for member in carrying:
            today = member.audits[member.current] if member.current and not member.survey_unjudged else None
            if today and by_strength and today.by_strength:
                limits.append((member, today.by_strength.factor, today.by_strength.admissible))
            elif today and today.rating.factor is not None:
                limits.append((member, today.rating.factor, today.admissible))
            else:
                return Answer(member.id, None)
        loads = [(load.admissible, member.id, load.unit) for member, _, own in limits for load in own]
        per_area = all(own for *_, own in limits) and all(
            measures(unit, "stress") and size >= 0 for size, _, unit in loads
        )
        if loads and per_area:
            size, name, unit = min(loads, key=lambda load: load[0] * unit_factor(load[2], "stress"))
            return Answer(name, size, unit)
        return min(
            (Answer(member.id, factor) for member, factor, _ in limits), key=lambda a: a.amount or 0, default=None
        )

    def answers(self) -> list[str]:
        """In words, in the language that is spoken."""
        if not self.added:
            return []
        case, whole, strong = Verbatim(self.added), self.answer(), self.answer(by_strength=True)
        if not (whole and strong):
            return [say('No member carries the case "{case}".', case=case)]
        if whole.amount is None:
            text = say(
                'How much of "{case}" the structure takes is not decided: {member} has no rating.',
                case=case,
                member=Verbatim(whole.member),
            )
            return [text]
        lines = [
            say(
                'The structure takes "{case}" up to {amount}. The limit is set by {member}.',
                case=case,
                **_figures(whole),
            )
        ]
        if not whole.amount:
            lines = [
                say(
                    'The structure takes none of "{case}", since {member} does not pass without it.',
                    case=case,
                    member=Verbatim(whole.member),
                )
            ]
        if strong.amount and strong != whole:
            lines.append(say("By strength alone it takes {amount}, set by {member}.", **_figures(strong)))
        if without := [member.id for member in self.worst_first() if not self._carries(member)]:
            names = Verbatim(", ".join(without[:_NAMED]) + ", …" * (len(without) > _NAMED))
            lines.append(
                say("This says nothing of the members that the model gives no such load: {names}.", names=names)
            )
        return [*lines]

    def _head(self) -> dict[str, Any]:
        answers = {"whole": self.answer(), "by_strength": self.answer(by_strength=True)}
        added = {"case": self.added} | {name: answer and asdict(answer) for name, answer in answers.items()}
        return super()._head() | ({"added": added} if self.added else {})


def _figures(answer: Answer) -> dict[str, str]:
    size = format_down(answer.amount)
    amount = (
        Verbatim(f"{size} {answer.unit.replace('2', '²')}")
        if answer.unit
        else say("{factor} times its stated value", factor=Verbatim(size))
    )
    return {"amount": amount, "member": Verbatim(answer.member)}


OUT_OF_SCOPE = say("Seismic, fire and fatigue assessment are outside this audit.")


def format_down(value: float | None, digits: int = 3) -> str:
    """Rounded toward zero, since it is a load that someone will apply."""
    if not value:
        return "–" if value is None else "0"
    places = max(digits - 1 - max(math.floor(math.log10(abs(value))), -1), 0)
    return decimal(f"{math.trunc(round(value * 10**places, 6)) / 10**places:.{places}f}")
