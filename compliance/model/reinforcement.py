"""Bars, stirrups and bent-up bars."""

import math
from typing import Any, ClassVar, Self

import numpy as np
from pydantic import Field, StrictBool, model_validator

from compliance.limits import LIMITS
from compliance.mechanics.polygons import clearance
from compliance.mechanics.section import Section
from compliance.model.base import Table
from compliance.model.marks import expand_mark
from compliance.model.materials import AnySteel
from compliance.model.quantities import Angle, Area, Count, Diameter, Length, Loss, Position
from compliance.model.stretch import Stretch


def circle_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


class AtHeight(Table):
    """Something placed by the distance of its axis from the bottom or from the top."""

    from_bottom: Length | None = None
    from_top: Length | None = None

    def z(self, section: Section) -> float:
        return self.from_bottom or section.height - (self.from_top or 0)


class Marked(Table):
    _kind: ClassVar[str] = "bars"

    mark: str | None = Field(None, description="as on the drawing, such as 6RØ19 or URØ8/15")
    corrosion: Loss = Field(0.0, description="share of the section that is lost; the diameter stays nominal")

    @model_validator(mode="before")
    @classmethod
    def _expand(cls, data: Any) -> Any:
        return expand_mark(data, cls._kind)


class Bars(AtHeight, Stretch, Marked):
    """A row, a ring or single bars. They count in full where they are said to be, and are anchored beyond."""

    count: Count | None = None
    diameter: Diameter | None = None
    spacing: Length | None = None
    area: Area | None = None
    from_left: Length | None = Field(None, description="of the row's centre; left out, the concrete's centre")
    from_surface: Length | None = Field(None, description="a ring of bars in a round section")
    at: list[tuple[Length, Length]] | None = Field(
        None, min_length=1, max_length=LIMITS.bars, description="bars at [from left, from bottom]"
    )
    steel: AnySteel
    anchorage: Length | None = Field(None, description="the length provided")
    lap: Length | None = Field(None, description="the length provided")
    hooked: StrictBool = False

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self.exactly_one("from_bottom", "from_top", "from_surface", "at")
        self.exactly_one("count", "spacing", "area", "at")
        if not self.area and not self.diameter:
            raise ValueError("give the diameter of the bars")
        if self.from_surface and not self.count:
            raise ValueError("give the count of the bars in the ring")
        if self.from_left and not self.is_row:
            raise ValueError("from_left belongs to a row; remove it")
        return self

    @property
    def is_row(self) -> bool:
        return not (self.at or self.from_surface)

    def number(self, section: Section) -> float | None:
        if self.spacing:
            return section.width_at_level(self.z(section)) / self.spacing
        if self.area:
            return self.area / circle_area(self.diameter) if self.diameter else None
        return len(self.at) if self.at else self.count

    def thinned(self, share: float) -> Self:
        """With only this share left. A row has fewer bars; which of any others are gone is not known."""
        if share == 1:
            return self
        if self.is_row and self.count and math.isclose(count := round(share * self.count), share * self.count):
            return self.model_copy(update={"count": count})
        if self.spacing:
            return self.model_copy(update={"spacing": self.spacing / share})
        return self.model_copy(update={"corrosion": 1 - share * (1 - self.corrosion)})

    def total_area(self, section: Section) -> float:
        return (self.area or (self.number(section) or 0) * circle_area(self.diameter or 0)) * (1 - self.corrosion)


class CrossBars(Marked):
    """The bars that run across the main ones: in a slab, in a flange, or on each face of a wall."""

    diameter: Diameter
    spacing: Length
    steel: AnySteel

    @property
    def area_per_length(self) -> float:
        return circle_area(self.diameter) * (1 - self.corrosion) / self.spacing


class _Web(Stretch, Marked):
    diameter: Diameter
    spacing: Length | None
    steel: AnySteel

    @model_validator(mode="after")
    def _apart(self) -> Self:
        if self.spacing and self.spacing <= self.diameter:
            raise ValueError("the spacing is no more than the diameter; check their units")
        return self


class Stirrups(_Web):
    """Upright stirrups."""

    _kind: ClassVar[str] = "stirrups"

    spacing: Length
    legs: Count
    legs_y: Count | None = Field(None, description="the horizontal legs, for V_y; left out, the two of a closed one")
    closed: StrictBool = Field(True, description="only closed stirrups carry torsion")
    close_spacing: Length | None = Field(None, description="along laps, and at the ends of a column or of strands")

    @model_validator(mode="after")
    def _closer(self) -> Self:
        if self.close_spacing and not self.diameter < self.close_spacing <= self.spacing:
            raise ValueError("close_spacing must lie between the diameter and the spacing; check their units")
        return self

    @property
    def area(self) -> float:
        return self.legs * circle_area(self.diameter) * (1 - self.corrosion)


class BentBars(_Web):
    """`count` bars bent up at each `spacing`, leaning the way that the shear needs; or once, `at` one place."""

    count: Count
    spacing: Length | None = None
    at: Position | None = Field(None, description="the x where they leave the bottom, toward the nearer support")
    angle: Angle = Field(math.pi / 4, json_schema_extra=lambda schema: schema.update(default="45°"))

    @model_validator(mode="after")
    def _placed(self) -> Self:
        self.exactly_one("spacing", "at")
        if self.at is not None and self.is_partial:
            raise ValueError("`from` and `to` belong to bars at a spacing; remove them, since `at` places these")
        return self

    @model_validator(mode="after")
    def _steep(self) -> Self:
        if not math.radians(45) - 1e-9 <= self.angle <= math.radians(90) + 1e-9:
            raise ValueError("the angle must lie between 45° and 90°")
        return self

    @property
    def area(self) -> float:
        return self.count * circle_area(self.diameter) * (1 - self.corrosion)


def misfit(section: Section, z: float, y: float | None, diameter: float, area: float) -> str | None:
    """Why a row of steel cannot lie there, if it cannot."""
    if not diameter / 2 < z < section.height - diameter / 2:
        return f"lies outside the concrete, which is {section.height:g} mm high; check its height and unit"
    if y is not None and clearance(section.rings, np.array([[y, z]]))[0] <= diameter / 2:
        return "lies outside the concrete; check its distance from the left and its height"
    # Bundles may lie two deep, so only twice the row that fits is refused.
    width = section.width_at_level(z)
    if area > 2 * width * (diameter or 2 * min(z, section.height - z)) * math.pi / 4:
        return f"does not fit in the {width:g} mm of concrete at that height; check the amount and its unit"
    return None
