"""Reinforcing and prestressing steel: 3.2 and 3.3."""

from collections.abc import Iterable
from dataclasses import dataclass

from compliance.formula import Term, given, let
from compliance.plugin import Job, Note, Steel, per_job, per_section, say
from compliance.toolkit.sections import SteelLaw
from compliance_ec2.concrete import partial_factor


@dataclass(frozen=True)
class DesignSteel:
    f_k: Term
    f_d: Term
    E: Term
    law: SteelLaw
    terms: list[Term]
    k: Term | None
    epsilon_uk: Term | None


@per_section
def gamma_s(job: Job) -> Term:
    """2.4.2.4: the partial factor for bars and tendons."""
    return partial_factor(job, "steel", "gamma_s")


@per_section
def reinforcement(job: Job, steel: Steel) -> DesignSteel:
    """3.2.7 and Table C.1: the design values of bars."""
    tables = job.tables
    case = str(steel) if len({bars.steel for bars in job.member.bars}) > 1 else ""
    f_yk = given("f_yk", steel.yield_strength, "MPa", say("yield strength, {steel}", steel=str(steel)), case=case)
    f_yd = let("f_yd", f_yk / gamma_s(job), "MPa", "design yield strength", case=case)
    E_s = given("E_s", steel.modulus, "GPa", "as stated", case=case) if steel.modulus else tables.value("steel.E_s")

    def ductility(name: str, stated: float | None, label: str) -> Term | None:
        if stated:
            return given(name, stated, "", label, case=case)
        return tables.value(f"steel.ductility.{steel.ductility}", name, case=case) if steel.ductility else None

    k = ductility("k", steel.hardening, "hardening, as stated")
    epsilon_uk = ductility("epsilon_uk", steel.ultimate_strain, "strain at rupture, as stated")
    return _design(job, str(steel), f_yk, f_yd, E_s, k, epsilon_uk, case)


@per_job
def tensile_strength(job: Job) -> Term:
    return given("f_pk", job.prestress.strand.strength, "MPa", "tensile strength of strand")


@per_job
def strand(job: Job) -> DesignSteel:
    """3.3.6: the design values of strand."""
    product, f_pk = job.prestress.strand, tensile_strength(job)
    if product.proof_stress:
        f_p01k = given("f_p0.1k", product.proof_stress, "MPa", "proof stress, as stated")
    else:
        f_p01k = let("f_p0.1k", job.tables.constants("strand.proof").share * f_pk, "MPa", "proof stress")
    f_pd = let("f_pd", f_p01k / gamma_s(job), "MPa", "design strength of strand")
    E_p = given("E_p", product.modulus, "GPa", "as stated") if product.modulus else job.tables.value("strand.E_p")
    k = let("k_p", f_pk / f_p01k, "", "hardening of strand")
    epsilon_uk = (
        given("epsilon_puk", product.ultimate_strain, "‰", "strain at rupture") if product.ultimate_strain else None
    )
    return _design(job, str(product), f_p01k, f_pd, E_p, k, epsilon_uk, "p", tension_only=True)


def _design(
    job: Job,
    name: str,
    f_k: Term,
    f_d: Term,
    E: Term,
    k: Term | None,
    epsilon_uk: Term | None,
    case: str,
    tension_only: bool = False,
) -> DesignSteel:
    """3.2.7(2): the horizontal or the inclined branch."""
    inclined = job.options.steel_branch == "inclined"
    if inclined and k and epsilon_uk:
        epsilon_ud = job.tables.constants("steel.strain_limit").share * epsilon_uk
        epsilon_ud = let("epsilon_ud", epsilon_ud, "‰", "strain limit", case=case)
        E_h = let("E_h", (k - 1) * f_d / (epsilon_uk - f_d / E), "MPa", "slope of the inclined branch", case=case)
        law = SteelLaw(float(E), float(f_d), float(E_h), float(epsilon_ud), tension_only=tension_only)
        return DesignSteel(f_k, f_d, E, law, [f_d, E, E_h, epsilon_ud], k, epsilon_uk)
    if inclined:
        job.note(say("The ductility of {steel} is not known, so it keeps the horizontal branch.", steel=name))
    return DesignSteel(f_k, f_d, E, SteelLaw(float(E), float(f_d), tension_only=tension_only), [f_d, E], k, epsilon_uk)


@per_section
def of_layers(job: Job) -> list[DesignSteel]:
    tendons = [strand(job)] * len(job.prestress.tendons) if job.member.prestress else []
    return [*(reinforcement(job, bar.bars.steel) for bar in job.member.placed), *tendons]


def range_notes(job: Job, steels: Iterable[Steel]) -> list[Note]:
    """3.2.2(3): the steels that the code covers."""
    covered = job.tables.constants("steel.range")
    lowest, highest = float(covered.lowest), float(covered.highest)
    text = "The code covers ribbed steel of {lowest:g} to {highest:g} MPa. Its rules are extended here to {steel}."
    return [
        Note(say(text, lowest=lowest, highest=highest, steel=str(steel)), True, job.tables.rule("steel.beyond_range"))
        for steel in dict.fromkeys(steels)
        if not (steel.ribbed and lowest <= steel.yield_strength <= highest)
    ]
