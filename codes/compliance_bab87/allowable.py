"""The alternative method: allowable stresses in the cracked section, with n = 10."""

import math

from compliance.formula import Term, given, largest, let, magnitude, smallest, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, Steel, per_job
from compliance.toolkit.beams import fatigue
from compliance.toolkit.detailing import all_bars, least_side
from compliance.toolkit.rows import all_stations, anywhere, per_bar
from compliance.toolkit.sections import CrackedRows, deep_beam_gap, round_section_gap, sheared, truss, twisted
from compliance_bab87 import service
from compliance_bab87.materials import family, grade, thickness
from compliance_bab87.shear import in_tension, tension_note


def _require(job: Job) -> None:
    service.reinforced_only(job)
    if not job.options.allowable_stresses:
        raise NotApplicable("The allowable-stress method is an option: set allowable_stresses = true in [codes.bab87].")


@per_job
def _cracked(job: Job) -> tuple[CrackedRows, list[Term]]:
    _require(job)
    over, n, E_a = service.loads(job), job.tables.value("allowable.n"), job.tables.value("steel.E_a")
    return service.cracked(job, over, "q", all_stations(job), E_a / n), [*service.forces(job, over, "q"), n]


def compression(job: Job) -> list[Criterion]:
    """Allowable compression at the edge."""
    (rows, basis), over, tables = _cracked(job), service.loads(job), job.tables
    thin = anywhere(job, thickness(job) <= tables.constants("allowable.thin").depth)
    key = "allowable.edge_thin" if thin else "allowable.edge"
    sigma_b = given("sigma_b", rows.compression, "MPa", "largest compression, cracked section", rests_on=basis)
    limit = tables.at(key, grade(job))
    return [Criterion("Edge compression", tables.rule(key), sigma_b, limit, over, detail=rows.detail)]


def centric(job: Job) -> list[Criterion]:
    """Allowable centric compression."""
    N, _, n = _cracked(job)[1]
    if not anywhere(job, N < 0):
        raise NotApplicable("The member is not in compression.")
    if anywhere(job, least_side(job) <= job.tables.constants("allowable.thin").column):
        raise NotChecked("The allowable centric stress of so thin a member is not known.")
    A_b = given("A_b", job.section.area, "mm2", "area of the section")
    A_a = all_bars(job, "A_a")
    sigma_s = let("sigma_s", -N / (A_b + n * A_a), "MPa", "centric compression")
    limit = job.tables.at("allowable.centric", grade(job))
    return [Criterion("Centric compression", job.tables.rule("allowable.centric"), sigma_s, limit, service.loads(job))]


def _steel_limit(job: Job, steel: Steel, diameter: float | None) -> float:
    """Allowable stress of the steel."""
    c, kind = job.tables.constants("allowable.steel"), family(job, steel)
    if kind == "MA":
        return float(c.MA)
    if kind == "RA":
        return float(c.RA if float(grade(job)) >= float(c.RA_grade) else c.RA_weak)
    if steel.yield_strength >= float(job.tables.constants("steel.families").GA):
        return float(c.GA_thin if (diameter or math.inf) <= float(c.GA_diameter) else c.GA)
    raise NotChecked("No allowable stress is known for a steel weaker than GA 240/360.")


def bar_stress(job: Job) -> list[Criterion | NotChecked]:
    """Stress in the bars, and whether fatigue could govern."""
    service.reinforced_only(job)
    tiring = fatigue(job, service.loads(job)) if job.member.dynamic else []
    return [*(_bar_stress(job) if job.options.allowable_stresses or not tiring else ()), *tiring]


def _bar_stress(job: Job) -> list[Criterion]:
    rows, basis = _cracked(job)
    if not job.member.bars:
        raise NotApplicable("The member has no bars.")
    rule = job.tables.rule("allowable.steel")
    limits = per_bar([_steel_limit(job, bar.bars.steel, bar.bars.diameter) for bar in job.member.placed])
    sigma_a = given("sigma_a", abs(rows.steel), "MPa", "stress in the bars, cracked section", rests_on=basis)
    limit = given("sigma_a_dop", limits, "MPa", "allowable stress", provenance=rule)
    return [Criterion("Bars", rule, sigma_a, limit, service.loads(job), rows.has_steel, detail=rows.detail)]


def principal_tension(job: Job) -> list[Criterion]:
    """Allowable principal tension, without steel and with it."""
    _require(job)
    over, tables, share = service.loads(job), job.tables, job.tables.constants("shear.lever_arm").share
    geometry, links, bent = truss(job, over, share), job.links, job.bent
    b = given("b", geometry.width, "mm", "least width of the web")
    h = given("h", geometry.depth, "mm", "effective depth")
    tau = let("tau", magnitude(over.force("V", "T", "shear force")) / (b * share * h), "MPa", "principal tension")
    tau_a, tau_b = (tables.at(f"allowable.{key}", grade(job)) for key in ("tau_a", "tau_b"))
    zones = [(zone.steel, zone.diameter) for zone in (*job.member.stirrups, *job.member.bent_bars)]
    stretched = in_tension(job, over)
    limit = where(stretched, 0, tau_a)
    notes = [tension_note(job, stretched)]
    if zones:
        sigma = min(_steel_limit(job, *zone) for zone in zones)
        sigma_a = given("sigma_a_dop", sigma, "MPa", "allowable stress", provenance=tables.rule("allowable.steel"))
        z, cos, sin = float(share) * geometry.depth, bent.cos, bent.sin
        upright = links.area / links.spacing * (links.spacing <= z + 1e-6)
        inclined = bent.area / bent.spacing * (cos + sin) * (bent.spacing * sin <= z * (sin + cos) + 1e-6)
        per_length = upright + inclined
        missed = (links.area > 0) & (upright == 0) | (bent.area > 0) & (inclined == 0)
        notes.append(Note("Steel so far apart that a crack at 45° can miss it does not count.", missed))
        carried = given("a_w", per_length, "mm2/m", "stirrups, and bent-up bars times cos α + sin α") * sigma_a / b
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
    return [Criterion("Principal tension", tables.rule("allowable.tau_a"), tau, limit, over, notes=notes, gaps=gaps)]
