"""Crack width: 7.3.4."""

from functools import partial

from compliance.formula import Term, given, largest, let, select, smallest, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, say
from compliance.toolkit.prestress import InService, has_plain_wires, with_tendons
from compliance.toolkit.rows import Mask, anywhere, is_known
from compliance.toolkit.sections import Face, Opening, opening
from compliance_ec2 import actions, concrete, elastic


def _w_max(job: Job) -> Term:
    """Table 7.1N: the greatest crack width."""
    key = "cracks.prestressed" if job.member.prestress else "cracks.reinforced"
    exposure, listed = job.member.exposure, job.tables.names(key)
    corroding = [name for name in exposure if name in job.tables.names("cover.bars")]
    if not corroding:
        raise NotChecked('The exposure to corrosion is not given: add, for example, exposure = "XC3".')
    if stricter := [name for name in corroding if name not in listed]:
        raise NotApplicable(say("Exposure {exposure} calls for decompression instead.", exposure=stricter[0]))
    return min((job.tables.value(key, name, name="w_max") for name in corroding), key=float)


def crack_width(job: Job) -> list[Criterion]:
    """7.3.4: w_k against w_max."""
    over = actions.frequent(job) if job.member.prestress else actions.quasi_permanent(job)
    cracked = _cracked_stations(job)
    if not anywhere(job, cracked) and not over.gaps:
        raise NotApplicable("The characteristic loads do not crack the member.")
    w_max, state = _w_max(job), elastic.in_service(job, over)
    opened = opening(job, state.rows, partial(_with_tendons, job))
    h = given("h", opened.depth, "mm", "overall depth")
    x = given("x", opened.compressed_depth, "mm", "depth of the neutral axis")
    rho = _rho_p_eff(job, opened, h, x)
    w_k = let("w_k", _s_r_max(job, opened, h, x, rho) * _epsilon_sm_cm(job, state, opened, rho), "mm", "crack width")

    opens = cracked & ~(opened.outer <= 0) & ~(opened.strain <= 0)
    unknown = opens & (~is_known(opened.face.phi) | (opened.face.area == 0))
    text = "A cracked face has no bars, or bars without a diameter, so its crack width is not known."
    if not anywhere(job, opens) and not over.gaps:
        raise NotApplicable("The cracks stay closed at the steel under these loads.")
    rule = job.tables.rule("cracks.width")
    return [Criterion("Crack width", rule, w_k, w_max, over, opens & ~unknown, gaps=[Note(text, unknown)])]


def _cracked_stations(job: Job) -> Mask:
    """7.1(2). Under bending about both axes, a corner cracks first."""
    cracked = elastic.cracked_stations(job)
    if job.member.prestress or not job.bends_sideways:
        return cracked
    strengths = concrete.mature(job)
    tension = elastic.section(job).corner_tension(strengths.E_cm, actions.characteristic(job))
    return job.in_any_row(tension > float(strengths.f_ctm))


def _rho_p_eff(job: Job, opened: Opening, h: Term, x: Term) -> Term:
    """7.3.4: the ratio of steel in the effective tension zone."""
    c = job.tables.constants("cracks.width")
    a = given("a_s", opened.face.centre, "mm", "from the face to the centre of the steel")
    h_c_ef = select(x > 0, smallest(c.height * a, (h - x) / 3, h / 2), smallest(c.height * a, h / 2))
    h_c_ef = let("h_c_ef", h_c_ef, "mm", "depth of the effective tension zone")
    A_c_eff = given("A_c_eff", opened.concrete_within(h_c_ef), "mm2", "its area", rests_on=[h_c_ef])
    A_s = given("A_s", opened.face.area, "mm2", "steel in it, tendons weighted by their bond")
    return let("rho_p_eff", A_s / A_c_eff, "%")


def _epsilon_sm_cm(job: Job, state: InService, opened: Opening, rho: Term) -> Term:
    """7.3.4: the mean strain of the steel, less that of the concrete."""
    c, strengths, E_s = job.tables.constants("cracks.width"), concrete.mature(job), job.tables.value("steel.E_s")
    basis = [state.whole.N, state.whole.M, state.M_z, strengths.E_cm]
    label = "stress in the outermost steel, beyond any prestress"
    sigma_s = given("sigma_s", float(E_s) * opened.strain, "MPa", label, rests_on=basis)
    stiffening = c.k_t * strengths.f_ctm / rho * (1 + E_s / strengths.E_cm * rho)
    strain = largest(sigma_s - stiffening, c.least * sigma_s) / E_s
    return let("epsilon_sm_cm", strain, "‰", "mean strain, less the concrete's")


def _s_r_max(job: Job, opened: Opening, h: Term, x: Term, rho: Term) -> Term:
    """7.3.4(3): the greatest spacing of cracks."""
    c, face = job.tables.constants("cracks.width"), opened.face
    cover, phi = given("c", face.cover, "mm", "cover"), given("phi_eq", face.phi, "mm", "equivalent diameter")
    k_1 = let("k_1", where(face.ribbed > 0, c.ribbed, c.plain), "", "bond")
    k_2 = given("k_2", (opened.outer + opened.lesser_tension) / (2 * opened.outer), "", "distribution of strain")
    k_3, k_4 = (job.tables.value("cracks.spacing", name) for name in ("k_3", "k_4"))
    close = given("s", face.spacing, "mm", "spacing of the steel") <= c.close * (cover + phi / 2)
    spacing = where(close, k_3 * cover + k_1 * k_2 * k_4 * phi / rho, c.wide * (h - x))
    return let("s_r_max", spacing, "mm", "crack spacing")


def _with_tendons(job: Job, sagging: Mask, bars: Face) -> Face:
    """(7.5), (7.10) and Table 6.2: tendons near the face add to the bars, or stand in where there are none."""
    # Table 6.2 gives plain wires no bond unless they are grouted.
    if not job.member.prestress or has_plain_wires(job):
        return bars
    strand = job.prestress.strand
    bond = job.tables.constants("cracks.tendons")
    xi = float(bond.post_tensioned if job.prestress.post_tensioned else bond.pretensioned)
    if strand.wire == "plain":
        xi = float(job.tables.constants("cracks.plain_wire").post_tensioned)
    if job.prestress.post_tensioned:
        first, last = job.tables.columns("cracks.grouted")
        xi *= float(job.tables.at("cracks.grouted", largest(smallest(concrete.mature(job).f_ck, last), first)))
    return with_tendons(job, sagging, bars, xi, job.tables.constants("cracks.width").height, bond.diameter)
