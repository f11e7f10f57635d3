"""Design strengths and laws. There is no material factor: all the safety is on the side of the loads."""

from dataclasses import replace
from pathlib import Path

from compliance.formula import Term, given, largest, let, number, where
from compliance.plugin import Concrete, Job, NotChecked, Note, Steel, per_job, per_section, say
from compliance.toolkit.beams import require_normal_weight
from compliance.toolkit.detailing import least_side
from compliance.toolkit.prestress import Stage, decompressed
from compliance.toolkit.rows import everywhere
from compliance.toolkit.sections import Behaviour, Failure, ParabolaRectangle, Resistance, SteelLaw

TABLES = [Path(__file__).parent.parent / "tables" / name for name in ("materials.toml", "creep.toml")]
CHARACTERISTIC = {"concrete.f_B": "concrete.cylinder"}


def grade_of(job: Job, concrete: Concrete, suffix: str = "", label: str = "grade, MB") -> Term:
    if concrete.f_bk:
        return given(f"f_bk{suffix}", concrete.f_bk, "MPa", label)
    f_ck, highest = concrete.f_ck or 0, job.tables.columns("concrete.from_class")[-1]
    read_at = given(f"f_ck{suffix}", min(f_ck, highest), "MPa", "class at which the grade is read")
    f_bk = job.tables.at("concrete.from_class", read_at, name=f"f_bk{suffix}")
    if f_ck > highest:
        note = "{concrete} is above the code's grades, and counts as the highest, MB{grade:.3g}."
    else:
        note = "{concrete} is taken as MB{grade:.3g}, by convention. To set the grade yourself, give f_bk."
    job.note(say(note, concrete=str(concrete), grade=float(f_bk)))
    return f_bk


@per_section
def grade(job: Job) -> Term:
    require_normal_weight(job)
    return grade_of(job, job.member.concrete)


@per_job
def grade_at_transfer(job: Job) -> Term:
    f_bk_0 = grade_of(job, job.concrete_at_transfer, "_0", "grade reached at transfer")
    if float(f_bk_0) > float(grade(job)):
        if job.member.concrete.in_situ:
            return grade(job)
        raise NotChecked("The concrete at transfer converts to a higher grade than the member's: check both.")
    return f_bk_0


@per_job
def modulus_at_transfer(job: Job) -> Term:
    if stated := job.concrete_at_transfer.modulus:
        return given("E_b0", stated, "GPa", "modulus at transfer, as stated")
    return job.tables.at("concrete.E_b", grade_at_transfer(job), name="E_b0")


def thickness(job: Job) -> Term:
    """A column may bend either way, so its lesser side counts."""
    if job.member.is_compression_member:
        return least_side(job, "d")
    return given("d", job.section.height, "mm", "overall depth")


@per_section
def design_strength(job: Job) -> Term:
    """Art. 82: f_B. It is reduced for a thin member."""
    thin, d = job.tables.constants("concrete.thin"), thickness(job)
    if everywhere(job, d >= thin.depth):
        return job.tables.at("concrete.f_B", grade(job))
    f_B_0 = job.tables.at("concrete.f_B", grade(job), name="f_B_0")
    return let("f_B", where(d < thin.depth, thin.factor * f_B_0, f_B_0), "MPa", "reduced for a thin member")


@per_section
def concrete_modulus(job: Job) -> Term:
    if stated := job.member.concrete.modulus:
        return given("E_b", stated, "GPa", "modulus of concrete, as stated")
    return job.tables.at("concrete.E_b", grade(job))


@per_section
def tensile_strength(job: Job, mean: bool = False) -> Term:
    """For cracking, unless the `mean` is asked for, as deflections are."""
    c = job.tables.constants("concrete.tension")
    f_bzm = c.mean * grade(job) ** (number(2) / 3)
    return let("f_bz_m" if mean else "f_bz", f_bzm if mean else c.for_cracking * f_bzm, "MPa", "tensile strength")


@per_section
def flexural_tensile_strength(job: Job, mean: bool = False) -> Term:
    """Tensile strength in bending, which falls with the depth."""
    c, d = job.tables.constants("concrete.tension"), given("d", job.section.height, "mm", "overall depth")
    f_bzs = tensile_strength(job, mean) * largest(c.base + c.size / (d / 1000) ** 0.25, 1)
    return let("f_bzs_m" if mean else "f_bzs", f_bzs, "MPa", "tensile strength in bending")


def family(job: Job, steel: Steel) -> str:
    """The strongest kind that the steel equals. Its name or its ribs alone do not make it one."""
    needed = job.tables.constants("steel.families")
    if steel.family == "MA" and steel.yield_strength >= float(needed.MA):
        return "MA"
    return "RA" if steel.ribbed and steel.yield_strength >= float(needed.RA) else "GA"


def yield_stress(steel: Steel, name: str = "sigma_v", case: str = "") -> Term:
    return given(name, steel.yield_strength, "MPa", say("yield stress, {steel}", steel=str(steel)), case=case)


def steel_modulus(job: Job, steel: Steel, case: str = "") -> Term:
    return (
        given("E_a", steel.modulus, "GPa", "as stated", case=case) if steel.modulus else job.tables.value("steel.E_a")
    )


@per_job
def strand_modulus(job: Job) -> Term:
    if stated := job.prestress.strand.modulus:
        return given("E_k", stated, "GPa", "modulus of strand, as stated")
    return job.tables.value("strand.E_k")


@per_job
def strand_strength(job: Job) -> Term:
    return given("sigma_kz", job.prestress.strand.strength, "MPa", "tensile strength of strand")


def resistance(job: Job, prestress: Stage | None) -> Resistance:
    """The section with the laws of failure for concrete, bars and strands."""
    tables = job.tables
    f_B = design_strength(job)
    epsilon_b0, epsilon_bu = (tables.value("concrete.strains", name) for name in ("epsilon_b0", "epsilon_bu"))
    epsilon_au = tables.value("steel.epsilon_au")
    used = [f_B, epsilon_b0, epsilon_bu, epsilon_au]
    limited = SteelLaw(0, strain_limit=float(epsilon_au), limit_counts_prestrain=False)

    laws = {}
    steels = dict.fromkeys(bars.steel for bars in job.member.bars)
    for steel in steels:
        case = str(steel) if len(steels) > 1 else ""
        sigma_v = yield_stress(steel, case=case)
        E_a = steel_modulus(job, steel, case)
        laws[steel] = replace(limited, E=float(E_a), strength=float(sigma_v))
        used += [sigma_v, E_a]
    layer_laws, layers = [laws[bar.bars.steel] for bar in job.member.placed], job.layers

    if prestress:
        E_k, E_b = strand_modulus(job), concrete_modulus(job)
        sigma_ky = _strand_yield(job)
        strand = replace(limited, E=float(E_k), strength=float(sigma_ky), tension_only=True)
        layer_laws += [strand] * len(job.prestress.tendons)
        layers = decompressed(job, prestress, E_k, E_b)
        used += [sigma_ky, E_k, E_b, prestress.P]
    concrete = ParabolaRectangle(float(f_B), float(epsilon_b0), float(epsilon_bu))
    return Resistance(job, concrete, layer_laws, layers, used)


def behaviour(job: Job, prestress: Stage | None) -> Behaviour:
    secondary = prestress.M_2 if prestress else None
    return resistance(job, prestress).behaviour("the code's own laws of failure, unreduced", secondary)


def pivot_note(job: Job, failure: Failure) -> Note:
    return Note(
        "The whole section is compressed at failure.", failure.wholly_compressed, job.tables.rule("concrete.pivot")
    )


def _strand_yield(job: Job) -> Term:
    sigma_ky = job.tables.constants("strand.plateau").share * strand_strength(job)
    if (proof := job.prestress.strand.proof_stress) and proof < float(sigma_ky):
        return given("sigma_ky", proof, "MPa", "design yield stress of strand: its stated proof stress")
    return let("sigma_ky", sigma_ky, "MPa", "design yield stress of strand")
