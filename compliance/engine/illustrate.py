"""The diagrams of a member under one code."""

import numpy as np

from compliance.arrays import Array, Mask
from compliance.plugin import Combinations, Job
from compliance.results.diagrams import Band, Envelope, Interaction, MomentResistance, PrestressForces, Series
from compliance.toolkit.prestress.tendons import TendonForces, equivalent_loads
from compliance.toolkit.sections.bending import Failure


def _along(job: Job, values: Array) -> Series:
    return tuple(np.broadcast_to(values, len(job.stations)).tolist())


def _band(values: Array, valid: Mask | bool = True) -> Band:
    least, greatest = values.min(axis=0, where=valid, initial=np.inf), values.max(axis=0, where=valid, initial=-np.inf)
    return tuple(least.tolist()), tuple(greatest.tolist())


def envelope(combinations: Combinations) -> Envelope:
    job = combinations.job
    M, V = combinations.force("M").value / 1e6, combinations.force("V").value / 1e3
    names = tuple(job.stations.names or ())
    return Envelope(
        combinations.title,
        _along(job, job.stations.x / 1e3),
        names,
        _band(M, combinations.valid),
        _band(V, combinations.valid),
    )


def moment_resistance(failure: Failure) -> MomentResistance:
    job, solver = failure.resistance.job, failure.resistance.solver
    layouts = np.arange(len(solver.layers.z))
    sagging, hogging = (
        np.nan_to_num(solver.moment(np.zeros(len(layouts)), np.full(len(layouts), sense), layouts).factor.clip(0)) / 1e6
        for sense in (True, False)
    )
    x = _along(job, job.stations.x / 1e3)
    return MomentResistance(x, _band(failure.M.value / 1e6), (_along(job, -hogging), _along(job, sagging)))


def prestress(job: Job, forces: TendonForces) -> PrestressForces:
    final = forces.final
    pulls = forces.after_friction, forces.after_draw_in, forces.initial.pull, final.pull
    after_friction, after_draw_in, initial, lasting = (_along(job, pull.sum(axis=1) / 1e3) for pull in pulls)
    curved = any(tendon.profile for tendon in job.prestress.tendons)
    return PrestressForces(
        tuple(None if np.isnan(at) else at / 1e3 for at in job.stations.x.tolist()),
        after_friction,
        after_draw_in,
        initial,
        lasting,
        _along(job, (final.pull * (job.layers.z - job.section.z_c)).sum(axis=1) / 1e6),
        _along(job, final.M_2.value / 1e6),
        tuple(tuple(jacks) for jacks in forces.elongations),
        tuple(equivalent_loads(job, final.pull) if curved else ()),
        forces.location,
        tuple(forces.steps),
    )


def interaction(failure: Failure) -> Interaction:
    solver = failure.resistance.solver
    N, M, M_z = (np.broadcast_to(term.value, failure.shape).ravel() for term in (failure.N, failure.M, failure.M_z))
    worst = int(np.nan_to_num(failure.found.factor, nan=np.inf).argmin())

    def around(start: Array, first: Array, second: Array, count: int) -> Array:
        turn = np.linspace(0, 2 * np.pi, count, endpoint=False) + 1e-3
        directions = first[:, None] * np.cos(turn) + second[:, None] * np.sin(turn)
        found = solver.meet(np.tile(start[:, None], count), directions, np.zeros(count, dtype=np.intp))
        return np.asarray((start[:, None] + found.factor * directions)[:, found.factor > 0])

    along_N, along_M, along_M_z = np.eye(3)
    # From inside the diagram, its rays meet the tension corner as densely as the rest.
    middle = -0.3 * solver.law.strength * solver.section.area * along_N
    diagram = around(middle, along_N, solver.section.height / 6 * along_M, 72)
    contour = around(N[worst] * along_N, solver.section.height * along_M, solver.section.width * along_M_z, 36)
    loads = np.unique(np.column_stack([N / 1e3, M / 1e6]).round(1), axis=0)
    return Interaction(
        tuple((n / 1e3, m / 1e6) for n, m, _ in diagram.T.tolist()),
        tuple((n, m) for n, m in loads[:: len(loads) // 150 + 1].tolist()),
        float(N[worst] / 1e3),
        tuple((m / 1e6, m_z / 1e6) for _, m, m_z in contour.T.tolist()),
        (float(M[worst] / 1e6), float(M_z[worst] / 1e6)),
    )
