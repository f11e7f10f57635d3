"""Stress limits in service: 7.2, and decompression: 7.3.1."""

from compliance.formula import Term, given, largest, let, where
from compliance.plugin import Combinations, Criterion, Job, NotApplicable, NotChecked, Note, each, say
from compliance.toolkit.beams import fatigue
from compliance.toolkit.prestress import EdgeStresses, Uncracked, within_zone
from compliance.toolkit.rows import anywhere, figure, greatest, holds, per_bar, quoted
from compliance_ec2 import actions, concrete, steel, transfer
from compliance_ec2.elastic import (
    cracked_stations,
    creep_under_stress,
    in_service,
    long_term_bar_stress,
    uncracked,
)


def compression(job: Job) -> list[Criterion]:
    """7.2(2) and 7.2(3). The second sets no limit: beyond it, the other checks take the creep of 3.1.4(4)."""
    criteria, lasting = _characteristic(job), _quasi_permanent(job)
    if not anywhere(job, beyond := (lasting.demand > lasting.capacity) & actions.quasi_permanent(job).valid):
        return [*criteria, lasting]
    text = (
        "Under quasi-permanent loads the concrete reaches {stress:.1f} MPa, above {limit:.1f}, so creep is non-linear."
    )
    stress = quoted(job, greatest(job, lasting.demand, beyond, 0))
    job.note(reason := say(text, stress=stress, limit=float(lasting.capacity)))
    if not criteria:
        raise NotApplicable(reason, creep_under_stress(job))
    return criteria


def _characteristic(job: Job) -> list[Criterion]:
    """7.2(2): k_1 f_ck."""
    exposure, listed = job.member.exposure, tuple(job.tables.words("service.characteristic_exposure"))
    due = any(name.startswith(listed) for name in exposure)
    if not (due or not exposure or job.member.prestress):
        return []
    text = "The code sets this limit for {listed}. It is also applied with prestress, or if no exposure is given."
    note = Note(say(text, listed=", ".join(listed)), not due)
    return [_limited(job, "Characteristic loads", actions.characteristic(job), "service.characteristic", "k_1", note)]


def _quasi_permanent(job: Job) -> Criterion:
    """7.2(3): k_2 f_ck."""
    return _limited(job, "Quasi-permanent loads", actions.quasi_permanent(job), "service.quasi_permanent", "k_2")


def _limited(job: Job, title: str, over: Combinations, key: str, k: str, *notes: Note) -> Criterion:
    stresses = in_service(job, over)
    limit = let("sigma_c_lim", job.tables.value(key, k) * concrete.mature(job).f_ck, "MPa")
    return Criterion(
        title, job.tables.rule(key), stresses.compression, limit, over, notes=notes, detail=stresses.detail
    )


def tension(job: Job) -> list[Criterion]:
    """7.1(2): the section is uncracked up to f_ctm."""
    if not job.member.prestress:
        raise NotApplicable("Reinforced concrete may crack.")
    stresses, f_ctm = uncracked(job, actions.characteristic(job)), concrete.mature(job).f_ctm
    if anywhere(job, stresses.tension > f_ctm):
        reason = (
            "The tension reaches {stress:.2f} MPa and cracks the section, which the code allows within a crack width."
        )
        raise NotApplicable(say(reason, stress=figure(job, greatest(job, stresses.tension))))
    notes = [Note("The whole section is in compression.", holds(stresses.tension < 0))]
    rule = job.tables.rule("service.uncracked")
    return [Criterion("Tension", rule, stresses.tension, f_ctm, stresses.over, notes=notes, detail=stresses.detail)]


def bar_stress(job: Job) -> list[Criterion | NotChecked]:
    """7.2(5), and whether fatigue could govern."""
    if not (job.member.bars or job.member.dynamic):
        raise NotApplicable("The member has no bars.")
    over = actions.characteristic(job)
    # Prestressed concrete that does not crack spares its steel.
    tiring = [] if job.member.prestress and not anywhere(job, cracked_stations(job)) else fatigue(job, over)
    if not (job.member.bars or tiring):
        raise NotApplicable("The member has no bars.")
    return [*(_bar_stresses(job, over) if job.member.bars else ()), *tiring]


def _bar_stresses(job: Job, over: Combinations) -> list[Criterion]:
    """7.2(5): k_3 f_yk."""
    creeps = not job.member.prestress and anywhere(job, cracked_stations(job))
    stresses = in_service(job, over)
    strengths = per_bar([bar.bars.steel.yield_strength for bar in job.member.placed])
    f_yk = given("f_yk", strengths, "MPa", "yield strength of these bars")
    limit = let("sigma_s_lim", job.tables.value("service.steel", "k_3") * f_yk, "MPa")
    rule = job.tables.rule("service.steel")
    present = stresses.has_bars
    criteria = [Criterion("Short term", rule, stresses.bar_stress, limit, over, present, detail=stresses.detail)]
    if creeps:
        criteria.append(
            Criterion("Long term", rule, long_term_bar_stress(job), limit, over, present & stresses.cracked)
        )
    return criteria


def tendon_stress(job: Job) -> list[Criterion | NotChecked]:
    """5.10.2.1(1), 5.10.3(2) and 7.2(5): at the jack, after transfer and in service."""
    return each(job, transfer.tendon_at_jack, transfer.tendon_after_transfer, _tendon_in_service)


def _tendon_in_service(job: Job) -> Criterion:
    """7.2(5): k_5 f_pk, with the mean prestress."""
    over = actions.characteristic(job)
    limit = let("sigma_p_lim", job.tables.value("tendon.service", "k_5") * steel.tensile_strength(job), "MPa")
    stresses, rule = in_service(job, over, mean_prestress=True), job.tables.rule("tendon.service")
    return Criterion("In service", rule, stresses.tendon_stress, limit, over, stresses.has_tendons)


def decompression(job: Job) -> list[Criterion]:
    """7.3.1(5): the concrete stays compressed to a depth beyond the outermost tendons, below and above."""
    if not job.member.prestress:
        raise NotApplicable("The member is not prestressed.")
    key, exposure = _decompressed_under(job)
    over = actions.quasi_permanent(job) if key == "quasi_permanent" else actions.frequent(job)
    stresses, depth = uncracked(job, over), job.tables.value("decompression.depth")
    tendons, rule = stresses.around_tendons(depth), job.tables.rule(f"decompression.{key}")
    criteria = []
    for title, z in (("Below the tendons", tendons.below), ("Above the tendons", tendons.above)):
        sigma_P, sigma_E = _at_fibre(stresses, given("z_dec", z, "mm", "height of the fibre", rests_on=[depth]))
        notes = [
            Note(say("Exposure {exposure}.", exposure=exposure)),
            Note("The prestress itself stretches this fibre.", holds(sigma_P > 0)),
        ]
        sigma_t, sigma_c = _tension_and_compression(sigma_P, sigma_E)
        criteria.append(Criterion(title, rule, sigma_t, sigma_c, over, tendons.present, notes=notes))
    if anywhere(job, cracked := cracked_stations(job) & tendons.present):
        solved = in_service(job, over)
        reach = solved.depth_beyond(tendons)
        x_req = given("x_req", reach, "mm", "from the compressed edge to beyond the tendons", rests_on=[depth])
        x = given("x", solved.rows.compressed_depth, "mm", "depth in compression", rests_on=[stresses.P, stresses.M])
        criteria.append(Criterion("Cracked section", rule, x_req, x, over, cracked, detail=solved.detail))
    return criteria


def _decompressed_under(job: Job) -> tuple[str, str]:
    """Table 7.1N: the combination that needs decompression, and the exposure that asks for it."""
    for key in ("frequent", "quasi_permanent", "none"):
        for exposure in job.member.exposure:
            if exposure in job.tables.words(f"decompression.{key}"):
                if key == "none":
                    raise NotApplicable(say("Exposure {exposure} needs no decompression.", exposure=exposure))
                return key, exposure
    raise NotChecked('The exposure to corrosion is not given: add, for example, exposure = "XC3".')


def _at_fibre(stresses: Uncracked, z: Term) -> tuple[Term, Term]:
    sigma_P = let("sigma_P", stresses.of_prestress(z), "MPa", "from the prestress")
    of_loads = stresses.of_early_loads(z) + stresses.of_later_loads(z) + stresses.sideways
    return sigma_P, let("sigma_E", of_loads, "MPa", "from the loads")


def _tension_and_compression(sigma_P: Term, sigma_E: Term) -> tuple[Term, Term]:
    """What opens the fibre and what closes it. Either may be the prestress or the loads."""
    usual = (sigma_P <= 0) & (sigma_E >= 0)
    opening = where(usual, sigma_E, largest(sigma_P, 0) + largest(sigma_E, 0))
    closing = where(usual, -sigma_P, largest(-sigma_P, 0) + largest(-sigma_E, 0))
    return let("sigma_t", opening, "MPa", "tension"), let("sigma_c", closing, "MPa", "compression")


def edge_stresses(job: Job) -> list[EdgeStresses]:
    """5.10.2.2, 7.1 and 7.2: the stresses and their limits, at transfer and in service."""

    def state(title: str, whole: Uncracked, compression: Term, tension: Term) -> EdgeStresses:
        moduli = whole.net.W_bot, whole.net.W_top
        return EdgeStresses(title, whole.bottom, whole.top, whole.P, whole.stage.z_p, *moduli, compression, tension)

    mature = concrete.mature(job)
    limit = let(
        "sigma_c_lim_k", job.tables.value("service.characteristic", "k_1") * mature.f_ck, "MPa", "limit in service"
    )
    return [
        state("at transfer", transfer.stresses(job), transfer.compression_limit(job), concrete.young(job).f_ctm),
        state("characteristic loads", uncracked(job, actions.characteristic(job)), limit, mature.f_ctm),
    ]


def tendon_zone(job: Job) -> list[Criterion]:
    """5.10.2.2, 7.1 and 7.2: the resultant lies within the zone that those limits leave."""
    return within_zone(job, edge_stresses, job.tables.rule("transfer.zone"), cracking_allowed=True)
