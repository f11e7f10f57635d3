"""The sets of forces that one case can have: either sign, each step, or each corner of an envelope."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from compliance.model import Member, Model
from compliance.model.force_table import COMPONENTS, MAX, MIN, ForceTable
from compliance.model.loads import SELF_WEIGHT
from compliance.plugin import Effect
from compliance.text import Verbatim, joined, say

SHEARS = ("V", "M_T", "V_y")


def envelopes_of(model: Model, table: ForceTable) -> dict[str, None]:
    return dict.fromkeys(
        name
        for name, kind in zip(table.cases, table.variants, strict=True)
        if kind in (MAX, MIN) or table.is_spectrum(name, model.case(name))
    )


def in_order(effects: Iterable[Effect]) -> list[Effect]:
    """One order whatever the file's, so that sums round alike and ties fall alike."""
    return sorted(effects, key=lambda e: (e.name != SELF_WEIGHT, e.case.kind != "permanent", e.name))


def of_table(model: Model, member: Member, of_batch: ForceTable | None = None) -> Iterator[Effect]:
    table, envelopes = of_batch or member.force_table, envelopes_of(model, member.force_table)
    for name, variant, values, stated in zip(table.cases, table.variants, table.values, table.stated, strict=True):
        if name not in envelopes:
            N, V, M, M_z, M_T, V_y = values
            effect = Effect(name, model.case(name), N, V, M, M_z, M_T, stated, V_y=V_y, variant=Verbatim(variant))
            yield from with_either_sign(effect)
    for combined in (True, False) if envelopes else ():
        if names := [name for name in envelopes if model.case(name).is_combined == combined]:
            # Taken alone, a shear counts by its size. Beside another force, its sign counts too.
            by_size = SHEARS if combined and not (member.prestress or member.punching) else ()
            yield from _corners(model, table, names, by_size)


def with_either_sign(effect: Effect) -> list[Effect]:
    return [effect, _reversed(effect)] if effect.case.reverses else [effect]


def _reversed(effect: Effect) -> Effect:
    return replace(
        effect,
        **{name: 0 - getattr(effect, name) for name in COMPONENTS},
        variant=joined(", ", [*filter(None, [effect.variant]), say("reversed")]),
        reactions=None if effect.reactions is None else -effect.reactions,
        redistributed=effect.redistributed and _reversed(effect.redistributed),
    )


def _corners(model: Model, table: ForceTable, names: Sequence[str], by_size: Sequence[str]) -> Iterator[Effect]:
    bounds = []
    for name in names:
        rows = [i for i, case in enumerate(table.cases) if case == name]
        values = table.values[rows]
        values = np.concatenate([values, 0 - values]) if model.case(name).reverses else values
        high, low = values.max(axis=0), values.min(axis=0)
        for i in map(COMPONENTS.index, by_size):
            high[i] = low[i] = np.where(high[i] >= -low[i], high[i], low[i])
        bounds.append((high, low, np.asarray(table.stated[rows].all(axis=0))))
    free = [i for i in range(len(COMPONENTS)) if any((high[i] != low[i]).any() for high, low, _ in bounds)]
    for name, (high, low, stated) in zip(names, bounds, strict=True):
        for corner, highest in enumerate(product((True, False), repeat=len(free))):
            lowest = [i for i, at_high in zip(free, highest, strict=True) if not at_high]
            N, V, M, M_z, M_T, V_y = (low[i] if i in lowest else high[i] for i in range(len(COMPONENTS)))
            ends = ", ".join(f"{'min' if i in lowest else 'max'} {COMPONENTS[i]}" for i in free)
            variant = say("envelope at {corner}", corner=Verbatim(ends)) if free else say("envelope")
            yield Effect(name, model.case(name), N, V, M, M_z, M_T, stated, V_y=V_y, variant=variant, corner=corner)
