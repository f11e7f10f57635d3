"""What a design starts from. Each choice comes from `design`, or else from the member's own steel, or the code."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from pydantic import TypeAdapter

from compliance.arrays import Array
from compliance.engine.run import prepare
from compliance.engine.setup import Setup
from compliance.engine.trials import Sections
from compliance.model import Member, Model, Steel
from compliance.model.materials import AnySteel
from compliance.plugin import Job
from compliance.text import say
from compliance.toolkit.sections.design import Designer

USUAL_STIRRUP = 8.0
USUAL_BAR = 20.0
USUAL_SLAB_BAR = 12.0
MILDEST_EXPOSURE = "XC1"


@dataclass
class Brief:
    model: Model
    member: Member
    setup: Setup
    designer: Designer
    sections: Sections
    variant: str = ""
    """Of the code's options, if the setup has other ones than the model."""
    notes: list[str] = field(default_factory=list)
    faults: dict[str, None] = field(default_factory=dict)
    """Those of all its jobs, each once."""

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def with_steel(self, **steel: Any) -> Member:
        return self.member.changed(**({"bars": [], "stirrups": [], "bent_bars": [], "cross_bars": None} | steel))

    def job(self, member: Member, key: Hashable = None) -> Job:
        """With a `key` that names its steel, it shares its section with those of members that are alike."""
        shared = None if key is None else self.sections.shared(member, self.setup, (self.definition, self.variant, key))
        job = prepare(self.model, member, self.setup, shared)
        self.faults.update(dict.fromkeys(job.faults))
        return job

    @cached_property
    def definition(self) -> Hashable:
        return self.member.definition

    @cached_property
    def own_job(self) -> Job:
        return self.job(self.member, "own")

    def own_face(self, bottom: bool) -> tuple[Array, Array]:
        """The areas of the member's bars near a face, where there are most, and their distances from it."""
        layers, height = self.own_job.layers, self.member.outline.height
        depth = np.broadcast_to(layers.z if bottom else height - layers.z, layers.area.shape)
        area = layers.area * ~layers.is_tendon * (depth < height * (0.5 if self.member.is_strip else 0.4))
        fullest = area.sum(axis=1).argmax()
        return area[fullest][area[fullest] > 0], depth[fullest][area[fullest] > 0]

    @cached_property
    def steel(self) -> Steel:
        if own := self.member.design.steel or next((bars.steel for bars in self.member.bars), None):
            return own
        self.note(say("No steel is named, so {steel} is taken: see design.steel.", steel=self.designer.steel))
        return TypeAdapter[Steel](AnySteel).validate_python(self.designer.steel)

    @property
    def stirrup_steel(self) -> Steel:
        return self.member.design.steel or next((zone.steel for zone in self.member.stirrups), self.steel)

    @property
    def stirrup_diameter(self) -> float:
        own = max((zone.diameter for zone in self.member.stirrups), default=USUAL_STIRRUP)
        return 0.0 if self.member.is_strip else self.member.design.stirrup_diameter or own

    @cached_property
    def _exposed(self) -> Job:
        if self.member.exposure:
            return self.own_job
        self.note(say("No exposure is given, so the cover is that of {exposure}.", exposure=MILDEST_EXPOSURE))
        return self.job(self.member.changed(exposure=[MILDEST_EXPOSURE]), "exposed")

    def cover_to_bars(self, diameter: float, stirrup: float) -> float:
        if self.member.design.cover:
            return self.member.design.cover + stirrup
        of_stirrups, of_bars = (self.designer.cover(self._exposed, size) for size in (stirrup, diameter))
        return max(of_stirrups + stirrup, of_bars)

    def clear_distance(self, diameter: float) -> float:
        return self.designer.clear_distance(self.own_job, diameter)

    def axis_distance(self, bottom: bool) -> float:
        """Assumed for the required steel; a proposal is checked with its true one."""
        if self.member.design.axis_distance:
            return self.member.design.axis_distance
        area, depth = self.own_face(bottom)
        if not area.size:
            return self.corner_distance()
        return float(depth.min() if self.member.is_compression_member else area @ depth / area.sum())

    def corner_distance(self) -> float:
        """Of the outermost bars."""
        if own := [depth.min() for area, depth in map(self.own_face, (True, False)) if area.size]:
            return float(min(own))
        if self.member.design.axis_distance:
            return self.member.design.axis_distance
        diameter = self.member.design.diameter or (USUAL_SLAB_BAR if self.member.is_slab else USUAL_BAR)
        return 5.0 * math.ceil((self.cover_to_bars(diameter, self.stirrup_diameter) + diameter / 2) / 5)
