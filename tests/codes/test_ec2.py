"""Hand calculations."""

import pytest

from support import area, bars, document, exact, girder, member, polygon, rectangle, row, under

CASES = {
    "g": {"kind": "permanent"},
    "office": {"kind": "variable", "category": "B"},
    "snow": {"kind": "variable", "category": "snow"},
    "wind": {"kind": "variable", "category": "wind"},
    "plant": {"kind": "variable"},
}


def combined(check_id, **moments):
    rows = [row(case, M=M) for case, M in moments.items()]
    beam = member(*rows, bars=[bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)])
    return under("ec2", document(beam, cases=CASES)).find(check_id)


@pytest.mark.parametrize(
    ("moments", "M_Ed"),
    [
        ({"g": 40, "office": 30, "snow": 10}, 54 + 45 + 0.5 * 15),
        ({"g": 40, "office": 10, "snow": 30}, 54 + 45 + 0.7 * 15),
        ({"g": 40, "office": 30, "wind": -20}, 54 + 45),
        ({"g": 20, "office": 5, "wind": -60}, 90 - 20),
        ({"g": 40, "office": 30, "plant": 10}, 54 + 45 + 15),
    ],
)
def test_expression_6_10(moments, M_Ed):
    assert combined("bending", **moments).demand == exact(M_Ed)


def test_characteristic_and_quasi_permanent():
    check = combined("stress.service.compression", g=40, office=30, snow=10)
    moments = [next(s.in_unit for s in v.steps if s.name == "M_E") for v in check.verifications]
    assert moments == exact([40 + 30 + 5, 40 + 9])


def test_cracked_stresses():
    """α_e = 6.091, ρ = 0.698 %: x = 113.5 mm and z = 412.2 mm."""
    code = under("ec2", member(row("g", M=100), exposure="XD1"))
    assert code.find("stress.service.steel").verifications[0].demand.value == exact(100e6 / 412.2 / 942.5)
    check = code.find("stress.service.compression")
    assert (check.demand, check.capacity, check.status) == (exact(200e6 / (300 * 113.5 * 412.2)), 18, "pass")


def prestressed(*forces, exposure="XD1", **changes):
    """300 x 600, C40/50, 600 mm² at mid-depth: A_n = 179,400 mm², W = 18·10⁶ mm³, P_0 = 720 and P_∞ = 576 kN."""
    prestress = {
        "method": "pretensioned",
        "concrete_at_transfer": "C30/37",
        "strand": "Y1860S7 15.7",
        "losses": {"immediate": "10 %", "long_term": "20 %"},
        "tendons": [{"strands": 4, "force": "200 kN", "from_bottom": "300 mm"}],
    }
    fields = {
        "concrete": "C40/50",
        "section": rectangle(300, 600),
        "bars": [],
        "exposure": exposure,
        "prestress": prestress,
    }
    return member(*forces, **(fields | changes))


def test_r_sup_and_r_inf():
    beam = prestressed(row("g", M=60), row("p", M=30))
    code = under("ec2", beam)
    assert code.find("stress.transfer.compression").demand == exact(1.05 * 720 / 179.4)
    assert code.find("stress.transfer.compression").capacity == exact(18)
    assert code.find("stress.service.compression").demand == exact(1.05 * 576 / 179.4 + 69 / 18)
    assert code.find("stress.service.tension").demand == exact(90 / 18 - 0.95 * 576 / 179.4)
    measured = under("ec2", beam, prestress_measured=True, raised_transfer_limit=True).find(
        "stress.transfer.compression"
    )
    assert (measured.demand, measured.capacity) == exact((720 / 179.4, 21))


def test_tendon_stresses():
    check = under("ec2", prestressed(row("g", M=60))).find("stress.tendon")
    found = [(v.demand.value, v.capacity.value) for v in check.verifications]
    assert found == [exact((1333.3, 1488)), exact((1200, 1395)), exact((960, 1395))]


def test_a_cracked_prestressed_section_is_not_passed_unseen():
    code = under("ec2", prestressed(row("g", M=140)))
    assert (code.find("stress.service.tension").status, code.find("decompression").status) == ("not_applicable", "fail")
    state = code.find("stress.service.compression").verifications[0].state
    assert (state.N, state.M) == pytest.approx((0, 140e6), abs=10)
    assert -state.stresses[-1] > 1.05 * 576 / 179.4 + 140 / 18


@pytest.mark.parametrize(
    ("exposure", "M"), [("XC3", 60 + 0.3 * 30), ("XS1", 60 + 0.5 * 30), (["XC4", "XD3", "XF2"], 75)]
)
def test_decompression_by_exposure(exposure, M):
    check = under("ec2", prestressed(row("g", M=60), row("p", M=30), exposure=exposure)).find("decompression")
    assert (check.demand, check.capacity) == exact((M * 1e6 * (25 + 7.85) / 5.4e9, 0.95 * 576 / 179.4))


def test_decompression_of_the_girder():
    assert under("ec2", girder()).find("decompression").status == "not_applicable"
    heavy = [{"case": "finishes", "uniform": "21 kN/m"}, {"case": "snow", "uniform": "8.5 kN/m"}]
    assert under("ec2", girder(exposure="XD1", loads=heavy)).find("decompression").status == "fail"


def test_shear_counts_prestress_only_where_it_is_transmitted():
    """v = 0.12 × 1.816 × (100 × 0.00667 × 40)^(1/3) = 0.6512 MPa on 300 x 300, and σ_cp = 3.2 MPa."""
    far = row(V=50, M=10) | {"x": "3 m"}
    assert under("ec2", prestressed(far)).find("shear").capacity == exact((0.6512 + 0.15 * 3.2) * 90)
    assert under("ec2", prestressed(row(V=50, M=10))).find("shear").capacity == exact(0.6512 * 90)


def test_an_uncracked_web_without_links():
    """At the support α_l = 0, so (6.4) leaves 2/3 × 300 × 600 × f_ctd, with f_ctd = 1.637 MPa."""
    beam = prestressed(spans=["6 m"], self_weight=False, loads=[{"case": "g", "uniform": "10 kN/m"}])
    check = under("ec2", beam).find("shear")
    assert (check.location, check.capacity) == ("x = 0.00 m", exact(120 * 1.637))


def test_prestress_strengthens_the_struts():
    links = {"legs": 4, "diameter": "14 mm", "spacing": "50 mm", "steel": "B500B"}
    check = under("ec2", prestressed(row(V=50, M=10) | {"x": "3 m"}, stirrups=links)).find("shear")
    assert check.capacity == exact((1 + 3.2 / 26.67) * 300 * 270 * 0.504 * 26.67 / 2 / 1e3)


def test_the_block_is_weaker_where_the_section_narrows():
    beam = member(row(M=50), section=polygon([(0, 0), (400, 0), (300, 500), (100, 500)]))
    assert under("ec2", beam, concrete_law="block").find("bending").values["eta"] == 0.9


def test_unknown_ductility_keeps_the_horizontal_branch():
    beam = member(row(M=50), bars=[bars(3, 20, "B500", from_bottom=50)])
    code = under("ec2", beam, steel_branch="inclined")
    assert code.find("bending").capacity == exact(170.0)
    assert "horizontal branch" in code.notes[0]


def test_plain_bars_are_beyond_the_code():
    check = under("ec2", member(row(M=50), bars=[area(900, "GA 240/360", from_bottom=50)])).find("bending")
    assert not check.confirmed
    assert "GA 240/360" in check.notes[0]


def test_young_concrete_lags_in_tension():
    """(3.4): 33 / 58 of the 4.07 MPa of C50/60."""
    content = prestressed(row("g", M=60), concrete="C50/60")
    content["prestress"]["concrete_at_transfer"] = "C25/30"
    assert under("ec2", content).find("stress.transfer.tension").capacity == exact(33 / 58 * 4.072)


def test_shear_between_an_uncracked_and_a_cracked_station():
    """The resistance drops from (6.4) to (6.2) where the cracks begin, about half a metre from the support."""
    tendons = [{"strands": n, "force": "180 kN", side: "60 mm"} for n, side in ((4, "from_bottom"), (1, "from_top"))]
    content = prestressed(
        spans=["5 m"], loads=[{"case": "g", "uniform": "44 kN/m"}], section=rectangle(300, 500), concrete="C50/60"
    )
    content["prestress"] |= {
        "strand": "IMS 15.2",
        "bond": "poor",
        "concrete_at_transfer": "C40/50",
        "tendons": tendons,
        "losses": {"immediate": "5 %", "long_term": "15 %"},
    }
    assert under("ec2", content).find("shear").status == "fail"


def test_links_that_a_crack_can_miss_do_not_count():
    links = {"legs": 4, "diameter": "16 mm", "spacing": "1.5 m", "steel": "B500B"}
    assert under("ec2", member(row(V=220), stirrups=links)).find("shear").capacity == exact(74.4)
