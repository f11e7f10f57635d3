"""Deep beams and corbels are not passed as beams."""

import pytest

from support import FOUR, beam, both_codes, member, row, under, uniform


@both_codes
@pytest.mark.parametrize(
    ("length", "system", "status"),
    [(0.9, "simple", "not_checked"), (0.45, "cantilever", "not_checked"), (0.9, "cantilever", "pass")],
)
def test_forces_from_a_short_span_are_those_of_a_deep_beam(code, length, system, status):
    found = under(code, member(row(M=50), span={"length": f"{length} m", "system": system}))
    assert found.find("bending").status == status


@both_codes
@pytest.mark.parametrize("left", [True, False])
def test_a_short_overhang_with_a_load_of_its_own_is_a_corbel(code, left):
    spans, ends = ([0.4, 5], ["free", "pinned"]) if left else ([5, 0.4], ["pinned", "free"])

    def status(*loads):
        return under(code, beam(spans, uniform("g", 5), *loads, ends=ends, bars=FOUR)).find("bending").status

    span = 1 if left else 2
    assert status() == "pass"
    assert status({"case": "g", "point": "100 kN", "at": "0.2 m", "span": span}) == "not_checked"
    assert status(uniform("g", 250, span=span)) == "not_checked"


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_a_deep_beam_is_not_checked(code):
    assert "deep beam" in under(code, beam([0.9], uniform("g", 5))).find("bending").notes[0]
