"""Eurocode 2, EN 1992-1-1:2004 with EN 1990: partial factors."""

from pathlib import Path

from compliance.plugin import BENT, EVERY_KIND, Code, Rule, hookimpl, say
from compliance.toolkit.prestress import spreading, tendon_radius
from compliance_ec2 import (
    actions,
    anchorage,
    behaviour,
    bending,
    bond,
    columns,
    cover,
    cracks,
    deflection,
    design,
    detailing,
    ducts,
    flange_shear,
    flanges,
    links,
    punching,
    redistribution,
    seismic,
    service,
    shear,
    shift,
    span_depth,
    torsion,
    transfer,
    transmission,
)
from compliance_ec2.assessment import ASSESSMENT
from compliance_ec2.options import Ec2Options


def _annex(options: Ec2Options) -> list[Path]:
    return [] if options.annex == "recommended" else [Path(__file__).parent / "annexes" / f"{options.annex}.toml"]


CODE = Code(
    id="ec2",
    name="EC2",
    title="Eurocode 2 (EN 1992-1-1:2004) with EN 1990",
    year=2004,
    philosophy="Partial factors: factored actions against the resistance of reduced materials.",
    tables=sorted((Path(__file__).parent / "tables").glob("*.toml")),
    options=Ec2Options,
    rules=[
        Rule("bending", "Bending and axial force", bending.bending, at_failure=True),
        Rule("slenderness", "Slenderness", columns.slenderness, at_failure=True),
        Rule("ductility", "Depth of the neutral axis", bending.ductility, BENT, at_failure=True),
        Rule("redistribution", "Redistribution", redistribution.redistribution, BENT),
        Rule("shear", "Shear", shear.shear, at_failure=True),
        Rule("shear.y", "Shear along the second axis", shear.along_y, at_failure=True),
        Rule("shear.flange", "Shear between web and flange", flange_shear.flange_shear, at_failure=True),
        Rule("shift", "Extra tension from shear", shift.shift, at_failure=True),
        Rule("torsion", "Torsion", torsion.torsion, at_failure=True),
        Rule("punching", "Punching", punching.punching, ["flat_slab"], at_failure=True),
        Rule("seismic.axial", "Axial load in an earthquake", seismic.axial),
        Rule("seismic.detailing", "Detailing for earthquakes", seismic.detailing, EVERY_KIND),
        Rule("stress.transfer.compression", "Compression at transfer", transfer.compression),
        Rule("stress.transfer.tension", "Tension at transfer", transfer.tension),
        Rule("stress.service.compression", "Compression in service", service.compression),
        Rule("stress.service.tension", "Tension in service", service.tension),
        Rule("stress.service.steel", "Bar stress in service", service.bar_stress),
        Rule("stress.tendon", "Tendon stress", service.tendon_stress),
        Rule("decompression", "Decompression", service.decompression),
        Rule("tension_steel", "Steel for the tension wedge", transfer.tension_steel),
        Rule("crack_width", "Crack width", cracks.crack_width),
        Rule("deflection", "Deflection", deflection.deflection, BENT),
        Rule("deflection.span_depth", "Span over depth", span_depth.span_depth, BENT),
        Rule("camber", "Camber", deflection.camber, BENT),
        Rule("anchorage", "Anchorage of strands", anchorage.strands, at_failure=True),
        Rule("end_block.bearing", "End block: bearing", anchorage.bearing),
        Rule("end_block.splitting", "End block: splitting", anchorage.splitting),
        Rule("end_block.spreading", "End block: spreading", spreading),
        Rule("tendon_zone", "Admissible zone", service.tendon_zone),
        Rule("detailing.tendon_radius", "Radius of tendons", tendon_radius),
        Rule("detailing.duct_spacing", "Spacing of ducts", ducts.spacing),
        Rule("detailing.duct_cover", "Cover to ducts", ducts.cover),
        Rule("detailing.least_steel", "Least steel", detailing.least_steel, EVERY_KIND, at_failure=True),
        Rule("detailing.greatest_steel", "Greatest steel", detailing.greatest_steel, EVERY_KIND, of_section=True),
        Rule("detailing.bar_spacing", "Spacing of bars", detailing.bar_spacing, EVERY_KIND, at_failure=True),
        Rule("detailing.links", "Least stirrups", links.links, at_failure=True),
        Rule("detailing.cover", "Cover", cover.cover, EVERY_KIND, of_section=True),
        Rule("detailing.anchorage", "Anchorage of bars", bond.anchorage, EVERY_KIND, at_failure=True),
        Rule("detailing.lap", "Laps", bond.lap, EVERY_KIND, at_failure=True),
    ],
    basis=lambda job: bending.resistance(job).rests_on,
    combinations=[actions.ultimate, actions.characteristic, actions.frequent, actions.quasi_permanent],
    stations=lambda job: [*transmission.stations(job), *shear.stations(job)],
    tendon_forces=transmission.transmitted_forces,
    failure=bending.failure,
    edge_stresses=service.edge_stresses,
    behaviour=behaviour.behaviour,
    column=columns.drawn,
    flange=flanges.overhang,
    overlays=_annex,
    design=design.DESIGNER,
    assessment=ASSESSMENT,
    reactions=actions.reactions,
    situations=["accidental", "seismic"],
    assumptions=[
        "Nationally determined parameters have their recommended values, unless listed as changed. A national annex "
        "here holds only the few values that are known; the rest are the recommended ones.",
        "Resistance is checked under expression 6.10. Each permanent case is unfavourable or favourable; each "
        "variable case leads in turn, accompanies, or is absent.",
        "The imposed loads of categories A to H are one action: they lead together.",
        "So do all cases of snow, all of wind and all of temperature, but for those that the model makes exclusive.",
        "An accident comes with the frequent value of one variable action. In an earthquake each direction leads in "
        "turn, with 30 % of the others and either sign; cases of one direction exclude each other.",
        "Bars do not displace concrete in resistance checks. A strand keeps its mean final prestrain wherever it "
        "lies, and never carries compression.",
        "Shear is taken at the axis of a support, without reduction. A pinned end is free to turn. "
        "It counts only on the prestress transmitted up to the station.",
        "In service and at transfer the prestress is taken with r_sup and r_inf. It acts on the net section "
        "(with the bars, without the tendons) together with the loads at transfer; later loads act on the "
        "transformed section, with the short-term modulus.",
        "A station is cracked in every service combination once the characteristic one exceeds f_ctm there.",
    ],
    not_covered=[
        "cracks from a restraint that no case describes",
        "second-order effects in the frame as a whole, beyond the effective lengths that are given",
        "deflection that harms brittle partitions",
        "detailing for ductility, and capacity design",
        say("fatigue"),
        "lateral buckling of beams",
        "lightweight concrete",
        "splitting at the ends of pretensioned members",
        "skin steel",
    ],
)


@hookimpl
def compliance_codes() -> list[Code]:
    return [CODE]


@hookimpl
def compliance_catalogues() -> list[Path]:
    return [Path(__file__).parent / "locale"]
