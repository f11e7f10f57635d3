"""Concrete, reinforcing steel and strand: by name, or by their properties."""

import math
import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, StrictFloat, ValidationInfo, model_validator
from pydantic.json_schema import SkipJsonSchema

from compliance.errors import suggest
from compliance.files import read_toml
from compliance.model.base import Table, refuse, shared
from compliance.model.quantities import Age, Area, Diameter, Ratio, Stress, UnitWeight
from compliance.units import FACTORS, parse_quantity, tidy

# Б and Г are read by sound. В, С and Р are read as the letters they were typed for: B500В, С30/37, РА.
_FROM_CYRILLIC = str.maketrans("МБГАРВСЦИЧČ,", "MBGARBCCICC.")


class Concrete(Table):
    """A grade or class, or the strengths themselves. Given both, no code needs to convert."""

    name: str | None = None
    f_bk: Stress | None = Field(None, description="characteristic strength of 20 cm cubes: the MB")
    f_ck: Stress | None = Field(None, description="characteristic cylinder strength")
    modulus: Stress | None = None
    unit_weight: UnitWeight = Field(25e-6, json_schema_extra=lambda schema: schema.update(default="25 kN/m3"))

    cement: Literal["S", "N", "R"] = Field("N", description="slow, normal or rapid")
    curing: Age | None = Field(None, description="age at which drying begins")
    creep: Annotated[StrictFloat, Field(ge=0, le=10)] | None = Field(None, description="final coefficient")
    shrinkage: Ratio | None = Field(None, description="final strain, as a magnitude")
    old_grade: SkipJsonSchema[float | None] = None
    """The MB in kp/cm², where the model gave it so."""
    in_situ: SkipJsonSchema[StrictBool] = False
    """The strength is from tests on the structure, and may be below what the drawing asks for at transfer."""
    tested_by: SkipJsonSchema[str | None] = None
    """The survey's `evaluation`, where its tests gave the strength."""
    reduced_gamma_c: SkipJsonSchema[StrictBool] = False
    """As the survey asks."""

    @model_validator(mode="after")
    def _has_strength(self) -> Self:
        stated = sorted({"tested_by", "reduced_gamma_c"} & self.model_fields_set)
        refuse(
            ((key,), "follows from the cores of a survey; state it in [members.survey]")
            for key in stated
            if getattr(self, key)
        )
        if self.f_bk is None and self.f_ck is None:
            raise ValueError('give a grade ("MB30"), a class ("C25/30"), or f_bk or f_ck')
        _within(
            self,
            f_bk=(5, 150, "MPa"),
            f_ck=(4, 120, "MPa"),
            modulus=(10, 60, "GPa"),
            unit_weight=(10, 60, "kN/m3"),
            shrinkage=(0, 2, "‰"),
        )
        return self

    def __str__(self) -> str:
        strengths = (("MB", self.f_bk), ("C", self.f_ck))
        return self.name or ", ".join(f"{letter}{value:.3g}" for letter, value in strengths if value)


class Steel(Table):
    name: str | None = None
    yield_strength: Stress
    modulus: Stress | None = None
    ribbed: StrictBool = True
    diameters: tuple[StrictFloat, ...] = Field((), description="in mm, as it is made")
    family: Literal["GA", "RA", "MA"] | None = None
    ductility: Literal["A", "B", "C"] | None = None
    hardening: Annotated[StrictFloat, Field(ge=1, le=2)] | None = Field(None, description="f_t / f_y")
    ultimate_strain: Ratio | None = None

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        _within(self, yield_strength=(150, 1000, "MPa"), modulus=(150, 230, "GPa"), ultimate_strain=(1.5, 50, "%"))
        return self

    def __str__(self) -> str:
        return self.name or f"{self.yield_strength:g} MPa"

    def as_written(self) -> str | dict[str, Any]:
        """What a model would say to get this steel."""
        implied = _product_named("steel", self.name).keys() - {"name"} if self.name else set()
        fields = self.model_dump(exclude_defaults=True, exclude=implied)
        for key, unit in (("yield_strength", "MPa"), ("modulus", "MPa"), ("ultimate_strain", "%")):
            if key in fields:
                fields[key] = f"{fields[key] / FACTORS[unit]:.12g} {unit}"
        return self.name if self.name and len(fields) == 1 else fields


class Strand(Table):
    name: str | None = None
    wire: Literal["plain", "indented"] | None = Field(None, description="a single wire, in place of a strand")
    diameter: Diameter
    area: Area
    strength: Stress
    proof_stress: Stress | None = None
    relaxation_class: Literal[1, 2, 3] | None = Field(None, description="1 ordinary, 2 low relaxation, 3 bars")
    relaxation: Ratio | None = Field(None, description="loss after 1000 hours at 70 % of the strength")
    modulus: Stress | None = None
    ultimate_strain: Ratio | None = None

    @model_validator(mode="before")
    @classmethod
    def _of_wire(cls, data: Any, info: ValidationInfo) -> Any:
        """A wire is solid, and is taken to relax as ordinary steel does."""
        if not (isinstance(data, dict) and "wire" in data and "diameter" in data):
            return data
        diameter = parse_quantity(
            data["diameter"], "length", getattr((info.context or {}).get("units"), "diameter", None)
        )
        return {"area": f"{math.pi * diameter**2 / 4!r} mm2", "relaxation_class": 1} | data

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        if self.area > 0.8 * self.diameter**2:
            raise ValueError("the area does not fit in the diameter; give the area of one strand")
        if self.proof_stress and self.proof_stress > self.strength:
            raise ValueError("proof_stress is above the strength; check both")
        _within(
            self,
            strength=(800, 2500, "MPa"),
            modulus=(150, 230, "GPa"),
            ultimate_strain=(1.5, 50, "%"),
            relaxation=(0, 20, "%"),
        )
        return self

    def __str__(self) -> str:
        return self.name or f"Ø{self.diameter:g}, {self.strength:.4g} MPa"


def _within(material: Table, **ranges: tuple[float, float, str]) -> None:
    """No real material lies outside these ranges, so a value that does is a slip of unit."""
    refuse(
        ((key,), f"must lie between {low:g} and {high:g} {unit}; check its unit")
        for key, (low, high, unit) in ranges.items()
        if (value := getattr(material, key)) is not None and not low <= value / FACTORS[unit] <= high
    )


@cache
def _products() -> dict[str, Any]:
    return read_toml(Path(__file__).with_name("products.toml"))[0]


@lru_cache(maxsize=256)
def _squeeze(name: str) -> str:
    return re.sub(r"[ -]", "", tidy(name).upper().translate(_FROM_CYRILLIC))


def _concrete_named(name: str) -> dict[str, Any]:
    if grade := re.fullmatch(r"MB(\d+(?:\.\d+)?)", _squeeze(name)):
        number, old = float(grade[1]), _products()["old_grades"]
        if number in old["ambiguous"]:
            choices = " or ".join(f'{{ f_bk = "{mpa:g} MPa" }}' for mpa in (number / 10, number))
            raise ValueError(f'"{name}" may be in kp/cm², as on old drawings, or in MPa; write {choices}')
        if number in old["series"]:
            return {"name": f"MB{number / 10:g}", "f_bk": f"{number / 10} MPa", "old_grade": number}
        if not 0 < number < 100:
            raise ValueError(f'"{name}" is no grade; those in kp/cm² are {", ".join(map(str, old["series"]))}')
        return {"name": grade[0], "f_bk": f"{grade[1]} MPa"}
    classes = _products()["classes"]
    for known in classes:
        if _squeeze(name) in (known, known.split("/")[0]):
            return {"name": known, "f_ck": f"{known[1:].split('/')[0]} MPa"}
    grades = [f"MB{mb}" for mb in range(15, 65, 5)]
    raise ValueError(f'unknown concrete "{name}"; {suggest(name, [*grades, *classes])}')


def _product_named(kind: str, name: str) -> dict[str, Any]:
    products = _products()[f"{kind}s"]
    names = {known: known for known in products} | _products().get(f"old_{kind}s", {})
    for written, known in names.items():
        if _squeeze(written) == _squeeze(name):
            return {"name": known, **products[known]}
    raise ValueError(f'unknown {kind} "{name}"; {suggest(name, names)}')


def _by_name(kind: str, table: type[Table]) -> BeforeValidator:
    """A name stands for its properties; `{ name = "B500B", modulus = ... }` adds to them."""

    def expand(written: Any) -> Any:
        if isinstance(written, table):
            return written
        fields = {"name": written} if isinstance(written, str) else written
        if not isinstance(fields, dict):
            raise ValueError(f"expected the name of a {kind} in quotes, or a table of its properties")
        if not isinstance(name := fields.get("name"), str):
            return fields
        known = _concrete_named(name) if kind == "concrete" else _product_named(kind, name)
        if repeated := sorted((known.keys() & fields.keys()) - {"name"}):
            raise ValueError(f'"{name}" already states {", ".join(repeated)}; leave out one or the other')
        return {**fields, **known}

    return BeforeValidator(expand, json_schema_input_type=str | table)


AnyConcrete = Annotated[Concrete, _by_name("concrete", Concrete), shared("concrete")]
AnySteel = Annotated[Steel, _by_name("steel", Steel), shared("steel")]
AnyStrand = Annotated[Strand, _by_name("strand", Strand), shared("strand")]
