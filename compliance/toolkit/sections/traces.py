"""What an analysis leaves where it means nothing. A trace of a force brings none of that force's rules."""

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Term
from compliance.formula.terms import values_of
from compliance.model.shapes import IShape, Tee
from compliance.plugin.batch import measured
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job

TRACE_OF_BENDING = 0.05
TRACE_OF_SHEAR = 0.02
SLIGHT_TORSION = 0.1
"""Stresses of the gross section, in MPa. The last is less than a tenth of the stress that cracks it."""


def edge_stress(job: Job, M: Term | Array) -> Array:
    """The tension that the moment alone gives the gross section."""
    M = values_of(M)
    section = job.section
    return np.asarray(np.abs(M) * np.where(M > 0, section.z_c, section.height - section.z_c) / section.I)


def bent(job: Job, M: Term | Array) -> Mask:
    M, section = values_of(M), job.section
    trace = TRACE_OF_BENDING * section.I
    return np.asarray((M > trace / section.z_c) | (M < trace / (section.z_c - section.height)))


def sheared(job: Job, V: Term | Array) -> Mask:
    V = values_of(V)
    return np.asarray(np.abs(V) > TRACE_OF_SHEAR * job.section.area)


def twisted(job: Job, over: Combinations, above: float = TRACE_OF_SHEAR) -> Mask:
    """The rows in which the torque stresses the solid section, or a web without its flanges, by more than that."""
    shape, section = job.member.section, job.member.outline
    area, perimeter = np.asarray(section.area), np.asarray(section.perimeter)
    if isinstance(shape, Tee | IShape):
        web = measured(shape, lambda own: own.web)
        area, perimeter = web * section.height, 2 * (web + section.height)
    wall = area / perimeter
    return np.asarray((np.abs(over.force("M_T").value) > above * 2 * wall * (area / 2 + wall**2)) & over.valid)
