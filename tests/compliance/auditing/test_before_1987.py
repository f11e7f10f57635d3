"""300 × 500 with 3Ø20 at d = 450 mm and n = 10: 150 x² = 9425 (450 − x), so x = 139.64 mm and z = 403.45 mm."""

import pytest

import compliance
from specimens import COLUMN, KINDS
from support import CASES, bars, beam, document, exact, member, row, save, stirrups, under, uniform

PLAIN = "Č 0200"
QUOTED = {"edge": "120 kp/cm2", "steel": "1400 kp/cm2"}


def old(q=11, **changes):
    """Its stirrups are too far apart for BAB87's detailing."""
    steel = {"bars": [bars(3, 20, PLAIN, from_bottom=50)], "stirrups": stirrups(6, 350, PLAIN)}
    return beam([6], uniform("g", q), **({"concrete": "MB 300", "exposure": "XC1"} | steel | changes))


def audited(fields, allowable=None, cases=CASES, **audit):
    codes = {"bab87": {"allowable": allowable}} if allowable else {}
    content = document({"id": "R"} | fields, audit={"built": 1974} | audit, codes=codes, cases=cases)
    return compliance.audit(compliance.Model.model_validate(content), ["bab87", "ec2"]).members[0]


def test_the_quoted_limits_judge_it():
    result = audited(old(), QUOTED)
    own = result.codes["bab87"]
    steel, edge = own.find("stress.service.steel"), own.find("stress.service.compression")
    assert (steel.demand, steel.capacity) == (exact(49.5e6 / (942.48 * 403.45)), exact(137.29))
    assert (edge.demand, edge.capacity) == (exact(2 * 49.5e6 / (300 * 139.64 * 403.45)), exact(11.768))
    assert own.status == "pass"
    decided = {check.id for check in own.checks if check.status != "not_applicable"}
    assert decided == {"stress.service.steel", "stress.service.compression", "principal_tension"}
    assert "edge = 11.77 MPa; steel = 137.3 MPa" in " ".join(result.notes)
    assert "No text of the rules" in result.notes[1]


def test_a_quoted_limit_replaces_the_recalled_one():
    """11.7 kN/m gives 138.5 MPa: within the recalled 140, and above 1400 kp/cm²."""
    assert audited(old(11.7), QUOTED).codes["bab87"].status == "fail"
    recalled = audited(old(11.7))
    assert (recalled.codes["bab87"].status, "All the limits are recalled" in recalled.notes[2]) == ("pass", True)


@pytest.mark.parametrize("audit", [{"built": 1987}, {"original": "ec2", "current": "bab87"}])
def test_otherwise_the_limit_states_judge(audit):
    own = audited(old(), **audit).codes["bab87"]
    assert (own.find("bending").status, own.find("detailing.links").status) == ("pass", "fail")


@pytest.mark.parametrize(
    ("fields", "check"),
    [
        (COLUMN, "slenderness"),
        (KINDS["flat slab"], "punching"),
        (member(row("g", M=40, V=20), row("u", M=900)), "bending"),
        (member(row("g", M=40, V=20), row("E", M=900)), "bending"),
        (member(row("g", M=40, V=20, M_T=30)), "principal_tension"),
        (member(row("g", M=40, V=20, V_y=90)), "principal_tension"),
        (member({"at": "s", "case": "g", "M": "80 kNm"}), "shear"),
    ],
)
def test_what_the_method_cannot_judge_does_not_pass(fields, check):
    cases = CASES | {"E": {"kind": "seismic"}}
    assert audited(fields, cases=cases).codes["bab87"].find(check).status == "not_checked"


def test_the_limit_of_a_stronger_material_passes_nothing():
    def status(fields, check, **allowable):
        return under("bab87", fields, allowable=allowable).find(f"stress.service.{check}").status

    assert status(old(), "steel", steel="2400 kp/cm2") == "not_checked"
    assert status(old(), "steel", steel="2400 kp/cm2", plain_steel="1400 kp/cm2") == "pass"
    assert status(old(concrete="MB 200"), "compression", edge="120 kp/cm2") == "not_checked"


def test_limits_out_of_order_are_refused(tmp_path):
    content = document(old(), codes={"bab87": {"allowable": {"tau_a": "8 MPa", "tau_b": "22 kp/cm2"}}})
    with pytest.raises(compliance.InputError, match=r"codes\.bab87\.allowable: tau_a is above tau_b"):
        compliance.check(compliance.load(save(tmp_path, content)))


def test_an_excess_over_an_allowable_stress_is_a_lack_of_strength():
    result = audited(old(11.7), QUOTED)
    standing, check = result.headline(result.codes["bab87"])
    assert (standing, check.id) == ("too_weak", "stress.service.steel")


def test_figures_of_both_methods_can_be_quoted():
    quoted = [
        {"check": "bending", "symbol": "demand", "value": "79 kNm"},
        {"check": "stress.service.steel", "symbol": "demand", "value": "130 MPa"},
    ]
    computed = [figure.computed for figure in audited(old(quoted=quoted)).quoted]
    assert computed == [exact(1.6 * 49.5), exact(49.5e6 / (942.48 * 403.45))]
