"""The original designer's figures beside the same, computed afresh for the member as drawn."""

from collections.abc import Mapping, Sequence

from compliance.engine.run import prepare, run_rule
from compliance.engine.setup import Setup
from compliance.errors import InputError, Problem, suggest
from compliance.model import Member, Model
from compliance.model.survey import AuditSettings, Quoted
from compliance.results.audits import Recomputed
from compliance.results.verdicts import Check
from compliance.units import FACTORS, UNITS, parse_quantity, unit_factor, unit_of


def recomputed(
    model: Model, member: Member, original: str | None, setups: Mapping[str, Sequence[Setup]]
) -> tuple[Recomputed, ...]:
    """Of a code's setups, the first that gives figures for a check has the say."""
    figures, problems = [], []
    for n, figure in enumerate(member.quoted, 1):
        try:
            figures.append(_compare(model, member, figure, figure.code or original, setups))
        except ValueError as error:
            problems.append(Problem(str(model.path), f"member {member.id}, quoted[{n}]", str(error)))
    if problems:
        raise InputError(*problems)
    return tuple(figures)


def _compare(
    model: Model, member: Member, figure: Quoted, name: str | None, setups: Mapping[str, Sequence[Setup]]
) -> Recomputed:
    if name is None or name not in setups:
        raise ValueError(f"needs `code`, among those that are run; {suggest(name or '', setups)}")
    for setup in setups[name]:
        code, rules = setup.code, {rule.id: rule for rule in setup.code.rules}
        if figure.check not in rules:
            raise ValueError(f'"{figure.check}" is not a check of {code.name}; {suggest(figure.check, rules)}')
        check = run_rule(code, rules[figure.check], prepare(model, member, setup))
        if known := _figures(check):
            break
    else:
        raise ValueError(f"{code.name} gives no figures for {figure.check} here. {check.notes[0]}")
    if figure.symbol not in known:
        raise ValueError(f'"{figure.symbol}" is not among the figures of that check; {suggest(figure.symbol, known)}')
    value, unit = known[figure.symbol]
    stated, unit, size = _as_quoted(figure.value, unit)
    computed = abs(value) / size
    off = abs(stated - computed) > (model.audit or AuditSettings()).tolerance * computed
    return Recomputed(name, check.id, check.title, figure.symbol, stated, computed, unit, off)


def _figures(check: Check) -> dict[str, tuple[float, str]]:
    """The governing verification has the say."""
    if not (governing := check.governing):
        return {step.key: (step.value, step.unit) for step in check.steps}
    steps = {step.key: step for v in (*check.verifications, governing) for step in v.steps}
    steps = {"demand": governing.demand, "capacity": governing.capacity} | steps
    return {key: (step.value, step.unit) for key, step in steps.items()}


def _as_quoted(written: str | float, unit: str) -> tuple[float, str, float]:
    """Its magnitude in its own unit, that unit, and the unit's size."""
    if dimension := next((name for name, units in UNITS.items() if unit in units), None):
        value, size = parse_quantity(written, dimension), unit_factor(unit_of(written), dimension)
        return abs(value) / size, unit_of(written), size
    if isinstance(written, str):
        raise ValueError(f"give this value as a number without quotes{f', in {unit}' if unit else ''}")
    return abs(written), unit, FACTORS[unit]
