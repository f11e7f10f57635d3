"""How stirrups hold the bars that are compressed."""

import numpy as np

from compliance.arrays import Array
from compliance.formula import Provenance, Term, given, let, number
from compliance.model.placing import axes_of
from compliance.model.shapes import Box, Circle, Rectangle
from compliance.plugin.batch import alone
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job, per_section
from compliance.plugin.members import anywhere, everywhere, greatest, quoted
from compliance.plugin.outcomes import Criterion, Note
from compliance.text import say
from compliance.toolkit.sections.bending import BEAM_LIKE, WELL_USED, Failure
from compliance.toolkit.sections.faces import stretched_face

SHARP = np.radians(30)
"""A lesser turn of the outline is no corner."""
NEAR = 3
"""A corner's bar lies within this many of the bars' least distances from a face."""


def without_unheld_bars(bending: Failure, over: Combinations, diameters: Term, rule: Provenance) -> list[Criterion]:
    """Compressed bars buckle between stirrups that are too far apart, so there the section must do without them."""
    job, solver = bending.resistance.job, bending.resistance.solver
    face, links = stretched_face(job, bending.M.value < 0), job.links
    held = (links.area > 0) & (links.spacing <= float(diameters) * face.phi * (1 + 1e-9))
    if anywhere(job, (links.area > 0) & (links.closed == 0)):
        job.note("Open stirrups are taken as open at the top, where they hold no compressed bars.")
        held = held & (links.closed.astype(bool) | (bending.M.value < 0))
    # The bars of a wall need no ties.
    wall = (-bending.N.value > BEAM_LIKE * solver.law.strength * solver.section.area) & job.member.is_strip
    due = (face.area > 0) & ~held & ~wall & (bending.factor < 1 / WELL_USED) & np.isfinite(face.phi) & over.valid
    if not anywhere(job, due):
        return []
    text = "Compressed bars count only where stirrups hold them at no more than {times:g} diameters."
    bare = bending.resistance.without_compressed_bars().failure(bending.N, bending.M, bending.M_z)
    # A section that fails with them is the concern of bending.
    if not anywhere(job, due := due & (bare.factor < 1) & (bare.factor < bending.factor * (1 - 1e-6))):
        return []
    notes = [Note(say(text, times=float(diameters)))]
    return [bare.criterion(rule, over, notes=notes, title="Without the compressed bars", applies=due)]


@per_section
def _axes(job: Job) -> Array:
    member = alone(job.member)
    return np.array([point for points in axes_of(member.bars, member.outline, False) for point in points]).reshape(
        -1, 2
    )


def corner_bars(job: Job, rule: Provenance) -> list[Criterion]:
    if isinstance(job.member.section, Circle) or not job.member.bars:
        return []
    bars, section = _axes(job), job.member.outline
    ring = section.rings[0]
    before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
    turn = np.arctan2(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0], (before * after).sum(axis=1))
    if not len(corners := ring[turn > SHARP]):
        return []
    apart = np.linalg.norm(corners[:, None] - bars, axis=2)
    near = apart <= NEAR * np.minimum(bars, [section.width, section.height] - bars).min()
    if plain := isinstance(job.member.section, Rectangle | Box):
        near &= apart < np.sort(apart, axis=0)[1] - 1e-6
    needed = given("n_corners", len(corners), "", "corners")
    filled = given("n_filled", near.any(axis=1).sum(), "", "corners that have a bar")
    gap = Note(
        "A corner seems to have no bar. Place the bars one by one, with `at`.", (needed > filled).mask & (not plain)
    )
    return [Criterion("Corner bars", rule, needed, filled, gaps=[gap], advisory=not plain, detailing=True)]


def closed_ties(job: Job, rule: Provenance) -> Criterion:
    legs = given("n_legs", job.links.legs * job.links.closed, "", "legs of closed ties")
    notes = [Note("The ties of a column must be closed around its corner bars.", (legs < 2).mask)]
    return Criterion(
        "Closed ties", rule, let("n_legs_min", 2), legs, applies=job.links.area > 0, notes=notes, detailing=True
    )


def held_bars(job: Job, reach: Term, rule: Provenance) -> list[Criterion]:
    """Each leg holds one bar of a face, and no bar may be beyond `reach`, in the clear, from one that is held."""
    member = job.member
    if not (isinstance(member.section, Rectangle) and member.stirrups):
        return []
    bars, criteria = _axes(job), []
    thinnest = min(entry.diameter or 0 for entry in member.bars)
    upright = min(zone.legs for zone in member.stirrups)
    lying = min(zone.legs_y or zone.legs for zone in member.stirrups)
    for along, legs, title in ((0, upright, "Bars held, top and bottom"), (1, lying, "Bars held, at the sides")):
        depth = bars[:, 1 - along]
        faces = (bars[np.abs(depth - edge) < 10, along] for edge in (depth.min(), depth.max()))
        count, stated = (
            max(_legs_needed(np.unique(face), float(reach) + thinnest) for face in faces),
            all(zone.legs_y for zone in member.stirrups),
        )
        if count > 2 or (along and stated):
            needed = given(
                "n_legs_min", count, "", "legs needed so that every bar is near one that is held", rests_on=[reach]
            )
            assumed = bool(along) and not stated
            note = Note(
                "The ties are taken to have as many horizontal legs as upright ones. If not, give legs_y.", assumed
            )
            criteria.append(
                Criterion(title, rule, needed, given("n_legs", legs, "", "legs"), notes=[note], detailing=True)
            )
    return criteria


def _legs_needed(places: Array, reach: float) -> int:
    """Both outer bars are held, and then the farthest one that still reaches the first bar left over."""
    count, reach = 2, reach + 1e-6
    loose = places[(places > places[0] + reach) & (places < places[-1] - reach)]
    while loose.size:
        held = places[places <= loose[0] + reach].max()
        count, loose = count + 1, loose[loose > held + reach]
    return count


def closer_ties(job: Job, s_max: Term, rule: Provenance) -> list[Criterion]:
    """A check if the model says how close the ties get, and otherwise a figure for the drawing."""
    zones = job.member.stirrups
    if not (zones and all(zone.close_spacing for zone in zones)):
        if everywhere(job, s_max >= number(job.links.spacing)):
            return []
        text = "At the ends of the column and along its laps, the ties are taken to be no more than {s:.0f} mm apart."
        job.note(say(text, s=quoted(job, -greatest(job, -s_max))))
        return []
    s = given("s_close", max(zone.close_spacing or 0 for zone in zones), "mm", "spacing where the ties are closer")
    return [Criterion("Closer ties", rule, s, s_max, detailing=True)]
