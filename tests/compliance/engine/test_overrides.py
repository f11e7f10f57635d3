"""An office's changes to the tables."""

import pytest

import compliance
from support import document, exact, girder, member, row, save


def test_a_national_parameter_comes_from_the_tables(cli, tmp_path):
    (tmp_path / "office.toml").write_text("[ec2.shear.C_Rd_c]\nvalue = { factor = 0.15 }\n")
    content = document(member(row(V=10)), project={"name": "x", "overrides": ["office.toml"]})
    check = compliance.check(compliance.load(save(tmp_path, content))).members[0].codes["ec2"].find("shear")
    assert (check.values["C_Rd_c"], check.capacity) == exact((0.10, 62.0))
    cli("check", "model.toml", "--report", "r.html")
    page = (tmp_path / "r.html").read_text()
    assert "factor = 0.15" in page
    assert "<b>0.1</b>" in page


def overridden(tmp_path, text, content=None):
    (tmp_path / "office.toml").write_text(text)
    content = (content or document(member(row(V=10, M=10)))) | {"project": {"name": "x", "overrides": ["office.toml"]}}
    return compliance.check(compliance.load(save(tmp_path, content)))


def test_a_changed_value_is_unconfirmed_until_the_office_says_otherwise(tmp_path):
    text = "[ec2.concrete.alpha_cc]\nvalue = 0.85\n"
    result = overridden(tmp_path, text)
    check = result.members[0].codes["ec2"].find("bending")
    assert (check.values["f_cd"], check.confirmed) == (17, False)
    assert [(o.before, o.after) for o in result.codes["ec2"].overrides] == [("1", "0.85")]
    assert overridden(tmp_path, text + "confirmed = true").members[0].codes["ec2"].find("bending").confirmed


def test_an_office_confirms_an_entry_and_gives_its_clause(tmp_path):
    result = overridden(tmp_path, '[pnb71.safety.failure]\nconfirmed = true\nclause = "art. 0"', girder())
    check = result.members[0].codes["pnb71"].find("bending")
    assert (check.confirmed, check.clause) == (True, "art. 0")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[ec2.concrete.alfa_cc]\nvalue = 1", 'did you mean "ec2.concrete.alpha_cc"'),
        ("[ec2.concrete.alpha_cc]\nvaleu = 1", 'did you mean "value"'),
        ('[ec2.concrete.alpha_cc]\nvalue = "0,85"', "numbers"),
        ("[ec2.concrete.alpha_cc]\nvalue = nan", "finite"),
        ("[ec2.concrete.alpha_cc]\nvalue = -1", "negative"),
        ("[ec2.concrete.alpha_cc]\nvalue = [1, 2]", "form"),
        ("[ec2.shear.caps]\nvalue = { rho = 1 }", 'did you mean "rho_l"'),
        ("[bab87.concrete.f_B]\nvalue = [1, 2]", "list of 10"),
        ('[ec2.steel.E_s]\nvalue = 2e5\nunit = "MPa"', "GPa"),
    ],
)
def test_a_wrong_override_is_refused(tmp_path, text, message):
    with pytest.raises(compliance.InputError, match=f"office.toml: .*{message}"):
        overridden(tmp_path, text)
