"""Beam R resists 170.0 kNm sagging and 6.4 kNm hogging, so 100 kNm gives 0.588 only with the right axis and sign."""

import zipfile

import numpy as np
import pytest
import xlsxwriter

import compliance
from exports import CLEAN, SAP, ods, read, refusal, xls, xlsx
from support import bars, member, rectangle

R = pytest.approx(100 / 170.0, rel=1e-3)
HEAD = "member;at;case;N [kN];V [kN];M [kNm]\n"


def forces(model):
    table = model.members[0].force_table
    return table.stations, table.cases, table.values.tolist()


def bending(model):
    return compliance.check(model, ["ec2"]).members[0].codes["ec2"].find("bending")


def test_plain_layout(tmp_path):
    stations, cases, values = forces(read(tmp_path, CLEAN))
    assert (stations, cases) == (["čelo", "2.5"], ["g", "p"])
    assert values[0][:3] == [[-1500.0, 0], [40.25e3, 0], [0, 1234.5e6]]
    assert values[1][:3] == [[0, 0], [-20e3, 0], [0, 30e6]]


REGIONAL = CLEAN.replace(",", ";").replace(".", ",")
SAVED = {
    "semicolons": REGIONAL,
    "tabs": CLEAN.replace(",", "\t"),
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": REGIONAL.encode("utf-16"),
    "utf-16 without bom": CLEAN.encode("utf-16-le"),
    "windows-1250": REGIONAL.encode("cp1250"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "title": "sep=;\nSile, ram 2;;\n\n" + REGIONAL,
    "units row": CLEAN.replace("N [kN],V [kN],M [kNm]", "N,V,M\n,,,[kN],kN,(kNm)"),
    "other units": CLEAN.replace("N [kN]", "N (N)").replace("-1.5,", "-1500,"),
    "blank rows": CLEAN.replace("\n", "\n\n,,,,,\n"),
    "letters in two parts": CLEAN.replace("R,čelo,p", "R,c\u030celo,p"),
    "capitals": CLEAN.upper().replace("ČELO", "čelo", 1),
    "unicode minus": CLEAN.replace("-", "−"),
    "spaces": CLEAN.replace(",", " , "),
    "quoted": "\n".join(",".join(f'"{cell}"' for cell in line.split(";")) for line in REGIONAL.splitlines()),
    "thousands": REGIONAL.replace("1234,5", "1.234,5"),
    "thousands by spaces": REGIONAL.replace("1234,5", "1\u00a0234,5"),
    "exponent": CLEAN.replace("1234.5", "1.2345E+03"),
    "station spelt two ways": CLEAN.replace("2.5,p", "2.50,p"),
    "headings on each page": CLEAN.replace("R,2.5,g", CLEAN.splitlines()[0] + "\nR,2.5,g"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
}


@pytest.mark.parametrize("name", SAVED)
def test_as_people_save_it(tmp_path, name):
    assert forces(read(tmp_path, SAVED[name])) == forces(read(tmp_path, CLEAN))


def test_cyrillic_code_page(tmp_path):
    model = read(tmp_path, (HEAD + "Р1;поље;u;0;0;100\n").encode("cp1251"), member(id="Р1"))
    assert bending(model).location == "поље"
    assert "windows-1251" in model.warnings[0]


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_workbooks(tmp_path, write):
    head = ["member", "at", "case", "N [kN]", "V [kN]", "M [kNm]"]
    rows = [["R", "čelo", "g", -1.5, "40,25", 0], ["R", 2.5, "g", 0, 0, 1234.5], ["R", "čelo", "p", 0, -20, 0]]
    path = write(
        tmp_path, {"About": [["Frame"]], "Forces": [[], ["Title"], head, *rows, [], ["R", 2.5, "p", 0, 0, 30]]}
    )
    model = read(tmp_path, path)
    assert forces(model) == forces(read(tmp_path, CLEAN))
    assert "About" in model.warnings[0]


@pytest.mark.parametrize("write", [xlsx, xls, ods])
@pytest.mark.parametrize("cell", [None, "n/a", True])
def test_a_bad_cell_is_named(tmp_path, write, cell):
    head = [None, "member", "at", "case", "M [kNm]", "V [kN]"]
    path = write(tmp_path, {"Sile": [[], head, [None, 12, "a", "u", 5, 1], [None, 12, "b", "u", cell, 1]]})
    assert 'sheet "Sile": row 4, column E "M [kNm]"' in refusal(tmp_path, path, member(id="12"))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (HEAD + "R;a;u;0;1,5;1.234\n", 'row 2, column F "M [kNm]": "1.234" is ambiguous beside "1,5"'),
        (HEAD + "R;a;u;0;15;1.234\n", '"1.234" is ambiguous'),
        ('member,at,case,V [kN],M [kNm]\nR,a,u,1.5,"1,234"\n', '"1,234" is ambiguous beside "1.5"'),
        ("member,at,case,T [kN],M [kNm]\nR,a,u,1,2\n", "shear or torsion"),
        ("member,at,case,V,M\nR,a,u,1,2\n", 'column D "V": has no unit'),
        ("member,at,case,V [kNm],M [kNm]\nR,a,u,1,2\n", "unit of moment, not of force"),
        ("member,at,case,V [kN],M [kNm]\n,,,N,kNm\nR,a,u,1,2\n", 'gives its unit as "N"'),
        ("member,at,case,V [kN],M [kNm]\nR,a,u,1,5,2,5\n", "row 2: has a cell under no heading"),
        ("member,at,case,M [kNm],M_y [kNm]\nR,a,u,1,2\n", "gives M a second time"),
        ("membr,at,case,V [kN],M [kNm]\nR,a,u,1,2\n", 'has no column "member"'),
        (HEAD + "\nR;a;u;0;;1\n", 'row 3, column E "V [kN]": is empty'),
        (HEAD + "R;a;u;0;1\n", 'column F "M [kNm]": is empty'),
        *((HEAD + f"R;a;u;0;1;{cell}\n", "is not a number") for cell in ("nan", "inf", "-", "1_0", "1,2,3", "5 kNm")),
        (HEAD + "R;a;u;0;1;1e999\n", "too large"),
        (HEAD + ";a;u;0;1;1\n", 'column A "member": is empty'),
        (HEAD + "R;a;u;0;1;1\nr;A;U;0;1;1\n", "row 3: repeats row 2"),
        (HEAD + 'R;"a;u;0;1;1\nR;b;u;0;1;1\n', "quotation mark"),
        ((HEAD + "R;čvor č;u;0;1;1\n").encode() + b"R;\xe8;u;0;1;1", "line 3: has a letter in another encoding"),
        ("R;b;u;0;500;-400\n" + HEAD + "R;a;u;0;1;1\n", "row 1: looks like forces"),
        (HEAD, "no rows of forces"),
        ("", "is empty"),
        (b"\x00\xd8\x00\x00\xff", "not a text file"),
    ],
)
def test_refused_with_its_cause(tmp_path, table, words):
    message = refusal(tmp_path, table)
    assert message.startswith("forces.csv")
    assert words in message


@pytest.mark.parametrize(
    ("cells", "settings", "M"),
    [
        ("1,5;1.234", {"decimal": ","}, 1234),
        ("15;1.234", {"decimal": "."}, 1.234),
        ("0.500;1.234", {}, 1.234),
        ("15;1,234", {}, 1.234),
        ("2.000,5;1.234", {}, 1234),
    ],
)
def test_a_doubtful_mark_is_settled_by_the_rest(tmp_path, cells, settings, M):
    assert forces(read(tmp_path, f"{HEAD}R;a;u;0;{cells}\n", **settings))[2][0][2] == [pytest.approx(M * 1e6)]


def test_the_doubt_is_settled_across_a_long_table(tmp_path):
    rows = "".join(f"R;s{i};u;0;1;2\n" for i in range(25_000))
    assert "beside" in refusal(tmp_path, f"{HEAD}R;a;u;0;1;1.234\n{rows}R;z;u;0;1,5;2\n")


SAF = [
    "Result on", "Member", "Member Rib", "Result for", "Load case", "Load combination", "Combination key",
    "Section at [m]", "Index", "N [kN]", "Vy [kN]", "Vz [kN]", "Mx [kNm]", "My [kNm]", "Mz [kNm]",
]  # fmt: skip
ETABS = [
    ["TABLE:  Element Forces - Beams"],
    ["Story", "Beam", "Unique Name", "Output Case", "Case Type", "Step Type", "Station", "V2", "T", "M3"],
    [None, None, None, None, None, None, "m", "kN", "kN-m", "kN-m"],
    *(["S1", "B1", 17, "Modal", "LinModEigen", "Mode", 2, 1, 0, mode] for mode in (1, 2, 3)),
    ["S1", "B1", 17, "RS", "LinRespSpec", "Max", 2, 1, 0, 900],
    ["S1", "B1", 17, "u", "Combination", None, 2, 30, 0, 100],
]


def saf_row(index, V, M):
    return ["On beam", "R", None, "Load combination", None, "u", None, 2, index, 0, 0, V, 0, M, 0]


@pytest.mark.parametrize(
    ("sheet", "rows", "name"),
    [
        ("ResultInternalForce1D", [SAF, saf_row(1, 30, 100)], "R"),
        ("Element Forces - Frames", [*SAP, ["R", 2, "u", "Combination", 0, 30, 0, 0, 0, 100]], "R"),
        ("Element Forces - Beams", ETABS, "B1"),
        ("Element Forces - Beams", ETABS, "17"),
    ],
)
def test_exports_keep_axis_and_sign(tmp_path, sheet, rows, name):
    model = read(tmp_path, xlsx(tmp_path, {sheet: rows}), member(id=name), ignore_cases=["RS"])
    code = compliance.check(model).members[0].codes["ec2"]
    assert (code.find("bending").utilisation, code.find("bending").location) == (R, "2 m")
    assert code.find("shear").demand == 30
    assert code.find("forces") is None


def test_the_signs_of_saf(tmp_path):
    """My sags, and Mz stretches the right side."""
    path = xlsx(tmp_path, {"ResultInternalForce1D": [SAF, [*saf_row(1, 30, 100)[:-1], 7]]})
    for signs, M, M_z in (({}, 100e6, -7e6), ({"M": "hogging", "M_z": "left"}, -100e6, 7e6)):
        model = read(tmp_path, path, signs=signs)
        table = model.members[0].force_table
        assert (table.component("M").item(), table.component("M_z").item()) == (M, M_z)
        assert (model.warnings, table.side_assumed) == ((), False)


def test_both_sides_of_a_station_are_kept(tmp_path):
    path = xlsx(tmp_path, {"ResultInternalForce1D": [SAF, saf_row(7, -50, 100), saf_row(6, 30, 100)]})
    stations, _, values = forces(read(tmp_path, path))
    assert dict(zip(stations, values[0][1], strict=True)) == {"2 m (−)": 30e3, "2 m (+)": -50e3}


def test_a_case_without_a_jump_acts_on_both_sides(tmp_path):
    rows = [(0, "g", 9), (2, "g", 5), (6, "g", -9), (0, "p", 4), (2, "p", 4), (2, "p", -2), (6, "p", -2)]
    path = xlsx(tmp_path, {"s": [*SAP, *(["R", x, case, "LinStatic", 0, V, 0, 0, 0, 1] for x, case, V in rows)]})
    table = read(tmp_path, path).members[0].force_table
    assert (table.component("V") / 1e3).tolist() == [[9, 5, 5, -9], [4, 4, -2, -2]]
    assert table.x.tolist() == [0, 2000, 2000, 0]


def test_formulas_that_were_never_calculated(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "f.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEAD.strip().split(";"))
        sheet.write_row(1, 0, ["R", "a", "u", 0, 0, "=200*2"])
    assert "never calculated" in refusal(tmp_path, tmp_path / "f.xlsx")


MAP = {"member": "Štap", "at": "Presek", "case": "Opt", "N": "FX", "V": "T", "M": "MY"}
ROBOT = "Štap;Presek;Opt;FX;T;MY\nR;sredina;1;500;30;-10000\n"


def test_a_column_map_with_its_signs(tmp_path):
    signs, units = {"N": "compression", "M": "hogging"}, {"force": "kN", "moment": "kNcm"}
    model = read(tmp_path, ROBOT, columns=MAP, signs=signs, units=units, cases={"1": "u"})
    assert forces(model) == (["sredina"], ["u"], [[[-500e3], [30e3], [100e6], [0], [0], [0]]])
    assert "signs.N" in refusal(tmp_path, ROBOT, columns=MAP, units=units)
    assert 'no column "MZ"' in refusal(tmp_path, ROBOT, columns=MAP | {"M": "MZ"}, signs=signs, units=units)


def test_the_second_axis_and_the_torque(tmp_path):
    table = "member,at,case,V [kN],M [kNm],Mz [kNm],Mx [kNm]\nR,a,u,1,2,3,4\n"
    assert np.ravel(forces(read(tmp_path, table))[2]).tolist() == [0, 1e3, 2e6, 3e6, 4e6, 0]


def test_an_unknown_side_matters_only_without_symmetry(tmp_path):
    path = xlsx(tmp_path, {"s": [*SAP, ["R", 2, "u", "Combination", 0, 0, 0, 0, 5, 20]]})
    lopsided = member(section=rectangle(300, 500), bars=[bars(1, 25, from_bottom=50, from_left=60)])
    for fields, settings, open_ in (
        (member(), {}, False),
        (lopsided, {}, True),
        (lopsided, {"signs": {"M_z": "left"}}, False),
    ):
        code = compliance.check(read(tmp_path, path, fields, **settings)).members[0].codes["ec2"]
        assert (code.find("forces") is not None) is open_


def test_damaged_and_huge_workbooks(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(b"member,at")
    assert "not a workbook" in refusal(tmp_path, tmp_path / "a.xlsx")
    with zipfile.ZipFile(tmp_path / "b.xlsx", "w") as archive:
        archive.writestr("a.txt", "a")
    assert "not a workbook" in refusal(tmp_path, tmp_path / "b.xlsx")
    assert "spans more than" in refusal(tmp_path, xlsx(tmp_path, {"s": []}, far="XFD1000000"))
    assert "is no table" in refusal(tmp_path, tmp_path / "model.toml")
