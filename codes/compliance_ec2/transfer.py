"""Stresses at tensioning and transfer: 5.10.2 and 5.10.3."""

from functools import partial

from compliance.formula import Term, given, let, smallest
from compliance.plugin import Criterion, Job, NotApplicable, Note, at_transfer, per_job
from compliance.toolkit.prestress import Uncracked, stated_forces, tendon_stress
from compliance.toolkit.rows import anywhere, holds
from compliance.toolkit.sections import wedge_force
from compliance_ec2 import concrete, elastic, steel, transmission
from compliance_ec2.losses import tendon_forces


@per_job
def stresses(job: Job) -> Uncracked:
    """5.10.9: with r_sup and r_inf, and the lower transmission length."""
    return elastic.stresses(
        job, at_transfer(job), elastic.scatter(job), transmission.share(job, "lower"), at_transfer=True
    )


@per_job
def compression_limit(job: Job) -> Term:
    """5.10.2.2(5): the greatest compression at transfer."""
    c = job.tables.constants("transfer.compression")
    return let(
        "sigma_c_lim", (c.k_6 if _raised(job) else c.usual) * concrete.young(job).f_ck, "MPa", "limit at transfer"
    )


def _raised(job: Job) -> bool:
    return bool(job.options.raised_transfer_limit) and not job.prestress.post_tensioned


def compression(job: Job) -> list[Criterion]:
    """5.10.2.2(5), on the cracked section where the tension exceeds f_ctm."""
    young, whole, limit = concrete.young(job), stresses(job), compression_limit(job)
    cracked = job.in_any_row(holds(whole.tension > young.f_ctm))
    sigma_c = whole.compression_before_bond(cracked)
    k_6 = job.tables.constants("transfer.compression").k_6
    notes = [
        Note("The raised limit for pretensioning is used, which tests or experience must justify.", _raised(job)),
        Note(
            "The raised limit for pretensioning would be met. If tests or experience justify it, "
            "set raised_transfer_limit = true in [codes.ec2].",
            (sigma_c > limit) & (sigma_c <= k_6 * young.f_ck) & (not job.prestress.post_tensioned),
        ),
    ]
    rule, detail = job.tables.rule("transfer.compression"), partial(whole.detail, unless=cracked)
    return [Criterion("Compression", rule, sigma_c, limit, whole.over, notes=notes, detail=detail)]


def tension(job: Job) -> list[Criterion]:
    """7.1(2): the section is uncracked up to f_ctm."""
    f_ctm, whole = concrete.young(job).f_ctm, stresses(job)
    sigma_ct, rule = whole.tension, job.tables.rule("service.uncracked")
    notes = [
        Note("The whole section is in compression.", holds(sigma_ct < 0)),
        Note("The section cracks at transfer.", holds(sigma_ct > f_ctm)),
    ]
    return [Criterion("Tension", rule, sigma_ct, f_ctm, whole.over, notes=notes, detail=whole.detail)]


def tension_steel(job: Job) -> list[Criterion]:
    """Bars for the tension at transfer, at the stress of 7.2(5)."""
    whole, f_ctm = stresses(job), concrete.young(job).f_ctm
    waived = holds(whole.tension <= f_ctm)
    due = ~waived if job.options.waive_steel_below_f_ctm else holds(whole.tension > 1e-9)
    if not anywhere(job, due):
        raise NotApplicable("The concrete has no tension at transfer that needs bars.")
    bottom, top = whole.bottom + whole.sideways, whole.top + whole.sideways
    F_t, A_s = wedge_force(job, bottom, top, whole.tension, ("h", "x_t", "b_t", "F_t", "A_s"))
    strengths = [bars.steel.yield_strength for bars in job.member.bars]
    f_yk = (
        given("f_yk", min(strengths), "MPa", "yield strength")
        if strengths
        else job.tables.value("transfer.assumed_steel")
    )
    required = let("A_s_req", F_t / (job.tables.value("service.steel", "k_3") * f_yk), "mm2", "steel required")
    text = "The code asks for no bars below f_ctm, as here. To rely on that, set waive_steel_below_f_ctm = true."
    notes = [Note(text, waived & (required > A_s))]
    return [Criterion("At transfer", job.tables.rule("transfer.steel"), required, A_s, whole.over, due, notes=notes)]


def tendon_at_jack(job: Job) -> Criterion:
    """5.10.2.1(1): k_1 f_pk and k_2 f_p0.1k."""
    sigma_p = tendon_stress(job, stated_forces(job), "sigma_p_max", "P_max_j", "A_p_j")
    k_1, k_2 = (job.tables.value("tendon.jack", name) for name in ("k_1", "k_2"))
    limit = let("sigma_p_lim", smallest(k_1 * steel.tensile_strength(job), k_2 * steel.strand(job).f_k), "MPa")
    return Criterion("At the jack", job.tables.rule("tendon.jack"), sigma_p, limit)


def tendon_after_transfer(job: Job) -> Criterion:
    """5.10.3(2). The tendon that is stressed last loses nothing to the concrete's shortening."""
    forces = tendon_forces(job)
    pull = forces.after_draw_in if job.prestress.post_tensioned else forces.initial.pull
    sigma_p = tendon_stress(job, pull, "sigma_pm0", "P_m0_j", "A_p_j")
    k_7, k_8 = (job.tables.value("tendon.initial", name) for name in ("k_7", "k_8"))
    limit = let("sigma_p_lim", smallest(k_7 * steel.tensile_strength(job), k_8 * steel.strand(job).f_k), "MPa")
    return Criterion("After anchoring", job.tables.rule("tendon.initial"), sigma_p, limit)
