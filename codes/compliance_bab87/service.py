"""Stresses under the real loads: uncracked, cracked, and cracked after creep and shrinkage."""

from dataclasses import dataclass

import numpy as np

from compliance.formula import ONE, ZERO, Term, given, largest, let, number
from compliance.plugin import Combinations, Effect, Job, NotApplicable, per_job, per_section, with_lasting_part
from compliance.toolkit.rows import Array, Mask, anywhere
from compliance.toolkit.sections import CrackedRows, FreeStrain, corner_tension, narrowed_in_tension, properties
from compliance_bab87.materials import concrete_modulus, steel_modulus
from compliance_bab87.materials.creep import creep, shrinkage

BRIEF = number(1)
"""The factor on a load that does not last."""


def reinforced_only(job: Job) -> None:
    if job.member.prestress:
        raise NotApplicable("Only the failure checks are extended to prestressed members.")


@per_job
def _combinations(job: Job, whole_beam: bool) -> tuple[Combinations, Combinations]:
    def factors(effect: Effect) -> tuple[Term, Term]:
        if effect.case.kind == "permanent":
            return ONE, ONE
        return ZERO, ONE if effect.case.category in job.tables.words("service.lasting") else BRIEF

    return with_lasting_part(job, "service", factors, BRIEF, whole_beam)


def loads(job: Job, whole_beam: bool = False) -> Combinations:
    return _combinations(job, whole_beam)[0]


def lasting(job: Job, whole_beam: bool = False) -> Combinations:
    """The same rows without the loads that do not last."""
    return _combinations(job, whole_beam)[1]


@per_section
def moduli(job: Job) -> Array:
    return np.array([float(steel_modulus(job, bar.bars.steel)) for bar in job.member.placed])


@dataclass(frozen=True)
class Transformed:
    A: Term
    z: Term
    I: Term


@per_section
def transformed(job: Job, E: Term, index: str = "i") -> Transformed:
    found = properties(job.section, job.layers.z, job.layers.area * moduli(job) / E.value[..., None])
    return Transformed(
        given(f"A_{index}", found.A, "mm2", "area of the transformed section", rests_on=[E]),
        given(f"z_{index}", found.z_c, "mm", "height of its centroid"),
        given(f"I_{index}", found.I, "mm4", "its second moment"),
    )


@per_job
def edge_tension(job: Job, over: Combinations, index: str) -> Term:
    """As if the section had not cracked."""
    ratios = moduli(job) / float(concrete_modulus(job))
    if job.bends_sideways:
        corner = corner_tension(job, over, ratios)
        basis = [*forces(job, over, index), over.force("M_z", f"M_z_{index}", "the same about the vertical axis")]
        return given(f"sigma_bz_{index}", corner, "MPa", "tension at a corner, if uncracked", rests_on=basis)
    s, d = transformed(job, concrete_modulus(job)), given("d", job.section.height, "mm", "overall depth")
    N, M = forces(job, over, index)
    narrowed = narrowed_in_tension(job, M, ratios)
    k = (
        given("k_ef", narrowed, "", "for the flange that is effective in tension")
        if anywhere(job, narrowed > 1)
        else ONE
    )
    M = M + N * (s.z - given("z_b", job.section.z_c, "mm", "height of the gross centroid"))
    return let(
        f"sigma_bz_{index}", k * (N / s.A + largest(M * s.z, -M * (d - s.z)) / s.I), "MPa", "tension, if uncracked"
    )


@per_job
def forces(job: Job, over: Combinations, index: str) -> tuple[Term, Term]:
    label = "of the lasting loads" if index == "g" else "of all loads"
    return over.force("N", f"N_{index}", label), over.force("M", f"M_{index}", label)


@per_job
def _at_first(job: Job, over: Combinations, index: str, stations: bytes, E: Term) -> CrackedRows:
    return CrackedRows(
        job, E, moduli(job), *forces(job, over, index), np.frombuffer(stations, bool), M_z=over.force("M_z")
    )


def cracked(job: Job, over: Combinations, index: str, stations: Mask, E: Term | None = None) -> CrackedRows:
    return _at_first(job, over, index, stations.tobytes(), E or concrete_modulus(job))


def aged(job: Job, over: Combinations, stations: Mask) -> tuple[CrackedRows, list[Term]]:
    """With the age-adjusted modulus: the strain at first loading creeps, and the steel holds it back."""
    phi, chi, epsilon_s = creep(job), job.tables.value("creep.ageing"), shrinkage(job)
    E = let("E_b_infty", concrete_modulus(job) / (1 + chi * phi), "GPa", "age-adjusted modulus")
    free = FreeStrain.of_creep(cracked(job, over, "g", stations), phi * (1 - chi), epsilon_s)
    N, M = forces(job, over, "g")
    return CrackedRows(job, E, moduli(job), N, M, stations, M_z=over.force("M_z"), free=free), [E, epsilon_s]
