"""`compliance init --from`."""

import tomllib

import pytest

import compliance
from exports import cells, xlsx
from support import bars, rectangle, save, stirrups

FILL_IN = "FILL IN"
FORCES = "TABLE: x\nStory,{},Unique Name,Output Case,Case Type,Station,P,V2,M3\n,,,,,m,kN,kN,kN-m\n"
CASES = (("Dead", "LinStatic"), ("Live", "LinStatic"), ("Modal", "LinModEigen"), ("U", "Combination"))


def forces(kind, *members):
    rows = (f"{place},{case},{type_},0,-10,5,8\n" for place in members for case, type_ in CASES)
    return FORCES.format(kind) + "".join(rows)


ETABS = {
    "Element Forces - Beams": forces("Beam", "L1,B1,1", "L2,B1,2", "L1,B2,3"),
    "Element Forces - Columns": forces("Column", "L1,C1,4", "L2,C1,5"),
    "Frame Assigns - Sect Prop": """TABLE: x
Story,Label,UniqueName,Shape,Section Property
,,,,
L1,B1,1,Concrete Rectangular,V30*50
L2,B1,2,Concrete Rectangular,V30*50
L1,B2,3,Steel Tube,O100
L1,C1,4,Concrete Rectangular,S40
L2,C1,5,Concrete Rectangular,V30*50""",
    "Frame Sec Def - Conc Rect": """TABLE: x
Name,Material,Depth,Width
,,mm,m
V30*50,C30/37,500,0.3
S40,4000Psi,450,0.4""",
    "Load Pattern Definitions": "TABLE: x\nName,Type\n,\nDead,Dead\nLive,Live\nU,Dead",
}
SAF = {
    "StructuralMaterial": "Name,Type,Quality\nM1,Concrete,C25/30",
    "StructuralCrossSection": "Name,Material,Shape,Parameters [mm]\nCS1,M1,Rectangle,600;250\nCS2,M1,Circle,400",
    "StructuralCurveMember": "Name,Cross section,Type\nB1,CS1,General\nB2,CS2,Column",
    "StructuralLoadGroup": "Name,Load group type,Relation\nLG2,Variable,Exclusive\nLG3,Seismic,Standard",
    "StructuralLoadCase": "Name,Action type,Load group\nG,Permanent,LG1\nW,Variable,LG2\nE,Variable,LG3",
    "StructuralLoadCombination": "Name,Category,National standard\nS,According National Standard,EN-SLS Frequent",
    "ResultInternalForce1D": "Member,Load case,Load combination,Section at [m],N [kN],Vz [kN],My [kNm]\n"
    + "".join(f"{name},{case},0,0,1,2\n" for name in ("B1", "B2") for case in ("G,", "W,", "E,", ",S")),
}


def drafted(cli, tmp_path, export, name="model.toml"):
    if isinstance(export, dict):
        path = xlsx(tmp_path, {sheet: cells(table) for sheet, table in export.items()})
    else:
        (path := tmp_path / "forces.csv").write_text(export, "utf-8")
    assert cli("init", name, "--from", path)[0] == 0
    return tomllib.loads((tmp_path / name).read_text("utf-8"))


def filled(content):
    for case in content["cases"].values():
        case |= {key: {"kind": "ultimate", "category": "B"}[key] for key in case if case[key] == FILL_IN}
    for member in content["members"]:
        member |= {"concrete": "C30/37", "exposure": "XC1", "stirrups": stirrups(8, 150)}
        member |= {"bars": [bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)]}
        member |= {"kind": "beam"} if member["kind"] == FILL_IN else {}
        member |= {"section": rectangle(200, 400)} if FILL_IN in member["section"].values() else {}
        member |= {"buckling": {"length": "3 m", "braced": True}} if "buckling" in member else {}
    return content


def test_an_etabs_workbook(cli, tmp_path):
    content = drafted(cli, tmp_path, ETABS)
    assert content["cases"] == {
        "Dead": {"kind": "permanent"},
        "Live": {"kind": "variable", "category": FILL_IN},
        "U": {"kind": FILL_IN},
    }
    assert [(m["ids"], m["kind"], m["concrete"], *m["section"].values()) for m in content["members"]] == [
        (["B1"], "beam", "C30/37", "rectangle", "30 cm", "50 cm"),
        (["B2"], "beam", FILL_IN, FILL_IN, FILL_IN, FILL_IN),
        (["C1 (L1)"], "column", FILL_IN, "rectangle", "40 cm", "45 cm"),
        (["C1 (L2)"], "column", "C30/37", "rectangle", "30 cm", "50 cm"),
    ]
    status, _, errors = cli("check", "model.toml")
    assert status == 2
    assert "cases.Live: fill in category" in errors
    assert "member columns S40: fill in concrete, exposure, bars, stirrups, buckling" in errors

    model = compliance.load(save(tmp_path, filled(content)))
    widths = {"B1 (L1)": 300, "B1 (L2)": 300, "B2": 200, "C1 (L1)": 400, "C1 (L2)": 300}
    assert {m.id: m.outline.width for m in model.members} == widths
    assert model.imported.complete
    assert not any(m.force_table.gaps for m in model.members)


def test_a_saf_workbook(cli, tmp_path):
    content = drafted(cli, tmp_path, SAF)
    assert content["cases"] == {
        "G": {"kind": "permanent"},
        "W": {"kind": "variable", "category": FILL_IN, "one_of": "LG2"},
        "E": {"kind": FILL_IN},
        "S": {"kind": "service", "combination": "frequent"},
    }
    assert [(m["kind"], m["concrete"], m["section"]) for m in content["members"]] == [
        (FILL_IN, "C25/30", {"shape": "rectangle", "width": "25 cm", "height": "60 cm"}),
        ("column", "C25/30", {"shape": "circle", "diameter": "40 cm"}),
    ]


def test_a_user_s_text_stays_text(cli, tmp_path):
    names = ['a"b', "c\\d", "e] # f", "čelo\x7f", "others"]
    rows = "".join(f"{name}\ta\t{name}\t0\t1\t2\n" for name in names)
    content = drafted(cli, tmp_path, "member\tat\tcase\tN [kN]\tV [kN]\tM [kNm]\n" + rows)
    assert (list(content["cases"]), content["members"][0]["ids"]) == (names, names)
    assert content["members"][0]["id"] not in names


def test_signs_and_units_are_left_to_the_user(cli, tmp_path):
    content = drafted(cli, tmp_path, "Štap;x;Opt;N1;T2;M3\n7;a;I;1;2;3\n")
    assert content["forces"]["columns"] == {"member": "Štap", "at": "x", "case": "Opt", "N": "N1", "V": "T2", "M": "M3"}
    assert {*content["forces"]["signs"].values(), *content["forces"]["units"].values()} == {FILL_IN}
    assert (list(content["cases"]), content["members"][0]["ids"]) == (["I"], ["7"])
    assert "forces.signs: fill in N, M" in cli("check", "model.toml")[2]


@pytest.mark.parametrize(
    ("table", "key"),
    [
        ("Nr;Mesto;Teret;N1 [kN];T2 [kN];M3 [kNm]\n7;a;I;1;2;3\n", "forces.columns: fill in member, at, case"),
        ("member;at;case;V [kN];M [kNm]\nR;a;u;1,5;1.234\n", "forces: fill in decimal"),
        ("Load case: G\nID;x [m];N [kN];Tz' [kN];My' [kNm]\nB;0;0;1;2\n", "forces.signs: fill in N, M"),
    ],
)
def test_what_the_table_leaves_in_doubt_is_asked(cli, tmp_path, table, key):
    drafted(cli, tmp_path, table)
    assert key in cli("check", "model.toml")[2]


def test_the_table_is_found_from_the_model_s_folder(cli, tmp_path):
    (tmp_path / "models").mkdir()
    assert drafted(cli, tmp_path, SAF, "models/a.toml")["forces"]["files"] == ["../forces.xlsx"]


def test_nothing_is_written_over_or_left_behind(cli, tmp_path):
    (tmp_path / "notes.csv").write_text("a,b\n1,2\n")
    for export in ("notes.csv", "missing.xlsx"):
        status, _, errors = cli("init", "--from", export)
        assert (status, export in errors, (tmp_path / "model.toml").exists()) == (2, True, False)
    assert cli("init", "notes.csv", "--from", "notes.csv")[0] == 2
    assert (tmp_path / "notes.csv").read_text() == "a,b\n1,2\n"
