"""The moment between the stations of given forces, where the shear says that it peaks."""

import numpy as np

from compliance.arrays import Array
from compliance.formula import number
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job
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
    V, M = (over.force(name).value[:, order] for name in ("V", "M"))
    valid, run = over.valid[:, order], np.diff(position[order])
    (V_1, V_2), (M_1, M_2) = ((values[:, :-1], values[:, 1:]) for values in (V, M))
    turns = valid[:, :-1] & valid[:, 1:] & (V_1 * V_2 < 0) & (run > 0)
    if not turns.any():
        return None
    # Programs differ in the sign of V. It is read off the moments, and where they do not tell, the span sags.
    agreement = np.sum((M_2 - M_1) * (V_1 + V_2), where=valid[:, :-1] & valid[:, 1:] & (V_1 * V_2 > 0))
    sense = np.sign(V_1 * agreement) if agreement else np.ones(V_1.shape)
    rise, fall = np.abs(V_1), np.abs(V_2)
    reach = np.clip((sense * (M_2 - M_1) + fall * run) / (rise + fall), 0, run)
    peak = M_1 + sense * rise * reach
    given = np.where(sense > 0, M[valid].max(), -M[valid].min())
    if not (new := turns & (sense * peak > NEW_PEAK * np.maximum(given, 0))).any():
        return None
    moments = np.zeros(M.shape)
    moments[:, order[:-1]] = np.where(new, peak, 0)
    factor = bending.resistance.failure(over.force("N"), number(moments)).factor[:, order[:-1]]
    if not (telling := new & ~(factor > 1 / TELLING)).any():
        return None
    first = int(telling.any(axis=0).argmax())
    return int(order[first]), int(order[first + 1])


def _positions(job: Job) -> Array | None:
    """The only two stations of a span or of a table, with shears of opposite sign, are taken for its ends."""
    member, table = job.member, job.member.force_table
    if member.spans or member.kind == "flat_slab":
        return None
    if table.position is not None and np.isfinite(table.position).all():
        return table.position
    if len(table.stations) != 2 or not (member.span or table.imported):
        return None
    return np.array([0, member.span.length if member.span else UNKNOWN_LENGTH * job.section.height])
