"""Change any one cell of a table, or drop a row: what is loaded changes, the input is refused, or it is said."""

import random
from dataclasses import dataclass, field

import pytest

import compliance
from exports import ERROR, cells, files, ods, xls, xlsx
from support import CASES, member

SEED = 1


@dataclass
class Sample:
    table: str
    """With # for a force, which is drawn at random."""
    labels: set[str] = field(default_factory=set)
    """The headings of the columns that are only labels."""
    titles: int = 0
    """How many rows above the headings are only labels."""
    settings: dict = field(default_factory=dict)
    declared: tuple[str, ...] = ("g", "p", "u")


SIGNS = {"N": "tension", "M": "sagging", "M_z": "left"}
ETABS = """TABLE:  Element Forces - Columns
Story,Column,Unique Name,Output Case,Case Type,Step Type,Step Number,Station,P,V2,V3,T,M2,M3,Element,Elem Station
,,,,,,,m,kN,kN,kN,kN-m,kN-m,kN-m,,m
L1,R,21,p,LinStatic,Step By Step,1,0,#,#,#,#,#,#,21-1,0
L1,R,21,p,LinStatic,Step By Step,2,0,#,#,#,#,#,#,21-1,0
L1,R,21,u,Combination,Max,,0,900,900,900,900,900,900,21-1,0
L1,R,21,u,Combination,Min,,0,#,#,#,#,#,#,21-1,0
L2,R,22,p,LinStatic,Step By Step,1,0,#,#,#,#,#,#,22-1,0
L2,R,22,p,LinStatic,Step By Step,2,0,#,#,#,#,#,#,22-1,0
L2,R,22,u,Combination,Max,,0,900,900,900,900,900,900,22-1,0
L2,R,22,u,Combination,Min,,0,#,#,#,#,#,#,22-1,0"""
CSI_MAP = {"member": "Column", "at": "Station", "case": "Output Case", "N": "P", "V": "V2", "V_y": "V3"}
CSI_MAP |= {"M_T": "T", "M_z": "M2", "M": "M3"}
# A type counts only where it says mode or spectrum. A unique name and a step's number count only to tell rows apart.
CSI_LABELS = {
    "Case Type",
    "CaseType",
    "Unique Name",
    "Step Number",
    "Element",
    "Elem Station",
    "FrameElem",
    "ElemStation",
}
SAMPLES = {
    "plain": Sample(
        """member,at,case,x [m],N [kN],V [kN],M [kNm],M_z [kNm],M_T [kNm],V_y [kN],note
R,a,g,1,#,#,#,#,#,#,first
R,b,g,2,#,#,#,#,#,#,
R,c,u,3,#,#,#,#,#,#,""",
        declared=("g", "u"),
    ),
    "SAF": Sample(
        """Result on,Member,Result for,Load case,Load combination,Section at [m],Index,N [kN],Vz [kN],My [kNm],Mz [kNm]
On beam,R,Load case,g,,0,1,#,#,#,#
On beam,R,Load case,g,,3,2,#,#,#,#
On beam,R,Load combination,,u,0,1,#,#,#,#
On beam,R,Load combination,,u,3,2,#,#,#,#
On beam,R,Load combination,,u,0,3,#,#,#,#
On beam,R,Load combination,,u,3,4,#,#,#,#""",
        {"Result on", "Result for", "Index"},
        declared=("g", "u"),
    ),
    "SAF with keys": Sample(
        """Member,Load case,Load combination,Combination key,Section at [m],N [kN],Vz [kN],My [kNm]
R,,u,1.35*g,0,#,#,#
R,,u,1*g,0,#,#,#""",
        declared=("u",),
    ),
    "ETABS": Sample(ETABS, CSI_LABELS, 1, declared=("p", "u")),
    "mapped": Sample(ETABS, CSI_LABELS, 1, {"columns": CSI_MAP, "signs": SIGNS}, ("p", "u")),
    "piers": Sample(
        """Story,Pier,Output Case,Location,P,V2,M3
,,,,kN,kN,kN-m
L2,R,u,Top,#,#,#
L2,R,u,Bottom,#,#,#
L1,R,u,Top,#,#,#
L1,R,u,Bottom,#,#,#"""
    ),
    "SAP2000": Sample(
        """Frame,Station,OutputCase,CaseType,StepType,P,V2,M3,FrameElem,ElemStation
Text,m,Text,Text,Text,KN,KN,KN-m,Text,m
R,0,u,Combination,,#,#,#,R-1,0
R,2,u,Combination,,#,#,#,R-1,2
R,2,u,Combination,,#,#,#,R-2,0
R,4,u,Combination,,#,#,#,R-2,2""",
        CSI_LABELS,
    ),
    "STAAD": Sample(
        "Beam,L/C,Node,Fx kip,Fy kip,Mz kip-ft\nR,g,1,#,#,#\n,,2,#,#,#\n,p,1,#,#,#\n,,2,#,#,#",
        settings={
            "columns": {"member": "Beam", "at": "Node", "case": "L/C", "N": "Fx", "V": "Fy", "M": "Mz"},
            "signs": SIGNS,
        },
    ),
    "FEM-Design": Sample(
        "Load case: u\nID,x,N,Tz',My'\n[-],[m],[kN],[kN],[kNm]\nR,0,#,#,#\nR,3,#,#,#", settings={"signs": SIGNS}
    ),
}


def outcome(folder, sample, rows, write):
    """What is loaded and what is said, or None if it is refused."""
    declared = {name: CASES[name] for name in sample.declared}
    try:
        model = compliance.load(
            *files(folder, write(folder, {"s": rows}), member(), declared=declared, **sample.settings)
        )
    except compliance.InputError as error:
        assert "failed on it" not in str(error)
        return None
    tables = [(m.id, m.force_table) for m in model.members]
    loaded = [(n, t.stations, t.cases, t.variants, t.x.tobytes(), t.values.tobytes(), t.gaps) for n, t in tables]
    return loaded, model.warnings


def csv(folder, sheets):
    return "\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in sheets["s"])


def changes(rng, cell):
    """Another value, an empty cell and an error."""
    other = cell + rng.uniform(0.2, 0.8) if isinstance(cell, float) else "".join(rng.choices("bdfqwz", k=3))
    return [value for value in (other, None, ERROR) if value != cell]


def is_idle(sample, rows, i, j):
    """Whether a cell is only a label: in such a row or column, the heading of nothing, or the unit of a text."""
    top = next(n for n, row in enumerate(rows) if len(row) > 1)
    if i < top:
        return i < sample.titles
    of_units = "kn" in str(rows[i]).casefold() and i == top + 1
    heads_nothing = i == top and all(row[j] in (None, "Text") for row in rows[top + 1 :])
    return rows[top][j] in sample.labels or heads_nothing or (of_units and rows[i][j] in (None, "Text", "[-]"))


@pytest.mark.thorough(every=4)
@pytest.mark.parametrize(
    ("name", "write"), [*((name, csv) for name in SAMPLES), ("plain", xlsx), ("SAP2000", xls), ("STAAD", ods)]
)
def test_every_cell_counts(tmp_path, name, write):
    rng, sample = random.Random(SEED), SAMPLES[name]
    rows = [[round(rng.uniform(10, 99), 2) if cell == "#" else cell for cell in row] for row in cells(sample.table)]
    before = outcome(tmp_path, sample, rows, write)
    assert before
    top = next(row for row in rows if len(row) > 1)
    unused = " ".join(warning for warning in before[1] if "are not used" in warning)
    unnoticed = []
    for i, row in enumerate(rows):
        if i >= sample.titles and outcome(tmp_path, sample, rows[:i] + rows[i + 1 :], write) == before:
            unnoticed.append(f"row {i + 1} dropped")
        for j, cell in enumerate(row):
            if is_idle(sample, rows, i, j) or f" {top[j]}." in unused:
                continue
            for value in changes(rng, cell):
                changed = [*rows[:i], [*row[:j], value, *row[j + 1 :]], *rows[i + 1 :]]
                if outcome(tmp_path, sample, changed, write) == before:
                    unnoticed.append(f"row {i + 1}, {top[j]}: {cell!r} to {value!r}")
    assert unnoticed == []


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_row_of_errors_is_never_a_blank_one(tmp_path, write):
    for sample in SAMPLES.values():
        rows = cells(sample.table.replace("#", "1"))
        assert outcome(tmp_path, sample, [*rows, [ERROR] * len(rows[-1])], write) is None
