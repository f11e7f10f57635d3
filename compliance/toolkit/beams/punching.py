"""A flat slab over a column."""

from dataclasses import dataclass

import numpy as np

from compliance.formula import Term, given, let
from compliance.model import Steel
from compliance.model.systems import Punching
from compliance.plugin.job import Job
from compliance.plugin.members import everywhere
from compliance.plugin.outcomes import NotApplicable, NotChecked
from compliance.toolkit.sections.faces import stretched_face

STEEL_NOT_NEEDED = "The concrete alone is enough, so the punching steel is not used."


@dataclass(frozen=True)
class Slab:
    """The top bars of the two directions."""

    punching: Punching
    depth: Term
    ratios: tuple[Term, Term]
    steel: Steel


def slab(job: Job, depth: str, ratio: str) -> Slab:
    member = job.member
    if not member.punching:
        raise NotApplicable("The member is not a flat slab over a column.")
    top = stretched_face(job, np.array(False))
    if not (member.cross_bars and everywhere(job, (top.area > 0) & np.isfinite(top.phi))):
        raise NotChecked("Punching needs the top bars of both directions, with diameters: give bars and cross_bars.")
    first = job.section.height - top.centre
    second = job.section.height - top.innermost - (top.phi + member.cross_bars.diameter) / 2
    d_1 = given(f"{depth}_1", first, "mm", "effective depth of the bars")
    d_2 = given(f"{depth}_2", second, "mm", "of the cross bars")
    a_1 = given("a_1", top.area / job.section.width, "mm2/m", "the bars")
    a_2 = given("a_2", member.cross_bars.area_per_length, "mm2/m", "the cross bars")
    steel = min(
        [member.cross_bars.steel, *(bars.steel for bars in member.bars)], key=lambda steel: steel.yield_strength
    )
    ratios = let(f"{ratio}_1", a_1 / d_1, "%"), let(f"{ratio}_2", a_2 / d_2, "%")
    return Slab(member.punching, let(depth, (d_1 + d_2) / 2, "mm", "mean effective depth"), ratios, steel)
