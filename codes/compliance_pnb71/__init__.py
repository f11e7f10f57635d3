"""PNB71, the Yugoslav rules for prestressed concrete of 1971: allowable stresses."""

from pathlib import Path

from compliance.formula import Term
from compliance.plugin import Assessment, Code, Job, Options, Stress, hookimpl, say
from compliance.toolkit.beams import least_reactions
from compliance.toolkit.checks import standard_rules
from compliance.toolkit.prestress import end_block_diagrams, spreading, tendon_radius
from compliance_bab87.materials import CHARACTERISTIC
from compliance_bab87.materials.flanges import overhang
from compliance_bab87.materials.losses import tendon_forces
from compliance_pnb71 import anchorage, deflection, principal, safety, screens, stages, steel, stresses


class Pnb71Options(Options):
    bar_stress: Stress | None = None
    stirrup_stress: Stress | None = None


def _basis(job: Job) -> list[Term]:
    section = stages.gross(job)
    return [section.F_b, section.W_b1, section.W_b2, *safety.resistance(job).rests_on]


CODE = Code(
    id="pnb71",
    name="PNB71",
    title="Pravilnik o tehničkim merama i uslovima za prednapregnuti beton (Sl. list SFRJ 51/71)",
    year=1971,
    philosophy="Allowable stresses under the real loads, with global factors against cracking and failure.",
    tables=[*sorted((Path(__file__).parent / "tables").glob("*.toml")), *safety.MATERIAL_TABLES],
    options=Pnb71Options,
    scope=stages.prestressed_only,
    rules=standard_rules(
        {
            "bending": safety.failure,
            "slenderness": screens.slenderness,
            "torsion": screens.torsion,
            "principal_tension": principal.principal_tension,
            "shear.flange": principal.flange,
            "transfer_strength": stresses.transfer_strength,
            "stress.transfer.compression": stresses.transfer_compression,
            "stress.transfer.centric": stresses.transfer_centric,
            "stress.transfer.tension": stresses.transfer_tension,
            "stress.service.compression": stresses.service_compression,
            "stress.service.centric": stresses.service_centric,
            "stress.service.tension": stresses.service_tension,
            "stress.tendon": steel.tendon,
            "tension_steel": steel.wedge,
            "cracking_safety": safety.cracking,
            "deflection": deflection.deflection,
            "camber": deflection.camber,
            "anchorage": anchorage.strands,
            "end_block.bearing": anchorage.bearing,
            "end_block.splitting": anchorage.splitting,
            "end_block.spreading": spreading,
            "tendon_zone": stresses.tendon_zone,
            "detailing.tendon_radius": tendon_radius,
            "detailing.duct_spacing": anchorage.duct_spacing,
            "detailing.duct_cover": anchorage.duct_cover,
            "detailing.bar_spacing": screens.bar_spacing,
            "detailing.links": screens.links,
            "detailing.cover": screens.cover,
        },
        batched=True,
    ),
    basis=_basis,
    combinations=[stages.service_loads],
    tendon_forces=tendon_forces,
    failure=lambda job: safety.solved(job)[1],
    edge_stresses=stresses.edge_stresses,
    end_blocks=end_block_diagrams,
    flange=overhang,
    behaviour=safety.behaviour,
    assessment=Assessment("original", ["safety.failure", "safety.cracking"], strengths=CHARACTERISTIC),
    reactions=lambda job: least_reactions(safety.solved(job)[0]),
    assumptions=[
        "The regulation's own text was not at hand. Its values come from a course text that reprints its Table 5.",
        "Stresses are those of the gross, uncracked section, less any ducts at transfer, with the full prestress "
        "up to the supports.",
        "Transfer takes the initial prestress and the strength then reached. Service takes the final prestress, "
        "with each variable case present in full or absent.",
        "Principal tension is sought over the whole height. In a flange, and in a web without one, bending tension "
        "is left out of it and falls to the bars of the tension wedge.",
        "Failure takes BAB87's materials, unreduced. Bars do not displace concrete. A strand keeps its prestrain "
        "wherever it lies, and never carries compression.",
    ],
    not_covered=[
        say("buckling"),
        say("torsion"),
        "earthquakes and accidents",
        "lightweight concrete",
        "splitting at the ends of pretensioned members",
        "least stirrups, cover and spacing",
    ],
)


@hookimpl
def compliance_codes() -> list[Code]:
    return [CODE]


@hookimpl
def compliance_catalogues() -> list[Path]:
    return [Path(__file__).parent / "locale"]
