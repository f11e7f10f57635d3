"""Sections: their laws, failure, cracking and chords, and columns."""

from compliance.mechanics.elastic import properties
from compliance.mechanics.laws import ParabolaRectangle, RectangularBlock, Softening, UltimateLaw
from compliance.mechanics.steel import SteelLaw, SteelLaws
from compliance.mechanics.ultimate import Ultimate
from compliance.mechanics.web import in_edge_zone
from compliance.model.reinforcement import circle_area
from compliance.toolkit.sections.bending import BEAM_LIKE, Behaviour, Failure, Resistance, behaviour_of, neutral_axis
from compliance.toolkit.sections.chords import (
    deep_beam_gap,
    least_steel_within_d,
    one_side,
    resultant,
    round_section_gap,
    tension_chord,
    truss,
    with_wall_bars,
    within_d_of_curtailments,
)
from compliance.toolkit.sections.columns import Axis, axes, buckling, end_moments, evenness, is_symmetric, mean_strength
from compliance.toolkit.sections.cracked import (
    CrackedRows,
    FreeStrain,
    corner_tension,
    narrowed_in_tension,
    sideways_stress,
)
from compliance.toolkit.sections.design import Basis, Designer, Need
from compliance.toolkit.sections.faces import Face, crowding, face_rows, fuller_face, peak_rows, stretched_face
from compliance.toolkit.sections.gross import (
    compressed_width,
    concrete_down_to,
    critical_height,
    edge_tension,
    first_moment_of_bars,
    greatest_slenderness,
    stress_at,
    varies_in_width,
    web_width,
)
from compliance.toolkit.sections.openings import opening
from compliance.toolkit.sections.seismic import ductile_detailing, in_an_earthquake
from compliance.toolkit.sections.states import linear_state
from compliance.toolkit.sections.strains import agreeing_strain
from compliance.toolkit.sections.struts import require_column
from compliance.toolkit.sections.traces import SLIGHT_TORSION, TRACE_OF_BENDING, bent, sheared, twisted
from compliance.toolkit.sections.turning import turned
from compliance.toolkit.sections.wedge import wedge_force

__all__ = [
    "BEAM_LIKE",
    "SLIGHT_TORSION",
    "TRACE_OF_BENDING",
    "Axis",
    "Basis",
    "Behaviour",
    "CrackedRows",
    "Designer",
    "Face",
    "Failure",
    "FreeStrain",
    "Need",
    "ParabolaRectangle",
    "RectangularBlock",
    "Resistance",
    "Softening",
    "SteelLaw",
    "SteelLaws",
    "Ultimate",
    "UltimateLaw",
    "agreeing_strain",
    "axes",
    "behaviour_of",
    "bent",
    "buckling",
    "circle_area",
    "compressed_width",
    "concrete_down_to",
    "corner_tension",
    "critical_height",
    "crowding",
    "deep_beam_gap",
    "ductile_detailing",
    "edge_tension",
    "end_moments",
    "evenness",
    "face_rows",
    "first_moment_of_bars",
    "fuller_face",
    "greatest_slenderness",
    "in_an_earthquake",
    "in_edge_zone",
    "is_symmetric",
    "least_steel_within_d",
    "linear_state",
    "mean_strength",
    "narrowed_in_tension",
    "neutral_axis",
    "one_side",
    "opening",
    "peak_rows",
    "properties",
    "require_column",
    "resultant",
    "round_section_gap",
    "sheared",
    "sideways_stress",
    "stress_at",
    "stretched_face",
    "tension_chord",
    "truss",
    "turned",
    "twisted",
    "varies_in_width",
    "web_width",
    "wedge_force",
    "with_wall_bars",
    "within_d_of_curtailments",
]
