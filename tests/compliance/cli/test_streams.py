"""A reader that leaves early, and words that would steer the terminal."""

import json
import os
import re
import subprocess
import sys

import pytest

from support import MODELS, document, member, row, save, stirrups

ORDERS = r"\u001b[2J\u009b1m\u0007\u0008\u007f\u202e\r\nResult: forged"
"""As TOML spells them."""


def unread(folder, *arguments, errors_too=False):
    """Runs the command into a pipe whose reader has left."""
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "compliance", *arguments]
    done = subprocess.run(command, cwd=folder, stdout=writer, stderr=writer if errors_too else subprocess.PIPE)
    os.close(writer)
    return done.returncode, done.stderr


@pytest.mark.parametrize(("command", "moment", "status"), [("check", 10, 3), ("design", 10, 3), ("audit", 900, 1)])
def test_the_files_and_the_status_outlast_the_reader(tmp_path, command, moment, status):
    model = save(tmp_path, document(member(row(M=moment), stirrups=stirrups(8, 150))))
    assert unread(tmp_path, command, model, "--code", "ec2", "--report", "r.html", "--json", "r.json") == (status, b"")
    assert "</html>" in (tmp_path / "r.html").read_text("utf-8")
    assert json.loads((tmp_path / "r.json").read_text("utf-8"))["members"]


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["check", MODELS / "beam.toml", "--code", "ec2", "--json", "-", "--report", "r.csv"], 0),
        (["check", "missing.toml"], 2),
        (["schema"], 0),
        (["--help"], 0),
    ],
)
def test_the_status_outlasts_the_reader_of_both_streams(tmp_path, arguments, status):
    assert unread(tmp_path, *arguments, errors_too=True)[0] == status
    assert (tmp_path / "r.csv").exists() is ("r.csv" in arguments)


def steering(folder, content):
    path = save(folder, content)
    path.write_text(path.read_text("utf-8").replace("@", ORDERS), "utf-8")
    return path


def assert_harmless(text):
    assert r"\u001b[2J" in text
    assert not re.search(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]|^Result: forged", text, re.MULTILINE)


@pytest.mark.parametrize("command", ["check", "design", "audit"])
def test_results_and_warnings_steer_no_terminal(cli, tmp_path, command):
    fields = member(row("g", at="a@", M=30), row("p", at="b@", M=10), id="B@")
    status, out, err = cli(command, steering(tmp_path, document(fields, project={"name": "P@"})), "--code", "ec2")
    assert (status != 2, "Warning" in out) == (True, True)
    assert_harmless(out + err)


def test_nor_does_json_which_keeps_its_values(cli, tmp_path):
    out = cli("check", steering(tmp_path, document(member(row(M=1), id="B@"))), "--code", "ec2", "--json", "-")[1]
    assert_harmless(out)
    assert json.loads(out)["members"][0]["id"] == json.loads(f'"B{ORDERS}"')


@pytest.mark.parametrize("changes", [{"concrete": "@"}, {"@": 1}, {"id": "@", "kind": "bean"}])
def test_nor_does_an_error(cli, tmp_path, changes):
    status, _, err = cli("check", steering(tmp_path, document(member(row(M=1), **changes))))
    assert status == 2
    assert_harmless(err)


@pytest.mark.parametrize("line", ["R,s,u,1,\x1b[2J", "X\x1b[2J,s,u,1,1", "R,s\x1b[2J,u,1,900"])
def test_nor_does_a_table(cli, tmp_path, line):
    (tmp_path / "f.csv").write_text(f"member,at,case,V [kN],M [kNm]\nR,t,u,1,1\n{line}\n")
    _, out, err = cli("check", save(tmp_path, document(member())), "--forces", "f.csv", "--code", "ec2")
    assert_harmless(out + err)


def test_nor_does_a_warning_of_python():
    script = "import warnings, compliance.cli.streams as s; s.set_up(); warnings.warn('\\x1b[2J')"
    assert_harmless(subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr)
