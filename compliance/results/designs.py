"""The outcome of `design`: the steel that each code requires, and bars that provide it."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from compliance.formula import Provenance, Step
from compliance.language import _, decimal
from compliance.model import Member
from compliance.results.checks import CodeResult
from compliance.results.runs import OfMember, Run
from compliance.results.verdicts import Status


@dataclass(frozen=True)
class Requirement:
    """`required` and `present` are in `unit`. `required` is None where no amount of steel is enough."""

    id: str
    title: str
    required: float | None
    unit: str
    present: float | None = None
    location: str | None = None
    combination: str | None = None
    steps: tuple[Step, ...] = ()
    shown: tuple[Step, ...] = ()
    """The few steps that design tables list."""

    @property
    def unconfirmed(self) -> tuple[Provenance, ...]:
        return tuple({e.key: e for step in self.steps for e in step.provenance if not e.confirmed}.values())

    def to_dict(self) -> dict[str, Any]:
        plain = ("id", "title", "required", "unit", "present", "location", "combination")
        return {name: getattr(self, name) for name in plain} | {
            "confirmed": not self.unconfirmed,
            "values": {step.key: step.in_unit for step in self.steps},
        }


@dataclass(frozen=True)
class Variant:
    """The longitudinal steel, in mm², under another option of the code."""

    title: str
    required: float
    saving: float
    """As a share of the steel under the options chosen."""


@dataclass(frozen=True)
class Proposal:
    member: Member
    lines: tuple[str, ...]
    """TOML, to stand in place of the member's own steel."""
    checked: CodeResult


@dataclass(frozen=True)
class CodeDesign:
    """The status is that of the proposal under all the code's checks."""

    status: Status
    notes: tuple[str, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    variants: tuple[Variant, ...] = ()
    proposal: Proposal | None = None

    @property
    def provenance(self) -> tuple[Provenance, ...]:
        of_steps = (entry for found in self.requirements for step in found.steps for entry in step.provenance)
        return (*of_steps, *(self.proposal.checked.provenance if self.proposal else ()))

    def find(self, requirement_id: str) -> Requirement | None:
        return next((found for found in self.requirements if found.id == requirement_id), None)

    def to_dict(self) -> dict[str, Any]:
        proposal = self.proposal and {"toml": "\n".join(self.proposal.lines) + "\n", **self.proposal.checked.to_dict()}
        return {
            "status": self.status,
            "notes": list(self.notes),
            "requirements": [requirement.to_dict() for requirement in self.requirements],
            "variants": [asdict(variant) for variant in self.variants],
            "proposal": proposal,
        }


@dataclass(frozen=True)
class MemberDesign(OfMember[CodeDesign]):
    @property
    def rank(self) -> tuple[int, float]:
        failing = (code for code in self.codes.values() if code.status is Status.FAIL)
        uses = ((code.proposal.checked.utilisation if code.proposal else None) or math.inf for code in failing)
        return self.status.rank, -max(uses, default=0)

    def rows(self) -> list[tuple[Requirement, list[Requirement | None]]]:
        """The comparison: for each kind of steel a specimen, and each code's requirement or None."""
        kinds = {found.id: found for code in self.codes.values() for found in code.requirements}
        return [(specimen, [code.find(i) for code in self.codes.values()]) for i, specimen in kinds.items()]


@dataclass(frozen=True)
class Designs(Run[MemberDesign]):
    """The outcome of designing a model's steel."""


def format_amount(amount: float | None, unit: str) -> str:
    """In the cm² that drawings use, from mm² or mm²/m."""
    if amount is None:
        return _("none is enough")
    return decimal(f"{amount / 100:.2f} cm²{'/m' if unit.endswith('/m') else ''}")
