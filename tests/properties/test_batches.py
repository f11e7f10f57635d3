"""Members that are checked together get what each gets alone: every verdict, figure, note and source."""

import json
import os
import random
from dataclasses import replace

import pytest

import compliance
from compliance.designing import trials as design_trials
from compliance.engine import trials
from compliance.plugin import hookimpl
from compliance.results import runs
from compliance.signing.recompute import _differences
from compliance_ec2 import CODE
from specimens import BY_FORCES, COLUMN, FURTHER, KINDS, SLAB
from support import bars, document, mat, rectangle, save, stirrups, tee

COUNT = 8
FIGURES = ("demand", "capacity", "utilisation")
SEEDS = range(int(os.environ.get("BATCH_SEEDS", 1)))
FREE = {"span": None, "checked_elsewhere": None}
BOTH_FACES = [bars(4, 20, from_bottom=50), bars(3, 20, from_top=50)]
BEAM = {"N": 150, "V": 150, "M": 150}
SPACE = BEAM | {"M_z": 30, "M_T": 15, "V_y": 60}
PILLAR = {"N": -1500, "V": 80, "M": 90, "M_z": 60, "V_y": 60}
FAMILIES = {
    "beam": (BY_FORCES | {"bars": BOTH_FACES}, BEAM),
    "twisted beam": (BY_FORCES | FREE | {"bars": BOTH_FACES, "exposure": "XD1", "dynamic": True}, SPACE),
    "tee": (BY_FORCES | {"section": tee(1500, 80, 300, 550), "checked_elsewhere": []}, {"V": 250, "M": 200}),
    "sparse stirrups": (BY_FORCES | {"stirrups": stirrups(8, 300), "end_anchorage": "250 mm"}, {"V": 90, "M": 200}),
    "deep": (BY_FORCES | {"section": rectangle(300, 1200), "laterally_restrained": True}, BEAM),
    "slab": (SLAB | {"span": {"length": "4 m", "system": "end"}}, {"N": 60, "V": 70, "M": 30}),
    "flat slab": (KINDS["flat slab"], {"V": 400}),
    "punching steel": (FURTHER["punching steel"], {"V": 500}),
    "box": (FURTHER["box"], {"V": 150, "M": 150, "M_T": 40}),
    "edge beam": (FURTHER["edge beam"], BEAM),
    "column": (COLUMN, PILLAR | {"M_T": 10}),
    "slender": (COLUMN | {"buckling": {"length": "7.5 m", "braced": True, "ends": ["start", "end"]}}, PILLAR),
    "lopsided": (COLUMN | {"bars": BOTH_FACES, "buckling": {"length": "3 m", "braced": False}}, PILLAR),
    "round": (FURTHER["round"], {"N": -1500, "V": 80, "M": 90}),
    "wall": (COLUMN | {"section": rectangle(250, 1500), "cross_bars": mat(10, 200), "stirrups": None}, PILLAR),
}
PLAIN = {"g": {"kind": "permanent"}, "p": {"kind": "variable", "category": "B"}}
LOADINGS = [
    PLAIN,
    PLAIN | {"w": {"kind": "variable", "category": "wind", "reversible": True}},
    PLAIN | {"E": {"kind": "seismic", "spectrum": False}, "A": {"kind": "accidental"}},
    {"u": {"kind": "ultimate"}, "s": {"kind": "service", "combination": "quasi-permanent"}, "g": PLAIN["g"]},
    PLAIN | {f"q{i}": {"kind": "variable", "category": "A"} for i in range(4)},
]


def table(pick, sizes, cases, stations, straight, steps):
    """From members that are hardly loaded to those that fail, with forces that vanish here and there."""
    at = "at [m]" if len(steps) > 1 else "at"
    yield f"member,{at},case," + ",".join(f"{name} [{'kNm' if name[0] == 'M' else 'kN'}]" for name in SPACE)
    for member in range(COUNT):
        levels = {name: pick.choice([0.002, 0.1, 0.4, 0.7, 1.2]) * size / len(cases) for name, size in sizes.items()}
        signs, hinged = pick.choice([(-1, 1), (0.2, 1), (-1, -0.2)]), pick.random() < 0.3
        step = pick.choice(steps)
        for case in cases:
            forces = {}
            for station in range(stations):
                for name, level in levels.items():
                    share = pick.uniform(*((0.3, 1) if level < 0 or len(sizes) == 1 else signs))
                    if not (straight and station and name[0] == "V"):
                        forces[name] = 0 if hinged and name == "M" and station == 0 else level * share
                yield f"M{member},{step * station},{case}," + ",".join(f"{forces.get(name, 0):.4f}" for name in SPACE)


def resized(pick, fields):
    """Another member of the same make."""

    def scaled(table, *keys):
        lengths = {key: float(table[key].removesuffix(" mm")) for key in keys if key in table}
        return table | {key: f"{round(size * pick.choice([0.85, 1, 1, 1.3, 1.8]))} mm" for key, size in lengths.items()}

    # A wall that grew thicker would be none.
    section = scaled(fields["section"], "height", "web", "width" * ("cross_bars" not in fields))
    changed = {"section": section, "bars": [scaled(entry, "diameter", "spacing") for entry in fields["bars"]]}
    return fields | changed | ({"stirrups": scaled(fields["stirrups"], "spacing")} if "stirrups" in fields else {})


def generated(folder, name, seed, mixed=False):
    pick, (fields, sizes) = random.Random(f"{name} {seed}"), FAMILIES[name]
    # Many cases under many forces, or on a polygon of many sides, would take minutes.
    choices = 1 if name == "round" else len(LOADINGS) - (len(sizes) > 3)
    cases = LOADINGS[(list(FAMILIES).index(name) + seed) % choices]
    straight = "ends" in fields.get("buckling", {})
    stations = 1 if "punching" in fields else 2 if straight else pick.choice([1, 2, 4])
    steps = [0.7, 2, 2, 5] if mixed else [2]
    (folder / "f.csv").write_text("\n".join(table(pick, sizes, cases, stations, straight, steps)))
    fields = {key: value for key, value in fields.items() if value is not None and key != "forces"}
    options = {"bab87": {"allowable_stresses": pick.random() < 0.4}}
    members = [resized(pick, fields) | {"id": f"M{i}"} for i in range(COUNT)] if mixed else [fields | {"id": "M*"}]
    content = document(*members, cases=cases, codes=options, seismic={"ductility": "low"})
    return compliance.load(save(folder, content), folder / "f.csv")


def described(result):
    for member in result.members:
        for name, code in member.codes.items():
            yield (member.id, name), (code.notes, code.status)
            yield (member.id, name), {"utilisation": code.utilisation or 0}
            for check in code.checks:
                fields = check.to_dict()
                figures = {key: fields.pop(key) for key in FIGURES if fields[key] is not None} | fields.pop("values")
                yield (member.id, name, check.id), (fields, check.provenance, list(figures))
                yield (member.id, name, check.id), figures


def assert_as_alone(model, monkeypatch, **arguments):
    together = compliance.check(model, working=None, **arguments)
    with monkeypatch.context() as many:
        many.setattr(runs, "MANY", 0)
        assert json.loads(together.to_json()) == json.loads(runs.as_json(together.to_dict()))
    monkeypatch.setattr(trials, "LEAST_BATCH", COUNT + 1)
    alone = compliance.check(model, working=None, **arguments)
    for (place, found), (_, expected) in zip(described(together), described(alone), strict=True):
        about = pytest.approx(expected, rel=1e-5, abs=1e-7) if isinstance(expected, dict) else expected
        assert found == about, place


@pytest.mark.thorough(every=4)
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("mixed", [False, True], ids=["one section", "many sizes"])
def test_together_as_alone(tmp_path, monkeypatch, name, seed, mixed):
    assert_as_alone(generated(tmp_path, name, seed, mixed), monkeypatch)


def test_only_a_rule_that_opts_in_gets_a_batch(tmp_path, monkeypatch):
    counts = {True: set(), False: set()}

    def counting(batched):
        return replace(CODE.rules[0], id=f"{batched}", batched=batched, run=lambda job: run(job, batched))

    def run(job, batched):
        counts[batched].add(job.count)
        return CODE.rules[0].run(job)

    class Stranger:
        @hookimpl
        def compliance_codes(self):
            return [replace(CODE, id="x", rules=[counting(True), counting(False)], tables=[tmp_path / "t.toml"])]

    text = "\n".join(path.read_text(encoding="utf-8").replace('code = "ec2"', "") for path in CODE.tables)
    (tmp_path / "t.toml").write_text('code = "x"\n' + text, encoding="utf-8")
    assert_as_alone(generated(tmp_path, "beam", 0), monkeypatch, codes=["x"], plugins=[Stranger()])
    assert (max(counts[True]) > 1, counts[False]) == (True, {1})


@pytest.mark.thorough(every=4)
@pytest.mark.parametrize("name", ["sparse stirrups", "slab", "beam"])
@pytest.mark.parametrize("command", [compliance.design, compliance.audit])
def test_a_search_among_other_sizes_finds_the_same(tmp_path, monkeypatch, command, name):
    model = generated(tmp_path, name, -list(FAMILIES).index(name), mixed=True)
    monkeypatch.setattr(runs, "MANY", 0)
    together = json.loads(command(model, ["ec2"], working=None).to_json())
    for module in (trials, design_trials):
        monkeypatch.setattr(module, "LEAST_BATCH", COUNT + 1)
    alone = json.loads(runs.as_json(command(model, ["ec2"], working=None).to_dict()))
    assert list(_differences(together, alone, ())) == []


def test_each_member_has_its_own_length(tmp_path):
    """Without V_y, the shear along y is estimated as 4 M_z over the length."""
    rows = (f"M{n},{x},g,10,10,5" for n in (2, 4, 8) for x in (0, n))
    (tmp_path / "f.csv").write_text("\n".join(["member,at [m],case,V [kN],M [kNm],M_z [kNm]", *rows]))
    fields = {key: value for key, value in BY_FORCES.items() if key not in ("forces", "span")}
    model = compliance.load(save(tmp_path, document(fields | {"id": "M*", "bars": BOTH_FACES})), tmp_path / "f.csv")
    for working in (None, ()):
        found = [
            m.codes["ec2"].find("shear.y").demand for m in compliance.check(model, ["ec2"], working=working).members
        ]
        assert found == pytest.approx([4 * 1.35 * 5 / length for length in (2, 4, 8)])
