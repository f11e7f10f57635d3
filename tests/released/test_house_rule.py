"""A plugin written for an earlier release still works. `house-rule` is that release's example: never edit it."""

import json
import tomllib
from math import pi
from pathlib import Path

import pytest

from support import beam, document, member, row, save, uniform

PLUGIN = Path(__file__).parent / "house-rule"
M_R = 300 * pi * 500 / 1.2 * 0.85 * 450 / 1e6


@pytest.fixture(autouse=True)
def house(install):
    entries = tomllib.loads((PLUGIN / "pyproject.toml").read_text(encoding="utf-8"))["project"]["entry-points"]
    ((name, module),) = entries["compliance"].items()
    install(name, module=module, folder=PLUGIN)


def test_it_is_checked_reported_and_audited(cli, tmp_path):
    """By hand: M_u = 1.5 × (10 + 12) × 5² / 8 = 103.125 kNm."""
    model = save(tmp_path, document(beam([5], uniform("g", 10), uniform("p", 12))))
    status, out, err = cli("check", model, "--code", "house", "--json", "-", "--report", "r.html", "--lang", "sr-Cyrl")
    (check,) = json.loads(out)["members"][0]["codes"]["house"]["checks"]
    assert (status, err, check["confirmed"]) == (0, "Wrote r.html\n", False)
    assert (check["demand"], check["capacity"]) == pytest.approx((103.125, M_R))
    assert "Искуствено правило бироа" in (tmp_path / "r.html").read_text("utf-8")

    audited = json.loads(cli("audit", model, "--code", "house", "--code", "ec2", "--json", "-")[1])["members"][0]
    assert audited["codes"]["house"]["rating"] == pytest.approx((M_R / 1.5 / 3.125 - 10) / 12, rel=1e-3)
    assert any("house" in difference["codes"] for difference in audited["audit"]["differences"])


def test_each_of_many_members_gets_its_own_verdict(cli, tmp_path):
    moments = range(5, 130, 5)
    (tmp_path / "f.csv").write_text(
        "member,at,case,V [kN],M [kNm]\n" + "".join(f"B{M},s,g,0,{M}\n" for M in moments), encoding="utf-8"
    )
    model = save(tmp_path, document(member(id="B*")))
    status, out, _ = cli("check", model, "--forces", "f.csv", "--code", "house", "--json", "-")
    found = {entry["id"]: entry["codes"]["house"]["utilisation"] for entry in json.loads(out)["members"]}
    assert (status, found) == (1, pytest.approx({f"B{M}": 1.5 * M / M_R for M in moments}))


def test_what_it_cannot_check_does_not_pass(cli, tmp_path):
    status, out, _ = cli("check", save(tmp_path, document(member(row("g", N=-100, M=10)))), "--code", "house")
    assert (status, "does not take axial force" in out) == (3, True)
