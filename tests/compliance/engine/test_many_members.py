"""Members that share their work, and processes that share the members."""

import json

import pytest

import compliance
from compliance.results.verdicts import Status
from exports import read
from support import ROOT, bars, girder, member, stirrups, tee

HEAD = "member,at,case,N [kN],V [kN],M [kNm]\n"
FRAME = ROOT / "examples" / "frame.toml"


def sound(name="R", **changes):
    """Passes under EC2 with the rows below."""
    fields = {"id": name, "exposure": "XC1", "stirrups": stirrups(8, 150), "checked_elsewhere": ["deflection"]}
    return member(**fields | changes)


def rows(*names, M=40):
    return "".join(f"{name},s,g,0,20,{M}\n{name},s,p,0,10,20\n" for name in names)


KINDS = {
    "beam": sound("B*", concrete="MB30", section=tee(900, 120, 300, 500)),
    "slab": sound("B*", kind="slab", stirrups=None, span={"length": "4 m", "system": "end"}, checked_elsewhere=[]),
    "column": sound(
        "B*",
        kind="column",
        bars=[bars(3, 20, from_bottom=50, lap=900), bars(3, 20, from_top=50)],
        buckling={"length": "5 m", "braced": True},
    ),
    "prestressed": {k: v for k, v in girder()["members"][0].items() if k not in ("spans", "loads")} | {"id": "B*"},
}


@pytest.mark.parametrize("kind", KINDS)
def test_members_that_share_a_definition_get_what_each_gets_alone(tmp_path, kind):
    forces = [(0, 0, 0, 0), (0, 30, 60, 0), (-900, 10, -45, 0), (80, 200, 150, 0), (-300, 5, 30, 12), (-20, 5, 9, 4)]
    head = HEAD[:-1] + ",Mz [kNm]\n"
    lines = [f"B{i},s,g,{N},{V},{M},{M_z}\nB{i},s,p,0,{V / 2},{M / 3},0\n" for i, (N, V, M, M_z) in enumerate(forces)]
    together = compliance.check(read(tmp_path, head + "".join(lines), KINDS[kind]), working=None)
    for line, found in zip(lines, together.members, strict=True):
        assert compliance.check(read(tmp_path, head + line, KINDS[kind])).members[0].to_dict() == found.to_dict()


def test_a_changed_copy_shares_nothing_stale(tmp_path):
    model = read(tmp_path, HEAD + rows("B1", "B2"), sound("B*"))
    weak = model.members[1].model_copy(update={"bars": []})
    result = compliance.check(model.model_copy(update={"members": [model.members[0], weak]}), ["ec2"])
    assert [found.status for found in result.members] == [Status.PASS, Status.FAIL]


def test_jobs_change_no_byte(cli):
    one, three = (cli("check", FRAME, "--json", "-", "--jobs", jobs) for jobs in (1, 3))
    assert one == three
    assert len(json.loads(one[1])["members"]) == 24
