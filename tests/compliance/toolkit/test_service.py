"""Cracks and deflections, on either face and in either sense."""

import pytest

from support import bars, beam, both_codes, exact, member, rectangle, row, under, uniform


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


@both_codes
def test_a_beam_that_rises_deflects_as_much(code):
    rows = [bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)]
    down, up = (under(code, beam([8], uniform("g", q), bars=rows)).find("deflection").demand for q in (9, -9))
    assert up == pytest.approx(down, rel=1e-6)


def test_a_crane_girder_has_a_stricter_limit():
    assert under("bab87", beam([6], uniform("g", 9), dynamic=True)).find("deflection").capacity == exact(8)
