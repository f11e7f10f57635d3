"""The moment between the stations of given forces, where the shear says that it peaks."""

from typing import Any

import numpy as np

from compliance.arrays import Array
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job
from compliance.plugin.members import by_member, figure
from compliance.toolkit.sections.bending import Failure
from compliance.toolkit.sections.struts import UNKNOWN_LENGTH

NEW_PEAK = 1.05
"""Of the greatest moment that is given."""
TELLING = 0.75
"""Utilisation in bending from which the missing section could govern some check."""


def missed_peak(over: Combinations, bending: Failure) -> tuple[int, int] | None:
    """The two stations between which a moment may lie that matters. A point load would make it greatest."""
    job = over.job
    if (position := _positions(job)) is None:
        return None
    order = np.argsort(position, kind="stable")
    V, M, valid = (
        by_member(job, rows)[..., order] for rows in (over.force("V").value, over.force("M").value, over.valid)
    )
    (V_1, V_2), (M_1, M_2) = ((values[..., :-1], values[..., 1:]) for values in (V, M))
    run, stated = np.diff(position[order]), valid[..., :-1] & valid[..., 1:]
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
    N = by_member(job, over.force("N").value + np.zeros(over.valid.shape))[..., order[:-1]]
    telling = new.copy()
    telling[new] = ~(
        bending.resistance.solver.scale(N[new], peak[new], np.zeros(new.sum(), np.intp)).factor > 1 / TELLING
    )
    places = np.where(telling.any(axis=(0, 2)), telling.any(axis=0).argmax(axis=1), -1)
    first = int(figure(job, places.repeat(job.stations_each)))
    return None if first < 0 else (int(order[first]), int(order[first + 1]))


def _positions(job: Job) -> Array | None:
    """The only two stations of a span or of a table, with shears of opposite sign, are taken for its ends."""
    member, table = job.member, job.member.force_table
    if member.spans or member.is_over_column:
        return None
    if table.position is not None and np.isfinite(table.position).all():
        return table.position
    if len(table.stations) != 2 or not (member.span or table.imported):
        return None
    return np.array([0, member.span.length if member.span else UNKNOWN_LENGTH * job.section.height])
