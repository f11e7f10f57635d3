"""Deflection by integrating the curvature, with cracking, creep and shrinkage: 7.4.3."""

from contextlib import suppress

from compliance.formula import ONE, ZERO, Term, given, let, where
from compliance.plugin import Criterion, Effect, Job, NotApplicable, NotChecked, Note, at_transfer, per_job
from compliance.toolkit.beams import (
    ESTIMATE_EXCEEDS,
    camber_of,
    integrated,
    sag_of_prestressed,
    span_length,
    with_the_load,
)
from compliance.toolkit.rows import acts, anywhere, holds
from compliance.toolkit.sections import CrackedRows, first_moment_of_bars
from compliance_ec2 import actions, concrete, elastic, span_depth, transmission
from compliance_ec2.creep import creep, creep_of, shrinkage
from compliance_ec2.losses import tendon_forces


def deflection(job: Job) -> list[Criterion]:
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
    section = elastic.net(job, concrete.mature(job).E_cm)
    return _moment_of(job, section, initial=False) / (E * section.I)


def camber(job: Job) -> list[Criterion]:
    if not job.member.prestress:
        raise NotApplicable("The member is not prestressed.")
    over, rule = actions.quasi_permanent(job, whole_beam=True), job.tables.rule("deflection.camber")
    limit = let("a_lim", span_length(job) / job.tables.constants("deflection.camber").span, "mm")
    E = concrete.young(job).E_cm
    section, early = elastic.net(job, E), at_transfer(job)
    M_P = let("M_P0", _moment_of(job, section, initial=True), "kNm", "moment of the initial prestress")
    kappa = let(
        "kappa_0", (early.force("M", "M_0", "moment of the loads") + M_P) / (E * section.I), "1/km", "curvature"
    )
    a_0 = integrated(job, "a_0", kappa, "deflection at transfer")
    return [
        Criterion("At transfer", rule, camber_of(job, a_0, kappa, "u_0"), limit, early),
        Criterion("Long term", rule, camber_of(job, *_sag(job, True), "u_infty"), limit, over),
    ]


def _moment_of(job: Job, section: elastic.Homogeneous, initial: bool) -> Term:
    forces = tendon_forces(job)
    stage = forces.initial if initial else forces.final
    return stage.M_2 - transmission.share(job, "upper") * stage.P * (section.z_c - stage.z_p)


@per_job
def _sag(job: Job, long_term: bool) -> tuple[Term, Term]:
    """The deflection, and the curvature that it comes from."""
    job.require_upright_bending()
    over, strengths = actions.quasi_permanent(job, not job.member.span), concrete.mature(job)
    phi, epsilon_cs = (elastic.creep_under_stress(job), shrinkage(job)) if long_term else (ZERO, ZERO)
    time = "infty" if long_term else "st"
    E = let("E_c_eff", strengths.E_cm / (1 + phi), "GPa", "effective modulus") if long_term else strengths.E_cm
    section = elastic.net(job, E, "e" if long_term else "n")

    def own_creep(effect: Effect) -> Term:
        own, usual = (creep_of(job, effect), creep(job)) if long_term else (phi, phi)
        if not anywhere(job, acts(own - usual)):
            return ONE
        return (1 + (own if not anywhere(job, acts(phi - usual)) else own * phi / usual)) / (1 + phi)

    M = over.force("M", "M_E", "moment of the loads", own_creep)
    M_P = ZERO
    if job.member.prestress:
        M_P = let("M_Pinf", _moment_of(job, section, initial=False), "kNm", "moment of the final prestress")
    M_I = M + M_P
    if job.member.prestress and long_term:
        # The losses come gradually, so the force that is lost has crept for part of the time.
        M_P0 = let("M_P0", _moment_of(job, section, initial=True), "kNm", "moment of the initial prestress")
        M_I = M_I + (M_P0 - M_P) * (1 - job.tables.constants("losses.long_term").ageing) * phi / (1 + phi)
    S = first_moment_of_bars(job, elastic.moduli(job), E, section.z_c)
    restraint = (
        epsilon_cs * given("alphaS", S, "mm3", "first moment of the bars, times α_e") / section.I if S.any() else ZERO
    )
    kappa = let("kappa_I", M_I / (E * section.I) + restraint, "1/km", "curvature, uncracked")

    if anywhere(job, cracked := elastic.cracked_stations(job)):
        stresses = elastic.Uncracked(job, over, ONE, transmission.share(job, "upper"))
        beta = getattr(job.tables.constants("deflection.duration"), "long" if long_term else "short")
        # A crack that the characteristic loads opened keeps at least the softening of a section just cracked.
        open_now = holds(stresses.tension > strengths.f_ctm)
        zeta = let(
            "zeta", where(open_now, 1 - beta * (strengths.f_ctm / stresses.tension) ** 2, 1 - beta), "", "distribution"
        )
        prestrain = stresses.prestrain(E, permanent_loads=True)
        rows = CrackedRows(
            job, E, elastic.moduli(job), ZERO, M + stresses.M_2, cracked, prestrains=prestrain, shrinkage=epsilon_cs
        )
        kappa_II = given("kappa_II", rows.curvature[0], "1/km", "curvature, fully cracked", rests_on=[E, epsilon_cs])
        kappa = where(cracked, let("kappa", zeta * kappa_II + (1 - zeta) * kappa, "1/km", "mean curvature"), kappa)
    return integrated(job, f"a_{time}", kappa, "deflection, from the curvature along the member"), kappa
