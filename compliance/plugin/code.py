"""How a design code presents itself."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from compliance.arrays import Array
from compliance.formula import Provenance, Term
from compliance.model import Member
from compliance.model.base import Table
from compliance.model.loads import Situation
from compliance.plugin.assessment import Assessment
from compliance.plugin.combinations import Combinations
from compliance.plugin.flanges import FlangeRule
from compliance.plugin.job import Job
from compliance.plugin.outcomes import Criterion, NotChecked
from compliance.results.diagrams import PlaneMoments

if TYPE_CHECKING:
    from compliance.toolkit.prestress.tendons import TendonForces
    from compliance.toolkit.prestress.zone import EdgeStresses
    from compliance.toolkit.sections.bending import Behaviour, Failure
    from compliance.toolkit.sections.design import Designer

BENT = ("beam", "slab")
EVERY_KIND = ("beam", "slab", "column", "flat_slab")


class Options(Table):
    """The keys of `[codes.<id>]` in a model. A code with options subclasses this."""


@dataclass(frozen=True, eq=False)
class Rule:
    """One declared check. Checks that answer the same question share an id across codes."""

    id: str
    title: str
    run: Callable[[Job], Sequence[Criterion | NotChecked]]
    kinds: Collection[str] = ("beam", "slab", "column")
    """Of the members that it applies to."""
    of_section: bool = False
    """Whether it depends on neither the forces nor the id, so that members that are alike can share its verdict."""
    at_failure: bool = False
    """Whether it rests on the ultimate combinations, and so runs once in each design situation."""
    batched: bool = False
    """Whether it may get many members at once. It then looks across rows only through the toolkit."""


def each(job: Job, *parts: Callable[[Job], Criterion]) -> list[Criterion | NotChecked]:
    """Criteria that stand alone: one that cannot be made must not hide another's failure."""
    outcomes: list[Criterion | NotChecked] = []
    for part in parts:
        try:
            outcomes.append(part(job))
        except NotChecked as gap:
            outcomes.append(gap)
    return outcomes


@dataclass(frozen=True)
class Earlier:
    """How a code stands in for the rules that held before it, in an audit of a structure that is older."""

    philosophy: str
    rules: Sequence[Rule]
    """In place of its own."""
    notes: Callable[[Any, Member], Sequence[str]]
    """From its options and a member, what was done."""


@dataclass(frozen=True)
class OpenInput:
    """An input that the model leaves out, and that is taken to lie within a range."""

    jobs: Sequence[Job]
    """The member at values across the range, ends included."""
    rule: Provenance
    """Of the range."""
    note: str
    """What a job notes wherever it uses the value. The checks that do so rest on `rule`."""
    gap: str
    """For a check whose verdict differs within the range: what to add to the model."""


@dataclass(frozen=True, eq=False)
class Code:
    id: str
    name: str
    title: str
    year: int
    """Of the edition. Codes are compared oldest first."""
    philosophy: str
    tables: Sequence[Path]
    rules: Sequence[Rule]
    options: type[Options] = Options
    assumptions: Sequence[str] = ()
    not_covered: Sequence[str] = ()
    scope: Callable[[Job], object] | None = None
    """Raises `NotApplicable` for a member that the code does not cover."""
    basis: Callable[[Job], Sequence[Term]] | None = None
    """Design values to print once, ahead of the checks."""
    combinations: Sequence[Callable[[Job], Combinations]] = ()
    """Their largest moments become stations, and the first is drawn."""
    stations: Callable[[Job], Sequence[float]] | None = None
    """Further points along a beam that its rules need."""
    tendon_forces: Callable[[Job], TendonForces] | None = None
    failure: Callable[[Job], Failure] | None = None
    edge_stresses: Callable[[Job], Sequence[EdgeStresses]] | None = None
    end_blocks: Callable[[Job], Sequence[PlaneMoments]] | None = None
    behaviour: Callable[[Job], Behaviour] | None = None
    column: Callable[[Job], Failure] | None = None
    """These six are for the diagrams."""
    flange: FlangeRule | None = None
    overlays: Callable[[Any], Sequence[Path]] | None = None
    """From the options, files that change the tables as an office's would: a national annex."""
    design: Designer | None = None
    assessment: Assessment = field(default_factory=Assessment)
    reactions: Callable[[Job], Array] | None = None
    """Of a member on spans, the least at each node. One that pulls keeps it from passing, unless it is held down."""
    situations: Collection[Situation] = ()
    """Those beyond the persistent one that it combines. A member that has any other does not pass."""
    open_input: Callable[[Job], OpenInput | None] | None = None
    """Every rule then runs over its range. Not asked of members in a batch."""
    earlier: Earlier | None = None


def situations(code: Code, job: Job) -> list[Job]:
    """The member in each design situation that it has and the code knows."""
    return [job.under(name) for name in job.situations if name == "persistent" or name in code.situations] or [job]
