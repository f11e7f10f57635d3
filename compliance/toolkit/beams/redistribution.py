"""The supports at which moments were lowered, and how their sections fail."""

from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Mask
from compliance.mechanics.integration import concrete_forces
from compliance.plugin.job import Job
from compliance.plugin.outcomes import NotApplicable
from compliance.toolkit.sections.bending import Resistance
from compliance.toolkit.sections.chords import one_side


@dataclass(frozen=True)
class Supports:
    """By station, for failure in hogging."""

    applies: Mask
    neutral_axis: Array
    concrete_force: Array
    depth: Array
    """The effective depth."""
    width: Array
    """Of the compressed edge."""


def redistributed_supports(job: Job, resistance: Resistance) -> Supports:
    if not job.member.redistribution:
        raise NotApplicable("No moments are redistributed.")
    job.require_upright_bending()
    beam, x = job.member.beam, job.stations.x
    restrained = np.column_stack([beam.nodes[:-1], beam.nodes[1:]])[beam.redundant_ends]
    solver, every = resistance.solver, np.arange(len(x))
    found = solver.moment(np.zeros(len(x)), np.zeros(len(x), dtype=bool), every)
    frame = solver.frame(every, found.angle)
    depth = found.e0 / found.k - frame.bottom
    force = -concrete_forces(frame, solver.law, found.e0, found.k)[0]
    return Supports(np.isin(x, restrained), depth, force, one_side(job, False, 1).depth, job.section.strip_width[0])
