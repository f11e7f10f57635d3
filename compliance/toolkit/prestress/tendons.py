"""The force in the tendons at one time, and what it does to the beam."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from compliance.arrays import Array
from compliance.formula import ZERO, Step, Term, given, let
from compliance.mechanics.beam import GAUSS
from compliance.mechanics.elastic import at_layers, resultant, uncracked_planes
from compliance.mechanics.steel import Layers
from compliance.plugin.job import Job, per_job
from compliance.results.diagrams import EquivalentLoad


@dataclass(frozen=True)
class Stage:
    pull: Array
    """(layout, layer): the force in each layer, zero in bars."""
    P: Term
    z_p: Term
    V_p: Term
    """The tendons' vertical component, as a shear force."""
    V_2: Term
    M_2: Term
    """Secondary forces: those of the reactions with which the supports resist the prestress."""


@dataclass(frozen=True)
class TendonForces:
    after_friction: Array
    after_draw_in: Array
    initial: Stage
    final: Stage
    elongations: Sequence[Sequence[float]] = ()
    stations: Sequence[float] = ()
    """Where a force line turns, so that a station is wanted."""
    location: str = ""
    steps: Sequence[Step] = ()

    def extreme_stresses(self, job: Job) -> tuple[Array, Array]:
        """The largest in any tendon after transfer, and the least in the end."""
        area = by_tendon(job, job.layers.area)
        initial, final = (by_tendon(job, stage.pull) / area for stage in (self.initial, self.final))
        return initial.max(), final.min(where=final > 0, initial=final.max())

    def transmitted(self, at_first: Term, in_the_end: Term) -> "TendonForces":
        """With those shares of each tendon's force, by station."""
        initial, final = (
            replace(stage, pull=stage.pull * share.value.reshape(-1, 1))
            for stage, share in ((self.initial, at_first), (self.final, in_the_end))
        )
        return replace(self, initial=initial, final=final)


def jack_forces(job: Job) -> Array:
    pull = np.zeros(len(job.layers.is_tendon))
    pull[job.layers.is_tendon] = [tendon.total_force for tendon in job.prestress.tendons]
    return np.asarray(pull * (job.layers.area > 0))


def stated_forces(job: Job) -> Array:
    """The force of each tendon at its jack, for `tendon_stress`."""
    return np.asarray(jack_forces(job).max(axis=0, keepdims=True))


@per_job
def slopes(job: Job) -> Array:
    """(layout, layer)"""
    found = np.zeros_like(job.layers.z)
    if len(found) > 1:
        along = [path.height.at(job.stations.x, job.stations.from_left)[1] for path in job.member.paths]
        found[:, job.layers.is_tendon] = np.transpose(along)
    return found


def stage(job: Job, pull: Array, P: Term, time: str, of_final: float = 1.0) -> Stage:
    """`of_final` scales the secondary forces that a case gives for the final prestress."""
    layers = job.layers
    weights = np.where(pull.any(axis=1, keepdims=True), pull, layers.is_tendon)
    z_p = given("z_p", (weights * layers.z).sum(axis=1) / weights.sum(axis=1), "mm", "height of the prestress")
    V_p = V_2 = M_2 = ZERO
    if slopes(job).any():
        vertical = (pull * np.sin(np.arctan(slopes(job)))).sum(axis=1)
        V_p = given(f"V_p{time}", vertical, "kN", "vertical component of the tendons")
    stated = [of_final * np.array([effect.V, effect.M]) for effect in job.effects if effect.case.kind == "secondary"]
    if has_secondary(job):
        V, M = np.sum(stated, axis=0) if stated else _secondary(job, pull)
        V_2 = given(f"V_sec{time}", V, "kN", "secondary shear of the prestress")
        M_2 = given(f"M_sec{time}", M, "kNm", "secondary moment of the prestress")
    return Stage(pull, P, z_p, V_p, V_2, M_2)


def has_secondary(job: Job) -> bool:
    if job.member.spans:
        return job.member.beam.redundancy > 0
    return any(effect.case.kind == "secondary" for effect in job.effects)


def _secondary(job: Job, pull: Array) -> tuple[Array, Array]:
    """The primary moment is an imposed curvature. This equals loading the beam with the equivalent loads."""
    x, beam = job.stations.x, job.member.beam
    points = x[:-1] + np.diff(x) * GAUSS[:, None]
    primary = np.zeros_like(points)
    forces = np.broadcast_to(pull[:, job.layers.is_tendon], (len(x), len(job.member.paths))).T
    for path, P in zip(job.member.paths, forces, strict=True):
        primary += (P[:-1] + np.diff(P) * GAUSS[:, None]) * (path.height.at(points)[0] - job.section.z_c)
    kinks = (primary * np.diff(x) / 2).reshape(1, -1)
    return beam.between(beam.restraint(points.ravel(), False, kinks)[0], x, job.stations.from_left)


def equivalent_loads(job: Job, pull: Array) -> list[EquivalentLoad]:
    """With each piece's mean force: its curvature presses on the concrete, and so do kinks and anchors."""
    x, loads = job.stations.x, []
    forces = np.broadcast_to(pull[:, job.layers.is_tendon], (len(x), len(job.member.paths))).T
    for n, (path, P) in enumerate(zip(job.member.paths, forces, strict=True), 1):
        if not P.any():
            continue
        joints, inside = path.height.joints, P > 0
        at_joints = np.interp(joints, x[inside], P[inside])
        z, after, bend = path.height.at(joints)
        turn = np.append(after[:-1], 0) - np.append(0, path.height.at(joints, True)[1][1:])
        for i, at in enumerate(joints.tolist()):
            anchor = (i == 0) - (i == len(joints) - 1)
            moment = abs(anchor) * at_joints[i] * (z[i] - job.section.z_c)
            if anchor or abs(turn[i]) > 1e-6:
                loads.append(EquivalentLoad(n, at / 1e3, at / 1e3, -at_joints[i] * turn[i] / 1e3, moment / 1e6))
            if i < len(joints) - 1 and bend[i]:
                mean = np.interp(np.linspace(at, joints[i + 1], 9), x[inside], P[inside]).mean()
                loads.append(EquivalentLoad(n, at / 1e3, joints[i + 1] / 1e3, -mean * bend[i]))
    return loads


def decompressed(job: Job, prestress: Stage, E_p: Term, E_c: Term) -> Layers:
    """The layers with each tendon's prestrain, plus the strain that undoes the concrete's shortening beside it."""
    section, layers, pull = job.section, job.layers, prestress.pull
    forces = -resultant(section, layers, pull)
    planes = uncracked_planes(section, layers, np.zeros_like(layers.area), forces, job.member.laterally_restrained)
    own = pull / np.maximum(layers.area * E_p.value, 1e-30)
    return layers.with_prestrain(layers.is_tendon * (own - at_layers(section, layers, planes) / E_c.value))


def by_tendon(job: Job, values: Array) -> Array:
    """From (layout, layer) to (tendon, 1, layout), so that each tendon is a row of its own."""
    return values[:, job.layers.is_tendon].T[:, None, :]


def tendon_stress(job: Job, pull: Array, name: str, force_name: str, area_name: str) -> Term:
    """Zero where a tendon is absent."""
    P = given(force_name, by_tendon(job, pull), "kN", "force in the governing tendon")
    A = given(area_name, by_tendon(job, job.layers.area.max(axis=0, keepdims=True)), "mm2", "area of that tendon")
    return let(name, P / A, "MPa")
