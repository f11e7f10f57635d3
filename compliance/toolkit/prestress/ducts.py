"""The geometry of ducts and tendon paths."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Term, given, largest, let, sqrt
from compliance.mechanics.elastic import Properties, properties
from compliance.mechanics.polygons import clearance
from compliance.plugin.job import Job, per_job
from compliance.plugin.outcomes import Criterion, NotApplicable, Note
from compliance.toolkit.prestress.tendons import by_tendon


def require_ducts(job: Job) -> None:
    if not job.prestress.post_tensioned:
        raise NotApplicable("The member is not post-tensioned.")


@per_job
def duct_diameters(job: Job) -> Array:
    """(layout, layer): zero for bars, for strands without ducts, and where a tendon is absent."""
    found = np.zeros(len(job.layers.is_tendon))
    if job.member.prestress:
        found[job.layers.is_tendon] = [tendon.duct or 0 for tendon in job.prestress.tendons]
    return np.asarray(found * (job.layers.area > 0))


def duct_holes(job: Job) -> tuple[Array, Array]:
    """(layout, layer): the area that each layer takes from the concrete before grouting, and its own second moment."""
    duct = duct_diameters(job)
    return np.where(duct > 0, np.pi * duct**2 / 4, job.layers.area), np.pi * duct**4 / 64


def without_ducts(job: Job) -> Properties:
    """The concrete alone, before grouting."""
    area, own_I = duct_holes(job)
    return properties(job.section, job.layers.z, -area * job.layers.is_tendon, -own_I)


def _side_by_side(job: Job, clear: Array | float = 0.0) -> Mask:
    """(layout, layer, layer): ducts that are not `clear` above each other. A duct is beside itself."""
    duct, z = duct_diameters(job), job.layers.z
    gap = np.abs(z[:, :, None] - z[:, None, :]) - (duct[:, :, None] + duct[:, None, :]) / 2
    return np.asarray((gap < np.asarray(clear)[..., None] - 1e-6) & (duct[:, :, None] > 0) & (duct[:, None, :] > 0))


def taken_from_web(job: Job, web: Array, share: float, wider_than: float = 0.0) -> Array:
    """The sum of duct diameters at the worst level of a web of that width, times `share`.

    Only ducts count that are `wider_than` that part of one web.
    """
    duct, widths = duct_diameters(job), job.section.width_at(job.layers.z)
    webs = max(len(job.section.chords(job.section.z_c)), 1) if wider_than else 1
    counted = (duct > wider_than * widths / webs) * share * duct
    taken = (_side_by_side(job) * counted[:, None, :]).sum(axis=2)
    left = np.where(duct > 0, widths - taken, np.inf).min(axis=1, initial=np.inf)
    return np.asarray(np.clip(web - left, 0, web))


@dataclass(frozen=True)
class DuctGeometry:
    """Terms with a first axis for the tendon."""

    phi: Term
    present: Mask
    cover: Term


def duct_geometry(job: Job) -> DuctGeometry:
    require_ducts(job)
    layers, duct = job.layers, duct_diameters(job)
    points = np.column_stack([layers.y.ravel(), layers.z.ravel()])
    to_surface = clearance(job.section.rings, points).reshape(duct.shape)
    # A duct without an offset only marks its height: in a box, the middle of the two webs is the void.
    to_edge = np.minimum(layers.z, job.section.height - layers.z)
    webs = job.section.width_at(layers.z) / 4
    cover = np.where(to_surface > 0, to_surface, np.minimum(to_edge, webs)) - duct / 2
    return DuctGeometry(
        given("phi_duct", by_tendon(job, duct), "mm", "diameter of the duct"),
        by_tendon(job, duct) > 0,
        given("c", by_tendon(job, cover), "mm", "cover to it"),
    )


def _webs(job: Job) -> tuple[Array, Array]:
    """(layout, layer): how many webs share the ducts at that height, and the narrowest. Each needs its own cover."""
    heights, index = np.unique(job.layers.z, return_inverse=True)
    widths = [[b - a for a, b in job.section.chords(z)] or [0] for z in heights.tolist()]
    found = np.array([(len(webs), min(webs)) for webs in widths])[index.reshape(job.layers.z.shape)]
    return found[..., 0], found[..., 1]


def duct_spacing(job: Job, across: Term, above: Term, cover: Callable[[], Term]) -> list[Criterion]:
    """Ducts that are not `above` each other by enough must be `across` from each other by enough."""
    layers, duct, tendons = job.layers, duct_diameters(job), job.layers.is_tendon
    needed = np.zeros_like(duct)
    needed[:, tendons] = np.broadcast_to(above.value, by_tendon(job, duct).shape)[:, 0].T
    beside = _side_by_side(job, needed)
    count, offset = beside.sum(axis=2), any(tendon.is_offset for tendon in job.prestress.tendons)
    if not offset:
        webs, width = _webs(job)
        count = np.ceil(count / webs).astype(int)
    if not (count > 1).any():
        raise NotApplicable("No two ducts lie side by side, or too close above each other.")
    if offset:
        gaps = np.abs(layers.y[:, :, None] - layers.y[:, None, :]) - (duct[:, :, None] + duct[:, None, :]) / 2
        nearest = np.where(beside & ~np.eye(len(tendons), dtype=bool), gaps, np.inf).min(axis=2)
        clear = given("s", by_tendon(job, nearest), "mm", "clear distance to the nearest duct beside it")
    else:
        b = given("b", by_tendon(job, width), "mm", "width of the concrete there")
        n = given("n", by_tendon(job, count), "", "ducts side by side")
        largest_first = -np.sort(-(beside * duct[:, None, :]), axis=2)
        in_one_web = (largest_first * (np.arange(len(tendons)) < count[..., None])).sum(axis=2)
        taken = given("Sigmaphi", by_tendon(job, in_one_web), "mm", "their diameters")
        clear = let("s", (b - 2 * cover() - taken) / (n - 1), "mm", "clear distance, if they are spread evenly")
    rule, applies = job.tables.rule("ducts.spacing"), by_tendon(job, count) > 1
    return [Criterion("Spacing of ducts", rule, across, clear, applies=applies, shown=[above])]


def tendon_radius(job: Job) -> list[Criterion]:
    require_ducts(job)
    prestress, stations = job.prestress, job.stations
    radii, places, kinks = np.array([path.sharpest() for path in job.member.paths]).T[:, :, None, None]
    if not np.isfinite(radii).any():
        raise NotApplicable("The tendons are straight.")
    if prestress.least_radius:
        R_min = given("R_min", prestress.least_radius, "m", "least radius, as stated")
    else:
        c, strength = job.tables.constants("ducts.radius"), prestress.strand.strength
        F_pk = given(
            "F_pk", by_tendon(job, job.layers.area.max(axis=0, keepdims=True)) * strength, "kN", "breaking force"
        )
        R_min = let("R_min", largest(c.factor * sqrt(F_pk), c.least), "m", "least radius, unless least_radius is given")
    R = given("R", radii, "m", "sharpest curve of the tendon")
    nearest = np.abs(stations.x - places).argmin(axis=-1, keepdims=True) == np.arange(len(stations))
    notes = [Note("The profile has a kink here, taken as rounded over half of each piece beside it.", kinks > 0)]
    rule = job.tables.rule("ducts.curvature")
    return [Criterion("Radius", rule, R_min, R, applies=nearest & np.isfinite(radii), notes=notes)]
