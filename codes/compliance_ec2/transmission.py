"""How pretensioned strands pass their force to the concrete: 8.10.2."""

from dataclasses import dataclass, replace

import numpy as np

from compliance.formula import ONE, Term, choose, given, let, select, where
from compliance.plugin import Job, NotChecked, per_job
from compliance.toolkit.prestress import TendonForces, by_tendon
from compliance.toolkit.rows import Array
from compliance_ec2 import concrete, steel
from compliance_ec2.losses import tendon_forces


@dataclass(frozen=True)
class Lengths:
    l_pt1: Term
    l_pt2: Term
    l_bpd: Term
    sigma_pminf: Term
    per_stress: Term
    """The further length for each MPa beyond the prestress."""


def applies(job: Job) -> bool:
    return job.member.prestress is not None and not job.prestress.post_tensioned


@per_job
def lengths(job: Job) -> Lengths:
    prestress, tables, forces = job.prestress, job.tables, tendon_forces(job)
    bond, length, ultimate = (
        tables.constants(key) for key in ("transmission.bond", "transmission.length", "anchorage.bond")
    )
    if prestress.strand.wire == "plain":
        raise NotChecked("The code has no rule for the bond of plain pretensioned wires.")
    eta_p1, alpha_2, eta_p2 = (
        getattr(tables.constants("transmission.wire") if prestress.strand.wire else of_strand, name)
        for of_strand, name in ((bond, "eta_p1"), (length, "alpha_2"), (ultimate, "eta_p2"))
    )
    eta_1, alpha_1 = getattr(bond, f"eta_1_{prestress.bond}"), getattr(length, prestress.release)
    phi, area = given("phi_p", prestress.strand.diameter, "mm", "diameter of strand"), by_tendon(job, job.layers.area)
    initial, final = (by_tendon(job, stage.pull) / area for stage in (forces.initial, forces.final))
    sigma_pm0 = given("sigma_pm0_max", initial.max(), "MPa", "largest strand stress after release")
    sigma_pminf = given(
        "sigma_pminf", final.min(where=final > 0, initial=final.max()), "MPa", "least strand stress in the end"
    )

    f_bpt = let(
        "f_bpt",
        eta_p1 * eta_1 * concrete.young(job).f_ctd,
        "MPa",
        "bond at release" if prestress.bond == "good" else "poor bond at release",
    )
    l_pt = let(
        "l_pt",
        alpha_1 * alpha_2 * phi * sigma_pm0 / f_bpt,
        "mm",
        "transmission length, sudden release"
        if prestress.release == "sudden"
        else "transmission length, gradual release",
    )
    l_pt1, l_pt2 = let("l_pt1", length.lower * l_pt, "mm"), let("l_pt2", length.upper * l_pt, "mm")
    f_bpd = let("f_bpd", eta_p2 * eta_1 * concrete.bond_strength(job, ultimate.f_ck), "MPa", "bond at failure")
    per_stress = alpha_2 * phi / f_bpd
    l_bpd = let("l_bpd", l_pt2 + per_stress * (steel.strand(job).f_d - sigma_pminf), "mm", "full anchorage length")
    return Lengths(l_pt1, l_pt2, l_bpd, sigma_pminf, per_stress)


def stations(job: Job) -> list[float]:
    if not applies(job):
        return []
    found = lengths(job)
    inside = [float(length) - job.prestress.end_projection for length in (found.l_pt1, found.l_pt2, found.l_bpd)]
    return [x for length in inside for x in (length, job.member.length - length)]


@per_job
def distance(job: Job) -> Term:
    if np.isnan(job.stations.from_end).any():
        job.note("A station without x is taken to lie beyond the anchorage of the strands, except in shear.")
    return given("l_x", job.stations.from_end, "mm", "distance from the end")


@per_job
def share(job: Job, bound: str, unknown: float = 1.0) -> Term:
    """α_l by the `lower` or the `upper` length, or by `both` on an axis ahead of the combinations."""
    if not applies(job):
        return ONE
    l_x, found = distance(job), lengths(job)
    options = [found.l_pt1, found.l_pt2]
    l_pt = choose(np.arange(2).reshape(2, 1, 1), options) if bound == "both" else options[bound == "upper"]
    inside = let("alpha_l", l_x / l_pt, "", "share of the prestress transmitted")
    return where(np.isnan(l_x.value), unknown, select(l_x < l_pt, inside, 1))


@per_job
def anchored_share(job: Job) -> Array:
    """(station, layer): the share of the design strength that bond can develop, by Figure 8.17."""
    l_x, found, layers = distance(job).value[:, None], lengths(job), job.layers
    l_pt2, sigma_pminf = float(found.l_pt2), tendon_forces(job).final.pull / layers.area.clip(1e-30)
    stress = np.where(l_x < l_pt2, sigma_pminf * l_x / l_pt2, sigma_pminf + (l_x - l_pt2) / float(found.per_stress))
    return np.where(layers.is_tendon & ~np.isnan(l_x), np.minimum(stress / float(steel.strand(job).f_d), 1), 1)


def transmitted_forces(job: Job) -> TendonForces:
    """What reaches the concrete, for the diagrams."""
    forces = tendon_forces(job)
    if not applies(job) or not job.prestress.concrete_at_transfer:
        return forces
    initial, final = (
        replace(stage, pull=stage.pull * np.reshape(share(job, bound).value, (-1, 1)))
        for stage, bound in ((forces.initial, "lower"), (forces.final, "upper"))
    )
    return replace(forces, initial=initial, final=final)
