"""Concrete: 3.1."""

from dataclasses import dataclass

from compliance.formula import Term, given, largest, let, ln, number, select, smallest, where
from compliance.plugin import Concrete, Job, NotChecked, Verbatim, per_job, per_section, say
from compliance.toolkit.beams import require_normal_weight
from compliance.toolkit.rows import holds
from compliance.toolkit.sections import ParabolaRectangle, RectangularBlock, UltimateLaw

TWO_THIRDS = number(2) / 3


@dataclass(frozen=True)
class Strengths:
    f_ck: Term
    f_cm: Term
    f_cd: Term
    f_ctm: Term
    f_ctk: Term
    f_ctd: Term
    E_cm: Term


@per_section
def mature(job: Job) -> Strengths:
    """Table 3.1, at 28 days."""
    return _strengths(job, job.member.concrete, "")


@per_job
def young(job: Job) -> Strengths:
    """Table 3.1, at transfer. That is never an accident, whatever the member is later checked for."""
    job = job.under("persistent")
    strengths = _strengths(job, job.concrete_at_transfer, "_t")
    if float(strengths.f_ck) > float(mature(job).f_ck):
        if job.member.concrete.in_situ:
            return mature(job)
        raise NotChecked("The concrete at transfer converts to a higher class than the member's: check both.")
    return strengths


def bond_strength(job: Job, highest: Term) -> Term:
    """8.4.2 and 8.10.2.3: f_ctd, up to that of the class `highest`, as stronger concrete is too brittle."""
    tables, strengths = job.tables, mature(job)
    if float(strengths.f_ck) <= float(highest):
        return strengths.f_ctd
    c, margin = tables.constants("concrete.tension"), tables.constants("concrete.mean").margin
    capped = tables.value("concrete.alpha_ct") * c.fractile * c.high * ln(1 + (highest + margin) / 10) / gamma_c(job)
    return let("f_ctd_b", capped, "MPa", "tensile strength that counts for bond")


@per_section
def gamma_c(job: Job) -> Term:
    """2.4.2.4: the partial factor for concrete."""
    return partial_factor(job, "concrete", "gamma_c")


def _gamma_c_in_place(job: Job, concrete: Concrete) -> Term:
    """A.2.3: on request, less for a compressive strength that was measured in the structure."""
    usual, c = gamma_c(job), job.tables.constants("concrete.in_place")
    source = say("EN 1990 Annex D") if concrete.tested_by == "EN 1990" else Verbatim(concrete.tested_by)
    if not concrete.reduced_gamma_c:
        job.note(
            say("The strength is from tests, by {source}. The partial factor is that for new work.", source=source)
        )
        return usual
    text = (
        "The strength is from tests, by {source}. As asked, the partial factor in its design value is reduced by A.2.3."
    )
    job.note(say(text, source=source))
    reduced = smallest(usual, largest(c.eta * usual, c.least))
    return let("gamma_c_red", reduced, "", "partial factor for strength measured in the structure")


def partial_factor(job: Job, material: str, name: str) -> Term:
    """2.4.2.4, for the job's design situation."""
    if job.situation == "accidental":
        return job.tables.value("situations.accidental", name)
    usual = job.tables.value(f"{material}.{name}")
    return usual * number(1, job.tables.rule("situations.seismic")) if job.situation == "seismic" else usual


def _strengths(job: Job, concrete: Concrete, t: str) -> Strengths:
    """Table 3.1, and 3.1.6(1) and (2) for the design strengths."""
    require_normal_weight(job)
    tables = job.tables
    covered, mean, tension = (tables.constants(f"concrete.{key}") for key in ("range", "mean", "tension"))
    f_ck = _cylinder_strength(job, concrete, t)
    if not float(covered.lowest) <= float(f_ck) <= float(covered.highest):
        reason = "{concrete} is outside the code's classes, C{lowest:g} to C{highest:g}."
        raise NotChecked(
            say(reason, concrete=str(concrete), lowest=float(covered.lowest), highest=float(covered.highest))
        )

    f_cm = let(f"f_cm{t}", f_ck + mean.margin, "MPa", "mean strength")
    gamma = _gamma_c_in_place(job, concrete) if concrete.tested_by else gamma_c(job)
    f_cd = let(f"f_cd{t}", tables.value("concrete.alpha_cc") * f_ck / gamma, "MPa", "design strength")
    f_ctm = select(f_ck <= covered.normal, tension.normal * f_ck**TWO_THIRDS, tension.high * ln(1 + f_cm / 10))
    if t:
        # (3.4): in young concrete the tensile strength lags as the compressive one does.
        f_ctm = smallest(f_ctm, f_cm / mature(job).f_cm * mature(job).f_ctm)
    f_ctm = let(f"f_ctm{t}", f_ctm, "MPa", "mean tensile strength")
    f_ctd = tables.value("concrete.alpha_ct") * tension.fractile * f_ctm / gamma_c(job)
    if concrete.modulus:
        E_cm = given(f"E_cm{t}", concrete.modulus, "GPa", "modulus, as stated")
    else:
        E_cm = let(f"E_cm{t}", mean.modulus * (f_cm / 10) ** mean.exponent, "GPa", "modulus")
    return Strengths(
        f_ck,
        f_cm,
        f_cd,
        f_ctm,
        tension.fractile * f_ctm,
        let(f"f_ctd{t}", f_ctd, "MPa", "design tensile strength"),
        E_cm,
    )


def _cylinder_strength(job: Job, concrete: Concrete, t: str) -> Term:
    """As stated, or from an MB grade by a convention that is not the code's."""
    if concrete.f_ck:
        return given(
            f"f_ck{t}", concrete.f_ck, "MPa", "cylinder strength at transfer" if t else "cylinder strength at 28 days"
        )
    f_bk = given(f"f_bk{t}", concrete.f_bk or 0, "MPa", "grade at transfer" if t else "grade at 28 days")
    f_ck = job.tables.at("concrete.from_grade", f_bk, name=f"f_ck{t}")
    note = "{concrete} is taken as f_ck = {f_ck:.3g} MPa, by convention. To set the strength yourself, give f_ck."
    job.note(say(note, concrete=str(concrete), f_ck=float(f_ck)))
    return f_ck


@per_section
def ultimate_law(job: Job, skew: bool) -> tuple[UltimateLaw, list[Term]]:
    """3.1.7: the design law, and the terms it is made of. `skew` is for bending about both axes."""
    tables, concrete = job.tables, mature(job)
    f_ck, f_cd, normal = concrete.f_ck, concrete.f_cd, tables.constants("concrete.range").normal
    high = holds(f_ck > normal)

    def strain(name: str, ordinary: Term, otherwise: Term, label: str) -> Term:
        if high:
            return let(name, otherwise / 1000, "‰", label)
        return given(name, float(ordinary) / 1000, "‰", label, rests_on=[ordinary])

    c = tables.constants("concrete.epsilon_cu")
    epsilon_cu = strain("epsilon_cu", c.normal, c.least + c.rise * ((c.f_ck - f_ck) / 100) ** 4, "ultimate strain")
    if job.options.concrete_law == "block":
        c = tables.constants("concrete.epsilon_c3")
        epsilon_c3 = strain(
            "epsilon_c3", c.normal, c.normal + c.rise * (f_ck - normal) / c.over, "strain at full strength"
        )
        c = tables.constants("concrete.block")
        depth = let("lambda", where(high, c.depth - (f_ck - normal) / c.depth_fall, c.depth), "", "depth of the block")
        eta = where(high, c.strength - (f_ck - normal) / c.strength_fall, c.strength)
        if job.section.narrows_to_an_edge:
            job.note("The section narrows toward an edge, so the stress of the rectangular block is reduced.")
            eta = c.narrowing * eta
        elif skew:
            job.note("Bending about both axes compresses a corner, so the stress of the rectangular block is reduced.")
            eta = c.narrowing * eta
        eta = let("eta", eta, "", "strength of the block")
        block = RectangularBlock(float(eta * f_cd), float(epsilon_c3), float(epsilon_cu), float(depth))
        return block, [f_cd, eta, depth, epsilon_c3, epsilon_cu]

    c = tables.constants("concrete.epsilon_c2")
    epsilon_c2 = strain(
        "epsilon_c2", c.normal, c.normal + c.rise * (f_ck - normal) ** c.exponent, "strain at full strength"
    )
    c = tables.constants("concrete.n")
    n = let("n", where(high, c.least + c.rise * ((c.f_ck - f_ck) / 100) ** 4, c.normal), "", "exponent of the parabola")
    peak = float(smallest(epsilon_c2, epsilon_cu))
    return ParabolaRectangle(float(f_cd), peak, float(epsilon_cu), float(n)), [f_cd, epsilon_c2, epsilon_cu, n]
