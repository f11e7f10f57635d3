"""Shear between a web and its flanges, which take their share of the chord's force through that joint."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import ZERO, Provenance, Term, given, let, magnitude, where
from compliance.mechanics.section import Section
from compliance.model import Steel
from compliance.model.placing import axes_of
from compliance.model.shapes import Box, IShape, Polygon, Tee
from compliance.plugin.batch import alone
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job, per_section
from compliance.plugin.members import anywhere, everywhere, greatest, quoted, somewhere
from compliance.plugin.outcomes import Criterion, NotApplicable, Note
from compliance.text import say
from compliance.toolkit.sections.traces import bent
from compliance.toolkit.sections.turning import sides

MEAN_SHEAR = 0.75
"""Under a uniform load, the mean shear over half the way from no moment to the largest, as a share of the greatest."""
LEAST_MESH = 0.0013
"""Of the flange's section: what any slab has across it."""


@dataclass(frozen=True)
class Joint:
    """A code's rules."""

    rule: Provenance
    plain: Term
    """The stress up to which the joint needs no steel."""
    greatest: Term
    steel_force: Callable[[Term, Mask], Term]
    """From the stress, and the rows in which the flange is compressed: the stress that is left to the steel."""
    steel_stress: Callable[[Steel], Term]


@dataclass(frozen=True)
class _Flange:
    at_top: bool
    thickness: float
    thinnest: float
    compressed_share: float
    stretched_share: float
    """Of the chord's force, that in the larger overhang."""


def require_flanges(job: Job) -> None:
    if not _flanges(job):
        raise NotApplicable("The section has no flange.")


def flange_joints(job: Job, over: Combinations, V: Term, z: Term, joint: Joint) -> list[Criterion]:
    if not anywhere(job, V.value != 0):
        raise NotApplicable("No shear acts on the member.")
    criteria = [criterion for flange in _flanges(job) for criterion in _of_flange(job, over, V, z, flange, joint)]
    if everywhere(job, z > 0) and not (over.gaps or any(anywhere(job, c.applies & over.valid) for c in criteria)):
        raise NotApplicable(
            "The flange is only stretched and has no bars beside the web, so no force crosses the joint."
        )
    return criteria


def _of_flange(job: Job, over: Combinations, V: Term, z: Term, flange: _Flange, joint: Joint) -> Iterator[Criterion]:
    member, M = job.member, over.force("M").value
    sagging = (M > 0) | (~bent(job, M) & ~_only_hogs(job, M))
    compressed = sagging == flange.at_top
    share = np.where(compressed, flange.compressed_share, flange.stretched_share)
    k_f = given("k_f", share, "", "share of the chord's force in one overhang")
    h_f = given("h_f", flange.thickness, "mm", "thickness of the flange at the web")
    even = all(load.uniform is not None and not load.is_partial for load in member.loads)
    mean = np.where((sagging | (not member.spans)) & even, MEAN_SHEAR, 1)
    v = given("k_V", mean, "", "mean shear over the greatest") * k_f * magnitude(V) / (z * h_f)
    v = let("v_f", v, "MPa", "shear stress between the web and the flange")
    due = (share > 0) & (z > 0).mask

    def judged(title: str, demand: Term, capacity: Term, applies: Mask, open_: Note | None = None) -> Criterion:
        # Given forces do not tell how fast the shear falls, so the mean is sure to be a failure, but not a pass.
        unsure = (
            applies & (demand.value <= capacity.value) & (demand.value / mean > capacity.value) & (not member.spans)
        )
        gaps = [Note("The joint holds only if the shear falls as under a uniform load. Give spans and loads.", unsure)]
        gaps = [open_, *gaps] if open_ else gaps
        return Criterion(title, joint.rule, demand, capacity, over, applies, gaps=gaps, advisory=open_ is not None)

    name = say("top flange") if flange.at_top else say("bottom flange")
    yield judged(say("Concrete of the {flange}", flange=name), v, joint.greatest, due)
    if not anywhere(job, due := due & (v.value / (1 if member.spans else mean) > joint.plain.value)):
        return
    steel = member.cross_bars.steel if member.cross_bars else _weakest(job)
    needed = joint.steel_force(v, compressed) * h_f / joint.steel_stress(steel) if steel else ZERO + np.inf
    needed = let("a_sf", where(due, needed, 0), "mm2/m", "bars needed across the flange")
    title = say("Bars across the {flange}", flange=name)
    if member.cross_bars:
        yield judged(title, needed, given("a_cross", member.cross_bars.area_per_length, "mm2/m", "cross bars"), due)
        return
    least = given(
        "a_mesh", LEAST_MESH * flange.thinnest, "mm2/m", "least mesh of a slab, which a flange is taken to have"
    )
    # The stirrups go round a bottom flange, and round a box. A top flange may be a slab with its own mesh.
    if (not flange.at_top or isinstance(member.section, Box)) and job.links.area.any():
        least = given(
            "a_leg", job.links.area / job.links.legs.clip(1) / job.links.spacing, "mm2/m", "one leg of the stirrups"
        )
    text = "The flange needs {area:.0f} mm²/m across it: add cross_bars."
    short = due & (needed > least)
    area = quoted(job, 1e3 * greatest(job, needed, ~np.isnan(needed.value)))
    gap = Note(say(text, area=area), short)
    yield judged(title, needed, least, due, gap)


def _only_hogs(job: Job, M: Array) -> Mask:
    return somewhere(job, bent(job, M)) & ~somewhere(job, bent(job, M) & (M > 0))


def _weakest(job: Job) -> Steel | None:
    steels = [zone.steel for zone in job.member.stirrups] or [bars.steel for bars in job.member.bars]
    return min(steels, key=lambda steel: steel.yield_strength, default=None)


@per_section
def _flanges(job: Job) -> list[_Flange]:
    if job.member.section.shape in ("rectangle", "circle"):
        return []
    member = alone(job.member)
    shape, section = member.section, job.effective.section
    found = []
    for at_top in (True, False):
        edge = section.height if at_top else 0.0
        width = float(section.width_at(np.array(edge)))
        if isinstance(shape, Tee | IShape) and (flange := shape.top_flange if at_top else shape.bottom_flange):
            share = (1 - shape.web / width) / (2 if flange.side == "both" else 1)
            cuts, thinnest = [(flange.thickness + flange.haunch, share)], flange.thickness
        elif isinstance(shape, Box):
            thinnest = shape.top if at_top else shape.bottom
            cuts = [(thinnest, 1 / 2 - shape.web / width)]
        elif isinstance(shape, Polygon) and (cuts := _drawn_cuts(section, at_top)):
            thinnest = cuts[0][0]
        else:
            continue
        for thickness, share in cuts:
            if share > 1e-6:
                stretched = _stretched_share(job, at_top, thickness, share) if member.bars or member.prestress else 0
                found.append(_Flange(at_top, thickness, thinnest, share, stretched))
    return found


def _drawn_cuts(section: Section, at_top: bool) -> list[tuple[float, float]]:
    """Of a polygon that is much wider near an edge than in its web: the depth of a cut, and the share outside it.

    One cut is where the flange is stressed most, as at the toe of a fillet, and one is at the web.
    """
    corners = section.height - section.levels if at_top else section.levels
    depths = np.sort(corners[corners < section.height / 2]) + 1e-3
    heights = section.height - depths if at_top else depths
    spans = [section.chords(height) for height in heights.tolist()]
    widths = section.width_at(heights)
    widest = int(widths.argmax())
    web = min(widths[widest:].min(), float(section.width_at(np.array(section.height / 2))))
    if widths[widest] < 2 * web:
        return []
    cuts = []
    for depth, width, webs in zip(depths[widest + 1 :], widths[widest + 1 :], spans[widest + 1 :], strict=True):
        overhangs = [webs[0][0] - spans[widest][0][0], spans[widest][-1][1] - webs[-1][1]]
        overhangs += [(after[0] - before[1]) / 2 for before, after in pairwise(webs)]
        cuts.append((float(depth) - 1e-3, max(overhangs) / float(widths[widest])))
        if width < 1.25 * web:
            break
    return sorted({max(cuts, key=lambda cut: cut[1] / cut[0]), cuts[-1]}) if cuts else []


def _stretched_share(job: Job, at_top: bool, thickness: float, by_width: float) -> float:
    """Of the steel in that half. What the model does not place across is taken as spread evenly."""
    member, height = job.member, job.section.height
    left, right = sides(member)
    whole, outside = 0.0, np.zeros(2)
    laid = axes_of(member.bars, member.outline, member.section.shape == "tee")
    for bars, points, counted in zip(member.bars, laid, job.bar_shares.tolist(), strict=True):
        for y, z in points:
            depth, area = height - z if at_top else z, counted * bars.total_area(member.outline) / len(points)
            whole += area * (depth < height / 2)
            if depth < thickness:
                placed = isinstance(member.section, Tee | IShape) and not (bars.spacing or bars.area)
                outside += area * (np.array([y < left, y > right]) if placed else by_width)
    for tendon, path in zip(member.prestress.tendons if member.prestress else (), member.paths, strict=True):
        heights = path.height.at(path.joints)[0]
        depth, area = float((height - heights if at_top else heights).min()), tendon.area(job.prestress.strand)
        whole += area * (depth < height / 2)
        outside += area * by_width * (depth < thickness and (tendon.is_offset or not tendon.duct))
    return float(outside.max() / whole) if whole else 0.0
