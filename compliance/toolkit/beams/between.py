"""The moment between the stations of given forces, where the shear says that it peaks."""

from collections.abc import Callable
from typing import Any

import numpy as np

from compliance.arrays import Array
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job
from compliance.plugin.members import by_member, everywhere, figure
from compliance.toolkit.sections.bending import Failure
from compliance.toolkit.sections.struts import UNKNOWN_LENGTH

NEW_PEAK = 1.05
"""Of the greatest moment that is given."""
TELLING = 0.75
"""Utilisation in bending from which the missing section could govern some check."""


def missed_peak(over: Combinations, bending: Callable[[Job], Failure]) -> tuple[int, int] | None:
    """The two stations between which a moment may lie that matters. A point load would make it greatest."""
    job = over.job
    if (position := _positions(job)) is None:
        return None
    order = np.argsort(by_member(job, position), axis=-1, kind="stable")
    stations = order + job.stations_each * np.arange(job.count)[:, None]
    V, M = (over.force(name).value.take(stations, axis=-1) for name in ("V", "M"))
    valid = over.valid.take(stations, axis=-1)
    (V_1, V_2), (M_1, M_2) = ((values[..., :-1], values[..., 1:]) for values in (V, M))
    run, stated = np.diff(position[stations]), valid[..., :-1] & valid[..., 1:]
    if not (turns := stated & (V_1 * V_2 < 0) & (run > 0)).any():
        return None
    # Programs differ in the sign of V. It is read off the moments, and where they do not tell, the span sags.
    whole: dict[str, Any] = {"axis": (0, 2), "keepdims": True}
    agreement = np.sum((M_2 - M_1) * (V_1 + V_2), where=stated & (V_1 * V_2 > 0), **whole)
    sense = np.where(agreement != 0, np.sign(V_1 * agreement), 1)
    rise, fall = np.abs(V_1), np.abs(V_2)
    reach = np.clip((sense * (M_2 - M_1) + fall * run) / (rise + fall), 0, run)
    peak = M_1 + sense * rise * reach
    given = np.where(sense > 0, *(np.max(way * M, where=valid, initial=0, **whole) for way in (1, -1)))
    if not (new := turns & (sense * peak > NEW_PEAK * given)).any():
        return None
    N = (over.force("N").value + np.zeros(over.valid.shape))[..., stations[:, :-1]]
    telling = new.copy()
    at = np.broadcast_to(stations[:, :-1], new.shape)[new]
    telling[new] = ~(bending(job).resistance.solver.scale(N[new], peak[new], at).factor > 1 / TELLING)
    first = telling.any(axis=0).argmax(axis=1)[:, None]
    around = np.where(telling.any(axis=(0, 2))[:, None], np.take_along_axis(order, first + np.arange(2), axis=1), -1)
    before, after = (int(figure(job, places.repeat(job.stations_each))) for places in around.T)
    return None if before < 0 else (before, after)


def _positions(job: Job) -> Array | None:
    """The only two stations of a span or of a table, with shears of opposite sign, are taken for its ends."""
    member = job.member
    if member.spans or member.is_over_column:
        return None
    if everywhere(job, np.isfinite(job.stations.position)):
        return job.stations.position
    if job.stations_each != 2 or not (member.span or member.force_table.imported):
        return None
    length = member.span.length if member.span else UNKNOWN_LENGTH * job.section.height
    return np.asarray(np.tile([0.0, 1.0], job.count) * length)
