"""Published examples of losses. Only what passes through `figure` is published; the rest is recomputed."""

import numpy as np
import pytest

from support import along, beam, exact, overridden, polygon, post_tensioned, profile, rectangle, stored, under, uniform


def values(steps):
    return {step.key: step.in_unit for step in steps}


def drawn_in(code, friction, wobble):
    """The area between the forces before and after is slip × E_p × A_p."""
    content = stored("post-tensioned")
    content["members"][0]["prestress"] |= {"friction": friction, "wobble": wobble}
    found = under(code, content).prestress
    assert np.trapezoid(np.subtract(found.after_friction, found.after_draw_in), found.x) == exact(2778.75)
    return found


@pytest.mark.parametrize("code", ["pnb71", "bab87", "ec2"])
def test_friction_and_draw_in(example, code):
    figure = example("draw-in")
    found = drawn_in(code, 0.25, "0.0017 1/m")
    why = "The source takes the loss by friction as linear along the tendon; the program follows the exponential."
    figure(
        "Draw-in loss at the anchor, kN", found.after_friction[0] - found.after_draw_in[0], "419.3", exact(407.3), why
    )
    for x, published, recomputed in (0, "3111.9", 3123.8), (10, "3270.1", 3267.3), (20, "3214.8", 3227.9):
        force = along(found, [x], "after_draw_in")[0]
        figure(f"Force at {x} m, kN", force, published, pytest.approx(recomputed, rel=3e-4), why)


@pytest.mark.parametrize("code", ["pnb71", "bab87", "ec2"])
def test_draw_in_that_passes_the_far_anchor(code):
    found = drawn_in(code, 0.10, "0.00017 1/m")
    assert along(found, [0, 10, 20], "after_draw_in") == pytest.approx([3304.3, 3347.1, 3390.4], rel=3e-4)


def test_the_stress_after_anchoring_peaks_where_the_draw_in_ends():
    check = under("pnb71", stored("post-tensioned")).find("stress.tendon")
    assert check.verifications[1].demand.value == exact(3321.2 / 2.85)
    assert float(check.verifications[1].location.split()[2]) == pytest.approx(13.65, abs=0.05)


@pytest.mark.parametrize("code", ["pnb71", "ec2"])
def test_elastic_shortening_of_tendons_in_turn(example, code):
    figure = example("shortening")
    concrete = {"name": "C40/50", "modulus": "32.5 GPa"}
    strand = {"diameter": "18 mm", "area": "200 mm2", "strength": "1860 MPa"}
    tendon = {"strands": 1, "force": "300 kN", "from_bottom": "125 mm", "duct": "30 mm"}
    prestress = post_tensioned(tendon, tendon, tendon, strand=strand, concrete_at_transfer=concrete)
    found = under(
        code, beam([15], uniform("g", 1), section=rectangle(450, 450), concrete=concrete, prestress=prestress)
    ).prestress
    figure("Mean loss, MPa", (900 - found.initial[20]) / 0.6, "14.16", exact(14.156))


def sofistik(*loads, concrete=None, **prestress):
    """The beam of benchmarks DCE-EN17, 18 and 22: 3653 kN at midspan, 390.1 mm below the centre."""
    strand = {"name": "Y1770S7 15.7", "proof_stress": "1520 MPa", "relaxation_class": 2}
    tendon = {
        "strands": 19,
        "force": f"{3653 / 19} kN",
        "duct": "97 mm",
        "profile": profile((0, 500), (10, 109.9, True), (20, 500)),
    }
    fields = post_tensioned(tendon, strand=strand, concrete_at_transfer="C35/45", **prestress)
    mix = {"name": "C35/45"} | (concrete or {})
    return beam(
        [20],
        *loads,
        self_weight=True,
        section=rectangle(1000, 1000),
        concrete=mix,
        humidity="80 %",
        bars=[],
        prestress=fields,
    )


def test_steel_limits(example):
    figure = example("en17")
    limits = [v.capacity.value * 2.85 for v in under("ec2", sofistik()).find("stress.tendon").verifications[:2]]
    figure("P_max, kN", limits[0], "3898.8")
    figure("Greatest P_m0, kN", limits[1], "3682.2")


def test_soffit_stress_on_the_net_section(example):
    """The benchmark's duct lies 5.9 mm below its tendon; here they share an axis, which moves σ by 0.002 MPa."""
    figure = example("en17")
    check = under("ec2", sofistik(), prestress_measured=True).find("stress.transfer.compression")
    assert check.location == "x = 10.00 m"
    figure("Net: soffit under P + G, MPa", -check.demand, "-4.82", exact(-4.818))


def test_creep_shrinkage_and_relaxation(example):
    figure = example("en18")
    found = values(under("ec2", sofistik(concrete={"curing": "0.001 days"})).prestress.steps)
    figure("Drying shrinkage after day 28, ‰", found["epsilon_cd"], "0.1668", exact(0.16678))
    figure("Autogenous shrinkage after day 28, ‰", found["epsilon_ca"], "0.02169")
    assert (found["phi"], found["Deltasigma_pr"]) == exact((1.4623, 55.66))


def test_relaxation_after_1000_hours(example, tmp_path):
    figure = example("en22")
    law = "rho_1000 = 2.5, factor = 0.66, exponent = 9.1, time = 0.75, hours = 1000"
    changes = f'[ec2.relaxation.class_2]\nvalue = {{ {law} }}\nsource = "The example"'
    found = values(overridden(tmp_path, "ec2", sofistik(), changes).prestress.steps)
    figure("Loss, MPa", found["Deltasigma_pr"], "15.388", exact(15.389))


def test_expression_5_46(example):
    """Without relaxation, with the undivided creep coefficient and the stress at the tendon.

    A recomputation gives 194.3 kN for the net section's 4.57 MPa; the gross one has 4.472, and so 2.0 kN less.
    """
    figure = example("en18")
    content = sofistik(concrete={"curing": "0.001 days"})
    content["prestress"]["strand"]["relaxation"] = "0 %"
    found = under("ec2", content).prestress
    assert values(found.steps)["sigma_c0"] == exact(3.653 + (3653 * 0.3901 - 1250) * 0.3901 * 12 / 1e3)
    per_MPa = (199.7 - 194.3) / (4.82 - 4.57)
    expected = exact(194.3 - per_MPa * (4.57 - 4.472))
    why = (
        "The benchmark divides the creep coefficient by 1.05, and takes the net section's stress at the soffit, "
        "4.82 MPa. The program leaves it undivided, and takes the gross section's stress at the tendon, 4.47 MPa."
    )
    figure("Loss of force, kN", 3653 - along(found, [10], "final")[0], "195.11", expected, why)


def deck(age):
    """A square with the bridge deck's h_0 of 672 mm."""
    content = sofistik(concrete={"curing": "1 days"}, age_at_transfer=f"{age} days")
    return values(under("ec2", content | {"section": rectangle(1344.8, 1344.8)}).prestress.steps)


@pytest.mark.parametrize(
    ("age", "published", "phi"), [(1, "2.68", 2.677), (22, "1.51", 1.506), (50, "1.29", 1.288), (88, "1.15", 1.155)]
)
def test_creep_of_a_bridge_deck(example, age, published, phi):
    figure = example("deck")
    found = deck(age)
    figure("φ_RH", found["phi_RH"], "1.15", exact(1.149))
    figure(f"Final φ, loaded on day {age}", found["phi"], published, exact(phi))
    assert found["epsilon_cd_0"] == exact(0.2533)


def test_shrinkage_of_a_bridge_deck(example):
    """The program gives what comes after transfer. The whole is k_h ε_cd,0 of drying, and 62.5e-6 autogenous."""
    figure = example("deck")
    found = deck(77)
    drying = 1e3 * (found["k_h"] * found["epsilon_cd_0"] - found["epsilon_cd"])
    autogenous = 62.5 - 1e3 * found["epsilon_ca"]
    figure("ε_cd,0, 10⁻⁶", 1e3 * found["epsilon_cd_0"], "253", exact(253.3))
    figure("ε_ca by day 77, 10⁻⁶", autogenous, "51.7", exact(51.69))
    why = "The printed figures fit β_ds rounded from 0.098 to 0.1."
    figure("ε_cd by day 77, 10⁻⁶", drying, "18", exact(17.4), why)
    figure("ε_cs by day 77, 10⁻⁶", drying + autogenous, "70", exact(69.1), why)


def test_the_share_dried_before_transfer():
    content = sofistik(concrete={"curing": "7 days"}) | {"section": polygon([(0, 0), (250, 0), (250, 1000), (0, 1000)])}
    found = values(under("ec2", content).prestress.steps)
    assert (found["h_0"], found["beta_ds"]) == (200, pytest.approx(0.157, abs=5e-4))
