"""What happens along a beam or slab: shear, torsion, the shift, deflection and uplift."""

from compliance.toolkit.beams.deflection import (
    ESTIMATE_EXCEEDS,
    by_system,
    camber_of,
    integrated,
    on_cantilever,
    sag_of_prestressed,
    span_length,
    with_the_load,
)
from compliance.toolkit.beams.flange_shear import Joint, flange_joints, require_flanges
from compliance.toolkit.beams.punching import STEEL_NOT_NEEDED, Slab, slab
from compliance.toolkit.beams.redistribution import redistributed_supports
from compliance.toolkit.beams.screens import fatigue, require_normal_weight, splitting_by_strands
from compliance.toolkit.beams.second_axis import along_y, is_sheared_sideways, with_shear_gaps, with_unstated_shear
from compliance.toolkit.beams.shift import Tie, end_tie_strength, shifted, unless_idle
from compliance.toolkit.beams.single_bars import across_cracks, beside_single_bars, has_single_bars
from compliance.toolkit.beams.torsion import ONLY_A_TRACE, Core, core, torque, torsion_rows, with_bending
from compliance.toolkit.beams.uplift import least_reactions

__all__ = [
    "ESTIMATE_EXCEEDS",
    "ONLY_A_TRACE",
    "STEEL_NOT_NEEDED",
    "Core",
    "Joint",
    "Slab",
    "Tie",
    "across_cracks",
    "along_y",
    "beside_single_bars",
    "by_system",
    "camber_of",
    "core",
    "end_tie_strength",
    "fatigue",
    "flange_joints",
    "has_single_bars",
    "integrated",
    "is_sheared_sideways",
    "least_reactions",
    "on_cantilever",
    "redistributed_supports",
    "require_flanges",
    "require_normal_weight",
    "sag_of_prestressed",
    "shifted",
    "slab",
    "span_length",
    "splitting_by_strands",
    "torque",
    "torsion_rows",
    "unless_idle",
    "with_bending",
    "with_shear_gaps",
    "with_the_load",
    "with_unstated_shear",
]
