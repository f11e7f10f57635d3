"""The steel that a section needs, worked the classical way: from the moment about the tension steel."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from compliance.arrays import Array, Indices
from compliance.formula import ZERO, Term, given, largest, let, sqrt, where
from compliance.mechanics.integration import Frame, concrete_forces, section_forces, steel_strains
from compliance.mechanics.roots import find_roots
from compliance.mechanics.section import Section
from compliance.mechanics.steel import Layers
from compliance.plugin.combinations import Combinations
from compliance.plugin.job import Job
from compliance.plugin.outcomes import NotChecked
from compliance.text import say
from compliance.toolkit.sections.bending import Resistance

SAMPLES = 200


@dataclass(frozen=True)
class Basis:
    """What a code brings to the design of a section. Its first two layers are probes, at the bottom and the top."""

    resistance: Resistance
    over: Combinations
    N: Term
    M: Term
    strength: Term
    neutral_axis_limit: Term
    """As a share of the effective depth. Beyond it, compression steel is added."""
    symbols: Mapping[str, str]
    """The code's own for: depth, steel, concrete, moment."""


@dataclass(frozen=True)
class Need:
    """`amount` is by row, and NaN where no steel is enough."""

    id: str
    amount: Term

    @property
    def title(self) -> str:
        titles = {"links": "Stirrups for shear, all legs", "torsion.links": "Stirrups for torsion, one leg"}
        return titles.get(self.id, "Bars for torsion, around the core")


@dataclass(frozen=True)
class Designer:
    steel: str
    """Used where the model names none."""
    basis: Callable[[Job], Basis]
    web: Callable[[Job], Sequence[Need]]
    """What shear and torsion require: "links", "torsion.links" for one leg, and "torsion.bars"."""
    cover: Callable[[Job, float], float]
    clear_distance: Callable[[Job, float], float]
    """Both for a diameter."""
    variants: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """Options whose saving is worth showing, by title."""


@dataclass(frozen=True)
class Needed:
    """By row. `tension` is NaN where no plane was found."""

    tension: Term
    other: Term
    shown: Sequence[Term]


def required_steel(job: Job, basis: Basis, sagging: bool) -> Needed:
    solver, names, sense = basis.resistance.solver, basis.symbols, 1 if sagging else -1
    if solver.skews or any(effect.M_z.any() for effect in job.effects):
        raise NotChecked("The section also bends sideways. Design it as a column, or add laterally_restrained = true.")
    section, own, opposite = solver.section, int(not sagging), int(sagging)
    s, c = names["steel"], names["concrete"]
    u_own, u_opposite = solver.level.u[0, [own, opposite]]
    edge = section.height - section.z_c if sagging else -section.z_c
    d = given(names["depth"], sense * (edge - u_own), "mm", "effective depth, as assumed")
    d_2 = given("a_2", sense * (edge - u_opposite), "mm", "depth of the other face's bars")
    y_s = given(f"y_{s}", -sense * u_own, "mm", "from the centroid to the tension steel")
    M_s = let(
        names["moment"], (basis.M if sagging else -basis.M) - basis.N * y_s, "kNm", "moment about the tension steel"
    )

    shape = M_s.value.shape
    frame, target = solver.level.take(job.station_of_rows(shape)), M_s.value.ravel()

    def about_steel(N: Array, M: Array, _: Array) -> Array:
        return np.asarray(sense * M - N * float(y_s))

    def moments(t: Array, rows: Indices) -> Array:
        return about_steel(*solver.forces(frame.take(rows), t if sagging else 6 - t))

    every, layouts = np.arange(target.size), np.arange(len(frame))
    x_balanced = solver.law.ultimate_strain / np.abs(solver.planes(frame, np.full(len(frame), 1 if sagging else 5))[1])
    t_limit = 1 + ((float(basis.neutral_axis_limit * d) - x_balanced) / (section.height - x_balanced)).clip(0)
    if len(frame) == 1:
        # One section serves all rows, so a table of it leaves each a short search.
        samples = np.append(np.linspace(0, 1, SAMPLES, endpoint=False), np.linspace(1, t_limit[0], SAMPLES))
        table = moments(samples, layouts)
        at = np.maximum.accumulate(table).searchsorted(target).clip(1, len(samples) - 1)
        low, high = table[0] - target, table[-1] - target
        bracket = samples[at - 1], samples[at], table[at - 1] - target, table[at] - target
    else:
        low, high = moments(0 * t_limit, every) - target, moments(t_limit, every) - target
        bracket = 0 * t_limit, t_limit, low, high
    found = find_roots(lambda t, rows: moments(t, rows) - target[rows], *bracket, small=1e-11 * (high - low))
    t = np.where(high < 0, t_limit, np.where(low >= 0, 0, found))
    e0, k = solver.planes(frame, t if sagging else 6 - t)
    stresses = solver.steel.stress(steel_strains(frame, e0, k))
    inner, (N_c, M_c, _) = (
        section_forces(frame, solver.law, solver.steel, e0, k),
        concrete_forces(frame, solver.law, e0, k),
    )

    def solved(name: str, values: Array, unit: str, label: str) -> Term:
        return given(name, values.reshape(shape), unit, label, rests_on=basis.resistance.rests_on)

    F_c = solved(f"F_{c}", -N_c, "kN", "force in the concrete")
    F_p = solved("F_p", inner[0] - N_c, "kN", "force in the tendons") if job.member.prestress else ZERO
    sigma_1 = solved(f"sigma_{s}1", stresses[:, own], "MPa", "stress in the tension steel")
    sigma_2 = solved(f"sigma_{s}2", stresses[:, opposite], "MPa", "stress in the other face's bars")
    M_carried = given(
        "M_lim",
        about_steel(*inner).reshape(shape),
        "kNm",
        "carried without them",
        rests_on=[basis.neutral_axis_limit],
    )
    doubly = ((high < 0) | (low > 0)).reshape(shape)
    useful = np.where(high < 0, stresses[:, opposite] < 0, True).reshape(shape)
    A_2 = where(useful, (M_carried - M_s) / ((d - d_2) * sigma_2), np.nan)
    A_2 = let(f"A_{s}2", where(doubly, A_2, 0), "mm2", "steel at the other face")
    A_1 = (basis.N + F_c - F_p - where(doubly, A_2 * sigma_2, 0)) / sigma_1
    if ((high < 0).reshape(shape) & (A_1 < 0).mask & ((basis.M.value >= 0) == sagging) & basis.over.valid).any():
        raise NotChecked("The compression needs steel at both faces. Design the member as a column.")
    A_1 = let(f"A_{s}1", largest(A_1, 0), "mm2", "tension steel")

    edge_width = section.width_at(np.array(section.height if sagging else 0.0))
    b = given("b", edge_width, "mm", "width of the compressed edge")
    z = solved("z", np.where(N_c < 0, sense * (-M_c / N_c - u_own), np.nan), "mm", "lever arm")
    shown = [
        let("k", d / sqrt(M_s / (b * basis.strength))),
        solved(f"epsilon_{c}", np.minimum(e0 - k * edge, 0) * -1, "‰", "strain of the compressed edge"),
        solved(f"epsilon_{s}", e0 - k * u_own, "‰", "strain of the tension steel"),
        let("zeta", z / d),
        let("mu", F_c / (b * d * basis.strength), "%", "mechanical ratio"),
    ]
    if strains := job.member.design.strains:
        k_chosen = given(
            "k_chosen",
            _depth_coefficient(basis, *strains),
            "",
            say("for {concrete:g} / {steel:g} ‰", concrete=1e3 * strains[0], steel=1e3 * strains[1]),
        )
        shown.append(
            let(
                f"{names['depth']}_req",
                k_chosen * sqrt(M_s / (b * basis.strength)),
                "mm",
                "effective depth that a rectangle needs for those strains",
            )
        )
    return Needed(A_1, A_2, shown)


def _depth_coefficient(basis: Basis, concrete: float, steel: float) -> float:
    """k = 1 / √(μ ζ), from a unit square with the steel at its bottom edge."""
    law = basis.resistance.solver.law
    if concrete > law.ultimate_strain * (1 + 1e-9):
        raise NotChecked("The concrete strain in design.strains is above the code's limit.")
    none = np.zeros((1, 0))
    frame = Frame.level(
        Section([(0, 0), (1, 0), (1, 1), (0, 1)]), Layers(none, none, none, none, np.zeros(0, dtype=bool))
    )
    N, M, _ = concrete_forces(frame, law, np.array([(steel - concrete) / 2]), np.array([steel + concrete]))[:, 0]
    return float(np.sqrt(float(basis.strength) / (M - N / 2)))
