"""A stranger's plugin: installed, given by hand, and broken."""

import json
import os
import site
import subprocess
import sys
import venv
from dataclasses import replace

import numpy as np
import pytest

import compliance
from compliance.engine.registry import Registry
from compliance.formula import Provenance, given
from compliance.plugin import Assessment, Code, Criterion, ForceRows, Labels, NotApplicable, Rule, hookimpl
from support import MODELS, ROOT, beam, document, member, row, save, uniform

RULE = Provenance("x.rule", "A rule", "1", "a test", True)
SOUND = Code(
    "x",
    "X",
    "A test code",
    2000,
    "",
    [],
    [Rule("check", "Check", lambda job: [Criterion("c", RULE, given("E", 1), given("R", 2))])],
)
TABLE = 'code = "x"\n[a.b]\ntitle = "t"\nvalue = 1\nsource = "s"\nconfirmed = true\n'


def plugin(**hooks):
    return type(
        "Stranger", (), {name: hookimpl(lambda self, answer=answer: answer()) for name, answer in hooks.items()}
    )()


def with_code(code, command=compliance.check, fields=None):
    model = compliance.Model.model_validate(document(fields or member(row("g", M=10))))
    return command(model, ["x"], plugins=[plugin(compliance_codes=lambda: [code])])


@pytest.mark.thorough
def test_the_example_joins_a_clean_environment(tmp_path):
    """By hand: M_u = 1.5 × (10 + 12) × 5² / 8 = 103.125 kNm."""
    venv.create(tmp_path / "env")
    python = tmp_path / "env" / "bin" / "python"
    # It borrows the product and its dependencies, so that the test needs no network.
    (packages,) = (tmp_path / "env").glob("lib/*/site-packages")
    (packages / "product.pth").write_text(
        "".join(f"import site; site.addsitedir({p!r})\n" for p in site.getsitepackages())
    )
    install = ["-m", "pip", "install", "-q", "--no-index", "--no-deps", "--no-build-isolation"]
    subprocess.run([python, *install, ROOT / "examples" / "house-rule"], check=True, capture_output=True)

    def run(*arguments):
        return subprocess.run([python, "-m", "compliance", *arguments], cwd=tmp_path, capture_output=True, text=True)

    model = save(tmp_path, document(beam([5], uniform("g", 10), uniform("p", 12))))
    shown = run("check", model, "--json", "c.json", "--report", "r.html", "--lang", "sr-Cyrl").stdout
    assert "House" in next(line for line in shown.splitlines() if "BAB87" in line)
    assert "Искуствено правило бироа" in (tmp_path / "r.html").read_text("utf-8")
    check = json.loads((tmp_path / "c.json").read_text("utf-8"))["members"][0]["codes"]["house"]["checks"][0]
    M_R = 300 * np.pi * 500 / 1.2 * 0.85 * 450 / 1e6
    assert (check["demand"], check["capacity"], check["confirmed"]) == (
        pytest.approx(103.125),
        pytest.approx(M_R),
        False,
    )

    audited = json.loads(run("audit", model, "--json", "-").stdout)["members"][0]
    assert audited["codes"]["house"]["rating"] == pytest.approx((M_R / 1.5 / 3.125 - 10) / 12, rel=1e-3)
    assert any("house" in difference["codes"] for difference in audited["audit"]["differences"])
    assert "house" not in compliance.check(compliance.load(model)).codes


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("source", ["import no_such_module", "raise SystemExit(0)", "def f(:"])
def test_a_plugin_that_does_not_load_is_named(tmp_path, source):
    (tmp_path / "broken.py").write_text(source)
    (tmp_path / "broken-1.dist-info").mkdir()
    (tmp_path / "broken-1.dist-info" / "METADATA").write_text("Metadata-Version: 2.1\nName: broken\nVersion: 1\n")
    (tmp_path / "broken-1.dist-info" / "entry_points.txt").write_text("[compliance]\nbroken = broken\n")

    def run(*arguments):
        command = [sys.executable, "-m", "compliance", "check", MODELS / "beam.toml", "--json", "-", *arguments]
        path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
        done = subprocess.run(command, env=os.environ | {"PYTHONPATH": path}, capture_output=True, text=True)
        assert "Traceback" not in done.stderr
        return done.returncode, json.loads(done.stdout)

    status, result = run("--code", "broken", "--code", "ec2", "--report", tmp_path / "r.html")
    codes = result["members"][0]["codes"]
    assert (status, codes["ec2"]["status"], codes["broken"]["status"]) == (3, "pass", "not_checked")
    assert "The plugin broken did not load" in (tmp_path / "r.html").read_text("utf-8")
    status, result = run("--code", "ec2")
    assert (status, "broken" in result["warnings"][0]) == (0, True)


@pytest.mark.parametrize("command", [compliance.check, compliance.audit, compliance.design])
@pytest.mark.parametrize(
    ("hooks", "words"),
    [
        ({"compliance_codes": lambda: 1 / 0}, "ZeroDivisionError"),
        ({"compliance_codes": lambda: ["x"]}, "list of Code"),
        ({"compliance_codes": lambda: [replace(SOUND, id="ec2")]}, "ec2 is taken"),
        ({"compliance_codes": lambda: [replace(SOUND, rules=SOUND.rules * 2)]}, "share an id"),
        ({"compliance_codes": lambda: [replace(SOUND, rules=[Rule("a", "A", fails, ["beams"])])]}, "kinds of a"),
        ({}, "no function marked"),
        ({"compliance_code": lambda: [SOUND]}, "unknown hook"),
    ],
)
def test_a_plugin_whose_hook_fails_is_named(command, hooks, words):
    model = compliance.Model.model_validate(document(member(row("g", M=10)), codes={"Stranger": {"own": 1}}))
    result = command(model, ["Stranger"], plugins=[plugin(**hooks)])
    assert result.status == "not_checked"
    assert "The plugin Stranger did not load" in result.warnings[0]
    assert words in result.warnings[0]


def fails(*_):
    raise KeyError("oops")


@pytest.mark.parametrize("command", [compliance.check, compliance.audit])
@pytest.mark.parametrize(
    "broken",
    [
        {"scope": fails},
        {"rules": [Rule("check", "Check", lambda job: sys.exit(0))]},
        {"rules": [Rule("check", "Check", fails)]},
        {"rules": [Rule("check", "Check", lambda job: None)]},
        {"rules": [Rule("check", "Check", lambda job: [True])]},
        {"rules": [Rule("check", "Check", lambda job: NotApplicable())]},
        {"rules": [Rule("check", "Check", lambda job: job.tables.value("no.such"))]},
    ],
)
def test_a_rule_that_raises_is_not_checked(command, broken):
    with pytest.warns(RuntimeWarning):
        result = with_code(replace(SOUND, assessment=Assessment("current"), **broken), command)
    check = result.members[0].codes["x"].checks[0]
    assert (result.status, "plugin x failed" in check.notes[0]) == ("not_checked", True)


@pytest.mark.parametrize("part", ["basis", "stations", "tendon_forces", "end_blocks"])
def test_a_failure_beside_the_rules_is_noted(part):
    with pytest.warns(RuntimeWarning):
        result = with_code(replace(SOUND, **{part: fails}), fields=beam([5], uniform("g", 5)))
    assert result.status == "not_checked"
    assert "oops" in result.members[0].codes["x"].find("plugin").notes[0]


def test_a_design_does_not_pass_when_its_stations_were_not_found():
    model = compliance.Model.model_validate(document(beam([5], uniform("g", 5), exposure="XC1")))
    ec2 = Registry().codes["ec2"]

    def designed(**parts):
        twin = replace(ec2, id="x", **parts)
        return compliance.design(model, ["x"], plugins=[plugin(compliance_codes=lambda: [twin])])

    assert designed().status == "pass"
    with pytest.warns(RuntimeWarning):
        found = designed(stations=fails)
    assert (found.status, "oops" in found.members[0].codes["x"].notes[0]) == ("not_checked", True)


def test_an_audit_does_not_set_aside_a_plugin_that_did_not_load():
    """It may have brought today's code."""
    model = compliance.Model.model_validate(document(member(row("g", M=10)), audit={"original": "x"}))
    sound, broken = plugin(compliance_codes=lambda: [SOUND]), type("Broken", (), {})()
    assert compliance.audit(model, ["x"], plugins=[sound]).status == "pass"
    assert compliance.audit(model, ["x", "Broken"], plugins=[sound, broken]).status == "not_checked"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace("value = 1", 'value = "one"'), r"x\.a\.b\.value: must be finite numbers"),
        (TABLE.replace('source = "s"\n', ""), r"x\.a\.b\.source: is missing"),
        (TABLE + 'unit = "psi"', r"x\.a\.b: unknown unit"),
        (TABLE + "at = [1, 2]", r"x\.a\.b: value must be a list of 2"),
        (TABLE.replace('code = "x"', ""), "code: is missing"),
        (
            TABLE.replace('"x"', '"ec2"').replace("a.b", "steel.gamma_s"),
            r"ec2\.steel\.gamma_s: belongs to another code",
        ),
        (TABLE + "= 1", "line 7"),
    ],
)
def test_a_wrong_table_is_refused_with_its_file_and_key(tmp_path, text, message):
    (tmp_path / "t.toml").write_text(text)
    with pytest.raises(compliance.InputError, match=rf"t\.toml: {message}"):
        with_code(replace(SOUND, year=2030, tables=[tmp_path / "t.toml"]))


def test_an_assessment_names_only_entries_that_exist():
    with pytest.raises(compliance.InputError, match=r"factors\.gamma: is named in the code's assessment"):
        with_code(replace(SOUND, assessment=Assessment(load_factors=["factors.gamma"])))


def test_the_reader_hook(tmp_path):
    def read(file):
        first, M = np.zeros(1, dtype=int), np.array([float(file.content) * 1e6])
        return [ForceRows(file.name, first + 1, *(Labels([name], first) for name in "Rsu"), {"M": M, "V": 0 * M})]

    stranger, model = plugin(compliance_force_readers=lambda: {".M": read}), save(tmp_path, document(member()))
    for content, words in (("nan", "no number"), ("x", "failed on it"), ("100", None)):
        (tmp_path / "one.m").write_text(content)
        if words:
            with pytest.raises(compliance.InputError, match=words):
                compliance.load(model, tmp_path / "one.m", plugins=[stranger])
    result = compliance.check(compliance.load(model, tmp_path / "one.m", plugins=[stranger]), ["ec2"])
    assert result.members[0].codes["ec2"].find("bending").utilisation == pytest.approx(100 / 170.0, rel=1e-3)


@pytest.mark.parametrize(("command", "hook"), [("check", "report"), ("audit", "report"), ("design", "design")])
def test_the_writer_hooks(cli, tmp_path, monkeypatch, command, hook):
    from compliance.engine.registry import Registry

    writers = {".txt": lambda result, options: f"{result.members[0].id} {options.language.tag}".encode(), ".bad": fails}
    stranger = plugin(**{f"compliance_{hook}_writers": lambda: writers})
    monkeypatch.setattr("compliance.cli.commands.Registry", lambda: Registry([stranger]))
    model = save(tmp_path, document(member(row(M=10))))
    cli(command, model, "--code", "ec2", "--report", "r.txt", "--lang", "hr")
    assert (tmp_path / "r.txt").read_text() == "R hr"
    status, _, err = cli(command, model, "--code", "ec2", "--report", "r.bad")
    assert (status, "oops" in err, (tmp_path / "r.bad").exists()) == (2, True, False)
