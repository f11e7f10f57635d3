"""What was built and what loads it, as no design code in particular sees it. Values are in N and mm."""

from compliance.model.document import FORMAT, Model, Project
from compliance.model.kinds import Beam, Column, FlatSlab, Slab
from compliance.model.loads import SELF_WEIGHT, Case
from compliance.model.materials import Concrete, Steel, Strand
from compliance.model.member import KINDS, Member
from compliance.model.prestress import Prestress, Tendon
from compliance.model.reinforcement import Bars, Stirrups

__all__ = [
    "FORMAT",
    "KINDS",
    "SELF_WEIGHT",
    "Bars",
    "Beam",
    "Case",
    "Column",
    "Concrete",
    "FlatSlab",
    "Member",
    "Model",
    "Prestress",
    "Project",
    "Slab",
    "Steel",
    "Stirrups",
    "Strand",
    "Tendon",
]
