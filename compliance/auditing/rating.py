"""The largest factor on the rated loads that still passes: the variable ones, or the added case."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from compliance.auditing.trials import Trials
from compliance.engine.threshold import Search, holds, in_step, narrowing
from compliance.model.force_table import COMPONENTS
from compliance.results.audits import Admissible, Rating
from compliance.results.concerns import Concern, concern_of
from compliance.results.verdicts import Check, Status
from compliance.text import Verbatim, say
from compliance.units import FACTORS

NONE = 1e-7
"""The factor for no variable load. At exactly zero, a face that only that load stretches would drop out."""
RUNGS = (1.0, 2.0, 4.0, 16.0, 1000.0)


def of_checks(group: Sequence[Trials]) -> list[dict[str, Rating]]:
    """For each member. They are searched in step, check by check."""
    ratings: list[dict[str, Rating]] = [{} for _ in group]
    searches: dict[str, dict[int, Search]] = {}
    for i, trials in enumerate(group):
        if trials.result.status is not Status.NOT_APPLICABLE and trials.has_rated_load:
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
        if concern_of(check.id) is Concern.DETAILING:
            return Rating(None, "It fails without the rated load too.")
        if trials.added:
            return Rating(0.0, say('It fails even without "{case}".', case=trials.added))
        if any(trials.model.case(case).acts_in != "persistent" for case in trials.member.cases):
            return Rating(0.0, "It fails without any variable load. An earthquake or an accident stays as it is.")
        return Rating(0.0, "It fails under the permanent load alone.")
    good = NONE
    for rung in RUNGS:
        if not holds(at(rung)):
            return narrowing(good, rung, at(good), at(rung))
        good = rung
    return Rating(None)


def admissible(trials: Trials, factor: float | None, governing: str | None) -> tuple[Admissible, ...]:
    if factor is None or governing is None:
        return ()
    place = trials.at(governing, factor or NONE).location if governing in trials.loadings.rules else None
    given = [*_of_loads(trials), *_of_forces(trials, place)]
    return tuple(Admissible(case, place, size, size * factor, unit) for case, place, size, unit in given if size)


def _of_loads(trials: Trials) -> Iterator[tuple[str, str, float, str]]:
    member = trials.member
    for load in member.loads:
        if trials.is_rated(load.case):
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
        for i in np.flatnonzero(values).tolist() if trials.is_rated(case) else ():
            key, unit = COMPONENTS[i], "kNm" if COMPONENTS[i].startswith("M") else "kN"
            size = rows[case].as_written(key) if case in rows else (float(values[i]) / FACTORS[unit], unit)
            yield case, Verbatim(f"{table.stations[station]}, {key}"), *size
