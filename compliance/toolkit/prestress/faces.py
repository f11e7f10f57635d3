"""Tendons near a face that cracks."""

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Term, sqrt
from compliance.plugin.job import Job
from compliance.toolkit.prestress.ducts import duct_diameters
from compliance.toolkit.sections.faces import Face


def with_tendons(job: Job, sagging: Mask, bars: Face, xi: float, zone: Term, phi_factor: Term) -> Face:
    """Those within `zone` times the bars' distance from the face add to the bars, and stand in where there are none.

    `xi` is their bond over that of bars, and `phi_factor` times the root of a tendon's area is its diameter.
    """
    layers, strand, height = job.layers, job.prestress.strand, job.section.height
    depth = np.where(sagging[..., None], layers.z, height - layers.z)
    depth = np.where(layers.is_tendon & (layers.area > 0) & (depth < height / 2), depth, np.inf)
    nearest, has_bars = depth.min(axis=-1), bars.area > 0
    reach = float(zone) * np.where(has_bars, bars.centre, nearest)
    area = np.where(np.isfinite(depth) & (depth <= reach[..., None]), layers.area, 0).sum(axis=-1)
    bundle = layers.area[:, layers.is_tendon].max() if job.prestress.post_tensioned else strand.area
    phi_p = float(phi_factor * sqrt(bundle))
    size = max(duct_diameters(job).max(), strand.diameter)
    width = job.section.width_at(np.where(sagging, nearest, height - nearest).clip(0, height))

    def either(of_bars: Array, of_tendons: Array | float) -> Array:
        return np.where(has_bars | (area == 0), of_bars, of_tendons)

    changed = {
        "area": bars.area + area * xi * np.where(has_bars, bars.phi / phi_p, 1),
        "centre": either(bars.centre, nearest),
        "outermost": either(bars.outermost, nearest),
        "cover": either(bars.cover, nearest - size / 2),
        "spacing": either(bars.spacing, width * bundle / np.where(depth == nearest[..., None], layers.area, 0).sum(-1)),
        "phi": either(bars.phi, phi_p),
        "ribbed": either(bars.ribbed, 0),
    }
    return Face(lambda name: changed[name] if name in changed else getattr(bars, name))
