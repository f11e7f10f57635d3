"""One member: its section, its steel and what acts on it."""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self, cast

from pydantic import (
    BeforeValidator,
    Field,
    ModelWrapValidatorHandler,
    StrictBool,
    ValidationInfo,
    field_validator,
    model_validator,
)

from compliance.limits import LIMITS
from compliance.mechanics.beam import Beam, End
from compliance.mechanics.profile import Profile
from compliance.mechanics.section import Section
from compliance.model.base import Faults, Location, Table, at_most, one_or_many, refuse
from compliance.model.consistency import with_survey
from compliance.model.force_table import ForceTable
from compliance.model.loads import Forces, Load
from compliance.model.materials import AnyConcrete
from compliance.model.placing import Placed, place
from compliance.model.prestress import Prestress, refuse_unsupported
from compliance.model.quantities import Length, Name, Ratio, Span
from compliance.model.reinforcement import Bars, BentBars, CrossBars, Stirrups
from compliance.model.shapes import AnyShape
from compliance.model.survey import Quoted, Survey
from compliance.model.systems import Buckling, Design, Punching, SpanOfForces

Exposure = Literal[
    "X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3",
    "XF1", "XF2", "XF3", "XF4", "XA1", "XA2", "XA3",
]  # fmt: skip
WALL = 4
"""A column that is longer than this many thicknesses is a wall."""


def _on_strip(loads: list[Load], info: ValidationInfo, place: Location) -> list[Load]:
    if not {"kind", "section"} <= info.data.keys():
        return loads
    slab, found, wrong = info.data["section"].outline.width if info.data["kind"] == "slab" else None, [], []
    for i, load in enumerate(loads):
        try:
            found.append(load.on_strip(slab))
        except ValueError as error:
            wrong.append(((*place, i), str(error)))
    if wrong:
        raise Faults(wrong)
    return found


class Member(Table):
    id: Name = Field(description="with * or ?, it stands for every id of a force table that fits")
    ids: list[Name] = Field(default_factory=list, description="further ids or patterns that it stands for")
    kind: Literal["beam", "slab", "column", "flat_slab"]
    concrete: AnyConcrete
    exposure: Annotated[list[Exposure], one_or_many(Exposure)] = Field(default_factory=list)
    humidity: Ratio | None = Field(None, description="relative, of the air around it")
    dynamic: StrictBool = Field(False, description="mainly dynamic load, as on a crane girder")
    laterally_restrained: StrictBool = Field(False, description="held, as by a slab, so that it cannot bend sideways")
    held_down: StrictBool = Field(False, description="its supports can pull as well as push")
    section: AnyShape
    bars: Annotated[list[Bars], at_most(LIMITS.bars, "entries")] = Field(default_factory=list)
    stirrups: Annotated[list[Stirrups], at_most(LIMITS.zones, "zones"), one_or_many(Stirrups | str)] = Field(
        default_factory=list
    )
    bent_bars: Annotated[list[BentBars], at_most(LIMITS.zones, "zones"), one_or_many(BentBars)] = Field(
        default_factory=list
    )
    cross_bars: Annotated[CrossBars, BeforeValidator(lambda x: x, json_schema_input_type=CrossBars | str)] | None = None
    end_anchorage: Length | None = Field(None, description="of the bottom bars, beyond the face of an end support")
    prestress: Prestress | None = None
    buckling: Buckling | None = None
    punching: Punching | None = None
    span: SpanOfForces | None = Field(None, description="that the forces come from")
    design: Design = Field(default_factory=Design.model_construct)
    spans: Annotated[list[Span], at_most(LIMITS.spans, "spans")] = Field(default_factory=list)
    ends: tuple[End, End] = Field(("pinned", "pinned"), description="a free end makes its span a cantilever")
    redistribution: Ratio = Field(0.0, description="by which the support moments are lowered at failure")
    self_weight: StrictBool | None = Field(None, description="left out, added to a member with spans")
    loads: Annotated[list[Load], at_most(LIMITS.loads, "loads")] = Field(default_factory=list)
    forces: Annotated[list[Forces], at_most(LIMITS.forces, "rows")] = Field(default_factory=list)
    response: StrictBool | None = Field(None, description="follow the member to collapse")
    checked_elsewhere: list[Name] = Field(default_factory=list, description="ids of checks to leave out")
    survey: Survey | None = Field(None, description="what was found on site, for an audit")
    quoted: list[Quoted] = Field(default_factory=list, description="figures of the old calculation, for an audit")

    _supported = model_validator(mode="before")(refuse_unsupported)

    @field_validator("loads")
    @classmethod
    def _per_length(cls, loads: list[Load], info: ValidationInfo) -> list[Load]:
        return _on_strip(loads, info, ())

    @field_validator("survey")
    @classmethod
    def _surveyed_per_length(cls, survey: Survey | None, info: ValidationInfo) -> Survey | None:
        return survey and survey.model_copy(update={"loads": _on_strip(survey.loads, info, ("loads",))})

    @cached_property
    def force_table(self) -> ForceTable:
        return ForceTable.of(self.forces)

    @property
    def awaits_forces(self) -> bool:
        """Whether it takes its forces from a table."""
        return not (self.spans or self.forces)

    @property
    def patterns(self) -> list[str]:
        wild = self.awaits_forces and ("*" in self.id or "?" in self.id)
        return [self.id, *self.ids] if wild else self.ids

    @property
    def cases(self) -> list[str]:
        return list(dict.fromkeys([*self.force_table.cases, *(load.case for load in self.loads)]))

    @property
    def outline(self) -> Section:
        return self.section.outline

    @cached_property
    def beam(self) -> Beam:
        return Beam(self.spans, self.ends)

    @property
    def length(self) -> float:
        return self.beam.length if self.spans else 0.0

    @cached_property
    def placed(self) -> list[Placed]:
        sideways = self.kind == "column" or bool(self.buckling) or not self.outline.balanced
        sideways |= bool(self.force_table.component("M_z").any())
        return place(self.bars, self.outline, self.section.shape == "tee", sideways)

    @property
    def is_wall(self) -> bool:
        sides = sorted([self.outline.width, self.outline.height])
        return self.kind == "column" and self.section.shape == "rectangle" and sides[1] > WALL * sides[0]

    @property
    def systems(self) -> list[tuple[str, float]]:
        """How each span is held, and its length."""
        if self.span:
            return [(self.span.system, self.span.length)]
        held = self.beam.redundant_ends.sum(axis=1).tolist()
        kinds = (
            "cantilever" if free else ("simple", "end", "interior")[n]
            for free, n in zip(self.beam.overhangs, held, strict=True)
        )
        return list(zip(kinds, self.spans, strict=True))

    def changed(self, **fields: Any) -> "Member":
        """A copy that is not validated again, and remembers nothing derived from the old fields."""
        table = fields.pop("force_table", None if "forces" in fields else self.force_table)
        values = {name: getattr(self, name) for name in Member.model_fields} | fields
        copy = Member.model_construct(self.model_fields_set | fields.keys(), **values)
        if table is not None:
            copy.__dict__["force_table"] = table
        return copy

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """pydantic's own would keep what was derived from the old fields."""
        return cast(Self, super().model_copy(deep=deep).changed(**(update or {})))

    @property
    def definition(self) -> tuple[int, ...]:
        """Equal for members that were made from one definition, and differ in nothing but id and a table's forces."""
        return tuple(id(getattr(self, name)) for name in Member.model_fields if name != "id")

    @cached_property
    def paths(self) -> list[Profile]:
        tendons = self.prestress.tendons if self.prestress else []
        return [tendon.path(self.outline, self.length or 1.0) for tendon in tendons]

    @property
    def own_weight(self) -> float:
        """The self-weight that is added as a load, per length."""
        added = self.spans and self.self_weight is not False
        return self.outline.area * self.concrete.unit_weight if added else 0.0

    def extent(self, load: Load) -> tuple[float, float]:
        """Where a load begins and ends, from the member's start."""
        origin, length = (self.beam.nodes[load.span - 1], self.spans[load.span - 1]) if load.span else (0, self.length)
        start, end = load.limits(length) if load.at is None else (load.at, load.at)
        return round(float(origin + start), 6), round(float(origin + end), 6)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        refuse(with_survey(self))
        return self

    @model_validator(mode="wrap")
    @classmethod
    def _once_for_each_definition(
        cls, data: Any, handler: ModelWrapValidatorHandler["Member"], info: ValidationInfo
    ) -> "Member":
        known: dict[str, Member] | None = (info.context or {}).get("definitions")
        name = data.get("id") if isinstance(data, dict) else None
        if known is None or not (name and isinstance(name, str)) or data.keys() & {"spans", "forces"}:
            return handler(data)
        written = repr(data | {"id": ""})
        if written not in known:
            known[written] = handler(data)
        return known[written].changed(id=name)
