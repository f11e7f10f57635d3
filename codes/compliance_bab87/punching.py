"""Punching: allowable stresses under the real loads."""

import math

from compliance.formula import PI, Term, given, let, magnitude, select, smallest, sqrt
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, PunchingSteel
from compliance.toolkit.beams import STEEL_NOT_NEEDED, Slab, slab
from compliance.toolkit.rows import Array, Mask, anywhere, everywhere, greatest, holds
from compliance_bab87 import actions, service
from compliance_bab87.materials import family, grade


def _greatest_reaction(job: Job) -> Array:
    """Unbounded if the column pulls."""
    V = actions.ultimate(job).force("V")
    return greatest(job, select((V < 0) & (job.situation != "persistent"), math.inf, V))


def punching(job: Job) -> list[Criterion]:
    """Punching stress on the critical perimeter, without steel and with it."""
    _require_ordinary_loads(job)
    found, tables, over = slab(job, "h_s", "mu"), job.tables, service.loads(job)
    c, rule = tables.constants("punching.rule"), tables.rule("punching.rule")
    h_s, O_kp, reaction = found.depth, _critical_perimeter(job, found), over.force("V", "T_max", "reaction")
    T = magnitude(reaction)
    if beta := found.punching.beta:
        T = let("T_beta", given("beta", beta, "", "as stated") * T, "kN", "raised for the moment on the column")
    tau = let("tau", T / (O_kp * h_s), "MPa", "punching stress")
    mu = let("mu", (found.ratios[0] + found.ratios[1]) / 2, "%", "mean ratio of the top bars")
    gamma_1, gamma_2 = _gammas(job, found, mu)
    tau_a, tau_b = (tables.at(f"allowable.{key}", grade(job)) for key in ("tau_a", "tau_b"))
    T_a = let("T_a", 2 * gamma_1 * tau_a * O_kp * h_s / 3, "kN", "allowable without punching steel")
    least = Criterion("Top bars", rule, let("mu_min", c.least, "%"), mu, gaps=_gaps(job, reaction), detailing=True)
    rings, needed = found.punching.steel, holds(T > T_a)
    if not (rings and anywhere(job, needed)):
        notes = [Note(STEEL_NOT_NEEDED, rings is not None)]
        return [Criterion("Without punching steel", rule, T, T_a, over, shown=[tau], notes=notes), least]
    T_b = let("T_b", gamma_2 * tau_b * O_kp * h_s, "kN", "allowable with punching steel")
    with_steel = Criterion("With punching steel", rule, T, T_b, over, shown=[tau, T_a])
    return [with_steel, _steel(job, rings, T, h_s, needed), least]


def _require_ordinary_loads(job: Job) -> None:
    if job.situation != "persistent":
        ordinary = job.under("persistent")
        if "persistent" in job.situations and everywhere(job, _greatest_reaction(job) <= _greatest_reaction(ordinary)):
            raise NotApplicable("The ordinary loads give the greater reaction.")
        raise NotChecked("The rule works with service loads, so it cannot judge an earthquake or an accident.")


def _critical_perimeter(job: Job, found: Slab) -> Term:
    """At half the depth from a round column of the same effect."""
    c, column = job.tables.constants("punching.rule"), found.punching.column
    if column.diameter:
        d_s = given("d_s", column.diameter, "mm", "diameter of the column")
    else:
        short, long = sorted([column.width or 0, column.depth or 0])
        b, d = given("b", short, "mm", "shorter side of the column"), given("d", long, "mm", "longer side")
        d_s = let("d_s", c.round * sqrt(b * smallest(d, c.elongation * b)), "mm", "equivalent diameter")
    share = getattr(job.tables.constants("punching.perimeter"), found.punching.position)
    return let("O_kp", share * PI * (d_s + found.depth), "mm", "critical perimeter")


def _gammas(job: Job, found: Slab, mu: Term) -> list[Term]:
    """The factors on the allowable stresses, from the top bars."""
    c = job.tables.constants("punching.rule")
    sigma_v = given("sigma_v", found.steel.yield_strength, "MPa", "yield stress of the top bars")
    counted = let("mu_ef", smallest(mu, c.greatest, c.of_grade * grade(job) / sigma_v), "%", "of which counts")
    alpha_a = job.tables.value("punching.alpha_a", family(job, found.steel), name="alpha_a")
    return [let(name, getattr(c, name) * alpha_a * sqrt(100 * counted)) for name in ("gamma_1", "gamma_2")]


def _gaps(job: Job, reaction: Term) -> list[Note]:
    kinds = {effect.case.kind for effect in job.effects}
    factored = "ultimate" in kinds and "service" not in kinds
    return [
        Note("A reaction pulls the slab down; only punching from above is checked.", holds(reaction < 0)),
        Note("The rule works with unfactored loads, so it cannot judge a case that came factored.", factored),
    ]


def _steel(job: Job, rings: PunchingSteel, T: Term, h_s: Term, needed: Mask) -> Criterion:
    """The rings that the cone crosses, against their share of the reaction."""
    c, rule = job.tables.constants("punching.rule"), job.tables.rule("punching.rule")
    radii = [rings.first + rings.spacing * n for n in range(rings.rings)]
    area = sum(radius <= float(c.reach * h_s) + 1e-6 for radius in radii) * rings.legs * rings.leg_area
    A_ak = given("A_ak", area, "mm2", "punching steel that the cone crosses", rests_on=[c.reach])
    sigma_v = given("sigma_v_k", rings.steel.yield_strength, "MPa", "its yield stress")
    text = "The rings do not lie on both sides of the critical perimeter, so a cone may miss them."
    missed = Note(text, not radii[0] - 1e-6 <= float(h_s) / 2 <= radii[-1] + 1e-6)
    required = let("A_ak_req", c.steel * T / sigma_v, "mm2")
    return Criterion("Punching steel", rule, required, A_ak, service.loads(job), needed, gaps=[missed])
