"""The `[forces]` table: how to read the tables that another program exported."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, ValidationInfo, field_validator, model_validator

from compliance.model.base import Table, no_items, no_keys, one_or_many
from compliance.model.quantities import Force, Moment, Name
from compliance.units import unit_factor


class Columns(Table):
    """The headings of a table in no known layout."""

    member: Name
    at: Name
    case: Name | None = Field(None, description="left out, the title above the headings or the sheet names it")
    storey: Name | None = Field(None, description="parts the members that share a label")
    step: Name | None = Field(None, description="holds Max and Min, or the steps of a case")
    N: Name | None = None
    V: Name | None = None
    M: Name | None = None
    M_z: Name | None = None
    M_T: Name | None = None
    V_y: Name | None = None
    x: Name | None = None


class Signs(Table):
    """What a positive number means."""

    N: Literal["tension", "compression"] | None = None
    M: Literal["sagging", "hogging"] | None = None
    M_z: Literal["left", "right"] | None = Field(None, description="the side that it stretches")

    def factor(self, component: str) -> float:
        return -1.0 if getattr(self, component, None) in ("compression", "hogging", "right") else 1.0


class ColumnUnits(Table):
    """For columns that name none."""

    force: str | None = None
    moment: str | None = None
    length: str | None = None

    @field_validator("*")
    @classmethod
    def _known(cls, unit: str, info: ValidationInfo) -> str:
        unit_factor(unit, str(info.field_name))
        return unit


class Negligible(Table):
    """A component that stays within this all along a member is taken as zero there."""

    N: Annotated[Force, Field(ge=0)] = 0.0
    V_y: Annotated[Force, Field(ge=0)] = 0.0
    M_z: Annotated[Moment, Field(ge=0)] = 0.0
    M_T: Annotated[Moment, Field(ge=0)] = 0.0


class TableSettings(Table):
    files: Annotated[list[Name], one_or_many(str)] = Field(default_factory=no_items, description="beside the model")
    sheets: Annotated[list[Name], one_or_many(str)] = Field(default_factory=no_items, description="left out, all")
    columns: Columns | None = None
    signs: Signs = Field(default_factory=Signs.model_construct)
    end_forces: StrictBool | None = Field(None, description="the signs turn over at each member's second end")
    units: ColumnUnits = Field(default_factory=ColumnUnits.model_construct)
    decimal: Literal[".", ","] | None = Field(None, description="the decimal mark, where the table leaves a doubt")
    cases: dict[Name, Name] = Field(default_factory=no_keys, description="the table's name = the model's")
    ignore_cases: list[Name] = Field(default_factory=no_items, description="names or patterns")
    ignore_members: list[Name] = Field(default_factory=no_items, description="ids or patterns")
    ignore_columns: list[Name] = Field(default_factory=no_items, description="headings or patterns")
    absent_cases: dict[Name, Annotated[list[Name], one_or_many(str)]] = Field(
        default_factory=no_keys, description="a case = ids or patterns of the members in which it causes no forces"
    )
    negligible: Negligible = Field(default_factory=Negligible.model_construct)

    @model_validator(mode="after")
    def _signed(self) -> Self:
        for key, example in (("N", "tension"), ("M", "sagging"), ("M_z", "left")):
            if getattr(self.columns, key, None) and not getattr(self.signs, key):
                raise ValueError(
                    f'programs differ in the sign of {key}; say what is positive, as in signs.{key} = "{example}"'
                )
        return self
