"""What an audit says of a member must hold when the member is checked at that load, or with that steel."""

import json

import pytest

import compliance
from compliance import InputError
from support import bars, beam, document, run, save, stirrups, uniform

CASES = {"g": {"kind": "permanent"}, "p": {"kind": "variable", "category": "B"}, "panels": {"kind": "permanent"}}
# Three 20 mm bars of B500 at d = 450 mm in C30/37: the force is 942.5 × 434.8 = 409.8 kN, x = 84.4 mm.
M_RD = 409.77 * (0.450 - 0.41597 * 0.08436)


def audit(*members, codes=("ec2",), **top):
    return compliance.audit(compliance.Model.model_validate(document(*members, **top)), codes)


def simple(*loads, **changes):
    return beam([6], *loads, **{"exposure": "XC1", "stirrups": stirrups(8, 150)} | changes)


def overhang(rust):
    loads = (uniform("g", 10), {"case": "g", "point": "25 kN", "at": "7.5 m"}, uniform("p", 5) | {"span": 1})
    both = [bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)]
    fields = {"ends": ["pinned", "free"], "bars": both, "survey": {"corrosion": {"bars": ["0 %", f"{rust} %"]}}}
    return beam([5, 2.5], *loads, exposure="XC1", stirrups=stirrups(8, 150), **fields)


def test_a_failure_where_no_variable_load_acts_makes_the_rating_zero():
    """The overhang takes 1.35 × (31.25 + 62.5) = 126.6 kNm, and half the top bars resist about 88."""
    ec2 = audit(overhang(50)).members[0].audits["ec2"]
    assert (ec2.rating.factor, ec2.governing) == (0, "bending")
    assert [load.admissible for load in ec2.admissible] == [0]


def test_a_corbel_whose_strength_is_not_checked_has_no_rating():
    loads = ({"case": case, "point": "40 kN", "at": "0.25 m"} for case in "gp")
    corbel = beam([0.3], *loads, ends=["fixed", "free"], bars=[bars(3, 20, from_top=50)], stirrups=stirrups(8, 100))
    result = audit(corbel).members[0]
    ec2 = result.audits["ec2"]
    assert (ec2.rating.factor, ec2.admissible, ec2.by_strength) == (None, (), None)
    assert "strength is not checked" in ec2.rating.note
    assert result.headline(result.codes["ec2"])[0] == "strength_open"


def test_strength_checked_elsewhere_gives_no_rating_but_zero():
    elsewhere = {"checked_elsewhere": ["shear"]}
    sound, weak = (audit(simple(uniform("g", g), uniform("p", 5), **elsewhere)).members[0] for g in (5, 30))
    assert (sound.audits["ec2"].rating.factor, weak.audits["ec2"].rating.factor) == (None, 0)


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_the_whole_member_passes_at_its_rating_and_not_beyond(code):
    def loaded(p):
        return simple(uniform("g", 8), uniform("p", p), humidity="60 %")

    factor = audit(loaded(5), codes=[code]).members[0].audits[code].rating.factor
    assert [run(document(loaded(5 * factor * k)), code).status for k in (1, 1.002)] == ["pass", "fail"]


def test_a_survey_that_no_code_judged_does_not_pass(cli, tmp_path):
    content = document(simple(uniform("g", 5), uniform("p", 5), humidity="60 %", survey={"corrosion": "70 %"}))
    status, output, _ = cli("audit", save(tmp_path, content), "--code", "bab87")
    assert (status, "Result: pass" in output) == (3, False)


def test_bars_are_added_at_both_faces():
    few = [bars(3, 16, from_bottom=50), bars(2, 12, from_top=50)]
    fields = beam([7, 7], uniform("g", 22), uniform("p", 8), bars=few, stirrups=stirrups(8, 100))
    remedy = next(r for r in audit(fields).members[0].audits["ec2"].remedies if r.check == "bending")
    assert remedy.steel == "both"

    def bending(share):
        more = [{"area": f"{share * remedy.missing} mm2", face: "50 mm"} for face in ("from_bottom", "from_top")]
        more = [entry | {"diameter": "12 mm", "steel": few[0]["steel"]} for entry in more]
        return run(document(fields | {"bars": few + more}), "ec2").members[0].codes["ec2"].find("bending").status

    assert [bending(0.98), bending(1.002)] == ["fail", "pass"]


def test_stirrups_are_added_between_the_zones():
    zones = [stirrups(8, 100) | {"from": "0 m", "to": "0.5 m"}, stirrups(8, 100) | {"from": "5.5 m", "to": "6 m"}]
    remedies = audit(simple(uniform("g", 15), uniform("p", 15), stirrups=zones)).members[0].audits["ec2"].remedies
    assert next(r for r in remedies if r.check == "shear").steel == "stirrups"


@pytest.mark.parametrize(("g", "standing", "check"), [(22, "too_weak", "bending"), (2, "short_in_detailing", None)])
def test_a_thin_cover_neither_hides_a_failure_in_bending_nor_reads_like_one(g, standing, check):
    thin = simple(uniform("g", g), uniform("p", g / 3), bars=[bars(3, 20, from_bottom=25)], humidity="60 %")
    entry = audit(thin).to_dict()["members"][0]["codes"]["ec2"]
    assert (entry["standing"], entry["headline"]) == (standing, check or "detailing.cover")


def test_new_loads_are_a_part_of_their_own_and_the_old_code_sees_them_too():
    surveyed = simple(uniform("g", 10), uniform("p", 5), concrete="MB30", survey={"loads": [uniform("p", 15)]})
    result = audit(surveyed, codes=["bab87", "ec2"]).members[0]
    parts = next(d for d in result.differences if d.check == "bending").parts
    assert parts["new_loads"] == pytest.approx((1.35 * 10 + 1.5 * 15) / (1.35 * 10 + 1.5 * 5))
    assert parts.get("condition", 1) == pytest.approx(1)
    drawn, found = (code.find("bending").utilisation for code in (result.codes["bab87"], result.own_as_found[0]))
    assert found / drawn == pytest.approx((1.6 * 10 + 1.8 * 15) / (1.6 * 10 + 1.8 * 5))


def purlin(name, width):
    panels = {"case": "panels", "uniform": "20 kg/m2", "width": f"{width} m"}
    return simple(uniform("g", 10), uniform("p", 5), panels, id=name, humidity="60 %")


def test_an_added_permanent_case_by_hand(cli, tmp_path):
    content = document(purlin("A", 3), purlin("B", 6), cases=CASES, audit={"added": "panels"})
    _, output, _ = cli("audit", save(tmp_path, content), "--code", "ec2", "--json", "out.json")
    added = json.loads((tmp_path / "out.json").read_text())["added"]
    line_load = (M_RD / 4.5 - 1.35 * 10 - 1.5 * 5) / 1.35
    by_hand = {"member": "B", "amount": pytest.approx(line_load / 6 / 9.80665e-3, rel=5e-4), "unit": "kg/m2"}
    assert added["by_strength"] == by_hand
    assert added["whole"]["amount"] <= added["by_strength"]["amount"]
    assert output.index('The structure takes "panels" up to') < output.index("Its own code")


def test_one_member_without_a_rating_leaves_the_answer_open():
    waived = purlin("B", 3) | {"checked_elsewhere": ["shear"]}
    answer = audit(purlin("A", 3), waived, cases=CASES, audit={"added": "panels"}).answer()
    assert (answer.member, answer.amount) == ("B", None)


def test_the_added_case_must_exist(tmp_path):
    with pytest.raises(InputError, match=r'audit\.added: "panel" is not in \[cases\]; did you mean "panels"'):
        compliance.load(save(tmp_path, document(purlin("A", 3), cases=CASES, audit={"added": "panel"})))


def test_the_answer_names_the_members_that_it_leaves_out():
    floor = simple(uniform("g", 30), id="Floor")
    lines = audit(purlin("A", 3), floor, cases=CASES, audit={"added": "panels"}).answers()
    assert lines[-1] == "This says nothing of the members that the model gives no such load: Floor."
