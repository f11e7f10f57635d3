"""How pretensioned strands pass their force to the concrete: 8.10.2."""

from dataclasses import dataclass

from compliance.formula import ONE, Term, given, let, select, smallest, where
from compliance.plugin import Job, OpenInput, per_job, say
from compliance.toolkit.prestress import Anchored, TendonForces, any_transmission_length, has_plain_wires, tendon_stress
from compliance.toolkit.rows import each_of, everywhere, is_known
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
    """8.10.2.2(2), (3) and 8.10.2.3: the transmission and anchorage lengths."""
    forces, c = tendon_forces(job), job.tables.constants("transmission.length")
    after_release, in_the_end = forces.extreme_stresses(job)
    sigma_pm0 = given("sigma_pm0_max", after_release, "MPa", "largest strand stress after release")
    sigma_pminf = given("sigma_pminf", in_the_end, "MPa", "least strand stress in the end")
    l_pt, per_stress = (_of_plain_wires if has_plain_wires(job) else _by_bond)(job, sigma_pm0)
    l_pt1, l_pt2 = let("l_pt1", c.lower * l_pt, "mm"), let("l_pt2", c.upper * l_pt, "mm")
    l_bpd = let("l_bpd", l_pt2 + per_stress * (steel.strand(job).f_d - sigma_pminf), "mm", "full anchorage length")
    return Lengths(l_pt1, l_pt2, l_bpd, sigma_pminf, per_stress)


def _by_bond(job: Job, sigma_pm0: Term) -> tuple[Term, Term]:
    """8.10.2.2(2) and 8.10.2.3: l_pt, and the further length for each MPa."""
    alpha_2 = _for_strand_or_wire(job, "transmission.length", "alpha_2")
    phi = given("phi_p", job.prestress.strand.diameter, "mm", "diameter of strand")
    return _l_pt(job, alpha_2, phi, sigma_pm0), alpha_2 * phi / _f_bpd(job)


def _of_plain_wires(job: Job, sigma_pm0: Term) -> tuple[Term, Term]:
    """The same where the code has no rule: as stated, or else as it is being tried, or the longest."""
    if stated := job.prestress.transmission_length:
        l_pt = given("l_pt", stated, "mm", "transmission length, as stated")
    else:
        job.note(_range_note(job))
        l_pt = given("l_pt", job.trial or _longest(job), "mm", "transmission length, as tried")
    return l_pt, job.tables.constants("transmission.plain_at_failure").weaker * l_pt / sigma_pm0


def _longest(job: Job) -> float:
    return float(job.tables.constants("transmission.plain").diameters * job.prestress.strand.diameter / _eta_1(job))


def _range_note(job: Job) -> str:
    text = (
        "The code has no rule for the bond of plain wires, so transmission lengths up to {longest:.0f} mm are tried. "
        "The diagrams show the longest. If it is known, add prestress.transmission_length."
    )
    return say(text, longest=_longest(job))


def open_length(job: Job) -> OpenInput | None:
    """The lengths to try, for plain wires whose own is not stated."""
    return _trials(job) if has_plain_wires(job) and not job.prestress.transmission_length else None


@per_job
def _trials(job: Job) -> OpenInput:
    return any_transmission_length(job, _longest(job), job.tables.rule("transmission.plain"), _range_note(job))


def _for_strand_or_wire(job: Job, key: str, name: str) -> Term:
    coefficient: Term = getattr(job.tables.constants("transmission.wire" if job.prestress.strand.wire else key), name)
    return coefficient


def _eta_1(job: Job) -> Term:
    """8.10.2.2(1): for the conditions of bond."""
    c = job.tables.constants("transmission.bond")
    return c.eta_1_good if job.prestress.bond == "good" else c.eta_1_poor


def _f_bpt(job: Job) -> Term:
    """8.10.2.2(1), (8.15): bond at release."""
    eta_p1 = _for_strand_or_wire(job, "transmission.bond", "eta_p1")
    label = "bond at release" if job.prestress.bond == "good" else "poor bond at release"
    return let("f_bpt", eta_p1 * _eta_1(job) * concrete.young(job).f_ctd, "MPa", label)


def _l_pt(job: Job, alpha_2: Term, phi: Term, sigma_pm0: Term) -> Term:
    """8.10.2.2(2), (3): the basic transmission length."""
    c, sudden = job.tables.constants("transmission.length"), job.prestress.release == "sudden"
    alpha_1 = c.sudden if sudden else c.gradual
    label = "transmission length, sudden release" if sudden else "transmission length, gradual release"
    return let("l_pt", alpha_1 * alpha_2 * phi * sigma_pm0 / _f_bpt(job), "mm", label)


def _f_bpd(job: Job) -> Term:
    """8.10.2.3: bond at failure."""
    eta_p2 = _for_strand_or_wire(job, "anchorage.bond", "eta_p2")
    f_ctd = concrete.bond_strength(job, job.tables.constants("anchorage.bond").f_ck)
    return let("f_bpd", eta_p2 * _eta_1(job) * f_ctd, "MPa", "bond at failure")


def stations(job: Job) -> list[float]:
    if not applies(job):
        return []
    unknown = open_length(job)
    each = [lengths(trial) for trial in unknown.jobs] if unknown else [lengths(job)]
    ends = [length for found in each for length in (found.l_pt1, found.l_pt2, found.l_bpd)]
    inside = [float(length) - job.prestress.end_projection for length in ends]
    return [x for length in inside for x in (length, job.member.length - length)]


@per_job
def distance(job: Job) -> Term:
    if not everywhere(job, is_known(job.stations.from_end)):
        job.note("A station without x is taken to lie beyond the anchorage of the strands, except in shear.")
    return given("l_x", job.stations.from_end, "mm", "distance from the end")


@per_job
def share(job: Job, bound: str, unknown: float = 1.0) -> Term:
    """8.10.2.2: α_l by the `lower` or the `upper` length, or by `both` in turn."""
    if not applies(job):
        return ONE
    l_x, found = distance(job), lengths(job)
    options = [found.l_pt1, found.l_pt2]
    l_pt = each_of(options) if bound == "both" else options[bound == "upper"]
    inside = let("alpha_l", l_x / l_pt, "", "share of the prestress transmitted")
    return where(~is_known(l_x), unknown, select(l_x < l_pt, inside, 1))


@per_job
def anchored(job: Job) -> Anchored:
    """Figure 8.17: the share of the design strength that bond can develop."""
    l_x, found = distance(job), lengths(job)
    sigma_pminf = tendon_stress(job, tendon_forces(job).final.pull, "sigma_pminf", "P_j", "A_p_j")
    within = sigma_pminf * l_x / found.l_pt2
    beyond = sigma_pminf + (l_x - found.l_pt2) / found.per_stress
    stress = select(l_x < found.l_pt2, within, beyond)
    return Anchored(job, select(is_known(l_x), smallest(stress / steel.strand(job).f_d, 1), 1))


def transmitted_forces(job: Job) -> TendonForces:
    """What reaches the concrete, for the diagrams."""
    forces = tendon_forces(job)
    if not applies(job) or not job.prestress.concrete_at_transfer:
        return forces
    return forces.transmitted(share(job, "lower"), share(job, "upper"))
