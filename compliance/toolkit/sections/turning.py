"""A member laid on its left side, so that the rules written for V and M serve V_y and M_z too."""

from dataclasses import replace
from typing import Any

from compliance.model import Bars, Member, Stirrups
from compliance.model.placing import Point, axes_of
from compliance.model.shapes import Box, Circle, IShape, Polygon, Rectangle, Shape, Tee
from compliance.plugin.batch import remade
from compliance.plugin.job import Job, per_job, per_section


@per_job
def turned(job: Job) -> Job:
    """Without its prestress, its bent-up bars and a beam's flanges, none of which is counted on sideways."""
    shared = job.section_job and turned(job.section_job)
    return replace(job, member=_member(job), section_job=shared, turned_from=job, _siblings={}, _results={})


def sides(member: Member) -> tuple[float, float]:
    """Of the web, or else of the whole section."""
    section = member.outline
    if not isinstance(member.section, Tee | IShape):
        return 0, section.width
    middles = (section.levels[:-1] + section.levels[1:]) / 2
    return section.chords(float(middles[section.width_at(middles).argmin()]))[0]


@per_section
def _member(job: Job) -> Member:
    return remade(job.member, _on_its_side)


def _on_its_side(member: Member) -> Member:
    height = member.outline.height
    web_alone = isinstance(member.section, Tee | IShape) and not member.is_compression_member
    left, right = sides(member) if web_alone else (0, member.outline.width)
    bars = []
    for entry, points in zip(member.bars, axes_of(member.bars, member.outline, web_alone), strict=True):
        if kept := _within(entry, points, left, right, height):
            area = entry.total_area(member.outline) / (1 - entry.corrosion) * len(kept) / len(points)
            place: dict[str, Any] = dict.fromkeys(("count", "spacing", "from_bottom", "from_top", "from_left"))
            place |= {"from_surface": None, "at": [(height - z, y - left) for y, z in kept], "area": area}
            bars.append(entry.model_copy(update=place))
    stirrups = [zone.model_copy(update={"legs": legs}) for zone in member.stirrups if (legs := _lying_legs(zone))]
    shape = _shape(member, right - left if web_alone else None)
    return member.changed(section=shape, bars=bars, stirrups=stirrups, bent_bars=[], prestress=None)


def _within(entry: Bars, points: list[Point], left: float, right: float, height: float) -> list[Point]:
    """A row that the model does not place across has a bar in each corner of the stirrups."""
    inside = [(y, z) for y, z in points if left < y < right]
    if len(inside) >= min(len(points), 2) or entry.at or entry.from_left:
        return inside
    z = points[0][1]
    side = min(z, height - z, (right - left) / 2)
    return [(left + side, z), (right - side, z)]


def _lying_legs(zone: Stirrups) -> int:
    return zone.legs_y or (2 if zone.closed and zone.legs > 1 else 0)


def _shape(member: Member, web: float | None) -> Shape:
    shape, section = member.section, member.outline
    if web or isinstance(shape, Rectangle):
        return Rectangle.model_construct(shape="rectangle", width=section.height, height=web or section.width)
    if isinstance(shape, Box):
        walls = {"web": min(shape.top, shape.bottom), "top": shape.web, "bottom": shape.web}
        return Box.model_construct(None, shape="box", width=shape.height, height=shape.width, **walls)
    if isinstance(shape, Circle):
        return shape
    outline, *holes = ([(section.height - z, y) for y, z in ring.tolist()] for ring in section.rings)
    return Polygon.model_construct(shape="polygon", points=outline, holes=holes)
