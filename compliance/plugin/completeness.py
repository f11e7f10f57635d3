"""Whether the plain cases of a member are all its loads, as far as combinations that came with them can tell."""

import numpy as np

from compliance.arrays import Array
from compliance.plugin.actions import Effect
from compliance.plugin.job import Job, per_job
from compliance.plugin.members import anywhere, greatest_along

GREATEST_FACTORS = {"permanent": 1.65, "variable": 1.85, "other": 1.85}
"""A little above those of any code, for a ductile failure."""
TOLERANCE = 0.05
SLIGHT = 0.1
"""MPa in the gross section. A smaller excess proves nothing."""


@per_job
def plain_cases_fall_short(job: Job) -> bool:
    """Whether a ready-made combination has forces that no combination of the plain cases could give."""
    ready = [e for e in job.effects if e.case.is_combined and e.case.situation == "persistent"]
    plain = [e for e in job.effects if e.case.is_ordinary or e.case.kind == "secondary"]
    if not plain:
        return any(effect.case.is_combined for effect in job.effects)
    section = job.upright.member.outline
    slight = SLIGHT * section.area * np.array(np.broadcast_arrays([1.0], 1, section.height / 6, section.width / 6))
    both = np.any([effect.stated for effect in plain], axis=0)
    for combined in ready:
        factors = GREATEST_FACTORS if combined.case.kind == "ultimate" else {}
        reach = sum(factors.get(effect.case.kind, 1) * _sizes(effect) for effect in plain)
        sizes = _sizes(combined)
        if anywhere(job, (sizes - reach > slight + TOLERANCE * greatest_along(job, sizes)) & both):
            return True
    return False


def _sizes(effect: Effect) -> Array:
    return np.asarray(np.abs([effect.N, effect.V, effect.M, effect.M_z]))
