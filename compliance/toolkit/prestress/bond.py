"""Pretensioned strands near the ends, where bond develops only a part of their strength."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from compliance.arrays import Mask
from compliance.formula import Term, given
from compliance.mechanics.steel import Layers
from compliance.plugin.job import Job
from compliance.toolkit.rows import acts
from compliance.toolkit.sections.bending import Failure


class Anchored:
    """From the `share` of their strength that the strands develop, by station, and by tendon if they differ."""

    def __init__(self, job: Job, share: Term) -> None:
        tendons, self.job = job.layers.is_tendon, job
        self._shares = np.ones((len(job.stations), len(tendons)))
        self._shares[:, tendons] = np.broadcast_to(share.value, (tendons.sum(), 1, len(job.stations)))[:, 0].T
        least = self._shares.min(axis=1)
        self.partly: Mask = least < 1
        self.fully: Mask = least >= 1

    def of(self, layers: Layers) -> Layers:
        """With only that share of each strand's area."""
        if not self.partly.any():
            return layers
        return replace(layers, area=layers.area * self._shares).with_prestrain(layers.prestrain)

    def first_slip(self, bending: Failure) -> str | None:
        """The first station where the strands are partly anchored, and the section then fails."""
        if not self.partly.any():
            return None
        slipping = bending.resistance.with_areas(self._shares).failure(bending.N, bending.M, bending.M_z)
        short = self.job.in_any_row(acts(bending.moment, bending.N) & self.partly & ~(slipping.factor >= 1))
        return self.job.stations.label(int(short.argmax())) if short.any() else None


def stretched_half(job: Job, M: Term, strengths: Sequence[Term]) -> tuple[Term, Term]:
    """What its bars carry at yield, and the area of its strands. `strengths` are those of all the layers."""
    layers, middle = job.layers, job.section.height / 2
    area = layers.area * np.where((M.value >= 0)[..., None], layers.z <= middle, layers.z >= middle)
    yielding = (area * ~layers.is_tendon) @ np.array([float(strength) for strength in strengths])
    return (
        given("F_sd", yielding, "kN", "what the bars carry at yield", rests_on=strengths),
        given("A_p_t", area @ layers.is_tendon, "mm2", "strands in the stretched half"),
    )
