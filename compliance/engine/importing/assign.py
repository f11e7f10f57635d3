"""Which member and case each row of a table belongs to. What is not used is reported."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from compliance.arrays import Indices
from compliance.engine.importing.gather import IGNORED, UNKNOWN, Findings, Sheet, gather
from compliance.engine.importing.names import CaseNames, MemberNames
from compliance.errors import InputError, Problem
from compliance.limits import LIMITS
from compliance.model import SELF_WEIGHT, Member, Model
from compliance.model.base import dotted
from compliance.model.consistency import force_faults
from compliance.model.force_table import Imported
from compliance.plugin import ForceRows
from compliance.text import Verbatim, folded, matches, say

MOST_PROBLEMS = 20


def assign(model: Model, files: Sequence[str], sheets: Sequence[ForceRows], members: MemberNames) -> Model:
    findings, cases = Findings(), [*dict.fromkeys([*model.cases, SELF_WEIGHT])]
    places: dict[str, int] = {}
    stations: list[str] = []
    parts: dict[str, dict[str, list[tuple[Sheet, Indices]]]] = defaultdict(lambda: defaultdict(list))
    for rows in sheets:
        _refuse_unsound(rows)
        for name in rows.station.names:
            if places.setdefault(folded(name), len(places)) == len(stations):
                stations.append(name)
        station = np.array([places[folded(name)] for name in rows.station.names], dtype=np.intp)
        sheet = Sheet(rows, _cases(model, rows, cases, findings)[rows.case.index], station[rows.station.index])
        order = np.argsort(rows.member.index, kind="stable")
        counts = np.bincount(rows.member.index, minlength=len(rows.member.names))
        for name, own in zip(rows.member.names, np.split(order, counts.cumsum())[:-1], strict=True):
            if found := _member(model, members, name, findings):
                parts[found[1].id][found[0]].append((sheet, own))

    if sum(map(len, parts.values())) > LIMITS.members:
        raise InputError(Problem(files[0], "", f"has more than {LIMITS.members:,} members; split the structure"))
    served: list[Member] = []
    problems: list[Problem] = []
    for definition in model.members:
        if not parts[definition.id]:
            served.append(definition)
            if definition.awaits_forces:
                findings.add(say("The table has no rows for these members:"), definition.id)
        for name, own_rows in parts[definition.id].items():
            try:
                table = gather(model, definition, name, own_rows, cases, stations, findings)
            except InputError as error:
                problems += error.problems
                continue
            served.append(member := definition.changed(id=name, force_table=table))
            problems += [
                Problem(str(model.path), f"member {name}, {dotted(place)}", text)
                for place, text in force_faults(member)
            ]
    if problems:
        raise InputError(*problems[:MOST_PROBLEMS])
    _lacking_cases(model, served, findings)
    warnings = (*(warning for rows in sheets for warning in rows.warnings), *findings.warnings())
    return model.with_forces(served, Imported(tuple(files), findings.complete), warnings)


def _refuse_unsound(rows: ForceRows) -> None:
    """A reader may be anyone's."""
    for name, values in rows.forces.items():
        if not (sound := np.abs(values) < 1e15).all():
            place = f"row {rows.lines[sound.argmin()]}, {name}"
            raise InputError(Problem(rows.source, place, "is too large, or no number; check it and its unit"))


def _member(model: Model, members: MemberNames, name: str, findings: Findings) -> tuple[str, Member] | None:
    found = members.find(name)
    if matches(name, model.forces.ignore_members) and not (
        found and found[1].id == found[0] and found[1].awaits_forces
    ):
        findings.add(say("As the model asks, the rows of these members are left out:"), name)
    elif not found:
        findings.complete = False
        findings.add(
            say("These are in the table but not in the model; add them, or list them in forces.ignore_members:"), name
        )
    elif not found[1].awaits_forces:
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
        elif name in rows.no_loads:
            findings.add(
                say("Modes and spectra are outside these checks, so the rows of these cases are left out:"), name
            )
            places.append(IGNORED)
        elif case is None:
            findings.add(say("These cases are in the table but not in the model:"), name)
            places.append(UNKNOWN)
        else:
            places.append(cases.index(case))
    return np.array(places, dtype=np.intp)


def _lacking_cases(model: Model, members: Sequence[Member], findings: Findings) -> None:
    """An export that was cut short, or a selection that missed a case, shows as members without it."""
    unfactored = {name for name in (*model.cases, SELF_WEIGHT) if not model.case(name).is_combined}
    read = [m for m in members if m.force_table.imported and not unfactored.isdisjoint(m.force_table.cases)]
    elsewhere = {case for member in members if not member.force_table.imported for case in member.cases}
    in_table = {case for member in read for case in member.force_table.cases}
    for case in sorted(unfactored & (in_table | (model.cases.keys() - elsewhere))):
        for member in read:
            if case not in member.force_table.cases:
                findings.add(say('The table has no rows of the case "{case}" for:', case=Verbatim(case)), member.id)
