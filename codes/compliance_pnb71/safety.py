"""Safety against cracking and against failure: one global factor on the service loads."""

import math

from compliance.formula import ONE, ZERO, Term, let, magnitude, select, where
from compliance.plugin import Combinations, Criterion, Effect, Job, Note, for_resistance, per_job
from compliance.toolkit.prestress import with_secondary, with_secondary_gap
from compliance.toolkit.rows import acts, holds
from compliance.toolkit.sections import Behaviour, Failure, Resistance
from compliance_bab87 import materials
from compliance_bab87.materials.losses import tendon_forces
from compliance_pnb71.stages import gross, service

MATERIAL_TABLES = materials.TABLES


def cracking(job: Job) -> list[Criterion]:
    """Safety against cracking, at each edge."""
    stresses, s = service(job), gross(job)
    gamma_p, f_bzs = job.tables.value("safety.cracking"), materials.flexural_tensile_strength(job)
    M, N = stresses.M, stresses.N
    # Axial tension grows with the loads; compression is not trusted to.
    N_p = select(N > 0, gamma_p * N, N)
    criteria = []
    for title, edge, W, sign, stretched in (("Bottom edge", 1, s.W_b1, 1, M >= 0), ("Top edge", 2, s.W_b2, -1, M < 0)):
        applies = (stretched) | (N > 0) | (stresses.sideways > 0)
        bending = stresses.M_k / W
        axial = (stresses.N_k - N_p) / s.F_b
        axial = axial - gamma_p * stresses.sideways
        sigma_bk = let(f"sigma_bk{edge}", axial - bending if sign > 0 else axial + bending, "MPa", "precompression")
        M_p = let("M_p", W * (sigma_bk + f_bzs), "kNm", "cracking moment")
        demand = let("M_p_req", gamma_p * (M if sign > 0 else -M), "kNm", "cracking moment required")
        achieved = let(
            "gamma_p_achieved",
            select(stretched, M_p / magnitude(M), math.nan),
            "",
            "safety against cracking, achieved",
        )
        rule, notes = job.tables.rule("safety.cracking"), [Note("This edge cracks without any moment.", holds(M_p < 0))]
        criteria.append(Criterion(title, rule, demand, M_p, stresses.over, applies, shown=[achieved], notes=notes))
    return criteria


@per_job
def resistance(job: Job) -> Resistance:
    return materials.resistance(job, tendon_forces(job).final)


def behaviour(job: Job) -> Behaviour:
    return materials.behaviour(job, tendon_forces(job).final)


@per_job
def solved(job: Job) -> tuple[Combinations, Failure, Term]:
    """The loads, the failure, and the safety achieved. The secondary moment counts among the loads."""
    gamma, favourable = job.tables.value("safety.failure"), job.tables.value("safety.favourable")

    def factored(effect: Effect) -> tuple[Term, Term]:
        return favourable if effect.case.kind == "permanent" else ZERO, gamma

    if job.member.redistribution:
        job.note("The code is not known to allow redistribution, so it checks the elastic moments.")
    over = with_secondary_gap(job, for_resistance(job, "failure", [factored], redistribute=False))
    # Cases that came factored have no service level, and so no safety factor to show.
    unfactored, as_given = (
        over.with_factors({gamma: ONE, ONE: ZERO, favourable: ZERO}),
        over.with_factors({gamma: ZERO}),
    )
    M_q = with_secondary(job, unfactored, tendon_forces).force("M", "M_q", "moment of the loads")
    M_u = let("M_u", gamma * M_q + as_given.force("M"), "kNm", "failure moment required")
    found = resistance(job).failure(
        over.force("N", "N_u", "axial force at that level"), M_u, over.force("M_z", "M_z_u")
    )
    service_level = where(acts(M_u), magnitude(M_q), magnitude(unfactored.force("N", "N_q")))
    return (
        over,
        found,
        let(
            "gamma_achieved",
            where(
                acts(found.M_z, as_given.force("M")),
                gamma * found.capacity / found.moment,
                found.capacity / service_level,
            ),
            "",
            "safety against failure, achieved",
        ),
    )


def failure(job: Job) -> list[Criterion]:
    """Safety against failure."""
    over, found, achieved = solved(job)
    return [found.criterion(job.tables.rule("safety.failure"), over, [achieved], [materials.pivot_note(job, found)])]
