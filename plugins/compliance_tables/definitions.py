"""What the other sheets of a workbook state of its cases and members, in the model's keys."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from compliance.plugin.force_rows import Stated
from compliance.units import parse_quantity
from compliance_tables.cells import text_of
from compliance_tables.layouts import split_unit
from compliance_tables.sheets import Sheet

Record = Mapping[str, str]
"""A row by its headings, in small letters and without spaces. A number comes with its column's unit."""
_CSI_PATTERNS = {"dead": "permanent", "superdead": "permanent", "live": "variable", "reduciblelive": "variable"}
_CSI_PATTERNS |= dict.fromkeys(("rooflive", "snow", "wind"), "variable") | {"seismic": "seismic", "quake": "seismic"}


def _key(text: str) -> str:
    return "".join(text.casefold().split())


class Workbook:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._sheets = {_key(sheet.name): sheet for sheet in sheets}

    def records(self, name: str) -> Iterator[Record]:
        """CSI's sheets have a title above the headings and units below them. SAF's have neither."""
        sheet = self._sheets.get(_key(name))
        rows = [list(map(text_of, row)) for row in sheet.rows() if any(row)] if sheet else []
        titled = bool(rows) and rows[0][0].upper().startswith("TABLE:")
        if len(rows) <= titled:
            return
        headings, units = zip(*map(split_unit, rows[titled]), strict=True)
        body = rows[titled + 1 :]
        if titled and body and body[0][0] in ("", "Text"):
            units = tuple("" if unit in ("Text", "Unitless") else unit for unit in body.pop(0))
        for row in body:
            cells = zip(headings, row, units, strict=True)
            yield _Blanks((_key(key), f"{cell} {unit}" if cell and unit else cell) for key, cell, unit in cells)

    def setting(self, name: str, key: str) -> str:
        """From a sheet with a key and its value in each row."""
        sheet = self._sheets.get(_key(name))
        rows = (row for row in sheet.rows() if len(row) > 1) if sheet else ()
        return next((text_of(row[1]) for row in rows if _key(text_of(row[0])) == _key(key)), "")

    def by(self, key: str, name: str) -> dict[str, Record]:
        return {record[key]: record for record in self.records(name)}


class _Blanks(dict[str, str]):
    def __missing__(self, key: str) -> str:
        return ""


def cases(book: Workbook) -> dict[str, Stated]:
    found: dict[str, Stated] = {}
    for name, pattern in book.by("name", "Load Pattern Definitions").items():
        kind = _CSI_PATTERNS.get(_key(pattern["type"]))
        found[name] = _of_kind(kind), f"the load pattern of this name is of type {pattern['type']}"
    groups = book.by("name", "StructuralLoadGroup")
    for name, case in book.by("name", "StructuralLoadCase").items():
        group, action = groups.get(case["loadgroup"], _Blanks()), _key(case["actiontype"])
        # An earthquake is a variable or an accidental action there, and only its group or its type tells.
        special = re.search("seismic|accident|fire|prestress|tension", _key(group["loadgrouptype"] + case["loadtype"]))
        keys = _of_kind(action if action in ("permanent", "variable") and not special else None)
        if keys["kind"] == "variable" and _key(group["relation"]) == "exclusive":
            keys["one_of"] = group["name"]
        found[name] = keys, _remark(case["description"], case["actiontype"], case["loadtype"], group["loadtype"])
    for name, combination in book.by("name", "StructuralLoadCombination").items():
        stated = combination["category"], combination["nationalstandard"]
        found[name] = _of_combination(_key("".join(stated))), _remark("a combination", *stated)
    return found


def _of_kind(kind: str | None) -> dict[str, object]:
    further = {"variable": ["category"], "seismic": ["direction"]}.get(kind or "", [])
    return {"kind": kind, **dict.fromkeys(further)}


def _of_combination(words: str) -> dict[str, object]:
    if "sls" in words:
        named = (kind for kind in ("characteristic", "frequent", "quasi-permanent") if kind[:5] in words)
        return {"kind": "service", "combination": next(named, None)}
    for situation in ("seismic", "accidental"):
        if situation in words:
            return {"kind": "ultimate", "situation": situation}
    return {"kind": "ultimate" if "uls" in words else None}


def members(book: Workbook) -> dict[tuple[str, str], Stated]:
    """By id and storey."""
    return dict([*_of_saf(book), *_of_etabs(book), *_of_walls(book)])


def _of_saf(book: Workbook) -> Iterator[tuple[tuple[str, str], Stated]]:
    sections, materials = book.by("name", "StructuralCrossSection"), book.by("name", "StructuralMaterial")
    # The specification gives a rectangle as height and width for these axes.
    upright = book.setting("Model", "LCS of cross-section") in ("", "ZYX")
    for member in (*book.records("StructuralCurveMember"), *book.records("StructuralCurveMemberRib")):
        section = sections.get(member["crosssection"], _Blanks())
        material = materials.get(section["material"], _Blanks())
        keys: dict[str, object] = {"id": member["crosssection"]}
        if _key(member["type"]) in ("beam", "column"):
            keys["kind"] = _key(member["type"])
        # A member of varying depth names its sections elsewhere, and a rib has its slab for a flange.
        if _key(material["type"]) == "concrete" and not (member["arbitrarydefinition"] or member["2dmember"]):
            numbers, _, unit = section["parameters"].rpartition(" ")
            sizes = [f"{size} {unit}" for size in numbers.split(";")]
            if _key(section["shape"]) == "rectangle" and len(sizes) == 2 and upright:
                keys |= _shape("rectangle", width=sizes[1], height=sizes[0])
            elif _key(section["shape"]) == "circle" and len(sizes) == 1:
                keys |= _shape("circle", diameter=sizes[0])
        keys |= _concrete(material["quality"])
        words = section["shape"], section["parameters"], section["profile"], material["type"], material["quality"]
        yield (member["name"], ""), (keys, _remark(*words, "varying" if member["arbitrarydefinition"] else ""))


def _of_etabs(book: Workbook) -> Iterator[tuple[tuple[str, str], Stated]]:
    rectangles, circles = (book.by("name", f"Frame Sec Def - Conc {shape}") for shape in ("Rect", "Circle"))
    for frame in book.records("Frame Assigns - Sect Prop"):
        name = frame["sectionproperty"]
        keys: dict[str, object] = {"id": name}
        if section := rectangles.get(name):
            keys |= _shape("rectangle", width=section["width"], height=section["depth"])
        elif section := circles.get(name):
            keys |= _shape("circle", diameter=section["diameter"])
        material = section["material"] if section else ""
        for label in (frame["label"], frame["uniquename"]):
            yield (label, frame["story"]), (keys | _concrete(material), _remark(frame["shape"], material))


def _of_walls(book: Workbook) -> Iterator[tuple[tuple[str, str], Stated]]:
    """M3 bends a pier or a spandrel in its own plane, so its thickness is the section's width."""
    for kind, depth, ends in (("pier", "width", ("bottom", "top")), ("spandrel", "depth", ("left", "right"))):
        for wall in book.records(f"{kind} Section Properties"):
            (width, height), other = ((wall[f"thickness{end}"], wall[depth + end]) for end in ends)
            same = (width, height) == other
            keys = {"id": f"{kind} {width} x {height}"} | _concrete(wall["material"])
            keys |= _shape("rectangle", width=width, height=height) if same else {}
            taper = "" if same else f"{' x '.join(other)} at its {ends[1]}"
            yield (wall[kind], wall["story"]), (keys, _remark(f"a {kind}", taper, wall["material"]))


def _shape(shape: str, **sizes: str) -> dict[str, object]:
    with suppress(ValueError):
        lengths = {key: parse_quantity(size, "length") for key, size in sizes.items()}
        if min(lengths.values()) > 0:
            return {"section": {"shape": shape} | {key: f"{size / 10:.10g} cm" for key, size in lengths.items()}}
    return {}


def _concrete(name: str) -> dict[str, object]:
    return {"concrete": name} if re.fullmatch(r"C\d+/\d+|MB ?\d+", name) else {}


def _remark(*words: str) -> str:
    return ", ".join(dict.fromkeys(filter(None, words)))
