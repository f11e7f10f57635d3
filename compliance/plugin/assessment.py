"""What a code tells an audit about itself."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from compliance.formula import Provenance, Term
from compliance.model import Member
from compliance.plugin.job import Job
from compliance.plugin.tables import Tables


@dataclass(frozen=True)
class Yardstick:
    """Rules that hold for an audit whichever codes it compares."""

    characteristic: Callable[[Tables, Sequence[float], str], Term]
    """From test results and the symbol for it, the characteristic strength."""
    at_mean_strength: Callable[[Job], tuple[Member, Sequence[Provenance]]]
    failures: Collection[str]
    """Ids of the checks whose excess is a collapse."""
    of_cores: Callable[[Tables, Sequence[float], float, float], tuple[Term, Term]] | None = None
    """By EN 13791: from the results, the diameter and the length of cores, f_ck and the mean cylinder strength."""


@dataclass(frozen=True)
class Assessment:
    """The keys name table entries. Whatever a code does not name counts toward its resistance model."""

    role: Literal["original", "current"] | None = None
    """The part that the code takes when `[audit]` names none."""
    load_factors: Collection[str] = ()
    material_factors: Collection[str] = ()
    strengths: Mapping[str, str] = field(default_factory=dict)
    """For a table of design strengths, that of the characteristic ones."""
    yardstick: Yardstick | None = None
