"""Plain pretensioned wires: only what depends on their bond is open, and a stated transmission length closes it."""

import pytest
from pydantic import ValidationError

from specimens import FURTHER, KINDS, STRANDS
from support import under, uniform

KEY = "prestress.transmission_length"
WIRES = FURTHER["plain wires"]["prestress"]


def wired(length=None, z=150, count=20, prestress=None, **changes):
    fields = {key: value for key, value in WIRES.items() if key != "transmission_length"} | (prestress or {})
    fields |= {"tendons": [{"strands": count, "force": "22 kN", "from_bottom": f"{z} mm"}]}
    fields |= {"losses": {"immediate": "5 %", "long_term": "20 %"}}
    fields |= {"transmission_length": f"{length} mm"} if length else {}
    return {"id": "M"} | KINDS["pretensioned"] | {"prestress": fields} | changes


def test_an_ordinary_member_passes_whatever_the_length():
    result = under("ec2", wired())
    assert result.status == "pass"
    assert any("up to 1000 mm" in note and KEY in note for note in result.notes)
    resting = {check.id for check in result.checks if any("transmission.plain" in e.key for e in check.unconfirmed)}
    assert {"bending", "shear", "anchorage"} <= resting
    assert "detailing.cover" not in resting


def test_a_stated_length_by_hand():
    found = under("ec2", wired(600)).find("anchorage").values
    # A wire has 19.635 mm²: 1064.4 MPa after release, 851.5 in the end, and f_pd = 0.9 × 1670 / 1.15 = 1307.0.
    assert (found["l_pt1"], found["l_pt2"]) == pytest.approx((480, 720))
    assert found["l_bpd"] == pytest.approx(720 + 3 * 600 * (1307.0 - 851.5) / 1064.4, rel=1e-3)


def test_what_fails_at_midspan_fails():
    assert under("ec2", wired(loads=[uniform("g", 40)])).find("bending").status == "fail"


SHORT = {"spans": ["2.5 m"], "bars": [], "loads": [uniform("g", 200)]}


def test_what_depends_on_the_bond_is_open_until_the_length_is_stated():
    # M_Ed = 217 kNm at midspan. Anchored, 513 kN on a lever of 0.52 m give 267 kNm. With l_pt = 1000 mm the wires
    # develop only some 870 of their 1307 MPa there, and so 182 kNm.
    bending = under("ec2", wired(**SHORT)).find("bending")
    assert (bending.status, KEY in bending.notes[0]) == ("not_checked", True)
    assert [under("ec2", wired(length, **SHORT)).find("bending").status for length in (150, 1000)] == ["pass", "fail"]


@pytest.mark.parametrize("changes", [{}, SHORT, {"z": 60, "count": 40}, {"loads": [uniform("g", 18)]}])
def test_no_stated_length_contradicts_a_verdict(changes):
    unknown = under("ec2", wired(**changes))
    for length in (110, 370, 640, 930):
        for check in under("ec2", wired(length, **changes)).checks:
            if (status := unknown.find(check.id).status) in ("pass", "not_applicable"):
                assert check.status in ("pass", "not_applicable"), (check.id, length)
            elif status == "fail":
                assert check.status == "fail", (check.id, length)


def test_the_older_codes():
    assert KEY in under("pnb71", wired()).find("anchorage").notes[0]
    stated = under("pnb71", wired(600)).find("anchorage")
    assert (stated.status, stated.demand) == ("pass", 600)
    assert KEY in under("bab87", wired(**SHORT)).find("anchorage").notes[-1]
    assert under("bab87", wired(150, **SHORT)).find("anchorage").status == "not_applicable"


@pytest.mark.parametrize(
    ("fields", "message"),
    [(wired(600, prestress={"strand": STRANDS["strand"]}), "is for plain wires"), (wired(60), "check its unit")],
)
def test_refusals(fields, message):
    with pytest.raises(ValidationError, match=message):
        under("ec2", fields)
