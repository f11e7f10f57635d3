"""Crack width: 7.3.4."""

import numpy as np

from compliance.formula import Term, given, largest, let, select, smallest, sqrt, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, say
from compliance.toolkit.prestress import duct_diameters
from compliance.toolkit.rows import Array, Mask, anywhere
from compliance.toolkit.sections import Face, corner_tension, opening
from compliance_ec2 import actions, concrete, elastic


def _limit(job: Job) -> Term:
    key = "cracks.prestressed" if job.member.prestress else "cracks.reinforced"
    exposure, listed = job.member.exposure, job.tables.names(key)
    corroding = [name for name in exposure if name in job.tables.names("cover.bars")]
    if not corroding:
        raise NotChecked('The exposure to corrosion is not given: add, for example, exposure = "XC3".')
    if stricter := [name for name in corroding if name not in listed]:
        raise NotApplicable(say("Exposure {exposure} calls for decompression instead.", exposure=stricter[0]))
    return min((job.tables.value(key, name, name="w_max") for name in corroding), key=float)


def crack_width(job: Job) -> list[Criterion]:
    over = actions.frequent(job) if job.member.prestress else actions.quasi_permanent(job)
    cracked = elastic.cracked_stations(job)
    if job.bends_sideways and not job.member.prestress:
        strengths = concrete.mature(job)
        tension = corner_tension(job, actions.characteristic(job), elastic.moduli(job) / float(strengths.E_cm))
        cracked = job.in_any_row(tension > float(strengths.f_ctm))
    if not anywhere(job, cracked) and not over.gaps:
        raise NotApplicable("The characteristic loads do not crack the member.")
    w_max = _limit(job)
    rows = elastic.in_service(job, over).rows
    strengths = concrete.mature(job)
    c = job.tables.constants("cracks.width")

    opened = opening(job, rows, lambda sagging, bars: _with_tendons(job, sagging, bars))
    face, strain, outer, inner = opened.face, opened.strain, opened.outer, opened.inner
    h = given("h", opened.depth, "mm", "overall depth")
    x = given("x", opened.compressed_depth, "mm", "depth of the neutral axis")
    E_s = job.tables.value("steel.E_s")
    state = elastic.in_service(job, over)
    basis = [state.whole.N, state.whole.M, state.M_z, strengths.E_cm]
    sigma_s = given(
        "sigma_s", float(E_s) * strain, "MPa", "stress in the outermost steel, beyond any prestress", rests_on=basis
    )

    a = given("a_s", face.centre, "mm", "from the face to the centre of the steel")
    h_c_ef = select(x > 0, smallest(c.height * a, (h - x) / 3, h / 2), smallest(c.height * a, h / 2))
    h_c_ef = let("h_c_ef", h_c_ef, "mm", "depth of the effective tension zone")
    A_c_eff = given(
        "A_c_eff", opened.concrete_within(np.nan_to_num(h_c_ef.value)), "mm2", "its area", rests_on=[h_c_ef]
    )
    rho = let("rho_p_eff", given("A_s", face.area, "mm2", "steel in it, tendons weighted by their bond") / A_c_eff, "%")
    stiffening = c.k_t * strengths.f_ctm / rho * (1 + E_s / strengths.E_cm * rho)
    mean_strain = let(
        "epsilon_sm_cm", largest(sigma_s - stiffening, c.least * sigma_s) / E_s, "‰", "mean strain, less the concrete's"
    )

    cover, phi = given("c", face.cover, "mm", "cover"), given("phi_eq", face.phi, "mm", "equivalent diameter")
    k_1 = let("k_1", where(face.ribbed > 0, c.ribbed, c.plain), "", "bond")
    k_2 = given("k_2", (outer + inner.clip(0)) / (2 * outer), "", "distribution of strain")
    k_3, k_4 = (job.tables.value("cracks.spacing", name) for name in ("k_3", "k_4"))
    close = given("s", face.spacing, "mm", "spacing of the steel") <= c.close * (cover + phi / 2)
    s_r_max = let(
        "s_r_max", where(close, k_3 * cover + k_1 * k_2 * k_4 * phi / rho, c.wide * (h - x)), "mm", "crack spacing"
    )
    w_k = let("w_k", s_r_max * mean_strain, "mm", "crack width")

    opens = cracked & ~(outer <= 0) & ~(strain <= 0)
    unknown = opens & (np.isnan(face.phi) | (face.area == 0))
    text = "A cracked face has no bars, or bars without a diameter, so its crack width is not known."
    if not anywhere(job, opens) and not over.gaps:
        raise NotApplicable("The cracks stay closed at the steel under these loads.")
    rule = job.tables.rule("cracks.width")
    return [Criterion("Crack width", rule, w_k, w_max, over, opens & ~unknown, gaps=[Note(text, unknown)])]


def _with_tendons(job: Job, sagging: Mask, bars: Face) -> Face:
    """Tendons near the face add to the bars by (7.5) and (7.10), and stand in for them where there are none."""
    if not job.member.prestress:
        return bars
    layers, strand, height = job.layers, job.prestress.strand, job.section.height
    bond = job.tables.constants("cracks.tendons")
    xi = float(bond.post_tensioned if job.prestress.post_tensioned else bond.pretensioned)
    if strand.wire == "plain":
        xi = float(job.tables.constants("cracks.plain_wire").post_tensioned)
    if job.prestress.post_tensioned:
        first, last = job.tables.columns("cracks.grouted")
        xi *= float(job.tables.at("cracks.grouted", largest(smallest(concrete.mature(job).f_ck, last), first)))
    depth = np.where(sagging[..., None], layers.z, height - layers.z)
    depth = np.where(layers.is_tendon & (layers.area > 0) & (depth < height / 2), depth, np.inf)
    nearest, has_bars = depth.min(axis=-1), bars.area > 0
    reach = float(job.tables.constants("cracks.width").height) * np.where(has_bars, bars.centre, nearest)
    area = np.where(np.isfinite(depth) & (depth <= reach[..., None]), layers.area, 0).sum(axis=-1)
    bundle = layers.area[:, layers.is_tendon].max() if job.prestress.post_tensioned else strand.area
    phi_p = float(bond.diameter * sqrt(bundle))
    size = max(duct_diameters(job).max(), strand.diameter)
    width = job.section.width_at(np.where(sagging, nearest, height - nearest).clip(0, height))

    def either(of_bars: Array, of_tendons: Array | float) -> Array:
        return np.where(has_bars | (area == 0), of_bars, of_tendons)

    return Face(
        bars.area + area * xi * np.where(has_bars, bars.phi / phi_p, 1),
        either(bars.centre, nearest),
        either(bars.outermost, nearest),
        bars.innermost,
        either(bars.cover, nearest - size / 2),
        either(bars.spacing, width * bundle / np.where(depth == nearest[..., None], layers.area, 0).sum(axis=-1)),
        either(bars.phi, phi_p),
        bars.yield_strength,
        either(bars.ribbed, 0),
        bars.width,
    )
