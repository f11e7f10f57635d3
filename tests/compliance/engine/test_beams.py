"""Closed-form coefficients of beams, in kN and m."""

from itertools import product

import numpy as np
import pytest

import compliance
from compliance.engine.analysis import analyse
from compliance.mechanics.beam import Beam, Loading
from support import CASES, bars, beam, document, exact, member, stirrups, under, uniform

BOTH_FACES = [bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)]


def forces(fields):
    model = compliance.Model.model_validate(document(fields))
    stations, effects = analyse(model, model.members[0])
    return stations.x / 1e3, sum(e.V for e in effects) / 1e3, sum(e.M for e in effects) / 1e6


def point(force, at, **place):
    return {"case": "g", "point": f"{force} kN", "at": f"{at} m"} | place


@pytest.mark.parametrize(
    ("spans", "ends", "loads", "moments", "first_shear"),
    [
        ([8, 8], None, [uniform("g", 10)], {8: -80, 3: 45}, 30),
        ([10, 10, 10], None, [uniform("g", 1)], {10: -10, 4: 8, 15: 2.5}, 4),
        ([6], ["fixed", "fixed"], [uniform("g", 10)], {0: -30, 3: 15, 6: -30}, 30),
        ([8], ["fixed", "pinned"], [point(16, 4)], {0: -24, 4: 20, 8: 0}, 11),
        ([3], ["fixed", "free"], [uniform("g", 2), point(5, 3)], {0: -24, 3: 0}, 11),
        ([2, 6], ["free", "pinned"], [point(10, 0)], {0: 0, 2: -20, 5: -10}, -10),
        ([8, 8], None, [uniform("g", 10, span=2)], {8: -40}, -5),
        ([8], ["fixed", "fixed"], [uniform("g", 12, to="4 m")], {0: -44, 8: -20}, 39),
        ([6, 6], None, [point(32, 3, span=2)], {6: -18, 9: 39}, -3),
        ([4, 6], None, [uniform("g", 10)], {4: -35}, 11.25),
    ],
)
def test_coefficients(spans, ends, loads, moments, first_shear):
    x, V, M = forces(beam(spans, *loads, ends=ends))
    assert np.interp(list(moments), x, M) == pytest.approx(list(moments.values()), abs=1e-9)
    assert V[0] == pytest.approx(first_shear)


def test_patterns_on_three_spans():
    """Sagging 0.10125, hogging 7/60 and shear 37/60, against 0.08, 0.1 and 0.6 with all spans loaded."""
    code = under("ec2", beam([10, 10, 10], uniform("p", 1), bars=BOTH_FACES))
    found = max(code.envelope.M[1]), min(code.envelope.M[0]), code.find("shear").demand
    assert found == pytest.approx((1.5 * 10.125, -1.5 * 70 / 6, 1.5 * 37 / 6))
    assert code.find("bending").combination == "ultimate (6.10): 1.5 × p (span 1, 2)"
    whole = document(
        beam([10, 10, 10], uniform("p", 1), bars=BOTH_FACES), cases=CASES | {"p": CASES["p"] | {"patterned": False}}
    )
    assert under("ec2", whole).find("bending").demand == pytest.approx(15)


def test_patterns_of_many_spans_match_all_subsets():
    spans = [5, 7, 6, 8, 4, 6, 7, 5]
    envelope = under("ec2", beam(spans, uniform("p", 10), bars=BOTH_FACES)).envelope
    model, x = Beam([1e3 * span for span in spans]), 1e3 * np.array(envelope.x)
    side, single = np.append(x[:-1] == x[1:], True), []
    for start, end in zip(model.nodes, model.nodes[1:], strict=False):
        loading = Loading([(start, end, 15)])
        single.append(
            np.add(model.simply_supported(loading, x, side), model.between(model.end_moments(loading), x, side))
        )
    V, M = np.tensordot(list(product([0, 1], repeat=8)), single, 1).transpose(1, 0, 2)
    assert np.array(envelope.M) == pytest.approx(np.array([M.min(0), M.max(0)]) / 1e6, abs=1e-3)
    assert np.array(envelope.V) == pytest.approx(np.array([V.min(0), V.max(0)]) / 1e3, abs=1e-3)


def test_the_end_of_a_zone_governs():
    """The top bars stop 0.5 m from the support, where M = 1.35 × (30 × 7.5 − 5 × 7.5²)."""
    rows = [bars(3, 20, from_bottom=50), bars(3, 20, from_top=50) | {"from": "7.5 m", "to": "10 m"}]
    check = under("ec2", beam([8, 8], uniform("g", 10), bars=rows)).find("bending")
    assert (check.status, check.location, check.demand) == ("fail", "left of x = 7.50 m", exact(1.35 * 56.25))


def test_stirrups_count_only_in_their_zone():
    zones = [stirrups(10, 100) | {"to": "1 m"}, stirrups(10, 100) | {"from": "4.5 m"}]
    check = under("ec2", beam([6], uniform("g", 30), stirrups=zones)).find("shear")
    assert (check.location, check.demand, check.capacity) == ("right of x = 1.00 m", exact(81), exact(74.4))


def test_redistribution_keeps_equilibrium():
    """The support falls from 108 to 86.4 kNm, so the end reaction is 43.2 kN and the span takes 43.2² / 27."""
    code = under("ec2", beam([8, 8], uniform("g", 10), bars=BOTH_FACES, redistribution="20 %"))
    assert (min(code.envelope.M[0]), max(code.envelope.M[1])) == pytest.approx((-86.4, 69.12))
    assert code.find("redistribution").status == "pass"
    assert code.find("stress.service.steel").values["M_E"] == pytest.approx(-80)


@pytest.mark.parametrize(("code", "limit"), [("ec2", 0.44 + 1.25 * 140.7 / 450), ("bab87", 20 * (1 - 25.3 / 21.8))])
def test_redistribution_beyond_the_limit_fails(code, limit):
    """Five 20 mm bars alone: x = 1571 × 434.8 / (0.8095 × 300 × 20); ω = 1571 × 500 / (300 × 450 × 23)."""
    check = under(code, beam([8, 8], uniform("g", 10), bars=[bars(5, 20, from_top=50)], redistribution="20 %")).find(
        "redistribution"
    )
    assert check.status == "fail"
    assert (check.demand if code == "ec2" else check.capacity) == exact(max(limit, 0))


def test_a_cantilevers_moment_is_not_redistributed():
    fields = beam([2, 8, 8], uniform("g", 10, span=1), ends=["free", "pinned"], bars=BOTH_FACES, redistribution="20 %")
    assert min(under("ec2", fields).envelope.M[0]) == pytest.approx(-27)


@pytest.mark.parametrize(
    ("spans", "ends", "at", "coefficient"),
    [
        ([1], ("pinned", "pinned"), 0.5, 5 / 384),
        ([1], ("fixed", "free"), 1, 1 / 8),
        ([1], ("free", "fixed"), 0, 1 / 8),
        ([1, 1], ("pinned", "pinned"), 1.5, 1 / 192),
        ([1, 0.5], ("pinned", "free"), 1.5, 0.5 * (3 / 8 + 1 - 1) / 24),
    ],
)
def test_deflection_from_curvature(spans, ends, at, coefficient):
    model = Beam(spans, ends)
    x, loading = np.linspace(0, model.length, 601), Loading([(0, model.length, 1)])
    M = model.simply_supported(loading, x, x > 0)[1] + model.between(model.end_moments(loading), x, x > 0)[1]
    assert np.interp(at, x, model.deflection(x, M)) == exact(coefficient)


def test_the_true_maximum_between_stations():
    """R_A = 1.35 × 10 × 3.5 + 1.5 × 30 × 6/7 = 85.82 kN; the shear ends at x = (85.82 − 45) / 13.5 = 3.024 m."""
    loads = [{"case": "g", "uniform": "10 kN/m"}, {"case": "p", "point": "30 kN", "at": "1 m"}]
    code = under("ec2", member(spans=["7 m"], self_weight=False, loads=loads))
    assert code.find("bending").demand == pytest.approx(45 + 40.82143**2 / 27, rel=1e-6)
    assert code.find("bending").location == "x = 3.02 m"
    assert code.find("shear").demand == exact(85.82)
