"""What must hold between a survey's loads or forces, and the rest of the model."""

from compliance.model.as_found import Faults, as_found
from compliance.model.base import dotted
from compliance.model.consistency import force_faults
from compliance.model.document import Model
from compliance.model.member import Member
from compliance.model.survey import Survey


def case_faults(model: Model, member: Member, survey: Survey) -> Faults:
    """Those that show only beside the kinds of the cases, or the rows of a table."""
    if not (survey.forces or survey.loads):
        return
    key = "forces" if survey.forces else "loads"
    if member.force_table.imported:
        for place, message in force_faults(as_found(member, survey)):
            yield (key,), f"as found, {dotted(place)} {message}"
    elif model.imported.files and member.awaits_forces:
        yield (key,), "the table has no rows for this member, so its other cases are unknown; export them"
    stated = {row.case for row in survey.forces} | {load.case for load in survey.loads}
    combined = [name for name in member.cases if model.case(name).is_combined and name not in stated]
    plain = sorted(name for name in stated if model.case(name).is_ordinary)
    if combined and plain and not any(model.case(name).is_ordinary for name in member.cases):
        yield (key,), f'"{plain[0]}" cannot be added to "{combined[0]}", which came combined; give that case anew'
