"""Closed-form cases. Unless a test says otherwise: 400 x 1000, one tendon of 1000 kN and 750 mm²."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import compliance
from compliance.mechanics.friction import stress_tendon
from support import (
    along,
    bars,
    beam,
    document,
    exact,
    girder,
    post_tensioned,
    profile,
    rectangle,
    save,
    stirrups,
    stored,
    under,
    uniform,
)

NO_LOSSES = {"immediate": "0 %", "long_term": "0 %"}
LOADS = (uniform("g", 8),)
DRAPED = {"profile": profile((0, 500), (10, 150, True), (20, 500))}


def member(*tendons, spans=(20,), loads=LOADS, prestress=None, **changes):
    fields = {"section": rectangle(400, 1000), "concrete": "C40/50", "exposure": "XC1", "humidity": "70 %", "bars": []}
    return beam(spans, *loads, prestress=post_tensioned(*tendons, **(prestress or {})), **(fields | changes))


def two_spans(e_1, sag, **changes):
    """Parabolas from the centroid at the ends to e_1 above it over the support."""
    s = 0.5 - e_1 / (8 * sag)
    low = 500 + e_1 * s - 4 * sag * s * (1 - s)
    points = profile((0, 500), (20 * s, low, True), (20, 500 + e_1), (40 - 20 * s, low, True), (40, 500))
    return member({"profile": points}, spans=(20, 20), prestress={"losses": NO_LOSSES}, **changes)


@pytest.mark.parametrize(("e_1", "sag"), [(200, 400), (320, 320), (0, 300)])
def test_secondary_moment_is_P_times_sag_less_eccentricity(e_1, sag):
    """With the two equal, the tendon is concordant."""
    found = under("ec2", two_spans(e_1, sag)).prestress
    assert along(found, [0, 10, 20], "secondary_moment") == pytest.approx([0, (sag - e_1) / 2, sag - e_1], abs=1e-6)
    line_loads = [load.load for load in found.equivalent_loads if load.end > load.start]
    assert line_loads == pytest.approx([-8 * sag / 400] * 4)
    assert sum(load.load * ((load.end - load.start) or 1) for load in found.equivalent_loads) == pytest.approx(
        0, abs=1e-6
    )


@pytest.mark.parametrize(
    ("code", "demand"), [("ec2", 1.35 * 600 - 200), ("bab87", 1.6 * 600 - 200), ("pnb71", 1.8 * (600 - 200))]
)
def test_the_secondary_moment_enters_failure(code, demand):
    content = two_spans(200, 400, loads=[uniform("g", 12)], bars=[bars(6, 25, from_bottom=60)])
    check = under(code, content).find("bending")
    assert (check.location, check.demand) == ("left of x = 20.00 m", exact(demand))


def test_the_vertical_component_and_the_duct_in_shear():
    content = member(DRAPED, loads=[uniform("g", 20)], prestress={"losses": NO_LOSSES}, stirrups=stirrups(10, 150))
    V_p = 1000 * np.sin(np.arctan(0.07))
    ec2, bab87, pnb71 = (
        under(code, content).find(name)
        for code, name in (("ec2", "shear"), ("bab87", "shear"), ("pnb71", "principal_tension"))
    )
    assert (
        ec2.demand,
        bab87.demand,
    ) == exact((270 - V_p, 320 - V_p))
    assert pnb71.values["T"] == exact((20 - 7) * (10 - float(pnb71.location.split()[2])))
    assert (ec2.values["b_w_nom"], bab87.values["b_n"], pnb71.values["b"]) == (370, 370, 370)
    content["prestress"]["duct_material"] = "plastic"
    assert under("ec2", content).find("shear").values["b_w_nom"] == 328


def test_ducts_are_holes_until_they_are_grouted():
    code = under("pnb71", member({"from_bottom": "500 mm"}, prestress={"losses": NO_LOSSES}))
    assert code.find("stress.transfer.centric").demand == exact(1e6 / (400e3 - 2827))
    assert code.find("stress.service.centric").demand == exact(2.5)


@given(
    st.floats(0, 0.6),
    st.floats(0.2, 5),
    st.floats(0.5, 12),
    st.sampled_from(["start", "end", "both", "half_from_each"]),
)
def test_the_draw_in_area_is_slip_times_EA(total, bend, slip, jacks):
    x = np.linspace(0, 15e3, 1501)
    found = stress_tendon(x, total * (x / 15e3) ** bend, 1e6, 150e6, slip, jacks)
    assert np.trapezoid(found.before - found.after, x) == exact(slip * 150e6 * (2 if jacks == "both" else 1))


@pytest.mark.parametrize(
    ("jacks", "exponents", "elongations"),
    [("start", [0, 1, 2], [2]), ("end", [2, 1, 0], [2]), ("both", [0, 1, 0], [1, 1])],
)
def test_friction_from_either_end(jacks, exponents, elongations):
    """Each half takes 0.2 × 0.07 + 0.002 × 10 = 0.034."""
    found = under(
        "ec2", member(DRAPED | {"stressed_from": jacks}, prestress={"friction": 0.2, "wobble": "0.002 1/m"})
    ).prestress
    assert along(found, [0, 10, 20], "after_draw_in") == exact([1000 * np.exp(-0.034 * n) for n in exponents])
    assert found.elongations[0] == exact([1e6 / (195e3 * 750) * (1 - np.exp(-0.034 * n)) / 3.4e-6 for n in elongations])


def test_turns_in_two_planes_add_as_vectors():
    """An S-curve of 100 mm over each half bends at 4 mm/m², and the drape at 7."""
    tendons = [
        {
            "profile": [
                point | {"offset": f"{side * y} mm"} for point, y in zip(DRAPED["profile"], (40, 140, 40), strict=True)
            ]
        }
        for side in (1, -1)
    ]
    code = under("ec2", member(*tendons, prestress={"friction": 0.3}))
    assert code.prestress.after_friction[-1] == exact(2000 * np.exp(-0.3 * 20 * np.hypot(0.004, 0.007)))
    assert code.find("detailing.tendon_radius").capacity == exact(1 / np.hypot(0.004, 0.007))
    assert code.find("stress.service.tension").status == "pass"
    assert (code.find("detailing.duct_spacing").capacity, code.find("detailing.duct_cover").capacity) == exact((20, 30))
    assert under("ec2", member(tendons[0])).find("stress.service.tension").status == "not_checked"


def test_dischinger_for_a_centric_tendon():
    """ΔP = (P + E A ε / φ)(1 − e^(−αφ)), with α = 146.25 / (146.25 + 14,400) in MN, and relaxation of 3 × 2 %."""
    content = member({"from_bottom": "500 mm"}, concrete={"name": "MB50", "creep": 2.5, "shrinkage": "0.3 ‰"})
    content["prestress"]["strand"] = {"name": "Y1770S7 15.7", "relaxation": "2 %"}
    loss = (1000 + 14.4e6 * 0.3e-3 / 2.5) * (1 - np.exp(-2.5 * 146.25 / 14_546.25)) + 60
    assert under("pnb71", content).prestress.final[7] == exact(1000 - loss)


def test_busemann_with_an_eccentric_tendon_and_a_later_load():
    """e = 350, so e_1 = I / (A e) = 238.1 mm; A_c0 = A e_1 / (e + e_1), and the load counts as N_1 = −M / (e + e_1)."""
    content = member(DRAPED, concrete={"name": "MB50", "creep": 2.0, "shrinkage": "0.3 ‰"})
    content["prestress"]["strand"] = {"name": "Y1770S7 15.7", "relaxation": "0 %"}
    EA = 36 * 400e3 * 238.1 / 588.1
    loss = (1000 - 400 / 0.5881 + EA * 0.3e-3 / 2) * (1 - np.exp(-2 * 146_250 / (146_250 + EA)))
    assert 1000 - along(under("bab87", content).prestress, [10], "final")[0] == exact(loss)


@pytest.mark.parametrize("code", ["pnb71", "ec2"])
def test_a_load_that_comes_later_relieves_less(code):
    def final(case):
        return along(
            under(code, document(member(DRAPED), cases={"g": {"kind": "permanent"} | case})).prestress, [10], "final"
        )[0]

    assert final({"age": "365 days"}) < final({"age": "28 days"}) == pytest.approx(final({}))


def test_pretensioned_strands_take_the_whole_shortening():
    """3458 kN leave 9.221 + 4.137 MPa beside the resultant; E_b = 33 GPa at MB35.

    At midspan 3248 kN and the self-weight leave 10.348 MPa there, and the finishes take 3.426 away. The tables give
    φ = 3.709 at 7 days, 3.270 at 28, and ε_s = 0.4365 ‰; α_k = 0.05415 and A_c0 / A_p = 97.32.
    """
    code = under("pnb71", girder({"losses": None}))
    assert 3458 - code.prestress.initial[0] == exact(2.66 * 195 / 33 * 13.358)
    early, late = (97.32 * (1 - np.exp(-0.05415 * phi)) for phi in (3.709, 3.270))
    loss = (10.348 + 35 * 0.4365 / 3.709) * early - 3.426 * late + 0.075 * 3248 / 2.66
    assert code.prestress.initial[0] - along(code.prestress, [9.85], "final")[0] == exact(2.66 * loss)
    assert not code.find("stress.service.tension").confirmed
    assert any("humidity" in note for note in code.notes)


def test_stated_losses_are_compared_with_computed_ones():
    content = stored("post-tensioned")
    computed = under("ec2", content).prestress
    initial, final = (along(computed, [10], name)[0] for name in ("initial", "final"))
    for factor, noted in ((1.03, False), (1.07, True)):
        losses = {"immediate": f"{100 - initial / 35.3115} %", "long_term": f"{100 * (1 - final / initial) * factor} %"}
        content["members"][0]["prestress"]["losses"] = losses
        assert any("differ by more than 5%" in note for note in under("ec2", content).notes) == noted


def test_missing_friction_is_not_checked():
    content = member(DRAPED)
    del content["prestress"]["friction"]
    code = under("ec2", content)
    assert {code.find(name).status for name in ("bending", "shear", "stress.tendon")} == {"not_checked"}


def test_eurocode_reduces_the_force_near_the_ends_of_strands():
    code = under("ec2", girder())
    l_pt1 = code.find("anchorage").values["l_pt1"] / 1e3
    assert np.interp([0, l_pt1 / 2, l_pt1], code.prestress.x, code.prestress.initial) == pytest.approx(
        [0, 1642.6, 3285.1], abs=1
    )
    assert code.find("stress.transfer.compression").location == f"x = {l_pt1:.2f} m"


def test_a_load_inside_the_anchorage_length_fails():
    heavy = girder(spans=["6 m"], loads=[{"case": "finishes", "point": "2000 kN", "at": "0.6 m"}])
    assert {under("ec2", heavy).find(name).status for name in ("bending", "anchorage")} == {"fail"}
    assert under("pnb71", heavy).find("anchorage").capacity <= 760


def test_deflection_and_camber_of_the_girder():
    """EI = 2.149·10¹⁵: 5 q L⁴ / 384 EI for the loads and M L² / 8 EI for the prestress. At transfer E is 33 GPa."""
    code = under("pnb71", girder(concrete={"name": "MB45", "creep": 2.0}))
    per_q, per_M = 5 * 19_700**4 / 384 / 2.1492e15, 1e6 * 19_700**2 / 8 / 2.1492e15
    short, long = (v.demand.value for v in code.find("deflection").verifications)
    assert short == exact(33.875 * per_q - 712.3 * per_M)
    assert long == exact((3 * 25.375 + 8.5) * per_q - (3 * 890.4 - 2.6 * 178.1) * per_M)
    assert code.find("camber").verifications[0].demand.value == exact((890.4 * per_M - 9.375 * per_q) * 35 / 33)


def test_eurocode_deflection_of_a_balanced_beam():
    """The drape carries 7 kN/m, so 3 of the 10 bend it; E = 35.22 GPa and the duct takes 1 % of I at midspan."""
    content = member(
        DRAPED, loads=[uniform("g", 10)], prestress={"losses": NO_LOSSES}, concrete={"name": "C40/50", "creep": 2.0}
    )
    short, long = (v.demand.value for v in under("ec2", content).find("deflection").verifications)
    assert short == pytest.approx(5 * 3 * 20e3**4 / 384 / (35_220 * 3.333e10), rel=0.015)
    assert long == exact(3 * short)


@pytest.mark.parametrize(("low", "status"), [(150, "pass"), (450, "fail")])
def test_the_admissible_zone(low, status):
    """At midspan in service the bottom may take 2.1 MPa: z ≤ 500 − (M − (2.1 + 2.5) W) / P."""
    content = member(
        {"profile": profile((0, 500), (10, low, True), (20, 500))},
        prestress={"losses": NO_LOSSES},
        loads=[uniform("self_weight", 8)],
    )
    code = under("pnb71", content)
    assert code.find("tendon_zone").status == code.find("stress.service.tension").status == status
    assert np.interp(10, code.tendon_zone.x, code.tendon_zone.zone[1]) == exact(500 - (400 - 4.6 * 66.667))


def test_a_crack_at_transfer_raises_the_compression():
    """1100 kN at 100 mm from the edge of plain concrete: a triangle 300 mm deep."""
    content = member({"from_bottom": "100 mm"}, prestress={"losses": NO_LOSSES})
    assert under("ec2", content).find("stress.transfer.compression").demand == exact(2 * 1100e3 / (300 * 400))


def test_bearing_and_spreading():
    """The prism is 400 x 1000, so the plate spreads 1.6 times; f_cd = 20 MPa at transfer."""
    ends = {"end_block": {"stirrups": {"count": 5, "legs": 2, "diameter": "12 mm", "steel": "B500B"}}}
    code = under("ec2", member(DRAPED | {"anchor": {"width": "25 cm", "height": "25 cm"}}, prestress=ends))
    bearing, splitting, spreading = (code.find(f"end_block.{name}") for name in ("bearing", "splitting", "spreading"))
    assert (bearing.demand, bearing.capacity) == exact((1200, (62.5 - 2.827) * 20 * 1.6))
    assert (splitting.demand, splitting.capacity) == exact((0.25 * 1200e3 * 0.75 / 300, 1131))
    assert (spreading.demand, spreading.capacity) == exact((750, 10_000))


def test_end_stirrups_that_are_drawn_can_fail():
    few = {"end_block": {"stirrups": {"count": 1, "legs": 2, "diameter": "8 mm", "steel": "B500B"}}}
    assert under("pnb71", member(DRAPED)).find("end_block.splitting").status == "not_checked"
    assert under("pnb71", member(DRAPED, prestress=few)).find("end_block.splitting").status == "fail"


def test_a_tendon_over_part_of_the_length():
    cap = {"profile": profile((5, 200), (15, 200))}
    code = under("ec2", member(DRAPED, cap, prestress={"losses": NO_LOSSES}))
    assert along(code.prestress, [2, 10, 18], "final") == [1000, 2000, 1000]
    assert "within the length" in code.find("end_block.spreading").notes[0]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"method": "unbonded"}, "unbonded tendons are not supported"),
        ({"bonded": False}, "unbonded tendons are not supported"),
        ({"method": "external"}, "external tendons are not supported"),
        ({"stages": [1, 2]}, "in stages are not supported"),
        ({"method": "pretensioned"}, "has no meaning for a pretensioned member"),
        ({"tendons": [{"strands": 5, "force": "1 kN", "from_bottom": "9 cm"}]}, "duct: is missing"),
        (
            {"tendons": [{"strands": 5, "force": "1 kN", "duct": "6 cm", "profile": profile((0, 500), (21, 500))}]},
            "beyond the end",
        ),
        (
            {"tendons": [{"strands": 5, "force": "1 kN", "duct": "6 cm", "profile": profile((0, 500), (20, 20))}]},
            "outside the concrete",
        ),
    ],
)
def test_what_is_not_supported_is_refused(tmp_path, change, words):
    with pytest.raises(compliance.InputError, match=words):
        compliance.load(save(tmp_path, document(member(DRAPED, prestress=change))))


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
