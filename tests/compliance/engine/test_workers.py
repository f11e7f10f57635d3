"""Designs and audits of many members: in batches, on several cores, and out of memory."""

import multiprocessing
import os
import subprocess
import sys
from dataclasses import replace
from functools import cache, partial

import pytest

import compliance
from compliance.engine import tasks, workers
from compliance.engine.registry import Registry
from compliance.plugin import Rule, hookimpl
from compliance_reports.document import render
from support import bars, document, member, row, save, stirrups

COMMANDS = pytest.mark.parametrize("command", ["design", "audit"])
MOMENTS = [*(20 + 3 * i for i in range(20)), 900]
"""No steel carries the last."""
SLOW = [
    "deflection",
    "crack_width",
    "stress.service.steel",
    "stress.service.compression",
    "shear",
    "shift",
    "ductility",
]


@pytest.fixture(scope="module")
def building(tmp_path_factory):
    folder = tmp_path_factory.mktemp("building")
    steel = {"bars": [bars(3, 20, from_bottom=50), bars(2, 12, from_top=50)], "stirrups": stirrups(8, 150)}
    beams = member(id="B*", exposure="XC1", checked_elsewhere=SLOW, **steel)
    del beams["forces"]
    rows = (f"B{i},mid,{case},{M / 4},{M / part}" for i, M in enumerate(MOMENTS) for case, part in (("g", 1), ("p", 2)))
    (folder / "forces.csv").write_text("\n".join(["member,at,case,V [kN],M [kNm]", *rows]))
    model = compliance.load(save(folder, document(beams)), folder / "forces.csv")
    return model, cache(lambda command: getattr(compliance, command)(model, ["ec2"], working=["B3"]))


def with_members(model, *ids):
    return model.model_copy(update={"members": [m for m in model.members if m.id in ids]})


@COMMANDS
def test_a_member_among_many_gets_what_it_gets_alone(building, command):
    model, of_all = building
    among = {found.id: found for found in of_all(command).members}
    for name in ("B3", "B17", "B20"):
        (alone,) = getattr(compliance, command)(with_members(model, name), ["ec2"]).members
        assert rounded(among[name].to_dict()) == rounded(alone.to_dict())


def rounded(content):
    if isinstance(content, dict):
        return {key: rounded(value) for key, value in content.items()}
    if isinstance(content, list | tuple):
        return list(map(rounded, content))
    return float(f"{content:.6g}") if isinstance(content, float) else content


@COMMANDS
def test_only_the_failing_and_the_chosen_keep_their_working(building, command):
    found = building[1](command)
    assert {m.id for m in found.members if m.worked} == {m.id for m in found.members if m.status == "fail"} | {"B3"}
    assert not all(m.worked for m in found.members)
    for one in found.members:
        code = one.codes["ec2"]
        checked = code if command == "audit" else code.proposal and code.proposal.checked
        assert not checked or bool(checked.find("bending").verifications) == one.worked
    assert "were asked for" in render(found)


@COMMANDS
@pytest.mark.parametrize("start", sorted({"spawn", "fork" if sys.platform == "linux" else "spawn"}))
def test_several_processes_give_the_same(building, command, start, monkeypatch):
    context, told = multiprocessing.get_context(start), []
    monkeypatch.setattr(multiprocessing, "get_context", lambda _: context)
    monkeypatch.setattr(tasks, "BATCH", 1)
    run = partial(getattr(compliance, command), with_members(building[0], "B3", "B20"), ["ec2"])
    found = run(jobs=2, working=None, progress=lambda *counts: told.append(counts))
    assert found.to_json() == run().to_json()
    assert not any(m.worked for m in found.members)
    assert told == [(1, 2), (2, 2)]


@COMMANDS
def test_a_member_that_is_not_there_is_refused(building, command):
    with pytest.raises(compliance.InputError, match='no member is "C1"'):
        getattr(compliance, command)(building[0], working=["C1"])


def exhausted(*_):
    raise MemoryError


def test_a_design_that_runs_out_of_memory_blames_no_plugin():
    ec2 = Registry().codes["ec2"]
    code = replace(ec2, id="x", rules=[Rule("x", "X", exhausted)], design=replace(ec2.design, basis=exhausted))
    plugin = type("Stranger", (), {"compliance_codes": hookimpl(lambda self: [code])})()
    with pytest.raises(MemoryError):
        compliance.design(compliance.Model.model_validate(document(member(row("g", M=10)))), ["x"], plugins=[plugin])


def test_a_worker_that_runs_out_of_memory_says_so():
    with pytest.raises(MemoryError):
        workers.each_member(exhausted, [[0], [1]], 2)


def vanish(_):
    os._exit(9)


def test_so_does_one_that_is_ended_for_it():
    with pytest.raises(compliance.InputError, match="lack of memory"):
        workers.each_member(vanish, [[0], [1]], 2)


PARENT = """
import multiprocessing, os, sys, time
from compliance.engine import workers

def wait(places):
    os.write(1, b"begun\\n")
    time.sleep(120)

if __name__ == "__main__":
    context = multiprocessing.get_context(sys.argv[1])
    multiprocessing.get_context = lambda _=None: context
    workers.each_member(wait, [[0], [1]], 2)
"""


@pytest.mark.parametrize("start", sorted({"spawn", "fork" if sys.platform == "linux" else "spawn"}))
def test_workers_end_with_their_parent(tmp_path, start):
    (tmp_path / "parent.py").write_text(PARENT)
    command = [sys.executable, tmp_path / "parent.py", start]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        assert [parent.stdout.readline() for _ in range(2)] == [b"begun\n"] * 2
        parent.kill()
        # The pipe closes once no worker holds it.
        assert parent.communicate(timeout=100)[0] == b""
