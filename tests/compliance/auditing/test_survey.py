"""What a survey states reaches all that it concerns, or is refused."""

import math

import pytest

import compliance
from compliance.model.as_found import as_found
from specimens import BY_FORCES, COLUMN, FURTHER, KINDS, ON_SPANS, POST_TENSIONED, STRANDS, TENDON
from support import bars, document, member, rectangle, row, save, single, tee, under, values

CASES = {"g": {"kind": "permanent"}, "p": {"kind": "other"}, "new": {"kind": "permanent"}, "u": {"kind": "ultimate"}}


def content(fields, survey, **top):
    return document({"id": "M"} | fields | {"survey": survey}, cases=CASES, **top)


def found(fields, **survey):
    drawn = compliance.Model.model_validate(content(fields, survey)).members[0]
    return as_found(drawn, drawn.survey)


def judged(fields, code="ec2", **survey):
    model = compliance.Model.model_validate(content(fields, survey))
    return (
        compliance.check(model.model_copy(update={"members": [found(fields, **survey)]}), [code]).members[0].codes[code]
    )


def refusal(folder, fields, survey, **top):
    with pytest.raises(compliance.InputError) as error:
        compliance.audit(compliance.load(save(folder, content(fields, survey, **top))), ["ec2"])
    return str(error.value)


@pytest.mark.parametrize(
    ("fields", "survey", "message"),
    [
        (COLUMN, {"forces": [row("p", "base", N=-1100)]}, 'survey.forces[1].at: the member has no station "base"'),
        (BY_FORCES, {"forces": [row("p", "mid", M=50)]}, 'the case "p" has no row at end'),
        (BY_FORCES, {"forces": [row("new", "mid", M=50)]}, 'the case "new" has no row at end'),
        (
            COLUMN,
            {"forces": [row("p", "head"), {"at": "foot", "case": "p", "N": "-900 kN", "V": "0 kN"}]},
            "survey.forces[2].M: is missing",
        ),
        (member(row(M=100)), {"forces": [row("new", M=50)]}, '"new" cannot be added to "u"'),
        (member(row(M=100)), {"cover": {"bottom": "3 cm", "top": "1 cm"}}, "survey.cover.top: no bar lies"),
        (ON_SPANS, {"cover": {"sides": "1 cm"}}, "survey.cover.sides: moves only single bars"),
        (FURTHER["round"], {"cover": {"bottom": "1 cm", "top": "6 cm"}}, "a ring has one cover"),
        (KINDS["slab"], {"corrosion": {"bars": "5 %", "stirrups": "9 %"}}, "the member has no stirrups"),
        (ON_SPANS, {"corrosion": {"strands": "5 %"}}, "the member has no strands"),
        (KINDS["pretensioned"], {"corrosion": {"strands": ["5 %", "6 %"]}}, "one for each of the 1 entries"),
        (KINDS["slab"], {"section": rectangle(2000, 220)}, "must keep the width of the strip"),
    ],
)
def test_what_would_not_reach_is_refused(tmp_path, fields, survey, message):
    assert message in refusal(tmp_path, fields, survey)


@pytest.mark.parametrize("survey", [{"cover": {"top": "1 cm"}}, {"forces": [row("p", "base", M=50)]}])
def test_a_model_whose_survey_an_audit_refuses_is_still_checked(tmp_path, survey):
    model = compliance.load(save(tmp_path, content(member(row("g", M=50)), survey)))
    assert compliance.check(model, ["ec2"]).members[0].codes["ec2"].find("bending").status == "pass"
    with pytest.raises(compliance.InputError, match="survey"):
        compliance.audit(model, ["ec2"])


@pytest.mark.parametrize(
    ("name", "rows", "message"),
    [
        ("M", [row("p", "middle", M=50)], 'no station "middle"'),
        ("M", [row("p", "mid", M=50)], "has no row at end"),
        ("other", [row("p", "mid", M=50)], "the table has no rows for this member"),
    ],
)
def test_so_it_is_beside_a_table(tmp_path, name, rows, message):
    lines = [f"{name},{at},{case},10,20" for at in ("mid", "end") for case in "gp"]
    (tmp_path / "forces.csv").write_text("\n".join(["member,at,case,V [kN],M [kNm]", *lines]))
    awaiting = {key: value for key, value in BY_FORCES.items() if key != "forces"}
    assert message in refusal(tmp_path, awaiting, {"forces": rows}, forces={"files": "forces.csv"})


def test_a_new_station_with_every_case_is_taken():
    rows = [row(case, at, M=10) for case in "gp" for at in ("mid", "end", "hole")]
    assert found(BY_FORCES, forces=rows).force_table.stations == ["mid", "end", "hole"]


def test_a_station_keeps_its_place():
    assert found(FURTHER["wires by forces"], forces=[row("g", M=120)]).force_table.x.tolist() == [600]


def test_steel_keeps_its_distance_from_the_nearer_face():
    steel = [bars(2, 14, from_top=650), bars(2, 14, from_bottom=650), single(14, (50, 600), (300, 600))]
    tendons = [{"strands": 4, "force": "115 kN", "from_top": "550 mm"}]
    fields = KINDS["pretensioned"] | {"bars": steel, "prestress": STRANDS | {"tendons": tendons}}
    smaller = found(fields, section=rectangle(330, 680))
    assert [entry.z(smaller.outline) for entry in (*smaller.bars[:2], *smaller.prestress.tendons)] == [50, 630, 150]
    assert smaller.bars[2].at == [(50, 580), (280, 580)]
    curved = found(KINDS["post-tensioned"], section=rectangle(350, 680))
    assert [point.z(curved.outline) for point in curved.prestress.tendons[0].profile] == [340, 200, 340]


def test_the_cover_at_the_sides_is_that_of_the_web():
    fields = ON_SPANS | {"section": tee(1000, 120, 300, 550), "bars": [single(20, (400, 50), (600, 50))]}
    assert found(fields, cover={"sides": "20 mm"}).bars[0].at == [(380, 50), (620, 50)]


def test_rings_move_together():
    fields = FURTHER["round"] | {"bars": [bars(8, 20, from_surface=50), bars(8, 20, from_surface=100)]}
    assert [ring.from_surface for ring in found(fields, cover="30 mm").bars] == [40, 90]


def test_corrosion_reaches_end_blocks_and_punching_steel():
    block = judged(KINDS["post-tensioned"], corrosion={"stirrups": "25 %"}).find("end_block.splitting")
    assert block.values["A_end"] == pytest.approx(0.75 * 5 * 2 * 36 * math.pi)
    punching = judged(FURTHER["punching steel"], corrosion="25 %").find("punching")
    assert values(punching, "With punching steel")["A_sw"] == pytest.approx(0.75 * 14 * 25 * math.pi)


@pytest.mark.parametrize("code", ["pnb71", "ec2"])
@pytest.mark.parametrize("corrosion", ["25 %", {"strands": "25 %"}])
def test_a_quarter_lost_of_four_strands_leaves_three(code, corrosion):
    fields = KINDS["pretensioned"] | {"bars": [], "stirrups": []}
    three = fields | {"prestress": STRANDS | {"tendons": [STRANDS["tendons"][0] | {"strands": 3}]}}
    corroded, fewer = judged(fields, code, corrosion=corrosion), under(code, document({"id": "M"} | three, cases=CASES))
    for name in ("bending", "stress.tendon", "stress.service.compression"):
        assert corroded.find(name).utilisation == pytest.approx(fewer.find(name).utilisation)
    assert any("Corroded strands" in note for note in corroded.notes)


def test_a_duct_outlasts_its_strands():
    tendons = [TENDON | {"from_bottom": f"{z} mm"} for z in (150, 400)]
    losses = {"immediate": "0 %", "long_term": "20 %"}
    fields = KINDS["post-tensioned"] | {"prestress": POST_TENSIONED | {"tendons": tendons, "losses": losses}}
    broken = {"tendon": 2, "count": 4}
    assert [tendon.duct for tendon in found(fields, broken_strands=broken).prestress.tendons] == [55, 55]
    assert judged(fields, broken_strands=broken).prestress.final[20] == pytest.approx(4 * 190 * 0.8, rel=1e-5)
