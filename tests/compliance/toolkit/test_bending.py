"""Bending with axial force. Beam R is `member()`: M_Rd = 170.0 kNm, V_Rd,c = 74.4 kN."""

import numpy as np
import pytest

from support import bars, exact, girder, member, row, run, under


def ec2(check_id, *forces, **changes):
    return under("ec2", member(*forces, **changes)).find(check_id)


def test_tension_hogging_and_a_high_tendon_are_legal():
    assert ec2("bending", row(N=20, V=-5, M=-100), bars=[bars(3, 20, from_top=50)]).status == "pass"
    mirrored = girder(spans=None, loads=None, forces=[row("g", M=-1643.3)])
    for tendon in mirrored["members"][0]["prestress"]["tendons"]:
        tendon["from_top"] = tendon.pop("from_bottom")
    code = under("pnb71", mirrored)
    found = [code.find(name).capacity for name in ("bending", "cracking_safety")]
    assert [*found, code.find("tension_steel").demand] == exact([3309.6, 1656.2, 514])


def test_wholly_compressed_sections():
    assert ec2("bending", row(N=-3377, M=-75.4)).utilisation == exact(1)
    nearby = [ec2("bending", row(N=-3300, M=-M)).utilisation for M in np.linspace(60, 90, 13)]
    assert np.abs(np.diff(nearby)).max() < 0.005
    beyond = ec2("bending", row(N=-4000))
    assert (beyond.status, beyond.unit, beyond.values["M_R"]) == ("fail", "kN", 0)


def test_moment_at_the_acting_axial_force():
    assert ec2("bending", row(N=-500, M=100)).values["M_R"] == exact(238.5)


@pytest.mark.parametrize("code", ["pnb71", "bab87", "ec2"])
def test_a_strand_carries_no_compression(code):
    tendons = girder()["members"][0]["prestress"]["tendons"][:3]
    slack = {"strands": 4, "force": "0 kN", "from_top": "5 cm"}
    with_it = run(girder({"tendons": [*tendons, slack]}), code)
    assert with_it.members[0].codes[code].find("bending").capacity == pytest.approx(
        under(code, girder({"tendons": tendons})).find("bending").capacity
    )
    assert any("never carries compression" in line for line in with_it.codes[code].assumptions)


def test_the_wrong_side_has_little_resistance():
    assert ec2("bending", row(M=100)).utilisation == pytest.approx(0.59, abs=0.005)
    assert ec2("bending", row(M=-100)).capacity == pytest.approx(6.4, abs=0.05)


@pytest.mark.parametrize(("top_bars", "governing"), [([], "50"), ([bars(3, 20, from_top=50)], "-1500")])
def test_largest_compression_and_largest_tension_are_both_checked(top_bars, governing):
    rows = [row(at=str(N), N=N) for N in (-1500, -200, 50)]
    assert ec2("bending", *rows, bars=[bars(3, 20, from_bottom=50), *top_bars]).location == governing
