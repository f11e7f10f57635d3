"""What `check`, `design` and `audit` share: their options, and how they show many members."""

import re

import pytest

import compliance
from support import document, member, row, save, stirrups

every_command = pytest.mark.parametrize("command", ["check", "design", "audit"])


def test_they_take_the_same_options(cli):
    check, design, audit = (cli(name, "--help")[1].partition("Options:")[2] for name in ("check", "design", "audit"))
    assert check == design == audit
    assert "--jobs" in check


@every_command
@pytest.mark.parametrize(
    ("options", "jobs", "working"),
    [([], None, None), (["--report", "r.html"], None, ()), (["--jobs", 2, "--member", "R"], 2, ["R"])],
)
def test_jobs_and_members_are_passed_on(cli, tmp_path, monkeypatch, command, options, jobs, working):
    def calculate(model, **how):
        given.update(how)
        raise compliance.InputError

    given = {}
    monkeypatch.setitem(vars(compliance), command, calculate)
    cli(command, save(tmp_path, document(member(row(M=10)))), *options)
    assert (given["jobs"], given["working"]) == (jobs, working)


@every_command
def test_the_worst_are_listed_and_the_chosen_shown_in_full(cli, tmp_path, command):
    rows = "".join(f"B{i},s,u,{2000 if i == 21 else 1},{i}\n" for i in range(1, 22))
    (tmp_path / "f.csv").write_text(f"member,at,case,V [kN],M [kNm]\n{rows}")
    model = save(tmp_path, document(member(id="B*", stirrups=stirrups(8, 150))))
    status, out, _ = cli(command, model, "--forces", "f.csv", "--code", "ec2", "--member", "b7", "--member", "B2?")
    listed = re.findall(r"^ +(B\d+) ", out, re.MULTILINE)
    assert (status, listed[0], len(listed)) == (1, "B21", 20)
    assert sorted(re.findall(r"Member (B\d+)", out)) == ["B20", "B21", "B7"]
    assert "worst members: 20 of 21" in out
