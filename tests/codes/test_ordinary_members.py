"""Members that an engineer would accept, and rules that once failed them."""

import math

import pytest

from support import bars, beam, exact, mat, member, rectangle, row, single, stirrups, under, uniform

CODES = pytest.mark.parametrize("code", ["bab87", "ec2"])


def test_the_neutral_axis_is_taken_at_the_force_that_acts():
    """Scaled until it failed, so small a moment beside 20 kN would compress most of the section."""
    x = (942.5 * 500 / 1.15 + 20e3) / (0.8095 * 300 * 20)
    assert under("ec2", member(row(N=-20, M=4))).find("ductility").demand == exact(x / 450)


def test_above_045_f_ck_creep_grows_and_nothing_fails():
    fields = beam([6], uniform("g", 30), bars=[bars(4, 25, from_bottom=50)], stirrups=stirrups(8, 150), exposure="XC1")
    result = under("ec2", fields | {"concrete": {"name": "C30/37", "creep": 2.0}})
    n_rho = 200 / 32.837 * 1963.5 / (300 * 450)
    k = math.sqrt(n_rho**2 + 2 * n_rho) - n_rho
    sigma_c = 2 * 135e6 / (300 * 450**2 * k * (1 - k / 3))
    assert sigma_c > 0.45 * 30
    assert result.find("stress.service.compression").status != "fail"
    assert f"{sigma_c:.1f} MPa" in " ".join([*result.notes, *result.find("stress.service.compression").notes])


@CODES
def test_an_overhang_that_rises_does_not_sag(code):
    steel = [bars(4, 20, from_bottom=50), bars(2, 16, from_top=50)]
    fields = beam([7, 0.8], uniform("g", 14), ends=["pinned", "free"], bars=steel, stirrups=stirrups(8, 200))
    assert under(code, fields).find("deflection").status != "fail"


@CODES
def test_a_slab_needs_no_stirrups_nor_top_bars(code):
    fields = beam([4], uniform("g", 7), uniform("p", 2), kind="slab", section=rectangle(1000, 200), exposure="XC1")
    assert under(code, fields | {"bars": [mat(10, 125, from_bottom=30)], "cross_bars": mat(8, 250)}).status == "pass"


def test_a_limit_that_is_met_exactly_is_met():
    """0.75 d = 330 mm, whatever the rounding of 0.33 m."""
    fields = member(
        row(M=50, V=20), bars=[bars(3, 20, from_bottom=60)], stirrups=stirrups(8, 100) | {"spacing": "0.33 m"}
    )
    assert under("ec2", fields).find("detailing.links").status == "pass"


def test_each_bar_needs_the_cover_of_its_own_diameter():
    steel = [single(28, (60, 60), (240, 60)), single(12, (42, 458), (258, 458))]
    check = under("ec2", member(row(M=50), bars=steel, exposure="XC1")).find("detailing.cover")
    assert (check.demand, check.capacity) == (28 + 10, 60 - 14)
