"""Sections: their laws, failure, cracking and chords, and columns."""

from compliance.mechanics.laws import ParabolaRectangle, RectangularBlock, Softening, UltimateLaw
from compliance.mechanics.steel import SteelLaw
from compliance.model.reinforcement import circle_area
from compliance.toolkit.sections.bending import BEAM_LIKE, Behaviour, Failure, Resistance, behaviour_of, neutral_axis
from compliance.toolkit.sections.chords import (
    deep_beam_gap,
    least_steel_within_d,
    round_section_gap,
    tension_chord,
    truss,
    within_d_of_curtailments,
)
from compliance.toolkit.sections.columns import Axis, axes, buckling, end_moments, evenness, is_symmetric, mean_strength
from compliance.toolkit.sections.cracked import (
    CrackedRows,
    FreeStrain,
    sideways_stress,
)
from compliance.toolkit.sections.design import Basis, Designer, Need
from compliance.toolkit.sections.elastic import Elastic
from compliance.toolkit.sections.faces import Face, crowding, face_rows, fuller_face, peak_rows, stretched_face
from compliance.toolkit.sections.gross import (
    compressed_width,
    concrete_down_to,
    critical_height,
    cut_at,
    edge_tension,
    greatest_slenderness,
    stress_at,
    varies_in_width,
    web_width,
)
from compliance.toolkit.sections.openings import Opening, opening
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
    "Elastic",
    "Face",
    "Failure",
    "FreeStrain",
    "Need",
    "Opening",
    "ParabolaRectangle",
    "RectangularBlock",
    "Resistance",
    "Softening",
    "SteelLaw",
    "UltimateLaw",
    "agreeing_strain",
    "axes",
    "behaviour_of",
    "bent",
    "buckling",
    "circle_area",
    "compressed_width",
    "concrete_down_to",
    "critical_height",
    "crowding",
    "cut_at",
    "deep_beam_gap",
    "ductile_detailing",
    "edge_tension",
    "end_moments",
    "evenness",
    "face_rows",
    "fuller_face",
    "greatest_slenderness",
    "in_an_earthquake",
    "is_symmetric",
    "least_steel_within_d",
    "linear_state",
    "mean_strength",
    "neutral_axis",
    "opening",
    "peak_rows",
    "require_column",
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
    "within_d_of_curtailments",
]
