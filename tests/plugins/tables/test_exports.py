"""Tables as programs write them. Beam R resists 170.0 kNm sagging and 6.4 kNm hogging."""

import re
import tomllib

import openpyxl
import pytest
import xlsxwriter
from openpyxl.chart import BarChart

import compliance
from compliance.results.verdicts import Status
from exports import ERROR, cells, ods, read, refusal, xls, xlsx
from support import CASES, bars, member, rectangle, stirrups

ETABS = """Story,Column,Unique Name,Output Case,Case Type,Step Type,Step Number,Station,P,V2,M3
,,,,,,,m,kN,kN,kN-m
"""
PIERS = """Story,Pier,Output Case,Location,P,V2,M3
,,,,kN,kN,kN-m
L2,P1,u,Top,-150,10,0
L2,P1,u,Bottom,-170,10,30
L1,P1,u,Top,-320,20,30
L1,P1,u,Bottom,-340,20,90
"""
SAF = "Member,Result for,Load case,Load combination,Combination key,Section at [m],Index,N [kN],Vz [kN],My [kNm]\n"
PLAIN = "member,at,case,N [kN],V [kN],M [kNm]\nR,a,u,0,10,50\n"
SIGNS = {"N": "tension", "M": "sagging"}
CSI_MAP = {"member": "Column", "at": "Station", "case": "Output Case", "N": "P", "V": "V2", "M": "M3"}
OWN_MAP = {"columns": {"member": "Bar", "at": "x", "case": "LC", "V": "Q", "M": "MY"}, "signs": SIGNS}


def etabs(*rows, name="R", unique=1, storey="L1"):
    """From (case, type, step, number, station, N, V, M)."""
    return "".join(",".join(map(str, (storey, name, unique, *row))) + "\n" for row in rows)


def sound(name="R", **changes):
    fields = {"id": name, "exposure": "XC1", "stirrups": stirrups(8, 150)}
    elsewhere = ["deflection", "crack_width", "stress.service.compression", "stress.service.steel"]
    return member(**fields | {"checked_elsewhere": elsewhere} | changes)


def moments(model, place=0):
    """In kNm, by case and variant."""
    table = model.members[place].force_table
    return dict(zip(zip(table.cases, table.variants, strict=True), (table.component("M") / 1e6).tolist(), strict=True))


def gaps(model):
    return " ".join(gap for found in model.members for gap in found.force_table.gaps)


def status(model):
    return compliance.check(model, ["ec2"]).status


def bending(model):
    return compliance.check(model, ["ec2"]).members[0].codes["ec2"].find("bending")


def column(name, **buckling):
    steel = [bars(3, 20, from_bottom=50), bars(3, 20, from_top=50)]
    return sound(name, kind="column", bars=steel, buckling={"length": "3 m", "braced": True} | buckling)


def storey(name, unique, height):
    rows = (("u", "Combination", "", "", height * s, -500, 10, 10 * height * s) for s in (0, 0.5, 1))
    return etabs(*rows, name="C1", unique=unique, storey=name)


STOREYS = ETABS + storey("L1", 21, 4) + storey("L2", 22, 3)


@pytest.mark.parametrize("name", ["C1", "C*", "C?"])
@pytest.mark.parametrize("settings", [{}, {"columns": CSI_MAP, "signs": SIGNS}])
def test_storeys_are_members_with_their_own_ends(tmp_path, name, settings):
    model = read(tmp_path, STOREYS, column(name, ends=["start", "end"]), **settings)
    assert [(m.id, m.force_table.length, m.buckling.ends) for m in model.members] == [
        ("C1 (L1)", 4000, ("0 m", "4 m")),
        ("C1 (L2)", 3000, ("0 m", "3 m")),
    ]


def test_one_storey_may_have_its_own_definition_or_be_left_out(tmp_path):
    wide = sound("C1 (L1)", section=rectangle(400, 500))
    for own in (wide, wide | {"id": "foot", "ids": ["C1 (L1)"]}):
        model = read(tmp_path, STOREYS, sound("C*"), own)
        assert {m.id: m.outline.width for m in model.members} == {"C1 (L1)": 400, "C1 (L2)": 300}
    assert not read(tmp_path, STOREYS, wide).imported.complete
    assert read(tmp_path, STOREYS, wide, ignore_members=["* (L2)"]).imported.complete
    assert len(read(tmp_path, STOREYS, sound("C*"), ignore_members=["*L*"]).members) == 2


def test_storeys_in_two_sheets_and_namesakes_on_one_storey(tmp_path):
    path = xlsx(tmp_path, {"a": cells(ETABS + storey("L1", 21, 4)), "b": cells(ETABS + storey("L2", 22, 3))})
    assert [m.id for m in read(tmp_path, path, sound("C1")).members] == ["C1 (L1)", "C1 (L2)"]
    towers = ETABS + storey("L1", 21, 4) + storey("L1", 22, 3)
    assert [m.id for m in read(tmp_path, towers, sound("C1")).members] == ["C1 (L1, 21)", "C1 (L1, 22)"]


def test_piers(tmp_path):
    mapped = {"columns": CSI_MAP | {"member": "Pier", "at": "Location", "storey": "Nivo"}, "signs": SIGNS}
    for table, settings in ((PIERS, {}), (PIERS.replace("Story", "Nivo"), mapped)):
        model = read(tmp_path, table, column("P*", ends=["start", "end"]), **settings)
        assert [(m.id, m.buckling.ends) for m in model.members] == [(f"P1 (L{n})", ("Top", "Bottom")) for n in (2, 1)]
        assert moments(model, 1) == {("u", ""): [30, 90]}


ENVELOPE = ETABS + etabs(
    ("u", "Combination", "Max", "", 0, 50, 40, 100), ("u", "Combination", "Min", "", 0, -300, -90, 20)
)


@pytest.mark.parametrize(
    ("table", "settings"),
    [
        (ENVELOPE, {}),
        (ENVELOPE, {"columns": CSI_MAP, "signs": SIGNS}),
        (ENVELOPE, {"columns": CSI_MAP | {"step": "Step Number"}, "signs": SIGNS}),
        (ENVELOPE, {"columns": CSI_MAP, "signs": SIGNS, "ignore_columns": ["Step*"]}),
        (ENVELOPE.replace("Step Type", "Vrsta").replace("Max", "maks."), {"columns": CSI_MAP, "signs": SIGNS}),
        (re.sub(r"u,Combination,(M..)", r"u \1,Combination,", ENVELOPE), {}),
        (re.sub(r"u,Combination,(M..)", r"u(\1),Combination,", ENVELOPE), {"columns": CSI_MAP, "signs": SIGNS}),
        ("member,at,case,step,N [kN],V [kN],M [kNm]\nR,a,u,MAX,50,40,100\nR,a,u,min,-300,-90,20\n", {}),
    ],
)
def test_max_and_min_are_an_envelope_however_they_are_written(tmp_path, table, settings):
    model = read(tmp_path, table, **settings)
    assert (moments(model), gaps(model)) == ({("u", "Max"): [100], ("u", "Min"): [20]}, "")
    assert any(re.search("corner of their envelope.*: u", warning) for warning in model.warnings)


def test_a_corner_that_neither_row_holds_governs(tmp_path):
    """The largest tension comes with the least moment, which hogs."""
    rows = ("u", "Combination", "Max", "", 0, 20, 0, 0), ("u", "Combination", "Min", "", 0, 0, 0, -5)
    corner = bending(read(tmp_path, "member,at,case,N [kN],V [kN],M [kNm]\nR,a,u,20,0,-5\n"))
    assert bending(read(tmp_path, ETABS + etabs(*rows))).utilisation >= corner.utilisation > 5 / 6.4


def test_bounds_under_a_hogging_sign_change_places(tmp_path):
    assert moments(read(tmp_path, ENVELOPE, signs={"M": "hogging"})) == {("u", "Max"): [-20], ("u", "Min"): [-100]}


def test_half_an_envelope_is_checked_and_never_passes(tmp_path):
    model = read(tmp_path, ENVELOPE + etabs(("u", "Combination", "Max", "", 3, 0, 0, 200)))
    assert moments(model) == {("u", "Max"): [100, 200], ("u", "Min"): [20, 200]}
    assert 'no Min row at "3 m"' in gaps(model)
    assert status(read(tmp_path, ETABS + etabs(("u", "Combination", "Max", "", 3, 0, 0, 9)), sound())) is (
        Status.NOT_CHECKED
    )


def test_bounds_that_are_declared_as_two_cases_never_pass(tmp_path):
    table = re.sub(r"u,Combination,(M..)", r"u \1,Combination,", ENVELOPE)
    assert "Max and Min" in gaps(read(tmp_path, table, declared={"u Max": CASES["u"], "u Min": CASES["u"]}))


def test_rows_that_are_no_two_sides_are_refused(tmp_path):
    head = "Bar,x [m],LC,Korak,Q [kN],MY [kNm]\n"
    steps = head + "R,0,u,1,5,10\nR,0,u,2,5,20\n"
    assert 'column D "Korak": is all that tells this row from row 2' in refusal(tmp_path, steps, **OWN_MAP)
    named = OWN_MAP | {"columns": OWN_MAP["columns"] | {"step": "Korak"}}
    assert moments(read(tmp_path, steps, **named)) == {("u", "step 1"): [10], ("u", "step 2"): [20]}
    unmarked = head + "".join(f"R,{x},u,,5,{M}\n" for x in (0, 3) for M in (10, -10))
    assert "every station of this member and case comes twice" in refusal(tmp_path, unmarked, **OWN_MAP)
    sides = head + "".join(f"R,{x},u,{n},5,10\n" for n, x in enumerate((0, 2, 2, 4)))
    assert read(tmp_path, sides, **OWN_MAP).members[0].force_table.stations == ["0 m", "2 m (−)", "2 m (+)", "4 m"]


STEPS = etabs(*(("p", "LinStatic", "Step By Step", n, 0, 0, 0, M) for n, M in ((1, 30), (2, 40), (3, 20))))
DEAD = ETABS + etabs(("g", "LinStatic", "", "", 0, 0, 0, 20))


def test_one_step_acts_at_a_time(tmp_path):
    model = read(tmp_path, DEAD + STEPS)
    assert bending(model).demand == pytest.approx(1.35 * 20 + 1.5 * 40)
    assert "each is taken in turn: p" in model.warnings[0]


def test_two_cases_do_not_become_each_other_s_steps(tmp_path):
    table = DEAD + STEPS + etabs(("q", "LinStatic", "", "", 0, 0, 0, 20))
    assert 'makes one case of "q" and "p"' in refusal(tmp_path, table, cases={"q": "p"})


def test_a_spectrum_is_a_load_and_a_mode_is_none(tmp_path):
    modes = etabs(*(("Modal", "LinModEigen", "Mode", n, 0, 0, 0, 900) for n in (1, 2, 3)))
    table, only_g = DEAD + modes + etabs(("RS", "LinRespSpec", "Max", "", 0, 0, 0, 3)), {"g": CASES["g"]}
    assert status(read(tmp_path, table, sound(), declared=only_g)) is Status.NOT_CHECKED
    waived = read(tmp_path, table, sound(), declared=only_g, ignore_cases=["RS"])
    assert status(waived) is Status.PASS
    assert "Modes are no loads, so the rows of these cases are left out: Modal." in waived.warnings
    declared = read(tmp_path, table, cases={"RS": "p"}, signs={"M": "hogging"})
    assert (moments(declared), gaps(declared)) == ({("g", ""): [-20], ("p", "Max"): [3], ("p", "Min"): [-3]}, "")
    assert "is a mode" in refusal(tmp_path, table, cases={"Modal": "p"})


@pytest.mark.parametrize("kinds", [["LinModHist"], ["Linear Modal History"], ["LinStatic", "LinModEigen"]])
def test_what_only_sounds_like_a_mode_is_not_dropped(tmp_path, kinds):
    table = DEAD + etabs(*(("E", kind, "", "", x, 0, 0, 900) for x, kind in enumerate(kinds)))
    assert "cases that the model lacks: E" in gaps(read(tmp_path, table))


def saf_sets(places, index):
    rows = [(x, 10 * n + x) for n in (1, 2, 3) for x in places]
    return "".join(f"R,Load combination,,u,,{x},{index(i)},0,0,{M}\n" for i, (x, M) in enumerate(rows))


@pytest.mark.parametrize("places", [(0, 2, 2, 4), (4, 2, 2, 0)])
@pytest.mark.parametrize("index", [lambda i: i + 1, lambda i: i % 4 + 1, lambda i: ""])
def test_the_sets_of_a_saf_combination(tmp_path, places, index):
    expected = {("u", f"set {n}"): [10 * n + x for x in (0, 2, 2, 4)] for n in (1, 2, 3)}
    assert moments(read(tmp_path, SAF + saf_sets(places, index))) == expected


def test_a_saf_key_parts_combinations_but_not_load_cases(tmp_path):
    cases = "R,Load case,g,,1*g,3,1,0,0,40\nR,Load case,p,,1*p,3,1,0,0,20\n"
    assert bending(read(tmp_path, SAF + cases)).demand == pytest.approx(1.35 * 40 + 1.5 * 20)
    keyed = "R,Load combination,,u,1.35*g,3,1,0,0,54\nR,Load combination,,u,1*g,3,2,0,0,40\n"
    assert moments(read(tmp_path, SAF + keyed)) == {("u", "1.35*g"): [54], ("u", "1*g"): [40]}


def test_a_saf_load_case_is_never_taken_for_a_combination(tmp_path):
    assert "is filled in a row of a load case" in refusal(tmp_path, SAF + "R,Load case,g,u,,3,1,0,0,40\n")


def test_an_ignored_case_neither_refuses_nor_parts_stations(tmp_path):
    table = DEAD + etabs(*[("X", "Combination", "", "", 0, 0, 0, 9)] * 3)
    assert read(tmp_path, table, ignore_cases=["X"]).members[0].force_table.stations == ["0 m"]
    assert "repeats row" in refusal(tmp_path, table, cases={"X": "u"})


STAAD = "Beam,L/C,Node,Fx kip,Fy kip,Mz kip-ft\n1,g,7,10,2,1\n,,3,-10,2,-3\n,p,7,5,1,2\n,,3,-5,1,-4\n"
STAAD_MAP = {"member": "Beam", "at": "Node", "case": "L/C", "N": "Fx", "V": "Fy", "M": "Mz"}
TURNED = {"N": "compression", "M": "hogging"}


def test_end_forces_in_kips_with_labels_left_blank(tmp_path):
    """A kip is 4448.22 N, and a kip-ft 1.355818 kNm."""
    model = read(tmp_path, STAAD, sound("1"), columns=STAAD_MAP, signs=TURNED)
    table = model.members[0].force_table
    assert table.component("N").ravel() == pytest.approx([-44482.2, -44482.2, -22241.1, -22241.1])
    assert table.component("M").ravel() / 1.355818e6 == pytest.approx([-1, -3, -2, -4])
    assert re.search("above it in these columns: Beam, L/C.*members' ends", " ".join(model.warnings))
    as_written = read(tmp_path, STAAD, sound("1"), columns=STAAD_MAP, signs=TURNED, end_forces=False)
    assert moments(as_written)["g", ""] == pytest.approx([-1.355818, 3 * 1.355818])


@pytest.mark.parametrize(("heading", "N"), [("Node", 0), ("Point", 12), ("x [m]", 12)])
def test_what_may_be_end_forces_must_be_declared(tmp_path, heading, N):
    table = f"Bar,{heading},LC,P [kN],Q [kN],MY [kNm]\nR,0,u,{N},55,30\nR,4,u,{-0.95 * N},110,-190\n"
    settings = {"columns": OWN_MAP["columns"] | {"at": heading, "N": "P"}, "signs": TURNED}
    assert "forces.end_forces" in gaps(read(tmp_path, table, **settings))
    for stated, M in ((True, -190), (False, 190)):
        model = read(tmp_path, table, end_forces=stated, **settings)
        assert (moments(model), gaps(model)) == ({("u", ""): [-30, M]}, "")
    assert "needs its two ends" in refusal(tmp_path, table + "R,2,u,0,0,0\n", end_forces=True, **settings)


def test_a_blank_among_labels_that_are_written_out_is_a_loss(tmp_path):
    assert 'row 4, column A "member": is empty' in refusal(tmp_path, PLAIN + "R,b,u,0,1,1\n,c,u,0,1,1\n")


def test_units_after_a_space(tmp_path):
    table = "member,at ft,case,V kN,M kN m\nR,10,u,1,2\n"
    assert read(tmp_path, table).members[0].force_table.stations == ["3.048 m"]
    assert 'as "kip" and as "kN"' in refusal(tmp_path, table.replace("V kN", "V kip [kN]"))
    symbol = {"columns": OWN_MAP["columns"] | {"V": "Shear T"}, "signs": SIGNS}
    assert "has no unit" in refusal(tmp_path, "Bar,x,LC,Shear T,MY [kNm]\nR,a,u,1,2\n", **symbol)


def titled(case, M):
    return f"Bar forces - Load case: {case}\nID\tx\tN\tTz'\tMy'\n[-]\t[m]\t[kN]\t[kN]\t[kNm]\nR\t3.0\t0\t0\t{M}\n"


def test_a_case_in_the_title(tmp_path):
    table = titled("g", 40) + "\n" + titled("p", 20)
    assert "forces.signs.M" in gaps(read(tmp_path, table))
    mapped = {"member": "ID", "at": "x", "N": "N", "V": "Tz'", "M": "My'"}
    for settings in ({}, {"columns": mapped}):
        model = read(tmp_path, table, signs=SIGNS, **settings)
        assert (moments(model), gaps(model)) == ({("g", ""): [40], ("p", ""): [20]}, "")


def test_a_case_in_the_sheet_s_name(tmp_path):
    settings = {"columns": {"member": "Bar", "at": "x", "V": "Q", "M": "MY"}, "signs": SIGNS}
    sheets = {case: cells(f"Bar,x,Q [kN],MY [kNm]\nR,a,0,{M}") for case, M in (("g", 40), ("p", 20))}
    assert moments(read(tmp_path, xlsx(tmp_path, sheets), **settings)) == {("g", ""): [40], ("p", ""): [20]}
    assert "seems to hold the cases" in refusal(tmp_path, "Bar,x,LC,Q [kN],MY [kNm]\nR,a,p,0,1\n", **settings)


@pytest.mark.parametrize("keys", ["member;at;case", "Štap;x;Opt"])
def test_tower_is_offered_a_map_that_works_once_its_signs_are_chosen(tmp_path, keys):
    table = f"{keys};N1 [kN];T2 [kN];T3 [kN];M1 [kNm];M2 [kNm];M3 [kNm]\nR;a;u;1;2;3;4;5;6\n"
    words, _, offer = refusal(tmp_path, table).partition("\n")
    assert "is believed" in words
    assert "signs.N" in refusal(tmp_path, table, **tomllib.loads(offer))
    model = read(tmp_path, table, **tomllib.loads(re.sub(r" or \w+", "", offer)))
    assert model.members[0].force_table.values.ravel().tolist() == [1e3, 2e3, 6e6, 5e6, 4e6, 3e3]


SHELLS = "Shell,Joint,Output Case,M11,V13\n,,,kN-m/m,kN/m\nF1,1,u,25,12\n"


def test_plate_results_are_not_read(tmp_path):
    mapped = {"member": "Shell", "at": "Joint", "case": "Output Case", "V": "V13", "M": "M11"}
    assert "holds plate results" in refusal(tmp_path, SHELLS)
    assert "holds plate results" in refusal(tmp_path, SHELLS, columns=mapped, signs=SIGNS)
    model = read(tmp_path, xlsx(tmp_path, {"Shells": cells(SHELLS), "Beams": cells(PLAIN)}), sound())
    assert (status(model), "plate results are not read" in model.warnings[0]) == (Status.PASS, True)


@pytest.mark.parametrize(
    "other",
    [PIERS, PIERS.replace("-150", ERROR), PIERS.replace("kN-m", ""), PIERS.replace("Location", "Place")],
    ids=["sound", "error", "no unit", "no station"],
)
def test_a_sheet_of_other_members_neither_refuses_nor_is_dropped_unasked(tmp_path, other):
    path = xlsx(tmp_path, {"Piers": cells(other), "Beams": cells(PLAIN)})
    model = read(tmp_path, path, sound())
    assert (status(model), "forces.sheets" in model.warnings[-1]) == (Status.NOT_CHECKED, True)
    for settings in ({"sheets": "Beams"}, {"ignore_members": ["P*"]}):
        assert status(read(tmp_path, path, sound(), **settings)) is Status.PASS
    if other is not PIERS:
        assert "holds members of the model" in refusal(tmp_path, path, sound(), sound("P*"))


def test_a_sheet_whose_members_cannot_be_told_keeps_all_from_passing(tmp_path):
    for other in (PLAIN.replace("member", "membr"), PLAIN.replace("R,", ","), PLAIN.replace("R,", f"{ERROR},")):
        path = xlsx(tmp_path, {"Beams": cells(PLAIN), "More": cells(other)})
        assert 'sheet "More"' in gaps(read(tmp_path, path))


def test_huge_sheets_charts_and_stale_formulas_elsewhere_do_not_refuse(tmp_path):
    book = openpyxl.load_workbook(xlsx(tmp_path, {"Beams": cells(PLAIN), "Notes": [["=1/0", ERROR]]}))
    book.create_chartsheet("Chart").add_chart(BarChart())
    book.save(tmp_path / "a.xlsx")
    assert status(read(tmp_path, tmp_path / "a.xlsx", sound())) is Status.PASS
    book["Notes"]["XFD1000000"] = 1
    book.save(tmp_path / "a.xlsx")
    assert "spans more than" in gaps(read(tmp_path, tmp_path / "a.xlsx"))
    assert gaps(read(tmp_path, tmp_path / "a.xlsx", sheets="Beams")) == ""
    with xlsxwriter.Workbook(tmp_path / "b.xlsx") as written:
        written.add_worksheet().write_formula(0, 0, "=2*2")
        sheet = written.add_worksheet()
        for i, row in enumerate(cells(PLAIN)):
            sheet.write_row(i, 0, row)
    assert status(read(tmp_path, tmp_path / "b.xlsx", sound())) is Status.PASS


@pytest.mark.parametrize("write", [xlsx, xls, ods])
@pytest.mark.parametrize(
    ("row", "place"),
    [
        ([ERROR] * 6, 'D "N [kN]"'),
        (["R", "b", "u", 0, 0, ERROR], 'F "M [kNm]"'),
        (["R", ERROR, "u", 0, 0, 0], 'B "at"'),
    ],
)
def test_an_error_cell_is_named_as_one(tmp_path, write, row, place):
    message = refusal(tmp_path, write(tmp_path, {"s": [*cells(PLAIN), row]}))
    assert f'sheet "s": row 3, column {place}: holds the error #REF!' in message


def test_a_row_of_formulas_without_values_is_no_blank_row(tmp_path):
    assert "never calculated" in refusal(tmp_path, xlsx(tmp_path, {"s": [*cells(PLAIN), ["=Other!A1"] * 6]}))


def test_a_damaged_xls(tmp_path):
    path = xls(tmp_path, {"s": cells(PLAIN)})
    path.write_bytes(path.read_bytes()[:700])
    assert "not a workbook" in refusal(tmp_path, path)
