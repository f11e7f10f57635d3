"""The members of a draft, one definition for each section."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from compliance.importing.drafting.toml import comment, line
from compliance.importing.names import on_storey
from compliance.importing.sheets import pieces
from compliance.model import KINDS
from compliance.plugin.force_rows import Outline, Stated
from compliance.text import folded

NOTHING: Stated = ({}, "")


def lines(outlines: Sequence[Outline]) -> Iterator[str]:
    stated = {place: known for outline in outlines for place, known in outline.members.items()}
    storeys: dict[str, dict[str, Stated]] = defaultdict(dict)
    spellings: dict[str, str] = {}
    for rows in (rows for outline in outlines for rows in outline.rows):
        for name, storey, _ in pieces(rows):
            storeys[spellings.setdefault(folded(name), name)][storey] = stated.get((name, storey), NOTHING)
    groups: dict[str, tuple[Stated, list[str]]] = {}
    for name, its in storeys.items():
        alike = len(set(map(repr, its.values()))) == 1
        for storey, known in list(its.items())[: 1 if alike else None]:
            groups.setdefault(repr(known), (known, []))[1].append(name if alike else on_storey(name, storey))

    taken = {folded(on_storey(name, storey)) for name, its in storeys.items() for storey in ("", *its)}
    for (keys, remark), ids in groups.values() or [(NOTHING, ["*"])]:
        yield from _member(_free_id(keys, taken), ids, keys, remark)


def _free_id(keys: Mapping[str, object], taken: set[str]) -> str:
    """Neither a pattern nor the id of a member, or it would claim rows that are not its own."""
    section = str(keys.get("id") or "").replace("*", "x").replace("?", "_")
    word = f"{keys['kind']}s" if "kind" in keys else "section" if section else "others"
    name = stem = f"{word} {section}".strip()
    number = 1
    while folded(name) in taken:
        name = f"{stem} no. {(number := number + 1)}"
    taken.add(folded(name))
    return name


def _member(name: str, ids: list[str], keys: Mapping[str, object], remark: str) -> Iterator[str]:
    yield ""
    if remark:
        yield from comment(f"In the export: {remark}.")
    if not keys.get("id"):
        yield from comment("The export names no section for these. Give each section a definition of its own.")
    yield "[[members]]"
    yield line("id", name)
    yield line("ids", ids)
    yield line("kind", keys.get("kind"), "" if "kind" in keys else "beam, column or slab")
    yield line("concrete", keys.get("concrete"), "" if "concrete" in keys else "such as C30/37 or MB30")
    yield line("exposure", None, "such as XC1")
    if "section" in keys:
        yield line("section", keys["section"])
    else:
        yield line("section", dict.fromkeys(("shape", "width", "height")), "such as rectangle, 30 cm, 50 cm")
    yield line("bars", [dict.fromkeys(("count", "diameter", place, "steel")) for place in ("from_bottom", "from_top")])
    yield line("stirrups", dict.fromkeys(("legs", "diameter", "spacing", "steel")))
    buckling = dict.fromkeys(("length", "braced"))
    if (kind := KINDS.get(str(keys.get("kind")))) and kind.is_compression_member:
        yield line("buckling", buckling, "the effective length; true or false")
    elif "kind" not in keys:
        yield f"# A column needs: {line('buckling', buckling)}"
