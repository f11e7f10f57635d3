"""BAB87, the Yugoslav rules for reinforced concrete of 1987: a global safety factor."""

from pathlib import Path

from pydantic import Field, StrictBool

from compliance.plugin import Angle, Assessment, Code, Options, hookimpl, say
from compliance.toolkit.beams import least_reactions
from compliance.toolkit.checks import standard_rules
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
    earlier,
    limits,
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
    allowable: limits.Allowable | None = Field(None, description="the limits that the old calculation quotes")
    strut_angle: Angle | None = None
    allowable_stresses: StrictBool = Field(False, description="also check by the alternative method, with n = 10")


RULES = standard_rules(
    {
        "bending": bending.bending,
        "slenderness": columns.slenderness,
        "ductility": bending.ductility,
        "redistribution": redistribution.redistribution,
        "shear": shear.shear,
        "shear.y": shear.along_y,
        "shear.flange": shear.flange,
        "shift": shift.shift,
        "torsion": torsion.torsion,
        "punching": punching.punching,
        "seismic.axial": seismic.axial,
        "seismic.detailing": ductile_detailing,
        "principal_tension": allowable.optional(allowable.principal_tension),
        "stress.service.compression": allowable.optional(allowable.compression),
        "stress.service.centric": allowable.optional(allowable.centric),
        "stress.service.steel": allowable.bar_stress,
        "crack_width": cracks.crack_width,
        "deflection": deflection.deflection,
        "deflection.span_depth": deflection.span_depth,
        "anchorage": bending.strands,
        "detailing.least_steel": detailing.least_steel,
        "detailing.greatest_steel": detailing.greatest_steel,
        "detailing.bar_spacing": detailing.bar_spacing,
        "detailing.links": detailing.links,
        "detailing.cover": detailing.cover,
        "detailing.anchorage": bond.anchorage,
        "detailing.lap": bond.lap,
    },
    of_section=["detailing.greatest_steel", "detailing.cover"],
    batched=True,
)
CODE = Code(
    id="bab87",
    name="BAB87",
    title="Pravilnik o tehničkim normativima za beton i armirani beton (Sl. list SFRJ 11/87)",
    year=1987,
    philosophy="Global safety factor: factored loads against the resistance of unreduced materials.",
    tables=sorted((Path(__file__).parent / "tables").glob("*.toml")),
    options=Bab87Options,
    rules=RULES,
    basis=lambda job: bending.resistance(job).rests_on,
    combinations=[actions.ultimate],
    stations=shear.stations,
    tendon_forces=tendon_forces,
    failure=bending.failure_of,
    behaviour=lambda job: materials.behaviour(job, final(job)),
    column=columns.drawn,
    flange=flanges.overhang,
    design=design.DESIGNER,
    assessment=Assessment(
        "original", [f"factors.{key}" for key in actions.SYMBOLS], strengths=materials.CHARACTERISTIC
    ),
    reactions=lambda job: least_reactions(actions.ultimate(job)),
    earlier=earlier.method(RULES),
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
