"""300 × 500 with d = 450 mm, so z = 405 mm. One Ø16 of B500 at 45° lifts 201.06 × 500 × 0.7071 = 71.09 kN."""

import pytest

import compliance
from forms import end_for_end
from support import bars, beam, both_codes, document, exact, member, row, save, stirrups, under, uniform, values

LINKS = 100.53 / 150 * 405  # mm² of Ø8/15 in a length z
BAR = 71.09


def bent(*places, diameter=16, count=1):
    return [{"count": count, "diameter": f"{diameter} mm", "at": f"{at} m", "steel": "B500B"} for at in places]


def loaded(load_at, *places, loads=(), **changes):
    """The shear is constant and greatest from the left support to the load."""
    load = {"case": "g", "point": "200 kN", "at": f"{load_at} m"}
    return beam(
        [6],
        *(loads or [load]),
        **({"concrete": "MB30", "stirrups": stirrups(8, 150), "bent_bars": bent(*places)} | changes),
    )


def shear(code, fields, **options):
    return under(code, fields, **options).find("shear")


def by_hand(code, lifted):
    if code == "ec2":
        return (LINKS * 0.5 + lifted) / 1.15
    return 1.1 * 300 * 405 / 1e3 + (LINKS * 0.5 + lifted) * 2 / 3


OPTIONS = {"ec2": {"cot_theta": 1.0}, "bab87": {}}


@both_codes
@pytest.mark.parametrize(
    ("load_at", "places", "count"),
    [
        (0.7, [0.7], 1),
        (0.71, [0.7], 0),  # 1 cm past the bend
        (0.8, [0.8], 1),  # a crack from the support meets it up to 2 z = 0.81 m
        (0.82, [0.82], 0),
        (0.3, [0.3], 0),  # it does not reach the top
        (1.2, [0.7, 1.2], 1),  # every crack meets one or the other
        (1.6, [0.7, 1.6], 0),
        (0.6, [0.6, 0.7], 2),
    ],
)
def test_a_bar_counts_where_every_crack_crosses_it(code, load_at, places, count):
    fields = loaded(load_at, *places)
    lifted = min(count * BAR, LINKS * 0.5) if code == "ec2" else count * BAR
    for form in (fields, end_for_end(fields)):
        assert shear(code, form, **OPTIONS[code]).capacity == exact(by_hand(code, lifted))


@pytest.mark.parametrize(("code", "lifted"), [("bab87", BAR), ("ec2", 0)])
def test_under_ec2_bars_beyond_the_greatest_spacing_stand_alone(code, lifted):
    """0.7 m is within 2 z, but beyond 0.6 d (1 + cot α) = 0.54 m."""
    assert shear(code, loaded(1.4, 0.7, 1.4), **OPTIONS[code]).capacity == exact(by_hand(code, lifted))


@both_codes
def test_a_bar_that_leans_the_wrong_way_does_not_count(code):
    """Between two opposed loads the shear is negative, and the bar rises to the left."""
    loads = [{"case": "g", "point": f"{P} kN", "at": f"{at} m"} for P, at in ((200, 1.7), (-200, 1.95))]
    steel = [bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)]
    assert shear(code, loaded(1, 2.0, loads=loads, bars=steel), **OPTIONS[code]).capacity == exact(by_hand(code, 0))
    loads = [load | {"at": other["at"]} for load, other in zip(loads, loads[::-1], strict=True)]
    fields = loaded(1, 2.0, loads=loads, bars=steel)
    assert shear(code, fields, **OPTIONS[code]).capacity == exact(by_hand(code, BAR))


@both_codes
def test_the_weak_stretch_before_a_bar_is_not_stepped_over(code):
    """Close stirrups end at 0.61 m, and the bar helps from 1.03 − 0.405 = 0.625 m."""
    zones = [stirrups(8, 60) | {"to": "0.61 m"}, stirrups(8, 150) | {"from": "0.61 m"}]
    assert shear(code, loaded(1.03, 1.03, stirrups=zones), **OPTIONS[code]).capacity == exact(by_hand(code, 0))


def test_by_allowable_stresses():
    """At 240 MPa: (271.4 + 142.2) × 240 / (300 × 405)."""
    check = under("bab87", loaded(0.7, 0.7), allowable_stresses=True).find("principal_tension")
    assert check.capacity == exact(0.8170)


@both_codes
def test_a_bar_that_is_bent_up_is_no_longer_bottom_steel(code):
    def result(*rows):
        fields = loaded(1, loads=[uniform("g", 40)], bars=list(rows), bent_bars=bent(1.5, 4.5, diameter=20, count=2))
        return under(code, fields)

    whole = result(bars(4, 20, from_bottom=50))
    zoned = result(bars(2, 20, from_bottom=50), bars(2, 20, from_bottom=50) | {"from": "1.5 m", "to": "4.5 m"})
    for name in ("bending", "shift", "shear"):
        assert whole.find(name).utilisation == exact(zoned.find(name).utilisation)
    assert "x = 1.50 m" in whole.find("bending").location or "x = 4.50 m" in whole.find("bending").location
    assert any("are taken from bars 1" in note for note in whole.notes)
    assert any("are taken from bars 2" in note for note in zoned.notes)


def test_the_tie_at_the_support_has_only_the_straight_bars():
    fields = loaded(0.7, bent_bars=bent(0.7, diameter=20, count=2))
    assert values(under("ec2", fields).find("shift"), "Tie at an end support")["A_s_sup"] == exact(314.16)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (member(row(V=10), bent_bars=bent(1)), "bent_bars[1].at: needs spans to be placed on; give spans"),
        (loaded(1, 7), "bent_bars[1].at: is beyond the end"),
        (loaded(1, 3), "midway between two supports"),
        (loaded(1, 0), "is at a support"),
        (loaded(1, bent_bars=bent(1)[0] | {"spacing": "1 m"}), "exactly one of: spacing, at"),
        (loaded(1, bent_bars=bent(1)[0] | {"to": "2 m"}), "belong to bars at a spacing"),
    ],
)
def test_refusals(tmp_path, fields, words):
    with pytest.raises(compliance.InputError) as refusal:
        compliance.load(save(tmp_path, document(fields)))
    assert words in str(refusal.value)


def test_the_report_shows_the_place(cli, tmp_path):
    cli("check", save(tmp_path, document(loaded(1, 0.73))), "--code", "ec2", "--report", "out.html")
    page = (tmp_path / "out.html").read_text(encoding="utf-8").replace("\u00a0", " ")
    assert "x = 0.73 m" in page[page.index("1 Ø16, 45°") :][:300]
