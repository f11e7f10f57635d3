"""Measures that the detailing rules of every code compare with their limits."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Provenance, Term, given, let, number, smallest, where
from compliance.formula.terms import values_of
from compliance.model import Bars
from compliance.plugin.batch import measured
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job, per_job
from compliance.plugin.members import Rowwise, anywhere, everywhere, greatest, greatest_along, quoted, somewhere
from compliance.plugin.outcomes import Criterion, NotApplicable, NotChecked, Note
from compliance.plugin.tables import Constants
from compliance.text import say
from compliance.toolkit.sections.faces import crowding, stretched_face

SLIGHT_COMPRESSION = 0.5
"""Of a bar's greatest tension. Hook and cover at most halve a length, so the length for tension covers this much."""


def diameter_of(bars: Bars) -> Array:
    """Zero if it is not known."""
    return measured(bars, lambda own: own.diameter or 0)


def require_diameters(job: Job) -> None:
    if not job.member.bars:
        raise NotApplicable("The member has no bars.")
    if not all(everywhere(job, diameter_of(bars) > 0) for bars in job.member.bars):
        raise NotChecked("Some bars are given by their area alone: add their diameter.")


def bar_count(job: Job, least: Term, rule: Provenance) -> Criterion:
    return Criterion("Number", rule, let("n_min", least), given("n", crowding(job).count, "", "bars"))


def covers(job: Job, symbol: str) -> tuple[Term, Term, Term, Term]:
    """The cover and diameter of the bars that may govern, on an axis of their own; then the same of the stirrups."""
    require_diameters(job)
    bars = crowding(job)
    phi_w = given("phi_w", job.links.diameter, "mm", "diameter of the stirrups")
    least = given(symbol, bars.cover, "mm", "least cover to the bars")
    return (
        given(symbol, np.array([[bars.snug_cover], [bars.cover]]), "mm", "cover"),
        given("phi", np.array([[bars.snug], [bars.outermost]]), "mm", "diameter of the bars"),
        let(f"{symbol}_w", least - phi_w, "mm", "cover to the stirrups"),
        phi_w,
    )


def clear_spacing(job: Job, least: Callable[[Term], Term], rule: Provenance) -> Criterion:
    require_diameters(job)
    bars = crowding(job)
    s_min = let("s_min", least(given("phi_max", bars.largest, "mm", "largest bar")), "mm", "least clear distance")
    clear = given("s_clear", bars.clear, "mm", "clear distance between bars, spread evenly in their rows")
    return Criterion("Clear distance", rule, s_min, clear, applies=np.isfinite(bars.clear))


def least_side(job: Job, name: str = "b_min") -> Term:
    return given(name, np.minimum(job.section.width, job.section.height), "mm", "least side")


def longest_side(job: Job) -> Array:
    return np.asarray(np.maximum(job.section.width, job.section.height))


@dataclass(frozen=True)
class Ending:
    """One entry of bars, for anchorage and laps."""

    bars: Bars
    case: str
    phi: Term
    good_bond: bool
    compressed: Mask


@per_job
def compressed_entries(job: Job, combinations: Callable[[Job], Combinations]) -> dict[int, Mask]:
    """By entry of bars, whether it must also be anchored in compression, where neither hook nor cover helps."""
    member, section = job.member, job.section
    every = dict.fromkeys(range(len(member.bars)), np.array(True))
    if member.is_compression_member:
        return every
    if not (job.effects and every):
        return {}
    try:
        over = combinations(job)
    except NotChecked:
        return every
    # Arrays are (bar, combination, station).
    z, area = (values.T[~job.layers.is_tendon, None] for values in (job.layers.z, job.layers.area))
    N, M, M_z = (over.force(name).value for name in ("N", "M", "M_z"))
    stress = N / section.area + M * ((section.z_c - z) / section.I)
    sideways, acts = np.abs(M_z) * section.width / 2 / section.I_lateral, over.valid & (area > 0)
    pull, push = (greatest_along(job, (acts * values).max(axis=1)) for values in (stress, sideways - stress))
    compressed = push > SLIGHT_COMPRESSION * pull
    entries = np.array([bar.entry for bar in member.placed])
    return {entry: somewhere(job, compressed[entries == entry]) for entry in every}


def ending_of(job: Job, entry: int, good: Callable[[Term], Rowwise], compressed: Mask | bool = False) -> Ending:
    bars, case, column = job.member.bars[entry], say("bars {n}", n=entry + 1), job.member.is_compression_member
    highest = greatest(job, job.layers.z.T[[i for i, bar in enumerate(job.member.placed) if bar.entry == entry]])
    phi = given("phi", diameter_of(bars), "mm", case=case)
    return Ending(bars, case, phi, column or everywhere(job, good(number(highest))), np.asarray(column | compressed))


def lengths(
    job: Job,
    key: str,
    required: Callable[[Ending], Term],
    good: Callable[[Term], Rowwise],
    rule: Provenance,
    compressed: Mapping[int, Mask] | None = None,
) -> list[Criterion]:
    """`key` is "anchorage" or "lap". Where the model states no length, the required ones are given for the drawing."""
    require_diameters(job)
    criteria, unstated = [], []
    for entry, bars in enumerate(job.member.bars):
        ending = ending_of(job, entry, good, (compressed or {}).get(entry, False))
        needed, case = required(ending), ending.case
        if provided := getattr(bars, key):
            notes = [Note("The bars lie high in the pour, where bond is poor.", not ending.good_bond)]
            criteria.append(
                Criterion(
                    say("Bars {n}", n=entry + 1),
                    rule,
                    needed,
                    given("l", provided, "mm", "length provided", case=case),
                    notes=notes,
                )
            )
        else:
            unstated.append(needed)
    if criteria and unstated:
        silent = ", ".join(str(n) for n, bars in enumerate(job.member.bars, 1) if not getattr(bars, key))
        note = Note(say("Bars {n} state no length, and are not judged here.", n=silent))
        return [replace(criteria[0], notes=[*criteria[0].notes, note]), *criteria[1:]]
    if not criteria:
        reason = "The model states no length to compare. For the drawing, the bars need in turn: {lengths} mm."
        listed = quoted(job, *unstated, words=lambda *each: ", ".join(f"{10 * math.ceil(l / 10)}" for l in each))
        raise NotApplicable(say(reason, lengths=listed), *unstated)
    return criteria


def leg_spacing(job: Job, web: Term) -> Term:
    to_legs = np.nan_to_num(crowding(job).cover - job.links.diameter / 2)
    cover = given("c_w", to_legs, "mm", "from the side to the legs")
    legs = given("n_legs", job.links.legs, "", "legs")
    return let("s_t", smallest((web - 2 * cover) / (legs - 1), web), "mm", "distance between the legs")


def all_bars(job: Job, name: str) -> Term:
    return given(name, (job.layers.area * ~job.layers.is_tendon).sum(axis=1), "mm2", "all bars")


def cross_bars(job: Job, needed: Term, rule: Provenance) -> Criterion | NotChecked:
    if across := job.member.cross_bars:
        return Criterion("Cross bars", rule, needed, given("a_cross", across.area_per_length, "mm2/m", "cross bars"))
    return NotChecked(
        say("The slab needs {area:.0f} mm²/m across its bars: add cross_bars.", area=quoted(job, 1e3 * needed))
    )


def carried_to_supports(job: Job, M: Term | Array, at_ends: Term, within: Term, rule: Provenance) -> list[Criterion]:
    """The share of each sagging span's bottom bars that must reach a pinned end, and any other support."""
    M = values_of(M)
    member, x = job.member, job.stations.x
    if member.prestress or not member.is_curtailed:
        return []
    area, spans = stretched_face(job, np.array(True)).area, member.beam.span_of(x, job.stations.from_left)
    in_span, sags = np.zeros(len(x)), np.zeros(len(x), dtype=bool)
    for span in np.flatnonzero(~member.beam.overhangs).tolist():
        moments = np.where(spans == span, M.max(axis=0), -np.inf)
        in_span[spans == span], sags[spans == span] = area[moments.argmax()], moments.max() > 0
    pinned = np.isin(x, [at for at, end in zip((0, member.length), member.ends, strict=True) if end == "pinned"])
    needed = where(pinned, at_ends, within) * given("A_s_span", in_span, "mm2", "bottom bars of the span")
    reaching = given("A_s_sup", area, "mm2", "those that reach the support")
    due = np.isin(x, member.beam.nodes) & sags
    return [
        Criterion("At the supports", rule, let("A_s_sup_min", needed, "mm2"), reaching, applies=due, detailing=True)
    ]


def side_bars_gap(job: Job, M: Term, c: Constants) -> list[NotChecked]:
    """A deep web cracks widely between its chords, unless bars run along its sides."""
    height = job.section.height
    if (
        job.member.is_slab
        or job.member.is_compression_member
        or job.member.prestress
        or not job.member.bars
        or anywhere(job, height < float(c.depth))
    ):
        return []
    levels = np.sort(job.layers.z, axis=1).T
    sags, hogs = anywhere(job, M > 0), anywhere(job, M < 0)
    stretched = (sags & (levels[:-1] < height / 2 - 1e-6)) | (hogs & (levels[1:] > height / 2 + 1e-6))
    apart = stretched & (np.diff(levels, axis=0) > float(c.spacing) + 1e-6)
    if everywhere(job, (levels[-1] > levels[0]) & ~apart.any(axis=0)):
        return []
    text = "So deep a beam needs bars along its sides. Add them, no more than {spacing:.0f} mm apart."
    return [NotChecked(say(text, spacing=float(c.spacing)))]


def those_that_apply(job: Job, criteria: list[Criterion]) -> list[Criterion]:
    if not any(anywhere(job, criterion.applies) for criterion in criteria):
        raise NotApplicable("The member has no steel that this rule concerns.")
    return criteria


def room_around_bars(job: Job) -> Array:
    """The least cover, or half the clear distance."""
    bars = crowding(job)
    room = np.fmin(bars.cover, bars.clear / 2)
    return -greatest(job, -room, ~np.isnan(room))


def cover_to_strands(job: Job) -> Array:
    z = job.layers.z[:, job.layers.is_tendon]
    return np.asarray(np.minimum(z, job.section.height - z).min(axis=1) - job.prestress.strand.diameter / 2)
