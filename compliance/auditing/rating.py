"""The largest factor on the variable loads that still passes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from compliance.auditing.trials import Trials
from compliance.engine.threshold import Search, holds, in_step, narrowing
from compliance.model.force_table import COMPONENTS
from compliance.results.audits import Admissible, Rating
from compliance.results.verdicts import Check, Status
from compliance.text import Verbatim, joined, say
from compliance.units import FACTORS

NONE = 1e-7
"""The factor for no variable load. At exactly zero, a face that only that load stretches would drop out."""
RUNGS = (1.0, 2.0, 4.0, 16.0, 1000.0)
SAME = 2e-3
"""Stations follow the largest moments, which moves a utilisation this much without any cause."""
NO_VARIABLE_LOAD = "No variable load acts on the member, so there is nothing to rate."


def of_checks(group: Sequence[Trials]) -> list[dict[str, Rating]]:
    """For each member. They are searched in step, check by check."""
    ratings: list[dict[str, Rating]] = [{} for _ in group]
    searches: dict[str, dict[int, Search]] = {}
    for i, trials in enumerate(group):
        if trials.result.status is not Status.NOT_APPLICABLE and trials.has_variable_load:
            for check in trials.result.checks:
                found = _of_check(trials, check)
                ratings[i][check.id] = found if isinstance(found, Rating) else Rating(None)
                if not isinstance(found, Rating):
                    searches.setdefault(check.id, {})[i] = found
    for check_id, open_ in searches.items():
        for i, (factor, beyond) in in_step(open_, partial(_round, group, check_id)).items():
            undecided = beyond.status is Status.NOT_CHECKED
            note = say("Beyond that it cannot be checked. {why}", why=beyond.notes[0]) if undecided else None
            ratings[i][check_id] = Rating(factor, note)
    return ratings


def _round(group: Sequence[Trials], check_id: str, factors: Mapping[int, float]) -> Iterator[Check]:
    loadings = group[0].loadings
    loaded = loadings.each_at(factors)
    for n, (i, factor) in enumerate(factors.items()):
        group[i].known[check_id, factor] = check = loaded.tried(loadings.rules[check_id], n)
        yield check


def _of_check(trials: Trials, check: Check) -> Rating | Search:
    at = partial(trials.at, check.id)
    if check.status is Status.NOT_CHECKED:
        return Rating(None, "It is not checked, so it is not rated.")
    if not holds(check) and not holds(at(NONE)):
        if at(NONE).status is Status.NOT_CHECKED:
            return Rating(0.0, "It fails, and cannot be checked under less load.")
        full = partial(trials.with_verifications, check.id)
        if _alike(full(NONE), own := full(1)) and _alike(own, full(RUNGS[1])):
            return Rating(None, "It fails whatever the variable load.")
        if any(trials.model.case(case).acts_in != "persistent" for case in trials.member.cases):
            return Rating(0.0, "It fails without any variable load. An earthquake or an accident stays as it is.")
        return Rating(0.0, "It fails under the permanent load alone.")
    good = NONE
    for rung in RUNGS:
        if not holds(at(rung)):
            return narrowing(good, rung, at(good), at(rung))
        good = rung
    return Rating(None)


def _alike(a: Check, b: Check) -> bool:
    """In what fails."""
    first, second = ([v for v in check.verifications if not v.passed] for check in (a, b))
    return len(first) == len(second) and all(
        math.isclose(getattr(v, side).value, getattr(w, side).value, rel_tol=SAME)
        for v, w in zip(first, second, strict=True)
        for side in ("demand", "capacity")
    )


def of_code(trials: Trials, ratings: Mapping[str, Rating]) -> tuple[Rating, str | None]:
    """The least of its checks' ratings, and the id of that check."""
    checks = trials.result.checks
    if not ratings:
        return Rating(None, None if trials.result.status is Status.NOT_APPLICABLE else NO_VARIABLE_LOAD), None
    factors = {name: rating.factor for name, rating in ratings.items() if rating.factor is not None}
    governing = min(factors, key=factors.__getitem__, default=None)
    notes = [note] if governing and (note := ratings[governing].note) else []
    if idle := [c.title for c in checks if c.status is Status.FAIL and c.id not in factors]:
        notes.append(say("It leaves out what fails whatever the load: {checks}.", checks=joined("; ", idle)))
    if any(trials.model.case(case).is_combined for case in trials.member.cases):
        notes.append("Cases that came factored stay as they are.")
    if open_ := [c.title for c in checks if c.status is Status.NOT_CHECKED]:
        notes.append(say("It may be lower, as these are not checked: {checks}.", checks=joined("; ", open_)))
    return Rating(factors[governing] if governing else None, joined(" ", notes) or None), governing


def admissible(trials: Trials, rating: Rating, governing: Check | None) -> tuple[Admissible, ...]:
    if rating.factor is None or governing is None:
        return ()
    given = [*_of_loads(trials), *_of_forces(trials, trials.at(governing.id, rating.factor or NONE).location)]
    return tuple(Admissible(case, place, size, size * rating.factor, unit) for case, place, size, unit in given if size)


def _of_loads(trials: Trials) -> Iterator[tuple[str, str, float, str]]:
    member = trials.member
    for load in member.loads:
        if trials.is_variable(load.case):
            start, end = (x / 1e3 for x in member.extent(load))
            place = say("x = {x:.2f} m", x=start) if load.point else say("{a:.2f}–{b:.2f} m", a=start, b=end)
            whole = not (load.point or load.is_partial or load.span)
            yield load.case, "" if whole else place, *load.as_written("uniform" if load.point is None else "point")


def _of_forces(trials: Trials, location: str | None) -> Iterator[tuple[str, str, float, str]]:
    """Those at the station that governs."""
    table = trials.member.force_table
    if not table:
        return
    station = table.stations.index(location) if location in table.stations else 0
    rows = {row.case: row for row in trials.member.forces if row.at == table.stations[station]}
    for case, values in zip(table.cases, table.values[:, :, station], strict=True):
        for i in np.flatnonzero(values).tolist() if trials.is_variable(case) else ():
            key, unit = COMPONENTS[i], "kNm" if COMPONENTS[i].startswith("M") else "kN"
            size = rows[case].as_written(key) if case in rows else (float(values[i]) / FACTORS[unit], unit)
            yield case, Verbatim(f"{table.stations[station]}, {key}"), *size
