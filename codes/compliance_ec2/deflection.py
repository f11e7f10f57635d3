"""Deflection by integrating the curvature, with cracking, creep and shrinkage: 7.4.3."""

from contextlib import suppress

from compliance.formula import ONE, ZERO, Term, given, let, select, where
from compliance.plugin import (
    Combinations,
    Criterion,
    Effect,
    Job,
    NotApplicable,
    NotChecked,
    Note,
    at_transfer,
    per_job,
)
from compliance.toolkit.beams import (
    ESTIMATE_EXCEEDS,
    camber_of,
    integrated,
    sag_of_prestressed,
    span_length,
    with_the_load,
)
from compliance.toolkit.prestress import Uncracked, net_section
from compliance.toolkit.rows import acts, anywhere
from compliance.toolkit.sections import CrackedRows
from compliance_ec2 import actions, concrete, elastic, span_depth, transmission
from compliance_ec2.creep import creep, creep_of, shrinkage
from compliance_ec2.losses import tendon_forces


def deflection(job: Job) -> list[Criterion]:
    """7.4.3: the sag under quasi-permanent loads, at first and in the end."""
    if span_depth.is_met(job):
        return _estimated(job)
    over, rule = actions.quasi_permanent(job, whole_beam=True), job.tables.rule("deflection.limit")
    criteria = []
    for title, long_term in (("Short term", False), ("Long term", True)):
        a = _sag(job, long_term)[0]
        if job.member.prestress:
            # What prestress lifts is judged as camber.
            a = sag_of_prestressed(job, a, _curvature_of_prestress(job, long_term), "a_sag")
        else:
            a = with_the_load(job, over, a, "a_up")
        criteria.append(Criterion(title, rule, a, _limit(job), over))
    return criteria


def _limit(job: Job) -> Term:
    """7.4.1(4): the greatest sag."""
    return let("a_lim", span_length(job) / job.tables.constants("deflection.limit").span, "mm")


def _estimated(job: Job) -> list[Criterion]:
    """The ratio of span to depth is lenient for light steel in dry air, so it is not trusted against a calculation."""
    with suppress(NotChecked):
        a = _sag(job, True)[0]
        if anywhere(job, a > _limit(job)):
            return [
                Criterion(
                    "Long term",
                    job.tables.rule("deflection.limit"),
                    a,
                    _limit(job),
                    actions.quasi_permanent(job),
                    gaps=[Note(ESTIMATE_EXCEEDS)],
                    advisory=True,
                )
            ]
    raise NotApplicable("The ratio of span to depth makes a calculation unnecessary.")


def _curvature_of_prestress(job: Job, long_term: bool) -> Term:
    E = concrete.mature(job).E_cm / (1 + (elastic.creep_under_stress(job) if long_term else 0))
    section = net_section(elastic.section(job), concrete.mature(job).E_cm)
    return _M_P(job, section.z_c, initial=False) / (E * section.I)


def camber(job: Job) -> list[Criterion]:
    """7.4.1(4), whose limit on a pre-camber is applied here to the rise from prestress."""
    if not job.member.prestress:
        raise NotApplicable("The member is not prestressed.")
    over, rule = actions.quasi_permanent(job, whole_beam=True), job.tables.rule("deflection.camber")
    limit = let("a_lim", span_length(job) / job.tables.constants("deflection.camber").span, "mm")
    E = concrete.young(job).E_cm
    section, early = net_section(elastic.section(job), E), at_transfer(job)
    M_P = let("M_P0", _M_P(job, section.z_c, initial=True), "kNm", "moment of the initial prestress")
    kappa = let(
        "kappa_0", (early.force("M", "M_0", "moment of the loads") + M_P) / (E * section.I), "1/km", "curvature"
    )
    a_0 = integrated(job, "a_0", kappa, "deflection at transfer")
    return [
        Criterion("At transfer", rule, camber_of(job, a_0, kappa, "u_0"), limit, early),
        Criterion("Long term", rule, camber_of(job, *_sag(job, True), "u_infty"), limit, over),
    ]


def _M_P(job: Job, z_c: Term, initial: bool) -> Term:
    forces = tendon_forces(job)
    stage = forces.initial if initial else forces.final
    return stage.M_2 - transmission.share(job, "upper") * stage.P * (z_c - stage.z_p)


@per_job
def _sag(job: Job, long_term: bool) -> tuple[Term, Term]:
    """7.4.3: the deflection, and the curvature that it comes from."""
    job.require_upright_bending()
    over, E_cm = actions.quasi_permanent(job, not job.member.span), concrete.mature(job).E_cm
    phi, epsilon_cs = (elastic.creep_under_stress(job), shrinkage(job)) if long_term else (ZERO, ZERO)
    E = let("E_c_eff", E_cm / (1 + phi), "GPa", "effective modulus") if long_term else E_cm
    M = _M_E(job, over, phi if long_term else None)
    kappa = _kappa_I(job, M, E, phi, epsilon_cs, long_term)
    if anywhere(job, cracked := elastic.cracked_stations(job)):
        stresses = elastic.stresses(job, over, ONE, transmission.share(job, "upper"))
        zeta, kappa_II = _zeta(job, stresses.tension, long_term), _kappa_II(job, stresses, M, E, epsilon_cs)
        kappa = where(cracked, let("kappa", zeta * kappa_II + (1 - zeta) * kappa, "1/km", "mean curvature"), kappa)
    name = "a_infty" if long_term else "a_st"
    return integrated(job, name, kappa, "deflection, from the curvature along the member"), kappa


def _M_E(job: Job, over: Combinations, phi: Term | None) -> Term:
    """In the long term, a load that creeps by less than the φ of the modulus counts for less."""

    def own_creep(effect: Effect) -> Term:
        if phi is None:
            return ONE
        own, usual = creep_of(job, effect), creep(job)
        if not anywhere(job, acts(own - usual)):
            return ONE
        return (1 + (own if not anywhere(job, acts(phi - usual)) else own * phi / usual)) / (1 + phi)

    return over.force("M", "M_E", "moment of the loads", own_creep)


def _kappa_I(job: Job, M: Term, E: Term, phi: Term, epsilon_cs: Term, long_term: bool) -> Term:
    """7.4.3: the curvature of the uncracked section, from loads, prestress and shrinkage."""
    whole = elastic.section(job)
    section, M_P = net_section(whole, E, "e" if long_term else "n"), ZERO
    if job.member.prestress:
        M_P = let("M_Pinf", _M_P(job, section.z_c, initial=False), "kNm", "moment of the final prestress")
    M_I = M + M_P
    if job.member.prestress and long_term:
        # The losses come gradually, so the force that is lost has crept for part of the time.
        M_P0 = let("M_P0", _M_P(job, section.z_c, initial=True), "kNm", "moment of the initial prestress")
        M_I = M_I + (M_P0 - M_P) * (1 - job.tables.constants("losses.long_term").ageing) * phi / (1 + phi)
    S = given("alphaS", whole.first_moment_of_bars(E, section.z_c), "mm3", "first moment of the bars, times α_e")
    restraint = epsilon_cs * S / section.I if anywhere(job, acts(S)) else ZERO
    return let("kappa_I", M_I / (E * section.I) + restraint, "1/km", "curvature, uncracked")


def _kappa_II(job: Job, stresses: Uncracked, M: Term, E: Term, epsilon_cs: Term) -> Term:
    """7.4.3: the curvature of the fully cracked section."""
    E_s, cracked = stresses.section.E_s, elastic.cracked_stations(job)
    prestrain = stresses.prestrain(E, permanent_loads=True)
    rows = CrackedRows(job, E, E_s, ZERO, M + stresses.M_2, cracked, prestrains=prestrain, shrinkage=epsilon_cs)
    return given("kappa_II", rows.kappa, "1/km", "curvature, fully cracked", rests_on=[E, epsilon_cs])


def _zeta(job: Job, sigma_ct: Term, long_term: bool) -> Term:
    """7.4.3(3). A crack that the characteristic loads opened keeps at least the softening of a section just cracked."""
    c, f_ctm = job.tables.constants("deflection.duration"), concrete.mature(job).f_ctm
    beta = c.long if long_term else c.short
    return let("zeta", select(sigma_ct > f_ctm, 1 - beta * (f_ctm / sigma_ct) ** 2, 1 - beta), "", "distribution")
