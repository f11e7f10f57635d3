import numpy as np
import pytest
from shapely import Polygon
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, Sargin
from structuralcodes.sections import BeamSection

from compliance.mechanics.beam import Beam
from compliance.mechanics.curvature import moment_curvature
from compliance.mechanics.hinges import form_hinges
from compliance.mechanics.laws import ParabolaRectangle, Softening
from compliance.mechanics.section import Section
from compliance.mechanics.steel import SteelLaw, SteelLaws
from compliance.mechanics.ultimate import Ultimate
from support import area, bars, beam, exact, girder, layers, member, row, under, uniform

R = Section([(0, 0), (300, 0), (300, 500), (0, 500)])
ONE_ROW = np.array([True]), np.zeros(1, int)


def test_the_curve_with_axial_force_ends_at_the_resistance():
    solver = Ultimate(
        R, layers((50, 942.5), y=150), ParabolaRectangle(20, 0.002, 0.0035), SteelLaws([SteelLaw(200e3, 434.8)])
    )
    curves = moment_curvature(solver, np.array([-500e3]), *ONE_ROW)
    assert curves.M[0, -1] / 1e6 == exact(238.5)
    assert curves.M[0, -2] > 0.995 * curves.M[0, -1]
    assert curves.M[0, 0] == pytest.approx(0, abs=1e3)


def test_softening_and_hardening_against_structuralcodes():
    steel = GenericMaterial(7850, ElasticPlastic(200e3, 500, 840, eps_su=0.05))
    concrete = GenericMaterial(2500, Sargin(38, -0.0022, -0.0035, 2.0))
    geometry = SurfaceGeometry(Polygon([(-150, -250), (150, -250), (150, 250), (-150, 250)]), concrete, concrete=True)
    peer = BeamSection(
        add_reinforcement(geometry, (0, -200), 40, steel), integrator="fiber", mesh_size=0.0002
    ).section_calculator

    laws = Softening(38, 0.0022, 0.0035, 2.0, 0), SteelLaws([SteelLaw(200e3, 500, 840, 0.05)])
    curves = moment_curvature(Ultimate(R, layers((50, 400 * np.pi), y=150), *laws), np.array([-300e3]), *ONE_ROW)
    k, M = curves.k[0, 15:-1:4], curves.M[0, 15:-1:4]
    assert M == exact(-peer.calculate_moment_curvature(n=-300e3, chi=-k).m_y)


@pytest.mark.parametrize(
    ("A_s", "words"),
    [
        (60, "cannot carry the moment that cracks"),
        (300, "steel reaches"),
        (1500, "after the steel yields"),
        (7000, "before the steel"),
    ],
)
def test_kinds_of_failure(A_s, words):
    fields = member(row("g", M=10), bars=[area(A_s, from_bottom=50)], response=True)
    assert words in under("ec2", fields).response.curves[0].failure


def test_ductility():
    """At failure x = 1500 × 400 / (0.8095 × 300 × 20.5) = 120.5 mm. At yield ε_b = 1.344 ‰ balances the steel."""
    fields = member(row("g", M=10), concrete="MB30", bars=[area(1500, "RA 400/500", from_bottom=50)], response=True)
    curve = under("bab87", fields).response.curves[0]
    epsilon_b = max(root for root in np.roots([-1 / 12, 0.5, -0.21680, -0.21680 * 1.9048]) if root < 2)
    assert curve.curvature[-1] == exact(3500 / 120.5)
    assert curve.ductility == exact(3500 / 120.5 / ((epsilon_b + 1.9048) / 0.45))


def test_load_and_deflection_of_the_girder():
    response = under("pnb71", girder()).response
    curve = response.load_deflection
    assert (curve.factor[-1], response.uniform_load) == exact((2.014, 33.875))
    assert curve.deflection[0] < 0
    assert (np.diff(curve.deflection) > 0).all()


def test_hinges_of_a_fixed_beam():
    """With equal resistances: 12 M / L², then 16 M / L², the ends having turned M L / 6 EI."""
    x = np.linspace(0, 1, 21)
    hinges, mechanism = form_hinges(
        Beam([1], ("fixed", "fixed")), x, x * (1 - x) / 2 - 1 / 12, 0 * x, 1 + 0 * x, 1 + 0 * x
    )
    assert [(x[h.station], h.factor, h.rotation) for h in sorted(hinges, key=lambda h: h.station)] == [
        pytest.approx(expected, abs=1e-9) for expected in ((0, 12, 1 / 6), (0.5, 16, 0), (1, 12, 1 / 6))
    ]
    assert mechanism == pytest.approx(16)


def test_two_spans_with_equal_resistances():
    """8 M / L² at the first hinge and 11.657 M / L² at the mechanism."""
    fields = beam([8, 8], uniform("g", 10), bars=[bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)])
    code = under("bab87", fields)
    found, M_R = code.response.collapse, code.find("bending").capacity
    assert (found.first_hinge, found.mechanism) == exact((8 * M_R / 640, 11.657 * M_R / 640))
    assert found.hinges[0].x == 8


def test_a_strong_ductile_support_reaches_the_mechanism():
    fields = beam([8, 8], uniform("g", 10), bars=[bars(2, 20, from_bottom=50), bars(3, 20, from_top=50)])
    assert under("ec2", fields).response.collapse.can_rotate


def test_a_brittle_support_cannot_reach_the_mechanism():
    rows = [area(3000, from_bottom=50) | zone for zone in ({"to": "7.4 m"}, {"from": "8.6 m"})] + [
        area(3500, from_top=50)
    ]
    assert not under("bab87", beam([8, 8], uniform("g", 10), bars=rows)).response.collapse.can_rotate
