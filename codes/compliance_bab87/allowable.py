"""The alternative method: allowable stresses in the cracked section, with n = 10."""

from collections.abc import Callable
from functools import wraps

from compliance.formula import Term, given, largest, let, magnitude, smallest, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, per_job
from compliance.toolkit.beams import across_cracks, fatigue, has_single_bars, with_unstated_shear
from compliance.toolkit.detailing import all_bars, least_side
from compliance.toolkit.rows import all_stations, anywhere, per_bar
from compliance.toolkit.sections import CrackedRows, deep_beam_gap, round_section_gap, sheared, truss, twisted
from compliance_bab87 import service
from compliance_bab87.limits import of_concrete, of_steel, stated, with_remarks
from compliance_bab87.materials import thickness
from compliance_bab87.shear import SINGLE_BARS, in_tension, tension_note


def is_wanted(job: Job) -> bool:
    return bool(job.options.allowable_stresses or job.options.allowable)


def optional(check: Callable[[Job], list[Criterion]]) -> Callable[[Job], list[Criterion]]:
    @wraps(check)
    def if_wanted(job: Job) -> list[Criterion]:
        service.reinforced_only(job)
        if not is_wanted(job):
            raise NotApplicable(
                "The allowable-stress method is an option: set allowable_stresses = true in [codes.bab87]."
            )
        return check(job)

    return if_wanted


@per_job
def _cracked(job: Job) -> tuple[CrackedRows, list[Term]]:
    over, n, E_a = service.loads(job), job.tables.value("allowable.n"), job.tables.value("steel.E_a")
    return service.cracked(job, over, "q", all_stations(job), E_a / n), [*service.forces(job, over, "q"), n]


def compression(job: Job) -> list[Criterion]:
    """Allowable compression at the edge."""
    (rows, basis), over, tables = _cracked(job), service.loads(job), job.tables
    thin = anywhere(job, thickness(job) <= tables.constants("allowable.thin").depth)
    sigma_b = given("sigma_b", rows.compression, "MPa", "largest compression, cracked section", rests_on=basis)
    limit = of_concrete(job, "edge", "sigma_r", "edge_thin" if thin else "edge")
    criterion = Criterion("Edge compression", limit.rule, sigma_b, limit.stress, over, detail=rows.detail)
    return [with_remarks(criterion, [limit])]


def centric(job: Job) -> list[Criterion]:
    """Allowable centric compression."""
    N, _, n = _cracked(job)[1]
    if not anywhere(job, N < 0):
        raise NotApplicable("The member is not in compression.")
    thin = anywhere(job, least_side(job) <= job.tables.constants("allowable.thin").column)
    if thin and not stated(job.options, "centric"):
        raise NotChecked("The allowable centric stress of so thin a member is not known.")
    A_b = given("A_b", job.section.area, "mm2", "area of the section")
    A_a = all_bars(job, "A_a")
    sigma_s = let("sigma_s", -N / (A_b + n * A_a), "MPa", "centric compression")
    limit = of_concrete(job, "centric", "sigma_s_dop")
    return [
        with_remarks(Criterion("Centric compression", limit.rule, sigma_s, limit.stress, service.loads(job)), [limit])
    ]


def bar_stress(job: Job, wanted: bool = False) -> list[Criterion | NotChecked]:
    """Stress in the bars, and whether fatigue could govern."""
    service.reinforced_only(job)
    tiring = fatigue(job, service.loads(job)) if job.member.dynamic else []
    if wanted or is_wanted(job):
        return [*_bar_stress(job), *tiring]
    return [*(tiring or optional(_bar_stress)(job))]


def _bar_stress(job: Job) -> list[Criterion]:
    rows, basis = _cracked(job)
    if not job.member.bars:
        raise NotApplicable("The member has no bars.")
    limits = [of_steel(job, bar.bars.steel, bar.bars.diameter) for bar in job.member.placed]
    sigma_a = given("sigma_a", abs(rows.steel), "MPa", "stress in the bars, cracked section", rests_on=basis)
    rule, each = limits[0].rule, [limit.stress for limit in limits]
    limit = given("sigma_a_dop", per_bar([*map(float, each)]), "MPa", "allowable stress", provenance=rule)
    criterion = Criterion("Bars", rule, sigma_a, limit, service.loads(job), rows.has_steel, detail=rows.detail)
    return [with_remarks(criterion, limits)]


def principal_tension(job: Job) -> list[Criterion]:
    """Allowable principal tension, without steel and with it."""
    return [_principal_tension(job)[0]]


def unstated_shear(job: Job) -> list[Criterion]:
    """The same as a force, where the rows give moments without their shear."""
    stress, area = _principal_tension(job)
    over, T_dop = service.loads(job), let("T_dop", stress.capacity * area, "kN", "shear resistance")
    force = Criterion("Shear", stress.rule, magnitude(over.force("V", "T", "shear force")), T_dop, over)
    estimated = with_unstated_shear(job, over, force)
    return [] if estimated is force else [estimated]


@per_job
def _principal_tension(job: Job) -> tuple[Criterion, Term]:
    """With the area that the shear acts on."""
    over, share = service.loads(job), job.tables.constants("shear.lever_arm").share
    geometry, links, bent = truss(job, over, share), job.links, job.bent
    b = given("b", geometry.width, "mm", "least width of the web")
    h = given("h", geometry.depth, "mm", "effective depth")
    tau = let("tau", magnitude(over.force("V", "T", "shear force")) / (b * share * h), "MPa", "principal tension")
    limits = [of_concrete(job, key, key) for key in ("tau_a", "tau_b")]
    tau_a, tau_b = (limit.stress for limit in limits)
    zones = (*job.member.stirrups, *job.member.bent_bars)
    spaced = [zone for zone in zones if zone.spacing]
    stretched = in_tension(job, over)
    limit = where(stretched, 0, tau_a)
    notes = [tension_note(job, stretched)]
    if zones:
        limits += [of_steel(job, zone.steel, zone.diameter) for zone in zones]
        sigma_a = min((of_steel(job, zone.steel, zone.diameter).stress for zone in spaced or zones), key=float)
        z, cos, sin = float(share) * geometry.depth, bent.cos, bent.sin
        upright = links.area / links.spacing * (links.spacing <= z + 1e-6)
        inclined = bent.area / bent.spacing * (cos + sin) * (bent.spacing * sin <= z * (sin + cos) + 1e-6)
        per_length = upright + inclined
        missed = (links.area > 0) & (upright == 0) | (bent.area > 0) & (inclined == 0)
        notes.append(Note("Steel so far apart that a crack at 45° can miss it does not count.", missed))
        carried = given("a_w", per_length, "mm2/m", "stirrups, and bent-up bars times cos α + sin α") * sigma_a / b
        if has_single_bars(job):
            T = over.force("V")
            force = across_cracks(
                job, T, share, stress=lambda bars: float(of_steel(job, bars.steel, bars.diameter).stress)
            )
            T_k = given("T_k", force, "kN", SINGLE_BARS, provenance=limits[-1].rule)
            carried = carried + T_k / (b * share * h)
        limit = let("tau_dop", largest(limit, smallest(carried, tau_b)), "MPa", "allowable principal tension")
    elif anywhere(job, stretched):
        limit = let("tau_dop", limit, "MPa", "allowable principal tension")
    gaps = [
        round_section_gap(job, (tau > tau_a) | stretched & (tau > 0)),
        deep_beam_gap(job),
        Note("The allowable stress under torsion is not known.", twisted(job, over)),
        Note(
            "Shear along the second axis is not checked by allowable stresses.",
            sheared(job, over.force("V_y")),
        ),
    ]
    criterion = Criterion("Principal tension", limits[0].rule, tau, limit, over, notes=notes, gaps=gaps)
    return with_remarks(criterion, limits), b * share * h
