"""Linear analysis with limited redistribution: 5.5."""

from itertools import pairwise

from compliance.formula import given, largest, let, where
from compliance.plugin import Criterion, Job
from compliance.toolkit.beams import redistributed_supports
from compliance.toolkit.rows import holds
from compliance_ec2 import concrete
from compliance_ec2.bending import resistance


def redistribution(job: Job) -> list[Criterion]:
    """5.5(4): the least δ, and the ratio of adjacent spans."""
    found, c, member = (
        redistributed_supports(job, resistance(job)),
        job.tables.constants("redistribution.limit"),
        job.member,
    )
    x_u = given("x_u", found.neutral_axis, "mm", "depth of the neutral axis at failure")
    d = given("d", found.depth, "mm", "effective depth")
    epsilon_cu = given("epsilon_cu", resistance(job).solver.law.ultimate_strain, "‰", "ultimate strain")
    k_2 = let("k_2", c.slope * (c.base + c.strain / epsilon_cu))
    normal = holds(concrete.mature(job).f_ck <= job.tables.constants("concrete.range").normal)
    ductile = not member.prestress and all(bars.steel.ductility in ("B", "C") for bars in member.bars)
    least = largest(where(normal, c.k_1, c.k_3) + k_2 * x_u / d, c.k_5 if ductile else c.k_6)
    delta_min = let("delta_min", least, "", "least ratio; steel of unknown ductility counts as class A")
    delta = given("delta", 1 - member.redistribution, "", "redistributed over elastic moment")
    rule = job.tables.rule("redistribution.limit")
    criteria = [Criterion("Ductility", rule, delta_min, delta, applies=found.applies)]
    spans = member.beam.spans[~member.beam.overhangs]
    if len(spans) > 1:
        ratio = given("n_L", max(max(pair) / min(pair) for pair in pairwise(spans)), "", "ratio of adjacent spans")
        criteria.append(Criterion("Spans", rule, ratio, let("n_L_max", c.spans)))
    return criteria
