"""Eurocode 2, EN 1992-1-1:2004 with EN 1990: partial factors."""

from pathlib import Path

from compliance.plugin import Code, hookimpl, say
from compliance.toolkit.checks import standard_rules
from compliance.toolkit.prestress import spreading, tendon_radius
from compliance.toolkit.sections import within_d_of_curtailments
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
    rules=standard_rules(
        {
            "bending": bending.bending,
            "slenderness": columns.slenderness,
            "ductility": bending.ductility,
            "redistribution": redistribution.redistribution,
            "shear": shear.shear,
            "shear.y": shear.along_y,
            "shear.flange": flange_shear.flange_shear,
            "shift": shift.shift,
            "torsion": torsion.torsion,
            "punching": punching.punching,
            "seismic.axial": seismic.axial,
            "seismic.detailing": seismic.detailing,
            "stress.transfer.compression": transfer.compression,
            "stress.transfer.tension": transfer.tension,
            "stress.service.compression": service.compression,
            "stress.service.tension": service.tension,
            "stress.service.steel": service.bar_stress,
            "stress.tendon": service.tendon_stress,
            "decompression": service.decompression,
            "tension_steel": transfer.tension_steel,
            "crack_width": cracks.crack_width,
            "deflection": deflection.deflection,
            "deflection.span_depth": span_depth.span_depth,
            "camber": deflection.camber,
            "anchorage": anchorage.strands,
            "end_block.bearing": anchorage.bearing,
            "end_block.splitting": anchorage.splitting,
            "end_block.spreading": spreading,
            "tendon_zone": service.tendon_zone,
            "detailing.tendon_radius": tendon_radius,
            "detailing.duct_spacing": ducts.spacing,
            "detailing.duct_cover": ducts.cover,
            "detailing.least_steel": detailing.least_steel,
            "detailing.greatest_steel": detailing.greatest_steel,
            "detailing.bar_spacing": detailing.bar_spacing,
            "detailing.links": links.links,
            "detailing.cover": cover.cover,
            "detailing.anchorage": bond.anchorage,
            "detailing.lap": bond.lap,
        },
        of_section=["detailing.greatest_steel", "detailing.cover"],
        batched=True,
    ),
    basis=lambda job: bending.resistance(job).rests_on,
    combinations=[actions.ultimate, actions.characteristic, actions.frequent, actions.quasi_permanent],
    stations=lambda job: [*transmission.stations(job), *within_d_of_curtailments(job), *shear.stations(job)],
    open_input=transmission.open_length,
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
