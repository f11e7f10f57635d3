"""Quantities with units. Inside the program everything is in newtons, millimetres and days."""

import math
import re
import unicodedata
from functools import lru_cache

KILOPOND = 9.80665
"""In newtons. Old drawings write kg and t for kp and Mp."""
_WEIGHTS = {"kp": KILOPOND, "kg": KILOPOND, "Mp": 1e3 * KILOPOND, "t": 1e3 * KILOPOND}

POUND, FOOT, INCH = 0.45359237 * KILOPOND, 304.8, 25.4
_POUNDS = {"kip": 1e3 * POUND, "kips": 1e3 * POUND, "lb": POUND, "lbf": POUND}
_POUND_LEVERS = {
    name: size * length
    for force, size in _POUNDS.items()
    for arm, length in (("ft", FOOT), ("in", INCH))
    for name in (force + arm, arm + force)
}


def _old(**suffixes: float) -> dict[str, float]:
    return {
        weight + suffix.replace("per_", "/"): size * factor
        for suffix, factor in suffixes.items()
        for weight, size in _WEIGHTS.items()
    }


UNITS: dict[str, dict[str, float]] = {
    "length": {"mm": 1, "cm": 10, "dm": 100, "m": 1e3, "ft": FOOT, "in": INCH},
    "area": {"mm2": 1, "cm2": 100, "m2": 1e6},
    "force": {"kN": 1e3, "N": 1, "MN": 1e6} | _WEIGHTS | _POUNDS,
    "moment": {"kNm": 1e6, "kNcm": 1e4, "Nmm": 1, "Nm": 1e3, "kNmm": 1e3, "MNm": 1e9}
    | _old(m=1e3, cm=10)
    | _POUND_LEVERS,
    "stress": {
        "MPa": 1,
        "GPa": 1e3,
        "kPa": 1e-3,
        "Pa": 1e-6,
        "N/mm2": 1,
        "kN/mm2": 1e3,
        "kN/cm2": 10,
        "kN/m2": 1e-3,
        "MN/m2": 1,
        **_old(per_cm2=1e-2, per_mm2=1, per_m2=1e-6),
    },
    "line load": {"kN/m": 1, "N/mm": 1, "N/m": 1e-3, "kN/cm": 100, "MN/m": 1e3} | _old(per_m=1e-3),
    "unit weight": {"kN/m3": 1e-6, "N/m3": 1e-9} | _old(per_m3=1e-9),
    "ratio": {"%": 1e-2, "‰": 1e-3},
    "time": {"days": 1, "day": 1, "d": 1, "h": 1 / 24, "hours": 1 / 24, "years": 365.25, "year": 365.25},
    "rate": {"1/m": 1e-3, "/m": 1e-3, "rad/m": 1e-3, "%/m": 1e-5, "1/km": 1e-6},
    "angle": {"°": math.pi / 180, "deg": math.pi / 180, "rad": 1},
}
FACTORS: dict[str, float] = {"": 1, "mm3": 1, "mm4": 1, "mm2/m": 1e-3, "1/km": 1e-6} | {
    unit: factor for units in UNITS.values() for unit, factor in units.items()
}

_FROM_CYRILLIC = str.maketrans("кКнНмМцсдпПатгГ", "kknNmMccdpPatgG")
_QUANTITY = re.compile(r"([+-]?(?:\d{1,3}(?: \d{3})+|\d*)[\d.,]*(?:[eE][+-]?\d+)?) ?(.*)")


def tidy(text: str) -> str:
    """Undo what word processors do to typed text: superscripts, special spaces and dashes."""
    if not text.isascii():
        text = re.sub("[−–]", "-", unicodedata.normalize("NFKC", text))
    return " ".join(text.split())


def unit_of(written: object) -> str:
    """The unit as it is written after a number."""
    match = _QUANTITY.fullmatch(tidy(written)) if isinstance(written, str) else None
    return match[2] if match else ""


def measures(unit: str, dimension: str) -> bool:
    try:
        return bool(unit_factor(unit, dimension))
    except ValueError:
        return False


@lru_cache(maxsize=256)
def unit_factor(unit: str, dimension: str) -> float:
    written = re.sub(r"[ ^·*'′]", "", tidy(unit)).translate(_FROM_CYRILLIC)
    written = re.sub(r"(?<=[A-Za-z])[-.⋅](?=[A-Za-z])", "", written)  # kip-ft, kN.m
    written, known = written.removesuffix("1") if written.endswith("/m1") else written, UNITS[dimension]
    # Letter case is forgiven, except in a leading m or M, which is milli or mega.
    for name, factor in known.items():
        if name.casefold() == written.casefold() and not (name[0] == "M" and written[:2] == "mN"):
            return factor
    other = next((name for name, units in UNITS.items() if written in units), None)
    fault = f'"{unit}" is a unit of {other}, not of {dimension}' if other else f'unknown unit "{unit}"'
    raise ValueError(f"{fault}; use one of: {_usual(dimension)}")


def _usual(dimension: str) -> str:
    return ", ".join(list(UNITS[dimension])[:10])


def parse_quantity(written: object, dimension: str, default_unit: str | None = None) -> float:
    """Read `"12,5 cm"` as 125.0. A number without a unit needs `default_unit`."""
    if isinstance(written, bool) or not isinstance(written, str | int | float):
        raise ValueError(f"expected a {dimension} with its unit, such as {_example(dimension)}")
    return _quantity(str(written), dimension, default_unit)


def _example(dimension: str) -> str:
    return f'"12.5 {next(iter(UNITS[dimension]))}"'


@lru_cache(maxsize=4096)
def _quantity(written: str, dimension: str, default_unit: str | None) -> float:
    match, example = _QUANTITY.fullmatch(tidy(written)), _example(dimension)
    digits, unit = match.groups() if match else ("", "")
    try:
        number = float(digits.replace(" ", "").replace(",", "."))
    except ValueError:
        raise ValueError(
            f'cannot read "{written}"; write a number and its unit, such as {example}, '
            "with one decimal point or comma and no thousands separator"
        ) from None
    if not (unit := unit or default_unit or ""):
        raise ValueError(f"{written} has no unit; add one in quotes ({_usual(dimension)}), such as {example}")
    value = number * unit_factor(unit, dimension)
    if not abs(value) < 1e15:
        raise ValueError(f'"{written}" is too large; check the number and its unit')
    return float(f"{value:.14g}")  # so that "2.01 m" and "201 cm" are the same number
