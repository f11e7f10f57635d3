"""Punching of a flat slab: 6.4 and 9.4.3."""

from collections.abc import Callable

from compliance.formula import PI, Term, given, let, magnitude, smallest, sqrt
from compliance.plugin import Criterion, Job, NotChecked, Note, PunchingSteel
from compliance.toolkit.beams import STEEL_NOT_NEEDED, Slab, slab
from compliance.toolkit.rows import anywhere, holds
from compliance_ec2 import actions, concrete, shear, steel

Perimeter = Callable[[Term], Term]


def punching(job: Job) -> list[Criterion]:
    """6.4: at the column's face, at the basic control perimeter, and beyond any punching steel."""
    found, tables, over = slab(job, "d", "rho"), job.tables, actions.ultimate(job)
    d, c, rings = found.depth, tables.constants("punching.rule"), found.punching.steel
    perimeter, u_0 = _perimeters(job, found)
    u_1 = let("u_1", perimeter(c.distance * d), "mm", "basic control perimeter")
    V_Ed = over.force("V", "V_Ed", "design reaction")
    V = let("V_Ed_beta", _beta(job, found) * magnitude(V_Ed), "kN", "with the effect of the moment")
    v_Ed = let("v_Ed", V / (u_1 * d), "MPa", "at the control perimeter")

    gaps = [Note("A reaction pulls the slab down; only punching from above is checked.", holds(V_Ed < 0))]
    face = Criterion("At the column", tables.rule("punching.crushing"), V, _V_Rd_max(job, u_0, d), over, gaps=gaps)
    rho_1, rho_2 = found.ratios
    v_Rd_c = shear.shear_strength(job, d, sqrt(rho_1 * rho_2))
    V_Rd_c = let("V_Rd_c", v_Rd_c * u_1 * d, "kN", "resistance without punching steel")
    notes = [
        Note("β is that of a braced frame whose adjacent spans differ by no more than 25 %.", not found.punching.beta),
        *steel.range_notes(job, [found.steel, *([rings.steel] if rings else [])]),
    ]
    rule = tables.rule("punching.rule")
    if not (rings and anywhere(job, V > V_Rd_c)):
        notes.append(Note(STEEL_NOT_NEEDED, rings is not None))
        return [face, Criterion("Without punching steel", rule, V, V_Rd_c, over, shown=[v_Ed], notes=notes)]

    f_ywk = given("f_ywk", rings.steel.yield_strength, "MPa", "its yield strength")
    s_r, n = given("s_r", rings.spacing, "mm", "between the rings"), given("n", rings.rings, "", "rings")
    V_Rd_cs = _V_Rd_cs(job, rings, V_Rd_c, d, s_r, n, f_ywk)
    s_0 = given("s_0", rings.first, "mm", "to the first ring")
    outermost = let("r_last", s_0 + (n - 1) * s_r, "mm", "to the last ring")
    u_out = let("u_out", perimeter(outermost + c.beyond * d), "mm", "perimeter beyond the steel")
    V_Rd_out = let("V_Rd_out", v_Rd_c * u_out * d, "kN", "resistance there")
    return [
        face,
        Criterion("With punching steel", rule, V, V_Rd_cs, over, shown=[v_Ed], notes=notes),
        Criterion("Greatest gain from steel", tables.rule("punching.cap"), V, _V_Rd_cs_max(job, V_Rd_c), over),
        Criterion("Beyond the steel", rule, V, V_Rd_out, over),
        *_layout(job, rings, d, perimeter, outermost, f_ywk),
    ]


def _beta(job: Job, found: Slab) -> Term:
    """6.4.3(6): the effect of the moment on the column."""
    if found.punching.beta:
        return given("beta", found.punching.beta, "", "for the moment on the column, as stated")
    return job.tables.value("punching.beta", found.punching.position, name="beta")


def _V_Rd_max(job: Job, u_0: Term, d: Term) -> Term:
    """6.4.5(3): crushing at the column's face."""
    c = job.tables.constants("punching.crushing")
    v_Rd_max = let("v_Rd_max", c.factor * shear.nu(job) * concrete.mature(job).f_cd, "MPa")
    return let("V_Rd_max", v_Rd_max * u_0 * d, "kN", "resistance at the column's face")


def _V_Rd_cs(job: Job, rings: PunchingSteel, V_Rd_c: Term, d: Term, s_r: Term, n: Term, f_ywk: Term) -> Term:
    """(6.52), with no more rings than the n that there are."""
    c = job.tables.constants("punching.rule")
    A_sw = given("A_sw", rings.legs * rings.leg_area, "mm2", "steel on one ring")
    f_ywd_ef = let("f_ywd_ef", smallest(c.stress + c.stress_per_depth * d, f_ywk / steel.gamma_s(job)), "MPa")
    crossed = smallest(c.steel * d / s_r, n)
    return let("V_Rd_cs", c.concrete * V_Rd_c + crossed * A_sw * f_ywd_ef, "kN", "resistance with it, (6.52)")


def _V_Rd_cs_max(job: Job, V_Rd_c: Term) -> Term:
    """6.4.5(1), as amended in 2014."""
    return let("V_Rd_cs_max", job.tables.value("punching.cap", "k_max") * V_Rd_c, "kN", "the most that any steel gives")


def _perimeters(job: Job, found: Slab) -> tuple[Perimeter, Term]:
    """6.4: the perimeter at a distance from the column's face, and u_0 of 6.4.5(3)."""
    column, position, d = found.punching.column, found.punching.position, found.depth
    if column.diameter:
        if position != "interior":
            raise NotChecked("A round column at an edge is not implemented: give the square that fits inside it.")
        D = given("D", column.diameter, "mm", "diameter of the column")
        return lambda r: PI * (D + 2 * r), let("u_0", PI * D, "mm", "perimeter of the column")
    c_1 = given("c_1", column.depth or 0, "mm", "depth of the column")
    c_2 = given("c_2", column.width or 0, "mm", "its width")
    reach = job.tables.constants("punching.crushing").reach * d
    sides, turn, u_0 = {
        "interior": (2 * (c_1 + c_2), 2 * PI, 2 * (c_1 + c_2)),
        "edge": (2 * c_1 + c_2, PI, c_2 + smallest(reach, 2 * c_1)),
        "corner": (c_1 + c_2, PI / 2, smallest(reach, c_1 + c_2)),
    }[position]
    return lambda r: sides + turn * r, let("u_0", u_0, "mm", "perimeter at the column")


def _layout(
    job: Job, rings: PunchingSteel, d: Term, perimeter: Perimeter, outermost: Term, f_ywk: Term
) -> list[Criterion]:
    """9.4.3 and 9.3.2(1): where the punching steel lies, and its least area."""
    c, rule = job.tables.constants("punching.layout"), job.tables.rule("punching.layout")
    within = job.tables.constants("punching.rule").distance * d
    legs = given("n_legs", rings.legs, "", "legs on a ring")
    s_r = given("s_r", rings.spacing, "mm", "between the rings")
    s_t = let("s_t", perimeter(outermost) / legs, "mm", "between the legs of the last ring")
    inner = given(
        "r_in",
        rings.first + rings.spacing * min(max((float(within) - rings.first) // rings.spacing, 0), rings.rings - 1),
        "mm",
        "to the last ring inside u_1",
    )
    least = c.least * sqrt(concrete.mature(job).f_ck) / f_ywk * s_r * s_t / c.upright
    pairs = {
        "Rings": (let("n_min", c.rings), given("n", rings.rings, "", "rings")),
        "First ring": (given("s_0", rings.first, "mm", "to the first ring"), let("s_0_max", c.first * d, "mm")),
        "Clear of the column": (
            let("s_0_min", c.nearest * d, "mm"),
            given("s_0", rings.first, "mm", "to the first ring"),
        ),
        "Depth of the slab": (job.tables.value("links.slab"), given("h", job.section.height, "mm", "overall depth")),
        "Between the rings": (s_r, let("s_r_max", c.radial * d, "mm")),
        "Legs inside u_1": (
            let("s_t_in", perimeter(inner) / legs, "mm", "between the legs"),
            let("s_t_in_max", c.inside * d, "mm"),
        ),
        "Legs of the last ring": (s_t, let("s_t_max", c.outside * d, "mm")),
        "Least leg": (
            let("A_min", least, "mm2", "(9.11)"),
            given("A_leg", rings.leg_area, "mm2", "one leg"),
        ),
    }
    return [Criterion(title, rule, demand, capacity, detailing=True) for title, (demand, capacity) in pairs.items()]
