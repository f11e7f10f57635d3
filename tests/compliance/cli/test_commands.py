import json
import os
import shutil

import jsonschema
import pytest

from support import MODELS, ROOT, document, member, row, save, stored, toml


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ([MODELS / "beam.toml"], 0),
        ([MODELS / "girder.toml"], 1),
        ([MODELS / "sections.toml"], 1),
        ([MODELS / "sections.toml", "--code", "bab87"], 3),
        ([MODELS / "beam.toml", "--code", "pnb71"], 3),
        ([MODELS / "beam.toml", "--code", "ec3"], 2),
        ([MODELS / "beam.toml", "--report", "r.docx"], 2),
        ([MODELS / "beam.toml", "--json", "nowhere/r.json"], 2),
        (["missing.toml"], 2),
        ([], 2),
    ],
)
def test_exit_status(cli, arguments, status):
    assert cli("check", *arguments)[0] == status


def test_json_follows_the_contract(cli):
    result = json.loads(cli("check", MODELS / "beam.toml", "--json", "-")[1])
    assert (result["format"], result["status"], result["members"][0]["id"]) == (1, "pass", "B1")
    code = result["members"][0]["codes"]["bab87"]
    check = code["checks"][0]
    assert (code["status"], code["utilisation"]) == ("pass", pytest.approx(0.892, abs=5e-4))
    assert {key: check[key] for key in ("id", "status", "unit", "confirmed", "notes", "location", "combination")} == {
        "id": "bending",
        "status": "pass",
        "unit": "kNm",
        "confirmed": True,
        "notes": [],
        "location": "x = 2.50 m",
        "combination": "ultimate: 1.6 × g + 1.8 × p",
    }
    assert check["utilisation"] == pytest.approx(check["demand"] / check["capacity"])
    assert check["values"]["M_R"] == check["capacity"]


def test_the_terminal_compares_the_codes(cli):
    out = cli("check", MODELS / "girder.toml")[1]
    line = next(line for line in out.splitlines() if "Bending" in line)
    assert line.split()[-6:] == ["0.894", "pass*", "0.819", "pass", "0.801", "pass"]
    assert "not confirmed" in out


def test_users_text_is_not_markup(cli, tmp_path):
    model = save(tmp_path, document(member(row(M=1), id="[/b][red]x")))
    assert "[/b][red]x" in cli("check", model)[1]


def test_an_input_is_never_overwritten(cli, tmp_path):
    shutil.copy(MODELS / "beam.toml", "beam.txt")
    assert cli("check", "beam.txt", "--json", "./beam.txt")[0] == 2
    assert cli("init", "beam.txt")[0] == 2
    assert (tmp_path / "beam.txt").read_text() == (MODELS / "beam.toml").read_text()


def test_the_starter_passes(cli):
    assert cli("init")[0] == 0
    assert cli("check", "model.toml")[0] == 0


def test_the_first_example_passes_under_every_code(cli):
    codes = json.loads(cli("check", ROOT / "examples" / "roof-girder.toml", "--json", "-")[1])["members"][0]["codes"]
    assert {code: entry["status"] for code, entry in codes.items()} == {"pnb71": "pass", "bab87": "pass", "ec2": "pass"}


def test_codes_lists_tables_with_their_standing(cli):
    out = cli("codes")[1]
    assert "pnb71.service.compression = 30: 13; 40: 16; 50: 18.5; 60: 20.5 MPa" in out
    assert "UNCONFIRMED" in out


def test_the_schema_accepts_models_and_refuses_slips(cli):
    schema = json.loads(cli("schema")[1])
    for path in MODELS.glob("*.toml"):
        jsonschema.validate(stored(path.stem), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(stored("beam") | {"codes": {"ec2": {"steel_branch": "flat"}}}, schema)


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_is_safe_under_another_name(cli, tmp_path, link):
    content = document(member(row(M=1)))
    link(save(tmp_path, content), tmp_path / "r.json")
    assert cli("check", "model.toml", "--json", "r.json")[0] == 2
    assert (tmp_path / "model.toml").read_text() == toml(content)


def test_a_read_only_report_is_refused_before_any_work(cli, tmp_path):
    (tmp_path / "r.html").touch(0o444)
    status, out, err = cli("check", MODELS / "beam.toml", "--json", "r.json", "--report", "r.html")
    assert (status, out, "r.html: is read-only" in err, (tmp_path / "r.json").exists()) == (2, "", True, False)
