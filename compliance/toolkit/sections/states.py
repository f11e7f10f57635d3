"""The state of a section in one row, in a form that a reader can check by hand."""

import math

import numpy as np

from compliance.formula import Row, Term, at_row
from compliance.mechanics.boundary import Boundary, Meeting
from compliance.mechanics.integration import Frame, concrete_forces, steel_strains
from compliance.mechanics.laws import stress_profile
from compliance.mechanics.steel import Layers
from compliance.plugin.job import Job
from compliance.results.diagrams import InnerForce, SectionState
from compliance.text import say


def linear_state(job: Job, bottom: Term, top: Term, row: Row) -> SectionState:
    edges = -job.section.z_c, job.section.height - job.section.z_c
    return SectionState(edges, (float(at_row(bottom.value, row)), float(at_row(top.value, row))))


def solved_state(solver: Boundary, layers: Layers, found: Meeting, index: int, station: int) -> SectionState | None:
    """Integrates the plane of row `index` afresh, so the printed balance is a proof and not an echo."""
    e0, k, angle = found.e0[[index]], found.k[[index]], found.angle[[index]]
    if not np.isfinite(e0 + k).all():
        return None
    layers = layers.take(np.array([station]))
    frame = Frame.level(solver.section, layers).turned(solver.section.sides(np.array([station])), angle)
    N_c, M_c, _ = concrete_forces(frame, solver.law, e0, k)[:, 0].tolist()
    forces = [InnerForce(say("concrete"), -M_c / N_c, N_c)] if N_c else []
    strains = steel_strains(frame, e0, k)[0]
    stresses = solver.steel.stress(strains)
    for i in np.flatnonzero(frame.area[0]):
        area, strain, stress = float(frame.area[0, i]), float(strains[i]), float(stresses[i])
        forces.append(
            InnerForce(
                layers.names[i] if layers.names else say("steel"),
                float(frame.u[0, i]),
                area * stress,
                area,
                strain,
                stress,
            )
        )

    section, cos, sin, present = solver.section, math.cos(angle[0]), math.sin(angle[0]), frame.area[0] > 0

    def turned(y: float, z: float) -> tuple[float, float]:
        y, z = y - section.y_c, z - section.z_c
        return y * cos - z * sin, z * cos + y * sin

    # Points crowd into the compression zone, where the stress curves.
    bottom, top = float(frame.bottom[0]), float(frame.top[0])
    neutral = float(np.clip(e0[0] / k[0], bottom, top)) if k[0] else bottom
    levers = np.unique([bottom, top, *np.linspace(neutral, top if k[0] >= 0 else bottom, 41)])
    concrete = e0 - k * levers
    return SectionState(
        tuple(levers.tolist()),
        tuple(stress_profile(solver.law, concrete).tolist()),
        (float(concrete[0]), float(concrete[-1])),
        tuple(sorted(forces, key=lambda force: -force.lever)),
        sum(force.force for force in forces),
        -sum(force.force * force.lever for force in forces),
        float(angle[0]),
        tuple(tuple(turned(y, z) for y, z in ring.tolist()) for ring in section.rings),
        tuple(zip(frame.v[0, present].tolist(), frame.u[0, present].tolist(), strict=True)),
    )
