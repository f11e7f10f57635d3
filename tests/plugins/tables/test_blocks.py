"""Unquoted text is cut into columns by a shorter way, which must read what the csv module reads."""

import csv
import io
import random

import numpy as np
import pytest

import compliance
from compliance_tables import cells
from compliance_tables.blocks import Block, Unquoted
from exports import CLEAN, read

CELLS = ["1", "-2.5", "1,5", "", " ", " a", "a ", "a b", "č", "\t", "\u2028", "\x0c", "\x85", "'", "\\"]


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_the_rows_are_those_of_the_csv_module(separator):
    rng, blocks = random.Random(1), 0
    for _ in range(500):
        widths = rng.choices([0, 1, 2, 3, 4], [1, 1, 1, 15, 1], k=rng.randint(2, 9))
        ending, skipped = rng.choice(["\n", "\r\n"]), rng.randint(1, 2)
        text = ending.join(separator.join(rng.choices(CELLS, k=width)) for width in widths) + rng.choice(["", ending])
        data = text.encode()
        assert Unquoted.fits(data)
        ends = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
        parts = list(Unquoted(data, separator, ends).parts(skipped, 3, 3))
        expected = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True))
        assert [part[i] for part in parts for i in range(len(part))] == expected[skipped:]
        blocks += sum(isinstance(part, Block) for part in parts)
    assert blocks > 100


REGIONAL = CLEAN.replace(",", ";").replace(".", ",")
TABLES = {
    "clean": CLEAN,
    "decimal commas": REGIONAL,
    "bom": CLEAN.encode("utf-8-sig"),
    "quotes": CLEAN.replace("čelo", '"čelo,\nleft"'),
    "blank lines": CLEAN.replace("\n", "\n\n,,,,,\n"),
    "mixed line ends": CLEAN.replace("\n", "\r", 2),
    "headings again": CLEAN.replace("R,2.5,g", CLEAN.splitlines()[0] + "\nR,2.5,g"),
    "spaces": CLEAN.replace(",", " , "),
    "no number": CLEAN.replace("1234.5", " much"),
    "empty cell": CLEAN.replace("1234.5", ""),
    "a cell too many": CLEAN.replace("1234.5", "1234,5"),
    "ambiguous": REGIONAL.replace("1234,5", "1.234"),
    "no rows": CLEAN.splitlines()[0],
}


@pytest.mark.parametrize("size", [1, 3, cells.PART])
@pytest.mark.parametrize("name", TABLES)
def test_both_ways_give_the_same_forces_or_errors(tmp_path, monkeypatch, name, size):
    def outcome():
        try:
            model = read(tmp_path, TABLES[name])
        except compliance.InputError as error:
            return str(error)
        table = model.members[0].force_table
        return table.stations, table.cases, table.values.tolist(), model.warnings

    monkeypatch.setattr(cells, "PART", size)
    quick = outcome()
    monkeypatch.setattr(Unquoted, "fits", lambda _: False)
    assert quick == outcome()
