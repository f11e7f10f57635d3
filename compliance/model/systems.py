"""What a member's forces alone do not tell: how it buckles, spans, or stands on a column; and how to design it."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, StrictFloat, model_validator

from compliance.model.base import Table
from compliance.model.materials import AnySteel
from compliance.model.quantities import Count, Diameter, Length, Loss, Name, Ratio, Span
from compliance.model.reinforcement import circle_area


class Buckling(Table):
    length: Span = Field(description="effective length, for bending by M")
    length_z: Span | None = Field(None, description="the same for M_z; left out, `length`")
    braced: StrictBool
    ends: tuple[Name, Name] | None = Field(None, description="the stations at its ends, if no load acts between them")


class SpanOfForces(Table):
    """The span that a member's forces come from."""

    length: Span
    system: Literal["simple", "end", "interior", "cantilever", "flat_slab"]


class ColumnBelow(Table):
    width: Length | None = Field(None, description="along the slab's edge")
    depth: Length | None = Field(None, description="square to the edge")
    diameter: Length | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.width is None, self.depth is None) != (self.diameter is not None,) * 2:
            raise ValueError("give width and depth, or else diameter")
        return self


class PunchingSteel(Table):
    """Upright legs or studs on rings around the column."""

    legs: Count = Field(description="on each ring")
    diameter: Diameter
    rings: Count
    first: Length = Field(description="from the column's face to the first ring")
    spacing: Length = Field(description="between the rings")
    steel: AnySteel
    corrosion: Loss = Field(0.0, description="share of the section that is lost")

    @property
    def leg_area(self) -> float:
        return circle_area(self.diameter) * (1 - self.corrosion)


class Punching(Table):
    """An edge or corner column stands flush with the edge."""

    position: Literal["interior", "edge", "corner"]
    column: ColumnBelow
    steel: PunchingSteel | None = None
    beta: Annotated[StrictFloat, Field(ge=1, le=5)] | None = Field(None, description="for the moment on the column")


class Design(Table):
    """Choices for `compliance design`. What is left out comes from the member's own steel, or from the code."""

    steel: AnySteel | None = None
    diameter: Diameter | None = None
    stirrup_diameter: Diameter | None = None
    cover: Length | None = Field(None, description="to the stirrups")
    axis_distance: Length | None = Field(None, description="assumed, from the face to the centre of its bars")
    strains: tuple[Ratio, Ratio] | None = Field(None, description="concrete and steel, for the depth required")

    @model_validator(mode="after")
    def _strained(self) -> Self:
        if self.strains and not all(self.strains):
            raise ValueError('both strains must be above zero, as in ["3.5 ‰", "10 ‰"]')
        return self
