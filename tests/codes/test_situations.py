"""Design situations, and cases that reverse, exclude each other or came combined. The sums are by hand."""

import pytest

import compliance
from compliance import Model, load
from specimens import COLUMN, KINDS
from support import bars, beam, document, exact, member, rectangle, row, save, stirrups, under, uniform

CASES = {
    "g": {"kind": "permanent"},
    "p": {"kind": "variable", "category": "B"},
    "wind": {"kind": "variable", "category": "wind"},
    "Ex": {"kind": "seismic", "direction": "x"},
    "Ex2": {"kind": "seismic", "direction": "x"},
    "Ey": {"kind": "seismic", "direction": "y"},
    "A": {"kind": "accidental"},
    "A2": {"kind": "accidental"},
}
BOTH_FACES = [bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)]


def checked(code, fields, cases=None, **top):
    return under(code, document(fields, cases=CASES | (cases or {}), **top))


def moment(code, cases=None, **moments):
    fields = member(*(row(case, M=M) for case, M in moments.items()), bars=BOTH_FACES)
    return checked(code, fields, cases).find("bending")


@pytest.mark.parametrize(
    ("code", "moments", "expected"),
    [
        ("ec2", {"g": 20, "p": 10, "wind": 10, "Ex": 90, "Ey": -40}, 20 + 0.3 * 10 + 90 + 0.3 * 40),
        ("ec2", {"g": 20, "Ex": -90}, 20 + 90),
        ("ec2", {"g": 20, "Ex": 90, "Ex2": 95}, 20 + 95),
        ("ec2", {"g": 20, "p": 10, "wind": 10, "A": 100, "A2": 90}, 20 + 100 + 0.5 * 10),
        ("bab87", {"g": 20, "p": 10, "wind": 10, "Ex": 90, "Ey": -40}, 1.3 * (20 + 0.5 * 10 + 90)),
        ("bab87", {"g": 20, "p": 10, "A": 80}, 1.3 * 20 + 1.5 * 10 + 1.3 * 80),
    ],
)
def test_the_governing_moment(code, moments, expected):
    assert moment(code, **moments).demand == exact(expected)


@pytest.mark.parametrize(("case", "gamma_c", "gamma_s"), [("A", 1.2, 1.0), ("Ex", 1.5, 1.15)])
def test_each_situation_has_its_material_factors(case, gamma_c, gamma_s):
    F = 942.5 * 500 / gamma_s
    x = F / (0.8095 * 300 * 30 / gamma_c)
    fields = member(row("g", M=60), row(case, M=55))
    assert checked("ec2", fields).find("bending").capacity == exact(F * (450 - 0.416 * x) / 1e6)


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_a_reversed_case_finds_the_face_without_steel(code):
    fields = member(row("g", M=10), row("wind", M=50))
    assert checked(code, fields).find("bending").status == "pass"
    assert checked(code, fields, {"wind": CASES["wind"] | {"reversible": True}}).find("bending").status == "fail"


@pytest.mark.parametrize(("code", "gamma_g", "gamma_p"), [("bab87", 1.6, 1.8), ("ec2", 1.35, 1.5)])
def test_cases_that_exclude_each_other(code, gamma_g, gamma_p):
    winds = dict.fromkeys(("east", "north"), CASES["wind"] | {"one_of": "wind"})
    assert moment(code, winds, g=20, east=30, north=40).demand == exact(gamma_g * 20 + gamma_p * 40)


def test_an_earthquake_on_spans():
    fields = beam([5], uniform("g", 10), uniform("Ex", -20), bars=BOTH_FACES, stirrups=stirrups(8, 200))
    result = checked("ec2", fields)
    assert result.find("bending").demand == exact((10 + 20) * 5**2 / 8)
    assert "with 25.0 kN" in result.find("forces").notes[0]


@pytest.mark.parametrize(
    ("code", "demand", "capacity"),
    [("ec2", (1000 + 0.3 * 400 + 500) / (160 * 20), 0.65), ("bab87", 1400 / 160, 0.35 * 0.7 * 35)],
)
def test_the_limit_on_axial_load(code, demand, capacity):
    forces = [row("g", N=-1000), row("p", N=-400), row("Ex", N=500)]
    check = checked(code, COLUMN | {"id": "C", "forces": forces}).find("seismic.axial")
    assert (check.demand, check.capacity) == (exact(demand), exact(capacity))


@pytest.mark.parametrize(("ductility", "column", "wall"), [("medium", 0.65, 0.4), ("high", 0.55, 0.35)])
def test_walls_and_high_ductility_have_lower_limits(ductility, column, wall):
    fields = COLUMN | {"id": "C", "forces": [row("g", N=-1000), row("Ex", N=500)]}
    limits = [
        checked("ec2", fields | {"section": shape}, seismic={"ductility": ductility}).find("seismic.axial").capacity
        for shape in (rectangle(400, 400), rectangle(200, 1000))
    ]
    assert limits == [column, wall]


@pytest.mark.parametrize("code", ["bab87", "ec2"])
@pytest.mark.parametrize(
    ("top", "status"),
    [
        ({}, "not_checked"),
        ({"seismic": {"ductility": "medium"}}, "not_checked"),
        ({"seismic": {"ductility": "low"}}, "not_applicable"),
    ],
)
def test_detailing_is_open_unless_the_ductility_is_low(code, top, status):
    assert checked(code, member(row("g", M=50), row("Ex", M=5)), **top).find("seismic.detailing").status == status


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_ready_made_service_cases_give_what_their_parts_give(code):
    ready = {
        "rare": {"kind": "service", "combination": "characteristic"},
        "lasting": {"kind": "service", "combination": "quasi-permanent"},
    }
    lasting = 60 + (0.3 * 30 if code == "ec2" else 0)
    parts = checked(code, member(row("g", M=60), row("p", M=30), exposure="XC1"))
    whole = checked(code, member(row("rare", M=90), row("lasting", M=lasting), exposure="XC1"), ready)
    assert whole.find("crack_width").demand == exact(parts.find("crack_width").demand)
    assert whole.find("bending").status == "not_checked"
    alone = checked(code, member(row("rare", M=90), exposure="XC1"), ready)
    assert "quasi-permanent" in alone.find("crack_width").notes[0]


READY = {
    "ULS": {"kind": "ultimate"},
    "quake": {"kind": "ultimate", "situation": "seismic"},
    "lasting": {"kind": "service", "combination": "quasi-permanent"},
}


@pytest.mark.parametrize("code", ["bab87", "ec2"])
@pytest.mark.parametrize(
    ("moments", "check"),
    [
        ({"ULS": 100, "lasting": 60, "Ex": 90}, "bending"),
        ({"ULS": 100, "g": 10, "Ex": 90}, "bending"),
        ({"ULS": 150, "g": 45}, "crack_width"),
        ({"quake": 100, "lasting": 60}, "forces"),
    ],
)
def test_ready_made_combinations_show_that_loads_are_missing(code, moments, check):
    fields = member(*(row(case, M=M) for case, M in moments.items()), bars=BOTH_FACES, exposure="XC1")
    assert checked(code, fields, READY).find(check).status == "not_checked"


def test_but_not_beside_the_cases_that_they_were_made_of():
    assert moment("ec2", READY, ULS=1.35 * 40 + 1.5 * 20, g=40, p=20, Ex=60).demand == exact(40 + 0.3 * 20 + 60)


@pytest.mark.parametrize(("spectrum", "M"), [(True, -60 - 220), (False, -60 + 220)])
def test_the_forces_of_a_spectrum_take_their_signs_one_by_one(spectrum, M):
    fields = COLUMN | {"id": "C", "buckling": None, "forces": [row("g", N=-700, M=-60), row("Ex", N=600, M=220)]}
    found = checked("ec2", fields, {"Ex": CASES["Ex"] | {"spectrum": spectrum}}).find("bending").values
    assert (found["N_Ed"], found["M_Ed"]) == (-700 + 600, M)


@pytest.mark.parametrize(
    ("steel", "status"), [("MA 500/560", "not_checked"), ("B500", "not_checked"), ("RA 400/500", "not_applicable")]
)
def test_low_ductility_still_needs_ductile_steel(steel, status):
    fields = member(row("g", M=50), row("Ex", M=5), bars=[bars(3, 20, steel, from_bottom=50)])
    assert checked("ec2", fields, seismic={"ductility": "low"}).find("seismic.detailing").status == status


@pytest.mark.parametrize(("V", "status"), [(20, "pass"), (150, "not_checked")])
def test_bab87_judges_punching_where_an_earthquake_adds_little(V, status):
    fields = KINDS["flat slab"] | {"id": "F", "forces": [row("g", V=150), row("p", V=75), row("Ex", V=V)]}
    assert checked("bab87", fields).find("punching").status == status


def test_a_spectrum_has_no_loads():
    cases = CASES | {"Ex": CASES["Ex"] | {"spectrum": True}}
    with pytest.raises(ValueError, match="is a spectrum, which has no loads"):
        Model.model_validate(document(beam([5], uniform("Ex", 10)), cases=cases))


@pytest.mark.parametrize(("M_end", "spectrum"), [(100, True), (-100, False)])
def test_a_table_shows_a_spectrum_by_its_signs(tmp_path, M_end, spectrum):
    rows = ["C,a,g,-700,0,-60", "C,b,g,-700,0,0", "C,a,Ex,600,10,220", f"C,b,Ex,600,10,{M_end}"]
    (tmp_path / "f.csv").write_text("\n".join(["member,at,case,N [kN],V [kN],M [kNm]", *rows]))
    fields = {key: value for key, value in COLUMN.items() if key not in ("forces", "buckling")} | {"id": "C"}
    result = compliance.check(load(save(tmp_path, document(fields, cases=CASES)), tmp_path / "f.csv"), ["ec2"])
    assert result.members[0].codes["ec2"].find("bending").values["M_Ed"] == (-60 - 220 if spectrum else -60 + 220)
    assert any("spectrum" in warning for warning in result.warnings) == spectrum
