"""The anchors at the two ends of a post-tensioned member, as terms that hold at its first and last station."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import Provenance, Term, given, largest, let, smallest
from compliance.mechanics.end_block import Anchors, plane_moments, prisms, spreading_path
from compliance.mechanics.section import Section
from compliance.model import Steel
from compliance.plugin.job import Job, per_job
from compliance.plugin.outcomes import Criterion, NotChecked, Note
from compliance.results.diagrams import PlaneMoments
from compliance.text import say
from compliance.toolkit.prestress.ducts import require_ducts
from compliance.toolkit.prestress.tendons import jack_forces


@dataclass(frozen=True)
class EndBlocks:
    job: Job
    section: Section
    ends: dict[int, tuple[Anchors, Mask]]
    """By station: the anchors there, and which tendons they belong to."""
    gaps: list[Note]

    @property
    def applies(self) -> Mask:
        return np.isin(np.arange(len(self.job.stations)), list(self.ends))

    def by_end(self, measure: Callable[[Anchors], float]) -> Array:
        found = np.full(len(self.job.stations), np.nan)
        found[list(self.ends)] = [measure(anchors) for anchors, _ in self.ends.values()]
        return found

    def by_anchor(self, measure: Callable[[Anchors], Array]) -> Array:
        """(tendon, 1, station), NaN where a tendon has no anchor."""
        found = np.full((len(self.job.prestress.tendons), 1, len(self.job.stations)), np.nan)
        for station, (anchors, tendons) in self.ends.items():
            found[tendons, 0, station] = measure(anchors)
        return found

    @property
    def steels(self) -> list[Steel]:
        own = self.job.prestress.end_block.stirrups
        return [own.steel] if own else [zone.steel for zone in self.job.member.stirrups]

    def force_at_one_height(self) -> Term:
        """By anchor: its own force, and that of those beside it."""
        P = self.by_anchor(lambda anchors: (np.abs(anchors.z[:, None] - anchors.z) < 1) @ anchors.force)
        return given("P_j", P, "kN", "force at the jack, of all anchors at one height")

    def plate(self) -> tuple[Term, Term]:
        width, height = self.by_anchor(lambda anchors: anchors.width), self.by_anchor(lambda anchors: anchors.height)
        return given("b_1", width, "mm", "width of the plate, zero if not given"), given(
            "d_1", height, "mm", "its height"
        )

    def plane_moment(self) -> Term:
        peak = self.by_end(lambda anchors: np.abs(plane_moments(self.section, anchors)[1]).max())
        return given("M_max", peak, "kNm", "largest moment on a horizontal plane, from the forces at the jack")

    def stirrups(self, title: str, rule: Provenance, required: Term, applies: Mask) -> Criterion:
        """Where the model draws no end stirrups, the member's own count, and falling short is not yet a failure."""
        job, own = self.job, self.job.prestress.end_block.stirrups
        label = "stirrups within half the depth of the end"
        if own:
            provided = given("A_end", own.area, "mm2", label)
            return Criterion(title, rule, required, provided, applies=applies, gaps=self.gaps)
        provided = given("A_end", job.links.area / job.links.spacing * job.section.height / 2, "mm2", label)
        short = applies & (required > provided).mask
        text = "The end needs {area:.0f} mm² of stirrups within half the depth: add prestress.end_block.stirrups."
        gap = Note(say(text, area=np.nanmax(required.value)), short)
        return Criterion(title, rule, required, provided, applies=applies, gaps=[gap, *self.gaps], advisory=short)

    def bearing(self, greatest: Term) -> tuple[Term, Term, Term, Mask]:
        """The force, the loaded area, and the root of the area it can spread to over the plate's, by anchor."""
        if not all(tendon.anchor for tendon in self.job.prestress.tendons):
            raise NotChecked(
                'The anchor plates are not given: add anchor = { width = "…", height = "…" } to each tendon.'
            )
        P = given("P_j", self.by_anchor(lambda anchors: anchors.force), "kN", "force at the jack")
        b_1 = given("b_1", self.by_anchor(lambda anchors: anchors.width), "mm", "width of the plate")
        d_1 = given("d_1", self.by_anchor(lambda anchors: anchors.height), "mm", "its height")
        b_2, d_2 = self.prism()
        ducts = np.array([tendon.duct for tendon in self.job.prestress.tendons], dtype=float).reshape(-1, 1, 1)
        hole = given("A_duct", np.pi * ducts**2 / 4, "mm2", "the duct's hole")
        A_0 = let("A_c0", smallest(b_1, b_2) * smallest(d_1, d_2) - hole, "mm2", "loaded area")
        spread = smallest(b_2 / b_1, d_2 / d_1, greatest)
        root = let("k_A", largest(spread, 1), "", "root of the ratio of the areas")
        return P, A_0, root, np.isfinite(P.value)

    def prism(self) -> tuple[Term, Term]:
        b_2 = given(
            "b_2", self.by_anchor(lambda a: prisms(self.section, a)[0]), "mm", "width of the anchor's own prism"
        )
        return b_2, given("d_2", self.by_anchor(lambda a: prisms(self.section, a)[1]), "mm", "its height")


@per_job
def end_blocks(job: Job) -> EndBlocks:
    require_ducts(job)
    if not job.member.spans:
        raise NotChecked("The anchors are known only for a member with spans.")
    prestress, layers = job.prestress, job.layers
    section = prestress.end_block.section.outline if prestress.end_block.section else job.section
    plates = np.array([(t.anchor.width, t.anchor.height) if t.anchor else (0, 0) for t in prestress.tendons], float)
    ends = {}
    for station in (0, len(job.stations) - 1):
        layout = min(station, len(layers.z) - 1)
        y, z, force = (values[layout, layers.is_tendon] for values in (layers.y, layers.z, jack_forces(job)))
        if (here := force > 0).any():
            y = _across(section, y[here] - job.section.y_c + section.y_c, z[here])
            ends[station] = Anchors(y, z[here], force[here], *plates[here].T), here
    inner = any(path.joints[0] > 0 or path.joints[-1] < job.member.length - 1e-6 for path in job.member.paths)
    gap = Note("Anchors within the length of the member are not checked.", inner)
    if not ends:
        raise NotChecked(gap.text)
    return EndBlocks(job, section, ends, [gap])


def _across(section: Section, y: Array, z: Array) -> Array:
    """Anchors that the model puts in one place share the concrete at their height evenly."""
    y = y.copy()
    for place in set(zip(y.tolist(), z.tolist(), strict=True)):
        same, chords = np.flatnonzero((y == place[0]) & (z == place[1])), section.chords(place[1])
        if len(same) > 1 or not any(a < place[0] < b for a, b in chords):
            for (a, b), group in zip(chords, np.array_split(same, len(chords)), strict=True):
                y[group] = a + (b - a) * (np.arange(len(group)) + 0.5) / max(len(group), 1)
    return y


def spreading(job: Job) -> list[Criterion]:
    """The prestress must have reached the whole section before the section that needs it most."""
    blocks, x = end_blocks(job), job.stations.x
    c = job.tables.constants("end_block.spreading")
    way = given(
        "a", blocks.by_end(lambda a: spreading_path(job.section, a)), "mm", "from an anchor to the farthest fibre"
    )
    length = let("l_disp", way * c.along / c.across, "mm", "spreading length")
    fixed = np.where(np.arange(len(x)) == 0, *(end == "fixed" for end in job.member.ends))
    moments = sum(effect.M for effect in job.effects) + np.zeros(len(x))
    spans = job.member.beam.span_of(x, job.stations.from_left)
    first, last = (x[_peak(moments * (spans == span))] for span in (0, spans[-1]))
    room = np.where(np.arange(len(x)) == 0, first, job.member.length - last)
    distance = given("l_x", room, "mm", "from the end to the largest moment of its span")
    gaps = [
        *blocks.gaps,
        Note("At a fixed end the anchors must lie beyond the beam, which is not modelled.", fixed & blocks.applies),
    ]
    rule = job.tables.rule("end_block.spreading")
    return [Criterion("Spreading length", rule, length, distance, applies=blocks.applies & ~fixed, gaps=gaps)]


def _peak(moments: Array) -> int:
    return int(moments.argmax() if moments.max() > 0.2 * -moments.min() else moments.argmin())


def end_block_diagrams(job: Job) -> list[PlaneMoments]:
    blocks = end_blocks(job)
    drawn: list[PlaneMoments] = []
    for station, (anchors, _) in blocks.ends.items():
        z, M = plane_moments(blocks.section, anchors)
        if not any(np.allclose(M / 1e6, other.M) for other in drawn if len(other.M) == len(M)):
            drawn.append(PlaneMoments(job.stations.label(station), tuple(z.tolist()), tuple((M / 1e6).tolist())))
    return drawn
