"""Ties that hold bars, steel across laps, and supports that hold a beam down."""

import re

import pytest

from specimens import COLUMN
from support import bars, beam, exact, mat, member, rectangle, row, single, stirrups, tee, under, uniform, values

CODES = pytest.mark.parametrize("code", ["bab87", "ec2"])


def failing(code, fields):
    return {
        verification.title
        for check in under(code, {"id": "M"} | fields).checks
        for verification in check.verifications
        if verification.status == "fail"
    }


@pytest.mark.parametrize(("code", "M"), [("bab87", 530), ("ec2", 450)])
def test_compressed_bars_count_only_where_they_are_held(code, M):
    """Without the top bars the concrete alone cannot balance 4 Ø32. Fifteen of their diameters are 240 mm."""
    steel = [bars(4, 32, from_bottom=60), bars(4, 16, from_top=50)]
    loose, held = (member(row(M=M), bars=steel, stirrups=stirrups(10, s)) for s in (250, 200))
    assert "Without the compressed bars" in failing(code, loose) - failing(code, held)


@CODES
def test_a_column_needs_corner_bars_and_closed_ties(code):
    cross = [single(25, (200, 50), (200, 350), (50, 200), (350, 200))]
    assert "Corner bars" in failing(code, COLUMN | {"bars": cross})
    assert "Closed ties" in failing(code, COLUMN | {"stirrups": stirrups(8, 200) | {"closed": False}})


def test_no_bar_is_over_150_mm_from_a_held_one():
    wide = COLUMN | {"section": rectangle(600, 400)}
    assert "Bars held, top and bottom" in failing("ec2", wide)
    assert "Bars held, top and bottom" not in failing("ec2", wide | {"stirrups": stirrups(8, 200, legs=3)})


def test_the_steel_across_a_lap():
    lapped = member(row(M=100), bars=[bars(3, 25, from_bottom=55) | {"lap": "1500 mm"}], stirrups=stirrups(8, 250))
    check = under("ec2", lapped).find("detailing.lap")
    found = values(check, "Across the lap of bars 1")
    assert (check.status, found["A_st_min"], found["A_st"]) == ("not_checked", exact(490.9), exact(4 * 50.27))
    for spacing, status in (("100 mm", "pass"), ("125 mm", "fail")):
        closer = lapped | {"stirrups": stirrups(8, 250) | {"close_spacing": spacing}}
        assert under("ec2", closer).find("detailing.lap").status == status


@pytest.mark.parametrize(
    ("code", "force"),
    [("ec2", (1.1 * 10 + 1.5 * 10) * 3**2 / 2 / 4 - 0.9 * 10 * 4 / 2), ("bab87", (10 + 1.8 * 10) * 3**2 / 2 / 4 - 20)],
)
def test_an_overhang_lifts_the_far_support(code, force):
    fields = beam([4, 3], uniform("g", 10), uniform("p", 10), ends=["pinned", "free"])
    said = re.search(r"x = 0.00 m with (\S+) kN", under(code, fields).find("forces").notes[0])
    assert float(said[1]) == pytest.approx(force, abs=0.051)
    assert "forces" not in [check.id for check in under(code, fields | {"held_down": True}).checks]


def test_the_bars_of_a_flange_do_not_cross_a_lap_in_the_web():
    lapped = member(row(M=100), section=tee(1200, 120, 300, 600), cross_bars=mat(12, 100), stirrups=stirrups(8, 250))
    check = under("ec2", lapped | {"bars": [bars(3, 25, from_bottom=55) | {"lap": "1500 mm"}]}).find("detailing.lap")
    assert values(check, "Across the lap of bars 1")["A_st"] == exact(4 * 50.27)


def test_open_stirrups_hold_nothing_at_the_top():
    steel = [bars(4, 32, from_bottom=60), bars(4, 16, from_top=50)]
    fields = member(row(M=450), bars=steel, stirrups=stirrups(10, 200) | {"closed": False})
    assert "Without the compressed bars" in failing("ec2", fields)
