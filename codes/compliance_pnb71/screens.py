"""Where the code's rules are not known: whether they could govern the member."""

import math
from typing import NoReturn

from compliance.formula import largest, number
from compliance.plugin import Job, NotApplicable, NotChecked, say
from compliance.toolkit.beams import ONLY_A_TRACE
from compliance.toolkit.detailing import cover_to_strands
from compliance.toolkit.rows import anywhere, lowest, or_else
from compliance.toolkit.sections import crowding, require_column, twisted
from compliance_pnb71 import safety

ORDINARY = "The code's rule is not known, and the member is within ordinary practice."


def slenderness(job: Job) -> NoReturn:
    if not job.member.is_compression_member:
        require_column(job, lambda own: safety.solved(own)[1], safety.resistance)
    raise NotChecked("The code's rules for buckling are not known.")


def torsion(job: Job) -> NoReturn:
    if not any("M_T" in effect.components for effect in job.effects):
        raise NotApplicable("No torque acts on the member.")
    if anywhere(job, twisted(job, safety.solved(job)[0])):
        raise NotChecked("The code's rules for torsion are not known.")
    raise NotApplicable(ONLY_A_TRACE)


def cover(job: Job) -> NoReturn:
    usual, exposure = job.tables.constants("usual.cover"), set(job.member.exposure) - {"X0", "XC1"}
    least = float(
        usual.aggressive if exposure - {"XC2", "XC3", "XC4", "XF1"} else usual.outdoors if exposure else usual.dry
    )
    covers = [float(lowest(job, or_else(crowding(job).cover - job.links.diameter, math.inf)))]
    if not job.prestress.post_tensioned:
        covers.append(float(lowest(job, cover_to_strands(job))))
    if min(covers) < least - 1e-6:
        text = "The cover of {cover:.0f} mm is less than the usual {least:.0f} mm, and the code's rule is not known."
        raise NotChecked(say(text, cover=min(covers), least=least))
    raise NotApplicable(ORDINARY)


def bar_spacing(job: Job) -> NoReturn:
    bars = crowding(job)
    if anywhere(job, number(bars.clear) < largest(number(bars.largest), job.tables.constants("usual.clear").least)):
        raise NotChecked("The bars are closer together than is usual, and the code's rule is not known.")
    raise NotApplicable(ORDINARY)


def links(job: Job) -> NoReturn:
    if not job.member.is_strip and anywhere(job, job.links.area == 0):
        raise NotChecked("Some of the member has no stirrups, and the code's least amount is not known.")
    raise NotApplicable(ORDINARY)
