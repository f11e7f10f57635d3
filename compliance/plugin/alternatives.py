"""Effects that never act together: the variants of one case, and cases that exclude each other."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import product

from compliance.plugin.actions import Effect

Sorting = Callable[[Effect], tuple[Hashable | None, Hashable]]
"""The set that an effect belongs to, if any, and which of that set's alternatives it is part of."""
SORTINGS: tuple[Sorting, ...] = (
    lambda effect: (effect.case.direction, effect.name),
    lambda effect: (effect.case.one_of, effect.name),
    lambda effect: (None if effect.corner is None else "envelopes", effect.corner),
    lambda effect: (effect.name if effect.corner is None else None, effect.variant),
)


def has_alternatives(effects: Sequence[Effect]) -> bool:
    return any(effect.variant or effect.case.one_of or effect.case.direction for effect in effects)


def together(
    effects: Sequence[Effect], acting: Sequence[int], sortings: Sequence[Sorting] = SORTINGS
) -> Iterator[Sequence[int]]:
    """The places of each largest choice among `acting` that can act at once."""
    if not sortings:
        yield acting
        return
    places = {i: sortings[0](effects[i]) for i in acting}
    sets: dict[Hashable, dict[Hashable, None]] = {}
    for name, alternative in places.values():
        if name is not None:
            sets.setdefault(name, {})[alternative] = None
    for choice in product(*sets.values()):
        chosen = dict(zip(sets, choice, strict=True))
        kept = [i for i, (name, alternative) in places.items() if name is None or chosen[name] == alternative]
        yield from together(effects, kept, sortings[1:])


def first_alternative(effects: Sequence[Effect]) -> list[Effect]:
    return [effects[i] for i in next(together(effects, range(len(effects))))]
