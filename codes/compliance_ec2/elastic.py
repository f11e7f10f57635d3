"""Stresses under service loads: uncracked up to f_ctm (7.1(2)), and cracked beyond it."""

from compliance.formula import ONE, Term, exp, given, let, number
from compliance.plugin import Combinations, Job, NotChecked, per_job, per_member
from compliance.toolkit.prestress import InService, Uncracked
from compliance.toolkit.rows import Mask, all_stations, anywhere, each_of, greatest, holds, is_known
from compliance.toolkit.sections import CrackedRows, Elastic
from compliance_ec2 import actions, concrete, steel, transmission
from compliance_ec2.creep import creep, shrinkage
from compliance_ec2.losses import tendon_forces


def _moduli(job: Job) -> list[Term]:
    return [design.E for design in steel.of_layers(job)]


def section(job: Job) -> Elastic:
    return Elastic(job, _moduli)


@per_job
def scatter(job: Job) -> Term:
    """5.10.9: r_sup and r_inf, each in turn."""
    if job.options.prestress_measured:
        job.note("The prestress is measured, so r_sup = r_inf = 1.")
        return ONE
    factors = [job.tables.value(f"scatter.{job.prestress.method}", name) for name in ("r_sup", "r_inf")]
    return each_of(factors)


def stresses(job: Job, over: Combinations, r: Term, alpha_l: Term, at_transfer: bool = False) -> Uncracked:
    """With r times the mean prestress, of which α_l is transmitted."""
    whole = section(job)
    if not job.member.prestress:
        return Uncracked(whole, concrete.mature(job).E_cm, over)
    job.require_symmetry()
    forces = tendon_forces(job)
    if at_transfer:
        return Uncracked(whole, concrete.young(job).E_cm, over, forces.initial, r, alpha_l, in_service=False)
    return Uncracked(whole, concrete.mature(job).E_cm, over, forces.final, r, alpha_l)


@per_job
def uncracked(job: Job, over: Combinations, mean_prestress: bool = False) -> Uncracked:
    """5.10.9: with the characteristic prestress, unless the mean is asked for."""
    if mean_prestress or not job.member.prestress:
        return stresses(job, over, ONE, ONE)
    return stresses(job, over, scatter(job), transmission.share(job, "both"))


@per_member
def cracked_stations(job: Job) -> Mask:
    """7.1(2). A crack that the characteristic loads open stays a crack under lesser ones.

    A reinforced section that bends sideways is always solved as cracked, which errs on the safe side.
    """
    if job.bends_sideways and not job.member.prestress:
        return all_stations(job)
    return job.in_any_row(holds(uncracked(job, actions.characteristic(job)).tension > concrete.mature(job).f_ctm))


@per_job
def in_service(job: Job, over: Combinations, mean_prestress: bool = False) -> InService:
    return InService(uncracked(job, over, mean_prestress), cracked_stations(job))


@per_job
def creep_under_stress(job: Job) -> Term:
    """3.1.4(4): above 0.45 f_ck creep grows faster than the stress. The most compressed fibre stands for the member."""
    job, c = job.under("persistent"), job.tables.constants("creep.nonlinear")
    try:
        over = actions.quasi_permanent(job)
        compression = in_service(job, over).compression
    except NotChecked:
        return creep(job)
    f_ck, stress = concrete.mature(job).f_ck, greatest(job, compression, over.valid & is_known(compression), 0)
    if not anywhere(job, number(stress) / f_ck > c.linear_to):
        return creep(job)
    k_sigma = given("sigma_c_qp", stress, "MPa", "largest compression under quasi-permanent loads") / f_ck
    return let("phi_nl", creep(job) * exp(c.factor * (k_sigma - c.linear_to)), "", "creep under high stress")


def long_term_bar_stress(job: Job) -> Term:
    """7.2(5), after creep has shortened the lever arm. All of the load is taken to have crept."""
    short = in_service(job, actions.characteristic(job))
    E = let("E_c_eff", concrete.mature(job).E_cm / (1 + creep_under_stress(job)), "GPa", "effective modulus")
    N, M = short.whole.N, short.whole.M
    rows = CrackedRows(job, E, section(job).E_s, N, M, short.cracked, M_z=short.M_z, shrinkage=shrinkage(job))
    return given(
        "sigma_s_infty",
        rows.steel,
        "MPa",
        "stress in the bars, cracked section",
        rests_on=[short.whole.M, E, shrinkage(job)],
    )
