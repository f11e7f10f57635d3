"""Text without quotation marks, cut straight into columns. A list for each row would cost more than all the rest."""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from compliance.arrays import Indices


@dataclass(frozen=True)
class Block:
    """Rows of one length, held by column."""

    columns: Sequence[Sequence[str]]

    def __len__(self) -> int:
        return len(self.columns[0])

    def __getitem__(self, row: int) -> list[str]:
        return [column[row] for column in self.columns]


@dataclass(frozen=True)
class Unquoted:
    """A text in which each line is one row, and each separator ends a cell."""

    data: bytes
    separator: str
    line_ends: Indices

    @staticmethod
    def fits(data: bytes) -> bool:
        return b'"' not in data and (b"\r" not in data or data.count(b"\r") == data.count(b"\r\n"))

    def parts(self, skipped: int, size: int, width: int) -> Iterator[Block | list[list[str]]]:
        """After `skipped` rows, at least one, `size` rows at a time: as a block if each has `width` cells."""
        starts = (self.line_ends[skipped - 1 :: size] + 1).tolist()
        for start, end in pairwise([*starts, len(self.data)]):
            if start < end:
                yield self._split(self.data[start:end].decode().replace("\r", "").removesuffix("\n"), width)

    def _split(self, text: str, width: int) -> Block | list[list[str]]:
        separator, breaks = self.separator, text.count("\n")
        # Each line break becomes a cell of its own, and so shows whether the rows are of one length.
        flat = text.replace("\n", f"{separator}\n{separator}")
        cells, step = flat.split(separator), width + 1
        if len(cells) != breaks * step + width or cells[width::step].count("\n") != breaks:
            return list(csv.reader(text.split("\n"), delimiter=separator, skipinitialspace=True))
        if " " in flat and (flat.startswith(" ") or f"{separator} " in flat):
            cells = [cell.lstrip(" ") for cell in cells]
        return Block([cells[column::step] for column in range(width)])
