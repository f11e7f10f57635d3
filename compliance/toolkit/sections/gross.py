"""Measures and stresses of the concrete alone."""

from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Term
from compliance.mechanics import web
from compliance.mechanics.section import Section
from compliance.model.shapes import IShape, Tee
from compliance.plugin.batch import measured
from compliance.plugin.job import Job


def stress_at(job: Job, N: Term, M: Term, z: Array | float) -> Array:
    section = job.section
    return np.asarray(N.value / section.area - M.value * (z - section.z_c) / section.I)


def edge_tension(job: Job, N: Term, M: Term) -> Array:
    return np.maximum(stress_at(job, N, M, 0), stress_at(job, N, M, job.section.height))


def critical_height(job: Job, N: Term, M: Term, V: Term, ducts: Term) -> Array:
    """Where the principal tension is greatest, with the width that the ducts take."""
    return web.critical_height(job.section, N.value, M.value, V.value, ducts.value)


@dataclass(frozen=True)
class Cut:
    """Level through the section."""

    section: Section
    z: Array | float
    width: Array
    """Less what the ducts take."""
    first_moment: Array
    """Of the area beyond it."""

    @property
    def in_edge_zone(self) -> Mask:
        """In a flange, or in a web that runs out to the edge without one."""
        return web.in_edge_zone(self.section, np.asarray(self.z))


def cut_at(job: Job, z: Array | float, ducts: Term) -> Cut:
    section = job.section
    return Cut(section, z, section.width_at(z) - ducts.value, section.below(z)[1])


def varies_in_width(job: Job) -> bool:
    return bool(np.ptp(job.section.strip_width) > 0 or job.section.strip_slope.any())


def web_width(job: Job) -> Array | float:
    """The centroid of a wide tee lies in its flange."""
    shape = job.member.section
    return (
        measured(shape, lambda own: own.web)
        if isinstance(shape, Tee | IShape)
        else job.section.width_at(job.section.z_c)
    )


def compressed_width(job: Job, sagging: Mask) -> Array:
    return job.section.width_at(np.where(sagging, job.section.height, 0.0))


def concrete_down_to(job: Job, d: Term, sagging: Mask) -> Array:
    """The area between the compressed edge and that depth."""
    section = job.section
    below = section.below(np.nan_to_num(np.where(sagging, section.height - d.value, d.value)))[0]
    return np.where(sagging, section.area - below, below)


def greatest_slenderness(job: Job, length: float, length_z: float) -> Array:
    section = job.section
    return np.asarray(
        np.maximum(length / np.sqrt(section.I / section.area), length_z / np.sqrt(section.I_lateral / section.area))
    )
