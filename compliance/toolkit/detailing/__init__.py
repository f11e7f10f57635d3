"""Cover, spacing, anchorage, laps and ties."""

from compliance.toolkit.detailing.endings import Bond, across_laps, with_end_supports
from compliance.toolkit.detailing.measures import (
    Ending,
    all_bars,
    bar_count,
    carried_to_supports,
    clear_spacing,
    compressed_entries,
    cover_to_strands,
    covers,
    cross_bars,
    least_side,
    leg_spacing,
    lengths,
    require_diameters,
    room_around_bars,
    side_bars_gap,
    those_that_apply,
)
from compliance.toolkit.detailing.ties import closed_ties, closer_ties, corner_bars, held_bars, without_unheld_bars

__all__ = [
    "Bond",
    "Ending",
    "across_laps",
    "all_bars",
    "bar_count",
    "carried_to_supports",
    "clear_spacing",
    "closed_ties",
    "closer_ties",
    "compressed_entries",
    "corner_bars",
    "cover_to_strands",
    "covers",
    "cross_bars",
    "held_bars",
    "least_side",
    "leg_spacing",
    "lengths",
    "require_diameters",
    "room_around_bars",
    "side_bars_gap",
    "those_that_apply",
    "with_end_supports",
    "without_unheld_bars",
]
