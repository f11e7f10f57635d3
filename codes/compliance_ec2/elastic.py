"""Stresses under service loads: uncracked up to f_ctm (7.1(2)), and cracked beyond it.

The prestress and the loads present at transfer act on the net section, and later loads on the transformed one.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from compliance.formula import ONE, ZERO, Row, Term, exp, given, largest, let, number, smallest, where
from compliance.plugin import Combinations, Detail, Job, NotChecked, at_transfer, per_job, per_member, per_section, say
from compliance.toolkit.prestress import duct_holes
from compliance.toolkit.rows import Array, Mask, all_stations, anywhere, each_of, greatest, holds, is_known
from compliance.toolkit.sections import CrackedRows, linear_state, narrowed_in_tension, properties, sideways_stress
from compliance_ec2 import actions, concrete, steel, transmission
from compliance_ec2.creep import creep, shrinkage
from compliance_ec2.losses import tendon_forces

Fibre = Term | Literal["bot", "top"]


@dataclass(frozen=True)
class Homogeneous:
    """A section of concrete and steel, as an equivalent one of concrete."""

    A: Term
    z_c: Term
    I: Term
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


@per_section
def moduli(job: Job) -> Array:
    return np.array([float(design.E) for design in steel.of_layers(job)])


def _homogeneous(job: Job, name: str, title: str, E_c: Term, grouted: bool) -> Homogeneous:
    layers, basis = job.layers, [E_c, *(design.E for design in steel.of_layers(job))]
    hole, own_I = (layers.area, 0.0) if grouted else duct_holes(job)
    bonded = grouted | ~layers.is_tendon
    found = properties(job.section, layers.z, layers.area * moduli(job) / E_c.value[..., None] * bonded - hole, -own_I)
    h = given("h", job.section.height, "mm", "overall depth")
    z_c = given(f"z_{name}", found.z_c, "mm", say("centroid, {section}", section=title), rests_on=basis)
    I = given(f"I_{name}", found.I, "mm4", say("second moment, {section}", section=title))
    return Homogeneous(
        given(f"A_{name}", found.A, "mm2", say("area, {section}", section=title)),
        z_c,
        I,
        let(f"W_{name}_bot", I / z_c, "mm3", "section modulus, bottom"),
        let(f"W_{name}_top", I / (h - z_c), "mm3", "section modulus, top"),
        given(f"Deltaz_{name}", found.z_c - job.section.z_c, "mm", "height above the gross centroid"),
    )


@per_job
def net(job: Job, E_c: Term, index: str = "n") -> Homogeneous:
    """With the bars, and without the tendons or their ducts."""
    return _homogeneous(job, index, "net section", E_c, False)


@per_section
def transformed(job: Job) -> Homogeneous:
    return _homogeneous(job, "i", "transformed section", concrete.mature(job).E_cm, True)


@per_job
def scatter(job: Job) -> Term:
    """r_sup and r_inf, on an axis ahead of the combinations."""
    if job.options.prestress_measured:
        job.note("The prestress is measured, so r_sup = r_inf = 1.")
        return ONE
    factors = [job.tables.value(f"scatter.{job.prestress.method}", name) for name in ("r_sup", "r_inf")]
    return each_of(factors)


class Uncracked:
    """Stresses at transfer or in service, with r times the mean prestress, of which α_l is transmitted."""

    def __init__(self, job: Job, over: Combinations, r: Term, alpha_l: Term, in_service: bool = True) -> None:
        self.job, self.over, self.in_service = job, over, in_service
        self.N, self.M = over.force("N", "N_E", "axial force"), over.force("M", "M_E", "moment of the loads")
        self.N_0 = self.M_0 = self.P = self.M_2 = self.sideways = ZERO
        self.pull = np.zeros((1, 1, len(moduli(job))))
        if job.member.prestress:
            job.require_symmetry()
            self.sideways = sideways_stress(job, over)
            forces = tendon_forces(job)
            self.stage = stage = forces.final if in_service else forces.initial
            self.P = let("P_k", r * alpha_l * stage.P, "kN", "prestress in this combination")
            share = (r * alpha_l).value
            self.pull = share.reshape(-1, share.shape[-1] if share.ndim else 1, 1) * stage.pull
            self.net = net(job, (concrete.mature if in_service else concrete.young)(job).E_cm)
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
        own = self.pull / np.maximum(layers.area * moduli(self.job), 1e-30)
        return np.asarray((own > 0) * (own + (shortening.clip(0) if permanent_loads else shortening)))

    def of_prestress(self, fibre: Fibre) -> Term:
        return ZERO if self.P is ZERO else self.net.stress(-self.P, self.M_P, fibre)

    def of_early_loads(self, fibre: Fibre) -> Term:
        return ZERO if self.P is ZERO else self.net.of_loads(self.N_0, self.M_0, fibre)

    def of_later_loads(self, fibre: Fibre) -> Term:
        if not self.in_service:
            return ZERO
        return transformed(self.job).of_loads(self.N - self.N_0, self.M - self.M_0, fibre)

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
        if self.P is ZERO:
            ratios = moduli(self.job) / float(concrete.mature(self.job).E_cm)
            if anywhere(self.job, (narrowed := narrowed_in_tension(self.job, self.M, ratios)) > 1):
                tension = tension * given("k_eff", narrowed, "", "for the flange that is effective in tension")
        return let("sigma_ct", tension, "MPa", "largest tension")

    @cached_property
    def compression(self) -> Term:
        return let("sigma_c", self.sideways - smallest(self.bottom, self.top), "MPa", "largest compression")

    def detail(self, row: Row) -> Detail:
        return Detail(state=linear_state(self.job, self.bottom, self.top, row))


@per_job
def uncracked(job: Job, over: Combinations, mean_prestress: bool = False) -> Uncracked:
    if mean_prestress or not job.member.prestress:
        return Uncracked(job, over, ONE, ONE)
    return Uncracked(job, over, scatter(job), transmission.share(job, "both"))


@per_member
def cracked_stations(job: Job) -> Mask:
    """A crack that the characteristic loads open stays a crack under lesser ones.

    A reinforced section that bends sideways is always solved as cracked, which errs on the safe side.
    """
    if job.bends_sideways and not job.member.prestress:
        return all_stations(job)
    return job.in_any_row(holds(uncracked(job, actions.characteristic(job)).tension > concrete.mature(job).f_ctm))


class InService:
    """Stresses in the concrete and the steel, cracked at the stations that are."""

    def __init__(self, job: Job, over: Combinations, mean_prestress: bool) -> None:
        self.job, self.whole, self.cracked = job, uncracked(job, over, mean_prestress), cracked_stations(job)
        whole, E_cm = self.whole, concrete.mature(job).E_cm
        prestrain, M = whole.prestrain(E_cm), whole.M + whole.M_2
        self.M_z = over.force("M_z", "M_z_E", "the same about the vertical axis")
        self.rows = CrackedRows(job, E_cm, moduli(job), whole.N, M, self.cracked, M_z=self.M_z, prestrains=prestrain)
        self._basis = [E_cm, *(design.E for design in steel.of_layers(job)), whole.P, whole.N, whole.M, self.M_z]

    def _solved(self, name: str, values: Array, label: str) -> Term:
        return given(name, values, "MPa", say("{what}, cracked section", what=label), rests_on=self._basis)

    @cached_property
    def compression(self) -> Term:
        return where(
            self.cracked, self._solved("sigma_c", self.rows.compression, "largest compression"), self.whole.compression
        )

    def by_layer(self, name: str, values: Array, chosen: Mask, unit: str, label: str) -> Term:
        """(layout, layer) values on a first axis of their own, so that each layer is a row."""
        return given(name, np.atleast_2d(values)[:, chosen].T[:, None, None, :], unit, label)

    @cached_property
    def bar_stress(self) -> Term:
        layers, whole = self.job.layers, self.whole
        bars = ~layers.is_tendon
        z_s = self.by_layer("z_s", layers.z, bars, "mm", "height of the bars")
        E_s = self.by_layer("E_s", moduli(self.job), bars, "GPa", "their modulus")
        beside = whole.of_prestress(z_s) + whole.of_early_loads(z_s) + whole.of_later_loads(z_s) + whole.sideways
        beside = let("sigma_c_s", beside, "MPa", "stress in the concrete beside them")
        sigma_s = let("sigma_s", E_s / concrete.mature(self.job).E_cm * beside, "MPa", "stress in the bars")
        return where(self.cracked, self._solved("sigma_s", self.rows.steel[bars], "stress in the bars"), sigma_s)

    @cached_property
    def tendon_stress(self) -> Term:
        job, whole = self.job, self.whole
        tendons = job.layers.is_tendon
        P_j = self.by_layer("P_j", whole.stage.pull, tendons, "kN", "final force in the governing tendon")
        A_p = self.by_layer("A_p_j", job.layers.area.max(axis=0), tendons, "mm2", "area of that tendon")
        z_j = self.by_layer("z_j", job.layers.z, tendons, "mm", "its height")
        beside = let(
            "Deltasigma_c",
            whole.of_later_loads(z_j) + whole.sideways,
            "MPa",
            "concrete stress beside it from later loads",
        )
        sigma_p = P_j / A_p + steel.strand(job).E / concrete.mature(job).E_cm * beside
        sigma_p = let("sigma_p", sigma_p, "MPa", "stress in the tendon")
        return where(self.cracked, self._solved("sigma_p", self.rows.steel[tendons], "stress in the tendon"), sigma_p)

    def present(self, chosen: Mask) -> Mask:
        return np.asarray(self.job.layers.area[:, chosen].T[:, None, None, :] > 0)

    def detail(self, row: Row) -> Detail:
        return Detail(state=self.rows.state(row)) if self.cracked[row[-1]] else self.whole.detail(row)


@per_job
def in_service(job: Job, over: Combinations, mean_prestress: bool = False) -> InService:
    return InService(job, over, mean_prestress)


@per_job
def creep_under_stress(job: Job) -> Term:
    """3.1.4(4): above 0.45 f_ck creep grows faster than the stress. The most compressed fibre stands for the member."""
    job, c = job.under("persistent"), job.tables.constants("creep.nonlinear")
    try:
        over = actions.quasi_permanent(job)
        compression = in_service(job, over).compression
    except NotChecked:
        return creep(job)
    f_ck, stress = concrete.mature(job).f_ck, greatest(job, compression, over.valid & is_known(compression), 0)
    if not anywhere(job, number(stress) / f_ck > c.linear_to):
        return creep(job)
    k_sigma = given("sigma_c_qp", stress, "MPa", "largest compression under quasi-permanent loads") / f_ck
    return let("phi_nl", creep(job) * exp(c.factor * (k_sigma - c.linear_to)), "", "creep under high stress")


def long_term_bar_stress(job: Job) -> Term:
    """Creep lowers the neutral axis and so shortens the lever arm. All of the load is taken to have crept."""
    short = in_service(job, actions.characteristic(job))
    E = let("E_c_eff", concrete.mature(job).E_cm / (1 + creep_under_stress(job)), "GPa", "effective modulus")
    N, M = short.whole.N, short.whole.M
    rows = CrackedRows(job, E, moduli(job), N, M, short.cracked, M_z=short.M_z, shrinkage=shrinkage(job))
    return given(
        "sigma_s_infty",
        rows.steel,
        "MPa",
        "stress in the bars, cracked section",
        rests_on=[short.whole.M, E, shrinkage(job)],
    )
