"""Slender members, and those that look sound if one end or one sense is overlooked."""

import pytest
from pydantic import ValidationError

from support import FOUR, bars, both_codes, exact, mat, member, rectangle, row, under


@pytest.mark.parametrize(("foot", "c"), [(60, 8), (54, 9), (30, 10), (-60, 10)])
def test_a_constant_moment_bends_a_column_further(foot, c):
    """K_r = 1 at n = 0.28, K_φ = 1 at λ = 92, and d = 250 mm."""
    buckling = {"length": "8 m", "length_z": "1 m", "braced": False}
    forces = row(at="head", N=-500, M=60), row(at="foot", N=-500, M=foot)
    column = member(*forces, kind="column", section=rectangle(300, 300), bars=FOUR, buckling=buckling)
    found = under("ec2", column).find("slenderness").values
    assert found["e_2_y"] == exact(434.78 / 200e3 / (0.45 * 250) * 8000**2 / c)


def column(length, *forces, rows=FOUR, **buckling):
    buckling = {"length": f"{length} m", "braced": True} | buckling
    return member(*forces, kind="column", section=rectangle(300, 300), bars=rows, buckling=buckling)


@both_codes
def test_a_trace_of_double_curvature_does_not_stop_buckling(code):
    forces = (row("g", at, N=-1300, M=M, M_z=M) for at, M in (("a", 0.1), ("b", -0.1)))
    assert under(code, column(6.4, *forces, ends=["a", "b"])).find("slenderness").status == "fail"


@both_codes
def test_a_wall_entered_as_a_slab_is_not_passed(code):
    rows = [mat(10, 150, from_bottom=30), mat(10, 150, from_top=30)]
    wall = member(
        row("g", N=-200, M=2),
        kind="slab",
        section=rectangle(1000, 150),
        bars=rows,
        span={"length": "6 m", "system": "simple"},
    )
    assert under(code, wall).find("slenderness").status == "not_checked"
    assert under(code, member(row("g", N=-50, M=50))).find("slenderness").status == "not_applicable"


@pytest.mark.parametrize(
    ("code", "length", "forces"), [("bab87", 4.2, {"case": "g", "N": -1000}), ("ec2", 1, {"N": -2000})]
)
def test_a_small_moment_does_not_hide_the_weaker_side(code, length, forces):
    rows = [bars(2, 12, from_bottom=50), bars(4, 25, from_top=50)]
    none, small = (
        under(code, column(length, row(M=M, **forces), rows=rows, length_z="1 m")).find("slenderness") for M in (0, 0.1)
    )
    assert (small.status, small.utilisation) == ("fail", pytest.approx(none.utilisation, rel=0.01))


def test_each_end_bends_its_own_way():
    rows = [bars(2, 16, from_bottom=50), bars(4, 25, from_top=50)]
    found = [
        under(
            "bab87", column(4.2, row("g", "a", N=-850, M=M), row("g", "b", N=-850, M=-32), rows=rows, ends=["a", "b"])
        )
        .find("slenderness")
        .utilisation
        for M in (32, 33)
    ]
    assert found[1] == pytest.approx(found[0], rel=0.02)


@both_codes
def test_a_column_needs_bars(code):
    assert under(code, column(2, row("g", N=-800), rows=[])).find("detailing.least_steel").status == "fail"


def test_a_load_between_the_ends_of_a_column_is_noticed():
    with pytest.raises(ValidationError, match="a load acts between them"):
        under("ec2", column(4, row(at="a", N=-700, V=50), row(at="b", N=-700, V=-50), ends=["a", "b"]))
