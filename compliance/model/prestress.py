"""Prestressing steel, its path and its forces."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictFloat, model_validator

from compliance.limits import LIMITS
from compliance.mechanics.friction import StressedFrom
from compliance.mechanics.profile import Curve, Profile
from compliance.mechanics.section import Section
from compliance.model.base import Location, Table, at_most, refuse
from compliance.model.materials import AnyConcrete, AnySteel, AnyStrand, Strand
from compliance.model.quantities import (
    Age,
    Coordinate,
    Count,
    Diameter,
    Length,
    Loss,
    Offset,
    Position,
    Pull,
    Rate,
    Ratio,
    Slip,
    Span,
)
from compliance.model.reinforcement import AtHeight, circle_area
from compliance.model.shapes import AnyShape

TRANSMISSION_DIAMETERS = (20, 600)
"""A transmission length outside these is a slip of unit."""
UNSUPPORTED = {
    "bonded": "unbonded tendons",
    "grouted": "unbonded tendons",
    "unbonded": "unbonded tendons",
    "external": "external tendons",
    "stage": "members built or stressed in stages",
    "staged": "members built or stressed in stages",
    "stages": "members built or stressed in stages",
}


def refuse_unsupported(data: Any) -> Any:
    """Plain words, where "unknown key" would invite the user to delete the key and get a wrong answer."""
    if isinstance(data, dict):
        words = [*data, *str(data.get("method", "")).casefold().replace("-", " ").split()]
        for word in words:
            if word in UNSUPPORTED and not (word in ("bonded", "grouted") and data.get(word, True) is True):
                raise ValueError(
                    f"{UNSUPPORTED[word]} are not supported. This program checks bonded tendons inside a member "
                    "that is cast whole and stressed at one age; check this member by other means"
                )
    return data


class Losses(Table):
    immediate: Ratio = Field(description="share of the force at the jack")
    long_term: Ratio = Field(description="share of the force after the immediate losses")

    @model_validator(mode="after")
    def _leave_something(self) -> Self:
        if max(self.immediate, self.long_term) >= 1:
            raise ValueError("a loss must be below 100 %")
        return self


class ProfilePoint(AtHeight):
    x: Position
    vertex: bool = Field(False, strict=True, description="the level point of the parabolas that meet here")
    offset: Coordinate = Field(0.0, description="sideways from the centre; it changes along an S-curve")

    @model_validator(mode="after")
    def _placed(self) -> Self:
        self.exactly_one("from_bottom", "from_top")
        return self


class Plate(Table):
    width: Length
    height: Length


class Tendon(AtHeight):
    strands: Count
    force: Pull = Field(description="of one strand, at the jack")
    profile: Annotated[list[ProfilePoint], at_most(LIMITS.profile_points, "points")] | None = Field(None, min_length=2)
    duct: Diameter | None = Field(None, description="outer diameter")
    stressed_from: StressedFrom = "start"
    anchor: Plate | None = None
    corrosion: Loss = Field(0.0, description="share of the section that is lost, and so of the force")

    _supported = model_validator(mode="before")(refuse_unsupported)

    @model_validator(mode="after")
    def _placed(self) -> Self:
        self.exactly_one("from_bottom", "from_top", "profile")
        if any(b.x - a.x < 1 for a, b in pairwise(self.profile or ())):
            raise ValueError("the points of a profile must follow each other along x; check their order")
        return self

    def area(self, strand: Strand) -> float:
        return self.strands * strand.area * (1 - self.corrosion)

    @property
    def total_force(self) -> float:
        """At the jack. What corrosion leaves of the strands keeps its stress."""
        return self.strands * self.force * (1 - self.corrosion)

    def path(self, section: Section, length: float) -> Profile:
        if not self.profile:
            ends, level = [0, length], [False, False]
            return Profile(Curve(ends, [self.z(section)] * 2, level), Curve(ends, [0, 0], level))
        x, offsets = [point.x for point in self.profile], [point.offset for point in self.profile]
        heights = Curve(x, [point.z(section) for point in self.profile], [point.vertex for point in self.profile])
        swerves = len(set(offsets)) > 1
        return Profile(heights, Curve(x, offsets, [swerves] * len(x)))

    @cached_property
    def is_offset(self) -> bool:
        return any(point.offset for point in self.profile or ())


class EndStirrups(Table):
    """Closed stirrups within half the depth of each end, in place of the member's own."""

    count: Count
    legs: Count
    diameter: Diameter
    steel: AnySteel
    corrosion: Loss = Field(0.0, description="share of the section that is lost")

    @property
    def area(self) -> float:
        return self.count * self.legs * circle_area(self.diameter) * (1 - self.corrosion)


class EndBlock(Table):
    section: AnyShape | None = Field(None, description="where the end is thickened")
    stirrups: EndStirrups | None = None


class Prestress(Table):
    method: Literal["pretensioned", "post-tensioned"]
    concrete_at_transfer: AnyConcrete | None = None
    age_at_transfer: Age | None = None
    strand: AnyStrand
    losses: Losses | None = Field(None, description="left out, each code computes them")
    tendons: Annotated[list[Tendon], at_most(LIMITS.tendons, "tendons")] = Field(min_length=1)

    release: Literal["sudden", "gradual"] = "sudden"
    bond: Literal["good", "poor"] = "good"
    transmission_length: Length | None = Field(None, description="of plain wires, from tests or their approval")
    end_projection: Offset = Field(0.0, description="of the member beyond its end supports, for anchoring strands")

    friction: Annotated[StrictFloat, Field(ge=0, le=1)] | None = None
    wobble: Rate | None = Field(None, description="λ in exp(−(μα + λx))")
    draw_in: Slip | None = None
    duct_material: Literal["metal", "plastic"] = "metal"
    least_radius: Span | None = Field(None, description="from the approval of the system")
    least_cover: Length | None = Field(None, description="to a duct, from the same")
    end_block: EndBlock = Field(default_factory=EndBlock.model_construct)

    _supported = model_validator(mode="before")(refuse_unsupported)

    @property
    def post_tensioned(self) -> bool:
        return self.method == "post-tensioned"

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        refuse(self._faults())
        return self

    def _faults(self) -> Iterator[tuple[Location, str]]:
        only_post = {"friction", "wobble", "draw_in", "duct_material", "least_radius", "least_cover", "end_block"}
        idle = {"release", "bond", "end_projection", "transmission_length"} if self.post_tensioned else only_post
        unused = f"has no meaning for a {self.method} member; remove it, or check the method"
        for key in sorted(idle & self.model_fields_set):
            yield (key,), unused
        if self.transmission_length and not self.post_tensioned:
            least, most = TRANSMISSION_DIAMETERS
            if self.strand.wire != "plain":
                yield ("transmission_length",), "is for plain wires; remove it, as the codes give that of other steel"
            elif not least <= self.transmission_length / self.strand.diameter <= most:
                yield ("transmission_length",), f"must lie between {least} and {most} diameters; check its unit"
        if sum(len(tendon.profile or ()) for tendon in self.tendons) > LIMITS.profile_points:
            yield ("tendons",), f"have more than {LIMITS.profile_points:,} points in all; simplify their profiles"
        breaking = self.strand.area * self.strand.strength
        for i, tendon in enumerate(self.tendons):
            if tendon.force >= breaking:
                yield ("tendons", i, "force"), f"breaks the strand ({breaking / 1e3:g} kN); give that of one strand"
            if not self.post_tensioned:
                for key in sorted({"duct", "stressed_from", "anchor"} & tendon.model_fields_set):
                    yield ("tendons", i, key), unused
            elif not tendon.duct:
                yield ("tendons", i, "duct"), 'is missing; give its outer diameter, as in duct = "100 mm"'
            elif tendon.strands * self.strand.diameter**2 > tendon.duct**2:
                yield ("tendons", i, "duct"), "is too small for the strands; check both"
            elif tendon.anchor and min(tendon.anchor.width, tendon.anchor.height) <= tendon.duct:
                yield ("tendons", i, "anchor"), "is no larger than the duct; check both"
