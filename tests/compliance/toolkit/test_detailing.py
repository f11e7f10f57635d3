"""Cover, anchorage and least steel. The figures are by hand."""

import pytest

from support import FOUR, beam, exact, mat, member, post_tensioned, rectangle, row, stirrups, under, uniform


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


def test_each_web_of_a_box_needs_its_own_cover_to_the_ducts():
    box = {"shape": "box", "width": "1500 mm", "height": "1200 mm", "web": "290 mm", "top": "200 mm"}
    prestress = post_tensioned(*[{"from_bottom": "400 mm"}] * 4, least_cover="70 mm")
    girder = beam([15], uniform("g", 10), section=box | {"bottom": "200 mm"}, prestress=prestress, exposure="XC1")
    found = under("ec2", girder).find("detailing.duct_spacing")
    assert (found.capacity, found.status) == (exact(290 - 2 * 70 - 2 * 60), "fail")


def test_a_thin_slab_cannot_have_links():
    slab = member(
        row(V=50),
        kind="slab",
        section=rectangle(1000, 160),
        bars=[mat(12, 100, from_bottom=30)],
        stirrups=stirrups(8, 80, legs=12),
    )
    assert under("ec2", slab).find("detailing.links").status == "fail"


def test_a_round_column_has_the_cover_it_is_given():
    ring = {"count": 6, "diameter": "20 mm", "from_surface": "40 mm", "steel": "B500B"}
    fields = member(
        row(N=-900), kind="column", section={"shape": "circle", "diameter": "40 cm"}, bars=[ring], exposure="XC1"
    )
    assert under("ec2", fields).find("detailing.cover").status == "pass"
