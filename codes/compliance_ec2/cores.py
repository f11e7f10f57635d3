"""The strength of concrete in a structure, from cores: EN 13791:2019."""

import statistics
from collections.abc import Sequence

from compliance.formula import Term, given, largest, let, smallest
from compliance.plugin import NotChecked, Tables, say


def in_situ(tables: Tables, strengths: Sequence[float], diameter: float, length: float) -> tuple[Term, Term]:
    """8.1: f_ck,is and the mean, as strengths of 2:1 cores."""
    d = given("d_core", diameter, "mm", "diameter of the cores")
    n = given("n", len(strengths), "", "test results")
    _require_enough(tables, n, d)
    k_l = _k_l(tables, let("r_core", given("l_core", length, "mm", "their length") / d, "", "their shape"))
    m_X = given("m_X", statistics.fmean(strengths), "MPa", "their mean")
    s_X = given("s_X", statistics.stdev(strengths), "MPa", "their standard deviation")
    X_min = given("X_min", min(strengths), "MPa", "the lowest")
    f_m = let("f_m", k_l * m_X, "MPa", "mean, as of 2:1 cores")
    s = let("s", largest(k_l * s_X, tables.constants("cores.scatter").least * f_m), "MPa", "deviation that counts")
    f_low = let("f_low", k_l * X_min, "MPa", "lowest, as of 2:1 cores")
    k_n = tables.at("cores.k_n", smallest(n, tables.columns("cores.k_n")[-1]))
    by_mean = let("f_ck_m", f_m - k_n * s, "MPa", "from the mean")
    by_lowest = let("f_ck_low", f_low + _M(tables, f_low), "MPa", "from the lowest")
    return let("f_ck", smallest(by_mean, by_lowest), "MPa", "characteristic strength in the structure, EN 13791"), f_m


def _require_enough(tables: Tables, n: Term, d: Term) -> None:
    """8.1: more cores if they are thin."""
    c = tables.constants("cores.number")
    if not any(
        float(n) >= float(least) and float(d) >= float(size) for least, size in ((c.n, c.d), (c.n_thin, c.d_thin))
    ):
        text = (
            "EN 13791 needs {n:g} cores of Ø{d:g} mm or more, or {n_thin:g} of Ø{d_thin:g} mm or more; test more, or "
            "convert them to standard cylinders and remove evaluation and core_size"
        )
        raise NotChecked(say(text, **{name: float(getattr(c, name)) for name in ("n", "d", "n_thin", "d_thin")}))


def _k_l(tables: Tables, ratio: Term) -> Term:
    """The factor for the length of a core over its diameter."""
    for key in ("cores.long", "cores.short"):
        c = tables.constants(key)
        if float(c.least) <= round(float(ratio), 6) <= float(c.greatest):
            return given("k_l", float(c.factor), "", "factor for that shape", rests_on=[c.factor, ratio])
    text = "EN 13791 converts only cores of 2:1 or 1:1, and these are {ratio:.2f}:1; check core_size"
    raise NotChecked(say(text, ratio=float(ratio)))


def _M(tables: Tables, f_low: Term) -> Term:
    """The margin above the lowest result, which goes in steps."""
    step = max(start for start in tables.columns("cores.margin") if start <= round(float(f_low), 6))
    return tables.at("cores.margin", given("f_step", step, "MPa", "the step that it has reached", rests_on=[f_low]))
