"""The girder (MB45; 7.008 MPa at the centroid and W = 102.3·10⁶ mm³ in service), varied."""

import pytest

from support import bars, exact, girder, rectangle, row, stirrups, under


def at_section(*forces, prestress=None, **changes):
    return girder(prestress, spans=None, loads=None, forces=list(forces), **changes)


@pytest.mark.parametrize(
    ("check_id", "ordinary", "dynamic"),
    [
        ("stress.service.compression", 17.25, 15.25),
        ("stress.service.tension", 1.95, 0),
        ("stress.service.centric", 11.75, 10.75),
        ("stress.transfer.centric", 10, 9),
        ("stress.transfer.tension", 2.75, 2.75),
    ],
)
def test_limits_are_interpolated(check_id, ordinary, dynamic):
    limits = [under("pnb71", girder(dynamic=flag)).find(check_id).capacity for flag in (False, True)]
    assert limits == pytest.approx([ordinary, dynamic])


def test_dynamic_load_allows_no_tension():
    assert under("pnb71", girder(dynamic=True, loads=[])).find("stress.service.tension").status == "pass"
    assert under("pnb71", at_section(row("g", M=1450), dynamic=True)).find("stress.service.tension").status == "fail"


def test_the_disputed_limit_of_mb30_is_noted():
    content = at_section(row("g", M=1280), concrete="MB30", prestress={"concrete_at_transfer": "MB30"})
    check = under("pnb71", content).find("stress.service.compression")
    assert (check.demand, check.status) == (exact(0.048 + 1280 / 102.34), "pass")
    assert "12 MPa" in check.notes[0]


@pytest.mark.parametrize(("force", "status"), [("182.28 kN", "pass"), ("183 kN", "fail")])
def test_strand_stress(force, status):
    tendons = [
        {"strands": 2, "force": "100 kN", "from_top": "5 cm"},
        {"strands": 9, "force": force, "from_bottom": "9 cm"},
    ]
    check = under("pnb71", girder({"tendons": tendons})).find("stress.tendon")
    assert (check.capacity, check.status, check.confirmed) == (exact(1302), status, False)


@pytest.mark.parametrize(
    ("options", "required"), [({}, 299.6), ({"bar_stress": "14 kN/cm2"}, 513.7), ({"bar_stress": "300 MPa"}, 299.6)]
)
def test_the_engineer_may_only_lower_the_steel_stress(options, required):
    rows = [bars(6, 10, "RA 400/500", from_bottom=35), bars(4, 20, "RA 400/500", from_top=40)]
    check = under("pnb71", girder(bars=rows), **options).find("tension_steel")
    assert (check.demand, check.capacity) == exact((required, 471.2))


def test_a_wedge_that_reaches_into_the_web():
    """σ falls from 5 MPa to zero over 400 mm: 500 × 200 × 3.75 + 200 × 200 × 1.25 + the haunches, 7500 × 2.292."""
    content = at_section(row("g", N=2628.08 - 2.5 * 375, M=712.34 + 7.5 * 102.344))
    assert under("pnb71", content).find("tension_steel").values["Z_a"] == exact(375 + 50 + 17.19)


def test_no_stirrups_help_beyond_the_upper_limit():
    check = under("pnb71", at_section(row("g", V=800), stirrups=stirrups(14, 50, "RA 400/500"))).find(
        "principal_tension"
    )
    assert (check.capacity, check.status) == (exact(2.25), "fail")


def test_edge_tension_of_a_rectangle_is_not_principal_tension():
    content = at_section(row("g", V=10, M=1400), section=rectangle(500, 1200))
    code = under("pnb71", content)
    assert code.find("stress.service.tension").demand > 1
    assert code.find("principal_tension").demand < 0.05


def test_a_factored_case_is_not_factored_again():
    assert under("pnb71", at_section(row(M=3000))).find("bending").demand == 3000


def test_axial_tension_cracks_the_edge_that_the_moment_spares():
    """1.15 × 800 kN add 2.45 MPa to a top edge with 0.05 of compression, against f_bzs = 2.21."""
    assert under("pnb71", at_section(row("g", N=800, M=0.01))).find("cracking_safety").status == "fail"


def test_prestress_is_counted_once():
    prestress = {
        "losses": {"immediate": "0 %", "long_term": "0 %"},
        "tendons": [{"strands": 4, "force": "125 kN", "from_bottom": "100 mm"}],
    }
    content = girder(prestress, section=rectangle(300, 500), spans=None, loads=None, forces=[row("g")])
    values = under("pnb71", content).find("stress.service.tension").values
    assert (values["sigma_b1t"], values["sigma_b2t"]) == exact((-9.33, 2.667))
