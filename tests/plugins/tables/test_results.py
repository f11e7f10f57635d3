"""Results as CSV and XLSX."""

import csv
import io

import openpyxl
import pytest

from exports import files
from support import member, stirrups

HEAD = "member,at,case,N [kN],V [kN],M [kNm]\n"


def sound(name="R", **changes):
    """Passes under EC2 with the rows below."""
    fields = {"id": name, "exposure": "XC1", "stirrups": stirrups(8, 150), "checked_elsewhere": ["deflection"]}
    return member(**fields | changes)


def rows(*names, M=40):
    return "".join(f"{name},s,g,0,20,{M}\n{name},s,p,0,10,20\n" for name in names)


def test_results_as_tables_hold_no_formula(cli, tmp_path):
    names = ["=1+1", "+A1", "-2", "@SUM(A1)", "a;=B1", "<r>x</r>"]
    model, table = files(tmp_path, HEAD + rows(*names), sound("*"))
    cli("check", model, "--forces", table, "--code", "ec2", "--report", "r.csv", "--report", "r.xlsx")
    lines = list(csv.DictReader(io.StringIO((tmp_path / "r.csv").read_text("utf-8-sig"))))
    bending = [line for line in lines if line["check"] == "bending"]
    assert [line["member"] for line in bending] == ["'=1+1", "'+A1", "'-2", "'@SUM(A1)", "a;'=B1", "<r>x</r>"]
    assert float(bending[0]["utilisation"]) == pytest.approx(84 / 170.0, rel=1e-3)
    cells = [line for line in openpyxl.load_workbook(tmp_path / "r.xlsx").active if line[2].value == "bending"]
    assert [(line[0].value.strip(), line[0].data_type) for line in cells] == [(name, "s") for name in names]
    assert cells[0][5].value == pytest.approx(84 / 170.0, rel=1e-3)


def test_the_regional_table_of_results(cli, tmp_path):
    model, table = files(tmp_path, HEAD + rows("R"), sound())
    cli("check", model, "--forces", table, "--code", "ec2", "--report", "r.csv", "--lang", "hr")
    assert ";pass;0,494" in (tmp_path / "r.csv").read_text("utf-8-sig")
