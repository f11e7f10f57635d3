"""Whether pretensioned strands could slip. No bond law of the Yugoslav rules is known, so this only screens."""

import numpy as np

from compliance.plugin import Job, NotChecked, say
from compliance.toolkit.rows import acts
from compliance.toolkit.sections import Failure


def slip_gap(job: Job, bending: Failure) -> list[NotChecked]:
    """Bending again, with the strands' share growing evenly over a generous anchorage length."""
    length = float(job.tables.constants("strand.development").diameters) * job.prestress.strand.diameter
    share = np.nan_to_num(job.stations.from_end / length, nan=1).clip(1e-6, 1)[:, None]
    if share.min() == 1:
        return []
    slipping = bending.resistance.with_areas(np.where(job.layers.is_tendon, share, 1))
    loaded = acts(bending.moment, bending.N)
    short = loaded & (share[:, 0] < 1) & ~(slipping.failure(bending.N, bending.M, bending.M_z).factor >= 1)
    if not (short := job.in_any_row(short)).any():
        return []
    text = "At {station} the section relies on strands that may not be anchored yet, and no rule for that is known."
    return [NotChecked(say(text, station=job.stations.label(int(short.argmax()))))]
