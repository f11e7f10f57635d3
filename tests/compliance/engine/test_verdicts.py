import json
from itertools import permutations

import numpy as np
import pytest

import compliance
from compliance.formula import Provenance, given
from compliance.plugin import Code, Criterion, Rule, hookimpl
from support import document, exact, girder, member, polygon, row, run, save, under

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


def test_a_station_without_its_permanent_case_draws_a_warning():
    assert '"g" at "spam"' in run(document(member(row("g", at="span"), row("p", at="spam")))).warnings[0]


def test_a_check_made_elsewhere_is_shown_as_such():
    assert under("ec2", member(row("g", M=5))).find("deflection").status == "not_checked"
    check = under("ec2", member(row("g", M=5), checked_elsewhere=["deflection"])).find("deflection")
    assert (check.status, "elsewhere" in check.notes[0]) == ("not_applicable", True)


def ec2(check_id, *forces, **changes):
    return under("ec2", member(*forces, **changes)).find(check_id)


def test_zero_resistance_fails_cleanly(cli, tmp_path):
    model = save(tmp_path, document(member(row("g", V=10, M=10), bars=[])))
    status, out, _ = cli("check", model, "--json", "-", "--report", "r.pdf")
    assert status == 1
    for code in ("bab87", "ec2"):
        checks = {check["id"]: check for check in json.loads(out)["members"][0]["codes"][code]["checks"]}
        for check in (checks["bending"], checks["shear"]):
            assert (check["status"], check["capacity"], check["utilisation"]) == ("fail", 0, None)
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_codes_do_not_affect_each_other():
    codes = ("pnb71", "bab87", "ec2")
    alone = {code: run(girder(), code).members[0].codes[code].to_dict() for code in codes}
    for order in permutations(codes):
        assert {code: found.to_dict() for code, found in run(girder(), *order).members[0].codes.items()} == alone


def test_an_unloaded_section_passes_with_nothing_used():
    check = ec2("bending", row())
    assert (check.status, check.utilisation, check.capacity) == ("pass", 0, exact(170.0))


def test_rows_stay_apart_and_the_governing_one_is_named():
    check = ec2("bending", row(at="a", N=-2000, M=20), row(at="b", N=-100, M=150))
    assert (check.location, check.values["N_Ed"], check.demand) == ("b", -100, 150)
