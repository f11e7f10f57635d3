"""The two states that the code looks at, as stresses in the uncracked concrete section."""

from dataclasses import dataclass

from compliance.formula import ONE, ZERO, Term, given, let
from compliance.plugin import Combinations, Effect, Job, NotApplicable, at_transfer, in_service, per_job, say
from compliance.toolkit.prestress import Stage, with_secondary_gap, without_ducts
from compliance.toolkit.rows import Array
from compliance.toolkit.sections import sideways_stress
from compliance_bab87.materials.losses import tendon_forces


def prestressed_only(job: Job) -> None:
    if not job.member.prestress:
        raise NotApplicable("The code covers prestressed members only.")


def present_or_absent(effect: Effect) -> tuple[Term, Term]:
    return (ONE, ONE) if effect.case.kind == "permanent" else (ZERO, ONE)


@per_job
def service_loads(job: Job) -> Combinations:
    return with_secondary_gap(job, in_service(job, "service", [present_or_absent]))


@dataclass(frozen=True)
class ConcreteSection:
    F_b: Term
    I_b: Term
    d: Term
    z_b: Term
    W_b1: Term
    W_b2: Term


@per_job
def gross(job: Job) -> ConcreteSection:
    return _section(job, "b", "gross section", job.section.area, job.section.z_c, job.section.I)


@per_job
def before_grouting(job: Job) -> ConcreteSection:
    if not job.prestress.post_tensioned:
        return gross(job)
    found = without_ducts(job)
    return _section(job, "n", "section without the ducts", found.A, found.z_c, found.I)


def _section(
    job: Job, index: str, title: str, area: Array | float, centroid: Array | float, inertia: Array | float
) -> ConcreteSection:
    I = given(f"I_{index}", inertia, "mm4", say("second moment, {section}", section=title))
    d = given("d", job.section.height, "mm", "overall depth")
    z = given(f"z_{index}", centroid, "mm", "height of its centroid")
    W_1 = let(f"W_{index}1", I / z, "mm3", "section modulus, bottom")
    W_2 = let(f"W_{index}2", I / (d - z), "mm3", "section modulus, top")
    return ConcreteSection(given(f"F_{index}", area, "mm2", say("area, {section}", section=title)), I, d, z, W_1, W_2)


@dataclass(frozen=True)
class Stresses:
    over: Combinations
    section: ConcreteSection
    prestress: Stage
    N_k: Term
    M_k: Term
    N: Term
    M: Term
    bottom: Term
    top: Term
    centroid: Term
    sideways: Term
    """What M_z adds at one side, and takes from the other."""


@per_job
def transfer(job: Job) -> Stresses:
    return _stresses(job, at_transfer(job), tendon_forces(job).initial, before_grouting(job), "0")


@per_job
def service(job: Job) -> Stresses:
    return _stresses(job, service_loads(job), tendon_forces(job).final, gross(job), "t")


def _stresses(job: Job, over: Combinations, prestress: Stage, s: ConcreteSection, time: str) -> Stresses:
    job.require_symmetry()
    N_k = prestress.P
    e_bk = let("e_bk", s.z_b - prestress.z_p, "mm", "eccentricity of the prestress")
    M_k = let(f"M_k{time}", prestress.M_2 - N_k * e_bk, "kNm", "moment of the prestress")
    loads = "g" if time == "0" else "q"
    N = over.force("N", f"N_{loads}", "axial force of the loads")
    M = over.force("M", f"M_{loads}", "moment of the loads")
    if s is not gross(job):
        M = (
            let(f"M_{loads}_n", M + N * (s.z_b - gross(job).z_b), "kNm", "about the net centroid")
            if N is not ZERO
            else M
        )
    centroid = let(f"sigma_bT{time}", (N - N_k) / s.F_b, "MPa", "stress at the centroid")
    bottom = let(f"sigma_b1{time}", centroid + (M + M_k) / s.W_b1, "MPa", "stress at the bottom")
    top = let(f"sigma_b2{time}", centroid - (M + M_k) / s.W_b2, "MPa", "stress at the top")
    return Stresses(over, s, prestress, N_k, M_k, N, M, bottom, top, centroid, sideways_stress(job, over))
