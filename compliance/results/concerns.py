"""What a check means for safety, so that a cover 2 mm short neither hides a failure in bending nor reads like one."""

import math
from collections.abc import Iterable
from enum import StrEnum

from compliance.results.verdicts import Check, Status
from compliance.text import say


class Concern(StrEnum):
    STRENGTH = "strength"
    SERVICE = "service"
    DETAILING = "detailing"
    """With durability."""


_SERVICE = {"stress", "decompression", "crack_width", "cracking_safety", "deflection", "camber"}
_SERVICE |= {"tension_steel", "tendon_zone", "transfer_strength"}
_BOND = ("detailing.anchorage", "detailing.lap")
"""The resistances count on every bar in full."""


def concern_of(check_id: str) -> Concern:
    """A check that is not known counts as one of strength."""
    subject = check_id.partition(".")[0]
    if check_id in ("ductility", "seismic.detailing") or (subject == "detailing" and check_id not in _BOND):
        return Concern.DETAILING
    return Concern.SERVICE if subject in _SERVICE else Concern.STRENGTH


def concerns_of(checks: Iterable[Check]) -> dict[str, Concern]:
    """By id. Where bending at failure is not judged, as before 1987, the allowable stresses are the strength."""
    statuses = {check.id: check.status for check in checks}
    by_stresses = statuses.get("bending") is Status.NOT_APPLICABLE
    return {n: Concern.STRENGTH if by_stresses and n.startswith("stress.") else concern_of(n) for n in statuses}


class Standing(StrEnum):
    """Of a member under one code, from worst to best."""

    TOO_WEAK = "too_weak"
    STRENGTH_OPEN = "strength_open"
    FAILS_IN_SERVICE = "fails_in_service"
    SHORT_IN_DETAILING = "short_in_detailing"
    REST_OPEN = "rest_open"
    PASSES = "passes"
    NOT_COVERED = "not_covered"

    @property
    def rank(self) -> int:
        return list(Standing).index(self)

    @property
    def words(self) -> str:
        return (
            say("not strong enough"),
            say("strength not fully checked"),
            say("strong enough, but fails in service"),
            say("strong enough, but short in detailing or durability"),
            say("strong enough, the rest not fully checked"),
            Status.PASS.word,
            Status.NOT_APPLICABLE.word,
        )[self.rank]

    @property
    def tone(self) -> Status:
        """The verdict whose colour it takes."""
        known = {Standing.TOO_WEAK: Status.FAIL, Standing.PASSES: Status.PASS}
        return Status.NOT_APPLICABLE if self is Standing.NOT_COVERED else known.get(self, Status.NOT_CHECKED)


def _standing(check: Check, concern: Concern) -> Standing:
    if check.status is Status.FAIL:
        return (Standing.TOO_WEAK, Standing.FAILS_IN_SERVICE, Standing.SHORT_IN_DETAILING)[list(Concern).index(concern)]
    if check.status is Status.NOT_CHECKED:
        return Standing.STRENGTH_OPEN if concern is Concern.STRENGTH else Standing.REST_OPEN
    return Standing.PASSES if check.status is Status.PASS else Standing.NOT_COVERED


def headline(checks: Iterable[Check], waived: Iterable[str] = ()) -> tuple[Standing, Check]:
    """The check that matters most. Of a member that passes, that is its most used check of strength.

    One of strength that is `waived` leaves the strength open, whatever else the member falls short in.
    """

    def order(check: Check) -> tuple[int, bool, float]:
        unbounded = math.inf if check.status is Status.FAIL else 0
        concern = concerns[check.id]
        return _standing(check, concern).rank, concern is not Concern.STRENGTH, -(check.utilisation or unbounded)

    by_id = {check.id: check for check in checks}
    concerns = concerns_of(by_id.values())
    first = min(by_id.values(), key=order)
    standing = _standing(first, concerns[first.id])
    missing = [by_id[name] for name in waived if concerns.get(name) is Concern.STRENGTH]
    if missing and Standing.STRENGTH_OPEN.rank < standing.rank < Standing.NOT_COVERED.rank:
        return Standing.STRENGTH_OPEN, missing[0]
    return standing, first
