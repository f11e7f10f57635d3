"""The member, storey and case of each row."""

from collections.abc import Callable, Sequence

import numpy as np

from compliance.arrays import Indices, Mask
from compliance.errors import InputError, Problem
from compliance.plugin import Labels, TableFile
from compliance.text import folded, matches
from compliance_tables.cells import Cells
from compliance_tables.finding import error_in
from compliance_tables.header import Header
from compliance_tables.indices import blank, compact, joined, paired

_USED = ("member", "at", "case", "storey", "unique", "type", "step", "key", "order")


class Columns:
    """The columns of names in one sheet."""

    def __init__(self, file: TableFile, header: Header, cells: Cells) -> None:
        self._file, self._header, self._cells = file, header, cells
        self.continued: list[int] = []
        """The columns in which an empty cell stood for the one above."""
        self._refuse_errors()
        self.storey = self._storey()
        self.member = self.filled(self._ids())
        self._part_namesakes()
        self.piece: Indices = joined(self.member.index, self.storey.index) if self.storey else self.member.index
        self.case = self.filled(header.columns["case"], self.piece) if "case" in header.columns else self._titled()
        self.passed_over = self._passed_over()
        """The columns of cases that some row fills in vain."""

    def _passed_over(self) -> Sequence[int]:
        header, columns = self._header, self._header.columns.get("case", ())
        if len(columns) < 2:
            return ()
        first, last = (self._fit(column, bool) for column in (columns[0], columns[-1]))
        for column in header.columns.get("basis", ()):
            # Taken for a combination, a load case would go unfactored.
            if (wrong := last & self._fit(column, lambda name: folded(name) == "loadcase")).any():
                place = header.place(self._cells.lines[wrong.argmax()], columns[-1])
                raise InputError(Problem(header.source, place, "is filled in a row of a load case; empty it"))
        return columns[:1] if (first & last).any() else ()

    def _fit(self, column: int, test: Callable[[str], bool]) -> Mask:
        labels = self._cells.names[column]
        return np.array(list(map(test, labels.names)), dtype=bool)[labels.index]

    def _refuse_errors(self) -> None:
        header, cells = self._header, self._cells
        for column in sorted(i for role in _USED for i in header.columns.get(role, ()) if i in cells.names):
            labels = cells.names[column]
            for i, name in enumerate(labels.names):
                if name.startswith(("#", "Err:")) and (error := error_in(name)):
                    place = header.place(cells.lines[(labels.index == i).argmax()], column)
                    raise InputError(Problem(header.source, place, error))

    def _storey(self) -> Labels | None:
        columns = self._header.columns.get("storey", ())
        if not (columns and any(self._cells.names[columns[0]].names)):
            return None
        return self.filled(columns, optional=self._header.layout.name == "plain")

    def _ids(self) -> Sequence[int]:
        """ETABS gives each member a unique name and a label, and a model may use either."""
        columns, file = self._header.columns["member"], self._file
        if self._header.layout.name != "ETABS":
            return columns

        def fit(column: int) -> tuple[int, int]:
            labels = self._cells.names[column]
            names = list(filter(None, labels.names))
            if self.storey and column != columns[0] and not any(map(file.is_member, names)):
                names += [f"{name})" for name in paired(labels, self.storey, " (").names]
            return sum(map(file.is_member, names)), sum(matches(name, file.settings.ignore_members) for name in names)

        fits = list(map(fit, columns))
        # Where the model knows neither, the label is what the engineer will recognise.
        return [columns[fits.index(max(fits))] if any(max(fits)) else columns[-1]]

    def _part_namesakes(self) -> None:
        """Two towers may each have a C1 on L1. Their unique names tell them apart."""
        header, member = self._header, self.member
        columns = header.columns["member"][:1] if header.layout.name == "ETABS" else header.columns.get("unique", ())
        if not columns or "" in (unique := self._cells.names[columns[0]]).names:
            return
        unique = compact(list(map(folded, unique.names)), unique.index)
        storey = self.storey or blank(len(member.index))
        piece = joined(member.index, storey.index)
        one = np.zeros(piece.max() + 1, dtype=np.intp)
        one[piece] = unique.index
        if (shared := (np.bincount(piece, unique.index != one[piece]) > 0)[piece]).any():
            self.storey = paired(storey, Labels(["", *unique.names], np.where(shared, unique.index + 1, 0)), ", ")

    def _titled(self) -> Labels:
        titles = self._cells.titles
        return compact(list(titles.values()), np.searchsorted(list(titles), self._cells.lines) - 1)

    def filled(self, columns: Sequence[int], within: Indices | None = None, optional: bool = False) -> Labels:
        """By row, the last of these columns that is filled: a rib before its member, a combination before a case."""
        names: dict[str, int] = {"": 0}
        index: Indices = np.zeros(len(self._cells.lines), dtype=np.intp)
        for column in columns:
            labels = self._cells.names[column]
            here = np.array([names.setdefault(name, len(names)) for name in labels.names])[labels.index]
            index = np.where(here > 0, here, index)
        if not index.all():
            repeated = (index[1:] == index[:-1]) & (index[1:] > 0) & (within is None or within[1:] == within[:-1])
            # In a column that writes its labels out where they repeat, an empty cell is a loss.
            if index[0] and not repeated.any():
                index = index[np.maximum.accumulate(np.where(index > 0, np.arange(len(index)), 0))]
                self.continued.append(columns[0])
            elif not optional:
                place = self._header.place(self._cells.lines[index.argmin()], columns[0])
                raise InputError(Problem(self._header.source, place, "is empty; fill it in, or remove the row"))
        return compact(list(names), index)
