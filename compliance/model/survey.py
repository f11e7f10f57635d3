"""What an audit adds to a model: the codes to compare, what was found on site, and the old calculation's figures."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, StrictFloat, StrictInt, field_validator, model_validator

from compliance.limits import LIMITS
from compliance.model.base import Location, Table, at_most, no_items, one_or_many, refuse
from compliance.model.loads import Forces, Load
from compliance.model.quantities import Count, Diameter, Length, Loss, Name, Ratio, Stress
from compliance.model.shapes import AnyShape

LEAST_SAMPLES = 3


class AuditSettings(Table):
    original: Name | None = Field(None, description="the code it was built to; left out, the old code that covers it")
    current: Name | None = Field(None, description="today's code; left out, EC2")
    built: Annotated[StrictInt, Field(ge=1850, le=2200)] | None = Field(None, description="the year")
    added: Name | None = Field(None, description="the case to rate, with all the others in full")
    tolerance: Ratio = Field(0.01, description="beyond which a quoted figure is off")


class Cover(Table):
    """Clear, to the main bars."""

    bottom: Length | None = None
    top: Length | None = None
    sides: Length | None = None


class Corrosion(Table):
    """The share of the steel's section that is lost."""

    bars: Annotated[list[Loss], one_or_many(Loss)] = Field([], description="one for all, or one for each entry")
    stirrups: Loss = Field(0.0, description="those of end blocks, and punching steel, too")
    strands: Annotated[list[Loss], one_or_many(Loss)] = Field([], description="one for all, or one for each tendon")

    @property
    def is_for_all(self) -> bool:
        """Whether it is one figure for whatever steel the member has."""
        return self.bars == self.strands == [self.stirrups]


class BrokenStrands(Table):
    tendon: Count = Field(description="counted from 1")
    count: Count


class CoreSize(Table):
    """As tested, with the ends prepared."""

    diameter: Diameter
    length: Length


def _for_each(*keys: str, table: type[Table]) -> BeforeValidator:
    def spread(written: Any) -> Any:
        return written if isinstance(written, dict | table) else dict.fromkeys(keys, written)

    return BeforeValidator(spread, json_schema_input_type=str | float | table)


class Survey(Table):
    cores: list[Stress] | None = Field(
        None, max_length=1000, description="as strengths of standard cylinders, or as tested for EN 13791"
    )
    cubes: list[Stress] | None = Field(None, max_length=1000, description="as strengths of 20 cm cubes")
    evaluation: Literal["EN 1990", "EN 13791"] = Field("EN 1990", description="of the test results")
    core_size: CoreSize | None = Field(None, description="for EN 13791")
    reduced_gamma_c: StrictBool = Field(False, description="EN 1992-1-1 A.2.3, for strength measured in place")
    section: AnyShape | None = None
    cover: Annotated[Cover, _for_each("bottom", "top", "sides", table=Cover)] = Field(
        default_factory=Cover.model_construct
    )
    corrosion: Annotated[Corrosion, _for_each("bars", "stirrups", "strands", table=Corrosion)] = Field(
        default_factory=Corrosion.model_construct
    )
    broken_strands: Annotated[list[BrokenStrands], one_or_many(BrokenStrands)] = Field(default_factory=no_items)
    loads: Annotated[list[Load], at_most(LIMITS.loads, "loads")] = Field(
        default_factory=no_items, description="in place of those of their cases"
    )
    forces: Annotated[list[Forces], at_most(LIMITS.forces, "rows")] = Field(
        default_factory=no_items, description="in place of those of their cases"
    )

    @field_validator("cores", "cubes")
    @classmethod
    def _enough(cls, strengths: list[float]) -> list[float]:
        if len(strengths) < LEAST_SAMPLES:
            raise ValueError(
                f"{len(strengths)} result(s) are too few for a characteristic strength; give at least {LEAST_SAMPLES}"
            )
        if not all(2 <= strength <= 150 for strength in strengths):
            raise ValueError("each strength must lie between 2 and 150 MPa; check the units")
        return strengths

    @model_validator(mode="after")
    def _one_kind_of_sample(self) -> Self:
        if self.cores and self.cubes:
            raise ValueError("cores and cubes are different measures; convert one to the other, and give one list")
        refuse(self._evaluation_faults())
        return self

    def _evaluation_faults(self) -> Iterator[tuple[Location, str]]:
        by_shape = self.evaluation == "EN 13791"
        for key, asked in (("evaluation", by_shape), ("reduced_gamma_c", self.reduced_gamma_c)):
            if asked and not self.cores:
                yield (key,), "is for strengths measured in the structure; give them as cores, or remove it"
        if by_shape and self.cores and not self.core_size:
            yield ("core_size",), 'is missing; add, for example, { diameter = "100 mm", length = "100 mm" }'
        if self.core_size and not by_shape:
            yield ("core_size",), 'belongs to evaluation = "EN 13791"; add that, or convert the cores and remove it'


class Quoted(Table):
    """A figure of the original calculation, at the station where the check governs."""

    check: Name
    symbol: Name = Field("capacity", description="demand, capacity, or a symbol among the check's values")
    value: str | StrictFloat
    code: Name | None = Field(None, description="left out, the original one")
