"""Published examples of prestress. Only what passes through `figure` is published; the rest is recomputed."""

import numpy as np
import pytest

from compliance.mechanics.elastic import Cracked, at_layers, resultant, uncracked_planes
from compliance.mechanics.end_block import Anchors, plane_moments
from compliance.mechanics.section import Section
from support import (
    along,
    bars,
    beam,
    document,
    exact,
    layers,
    member,
    polygon,
    post_tensioned,
    profile,
    rectangle,
    row,
    under,
    uniform,
)

NO_LOSSES = {"immediate": "0 %", "long_term": "0 %"}


def values(steps):
    return {step.key: step.in_unit for step in steps}


def test_a_cracked_section(example):
    """In the book the top bars displace concrete, as the area here does."""
    figure = example("cracked")
    section = Section([(0, 0), (200, 0), (200, 750), (0, 750)])
    steel = layers((700, 500 * (1 - 30 / 200)), (50, 1000), (175, 750, 0.006), y=100)
    found = Cracked(section, steel, 30e3, np.full(3, 200e3)).under(np.zeros(1), np.array([400e6]), np.zeros(1, int))
    strains = found.e0 - found.k * np.array([375, 325, -325, -200])
    figure("Depth of the neutral axis, mm", 375 - found.e0[0] / found.k[0], "508.1", exact(507.0))
    figure("Concrete, top, MPa", 30e3 * strains[0], "-18.0", exact(-17.98))
    figure("Top bars, MPa", 200e3 * strains[1], "-108.1", exact(-108.07))
    figure("Bottom bars, MPa", 200e3 * strains[2], "45.6", exact(45.64))
    figure("Strand, MPa", 200e3 * strains[3] + 1200, "1216.0", exact(1216.08))


def test_an_uncracked_section(example):
    """The book gives the girder by its properties alone."""
    figure = example("uncracked")
    section = Section([(0, 0), (300, 0), (300, 1150), (0, 1150)])
    section.area, section.I, section.z_c = 317e3, 49.9e9, 1150 - 602
    rows = [(60, 900, 0), (1090, 1800, 0), (880, 300, 1250), (945, 500, 1250), (1010, 800, 1250)]
    steel = layers(*((1150 - depth, A, stress / 200e3) for depth, A, stress in rows), y=150)
    forces = np.array([-100e3, 1000e6 + 100e3 * 302, 0]) - resultant(
        section, steel, steel.area * steel.prestrain * 200e3
    )
    planes = uncracked_planes(section, steel, steel.area * (200 / 32 - 1), forces, True)
    top, bottom = planes[0, 0] - planes[0, 1] * np.array([602, -548])
    figure("Concrete, top, MPa", top, "-9.97", exact(-9.972))
    figure("Concrete, bottom, MPa", bottom, "-2.91", exact(-2.912))
    stresses = at_layers(section, steel, planes)[0] * 200 / 32 + [0, 0, 1250, 1250, 1250]
    figure("Top bars, MPa", stresses[0], "-60.0", exact(-60.02))
    figure("Bottom bars, MPa", stresses[1], "-20.5")
    figure("Upper strands, MPa", stresses[2], "1221.4", exact(1221.44))
    figure("Middle strands, MPa", stresses[3], "1223.9", exact(1223.93))
    figure("Lower strands, MPa", stresses[4], "1226.4", exact(1226.43))


def test_shear_without_links():
    """European Concrete Platform, 6.3: σ_cp = 5 MPa. Uncracked, and then cracked with v_min governing."""
    strand = {"diameter": "6 mm", "area": "20 mm2", "strength": "1860 MPa"}
    centred = {"strands": 4, "force": "25 kN", "duct": "12.5 mm", "from_bottom": "100 mm"}
    fields = {"section": rectangle(100, 200), "concrete": "C40/50", "bars": []}
    uncracked = beam([2], uniform("g", 1), prestress=post_tensioned(centred, strand=strand, losses=NO_LOSSES), **fields)
    assert under("ec2", uncracked).find("shear").capacity == exact(43.957)
    low = post_tensioned(centred | {"from_bottom": "25 mm"}, strand=strand, losses=NO_LOSSES)
    found = under("ec2", member(row(V=10, M=5), prestress=low, **fields)).find("shear").values
    assert (found["v_min"] + 0.15 * found["sigma_cp"]) * 17.5 == exact(24.082)


def two_spans(e_B, e_1, e_2):
    """The secondary moment at B, and the totals at supports and midspans, in ft lb.

    The model has feet as metres, inches as dm and 96,000 lb as 960 kN.
    """

    def parabola(start, length, a, middle, b):
        c2, c1 = 2 * (a - 2 * middle + b), -3 * a + 4 * middle - b
        s = -c1 / (2 * c2)
        return (round(start + s * length, 6), 500 - 100 * (a + c1 * s + c2 * s * s), True), (
            start + length,
            500 - 100 * b,
        )

    points = profile((0, 540), *parabola(0, 60, -0.4, e_1, e_B), *parabola(60, 90, e_B, e_2, -0.6))
    prestress = post_tensioned({"force": "192 kN", "profile": points}, losses=NO_LOSSES)
    found = under(
        "pnb71", beam([60, 90], uniform("g", 0.1), section=rectangle(400, 1000), prestress=prestress)
    ).prestress
    to_foot_pounds = 96_000 / 12 / (960 * 0.1)
    totals = np.add(
        along(found, [0, 30, 60, 105, 150], "primary_moment"), along(found, [0, 30, 60, 105, 150], "secondary_moment")
    )
    return along(found, [60], "secondary_moment")[0] * to_foot_pounds, totals * to_foot_pounds


def test_secondary_moment_of_unequal_spans(example):
    figure = example("two-spans")
    secondary, totals = two_spans(-1.2, 0.6, 0.64)
    figure("Secondary moment at B, ft lb", secondary, "192")
    published = {"A": "3200", "the middle of AB": "-4704", "B": "9792", "the middle of BC": "-5024", "C": "4800"}
    for (place, moment), total in zip(published.items(), totals, strict=True):
        figure(f"Total at {place}, ft lb", total, moment)

    def extreme(start, middle, end):
        """Of the parabola through them."""
        return middle - (end - start) ** 2 / (8 * (start - 2 * middle + end))

    figure("Extreme in AB, ft lb", extreme(*totals[:3]), "-4947", exact(-4946.5))
    figure("Extreme in BC, ft lb", extreme(*totals[2:]), "-5151", exact(-5150.4))


def test_a_linear_transformation_keeps_the_totals():
    secondary, totals = two_spans(-2.0, 0.2, 0.24)
    assert secondary == exact(-6208)
    assert totals == exact([3200, -4704, 9792, -5024, 4800])


def test_bursting_force():
    """1055 kN behind a plate of half the depth: 131.9 kN before the load factor."""
    tendon = {"force": "211 kN", "from_bottom": "300 mm", "anchor": {"width": "300 mm", "height": "300 mm"}}
    content = beam([10], uniform("g", 5), section=rectangle(300, 600), prestress=post_tensioned(tendon))
    assert under("ec2", content).find("end_block.splitting").values["T"] == exact(1.2 * 131.9)


SQUARE_FLANGES = [
    (0, 0),
    (500, 0),
    (500, 225),
    (350, 225),
    (350, 975),
    (500, 975),
    (500, 1200),
    (0, 1200),
    (0, 975),
    (150, 975),
    (150, 225),
    (0, 225),
]


def test_moments_on_horizontal_planes(example):
    figure = example("end-block")
    z = np.array([225, 225, 850, 1100.0])
    heights, M = plane_moments(Section(SQUARE_FLANGES), Anchors(z * 0, z, np.full(4, 893e3), z * 0, z * 0))
    middle, *others = np.interp([600, 225, 1200], heights, np.abs(M) / 1e6)
    why = "The source leaves out the pressure on the web. With it, the largest moment is 22.5 cm above the soffit."
    figure("Moment at mid-depth, kNm", middle, "148.7", pytest.approx(13.4, abs=0.06), why)
    assert others == pytest.approx([120.6, 0], abs=0.06)

    tendons = [{"strands": 4, "force": "223.25 kN", "from_bottom": f"{at} mm"} for at in z]
    content = beam([20], uniform("g", 5), section=polygon(SQUARE_FLANGES), prestress=post_tensioned(*tendons))
    found = under("pnb71", content).find("end_block.splitting").values
    figure("Largest moment, kNm", found["M_max"], "148.7", exact(120.6), why)
    figure("Splitting force Z, kN", found["Z"], "190.6", exact(120.6 / 0.78), why)
    why = "Besides the smaller force, the steel is at 140 MPa here; the source chooses ribbed bars at 160 MPa."
    figure("Stirrups, cm²", found["F_au"] / 100, "11.9", exact(1206 / 0.78 / 140), why)


def test_transmission_and_anchorage_lengths():
    """15.2 mm strand at 1300 MPa, released suddenly into C30/37; for C40/50, f_bpd = 1.965 MPa."""

    def lengths(concrete):
        tendons = [{"strands": 3, "force": "182 kN", "from_bottom": "15 cm"}]
        prestress = {
            "method": "pretensioned",
            "concrete_at_transfer": concrete,
            "strand": "IMS 15.2",
            "losses": NO_LOSSES,
            "tendons": tendons,
        }
        return (
            under("ec2", beam([10], uniform("g", 15), concrete=concrete, bars=[], prestress=prestress))
            .find("anchorage")
            .values
        )

    found = lengths("C30/37")
    assert [found[name] for name in ("f_bpt", "l_pt", "l_pt1", "l_pt2")] == exact([4.325, 1085, 868, 1302])
    found = lengths("C40/50")
    assert found["f_bpd"] == exact(1.965)
    assert (found["l_bpd"] - found["l_pt2"]) / (1455.65 - 1300) == exact(2658.09 / (255e3 / 141))


class TestSlovenianBeam:
    """A teaching example: 350 x 1100, C40/50, P_m0 = 2098.7 and P_m∞ = 1909.36 kN."""

    SECTION = (
        "The source's section has no bars, and the copy does not give its duct. The model has the two Ø14 bars and "
        "assumes a duct of 80 mm, so the stresses hold to about 0.5 MPa. The steel follows the small tension."
    )

    @staticmethod
    def result(with_bars=True):
        strand = {
            "diameter": "15.7 mm",
            "area": f"{1649 / 11} mm2",
            "strength": "1770 MPa",
            "proof_stress": "1569.75 MPa",
        }
        tendon = {"strands": 11, "force": f"{2098.7 / 11} kN", "duct": "80 mm", "from_top": "950 mm"}
        concrete = {"name": "C40/50", "modulus": "35 GPa"}
        losses = {"immediate": "0 %", "long_term": f"{100 * 189.34 / 2098.7} %"}
        fields = member(
            row("self_weight", M=308.2),
            row("g", M=560),
            row("p", M=480),
            section=rectangle(350, 1100),
            concrete=concrete,
            exposure="XD1",
            bars=[bars(2, 14, from_top=1036)] if with_bars else [],
            prestress=post_tensioned(tendon, strand=strand, concrete_at_transfer=concrete, losses=losses),
        )
        return under("ec2", document(fields), prestress_measured=True)

    def test_resistance(self, example):
        figure = example("post-tensioned")
        with_bars, without = (self.result(flag).find("bending") for flag in (True, False))
        figure("M_Ed, kNm", with_bars.demand, "1892.1")
        assert (with_bars.capacity, without.capacity) == exact((1964.0, 1859.4))
        assert (with_bars.status, without.status) == ("pass", "fail")

    def test_stresses(self, example):
        figure = example("post-tensioned")
        code = self.result()
        transfer = code.find("stress.transfer.compression").values
        lasting = values(code.find("stress.service.compression").verifications[1].steps)
        for quantity, found, published in (
            ("Transfer: bottom", transfer["sigma_bot"], "-13.55"),
            ("Transfer: top", transfer["sigma_top"], "2.29"),
            ("Quasi-permanent: bottom", lasting["sigma_bot"], "-2.40"),
            ("Quasi-permanent: top", lasting["sigma_top"], "-8.12"),
        ):
            figure(f"{quantity}, MPa", found, published, pytest.approx(float(published), abs=0.5), self.SECTION)
        assert code.find("decompression").status == "pass"
        assert code.find("decompression").combination == "frequent: self_weight + g + 0.5 × p"

    def test_steel_for_the_tension_at_transfer(self, example):
        figure = example("post-tensioned")
        found = self.result().find("tension_steel").values
        depth = 1100 * found["sigma_top"] / (found["sigma_top"] - found["sigma_bot"])
        assert found["A_s_req"] == exact(depth * 350 * found["sigma_top"] / 2 / 400)
        expected = pytest.approx(1.6, abs=0.6)
        figure("Steel for the tension at transfer, cm²", found["A_s_req"] / 100, "1.6", expected, self.SECTION)
