"""What a reader of force tables is given, and what it hands back."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

from compliance.arrays import Array, Indices
from compliance.model.table_settings import TableSettings


@dataclass(frozen=True)
class TableFile:
    name: str
    content: bytes
    settings: TableSettings
    is_member: Callable[[str], bool]
    """Whether the model has a member for this id, for tables that offer several kinds of id."""
    is_case: Callable[[str], bool] = lambda _: False
    """Whether the model has a case for this name."""


@dataclass(frozen=True)
class Labels:
    """A column of names: row i holds `names[index[i]]`."""

    names: Sequence[str]
    index: Indices


@dataclass(frozen=True)
class ForceRows:
    """One sheet. Each row is one case at one station of one member."""

    source: str
    """The file, and the sheet if it has a name."""
    lines: Indices
    """The number of each row, for messages."""
    member: Labels
    station: Labels
    case: Labels
    forces: Mapping[str, Array]
    """In N and mm with the model's signs: N, V, M, M_z, M_T and V_y. Any other name is reported as unused."""
    x: Array | None = None
    """The distance from the nearer end, or NaN."""
    no_loads: Mapping[str, str] = field(default_factory=dict)
    """Cases whose rows are not the forces of a load, such as modes, each with what it is instead."""
    envelopes: Collection[str] = ()
    """Cases that hold largest and least values, or several steps, that `variant` does not tell apart."""
    assumed_signs: Collection[str] = ()
    """Components whose sign the reader could not be sure of."""
    warnings: Sequence[str] = ()
    storey: Labels | None = None
    """One id on several storeys is several members."""
    variant: Labels | None = None
    """Empty; or "Max" and "Min", the bounds of an envelope; or the names of steps, of which one acts at a time."""
    position: Array | None = None
    """The distance from the member's start."""
    gaps: Sequence[str] = ()
    """Doubts that keep every member of this sheet from passing, each with its remedy."""


Stated = tuple[Mapping[str, object], str]
"""Keys of the model as the export states them, with None for a value that only the user knows; and a remark."""


@dataclass(frozen=True)
class Outline:
    """What an export tells of its structure, for a draft of the model."""

    rows: Sequence[ForceRows]
    forces: Stated = ({}, "")
    """What `[forces]` needs to read it."""
    cases: Mapping[str, Stated] = field(default_factory=dict)
    members: Mapping[tuple[str, str], Stated] = field(default_factory=dict)
    """By id and storey. The key `id` names the section."""


ForceReader = Callable[[TableFile], Sequence[ForceRows]]
"""Raises `InputError` for a table that it cannot read beyond doubt."""
OutlineReader = Callable[[TableFile], Outline]
