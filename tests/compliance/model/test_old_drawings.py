import math

import pytest

import compliance
from compliance import InputError
from compliance.units import parse_quantity
from support import bars, beam, document, girder, member, rectangle, row, run, save, stirrups, under


def loaded(tmp_path, content):
    return compliance.load(save(tmp_path, document(content))).members[0]


@pytest.mark.parametrize(
    ("written", "dimension", "value"),
    [
        ("2400 kp/cm²", "stress", 235.3596),
        ("2400 kg/cm2", "stress", 235.3596),
        ("160 kp/mm2", "stress", 1569.064),
        ("2400 кп/цм²", "stress", 235.3596),
        ("10 Mp", "force", 98066.5),
        ("10 t", "force", 98066.5),
        ("3,5 Mpm", "moment", 34.323275e6),
        ("3.5 tm", "moment", 34.323275e6),
        ("1.2 t/m'", "line load", 11.76798),
        ("2.5 t/m³", "unit weight", 24.516625e-6),
        ("30 МПа", "stress", 30),
        ("12 кН/м", "line load", 12),
    ],
)
def test_units(written, dimension, value):
    assert parse_quantity(written, dimension) == pytest.approx(value, rel=1e-12)


def test_old_units_give_the_result_of_si():
    old = beam(
        [6],
        {"case": "g", "uniform": "1.5 Mp/m"},
        {"case": "p", "uniform": "400 kg/m²", "width": "3 m"},
        {"case": "p", "point": "2 t", "at": "2 m"},
        concrete="МБ 300",
        exposure="XC1",
        bars=[{"mark": "6RØ19", "from_bottom": "5 cm"}],
        stirrups={"mark": "UØ8/15", "steel": "Č 0200"},
    )
    si = old | {
        "concrete": "MB30",
        "bars": [bars(6, 19, "RA 400/500", from_bottom=50)],
        "stirrups": stirrups(8, 150, "GA 240/360"),
        "loads": [
            {"case": "g", "uniform": "14.709975 kN/m"},
            {"case": "p", "uniform": "11.76798 kN/m"},
            {"case": "p", "point": "19.6133 kN", "at": "2 m"},
        ],
    }
    first, second = (run(document(content)).members[0].codes for content in (old, si))
    for code in ("bab87", "ec2"):
        for a, b in zip(first[code].checks, second[code].checks, strict=True):
            assert (a.status, a.notes, a.utilisation or 0) == (b.status, b.notes, pytest.approx(b.utilisation or 0))


@pytest.mark.parametrize(
    ("old", "new"),
    [("Č 0200", "GA 240/360"), ("c200", "GA 240/360"), ("ЧБР 40-2", "RA 400/500-2"), ("ČBM 50", "MA 500/560")],
)
def test_steels(tmp_path, old, new):
    assert str(loaded(tmp_path, member(bars=[bars(2, 12, old, from_bottom=40)])).bars[0].steel) == new


@pytest.mark.parametrize("mark", ["URØ8/15", "UR∅8/15", "ur fi 8 / 15", "УРФ8/15", "RΦ8/150mm", "URø8/15 (m=2)"])
def test_stirrups(tmp_path, mark):
    zone = loaded(tmp_path, member(stirrups=mark)).stirrups[0]
    assert (zone.legs, zone.diameter, zone.spacing, str(zone.steel)) == (2, 8, 150, "RA 400/500")


def test_a_slab_takes_a_load_per_area_over_its_own_width(tmp_path):
    slab = beam(
        [4], {"case": "p", "uniform": "3 kN/m2"}, kind="slab", section=rectangle(1200, 160), cross_bars="RØ8/25"
    )
    found = loaded(tmp_path, slab | {"bars": [{"mark": "RØ10/12,5", "from_bottom": "2 cm"}]})
    assert (found.loads[0].uniform, found.bars[0].spacing, found.cross_bars.spacing) == (pytest.approx(3.6), 125, 250)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"concrete": "MB 100"}, '{ f_bk = "10 MPa" } or { f_bk = "100 MPa" }'),
        ({"concrete": "MB 70"}, '"7 MPa"'),
        ({"concrete": "MB 333"}, "those in kp/cm² are 110, 150"),
        ({"stirrups": "UØ8/15"}, 'steel = "GA 240/360" }, or steel = "B500B"'),
        ({"stirrups": "URØ8/150"}, "150 mm or 150 cm"),
        ({"stirrups": "2URØ8/15"}, "m=4"),
        ({"bars": [{"mark": "4RØ19+2RØ16", "from_bottom": "5 cm"}]}, "one size of bar"),
        ({"bars": [{"mark": "URØ8/15", "from_bottom": "5 cm"}]}, "marks stirrups"),
        ({"bars": [{"mark": "4RØ19", "count": 3, "from_bottom": "5 cm"}]}, "already states count"),
        ({"spans": ["5 m"], "loads": [{"case": "p", "uniform": "300 kg/m2"}]}, "loads[1]: a load per area needs"),
        ({"spans": ["5 m"], "loads": [{"case": "p", "uniform": "3 kN/m", "width": "2 m"}]}, "`width` belongs"),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_choices(tmp_path, change, words):
    with pytest.raises(InputError) as refusal:
        loaded(tmp_path, member(**change))
    assert words in str(refusal.value)


def wired(surface):
    tendons = [{"strands": 30, "force": "4.2 Mp", "from_bottom": "8 cm"}]
    return girder({"strand": {"wire": surface, "diameter": "7 mm", "strength": "160 kp/mm²"}, "tendons": tendons})


def test_wires():
    tendon = under("pnb71", wired("plain")).find("stress.tendon")
    assert tendon.demand == pytest.approx(4200 * 9.80665 / (math.pi * 49 / 4))
    assert [under(code, wired("plain")).find("anchorage").status for code in ("pnb71", "ec2")] == ["not_checked"] * 2
    found = under("ec2", wired("indented")).find("anchorage").values
    # (8.15) and (8.16) for indented wires, released suddenly.
    assert found["l_pt"] == pytest.approx(1.25 * 0.25 * 7 * 0.95 * tendon.demand / (2.7 * found["f_ctd_t"]))


def test_corroded_stirrups_carry_less_torsion():
    def capacity(loss):
        steel = [bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)]
        content = member(row(M_T=20), bars=steel, stirrups=stirrups(8, 200) | {"corrosion": loss})
        return under("bab87", content).find("torsion").values["A_leg"]

    assert capacity("25 %") == pytest.approx(0.75 * math.pi * 16)
