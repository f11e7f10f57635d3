"""From a member's loads or rows of forces to its stations and effects."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from compliance.arrays import Array
from compliance.engine import variants
from compliance.engine.registry import Registry
from compliance.mechanics.beam import Beam, End, Loading
from compliance.model import SELF_WEIGHT, Case, Member, Model
from compliance.model.plausibility import implausible
from compliance.model.unused import unused_keys
from compliance.plugin import Combinations, Effect
from compliance.plugin.actions import Stations
from compliance.text import Verbatim, say


def analyse(model: Model, member: Member, extra: Sequence[float] = ()) -> tuple[Stations, list[Effect]]:
    if member.spans:
        stations = _stations(member, extra)
        parts = (_effect(member, stations, *part) for part in _loadings(model, member))
        effects = [effect for part in parts for effect in variants.with_either_sign(part)]
    else:
        stations = Stations.of_table(member.force_table)
        effects = list(variants.of_table(model, member))
    return stations, variants.in_order(effects)


def peaks(combinations: Combinations) -> list[float]:
    """Where each span's largest sagging and hogging moments lie, if between stations: there the shear is zero."""
    stations, beam = combinations.job.stations, combinations.job.member.beam
    V, M, x = combinations.force("V").value[:, :-1], combinations.force("M").value[:, :-1], stations.x
    # Rows may change their pattern from station to station, so the shear is carried on with the row's own loads.
    factors = np.broadcast_to(combinations.factors, (*combinations.chosen.shape[:2], len(x)))[..., :-1]
    drop = -sum(f * np.diff(effect.V) for f, effect in zip(factors, combinations.effects, strict=True))
    turns = V * (V - drop) < 0
    run = np.diff(x) * np.divide(V, drop, out=np.zeros(turns.shape), where=turns)
    M, spans = M + V * run / 2, beam.span_of(x[:-1], stations.from_left[:-1])
    found = []
    for span in range(len(beam.spans)):
        for sign in (1, -1):
            row, interval = np.unravel_index(np.where(spans == span, sign * M, -np.inf).argmax(), M.shape)
            found.append(float(x[interval] + run[row, interval]))
    return found


def _stations(member: Member, extra: Sequence[float]) -> Stations:
    """Supports, point loads, anchors, kinks, bends and the ends of zones get a station on each side."""
    beam, length = member.beam, member.length
    jumps = [*beam.nodes, *(member.extent(load)[0] for load in member.loads if load.point)]
    jumps += [at for zone in (*member.bars, *member.stirrups, *member.bent_bars) for at in zone.limits(length)]
    jumps += [bent.at for bent in member.bent_bars if bent.at is not None]
    marks = [at for load in member.loads for at in member.extent(load)]
    for path in member.paths:
        kinked = np.abs(path.height.at(path.joints)[1] - path.height.at(path.joints, True)[1]) > 1e-6
        jumps += [*path.joints[[0, -1]], *path.joints[kinked]]
        marks += list(path.joints)
    x = np.sort(_with_places(_fixed_places(tuple(beam.nodes.tolist()), tuple(jumps), tuple(marks)), extra, 1.0))
    projection = member.prestress.end_projection if member.prestress else 0
    return Stations(x, np.append(x[:-1] == x[1:], True), np.minimum(x, length - x) + projection)


@lru_cache(maxsize=256)
def _fixed_places(nodes: tuple[float, ...], jumps: tuple[float, ...], marks: tuple[float, ...]) -> Array:
    """Those that every code has, unsorted, and each jump twice."""
    length, divisions = nodes[-1], 40 if len(nodes) <= 5 else 20
    regular = [at for a, b in pairwise(nodes) for at in np.linspace(a, b, divisions + 1).tolist()]
    double = [at for at in sorted(set(np.round(jumps, 6).tolist())) if 0 < at < length]
    x = np.array([0, length, *double, *double])
    return _with_places(_with_places(x, marks, 1e-3), regular, 1e-3)


def _with_places(x: Array, wanted: Sequence[float], apart: float) -> Array:
    """With those of `wanted` that are not too near another."""
    if not len(wanted):
        return x
    new = np.sort(np.round(wanted, 6).clip(0, x.max()))
    new = new[np.append(True, new[1:] - new[:-1] > apart)]
    return np.append(x, new[np.abs(new[:, None] - x).min(axis=1) > apart])


Piece = tuple[float, float, float, float]
"""Of a load: its start, end, size and eccentricity."""


def _loadings(model: Model, member: Member) -> Iterator[tuple[str, Case, int | None, list[Piece]]]:
    """Once for each case, or for each span of a case that is patterned."""
    loads = {SELF_WEIGHT: [(0.0, member.length, member.own_weight, 0.0)]} if member.own_weight else {}
    for load in member.loads:
        start, end = np.minimum(member.extent(load), member.length).tolist()
        loads.setdefault(load.case, []).append((start, end, load.uniform or load.point or 0, load.eccentricity))
    for name, pieces in loads.items():
        case, parts = model.case(name), _by_span(member.beam, pieces)
        patterned = case.kind == "variable" and case.patterned and len(parts) > 1
        for part, own in parts.items() if patterned else [(None, pieces)]:
            yield name, case, part, own


def _by_span(beam: Beam, pieces: Sequence[Piece]) -> dict[int, list[Piece]]:
    parts = {
        span: [
            (max(start, a), min(end, b), size, eccentricity)
            for start, end, size, eccentricity in pieces
            if (start < b and end > a if end > start else beam.span_of(np.array(start), False) == span - 1)
        ]
        for span, (a, b) in enumerate(pairwise(beam.nodes.tolist()), 1)
    }
    return {span: here for span, here in parts.items() if here}


def _loading(pieces: Sequence[Piece], twisting: bool = False) -> Loading:
    sized = [(start, end, size * (eccentricity if twisting else 1)) for start, end, size, eccentricity in pieces]
    return Loading([item for item in sized if item[1] > item[0]], [(a, size) for a, b, size in sized if a == b])


@lru_cache(maxsize=256)
def _at_supports(
    spans: tuple[float, ...], ends: tuple[End, End], pieces: tuple[Piece, ...], by_span: bool
) -> tuple[Array, Array]:
    """The end moments and the reactions, which are the same for every code and at any stations."""
    beam = Beam(spans, ends)
    parts = list(_by_span(beam, pieces).values()) if by_span else [pieces]
    reactions = np.array([beam.reactions(_loading(part)) for part in parts]).reshape(-1, len(beam.nodes))
    return beam.end_moments(_loading(pieces)), reactions


def _effect(member: Member, stations: Stations, name: str, case: Case, span: int | None, pieces: list[Piece]) -> Effect:
    beam, place, loading = member.beam, (stations.x, stations.from_left), _loading(pieces)
    free = np.array(beam.simply_supported(loading, *place))
    torque = beam.torque(_loading(pieces, twisting=True), *place)
    end_moments, reactions = _at_supports(tuple(member.spans), beam.ends, tuple(pieces), case.kind == "permanent")

    def effect(end_moments: Array, redistributed: Effect | None = None) -> Effect:
        forces = free + beam.between(end_moments, *place)
        V, M = np.where(np.abs(forces) > 1e-11 * np.abs(forces).max(axis=1, keepdims=True), forces, 0.0)
        stated = np.ones(len(V), dtype=bool)
        return Effect(name, case, 0 * V, V, M, 0 * V, torque, stated, span, redistributed, reactions=reactions.copy())

    lowered = end_moments * (1 - member.redistribution * beam.redundant_ends)
    return effect(end_moments, effect(lowered) if member.redistribution and not case.is_combined else None)


def run_warnings(model: Model, registry: Registry) -> tuple[str, ...]:
    return (
        *registry.failures.values(),
        *model.warnings,
        *implausible(model),
        *unused_keys(model),
        *_lacking_cases(model),
    )


def unused_surveys(model: Model) -> list[str]:
    text = "Member {member} is taken as drawn. Only an audit uses its survey."
    return [say(text, member=Verbatim(member.id)) for member in model.members if member.survey]


def _lacking_cases(model: Model) -> Iterator[str]:
    """A station without a permanent case that the others have is often a mistyped name."""
    for member in model.members:
        table = member.force_table
        if table.imported or table.stated.all():
            continue
        kinds = np.array([model.case(name).kind for name in table.cases], dtype=str)
        unfactored = [not model.case(name).is_combined for name in table.cases]
        lacking = ~table.stated & (kinds == "permanent")[:, None] & table.stated[unfactored].any(axis=0)
        if lacking.any():
            station, case = np.argwhere(lacking.T)[0]
            at, name = Verbatim(table.stations[station]), Verbatim(table.cases[case])
            text = 'Member {member} has no row for the permanent case "{case}" at "{at}", so it is zero there.'
            yield say(text, member=Verbatim(member.id), at=at, case=name)
