"""BAB87, the Yugoslav rules for reinforced concrete of 1987: a global safety factor."""

from pathlib import Path

from pydantic import Field, StrictBool

from compliance.plugin import BENT, EVERY_KIND, Angle, Assessment, Code, Options, Rule, hookimpl, say
from compliance.toolkit.beams import least_reactions
from compliance.toolkit.sections import ductile_detailing
from compliance_bab87 import (
    actions,
    allowable,
    bending,
    bond,
    columns,
    cracks,
    deflection,
    design,
    detailing,
    materials,
    punching,
    redistribution,
    seismic,
    shear,
    shift,
    torsion,
)
from compliance_bab87.materials import flanges
from compliance_bab87.materials.losses import tendon_forces
from compliance_bab87.prestress import final


class Bab87Options(Options):
    strut_angle: Angle | None = None
    allowable_stresses: StrictBool = Field(False, description="also check by the alternative method, with n = 10")


CODE = Code(
    id="bab87",
    name="BAB87",
    title="Pravilnik o tehničkim normativima za beton i armirani beton (Sl. list SFRJ 11/87)",
    year=1987,
    philosophy="Global safety factor: factored loads against the resistance of unreduced materials.",
    tables=sorted((Path(__file__).parent / "tables").glob("*.toml")),
    options=Bab87Options,
    rules=[
        Rule("bending", "Bending and axial force", bending.bending, at_failure=True),
        Rule("slenderness", "Slenderness", columns.slenderness, at_failure=True),
        Rule("ductility", "Depth of the neutral axis", bending.ductility, BENT, at_failure=True),
        Rule("redistribution", "Redistribution", redistribution.redistribution, BENT),
        Rule("shear", "Shear", shear.shear, at_failure=True),
        Rule("shear.y", "Shear along the second axis", shear.along_y, at_failure=True),
        Rule("shear.flange", "Shear between web and flange", shear.flange, at_failure=True),
        Rule("shift", "Extra tension from shear", shift.shift, at_failure=True),
        Rule("torsion", "Torsion", torsion.torsion, at_failure=True),
        Rule("punching", "Punching", punching.punching, ["flat_slab"], at_failure=True),
        Rule("seismic.axial", "Axial load in an earthquake", seismic.axial),
        Rule("seismic.detailing", "Detailing for earthquakes", ductile_detailing, EVERY_KIND),
        Rule("principal_tension", "Principal tension", allowable.principal_tension),
        Rule("stress.service.compression", "Compression in service", allowable.compression),
        Rule("stress.service.centric", "Centric compression in service", allowable.centric),
        Rule("stress.service.steel", "Bar stress in service", allowable.bar_stress),
        Rule("crack_width", "Crack width", cracks.crack_width),
        Rule("deflection", "Deflection", deflection.deflection, BENT),
        Rule("deflection.span_depth", "Span over depth", deflection.span_depth, BENT),
        Rule("anchorage", "Anchorage of strands", bending.strands, at_failure=True),
        Rule("detailing.least_steel", "Least steel", detailing.least_steel, EVERY_KIND, at_failure=True),
        Rule("detailing.greatest_steel", "Greatest steel", detailing.greatest_steel, of_section=True),
        Rule("detailing.bar_spacing", "Spacing of bars", detailing.bar_spacing, EVERY_KIND, at_failure=True),
        Rule("detailing.links", "Least stirrups", detailing.links, at_failure=True),
        Rule("detailing.cover", "Cover", detailing.cover, EVERY_KIND, of_section=True),
        Rule("detailing.anchorage", "Anchorage of bars", bond.anchorage, EVERY_KIND, at_failure=True),
        Rule("detailing.lap", "Laps", bond.lap, EVERY_KIND, at_failure=True),
    ],
    basis=lambda job: bending.resistance(job).rests_on,
    combinations=[actions.ultimate],
    tendon_forces=tendon_forces,
    failure=lambda job: bending.solved(job)[1],
    behaviour=lambda job: materials.behaviour(job, final(job)),
    column=columns.drawn,
    flange=flanges.overhang,
    design=design.DESIGNER,
    assessment=Assessment(
        "original", [f"factors.{key}" for key in actions.SYMBOLS], strengths=materials.CHARACTERISTIC
    ),
    reactions=lambda job: least_reactions(actions.ultimate(job)),
    situations=["accidental", "seismic"],
    assumptions=[
        "The regulation's own text was not at hand. Its values come from teaching texts and published calculations.",
        "In its symbols d is the overall depth, h the effective depth and T the shear force.",
        "Each permanent case is unfavourable or favourable, and each variable case present or absent.",
        "Load factors in bending follow the steel strain at failure. Shear takes those of a ductile failure.",
        "Concrete follows a parabola and a rectangle, and steel is elastic and then plastic. Bars do not displace "
        "concrete. A strand keeps its prestrain wherever it lies, and never carries compression.",
        "Shear is taken at the axis of a support, without reduction.",
        "An earthquake is combined by the rules of 1981, one direction at a time, with either sign.",
    ],
    not_covered=[
        "the corrections of cover for the way of building",
        "second-order effects in the frame as a whole, beyond the effective lengths that are given",
        "detailing for ductility, and capacity design",
        say("fatigue"),
        "lateral buckling of beams",
        "lightweight concrete",
        "the bond of pretensioned strands",
        "skin steel",
        "the steel of walls",
    ],
)


@hookimpl
def compliance_codes() -> list[Code]:
    return [CODE]


@hookimpl
def compliance_catalogues() -> list[Path]:
    return [Path(__file__).parent / "locale"]
