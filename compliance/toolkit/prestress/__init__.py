"""Tendons, their losses, their ducts and their anchors."""

from compliance.toolkit.prestress.anchor_zones import end_block_diagrams, end_blocks, spreading
from compliance.toolkit.prestress.bond import Anchored, stretched_half
from compliance.toolkit.prestress.ducts import (
    duct_geometry,
    duct_spacing,
    taken_from_web,
    tendon_radius,
    without_ducts,
)
from compliance.toolkit.prestress.faces import with_tendons
from compliance.toolkit.prestress.losses import (
    LossMethod,
    Tendons,
    age_of_load,
    tendon_forces,
    with_secondary,
    with_secondary_gap,
)
from compliance.toolkit.prestress.stresses import InService, Uncracked, net_section
from compliance.toolkit.prestress.tendons import (
    Stage,
    TendonForces,
    decompressed,
    stated_forces,
    tendon_stress,
)
from compliance.toolkit.prestress.wires import any_transmission_length, has_plain_wires
from compliance.toolkit.prestress.zone import EdgeStresses, within_zone

__all__ = [
    "Anchored",
    "EdgeStresses",
    "InService",
    "LossMethod",
    "Stage",
    "TendonForces",
    "Tendons",
    "Uncracked",
    "age_of_load",
    "any_transmission_length",
    "decompressed",
    "duct_geometry",
    "duct_spacing",
    "end_block_diagrams",
    "end_blocks",
    "has_plain_wires",
    "net_section",
    "spreading",
    "stated_forces",
    "stretched_half",
    "taken_from_web",
    "tendon_forces",
    "tendon_radius",
    "tendon_stress",
    "with_secondary",
    "with_secondary_gap",
    "with_tendons",
    "within_zone",
    "without_ducts",
]
