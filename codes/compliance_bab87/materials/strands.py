"""Whether pretensioned strands could slip. No bond law of the Yugoslav rules is known, so this only screens."""

from compliance.formula import largest, number, select, smallest
from compliance.plugin import Job, NotChecked, say
from compliance.toolkit.prestress import Anchored
from compliance.toolkit.rows import is_known
from compliance.toolkit.sections import Failure


def slip_gap(job: Job, bending: Failure) -> list[NotChecked]:
    """Bending again, with the strands' share growing evenly over a generous anchorage length."""
    length = job.tables.constants("strand.development").diameters * job.prestress.strand.diameter
    l_x = number(job.stations.from_end)
    share = select(is_known(l_x), smallest(largest(l_x / length, 1e-6), 1), 1)
    if (station := Anchored(job, share).first_slip(bending)) is None:
        return []
    text = "At {station} the section relies on strands that may not be anchored yet, and no rule for that is known."
    return [NotChecked(say(text, station=station))]
