"""The tension wedge of an uncracked section, and the bars that lie in it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Term, given, let, smallest, where
from compliance.plugin.job import Job


@dataclass(frozen=True)
class Wedge:
    depth: Array
    mean_width: Array
    """The width of the rectangle whose triangle of stress has the same force."""
    force: Array
    bars: Mask
    """(..., layer): the bars that count."""


def tension_wedge(job: Job, bottom: Array, top: Array) -> Wedge:
    """From the two edge stresses. The outermost bars count even where the wedge is thinner than their cover."""
    section, layers = job.section, job.layers
    bottom, top = np.broadcast_arrays(bottom, top)
    at_bottom, peak, other = bottom >= top, np.maximum(bottom, top), np.minimum(bottom, top)
    partly = np.divide(peak, peak - other, out=np.zeros_like(peak), where=(peak > 0) & (other < 0))
    depth = section.height * np.where((peak > 0) & (other >= 0), 1, partly)
    area, moment = section.below(np.where(at_bottom, depth, section.height - depth))
    area, moment = np.where(at_bottom, area, section.area - area), np.where(at_bottom, moment, -moment)
    slope = (bottom - top) / section.height
    force = np.where(peak > 0, (bottom - slope * section.z_c) * area + slope * moment, 0)
    mean_width = np.divide(2 * force, peak * depth, out=np.zeros_like(peak), where=depth > 0)

    is_bar = ~layers.is_tendon & (layers.area > 0)
    from_edge = np.where(is_bar, np.where(at_bottom[..., None], layers.z, section.height - layers.z), np.inf)
    outermost = from_edge.min(axis=-1, initial=np.inf)
    reach = np.maximum(depth, np.where(outermost <= section.height / 4, outermost, 0))
    return Wedge(depth, mean_width, force, from_edge <= reach[..., None])


def wedge_force(job: Job, bottom: Term, top: Term, tension: Term, symbols: Sequence[str]) -> tuple[Term, Term]:
    """The resultant, and the bars for it. `symbols` name the overall depth, the wedge's depth and width, and those."""
    zone, h = tension_wedge(job, bottom.value, top.value), given(symbols[0], job.section.height, "mm", "overall depth")
    partly = (smallest(bottom, top) < 0).mask
    x = let(symbols[1], where(partly, h * tension / abs(bottom - top), h), "mm", "depth of the wedge")
    b = given(symbols[2], zone.mean_width, "mm", "its width, weighted by the stress")
    bars = given(symbols[4], (zone.bars * job.layers.area).sum(axis=-1), "mm2", "bars in the wedge")
    return let(symbols[3], tension * b * x / 2, "kN", "resultant of the tension"), bars
