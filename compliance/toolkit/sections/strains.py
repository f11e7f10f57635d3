"""Load factors that follow the steel's strain at failure."""

import numpy as np

from compliance.arrays import Array, Indices
from compliance.formula import Term
from compliance.mechanics.roots import find_roots
from compliance.toolkit.sections.bending import Failure


def agreeing_strain(ductile: Failure, brittle: tuple[Term, Term, Term], limit: float) -> Array:
    """The factors depend on the strain, and the strain on the factored forces: solve both.

    N, M and M_z run straight from the `brittle` ones at no strain to those of the `ductile` failure at the `limit`.
    """
    job, solver = ductile.resistance.job, ductile.resistance.solver
    strain = ductile.steel_strain.ravel().copy()
    rows = np.flatnonzero(~(strain >= limit))
    stations = job.station_of_rows(ductile.shape)[rows]
    low, high = (
        np.array([np.broadcast_to(force.value, ductile.shape).ravel()[rows] for force in three])
        for three in ((ductile.N, ductile.M, ductile.M_z), brittle)
    )
    # A section that carries nothing has no failure plane, and takes the highest factors.
    latest = np.where(ductile.factor.ravel() > 0, strain.clip(-1), 0)[rows]

    def mismatch(share: Array, open_rows: Indices) -> Array:
        N, M, M_z = high[:, open_rows] + share * (low - high)[:, open_rows]
        found = solver.scale(N, M, stations[open_rows], M_z)
        latest[open_rows] = np.where(found.factor > 0, solver.steel_strain(found, stations[open_rows]).clip(-1), 0)
        return np.clip(latest[open_rows] / limit, 0, 1) - share

    zero, at_one = np.zeros(len(rows)), np.clip(latest / limit, 0, 1) - 1
    share = find_roots(mismatch, zero, zero + 1, mismatch(zero, np.arange(len(rows))), at_one, tolerance=1e-7)
    strain[rows] = np.where(np.isnan(share), np.nan, latest)
    return strain.reshape(ductile.shape)
