"""Combinations of actions: EN 1990, 6.4.3 and 6.5.3."""

from collections.abc import Callable
from functools import partial

from compliance.formula import ONE, ZERO, Term
from compliance.plugin import Combinations, Effect, Group, Job, Verbatim, for_resistance, in_service, per_job, say
from compliance.toolkit.beams import least_reactions
from compliance.toolkit.prestress import with_secondary, with_secondary_gap
from compliance.toolkit.rows import Array
from compliance_ec2.losses import tendon_forces

Factor = Callable[[str], Term]
IMPOSED = frozenset("ABCDEFGH")


@per_job
def ultimate(job: Job) -> Combinations:
    """EN 1990 (6.10), (6.11) or (6.12), by the design situation."""
    if job.situation == "seismic":
        combinations = for_resistance(job, "seismic (6.12)", _seismic(job))
    elif job.situation == "accidental":
        combinations = for_resistance(job, "accidental (6.11)", _accidental(job))
    else:
        combinations = for_resistance(job, "ultimate (6.10)", _persistent(job))
    return with_secondary(job, combinations, tendon_forces)


@per_job
def _permanent(job: Job) -> tuple[Term, Term]:
    """EN 1990 Table A1.2(B): γ_G,inf and γ_G,sup."""
    return job.tables.value("factors.gamma_G_inf"), job.tables.value("factors.gamma_G_sup")


def _persistent(job: Job) -> list[Group]:
    """EN 1990 (6.10)."""
    gamma_Q = job.tables.value("factors.gamma_Q")
    return _each_leading(job, _permanent(job), lambda _: gamma_Q, lambda case: gamma_Q * _psi(job, 0, case))


def _accidental(job: Job) -> list[Group]:
    """EN 1990 (6.11b): one accident at a time."""
    gamma_A = job.tables.value("factors.accidental")

    def group(accident: str, others: Group, effect: Effect) -> tuple[Term, Term]:
        if effect.case.kind == "accidental":
            return (gamma_A, gamma_A) if effect.name == accident else (ZERO, ZERO)
        return others(effect)

    accidents = dict.fromkeys(effect.name for effect in job.effects if effect.case.kind == "accidental")
    ordinary = _each_leading(job, (ONE, ONE), partial(_psi, job, 1), partial(_psi, job, 2))
    return [partial(group, accident, others) for accident in accidents for others in ordinary]


def _seismic(job: Job) -> list[Group]:
    """EN 1990 (6.12b), EN 1998-1 4.3.3.5.1: each direction leads in turn. A case without one has its own."""
    full, other = (job.tables.value("factors.seismic", name) for name in ("gamma_E", "gamma_E_other"))

    def direction(effect: Effect) -> str:
        return effect.case.direction or f"case {effect.name}"

    def group(leading: str, effect: Effect) -> tuple[Term, Term]:
        if effect.case.kind == "seismic":
            return (full, full) if direction(effect) == leading else (other, other)
        return (ONE, ONE) if effect.case.kind == "permanent" else (ZERO, _psi(job, 2, effect.name))

    directions = dict.fromkeys(direction(effect) for effect in job.effects if effect.case.kind == "seismic")
    return [partial(group, leading) for leading in directions]


def reactions(job: Job) -> Array:
    """EN 1990 Table A1.2(B) at failure, and Table A1.2(A) against the loss of equilibrium."""
    if job.situation != "persistent":
        return least_reactions(ultimate(job))
    balanced = ultimate(job).with_factors(dict.fromkeys(_permanent(job), ONE))
    return least_reactions(ultimate(job), balanced, float(job.tables.constants("factors.equilibrium").scatter))


@per_job
def characteristic(job: Job) -> Combinations:
    """EN 1990 6.5.3: the characteristic combination."""
    groups = _each_leading(job, (ONE, ONE), lambda _: ONE, partial(_psi, job, 0))
    return with_secondary_gap(job, in_service(job, "characteristic", groups))


@per_job
def frequent(job: Job) -> Combinations:
    """EN 1990 6.5.3: the frequent combination."""
    groups = _each_leading(job, (ONE, ONE), partial(_psi, job, 1), partial(_psi, job, 2))
    return with_secondary_gap(job, in_service(job, "frequent", groups, combination="frequent"))


@per_job
def quasi_permanent(job: Job, whole_beam: bool = False) -> Combinations:
    """EN 1990 6.5.3: the quasi-permanent combination."""
    psi_2 = partial(_psi, job, 2)
    groups = _each_leading(job, (ONE, ONE), psi_2, psi_2)[:1]
    return with_secondary_gap(job, in_service(job, "quasi-permanent", groups, whole_beam, "quasi-permanent"))


def _each_leading(job: Job, permanent: tuple[Term, Term], leading: Factor, accompanying: Factor) -> list[Group]:
    """One group for each variable action as the leading one. Any variable case may also be absent."""
    variable = dict.fromkeys(_action(effect) for effect in job.effects if effect.case.kind in ("variable", "other"))

    def group(leader: str | None, effect: Effect) -> tuple[Term, Term]:
        if effect.case.kind == "permanent":
            return permanent
        return ZERO, (leading if _action(effect) == leader else accompanying)(effect.name)

    return [partial(group, leader) for leader in variable or [None]]


def _action(effect: Effect) -> str:
    """EN 1991-1-1 3.3.1: the imposed loads are one action, however many cases hold them. So is snow, or wind."""
    category = effect.case.category
    if category is None:
        return f"case {effect.name}"
    return "imposed" if category in IMPOSED else "snow" if category.startswith("snow") else category


@per_job
def _psi(job: Job, index: int, case: str) -> Term:
    """EN 1990 Table A1.1: ψ_0, ψ_1 or ψ_2."""
    category = next(effect.case.category for effect in job.effects if effect.name == case)
    if category is None:
        job.note(say('The case "{case}" has no category, so its ψ factors are all taken as 1.', case=Verbatim(case)))
        return ONE
    return job.tables.value(f"psi.{category}", f"psi_{index}", case=Verbatim(case))
