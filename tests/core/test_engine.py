from itertools import product

import numpy as np
import pytest

import compliance
from compliance.formula import Provenance, given
from compliance.plugin import Code, Criterion, Rule, hookimpl
from support import bars, beam, document, exact, girder, member, polygon, row, run, save, under, uniform

RULE = Provenance("x.rule", "A rule", "1", "a test", True)


def verdict(rule):
    class Plugin:
        @hookimpl
        def compliance_codes(self):
            return [Code("x", "X", "A test code", 2000, "", [], [Rule("check", "Check", rule)])]

    model = compliance.Model.model_validate(document(member(row(at="a"), row(at="b"))))
    return compliance.check(model, ["x"], plugins=[Plugin()]).members[0].codes["x"].checks[0]


@pytest.mark.parametrize(
    ("demand", "capacity", "status", "utilisation"),
    [
        (10, -5, "fail", None),
        (0, -5, "fail", None),
        (10, 0, "fail", None),
        (0, 0, "pass", None),
        (10, 10, "pass", 1),
        (10.001, 10, "fail", 1.0001),
        ([1, 9], [2, 10], "pass", 0.9),
        ([1, np.nan], 10, "not_checked", None),
        (1, [10, np.inf], "not_checked", None),
        ([20, np.nan], 10, "fail", 2),
    ],
)
def test_the_verdict_comes_from_the_inequality(demand, capacity, status, utilisation):
    check = verdict(lambda job: [Criterion("c", RULE, given("E", demand), given("R", capacity))])
    assert (check.status, check.utilisation) == (status, pytest.approx(utilisation))


def test_a_rule_that_verifies_nothing_does_not_pass():
    assert verdict(lambda job: []).status == "not_checked"
    assert (
        verdict(lambda job: [Criterion("c", RULE, given("E", 1), given("R", 2), applies=False)]).status == "not_checked"
    )


def test_a_rule_that_raises_is_named():
    with pytest.warns(RuntimeWarning):
        check = verdict(lambda job: 1 / 0)
    assert check.status == "not_checked"
    assert "plugin x failed" in check.notes[0]


def test_a_member_that_no_code_covers_keeps_the_whole_from_passing():
    passing = girder(
        {"concrete_at_transfer": "MB45"}, loads=[], laterally_restrained=True, checked_elsewhere=["end_block.splitting"]
    )
    assert run(passing, "pnb71").status == "pass"
    passing["members"].append(member(row(M=1)))
    assert run(passing, "pnb71").status == "not_checked"


@pytest.mark.parametrize(
    ("content", "code", "check_id", "missing"),
    [
        (document(member()), "ec2", "bending", "Nothing acts"),
        (document(member(row(M=1))), "ec2", "stress.service.compression", "Only factored"),
        (document(member(row(at="a"), row("g", at="b"))), "ec2", "stress.service.steel", "given at a"),
        (document(member(row(N=-10), kind="column")), "bab87", "slenderness", "effective length"),
        (document(member(row(M=1), concrete="MB10")), "bab87", "bending", "outside"),
        (document(member(row(M=1), concrete="C100/115")), "ec2", "bending", "outside"),
        (girder({"concrete_at_transfer": None}), "pnb71", "stress.transfer.tension", "concrete_at_transfer"),
        (girder({"concrete_at_transfer": "MB28"}), "pnb71", "stress.transfer.tension", "outside"),
        (girder(exposure=None), "ec2", "decompression", "exposure"),
        (
            girder(section=polygon([(0, 0), (400, 0), (400, 1000), (900, 1000), (900, 1200), (0, 1200)])),
            "pnb71",
            "cracking_safety",
            "sideways",
        ),
    ],
)
def test_what_is_missing_is_said(content, code, check_id, missing):
    check = under(code, content).find(check_id)
    assert (check.status, check.utilisation) == ("not_checked", None)
    assert missing in check.notes[0]


def test_the_true_maximum_between_stations():
    """R_A = 1.35 × 10 × 3.5 + 1.5 × 30 × 6/7 = 85.82 kN; the shear ends at x = (85.82 − 45) / 13.5 = 3.024 m."""
    loads = [{"case": "g", "uniform": "10 kN/m"}, {"case": "p", "point": "30 kN", "at": "1 m"}]
    code = under("ec2", member(spans=["7 m"], self_weight=False, loads=loads))
    assert code.find("bending").demand == pytest.approx(45 + 40.82143**2 / 27, rel=1e-6)
    assert code.find("bending").location == "x = 3.02 m"
    assert code.find("shear").demand == exact(85.82)


def test_many_cases_lose_no_combination():
    """Nine cases are too many to list in full; here all 512 subsets are given one by one instead."""
    forces = np.random.default_rng(1).uniform(-1, 1, (9, 3)) * [150, 10, 15]
    cases = {f"q{i}": {"kind": "variable", "category": "E"} for i in range(9)}
    rows = [row(f"q{i}", N=N, V=V, M=M) for i, (N, V, M) in enumerate(forces.tolist())]
    sums = (1.5 * np.array(list(product([0, 1], repeat=9))) @ forces).tolist()
    listed = [row(at=str(i), N=N, V=V, M=M) for i, (N, V, M) in enumerate(sums)]
    found = under("ec2", document(member(*rows), cases=cases)).find("bending")
    assert found.utilisation == pytest.approx(under("ec2", member(*listed)).find("bending").utilisation)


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


def test_many_cases_lose_no_shear_on_the_weaker_face():
    """1.5 × (q0 + q1) hogs slightly, and lies on no corner of the polygon of V and M."""
    forces = [(25, -10), (14, 9), (6, 3), (1, 2), (1, 3), (1, 4)]
    cases = {f"q{i}": {"kind": "variable", "category": "E"} for i in range(6)}
    rows = [row(f"q{i}", V=V, M=M) for i, (V, M) in enumerate(forces)]
    fields = member(*rows, bars=[bars(4, 25, from_bottom=50), bars(2, 12, from_top=50)])
    assert under("ec2", document(fields, cases=cases)).find("shear").status == "fail"


def test_shear_where_there_is_no_moment():
    """On a span the moment beside the hinge decides; at a named station, the weaker face."""
    steel = [bars(3, 16, from_bottom=50), bars(4, 20, from_top=50)]
    assert under("ec2", beam([4], uniform("g", 26), bars=steel)).find("shear").capacity == exact(64.1)
    assert under("ec2", member(row(V=50), bars=steel)).find("shear").capacity == exact(64.1)


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_a_deep_beam_is_not_checked(code):
    assert "deep beam" in under(code, beam([0.9], uniform("g", 5))).find("bending").notes[0]


def test_a_station_without_its_permanent_case_draws_a_warning():
    assert '"g" at "spam"' in run(document(member(row("g", at="span"), row("p", at="spam")))).warnings[0]


@pytest.mark.parametrize("code", ["pnb71", "ec2"])
def test_concrete_cannot_be_stronger_at_transfer_in_the_other_notation(code):
    assert (
        under(code, girder({"concrete_at_transfer": "C50/60"})).find("stress.transfer.tension").status == "not_checked"
    )


def test_a_check_made_elsewhere_is_shown_as_such():
    assert under("ec2", member(row("g", M=5))).find("deflection").status == "not_checked"
    check = under("ec2", member(row("g", M=5), checked_elsewhere=["deflection"])).find("deflection")
    assert (check.status, "elsewhere" in check.notes[0]) == ("not_applicable", True)
