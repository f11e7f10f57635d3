"""Tendons, their losses, their ducts and their anchors."""

from compliance.toolkit.prestress.anchor_zones import end_block_diagrams, end_blocks, spreading
from compliance.toolkit.prestress.ducts import (
    duct_diameters,
    duct_geometry,
    duct_holes,
    duct_spacing,
    taken_from_web,
    tendon_radius,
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
from compliance.toolkit.prestress.tendons import (
    Stage,
    TendonForces,
    by_tendon,
    decompressed,
    jack_forces,
    tendon_stress,
)
from compliance.toolkit.prestress.zone import EdgeStresses, within_zone

__all__ = [
    "EdgeStresses",
    "LossMethod",
    "Stage",
    "TendonForces",
    "Tendons",
    "age_of_load",
    "by_tendon",
    "decompressed",
    "duct_diameters",
    "duct_geometry",
    "duct_holes",
    "duct_spacing",
    "end_block_diagrams",
    "end_blocks",
    "jack_forces",
    "spreading",
    "taken_from_web",
    "tendon_forces",
    "tendon_radius",
    "tendon_stress",
    "with_secondary",
    "with_secondary_gap",
    "with_tendons",
    "within_zone",
]
