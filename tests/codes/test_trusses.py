"""Shear along y and in flanges, and the ties that shear and torsion need. By hand, for C30/37 and B500B."""

import math

import pytest

from support import (
    bars,
    beam,
    exact,
    mat,
    member,
    polygon,
    rectangle,
    row,
    single,
    stirrups,
    tee,
    under,
    uniform,
    values,
)

F_YD, F_CTD = 500 / 1.15, 0.7 * 0.3 * 30 ** (2 / 3) / 1.5
LEG = math.pi * 8**2 / 4
CAGE = [single(25, (50, 50), (250, 50), (50, 450), (250, 450))]


def column(**forces):
    return member(row(**forces), kind="column", bars=CAGE, stirrups=stirrups(8, 150))


def test_shear_along_y_has_the_width_for_its_depth():
    check = under("ec2", column(V_y=150)).find("shear.y")
    assert check.capacity == exact(2 * LEG / 150 * 0.9 * 250 * F_YD * 2.5 / 1e3)


def test_the_two_shears_add_up():
    truss = 2 * LEG / 150 * 0.9 * F_YD * 2.5 / 1e3
    result = under("ec2", column(V=200, V_y=100))
    assert result.find("shear").status == "pass"
    assert result.find("shear.y").utilisation == exact(200 / (truss * 450) + 100 / (truss * 250))


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_a_column_on_its_side_has_the_same_shear(code):
    lying = column(V=120) | {"section": rectangle(500, 300)}
    lying["bars"] = [single(25, (50, 50), (450, 50), (50, 250), (450, 250))]
    assert under(code, column(V_y=120)).find("shear.y").utilisation == exact(
        under(code, lying).find("shear").utilisation
    )


def flanged(**changes):
    steel = {"bars": [bars(4, 28, from_bottom=50)], "stirrups": stirrups(10, 100)}
    return beam([8], uniform("u", 100), section=tee(1200, 80, 300, 750), **steel | changes)


def test_the_bars_across_a_flange():
    v_Ed = 0.75 * 400e3 * (450 / 1200) / (0.9 * 700 * 80)
    check = under("ec2", flanged(cross_bars=mat(6, 200))).find("shear.flange")
    assert (check.status, check.demand) == ("fail", exact(1e3 * v_Ed * 80 / (2 * F_YD)))


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_a_flange_that_needs_bars_asks_for_them(code):
    check = under(code, flanged()).find("shear.flange")
    assert (check.status, "cross_bars" in check.notes[0]) == ("not_checked", True)
    assert under(code, flanged(cross_bars=mat(10, 150))).find("shear.flange").status == "pass"


def test_the_tie_at_an_end_support():
    """The links need cot θ = 200 / 118 = 1.69, and the tie takes half of V cot θ."""
    cot_theta = 200e3 / (2 * LEG / 150 * 405 * F_YD)
    thin = member(row(V=200), bars=[bars(2, 12, from_bottom=50)], stirrups=stirrups(8, 150))
    check = under("ec2", thin).find("shift")
    assert (check.status, check.utilisation) == ("fail", exact(200e3 * cot_theta / 2 / (226.2 * F_YD)))


def test_the_anchorage_of_that_tie():
    fields = beam([4], uniform("u", 75), stirrups=stirrups(8, 150), end_anchorage="200 mm")
    F_E = 150e3**2 / (2 * LEG / 150 * 405 * F_YD) / 2
    alpha_2 = 1 - 0.15 * (40 - 20) / 20
    l_bd = alpha_2 * 20 / 4 * (F_E / 942.5) / (2.25 * F_CTD)
    check = under("ec2", fields | {"bars": [bars(3, 20, from_bottom=50)]}).find("detailing.anchorage")
    assert values(check, "At an end support")["F_E"] == exact(F_E / 1e3)
    assert check.demand == exact(max(l_bd, 10 * 20))


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_a_trace_of_torque_brings_no_rules(code):
    fields = member(row(M=80, V=40, M_T=0.2), stirrups=stirrups(8, 200) | {"closed": False})
    result = under(code, fields)
    assert (result.find("torsion").status, result.find("detailing.links").status) == ("not_applicable", "pass")


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_the_pull_of_torsion_joins_the_tie(code):
    cage = {"bars": [bars(2, 16, from_bottom=50), bars(2, 16, from_top=50)], "stirrups": stirrups(10, 100)}
    plain, twisted = (under(code, member(row(V=180, M_T=M_T), **cage)).find("shift") for M_T in (0, 35))
    assert (plain.status, twisted.status) == ("pass", "fail")


def test_punching_steel_adds_half_at_most():
    rings = {"legs": 24, "diameter": "14 mm", "rings": 8, "first": "70 mm", "spacing": "100 mm", "steel": "B500B"}
    fields = member(
        row(V=850),
        kind="flat_slab",
        section=rectangle(1000, 240),
        bars=[mat(16, 125, from_top=32)],
        cross_bars=mat(16, 125),
        punching={"position": "interior", "column": {"width": "500 mm", "depth": "500 mm"}, "steel": rings},
    )
    rho = 1608.5 / 1000 / math.sqrt(208 * 192)
    V_Rd_c = 0.12 * 2 * (100 * rho * 30) ** (1 / 3) * (2000 + 4 * math.pi * 200) * 200 / 1e3
    found = values(under("ec2", fields).find("punching"), "Greatest gain from steel")
    assert found["utilisation"] == exact(1.15 * 850 / (1.5 * V_Rd_c))


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_the_forces_at_the_ends_do_not_vouch_for_the_span(code):
    """63 kN/m on 6 m leave 157.5 kNm at midspan, where 3 Ø14 carry some 90."""
    ends = [row(at="left", V=189, M=-126), row(at="right", V=-189, M=-126)]
    steel = {"bars": [bars(3, 14, from_bottom=50), bars(4, 20, from_top=50)], "stirrups": stirrups(10, 100)}
    fields = member(*ends, span={"length": "6 m", "system": "interior"}, **steel)
    assert "between left and right" in under(code, fields).find("forces").notes[0]


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_a_wall_does_not_fail_for_want_of_stirrups(code):
    steel = [bars(2, 16, from_bottom=z) for z in range(100, 3300, 300)]
    wall = member(row(V=1200), kind="column", section=rectangle(250, 3300), bars=steel, cross_bars=mat(10, 150))
    check = under(code, wall).find("shear")
    assert (check.status, "also given as stirrups" in check.notes[0]) == ("not_checked", True)


@pytest.mark.parametrize("code", ["bab87", "ec2"])
@pytest.mark.parametrize(("thickness", "fillet"), [(75, 0), (80, 0), (75, 150)])
def test_a_tee_drawn_as_a_polygon_has_its_flange(code, thickness, fillet):
    soffit = 750 - thickness
    left = [(0, 750), (0, soffit), (450 - fillet, soffit), *[(450, soffit - fillet)] * bool(fillet), (450, 0)]
    fields = flanged(cross_bars=mat(6, 250)) | {"section": polygon([*left, *((1200 - y, z) for y, z in left[::-1])])}
    check = under(code, fields).find("shear.flange")
    stresses = [step.value for found in check.verifications for step in found.steps if step.key == "v_f"]
    assert max(stresses) == exact(0.75 * 400e3 * (450 - fillet) / 1200 / (0.9 * 700 * thickness))


@pytest.mark.parametrize("code", ["bab87", "ec2"])
@pytest.mark.parametrize(
    ("fields", "status"),
    [
        (beam([0.15, 5, 0.15], uniform("u", 60), ends=["free", "free"]), "fail"),
        (member(row(at="face", V=150, M=9), row(at="mid", M=150)), "fail"),
        (member(row(at="mid", V=20, M=150)), "not_checked"),
    ],
)
def test_an_end_support_is_found_beside_a_stub_or_a_small_moment(code, fields, status):
    fields = fields | {"stirrups": stirrups(8, 150), "end_anchorage": "50 mm"}
    assert under(code, fields).find("detailing.anchorage").status == status


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_side_bars_do_not_lessen_the_depth(code):
    plain = member(row(M=50, V=150), stirrups=stirrups(8, 200))
    sided = plain | {"bars": [*plain["bars"], bars(2, 14, from_bottom=250)]}
    assert under(code, sided).find("shear").capacity == under(code, plain).find("shear").capacity


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_a_round_column_takes_the_resultant_shear(code):
    ring = {"section": {"shape": "circle", "diameter": "500 mm"}, "bars": [bars(8, 18, from_surface=55)]}
    alone, both = (under(code, column(V=40, V_y=V_y) | ring).find("shear") for V_y in (0, 150))
    assert (alone.status, both.status) == ("pass", "not_checked")


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_no_force_crosses_the_joint_of_a_stretched_flange_without_bars(code):
    steel = {"bars": [bars(2, 20, from_top=50)], "stirrups": stirrups(8, 150)}
    hogging = member(row(M=-80, V=60), section=tee(1200, 150, 300, 550), **steel)
    assert under(code, hogging).find("shear.flange").status == "not_applicable"


def test_a_span_that_is_given_is_not_asked_for():
    fields = member(row("g", M=50, V=0), span={"length": "6 m", "system": "simple"}, exposure="XC1")
    assert "Give spans and loads" in under("bab87", fields).find("deflection").notes[0]
