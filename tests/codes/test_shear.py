"""Shear and punching without links. Beam R is `member()`: M_Rd = 170.0 kNm, V_Rd,c = 74.4 kN."""

import pytest

from support import bars, beam, exact, mat, member, rectangle, row, under, uniform


def ec2(check_id, *forces, **changes):
    return under("ec2", member(*forces, **changes)).find(check_id)


@pytest.mark.parametrize(("N", "V_Rd_c"), [(0, 74.4), (-300, 114.9), (300, 33.9), (800, 0)])
def test_shear_resistance_is_never_negative(N, V_Rd_c):
    check = ec2("shear", row(N=N, V=10))
    assert check.capacity == exact(V_Rd_c)
    assert check.status == ("pass" if V_Rd_c else "fail")


def test_punching_by_allowable_stresses_does_not_skip_a_factored_case():
    slab = {
        "kind": "flat_slab",
        "section": rectangle(1000, 240),
        "bars": [mat(16, 100, from_top=35)],
        "cross_bars": mat(16, 100),
    }
    fields = member(
        row("g", V=200), row("u", V=3000), punching={"position": "interior", "column": {"diameter": "45 cm"}}, **slab
    )
    assert under("bab87", fields).find("punching").status == "not_checked"


def test_shear_where_there_is_no_moment():
    """On a span the moment beside the hinge decides; at a named station, the weaker face."""
    steel = [bars(3, 16, from_bottom=50), bars(4, 20, from_top=50)]
    assert under("ec2", beam([4], uniform("g", 26), bars=steel)).find("shear").capacity == exact(64.1)
    assert under("ec2", member(row(V=50), bars=steel)).find("shear").capacity == exact(64.1)
