"""Stresses under the real loads: uncracked, cracked, and cracked after creep and shrinkage."""

from compliance.formula import ONE, ZERO, Term, given, largest, let, number
from compliance.plugin import Combinations, Effect, Job, NotApplicable, per_job, with_lasting_part
from compliance.toolkit.rows import Mask, anywhere
from compliance.toolkit.sections import CrackedRows, Elastic, FreeStrain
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


def _moduli(job: Job) -> list[Term]:
    return [steel_modulus(job, bar.bars.steel) for bar in job.member.placed]


def section(job: Job) -> Elastic:
    return Elastic(job, _moduli)


@per_job
def edge_tension(job: Job, over: Combinations, index: str) -> Term:
    """As if the section had not cracked."""
    whole, E_b = section(job), concrete_modulus(job)
    if job.bends_sideways:
        corner = whole.corner_tension(E_b, over)
        basis = [*forces(job, over, index), over.force("M_z", f"M_z_{index}", "the same about the vertical axis")]
        return given(f"sigma_bz_{index}", corner, "MPa", "tension at a corner, if uncracked", rests_on=basis)
    s, d = whole.transformed(E_b), given("d", job.section.height, "mm", "overall depth")
    N, M = forces(job, over, index)
    narrowed = whole.narrowed_in_tension(E_b, M)
    k = (
        given("k_ef", narrowed, "", "for the flange that is effective in tension")
        if anywhere(job, narrowed > 1)
        else ONE
    )
    M = M + N * (s.z_c - given("z_b", job.section.z_c, "mm", "height of the gross centroid"))
    return let(
        f"sigma_bz_{index}", k * (N / s.A + largest(M * s.z_c, -M * (d - s.z_c)) / s.I), "MPa", "tension, if uncracked"
    )


@per_job
def forces(job: Job, over: Combinations, index: str) -> tuple[Term, Term]:
    label = "of the lasting loads" if index == "g" else "of all loads"
    return over.force("N", f"N_{index}", label), over.force("M", f"M_{index}", label)


def cracked(job: Job, over: Combinations, index: str, stations: Mask, E: Term | None = None) -> CrackedRows:
    """At first loading."""
    N, M = forces(job, over, index)
    return section(job).cracked(E or concrete_modulus(job), N, M, over.force("M_z"), stations)


def aged(job: Job, over: Combinations, stations: Mask) -> tuple[CrackedRows, list[Term]]:
    """With the age-adjusted modulus: the strain at first loading creeps, and the steel holds it back."""
    phi, chi, epsilon_s = creep(job), job.tables.value("creep.ageing"), shrinkage(job)
    E = let("E_b_infty", concrete_modulus(job) / (1 + chi * phi), "GPa", "age-adjusted modulus")
    free = FreeStrain.of_creep(cracked(job, over, "g", stations), phi * (1 - chi), epsilon_s)
    N, M = forces(job, over, "g")
    return CrackedRows(job, E, section(job).E_s, N, M, stations, M_z=over.force("M_z"), free=free), [E, epsilon_s]
