"""Members that look sound if one force, face or sense is overlooked."""

import pytest
from pydantic import ValidationError

from support import area, bars, beam, designed, exact, mat, member, rectangle, row, stirrups, tee, under, uniform

both_codes = pytest.mark.parametrize("code", ["bab87", "ec2"])
FOUR = [bars(2, 20, from_bottom=50), bars(2, 20, from_top=50)]


def column(length, *forces, rows=FOUR, **buckling):
    buckling = {"length": f"{length} m", "braced": True} | buckling
    return member(*forces, kind="column", section=rectangle(300, 300), bars=rows, buckling=buckling)


def test_a_mat_counts_only_within_the_effective_flange():
    """Over the support l_0 = 0.3 · 5 m, so each side adds 0.2 l_0 = 300 mm."""

    def hogging(top):
        rows = [bars(5, 20, from_bottom=50), top]
        return under("ec2", beam([5, 5], uniform("g", 70), section=tee(6000, 160, 400, 600), bars=rows)).find("bending")

    found = hogging(mat(10, 150, from_top=40))
    assert (found.status, found.capacity) == ("fail", exact(hogging(area(78.54 * 1000 / 150, from_top=40)).capacity))


@both_codes
def test_a_trace_of_double_curvature_does_not_stop_buckling(code):
    forces = (row("g", at, N=-1300, M=M, M_z=M) for at, M in (("a", 0.1), ("b", -0.1)))
    assert under(code, column(6.4, *forces, ends=["a", "b"])).find("slenderness").status == "fail"


@both_codes
def test_a_wall_entered_as_a_slab_is_not_passed(code):
    rows = [mat(10, 150, from_bottom=30), mat(10, 150, from_top=30)]
    wall = member(
        row("g", N=-200, M=2),
        kind="slab",
        section=rectangle(1000, 150),
        bars=rows,
        span={"length": "6 m", "system": "simple"},
    )
    assert under(code, wall).find("slenderness").status == "not_checked"
    assert under(code, member(row("g", N=-50, M=50))).find("slenderness").status == "not_applicable"


def test_punching_by_allowable_stresses_does_not_skip_a_factored_case():
    slab = {
        "kind": "flat_slab",
        "section": rectangle(1000, 240),
        "bars": [mat(16, 100, from_top=35)],
        "cross_bars": mat(16, 100),
    }
    fields = member(
        row("g", V=200), row("u", V=3000), punching={"position": "interior", "column": {"diameter": "45 cm"}}, **slab
    )
    assert under("bab87", fields).find("punching").status == "not_checked"


@pytest.mark.parametrize(
    ("code", "length", "forces"), [("bab87", 4.2, {"case": "g", "N": -1000}), ("ec2", 1, {"N": -2000})]
)
def test_a_small_moment_does_not_hide_the_weaker_side(code, length, forces):
    rows = [bars(2, 12, from_bottom=50), bars(4, 25, from_top=50)]
    none, small = (
        under(code, column(length, row(M=M, **forces), rows=rows, length_z="1 m")).find("slenderness") for M in (0, 0.1)
    )
    assert (small.status, small.utilisation) == ("fail", pytest.approx(none.utilisation, rel=0.01))


def test_each_end_bends_its_own_way():
    rows = [bars(2, 16, from_bottom=50), bars(4, 25, from_top=50)]
    found = [
        under(
            "bab87", column(4.2, row("g", "a", N=-850, M=M), row("g", "b", N=-850, M=-32), rows=rows, ends=["a", "b"])
        )
        .find("slenderness")
        .utilisation
        for M in (32, 33)
    ]
    assert found[1] == pytest.approx(found[0], rel=0.02)


@both_codes
def test_a_column_needs_bars(code):
    assert under(code, column(2, row("g", N=-800), rows=[])).find("detailing.least_steel").status == "fail"


@both_codes
def test_both_faces_of_a_tie_are_looked_at(code):
    def width(M):
        rows = [bars(8, 12, from_bottom=45), bars(2, 25, from_top=60)]
        return (
            under(code, member(row("g", N=440, M=M), section=rectangle(400, 300), bars=rows, exposure="XC1"))
            .find("crack_width")
            .demand
        )

    assert width(3) == pytest.approx(width(0.5), rel=0.15)


def test_a_load_between_the_ends_of_a_column_is_noticed():
    with pytest.raises(ValidationError, match="a load acts between them"):
        under("ec2", column(4, row(at="a", N=-700, V=50), row(at="b", N=-700, V=-50), ends=["a", "b"]))


def test_torsion_needs_its_least_stirrups_and_its_corner_bars():
    sparse = member(row("g", M_T=15), section=rectangle(400, 600), bars=FOUR, stirrups=stirrups(6, 300))
    assert under("bab87", sparse).find("torsion").status == "fail"
    bare_top = member(row(M=50, M_T=25), stirrups=stirrups(10, 100))
    assert under("ec2", bare_top).find("torsion").status == "not_checked"


def test_a_thin_slab_cannot_have_links():
    slab = member(
        row(V=50),
        kind="slab",
        section=rectangle(1000, 160),
        bars=[mat(12, 100, from_bottom=30)],
        stirrups=stirrups(8, 80, legs=12),
    )
    assert under("ec2", slab).find("detailing.links").status == "fail"


@both_codes
def test_a_beam_that_rises_deflects_as_much(code):
    rows = [bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)]
    down, up = (under(code, beam([8], uniform("g", q), bars=rows)).find("deflection").demand for q in (9, -9))
    assert up == pytest.approx(down, rel=1e-6)


def test_a_crane_girder_has_a_stricter_limit():
    assert under("bab87", beam([6], uniform("g", 9), dynamic=True)).find("deflection").capacity == exact(8)


@both_codes
def test_a_strut_is_not_designed_as_a_beam(code):
    assert designed(code, member(row(N=-4000, M=10))).status == "not_checked"


def test_a_round_column_has_the_cover_it_is_given():
    ring = {"count": 6, "diameter": "20 mm", "from_surface": "40 mm", "steel": "B500B"}
    fields = member(
        row(N=-900), kind="column", section={"shape": "circle", "diameter": "40 cm"}, bars=[ring], exposure="XC1"
    )
    assert under("ec2", fields).find("detailing.cover").status == "pass"
