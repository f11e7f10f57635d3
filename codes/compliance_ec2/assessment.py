"""Strengths of an existing structure: EN 1990 Annex D, and mean values."""

import statistics
from collections.abc import Sequence
from typing import Any, get_args

from compliance.formula import Provenance, Term, given, largest, let
from compliance.plugin import Assessment, Category, Job, Member, Tables, Yardstick
from compliance_ec2 import concrete, cores


def characteristic(tables: Tables, strengths: Sequence[float], symbol: str) -> Term:
    """(D.1), for a normal distribution whose scatter is known only from the sample."""
    n = given("n", len(strengths), "", "test results")
    m_X = given("m_X", statistics.fmean(strengths), "MPa", "their mean")
    s_X = given("s_X", statistics.stdev(strengths), "MPa", "their standard deviation")
    V_X = let("V_X", largest(s_X / m_X, tables.constants("tests.scatter").least), "", "coefficient of variation")
    most = tables.columns("tests.k_n")[-1]
    k_n = tables.at("tests.k_n", n if len(strengths) <= most else given("n_table", most, rests_on=[n]))
    return let(symbol, m_X * (1 - k_n * V_X), "MPa", "characteristic strength in the structure, EN 1990 Annex D")


def at_mean_strength(job: Job) -> tuple[Member, list[Provenance]]:
    """Table 3.1 for the concrete. The mean strength of steel is not the code's."""
    member, ratio = job.member, float(job.tables.constants("steel.mean").ratio)

    def stronger(item: Any) -> Any:
        steel = item.steel.model_copy(update={"yield_strength": ratio * item.steel.yield_strength})
        return item.model_copy(update={"steel": steel})

    changes = {key: [stronger(item) for item in getattr(member, key)] for key in ("bars", "stirrups", "bent_bars")}
    mean = member.concrete.model_copy(update={"name": None, "f_bk": None, "f_ck": float(concrete.mature(job).f_cm)})
    return member.changed(concrete=mean, **changes), [job.tables.rule(key) for key in ("concrete.mean", "steel.mean")]


ASSESSMENT = Assessment(
    role="current",
    load_factors=[
        *(f"factors.gamma_{name}" for name in ("G_sup", "G_inf", "Q")),
        *(f"psi.{category}" for category in get_args(Category)),
    ],
    material_factors=[
        "concrete.gamma_c",
        "concrete.alpha_cc",
        "concrete.alpha_ct",
        "steel.gamma_s",
        "situations.accidental",
    ],
    yardstick=Yardstick(
        characteristic,
        at_mean_strength,
        ("bending", "slenderness", "shear", "shear.y", "shear.flange", "torsion", "punching"),
        cores.in_situ,
    ),
)
