"""Which member and case each row of a table belongs to. What is not used is reported."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from compliance.arrays import Indices
from compliance.errors import InputError, Problem
from compliance.importing.column_ends import ColumnEnds
from compliance.importing.gather import Grids, gather
from compliance.importing.lacking import lacking_cases
from compliance.importing.names import CaseNames, Found, MemberNames, fits, on_storey
from compliance.importing.sheets import IGNORED, UNKNOWN, Findings, Names, Part, pieces
from compliance.limits import LIMITS
from compliance.model import SELF_WEIGHT, Member, Model
from compliance.model.base import dotted
from compliance.model.consistency import force_faults
from compliance.model.force_table import ForceTable, Imported
from compliance.plugin import ForceRows
from compliance.text import Verbatim, folded, matches, say

MOST_PROBLEMS = 20


def assign(model: Model, files: Sequence[str], sheets: Sequence[ForceRows], members: MemberNames) -> Model:
    findings, names = Findings(), Names([*dict.fromkeys([*model.cases, SELF_WEIGHT])])
    parts: dict[str, list[Part]] = defaultdict(list)
    definitions: dict[str, dict[str, None]] = defaultdict(dict)
    for found, part in _parts(model, sheets, members, names, findings):
        parts[found.id].append(part)
        definitions[found.definition.id][found.id] = None
    if len(parts) > LIMITS.members:
        raise InputError(Problem(files[0], "", f"has more than {LIMITS.members:,} members; split the structure"))

    tables: dict[str, ForceTable] = {}
    grids: Grids = {}
    problems: list[Problem] = []
    for definition in model.members:
        for name in definitions[definition.id]:
            try:
                tables[name] = gather(model, definition, name, parts[name], names, findings, grids)
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(*problems[:MOST_PROBLEMS])
    for name, gap in list(lacking_cases(model, tables, parts, findings)):
        tables[name] = replace(tables[name], gaps=(*tables[name].gaps, gap))

    served: list[Member] = []
    ends = ColumnEnds()
    for definition in model.members:
        if not definitions[definition.id]:
            served.append(definition)
            if definition.awaits_forces:
                findings.add(say("The table has no rows for these members:"), definition.id)
        for name in definitions[definition.id]:
            served.append(member := ends.named(definition.changed(id=name, force_table=tables[name])))
            problems += [
                Problem(str(model.path), f"member {name}, {dotted(place)}", text)
                for place, text in force_faults(member)
            ]
    if problems:
        raise InputError(*problems[:MOST_PROBLEMS])
    warnings = (*(warning for rows in sheets for warning in rows.warnings), *findings.warnings())
    return model.with_forces(served, Imported(tuple(files), findings.complete), warnings)


def _parts(
    model: Model, sheets: Sequence[ForceRows], members: MemberNames, names: Names, findings: Findings
) -> Iterator[tuple[Found, Part]]:
    split = [pieces(rows) for rows in sheets]
    storeys: dict[str, set[str]] = defaultdict(set)
    for name, storey, _ in (piece for sheet in split for piece in sheet if piece[1]):
        storeys[folded(name)].add(folded(storey))
    for rows, its_pieces in zip(sheets, split, strict=True):
        _refuse_unsound(rows)
        sheet, complete = None, findings.complete
        findings.complete = True
        for name, storey, own in its_pieces:
            repeats = bool(storey) and len(storeys[folded(name)]) > 1
            if found := _member(model, members.find(name, storey, repeats), name, storey, repeats, findings):
                sheet = sheet or names.sheet(rows, _cases(model, rows, names.cases, findings))
                yield found, (sheet, own)
        if not (sheet or findings.complete) and len(sheets) > 1:
            text = say("These hold no member of the model; if they are not needed, name the others in forces.sheets:")
            findings.add(text, Verbatim(rows.source))
        findings.complete &= complete


def _refuse_unsound(rows: ForceRows) -> None:
    """A reader may be anyone's."""
    for name, values in rows.forces.items():
        if not (sound := np.abs(values) < 1e15).all():
            place = f"row {rows.lines[sound.argmin()]}, {name}"
            raise InputError(Problem(rows.source, place, "is too large, or no number; check it and its unit"))


def _member(
    model: Model, found: Found | None, label: str, storey: str, repeats: bool, findings: Findings
) -> Found | None:
    full, ignored = on_storey(label, storey), model.forces.ignore_members
    name, wanted = full if repeats else label, bool(found and found.by_own_id and found.definition.awaits_forces)
    if ignored and not wanted and fits(label, full, ignored):
        findings.add(say("As the model asks, the rows of these members are left out:"), name)
    elif not found:
        findings.complete = False
        findings.add(
            say("These are in the table but not in the model; add them, or list them in forces.ignore_members:"), name
        )
    elif not found.definition.awaits_forces:
        findings.complete = False
        findings.add(
            say(
                "These members have their own spans or forces, so their rows are not used; remove one or the other, "
                "or list them in forces.ignore_members:"
            ),
            name,
        )
    else:
        return found
    return None


def _cases(model: Model, rows: ForceRows, cases: Sequence[str], findings: Findings) -> Indices:
    names, places = CaseNames(model), []
    for name in rows.case.names:
        case = names.find(name)
        if matches(name, model.forces.ignore_cases) and case is None:
            findings.add(say("As the model asks, the rows of these cases are left out:"), name)
            places.append(IGNORED)
        elif case and (name in rows.no_loads or name in rows.envelopes):
            kind = rows.no_loads.get(name, "an envelope or a series of steps")
            message = (
                f"is {kind}, whose forces do not act together; export the cases themselves, and drop it from [cases]"
            )
            raise InputError(Problem(rows.source, f'case "{name}"', message))
        elif name in rows.no_loads and "spectr" not in rows.no_loads[name]:
            # A spectrum is a load, whatever a reader calls it.
            findings.add(say("Modes are no loads, so the rows of these cases are left out:"), name)
            places.append(IGNORED)
        elif case is None:
            findings.add(say("These cases are in the table but not in the model:"), name)
            places.append(UNKNOWN)
        else:
            places.append(cases.index(case))
    return np.array(places, dtype=np.intp)
