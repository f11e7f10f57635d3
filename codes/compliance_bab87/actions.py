"""Ultimate loads. The factors fall as the steel strain at failure grows: a ductile failure gives warning."""

from functools import partial

from compliance.formula import ONE, ZERO, Term, let, select
from compliance.plugin import Combinations, Effect, Group, Job, for_resistance, per_job, per_section
from compliance.toolkit.prestress import with_secondary
from compliance_bab87.materials.losses import tendon_forces

SYMBOLS = {
    "g": "gamma_g",
    "p": "gamma_p",
    "g_favourable": "gamma_g_fav",
    "g_with_other": "gamma_g",
    "p_with_other": "gamma_p",
    "other": "gamma_Delta",
}


@per_section
def _factors(job: Job, failure: str) -> dict[str, Term]:
    return {key: job.tables.value(f"factors.{key}", failure, name=symbol) for key, symbol in SYMBOLS.items()}


@per_job
def ultimate(job: Job) -> Combinations:
    """With the factors of a ductile failure."""
    gamma = _factors(job, "ductile")
    if job.situation == "seismic":
        return with_secondary(job, for_resistance(job, "seismic (1981)", _seismic(job)), tendon_forces)

    def basic(effect: Effect) -> tuple[Term, Term]:
        if effect.case.kind == "permanent":
            return gamma["g_favourable"], gamma["g"]
        return ZERO, gamma["p"] if effect.case.kind == "variable" else ZERO

    def with_other(effect: Effect) -> tuple[Term, Term]:
        if effect.case.kind == "permanent":
            return gamma["g_favourable"], gamma["g_with_other"]
        return ZERO, gamma["p_with_other" if effect.case.kind == "variable" else "other"]

    def with_accident(accident: str, effect: Effect) -> tuple[Term, Term]:
        if effect.case.kind != "accidental":
            return with_other(effect)
        return (gamma["other"], gamma["other"]) if effect.name == accident else (ZERO, ZERO)

    if job.situation == "accidental":
        job.note("No rule for accidents is known, so each is combined as one of the other actions.")
        accidents = dict.fromkeys(effect.name for effect in job.effects if effect.case.kind == "accidental")
        combinations = for_resistance(job, "accidental", [partial(with_accident, name) for name in accidents])
        return with_secondary(job, combinations, tendon_forces)
    has_other = any(effect.case.kind == "other" for effect in job.effects)
    groups = [basic, with_other] if has_other else [basic]
    return with_secondary(job, for_resistance(job, "ultimate", groups), tendon_forces)


@per_section
def _seismic_factors(job: Job) -> tuple[Term, Term, Term]:
    """On the favourable permanent load, on the rest, and on an imposed load of which only a share acts."""
    gamma_s = job.tables.value("factors.seismic", "gamma_s")
    return (
        job.tables.value("factors.seismic", "gamma_g_fav"),
        gamma_s,
        gamma_s * job.tables.constants("factors.seismic").share,
    )


def _seismic(job: Job) -> list[Group]:
    """One direction at a time, without wind and temperature. The factor does not follow the strain."""
    favourable, gamma_s, reduced = _seismic_factors(job)

    def group(earthquake: str, effect: Effect) -> tuple[Term, Term]:
        case = effect.case
        if case.kind == "seismic":
            return (gamma_s, gamma_s) if effect.name == earthquake else (ZERO, ZERO)
        if case.kind == "permanent":
            return favourable, gamma_s
        if case.kind == "other" or case.category in ("wind", "temperature"):
            return ZERO, ZERO
        return ZERO, gamma_s if case.category in (None, *job.tables.words("factors.seismic_in_full")) else reduced

    return [partial(group, name) for name in dict.fromkeys(e.name for e in job.effects if e.case.kind == "seismic")]


def brittle(job: Job) -> Combinations:
    """With the factors of a brittle failure."""
    ductile = _factors(job, "ductile")
    return ultimate(job).with_factors({ductile[key]: gamma for key, gamma in _factors(job, "brittle").items()})


def at_strain(job: Job, epsilon_a: Term) -> Combinations:
    """With the factors for that steel strain, linear between the brittle and the ductile ones."""
    limit = job.tables.constants("factors.range").ductile
    low, high = _factors(job, "ductile"), _factors(job, "brittle")
    factors = {}
    for key, symbol in SYMBOLS.items():
        c = job.tables.constants(f"factors.{key}")
        between = let(symbol, c.brittle - (c.brittle - c.ductile) * epsilon_a / limit, "", "load factor, interpolated")
        factors[low[key]] = select(epsilon_a >= limit, low[key], select(epsilon_a <= 0, high[key], between))
    return ultimate(job).with_factors(factors)


def unfactored(job: Job) -> Combinations:
    """The same rows at service level. Cases that came factored have no such level."""
    factors = dict.fromkeys(_factors(job, "ductile").values(), ONE) | {ONE: ZERO}
    if job.situation == "seismic":
        favourable, gamma_s, reduced = _seismic_factors(job)
        factors |= {favourable: ONE, gamma_s: ONE, reduced: reduced / gamma_s}
    return ultimate(job).with_factors(factors)
