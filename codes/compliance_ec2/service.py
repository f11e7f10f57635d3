"""Stress limits in service: 7.2, and decompression: 7.3.1."""

import math

import numpy as np

from compliance.formula import Term, given, largest, let, where
from compliance.plugin import Combinations, Criterion, Job, NotApplicable, NotChecked, Note, each, say
from compliance.toolkit.beams import fatigue
from compliance.toolkit.prestress import EdgeStresses, within_zone
from compliance.toolkit.rows import anywhere, figure, greatest, holds, is_known, per_bar, quoted
from compliance_ec2 import actions, concrete, steel, transfer
from compliance_ec2.elastic import (
    Uncracked,
    cracked_stations,
    creep_under_stress,
    in_service,
    long_term_bar_stress,
    uncracked,
)


def compression(job: Job) -> list[Criterion]:
    def limited(title: str, over: Combinations, key: str, k: str, *notes: Note) -> Criterion:
        stresses = in_service(job, over)
        limit = let("sigma_c_lim", job.tables.value(key, k) * concrete.mature(job).f_ck, "MPa")
        return Criterion(
            title, job.tables.rule(key), stresses.compression, limit, over, notes=notes, detail=stresses.detail
        )

    criteria = []
    exposure, listed = job.member.exposure, tuple(job.tables.words("service.characteristic_exposure"))
    due = any(name.startswith(listed) for name in exposure)
    if due or not exposure or job.member.prestress:
        text = "The code sets this limit for {listed}. It is also applied with prestress, or if no exposure is given."
        note = Note(say(text, listed=", ".join(listed)), not due)
        criteria.append(
            limited("Characteristic loads", actions.characteristic(job), "service.characteristic", "k_1", note)
        )
    lasting = limited("Quasi-permanent loads", actions.quasi_permanent(job), "service.quasi_permanent", "k_2")
    # 7.2(3) sets no limit: beyond it, the other checks take the creep of 3.1.4(4).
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


def tension(job: Job) -> list[Criterion]:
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
    if not (job.member.bars or job.member.dynamic):
        raise NotApplicable("The member has no bars.")
    over = actions.characteristic(job)
    # Prestressed concrete that does not crack spares its steel.
    tiring = [] if job.member.prestress and not cracked_stations(job).any() else fatigue(job, over)
    if not (job.member.bars or tiring):
        raise NotApplicable("The member has no bars.")
    return [*(_bar_stresses(job, over) if job.member.bars else ()), *tiring]


def _bar_stresses(job: Job, over: Combinations) -> list[Criterion]:
    creeps = not job.member.prestress and anywhere(job, cracked_stations(job))
    stresses = in_service(job, over)
    strengths = per_bar([bar.bars.steel.yield_strength for bar in job.member.placed])
    f_yk = given("f_yk", strengths, "MPa", "yield strength of these bars")
    limit = let("sigma_s_lim", job.tables.value("service.steel", "k_3") * f_yk, "MPa")
    rule = job.tables.rule("service.steel")
    present = stresses.present(~job.layers.is_tendon)
    criteria = [Criterion("Short term", rule, stresses.bar_stress, limit, over, present, detail=stresses.detail)]
    if creeps:
        criteria.append(
            Criterion("Long term", rule, long_term_bar_stress(job), limit, over, present & stresses.cracked)
        )
    return criteria


def tendon_stress(job: Job) -> list[Criterion | NotChecked]:
    return each(job, transfer.tendon_at_jack, transfer.tendon_after_transfer, _tendon_in_service)


def _tendon_in_service(job: Job) -> Criterion:
    over = actions.characteristic(job)
    limit = let("sigma_p_lim", job.tables.value("tendon.service", "k_5") * steel.tensile_strength(job), "MPa")
    stresses, rule = in_service(job, over, mean_prestress=True), job.tables.rule("tendon.service")
    return Criterion("In service", rule, stresses.tendon_stress, limit, over, stresses.present(job.layers.is_tendon))


def decompression(job: Job) -> list[Criterion]:
    """The concrete stays compressed to a depth beyond the outermost tendons, below and above."""
    radii = np.array([tendon.duct or job.prestress.strand.diameter for tendon in job.prestress.tendons]) / 2
    exposure = job.member.exposure
    for key in ("frequent", "quasi_permanent", "none"):
        if found := [name for name in exposure if name in job.tables.words(f"decompression.{key}")]:
            break
    else:
        raise NotChecked('The exposure to corrosion is not given: add, for example, exposure = "XC3".')
    if key == "none":
        raise NotApplicable(say("Exposure {exposure} needs no decompression.", exposure=found[0]))

    over = actions.quasi_permanent(job) if key == "quasi_permanent" else actions.frequent(job)
    stresses, depth = uncracked(job, over), job.tables.value("decompression.depth")
    heights, present = job.layers.z[:, job.layers.is_tendon], job.layers.area[:, job.layers.is_tendon] > 0
    lowest = (heights - radii).min(axis=1, where=present, initial=math.inf) - float(depth)
    highest = (heights + radii).max(axis=1, where=present, initial=-math.inf) + float(depth)
    criteria = []
    for title, z in (("Below the tendons", lowest), ("Above the tendons", highest)):
        fibre = given("z_dec", z.clip(0, job.section.height), "mm", "height of the fibre", rests_on=[depth])
        sigma_P = let("sigma_P", stresses.of_prestress(fibre), "MPa", "from the prestress")
        sigma_E = stresses.of_early_loads(fibre) + stresses.of_later_loads(fibre) + stresses.sideways
        sigma_E = let("sigma_E", sigma_E, "MPa", "from the loads")
        usual = (sigma_P <= 0) & (sigma_E >= 0)
        opening = where(usual, sigma_E, largest(sigma_P, 0) + largest(sigma_E, 0))
        closing = where(usual, -sigma_P, largest(-sigma_P, 0) + largest(-sigma_E, 0))
        demand, capacity = (let("sigma_t", opening, "MPa", "tension"), let("sigma_c", closing, "MPa", "compression"))
        notes = [
            Note(say("Exposure {exposure}.", exposure=found[0])),
            Note("The prestress itself stretches this fibre.", holds(sigma_P > 0)),
        ]
        criteria.append(
            Criterion(title, job.tables.rule(f"decompression.{key}"), demand, capacity, over, is_known(z), notes=notes)
        )
    if (cracked := cracked_stations(job) & is_known(lowest)).any():
        solved, h = in_service(job, over), job.section.height
        reach = np.where(solved.rows.curvature >= 0, h - lowest, highest).clip(0, h)
        x_req = given("x_req", reach, "mm", "from the compressed edge to beyond the tendons", rests_on=[depth])
        x = given("x", solved.rows.compressed_depth, "mm", "depth in compression", rests_on=[stresses.P, stresses.M])
        rule = job.tables.rule(f"decompression.{key}")
        criteria.append(Criterion("Cracked section", rule, x_req, x, over, cracked, detail=solved.detail))
    return criteria


def edge_stresses(job: Job) -> list[EdgeStresses]:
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
    return within_zone(job, edge_stresses, job.tables.rule("transfer.zone"), cracking_allowed=True)
