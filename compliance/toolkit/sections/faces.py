"""The bars at the bottom and at the top of a section, as crack widths and detailing rules see them."""

from dataclasses import dataclass

import numpy as np

from compliance.arrays import Array, Mask
from compliance.mechanics.polygons import clearance
from compliance.model.placing import lay_out
from compliance.model.shapes import Circle
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job, per_section
from compliance.plugin.layout import presence
from compliance.plugin.members import anywhere, greatest
from compliance.toolkit.sections.traces import bent, edge_stress

PARTIAL_FIXITY = 0.15
"""Of the largest moment. A smaller peak is a nominal one, unless it cracks the section."""


@dataclass(frozen=True)
class Face:
    """The bars in one half of the depth, by station or by row. What the model does not tell is NaN."""

    area: Array
    centre: Array
    outermost: Array
    innermost: Array
    """These three are distances from the face."""
    cover: Array
    spacing: Array
    """In the outermost row."""
    phi: Array
    """The equivalent diameter, Σφ² / Σφ."""
    yield_strength: Array
    ribbed: Array
    width: Array
    """The mean width of the concrete between the face and the centroid."""


@dataclass(frozen=True)
class Crowding:
    """All bars, by station."""

    cover: Array
    clear: Array
    largest: Array
    smallest: Array
    count: Array
    widest: Array
    """The largest distance from a bar to the next along a face."""
    outermost: Array
    """The diameter of the bar that has the least cover."""
    snug_cover: Array
    snug: Array
    """The cover and the diameter of the bar whose cover exceeds its diameter least."""


@per_section
def _by_station(job: Job) -> tuple[Array, Array, Crowding]:
    """The two faces as (field, layout)."""
    bars, stations = job.member.bars, len(job.layers.z)
    present = np.array([np.broadcast_to(presence(job.member, job.stations, entry), stations) for entry in bars])
    kinds, index = present.reshape(len(bars), stations).T > 0, np.zeros(1, dtype=np.intp)
    if stations > 1:
        kinds, index = np.unique(kinds, axis=0, return_inverse=True)
    measured = [_measure(job, kind) for kind in kinds]
    below, above, crowding = (np.array([m[part] for m in measured], dtype=float)[index.ravel()].T for part in range(3))
    return below, above, Crowding(*crowding)


def crowding(job: Job) -> Crowding:
    return _by_station(job)[2]


def stretched_face(job: Job, sagging: Mask) -> Face:
    below, above = (faces.reshape(len(faces), *[1] * (sagging.ndim - 1), -1) for faces in _by_station(job)[:2])
    return Face(*np.where(sagging, below, above))


def _width_in_tension(job: Job, sagging: bool) -> float:
    section = job.in_tension
    below = float(section.below(np.array(section.z_c))[0])
    return below / section.z_c if sagging else (section.area - below) / (section.height - section.z_c)


def _measure(job: Job, present: Mask) -> tuple[list[float], list[float], list[float]]:
    member, section = job.member, job.member.outline
    entries = [bars for bars, here in zip(member.bars, present, strict=True) if here]
    laid = lay_out(entries, section, member.section.shape == "tee")
    # One line for each bar, or for a whole row that has no count: y, z, area, number, diameter, strength, ribbed.
    lines = [
        (y, z, share * bars.total_area(section) / max(len(points), 1),
         1 if points else bars.number(section) or np.nan, bars.diameter or np.nan,
         bars.steel.yield_strength, bars.steel.ribbed)
        for bars, points, share in zip(entries, laid, job.bar_shares[present], strict=True)
        for y, z in points or [(np.nan, bars.z(section))]
    ]  # fmt: skip
    y, z, area, number, phi, strength, ribbed = np.array(lines, dtype=float).reshape(-1, 7).T

    def row_spacing(level: float) -> float:
        row = np.abs(z - level) < 1e-6
        if (member.kind != "beam" and not member.is_compression_member) or np.isnan(y[row]).any() or row.sum() == 1:
            if member.section.shape == "circle" and len(y) > 1:
                return float(np.sort(np.hypot(y - y[row][0], z - level))[1])
            return float(section.width_at(np.array(level)) / number[row].sum())
        return float(np.diff(np.sort(y[row])).max())

    faces = []
    for sagging in (True, False):
        depth = z if sagging else section.height - z
        # Bars along the sides belong to neither face.
        own = depth <= min(section.height / 2, depth.min(initial=np.inf) + section.height / 4) + 1e-6
        width = _width_in_tension(job, sagging)
        if not own.any():
            faces.append([0, *[np.nan] * 8, width])
            continue
        outer = int(np.where(own, depth, np.inf).argmin())
        faces.append(
            [
                area[own].sum(),
                area[own] @ depth[own] / area[own].sum(),
                depth[outer],
                depth[own].max(),
                (depth - np.nan_to_num(phi) / 2)[own].min(),
                row_spacing(z[outer]),
                (number * phi**2)[own].sum() / (number * phi)[own].sum(),
                strength[own].min(),
                ribbed[own].min(),
                width,
            ]
        )
    if not len(z):
        return faces[0], faces[1], [np.nan, np.nan, np.nan, np.nan, 0, *[np.nan] * 4]

    placed = ~np.isnan(y)
    to_surface = np.minimum(z, section.height - z)
    to_surface[placed] = clearance(section.rings, np.column_stack([y, z])[placed])
    if isinstance(shape := member.section, Circle):
        radius = np.hypot(y - section.y_c, z - section.z_c)[placed]
        to_surface[placed] = np.minimum(shape.diameter / 2 - radius, radius - (shape.inner_diameter or -np.inf) / 2)
    across = np.nan_to_num(y[:, None] - y)
    apart = np.hypot(across, z[:, None] - z)
    same_unplaced_row = (np.abs(z[:, None] - z) < 1e-6) & ~(placed[:, None] & placed)
    apart = np.where(same_unplaced_row, np.array([row_spacing(level) for level in z])[:, None], apart)
    apart[np.diag_indices(len(z))] = np.where(placed, np.inf, np.diag(apart))
    levels = np.unique(z.round(6))
    gaps = [row_spacing(levels[0]), row_spacing(levels[-1]), *np.diff(levels)]
    clear = (apart - (phi[:, None] + phi) / 2).min()
    cover = to_surface - phi / 2
    snug = (cover - phi).argmin()
    whole = [cover.min(), clear, phi.max(), phi.min(), number.sum(), max(gaps)]
    return faces[0], faces[1], [*whole, phi[cover.argmin()], cover[snug], phi[snug]]


def peak_rows(job: Job, M: Array) -> Mask:
    """The rows of each span's largest sagging and hogging moment; at named stations, every row with a moment."""
    if not job.member.spans:
        return bent(job, M)
    spans, found = job.member.beam.span_of(job.stations.x, job.stations.from_left), np.zeros(M.shape, dtype=bool)
    for span in range(len(job.member.spans)):
        for sign in (1, -1):
            here = np.where(spans == span, sign * M, 0)
            found |= (here == here.max()) & (here > 0)
    return found


def notable_peaks(job: Job, M: Array) -> Mask:
    return np.asarray(peak_rows(job, M) & (np.abs(M) >= PARTIAL_FIXITY * greatest(job, np.abs(M))))


def face_rows(job: Job, over: Combinations, plain_strength: float) -> tuple[Mask, Mask, Mask]:
    """By row: whether the bottom is the face in question, whether it needs its least steel, and whether at a peak.

    That is so at each peak that matters, and wherever plain concrete without prestress would not do. A member that has
    no moment needs it at one face, and a flat slab at the top.
    """
    M, always = over.force("M").value, np.ones(1, dtype=bool)
    if job.member.is_over_column:
        return ~always, always, always
    if not anywhere(job, bent(job, M)):
        below, above = (stretched_face(job, np.array(sagging)).area for sagging in (True, False))
        return below >= above, always, always
    peaks = notable_peaks(job, M)
    return M > 0, peaks | ((edge_stress(job, M) > plain_strength) & (not job.member.prestress)), peaks


def fuller_face(job: Job) -> Array:
    """By station, the area of its bars."""
    below, above = (stretched_face(job, np.array(sagging)).area for sagging in (True, False))
    return np.maximum(below, above)
