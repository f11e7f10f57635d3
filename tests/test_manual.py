"""The manual's commands and snippets work, and its generated and listed facts are current."""

import re
import shlex
import shutil
import tomllib
from dataclasses import fields
from importlib import import_module

import pytest

import checks_page
import compliance
from compliance import formula, plugin
from compliance.engine.registry import Registry
from compliance.engine.schema import model_schema
from compliance.limits import LIMITS
from compliance.plugin.hooks import Hooks
from compliance.plugin.tables import read_entries
from support import ROOT, document, girder, member, row, save

PAGES = {path.stem: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.MULTILINE | re.DOTALL)


def every(language):
    return [pytest.param(block, id=f"{page}-{i}") for page in PAGES for i, block in enumerate(blocks(page, language))]


def commands(page):
    parts = (part.strip() for block in blocks(page, "sh") for part in re.split(r"\n|&&", block))
    return [shlex.split(part)[1:] for part in parts if re.match(r"(\.venv/bin/)?compliance ", part)]


@pytest.mark.thorough(every=7)
@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)])
def test_commands(cli, install, tmp_path, monkeypatch, page):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.setenv("COMPLIANCE_PASSPHRASE", "trial")
    if page == "plugins":
        install("house", module="compliance_house", folder=tmp_path / "examples" / "house-rule")
    for arguments in commands(page):
        status, _, err = cli(*arguments)
        # These examples show failures on purpose.
        assert (status, err) == (1 if page in ("audit", "forces") else 0, ""), arguments


@pytest.mark.parametrize("block", every("toml"))
def test_toml(tmp_path, block):
    snippet = tomllib.loads(block)
    if "code" in snippet:
        (tmp_path / "t.toml").write_text(block)
        assert read_entries([tmp_path / "t.toml"])
        return
    content = document(member(row("g", M=50)))
    if "ec2" in snippet:
        (tmp_path / "office.toml").write_text(block)
        content["project"]["overrides"] = ["office.toml"]
    elif "format" in snippet:
        assert compliance.check(compliance.load(save(tmp_path, snippet))).status == "pass"
        return
    elif "members" in snippet:
        content = girder() | {"members": [girder()["members"][0] | snippet["members"]]}
    elif snippet.keys() <= compliance.Model.model_fields.keys():
        content |= snippet | {"cases": content["cases"] | snippet.get("cases", {})}
    else:
        content["members"][0] |= snippet
    result = compliance.audit(compliance.load(save(tmp_path, content)), ["bab87", "ec2"])
    assert result.members[0].codes["ec2"].find("bending").utilisation > 0


@pytest.mark.parametrize("block", every("csv"))
def test_csv(tmp_path, block):
    (tmp_path / "f.csv").write_text(block)
    model = compliance.load(save(tmp_path, document(member(id="B*"))), tmp_path / "f.csv")
    assert model.members[0].force_table.cases == ["g", "p"]


def test_the_python_example(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(*blocks("commands", "python"), {})
    assert capsys.readouterr().out.startswith("pass 0.")


def test_the_example_of_a_rule(tmp_path):
    """1.5 × 100 kN against 2 MPa × 300 × 500 mm²."""
    exec(next(block for block in blocks("plugins", "python") if "def shear(" in block), names := {})
    entry = '[{}]\ntitle = "t"\nvalue = {}\nsource = "s"\nconfirmed = true\n'
    (tmp_path / "t.toml").write_text('code = "x"\n' + entry.format("factors.gamma", 1.5) + entry.format("shear.tau", 2))
    code = plugin.Code("x", "X", "", 2000, "", [tmp_path / "t.toml"], [plugin.Rule("shear", "Shear", names["shear"])])
    stranger = type("Stranger", (), {"compliance_codes": plugin.hookimpl(lambda self: [code])})()
    model = compliance.Model.model_validate(document(member(row("g", V=100))))
    assert compliance.check(model, ["x"], plugins=[stranger]).members[0].codes["x"].utilisation == pytest.approx(0.5)


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for target, _, anchor in (link.partition("#") for link in re.findall(r"\]\((?!http)([^)]+)\)", text(page))):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    assert page == "README" or f"docs/{page}.md" in text("README")


def undocumented(names, *pages):
    spans = " ".join(re.findall(r"`([^`\n]+)`", " ".join(map(text, pages))))
    return sorted(set(names) - set(re.findall(r"\w+", spans)))


def test_the_public_interface_is_documented():
    hooks = [name for name in vars(Hooks) if name.startswith("compliance_")]
    assert undocumented(compliance.__all__, "commands") == []
    assert (
        undocumented([*plugin.__all__, *formula.__all__, *hooks, *(f.name for f in fields(plugin.Code))], "plugins")
        == []
    )


@pytest.mark.parametrize("subject", ["rows", "checks", "sections", "beams", "prestress", "detailing"])
def test_the_toolkit_is_documented(subject):
    assert undocumented(import_module(f"compliance.toolkit.{subject}").__all__, "toolkit") == []


def test_the_example_of_the_toolkit(tmp_path):
    """3 Ø20 at 500 MPa pull 471.2 kN, which a block of 30 MPa balances over 52.4 mm."""
    exec(*blocks("toolkit", "python"), names := {})
    (tmp_path / "t.toml").write_text(*blocks("toolkit", "toml"))
    code = plugin.Code("x", "X", "", 2000, "", [tmp_path / "t.toml"], names["RULES"])
    stranger = type("Stranger", (), {"compliance_codes": plugin.hookimpl(lambda self: [code])})()
    model = compliance.Model.model_validate(document(member(row("g", M=100))))
    found = compliance.check(model, ["x"], plugins=[stranger]).members[0].codes["x"].find("bending")
    assert (found.demand, found.capacity) == (150, pytest.approx(471.24 * (0.45 - 0.0524 / 2), rel=1e-3))


def test_every_key_of_a_model_is_documented():
    schema = model_schema(Registry())
    keys = {key for table in (schema, *schema["$defs"].values()) for key in table.get("properties", ())}
    assert undocumented(keys, *PAGES) == []


def test_the_limits_are_stated():
    stated = text("conventions")
    for name, limit in LIMITS._asdict().items():
        assert (f"| {limit // 10**6:,} MB |" if name.endswith("bytes") else f"| {limit:,} |") in stated, name


def test_the_page_of_checks_is_current():
    """If not, run tools/checks_page.py."""
    assert checks_page.page() == text("checks")
