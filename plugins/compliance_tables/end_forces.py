"""Forces on a member's ends, whose signs turn over at the second, as against forces in its sections."""

from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Indices, Mask
from compliance.errors import InputError, Problem
from compliance.plugin import TableFile
from compliance.text import Verbatim, say
from compliance_tables.cells import Cells
from compliance_tables.header import Header
from compliance_tables.indices import joined
from compliance_tables.layouts import KEYS, MAPPED, columns_of, places_of
from compliance_tables.offers import STAAD

NODES = ["Node", "Joint", "End", "Čvor", "Vozlišče"]
ROUND_OFF = 1.0
ALIKE = 0.15
"""Of their sum, the most by which opposite axial forces differ; the member's weight lies between them."""


@dataclass(frozen=True)
class Ends:
    turned: Mask | None = None
    """By row, whether its signs are to be turned over."""
    warning: str | None = None
    gap: str | None = None


def read_ends(file: TableFile, header: Header, cells: Cells, piece: Indices, series: Indices, at: Indices) -> Ends:
    """`at` numbers the stations, and rises along the member if they are distances."""
    stated, mapped = file.settings.end_forces, header.layout.name == MAPPED
    if stated is False or not (stated or mapped or header.layout.name == "plain"):
        return Ends()
    source, doubtful = Verbatim(header.source), False
    if stated or (mapped and header.columns["at"][0] in places_of(NODES, header.cells)):
        place = joined(piece, at)
        stations = np.bincount(piece[np.unique(place, return_index=True)[1]])
        if (stations == 2).all() and (stated or columns_of(STAAD, header.cells).keys() >= set(KEYS)):
            text = say(
                "{source} is read as forces on the members' ends, so the signs are turned over at each member's "
                "second end. If they are forces in its sections, set forces.end_forces = false.",
                source=source,
            )
            return Ends(_at_second_end(piece, place, "at" in cells.quantities), None if stated else text)
        if stated:
            row = int((stations != 2)[piece].argmax())
            message = (
                f"its member has {stations[piece[row]]} station(s), but forces.end_forces needs its two ends; give "
                "both and no others, or remove the key"
            )
            raise InputError(Problem(header.source, f"row {cells.lines[row]}", message))
        doubtful = bool((stations == 2).any())
    if not (doubtful or ("N" in cells.quantities and _opposite(cells.quantities["N"], piece, series))):
        return Ends()
    text = say(
        "{source} may hold forces on the members' ends, whose signs turn over at the second end: its stations are "
        "nodes, or N is equal and opposite at the two ends. Set forces.end_forces to true or false.",
        source=source,
    )
    # The plain layout has the model's signs by definition.
    return Ends(gap=text) if mapped else Ends(warning=text)


def _at_second_end(piece: Indices, place: Indices, by_distance: bool) -> Mask:
    if by_distance:
        return np.asarray(place % 2 == 1)
    return np.asarray(place != place[np.unique(piece, return_index=True)[1]][piece])


def _opposite(N: Array, piece: Indices, series: Indices) -> bool:
    """Whether that is so in most of the members and cases that have two rows and an axial force."""
    if len(N) > 2 * (piece.max() + 1) * (series.max() + 1):
        return False
    run = joined(piece, series)
    size = np.bincount(run, np.abs(N))
    loaded = (np.bincount(run) == 2) & (size > 2 * ROUND_OFF)
    return bool(2 * np.count_nonzero(loaded & (np.abs(np.bincount(run, N)) < ALIKE * size)) > loaded.sum())
