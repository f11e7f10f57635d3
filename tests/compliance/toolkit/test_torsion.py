"""The tube and its corner bars. The figures are by hand."""

from itertools import product

import pytest

from support import FOUR, bars, both_codes, exact, member, rectangle, row, single, stirrups, tee, under, values


def twisted(code, rows, **changes):
    return under(code, member(row(M_T=15), bars=rows, stirrups=stirrups(10, 100), **changes)).find("torsion")


def test_one_bar_in_a_face_fills_no_corners():
    assert twisted("bab87", FOUR).status == "pass"
    assert twisted("bab87", [bars(1, 28, from_bottom=50), bars(1, 28, from_top=50)]).status == "not_checked"


@both_codes
def test_bars_along_one_side_fill_no_corners(code):
    rows = [single(25, (50, 50), (50, 250), (50, 450), (110, 50), (110, 450))]
    found = under(code, member(row(M_T=22), bars=rows, stirrups=stirrups(10, 100))).find("torsion")
    assert found.status == "not_checked"


@pytest.mark.parametrize(("code", "title", "key"), [("bab87", "Concrete", "A_b0"), ("ec2", "Links and struts", "A_k")])
def test_the_tube_lies_within_the_corner_bars(code, title, key):
    narrow = [single(20, *product((100, 200), (50, 450)))]
    assert values(twisted(code, narrow), title)[key] == exact(100 * 400)
    beside_a_flange = [single(20, *product((450, 550), (50, 450)), (50, 460), (950, 460))]
    assert values(twisted(code, beside_a_flange, section=tee(1000, 100, 300, 500)), title)[key] == exact(100 * 400)


def test_a_deep_row_shortens_the_tube():
    rows = [bars(2, 20, from_bottom=150), bars(2, 20, from_top=50)]
    assert values(twisted("ec2", rows), "Links and struts")["A_k"] == exact(200 * 300)


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_a_twisted_slender_column_with_a_station_free_of_moment(code):
    """Either face may be stretched there, and the imperfection may lie four ways."""
    column = member(
        row("g", "a", N=-300, V=60, M=50, M_T=40),
        row("g", "b", N=-300, V=60, M_T=40),
        kind="column",
        section=rectangle(400, 600),
        bars=[bars(3, 20, from_bottom=50), bars(3, 20, from_top=60)],
        stirrups=stirrups(10, 100),
        buckling={"length": "5 m", "braced": True},
    )
    # The torque pulls with some 400 kN, less than half of what the bars carry.
    assert values(under(code, column).find("torsion"), "Longitudinal steel, with bending")["utilisation"] < 0.6


def test_torsion_needs_its_least_stirrups_and_its_corner_bars():
    sparse = member(row("g", M_T=15), section=rectangle(400, 600), bars=FOUR, stirrups=stirrups(6, 300))
    assert under("bab87", sparse).find("torsion").status == "fail"
    bare_top = member(row(M=50, M_T=25), stirrups=stirrups(10, 100))
    assert under("ec2", bare_top).find("torsion").status == "not_checked"
