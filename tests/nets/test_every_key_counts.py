"""Change any key of a model: the result changes, or the input is refused, or the output says that it was not used.

The keys come from the model's schema, so a new one fails here until a specimen states it.
"""

import pytest

import compliance
from compliance.model import Member, Model
from exports import xlsx
from keys import (
    LABELS,
    REGISTRY,
    changed,
    checked,
    ignored,
    makes_no_difference,
    other_values,
    schema,
    stated,
    value_at,
)
from specimens import BY_FORCES, CASES, COLUMN, FURTHER, KINDS, ON_SPANS, at
from support import document, row, save, single, stirrups, uniform


def model_of(fields, *others, **top):
    return document({"id": "M"} | fields, *others, **({"cases": CASES} | top))


@pytest.mark.thorough(every=11)
@pytest.mark.parametrize("name", [*KINDS, *FURTHER])
def test_every_key_of_a_member_counts(name):
    options = {"ec2": {"steel_branch": "inclined"}} if name.startswith("own") else {}
    assert ignored(model_of((KINDS | FURTHER)[name], codes=options), within=("members",)) == []


def grafts():
    """For each optional key of a member, and of the tables in it, a value from some specimen."""
    found = {}
    for fields in (*KINDS.values(), *FURTHER.values()):
        for table, key, path, field in stated(Member, {"id": "M"} | fields):
            value = value_at({"id": "M"} | fields, path)
            if not field.is_required() and key not in LABELS.get(table, ()):
                usual = (field.default, "25 kN/m3", "45°")
                found.setdefault(
                    (table, key), [other for other in (value, *other_values(value, field)[:3]) if other not in usual]
                )
    return found


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("name", KINDS)
def test_no_kind_of_member_accepts_a_key_and_ignores_it(name):
    fields = KINDS[name] | {"concrete": {"name": KINDS[name]["concrete"]}}
    content = model_of(fields)
    before = checked(content)
    places = {"Member": ("members", 0)}
    for table, _, path, _ in stated(Model, content):
        places.setdefault(table, path[:-1])
    # A lone span is the first, and given forces have no weight added: to say so changes nothing, and is no loss.
    restated = {("Load", "span"), ("Member", "self_weight")}
    silent = [
        (table, key)
        for (table, key), values in grafts().items()
        if (table, key) not in restated and table in places and key not in value_at(content, places[table])
        if makes_no_difference(before, (checked(changed(content, (*places[table], key), value)) for value in values))
    ]
    assert not silent, str(silent)


SITUATIONS = model_of(
    COLUMN
    | {
        "forces": [
            *at("head", N=-700, M=30, V=8),
            row("w1", "head", M=-60, V=10),
            row("w2", "head", N=400, M=-20, V=10),
            row("E1", "head", N=-100, M=40, V=20),
            row("E2", "head", N=-100, M_z=40, V_y=20),
            row("A", "head", M=150, V=60),
            row("U", "head", N=-1900, M=10, V=8),
            row("S", "head", N=-300, M=110),
        ]
    },
    cases=CASES
    | {name: {"kind": "variable", "category": "wind", "reversible": True, "one_of": "wind"} for name in ("w1", "w2")}
    | {"E1": {"kind": "seismic", "direction": "x", "spectrum": True}, "E2": {"kind": "seismic", "direction": "y"}}
    | {"A": {"kind": "accidental"}, "U": {"kind": "ultimate", "situation": "seismic"}}
    | {"S": {"kind": "service", "combination": "quasi-permanent"}},
    seismic={"ductility": "low"},
)
STAGED = model_of(
    KINDS["pretensioned"] | {"spans": ["10 m", "8 m"], "loads": [uniform(name, 4) for name in ("g", "early", "p")]},
    cases={
        "g": {"kind": "permanent", "age": "60 days"},
        "early": {"kind": "permanent", "at_transfer": True},
        "p": {"kind": "variable", "category": "B", "patterned": True},
    },
)
OPTIONS = {
    "pnb71": {"bar_stress": "200 MPa", "stirrup_stress": "150 MPa"},
    "bab87": {"strut_angle": "40°", "allowable_stresses": False},
    "ec2": {"annex": "croatia", "steel_branch": "horizontal", "concrete_law": "block", "cot_theta": 1.2}
    | {"prestress_measured": False, "waive_steel_below_f_ctm": False, "raised_transfer_limit": False},
}
WITH_OPTIONS = [
    model_of(fields, codes=OPTIONS) for fields in (ON_SPANS, KINDS["pretensioned"], KINDS["post-tensioned"])
]
LIMITS = {"edge": "12 MPa", "centric": "8 MPa", "tau_a": "0.8 MPa", "tau_b": "2.2 MPa"}
LIMITS |= {"steel": "240 MPa", "plain_steel": "140 MPa"}
WITH_LIMITS = model_of(COLUMN | {"stirrups": stirrups(8, 200, "GA 240/360")}, codes={"bab87": {"allowable": LIMITS}})


@pytest.mark.thorough
@pytest.mark.parametrize("content", [SITUATIONS, STAGED], ids=["situations", "staged"])
def test_every_key_of_a_case_counts(content):
    assert ignored(content, within=("cases",)) + ignored(content, within=("seismic",)) == []


@pytest.mark.thorough
def test_every_option_counts_for_some_member():
    assert set.intersection(*(set(ignored(content, within=("codes",))) for content in WITH_OPTIONS)) == set()


def test_every_quoted_limit_counts():
    assert ignored(WITH_LIMITS, within=("codes",)) == []


def through_a_file(folder, command):
    def outcome_of(content):
        try:
            return command(compliance.load(save(folder, content))).to_dict()
        except compliance.InputError:
            return None

    return outcome_of


DESIGNED = model_of(
    BY_FORCES
    | {
        "design": {"steel": "B500B", "diameter": "20 mm", "stirrup_diameter": "8 mm", "cover": "30 mm"}
        | {"axis_distance": "50 mm", "strains": ["3 ‰", "10 ‰"]}
    }
)
SURVEYS = [
    BY_FORCES
    | {
        "survey": {
            "cores": ["30 MPa", "33 MPa", "35 MPa"],
            "section": BY_FORCES["section"],
            "cover": {"bottom": "30 mm", "top": "30 mm"},
            "corrosion": {"bars": "5 %", "stirrups": "5 %"},
            "forces": [row("p", "mid", M=50), row("p", "end", V=30)],
        },
        "quoted": [{"check": "bending", "symbol": "capacity", "value": "300 kNm", "code": "bab87"}],
    },
    FURTHER["polygon"] | {"survey": {"cubes": ["30 MPa", "33 MPa", "35 MPa"], "cover": {"sides": "30 mm"}}},
    KINDS["pretensioned"] | {"survey": {"broken_strands": [{"tendon": 1, "count": 1}], "loads": [uniform("p", 5)]}},
    KINDS["pretensioned"] | {"survey": {"corrosion": {"strands": "5 %"}}},
    BY_FORCES
    | {
        "survey": {"cores": [f"{30 + n} MPa" for n in range(8)], "evaluation": "EN 13791", "reduced_gamma_c": True}
        | {"core_size": {"diameter": "100 mm", "length": "100 mm"}}
    },
]
AUDIT = {"original": "bab87", "current": "ec2", "built": 1990, "tolerance": "1 %"}
UNITS = {"length": "mm", "span": "m", "diameter": "mm", "area": "mm2", "force": "kN", "moment": "kNm"}
UNITS |= {"stress": "MPa", "line_load": "kN/m", "unit_weight": "kN/m3"}


STOCKED = model_of(BY_FORCES | {"design": {"steel": {"yield_strength": "500 MPa", "diameters": [16.0]}}})


@pytest.mark.parametrize("content", [DESIGNED, STOCKED])
def test_every_choice_of_a_design_counts(tmp_path, content):
    designing = through_a_file(tmp_path, lambda model: compliance.design(model, ["ec2"]))
    assert ignored(content, designing, ("members", 0, "design")) == []


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("fields", SURVEYS)
def test_every_key_of_a_survey_counts(tmp_path, fields):
    # Without a variable load there is nothing to rate, which is what takes an audit its time.
    content = model_of(fields, audit=AUDIT, cases=CASES | {"p": {"kind": "other"}})
    auditing = through_a_file(tmp_path, lambda model: compliance.audit(model, ["bab87", "ec2"]))
    for within in (("members", 0, "survey"), ("members", 0, "quoted"), ("audit",))[: 3 if "quoted" in fields else 1]:
        assert [path for path in ignored(content, auditing, within) if "forces" not in path] == []


ADDED = model_of(ON_SPANS, audit={"added": "g"})


def test_the_added_case_counts(tmp_path):
    assert ignored(ADDED, through_a_file(tmp_path, lambda model: compliance.audit(model, ["ec2"])), ("audit",)) == []


BARE = model_of(
    BY_FORCES
    | {
        "concrete": {"f_ck": 30, "unit_weight": 25},
        "section": {"shape": "rectangle", "width": 300, "height": 550},
        "bars": [{"area": 1200, "diameter": 20, "from_bottom": 50, "steel": "B500B"}],
        "span": {"length": 6, "system": "simple"},
        "forces": [{"at": "a", "case": "g", "V": 50, "M": 80}],
    },
    ON_SPANS | {"id": "S", "concrete": {"f_ck": 30, "unit_weight": 25}, "loads": [{"case": "g", "uniform": 10}]},
    units=UNITS,
    project={"name": "Test", "codes": ["ec2"], "overrides": ["office.toml"]},
)
OTHER_UNITS = {
    "mm": "cm",
    "m": "dm",
    "mm2": "cm2",
    "kN": "t",
    "kNm": "tm",
    "MPa": "kN/cm2",
    "kN/m": "t/m",
    "kN/m3": "t/m3",
}


def test_every_unit_and_setting_of_the_project_counts(tmp_path):
    (tmp_path / "office.toml").write_text("[ec2.concrete.alpha_cc]\nvalue = 0.85\n")
    checking = through_a_file(tmp_path, compliance.check)
    before = checking(BARE)
    for key, unit in UNITS.items():
        assert checking(changed(BARE, ("units", key), OTHER_UNITS[unit])) != before, key
    assert ignored(BARE, checking, ("project",)) == []


TABLE = """Bar;Floor;Point;Case;Step;FX;FY;FZ;MX;MY;MZ;From end;Remark
B1;L1;0;1;Max;-30,5;8;60;3;-40;4;0;a
B1;L1;4;1;Max;30,5;8;60;3;50;4;0;a
B1;L1;0;1;Min;-40,5;8;50;3;-50;4;0;a
B1;L1;4;1;Min;40,5;8;50;3;40;4;0;a
B1;L1;0;9;;0;0;0;0;1,250;0;0;a
X1;L1;0;1;Max;0;0;0;0;1;0;0;a
"""
HEADINGS = {"member": "Bar", "storey": "Floor", "at": "Point", "case": "Case", "step": "Step", "x": "From end"}
HEADINGS |= {"N": "FX", "V_y": "FY", "V": "FZ", "M_T": "MX", "M": "MY", "M_z": "MZ"}
READING = {
    "files": "forces.csv",
    "columns": HEADINGS,
    "signs": {"N": "tension", "M": "sagging", "M_z": "left"},
    "end_forces": False,
    "units": {"force": "kN", "moment": "kNm", "length": "m"},
    "decimal": ",",
    "cases": {"1": "g"},
    "ignore_cases": ["9"],
    "ignore_members": ["X1"],
    "ignore_columns": ["Remark"],
    "absent_cases": {"p": ["B1"]},
    "negligible": {"N": "30 kN", "V_y": "6 kN", "M_z": "3 kNm", "M_T": "2 kNm"},
}
AWAITING = {key: value for key, value in FURTHER["polygon"].items() if key != "forces"} | {"id": "first", "ids": ["B*"]}
AWAITING["bars"] = [single(20, (50, 50), (200, 50), (350, 500))]
TABLED = [model_of(AWAITING, forces=READING), model_of(AWAITING, forces={"files": "forces.xlsx", "sheets": ["A"]})]


@pytest.mark.parametrize("content", TABLED)
def test_every_key_for_reading_a_table_counts(tmp_path, content):
    (tmp_path / "forces.csv").write_text(TABLE)
    plain = ["member", "at", "case", "V [kN]", "M [kNm]"]
    xlsx(tmp_path, {"A": [plain, ["B1", "a", "g", 10, 50]], "B": [plain, ["B2", "a", "g", 10, 50]]})
    checking = through_a_file(tmp_path, lambda model: compliance.check(model, ["ec2"], working=None))
    assert ignored(content, checking, ("forces",)) + ignored(content, checking, ("members", 0, "ids")) == []


def test_the_specimens_state_every_key_of_the_schema():
    members = [*KINDS.values(), *FURTHER.values(), *SURVEYS]
    models = [
        *map(model_of, members),
        SITUATIONS,
        STAGED,
        DESIGNED,
        STOCKED,
        *WITH_OPTIONS,
        WITH_LIMITS,
        model_of(ON_SPANS, audit=AUDIT),
        ADDED,
        BARE,
        *TABLED,
    ]
    tried = {(table, key) for content in models for table, key, _, _ in stated(Model, content)}
    every = {*schema(Model), *(pair for code in REGISTRY.codes.values() for pair in schema(code.options))}
    assert {(table, key) for table, key in every - tried if key not in LABELS.get(table, ())} == set()
