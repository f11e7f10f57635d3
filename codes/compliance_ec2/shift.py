"""The tie that shear and torsion need: 6.2.3(7), 6.3.2(3) and 9.2.1.3."""

from dataclasses import replace

from compliance.formula import ZERO, Term, largest, let, magnitude, smallest, where
from compliance.plugin import Criterion, Job, per_job
from compliance.toolkit.beams import Tie, end_tie_strength, is_sheared_sideways, shifted, unless_idle
from compliance.toolkit.rows import anywhere
from compliance.toolkit.sections import turned
from compliance_ec2 import actions, shear, steel, torsion, transmission
from compliance_ec2.bending import resistance


@per_job
def tie(job: Job) -> tuple[Tie, Term]:
    """9.2.1.3: a_l, with the steepest struts that the links allow; d without links, and in slabs. Then z."""
    w, (least, greatest) = shear.web(job), shear.strut_limits(job)
    steepest = smallest(largest(magnitude(w.V_Ed) / shear.stirrup_force(job), least), greatest)
    pull = ZERO
    if twisted := torsion.truss(job):
        steepest, pull = (
            where(twisted.due, largest(twisted.cot_theta, steepest), steepest),
            where(twisted.due, twisted.pull, 0),
        )
    a_l = where(job.links.area > 0, w.z * steepest / 2, w.d)
    a_l = let("a_l", largest(a_l, w.d) if job.member.is_strip else a_l, "mm", "shift")
    return Tie(actions.ultimate(job), w.V_Ed, a_l, pull), w.z


def shift(job: Job) -> list[Criterion]:
    """9.2.1.3: the steel carries the shifted moment, with the pull of 6.3.2(3)."""
    rule = job.tables.rule("shear.shift")
    criteria = shifted(job, resistance(job), tie(job)[0], rule)
    criteria += end_tie_strength(job, *tie(job), lambda bars: steel.reinforcement(job, bars).f_d, rule)
    if is_sheared_sideways(job, actions.ultimate(job)) and job.member.bars:
        criteria += shifted(turned(job), resistance(turned(job)), replace(tie(turned(job))[0], pull=ZERO), rule)
    if transmission.applies(job) and not job.member.is_curtailed:
        # Nearer the ends, the check of the strands' anchorage has the pull of the shear.
        anchored = transmission.anchored(job).fully
        criteria = [replace(c, applies=c.applies & anchored) for c in criteria if anywhere(job, c.applies & anchored)]
    return unless_idle(criteria)
