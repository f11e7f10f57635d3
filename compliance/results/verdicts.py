"""The verdict of one check, with its working."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any

from compliance.formula import Provenance, Step
from compliance.language import decimal
from compliance.results.diagrams import SectionState
from compliance.text import say


class Status(StrEnum):
    """From worst to most harmless."""

    FAIL = "fail"
    NOT_CHECKED = "not_checked"
    PASS = "pass"
    NOT_APPLICABLE = "not_applicable"

    @property
    def rank(self) -> int:
        return _RANKS[self]

    @property
    def word(self) -> str:
        return (say("FAIL"), say("not checked"), say("pass"), say("n/a"))[self.rank]


_WORDS = {status: status.value for status in Status}
_RANKS = {status: rank for rank, status in enumerate(Status)}


def worst(statuses: Iterable[Status]) -> Status:
    return min(statuses, key=_RANKS.__getitem__, default=Status.NOT_APPLICABLE)


@dataclass(frozen=True)
class Verification:
    """One inequality of a check, worked for the row where it is worst."""

    title: str
    rule: Provenance
    status: Status
    demand: Step
    capacity: Step
    utilisation: float | None
    location: str | None
    combination: str | None
    steps: tuple[Step, ...]
    notes: tuple[str, ...]
    state: SectionState | None
    further_rules: tuple[Provenance, ...] = ()

    @property
    def passed(self) -> bool:
        return self.status is Status.PASS

    @property
    def severity(self) -> float:
        return self.utilisation or (0.0 if self.passed else math.inf)

    @property
    def provenance(self) -> tuple[Provenance, ...]:
        of_steps = [entry for step in self.steps for entry in step.provenance]
        return tuple(dict.fromkeys([self.rule, *self.further_rules, *of_steps]))


@dataclass(frozen=True)
class Check:
    """The figures are those of the governing verification, in `unit`."""

    id: str
    title: str
    status: Status
    demand: float | None = None
    capacity: float | None = None
    unit: str | None = None
    utilisation: float | None = None
    clause: str | None = None
    location: str | None = None
    combination: str | None = None
    notes: tuple[str, ...] = ()
    values: Mapping[str, float] = field(default_factory=dict)
    provenance: tuple[Provenance, ...] = ()
    verifications: tuple[Verification, ...] = ()
    """Empty in a result without working."""
    steps: tuple[Step, ...] = ()
    """What a check that has no verdict still worked out."""
    governing: Verification | None = None
    _failing: tuple[float, ...] = field(default=(), kw_only=True, repr=False, compare=False)
    """The severity of each verification that fails, which a design needs even without the working."""

    @property
    def confirmed(self) -> bool:
        return not self.unconfirmed

    @property
    def is_telling(self) -> bool:
        """A detailing rule that is met is no measure of how hard the member works."""
        return self.status is Status.FAIL or not self.id.startswith("detailing.")

    @cached_property
    def unconfirmed(self) -> tuple[Provenance, ...]:
        return tuple({entry.key: entry for entry in self.provenance if not entry.confirmed}.values())

    def to_dict(self) -> dict[str, Any]:
        unconfirmed = self.unconfirmed
        return {
            "id": self.id,
            "title": self.title,
            "status": _WORDS[self.status],
            "demand": self.demand,
            "capacity": self.capacity,
            "unit": self.unit,
            "utilisation": self.utilisation,
            "clause": self.clause,
            "location": self.location,
            "combination": self.combination,
            "confirmed": not unconfirmed,
            "unconfirmed": [entry.key for entry in unconfirmed],
            "notes": list(self.notes),
            "values": dict(self.values),
        }


def format_utilisation(utilisation: float | None, failed: bool) -> str:
    """Three decimals, never rounding a failure down to 1.000."""
    if utilisation is None:
        return "∞" if failed else "–"
    if utilisation >= 1000:
        return "> 999"
    return decimal(f"{max(utilisation, 1.001) if failed else utilisation:.3f}")
