"""What every kind of member has, and what a rule may ask of any."""

from collections.abc import Iterator, Mapping
from copy import deepcopy
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self, cast, get_args

from pydantic import (
    BeforeValidator,
    Field,
    ModelWrapValidatorHandler,
    StrictBool,
    ValidationInfo,
    field_validator,
    model_validator,
)

from compliance.errors import closest, suggest
from compliance.limits import LIMITS
from compliance.mechanics.beam import Beam, End
from compliance.mechanics.profile import Profile
from compliance.mechanics.section import Section
from compliance.model.base import Faults, Location, Table, UnknownKey, at_most, no_items, one_or_many, shared
from compliance.model.force_table import ForceTable
from compliance.model.loads import Forces, Load
from compliance.model.materials import AnyConcrete
from compliance.model.placing import Placed, place
from compliance.model.prestress import Prestress, refuse_unsupported
from compliance.model.quantities import Name
from compliance.model.reinforcement import Bars, BentBars, CrossBars, Stirrups
from compliance.model.shapes import AnyShape
from compliance.model.survey import Quoted, Survey
from compliance.model.systems import Buckling, Design, Punching, SpanOfForces

Exposure = Literal[
    "X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3",
    "XF1", "XF2", "XF3", "XF4", "XA1", "XA2", "XA3",
]  # fmt: skip
KINDS: dict[str, type["Member"]] = {}
"""Every class that states a `kind`, by that word."""
_EMPTY: dict[str, Any] = {}
"""The keys of all kinds, each with what it reads as on a kind that lacks it."""
_NO_CHOICES, _NO_FORCES = Design.model_construct(), ForceTable.of([])


def kind_of(written: Any) -> str:
    """Without a sound `kind`, the one that fits the keys best, so that their faults are found too."""
    if not isinstance(written, dict):
        return written.kind if isinstance(written, Member) else "slab"
    if isinstance(kind := written.get("kind"), str) and kind in KINDS:
        return kind
    # A slab refuses the least of what beams and columns may state.
    return max(KINDS, key=lambda kind: (len(written.keys() & KINDS[kind].own_keys()), kind == "slab"))


class Member(Table):
    """The base of the kinds. A key that a kind lacks cannot be stated for it, but reads as empty."""

    is_slab: ClassVar[bool] = False
    """Part of a surface, with a mesh of bars."""
    is_strip: ClassVar[bool] = False
    """A width of slab in bending. It carries the load on its own area, and may do without links."""
    is_over_column: ClassVar[bool] = False
    """Only the place where a slab rests on a column: it is checked for punching, and not along a span."""
    is_compression_member: ClassVar[bool] = False
    """Built to carry N and to bend either way, whatever its forces are."""
    needs_links: ClassVar[bool] = False
    """Has shear links however small its shear is."""
    can_tip: ClassVar[bool] = False
    """Can buckle sideways under bending alone."""
    needed_forces: ClassVar[tuple[str, ...]] = ("V", "M")
    """The columns that a table of forces must have for it."""
    idle_keys: ClassVar[tuple[str, ...]] = ()
    """Accepted with a warning, since stored models state them, but offered nowhere."""
    misplaced_remedy: ClassVar[str] = "check the kind"
    """For a key of another kind."""

    id: Name = Field(description="with * or ?, it stands for every id of a force table that fits")
    ids: list[Name] = Field(default_factory=no_items, description="further ids or patterns that it stands for")
    kind: str
    concrete: AnyConcrete
    exposure: Annotated[list[Exposure], one_or_many(Exposure)] = Field(default_factory=no_items)
    dynamic: StrictBool = Field(False, description="mainly dynamic load, as on a crane girder")
    section: Annotated[AnyShape, shared("section")]
    bars: Annotated[list[Bars], at_most(LIMITS.bars, "entries"), shared("bars")] = Field(default_factory=no_items)
    cross_bars: Annotated[CrossBars, BeforeValidator(lambda x: x, json_schema_input_type=CrossBars | str)] | None = None
    design: Design = Field(default_factory=lambda: _NO_CHOICES)
    forces: Annotated[list[Forces], at_most(LIMITS.forces, "rows")] = Field(default_factory=no_items)
    checked_elsewhere: list[Name] = Field(default_factory=no_items, description="ids of checks to leave out")
    survey: Survey | None = Field(None, description="what was found on site, for an audit")
    quoted: list[Quoted] = Field(default_factory=no_items, description="figures of the old calculation, for an audit")

    if TYPE_CHECKING:
        # Keys of some kinds only.
        humidity: float | None
        laterally_restrained: bool
        held_down: bool
        stirrups: list[Stirrups]
        bent_bars: list[BentBars]
        end_anchorage: float | None
        prestress: Prestress | None
        buckling: Buckling | None
        punching: Punching | None
        span: SpanOfForces | None
        spans: list[float]
        ends: tuple[End, End]
        redistribution: float
        self_weight: bool | None
        loads: list[Load]
        response: bool | None

    _supported = model_validator(mode="before")(refuse_unsupported)

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        for kind in get_args(cls.model_fields["kind"].annotation):
            KINDS.setdefault(kind, cls)
        for key, field in cls.model_fields.items():
            _EMPTY.setdefault(key, None if field.is_required() else field.get_default(call_default_factory=True))

    def model_post_init(self, context: Any, /) -> None:
        own = self.__dict__
        own.update({key: empty for key, empty in _EMPTY.items() if key not in own})

    @classmethod
    def own_keys(cls) -> tuple[str, ...]:
        return tuple(key for key in cls.model_fields if key not in cls.idle_keys)

    @classmethod
    def _unknown(cls, key: str) -> UnknownKey:
        # A slip in a key of another kind must not be steered to whatever own key is nearest.
        meant = key if key in _EMPTY else closest(key, _EMPTY)
        owners = [kind for kind, table in KINDS.items() if meant in table.own_keys()]
        if not owners or meant in cls.own_keys():
            return UnknownKey(cls.own_keys())
        kinds = " or ".join(filter(None, [", ".join(owners[:-1]), owners[-1]]))
        slip = "" if meant == key else f'unknown key; "{meant}" '
        return UnknownKey((), f"{slip}belongs to a member of kind {kinds}; {cls.misplaced_remedy}")

    @model_validator(mode="wrap")
    @classmethod
    def _as_its_kind(cls, data: Any, handler: ModelWrapValidatorHandler["Member"], info: ValidationInfo) -> "Member":
        return KINDS[kind_of(data)].model_validate(data, context=info.context) if cls is Member else handler(data)

    @field_validator("kind", mode="before")
    @classmethod
    def _known_kind(cls, kind: Any) -> Any:
        if not (isinstance(kind, str) and kind in KINDS):
            raise ValueError(f'"{kind}" is not known; {suggest(str(kind), KINDS)}')
        return kind

    @field_validator("loads", check_fields=False)
    @classmethod
    def _per_length(cls, loads: list[Load], info: ValidationInfo) -> list[Load]:
        return cls._on_strip(loads, info, ())

    @field_validator("survey")
    @classmethod
    def _surveyed_per_length(cls, survey: Survey | None, info: ValidationInfo) -> Survey | None:
        return survey and survey.model_copy(update={"loads": cls._on_strip(survey.loads, info, ("loads",))})

    @classmethod
    def _on_strip(cls, loads: list[Load], info: ValidationInfo, place: Location) -> list[Load]:
        if not {"kind", "section"} <= info.data.keys():
            return loads
        width, found, wrong = info.data["section"].outline.width if cls.is_strip else None, [], []
        for i, load in enumerate(loads):
            try:
                found.append(load.on_strip(width))
            except ValueError as error:
                wrong.append(((*place, i), str(error)))
        if wrong:
            raise Faults(wrong)
        return found

    def own_faults(self) -> Iterator[tuple[Location, str]]:
        """Against what must hold for this kind alone."""
        yield from ()

    def own_force_faults(self) -> Iterator[tuple[Location, str]]:
        """The same for its forces, which may come later from a table."""
        yield from ()

    @cached_property
    def force_table(self) -> ForceTable:
        return ForceTable.of(self.forces) if self.forces else _NO_FORCES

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
        sideways = self.is_compression_member or bool(self.buckling) or not self.outline.balanced
        sideways |= bool(self.force_table.component("M_z").any())
        return place(self.bars, self.outline, self.section.shape == "tee", sideways)

    @property
    def is_curtailed(self) -> bool:
        """Whether bars end, or are bent up, along it."""
        return any(bars.is_partial for bars in self.bars) or any(bent.at is not None for bent in self.bent_bars)

    @property
    def is_wall(self) -> bool:
        return False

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
        """A copy that is not validated again, and remembers nothing derived from the old fields.

        With another `kind` it is of that class, and keeps even the values that the class has no key for.
        """
        table = fields.pop("force_table", None if "forces" in fields else self.force_table)
        values = _EMPTY | self.__dict__
        while len(values) > len(_EMPTY):
            values.popitem()  # what was derived comes after the keys
        values |= fields
        if table is not None:
            values["force_table"] = table
        # As pickle does it: model_construct takes ten times as long, and a building has thousands of members.
        copy = object.__new__(KINDS[fields["kind"]] if "kind" in fields else type(self))
        copy.__setstate__({"__dict__": values, "__pydantic_fields_set__": self.model_fields_set | fields.keys()})
        return copy

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """With the forces of its table."""
        return cast(Self, (deepcopy(self) if deep else self).changed(**(update or {})))

    def refresh(self) -> None:
        """Forget what was derived, since a program may have altered one of its lists."""
        for name in ("placed", "beam", "paths", *["force_table"] * bool(self.forces)):
            vars(self).pop(name, None)

    @property
    def definition(self) -> tuple[int, ...]:
        """Equal for members that were made from one definition, and differ in nothing but id and a table's forces."""
        values = map(self.__dict__.get, _EMPTY, _EMPTY.values())
        return tuple(map(id, values))[1:]  # the first key is `id`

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
