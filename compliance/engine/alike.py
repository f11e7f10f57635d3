"""Which members can stand side by side in one job, and their forces as further stations."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from compliance.arrays import Indices
from compliance.engine import variants
from compliance.engine.analysis import analyse
from compliance.model import Member, Model
from compliance.model.force_table import COMPONENTS
from compliance.model.reinforcement import Bars, Stirrups
from compliance.plugin import Effect
from compliance.plugin.actions import Stations
from compliance.text import Verbatim

_SIZES = ("id", "ids", "section", "bars", "stirrups", "forces", "survey", "quoted")


def may_join(member: Member) -> bool:
    """Steel along spans, and prestress, vary with the station."""
    return bool(member.force_table) and not (member.prestress or member.response)


def make(member: Member) -> Hashable:
    """Equal for members that differ only in their sizes and forces, and so mostly take the same way through a rule."""
    others = (getattr(member, key) for key in type(member).model_fields if key not in _SIZES)
    parts: list[Bars | Stirrups] = [*member.bars, *member.stirrups]
    steel = ((type(part), part.steel, frozenset(part.model_fields_set)) for part in parts)
    shape = repr(member.section) if member.section.shape in ("polygon", "circle") else member.section.shape
    return type(member), shape, *steel, *(tuple(value) if isinstance(value, list) else value for value in others)


class Alike:
    """Members of one make, whose tables have as many stations, and the same cases and components."""

    def __init__(self, model: Model, places: list[int], members: Sequence[Member]) -> None:
        self.model, self.places, self.members = model, places, members

    @cached_property
    def _analysed(self) -> tuple[Stations, list[Effect]]:
        first, tables = self.members[0], [member.force_table for member in self.members]
        spellings = {name: Verbatim(name) for name in set().union(*(table.stations for table in tables))}
        whole = replace(
            first.force_table,
            stations=[spellings[name] for table in tables for name in table.stations],
            x=np.concatenate([table.x for table in tables]),
            values=np.concatenate([table.values for table in tables], axis=-1),
            stated=np.concatenate([table.stated for table in tables], axis=-1),
            position=np.concatenate([Stations.positions(table) for table in tables]),
        )
        effects = variants.of_table(self.model, first, whole)
        return Stations.of_table(whole, len(tables)), variants.in_order(effects)

    def forces_of(self, some: Indices) -> tuple[Stations, list[Effect]]:
        """`some` rise."""
        stations, effects = self._analysed
        if len(some) == len(self.members):
            return stations, effects
        each = len(stations) // len(self.members)
        own = (some[:, None] * each + np.arange(each)).ravel()
        parts = [replace(e, **{key: getattr(e, key)[own] for key in (*COMPONENTS, "stated")}) for e in effects]
        return stations.take(own, len(some)), parts


def sorted_alike(model: Model, places: Sequence[int], members: Sequence[Member]) -> list[Alike]:
    """Of members of one make, by their places among `members`."""
    found: dict[Hashable, list[int]] = {}
    for place in places:
        table = (member := members[place]).force_table
        key: list[Hashable] = [tuple(table.cases), tuple(table.variants), table.stated.tobytes()]
        key += table.values.any(axis=2).tobytes(), table.imported, table.gaps, table.absent, table.side_assumed
        if member.buckling and member.buckling.ends:
            key += map(table.stations.index, member.buckling.ends)
        if variants.envelopes_of(model, table):
            key += ((e.name, e.variant, e.corner, frozenset(e.components)) for e in analyse(model, member)[1])
        found.setdefault(tuple(key), []).append(place)
    return [Alike(model, own, [members[place] for place in own]) for own in found.values()]
