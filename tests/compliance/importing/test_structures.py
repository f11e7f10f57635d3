import pytest
from pypdf import PdfReader

import compliance
from compliance.results.verdicts import Status
from compliance.signing.recompute import recompute
from exports import files, read, refusal
from support import document, member, rectangle, row, run, stirrups, under

HEAD = "member,at,case,N [kN],V [kN],M [kNm]\n"


def sound(name="R", **changes):
    """Passes under EC2 with the rows below."""
    fields = {"id": name, "exposure": "XC1", "stirrups": stirrups(8, 150), "checked_elsewhere": ["deflection"]}
    return member(**fields | changes)


def rows(*names, M=40):
    return "".join(f"{name},s,g,0,20,{M}\n{name},s,p,0,10,20\n" for name in names)


def checked(tmp_path, table, *members, **settings):
    return compliance.check(read(tmp_path, table, *members or [sound()], **settings), ["ec2"])


def test_a_table_gives_what_the_same_rows_give_in_the_model(tmp_path):
    inline = under("ec2", sound(forces=[row("g", V=20, M=40), row("p", V=10, M=20)]))
    result = checked(tmp_path, HEAD + rows("R"))
    assert (result.status, result.warnings) == (Status.PASS, ())
    assert result.members[0].codes["ec2"].to_dict() == inline.to_dict()
    assert inline.find("bending").demand == pytest.approx(1.35 * 40 + 1.5 * 20)


def test_patterns_and_an_id_of_its_own(tmp_path):
    members = sound("B*"), sound("B2", section=rectangle(400, 500)), sound("others", ids=["G?", "7"])
    model = read(tmp_path, HEAD + rows("B1", "b10", "B2", "G1", "7"), *members)
    assert [(m.id, m.outline.width) for m in model.members] == [
        ("B1", 300),
        ("b10", 300),
        ("B2", 400),
        ("G1", 300),
        ("7", 300),
    ]
    assert '"B1" fits member ?1 too' in refusal(tmp_path, HEAD + rows("B1"), sound("B*"), sound("?1"))


@pytest.mark.parametrize(
    ("table", "members", "words", "settings"),
    [
        (HEAD + rows("R", "X9"), [sound()], "X9", {"ignore_members": ["X*"]}),
        (HEAD + rows("R", "Q"), [sound(), sound("Q", forces=[row("g", M=9)])], "own spans", {"ignore_members": ["Q"]}),
        (HEAD + rows("R") + "R,s,wind,0,0,500\n", [sound()], "wind", {"ignore_cases": ["w*"]}),
        (HEAD + rows("R"), [sound(), sound("Q*")], "no rows for these members: Q*", None),
        (HEAD + rows("R") + "R,t,g,0,0,10\n", [sound()], 'no row for the case \\"p\\" at \\"t\\"', None),
        (HEAD + "R,s,p,0,0,10\n", [sound()], "no permanent case", None),
        ("member,at,case,M [kNm]\nR,s,g,40\n", [sound()], "no column for V", None),
        (HEAD[:-1] + ",Mw [kNm]\nR,s,g,0,20,40,3\n", [sound()], "No check uses Mw", None),
        (HEAD[:-1] + ",copy [kNm]\nR,s,g,0,20,40,3\n", [sound()], "No check uses copy", None),
        (HEAD + rows("R") + "Q,s,g,0,0,9\n", [sound("?")], "for this member: p", {"absent_cases": {"p": "Q"}}),
        (HEAD + "R,s,g,0,0,9\n", [sound()], "for this member: p", {"absent_cases": {"p": ["*"]}}),
        (HEAD + rows("R", "Q") + "R,s,u,0,0,9\n", [sound("?")], "for this member: u", {"absent_cases": {"u": "Q"}}),
        (HEAD + rows("R") + "Q,s,u,0,0,9\n", [sound("?")], "for this member: g, p", None),
    ],
)
def test_what_is_left_over_is_reported_and_never_passes(tmp_path, table, members, words, settings):
    result = checked(tmp_path, table, *members)
    assert result.status is Status.NOT_CHECKED
    assert words in result.to_json()
    if settings:
        waived = checked(tmp_path, table, *members, **settings)
        assert waived.status is Status.PASS
        assert any("As the model asks" in warning for warning in waived.warnings)


def test_without_units_any_unread_number_may_be_a_force(tmp_path):
    table, units = (
        "member,at,case,N,V,M,M2,note\nR,s,g,0,20,40,200,a\nR,s,p,0,0,0,0,\n",
        {"force": "kN", "moment": "kNm"},
    )
    assert checked(tmp_path, table, units=units).status is Status.NOT_CHECKED
    assert checked(tmp_path, table, units=units, ignore_columns=["M2"]).status is Status.PASS


def test_a_case_that_no_row_has(tmp_path):
    assert checked(tmp_path, HEAD + "R,s,g,0,0,9\n").warnings == ('The table has no rows of the case "p" for: R.',)


@pytest.mark.parametrize(("V_y", "kept"), [(5, 0), (6, 6e3)])
def test_negligible_holds_only_below_its_size(tmp_path, V_y, kept):
    model = read(tmp_path, HEAD[:-1] + f",Vy [kN]\nR,s,u,0,20,40,{V_y}\n", negligible={"V_y": "5 kN"})
    assert model.members[0].force_table.component("V_y").item() == kept


def test_an_absent_case_must_be_one_of_the_model(tmp_path):
    assert 'forces.absent_cases: "q" is not in [cases]' in refusal(tmp_path, HEAD + rows("R"), absent_cases={"q": "R"})


def test_a_member_without_a_case_that_others_have(tmp_path):
    result = checked(tmp_path, HEAD + rows("B1") + "B2,s,g,0,0,9\n", sound("B*"))
    assert result.warnings == ('The table has no rows of the case "p" for: B2.',)


def test_two_tables_join(tmp_path):
    model, first = files(tmp_path, HEAD + "R,s,g,0,20,40\n", sound())
    (tmp_path / "p").mkdir()
    (tmp_path / "p" / "forces.csv").write_text(HEAD + "R,s,p,0,10,20\n")
    joined = compliance.load(model, [first, tmp_path / "p" / "forces.csv"])
    assert joined.members[0].force_table.cases == ["g", "p"]
    assert len(joined.inputs()) == 3


@pytest.mark.thorough
def test_the_report_of_many_members(cli, tmp_path):
    names = [f"B{i}" for i in range(30)]
    model, table = files(tmp_path, HEAD + rows(*names) + rows("B99", M=150), sound("B*"))
    asked = "--code", "ec2", "--report", "r.pdf", "--member", "B7"
    assert cli("check", model, "--forces", table, *asked)[0] == 1
    pdf = PdfReader(tmp_path / "r.pdf")
    text = "\n".join(page.extract_text() for page in pdf.pages)
    overview = text[text.rindex("have a chapter") :]
    assert overview.index("B99") < overview.index("B0") < overview.index("B29")
    assert [name for name in (*names, "B99") if f"Member {name}\n" in text] == ["B7", "B99"]
    attached = {name: content[0] for name, content in pdf.attachments.items()}
    assert attached["forces.csv"] == table.read_bytes()
    assert recompute(attached).differences == ()
    assert cli("check", model, "--forces", table, "--member", "B700")[0] == 2


def test_a_table_is_never_written_over(cli, tmp_path):
    model, table = files(tmp_path, HEAD + rows("R"), sound())
    assert cli("check", model, "--forces", table, "--report", "forces.csv")[0] == 2
    assert table.read_text() == HEAD + rows("R")


def test_audit_and_design_take_tables_too(tmp_path):
    survey = {"forces": [row("p", V=10, M=50)]}
    model = read(tmp_path, HEAD + rows("R"), sound(survey=survey))
    found = compliance.audit(model).members[0]
    assert found.codes["ec2"].find("bending").demand == pytest.approx(1.35 * 40 + 1.5 * 50)
    assert found.audits["ec2"].ratings["bending"].factor == pytest.approx((170.0 - 54) / 75, rel=2e-3)
    assert compliance.design(model, ["ec2"]).status is Status.PASS
    for command in (compliance.audit, compliance.design):
        assert (
            command(read(tmp_path, HEAD + rows("R") + "R,s,w,0,0,9\n", sound()), ["ec2"]).status is Status.NOT_CHECKED
        )


def test_a_member_without_a_table_is_not_checked():
    assert run(document(sound("B*")), "ec2").status is Status.NOT_CHECKED
