"""Bending about both axes: against structuralcodes, and under rotation and mirroring."""

import math
import random

import numpy as np
import pytest
from shapely import Polygon
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from compliance import Model
from compliance.mechanics import laws
from compliance.mechanics.section import Section
from compliance.mechanics.steel import Layers, SteelLaw, SteelLaws
from compliance.mechanics.ultimate import Ultimate
from support import document, exact, girder, member, polygon, rectangle, row, run, single, under

L = [(0, 0), (600, 0), (600, 250), (250, 250), (250, 700), (0, 700)]
T = [(250, 0), (550, 0), (550, 450), (800, 450), (800, 600), (0, 600), (0, 450), (250, 450)]
BOX = [(0, 0), (700, 0), (700, 500), (0, 500)], [(150, 150), (550, 150), (550, 350), (150, 350)]
SHAPES = {
    "L": (polygon(L), [(50, 50), (550, 50), (550, 200), (200, 650), (50, 650)]),
    "T": (polygon(T), [(300, 50), (500, 50), (750, 550), (50, 550)]),
    "box": (polygon(*BOX), [(50, 50), (650, 50), (650, 450), (50, 450), (350, 50)]),
    "circle": (
        {"shape": "circle", "diameter": "500 mm"},
        [(250 + 200 * math.sin(a), 250 + 200 * math.cos(a)) for a in range(6)],
    ),
}


def column(section, points, *forces):
    return member(*forces, kind="column", section=section, bars=[single(25, *points)])


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("seed", range(4))
def test_against_structuralcodes(name, seed):
    rng, (shape, points) = random.Random(seed), SHAPES[name]
    section = Model.model_validate(document(column(shape, points))).members[0].outline
    outline, *holes = [ring - (section.y_c, section.z_c) for ring in section.rings]
    geometry = SurfaceGeometry(Polygon(outline, holes), GenericMaterial(2500, ParabolaRectangle(20)), concrete=True)
    steel = GenericMaterial(7850, ElasticPlastic(200e3, 500 / 1.15, eps_su=2))
    for y, z in points:
        geometry = add_reinforcement(geometry, (y - section.y_c, z - section.z_c), 25, steel)
    N = rng.uniform(-0.4 * section.area * 20, 200e3)
    peer = BeamSection(geometry, integrator="marin").section_calculator
    found = peer.calculate_bending_strength(theta=rng.uniform(0, 2 * math.pi), n=N)

    # The peer's moments turn about its axes by the right-hand rule.
    forces = row(N=N / 1e3, M=-found.m_y / 1e6, M_z=found.m_z / 1e6)
    check = under("ec2", column(shape, points, forces)).find("bending")
    assert (check.utilisation, check.values["M_R"]) == exact((1, math.hypot(found.m_y, found.m_z) / 1e6))


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("code", ["bab87", "ec2"])
@pytest.mark.parametrize("seed", range(4))
def test_turning_or_mirroring_a_section_with_its_loads_changes_nothing(code, seed):
    rng = random.Random(seed)
    N, M, M_z = rng.uniform(-2500, 200), rng.uniform(-200, 200), rng.uniform(-200, 200)

    def utilisation(angle, mirrored):
        def turned(y, z):
            y = -y if mirrored else y
            return y * math.cos(angle) - z * math.sin(angle), y * math.sin(angle) + z * math.cos(angle)

        left, bottom = (min(turned(*point)[i] for point in L) for i in (0, 1))
        corners, points = ([(y - left, z - bottom) for y, z in (turned(*p) for p in ps)] for ps in (L, SHAPES["L"][1]))
        about_z, about_y = turned(M_z, M)
        fields = column(polygon(corners), points, row("g", N=N, M=about_y, M_z=about_z))
        return under(code, fields).find("bending").utilisation

    assert [utilisation(rng.uniform(0, 6.28), mirrored) for mirrored in (False, True)] == pytest.approx(
        [utilisation(0, False)] * 2, rel=1e-5
    )


@pytest.mark.parametrize(("code", "options"), [("bab87", {"allowable_stresses": True}), ("ec2", {})])
@pytest.mark.parametrize("name", ["stress.service.compression", "stress.service.steel", "bending"])
def test_a_square_column_feels_both_moments_alike(code, options, name):
    corners = [(50, 50), (350, 50), (350, 350), (50, 350)]
    upright, sideways = (
        under(code, column(rectangle(400, 400), corners, row("g", N=-300, **{key: 90})), **options)
        .find(name)
        .utilisation
        for key in ("M", "M_z")
    )
    assert sideways == pytest.approx(upright, rel=1e-5)


def test_no_stress_or_safety_of_a_prestressed_member_ignores_a_sideways_moment():
    result = run(girder(spans=None, loads=None, forces=[row("g", M=1000, M_z=2000)]))
    for code in result.members[0].codes.values():
        stresses = [c for c in code.checks if c.id.startswith(("stress.service", "bending", "crack", "decomp"))]
        assert [check.id for check in stresses if check.status == "pass" and "centric" not in check.id] == []


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_cracks_under_skew_bending(code):
    def cracks(M, M_z):
        corners = [(50, 50), (350, 50), (350, 350), (50, 350)]
        fields = column(rectangle(400, 400), corners, row("g", N=-500, M=M, M_z=M_z))
        return under(code, fields | {"exposure": "XC1"}).find("crack_width")

    assert cracks(10, 10).status == "not_applicable"
    upright = cracks(120, 0).utilisation
    assert [cracks(*moments).utilisation for moments in ((0, 120), (0, -120), (120, 0.01))] == [exact(upright)] * 3
    assert cracks(120, 60).utilisation == exact(cracks(-60, 120).utilisation) != exact(upright)
    assert cracks(120, 60).utilisation > upright


@pytest.mark.parametrize("seed", range(4))
def test_the_fast_searches_agree_with_the_bracketed_ones(seed, monkeypatch):
    """A section with two equal layouts has no fine loop, and Newton's method is given no steps."""
    rng = np.random.default_rng(seed)
    section = Section(
        [(0, 0), (500, 0), (500, 200), (200, 200), (200, 600), (0, 600)]
        if seed % 2
        else [(0, 0), (300, 0), (300, 600), (0, 600)]
    )
    y, z = np.array([[[50.0, 150 if seed % 2 else 250, 150]], [[50, 50, 550]]])
    one = Layers(y, z, np.full((1, 3), 490.0), np.zeros((1, 3)), np.zeros(3, dtype=bool))
    two = one.with_prestrain(np.zeros((2, 3)))
    materials = (
        laws.ParabolaRectangle(20, 0.002, 0.0035),
        SteelLaws([SteelLaw(200e3, 435, strain_limit=0.01 * (1 + seed))] * 3),
    )
    N, M, M_z = rng.normal(size=(3, 60)) * [[1e6], [1e8], [5e7]] * (rng.random((3, 60)) < 0.8)

    def factors(layers):
        with np.errstate(all="ignore"):
            return Ultimate(section, layers, *materials).scale(N, M, np.arange(60) % len(layers.z), M_z).factor

    fast = factors(one), factors(two)
    monkeypatch.setattr("compliance.mechanics.skew.MOST_STEPS", 0)
    assert np.array(fast) == pytest.approx(np.array([factors(two)] * 2), rel=1e-6)
