"""Where the rules of BAB87 and PNB71 end, by hand. MB30 has f_B = 20.5, τ_r = 1.1 and τ_a = 0.8 MPa."""

import math

import pytest

from support import (
    area,
    bars,
    beam,
    designed,
    exact,
    girder,
    mat,
    member,
    rectangle,
    row,
    stirrups,
    under,
    uniform,
    values,
)

RA, GA = "RA 400/500", "GA 240/360"
BOTTOM = [bars(3, 20, RA, from_bottom=50)]
BOTH_FACES = [*BOTTOM, bars(3, 20, RA, from_top=50)]
WEAK_RIBBED = {"yield_strength": "300 MPa"}


def bab87(name, *forces, options=None, **changes):
    fields = {"concrete": "MB30", "bars": BOTH_FACES} | changes
    return under("bab87", member(*forces, **fields), **(options or {})).find(name)


def pnb71(name, *forces, **changes):
    return under("pnb71", girder(spans=None, loads=None, forces=list(forces), **changes)).find(name)


def punching(reaction, top=RA, **punching):
    """h_s = 163 mm and μ = 0.946 %."""
    punching = {"position": "interior", "column": {"diameter": "40 cm"}} | punching
    slab = {"kind": "flat_slab", "section": rectangle(1000, 200), "bars": [mat(14, 100, top, from_top=30)]}
    return bab87("punching", row("g", V=reaction), cross_bars=mat(14, 100, top), punching=punching, **slab)


def column(name, *forces, length=7, **changes):
    buckling = {"length": f"{length} m", "length_z": "1 m", "braced": True}
    return bab87(name, *forces, **({"kind": "column", "section": rectangle(400, 400), "buckling": buckling} | changes))


def test_a_stated_eccentricity_raises_the_punching_force():
    """The slab allows 2/3 · 1.3 · 1.3 · √0.946 · 0.8 · π · 563 · 163 = 252.7 kN."""
    found = punching(200, beta=1.5)
    assert (found.demand, found.capacity, found.status) == (exact(300), exact(252.7), "fail")


@pytest.mark.parametrize(
    ("first", "rings", "status"), [(70, 2, "pass"), (230, 1, "not_checked"), (20, 1, "not_checked")]
)
def test_punching_steel_must_span_the_critical_perimeter(first, rings, status):
    steel = {"legs": 16, "diameter": "10 mm", "rings": rings, "first": f"{first} mm", "spacing": "10 cm", "steel": RA}
    assert punching(300, steel=steel).status == status


def test_ribs_do_not_make_a_weak_steel_count_as_ra():
    assert punching(200, WEAK_RIBBED).capacity == exact(252.7 / 1.3)
    least = bab87("detailing.least_steel", row(M=10), bars=[bars(3, 12, WEAK_RIBBED, from_bottom=50)])
    assert (least.demand, least.status) == (exact(0.0025 * 300 * 500), "fail")


def test_a_weak_mesh_has_not_the_allowable_stress_of_ma():
    mesh = [bars(3, 20, WEAK_RIBBED | {"family": "MA"}, from_bottom=50)]
    assert (
        bab87("stress.service.steel", row("g", M=80), bars=mesh, options={"allowable_stresses": True}).capacity == 140
    )


def test_axial_tension_removes_the_concretes_share_in_torsion():
    """τ = 4·10⁶ / (2 · 80 000 · 25) = 1.0 MPa, below τ_r. One leg needs 4·10⁶ · 100 / (2 · 80 000 · 400)."""
    assert bab87("torsion", row(M_T=4)).status == "pass"
    assert bab87("torsion", row(N=200, M_T=4)).status == "fail"
    found = bab87("torsion", row(N=200, M_T=4), stirrups=stirrups(8, 100, RA))
    assert values(found, "Stirrups")["a_u"] == exact(6.25)


def test_a_twisted_tie_is_designed_with_stirrups():
    """One leg needs 2·10⁶ / (2 · 80 000 · 400) mm² for each mm."""
    tie = member(row(N=200, M=20, M_T=2), concrete="MB30", bars=BOTH_FACES, design={"axis_distance": "5 cm"})
    design = designed("bab87", tie)
    assert design.find("torsion.links").required == exact(31.25)
    assert design.proposal.checked.find("torsion").status == "pass"


def test_the_tube_runs_through_the_bars_of_both_faces():
    """With the bars 30 and 70 mm deep, the tube is 200 x 400 and its wall 25 mm."""
    rows = [bars(3, 20, RA, from_bottom=70), bars(2, 12, RA, from_top=30)]
    found = bab87("torsion", row(M_T=25), bars=rows, stirrups=stirrups(10, 100, RA))
    assert (values(found, "Concrete")["tau_n_T"], found.status) == (exact(6.25), "fail")


def test_bars_that_enclose_no_tube():
    rows = [bars(1, 20, RA, from_bottom=140), bars(1, 20, RA, from_top=140)]
    found = bab87("torsion", row(M_T=3), section=rectangle(150, 800), bars=rows, stirrups=stirrups(6, 150, RA))
    assert found.status == "not_checked"


def test_creep_counts_where_the_variable_load_is_absent():
    """N_g is below a fifth of the greatest force, but is the whole of it in the governing row. λ = 60.62."""
    forces = row("g", N=-200, M=140), row("p", N=-850, M=-120)
    found = column("slenderness", *forces, concrete={"name": "MB30", "creep": 2.5})
    alpha = 200e3 * 7000**2 / (math.pi**2 * 31500 * 400**4 / 12)
    e_phi = (700 + 23.33) * (math.exp(2.5 * alpha / (1 - alpha)) - 1)
    assert found.demand == exact(0.320 * (700 + 23.33 + e_phi + 400 * 35.62 / 160))


def test_creep_is_not_lost_when_the_compression_came_factored():
    assert column("slenderness", row(N=-1500, M=50), row("p", M=1)).status == "not_checked"


@pytest.mark.parametrize(("width", "height"), [(400, 100), (100, 400)])
def test_a_column_is_thin_either_way(width, height):
    rows = [area(200, RA, from_bottom=30), area(200, RA, from_top=30)]
    thin = {"section": rectangle(width, height), "bars": rows, "length": 1}
    assert column("bending", row("g", N=-300), **thin).capacity == exact(0.9 * 20.5 * 40 + 160)
    options = {"allowable_stresses": True}
    assert column("stress.service.compression", row("g", N=-300), options=options, **thin).capacity == 9


@pytest.mark.parametrize(("forces", "factor"), [({"N": -900, "M": 10}, 1), ({"N": -100, "M": 80}, 2), ({"N": 200}, 2)])
def test_stretched_bars_of_a_column_take_the_longer_lap(forces, factor):
    rows = [entry | {"lap": "70 cm"} for entry in BOTH_FACES]
    found = column("detailing.lap", row("g", **forces), length=2, bars=rows, stirrups=stirrups(8, 100))
    assert found.demand == exact(factor * 20 * 400 / (4 * 1.8 * 1.75))


def test_the_lap_of_a_column_grows_with_the_stress():
    """At ε_a = 1.5 ‰, x = 245 mm: D = 1626.3 kN at 98.1 mm, and the bars carry 377.0 and −296.9 kN at 150 mm."""
    rows = [entry | {"lap": "70 cm"} for entry in BOTH_FACES]
    found = column("detailing.lap", row(N=-1706.4, M=260.6), length=2, bars=rows)
    assert found.demand == exact(2 * 315 / 400 * 634.9)


@pytest.mark.parametrize("key", ["anchorage", "lap"])
@pytest.mark.parametrize(("hooked", "status"), [(True, "pass"), (False, "not_checked")])
def test_plain_bars_end_in_hooks(key, hooked, status):
    rows = [bars(3, 20, GA, from_bottom=50) | {key: "2 m", "hooked": hooked}]
    assert bab87(f"detailing.{key}", row(M=10), bars=rows, stirrups=stirrups(8, 100)).status == status


def test_a_factored_case_in_a_brittle_section_draws_a_warning():
    brittle, ductile = (column("bending", forces, length=2) for forces in (row(N=-2000, M=10), row(M=50)))
    assert [any("came factored" in note for note in found.notes) for found in (brittle, ductile)] == [True, False]


@pytest.mark.parametrize(
    ("steel", "allowable"),
    [
        ({"stirrups": stirrups(16, 400, RA, legs=4)}, 804.2 * 240 / (300 * 400)),
        ({"stirrups": stirrups(16, 450, RA, legs=4)}, 0.8),
        ({"bent_bars": {"count": 4, "diameter": "25 mm", "spacing": "1 m", "steel": RA}}, 0.8),
    ],
)
def test_steel_that_a_crack_can_miss_carries_no_principal_tension(steel, allowable):
    """z = 405 mm."""
    found = bab87("principal_tension", row("g", V=150), options={"allowable_stresses": True}, **steel)
    assert found.capacity == exact(allowable)


def test_allowable_principal_tension_under_axial_tension_and_in_a_deep_beam():
    assert bab87("principal_tension", row("g", N=200, V=80), options={"allowable_stresses": True}).status == "fail"
    deep = beam([0.9], uniform("g", 50), concrete="MB30", bars=BOTTOM)
    assert under("bab87", deep, allowable_stresses=True).find("principal_tension").status == "not_checked"


@pytest.mark.parametrize(("spacing", "status"), [(600, "pass"), (1400, "not_checked")])
def test_sparse_stirrups_of_a_prestressed_web(spacing, status):
    """The girder is 1200 mm deep, with σ_2 = 1.31 MPa; the sparser stirrups would carry 1.68."""
    links = stirrups(25, spacing, RA, legs=4)
    assert pnb71("principal_tension", row("g", V=590), stirrups=links).status == status


def test_principal_tension_does_not_pass_over_a_torque_or_a_deep_beam():
    assert pnb71("principal_tension", row("g", V=100, M_T=200)).status == "not_checked"
    assert under("pnb71", girder(spans=["2 m"])).find("principal_tension").status == "not_checked"


def test_axial_tension_grows_towards_the_failure_of_an_anchorage():
    """1.8 × 600 kN add 2.88 MPa to a top edge with 0.05 of compression, against f_bzs = 2.21."""
    found = pnb71("anchorage", row("g", "a", N=600) | {"x": "0.3 m"}, row("g", "b", M=900) | {"x": "9 m"})
    assert (found.demand, found.capacity, found.status) == (exact(760), exact(300), "fail")


def test_a_tendon_is_not_stressed_beyond_its_proof_stress():
    found = under("pnb71", girder({"strand": {"name": "IMS 15.2", "proof_stress": "1250 MPa"}})).find("stress.tendon")
    assert (found.demand, found.capacity, found.status) == (exact(1300), exact(1250), "fail")


def test_stored_goods_make_a_prestressed_beam_creep():
    def deflection(category):
        content = girder(concrete={"name": "MB45", "creep": 2.0}, loads=[uniform("g", 16), uniform("p", 8)])
        content["cases"]["p"] = {"kind": "variable", "category": category}
        return values(under("pnb71", content).find("deflection"), "Long term")["v_infty"]

    assert deflection("E") - deflection("B") == exact(2.0 * 5 * 8 * 19700**4 / (384 * 35e3 * 6.141e10))
