"""Deflection from curvature."""

from collections.abc import Mapping

import numpy as np

from compliance.arrays import Array, Indices, Mask
from compliance.formula import Term, choose, given, let, where
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job

SYSTEMS = ("simple", "end", "interior", "cantilever", "flat_slab")
PEAK_TO_SAG = {"simple": 5 / 48, "end": 0.09, "interior": 0.08, "cantilever": -1 / 4, "flat_slab": 0.09}
"""The deflection over the span squared and the largest curvature, with the neighbouring spans unloaded."""
ESTIMATE_EXCEEDS = (
    "The ratio of span to depth is met, but an estimate from the curvature exceeds the limit. Give spans and loads to "
    "have the deflection calculated."
)


def integrated(job: Job, name: str, curvature: Term, label: str) -> Term:
    """Positive downward. On spans, the curvature must come from combinations made for the whole beam."""
    if span := job.member.span:
        share = given("k_a", PEAK_TO_SAG[span.system], "", "for the shape of the moment under a uniform load")
        return let(name, share * curvature * span_length(job) ** 2, "mm", "deflection, estimated from one section")
    along = np.broadcast_arrays(curvature.value, job.stations.x)[0]
    return given(name, job.member.beam.deflection(job.stations.x, along), "mm", label, rests_on=[curvature])


def _spans(job: Job) -> Indices:
    return job.member.beam.span_of(job.stations.x, job.stations.from_left)


def span_length(job: Job) -> Term:
    member = job.member
    return given("L", member.span.length if member.span else member.beam.spans[_spans(job)], "mm", "span")


def _systems(job: Job) -> Indices:
    """By station, which of SYSTEMS its span is."""
    index = np.array([SYSTEMS.index(system) for system, _ in job.member.systems])
    return index if job.member.span else index[_spans(job)]


def by_system(job: Job, options: Mapping[str, Term | float]) -> Term:
    """By station, the option for its span: "simple", "end", "interior", "cantilever" or "flat_slab"."""
    return choose(_systems(job), [options[name] for name in SYSTEMS])


def on_cantilever(job: Job) -> Mask:
    return np.asarray(_systems(job) == SYSTEMS.index("cantilever"))


def with_the_load(job: Job, over: Combinations, deflection: Term, name: str) -> Term:
    """A span's movement in the direction of its own load. An overhang that its neighbour lifts does not sag."""
    V, spans = over.force("V").value, _spans(job)
    # A point load at a free end is in the shear right up to it.
    at_ends = [
        (V[:, spans == span][:, 0] * (span > 0 or job.member.ends[0] != "free"))
        - (V[:, spans == span][:, -1] * (span < spans[-1] or job.member.ends[1] != "free"))
        for span in range(spans[-1] + 1)
    ]
    lifted = np.transpose(at_ends)[:, spans] < 0
    return where(lifted & (deflection < 0).mask, let(name, -deflection, "mm", "rise under an upward load"), deflection)


def _carried_along(job: Job, curvature: Array) -> Array:
    """How far an overhang moves because the span behind it turns."""
    along, overhang = np.broadcast_arrays(curvature, job.stations.x)[0], on_cantilever(job)
    return np.asarray(job.member.beam.deflection(job.stations.x, np.where(overhang, 0, along)) * overhang)


def sag_of_prestressed(job: Job, deflection: Term, of_prestress: Term, name: str) -> Term:
    """An overhang that the camber of the span behind it tips down does not sag."""
    if not on_cantilever(job).any():
        return deflection
    tipped = given("a_tip", _carried_along(job, of_prestress.value).clip(0), "mm", "from the camber of the span behind")
    return let(name, deflection - tipped, "mm", "sag")


def camber_of(job: Job, deflection: Term, curvature: Term, name: str) -> Term:
    """An overhang that the sag of the span behind it lifts has no camber."""
    if not on_cantilever(job).any():
        return let(name, -deflection, "mm", "camber")
    lifted = given("a_tip", (-_carried_along(job, curvature.value)).clip(0), "mm", "from the sag of the span behind")
    return let(name, -deflection - lifted, "mm", "camber")
