"""Published checks of reinforced members. Only what passes through `figure` is published; the rest is recomputed."""

import math

import pytest

from support import area, bars, exact, mat, member, overridden, rectangle, row, single, stirrups, tee, under, values

RA = "RA 400/500"


def tank_wall():
    concrete = {"name": "MB30", "modulus": "31.6 GPa", "creep": 2.5, "shrinkage": "0.35 ‰"}
    rows = [mat(14, 100, RA, from_bottom=50), mat(14, 100, RA, from_top=50)]
    return member(
        row("g", N=85, M=54.9), kind="slab", concrete=concrete, exposure="XC1", section=rectangle(1000, 300), bars=rows
    )


def test_tank_wall_after_creep_and_shrinkage(example):
    figure = example("tank")
    found = under("bab87", tank_wall()).find("crack_width").values
    assert (found["sigma_a_g0"], found["f_bz"]) == exact((185.29, 1.69))
    figure("Tension steel, long term, MPa", found["sigma_a_g"], "197.24", exact(197.46))
    figure("σ_ap / σ_a", found["f_bz"] / found["sigma_bz_g"], "0.467")
    figure("ζ, short term", found["zeta_g0"], "0.782")
    figure("ζ, long term", found["zeta_g"], "0.891")


def test_tank_wall_crack_width(example):
    figure = example("tank")
    found = under("bab87", tank_wall()).find("crack_width").values
    why = (
        "The source has a tension zone of 5 cm, and k_2 = 0.174 (0.172 in the long term) of unknown origin. The "
        "program's own rule, which is unconfirmed, has 15 cm and 0.125. The rows that follow take the source's values."
    )
    figure("l_ps, mm", found["l_ps"], "137.7", pytest.approx(174, rel=3e-3), why)
    figure("a_pk, short term, mm", found["a_pk_g0"], "0.161", pytest.approx(0.204, rel=3e-3), why)
    figure("a_pk, long term, mm", found["a_pk_g"], "0.195", pytest.approx(0.248, rel=3e-3), why)


def test_tank_wall_crack_width_with_the_sources_zone(example, tmp_path):
    figure = example("tank")

    def cracks(k_2):
        recalled = f"zone = 0, k_2 = {k_2}, k_1_plain = 0.8, beta_1_plain = 0.5, spacing = 15, zeta = 0.4"
        changes = f'[bab87.cracks.recalled]\nvalue = {{ {recalled} }}\nsource = "The example"'
        return overridden(tmp_path, "bab87", tank_wall(), changes).find("crack_width").values

    short, long = cracks(0.174), cracks(0.172)
    assert short["mu_z_ef"] == exact(3.078)
    figure("5 cm zone, short term: l_ps, mm", short["l_ps"], "137.7")
    figure("5 cm zone, short term: a_pk, mm", short["a_pk_g0"], "0.161", exact(1.7 * 0.782 * 185.29 / 210e3 * 137.7))
    figure("5 cm zone, long term: l_ps, mm", long["l_ps"], "137.4", exact(137.3))
    figure("5 cm zone, long term: a_pk, mm", long["a_pk_g"], "0.195", exact(1.7 * 0.891 * 197.46 / 210e3 * 137.3))


def twisted(M_T):
    """The struts govern."""
    rows = [area(3000, from_bottom=55.556), bars(2, 12, from_top=40)]
    return member(row(V=350, M_T=M_T), bars=rows, stirrups=stirrups(14, 50))


def test_torsion_with_shear_by_the_recommended_values():
    found = values(under("ec2", twisted(20.5), cot_theta=2.0).find("torsion"), "Links and struts")
    assert (found["t_ef"], found["A_k"], found["T_Rd_max"], found["utilisation"]) == exact((93.75, 83_789, 66.4, 1))


def test_torsion_with_shear(example, tmp_path, platform_values):
    figure = example("torsion-shear")
    angle = '[ec2.shear.cot_theta]\nvalue = { least = 2, greatest = 2 }\nsource = "The example"'
    code = overridden(tmp_path, "ec2", twisted(20), platform_values + angle)
    found = values(code.find("torsion"), "Links and struts")
    figure("t_ef, mm", found["t_ef"], "94", exact(93.75))
    figure("A_k, mm²", found["A_k"], "83636", exact(83_789), "The source works from t_ef rounded to 94 mm.")
    figure("T_Rd,max, kNm", found["T_Rd_max"], "66", exact(65.8))
    figure("V_Rd,max, kN", code.find("shear").values["V_Rd_max"], "504", exact(502.7))
    figure("Torque allowed beside 350 kN (printed as approximate), kNm", found["T_Rd"], "20")


def flat_slab(V, column, h, top, across, concrete, **punching):
    punching = {"position": "interior", "column": {"width": f"{column} mm", "depth": f"{column} mm"}} | punching
    fields = {"kind": "flat_slab", "section": rectangle(1000, h), "bars": [top], "cross_bars": across}
    return member(row(V=V), concrete=concrete, punching=punching, **fields)


def spaced(ratio, d, diameter):
    return math.pi * diameter**2 / 4 / (ratio * d)


def test_punching_with_steel(example):
    """827 mm² on each ring were just enough before 2014. Since then the steel may add only half of v_Rd,c."""
    figure = example("punching-steel")
    rings = {
        "legs": 20,
        "diameter": f"{math.sqrt(827 / 20 * 4 / math.pi)} mm",
        "rings": 6,
        "first": "80 mm",
        "spacing": "123 mm",
        "steel": "B500B",
    }
    top, across = mat(16, spaced(0.0083, 172, 16), from_top=38), mat(16, spaced(0.0083, 156, 16))
    check = under("ec2", flat_slab(705, 500, 210, top, across, "C25/30", steel=rings)).find("punching")
    found, face = values(check, "With punching steel"), values(check, "At the column")
    assert (found["utilisation"], face["utilisation"]) == exact((1, 2.472 / 3.6))
    assert (check.status, check.utilisation) == ("fail", exact(1.217 / (1.5 * 0.6595)))
    figure("v_Ed at the column, MPa", face["utilisation"] * face["v_Rd_max"], "2.47", exact(2.472))
    figure("v_Rd,max, MPa", face["v_Rd_max"], "3.6")
    figure("u_1, mm", found["u_1"], "4061", exact(4060.9))
    figure("v_Ed at u_1, MPa", found["v_Ed"], "1.22", exact(1.217))
    figure("v_Rd,c, MPa", found["v_Rd_c"], "0.66", exact(0.6595))
    figure("f_ywd,ef, MPa", found["f_ywd_ef"], "291")
    by_concrete = 0.75 * found["v_Rd_c"]
    needed = found["A_sw"] * (found["v_Ed"] - by_concrete) / (found["v_Ed"] / found["utilisation"] - by_concrete)
    why = "The printed area follows from the stresses rounded to 1.22 and 0.66 MPa."
    figure("A_sw needed on a ring, mm²", needed, "830", exact(827), why)
    beyond = values(check, "Beyond the steel")
    figure("u_out needed, mm", beyond["utilisation"] * beyond["u_out"], "7490", exact(7496))


def test_punching_without_steel(example, tmp_path):
    figure = example("punching")
    top, across = mat(20, spaced(0.0085, 260, 20), from_top=40), mat(20, spaced(0.0048, 240, 20))
    slab = flat_slab(1204.8, 400, 300, top, across, "C30/37")
    check = under("ec2", slab).find("punching")
    figure("u_1, mm", check.values["u_1"], "4741", exact(4741.6))
    figure("v_Ed at u_1, MPa", check.values["v_Ed"], "1.17", exact(1.169))
    figure("v_Rd,c, MPa", check.values["v_Rd_c"], "0.61", exact(0.608))
    assert check.status == "fail"
    british = '[ec2.punching.crushing]\nvalue = { factor = 0.5, reach = 3 }\nsource = "The example"'
    face = values(overridden(tmp_path, "ec2", slab, british).find("punching"), "At the column")
    figure("v_Rd,max with the source's 0.5 ν f_cd, MPa", face["v_Rd_max"], "5.28")


def short_term_cracks(tmp_path, modulus):
    rows = [bars(6, 24, from_bottom=52), bars(4, 12, from_top=46)]
    concrete = {"name": "C30/37", "modulus": f"{modulus} GPa"}
    beam = member(row("g", M=300), concrete=concrete, exposure="XC3", section=rectangle(400, 600), bars=rows)
    short = "height = 2.5, k_t = 0.6, least = 0.6, ribbed = 0.8, plain = 1.6, close = 5, wide = 1.3"
    changes = f'[ec2.cracks.width]\nvalue = {{ {short} }}\nsource = "The example"'
    return overridden(tmp_path, "ec2", beam, changes).find("crack_width").values


def test_crack_width(example, tmp_path):
    figure = example("crack-width")
    found = short_term_cracks(tmp_path, 200 / 15)
    figure("x, mm", found["x"], "237.8", exact(237.9))
    figure("σ_s, MPa", found["sigma_s"], "234", exact(234.3))
    figure("w_k, mm", found["w_k"], "0.184", exact(0.1849))
    assert (found["h_c_ef"], found["s_r_max"]) == exact((120.7, 208.6))


def test_crack_width_with_the_modulus_of_the_class(tmp_path):
    found = short_term_cracks(tmp_path, 32.837)
    assert [found[name] for name in ("x", "sigma_s", "h_c_ef", "s_r_max", "w_k")] == exact(
        (171.4, 225.1, 130, 214.2, 0.1940)
    )


@pytest.mark.parametrize(
    ("slab", "section", "rho", "use", "published", "recomputed"),
    [
        ("Two-way slab", rectangle(1000, 200), 0.0044, 1, "26.4", 26.43),
        ("The same at σ_s = 241 MPa", rectangle(1000, 200), 0.0044, 241 / 310, "33.9", 33.99),
        ("Ribbed slab", tee(1000, 50, 120, 200), 0.0023, 1, "49.6", 49.56),
    ],
)
def test_span_over_depth(example, slab, section, rho, use, published, recomputed):
    """The moment is the share `use` of what the bars can carry. The source gives ρ, and not the ribs it belongs to."""
    figure = example("span-depth")
    A_s = rho * (1000 * 170 if section["shape"] == "rectangle" else 1000 * 50 + 120 * 120) / use
    M = use * A_s * 434.78 * (170 - 99 / 238 * A_s * 434.78 / (17 / 21 * 1000 * 25 / 1.5)) / 1e6
    fields = {"section": section, "bars": [area(A_s, from_top=170)], "span": {"length": "4.4 m", "system": "end"}}
    check = under("ec2", member(row(M=M), kind="slab", concrete="C25/30", **fields)).find("deflection.span_depth")
    figure(f"{slab}: l/d", check.capacity, published, exact(recomputed))


def test_final_shrinkage(example):
    figure = example("shrinkage")
    block = member(
        row("g", M=4500), section=rectangle(2000, 2000), bars=[bars(12, 28, from_bottom=60)], humidity="70 %"
    )
    found = values(under("ec2", block).find("stress.service.steel"), "Long term")
    figure("ε_cs, 10⁻⁶", 1e3 * found["epsilon_cs"], "303.5", exact(303.47))


def test_slender_column(example):
    figure = example("column")
    size = math.sqrt(0.03 * 500**2 / math.pi)
    corners = single(size, (46, 46), (454, 46), (46, 454), (454, 454))
    column = member(
        row(N=-4384, M=42),
        kind="column",
        section=rectangle(500, 500),
        bars=[corners],
        buckling={"length": "3.082 m", "braced": True},
    )
    code = under("ec2", column)
    found = code.find("slenderness").values
    assert found["d_y"] == exact(454)
    figure("n", found["n_Ed"], "0.88", exact(0.877))
    figure("K_r", found["K_r"], "0.62", exact(0.619))
    why = "The printed value does not follow from the source's own l_0 of 3.1 m."
    figure("λ", found["lambda_y"], "22.5", exact(21.35), why)
    A, B = 1 / (1 + 0.2 * found["phi_ef_y"]), math.sqrt(1 + 2 * found["omega"])
    figure("λ_lim at A = 0.7 and B = 1.1", found["lambda_lim_y"] * 0.7 / A * 1.1 / B, "11.5", exact(11.51))
    why = "The source takes the storey height in place of l_0."
    figure("e_i, mm", found["e_i_z"], "10", exact(7.705), why)
    e_2 = found["e_2_y"] * 1.14 / found["K_phi_y"]
    why = "The source's curvature has 0.25 d in place of 0.45 d."
    figure("e_2 at K_φ = 1.14, mm", e_2, "14", pytest.approx(7.1, abs=0.05), why)
    why = (
        "The source takes N (25 + 10 + 14 mm), with b/20 as a least eccentricity. The computed value is "
        "42 kNm + N (e_i + e_2) from the two rows above. The check itself is biaxial, and puts e_i in the worse "
        "direction."
    )
    figure("Moment in one plane, kNm", 42 + 4.384 * (found["e_i_z"] + e_2), "214.82", exact(107.0), why)
    # The least eccentricity, 20 mm, governs in the direction that has no moment.
    assert (found["M_Ed_y"], found["M_Ed_z"]) == exact((42 + 4.384 * found["e_2_y"], 4.384 * 20))
    figure("A_s,min, mm²", values(code.find("detailing.least_steel"), "Steel")["A_s_min"], "1008")
    figure("A_s,max, mm²", code.find("detailing.greatest_steel").capacity, "10000")
