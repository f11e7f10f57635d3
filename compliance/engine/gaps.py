"""Why the forces that a code judged are not all that acts on the member."""

from collections.abc import Iterator

import numpy as np

from compliance.mechanics.boundary import is_balanced
from compliance.plugin import Code, Job, NotApplicable, NotChecked
from compliance.plugin.code import situations
from compliance.plugin.layout import layers_at
from compliance.plugin.members import anywhere
from compliance.text import Verbatim, say
from compliance.toolkit.beams.between import missed_peak

SITUATIONS = {
    "seismic": "The code's rules for earthquakes are not known, so the seismic cases are not checked.",
    "accidental": "The code's rules for accidents are not known, so the accidental cases are not checked.",
}


def force_gaps(code: Code, job: Job) -> tuple[str, ...]:
    unknown = [SITUATIONS[name] for name in job.situations if name != "persistent" and name not in code.situations]
    if job.member.is_over_column and job.member.dynamic:
        unknown.append("The load is dynamic, and the fatigue of a flat slab is not checked.")
    if "persistent" not in job.situations:
        unknown.append("Only an earthquake or an accident is given. Add the ordinary loads, or their combinations.")
    found = (*_of_table(job), *unknown, *_of_stations(code, job), *_of_prestress(job), *_of_uplift(code, job))
    return tuple(dict.fromkeys(found))


def _of_stations(code: Code, job: Job) -> Iterator[str]:
    if not (code.failure and code.combinations and job.member.force_table):
        return
    for own in situations(code, job):
        try:
            missed = missed_peak(code.combinations[0](own), code.failure)
        except (NotApplicable, NotChecked):
            continue  # the checks give the reason
        if missed:
            text = "The shear changes sign between {first} and {second}, so a larger moment lies there. Add a station."
            yield say(text, first=job.stations.label(missed[0]), second=job.stations.label(missed[1]))


def _of_uplift(code: Code, job: Job) -> Iterator[str]:
    member = job.member
    if not (code.reactions and member.spans and job.effects):
        return
    try:
        least = np.min([code.reactions(own) for own in situations(code, job)], axis=0)
    except (NotApplicable, NotChecked):
        return  # the checks give the reason
    # A fixed end is built in.
    least[[0, -1]] *= [end == "pinned" for end in member.ends]
    if (force := -least.min()) > 1:
        place = {"x": member.beam.nodes[least.argmin()] / 1e3, "force": force / 1e3}
        if member.held_down:
            job.note(say("The support at x = {x:.2f} m must hold the member down with {force:.1f} kN.", **place))
        else:
            text = (
                "The member lifts off its support at x = {x:.2f} m with {force:.1f} kN. If the support is made to "
                "hold that, add held_down = true."
            )
            yield say(text, **place)
    elif member.held_down:
        job.note("No support has to hold the member down, so held_down is not used.")


def _of_prestress(job: Job) -> Iterator[str]:
    member, secondary = job.member, [effect for effect in job.effects if effect.case.kind == "secondary"]
    if not (member.prestress and member.force_table):
        return
    if member.prestress.post_tensioned and not (secondary or member.span):
        yield (
            'It is not known whether the prestress causes secondary forces. Add them as a case of kind = "secondary", '
            "or give the member's `span`."
        )
    for effect in secondary:
        if not effect.components <= {"V", "M"} or effect.variant:
            yield "Of the secondary forces of prestress, only one set of V and M is taken into account."
        if not effect.stated.all():
            station = job.stations.label(int(effect.stated.argmin()))
            yield say("The secondary forces of prestress are not given at {station}.", station=station)


def _of_table(job: Job) -> list[str]:
    """Why the rows of a table are not all that acts on the member."""
    table = job.member.force_table
    if not table.imported:
        return []
    gaps = list(table.gaps)
    unfactored = [effect for effect in job.effects if not effect.case.is_combined]
    due = np.any([effect.stated for effect in unfactored], axis=0)
    for effect in unfactored:
        if (lacking := due & ~effect.stated).any():
            text = 'The table has no row for the case "{case}" at "{at}". Add it, with zeros if that is so.'
            gaps.append(say(text, case=Verbatim(effect.name), at=job.stations.label(int(lacking.argmax()))))
    if unfactored and not any(effect.case.kind == "permanent" for effect in unfactored):
        gaps.append("The table has no permanent case for this member, and its own weight is not added.")
    if table.side_assumed and anywhere(job, ~is_balanced(job.member.outline, layers_at(job.member, job.stations))):
        gaps.append("The section is not symmetric, so the sign of M_z matters. Set forces.signs.M_z.")
    if job.member.prestress and any(effect.variant and effect.case.kind == "permanent" for effect in job.effects):
        gaps.append("A permanent case has several sets of forces, and the losses of prestress need one.")
    return gaps
