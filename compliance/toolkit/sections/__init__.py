"""Sections: their laws, failure, cracking and chords, and columns."""

from compliance.mechanics.elastic import properties
from compliance.mechanics.laws import ParabolaRectangle, RectangularBlock, Softening, UltimateLaw
from compliance.mechanics.roots import find_roots
from compliance.mechanics.steel import SteelLaw, SteelLaws
from compliance.mechanics.ultimate import Ultimate
from compliance.mechanics.web import critical_height, in_edge_zone
from compliance.model.reinforcement import circle_area
from compliance.model.shapes import IShape, Tee
from compliance.toolkit.sections.bending import BEAM_LIKE, Behaviour, Failure, Resistance, behaviour_of, neutral_axis
from compliance.toolkit.sections.chords import (
    deep_beam_gap,
    one_side,
    resultant,
    round_section_gap,
    truss,
    with_wall_bars,
)
from compliance.toolkit.sections.columns import Axis, axes, buckling, end_moments, evenness, is_symmetric
from compliance.toolkit.sections.cracked import (
    CrackedRows,
    FreeStrain,
    corner_tension,
    narrowed_in_tension,
    sideways_stress,
)
from compliance.toolkit.sections.design import Basis, Designer, Need
from compliance.toolkit.sections.faces import Face, crowding, face_rows, peak_rows, stretched_face
from compliance.toolkit.sections.openings import opening
from compliance.toolkit.sections.seismic import ductile_detailing, in_an_earthquake
from compliance.toolkit.sections.states import linear_state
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
    "IShape",
    "Need",
    "ParabolaRectangle",
    "RectangularBlock",
    "Resistance",
    "Softening",
    "SteelLaw",
    "SteelLaws",
    "Tee",
    "Ultimate",
    "UltimateLaw",
    "axes",
    "behaviour_of",
    "bent",
    "buckling",
    "circle_area",
    "corner_tension",
    "critical_height",
    "crowding",
    "deep_beam_gap",
    "ductile_detailing",
    "end_moments",
    "evenness",
    "face_rows",
    "find_roots",
    "in_an_earthquake",
    "in_edge_zone",
    "is_symmetric",
    "linear_state",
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
    "stretched_face",
    "truss",
    "turned",
    "twisted",
    "wedge_force",
    "with_wall_bars",
]
