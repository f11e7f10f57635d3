"""The questions that codes answer. Checks with one id stand side by side in a comparison."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from compliance.plugin import Criterion, Job, NotChecked, Rule
from compliance.plugin.code import BENT, EVERY_KIND

__all__ = ["standard_rules"]


class _Check(NamedTuple):
    title: str
    kinds: Collection[str] = Rule.kinds
    at_failure: bool = False


_CHECKS = {
    "bending": _Check("Bending and axial force", at_failure=True),
    "slenderness": _Check("Slenderness", at_failure=True),
    "ductility": _Check("Depth of the neutral axis", BENT, at_failure=True),
    "redistribution": _Check("Redistribution", BENT),
    "shear": _Check("Shear", at_failure=True),
    "shear.y": _Check("Shear along the second axis", at_failure=True),
    "shear.flange": _Check("Shear between web and flange", at_failure=True),
    "shift": _Check("Extra tension from shear", at_failure=True),
    "torsion": _Check("Torsion", at_failure=True),
    "punching": _Check("Punching", ["flat_slab"], at_failure=True),
    "seismic.axial": _Check("Axial load in an earthquake"),
    "seismic.detailing": _Check("Detailing for earthquakes", EVERY_KIND),
    "stress.transfer.compression": _Check("Compression at transfer"),
    "stress.transfer.tension": _Check("Tension at transfer"),
    "stress.service.compression": _Check("Compression in service"),
    "stress.service.tension": _Check("Tension in service"),
    "stress.service.steel": _Check("Bar stress in service"),
    "stress.tendon": _Check("Tendon stress"),
    "decompression": _Check("Decompression"),
    "tension_steel": _Check("Steel for the tension wedge"),
    "crack_width": _Check("Crack width"),
    "deflection": _Check("Deflection", BENT),
    "deflection.span_depth": _Check("Span over depth", BENT),
    "camber": _Check("Camber", BENT),
    "anchorage": _Check("Anchorage of strands", at_failure=True),
    "end_block.bearing": _Check("End block: bearing"),
    "end_block.splitting": _Check("End block: splitting"),
    "end_block.spreading": _Check("End block: spreading"),
    "tendon_zone": _Check("Admissible zone"),
    "detailing.tendon_radius": _Check("Radius of tendons"),
    "detailing.duct_spacing": _Check("Spacing of ducts"),
    "detailing.duct_cover": _Check("Cover to ducts"),
    "detailing.least_steel": _Check("Least steel", EVERY_KIND, at_failure=True),
    "detailing.greatest_steel": _Check("Greatest steel", EVERY_KIND),
    "detailing.bar_spacing": _Check("Spacing of bars", EVERY_KIND, at_failure=True),
    "detailing.links": _Check("Least stirrups", at_failure=True),
    "detailing.cover": _Check("Cover", EVERY_KIND),
    "detailing.anchorage": _Check("Anchorage of bars", EVERY_KIND, at_failure=True),
    "detailing.lap": _Check("Laps", EVERY_KIND, at_failure=True),
    "principal_tension": _Check("Principal tension"),
    "stress.service.centric": _Check("Centric compression in service"),
    "transfer_strength": _Check("Strength at transfer"),
    "stress.transfer.centric": _Check("Centric compression at transfer"),
    "cracking_safety": _Check("Safety against cracking"),
}


def standard_rules(
    rules: Mapping[str, Callable[[Job], Sequence[Criterion | NotChecked]]],
    of_section: Collection[str] = (),
    batched: bool = False,
) -> list[Rule]:
    """From a function for each id, in the order of the report. The other arguments are those of `Rule`."""
    checks = [(name, _CHECKS[name], run) for name, run in rules.items()]
    return [Rule(name, c.title, run, c.kinds, name in of_section, c.at_failure, batched) for name, c, run in checks]
