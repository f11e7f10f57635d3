"""The elastic section of concrete and steel, before it cracks and after."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Term, given
from compliance.mechanics.elastic import Properties, flexibilities, properties
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job, per_job, per_section
from compliance.plugin.members import anywhere
from compliance.toolkit.sections.cracked import CrackedRows, stretches_a_flange

Moduli = Callable[[Job], Sequence[Term]]
"""A code's modulus for each placed bar, then for each tendon."""


@dataclass(frozen=True)
class Transformed:
    """A section of concrete and steel, as an equivalent one of concrete."""

    A: Term
    z_c: Term
    I: Term


class Elastic:
    """The member's section with a code's moduli of steel. That of the concrete varies, so each step takes its own."""

    def __init__(self, job: Job, moduli: Moduli) -> None:
        self.job, self.moduli = job, moduli
        self.terms, self.E_s = _of_layers(job, moduli)

    def properties(
        self, E_c: Term, bonded: Mask | bool = True, holes: Array | float = 0.0, own_I: Array | float = 0.0
    ) -> Properties:
        """With the `bonded` layers, less the `holes` at each layer and their own second moments."""
        layers = self.job.layers
        added = layers.area * self.E_s / E_c.value[..., None] * bonded - holes
        return properties(self.job.section, layers.z, added, -own_I)

    def transformed(self, E_c: Term, index: str = "i") -> Transformed:
        """The steel displaces no concrete."""
        return _transformed(self.job, self.moduli, E_c, index)

    def first_moment_of_bars(self, E_c: Term, z_c: Term) -> Array:
        """About a centroid, as concrete of that modulus."""
        layers = self.job.layers
        moments = layers.area * ~layers.is_tendon * self.E_s * (z_c.value[:, None] - layers.z)
        return np.asarray(moments.sum(axis=1) / E_c.value)

    def corner_tension(self, E_c: Term, over: Combinations) -> Array:
        """The largest tension by row in a reinforced section that has not cracked, bent about both axes."""
        job, section, layers = self.job, self.job.section, self.job.layers
        N, M, M_z = (over.force(name) for name in ("N", "M", "M_z"))
        added = layers.area * (self.E_s / float(E_c))
        flexibility = flexibilities(section, layers, added, job.member.laterally_restrained)
        y, z = section.sides(np.arange(len(job.stations)))[0, :, :, None]
        # By corner, the stress of each unit force.
        of_N, of_M, of_M_z = (plane[0] - plane[1] * z - plane[2] * y for plane in flexibility.transpose(2, 1, 0))
        tension = (N.value * of_N + M.value * of_M + M_z.value * of_M_z).max(axis=0)
        return np.asarray(tension * self.narrowed_in_tension(E_c, M))

    def narrowed_in_tension(self, E_c: Term, M: Term) -> Array:
        """By row, how much higher the tension is where less of a flange is effective, because it is stretched."""
        job = self.job
        if job.in_tension is job.section or not anywhere(job, narrowed := stretches_a_flange(job, M.value > 0)):
            return np.ones(1)
        added = job.layers.area * (self.E_s / float(E_c))
        wide, narrow = (properties(s, job.layers.z, added) for s in (job.section, job.in_tension))
        wide_W, narrow_W = (s.I / np.where(M.value > 0, s.z_c, job.section.height - s.z_c) for s in (wide, narrow))
        return np.where(narrowed, wide_W / narrow_W, 1)

    def cracked(self, E_c: Term, N: Term, M: Term, M_z: Term, stations: Mask) -> CrackedRows:
        """Without prestress or shrinkage. Checks that ask with the same terms and stations share the solution."""
        return _cracked(self.job, self.moduli, E_c, N, M, M_z, stations.tobytes())


@per_section
def _of_layers(job: Job, moduli: Moduli) -> tuple[Sequence[Term], Array]:
    terms = moduli(job)
    return terms, np.array([float(E) for E in terms])


@per_section
def _transformed(job: Job, moduli: Moduli, E_c: Term, index: str) -> Transformed:
    found = Elastic(job, moduli).properties(E_c)
    return Transformed(
        given(f"A_{index}", found.A, "mm2", "area of the transformed section", rests_on=[E_c]),
        given(f"z_{index}", found.z_c, "mm", "height of its centroid"),
        given(f"I_{index}", found.I, "mm4", "its second moment"),
    )


@per_job
def _cracked(job: Job, moduli: Moduli, E_c: Term, N: Term, M: Term, M_z: Term, stations: bytes) -> CrackedRows:
    return CrackedRows(job, E_c, Elastic(job, moduli).E_s, N, M, np.frombuffer(stations, bool), M_z=M_z)
