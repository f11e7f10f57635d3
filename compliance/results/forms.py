"""The checks of a batch, kept as forms and their figures. A `Check` is made only when someone asks for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import starmap
from typing import Any

import numpy as np

from compliance.arrays import Array, Indices
from compliance.results.runs import as_json
from compliance.results.verdicts import Check, Status
from compliance.text import Quoted, of_member, quoted_in

FIGURES = ("demand", "capacity", "utilisation")
BLOCK = 64


@dataclass(eq=False)
class Form:
    """One check of the members whose outcomes are of one kind, with a row for each."""

    check: Check
    """Of one of them. Its notes may quote figures by member."""
    members: Indices
    """As they stood in their job."""
    figures: Array | None = None
    """The `FIGURES`, NaN for none, and then the check's values. Without them, those of `check` hold for all."""
    words: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The location and the combination, where they differ."""
    failing: Sequence[Array] = ()
    """By row, the severity of each verification that fails."""
    _ready: dict[int, bytes] = field(default_factory=dict, init=False)
    _known_notes: dict[tuple[object, ...], bytes] = field(default_factory=dict, init=False)

    @cached_property
    def _quoted(self) -> list[Quoted]:
        return [part for note in self.check.notes for part in quoted_in(note)]

    def filled(self, row: int) -> Check:
        own: dict[str, Any] = {key: words[row] for key, words in self.words.items()}
        if self._quoted:
            own["notes"] = of_member(self.check.notes, self.members[row])
        if self.figures is not None:
            figures = self.figures[row].tolist()
            own |= {key: figure if figure == figure else None for key, figure in zip(FIGURES, figures, strict=False)}
            own["_failing"] = tuple([float(severities[row]) for severities in self.failing])
            own["values"] = dict(zip(self.check.values, figures[len(FIGURES) :], strict=True))
        return replace(self.check, **own) if own else self.check

    def json(self, row: int) -> bytes:
        """The same as that of `filled`. Rows are asked for in turn, so a block of them is written at once."""
        if row not in self._ready:
            self._ready.update(enumerate(self._written(slice(row, row + BLOCK)), row))
        return self._ready.pop(row)

    def _written(self, rows: slice) -> list[bytes]:
        (template, differing), members = self._template, self.members[rows].tolist()
        blanks = [list(map(_word, words[rows])) for words in self.words.values()]
        blanks += [list(map(self._notes, members))] if self._quoted else []
        if differing is not None:
            figures = as_json(differing[rows].T.ravel().tolist())[1:-1].split(b",")
            columns = [figures[first : first + len(members)] for first in range(0, len(figures), len(members))]
            blanks = [*columns[:3], *blanks, *columns[3:]]
        return list(map(template.__mod__, zip(*blanks, strict=True))) if blanks else [template % ()] * len(members)

    @cached_property
    def _template(self) -> tuple[bytes, Array | None]:
        """The JSON with a blank for all that differs, and the figures that do."""
        entry, differing = self.check.to_dict(), None
        values = entry.pop("values")
        entry |= dict.fromkeys([*self.words, *["notes"] * bool(self._quoted)], ...)
        if self.figures is not None:
            first, differs = self.figures[0].tolist(), (self.figures != self.figures[0]).any(axis=0)
            differs[:3] = True
            entry, differing = entry | dict.fromkeys(FIGURES, ...), self.figures[:, differs]
            values = {key: ... if differs[i] else first[i] for i, key in enumerate(values, 3)}
        return b'{%s,"values":{%s}}' % (_with_blanks(entry), _with_blanks(values)), differing

    def _notes(self, member: int) -> bytes:
        if (key := tuple([part.each[member] for part in self._quoted])) not in self._known_notes:
            self._known_notes[key] = as_json(of_member(self.check.notes, member))
        return self._known_notes[key]


_word = lru_cache(maxsize=4096)(as_json)


def _with_blanks(entry: Mapping[str, Any]) -> bytes:
    def text(value: Any) -> bytes:
        return b"%s" if value is ... else as_json(value).replace(b"%", b"%%")

    return b",".join([text(key) + b":" + text(value) for key, value in entry.items()])


Filing = tuple[Form, Indices]
"""A form, and where its members stand in the batch."""


class Sheet:
    """All checks of a batch under one code. For each check, the filings hold each member once at most."""

    def __init__(self, count: int, columns: Sequence[Sequence[Filing]]) -> None:
        self._forms = [form for column in columns for form, _ in column]
        self._places = np.full((2, count, len(columns)), -1, dtype=np.int32)
        ranks, uses = np.full(count, Status.NOT_APPLICABLE.rank), np.full(count, np.nan)
        filings = ((i, filing) for i, column in enumerate(columns) for filing in column)
        for n, (i, (form, members)) in enumerate(filings):
            self._places[0, members, i], self._places[1, members, i] = n, np.arange(len(members))
            check = form.check
            if check.status is not Status.NOT_APPLICABLE:
                ranks[members] = np.minimum(ranks[members], check.status.rank)
            if check.is_telling:
                use = np.array(check.utilisation if form.figures is None else form.figures[:, 2], dtype=float)
                uses[members] = np.fmax(uses[members], np.fmin(use, np.inf) if check.status is Status.FAIL else use)
        statuses = list(Status)
        self.statuses = [statuses[rank] for rank in ranks.tolist()]
        self.utilisations = [use if use < np.inf else None for use in uses.tolist()]

    def _of(self, member: int) -> list[tuple[Form, int]]:
        return [(self._forms[n], row) for n, row in zip(*self._places[:, member].tolist(), strict=True) if n >= 0]

    def checks(self, member: int, status: Status | None = None) -> tuple[Check, ...]:
        return tuple([form.filled(row) for form, row in self._of(member) if status in (None, form.check.status)])

    def json(self, member: int) -> bytes:
        return b",".join(starmap(Form.json, self._of(member)))
