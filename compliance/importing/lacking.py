"""An export that was cut short, or a selection that missed a case, shows as members without that case."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from compliance.errors import InputError, Problem, suggest
from compliance.importing.names import fits
from compliance.importing.sheets import Findings, Part, Sheet
from compliance.model import SELF_WEIGHT, Model
from compliance.model.force_table import ForceTable
from compliance.text import Verbatim, listed, say


def lacking_cases(
    model: Model, tables: Mapping[str, ForceTable], parts: Mapping[str, Sequence[Part]], findings: Findings
) -> Iterator[tuple[str, str]]:
    """Members, each with its gap."""
    known, absent = {*model.cases, SELF_WEIGHT}, model.forces.absent_cases
    for case in absent.keys() - known:
        message = f'"{case}" is not in [cases]; {suggest(case, model.cases)}'
        raise InputError(Problem(str(model.path), "forces.absent_cases", message))
    in_sheet: dict[Sheet, set[str]] = defaultdict(set)
    for name, table in tables.items():
        for sheet, _ in parts[name]:
            in_sheet[sheet].update(table.cases)
    in_tables = {case for table in tables.values() for case in table.cases}
    unused = model.cases.keys() - in_tables - _used_by_hand(model)
    combined = {case for case in known if model.case(case).is_combined}
    # One table may hold load cases and another combinations, each for its own members.
    families = (in_tables | unused) - combined, in_tables & combined
    for case in sorted(unused & combined) if families[1] else ():
        findings.add(say("The table has no rows of these combinations:"), case)

    for name, table in tables.items():
        own, lacking = set(table.cases), []
        due = [*(in_sheet[sheet] for sheet, _ in parts[name]), *(family for family in families if own & family)]
        for case in sorted(set().union(*due) - own):
            if case in absent and fits(*_spellings(name, parts[name][0]), absent[case]):
                findings.add(
                    say('As the model asks, the case "{case}" causes no forces in:', case=Verbatim(case)), name
                )
            else:
                findings.add(say('The table has no rows of the case "{case}" for:', case=Verbatim(case)), name)
                lacking.append(case)
        if lacking:
            gap = say(
                "The table has no rows of these cases for this member: {names}. Export them, or if they cause no "
                "forces in it, say so in forces.absent_cases.",
                names=listed(lacking),
            )
            yield name, gap


def _spellings(name: str, part: Part) -> tuple[str, str]:
    """As the table has it, and as it is reported, which may be with its storey."""
    labels = part[0].rows.member
    return labels.names[labels.index[part[1][0]]], name


def _used_by_hand(model: Model) -> set[str]:
    surveys = [member.survey for member in model.members if member.survey]
    own = {case for member in model.members if not member.awaits_forces for case in member.cases}
    return own | {row.case for s in surveys for row in s.forces} | {load.case for s in surveys for load in s.loads}
