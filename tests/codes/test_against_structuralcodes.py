"""Seeded sections, solved here and by the fib's structuralcodes with its exact integrator."""

import math
import random

import pytest
from shapely import Polygon
from structuralcodes.codes import ec2_2004
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from compliance import Model
from support import bars, document, member, rectangle, row, stirrups, under


def random_shape(rng):
    web, height = rng.randrange(200, 400, 10), rng.randrange(400, 1200, 10)

    def flange():
        return {
            "width": f"{web + rng.randrange(100, 600, 20)} mm",
            "thickness": "120 mm",
            "haunch": f"{rng.choice([0, 50])} mm",
        }

    size = {"height": f"{height} mm", "web": f"{web} mm"}
    return rng.choice(
        [
            rectangle(web, height),
            {"shape": "tee", **size, "top_flange": flange()},
            {"shape": "i", **size, "top_flange": flange(), "bottom_flange": flange()},
            {"shape": "box", **size, "width": f"{3 * web} mm", "top": "130 mm", "bottom": "110 mm"},
        ]
    )


@pytest.mark.parametrize("seed", range(30))
def test_bending_resistance(seed):
    rng = random.Random(seed)
    f_ck, inclined, sagging = rng.choice([20, 30, 45, 50]), rng.random() < 0.5, rng.random() < 0.5
    rows = [
        bars(rng.randint(2, 5), rng.choice([12, 20, 25]), **place)
        for place in ({"from_bottom": 45}, {"from_bottom": 90}, {"from_top": 50})
    ]
    fields = member(concrete=f"C{f_ck}", section=random_shape(rng), bars=rows)
    built = Model.model_validate(document(fields)).members[0]
    section = built.outline
    # The peer keeps ε_cu at the edge of a wholly compressed section, so the forces stay short of that range.
    N = rng.uniform(-0.35 * section.area * f_ck / 1.5, 100e3)

    f_yd = 500 / 1.15
    hardening = 0.08 * f_yd / (0.05 - f_yd / 200e3) if inclined else 0
    steel = GenericMaterial(7850, ElasticPlastic(200e3, f_yd, hardening, eps_su=0.045 if inclined else 2))
    outline, *holes = [ring - (section.y_c, section.z_c) for ring in section.rings]
    geometry = SurfaceGeometry(
        Polygon(outline, holes), GenericMaterial(2500, ParabolaRectangle(f_ck / 1.5)), concrete=True
    )
    for layer in built.bars:
        size = math.sqrt(4 * layer.total_area(section) / math.pi)
        geometry = add_reinforcement(geometry, (0, layer.z(section) - section.z_c), size, steel)
    peer = BeamSection(geometry, integrator="marin").section_calculator
    expected = abs(peer.calculate_bending_strength(theta=0 if sagging else math.pi, n=N).m_y) / 1e6

    fields["forces"] = [row(N=N / 1e3, M=10 if sagging else -10)]
    check = under("ec2", fields, steel_branch="inclined" if inclined else "horizontal").find("bending")
    assert check.values["M_R"] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("seed", range(20))
def test_shear_resistance(seed):
    rng = random.Random(seed)
    b, d, f_ck = rng.randrange(150, 500, 10), rng.randrange(150, 900, 10), rng.choice([12, 25, 40, 70, 90])
    N, spacing = rng.uniform(-0.3, 0.02) * b * d * f_ck / 1.5, rng.choice([50, 100, 250])
    beam = member(
        row(N=N / 1e3, V=50), concrete=f"C{f_ck}", section=rectangle(b, d + 50), stirrups=stirrups(10, spacing)
    )
    values = under("ec2", beam).find("shear").values
    A_c, f_cd, A_sw = b * (d + 50), f_ck / 1.5, math.pi * 50
    best = max(
        min(ec2_2004.VRds(A_sw, spacing, 0.9 * d, theta, 500), ec2_2004.VRdmax(b, 0.9 * d, f_ck, theta, 0, A_c, f_cd))
        for theta in (math.degrees(math.atan(1 / (1 + i / 1000))) for i in range(1501))
    )
    assert values["V_Rd_c"] == pytest.approx(ec2_2004.VRdc(f_ck, d, 300 * math.pi, b, -N, A_c, f_cd) / 1e3, rel=1e-3)
    assert min(values["V_Rd_s"], values["V_Rd_max"]) == pytest.approx(best / 1e3, rel=1e-3)


@pytest.mark.parametrize("f_ck", [12, 35, 50, 55, 80, 90])
def test_concrete_properties(f_ck):
    code = under("ec2", member(row("g", M=10), concrete=f"C{f_ck}"))
    values = code.find("bending").values | code.find("stress.service.compression").values
    expected = {
        "epsilon_c2": 1e3 * ec2_2004.eps_c2(f_ck),
        "epsilon_cu": 1e3 * ec2_2004.eps_cu2(f_ck),
        "n": ec2_2004.n_parabolic_rectangular(f_ck),
        "E_cm": ec2_2004.Ecm(f_ck + 8) / 1e3,
    }
    assert {name: values[name] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(12))
def test_crack_width(seed):
    rng = random.Random(seed)
    f_ck, phi, count, a = rng.choice([25, 40]), rng.choice([12, 20]), rng.choice([2, 5]), rng.choice([35, 50])
    b, A_s = rng.choice([300, 800]), count * math.pi * phi**2 / 4
    beam = member(
        row("g", M=b / 3),
        concrete=f"C{f_ck}",
        exposure="XC3",
        section=rectangle(b, 500),
        bars=[bars(count, phi, from_bottom=a)],
    )
    n, d = 200e3 / ec2_2004.Ecm(f_ck + 8), 500 - a
    x = n * A_s / b * (math.sqrt(1 + 2 * b * d / (n * A_s)) - 1)
    sigma_s, rho = b / 3 * 1e6 / (A_s * (d - x / 3)), A_s / (b * ec2_2004.hc_eff(500, d, x))
    close = (b - 2 * a) / (count - 1) <= ec2_2004.w_spacing(a - phi / 2, phi)
    s_r = ec2_2004.sr_max_close(a - phi / 2, phi, rho, 0.8, 0.5) if close else ec2_2004.sr_max_far(500, x)
    strain = ec2_2004.eps_sm_eps_cm(sigma_s, n, rho, ec2_2004.kt("long"), ec2_2004.fctm(f_ck), 200e3)
    assert under("ec2", beam).find("crack_width").demand == pytest.approx(ec2_2004.wk(s_r, strain), rel=1e-3)
