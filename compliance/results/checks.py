"""The outcome of checking a model: by member, by code, by check."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from compliance.formula import Provenance, Step
from compliance.results.diagrams import (
    Envelope,
    Interaction,
    MomentResistance,
    PlaneMoments,
    PrestressForces,
    Response,
    TendonZone,
)
from compliance.results.forms import Sheet
from compliance.results.runs import OfMember, Run, as_json
from compliance.results.verdicts import Check, Status, worst


@dataclass(frozen=True)
class CodeResult:
    """One member under one code."""

    checks: tuple[Check, ...]
    notes: tuple[str, ...] = ()
    basis: tuple[Step, ...] = ()
    envelope: Envelope | None = None
    prestress: PrestressForces | None = None
    moment_resistance: MomentResistance | None = None
    tendon_zone: TendonZone | None = None
    interaction: Interaction | None = None
    end_blocks: tuple[PlaneMoments, ...] = ()
    response: Response | None = None
    _place: ClassVar[tuple[Sheet, int] | None] = None
    """Of one that is `on_sheet`. It is no field."""

    @classmethod
    def on_sheet(cls, sheet: Sheet, member: int, notes: tuple[str, ...]) -> "CodeResult":
        """Its checks are made when they are first read."""
        result, known = object.__new__(cls), {"status": sheet.statuses[member], "notes": notes}
        vars(result).update(known, utilisation=sheet.utilisations[member], _place=(sheet, member))
        return result

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> tuple[Check, ...]:
            if name != "checks":
                raise AttributeError(f"'CodeResult' object has no attribute {name!r}")
            sheet, member = self._place
            return vars(self).setdefault(name, sheet.checks(member))

    @cached_property
    def status(self) -> Status:
        return worst(check.status for check in self.checks)

    @cached_property
    def utilisation(self) -> float | None:
        if any(check.status is Status.FAIL and check.utilisation is None for check in self.checks):
            return None
        return max((c.utilisation for c in self.checks if c.is_telling and c.utilisation is not None), default=None)

    @property
    def confirmed(self) -> bool:
        return all(check.confirmed for check in self.checks if check.status is not Status.NOT_APPLICABLE)

    @property
    def provenance(self) -> tuple[Provenance, ...]:
        return tuple(entry for check in self.checks for entry in check.provenance)

    @property
    def governing(self) -> Check | None:
        alike = [check for check in self.checks if check.status is self.status]
        return next((check for check in alike if check.utilisation == self.utilisation), alike[0] if alike else None)

    @property
    def most_used(self) -> Check | None:
        """Of the checks that were made."""
        return next((c for c in self.checks if c.utilisation is not None and c.utilisation == self.utilisation), None)

    def find(self, check_id: str) -> Check | None:
        return next((check for check in self.checks if check.id == check_id), None)

    def to_dict(self) -> dict[str, Any]:
        entry: dict[str, Any] = {
            "status": self.status,
            "utilisation": self.utilisation,
            "notes": list(self.notes),
            "checks": [check.to_dict() for check in self.checks],
        }
        if self.prestress:
            series = ("x", "after_friction", "after_draw_in", "initial", "final", "primary_moment", "secondary_moment")
            entry["prestress"] = {name: list(getattr(self.prestress, name)) for name in series}
            entry["prestress"]["elongations"] = [list(jacks) for jacks in self.prestress.elongations]
        if self.response:
            entry["response"] = asdict(self.response)
        return entry

    def _not_checked(self) -> Sequence[Check]:
        if self.status.rank > Status.NOT_CHECKED.rank:
            return ()
        if self._place:
            return Sheet.checks(*self._place, Status.NOT_CHECKED)
        return [check for check in self.checks if check.status is Status.NOT_CHECKED]

    def _json(self) -> bytes:
        if not self._place:
            return as_json(self.to_dict())
        head = as_json({"status": self.status.value, "utilisation": self.utilisation, "notes": self.notes})
        return b'%s,"checks":[%s]}' % (head[:-1], Sheet.json(*self._place))


@dataclass(frozen=True)
class MemberResult(OfMember[CodeResult]):
    @cached_property
    def rank(self) -> tuple[int, float]:
        unbounded = any(code.status is Status.FAIL and code.utilisation is None for code in self.codes.values())
        highest = max(code.utilisation or 0 for code in self.codes.values())
        return self.status.rank, -math.inf if unbounded else -highest

    def rows(self) -> list[tuple[str, list[Check | None]]]:
        """The comparison: for each check id its title, and each code's check or None."""
        ids: list[str] = []
        titles: dict[str, str] = {}
        # Each new id goes after its neighbour in its own code, which keeps related checks together.
        for code in sorted(self.codes.values(), key=lambda code: code.status is Status.NOT_APPLICABLE):
            place = 0
            for check in code.checks:
                if check.id not in titles:
                    titles[check.id] = check.title
                    ids.insert(place, check.id)
                place = ids.index(check.id) + 1
        return [(titles[i], [code.find(i) for code in self.codes.values()]) for i in ids]


@dataclass(frozen=True)
class Gap:
    code: str
    reason: str
    """As it stands for the first member."""
    checks: dict[str, None]
    members: dict[str, None]


@dataclass(frozen=True)
class Result(Run[MemberResult]):
    def _json_of(self, member: MemberResult) -> bytes:
        if type(member) is not MemberResult:
            return super()._json_of(member)
        codes = b",".join([b"%s:%s" % (as_json(name), code._json()) for name, code in member.codes.items()])
        return b'%s,"codes":{%s}}' % (as_json({"id": member.id, "status": member.status.value})[:-1], codes)

    def worst_first(self) -> list[MemberResult]:
        return sorted(self.members, key=lambda member: member.rank)

    def counts(self) -> dict[Status, int]:
        """Of members, the worst status first."""
        counts = Counter(member.status for member in self.members)
        return {status: counts[status] for status in Status if counts[status]}

    def gaps(self) -> list[Gap]:
        """What was not checked, gathered over the members, the commonest first."""
        found: dict[tuple[str, str], Gap] = {}
        for member in self.members:
            for name, code in member.codes.items():
                for check in code._not_checked():
                    for reason in check.notes[:1]:
                        # Reasons that differ only in a station or a figure are one.
                        gap = found.setdefault((name, getattr(reason, "template", reason)), Gap(name, reason, {}, {}))
                        gap.checks[check.title] = gap.members[member.id] = None
        return sorted(found.values(), key=lambda gap: -len(gap.members))
