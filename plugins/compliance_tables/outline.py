"""What an export tells of its structure, before there is a model to read it by."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from compliance.errors import InputError
from compliance.model.table_settings import TableSettings
from compliance.plugin import ForceRows, TableFile
from compliance.plugin.force_rows import Outline, Stated
from compliance_tables import definitions, reading
from compliance_tables.cells import text_of
from compliance_tables.finding import Unmapped
from compliance_tables.header import Header, read_header
from compliance_tables.layouts import places_of
from compliance_tables.offers import SIGNS, STAAD
from compliance_tables.sheets import Sheet

STAND_INS: dict[str, object] = {"force": "kN", "moment": "kNm", "length": "m"}


def read(file: TableFile, sheets: Sequence[Sheet]) -> Outline:
    rows, file, needed, remark = _read_somehow(file, sheets)
    book = definitions.Workbook(sheets)
    members, by_source = definitions.members(book), {found.source: found for found in rows if found.forces}
    cases = definitions.cases(book)
    for sheet in sheets:
        if found := by_source.get(sheet.source):
            header, _ = read_header(file, sheet)
            if header.layout.unknown_signs:
                needed["signs"] = dict.fromkeys(key for key in SIGNS if key in found.forces)
            if header.layout.name == "SAF":
                remark = "The top of each section is its +z face. Check that local z points up in the beams."
            members |= _with_kinds(header, found, members)
            cases = _of_types(file, sheet, cases) if "type" in header.columns else cases
    return Outline(rows, (needed, remark), cases, members)


def _read_somehow(
    file: TableFile, sheets: Sequence[Sheet]
) -> tuple[Sequence[ForceRows], TableFile, dict[str, object], str]:
    """Only names are wanted, so stand-ins serve for the signs and units that are left to the user."""
    trial: dict[str, object] = {"end_forces": False}
    needed: dict[str, object] = {}
    remark = ""
    while True:
        file = replace(file, settings=TableSettings.model_validate(trial))
        try:
            return reading.read(file, sheets), file, needed, remark
        except Unmapped as error:
            offer, remark = error.offer, f"{error.offer.layout.name}. Check the map."
            needed |= {"columns": offer.columns, "signs": dict.fromkeys(offer.signs)}
            needed |= {"end_forces": True} if offer.layout is STAAD else {}
            if None in offer.columns.values():
                return [], file, needed, remark
            trial |= {"columns": offer.columns, "signs": {key: SIGNS[key][0] for key in offer.signs}}
        except InputError as error:
            if "forces.units" in str(error) and "units" not in trial:
                trial["units"], needed["units"] = STAND_INS, dict.fromkeys(STAND_INS)
            elif "forces.decimal" in str(error) and trial.get("decimal") != ",":
                trial["decimal"], needed["decimal"] = "," if "decimal" in trial else ".", None
            else:
                raise


def _of_types(file: TableFile, sheet: Sheet, cases: dict[str, Stated]) -> dict[str, Stated]:
    """CSI's column of types tells a combination from a load pattern of the same name, and shows a spectrum."""
    header, body = read_header(file, sheet)
    if "case" not in header.columns:
        return cases
    case, kind = header.columns["case"][0], header.columns["type"][0]
    found = dict(cases)
    for name, text in {(text_of(row[case]), text_of(row[kind])) for row in body if len(row) > max(case, kind)}:
        if "comb" in text.casefold():
            found[name] = {"kind": None}, "a combination"
        elif "spec" in text.casefold():
            found[name] = {"kind": "seismic", "direction": None}, "a response spectrum"
    return found


def _with_kinds(
    header: Header, rows: ForceRows, members: dict[tuple[str, str], Stated]
) -> dict[tuple[str, str], Stated]:
    """ETABS has one table for its beams and one for its columns."""
    kinds = [kind for kind in ("beam", "column") if places_of([kind], header.cells)]
    if header.layout.name != "ETABS" or len(kinds) != 1:
        return {}
    storeys = np.array(rows.storey.names)[rows.storey.index].tolist() if rows.storey else [""] * len(rows.lines)
    places = set(zip(np.array(rows.member.names)[rows.member.index].tolist(), storeys, strict=True))
    stated = {place: members.get(place, ({}, "")) for place in places}
    return {place: ({**keys, "kind": kinds[0]}, remark) for place, (keys, remark) in stated.items()}
