"""Single bent-up bars: which way each rises, and which of the bottom bars it was."""

from collections import defaultdict
from dataclasses import dataclass

from compliance.model.member import Member
from compliance.model.reinforcement import BentBars, circle_area

SAME_PLACE = 1.0
"""mm."""


@dataclass(frozen=True)
class Bend:
    bars: BentBars
    at: float
    support: float
    """The one that it rises toward."""
    taken: dict[int, float]
    """By entry of the member's bars, the share of it that leaves the bottom here."""

    @property
    def sense(self) -> int:
        """The sign of the shear that it can carry."""
        return 1 if self.support < self.at else -1


def supports_by_distance(member: Member, at: float) -> list[float]:
    nodes = member.beam.nodes.tolist()
    held = nodes[member.ends[0] == "free" : len(nodes) - (member.ends[1] == "free")]
    return sorted(held, key=lambda x: abs(x - at))


def bends(member: Member) -> list[Bend]:
    """A bent-up bar is one of the bottom bars of its diameter, where there are any."""
    found: list[Bend] = []
    gone: dict[tuple[int, float, int], float] = defaultdict(float)
    for bent in member.bent_bars:
        if bent.at is None:
            continue
        bend = Bend(bent, bent.at, supports_by_distance(member, bent.at)[0], {})
        wanted = bent.count * circle_area(bent.diameter)
        for i in _sources(member, bend):
            bars, key = member.bars[i], (i, bend.support, bend.sense)
            whole = bars.total_area(member.outline) / (1 - bars.corrosion)
            if (area := min(wanted, whole - gone[key])) > 1e-6:
                bend.taken[i] = area / whole
                gone[key] += area
                wanted -= area
        found.append(bend)
    return found


def _sources(member: Member, bend: Bend) -> list[int]:
    """First the entries that end at the bend. Then those whose loss costs most: the longest, and the lowest."""
    section, ranked = member.outline, []
    for i, bars in enumerate(member.bars):
        z = min(z for _, z in bars.at) if bars.at else bars.z(section) if bars.is_row else 0
        beyond, before = (bend.sense * (bend.at - x) for x in bars.limits(member.length)[:: bend.sense])
        alike = abs((bars.diameter or bend.bars.diameter) - bend.bars.diameter) < 1e-6
        if alike and z < section.height / 2 and beyond >= -SAME_PLACE and before < 0:
            ranked.append((beyond > SAME_PLACE, -beyond, z, i))
    return [i for *_, i in sorted(ranked)]
