"""The tie that shear and torsion need."""

from compliance.formula import ZERO, Term, let
from compliance.plugin import Criterion, Job, per_job
from compliance.toolkit.beams import Tie, end_tie_strength, is_sheared_sideways, shifted, unless_idle
from compliance.toolkit.sections import turned
from compliance_bab87 import actions, shear, torsion
from compliance_bab87.bending import resistance, solved
from compliance_bab87.materials import yield_stress


@per_job
def tie(job: Job, ductile: bool = False) -> tuple[Tie, Term]:
    """With the lever arm. Its shear always has the factors of a ductile failure; if `ductile`, its other forces too."""
    w, over = shear.web(job), actions.ultimate(job) if ductile or job.is_turned else solved(job)[0]
    v = let("v", w.z * shear.cot_theta(job) / 2, "mm", "shift")
    return Tie(over, w.T_u, v, ZERO if job.is_turned else torsion.pull_on_bars(job)), w.z


def shift(job: Job) -> list[Criterion]:
    """The steel carries the shifted moment, and the tie at an end support."""
    rule = job.tables.rule("shear.shift")
    criteria = shifted(job, resistance(job), tie(job)[0], rule)
    criteria += end_tie_strength(job, *tie(job), yield_stress, rule)
    if is_sheared_sideways(job, actions.ultimate(job)) and job.member.bars:
        criteria += shifted(turned(job), resistance(turned(job)), tie(turned(job))[0], rule)
    return unless_idle(criteria)
