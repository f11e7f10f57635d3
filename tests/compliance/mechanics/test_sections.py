import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance import Model
from compliance.mechanics.elastic import Cracked
from compliance.mechanics.integration import Frame, section_forces
from compliance.mechanics.laws import Linear, ParabolaRectangle, RectangularBlock, stress_profile
from compliance.mechanics.roots import find_roots
from compliance.mechanics.section import Section
from compliance.mechanics.steel import SteelLaw, SteelLaws
from compliance.mechanics.ultimate import Ultimate
from compliance.mechanics.web import critical_height, principal_tension
from support import document, exact, layers, member, polygon, rectangle

FLANGE = {"width": "80 cm", "thickness": "12 cm", "haunch": "4 cm"}
SHAPES = {
    "rectangle": rectangle(300, 500),
    "tee": {"shape": "tee", "height": "50 cm", "web": "20 cm", "top_flange": FLANGE},
    "i": {"shape": "i", "height": "50 cm", "web": "12 cm", "top_flange": FLANGE, "bottom_flange": FLANGE},
    "box": {"shape": "box", "width": "60 cm", "height": "50 cm", "web": "10 cm", "top": "12 cm", "bottom": "10 cm"},
    "circle": {"shape": "circle", "diameter": "50 cm"},
    "trapezoid": polygon([(100, 0), (300, 0), (400, 500), (0, 500)]),
}
LAWS = [
    ParabolaRectangle(20, 0.002, 0.0035),
    ParabolaRectangle(46.7, 0.002416, 0.002656, 1.437),
    RectangularBlock(20, 0.00175, 0.0035, 0.8),
]
STEELS = [SteelLaw(200e3, 435), SteelLaw(210e3, 400, strain_limit=0.01), SteelLaw(200e3, 435, 727, 0.045)]
R = Section([(0, 0), (300, 0), (300, 500), (0, 500)])


def outline(name):
    return Model.model_validate(document(member(section=SHAPES[name], bars=[]))).members[0].outline


def by_slices(section, steel, law, laws, e0, k):
    """N and M from 40,000 slices, sharing no code with the Gauss integration."""
    z = (np.arange(40_000) + 0.5) * section.height / 40_000
    force = stress_profile(law, e0 - k * (z - section.z_c)) * section.width_at(z) * section.height / 40_000
    pull = laws.stress(steel.prestrain[0] + e0 - k * (steel.z[0] - section.z_c)) * steel.area[0]
    return force.sum() + pull.sum(), force @ (section.z_c - z) + pull @ (section.z_c - steel.z[0])


@pytest.mark.parametrize(
    ("name", "A", "z_c", "I"),
    [
        ("rectangle", 150e3, 250, 300 * 500**3 / 12),
        ("circle", np.pi * 250**2, 250, np.pi * 250**4 / 4),
        ("box", 188e3, 255.957, 600 * 500**3 / 12 + 300e3 * 5.957**2 - 400 * 280**3 / 12 - 112e3 * 15.957**2),
        ("trapezoid", 150e3, 2500 / 9, 500**3 * (200**2 + 4 * 200 * 400 + 400**2) / (36 * 600)),
    ],
)
def test_gross_properties(name, A, z_c, I):
    section = outline(name)
    assert (section.area, section.z_c, section.I) == pytest.approx((A, z_c, I), rel=1e-3)
    assert section.balanced


@given(
    st.sampled_from(list(SHAPES)),
    st.sampled_from(LAWS),
    st.sampled_from(STEELS),
    st.tuples(st.floats(100, 4000), st.floats(0, 2000), st.sampled_from([0, 0.004])),
)
def test_every_plane_is_in_equilibrium(name, law, steel_law, amounts):
    section = outline(name)
    steel = layers((50, amounts[0]), (450, amounts[1]), (200, 300, amounts[2]), y=section.y_c)
    laws = SteelLaws([steel_law, steel_law, SteelLaw(195e3, 1450, tension_only=True)])
    angle = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    N, M, layouts = 1e3 * np.cos(angle), 1e5 * np.sin(angle), np.zeros(12, int)
    found = Ultimate(section, steel, law, laws).meet(np.zeros((3, 12)), np.array([N, M, 0 * N]), layouts)
    for i in range(12):
        inner = by_slices(section, steel, law, laws, found.e0[i], found.k[i])
        assert inner[0] == pytest.approx(found.factor[i] * N[i], rel=1e-3, abs=500)
        assert inner[1] == pytest.approx(found.factor[i] * M[i], rel=1e-3, abs=2e5)
        assert min(found.e0[i] - found.k[i] * (z - section.z_c) for z in (0, 500)) >= -law.ultimate_strain - 1e-12

    moduli = np.array([200e3, 200e3, 195e3])
    cracked = Cracked(section, steel, 30e3, moduli).under(200 * N, 500 * M, layouts)
    for i in range(12):
        inner = by_slices(
            section, steel, Linear(30e3), SteelLaws([SteelLaw(E) for E in moduli]), cracked.e0[i], cracked.k[i]
        )
        assert (inner[0], inner[1] / 500) == pytest.approx((200 * N[i], M[i]), abs=50)


def test_pure_tension_and_pure_compression():
    steel = layers((50, 1000), (450, 1000), y=150)
    solver = Ultimate(outline("rectangle"), steel, LAWS[0], SteelLaws([STEELS[0]] * 2))
    found = solver.scale(np.array([1e3, -1e3]), np.zeros(2), np.zeros(2, int))
    assert found.factor == exact([2000 * 0.435, 150 * 20 + 2000 * 0.400])
    assert abs(found.e0[0]) < 0.1


def test_plain_concrete_carries_compression_within_its_depth_only():
    solver = Ultimate(outline("rectangle"), layers(), LAWS[2], SteelLaws([]))
    found = solver.scale(np.array([-1e3, -1e3, 0, 1e3]), np.array([150e3, 260e3, 1e6, 0]), np.zeros(4, int))
    assert found.factor == exact([20 * 300 * 200 / 1e3, 0, 0, 0])


def test_prestress_that_overloads_the_section_needs_a_least_moment():
    steel, strand = layers((40, 2500, 0.006), y=150), SteelLaws([SteelLaw(195e3, 1450, tension_only=True)])
    solver = Ultimate(outline("rectangle"), steel, LAWS[0], strand)
    factor = solver.scale(np.zeros(3), np.array([0, 1e6, 300e6]), np.zeros(3, int)).factor
    assert list(factor[:2]) == [0, 0]
    assert factor[2] > 1


def test_the_largest_principal_tension_of_a_rectangle_is_found():
    """Prestress falls from 8 MPa at the top to nothing at the bottom; searched here millimetre by millimetre."""
    section, z = outline("rectangle"), np.arange(1, 500)
    tension = principal_tension(-8 * z / 500, 6 * 200e3 * z * (500 - z) / (300 * 500**3))
    assert critical_height(section, np.array(-600e3), np.array(50e6), np.array(200e3)) == pytest.approx(
        z[tension.argmax()], abs=1
    )


def test_roots_of_a_batch():
    target = np.array([0.001, 8, 27, 2000.0])
    roots = find_roots(lambda x, rows: x**3 - target[rows], np.zeros(4), np.full(4, 10.0), -target, 1000 - target)
    assert roots == pytest.approx([0.1, 2, 3, np.nan], nan_ok=True, rel=1e-5)


@pytest.mark.parametrize(
    ("rings", "fault"),
    [
        ([[(0, 0), (1, 1), (1, 0), (0, 1)]], "cross"),
        ([[(0, 0), (1, 0), (2, 0)]], "no area"),
        ([[(0, 0), (9, 0), (0, 9)], [(8, 8), (9, 8), (9, 9)]], "not inside"),
        ([[(0, 0), (9, 0), (0, 9)], [(1, 1), (9, 1), (1, 2)]], "cross"),
    ],
)
def test_unsound_outlines(rings, fault):
    with pytest.raises(ValueError, match=fault):
        Section(rings[0], rings[1:])


def test_a_turned_section_with_swapped_moments():
    turned = Section([(0, 0), (500, 0), (500, 300), (0, 300)])
    steel = layers((150, 942.5), y=50)
    solver = Ultimate(turned, steel, ParabolaRectangle(20, 0.002, 0.0035), SteelLaws([SteelLaw(200e3, 500 / 1.15)]))
    found = solver.meet(np.zeros((3, 1)), np.array([[0.0], [0.0], [1e6]]), np.zeros(1, int))
    assert found.factor[0] == exact(170.0)


def test_an_l_section_balances_about_the_other_axis():
    shape = Section([(0, 0), (250, 0), (250, 380), (700, 380), (700, 500), (0, 500)])
    steel, law = layers((50, 1500), y=125), ParabolaRectangle(20, 0.002, 0.0035)
    laws = SteelLaws([SteelLaw(200e3, 435)])
    arguments = np.zeros(1), np.array([1e6]), np.zeros(1, int)
    found = Ultimate(shape, steel, law, laws).scale(*arguments)
    N, M_u, M_v = section_forces(
        Frame.level(shape, steel).turned(shape.sides(np.zeros(1, int)), found.angle), law, laws, found.e0, found.k
    )[:, 0]
    cos, sin = np.cos(found.angle[0]), np.sin(found.angle[0])
    assert (N / 1e3, (M_u * sin + M_v * cos) / 1e6) == pytest.approx((0, 0), abs=1e-3)
    assert (M_u * cos - M_v * sin) / 1e6 == exact(found.factor[0])
    assert found.factor < 0.98 * Ultimate(shape, steel, law, laws, restrained=True).scale(*arguments).factor


def test_cracked_in_pure_tension_and_unloaded():
    solver = Cracked(R, layers((50, 942.5), (450, 942.5), y=150), 33e3, np.full(2, 200e3))
    found = solver.under(np.array([200e3, 0]), np.zeros(2), np.zeros(2, int))
    assert 200e3 * found.e0 == exact([106.1, 0])
    assert found.k == pytest.approx([0, 0], abs=1e-12)
