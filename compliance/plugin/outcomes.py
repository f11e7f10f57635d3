"""What a rule hands back: criteria to be judged, or the reason why there are none."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from compliance.arrays import Mask
from compliance.formula import Provenance, Row, Term
from compliance.results.diagrams import SectionState


class NotApplicable(Exception):
    """The code does not ask for this check here. Terms to print may follow the reason."""

    def __init__(self, reason: str, *shown: Term) -> None:
        super().__init__(reason if isinstance(reason, str) else str(reason), *shown)


class NotChecked(Exception):
    """The check is due but cannot be made. The reason says what is missing."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason if isinstance(reason, str) else str(reason))


class Rows(Protocol):
    @property
    def valid(self) -> Mask: ...

    @property
    def gaps(self) -> Sequence["Note"]: ...

    def label(self, row: Row) -> str: ...


@dataclass(frozen=True)
class Note:
    text: str
    when: Mask | bool = True
    rests_on: Provenance | None = None
    """A rule that comes into play where the note holds."""


@dataclass(frozen=True)
class Detail:
    shown: Sequence[Term] = ()
    notes: Sequence[str] = ()
    state: SectionState | None = None


@dataclass(frozen=True)
class Criterion:
    """demand ≤ capacity, in every row where it `applies`. Both are named terms in the same unit."""

    title: str
    rule: Provenance
    demand: Term
    capacity: Term
    over: Rows | None = None
    applies: Mask | bool = True
    shown: Sequence[Term] = ()
    """Further terms to print, left out where they are not finite."""
    notes: Sequence[Note] = ()
    """Printed when they hold in the governing row."""
    gaps: Sequence[Note] = ()
    """What the criterion cannot decide. One that holds in any row turns a pass into `not_checked`."""
    detailing: bool = False
    """A rule of layout, whose ratio stands for the check only if it fails or is all there is."""
    advisory: Mask | bool = False
    """Rows that are worked and shown, but whose excess a gap explains: they never fail, nor pass."""
    detail: Callable[[Row], Detail] | None = None
    """Work that is worth doing only for the governing row. In a batch, where nothing is drawn, it is skipped."""
    shown_at: Callable[[Mask], Sequence[Term]] | None = None
    """As `shown`, for terms that are worth solving only in the governing rows."""
