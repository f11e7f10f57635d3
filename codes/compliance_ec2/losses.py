"""Losses of prestress: 5.10.4 to 5.10.6."""

from compliance.formula import Term, exp, given, largest, let, select, total
from compliance.plugin import Job, at_transfer, later_permanent
from compliance.toolkit import prestress
from compliance.toolkit.prestress import LossMethod, Stage, TendonForces, Tendons
from compliance_ec2 import concrete, steel
from compliance_ec2.creep import creep, creep_of, shrinkage


def tendon_forces(job: Job) -> TendonForces:
    return prestress.tendon_forces(job, METHOD)


def _beside_tendon(job: Job, tendons: Tendons, prestress: Stage) -> Term:
    early = at_transfer(job)
    N_0, M_0 = early.force("N", "N_0"), early.force("M", "M_0", "moment of the loads at transfer")
    return tendons.precompression(prestress, N_0, M_0)


def _elastic(job: Job, tendons: Tendons, anchored: Stage) -> Term:
    """(5.44)"""
    sigma_c = let("Deltasigma_c", _beside_tendon(job, tendons, anchored), "MPa", "compression beside the tendon")
    return tendons.share * steel.strand(job).E / concrete.young(job).E_cm * largest(sigma_c, 0)


def relaxation(job: Job, sigma_pi: Term) -> Term:
    """(3.28) to (3.30), after 500,000 hours."""
    strand = job.prestress.strand
    if not strand.relaxation_class:
        job.note("The strand is taken to be of low relaxation, class 2. If it is not, give strand.relaxation_class.")
    c = job.tables.constants(f"relaxation.class_{strand.relaxation_class or 2}")
    rho = c.rho_1000 if strand.relaxation is None else given("rho_1000", 100 * strand.relaxation, "", "in %, as stated")
    mu = let("mu_p", sigma_pi / steel.tensile_strength(job), "", "level of stress")
    loss = sigma_pi * c.factor * rho * exp(c.exponent * mu) * (c.hours / 1000) ** (c.time * (1 - mu)) / 1e5
    return let("Deltasigma_pr", loss, "MPa", "relaxation")


def _long_term(job: Job, tendons: Tendons, initial: Stage, sigma_pi: Term) -> Term:
    """(5.46), with a term for each later permanent load. Variable loads are not counted on to relieve the creep."""
    t, c, E_p, phi = tendons, job.tables.constants("losses.long_term"), steel.strand(job).E, creep(job)
    alpha = let("alpha_p", E_p / concrete.mature(job).E_cm, "", "modular ratio")
    sigma_c = let("sigma_c0", _beside_tendon(job, t, initial), "MPa", "compression beside the tendon at transfer")
    high, level = job.tables.constants("creep.nonlinear"), sigma_c / concrete.young(job).f_ck
    phi_nl = let("phi_nl", phi * exp(high.factor * (level - high.linear_to)), "", "creep under high stress")
    later = [
        creep_of(job, effect)
        * let("sigma_c", t.compression(N, M), "MPa", "the same from a later load", case=effect.name)
        for effect, N, M in later_permanent(job)
    ]
    crept = total([select(level > high.linear_to, phi_nl, phi) * sigma_c, *later])
    of_creep = let("Deltasigma_phi", alpha * largest(crept, 0), "MPa", "creep, if the steel did not restrain it")
    restraint = 1 + alpha * t.A_p / t.A_c * (1 + t.A_c * t.e_p * t.e_j / t.I_c) * (1 + c.ageing * phi)
    restraint = let("k_r", restraint, "", "restraint by the steel")
    return (shrinkage(job) * E_p + c.relaxation * relaxation(job, sigma_pi) + of_creep) / restraint


METHOD = LossMethod(("P_max", "P_m0", "P_minf"), lambda job: steel.strand(job).E, _elastic, _long_term)
