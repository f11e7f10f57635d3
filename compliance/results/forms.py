"""The checks of a batch, kept as forms and their figures. A `Check` is made only when someone asks for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from compliance.arrays import Array, Indices
from compliance.results.runs import as_json
from compliance.results.verdicts import Check, Status
from compliance.text import is_quoting, of_member

FIGURES = ("demand", "capacity", "utilisation")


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

    @cached_property
    def _quotes(self) -> bool:
        return any(map(is_quoting, self.check.notes))

    def _own_words(self, row: int) -> dict[str, Any]:
        own: dict[str, Any] = {key: words[row] for key, words in self.words.items()}
        return own | {"notes": of_member(self.check.notes, self.members[row])} if self._quotes else own

    def filled(self, row: int) -> Check:
        own = self._own_words(row)
        if self.figures is not None:
            figures = self.figures[row].tolist()
            own |= {key: figure if figure == figure else None for key, figure in zip(FIGURES, figures, strict=False)}
            own["values"] = dict(zip(self.check.values, figures[len(FIGURES) :], strict=True))
        return replace(self.check, **own) if own else self.check

    @cached_property
    def _template(self) -> tuple[bytes, Array | None]:
        """The JSON with a blank for all that differs, and the figures that do."""
        entry, blanks, differing = self.check.to_dict(), [*self.words, *["notes"] * self._quotes], None
        values = entry.pop("values")
        if self.figures is not None:
            differing = self.figures[:, np.append([True] * 3, (self.figures[:, 3:] != self.figures[0, 3:]).any(axis=0))]
            blanks += FIGURES
            first, alike = self.figures[0, 3:].tolist(), (self.figures[:, 3:] == self.figures[0, 3:]).all(axis=0)
            values = {key: value if same else ... for key, value, same in zip(values, first, alike, strict=True)}
        entry |= dict.fromkeys(blanks, ...)
        return b'{%s,"values":{%s}}' % (_with_blanks(entry), _with_blanks(values)), differing

    def json(self, row: int) -> bytes:
        """The same as that of `filled`, in a fraction of the time."""
        template, differing = self._template
        figures = [] if differing is None else as_json(differing[row].tolist())[1:-1].split(b",")
        words = [_word(words[row]) for words in self.words.values()]
        if self._quotes:
            words.append(as_json(of_member(self.check.notes, self.members[row])))
        return template % (*figures[:3], *words, *figures[3:])

    @cached_property
    def constant_json(self) -> bytes | None:
        return None if self.words or self._quotes or self.figures is not None else as_json(self.check.to_dict())


_word = lru_cache(maxsize=4096)(as_json)


def _with_blanks(entry: Mapping[str, Any]) -> bytes:
    def text(value: Any) -> bytes:
        return b"%s" if value is ... else as_json(value).replace(b"%", b"%%")

    return b",".join(text(key) + b":" + text(value) for key, value in entry.items())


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

    def checks(self, member: int) -> tuple[Check, ...]:
        forms, rows = self._places[:, member].tolist()
        return tuple([self._forms[n].filled(row) for n, row in zip(forms, rows, strict=True) if n >= 0])

    def json(self, member: int) -> bytes:
        forms, rows = self._places[:, member].tolist()
        own = ((self._forms[n], row) for n, row in zip(forms, rows, strict=True) if n >= 0)
        return b",".join([form.constant_json or form.json(row) for form, row in own])
