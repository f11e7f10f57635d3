"""Allowable stresses in the tendons and the bars, and the bars that cover tension in the concrete."""

from collections.abc import Iterable

from compliance.formula import Term, given, largest, let
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, Steel, each, say
from compliance.toolkit.prestress import stated_forces, tendon_stress
from compliance.toolkit.rows import Array, anywhere, holds
from compliance.toolkit.sections import wedge_force
from compliance_bab87.materials import strand_strength
from compliance_bab87.materials.losses import tendon_forces
from compliance_pnb71.stages import Stresses, service, transfer


def tendon(job: Job) -> list[Criterion | NotChecked]:
    """Strands on a bed are anchored at the force of the jack, so the limit after anchoring holds for it."""

    def limited(title: str, pull: Array, key: str) -> Criterion:
        sigma_k = tendon_stress(job, pull, "sigma_k", "N_k_j", "F_k_j")
        limit = let("sigma_k_dop", job.tables.constants(key).share * strand_strength(job), "MPa", "allowable stress")
        if (proof := job.prestress.strand.proof_stress) and proof < float(limit):
            limit = given("sigma_k_dop", proof, "MPa", "the stated proof stress, which is lower than the allowable")
        return Criterion(title, job.tables.rule(key), sigma_k, limit)

    jack = stated_forces(job)
    if not job.prestress.post_tensioned:
        return [limited("Anchored on the bed", jack, "tendon.anchored")]
    return each(
        job,
        lambda _: limited("At the jack", jack, "tendon.jack"),
        lambda _: limited("After anchoring", tendon_forces(job).after_draw_in, "tendon.anchored"),
    )


def allowable_stress(job: Job, name: str, steels: Iterable[Steel], lowered: float | None) -> Term:
    """BAB87 Table 23 for RA. That of the weakest steel, or of plain bars if none. The engineer may only lower it."""
    steels = list(steels)
    chosen = given(name, lowered, "MPa", "allowable steel stress, as chosen by the engineer") if lowered else None
    for kind, ribbed in (("RA", True), ("GA", False)):
        needed = float(job.tables.constants(f"bars.{kind}").yield_stress)
        if all(s.yield_strength >= needed and s.ribbed >= ribbed for s in steels) and (steels or not ribbed):
            limit = job.tables.value(f"bars.{kind}", "allowable", name=name)
            for steel in steels:
                if steel.family != kind:
                    job.note(say("{steel} takes the allowable stress of {kind}.", steel=str(steel), kind=kind))
            if chosen and float(chosen) > float(limit):
                text = "The chosen steel stress of {chosen:g} MPa is above the allowable {limit:g} MPa, which is used."
                job.note(say(text, chosen=float(chosen), limit=float(limit)))
            return chosen if chosen and float(chosen) <= float(limit) else limit
    raise NotChecked("No allowable stress is known for a steel weaker than GA 240/360.")


def wedge(job: Job) -> list[Criterion | NotChecked]:
    """Bars for the tension wedge, at transfer and in service."""
    criteria = each(
        job, lambda _: _wedge(job, "At transfer", transfer(job)), lambda _: _wedge(job, "In service", service(job))
    )
    if all(isinstance(c, Criterion) and not anywhere(job, c.applies) for c in criteria) and not service(job).over.gaps:
        raise NotApplicable("The concrete is nowhere in tension.")
    return criteria


def _wedge(job: Job, title: str, stresses: Stresses) -> Criterion:
    bottom, top = stresses.bottom + stresses.sideways, stresses.top + stresses.sideways
    sigma_bz = let("sigma_bz", largest(bottom, top), "MPa", "largest tension")
    Z_a, F_a = wedge_force(job, bottom, top, sigma_bz, ("d", "x_z", "b_z", "Z_a", "F_a"))
    sigma_a = allowable_stress(job, "sigma_a_dop", (bars.steel for bars in job.member.bars), job.options.bar_stress)
    F_a_req = let("F_a_req", Z_a / sigma_a, "mm2", "steel required")
    notes = [Note("No bars lie in the tension wedge.", holds(F_a <= 0))]
    stretched = holds(sigma_bz > 1e-9)
    rule = job.tables.rule("wedge.rule")
    return Criterion(title, rule, F_a_req, F_a, stresses.over, applies=stretched, notes=notes)
