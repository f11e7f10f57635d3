"""The members of a batch as one. What they have in common reads as usual, and what differs parts them."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from compliance.arrays import Array, Diverged, Indices
from compliance.mechanics.section import Section
from compliance.mechanics.stack import Stack
from compliance.model import Member
from compliance.model.force_table import ForceTable
from compliance.model.placing import Placed
from compliance.model.reinforcement import Bars, Stirrups
from compliance.model.shapes import Flange, Shape

T = TypeVar("T")
U = TypeVar("U")

_WITH_PARTS = (Member, Shape, Flange, Bars, Stirrups, Placed, ForceTable)
_OF_EACH = ("id", "force_table", "cases")
"""What differs even between members of one definition."""


class Common:
    """Stands for `_items`, of which `_index` picks one for each station. A rule cannot tell it from one of them."""

    def __init__(self, items: Sequence[Any], index: Indices) -> None:
        self._items, self._index = items, index

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return type(self._items[0])

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        value = common([getattr(item, name) for item in self._items], self._index)
        return vars(self).setdefault(name, value)

    def __bool__(self) -> bool:
        return bool(common(list(map(bool, self._items)), self._index))


class Members(Common):
    """Its items are the distinct definitions."""

    def __init__(self, members: Sequence[Member], stations_each: int) -> None:
        distinct = {member.definition: member for member in reversed(members)}
        order = {definition: i for i, definition in enumerate(reversed(distinct))}
        index = np.array([order[member.definition] for member in members]).repeat(stations_each)
        super().__init__([distinct[definition] for definition in order], index)
        self._each = Common(members, np.arange(len(members)).repeat(stations_each))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._each, name) if name in _OF_EACH else super().__getattr__(name)


def common(values: Sequence[T], index: Indices) -> T:
    """One value for them all. Raises `Diverged` if there is none."""
    first: Any = values[0]
    if all(value is first for value in values):
        return values[0]
    if len(set(map(type, values))) > 1 and not isinstance(first, float | int):
        raise Diverged(_ways(list(map(type, values)))[index])
    if isinstance(first, Section):
        sections = cast(Sequence[Section], values)
        return values[0] if len({section.key for section in sections}) == 1 else cast(T, Stack(sections, index))
    if isinstance(first, _WITH_PARTS):
        return cast(T, Common(values, index))
    if isinstance(first, list) and first and isinstance(first[0], _WITH_PARTS):
        lists = cast(Sequence[list[Any]], values)
        common(list(map(len, lists)), index)
        return cast(T, [common(items, index) for items in zip(*lists, strict=True)])
    if callable(first):
        calls = cast(Sequence[Callable[..., Any]], values)

        def call_each(*args: Any, **kwargs: Any) -> Any:
            return common([call(*_own(args, i), **kwargs) for i, call in enumerate(calls)], index)

        return cast(T, call_each)
    keys = [cast(Any, value).tobytes() for value in values] if isinstance(first, np.ndarray) else values
    if any(key != keys[0] for key in keys):
        raise Diverged(_ways(keys)[index])
    return values[0]


def _own(arguments: Sequence[Any], i: int) -> list[Any]:
    return [a.sections[i] if type(a) is Stack else a._items[i] if type(a) is Common else a for a in arguments]


def _ways(values: Sequence[Any]) -> Indices:
    known: dict[Any, int] = {}
    return np.array([known.setdefault(v if v.__hash__ else repr(v), len(known)) for v in values])


def measured(thing: T, measure: Callable[[T], ArrayLike]) -> Array:
    """Figures of a member, or of a part of it. Where a batch differs in them, their last axis is the stations."""
    if not issubclass(type(thing), Common):
        return np.asarray(measure(thing), dtype=float)[..., None]
    items, index = cast(Common, thing)._items, cast(Common, thing)._index
    figures = np.array([measure(item) for item in items], dtype=float)
    figures = np.moveaxis(figures, 0, -1)
    return figures[..., :1] if (figures == figures[..., :1]).all() else figures.take(index, axis=-1)


def remade(member: Member, change: Callable[[Member], Member]) -> Member:
    """In a batch, each definition is changed, and the forces stay."""
    if type(member) is not cast(type, Members):
        return change(member)
    batch = cast(Members, member)
    changed = object.__new__(Members)
    changed._items, changed._index, changed._each = list(map(change, batch._items)), batch._index, batch._each
    return cast(Member, changed)


def is_mixed(member: Member) -> bool:
    """Whether it stands for several definitions."""
    return type(member) is cast(type, Members) and len(cast(Members, member)._items) > 1


def alone(member: Member) -> Member:
    """For a step that takes one definition at a time, and no forces."""
    if type(member) is not cast(type, Members):
        return member
    batch = cast(Members, member)
    if len(batch._items) > 1:
        raise Diverged(batch._index)
    return cast(Member, batch._items[0])
