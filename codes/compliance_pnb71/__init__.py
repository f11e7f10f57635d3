"""PNB71, the Yugoslav rules for prestressed concrete of 1971: allowable stresses."""

from pathlib import Path

from compliance.formula import Term
from compliance.plugin import BENT, Assessment, Code, Job, Options, Rule, Stress, hookimpl, say
from compliance.toolkit.beams import least_reactions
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
    rules=[
        Rule("bending", "Bending and axial force", safety.failure),
        Rule("slenderness", "Slenderness", screens.slenderness),
        Rule("torsion", "Torsion", screens.torsion),
        Rule("principal_tension", "Principal tension", principal.principal_tension),
        Rule("shear.flange", "Shear between web and flange", principal.flange),
        Rule("transfer_strength", "Strength at transfer", stresses.transfer_strength),
        Rule("stress.transfer.compression", "Compression at transfer", stresses.transfer_compression),
        Rule("stress.transfer.centric", "Centric compression at transfer", stresses.transfer_centric),
        Rule("stress.transfer.tension", "Tension at transfer", stresses.transfer_tension),
        Rule("stress.service.compression", "Compression in service", stresses.service_compression),
        Rule("stress.service.centric", "Centric compression in service", stresses.service_centric),
        Rule("stress.service.tension", "Tension in service", stresses.service_tension),
        Rule("stress.tendon", "Tendon stress", steel.tendon),
        Rule("tension_steel", "Steel for the tension wedge", steel.wedge),
        Rule("cracking_safety", "Safety against cracking", safety.cracking),
        Rule("deflection", "Deflection", deflection.deflection, BENT),
        Rule("camber", "Camber", deflection.camber, BENT),
        Rule("anchorage", "Anchorage of strands", anchorage.strands),
        Rule("end_block.bearing", "End block: bearing", anchorage.bearing),
        Rule("end_block.splitting", "End block: splitting", anchorage.splitting),
        Rule("end_block.spreading", "End block: spreading", spreading),
        Rule("tendon_zone", "Admissible zone", stresses.tendon_zone),
        Rule("detailing.tendon_radius", "Radius of tendons", tendon_radius),
        Rule("detailing.duct_spacing", "Spacing of ducts", anchorage.duct_spacing),
        Rule("detailing.duct_cover", "Cover to ducts", anchorage.duct_cover),
        Rule("detailing.bar_spacing", "Spacing of bars", screens.bar_spacing),
        Rule("detailing.links", "Least stirrups", screens.links),
        Rule("detailing.cover", "Cover", screens.cover),
    ],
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
