"""Many sections as one, and the bounds that a screen takes from a solver."""

import numpy as np
import pytest

from compliance.arrays import Diverged
from compliance.mechanics.laws import ParabolaRectangle
from compliance.mechanics.section import Section
from compliance.mechanics.stack import Stack
from compliance.mechanics.steel import Layers, SteelLaw, SteelLaws
from compliance.mechanics.ultimate import Ultimate


def tee(web, height):
    right = [(web / 2, 0), (web / 2, height - 200), (400, height - 100), (400, height)]
    return Section([*right, *((-y, z) for y, z in reversed(right))])


def test_each_station_has_the_measures_of_its_own_section():
    stack = Stack([tee(200, 500), tee(400, 800)], np.array([1, 0, 1]))
    # The web, the haunch as a trapezoid, and the flange.
    assert stack.area == pytest.approx([400 * 600 + 60_000 + 80_000, 200 * 300 + 50_000 + 80_000, 380_000])
    assert stack.width_at(350) == pytest.approx([400, 500, 400])
    assert stack.below(350)[0] == pytest.approx([140_000, 60_000 + 50 * 350, 140_000])
    assert stack.least_width(np.array([650, 310, 100]), np.array([790, 490, 790])) == pytest.approx([600, 260, 400])
    assert stack.width == 800


def test_what_has_no_form_by_station_parts_the_batch():
    with pytest.raises(Diverged) as parting:
        Stack([tee(200, 500), tee(400, 800)], np.array([1, 0, 1])).chords(100)
    assert parting.value.ways.tolist() == [1, 0, 1]


@pytest.mark.parametrize("strain_limit", [0.01, np.inf])
@pytest.mark.parametrize("top", [1e-6, 110, 800])
@pytest.mark.parametrize("section", [tee(300, 600), Section([(250, 0), (550, 0), (550, 600), (250, 600)])])
def test_the_sure_moments_are_carried(section, top, strain_limit):
    y, z = section.y_c + np.array([[-100.0, 100, -100, 100]]), np.array([[50.0, 50, 550, 550]])
    layers = Layers(y, z, np.array([[800.0, 800, top, top]]), 0 * z, np.zeros(4, dtype=bool))
    steel = SteelLaws([SteelLaw(200e3, 435, strain_limit=strain_limit)] * 4)
    solver, zero, both = Ultimate(section, layers, ParabolaRectangle(20, 2e-3, 3.5e-3), steel), np.zeros(2), [1.0, -1.0]
    M = solver.scale(zero, np.array(both), np.zeros(2, int)).factor.min()
    M_z = solver.scale(zero, zero, np.zeros(2, int), np.array(both)).factor.min()
    assert 0.5 * M < solver.sure_M[0] <= M * (1 + 1e-9)
    assert 0 < solver.sure_M_z[0] <= M_z * (1 + 1e-9)
