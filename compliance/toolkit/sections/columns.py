"""The two directions in which a column may buckle."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Term, given, let, number, sqrt
from compliance.model.systems import Buckling
from compliance.plugin.combinations import Combinations, Component
from compliance.plugin.job import Job
from compliance.plugin.members import anywhere, by_member, everywhere
from compliance.plugin.outcomes import NotChecked


@dataclass(frozen=True)
class Axis:
    index: str
    component: Component
    depth: Term
    length: Term
    inertia: Term
    slenderness: Term
    bar_radius: Array
    """The radius of gyration of all bars."""
    imperfect: Mask
    way: Array
    """These two are on an axis of their own: the imperfection lies in one direction at a time, and either way."""


@dataclass(frozen=True)
class EndMoments:
    """Magnitudes by row, the lesser negative in double curvature. Without named ends, both are the station's own."""

    larger: Term
    lesser: Term
    sign: Term


def buckling(job: Job) -> Buckling:
    if not job.member.buckling:
        raise NotChecked('The effective length is not given: add buckling = { length = "3 m", braced = true }.')
    if job.member.prestress:
        raise NotChecked("Second-order effects in prestressed columns are not implemented.")
    if anywhere(job, abs(job.section.I_product) > 1e-6 * job.section.I):
        raise NotChecked("The section's principal axes are skew, which the code's simplified method does not cover.")
    return job.member.buckling


def axes(job: Job, depth_symbol: str, length_symbol: str) -> list[Axis]:
    lengths, section, layers = buckling(job), job.section, job.layers
    A = given("A_c", section.area, "mm2", "area of the section")
    ways = [(1, 1), (-1, -1)] if is_symmetric(job) else [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    imperfect, *way = np.array([(n, *signs) for n in (0, 1) for signs in ways]).T[..., None, None]
    found = []
    for n, (index, component, depth, inertia, length, offsets) in enumerate(
        [
            ("y", "M", section.height, section.I, lengths.length, layers.z.T - section.z_c),
            (
                "z",
                "M_z",
                section.width,
                section.I_lateral,
                lengths.length_z or lengths.length,
                layers.y.T - section.y_c,
            ),
        ]
    ):
        I = given(f"I_{index}", inertia, "mm4", "second moment")
        l = given(f"{length_symbol}_{index}", length, "mm", "effective length")
        slenderness = let(f"lambda_{index}", l / sqrt(I / A), "", "slenderness")
        radius = np.sqrt(_mean_of_bars(job, offsets**2))
        h = given(f"{depth_symbol}_{index}", depth, "mm", "depth in that direction")
        found.append(
            Axis(
                index, "M" if component == "M" else "M_z", h, l, I, slenderness, radius, np.equal(imperfect, n), way[n]
            )
        )
    return found


def end_moments(job: Job, over: Combinations, axis: Axis) -> EndMoments:
    combined, lengths = over.force(axis.component, f"M_0_{axis.index}", "first-order moment"), buckling(job)
    own = np.broadcast_to(combined.value, np.broadcast_shapes(combined.value.shape, over.valid.shape))
    larger = lesser = own
    each = job.stations_each
    names = list(job.stations.names or ())[:each]
    other = own
    if paired_ends := bool(lengths.ends and lengths.braced and over.complete):
        # A station between the ends stands for the end that has the larger moment.
        first, last = (own[..., names.index(name) :: each].repeat(each, axis=-1) for name in lengths.ends or ())
        first_larger = np.abs(first) >= np.abs(last)
        is_first, is_last = (np.tile(np.array(names) == name, job.count) for name in lengths.ends or ())
        as_first = is_first | (~is_last & first_larger)
        own, other = np.where(as_first, first, last), np.where(as_first, last, first)
        paired = over.valid.all(axis=1, keepdims=True) & (np.abs(own) >= np.abs(other))
        larger = np.where(over.valid.all(axis=1, keepdims=True) & ~paired, other, own)
        lesser = np.where(paired, other, own)
    sign: Array = np.where(larger == 0, axis.way, np.sign(larger))
    larger, lesser = sign * larger, sign * lesser
    if not is_symmetric(job):
        # The weaker side may be the other one: the other end bends that way, or a small moment can turn.
        small = larger < -over.force("N").value * (axis.depth.value / 6 + float(axis.length) / 150)
        other_end = np.maximum(-np.minimum(lesser, sign * other), 0) if paired_ends else 0 * larger
        turned = (sign != axis.way) & (small | (other_end > 0))
        sign = np.where(turned, axis.way, sign)
        larger, lesser = np.where(turned, other_end, larger), np.where(turned, -other_end, lesser)
    return EndMoments(
        given(f"M_02_{axis.index}", larger, "kNm", "larger end moment", rests_on=[combined]),
        given(f"M_01_{axis.index}", lesser, "kNm", "lesser end moment"),
        number(sign),
    )


def evenness(over: Combinations, axis: Axis) -> Term:
    """By row, the least moment along the column over the largest. A lone station tells nothing, and gives zero."""
    job, factors = over.job, over.factors
    moments = by_member(job, np.array([getattr(effect, axis.component) for effect in over.effects]))
    factors = by_member(job, factors) if factors.shape[-1] > 1 else factors[..., None]
    # A row may change its pattern from station to station, so each pattern is carried along the whole column.
    low, high = (
        np.full((2, factors.shape[1], job.count, factors.shape[-1]), np.inf) * np.array([1, -1])[:, None, None, None]
    )
    for station in range(job.stations_each):
        M = (moments[:, None, :, station, None] * factors).sum(axis=0)
        M = np.where(over.valid[:, station, None, None], M, np.nan)
        low, high = np.fmin(low, M), np.fmax(high, M)
    low, high = (
        bound.repeat(job.stations_each // bound.shape[-1], axis=-1).reshape(len(bound), -1) for bound in (low, high)
    )
    one_way = (low * high > 0) & (over.valid.sum(axis=1, keepdims=True) > job.count)
    least, largest = np.sort(np.abs([low, high]), axis=0)
    ratio = np.divide(least, largest, out=np.zeros_like(low), where=one_way)
    return given(f"r_M_{axis.index}", ratio, "", "least moment along the column, over the largest")


def is_symmetric(job: Job) -> bool:
    """Whether the concrete and the steel both have their centroids at the middle of the section."""
    section, layers = job.section, job.layers
    offsets: list[Array | float] = [
        section.z_c - section.height / 2,
        section.y_c - section.width / 2,
        _mean_of_bars(job, layers.z.T - section.z_c),
        _mean_of_bars(job, layers.y.T - section.y_c),
    ]
    largest = np.abs(np.broadcast_arrays(*offsets)).max(axis=0)
    return everywhere(job, largest < 0.01 * np.minimum(section.width, section.height))


def mean_strength(job: Job, name: str, strengths: Sequence[Term], label: str) -> Term:
    """Of the layers, by their areas."""
    mean = _mean_of_bars(job, np.array([[float(strength)] for strength in strengths]))
    return given(name, mean, "MPa", label, rests_on=strengths)


def _mean_of_bars(job: Job, values: Array) -> Array:
    """Of (layer, layout)."""
    area = job.layers.area.T
    return np.asarray((area * values).sum(axis=0) / area.sum(axis=0).clip(1e-30))
