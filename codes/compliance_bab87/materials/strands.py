"""Whether pretensioned strands could slip. No bond law of the Yugoslav rules is known, so this only screens."""

from compliance.formula import Term, largest, number, select, smallest
from compliance.plugin import Job, NotChecked, say
from compliance.toolkit.prestress import Anchored, has_plain_wires
from compliance.toolkit.rows import is_known
from compliance.toolkit.sections import Failure


def _anchorage_length(job: Job) -> Term:
    c = job.tables.constants("strand.plain_development" if has_plain_wires(job) else "strand.development")
    stated = job.prestress.transmission_length
    return c.lengths * stated if stated else c.diameters * job.prestress.strand.diameter


def slip_gap(job: Job, bending: Failure) -> list[NotChecked]:
    """Bending again, with the strands' share growing evenly over a generous anchorage length."""
    length, l_x = _anchorage_length(job), number(job.stations.from_end)
    share = select(is_known(l_x), smallest(largest(l_x / length, 1e-6), 1), 1)
    if (station := Anchored(job, share).first_slip(bending)) is None:
        return []
    text = "At {station} the section relies on strands that may not be anchored yet, and no rule for that is known."
    gaps = [NotChecked(say(text, station=station))]
    if has_plain_wires(job) and not job.prestress.transmission_length:
        gaps.append(
            NotChecked("The verdict depends on the bond of the plain wires: add prestress.transmission_length.")
        )
    return gaps
