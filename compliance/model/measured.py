"""Where the steel lies in a section that was measured, and under a cover that was."""

from collections.abc import Iterator, Sequence
from typing import Any

from compliance.mechanics.section import Section
from compliance.model.base import Location
from compliance.model.placing import Point
from compliance.model.prestress import Tendon
from compliance.model.reinforcement import AtHeight, Bars
from compliance.model.survey import Cover

Face = tuple[int, float]
"""The nearer of two faces (−1 the bottom or left, 1 the other, 0 neither), and the distance from it."""


def _nearer(at: float, start: float, end: float) -> Face:
    beyond = round(at - (start + end) / 2, 6)
    return (beyond > 0) - (beyond < 0), min(at - start, end - at)


def _from(face: Face, start: float, end: float) -> float:
    side, distance = face
    return {-1: start + distance, 0: (start + end) / 2, 1: end - distance}[side]


def _chord(section: Section, y: float, z: float) -> Point:
    """The concrete beside a point: a web or a flange."""
    return next(((a, b) for a, b in section.chords(z) if a <= y <= b), (0.0, section.width))


def _level(z: float, drawn: Section, found: Section) -> float:
    return _from(_nearer(z, 0, drawn.height), 0, found.height)


def _point(y: float, z: float, drawn: Section, found: Section) -> Point:
    level = _level(z, drawn, found)
    own, before, after = _chord(drawn, y, z), list(drawn.chords(z)), list(found.chords(level))
    same = [new for old, new in zip(before, after, strict=False) if old[0] <= y <= old[1]]
    if same and len(before) == len(after):
        return _from(_nearer(y, *own), *same[0]), level
    return y + (found.width - drawn.width) / 2, level


def _at_level(z: float) -> dict[str, Any]:
    return {"from_bottom": z, "from_top": None}


def bars_in(entries: list[Bars], drawn: Section, found: Section) -> list[Bars]:
    """Each keeps its distance from the nearer face, whichever face the model measures it from."""

    def place(bars: Bars) -> dict[str, Any]:
        if bars.at:
            return {"at": [_point(y, z, drawn, found) for y, z in bars.at]}
        y, z = _point(bars.from_left or 0, bars.z(drawn), drawn, found)
        return _at_level(z) | ({"from_left": y} if bars.from_left else {})

    return [bars if found is drawn or bars.from_surface else bars.model_copy(update=place(bars)) for bars in entries]


def tendon_in(tendon: Tendon, drawn: Section, found: Section) -> Tendon:
    """As `bars_in`, for each point of its profile."""

    def moved(item: AtHeight) -> Any:
        return item.model_copy(update=_at_level(_level(item.z(drawn), drawn, found)))

    if found.height == drawn.height:
        return tendon
    return tendon.model_copy(update={"profile": list(map(moved, tendon.profile))}) if tendon.profile else moved(tendon)


def _drawn_covers(entries: Sequence[Bars], section: Section) -> dict[str, float]:
    """By face, the least clear cover of the bars that a measured one would move."""
    found: dict[str, float] = {}
    for bars in entries:
        faces = [("ring", bars.from_surface)] if bars.from_surface else []
        for z in [bars.z(section)] if bars.is_row else [z for _, z in bars.at or ()]:
            side, distance = _nearer(z, 0, section.height)
            faces += [("top" if side > 0 else "bottom", distance)] if side else []
        for y, z in bars.at or ():
            side, distance = _nearer(y, *_chord(section, y, z))
            faces += [("right" if side > 0 else "left", distance)] if side else []
        for face, distance in faces:
            clear = distance - (bars.diameter or 0) / 2
            found[face] = min(found.get(face, clear), clear)
    return found


def cover_faults(entries: Sequence[Bars], section: Section, cover: Cover) -> Iterator[tuple[Location, str]]:
    if not (stated := {key: size for key, size in dict(cover).items() if size}):
        return
    faces, alike = _drawn_covers(entries, section), len(set(stated.values())) == 1
    if "ring" in faces:
        if not alike:
            yield (), "a ring has one cover; give one length, or give the bars one by one, with `at`"
    elif not (faces and alike and len(stated) == len(Cover.model_fields)):
        for key in ("bottom", "top"):
            if key in stated and key not in faces:
                yield (key,), f"no bar lies in the {key} half of the section; remove it, or add those bars"
        # A row has at its sides the cover of the outermost row.
        of_rows = min((stated.get(key, faces[key]) for key in ("bottom", "top") if key in faces), default=0)
        if cover.sides and not faces.keys() & {"left", "right"} and abs(cover.sides - of_rows) > 1e-6:
            yield ("sides",), "moves only single bars beside a face; give the bars with `at`, or remove it"


def covered(entries: list[Bars], section: Section, cover: Cover) -> list[Bars]:
    """The bars of each half move together, so that the outermost have the cover that was measured."""
    if not (ring := cover.bottom or cover.top or cover.sides):
        return entries
    measured = {"bottom": cover.bottom, "top": cover.top, "left": cover.sides, "right": cover.sides, "ring": ring}
    inward = {face: (measured[face] or drawn) - drawn for face, drawn in _drawn_covers(entries, section).items()}

    def level(z: float) -> float:
        side, _ = _nearer(z, 0, section.height)
        return z - side * inward.get("top" if side > 0 else "bottom", 0)

    def across(y: float, z: float) -> float:
        side, _ = _nearer(y, *_chord(section, y, z))
        return y - side * inward.get("right" if side > 0 else "left", 0)

    def place(bars: Bars) -> dict[str, Any]:
        if bars.from_surface:
            return {"from_surface": bars.from_surface + inward["ring"]}
        if bars.at:
            return {"at": [(across(y, z), level(z)) for y, z in bars.at]}
        return _at_level(level(bars.z(section)))

    return [bars.model_copy(update=place(bars)) for bars in entries]
