"""The layouts of force tables, and finding one in a row of headings."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from compliance.model.table_settings import TableSettings
from compliance.units import measures, tidy

LEADING_ROWS = 100
"""The headings are looked for this far down."""
KEYS = ("member", "at", "case")
MAPPED = "forces.columns"


@dataclass(frozen=True)
class Layout:
    name: str
    headings: Mapping[str, Sequence[str]]
    """By role. Beside the keys and forces: `storey` and `unique` part the rows of one label; `basis`, `type` and `step`
    tell what a case is; `key` and `order` part the sets of a combination; and `known` are of no use here."""
    positions: bool = False
    """Whether `at` is a distance along the member, and may appear once for each of its sides."""
    assumed_signs: Sequence[str] = ()
    """Which matter only to a section that is not symmetric."""
    unknown_signs: Sequence[str] = ()
    """Which the user must state."""
    signs: Mapping[str, float] = field(default_factory=dict)
    """From the table's to the model's, unless the user states them."""
    required: Sequence[str] = KEYS


COMPANIONS = {
    "storey": ["Story", "Storey", "Floor", "Sprat", "Kat", "Etaža", "Nadstropje"],
    "type": ["CaseType"],
    "step": ["StepType", "StepNum", "Step Number", "Step", "Stage"],
    "unique": ["Unique Name"],
}
"""Headings that keep their meaning in any table, whether or not a map names them."""
MESH = ["FrameElem", "Element", "ElemStation", "Location"]
CASE_HEADINGS = [
    "Case",
    "Load case",
    "OutputCase",
    "Load Case/Combo",
    "L/C",
    "LC",
    "Load",
    "Combination",
    "Opt",
    "Slučaj",
]
_CSI = {
    "at": ["Station"],
    "case": ["OutputCase", "Load Case/Combo"],
    "type": ["CaseType"],
    "step": ["StepType", "StepNum", "Step Number"],
    "N": ["P"],
    "V": ["V2"],
    "V_y": ["V3"],
    "M_T": ["T"],
    "M_z": ["M2"],
    "M": ["M3"],
    "known": MESH,
}
LAYOUTS = (
    # The specification's drawing of internal forces: My stretches the -z face, and Mz the -y face, the right one.
    Layout(
        "SAF",
        {
            "member": ["Member", "Member Rib"],
            "at": ["Section at"],
            "case": ["Load case", "Load combination"],
            "key": ["Combination key"],
            "order": ["Index"],
            "N": ["N"],
            "V": ["Vz"],
            "V_y": ["Vy"],
            "M_T": ["Mx"],
            "M": ["My"],
            "M_z": ["Mz"],
            "basis": ["Result for"],
            "known": ["Result on"],
        },
        positions=True,
        signs={"M_z": -1.0},
    ),
    # CSI's "Frame Element Internal Forces Output Conventions": a positive M3 compresses the +2 face, the top.
    Layout("SAP2000", {"member": ["Frame"], **_CSI}, positions=True, assumed_signs=("M_z",)),
    Layout(
        "ETABS",
        {"member": ["Unique Name", "Label", "Beam", "Column", "Brace"], "storey": ["Story"], **_CSI},
        positions=True,
        assumed_signs=("M_z",),
    ),
    Layout(
        "ETABS walls",
        {"member": ["Pier", "Spandrel"], "storey": ["Story"], **_CSI, "at": ["Location"], "known": []},
        assumed_signs=("M_z",),
    ),
    Layout(
        "plain",
        {
            "member": ["member"],
            "at": ["at"],
            "case": ["case"],
            "x": ["x"],
            "N": ["N"],
            "V": ["V", "V_z"],
            "V_y": ["V_y"],
            "M_T": ["M_T", "M_x"],
            "M": ["M", "M_y"],
            "M_z": ["M_z"],
        },
    ),
    Layout(
        "FEM-Design",
        {
            "member": ["ID"],
            "at": ["x"],
            "case": ["Case"],
            "N": ["N"],
            "V": ["Tz'"],
            "V_y": ["Ty'"],
            "M_T": ["Mt"],
            "M": ["My'"],
            "M_z": ["Mz'"],
        },
        positions=True,
        assumed_signs=("M_z",),
        unknown_signs=("N", "M"),
        required=("member", "at", "V", "M"),
    ),
)


def layouts_for(settings: TableSettings) -> Sequence[Layout]:
    if not settings.columns:
        return LAYOUTS
    headings = {role: [heading] for role, heading in settings.columns if heading}
    return [Layout(MAPPED, headings, positions=True, required=list(headings))]


def spelt(unit: str) -> str:
    """CSI writes KN-m and Tonf-m."""
    first, _, second = unit.partition("-")
    return {"tonf": "t", "kgf": "kg"}.get(first.casefold(), first) + second


def is_per_width(unit: str) -> bool:
    """As the forces of plates are."""
    above, _, below = unit.rpartition("/")
    return measures(below, "length") and any(measures(spelt(above), kind) for kind in ("force", "moment"))


def split_unit(heading: object) -> tuple[str, str]:
    """ "N [kN]", "N (kN)" and "N kN" as ("N", "kN")."""
    text = tidy(str(heading)).lstrip("#").strip()
    if match := re.fullmatch(r"([^\[(]*)[\[(]([^\])]*)[\])]", text):
        return match[1].strip(), match[2].strip()
    words = text.split(" ")
    for count in (2, 1):
        unit = " ".join(words[-count:])
        # In "Axial force N" and "Shear T" the letter is a symbol, not newtons or tonnes.
        if len(words) > count and (len(words[-count]) > 1 or unit == "m") and _is_unit(unit):
            return " ".join(words[:-count]), unit
    return text, ""


def _is_unit(text: str) -> bool:
    return is_per_width(text) or any(measures(spelt(text), kind) for kind in ("force", "moment", "length"))


@lru_cache(maxsize=4096)
def _key(heading: str) -> str:
    if not any(map(str.isalpha, heading)):
        return heading
    return re.sub(r"[\s_\u200b\ufeff-]", "", split_unit(heading)[0]).casefold()


def places_of(headings: Sequence[str], row: Sequence[object]) -> list[int]:
    """In the order of the headings."""
    keys = [_key(cell) if isinstance(cell, str) and len(cell) < 100 else None for cell in row]
    return [i for wanted in map(_key, headings) for i, key in enumerate(keys) if key == wanted]


def columns_of(layout: Layout, row: Sequence[object]) -> dict[str, list[int]]:
    """By role, the places of its headings."""
    keys = {_key(cell) for cell in row if isinstance(cell, str) and len(cell) < 100}
    present = {role: headings for role, headings in layout.headings.items() if not keys.isdisjoint(map(_key, headings))}
    return {role: places_of(headings, row) for role, headings in present.items()}


def most_columns(layouts: Sequence[Layout], rows: Iterable[Sequence[str]]) -> int:
    """The most roles that any of the layouts finds in one row."""
    known = {_key(heading) for layout in layouts for headings in layout.headings.values() for heading in headings}
    headed = [row for row in rows if any(len(cell) < 100 and _key(cell) in known for cell in row)]
    return max((len(columns_of(layout, row)) for row in headed for layout in layouts), default=0)
