"""The part of a section that carries torsion."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import ZERO, Provenance, Term, given, let, where
from compliance.model import Bars, Member
from compliance.model.placing import lay_out
from compliance.model.shapes import Box, IShape, Rectangle, Tee
from compliance.plugin.batch import measured
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job, per_section
from compliance.plugin.layout import bars_present
from compliance.plugin.members import anywhere
from compliance.plugin.outcomes import Criterion, NotApplicable, NotChecked, Note
from compliance.toolkit.sections.bending import Failure, Resistance
from compliance.toolkit.sections.struts import AS_A_STRUT, may_buckle
from compliance.toolkit.sections.traces import SLIGHT_TORSION, TRACE_OF_SHEAR, twisted
from compliance.toolkit.sections.turning import sides

ONLY_A_TRACE = "The torque is a trace of that which cracks the section."


@dataclass(frozen=True)
class Core:
    """A rectangle. Flanges are left out, which errs on the safe side."""

    b: Term
    h: Term
    axis_distance: Term
    """The least of any bar."""
    to_faces: Term
    to_sides: Term
    """The mean distances of the corner bars, by station. Where a corner is empty, the bars that there are decide."""
    wall: Term | None
    leg: Term
    """The area of one leg of a closed stirrup, by station."""
    cornered: Mask
    """Whether each corner has a bar, by station."""

    def gap(self, due: Mask) -> Note:
        return Note("Torsion needs bars in all four corners, and one has none.", due & ~self.cornered)


def torque(job: Job, over: Combinations, name: str, label: str) -> Term:
    found = over.force("M_T", name, label)
    if found is ZERO:
        raise NotApplicable("No torque acts on the member.")
    has_tube = isinstance(job.member.section, Rectangle | Tee | IShape | Box) and job.member.bars
    if not anywhere(job, twisted(job, over, TRACE_OF_SHEAR if has_tube else SLIGHT_TORSION)):
        raise NotApplicable(ONLY_A_TRACE)
    return found


def torsion_rows(job: Job, over: Combinations, core: Core) -> tuple[Mask, Mask]:
    """The rows whose torque counts, and those where it also calls for closed stirrups and bars around them."""
    detailed = twisted(job, over, SLIGHT_TORSION)
    counted = detailed | (twisted(job, over) & core.cornered & (core.leg > 0).mask)
    if not anywhere(job, counted):
        raise NotApplicable(ONLY_A_TRACE)
    return counted, detailed


def core(job: Job, depth_symbol: str) -> Core:
    shape, section = job.member.section, job.member.outline
    if not isinstance(shape, Rectangle | Tee | IShape | Box):
        raise NotChecked("Torsion of a round or polygonal section is not implemented.")
    if not job.member.bars:
        raise NotChecked("Torsion needs bars in the corners, and the member has none.")
    width = measured(shape, lambda own: own.web if isinstance(own, Tee | IShape) else own.width)
    to_faces, to_sides, cornered = _corners(job)
    links = job.links
    return Core(
        given("b", width, "mm", "width of the core"),
        given(depth_symbol, section.height, "mm", "overall depth"),
        given("a_min", measured(job.member, _least_distance), "mm", "from a face to the nearest bars"),
        given("a", to_faces, "mm", "from the faces to the corner bars"),
        given("a_s", to_sides, "mm", "from the sides to the corner bars"),
        given("t", min(shape.web, shape.top, shape.bottom), "mm", "thinnest wall") if isinstance(shape, Box) else None,
        given(
            "A_leg",
            np.where((links.legs >= 2) & (links.closed > 0), links.area / np.maximum(links.legs, 1), 0),
            "mm2",
            "one leg of a closed stirrup",
        ),
        cornered > 0,
    )


def _least_distance(member: Member) -> float:
    return min(min(placed.z, member.outline.height - placed.z) for placed in member.placed)


@per_section
def _corners(job: Job) -> Array:
    """(measure, layout): the results of `_measure`."""
    member = job.member
    if not member.spans:
        return measured(member, lambda own: _measure(own, own.bars))
    present = np.array(np.broadcast_arrays(*bars_present(member, job.stations))).T
    kinds, index = np.unique(present, axis=0, return_inverse=True)
    cages = ([bars.thinned(left) for bars, left in zip(member.bars, kind, strict=True) if left] for kind in kinds)
    return np.array([_measure(member, cage) for cage in cages])[index.ravel()].T


def _measure(member: Member, entries: list[Bars]) -> tuple[float, float, float]:
    """From the faces and from the sides to the bars nearest the corners, and whether each lies in its own quarter."""
    height, least, (left, right) = member.outline.height, _least_distance(member), sides(member)
    y, z = np.array(_axes(member, entries, left, right)).reshape(-1, 2).T
    y, z = y[within := (y > left) & (y < right)], z[within]
    across = np.array([y - left, right - y] * 2)
    up = np.array([z, z, height - z, height - z])
    apart = np.where((across < (right - left) / 2 - 1e-6) & (up < height / 2), np.hypot(across, up), np.inf)
    if np.isfinite(apart).any(axis=1).all():
        nearest = np.arange(4), apart.argmin(axis=1)
        return up[nearest].mean(), across[nearest].mean(), True
    faces = [depths.min() for depths in up[::2] if (depths <= height / 2).any()]
    return float(np.mean(faces or least)), least, False


def _axes(member: Member, entries: list[Bars], left: float, right: float) -> list[tuple[float, float]]:
    """A row with no place across is taken to reach both sides of the core, unless it is a lone bar."""
    section, side = member.outline, _least_distance(member)
    found: list[tuple[float, float]] = []
    rows: dict[float, float] = {}
    for bars, points in zip(entries, lay_out(entries, section, False), strict=True):
        if bars.at or bars.from_left or bars.from_surface:
            found += points or [(bars.from_left or 0, bars.z(section))]
        else:
            z = round(bars.z(section), 6)
            rows[z] = rows.get(z, 0) + (bars.number(section) or np.inf)
    for z, count in rows.items():
        found += [(left + side, z), (right - side, z)] if count > 1.5 else [((left + right) / 2, z)]
    return found


def with_pull(resistance: Resistance, N: Term, pull: Term, M: Term, M_z: Term) -> Failure:
    """N includes the torque's `pull`, which acts at the middle of the tube and not at the centroid."""
    if pull is ZERO:
        return resistance.failure(N, M, M_z)
    job, section, outline = resistance.job, resistance.job.effective.section, resistance.job.member.outline
    if anywhere(job, abs(up := section.z_c - section.height / 2) > 1e-6):
        M = let("M_T_e", M + pull * given("e_T", up, "mm", "from the tube's middle up to the centroid"), "kNm")
    centroid = section.y_c + (0 if section is outline else section.origin[0] - outline.origin[0])
    across = centroid - measured(job.member, sides).mean(axis=0)
    if anywhere(job, abs(across) > 1e-6) and not job.member.laterally_restrained:
        M_z = let("M_z_T_e", M_z + pull * given("e_T_y", across, "mm", "the same sideways"), "kNm")
    return resistance.failure(N, M, M_z)


def with_bending(
    bending: Failure,
    name: str,
    pull: Term,
    due: Mask,
    rule: Provenance,
    over: Combinations,
    resistance: Callable[[Job], Resistance],
    notes: Sequence[Note] = (),
) -> Criterion:
    """The whole section under its bending and the torque's `pull` on the bars."""
    added = where(due, pull, ZERO)
    if len(bending.shape) > 2 and added.value.ndim > 2:
        # The first axis holds a column's imperfections there, and either face here: so the worse face is taken.
        added = given(
            "N_T", added.value.max(axis=0), "kN", "tension that the torque adds to the bars", rests_on=[added]
        )
        due = np.asarray(due.any(axis=0)) if due.ndim > 2 else due
    combined = with_pull(bending.resistance, let(name, bending.N + added, "kN"), added, bending.M, bending.M_z)
    criterion = combined.criterion(rule, over, notes=notes, title="Longitudinal steel, with bending", applies=due)
    member = over.job.member
    strut = (
        not member.is_compression_member and not member.buckling and may_buckle(combined, bending.N.value, resistance)
    )
    gaps = [over.unsearched(where(due, criterion.demand / criterion.capacity, 0)), Note(AS_A_STRUT, strut)]
    return replace(criterion, gaps=[*criterion.gaps, *gaps])
