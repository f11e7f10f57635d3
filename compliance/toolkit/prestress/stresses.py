"""Elastic stresses in stages, with prestress or without.

The prestress and the loads present at transfer act on the net section, and later loads on the transformed one.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from compliance.arrays import Array, Mask
from compliance.formula import ONE, ZERO, Row, Term, given, largest, let, number, smallest, where
from compliance.plugin.combinations import Combinations, at_transfer
from compliance.plugin.job import Job, per_job, per_section
from compliance.plugin.members import anywhere
from compliance.plugin.outcomes import Detail
from compliance.text import say
from compliance.toolkit.prestress.ducts import duct_holes
from compliance.toolkit.prestress.tendons import Stage
from compliance.toolkit.sections.cracked import CrackedRows, sideways_stress
from compliance.toolkit.sections.elastic import Elastic, Moduli, Transformed
from compliance.toolkit.sections.states import linear_state

Fibre = Term | Literal["bot", "top"]


@dataclass(frozen=True)
class Homogeneous(Transformed):
    """One in which the steel displaces concrete."""

    W_bot: Term
    W_top: Term
    shift: Term
    """Of the centroid, upward from that of the gross section, where the loads' N acts."""

    def stress(self, N: Term, M: Term, fibre: Fibre) -> Term:
        if isinstance(fibre, Term):
            return N / self.A + M * (self.z_c - fibre) / self.I
        return N / self.A + M / self.W_bot if fibre == "bot" else N / self.A - M / self.W_top

    def of_loads(self, N: Term, M: Term, fibre: Fibre) -> Term:
        return self.stress(N, M + N * self.shift, fibre)


def _homogeneous(section: Elastic, name: str, title: str, E_c: Term, grouted: bool) -> Homogeneous:
    job, layers = section.job, section.job.layers
    hole, own_I = (layers.area, 0.0) if grouted else duct_holes(job)
    found = section.properties(E_c, grouted | ~layers.is_tendon, hole, own_I)
    h = given("h", job.section.height, "mm", "overall depth")
    z_c = given(f"z_{name}", found.z_c, "mm", say("centroid, {section}", section=title), rests_on=[E_c, *section.terms])
    I = given(f"I_{name}", found.I, "mm4", say("second moment, {section}", section=title))
    return Homogeneous(
        given(f"A_{name}", found.A, "mm2", say("area, {section}", section=title)),
        z_c,
        I,
        let(f"W_{name}_bot", I / z_c, "mm3", "section modulus, bottom"),
        let(f"W_{name}_top", I / (h - z_c), "mm3", "section modulus, top"),
        given(f"Deltaz_{name}", found.z_c - job.section.z_c, "mm", "height above the gross centroid"),
    )


def net_section(section: Elastic, E_c: Term, index: str = "n") -> Homogeneous:
    """With the bars, and without the tendons or their ducts."""
    return _net(section.job, section.moduli, E_c, index)


@per_job
def _net(job: Job, moduli: Moduli, E_c: Term, index: str) -> Homogeneous:
    return _homogeneous(Elastic(job, moduli), index, "net section", E_c, False)


@per_section
def _grouted(job: Job, moduli: Moduli, E_c: Term) -> Homogeneous:
    return _homogeneous(Elastic(job, moduli), "i", "transformed section", E_c, True)


@dataclass(frozen=True)
class AroundTendons:
    """By station, the heights at a margin below the lowest duct or strand and above the highest, within the section."""

    below: Array
    above: Array
    present: Mask


class Uncracked:
    """Stresses at transfer or in service, with r times the prestress of a `stage`, of which α_l is transmitted.

    `E_c` is the concrete's modulus at that time. A prestressed section must be symmetric.
    """

    def __init__(
        self,
        section: Elastic,
        E_c: Term,
        over: Combinations,
        stage: Stage | None = None,
        r: Term = ONE,
        alpha_l: Term = ONE,
        in_service: bool = True,
    ) -> None:
        self.job = job = section.job
        self.section, self.E_c, self.over, self.in_service = section, E_c, over, in_service
        self.N, self.M = over.force("N", "N_E", "axial force"), over.force("M", "M_E", "moment of the loads")
        self.N_0 = self.M_0 = self.P = self.M_2 = self.sideways = ZERO
        self.pull = np.zeros((1, 1, len(section.E_s)))
        if stage:
            self.stage, self.sideways = stage, sideways_stress(job, over)
            self.P = let("P_k", r * alpha_l * stage.P, "kN", "prestress in this combination")
            share = (r * alpha_l).value
            self.pull = share.reshape(-1, share.shape[-1] if share.ndim else 1, 1) * stage.pull
            self.net = net_section(section, E_c)
            self.M_2 = r * stage.M_2 if stage.M_2 is not ZERO else ZERO
            self.M_P = let("M_P", self.M_2 - self.P * (self.net.z_c - stage.z_p), "kNm", "moment of the prestress")
            self.N_0, self.M_0 = self.N, self.M
            if in_service:
                self.N_0 = at_transfer(job).force("N", "N_0", "axial force at transfer")
                self.M_0 = at_transfer(job).force("M", "M_0", "moment of the loads at transfer")

    def prestrain(self, E_c: Term, permanent_loads: bool = False) -> Array:
        """(r, layout, layer): the tendons' strain when the concrete beside them has none."""
        layers = self.job.layers
        if self.P is ZERO:
            return self.pull
        z = number(layers.z.T[:, None, None, :])
        beside = self.of_prestress(z) + self.of_early_loads(z) + (self.of_later_loads(z) if permanent_loads else ZERO)
        shortening = -beside.value.max(axis=2).transpose(1, 2, 0) / E_c.value
        own = self.pull / np.maximum(layers.area * self.section.E_s, 1e-30)
        return np.asarray((own > 0) * (own + (shortening.clip(0) if permanent_loads else shortening)))

    def of_prestress(self, fibre: Fibre) -> Term:
        return ZERO if self.P is ZERO else self.net.stress(-self.P, self.M_P, fibre)

    def of_early_loads(self, fibre: Fibre) -> Term:
        return ZERO if self.P is ZERO else self.net.of_loads(self.N_0, self.M_0, fibre)

    def of_later_loads(self, fibre: Fibre) -> Term:
        if not self.in_service:
            return ZERO
        return _grouted(self.job, self.section.moduli, self.E_c).of_loads(self.N - self.N_0, self.M - self.M_0, fibre)

    def _edge(self, fibre: Literal["bot", "top"], label: str) -> Term:
        early = ZERO
        if self.P is not ZERO:
            early = self.net.stress(self.N_0 - self.P, self.M_0 + self.N_0 * self.net.shift + self.M_P, fibre)
        return let(f"sigma_{fibre}", early + self.of_later_loads(fibre), "MPa", label)

    @cached_property
    def bottom(self) -> Term:
        return self._edge("bot", "stress at the bottom")

    @cached_property
    def top(self) -> Term:
        return self._edge("top", "stress at the top")

    @cached_property
    def tension(self) -> Term:
        tension = largest(self.bottom, self.top) + self.sideways
        if self.P is ZERO and anywhere(self.job, (narrowed := self.section.narrowed_in_tension(self.E_c, self.M)) > 1):
            tension = tension * given("k_eff", narrowed, "", "for the flange that is effective in tension")
        return let("sigma_ct", tension, "MPa", "largest tension")

    @cached_property
    def compression(self) -> Term:
        return let("sigma_c", self.sideways - smallest(self.bottom, self.top), "MPa", "largest compression")

    def compression_before_bond(self, cracked: Mask) -> Term:
        """At the `cracked` stations only the bars stiffen the section: the tendons' force acts from outside."""
        job, M_z = self.job, self.over.force("M_z")
        bars = replace(job.layers, area=job.layers.area * ~job.layers.is_tendon)
        N, M = self.N - self.P, self.M + self.M_2 - self.P * (job.section.z_c - self.stage.z_p)
        rows = CrackedRows(
            job, self.E_c, self.section.E_s, N, M, cracked, M_z=M_z, prestrains=0 * self.pull, bonded=bars
        )
        label = "largest compression, cracked section"
        return where(
            cracked, given("sigma_c", rows.compression, "MPa", label, rests_on=[self.tension]), self.compression
        )

    def around_tendons(self, margin: Term) -> AroundTendons:
        layers, prestress, h = self.job.layers, self.job.prestress, self.job.section.height
        radii = np.array([tendon.duct or prestress.strand.diameter for tendon in prestress.tendons]) / 2
        heights, present = layers.z[:, layers.is_tendon], layers.area[:, layers.is_tendon] > 0
        below = (heights - radii).min(axis=1, where=present, initial=np.inf) - float(margin)
        above = (heights + radii).max(axis=1, where=present, initial=-np.inf) + float(margin)
        return AroundTendons(below.clip(0, h), above.clip(0, h), np.isfinite(below))

    def detail(self, row: Row, unless: Mask | None = None) -> Detail:
        """The stresses to draw, `unless` the row is at one of those stations."""
        if unless is not None and unless[row[-1]]:
            return Detail()
        return Detail(state=linear_state(self.job, self.bottom, self.top, row))


class InService:
    """Stresses in the concrete and the steel: those of the `whole` section, but at the `cracked` stations."""

    def __init__(self, whole: Uncracked, cracked: Mask) -> None:
        self.job, self.whole, self.cracked = whole.job, whole, cracked
        E_c, E_s = whole.E_c, whole.section.E_s
        prestrain, M = whole.prestrain(E_c), whole.M + whole.M_2
        self.M_z = whole.over.force("M_z", "M_z_E", "the same about the vertical axis")
        self.rows = CrackedRows(self.job, E_c, E_s, whole.N, M, cracked, M_z=self.M_z, prestrains=prestrain)
        self._basis = [E_c, *whole.section.terms, whole.P, whole.N, whole.M, self.M_z]

    def _solved(self, name: str, values: Array, label: str) -> Term:
        return given(name, values, "MPa", say("{what}, cracked section", what=label), rests_on=self._basis)

    @cached_property
    def compression(self) -> Term:
        solved = self._solved("sigma_c", self.rows.compression, "largest compression")
        return where(self.cracked, solved, self.whole.compression)

    @cached_property
    def bar_stress(self) -> Term:
        layers, whole = self.job.layers, self.whole
        bars = ~layers.is_tendon
        z_s = _by_layer("z_s", layers.z, bars, "mm", "height of the bars")
        E_s = _by_layer("E_s", whole.section.E_s, bars, "GPa", "their modulus")
        beside = whole.of_prestress(z_s) + whole.of_early_loads(z_s) + whole.of_later_loads(z_s) + whole.sideways
        beside = let("sigma_c_s", beside, "MPa", "stress in the concrete beside them")
        sigma_s = let("sigma_s", E_s / whole.E_c * beside, "MPa", "stress in the bars")
        return where(self.cracked, self._solved("sigma_s", self.rows.steel[bars], "stress in the bars"), sigma_s)

    @cached_property
    def tendon_stress(self) -> Term:
        layers, whole = self.job.layers, self.whole
        tendons, E_p = layers.is_tendon, whole.section.terms[-1]
        P_j = _by_layer("P_j", whole.stage.pull, tendons, "kN", "final force in the governing tendon")
        A_p = _by_layer("A_p_j", layers.area.max(axis=0), tendons, "mm2", "area of that tendon")
        z_j = _by_layer("z_j", layers.z, tendons, "mm", "its height")
        beside = whole.of_later_loads(z_j) + whole.sideways
        beside = let("Deltasigma_c", beside, "MPa", "concrete stress beside it from later loads")
        sigma_p = let("sigma_p", P_j / A_p + E_p / whole.E_c * beside, "MPa", "stress in the tendon")
        return where(self.cracked, self._solved("sigma_p", self.rows.steel[tendons], "stress in the tendon"), sigma_p)

    @property
    def has_bars(self) -> Mask:
        """In step with `bar_stress`."""
        return np.asarray(self.rows.has_steel[~self.job.layers.is_tendon])

    @property
    def has_tendons(self) -> Mask:
        """In step with `tendon_stress`."""
        return np.asarray(self.rows.has_steel[self.job.layers.is_tendon])

    def depth_beyond(self, tendons: AroundTendons) -> Array:
        """From the compressed edge of the cracked section to the farther of the two heights."""
        return np.where(self.rows.curvature >= 0, self.job.section.height - tendons.below, tendons.above)

    def detail(self, row: Row) -> Detail:
        return self.rows.detail(row) if self.cracked[row[-1]] else self.whole.detail(row)


def _by_layer(name: str, values: Array, chosen: Mask, unit: str, label: str) -> Term:
    """(layout, layer) values on a first axis of their own, so that each layer is a row."""
    return given(name, np.atleast_2d(values)[:, chosen].T[:, None, None, :], unit, label)
