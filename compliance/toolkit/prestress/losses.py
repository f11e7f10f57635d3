"""From the jack to the final prestress. Friction and draw-in are mechanics; the rest is each code's own method."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from compliance.arrays import Array
from compliance.formula import ONE, Provenance, Term, Working, exp, given, largest, let, number, where
from compliance.mechanics.friction import stress_tendon
from compliance.plugin.actions import Effect
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job, per_job
from compliance.plugin.outcomes import NotChecked, Note
from compliance.text import say
from compliance.toolkit.prestress.tendons import Stage, TendonForces, by_tendon, has_secondary, jack_forces, stage

RECALCULATE_BEYOND = 0.05


@dataclass(frozen=True)
class Tendons:
    """The gross section and the tendons in it. Terms that end in j have a first axis for the tendon."""

    A_c: Term
    I_c: Term
    A_p: Term
    e_p: Term
    A_j: Term
    e_j: Term
    share: Term
    """Of the full elastic shortening that the mean tendon feels."""
    z_c: Term

    def compression(self, N: Term, M: Term) -> Term:
        """In the concrete beside the tendon."""
        return -(N / self.A_c + M * self.e_j / self.I_c)

    def precompression(self, prestress: Stage, N: Term, M: Term) -> Term:
        P = prestress.P
        return (P - N) / self.A_c + (P * (self.z_c - prestress.z_p) - prestress.M_2 - M) * self.e_j / self.I_c


@dataclass(frozen=True)
class LossMethod:
    symbols: tuple[str, str, str]
    """For the force at the jack, after transfer and in the end."""
    modulus: Callable[[Job], Term]
    elastic: Callable[[Job, Tendons, Stage], Term]
    long_term: Callable[[Job, Tendons, Stage, Term], Term]
    """Both give a loss of stress. The second also gets the tendon's initial stress."""


@per_job
def tendon_forces(job: Job, method: LossMethod) -> TendonForces:
    if any(tendon.corrosion for tendon in job.prestress.tendons):
        job.note(
            "Corroded strands have less area at the same stress, over their whole length and at transfer too. "
            "Pitting and brittle fracture are not followed."
        )
    if not job.prestress.losses:
        if job.member.force_table and has_secondary(job):
            raise NotChecked("Secondary forces that are given need stated losses: add prestress.losses.")
        return _computed(job, method)
    forces = _stated(job, method)
    try:
        computed = _computed(replace(job, _noted=[], _results={}, _siblings={}), method)
    except NotChecked as reason:
        job.note(say("The stated losses are used without a comparison. {why}", why=reason.args[0]))
        return forces
    _compare(job, computed)
    return replace(forces, elongations=computed.elongations)


def with_secondary(job: Job, combinations: Combinations, forces: Callable[[Job], TendonForces]) -> Combinations:
    """The secondary forces of the final prestress, unfactored, in every row."""
    if not (job.member.prestress and has_secondary(job)):
        return with_secondary_gap(job, combinations)
    final = forces(job).final
    return combinations.plus(final.V_2, final.M_2)


def with_secondary_gap(job: Job, combinations: Combinations) -> Combinations:
    span = job.member.span
    continuous = (
        job.member.prestress and span and span.system not in ("simple", "cantilever") and not has_secondary(job)
    )
    gap = Note('A continuous member has secondary forces from its prestress. Add them as a case of kind = "secondary".')
    return replace(combinations, gaps=(*combinations.gaps, gap)) if continuous else combinations


def age_of_load(job: Job, effect: Effect, first: Callable[[Job], Term], assumed: Term) -> float | None:
    """When a load starts to creep, if not with the first loading. None can come before the prestress."""
    case = effect.case
    if not job.member.prestress or case.kind != "permanent" or case.at_transfer:
        return case.age
    if job.member.concrete.creep is not None and not case.age:
        job.note("The stated creep holds for later loads too. If they creep less, give each case its age.")
        return None
    if (case.age or float(assumed)) <= float(first(job)):
        return None
    if not case.age:
        job.note(say("Loads without an age are taken to come at {age:g} days.", age=float(assumed)))
    return case.age or float(assumed)


@per_job
def busiest_station(job: Job) -> int:
    moments = sum(np.abs(effect.M) for effect in job.effects) + np.zeros(len(job.stations))
    return int(np.argmax(moments * jack_forces(job).any(axis=1))) if len(job.stations) else 0


def _stated(job: Job, method: LossMethod) -> TendonForces:
    losses, jack, symbols = job.prestress.losses, jack_forces(job), method.symbols
    assert losses
    P_jack = given(symbols[0], jack.sum(axis=1), "kN", "force of all strands at the jack")
    immediate = given("Delta_0", losses.immediate, "%", "immediate losses, as stated")
    long_term = given("Delta_t", losses.long_term, "%", "long-term losses, as stated")
    P_0 = let(symbols[1], P_jack * (1 - immediate), "kN", "initial prestress")
    P_t = let(symbols[2], P_0 * (1 - long_term), "kN", "final prestress")
    initial = jack * (1 - losses.immediate)
    anchored = initial if job.prestress.post_tensioned else jack
    first = stage(job, initial, P_0, "_0", 1 / (1 - losses.long_term))
    return TendonForces(jack, anchored, first, stage(job, initial * (1 - losses.long_term), P_t, ""))


def _computed(job: Job, method: LossMethod) -> TendonForces:
    if not len(job.stations):
        raise NotChecked("Nothing acts on the member: give it spans and loads, or forces.")
    tendons, (jack, first, last) = _tendons(job), method.symbols
    present = by_tendon(job, job.layers.area) > 0
    P_jack = given(f"{jack}_j", by_tendon(job, jack_forces(job)), "kN", "force of the tendon at the jack")
    P_friction, P_anchored, elongations, reaches = _anchoring(job, P_jack, method.modulus(job))

    def pull(force: Term) -> Array:
        found = np.zeros((len(job.stations), len(job.layers.is_tendon)))
        found[:, job.layers.is_tendon] = (force.value * present)[:, 0].T
        return found

    def total(force: Term, name: str, label: str, time: str, *doubts: Provenance) -> Stage:
        P = given(name, pull(force).sum(axis=1), "kN", label, rests_on=[number(0, doubt) for doubt in doubts])
        return stage(job, pull(force), P, time)

    anchored = total(P_anchored, "P_a", "force of all tendons before the concrete shortens", "_a")
    elastic = let("Deltasigma_el", method.elastic(job, tendons, anchored), "MPa", "loss from elastic shortening")
    P_0 = let(f"{first}_j", largest(P_anchored - elastic * tendons.A_j, 0), "kN", "initial force of the tendon")
    station = busiest_station(job)
    row = (int(pull(P_0)[station, job.layers.is_tendon].argmax()), 0, station)
    working = Working(row)
    working.add(P_0)
    initial = total(P_0, first, "initial prestress", "_0", *_doubts(working))
    sigma_0 = let("sigma_p0", P_0 / tendons.A_j, "MPa", "its initial stress")
    long_term = let("Deltasigma_t", method.long_term(job, tendons, initial, sigma_0), "MPa", "long-term loss")
    P_t = let(f"{last}_j", largest(P_0 - long_term * tendons.A_j, 0), "kN", "final force of the tendon")
    working.add(P_t)
    final = total(P_t, last, "final prestress", "", *_doubts(working))
    if not np.isfinite(final.pull).all():
        raise NotChecked("The losses of prestress could not be computed: state them in prestress.losses.")
    location = say("tendon {n}, {station}", n=row[0] + 1, station=job.stations.label(station))
    return TendonForces(pull(P_friction), anchored.pull, initial, final, elongations, reaches, location, working.steps)


def _doubts(working: Working) -> list[Provenance]:
    return [entry for step in working.steps for entry in step.provenance if not entry.confirmed]


def _tendons(job: Job) -> Tendons:
    section, layers = job.section, job.layers
    area = layers.area * layers.is_tendon
    A_p = area.sum(axis=1)
    e_p = (area * (section.z_c - layers.z)).sum(axis=1) / np.maximum(A_p, 1e-30)
    share = ONE
    if job.prestress.post_tensioned:
        n = given("n", np.count_nonzero(area, axis=1).clip(1), "", "tendons, stressed in turn")
        share = let("j", (n - 1) / (2 * n), "", "mean share of the shortening")
    return Tendons(
        given("A_c", section.area, "mm2", "area of the gross section"),
        given("I_c", section.I, "mm4", "its second moment"),
        given("A_p", A_p.clip(1e-9), "mm2", "area of all tendons"),
        given("e_p", e_p, "mm", "their eccentricity"),
        given("A_p_j", by_tendon(job, layers.area.max(axis=0, keepdims=True)), "mm2", "area of the tendon"),
        given("e_j", by_tendon(job, section.z_c - layers.z), "mm", "its eccentricity"),
        share,
        given("z_c", section.z_c, "mm", "height of the centroid"),
    )


def _anchoring(job: Job, P_jack: Term, E_p: Term) -> tuple[Term, Term, list[tuple[float, ...]], list[float]]:
    """The force after friction and after draw-in, the elongations, and where each draw-in ends."""
    prestress, x = job.prestress, job.stations.x
    if not prestress.post_tensioned:
        return P_jack, P_jack, [], []
    if not job.member.spans:
        raise NotChecked("Friction needs spans to be computed along. Without them, prestress.losses must be stated.")
    if prestress.friction is None or prestress.wobble is None or prestress.draw_in is None:
        raise NotChecked("The losses need friction, wobble and draw_in in [members.prestress], or else `losses`.")

    columns, elongations = [], []
    reaches: list[float] = []
    for tendon, path in zip(prestress.tendons, job.member.paths, strict=True):
        points, start, end = path.fine[0], path.joints[0], path.joints[-1]
        exponent = prestress.friction * path.turned + prestress.wobble * (points - start)
        EA = float(E_p) * tendon.area(prestress.strand)
        found = stress_tendon(points, exponent, tendon.total_force, EA, prestress.draw_in, tendon.stressed_from)
        beside = x + np.where(job.stations.from_left, -1e-6, 1e-6)
        turned, before, after = (
            np.interp(beside, points, values) for values in (path.turned, found.before, found.after)
        )
        far_jack = (
            np.interp(beside, points, exponent) > exponent[-1] / 2
            if tendon.stressed_from == "both"
            else tendon.stressed_from == "end"
        )
        angle, run = np.where(far_jack, path.turned[-1] - turned, turned), np.where(far_jack, end - x, x - start)
        columns.append([angle, run, before, before - after, np.full_like(x, tendon.stressed_from == "half_from_each")])
        elongations.append(found.elongations)
        reaches += found.reaches
    angle, run, before, drop, halved = np.array(columns).transpose(1, 0, 2)[:, :, None, :]

    mu = given("mu", prestress.friction, "", "friction", provenance=job.tables.rule("losses.friction"))
    wobble = given("lambda", prestress.wobble, "1/m", "wobble")
    alpha = given("alpha", angle, "rad", "angle turned from the jack")
    s = given("x", run, "m", "distance from the jack")
    P_mu = let("P_mu", P_jack * exp(-(mu * alpha + wobble * s)), "kN", "after friction")
    P_mu = where(
        halved > 0, given("P_mu", before, "kN", "after friction, mean of the two jacks", rests_on=[mu, wobble]), P_mu
    )
    slip = given("Deltal", prestress.draw_in, "mm", "draw-in")
    label = "loss from draw-in: the area between the force lines is Δl·E·A"
    loss = given("DeltaP_sl", drop, "kN", label, rests_on=[slip, E_p])
    return P_mu, let("P_a_j", P_mu - loss, "kN", "after draw-in"), elongations, reaches


def _compare(job: Job, computed: TendonForces) -> None:
    losses, at = job.prestress.losses, busiest_station(job)
    assert losses
    jack = np.broadcast_to(jack_forces(job).sum(axis=1), len(job.stations))[at]
    initial, final = computed.initial.pull[at].sum(), computed.final.pull[at].sum()
    for kind, stated, found in (
        ("Immediate losses", losses.immediate, 1 - initial / jack),
        ("Long-term losses", losses.long_term, 1 - final / initial),
    ):
        if abs(found - stated) > RECALCULATE_BEYOND * stated:
            text = (
                "{kind} are stated as {stated:.1%}, but compute to {found:.1%} at {station}. They differ by "
                "more than {limit:.0%}; the stated ones are used. Remove prestress.losses to use the computed ones."
            )
            place = job.stations.label(at)
            job.note(say(text, kind=kind, stated=stated, found=found, station=place, limit=RECALCULATE_BEYOND))
