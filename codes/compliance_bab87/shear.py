"""Shear, with stirrups and bent-up bars."""

import math
from dataclasses import dataclass

from compliance.formula import Term, given, largest, let, magnitude, number, smallest, where
from compliance.plugin import Combinations, Criterion, Job, NotChecked, Note, per_job, per_section, say
from compliance.toolkit import beams
from compliance.toolkit.beams import (
    Joint,
    across_cracks,
    beside_single_bars,
    flange_joints,
    has_single_bars,
    require_flanges,
    with_shear_gaps,
)
from compliance.toolkit.prestress import taken_from_web
from compliance.toolkit.rows import Mask, anywhere, holds
from compliance.toolkit.sections import deep_beam_gap, truss
from compliance_bab87 import actions
from compliance_bab87.materials import grade, yield_stress
from compliance_bab87.prestress import extension_note, final

SINGLE_BARS = "single bent-up bars across the worst crack: area times stress times sin α"


@dataclass(frozen=True)
class Web:
    T_u: Term
    b: Term
    h: Term
    z: Term
    tau_n: Term
    tau_r: Term
    stretched: Mask


def in_tension(job: Job, over: Combinations) -> Mask:
    return holds(over.force("N") / number(job.section.area) > job.tables.constants("shear.tension").negligible)


def tension_note(job: Job, stretched: Mask) -> Note:
    return Note("Under axial tension the concrete's share is left out.", stretched, job.tables.rule("shear.tension"))


@per_job
def web(job: Job) -> Web:
    """Nominal shear stress τ_n, and the strength τ_r."""
    tables, ultimate, prestress = job.tables, actions.ultimate(job), final(job)
    share = tables.constants("shear.lever_arm").share
    T_u = let("T_u", ultimate.force("V") + (prestress.V_p if prestress else 0), "kN", "ultimate shear force")
    geometry = truss(job, ultimate, share)
    b = given("b", geometry.width, "mm", "least width of the web")
    if prestress and job.prestress.post_tensioned:
        taken = taken_from_web(job, geometry.width, float(tables.constants("shear.ducts").share))
        b = let("b_n", b - given("Deltab", taken, "mm", "for the ducts", provenance=tables.rule("shear.ducts")), "mm")
    h = given("h", geometry.depth, "mm", "effective depth")
    z = let("z", share * h, "mm", "lever arm")
    tau_n = let("tau_n", magnitude(T_u) / (b * z), "MPa", "nominal shear stress")
    return Web(T_u, b, h, z, tau_n, tables.at("shear.tau_r", grade(job)), in_tension(job, ultimate))


def shear(job: Job) -> list[Criterion]:
    """Shear along z."""
    return [along_one_axis(job)]


def along_y(job: Job) -> list[Criterion]:
    """Shear along y."""
    return beams.along_y(job, actions.ultimate(job), along_one_axis)


@per_job
def along_one_axis(job: Job) -> Criterion:
    """The shares of the concrete and the steel, by the range of τ_n."""
    tables, w, stirrups = job.tables, web(job), job.links
    ranges, tau_r = tables.constants("shear.ranges"), w.tau_r
    notes = [
        extension_note(job),
        Note("Of the prestress, only the tendons' vertical component is counted on.", job.member.prestress is not None),
        tension_note(job, w.stretched),
        Note("The section has no steel to act as a tie.", holds(w.h <= 0)),
        Note(
            "The stress is above its ceiling: enlarge the web or raise the grade.",
            holds(w.tau_n > ranges.ceiling * tau_r),
        ),
    ]
    tau_R, shown = where(w.stretched, 0, tau_r), [w.tau_n]
    bent = (job.bent.area > 0) | (has_single_bars(job) and holds(_of_single_bars(job) > 0))
    bent_alone = bent & (stirrups.area == 0)
    if anywhere(job, stirrups.area > 0) or (job.member.is_strip and anywhere(job, bent_alone)):
        least, (mu_u, e_u, e_max) = tables.constants("shear.stirrups"), stirrup_layout(job)
        counted = ((mu_u >= least.ratio) & (e_u <= e_max)) | (bent_alone & job.member.is_strip)
        tau_R = where(counted, _with_steel(job, mu_u), tau_R)
        shown += [mu_u, e_max]
        sparse = "The steel does not count: stirrups need a ratio of {ratio:.3g} % and a spacing within the greatest."
        notes.append(Note(say(sparse, ratio=100 * float(least.ratio)), ~counted & (stirrups.area > 0)))
    notes.append(Note("Bent-up bars count only together with stirrups.", bent_alone & (not job.member.is_strip)))

    tau_R = let("tau_R", tau_R, "MPa", "greatest τ that the concrete and the steel carry")
    T_R = let("T_R", tau_R * w.b * w.z, "kN", "shear resistance")
    over, rule = actions.ultimate(job), tables.rule("shear.rule")
    criterion = Criterion(
        "Shear", rule, magnitude(w.T_u), T_R, over, shown=shown, notes=notes, gaps=[deep_beam_gap(job)]
    )
    return with_shear_gaps(job, over, criterion, where(w.stretched, 0, tau_r) * w.b * w.z)


def stirrup_layout(job: Job) -> tuple[Term, Term, Term]:
    """The ratio of the stirrups, their spacing, and the greatest at which they count."""
    w, least = web(job), job.tables.constants("shear.stirrups")
    A_u = given("A_u", job.links.area, "mm2", "area of all legs of one stirrup")
    e_u = given("e_u", job.links.spacing, "mm", "spacing of the stirrups")
    e_max = let("e_u_max", smallest(least.of_depth * w.h, w.b, least.spacing), "mm", "greatest spacing")
    return let("mu_u", A_u / (w.b * e_u), "%", "stirrup ratio"), e_u, e_max


def _with_steel(job: Job, mu_u: Term) -> Term:
    """The concrete's share falls in a straight line from all of it at τ_r to nothing at 3τ_r."""
    w, ranges = web(job), job.tables.constants("shear.ranges")
    tau_u = mu_u * given("sigma_v_u", job.links.yield_strength, "MPa", "their yield stress") * cot_theta(job)
    if has_single_bars(job):
        tau_u = tau_u + _of_single_bars(job)
    tau_u = let("tau_u", tau_u + _of_bent_bars(job), "MPa", "carried by the steel")
    alone = smallest(tau_u, ranges.ceiling * w.tau_r)
    shared = w.tau_r + tau_u * (ranges.no_share - 1) / ranges.no_share
    return where(w.stretched, alone, where(tau_u < ranges.no_share * w.tau_r, shared, alone))


def _of_bent_bars(job: Job) -> Term | float:
    """Shear stress carried by bent-up bars."""
    bent, w = job.bent, web(job)
    if not anywhere(job, bent.area > 0):
        return 0
    A_k = given("A_k", bent.area, "mm2", "bars bent up together")
    e_k = given("e_k", bent.spacing, "mm", "their spacing")
    cos, sin = given("cos_alpha", bent.cos), given("sin_alpha", bent.sin)
    tau_k = (
        A_k
        * given("sigma_v_k", bent.yield_strength, "MPa", "their yield stress")
        * (cos + sin * cot_theta(job))
        / (w.b * e_k)
    )
    crossed = (bent.area > 0) & (e_k <= w.z * (cot_theta(job) + cos / sin))
    return where(crossed, let("tau_k", tau_k, "MPa", "carried by the bent-up bars"), 0)


@per_job
def _of_single_bars(job: Job) -> Term:
    """Shear stress carried by the single bent-up bars that a crack crosses."""
    w, share = web(job), job.tables.constants("shear.lever_arm").share
    T_k = given("T_k", across_cracks(job, w.T_u, share, cot_theta(job)), "kN", SINGLE_BARS)
    return let("tau_k_1", T_k / (w.b * w.z), "MPa", "carried by the bent-up bars")


def stations(job: Job) -> list[float]:
    """Where the help of single bent-up bars ends."""
    return beside_single_bars(job, job.tables.constants("shear.lever_arm").share)


@per_section
def cot_theta(job: Job) -> Term:
    """Angle of the struts."""
    angles = job.tables.constants("shear.strut_angle")
    theta = job.options.strut_angle or float(angles.usual)
    if not float(angles.least) - 1e-9 <= theta <= float(angles.greatest) + 1e-9:
        reason = "codes.bab87.strut_angle must lie between {least:.0f}° and {greatest:.0f}°."
        raise NotChecked(
            say(reason, least=math.degrees(float(angles.least)), greatest=math.degrees(float(angles.greatest)))
        )
    label = say("struts at {angle:.3g}°", angle=math.degrees(theta))
    return given("cot_theta", 1 / math.tan(theta), "", label, provenance=job.tables.rule("shear.strut_angle"))


def flange(job: Job) -> list[Criterion]:
    """Shear between web and flange."""
    require_flanges(job)
    w, ranges = web(job), job.tables.constants("shear.ranges")

    def left_to_steel(tau_n: Term, _: Mask) -> Term:
        shared = largest(tau_n - w.tau_r, 0) * ranges.no_share / (ranges.no_share - 1)
        return where(tau_n < ranges.no_share * w.tau_r, shared, tau_n) / cot_theta(job)

    greatest = let("tau_max", ranges.ceiling * w.tau_r, "MPa")
    joint = Joint(job.tables.rule("shear.flange"), w.tau_r, greatest, left_to_steel, yield_stress)
    return flange_joints(job, actions.ultimate(job), w.T_u, w.z, joint)
