"""What a code leaves out keeps a member that it could govern from passing. An ordinary member still passes."""

import pytest

from compliance.engine.registry import Registry
from compliance.plugin.code import EVERY_KIND
from specimens import BY_FORCES, CASES, COLUMN, KINDS, ON_SPANS, STRANDS, at
from support import bars, document, mat, rectangle, row, run, stirrups, uniform

CODES = Registry().codes
PRETENSIONED = KINDS["pretensioned"]
SECTION = {key: value for key, value in PRETENSIONED.items() if key not in ("spans", "loads")}
SECTION |= {"span": {"length": "10 m", "system": "simple"}, "checked_elsewhere": ["deflection", "camber"]}
MIDSPAN = [forces | {"x": "5 m"} for forces in at("mid", M=60, V=20)]
FURTHER_CASES = {"E": {"kind": "seismic"}, "A": {"kind": "accidental"}}
LIGHT = {"name": "C40/50", "unit_weight": "18 kN/m3"}

# For each sentence, members that it could govern, and the check that must say so.
WITNESSES = {
    "detailing for ductility, and capacity design": [
        (COLUMN | {"forces": [*COLUMN["forces"], row("E", "head", M=5)]}, "seismic.detailing")
    ],
    "fatigue": [
        (ON_SPANS | {"dynamic": True, "loads": [uniform("p", 22)]}, "stress.service.steel"),
        (KINDS["flat slab"] | {"dynamic": True}, "forces"),
    ],
    "lateral buckling of beams": [
        (
            ON_SPANS
            | {"section": rectangle(200, 900), "bars": [bars(3, 16, from_bottom=50)], "spans": ["9 m"], "loads": []},
            "slenderness",
        )
    ],
    "lightweight concrete": [(PRETENSIONED | {"concrete": LIGHT}, "bending")],
    "splitting at the ends of pretensioned members": [
        (
            PRETENSIONED
            | {
                "section": rectangle(200, 1000),
                "stirrups": stirrups(6, 250),
                "prestress": STRANDS | {"tendons": [{"strands": 9, "force": "130 kN", "from_bottom": "70 mm"}]},
            },
            "end_block.splitting",
        )
    ],
    "the bond of pretensioned strands": [(SECTION | {"forces": [row("g", M=110, V=10) | {"x": "0.1 m"}]}, "anchorage")],
    "skin steel": [(ON_SPANS | {"section": rectangle(300, 1200)}, "detailing.least_steel")],
    "the steel of walls": [
        (
            COLUMN
            | {"section": rectangle(1500, 200), "bars": [mat(10, 200, from_bottom=40), mat(10, 200, from_top=40)]},
            "detailing.least_steel",
        )
    ],
    "buckling": [
        (SECTION | {"kind": "column", "forces": [row("g", N=-200) | {"x": "5 m"}]}, "slenderness"),
        (SECTION | {"forces": [row("g", N=-900) | {"x": "5 m"}]}, "slenderness"),
    ],
    "torsion": [(PRETENSIONED | {"loads": [uniform("g", 4, eccentricity="0.3 m")]}, "torsion")],
    "earthquakes and accidents": [(SECTION | {"forces": [*MIDSPAN, row(case, "mid", M=5)]}, "forces") for case in "EA"],
    "least stirrups, cover and spacing": [
        (PRETENSIONED | {"stirrups": []}, "detailing.links"),
        (PRETENSIONED | {"bars": [bars(3, 14, from_bottom=22)]}, "detailing.cover"),
        (PRETENSIONED | {"bars": [bars(10, 14, from_bottom=50)]}, "detailing.bar_spacing"),
    ],
}
NOT_IN_A_MODEL = {
    "cracks from a restraint that no case describes",
    "deflection that harms brittle partitions",
    "second-order effects in the frame as a whole, beyond the effective lengths that are given",
    "the corrections of cover for the way of building",
}
"""These turn on what lies outside the member. Every report names them."""
ONLY_FOR = {
    "punching": {"flat_slab"},
    **{
        name: {"beam", "slab"}
        for name in ("ductility", "redistribution", "deflection", "deflection.span_depth", "camber")
    },
}


def checked(fields, *codes):
    return run(document({"id": "M"} | fields, cases=CASES | FURTHER_CASES), *codes).members[0]


@pytest.mark.parametrize(
    ("code", "omission"),
    [(code.id, text) for code in CODES.values() for text in code.not_covered if text not in NOT_IN_A_MODEL],
)
def test_a_member_that_an_omission_could_govern_is_not_checked(code, omission):
    for fields, check in WITNESSES[omission]:
        assert checked(fields, code).codes[code].find(check).status == "not_checked"


@pytest.mark.parametrize("name", KINDS)
def test_an_ordinary_member_passes(name):
    codes = checked(KINDS[name]).codes
    assert [
        (code, check.id, check.notes)
        for code in codes
        for check in codes[code].checks
        if check.status in ("fail", "not_checked")
    ] == []
    assert codes["ec2"].status == "pass"


def test_no_check_leaves_out_a_kind_of_member_unannounced():
    """A flat slab is only the punching and the steel over one column."""
    for rule in (rule for code in CODES.values() for rule in code.rules):
        assert set(rule.kinds) >= ONLY_FOR.get(rule.id, set(EVERY_KIND) - {"flat_slab"}), rule.id


@pytest.mark.parametrize("code", ["bab87", "ec2"])
@pytest.mark.parametrize(
    ("changes", "check"),
    [
        (
            {"forces": [{"at": "mid", "case": "g", "M": "130 kNm"}], "span": {"length": "2 m", "system": "simple"}},
            "shear",
        ),
        ({"forces": [{"at": "mid", "case": "g", "M_z": "25 kNm", "V": "0 kN"}], "span": None}, "shear.y"),
        ({"exposure": "XS3", "concrete": "C16/20", "bars": [bars(4, 20, from_bottom=80)]}, "detailing.cover"),
        ({"forces": at("mid", N=-200, M=95, V=9), "span": {"length": "11 m", "system": "simple"}}, "slenderness"),
    ],
)
def test_what_the_model_leaves_unsaid_is_asked_for(code, changes, check):
    fields = {key: value for key, value in (BY_FORCES | changes).items() if value}
    assert checked(fields, code).codes[code].find(check).status == "not_checked"
