"""From a file to a model, with every fault reported at once."""

from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from compliance.errors import InputError, Problem
from compliance.files import read_bytes, read_toml
from compliance.limits import LIMITS
from compliance.model.base import Location, dotted, faults_of
from compliance.model.document import FORMAT, Model
from compliance.model.member import KINDS
from compliance.model.plausibility import thousands
from compliance.model.quantities import Units
from compliance.model.salvage import hidden_faults

MOST_FAULTS = 200
USUAL_UNITS = {
    "length": "cm",
    "span": "m",
    "diameter": "mm",
    "area": "cm2",
    "force": "kN",
    "moment": "kNm",
    "stress": "MPa",
    "line_load": "kN/m",
    "unit_weight": "kN/m3",
}


Further = Callable[[Path, dict[str, Any]], Iterable[Problem]]
"""Finds the faults of a file's content that the model alone cannot know of."""


def load(path: str | PathLike[str], further: Further | None = None) -> Model:
    """Read a model file. Raises `InputError`."""
    return _parse(Path(path), read_bytes(Path(path), LIMITS.model_bytes), further)


def unpack(name: str, files: Mapping[str, bytes]) -> Model:
    """A model that came with its files. It reads nothing from the disk."""
    model = _parse(Path(name), files[name], None)
    model._files, model._sealed = dict(files), True
    return model


def units_of(content: Mapping[str, Any]) -> Units:
    """With a stand-in for each wrong unit, so that its bare numbers raise no errors of their own."""
    stated = content.get("units")
    try:
        return Units.model_validate(stated or {})
    except ValidationError as error:
        wrong = {detail["loc"][0] for detail in error.errors() if detail["loc"]}
        sound = {key: unit for key, unit in stated.items() if key not in wrong} if isinstance(stated, dict) else {}
        return Units.model_validate(USUAL_UNITS | sound)


def _parse(path: Path, data: bytes, further: Further | None) -> Model:
    content, warnings = read_toml(path, data)
    version, context = content.get("format"), {"units": units_of(content), "definitions": {}, "parts": {}}
    faults: list[tuple[Location, str]] = []
    newer = isinstance(version, int) and version > FORMAT
    if newer:
        faults += [
            (("format",), f"{version} is newer than this program, which reads {FORMAT}; update concrete-compliance")
        ]
    elif type(version) is not int or version != FORMAT:
        fault = "is missing" if version is None else "must be a known number, without quotes"
        faults += [(("format",), f"{fault}; a model begins with the line format = {FORMAT}")]
    try:
        model = Model.model_validate(content | {"format": FORMAT}, context=context)
    except ValidationError as error:
        found = [(_without_kind(place), message) for place, message in faults_of(error)]
        if isinstance(content.get("members"), list) and all(place != ("members",) for place, _ in found):
            found += list(hidden_faults(content, found[:MOST_FAULTS], context))
        # A newer format may well have keys that this one lacks.
        found = [fault for fault in dict.fromkeys(found) if not (newer and fault[1].startswith("unknown key"))]
        faults += sorted(found, key=lambda fault: fault[0][1] if fault[0][:1] == ("members",) and fault[0][1:] else -1)
    if faults:
        named = [Problem(str(path), _field_name(place, content), message) for place, message in faults[:MOST_FAULTS]]
        if len(faults) > MOST_FAULTS:
            named.append(Problem(str(path), "", f"has {len(faults) - MOST_FAULTS:,} more errors; mend these first"))
        raise InputError(*named, *(further(path, content) if further and not newer else ()))
    model._path, model._warnings, model._files = path, (*warnings, *thousands(content)), {path.name: data}
    return model


def _without_kind(place: Location) -> Location:
    """pydantic puts the kind in the path, after the member's number."""
    return place[:2] + place[3:] if place[:1] == ("members",) and place[2:3] and place[2] in KINDS else place


def _field_name(location: Location, content: dict[str, Any]) -> str:
    if location[:1] != ("members",) or len(location) < 2 or not isinstance(location[1], int):
        return dotted(location)
    member, below = content["members"][location[1]], location[2:]
    if not isinstance(member, dict):
        return dotted(location)
    # pydantic puts the shape's name in the path.
    below = tuple(part for i, part in enumerate(below) if not (i and below[i - 1] == "section"))
    if below[1:2] == (0,) and not isinstance(member.get(below[0]), list):
        below = below[:1] + below[2:]  # one item written without brackets
    name = member.get("id") if isinstance(member.get("id"), str) else f"no. {location[1] + 1}"
    return ", ".join(filter(None, [f"member {name}", dotted(below)]))
