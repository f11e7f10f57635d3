"""Losses of prestress as Yugoslav practice worked them: Dischinger's and Busemann's closed form."""

from compliance.formula import ZERO, Term, exp, given, largest, let, select, total
from compliance.plugin import Job, at_transfer, later_permanent
from compliance.toolkit import prestress
from compliance.toolkit.prestress import LossMethod, Stage, TendonForces, Tendons
from compliance_bab87.materials import concrete_modulus, modulus_at_transfer, strand_modulus
from compliance_bab87.materials.creep import creep, creep_of, shrinkage


def tendon_forces(job: Job) -> TendonForces:
    return prestress.tendon_forces(job, METHOD)


def _elastic(job: Job, tendons: Tendons, anchored: Stage) -> Term:
    """Loss from the elastic shortening of the concrete."""
    sigma = let(
        "sigma_bk", tendons.precompression(anchored, ZERO, ZERO), "MPa", "compression beside it, prestress alone"
    )
    return tendons.share * strand_modulus(job) / modulus_at_transfer(job) * largest(sigma, 0)


def _long_term(job: Job, tendons: Tendons, initial: Stage, sigma_0: Term) -> Term:
    """Loss from creep, shrinkage and relaxation."""
    E_k, E_b, t = strand_modulus(job), concrete_modulus(job), tendons
    F_0 = let("A_c0", t.A_c / (1 + t.A_c * t.e_p**2 / t.I_c), "mm2", "concrete that shortens with the tendons")
    alpha = let("alpha_k", E_k * t.A_p / (E_k * t.A_p + E_b * F_0), "", "the tendons' share of its stiffness")

    def crept(phi: Term) -> Term:
        return F_0 / t.A_p * (1 - exp(-alpha * phi))

    early = at_transfer(job)
    N_0, M_0 = early.force("N", "N_g"), early.force("M", "M_g", "moment of the loads at transfer")
    sigma = let("sigma_b0", t.precompression(initial, N_0, M_0), "MPa", "compression beside the tendon at transfer")
    phi, epsilon_s = creep(job), shrinkage(job)
    later = [
        let("sigma_b", t.compression(N, M), "MPa", "the same from a later load", case=effect.name)
        * crept(creep_of(job, effect))
        for effect, N, M in later_permanent(job)
    ]
    of_creep = let("Deltasigma_phi", largest(total([sigma * crept(phi), *later]), 0), "MPa", "loss from creep")
    of_shrinkage = select(phi > 0, E_b * epsilon_s / phi * crept(phi), E_k * epsilon_s * (1 - alpha))
    of_shrinkage = let("Deltasigma_s", of_shrinkage, "MPa", "loss from shrinkage")
    relaxation = job.tables.constants("losses.relaxation").final * _relaxation_at_1000_hours(job) * sigma_0
    return of_creep + of_shrinkage + let("Deltasigma_r", relaxation, "MPa", "loss from relaxation")


def _relaxation_at_1000_hours(job: Job) -> Term:
    strand = job.prestress.strand
    if strand.relaxation is not None:
        return given("rho_1000", strand.relaxation, "%", "relaxation at 1000 hours, as stated")
    if not strand.relaxation_class:
        job.note(
            "The strand is taken to be of low relaxation. Older steel often was not: give strand.relaxation_class."
        )
    return job.tables.value("losses.rho_1000", f"class_{strand.relaxation_class or 2}", name="rho_1000")


METHOD = LossMethod(("N_k", "N_k0", "N_kt"), strand_modulus, _elastic, _long_term)
