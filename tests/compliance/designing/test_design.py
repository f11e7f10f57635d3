import json
import random
import tomllib

import pytest
from pypdf import PdfReader

from support import (
    bars,
    beam,
    both_codes,
    designed,
    document,
    exact,
    member,
    rectangle,
    row,
    save,
    stored,
    tee,
    under,
    uniform,
)


def random_member(rng, kind):
    fields = {"bars": None, "concrete": rng.choice(["MB30", "C35/45"]), "exposure": rng.choice(["XC1", "XC3"])}
    if kind == "column":
        section = rng.choice([rectangle(400, 500), {"shape": "circle", "diameter": "50 cm"}])
        forces = row("g", N=-rng.randrange(900, 1300), M=rng.randrange(20, 60)), row("p", N=-rng.randrange(300, 700))
        return member(*forces, kind=kind, section=section, buckling={"length": "4 m", "braced": True}, **fields)
    if kind == "slab":
        loads = uniform("g", rng.randrange(5, 9)), uniform("p", rng.randrange(2, 6))
        return beam(rng.choice([[4], [4, 4.5]]), *loads, kind=kind, section=rectangle(1000, 200), **fields)
    loads = (
        uniform("g", rng.randrange(10, 30), eccentricity=rng.choice(["0 m", "0.1 m"])),
        uniform("p", rng.randrange(5, 25)),
    )
    section = rng.choice([rectangle(350, 700), tee(1200, 150, 350, 650)])
    return beam(rng.choice([[6], [5, 6]]), *loads, section=section, **fields)


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("code", ["bab87", "ec2"])
@pytest.mark.parametrize(
    ("kind", "seed"),
    [("beam", 0), ("beam", 1), ("beam", 2), ("beam", 5), ("slab", 0), ("slab", 1), ("column", 0), ("column", 1)],
)
def test_what_design_proposes_passes_check(code, kind, seed):
    fields = random_member(random.Random(seed), kind)
    design = designed(code, fields)
    checked = under(code, fields | tomllib.loads("\n".join(design.proposal.lines)))
    assert [check.id for check in checked.checks if check.status in ("fail", "not_checked")] == []
    assert (design.status, design.proposal.checked.utilisation) == ("pass", checked.utilisation)


def test_symmetric_column_steel():
    """Both faces yield: x = N / (17/21 b f_cd) = 205.9 mm, and the bars carry the rest of the moment."""
    column = member(row(N=-1000, M=300), kind="column", bars=[bars(2, 20, from_bottom=50), bars(2, 20, from_top=50)])
    found = designed("ec2", column | {"checked_elsewhere": ["slenderness"]}).find("column")
    assert (found.required, found.present) == exact(
        (2 * (300e6 - 1e6 * (250 - 99 / 238 * 205.9)) / (400 * 434.8), 1256.6)
    )


def test_tension_between_the_faces_is_shared_by_the_lever_rule():
    design = designed("ec2", member(row(N=400, M=20), design={"axis_distance": "5 cm"}))
    assert (design.find("bottom").required, design.find("top").required) == exact((250e3 / 434.78, 150e3 / 434.78))


@pytest.mark.parametrize("code", ["bab87", "ec2"])
def test_a_crushed_web_has_no_proposal(code):
    design = designed(code, member(row(V=2000, M=50)))
    assert (design.status, design.find("links").required, design.proposal) == ("fail", None, None)


def test_a_column_without_its_length_is_not_designed():
    design = designed("ec2", member(row(N=-1000, M=100), kind="column"))
    assert (design.status, design.requirements) == ("not_checked", ())


def test_a_steel_given_by_its_properties_is_written_back():
    steel = {"yield_strength": "420 MPa", "modulus": "205 GPa", "diameters": [12.0, 18.0]}
    lines = designed("bab87", member(row(M=100), design={"steel": steel})).proposal.lines
    assert tomllib.loads("\n".join(lines))["bars"][0]["steel"] == steel | {"modulus": "205000 MPa"}


def test_the_command(cli, tmp_path):
    content = stored("beam")
    content["members"][0]["design"] = {"axis_distance": "7 cm"}
    status, out, _ = cli("design", save(tmp_path, content), "--json", "d.json", "--report", "d.pdf")
    bab87 = json.loads((tmp_path / "d.json").read_text(encoding="utf-8"))["members"][0]["codes"]["bab87"]
    assert (status, bab87["requirements"][0]["required"]) == (0, exact(1531))
    assert bab87["proposal"]["toml"] in out
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "d.pdf").pages)
    assert all(words in text for words in ("Bottom steel", "Proposal", "15.3"))


def test_a_name_stays_text_in_the_report(cli, tmp_path):
    cli("design", save(tmp_path, document(member(row(M=100), id="<b>x"))), "--report", "d.html")
    assert "<b>x" not in (tmp_path / "d.html").read_text(encoding="utf-8")


@both_codes
def test_a_strut_is_not_designed_as_a_beam(code):
    assert designed(code, member(row(N=-4000, M=10))).status == "not_checked"
