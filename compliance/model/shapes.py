"""The shapes a section can be given as. Each becomes a polygon with holes."""

import math
from abc import abstractmethod
from functools import cached_property
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from compliance.limits import LIMITS
from compliance.mechanics.section import Section
from compliance.model.base import Table, at_most, no_items
from compliance.model.quantities import Coordinate, Length, Offset

Corners = list[tuple[float, float]]
CIRCLE_SIDES = 144
"""The inscribed polygon falls short of the circle's area by 0.03 %."""


class Shape(Table):
    may_cross: ClassVar[bool] = True
    """Whether some dimensions would make its edges cross or touch."""

    @abstractmethod
    def rings(self) -> list[Corners]:
        """The outline, then the holes."""

    @cached_property
    def outline(self) -> Section:
        outline, *holes = self.rings()
        return Section(outline, holes, may_cross=self.may_cross)

    @model_validator(mode="after")
    def _sound(self) -> Self:
        _ = self.outline
        return self


def _mirrored(right_side: Corners) -> Corners:
    return [*right_side, *((-y, z) for y, z in reversed(right_side))]


class Rectangle(Shape):
    shape: Literal["rectangle"]
    width: Length
    height: Length

    may_cross = False

    def rings(self) -> list[Corners]:
        return [_mirrored([(self.width / 2, 0), (self.width / 2, self.height)])]


class Flange(Table):
    width: Length
    thickness: Length
    haunch: Offset = Field(0.0, description="height of the taper from the flange's tip to the web")
    side: Literal["both", "left", "right"] = "both"

    def overhang(self, web: float) -> float:
        return (self.width - web) / (2 if self.side == "both" else 1)


def _flanged(height: float, web: float, bottom: Flange | None, top: Flange | None) -> list[Corners]:
    flanges = [flange for flange in (bottom, top) if flange]
    if any(flange.width < web for flange in flanges):
        raise ValueError("a flange is narrower than the web; check web and the flange's width")
    if sum(flange.thickness + flange.haunch for flange in flanges) >= height:
        raise ValueError("the flanges and haunches leave no web; check them against the height")

    def from_edge(flange: Flange | None, side: str) -> Corners:
        if not flange or flange.side not in (side, "both"):
            return [(web / 2, 0)]
        tip = web / 2 + flange.overhang(web)
        return [(tip, 0), (tip, flange.thickness), (web / 2, flange.thickness + flange.haunch)]

    right, left = (
        [*from_edge(bottom, side), *((y, height - z) for y, z in reversed(from_edge(top, side)))]
        for side in ("right", "left")
    )
    return [[*right, *((-y, z) for y, z in reversed(left))]]


class Tee(Shape):
    shape: Literal["tee"]
    height: Length
    web: Length
    top_flange: Flange | None = None
    bottom_flange: Flange | None = None

    def rings(self) -> list[Corners]:
        self.exactly_one("top_flange", "bottom_flange")
        return _flanged(self.height, self.web, self.bottom_flange, self.top_flange)


class IShape(Shape):
    shape: Literal["i"]
    height: Length
    web: Length
    top_flange: Flange
    bottom_flange: Flange

    def rings(self) -> list[Corners]:
        return _flanged(self.height, self.web, self.bottom_flange, self.top_flange)


class Box(Shape):
    shape: Literal["box"]
    width: Length
    height: Length
    web: Length = Field(description="thickness of each of the two webs")
    top: Length
    bottom: Length

    def rings(self) -> list[Corners]:
        outer, inner = self.width / 2, self.width / 2 - self.web
        if inner <= 0 or self.top + self.bottom >= self.height:
            raise ValueError("the walls leave no void; check web, top and bottom, or use a rectangle")
        void = _mirrored([(inner, self.bottom), (inner, self.height - self.top)])
        return [_mirrored([(outer, 0), (outer, self.height)]), void]


class Circle(Shape):
    shape: Literal["circle"]
    diameter: Length
    inner_diameter: Length | None = None

    def rings(self) -> list[Corners]:
        if self.inner_diameter and self.inner_diameter >= self.diameter:
            raise ValueError("inner_diameter must be less than diameter")
        angles = [2 * math.pi * i / CIRCLE_SIDES for i in range(CIRCLE_SIDES)]
        radii = [d / 2 for d in (self.diameter, self.inner_diameter) if d]
        return [[(r * math.sin(angle), r * math.cos(angle)) for angle in angles] for r in radii]


_Ring = Annotated[list[tuple[Coordinate, Coordinate]], Field(min_length=3), at_most(LIMITS.vertices, "corners")]


class Polygon(Shape):
    shape: Literal["polygon"]
    points: _Ring = Field(description="corners as [across, up], from any origin and in either direction")
    holes: Annotated[list[_Ring], at_most(LIMITS.vertices // 3, "holes")] = Field(default_factory=no_items)

    def rings(self) -> list[Corners]:
        if len(self.points) + sum(map(len, self.holes)) > LIMITS.vertices:
            raise ValueError(f"has more than {LIMITS.vertices:,} corners; simplify the outline")
        return [self.points, *self.holes]


AnyShape = Annotated[Rectangle | Tee | IShape | Box | Circle | Polygon, Field(discriminator="shape")]
