"""Keys that a model may state, but on which nothing in that member depends."""

from collections.abc import Iterator, Sequence

from compliance.model.document import Model
from compliance.model.member import Member
from compliance.text import Verbatim, listed, say

OF_SERVICE = ("modulus", "cement", "creep", "shrinkage")


def unused_keys(model: Model) -> list[str]:
    alike: dict[tuple[int, ...], list[Member]] = {}
    for member in model.members:
        alike.setdefault(member.definition, []).append(member)
    found: dict[str, list[str]] = {}
    for members in alike.values():
        if keys := ", ".join(_unused(members)):
            found.setdefault(keys, []).extend(member.id for member in members)
    warnings: list[str] = [
        say(
            "Member {ids}: nothing depends on these keys, so they are not used: {keys}.",
            ids=listed(ids, 5),
            keys=Verbatim(keys),
        )
        for keys, ids in found.items()
    ]
    if model.seismic and not any(case.acts_in == "seismic" for case in model.cases.values()):
        warnings.append(say("No case is seismic, so [seismic] is not used."))
    return warnings


def _unused(members: Sequence[Member]) -> Iterator[str]:
    """Of members that differ only in their forces, the keys that none of them uses."""
    member = members[0]
    flat, column = member.is_over_column, member.is_compression_member
    pretensioned = bool(member.prestress and not member.prestress.post_tensioned)
    stirrups = {key for zone in member.stirrups for key in zone.model_fields_set}
    bars = {key for entry in member.bars for key in entry.model_fields_set}

    def acts(*components: str) -> bool:
        return any(m.force_table.component(name).any() for m in members for name in components)

    if member.span and column and member.section.shape not in ("tee", "i"):
        yield "span"
    yield from (key for key in member.idle_keys if getattr(member, key))
    idle = dict.fromkeys(OF_SERVICE, flat) | {"curing": not member.prestress, "unit_weight": not member.own_weight}
    yield from (
        f"concrete.{key}" for key, is_idle in idle.items() if is_idle and key in member.concrete.model_fields_set
    )
    idle = {"hooked": column, "from_left": flat}
    yield from (f"bars.{key}" for key, is_idle in idle.items() if is_idle and key in bars)
    idle = {
        "legs_y": "legs_y" in stirrups and not (column or acts("V_y", "M_z")),
        "close_spacing": not (column or pretensioned or "lap" in bars),
    }
    yield from (f"stirrups.{key}" for key, is_idle in idle.items() if is_idle and key in stirrups)
    if (prestress := member.prestress) and prestress.strand.wire == "plain":
        idle = {"release": True, "bond": bool(prestress.transmission_length)}
        yield from (
            f"prestress.{key}" for key, is_idle in idle.items() if is_idle and key in prestress.model_fields_set
        )
    if not (pretensioned or member.end_anchorage) and any(row.x is not None for row in member.forces):
        yield "forces.x"
