"""The stations of a member and the unfactored forces at them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from compliance.arrays import Array, Diverged, Indices, Mask
from compliance.model import Case
from compliance.model.force_table import COMPONENTS, ForceTable
from compliance.text import Verbatim, say


@dataclass(frozen=True)
class Stations:
    x: Array
    """From the member's start. NaN where only a name is known."""
    from_left: Mask
    """Where a force jumps there are two stations, and this marks the first."""
    from_end: Array
    names: Sequence[str] | None = None
    members: int = 1
    """That stand side by side, each with as many stations."""
    position: Array = field(default_factory=lambda: np.full(1, np.nan))
    """From the member's start, where a table gives it."""

    @classmethod
    def of_table(cls, table: ForceTable, members: int = 1) -> "Stations":
        return cls(table.x, np.zeros(len(table.x), dtype=bool), table.x, table.stations, members, cls.positions(table))

    @staticmethod
    def positions(table: ForceTable) -> Array:
        return np.full(len(table.x), np.nan) if table.position is None else table.position

    def take(self, some: Indices, members: int) -> "Stations":
        names = self.names and [self.names[i] for i in some.tolist()]
        return Stations(self.x[some], self.from_left[some], self.from_end[some], names, members, self.position[some])

    def __len__(self) -> int:
        return len(self.x)

    def label(self, i: int) -> str:
        """For a sentence, which must be true of every member."""
        if self.members > 1 and self.names:
            each = len(self) // self.members
            if len(set(names := self.names[i % each :: each])) > 1:
                raise Diverged(names)
        return self.own_label(i)

    def own_label(self, i: int) -> str:
        if self.names is not None:
            return name if type(name := self.names[i]) is Verbatim else Verbatim(name)
        if np.count_nonzero(self.x == self.x[i]) == 1:
            return say("x = {x:.2f} m", x=self.x[i] / 1e3)
        return say("left of x = {x:.2f} m" if self.from_left[i] else "right of x = {x:.2f} m", x=self.x[i] / 1e3)


@dataclass(frozen=True)
class Effect:
    """The forces of one load case, by station. They are present or absent together."""

    name: str
    case: Case
    N: Array
    V: Array
    M: Array
    M_z: Array
    M_T: Array
    stated: Mask
    """False at the stations for which the model has no row of this case."""
    span: int | None = None
    """Of a patterned case, the span that this part loads, from 1."""
    redistributed: "Effect | None" = None
    V_y: Array = field(default_factory=lambda: np.zeros(0))
    variant: str = ""
    """Of a case with several sets of forces, of which one acts at a time: which this is."""
    corner: int | None = None
    """Of an envelope. All the envelopes in one combination stand at the same corner."""

    reactions: Array | None = None
    """(part, support), upward. A permanent case has a part for each span, since it may be heavier on one."""

    def __post_init__(self) -> None:
        if not self.V_y.size:
            object.__setattr__(self, "V_y", np.zeros_like(self.V))

    @cached_property
    def components(self) -> set[str]:
        """Those that are not zero throughout."""
        return {name for name in COMPONENTS if np.count_nonzero(getattr(self, name))}
