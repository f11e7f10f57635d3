"""Load cases, loads on spans, and forces taken from another program. None is factored unless its case says so."""

from typing import Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, PrivateAttr, StrictBool, ValidationInfo, model_validator

from compliance.model.base import Table
from compliance.model.quantities import Age, Coordinate, Count, Force, LineLoad, Moment, Name, Position, Span
from compliance.model.stretch import Stretch
from compliance.text import Verbatim, say
from compliance.units import UNITS, measures, parse_quantity, unit_factor, unit_of

SELF_WEIGHT = "self_weight"
Kind = Literal["permanent", "variable", "other", "accidental", "seismic", "secondary", "ultimate", "service"]
Situation = Literal["persistent", "accidental", "seismic"]
Service = Literal["characteristic", "frequent", "quasi-permanent"]
Category = Literal["A", "B", "C", "D", "E", "F", "G", "H", "snow", "snow_above_1000m", "wind", "temperature"]
_DIMENSIONS = (
    {"uniform": "line load"}
    | dict.fromkeys(("point", "N", "V", "V_y"), "force")
    | dict.fromkeys(("M", "M_z", "M_T"), "moment")
)
_KEYS_OF_KINDS = {
    "reversible": ("variable", "other", "accidental", "seismic"),
    "one_of": ("variable", "other", "accidental", "seismic"),
    "direction": ("seismic",),
    "spectrum": ("seismic",),
    "situation": ("ultimate",),
    "combination": ("service",),
}


def case_name(name: str) -> str:
    return say("self_weight") if name == SELF_WEIGHT else Verbatim(name)


class Case(Table):
    kind: Kind = Field(
        description="other: temperature, shrinkage, settlement; secondary: what the supports add to the final "
        "prestress; ultimate and service: already combined"
    )
    category: Category | None = None
    age: Age | None = Field(None, description="of the concrete when a permanent case is applied")
    patterned: StrictBool = Field(True, description="false: a variable case covers all spans or none")
    at_transfer: StrictBool = Field(False, description="already acts when the member is prestressed")
    reversible: StrictBool = Field(False, description="acts with either sign, as a seismic case always does")
    one_of: Name | None = Field(None, description="cases with the same word here exclude each other")
    direction: Literal["x", "y", "z"] | None = Field(None, description="of a seismic case")
    spectrum: StrictBool | None = Field(None, description="whether its forces are sizes without signs")
    situation: Situation = Field("persistent", description="that an ultimate case was combined for")
    combination: Service | None = Field(None, description="that a service case is")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.category and self.kind not in ("variable", "other"):
            raise ValueError(f"a case that is {self.kind} has no category; remove it, or change the kind")
        if (self.at_transfer or self.age) and self.kind != "permanent":
            raise ValueError("only a permanent case has an age or acts at transfer; remove it, or change the kind")
        if self.at_transfer and self.age:
            raise ValueError("a case that acts at transfer has the age of the transfer; remove age")
        for key, kinds in _KEYS_OF_KINDS.items():
            if getattr(self, key) != Case.model_fields[key].default and self.kind not in kinds:
                raise ValueError(f"{key} belongs to a case that is {' or '.join(kinds)}; remove it, or change the kind")
        if self.kind == "service" and not self.combination:
            raise ValueError('say which it is: combination = "characteristic", "frequent" or "quasi-permanent"')
        if self.kind == "seismic" and not self.reversible and "reversible" in self.model_fields_set:
            raise ValueError("an earthquake acts with either sign; remove reversible")
        return self

    @property
    def is_combined(self) -> bool:
        """Whether another program has already made it a combination, which is then taken alone."""
        return self.kind in ("ultimate", "service")

    @property
    def is_ordinary(self) -> bool:
        """Whether it is one of the loads that every combination is made of."""
        return self.kind in ("permanent", "variable", "other")

    @property
    def acts_in(self) -> Situation:
        return self.kind if self.kind == "seismic" or self.kind == "accidental" else self.situation

    @property
    def reverses(self) -> bool:
        return self.reversible or self.kind == "seismic"


class Seismic(Table):
    ductility: Literal["low", "medium", "high"] = Field(description="the class that the structure was designed for")


class InOwnUnits(Table):
    """Remembers the units that it was written in, so that an answer can be given in the same."""

    _units: dict[str, str] = PrivateAttr(default_factory=dict)

    @model_validator(mode="wrap")
    @classmethod
    def _remember_units(cls, data: Any, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo) -> Self:
        if not isinstance(data, dict):
            return handler(data)
        defaults, units = (info.context or {}).get("units"), {}
        for key in data.keys() & _DIMENSIONS.keys():
            units[key] = unit_of(data[key]) or getattr(defaults, _DIMENSIONS[key].replace(" ", "_"), None) or ""
        if measures(units.get("uniform", ""), "stress"):
            # A load on an area is held as that on a strip 1 mm wide, until the width is known.
            data = data | {"uniform": f"{parse_quantity(data['uniform'], 'stress')!r} N/mm"}
        table = handler(data)
        table._units = units
        return table

    def as_written(self, key: str) -> tuple[float, str]:
        unit = self._units.get(key) or next(iter(UNITS[_DIMENSIONS[key]]))
        if measures(unit, "stress"):
            return getattr(self, key) / getattr(self, "width", 1) / unit_factor(unit, "stress"), unit
        return getattr(self, key) / unit_factor(unit, _DIMENSIONS[key]), unit


class Load(Stretch, InOwnUnits):
    """Positive downward. With `span`, it lies on that span and its positions are from that span's start."""

    case: Name
    uniform: LineLoad | None = Field(None, description="per length, or per area with `width`")
    width: Span | None = Field(None, description="over which a load per area acts; left out, that of a slab")
    point: Force | None = None
    at: Position | None = Field(None, description="of a point load")
    span: Count | None = None
    eccentricity: Coordinate = Field(0.0, description="sideways, so that it twists the beam; supports hold the twist")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self.exactly_one("uniform", "point")
        if (self.point is None) != (self.at is None):
            raise ValueError('a point load, and only a point load, takes its position, as in at = "2.5 m"')
        if self.point is not None and self.is_partial:
            raise ValueError("a point load takes `at`, not `from` and `to`")
        return self

    def on_strip(self, slab: float | None) -> "Load":
        """With a load per area gathered over its width, or else over that of the slab."""
        if not measures(self._units.get("uniform", ""), "stress"):
            if self.width:
                raise ValueError('`width` belongs to a load per area, such as "3 kN/m2"; remove it, or check the unit')
            return self
        if not (width := self.width or slab):
            raise ValueError('a load per area needs the width that the member carries; add, for example, width = "3 m"')
        return self.model_copy(update={"uniform": (self.uniform or 0) * width, "width": width})


class Forces(InOwnUnits):
    """One case at one station, without prestress. N is positive in tension and M when sagging."""

    at: Name
    case: Name
    N: Force = 0.0
    V: Force = 0.0
    M: Moment = 0.0
    M_z: Moment = Field(0.0, description="about the vertical axis; positive when it stretches the left side")
    M_T: Moment = Field(0.0, description="torque")
    V_y: Force = Field(0.0, description="shear along the horizontal axis, which goes with M_z")
    x: Position | None = Field(None, description="distance from the nearer end of the member")

    @model_validator(mode="before")
    @classmethod
    def _no_bare_T(cls, data: Any) -> Any:
        if isinstance(data, dict) and "T" in data:
            raise ValueError("T can mean shear or torsion; write V for the shear force, or M_T for the torque")
        return data
