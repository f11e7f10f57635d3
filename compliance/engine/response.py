"""A member followed beyond its first failure, with the laws that a code supplies."""

import numpy as np

from compliance.arrays import Array, Indices, Mask
from compliance.mechanics.curvature import Curves, moment_curvature
from compliance.mechanics.hinges import form_hinges
from compliance.plugin import Effect, Job, NotChecked
from compliance.plugin.alternatives import first_alternative
from compliance.results.diagrams import Collapse, CurvatureCurve, LoadDeflection, PlasticHinge, Response
from compliance.toolkit.sections.bending import Behaviour

SHARES_OF_PEAK = 1 - np.linspace(1, 0, 41) ** 2


def is_wanted(job: Job) -> bool:
    member = job.member
    usual = bool(member.spans) and (member.prestress is not None or member.beam.redundancy > 0)
    return usual if member.response is None else member.response


def respond(job: Job, behaviour: Behaviour) -> Response:
    job.require_upright_bending()
    effects = [effect for effect in job.effects if effect.case.kind in ("permanent", "variable")] or list(job.effects)
    effects = first_alternative(effects)
    N, M = (np.sum([getattr(effect, force) for effect in effects], axis=0) for force in "NM")
    if not np.any(M):
        raise NotChecked("No moment acts on the member.")
    critical = [i for i, sign in ((int(M.argmax()), 1), (int(M.argmin()), -1)) if sign * M[i] > 0]
    curves = _curves(behaviour, np.array(critical), N[critical], M[critical] > 0)
    drawn = tuple(
        _curve(job, curves, n, station, N[station], M[station])
        for n, station in enumerate(critical)
        if _sound(curves, n)
    )
    if not job.member.spans:
        return Response(behaviour.laws, drawn)
    uniform = _uniform_load(job, {effect.name for effect in effects})
    if job.member.beam.redundancy:
        return Response(behaviour.laws, drawn, uniform, collapse=_collapse(job, behaviour, effects))
    return Response(behaviour.laws, drawn, uniform, load_deflection=_load_deflection(job, behaviour, M))


def _curves(behaviour: Behaviour, stations: Indices, N: Array, sagging: Mask) -> Curves:
    return moment_curvature(behaviour.solver, N, sagging, stations)


def _sound(curves: Curves, n: int) -> bool:
    return bool(np.isfinite(curves.M[n]).all() and curves.peak[n] > 0)


def _curve(job: Job, curves: Curves, n: int, station: int, N: float, M: float) -> CurvatureCurve:
    k, moment, sense = curves.k[n], curves.M[n], np.sign(M)
    yields = bool(np.isfinite(curves.k_yield[n]))
    if yields and moment[k < curves.k_yield[n]].max(initial=0) > moment[k >= curves.k_yield[n]].max():
        failure = "brittle: the steel cannot carry the moment that cracks the section"
    elif curves.steel_fails[n]:
        failure = "ductile: the steel reaches its strain limit"
    else:
        failure = (
            "ductile: the concrete crushes after the steel yields"
            if yields
            else "brittle: the concrete crushes before the steel yields"
        )
    return CurvatureCurve(
        job.stations.label(station),
        float(N / 1e3),
        tuple((sense * k * 1e6).tolist()),
        tuple((sense * moment / 1e6).tolist()),
        (float(sense * curves.k_yield[n] * 1e6), float(sense * curves.M_yield[n] / 1e6)) if yields else None,
        float((k[-1] - k[0]) / (curves.k_yield[n] - k[0])) if yields and curves.k_yield[n] > k[0] else None,
        failure,
    )


def _uniform_load(job: Job, cases: set[str]) -> float | None:
    loads = [load for load in job.member.loads if load.case in cases]
    if any(load.point or load.is_partial or load.span for load in loads):
        return None
    return job.member.own_weight + sum(load.uniform or 0 for load in loads)


def _along_beam(job: Job, behaviour: Behaviour, sagging: Mask) -> tuple[Curves, Indices]:
    """A curve for every station. Stations with the same steel share one, and the indices say which."""
    layers = behaviour.solver.layers
    columns = (
        np.broadcast_to(values, (len(sagging), values.shape[1])) for values in (layers.z, layers.area, layers.prestrain)
    )
    kinds = np.column_stack([sagging, *(np.round(c / np.abs(c).max(initial=1e-30), 3) for c in columns)])
    _, first, index = np.unique(kinds, axis=0, return_index=True, return_inverse=True)
    return _curves(behaviour, first, np.zeros(len(first)), sagging[first]), index.ravel()


def _load_deflection(job: Job, behaviour: Behaviour, M: Array) -> LoadDeflection | None:
    sense = np.where(M >= 0, 1.0, -1.0)
    curves, index = _along_beam(job, behaviour, M >= 0)
    if not np.isfinite(curves.M).all():
        return None
    factors = SHARES_OF_PEAK * (curves.peak[index] / np.abs(M))[M != 0].min()
    moments = factors[:, None] * np.abs(M)
    curvature = np.column_stack([sense[i] * curves.curvature_under(n, moments[:, i]) for i, n in enumerate(index)])
    deflection = job.member.beam.deflection(job.stations.x, curvature)
    station = int(np.abs(deflection[-1]).argmax())
    return LoadDeflection(job.stations.label(station), tuple(factors.tolist()), tuple(deflection[:, station].tolist()))


def _collapse(job: Job, behaviour: Behaviour, effects: list[Effect]) -> Collapse | None:
    """Of the variable loads on all spans, on the odd ones and on the even ones, the loading that collapses first."""
    stations, solver, every = job.stations, behaviour.solver, np.arange(len(job.stations))
    x, first, place = np.unique(stations.x, return_index=True, return_inverse=True)
    resistance, weakest = {}, {}
    for sagging in (True, False):
        at_stations = solver.moment(np.zeros(len(every)), np.full(len(every), sagging), every).factor.clip(0)
        order = np.lexsort((at_stations, place))
        weakest[sagging] = order[first]
        resistance[sagging] = at_stations[weakest[sagging]]
    if not np.isfinite([*resistance.values()]).all():
        return None

    loadings = {"all spans loaded": effects}
    if any(effect.span for effect in effects):
        for name, parity in (("variable load on the odd spans", 1), ("variable load on the even spans", 0)):
            loadings[name] = [effect for effect in effects if not effect.span or effect.span % 2 == parity]
    secondary = np.broadcast_to(behaviour.secondary, len(every))[first]
    outcomes = []
    for name, acting in loadings.items():
        M = sum((effect.M[first] for effect in acting), np.zeros(len(x)))
        if found := form_hinges(job.member.beam, x, M, secondary, resistance[True], resistance[False]):
            outcomes.append((name, *found))
    if not outcomes:
        return None
    name, hinges, mechanism = min(outcomes, key=lambda outcome: round(outcome[2], 6))

    at = np.array([weakest[hinge.sagging][hinge.station] for hinge in hinges])
    curves = _curves(behaviour, at, np.zeros(len(at)), np.array([hinge.sagging for hinge in hinges]))
    yields = np.isfinite(curves.k_yield)
    k_yield = np.where(yields, curves.k_yield, curves.k[:, -1])
    M_yield = np.where(yields, curves.M_yield, curves.M[:, -1])
    # The cracked stiffness of the softest hinge section stands for the beam, which errs toward more rotation.
    stiffness = M_yield / (k_yield - curves.k[:, 0])
    EI = stiffness[stiffness > 0].min(initial=np.inf)
    capacity = np.nan_to_num(curves.k[:, -1] - k_yield) * behaviour.hinge_length
    listed = tuple(
        PlasticHinge(
            float(x[hinge.station] / 1e3),
            float(resistance[hinge.sagging][hinge.station] / 1e6 * (1 if hinge.sagging else -1)),
            hinge.factor,
            float(1e3 * hinge.rotation / EI),
            float(1e3 * capacity[n]),
        )
        for n, hinge in enumerate(hinges)
    )
    can_rotate = bool(np.isfinite(EI)) and all(hinge.rotation <= hinge.rotation_capacity + 1e-9 for hinge in listed)
    return Collapse(name, hinges[0].factor, mechanism, listed, can_rotate)
