"""Deflection and camber of the uncracked member, on the gross section."""

from compliance.formula import ONE, Term, let, where
from compliance.plugin import Combinations, Criterion, Effect, Job, Note, at_transfer, in_service, per_job
from compliance.toolkit.beams import camber_of, integrated, on_cantilever, sag_of_prestressed, span_length
from compliance.toolkit.prestress import Stage
from compliance.toolkit.rows import anywhere
from compliance_bab87.materials import concrete_modulus, flexural_tensile_strength, modulus_at_transfer
from compliance_bab87.materials.creep import creep, creep_of
from compliance_bab87.materials.losses import tendon_forces
from compliance_pnb71.stages import gross, present_or_absent, service


def deflection(job: Job) -> list[Criterion]:
    """Sag under the service loads, at first and in the end."""
    over, stresses, f_bzs = _loads(job), service(job), flexural_tensile_strength(job)
    kappa = (over.force("M", "M_q", "moment of the loads") + _moment(job, tendon_forces(job).final, "t")) / _stiffness(
        job
    )
    short = integrated(
        job, "v_st", let("kappa_st", kappa, "1/km", "curvature"), "deflection, from the curvature along the member"
    )
    cracks = (stresses.bottom > f_bzs) | (stresses.top > f_bzs)
    gaps = [Note("The member cracks in service, so it deflects more than this.", anywhere(job, cracks))]
    rule = job.tables.rule("deflection.limit")
    of_prestress = _moment(job, tendon_forces(job).final, "t") / _stiffness(job)
    short = sag_of_prestressed(job, short, of_prestress, "v_sag")
    long = sag_of_prestressed(job, _long_term(job)[0], of_prestress * (1 + creep(job)), "v_sag")
    return [
        Criterion("Short term", rule, short, _limit(job), over, gaps=gaps),
        Criterion("Long term", rule, long, _limit(job), over, gaps=gaps),
    ]


def camber(job: Job) -> list[Criterion]:
    """Rise at transfer, and in the end."""
    over, early, rule = _loads(job), at_transfer(job), job.tables.rule("deflection.limit")
    M = early.force("M", "M_g", "moment of the loads") + _moment(job, tendon_forces(job).initial, "0")
    kappa = let("kappa_0", M / (modulus_at_transfer(job) * gross(job).I_b), "1/km", "curvature")
    v_0 = integrated(job, "v_0", kappa, "deflection")
    return [
        Criterion("At transfer", rule, camber_of(job, v_0, kappa, "u_0"), _limit(job), early),
        Criterion("Long term", rule, camber_of(job, *_long_term(job), "u_infty"), _limit(job), over),
    ]


@per_job
def _loads(job: Job) -> Combinations:
    job.require_upright_bending()
    return in_service(job, "service", [present_or_absent], whole_beam=True)


def _stiffness(job: Job) -> Term:
    return concrete_modulus(job) * gross(job).I_b


def _limit(job: Job) -> Term:
    c = job.tables.constants("deflection.limit")
    return let("v_dop", span_length(job) / where(on_cantilever(job), c.cantilever, c.span), "mm")


def _moment(job: Job, stage: Stage, time: str) -> Term:
    return let(f"M_k{time}", stage.M_2 - stage.P * (gross(job).z_b - stage.z_p), "kNm", "moment of the prestress")


@per_job
def _long_term(job: Job) -> tuple[Term, Term]:
    """The deflection, and the curvature that it comes from."""
    forces, phi, chi = tendon_forces(job), creep(job), job.tables.value("creep.ageing")

    def crept(effect: Effect) -> Term:
        lasts = effect.case.kind == "permanent" or effect.case.category in job.tables.words("service.lasting")
        return 1 + creep_of(job, effect) if lasts else ONE

    M_k0, M_kt = _moment(job, forces.initial, "0"), _moment(job, forces.final, "t")
    loads = _loads(job).force("M", "M_q_phi", "moment of the loads, with the creep of the lasting ones", crept)
    prestress = let(
        "M_k_phi", M_k0 * (1 + phi) + (M_kt - M_k0) * (1 + chi * phi), "kNm", "that of the prestress, with creep"
    )
    kappa = let("kappa_infty", (loads + prestress) / _stiffness(job), "1/km", "curvature")
    return integrated(job, "v_infty", kappa, "deflection, from the curvature along the member"), kappa
