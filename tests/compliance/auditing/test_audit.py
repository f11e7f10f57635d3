import json
import math

import pytest

import compliance
from compliance import InputError
from support import MODELS, ROOT, area, bars, beam, document, girder, member, row, run, save, stirrups, stored, uniform


def audited(content, *codes, **top):
    content = content | top if "members" in content else document(content, **top)
    return compliance.audit(compliance.Model.model_validate(content), codes).members[0]


def simple(g=20, p=15, **changes):
    return beam([6], uniform("g", g), uniform("p", p), exposure="XC1", stirrups=stirrups(8, 150), **changes)


@pytest.fixture(scope="module")
def hall():
    return compliance.audit(compliance.load(ROOT / "examples" / "industrial-hall.toml"))


# Three 20 mm bars of B500 at d = 450 mm in C30/37: the force is 942.5 × 434.8 = 409.8 kN, x = 84.4 mm.
M_RD = 409.77 * (0.450 - 0.41597 * 0.08436)


def test_rating_by_hand():
    ec2 = audited(simple(g=10), "ec2").audits["ec2"]
    assert ec2.ratings["bending"].factor == pytest.approx((M_RD - 1.35 * 45) / (1.5 * 67.5), rel=2e-4)
    assert ec2.ratings["detailing.cover"].factor is None
    assert ec2.rating.factor == min(r.factor for r in ec2.ratings.values() if r.factor is not None)


def times(content, factor):
    variable = {name for name, case in content["cases"].items() if case["kind"] == "variable"}

    def scaled(item):
        sizes = {key: item[key].split() for key in ("uniform", "point", "N", "V", "M") if key in item}
        return item | {key: f"{float(n) * factor!r} {unit}" for key, (n, unit) in sizes.items()}

    fields = content["members"][0]
    changed = {k: [scaled(i) if i["case"] in variable else i for i in fields.get(k, [])] for k in ("loads", "forces")}
    return content | {"members": [fields | changed]}


COLUMN = member(
    row("g", N=-900, M=30),
    row("p", N=-300, M=40),
    row("g", "head", N=-900),
    row("p", "head", N=-300),
    kind="column",
    exposure="XC1",
    buckling={"length": "5 m", "braced": True},
    bars=[bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)],
)


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize(
    "content", [stored("beam"), stored("girder"), document(COLUMN)], ids=["beam", "girder", "column"]
)
def test_loaded_to_its_rating_a_check_has_a_utilisation_of_one(content):
    smooth = ("bending", "shear", "slenderness", "cracking_safety", "stress.service.compression", "principal_tension")
    tried = 0
    for code, audit in audited(content).audits.items():
        for name in smooth:
            if factor := audit.ratings.get(name) and audit.ratings[name].factor:
                check = run(times(content, factor), code).members[0].codes[code].find(name)
                assert (check.status, check.utilisation) == ("pass", pytest.approx(1, abs=3e-4)), (code, name)
                tried += 1
    assert tried >= 3


def test_a_check_that_applies_only_under_more_load_is_rated():
    light = simple(g=1, p=1, bars=[bars(2, 12, from_bottom=50)])
    result = audited(light, "bab87")
    assert result.codes["bab87"].find("crack_width").status == "not_applicable"
    factor = result.audits["bab87"].ratings["crack_width"].factor
    verdicts = [run(times(document(light), k * factor), "bab87").members[0].codes["bab87"] for k in (1, 1.001)]
    assert [code.find("crack_width").status == "fail" for code in verdicts] == [False, True]


def test_zero_when_the_permanent_load_alone_fails():
    ec2 = audited(simple(g=30), "ec2").audits["ec2"]
    assert (ec2.rating.factor, ec2.ratings["bending"].note) == (0, "It fails under the permanent load alone.")


def test_a_rating_names_what_it_leaves_out():
    thin_cover = simple(g=5, bars=[bars(3, 20, from_bottom=25)]) | {"exposure": None}
    note = audited({k: v for k, v in thin_cover.items() if v}, "ec2").audits["ec2"].rating.note
    assert "may be lower" in note
    ec2 = audited(thin_cover | {"exposure": "XC3"}, "ec2").audits["ec2"]
    assert (ec2.ratings["detailing.cover"].factor, "whatever the load: Cover" in ec2.rating.note) == (None, True)
    assert "nothing to rate" in audited(member(row(M=50)), "ec2").audits["ec2"].rating.note


def test_the_parts_by_hand():
    bending = next(d for d in audited(simple(g=10, concrete="MB30")).differences if d.check == "bending")
    assert bending.codes == ("bab87", "ec2")
    assert bending.parts["load_factors"] == pytest.approx((1.35 * 10 + 1.5 * 15) / (1.6 * 10 + 1.8 * 15))
    # With equal strengths and no factors, both codes have the same section.
    assert bending.parts["resistance_model"] == pytest.approx(1, abs=0.01)


def test_the_parts_multiply_back(hall):
    for result in hall.members:
        assert result.differences
        for d in result.differences:
            first, second = (result.codes[code].find(d.check).utilisation for code in d.codes)
            assert math.prod(d.parts.values()) == pytest.approx(second / first, rel=1e-12)
            assert ("condition" in d.parts) == (result.found is not None)


def test_mean_safety_by_hand():
    pull = 942.48 * 550
    x = pull / (17 / 21 * 300 * 38)
    safety = audited(simple()).mean_safety
    assert (safety.check, safety.factor) == ("bending", pytest.approx(pull * (450 - 0.41597 * x) / 157.5e6, rel=1e-4))
    assert audited(member(row(M=50))).mean_safety is None


def test_the_steel_missing_by_hand():
    remedy = audited(simple(g=15, p=20), "ec2").audits["ec2"].remedies[0]
    M = (1.35 * 15 + 1.5 * 20) * 4.5e6
    lever = 0.41597 / (17 / 21 * 300 * 20)
    pull = (450 - math.sqrt(450**2 - 4 * lever * M)) / (2 * lever)
    assert (remedy.check, remedy.steel) == ("bending", "bottom")
    assert remedy.missing == pytest.approx(pull / 434.783 - 942.48, rel=2e-3)
    assert remedy.shed == pytest.approx(1 - (M_RD - 1.35 * 67.5) / (1.5 * 90), rel=1e-3)


def test_stirrups_are_added_where_there_are_none():
    content = member(row("g", V=60), row("p", V=60), exposure="XC1")
    remedy = next(r for r in audited(content, "ec2").audits["ec2"].remedies if r.check == "shear")
    assert (remedy.steel, remedy.missing) == ("stirrups", pytest.approx(171e6 / (405 * 434.783 * 2.5), rel=1e-3))


@pytest.mark.parametrize(
    ("results", "f_ck"),
    [
        ([20, 25, 30], 25 - 3.37 * 5),
        ([30, 30, 30, 30, 31, 29, 30], 30 * (1 - 2.09 * 0.1)),
        ([30] * 50, 30 * (1 - 0.173)),
    ],
)
def test_strength_from_cores(results, f_ck):
    result = audited(member(row("g", M=10), survey={"cores": [f"{r} MPa" for r in results]}))
    assert result.found.concrete.f_ck == result.sample[-1].value == pytest.approx(f_ck)


def test_the_original_code_judges_the_drawing_and_todays_the_survey():
    survey = {"cubes": ["40 MPa"] * 5, "corrosion": "20 %", "cover": {"bottom": "6 cm"}, "loads": [uniform("p", 25)]}
    result, drawn = audited(simple(survey=survey)), run(document(simple())).members[0]
    found = simple(p=25, concrete={"f_bk": f"{40 * (1 - 0.233)} MPa"}, bars=[area(0.8 * 300 * math.pi, from_bottom=70)])
    assert result.codes["bab87"].find("bending").utilisation == drawn.codes["bab87"].find("bending").utilisation
    expected = run(document(found)).members[0].codes["ec2"].find("bending").utilisation
    assert result.codes["ec2"].find("bending").utilisation == pytest.approx(expected)
    assert "Only an audit uses its survey" in run(document(simple(survey=survey))).warnings[0]


@pytest.mark.thorough
def test_broken_strands_and_concrete_weaker_than_at_transfer():
    survey = {"broken_strands": [{"tendon": 1, "count": 5}, {"tendon": 2, "count": 1}], "cores": ["30 MPa"] * 3}
    result = audited(girder(survey=survey))
    assert [tendon.strands for tendon in result.found.prestress.tendons] == [4, 5, 4]
    assert result.codes["ec2"].prestress.final[20] == pytest.approx(13 * 182 * 0.95 * 0.8)
    assert (result.original, result.codes["bab87"].status) == ("pnb71", "not_applicable")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"survey": {"cores": ["30 MPa", "31 MPa"]}}, "survey.cores: 2 result(s) are too few"),
        ({"survey": {"cores": ["10 MPa", "30 MPa", "50 MPa"]}}, "survey.cores: scatter so widely"),
        ({"survey": {"corrosion": "100 %"}}, "must be below 100%"),
        ({"survey": {"corrosion": {"bars": ["1 %", "2 %"]}}}, "one for each of the 1 entries"),
        ({"survey": {"cover": "60 cm"}}, "as found, bars[1] lies outside"),
        ({"survey": {"broken_strands": {"tendon": 1, "count": 1}}}, "has 0 tendon(s)"),
        ({"survey": {"loads": [uniform("q", 1)]}}, 'survey.loads[1].case: "q" is not in [cases]'),
        ({"quoted": [{"check": "bendin", "value": "1 kNm"}]}, 'quoted[1]: "bendin" is not a check of BAB87'),
        ({"quoted": [{"check": "bending", "symbol": "M_r", "value": "1 kNm"}]}, 'did you mean "M_R"'),
        ({"quoted": [{"check": "bending", "value": "1 kN"}]}, "not of moment"),
    ],
)
def test_refusals(tmp_path, change, words):
    with pytest.raises(InputError) as refusal:
        compliance.audit(compliance.load(save(tmp_path, document(simple(**change)))))
    assert words in str(refusal.value)


@pytest.mark.parametrize("settings", [{"original": "bab"}, {"original": "ec2", "current": "ec2"}])
def test_the_codes_named_must_be_two(settings):
    with pytest.raises(InputError, match=r"audit\.original"):
        audited(simple(), audit=settings)


def test_the_girders_printed_failure_moment_is_flagged():
    """The source prints 3400 kNm. Its own data give 3350 with a block, and 3361.9 with the parabola."""
    quoted = [{"check": "bending", "symbol": "M_R", "value": f"{moment} kNm"} for moment in (3400, 3350)]
    strand = {"diameter": "15.2 mm", "area": "140 mm2", "strength": "1860 MPa", "proof_stress": "1670 MPa"}
    tendons = [{"strands": 15, "force": "182 kN", "from_bottom": "11 cm"}]
    content = girder({"strand": strand, "tendons": tendons}, quoted=quoted)
    printed, true = audited(content, "pnb71").quoted
    assert (printed.off, true.off, printed.computed) == (True, False, pytest.approx(3361.9, rel=2e-3))


def test_the_hall(hall):
    ranked = hall.worst_first()
    assert [(m.id, m.finding) for m in ranked] == [
        ("Floor beam", "own_only"),
        ("Column", "undecided"),
        ("Roof girder", "both"),
    ]
    assert ["predates" in m.notes[0] for m in ranked] == [True, True, False]
    today = ranked[0].audits["ec2"]
    assert (today.admissible[0].admissible, today.admissible[0].unit) == (
        pytest.approx(1200 * today.rating.factor),
        "kg/m2",
    )


def test_the_command(cli, tmp_path):
    status, output, _ = cli("audit", MODELS / "beam.toml", "--json", "out.json", "--report", "out.html")
    codes = json.loads((tmp_path / "out.json").read_text())["members"][0]["codes"]
    assert status == cli("check", MODELS / "beam.toml")[0]
    assert codes["pnb71"]["rating"] is None
    assert all("rating" in check for code in codes.values() for check in code["checks"])
    assert codes["bab87"]["rating"] > 0
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert page.index("1 Findings") < page.index("Seismic, fire and fatigue") < page.index("Why the codes differ")
    assert "Seismic, fire and fatigue" in output
