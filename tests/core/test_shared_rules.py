"""The rules that the codes share, where they could err on the unsafe side. The figures are by hand."""

from itertools import product

import numpy as np
import pytest

from compliance.model import Case
from compliance.plugin.actions import Effect
from compliance.plugin.patterns import for_sections
from support import (
    CASES,
    bars,
    beam,
    document,
    exact,
    member,
    post_tensioned,
    rectangle,
    row,
    single,
    stirrups,
    tee,
    under,
    uniform,
    values,
)

both_codes = pytest.mark.parametrize("code", ["bab87", "ec2"])
FOUR = [bars(2, 20, from_bottom=50), bars(2, 20, from_top=50)]


def twisted(code, rows, **changes):
    return under(code, member(row(M_T=15), bars=rows, stirrups=stirrups(10, 100), **changes)).find("torsion")


def test_one_bar_in_a_face_fills_no_corners():
    assert twisted("bab87", FOUR).status == "pass"
    assert twisted("bab87", [bars(1, 28, from_bottom=50), bars(1, 28, from_top=50)]).status == "not_checked"


@both_codes
def test_bars_along_one_side_fill_no_corners(code):
    rows = [single(25, (50, 50), (50, 250), (50, 450), (110, 50), (110, 450))]
    found = under(code, member(row(M_T=22), bars=rows, stirrups=stirrups(10, 100))).find("torsion")
    assert found.status == "not_checked"


@pytest.mark.parametrize(("code", "title", "key"), [("bab87", "Concrete", "A_b0"), ("ec2", "Links and struts", "A_k")])
def test_the_tube_lies_within_the_corner_bars(code, title, key):
    narrow = [single(20, *product((100, 200), (50, 450)))]
    assert values(twisted(code, narrow), title)[key] == exact(100 * 400)
    beside_a_flange = [single(20, *product((450, 550), (50, 450)), (50, 460), (950, 460))]
    assert values(twisted(code, beside_a_flange, section=tee(1000, 100, 300, 500)), title)[key] == exact(100 * 400)


def test_a_deep_row_shortens_the_tube():
    rows = [bars(2, 20, from_bottom=150), bars(2, 20, from_top=50)]
    assert values(twisted("ec2", rows), "Links and struts")["A_k"] == exact(200 * 300)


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


@pytest.mark.parametrize("code", ["pnb71", "ec2"])
@pytest.mark.parametrize(("transfer", "age", "same_as"), [(7, None, 28), (60, None, 60), (60, 10, 60)])
def test_a_later_load_creeps_from_28_days_and_never_before_transfer(code, transfer, age, same_as):
    def stress(days):
        prestress = post_tensioned({"from_bottom": "150 mm"}, age_at_transfer=f"{transfer} days")
        girder = beam([12], uniform("g", 15), section=rectangle(300, 700), prestress=prestress, self_weight=True)
        cases = {"g": {"kind": "permanent"} | ({"age": f"{days} days"} if days else {})}
        steps = under(code, document(girder, cases=cases)).prestress.steps
        return next(step.in_unit for step in steps if step.key == "Deltasigma_t")

    assert stress(age) == exact(stress(same_as))


@pytest.mark.parametrize(("foot", "c"), [(60, 8), (54, 9), (30, 10), (-60, 10)])
def test_a_constant_moment_bends_a_column_further(foot, c):
    """K_r = 1 at n = 0.28, K_φ = 1 at λ = 92, and d = 250 mm."""
    buckling = {"length": "8 m", "length_z": "1 m", "braced": False}
    forces = row(at="head", N=-500, M=60), row(at="foot", N=-500, M=foot)
    column = member(*forces, kind="column", section=rectangle(300, 300), bars=FOUR, buckling=buckling)
    found = under("ec2", column).find("slenderness").values
    assert found["e_2_y"] == exact(434.78 / 200e3 / (0.45 * 250) * 8000**2 / c)


@pytest.mark.parametrize(
    "categories", [("snow", "snow"), ("snow", "snow_above_1000m"), ("wind", "wind"), ("temperature", "temperature")]
)
def test_cases_of_one_action_lead_together(categories):
    cases = {name: {"kind": "variable", "category": category} for name, category in zip("ab", categories, strict=True)}
    found = under("ec2", document(member(row("a", M=60), row("b", M=60)), cases=cases)).find("bending")
    assert (found.demand, found.status) == (exact(1.5 * 120), "fail")


@pytest.mark.parametrize(("hogging", "bottom"), [(0, 0.85), (-40, 0.85), (-100, 1)])
def test_compressed_bars_gain_nothing_from_cover(hogging, bottom):
    """f_bd = 2.25 · 1.352, α_2 = 0.85 in tension, and the bond of the top bars is poor."""
    rows = [entry | {"anchorage": "1 m", "lap": "2 m"} for entry in FOUR]
    code = under("ec2", member(row(M=100), row(at="t", M=hogging), bars=rows))
    basic = 20 * 434.78 / (4 * 2.25 * 1.352)
    for name, factor in (("anchorage", 1), ("lap", 1.5)):
        found = [v.demand.value for v in code.find(f"detailing.{name}").verifications[:2]]
        assert found == exact([factor * bottom * basic, factor * basic / 0.7])


def test_a_hook_does_not_shorten_a_compressed_bar():
    def length(M):
        rows = [FOUR[0] | {"anchorage": "1 m", "hooked": True}, FOUR[1]]
        return under("bab87", member(row(M=M), bars=rows)).find("detailing.anchorage").demand

    assert length(50) == exact(2 / 3 * length(-50))


@pytest.mark.parametrize(
    ("spans", "ends", "l_0"), [([6, 2], ["pinned", "free"], 5100), ([2, 6, 2], ["free", "free"], 4200)]
)
def test_an_overhang_narrows_the_flange_of_the_span_behind_it(spans, ends, l_0):
    """Each side adds 0.2 l_0, with l_0 at 0.85 or 0.7 of the span."""
    content = beam(spans, uniform("g", 10), ends=ends, section=tee(8000, 150, 300, 500), bars=FOUR)
    assert f"{300 + 0.4 * l_0:.0f} mm are effective" in " ".join(under("ec2", content).notes)


def test_each_web_of_a_box_needs_its_own_cover_to_the_ducts():
    box = {"shape": "box", "width": "1500 mm", "height": "1200 mm", "web": "290 mm", "top": "200 mm"}
    prestress = post_tensioned(*[{"from_bottom": "400 mm"}] * 4, least_cover="70 mm")
    girder = beam([15], uniform("g", 10), section=box | {"bottom": "200 mm"}, prestress=prestress, exposure="XC1")
    found = under("ec2", girder).find("detailing.duct_spacing")
    assert (found.capacity, found.status) == (exact(290 - 2 * 70 - 2 * 60), "fail")


@pytest.mark.parametrize("small", [3, 7])
def test_three_forces_from_three_cases_act_together(small):
    forces = [row("n", N=-1100), row("y", M=25), row("z", M_z=25)]
    forces += [row(f"small{i}", N=-0.001) for i in range(small)]
    cases = {entry["case"]: CASES["p"] for entry in forces}
    fields = {"kind": "column", "section": rectangle(300, 300), "bars": FOUR}
    found = under("ec2", document(member(*forces, **fields), cases=cases)).find("bending")
    together = under("ec2", member(row(N=-1650, M=37.5, M_z=37.5), **fields)).find("bending")
    assert found.utilisation == exact(together.utilisation)


@pytest.mark.parametrize("seed", range(5))
def test_the_patterns_reach_as_far_as_all_subsets(seed):
    """In any direction, the farthest subset is that of the effects which point that way."""
    random = np.random.default_rng(seed)
    forces = random.integers(-2, 3, (12, 3, 4)) * random.random((12, 1, 4))
    nothing, case = np.zeros(4), Case(kind="variable")
    patterns = for_sections([Effect("", case, N, nothing, M, M_z, nothing, nothing == 0) for N, M, M_z in forces])
    reach = np.einsum("dk,eks->des", random.normal(size=(300, 3)), forces)
    assert np.einsum("des,eps->dps", reach, patterns).max(axis=1) == exact(reach.clip(0).sum(axis=1))


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_a_twisted_slender_column_with_a_station_free_of_moment(code):
    """Either face may be stretched there, and the imperfection may lie four ways."""
    column = member(
        row("g", "a", N=-300, V=60, M=50, M_T=40),
        row("g", "b", N=-300, V=60, M_T=40),
        kind="column",
        section=rectangle(400, 600),
        bars=[bars(3, 20, from_bottom=50), bars(3, 20, from_top=60)],
        stirrups=stirrups(10, 100),
        buckling={"length": "5 m", "braced": True},
    )
    # The torque pulls with some 400 kN, less than half of what the bars carry.
    assert values(under(code, column).find("torsion"), "Longitudinal steel, with bending")["utilisation"] < 0.6
