"""Shear between web and flange: 6.2.4."""

from compliance.formula import Term, largest, let, smallest, sqrt, where
from compliance.plugin import Criterion, Job
from compliance.toolkit.beams import Joint, flange_joints, require_flanges
from compliance.toolkit.rows import Mask
from compliance_ec2 import actions, concrete, shear, steel


def flange_shear(job: Job) -> list[Criterion]:
    """6.2.4: the struts in a flange, and the steel across it."""
    require_flanges(job)
    w, c, strengths = shear.web(job), job.tables.constants("shear.flange"), concrete.mature(job)
    v_Rd_max = let("v_Rd_max", shear.nu(job) * strengths.f_cd / 2, "MPa", "struts at 45°, (6.22)")

    def left_to_steel(v_Ed: Term, compressed: Mask) -> Term:
        """(6.21), with the flattest struts that hold."""
        n = largest(v_Rd_max / v_Ed, 1)
        flattest = smallest(n + sqrt(n**2 - 1), where(compressed, c.compressed, c.stretched))
        return v_Ed / let("cot_theta_f", flattest, "", "flattest struts")

    joint = Joint(
        job.tables.rule("shear.flange"),
        c.plain * strengths.f_ctd,
        v_Rd_max,
        left_to_steel,
        lambda bars: steel.reinforcement(job, bars).f_d,
    )
    return flange_joints(job, actions.ultimate(job), w.V_Ed, w.z, joint)
