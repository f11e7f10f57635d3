"""Punching: allowable stresses under the real loads."""

import math

from compliance.formula import PI, given, let, magnitude, select, smallest, sqrt
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note
from compliance.toolkit.beams import STEEL_NOT_NEEDED, slab
from compliance.toolkit.rows import Array, anywhere, everywhere, greatest, holds
from compliance.toolkit.sections import circle_area
from compliance_bab87 import actions, service
from compliance_bab87.materials import family, grade


def _greatest_reaction(job: Job) -> Array:
    """Unbounded if the column pulls."""
    V = actions.ultimate(job).force("V")
    return greatest(job, select((V < 0) & (job.situation != "persistent"), math.inf, V))


def punching(job: Job) -> list[Criterion]:
    """Punching stress on the critical perimeter, without steel and with it."""
    if job.situation != "persistent":
        ordinary = job.under("persistent")
        if "persistent" in job.situations and everywhere(job, _greatest_reaction(job) <= _greatest_reaction(ordinary)):
            raise NotApplicable("The ordinary loads give the greater reaction.")
        raise NotChecked("The rule works with service loads, so it cannot judge an earthquake or an accident.")
    found, tables, over = slab(job, "h_s", "mu"), job.tables, service.loads(job)
    c = tables.constants("punching.rule")
    rule = tables.rule("punching.rule")
    h_s = found.depth
    column = found.punching.column
    if column.diameter:
        d_s = given("d_s", column.diameter, "mm", "diameter of the column")
    else:
        short, long = sorted([column.width or 0, column.depth or 0])
        b, d = given("b", short, "mm", "shorter side of the column"), given("d", long, "mm", "longer side")
        d_s = let("d_s", c.round * sqrt(b * smallest(d, c.elongation * b)), "mm", "equivalent diameter")
    share = getattr(tables.constants("punching.perimeter"), found.punching.position)
    O_kp = let("O_kp", share * PI * (d_s + h_s), "mm", "critical perimeter")
    reaction = over.force("V", "T_max", "reaction")
    T = magnitude(reaction)
    if beta := found.punching.beta:
        T = let("T_beta", given("beta", beta, "", "as stated") * T, "kN", "raised for the moment on the column")
    tau = let("tau", T / (O_kp * h_s), "MPa", "punching stress")

    sigma_v = given("sigma_v", found.steel.yield_strength, "MPa", "yield stress of the top bars")
    mu = let("mu", (found.ratios[0] + found.ratios[1]) / 2, "%", "mean ratio of the top bars")
    counted = let("mu_ef", smallest(mu, c.greatest, c.of_grade * grade(job) / sigma_v), "%", "of which counts")
    alpha_a = tables.value("punching.alpha_a", family(job, found.steel), name="alpha_a")
    gamma_1, gamma_2 = (let(name, getattr(c, name) * alpha_a * sqrt(100 * counted)) for name in ("gamma_1", "gamma_2"))
    tau_a, tau_b = (tables.at(f"allowable.{key}", grade(job)) for key in ("tau_a", "tau_b"))
    T_a = let("T_a", 2 * gamma_1 * tau_a * O_kp * h_s / 3, "kN", "allowable without punching steel")

    gaps = [Note("A reaction pulls the slab down; only punching from above is checked.", holds(reaction < 0))]
    kinds = {effect.case.kind for effect in job.effects}
    factored = "ultimate" in kinds and "service" not in kinds
    gaps.append(Note("The rule works with unfactored loads, so it cannot judge a case that came factored.", factored))
    least = Criterion("Top bars", rule, let("mu_min", c.least, "%"), mu, gaps=gaps, detailing=True)
    rings, needed = found.punching.steel, holds(T > T_a)
    if not (rings and anywhere(job, needed)):
        return [
            Criterion(
                "Without punching steel",
                rule,
                T,
                T_a,
                over,
                shown=[tau],
                notes=[Note(STEEL_NOT_NEEDED, rings is not None)],
            ),
            least,
        ]
    T_b = let("T_b", gamma_2 * tau_b * O_kp * h_s, "kN", "allowable with punching steel")
    radii = [rings.first + rings.spacing * n for n in range(rings.rings)]
    near = sum(radius <= float(c.reach * h_s) + 1e-6 for radius in radii)
    text = "The rings do not lie on both sides of the critical perimeter, so a cone may miss them."
    missed = Note(text, not radii[0] - 1e-6 <= float(h_s) / 2 <= radii[-1] + 1e-6)
    A_ak = given(
        "A_ak",
        near * rings.legs * circle_area(rings.diameter),
        "mm2",
        "punching steel that the cone crosses",
        rests_on=[c.reach],
    )
    required = let(
        "A_ak_req", c.steel * T / given("sigma_v_k", rings.steel.yield_strength, "MPa", "its yield stress"), "mm2"
    )
    return [
        Criterion("With punching steel", rule, T, T_b, over, shown=[tau, T_a]),
        Criterion("Punching steel", rule, required, A_ak, over, needed, gaps=[missed]),
        least,
    ]
