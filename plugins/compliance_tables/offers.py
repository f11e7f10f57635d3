"""Ready maps for tables whose headings are known, but whose signs only the user can confirm."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from compliance_tables.layouts import CASE_HEADINGS, KEYS, Layout, columns_of, split_unit

SIGNS = {"N": ("tension", "compression"), "M": ("sagging", "hogging"), "M_z": ("left", "right")}


def _forces(*headings: str) -> dict[str, Sequence[str]]:
    return {role: [heading] for role, heading in zip(("N", "V", "V_y", "M_T", "M_z", "M"), headings, strict=True)}


TOWER = Layout(
    "Radimpex Tower is believed to name its forces so, though no real export was seen",
    {
        "member": ["Member", "Element", "Beam", "Štap", "Greda", "Oznaka"],
        "at": ["at", "x", "Station", "Presek", "Presjek", "Prerez"],
        "case": CASE_HEADINGS,
        **_forces("N1", "T2", "T3", "M1", "M2", "M3"),
    },
    required=("N", "V", "M"),
)
STAAD = Layout(
    "STAAD.Pro heads its beam end forces so",
    {"member": ["Beam"], "at": ["Node"], "case": ["L/C"], **_forces("Fx", "Fy", "Fz", "Mx", "My", "Mz")},
    required=(*KEYS, "V", "M"),
)
MIDAS = Layout(
    "MIDAS heads its beam forces so",
    {
        "member": ["Elem"],
        "at": ["Part"],
        "case": ["Load"],
        **_forces("Axial", "Shear-z", "Shear-y", "Torsion", "Moment-z", "Moment-y"),
    },
    required=(*KEYS, "V", "M"),
)
OFFERED = (TOWER, STAAD, MIDAS)


@dataclass(frozen=True)
class Offer:
    layout: Layout
    columns: dict[str, str | None]
    """By role; None where no heading is known."""

    @property
    def signs(self) -> list[str]:
        return [key for key in SIGNS if key in self.columns]

    def __str__(self) -> str:
        columns = ", ".join(
            f"{role} = {json.dumps(name or 'its heading', ensure_ascii=False)}" for role, name in self.columns.items()
        )
        signs = ", ".join(f'{key} = "{" or ".join(SIGNS[key])}"' for key in self.signs)
        return (
            f"needs a map of its columns. {self.layout.name}; check this map, keep for each sign the word that says "
            f"what is positive, and put it under [forces]:\ncolumns = {{ {columns} }}\nsigns = {{ {signs} }}"
            + ("\nend_forces = true" if self.layout is STAAD else "")
        )


def offer_for(row: Sequence[object]) -> Offer | None:
    for layout in OFFERED:
        columns = columns_of(layout, row)
        if columns.keys() >= set(layout.required):
            named = {role: split_unit(row[places[0]])[0] for role, places in columns.items()}
            return Offer(layout, dict.fromkeys(KEYS) | named)
    return None
