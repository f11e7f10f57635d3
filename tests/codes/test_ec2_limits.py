"""Where a looser reading of EC2 would pass what the code does not. Expected values are hand calculations."""

import math

import pytest

from support import (
    CASES,
    bars,
    beam,
    document,
    exact,
    mat,
    member,
    post_tensioned,
    profile,
    rectangle,
    row,
    stirrups,
    tee,
    under,
    uniform,
    values,
)

F_YD = 500 / 1.15
BOTH = [bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)]
STRAND = {"diameter": "15.7 mm", "area": "150 mm2", "strength": "1770 MPa"}
NO_LOSSES = {"immediate": "0 %", "long_term": "0 %"}


@pytest.mark.parametrize(
    ("second", "M_Ed"), [("B", 1.5 * 120), ("C", 1.5 * 120), ("H", 1.5 * 120), ("snow", 1.5 * 60 + 1.05 * 60)]
)
def test_imposed_loads_lead_as_one_action(second, M_Ed):
    cases = CASES | {"q": {"kind": "variable", "category": second}}
    found = under("ec2", document(member(row("p", M=60), row("q", M=60)), cases=cases)).find("bending")
    assert found.demand == exact(M_Ed)


def test_bars_that_end_within_the_effective_depth_do_not_help_in_shear():
    """The root of a cantilever, whose six 20 mm bars stop 0.6 m out. At 0.15 m only the two of 12 mm count."""
    rows = [bars(2, 12, from_top=50), bars(6, 20, from_top=50) | {"to": "0.6 m"}]
    found = under("ec2", beam([2], uniform("u", 40), ends=["fixed", "free"], bars=rows)).find("shear")
    v_min = 0.035 * (1 + math.sqrt(200 / 450)) ** 1.5 * math.sqrt(30)
    assert (found.demand, found.capacity) == exact((40 * 1.85, v_min * 300 * 450 / 1e3))


def test_a_slab_with_links_is_still_shifted_by_its_effective_depth():
    rows = [mat(20, 200, from_bottom=50), mat(20, 200, from_bottom=50) | {"from": "1.5 m", "to": "4.5 m"}]
    slab = beam([6], uniform("u", 40), kind="slab", section=rectangle(1000, 500), bars=rows, stirrups=stirrups(10, 150))
    assert under("ec2", slab).find("shift").demand == exact(20 * 1.95 * 4.05)


def test_a_draped_tendon_is_checked_for_the_shifted_moment():
    """The tendon follows a point load's moment, and has too short a lever for the moment d further on.

    At 9 m: d = 860, F = 750 · 1385, M_R = F (860 − 0.416 F / (0.81 · 20 · 600)) = 847, and M = 88 · 9.86 = 868.
    """
    tendon = {"profile": profile((0, 500), (10, 100), (20, 500)), "force": "180 kN"}
    load = {"case": "u", "point": "176 kN", "at": "10 m"}
    prestress = post_tensioned(tendon, strand=STRAND, losses=NO_LOSSES)
    code = under("ec2", beam([20], load, section=rectangle(600, 1000), bars=None, prestress=prestress))
    assert (code.find("bending").status, code.find("shift").status) == ("pass", "fail")


def test_a_duct_is_large_or_small_for_the_web_that_holds_it():
    """45 mm is over an eighth of one 200 mm web, though not of the two together."""
    sizes = {"width": 1200, "height": 1000, "web": 200, "top": 200, "bottom": 200}
    box = {"shape": "box"} | {key: f"{size} mm" for key, size in sizes.items()}
    prestress = post_tensioned(*[{"from_bottom": "300 mm", "duct": "45 mm", "strands": 3}] * 2, losses=NO_LOSSES)
    found = under("ec2", member(row(V=300, M=100), section=box, prestress=prestress)).find("shear")
    assert found.values["b_w_nom"] == exact(400 - 0.5 * 2 * 45)


def test_strands_anchor_what_the_bars_cannot_carry():
    """F = 500 / 0.405; the bars give 1885 mm² at f_yd, and 600 mm² of strand the rest."""
    prestress = {"method": "pretensioned", "concrete_at_transfer": "C30/37", "strand": STRAND, "losses": NO_LOSSES}
    prestress["tendons"] = [{"strands": 4, "force": "150 kN", "from_bottom": "50 mm"}]
    girder = member(row(M=600) | {"x": "1 m"}, section=rectangle(600, 500), bars=[bars(6, 20, from_bottom=50)])
    found = under("ec2", girder | {"prestress": prestress}).find("anchorage")
    assert found.values["sigma_pd"] == exact((600e3 / 0.405 - 1885 * F_YD) / 600)


def test_punching_counts_no_more_rings_than_there_are():
    """1.5 d / s_r would count 4.9 rings."""
    rings = {"legs": 16, "diameter": "5 mm", "rings": 2, "first": "80 mm", "spacing": "50 mm", "steel": "B500B"}
    punching = {"position": "interior", "column": {"width": "40 cm", "depth": "40 cm"}, "steel": rings}
    slab = {"kind": "flat_slab", "section": rectangle(1000, 200), "bars": [mat(14, 100, from_top=30)]}
    found = under("ec2", member(row(V=410), cross_bars=mat(14, 100), punching=punching, **slab)).find("punching")
    V_Rd_c = 0.12 * 2 * (0.9453 * 30) ** (1 / 3) * (1600 + 4 * math.pi * 163) * 163
    V_Rd_cs = 0.75 * V_Rd_c + 2 * 16 * 19.635 * (250 + 163 / 4)
    assert values(found, "With punching steel")["V_Rd_cs"] == exact(V_Rd_cs / 1e3)


def test_links_belong_to_the_web_when_the_centroid_lies_in_the_flange():
    twisted = member(row(M=50, M_T=5), section=tee(2000, 200, 200, 500), bars=BOTH, stirrups=stirrups(10, 200))
    found = under("ec2", twisted).find("detailing.links")
    assert values(found, "Along the member")["s_l_max"] == exact(2 * (200 + 500) / 8)
    assert values(found, "Ratio")["rho_w"] == exact(100 * 157.08 / (200 * 200))


@pytest.mark.parametrize(
    ("forces", "kind", "eta"),
    [(row(M=50), "beam", 1), (row(M=50, M_z=30), "beam", 0.9), (row(N=-500, M=50), "column", 0.9)],
)
def test_the_block_is_reduced_where_a_corner_is_compressed(forces, kind, eta):
    found = under("ec2", member(forces, kind=kind, bars=BOTH), concrete_law="block").find("bending")
    assert found.values["eta"] == eta


@pytest.mark.parametrize(
    ("concrete", "wire", "xi"),
    [("C50/60", None, 0.5), ("C60/75", None, 0.375), ("C80/95", None, 0.25), ("C50/60", "plain", 0.3)],
)
def test_grouted_tendons_bond_less_in_strong_concrete(concrete, wire, xi):
    strand = STRAND | ({"wire": wire} if wire else {})
    prestress = post_tensioned({"from_bottom": "100 mm", "force": "100 kN"}, strand=strand, losses=NO_LOSSES)
    cracked = member(row("g", M=260), concrete=concrete, exposure="XC1", prestress=prestress)
    A_s = under("ec2", cracked).find("crack_width").values["A_s"]
    assert A_s == exact(942.5 + xi * 20 / (1.6 * math.sqrt(750)) * 750)


@pytest.mark.parametrize(("side", "status"), [(600, "not_checked"), (1000, "pass")])
def test_large_bars_are_lapped_only_in_large_sections(side, status):
    rows = [bars(3, 40, from_bottom=90) | {"lap": "3 m"}]
    found = under("ec2", member(row(M=100), section=rectangle(side, 1000), bars=rows, stirrups=stirrups(10, 100))).find(
        "detailing.lap"
    )
    assert found.status == status


def test_the_curvature_of_a_column_counts_its_stronger_steel():
    rows = [*BOTH, *(bars(2, 12, "GA 240/360", **{face: 150}) for face in ("from_bottom", "from_top"))]
    column = member(row(N=-2400, M=20), kind="column", bars=rows, buckling={"length": "6 m", "braced": True})
    found = under("ec2", column).find("slenderness")
    omega = (1885 * F_YD + 452.4 * 240 / 1.15) / 3e6
    assert found.values["K_r"] == exact((1 + omega - 0.8) / (1 + omega - 0.4))
    assert any("GA 240/360" in note for note in found.notes)


def test_shear_with_plain_bars_is_beyond_the_code():
    found = under("ec2", member(row(V=20, M=10), bars=[bars(3, 20, "GA 240/360", from_bottom=50)])).find("shear")
    assert (found.status, found.confirmed) == ("pass", False)
