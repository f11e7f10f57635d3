"""What a drafted model still leaves to its user."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from compliance.errors import InputError, Problem
from compliance.model.base import Location, dotted

FILL_IN = "FILL IN"
MOST_PROBLEMS = 200


def refuse_unfilled(path: Path, content: Mapping[str, object]) -> None:
    """One line for each case and member, in place of an error for each value that cannot be read."""
    found: dict[str, list[str]] = {}
    members = content.get("members")
    for place in _places(content, ()):
        depth = 2 if place[0] in ("members", "cases") and len(place) > 2 else len(place) - 1
        owner = dotted(place[:depth])
        if place[0] == "members" and depth == 2 and isinstance(members, list) and isinstance(place[1], int):
            member = members[place[1]]
            owner = f"member {member['id']}" if isinstance(member, dict) and "id" in member else owner
        found.setdefault(owner, []).append(str(place[depth]))
    problems = [
        Problem(str(path), owner, f'fill in {", ".join(dict.fromkeys(keys))}; replace each "{FILL_IN}" with its value')
        for owner, keys in found.items()
    ]
    if problems:
        raise InputError(*problems[:MOST_PROBLEMS])


def _places(value: object, place: Location) -> Iterator[Location]:
    if value == FILL_IN:
        yield place
    elif isinstance(value, Mapping):
        for key, item in value.items():
            yield from _places(item, (*place, key))
    elif isinstance(value, list):
        for i, item in enumerate(value):
            yield from _places(item, (*place, i))
