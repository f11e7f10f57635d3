"""The effective width of a flange. The figures are by hand."""

import pytest

from support import FOUR, area, bars, beam, exact, mat, tee, under, uniform


@pytest.mark.parametrize(
    ("spans", "ends", "l_0"), [([6, 2], ["pinned", "free"], 5100), ([2, 6, 2], ["free", "free"], 4200)]
)
def test_an_overhang_narrows_the_flange_of_the_span_behind_it(spans, ends, l_0):
    """Each side adds 0.2 l_0, with l_0 at 0.85 or 0.7 of the span."""
    content = beam(spans, uniform("g", 10), ends=ends, section=tee(8000, 150, 300, 500), bars=FOUR)
    assert f"{300 + 0.4 * l_0:.0f} mm are effective" in " ".join(under("ec2", content).notes)


def test_a_mat_counts_only_within_the_effective_flange():
    """Over the support l_0 = 0.3 · 5 m, so each side adds 0.2 l_0 = 300 mm."""

    def hogging(top):
        rows = [bars(5, 20, from_bottom=50), top]
        return under("ec2", beam([5, 5], uniform("g", 70), section=tee(6000, 160, 400, 600), bars=rows)).find("bending")

    found = hogging(mat(10, 150, from_top=40))
    assert (found.status, found.capacity) == ("fail", exact(hogging(area(78.54 * 1000 / 150, from_top=40)).capacity))
