"""The zone in which the resultant of the prestress keeps the edge stresses within their limits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array
from compliance.formula import Provenance, Term, given, let, magnitude
from compliance.plugin.job import Job
from compliance.plugin.outcomes import Criterion, NotApplicable, Note
from compliance.results.diagrams import Band, EdgeStressLines, TendonZone


@dataclass(frozen=True)
class EdgeStresses:
    """One state of the uncracked section, with the two limits as magnitudes."""

    title: str
    bottom: Term
    top: Term
    P: Term
    z_p: Term
    W_bottom: Term
    W_top: Term
    compression: Term
    tension: Term


def _by_station(job: Job, values: Array) -> Array:
    return np.broadcast_arrays(values, np.zeros(len(job.stations)))[0].reshape(-1, len(job.stations))


def admissible_heights(job: Job, states: Sequence[EdgeStresses]) -> tuple[Array, Array]:
    """Lifting the resultant by Δz adds the sagging moment P Δz. The secondary moment is held as it is."""
    lowest, highest = [], []
    for s in states:
        up = np.minimum((s.tension - s.bottom).value * s.W_bottom.value, (s.compression + s.top).value * s.W_top.value)
        down = np.minimum(
            (s.compression + s.bottom).value * s.W_bottom.value, (s.tension - s.top).value * s.W_top.value
        )
        P = np.maximum(s.P.value, 1e-6)
        lowest.append(_by_station(job, s.z_p.value - down / P))
        highest.append(_by_station(job, s.z_p.value + up / P))
    return np.concatenate(lowest).max(axis=0), np.concatenate(highest).min(axis=0)


def within_zone(
    job: Job, stresses: Callable[[Job], Sequence[EdgeStresses]], rule: Provenance, cracking_allowed: bool = False
) -> list[Criterion]:
    if not any(tendon.profile for tendon in job.prestress.tendons):
        raise NotApplicable("No tendon has a profile, so the edge stresses say all.")
    states = stresses(job)
    limits = [term for s in states for term in (s.compression, s.tension)]
    low, high = admissible_heights(job, states)
    z_min = given("z_min", low, "mm", "lowest resultant that the edge stresses allow", rests_on=limits)
    z_max = given("z_max", high, "mm", "highest")
    off_centre = let("Deltaz", states[-1].z_p - (z_min + z_max) / 2, "mm", "from the middle of the zone")
    half = let("Deltaz_max", (z_max - z_min) / 2, "mm", "half the height of the zone")
    notes = [Note("No position of the tendons would do here: change the force or the section.", high < low)]
    service = states[-1]
    tension = _by_station(job, np.maximum(service.bottom.value, service.top.value)).max(axis=0)
    cracks = (tension > float(service.tension)) & cracking_allowed
    notes.append(Note("Stations that crack in service, as the code allows, are left out.", bool(cracks.any())))
    prestressed = _by_station(job, states[-1].P.value).min(axis=0) > 0
    return [
        Criterion(
            "Resultant in its zone", rule, magnitude(off_centre), half, applies=prestressed & ~cracks, notes=notes
        )
    ]


def diagram(job: Job, states: Sequence[EdgeStresses]) -> TendonZone:
    def band(stress: Term) -> Band:
        rows = _by_station(job, stress.value)
        return tuple(rows.min(axis=0).tolist()), tuple(rows.max(axis=0).tolist())

    low, high = admissible_heights(job, states)
    lines = (
        EdgeStressLines(s.title, band(s.bottom), band(s.top), (-float(s.compression), float(s.tension))) for s in states
    )
    x = tuple((job.stations.x / 1e3).tolist())
    return TendonZone(x, band(states[-1].z_p)[0], (tuple(low.tolist()), tuple(high.tolist())), tuple(lines))
