"""Columns of numbers as people and programs write them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from compliance.arrays import Array, Indices
from compliance.errors import InputError, Problem
from compliance.units import tidy
from compliance_tables.finding import error_in
from compliance_tables.header import Header

OTHER = {".": ",", ",": "."}
MOST_PROBLEMS = 20
_PLAIN_COLUMN = re.compile(r"[0-9eE+\-.,\n]*")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([ .,'’])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]*)?")
_DOUBTFUL = r"[+-]?[1-9][0-9]{0,2}\%s[0-9]{3}$"
_EITHER = {mark: re.compile("^" + _DOUBTFUL % mark, re.MULTILINE) for mark in OTHER}
_THREE_DECIMALS = {mark: re.compile(rf"\{mark}[0-9][0-9][0-9]$", re.MULTILINE) for mark in OTHER}
"""Part of `_EITHER`, and far quicker to rule out, since it begins with a fixed letter."""
_SURE = {mark: re.compile(rf"^(?!{_DOUBTFUL % mark})[^\n{mark}]*\{mark}.*", re.MULTILINE) for mark in OTHER}


@dataclass
class _Mark:
    """How a sheet uses the point, or the comma."""

    decimal: str | None = None
    """A cell in which it surely is the decimal mark."""
    groups: bool = False
    doubtful: tuple[str, str] | None = None
    """The place and the text of the first cell like 1.234."""
    cells: list[tuple[Array, str]] = field(default_factory=list)
    """Parts of columns with such cells, kept until it is sure that the mark is decimal."""


class Numbers:
    """Reads a sheet's numbers part by part. Whether 1.234 is above a thousand is settled at the end, for all."""

    def __init__(self, header: Header, declared: str | None, usual: str | None) -> None:
        self._header, self._declared, self._usual = header, declared, usual
        self._marks = {mark: _Mark() for mark in OTHER}
        self.problems: list[Problem] = []

    def read(self, cells: Sequence[object], lines: Indices, column: int, optional: bool = False) -> Array:
        try:
            text = "\n".join(cells)  # type: ignore[arg-type]
        except TypeError:
            if set(map(type, cells)) <= {float, int}:
                return self._bounded(np.array(cells, dtype=float), lines, column, False)
            text = "?"
        try:
            if not _PLAIN_COLUMN.fullmatch(text) or text.count("\n") != len(cells) - 1:
                raise ValueError
            pointed: Sequence[Any] = text.replace(",", ".").split("\n") if "," in text else cells
            values = np.fromiter(map(float, pointed), float, len(cells))
        except ValueError:
            read = [self._one(cell, line, column, optional) for cell, line in zip(cells, lines.tolist(), strict=True)]
            values, text = np.array([value for value, _ in read]), "\n".join(plain for _, plain in read)
        for mark, use in self._marks.items():
            if mark in text:
                if not use.decimal and (sure := _SURE[mark].search(text)):
                    use.decimal = sure[0]
                if not use.doubtful and _THREE_DECIMALS[mark].search(text) and (either := _EITHER[mark].search(text)):
                    use.doubtful = self._header.place(lines[text.count("\n", 0, either.start())], column), either[0]
                if use.doubtful and (not use.decimal or self._declared == OTHER[mark]):
                    use.cells.append((values, text))
        return self._bounded(values, lines, column, True)

    def _bounded(self, values: Array, lines: Indices, column: int, may_be_nan: bool) -> Array:
        for i in np.flatnonzero((np.abs(values) > 1e15) | (np.isnan(values) & (not may_be_nan))).tolist():
            self._refuse(self._header.place(lines[i], column), "is too large; check the number and its unit")
        return values

    def _one(self, cell: object, line: int, column: int, optional: bool) -> tuple[float, str]:
        """The value, and the text if it has at most one mark."""
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return float(cell), ""
        text = tidy(cell).removeprefix("'") if isinstance(cell, str) else "?"
        if _NUMBER.fullmatch(text):
            return float(text.replace(",", ".")), text
        if grouped := _GROUPED.fullmatch(text):
            if grouped[1] in OTHER:
                self._marks[grouped[1]].groups = True
            if grouped[2]:
                self._marks[grouped[2]].decimal = text
            return float(text.replace(grouped[1], "").replace(",", ".")), ""
        if text or not optional:
            fault = error_in(text) or (
                f'"{str(cell)[:40]}" is not a number; write the number alone'
                if text
                else "is empty; write 0 if it is zero"
            )
            self._refuse(self._header.place(line, column), fault)
        return np.nan, ""

    def _refuse(self, place: str, message: str) -> None:
        self.problems.append(Problem(self._header.source, place, message))
        if len(self.problems) >= MOST_PROBLEMS:
            raise InputError(*self.problems)

    def settle(self) -> None:
        """Raises what was found. Where a mark turns out to part thousands, mends the arrays handed out."""
        for mark, use in self._marks.items():
            other = self._marks[OTHER[mark]]
            if self._declared == OTHER[mark] and use.decimal:
                self._refuse(
                    "", f'holds "{use.decimal}", but forces.decimal is "{self._declared}"; correct one of them'
                )
            if not use.doubtful or self._declared == mark:
                continue
            if self._declared or (use.groups and not use.decimal):
                for values, text in use.cells:
                    thousands = np.array([bool(_EITHER[mark].match(cell)) for cell in text.split("\n")])
                    values[thousands] = np.round(values[thousands] * 1000)
            elif other.decimal or use.groups or not (use.decimal or (self._usual == mark and not other.doubtful)):
                place, cell = use.doubtful
                beside = other.decimal or (other.doubtful and other.doubtful[1])
                ambiguous = f'"{cell}" is ambiguous' + (f' beside "{beside}"' if beside else "")
                remedy = 'save the table without thousands separators, or set forces.decimal to "," or "."'
                self._refuse(place, f'{ambiguous}: "{mark}" may be a decimal mark or part thousands; {remedy}')
        if self.problems:
            raise InputError(*self.problems)
