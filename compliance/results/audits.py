"""The outcome of an audit: the usual result, with ratings and findings."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from compliance.formula import Provenance, Step
from compliance.language import decimal
from compliance.model import Member
from compliance.results.checks import MemberResult, Result
from compliance.results.verdicts import Check, Status
from compliance.text import Verbatim, say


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
    """The largest factor on the variable loads that passes. None where they set no limit, or it cannot be told."""

    factor: float | None
    note: str | None = None


@dataclass(frozen=True)
class Admissible:
    """One variable load, in the unit that the model gives it."""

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
    """The share of the variable loads."""
    words: str


@dataclass(frozen=True)
class CodeAudit:
    as_found: bool
    rating: Rating
    governing: str | None
    ratings: Mapping[str, Rating]
    admissible: tuple[Admissible, ...] = ()
    remedies: tuple[Remedy, ...] = ()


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

    def judged(self, code: str) -> Member:
        return self.found if self.found and self.audits[code].as_found else self.member

    @property
    def covering(self) -> list[str]:
        return [name for name, code in self.codes.items() if code.status is not Status.NOT_APPLICABLE]

    def rated_rows(self, codes: Sequence[str]) -> list[tuple[str, list[tuple[Check | None, float | None]]]]:
        """As `rows`, with each check's rating, and without those that neither apply nor limit the load."""
        rows = []
        for title, checks in self.rows():
            of_codes = dict(zip(self.codes, checks, strict=True))
            cells = [
                (check, self.audits[name].ratings.get(check.id if check else "", Rating(None)).factor)
                for name in codes
                for check in [of_codes[name]]
            ]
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
    def urgency(self) -> tuple[bool, int, float]:
        """Sorts first what fails today, and then by finding and rating."""
        today = self.audits[self.current].rating.factor if self.current else None
        fails_today = self.current is not None and self.codes[self.current].status is Status.FAIL
        return not fails_today, list(Finding).index(self.finding), math.inf if today is None else today

    @property
    def own_provenance(self) -> tuple[Provenance, ...]:
        of_sample = (entry for step in self.sample for entry in step.provenance)
        return (*of_sample, *(self.mean_safety.basis if self.mean_safety else ()))

    def to_dict(self) -> dict[str, Any]:
        entry = super().to_dict()
        for name, code in entry["codes"].items():
            audit = self.audits[name]
            for check in code["checks"]:
                check |= _rated(audit.ratings.get(check["id"], Rating(None)))
            code |= _rated(audit.rating) | {"rated_by": audit.governing, "as_found": audit.as_found}
            code |= {key: [asdict(item) for item in getattr(audit, key)] for key in ("admissible", "remedies")}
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
        }
        return entry


def _rated(rating: Rating) -> dict[str, Any]:
    return {"rating": rating.factor, "rating_note": rating.note}


@dataclass(frozen=True)
class Audit(Result):
    members: tuple[MemberAudit, ...] = field()

    def worst_first(self) -> list[MemberAudit]:  # type: ignore[override]
        return sorted(self.members, key=lambda member: member.urgency)


OUT_OF_SCOPE = say("Seismic, fire and fatigue assessment are outside this audit.")


def format_down(value: float | None, digits: int = 3) -> str:
    """Rounded toward zero, since it is a load that someone will apply."""
    if not value:
        return "–" if value is None else "0"
    places = max(digits - 1 - max(math.floor(math.log10(abs(value))), -1), 0)
    return decimal(f"{math.trunc(round(value * 10**places, 6)) / 10**places:.{places}f}")
