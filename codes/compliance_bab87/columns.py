"""Slender columns, by the additional eccentricity."""

from compliance.formula import PI, Term, exp, given, largest, let, select, smallest, sqrt, where
from compliance.plugin import Combinations, Criterion, Job, NotApplicable, NotChecked, Note, per_job, say
from compliance.toolkit.rows import Mask, anywhere, everywhere, greatest, holds, quoted
from compliance.toolkit.sections import Axis, Failure, axes, buckling, end_moments, require_column
from compliance_bab87 import actions, materials, service
from compliance_bab87.bending import Forces, factored_note, failure_of, named_strain, resistance, solved
from compliance_bab87.materials.creep import creep


def slenderness(job: Job) -> list[Criterion]:
    """Ranges of slenderness, and the method for each."""
    require_column(job, failure_of, resistance)
    c, rule, both = job.tables.constants("column.ranges"), job.tables.rule("column.ranges"), axes(job, "d", "l_i")
    if not anywhere(job, actions.ultimate(job).force("N") < 0):
        raise NotApplicable("The column is never in compression.")
    worst = select(both[1].slenderness > both[0].slenderness, both[1].slenderness, both[0].slenderness)
    if anywhere(job, worst > c.greatest):
        return [Criterion("Greatest slenderness", rule, worst, let("lambda_max", c.greatest))]
    if everywhere(job, worst <= c.stocky):
        notes = [Note("The column is stocky, so its section's resistance is its own.")]
        return [Criterion("Slenderness", rule, worst, let("lambda_lim", c.stocky), notes=notes, detailing=True)]
    ultimate, failure, strain = solved(job, _forces(job))
    compressed = holds(failure.N < 0)
    if any(
        anywhere(job, (axis.slenderness > c.approximate) & _matters(job, ultimate, axis) & compressed) for axis in both
    ):
        text = "At a slenderness of {value:.0f}, above {limit:g}, the code asks for a second-order analysis."
        raise NotChecked(say(text, value=quoted(job, worst), limit=float(c.approximate)))
    notes = [materials.pivot_note(job, failure), factored_note(job, strain)]
    rule = job.tables.rule("column.eccentricity")
    return [
        failure.criterion(
            rule, ultimate, [named_strain(strain)], notes, "With the additional eccentricities", compressed
        )
    ]


def is_slender(job: Job) -> bool:
    try:
        both = axes(job, "d", "l_i")
    except NotChecked:
        return False
    return any(anywhere(job, axis.slenderness > job.tables.constants("column.ranges").stocky) for axis in both)


def drawn(job: Job) -> Failure:
    try:
        slenderness(job)
        return solved(job, _forces(job))[1]
    except (NotApplicable, NotChecked):
        return solved(job)[1]


@per_job
def _forces(job: Job) -> Forces:
    def with_eccentricities(ultimate: Combinations) -> tuple[Term, Term, Term]:
        M_y, M_z = (_moment(job, ultimate, axis) for axis in axes(job, "d", "l_i"))
        return ultimate.force("N", "N_u", "ultimate axial force"), M_y, M_z

    return with_eccentricities


def _matters(job: Job, ultimate: Combinations, axis: Axis) -> Mask:
    """Where buckling may not be ignored."""
    c, ends, slenderness = job.tables.constants("column.ranges"), end_moments(job, ultimate, axis), axis.slenderness
    # With the imperfection, so that small end moments cannot excuse a column that fails without them.
    M_0 = largest(-ultimate.force("N"), 0) * _imperfection(job, axis)
    ratio = select(ends.lesser < ends.larger, (ends.lesser + M_0) / (ends.larger + M_0), 1)
    relative = ends.larger / (-ultimate.force("N") * axis.depth)
    flexural = relative >= c.flexural * largest(slenderness / c.approximate, 1)
    return (slenderness > c.stocky * (2 - ratio)) & ~flexural


def _imperfection(job: Job, axis: Axis) -> Term:
    """Eccentricity from imperfection, e_0."""
    c = job.tables.constants("column.eccentricity")
    e_0 = smallest(axis.length / c.imperfection, c.greatest) if buckling(job).braced else axis.length / c.tilt
    return let(f"e_0_{axis.index}", largest(e_0, c.least), "mm", "imperfection")


def _moment(job: Job, ultimate: Combinations, axis: Axis) -> Term:
    """Ultimate moment, with the additional eccentricities."""
    c, i, d, slenderness = job.tables.constants("column.eccentricity"), axis.index, axis.depth, axis.slenderness
    stocky, ends = job.tables.constants("column.ranges").stocky, end_moments(job, ultimate, axis)
    N = let("N_c", largest(-ultimate.force("N", "N_u", "ultimate axial force"), 0), "kN", "compression")
    e_1 = let(f"e_1_{i}", (c.larger * ends.larger + c.lesser * ends.lesser) / N, "mm", "first-order eccentricity")
    e_0 = _imperfection(job, axis)
    relative, growth = e_1 / d, d * (slenderness - stocky)
    large = growth / c.medium * where(relative <= c.upper, 1, largest(c.end - relative, 0))
    e_2 = let(
        f"e_2_{i}",
        where(relative <= c.lower, growth / c.small * sqrt(c.base + relative), large),
        "mm",
        "second-order eccentricity",
    )
    added = N * (e_1 + where(axis.imperfect, e_0, 0) + _of_creep(job, axis, e_0, relative) + e_2)
    moment = where(_matters(job, ultimate, axis) & (N > 0), largest(added, ends.larger), ends.larger)
    return let(f"M_u_{i}", ends.sign * moment, "kNm", "ultimate moment")


def _of_creep(job: Job, axis: Axis, e_0: Term, relative: Term) -> Term | float:
    """Eccentricity from creep, e_φ."""
    c, i = job.tables.constants("column.creep"), axis.index
    if everywhere(job, axis.slenderness <= c.slenderness):
        return 0
    lasting = service.lasting(job.under("persistent"))
    N_g = given("N_g", greatest(job, -lasting.force("N"), at_least=0), "kN", "lasting compression")
    unloaded = everywhere(job, N_g <= 0)
    factored = any(effect.case.kind == "ultimate" and anywhere(job, effect.N < 0) for effect in job.effects)
    if lasting.gaps or (factored and unloaded):
        raise NotChecked("Creep needs the unfactored permanent forces at every station.")
    # The share is that in each row: a large variable load excuses only the rows in which it acts.
    creeps = holds(c.share * -actions.unfactored(job).force("N") < N_g)
    if unloaded or not anywhere(job, creeps):
        return 0
    M_g = given(f"M_g_{i}", greatest(job, abs(lasting.force(axis.component))), "kNm", "lasting moment")
    alpha = let(
        f"alpha_E_{i}",
        N_g * axis.length**2 / (PI**2 * materials.concrete_modulus(job) * axis.inertia),
        "",
        "over the Euler load",
    )
    if anywhere(job, alpha >= 1):
        raise NotChecked("The lasting load alone is above the Euler load.")
    e_phi = let(
        f"e_phi_{i}", (M_g / N_g + e_0) * (exp(creep(job) * alpha / (1 - alpha)) - 1), "mm", "eccentricity from creep"
    )
    return where(creeps & (relative < c.relative), e_phi, 0)
