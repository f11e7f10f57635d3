"""Shear: 6.2."""

from dataclasses import dataclass

from compliance.formula import ONE, ZERO, Term, given, largest, let, magnitude, number, select, smallest, sqrt, where
from compliance.plugin import Criterion, Job, NotChecked, Note, per_job, per_section, say
from compliance.toolkit import beams
from compliance.toolkit.beams import across_cracks, beside_single_bars, has_single_bars, with_shear_gaps
from compliance.toolkit.prestress import taken_from_web
from compliance.toolkit.rows import Array, Mask, acts, anywhere, best_between, everywhere, holds, or_beside
from compliance.toolkit.sections import (
    critical_height,
    cut_at,
    deep_beam_gap,
    edge_tension,
    least_steel_within_d,
    stress_at,
    truss,
    varies_in_width,
)
from compliance_ec2 import actions, concrete, steel, transmission
from compliance_ec2.losses import tendon_forces


@dataclass(frozen=True)
class Web:
    V_Ed: Term
    N_Ed: Term
    P: Term
    """As far as it is transmitted."""
    b_w: Term
    d: Term
    z: Term
    A_sl: Term
    sigma_cp: Term
    alpha_cw: Term


def shear(job: Job) -> list[Criterion]:
    """6.2, for V."""
    return [along_one_axis(job)]


def along_y(job: Job) -> list[Criterion]:
    """6.2, for V_y."""
    return beams.along_y(job, actions.ultimate(job), along_one_axis)


def needs_steel(job: Job) -> Mask:
    """6.2.2(1): where V_Ed exceeds V_Rd,c."""
    return holds(magnitude(web(job).V_Ed) > without_links(job))


@per_job
def along_one_axis(job: Job) -> Criterion:
    """6.2: V_Ed against the resistance that applies at each station."""
    w, V_Rd_c = web(job), without_links(job)
    steels = [bars.steel for bars in job.member.bars] + [zone.steel for zone in job.member.stirrups]
    V_Rd, on_cracking = _or_uncracked(job, V_Rd_c)
    V_Rd, on_links = _or_with_links(job, V_Rd)
    V_Rd, on_bent_bars = _or_with_bent_bars_alone(job, V_Rd)
    notes = [Note("The section has no steel to act as a tie.", holds(w.A_sl <= 0)), *on_bent_bars]
    notes += [*steel.range_notes(job, steels), *on_cracking, *on_links]
    gaps, over = [deep_beam_gap(job)], actions.ultimate(job)
    criterion = Criterion("Shear", job.tables.rule("shear.rule"), magnitude(w.V_Ed), V_Rd, over, notes=notes, gaps=gaps)
    return with_shear_gaps(job, over, criterion, V_Rd_c)


def _or_uncracked(job: Job, V_Rd: Term) -> tuple[Term, list[Note]]:
    """6.2.2(2): a prestressed single span without links, where bending does not crack it."""
    member, has_links = job.member, job.links.area > 0
    if not member.prestress or len(member.spans) != 1 or everywhere(job, has_links) or job.bends_sideways:
        return V_Rd, []
    uncracked = _uncracked_in_bending(job) & ~has_links
    note = Note("The section is uncracked in bending here.", uncracked, job.tables.rule("shear.uncracked"))
    return where(uncracked, _uncracked_web(job), V_Rd), [note]


def _or_with_links(job: Job, V_Rd: Term) -> tuple[Term, list[Note]]:
    """6.2.3: the truss, where a crack must cross the links and they give more."""
    if not anywhere(job, has_links := job.links.area > 0):
        return V_Rd, []
    w, (V_Rd_links, cot_theta) = web(job), _with_links(job)
    crossed = holds(w.z * cot_theta >= number(job.links.spacing))
    by_links, axial = has_links & crossed & (V_Rd_links > V_Rd), acts(w.N_Ed) | bool(job.member.prestress)
    lever_arm = job.tables.rule("shear.lever_arm_with_axial_force")
    notes = [
        Note("The links are so far apart that a crack can miss them, so they do not count.", has_links & ~crossed),
        Note("The lever arm is that of a member without axial force.", by_links & axial, lever_arm),
    ]
    return where(has_links & crossed, let("V_Rd", largest(V_Rd, V_Rd_links), "kN", "shear resistance"), V_Rd), notes


def _or_with_bent_bars_alone(job: Job, V_Rd: Term) -> tuple[Term, list[Note]]:
    """9.3.2(3): only a slab may do without links beside its bent-up bars."""
    alone = has_bent_bars(job) & ~(job.links.area > 0)
    if job.member.is_strip and anywhere(job, alone):
        V_Rd = where(alone, let("V_Rd", largest(V_Rd, _with_bent_bars_alone(job)), "kN", "shear resistance"), V_Rd)
    return V_Rd, [Note("Bent-up bars count only together with links.", alone & (not job.member.is_strip))]


@per_job
def web(job: Job) -> Web:
    """6.2.2(1) and 6.2.3(1): the forces and measures that the formulas take."""
    ultimate, share = actions.ultimate(job), job.tables.constants("shear.lever_arm").share
    geometry = truss(job, ultimate, share)
    b_w = given("b_w", geometry.width, "mm", "least width between the chords")
    d = given("d", geometry.depth, "mm", "effective depth")
    N_Ed, V = ultimate.force("N", "N_Ed", "design axial force"), ultimate.force("V")
    P = P_full = ZERO
    if job.member.prestress:
        final, alpha_l = tendon_forces(job).final, transmission.share(job, "upper", unknown=0.0)
        P_full, P, V = final.P, alpha_l * final.P, V + alpha_l * final.V_p
        if job.prestress.post_tensioned:
            b_w = _b_w_nom(job, b_w, geometry.width)
    A_c = given("A_c", job.section.area, "mm2", "area of the gross section")
    axial = N_Ed is not ZERO or P is not ZERO
    sigma_cp = let("sigma_cp", (P - N_Ed) / A_c, "MPa", "mean compression") if axial else ZERO
    return Web(
        let("V_Ed", V, "kN", "design shear force"),
        N_Ed,
        P,
        b_w,
        d,
        let("z", share * d, "mm", "lever arm"),
        given("A_sl", geometry.tension_steel, "mm2", "tension steel"),
        sigma_cp,
        _alpha_cw(job, sigma_cp, (P_full - N_Ed) / A_c),
    )


def _b_w_nom(job: Job, b_w: Term, width: Array) -> Term:
    """6.2.3(6): the nominal width of a web with ducts."""
    rule = job.tables.rule("shear.ducts")
    taken = given("Deltab", _taken_by_ducts(job, width), "mm", "for the ducts", provenance=rule)
    return select(taken > 0, let("b_w_nom", b_w - taken, "mm", "nominal width"), b_w)


def _taken_by_ducts(job: Job, width: Array) -> Array:
    """6.2.3(6): all plastic ducts, and metal ones that are not small."""
    c = job.tables.constants("shear.ducts")
    if job.prestress.duct_material == "plastic":
        return taken_from_web(job, width, float(c.plastic))
    return taken_from_web(job, width, float(c.metal), wider_than=float(c.small))


@per_section
def nu(job: Job) -> Term:
    """6.2.2(6), (6.6N): the strength of concrete cracked in shear."""
    c = job.tables.constants("shear.nu")
    return let("nu", c.factor * (1 - concrete.mature(job).f_ck / c.f_ck), "", "strength factor of cracked concrete")


def shear_strength(job: Job, d: Term, ratio: Term) -> Term:
    """(6.2a), (6.2b) and (6.3N), as a stress and without axial force."""
    tables, f_ck = job.tables, concrete.mature(job).f_ck
    cap = tables.constants("shear.caps")
    C_Rd_c = let("C_Rd_c", tables.constants("shear.C_Rd_c").factor / concrete.gamma_c(job))
    k = let("k", smallest(1 + sqrt(cap.depth / d), cap.k), "", "size factor")
    rho_l = let("rho_l", smallest(ratio, cap.rho_l), "%", "ratio of tension steel")
    v_min = let("v_min", tables.constants("shear.v_min").factor * k**1.5 * sqrt(f_ck), "MPa")
    return let("v_Rd_c", largest(C_Rd_c * k * (100 * rho_l * f_ck) ** (number(1) / 3), v_min), "MPa", "shear strength")


def _continuing_steel(job: Job) -> Term:
    """Figure 6.3: only steel that goes on for d beyond the section, before its anchorage begins."""
    w = web(job)
    if not job.member.is_curtailed:
        return w.A_sl
    area = least_steel_within_d(job, w.A_sl, w.d, job.tables.constants("shear.lever_arm").share)
    return given("A_sl_d", area, "mm2", "tension steel that goes on for d beyond the section")


@per_job
def without_links(job: Job) -> Term:
    """(6.2) and (6.5): V_Rd,c."""
    w, tables, f_cd = web(job), job.tables, concrete.mature(job).f_cd
    v = shear_strength(job, w.d, _continuing_steel(job) / (w.b_w * w.d))
    if w.sigma_cp is not ZERO:
        v_N = tables.value("shear.k_1") * smallest(w.sigma_cp, tables.constants("shear.caps").sigma_cp * f_cd)
        v = let("v_Rd_c_N", largest(v + v_N, 0), "MPa", "the same with the axial stress")
    V_Rd_c = let("V_Rd_c", select(w.A_sl > 0, v * w.b_w * w.d, 0), "kN", "resistance without links")
    crushing = tables.constants("shear.nu").without_links * w.b_w * w.d * nu(job) * f_cd
    return select(V_Rd_c <= crushing, V_Rd_c, let("V_Rd_c_max", crushing, "kN", "crushing limit without links"))


@per_section
def link_strength(job: Job) -> Term:
    """(6.8): f_ywd."""
    f_ywk = given("f_ywk", job.links.yield_strength, "MPa", "yield strength of the links")
    return let("f_ywd", f_ywk / steel.gamma_s(job), "MPa")


def strut_limits(job: Job) -> tuple[Term, Term]:
    """6.2.3(2), (6.7N): the least and the greatest cot θ."""
    limits = job.tables.constants("shear.cot_theta")
    if not (chosen := job.options.cot_theta):
        return limits.least, limits.greatest
    if not float(limits.least) <= chosen <= float(limits.greatest):
        reason = "codes.ec2.cot_theta must lie between {least:g} and {greatest:g}."
        raise NotChecked(say(reason, least=float(limits.least), greatest=float(limits.greatest)))
    return number(chosen), number(chosen)


def stirrup_force(job: Job) -> Term:
    """(6.8), with struts at 45°."""
    A_sw = given("A_sw", job.links.area, "mm2", "area of all legs of one link")
    return A_sw / given("s", job.links.spacing, "mm", "spacing of the links") * web(job).z * link_strength(job)


@per_job
def _with_links(job: Job) -> tuple[Term, Term]:
    """(6.8) and (6.9), at the angle where the steel and the struts fail together, if the limits allow it."""
    w, (least, greatest), stirrups = web(job), strut_limits(job), stirrup_force(job)
    struts = w.alpha_cw * w.b_w * w.z * nu(job) * concrete.mature(job).f_cd
    omega = let("omega_w", stirrups / struts, "", "links relative to the struts")
    best = select(omega < 1 / (1 + least**2), smallest(sqrt(1 / omega - 1), greatest), least)
    cot_theta = let("cot_theta", best, "", "strut angle that gives the most")
    if anywhere(job, has_bent_bars(job)):
        best_angle = best_between(
            least, greatest, lambda cot: smallest(stirrups * cot + _of_bent_bars(job, cot), struts / (cot + 1 / cot))
        )
        searched = given("cot_theta", best_angle, "", "strut angle that gives the most")
        cot_theta = where(has_bent_bars(job), searched, cot_theta)
    V_Rd_s = let("V_Rd_s", stirrups * cot_theta + _of_bent_bars(job, cot_theta), "kN", "resistance of the steel")
    return smallest(V_Rd_s, let("V_Rd_max", struts / (cot_theta + 1 / cot_theta), "kN", "of the struts")), cot_theta


def _with_bent_bars_alone(job: Job) -> Term:
    """9.3.2(3), with struts at 45°."""
    w, c = web(job), job.tables.constants("shear.slab")
    V_Rd_max = let(
        "V_Rd_max", w.alpha_cw * w.b_w * w.z * nu(job) * concrete.mature(job).f_cd / 2, "kN", "of the struts"
    )
    return smallest(
        let("V_Rd_b", _bent_bar_force(job, ONE), "kN", "resistance of the bent-up bars"), V_Rd_max / c.of_struts
    )


def _of_bent_bars(job: Job, cot_theta: Term) -> Term:
    """9.2.2(4): as far as the links keep their share. The struts are not credited with the inclination."""
    bent, share = has_bent_bars(job), job.tables.constants("shear.bent").of_links
    if not anywhere(job, bent):
        return ZERO
    counted = smallest(_bent_bar_force(job, cot_theta), stirrup_force(job) * cot_theta * (1 - share) / share)
    return where(bent, let("V_Rd_b", counted, "kN", "resistance of the bent-up bars"), 0)


def has_bent_bars(job: Job) -> Mask:
    """The rows in which some can carry shear."""
    spaced = job.bent.area > 0
    return spaced | holds(_of_single_bars(job) > 0) if has_single_bars(job) else spaced


def stations(job: Job) -> list[float]:
    """Where the help of single bent-up bars ends."""
    return beside_single_bars(job, job.tables.constants("shear.lever_arm").share)


def bent_bar_spacing(job: Job) -> Term:
    """9.2.2, or 9.3.2 in a slab: the factor in the greatest spacing of bent-up bars."""
    return job.tables.constants("shear.slab" if job.member.is_strip else "links.beam").bent


@per_job
def _of_single_bars(job: Job) -> Term:
    """(6.13) for the bars that a crack crosses. Beyond the greatest spacing, each stands alone."""

    def s_b_max(cot_alpha: float) -> float:
        return float(bent_bar_spacing(job)) * (1 if job.member.is_strip else 1 + cot_alpha)

    share, steepest = job.tables.constants("shear.lever_arm").share, job.tables.constants("shear.cot_theta").least
    force = across_cracks(job, web(job).V_Ed, share, steepest, apart=s_b_max)
    label = "single bent-up bars across the worst crack: area times stress times sin α"
    return given("F_bk", force, "kN", label) / steel.gamma_s(job)


def _bent_bar_force(job: Job, cot_theta: Term) -> Term:
    """Of bars at a spacing, and of single ones."""
    if not has_single_bars(job):
        return _of_spaced_bars(job, cot_theta)
    single = _of_single_bars(job)
    return _of_spaced_bars(job, cot_theta) + single if anywhere(job, job.bent.area > 0) else single


def _of_spaced_bars(job: Job, cot_theta: Term) -> Term:
    """(6.13): the resistance of inclined steel."""
    bent = job.bent
    A_sb = given("A_sb", bent.area, "mm2", "bars bent up together")
    s_b = given("s_b", bent.spacing, "mm", "their spacing")
    f_ybd = given("f_ybk", bent.yield_strength, "MPa", "their yield strength") / steel.gamma_s(job)
    lean = cot_theta * given("sin_alpha", bent.sin) + given("cos_alpha", bent.cos)
    return A_sb / s_b * web(job).z * f_ybd * lean


def _alpha_cw(job: Job, sigma_cp: Term, sigma_cp_full: Term) -> Term:
    """6.2.3(3), (6.11N). Only transmitted prestress may help the struts, while all compression may harm them."""
    c, f_cd = job.tables.constants("shear.alpha_cw"), concrete.mature(job).f_cd
    if sigma_cp is ZERO:
        return number(1)
    gain = where((sigma_cp > 0) & bool(job.member.prestress), smallest(1 + sigma_cp / f_cd, c.plateau), 1)
    fall = c.fall * (1 - sigma_cp_full / f_cd)
    return let("alpha_cw", select(fall < gain, largest(fall, 0), gain), "", "effect of compression on the struts")


@per_job
def _with_prestress(job: Job) -> tuple[Term, Term]:
    """N and M on the gross section at the ultimate limit state."""
    w, z_p = web(job), tendon_forces(job).final.z_p
    return w.N_Ed - w.P, actions.ultimate(job).force("M") - w.P * (job.section.z_c - z_p)


def bending_tension(job: Job) -> Term:
    return number(edge_tension(job, *_with_prestress(job)))


def _uncracked_in_bending(job: Job) -> Mask:
    """6.2.2(2). The crack begins somewhere between two stations, so one beside a cracked one counts as cracked."""
    return ~or_beside(bending_tension(job) >= concrete.mature(job).f_ctd)


def _uncracked_web(job: Job) -> Term:
    """(6.4), at the centroid and, where the width varies, at the height of the largest principal tension."""
    section, f_ctd, w = job.section, concrete.mature(job).f_ctd, web(job)
    I = given("I_c", section.I, "mm4", "second moment of the gross section")
    taken = number(_taken_by_ducts(job, section.width_at(section.z_c)))

    def at(z: Array | float, index: str, label: str) -> Term:
        cut = cut_at(job, z, taken)
        b = given(f"b_{index}", cut.width, "mm", label)
        S = given(f"S_{index}", cut.first_moment, "mm3", "first moment there")
        sigma = given(
            f"sigma_{index}",
            -stress_at(job, *_with_prestress(job), z),
            "MPa",
            "compression there",
            rests_on=[w.sigma_cp],
        )
        resistance = I * b / S * sqrt(largest(f_ctd**2 + sigma * f_ctd, 0))
        return let(f"V_Rd_c_{index}", resistance, "kN", "resistance of the uncracked web")

    resistance = at(section.z_c, "0", "net width at the centroid")
    if varies_in_width(job):
        height = critical_height(job, *_with_prestress(job), w.V_Ed, taken)
        resistance = let("V_Rd_c", smallest(resistance, at(height, "z", "net width at the critical height")), "kN")
    return resistance
