"""Bending with axial force."""

from collections.abc import Callable

import numpy as np

from compliance.formula import Term, given, let, magnitude, where
from compliance.plugin import Combinations, Criterion, Job, NotApplicable, NotChecked, Note, per_job, say
from compliance.toolkit.rows import Array, Indices, anywhere, figure, greatest
from compliance.toolkit.sections import Failure, Resistance, find_roots, neutral_axis
from compliance_bab87 import actions, materials
from compliance_bab87.materials.strands import slip_gap
from compliance_bab87.prestress import extension_note, final

Forces = Callable[[Combinations], tuple[Term, Term, Term]]
"""N, M and M_z from the factored loads."""
Solved = tuple[Combinations, Failure, Array]


@per_job
def resistance(job: Job) -> Resistance:
    return materials.resistance(job, final(job))


def first_order(ultimate: Combinations) -> tuple[Term, Term, Term]:
    N_u, M_u = ultimate.force("N", "N_u", "ultimate axial force"), ultimate.force("M", "M_u", "ultimate moment")
    return N_u, M_u, ultimate.force("M_z", "M_z_u", "the same about the vertical axis")


@per_job
def solved(job: Job, forces: Forces = first_order) -> Solved:
    """The loads, the failure and the steel strain, all agreeing with each other."""
    ultimate = actions.ultimate(job)
    failure = resistance(job).failure(*forces(ultimate))
    strain = failure.steel_strain
    if not (strain >= float(job.tables.constants("factors.range").ductile)).all():
        strain = _consistent_strain(job, failure, forces)
        ultimate = actions.at_strain(job, named_strain(strain))
        failure = failure.under(*forces(ultimate))
    return ultimate, failure, strain


def bending(job: Job) -> list[Criterion]:
    ultimate, failure, strain = solved(job)
    shown = [where(failure.factor > 0, named_strain(strain), np.nan), *_safety_factors(job, failure)]
    notes = [extension_note(job), materials.pivot_note(job, failure), factored_note(job, strain)]
    return [failure.criterion(job.tables.rule("bending.rule"), ultimate, shown, notes)]


def strands(job: Job) -> list[NotChecked]:
    if job.prestress.post_tensioned:
        raise NotApplicable("The tendons have anchors.")
    if not (gaps := slip_gap(job, solved(job)[1])):
        raise NotApplicable("By an estimate on the safe side, the strands are anchored before they are needed.")
    return gaps


def factored_note(job: Job, strain: Array) -> Note:
    """The factors of such a case are not known, and cannot be raised as the strain falls."""
    text = "The case came factored. At this steel strain, make sure that it has the code's higher load factors."
    if job.situation == "seismic" or not any(effect.case.kind == "ultimate" for effect in job.effects):
        return Note(text, False)
    service = actions.unfactored(job)
    factored = (service.force("N").value == 0) & (service.force("M").value == 0) & (service.force("M_z").value == 0)
    return Note(text, factored & (strain < float(job.tables.constants("factors.range").ductile)))


def named_strain(strain: Array) -> Term:
    return given("epsilon_a", strain, "‰", "steel strain at failure, which sets the load factors")


def _consistent_strain(job: Job, ductile: Failure, forces: Forces) -> Array:
    """The factors depend on the strain at failure, and that strain on the factored forces: solve both."""
    limit, solver = float(job.tables.constants("factors.range").ductile), resistance(job).solver
    strain = ductile.steel_strain.ravel().copy()
    rows = np.flatnonzero(~(strain >= limit))
    stations = job.station_of_rows(ductile.shape)[rows]
    low, high = (
        np.array([np.broadcast_to(force.value, ductile.shape).ravel()[rows] for force in three])
        for three in ((ductile.N, ductile.M, ductile.M_z), forces(actions.brittle(job)))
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


def _safety_factors(job: Job, failure: Failure) -> list[Term]:
    """Required and achieved, on the moment or else on the axial force. Loads that cancel have neither."""
    service = actions.unfactored(job)
    M_s, N_s = service.force("M", "M_s", "the same loads, unfactored"), service.force("N", "N_s", "unfactored")
    by_moment = np.asarray(failure.M.value != 0)
    ratio = where(by_moment, failure.M / M_s, failure.N / N_s)
    meaningful = np.asarray((ratio.value > 0) & (ratio.value < 100))
    required = let("gamma_required", where(meaningful, ratio, np.nan), "", "global safety factor, required")
    achieved = where(by_moment, failure.capacity / magnitude(M_s), failure.capacity / magnitude(N_s))
    achieved = where(np.asarray(failure.M_z.value != 0), required * failure.capacity / failure.moment, achieved)
    return [required, let("gamma_achieved", where(meaningful, achieved, np.nan), "", "global safety factor, achieved")]


def neutral_axis_limit(job: Job) -> Term:
    epsilon_bu = job.tables.value("concrete.strains", "epsilon_bu")
    return let(
        "s_lim",
        epsilon_bu / (epsilon_bu + job.tables.constants("factors.range").ductile),
        "",
        "x/h at the least ductile strain",
    )


def ductility(job: Job) -> list[Criterion]:
    """Custom keeps the steel strain above 3 ‰. The code allows less, at higher load factors."""
    ultimate, failure, _ = solved(job)
    x, h, due = neutral_axis(failure, "x", "h")
    s, limit = let("s", x / h, "", "relative depth of the neutral axis"), neutral_axis_limit(job)
    if anywhere(job, due & (s > limit)):
        text = "x/h reaches {s:.2f}, beyond the customary {limit:.2f}. The code allows that, with higher load factors."
        raise NotApplicable(say(text, s=figure(job, greatest(job, s, due, 0).round(2)), limit=float(limit)))
    return [Criterion("Neutral axis", job.tables.rule("factors.range"), s, limit, ultimate, due)]
