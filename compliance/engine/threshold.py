"""The point at which a real check stops passing. Checks are not linear, and some jump."""

import math
from collections.abc import Callable, Generator, Iterable, Mapping

from compliance.results.verdicts import Check, Status

CLOSE = 1e-5
"""To a utilisation of 1."""
NARROW = 1e-4
MOST_TRIALS = 60
Found = tuple[float, Check]
Search = Generator[float, Check, Found]
"""It names a value, and is sent the check there."""


def holds(check: Check) -> bool:
    return check.status in (Status.PASS, Status.NOT_APPLICABLE)


def last_passing(run: Callable[[float], Check], good: float, bad: float, reciprocal: bool = False) -> Found:
    """The value nearest to `bad` that passes, and the check just beyond it.

    With `reciprocal`, it is the capacity and not the demand that follows the value.
    """
    search = narrowing(good, bad, run(good), run(bad), reciprocal)
    return in_step({0: search}, lambda values: [run(values[0])])[0]


def in_step(searches: Mapping[int, Search], run: Callable[[Mapping[int, float]], Iterable[Check]]) -> dict[int, Found]:
    """Each round has one trial of each search that is still open, so that `run` can make them at once."""
    found: dict[int, Found] = {}
    checks: dict[int, Check | None] = dict.fromkeys(searches)
    while checks:
        values = {}
        for i, check in checks.items():
            try:
                values[i] = searches[i].send(check) if check else next(searches[i])
            except StopIteration as end:
                found[i] = end.value
        checks = dict(zip(values, run(values), strict=True)) if values else {}
    return found


def narrowing(good: float, bad: float, within: Check, beyond: Check, reciprocal: bool = False) -> Search:
    """The search of `last_passing`, from the checks at both ends."""

    def excess(check: Check) -> float:
        if not check.utilisation or check.status not in (Status.PASS, Status.FAIL):
            return math.nan
        return (1 - 1 / check.utilisation if reciprocal else check.utilisation - 1) + CLOSE / 2

    spare = below = excess(within)
    above, moved, slow = excess(beyond), None, 0
    for _ in range(MOST_TRIALS):
        if abs(spare) <= CLOSE / 2 or abs(bad - good) <= NARROW * max(abs(good), 1e-2):
            break
        # Regula falsi, with the Illinois halving; bisection where that has no figures or makes no headway.
        share = min(max(below / (below - above), 1e-6), 1 - 1e-6) if below < 0 < above and slow < 3 else 0.5
        trial = good + share * (bad - good)
        check = yield trial
        passed = holds(check)
        slow = slow + 1 if (share if passed else 1 - share) < 0.5 else 0
        if passed:
            good, spare, below, above = trial, excess(check), excess(check), above / (2 if moved is True else 1)
        else:
            bad, beyond, above, below = trial, check, excess(check), below / (2 if moved is False else 1)
        moved = passed
    return good, beyond
