"""Naming the stations of a table, so that the rows of one place combine."""

import re

import numpy as np

from compliance.arrays import Array, Indices, Mask
from compliance.errors import InputError, Problem
from compliance.plugin import Labels
from compliance_tables.cells import Cells
from compliance_tables.header import Header
from compliance_tables.indices import joined, turns

SIDES = ("", " (−)", " (+)")
"""Where a force jumps, a station has a row just before it and one just after."""


def of_names(at: Labels) -> Labels:
    """2,50 and 2.5 are one station."""
    number = re.compile(r"[0-9]{1,12}([.,][0-9]+)?")
    return Labels([f"{float(n.replace(',', '.')):.12g}" if number.fullmatch(n) else n for n in at.names], at.index)


def of_positions(
    header: Header, cells: Cells, piece: Indices, series: Indices, unused: Mask
) -> tuple[Indices, Labels, Array, Array]:
    """The rows to use, some of them twice; the station of each; its distance from the nearer end and from the start.

    A piece is one member on one storey, and a series is one set of forces of one case.
    """
    position, count = positions_of(cells), len(cells.lines)
    positions, at = np.unique(position, return_inverse=True)
    place, side = joined(piece, at), np.zeros(count, int)
    if header.layout.positions:
        key = joined(place, series)
        turn, repeats = turns(key, rank_of(header, cells)), np.bincount(key)[key]
        # A third row takes the place of the second, and is refused as a repeated one if its member is checked.
        side = np.where((repeats > 1) & ~unused, turn.clip(max=1) + 1, 0)
        if side.any():
            _refuse_false_sides(header, cells, joined(piece, series), key, side)
    # A case with one row where another has two is the same on both sides.
    both = np.flatnonzero((side == 0) & (np.bincount(place, side) > 0)[place])
    side[both] = 1
    rows, side = np.append(np.arange(count), both), np.append(side, np.full(len(both), 2))
    order = np.lexsort((side, position[rows], piece[rows]))
    rows, side = rows[order], side[order]

    kinds, station = np.unique(at[rows] * 3 + side, return_inverse=True)
    metres = [f"{value / 1e3:.10g} m" for value in positions.tolist()]
    names = [metres[k // 3] + SIDES[k % 3] for k in kinds.tolist()]
    # The last station is at the end or short of it, so no distance is overstated.
    length = np.zeros(piece.max() + 1)
    np.maximum.at(length, piece, position)
    return rows, Labels(names, station), np.minimum(position, length[piece] - position).clip(0)[rows], position[rows]


def positions_of(cells: Cells) -> Array:
    return cells.quantities["at"].round(1) + 0.0


def rank_of(header: Header, cells: Cells) -> Array:
    """The program's own count of its rows, where it has one."""
    if "order" not in header.columns:
        return np.zeros(len(cells.lines))
    labels = cells.names[header.columns["order"][0]]
    return np.array([float(name) if name.isdecimal() else 0 for name in labels.names])[labels.index]


def _refuse_false_sides(header: Header, cells: Cells, run: Indices, key: Indices, side: Indices) -> None:
    """A member's ends have one side. Where every station comes twice, the rows are bounds, steps or storeys."""
    doubled = (np.bincount(run, side == 0) == 0)[run] & (side == 2)
    if not doubled.any():
        return
    first = np.zeros(key.max() + 1, dtype=np.intp)
    first[key[side == 1]] = np.flatnonzero(side == 1)
    for column in header.columns.get("other", ()):
        index = cells.names[column].index
        if (differs := doubled & (index != index[first[key]])).any():
            row = int(differs.argmax())
            message = (
                f"is all that tells this row from row {cells.lines[first[key[row]]]}; name the column as `step` or "
                "`storey` in forces.columns, or if they are two sides of a station, list it in forces.ignore_columns"
            )
            raise InputError(Problem(header.source, header.place(cells.lines[row], column), message))
    if (several := doubled & (np.bincount(run, side == 1) > 1)[run]).any():
        row = int(several.argmax())
        message = (
            f"repeats row {cells.lines[first[key[row]]]}, and every station of this member and case comes twice or "
            'more; add a column "Step" that tells Max from Min or names the steps, or a column "Storey"'
        )
        raise InputError(Problem(header.source, f"row {cells.lines[row]}", message))
