"""The kinds of member. Each is one class, with the keys that it adds to `Member` and what must hold for it alone."""

from contextlib import suppress
from typing import Annotated, Any, Literal, Self, Union

from pydantic import (
    Discriminator,
    Field,
    GetCoreSchemaHandler,
    GetPydanticSchema,
    StrictBool,
    Tag,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)
from pydantic.json_schema import SkipJsonSchema
from pydantic_core import CoreSchema

from compliance.limits import LIMITS
from compliance.mechanics.beam import End
from compliance.model.base import at_most, no_items, one_or_many, refuse, shared
from compliance.model.consistency import Faults, with_survey
from compliance.model.loads import Load
from compliance.model.member import KINDS, Member, kind_of
from compliance.model.prestress import Prestress
from compliance.model.quantities import Length, Ratio, Span
from compliance.model.reinforcement import BentBars, Stirrups
from compliance.model.systems import Buckling, Punching, SpanOfForces
from compliance.units import parse_quantity

WALL = 4
"""A column that is longer than this many thicknesses is a wall."""
StirrupZones = Annotated[
    list[Stirrups], at_most(LIMITS.zones, "zones"), one_or_many(Stirrups | str), shared("stirrups")
]
BentZones = Annotated[list[BentBars], at_most(LIMITS.zones, "zones"), one_or_many(BentBars), shared("bent bars")]


class CheckedMember(Member):
    """What a kind derives from, so that its parts are compared when it is read."""

    @model_validator(mode="before")
    @classmethod
    def _without_empty_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        own = cls.model_fields
        return {key: value for key, value in data.items() if key in own or not _states_nothing(key, value)}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        refuse(with_survey(self))
        return self


def _states_nothing(key: str, value: Any) -> bool:
    """Whether it only says that the member lacks what its kind cannot have, as a stored model may."""
    if key == "redistribution":
        with suppress(ValueError):
            return not parse_quantity(value, "ratio")
    if key in ("spans", "loads"):
        return bool(value == [])
    if key in ("self_weight", "held_down") and value is False:
        return True
    return value is None and any(key in kind.model_fields for kind in KINDS.values())


class LineMember(CheckedMember):
    """A section along an axis, on its own spans or under given forces."""

    humidity: Ratio | None = Field(None, description="relative, of the air around it")
    laterally_restrained: StrictBool = Field(False, description="held, as by a slab, so that it cannot bend sideways")
    held_down: StrictBool = Field(False, description="its supports can pull as well as push")
    stirrups: StirrupZones = Field(default_factory=no_items)
    bent_bars: BentZones = Field(default_factory=no_items)
    prestress: Prestress | None = None
    buckling: Buckling | None = None
    span: SpanOfForces | None = Field(None, description="that the forces come from")
    spans: Annotated[list[Span], at_most(LIMITS.spans, "spans")] = Field(default_factory=no_items)
    ends: tuple[End, End] = Field(("pinned", "pinned"), description="a free end makes its span a cantilever")
    redistribution: Ratio = Field(0.0, description="by which the support moments are lowered at failure")
    self_weight: StrictBool | None = Field(None, description="left out, added to a member with spans")
    loads: Annotated[list[Load], at_most(LIMITS.loads, "loads")] = Field(default_factory=no_items)
    response: StrictBool | None = Field(None, description="follow the member to collapse")

    def own_faults(self) -> Faults:
        if self.buckling and self.spans and not self.is_compression_member:
            text = "belongs to a member of kind column, or to one whose forces compress it; check the kind"
            yield ("buckling",), text
        flanged = self.section.shape in ("tee", "i", "box", "polygon")
        if self.cross_bars and not (self.is_slab or self.is_wall or flanged):
            text = "belongs to a member of kind slab or flat_slab, to a wall or to a flange; check the kind"
            yield ("cross_bars",), text
        if self.span and self.spans:
            yield ("span",), "describes where given forces come from; remove it from a member with spans"


class BentMember(LineMember):
    """Carries its loads to its supports by bending."""

    end_anchorage: Length | None = Field(None, description="of the bottom bars, beyond the face of an end support")


class Beam(BentMember):
    kind: Literal["beam"]

    needs_links = True
    can_tip = True


class Slab(BentMember):
    """A strip that spans one way."""

    kind: Literal["slab"]

    is_slab = True
    is_strip = True


class Column(LineMember):
    kind: Literal["column"]

    is_compression_member = True
    needed_forces = ("N", "V", "M")

    @property
    def is_wall(self) -> bool:
        sides = sorted([self.outline.width, self.outline.height])
        return self.section.shape == "rectangle" and sides[1] > WALL * sides[0]


_FLAT_SLAB = "a flat_slab is a rectangular strip without prestress, with the column's reaction as V"


class FlatSlab(CheckedMember):
    """A strip over a column, with the column's reaction as V."""

    kind: Literal["flat_slab"]
    punching: Punching | None = None

    span: SkipJsonSchema[SpanOfForces | None] = None
    humidity: SkipJsonSchema[Ratio | None] = None
    response: SkipJsonSchema[StrictBool | None] = None
    stirrups: SkipJsonSchema[StirrupZones] = Field(default_factory=no_items)
    bent_bars: SkipJsonSchema[BentZones] = Field(default_factory=no_items)
    laterally_restrained: SkipJsonSchema[StrictBool] = False

    idle_keys = ("span", "humidity", "response", "stirrups", "bent_bars", "laterally_restrained")
    is_slab = True
    is_over_column = True
    needed_forces = ("V",)
    misplaced_remedy = f"remove it or check the kind, since {_FLAT_SLAB}"

    def own_faults(self) -> Faults:
        if not self.punching:
            example = '{ position = "interior", column = { diameter = "40 cm" } }'
            yield ("punching",), f"is missing; add, for example, {example}"
        if self.section.shape != "rectangle":
            yield ("kind",), _FLAT_SLAB

    def own_force_faults(self) -> Faults:
        if any(self.force_table.component(name).any() for name in ("N", "M", "M_z", "M_T", "V_y")):
            yield ("forces",), "a flat_slab takes only the reaction V; check bending as a slab, and use punching.beta"


def _one_of_the_kinds(_: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
    tagged: Any = tuple(Annotated[table, Tag(kind)] for kind, table in KINDS.items())
    return handler.generate_schema(Annotated[Union[tagged], Discriminator(kind_of)])  # noqa: UP007


def _once_for_each_definition(data: Any, handler: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
    known: dict[str, Member] | None = (info.context or {}).get("definitions")
    name = data.get("id") if isinstance(data, dict) else None
    if known is None or not (name and isinstance(name, str)) or "spans" in data or "forces" in data:
        return handler(data)
    written = repr(data | {"id": ""})
    if written not in known:
        known[written] = handler(data)
    return known[written].changed(id=name)


AnyMember = Annotated[Member, GetPydanticSchema(_one_of_the_kinds), WrapValidator(_once_for_each_definition)]
