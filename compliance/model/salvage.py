"""The faults that an earlier one would hide, so that a file's errors all come at once.

pydantic compares the parts of a table only once each part is sound. So the unsound parts are set aside, and what
remains is validated again.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pydantic import ValidationError

from compliance.model.base import Location, faults_of
from compliance.model.consistency import NEEDS_SPANS
from compliance.model.document import naming_faults
from compliance.model.member import KINDS, kind_of

Fault = tuple[Location, str]
ITEMS = ("bars", "stirrups", "bent_bars", "loads", "forces")
STAND_INS = {
    "id": "?",
    "concrete": {"f_ck": "120 MPa"},
    "section": {"shape": "rectangle", "width": "1 m", "height": "1 m"},
}


def hidden_faults(content: Mapping[str, Any], found: Sequence[Fault], context: dict[str, Any]) -> Iterator[Fault]:
    """`content` has a list of members."""
    members = content["members"]
    broken: dict[Any, set[Location]] = {}
    for place, _ in found:
        if place[:1] == ("members",) and len(place) > 1:
            broken.setdefault(place[1], set()).add(place[2:4])
    for m, places in broken.items():
        if isinstance(members[m], dict):
            yield from ((("members", m, *place), text) for place, text in _of_member(members[m], places, context))

    cases = content.get("cases", {})
    ids = [(m, member.get("id")) for m, member in enumerate(members) if isinstance(member, dict)]
    used = [use for m, _ in ids for use in _cases_used(members[m], ("members", m))] if isinstance(cases, dict) else []
    yield from naming_faults([(m, name) for m, name in ids if isinstance(name, str)], used, cases)


def _cases_used(owner: Any, place: Location) -> Iterator[tuple[Location, str]]:
    if isinstance(owner, dict):
        for key in ("loads", "forces"):
            for i, row in enumerate(owner[key] if isinstance(owner.get(key), list) else ()):
                if isinstance(row, dict) and isinstance(row.get("case"), str):
                    yield (*place, key, i, "case"), row["case"]
        yield from _cases_used(owner.get("survey"), (*place, "survey"))


def _of_member(member: dict[str, Any], broken: set[Location], context: dict[str, Any]) -> Iterator[Fault]:
    keys = {place[0] for place in broken if place}
    rest = {key: value for key, value in member.items() if key not in keys and key != "survey"}
    kept: dict[str | int, list[int]] = {}
    for name in ITEMS:
        if name in keys and isinstance(member.get(name), list) and (name,) not in broken:
            kept[name] = [i for i in range(len(member[name])) if (name, i) not in broken]
            rest[name] = [member[name][i] for i in kept[name]]
    if "section" not in rest:
        rest = {key: value for key, value in rest.items() if key not in ("bars", "prestress")}
    kind = kind_of(rest)
    try:
        KINDS[kind].model_validate(STAND_INS | rest | {"kind": kind}, context=context)
    except ValidationError as error:
        for (key, *below), text in (fault for fault in faults_of(error) if len(fault[0]) > 1):
            if key in (*ITEMS, "prestress") and NEEDS_SPANS not in text and "overlaps" not in text:
                if key in kept and isinstance(below[0], int):
                    below[0] = kept[key][below[0]]
                yield (key, *below), text
