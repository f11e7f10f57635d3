"""Where the steel of a member is, station by station."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from compliance.arrays import Array
from compliance.mechanics.steel import Layers
from compliance.model import Member
from compliance.model.bends import bends
from compliance.model.stretch import Stretch, covers
from compliance.plugin.actions import Stations
from compliance.plugin.batch import is_mixed, measured
from compliance.text import say


@dataclass(frozen=True)
class Links:
    """The stirrups by station, or once for all. Where there are none, the area is zero."""

    area: Array
    spacing: Array
    diameter: Array
    legs: Array
    yield_strength: Array
    closed: Array


@dataclass(frozen=True)
class Bent:
    """The same for bent-up bars at a spacing."""

    area: Array
    spacing: Array
    angle: Array
    yield_strength: Array

    @property
    def sin(self) -> Array:
        return np.sin(self.angle)

    @property
    def cos(self) -> Array:
        return np.cos(self.angle)


def presence(member: Member, stations: Stations, zone: Stretch) -> Array:
    if not zone.is_partial:
        return np.ones(1)
    return covers(*zone.limits(member.length), stations.x, stations.from_left).astype(float)


def bars_present(member: Member, stations: Stations) -> list[Array]:
    """For each entry of the bars, the share of it that is there and has not been bent up."""
    left = [presence(member, stations, bars) for bars in member.bars]
    for bend in bends(member):
        beyond = covers(min(bend.at, bend.support), max(bend.at, bend.support), stations.x, stations.from_left)
        left = [np.round(own - bend.taken.get(i, 0) * beyond, 12).clip(0) for i, own in enumerate(left)]
    return left


def notes_on_bends(member: Member) -> Iterator[str]:
    for bend in bends(member):
        if not bend.taken:
            text = "The bars bent up at x = {x:.2f} m match no bottom bars there, so they count only in shear."
            yield say(text, x=bend.at / 1e3)
        for entry in bend.taken:
            text = (
                "The bars bent up at x = {x:.2f} m are taken from bars {n}. From there to the support they count "
                "as neither bottom nor top steel."
            )
            yield say(text, x=bend.at / 1e3, n=entry + 1)


def layers_at(member: Member, stations: Stations) -> Layers:
    """The rows of bars, then the tendons, in the model's order. A layer that is absent has no area."""
    section, prestress = member.outline, member.prestress
    rows: list[tuple[Array | float, Array | float, Array | float]] = []
    left = bars_present(member, stations)
    for bar in member.placed:
        y, z, area = measured(bar, attrgetter("y", "z", "area"))
        rows.append((y, z, area * left[bar.entry]))
    for tendon, path in zip(prestress.tendons if prestress else (), member.paths, strict=True):
        area = tendon.area(prestress.strand) if prestress else 0
        if not tendon.profile:
            rows.append((section.middle_at(tendon.z(section)), tendon.z(section), area))
            continue
        z = path.height.at(stations.x)[0]
        middle = section.y_c if section.balanced else np.array([section.middle_at(height) for height in z])
        present = covers(path.joints[0], path.joints[-1], stations.x, stations.from_left)
        rows.append((middle + path.offset.at(stations.x)[0], z, np.where(present, area, 0.0)))
    names = [say("bars {n}", n=bar.entry + 1) for bar in member.placed]
    names += [say("tendon {n}", n=n + 1) for n in range(len(member.paths))]
    layouts = len(stations) if is_mixed(member) else max((np.size(value) for row in rows for value in row), default=1)
    table = np.empty((3, len(rows), layouts))
    for i, row in enumerate(rows):
        table[0, i], table[1, i], table[2, i] = row
    y, z, areas = table.transpose(0, 2, 1)
    return Layers(y, z, areas, np.zeros_like(z), np.arange(len(rows)) >= len(member.placed), tuple(names))


def _by_station(member: Member, stations: Stations, zones: Sequence[Stretch], *keys: str) -> Array:
    """The second key is a spacing, which stays above zero so that it can divide."""
    own = (measured(zone, attrgetter(*keys)) * presence(member, stations, zone) for zone in zones)
    found = sum(own, np.zeros((len(keys), 1)))
    found[1] = np.where(found[0] > 0, found[1], 1.0)
    return found


def links_at(member: Member, stations: Stations) -> Links:
    keys = "area", "spacing", "diameter", "legs", "steel.yield_strength", "closed"
    return Links(*_by_station(member, stations, member.stirrups, *keys))


def bent_at(member: Member, stations: Stations) -> Bent:
    zones = [zone for zone in member.bent_bars if zone.at is None]
    return Bent(*_by_station(member, stations, zones, "area", "spacing", "angle", "steel.yield_strength"))
