import pytest
from pydantic import ValidationError

import compliance
from compliance.units import parse_quantity
from support import MODELS, bars, document, girder, member, polygon, row, run, save, stirrups, stored, under


@pytest.mark.parametrize(
    ("written", "dimension", "value"),
    [
        ("12,5 cm", "length", 125),
        ("19.7m", "length", 19_700),
        ("2,05 kN/cm²", "stress", 20.5),
        ("7.85\u00a0cm2", "area", 785),
        ("−16.8 kN·m", "moment", -16.8e6),
        ("1 250 KN", "force", 1.25e6),
        ("3,5 ‰", "ratio", 0.0035),
        ("2.1e5 N/mm^2", "stress", 210e3),
    ],
)
def test_quantities(written, dimension, value):
    assert parse_quantity(written, dimension) == pytest.approx(value)


@pytest.mark.parametrize("written", [40, "40", "40 kN", "1.234,5 cm", "nan cm", "1e999 m", "cm", True, [], "4 0 cm"])
def test_what_is_not_a_length(written):
    with pytest.raises(ValueError, match=r"unit|cannot read"):
        parse_quantity(written, "length")


def errors(tmp_path, content):
    with pytest.raises(compliance.InputError) as caught:
        compliance.check(compliance.load(save(tmp_path, content)))
    assert all(problem.file.endswith("model.toml") for problem in caught.value.problems)
    return [f"{problem.field}: {problem.message}" for problem in caught.value.problems]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"concret": "MB30", "concrete": None}, 'member R, concret: unknown key; did you mean "concrete"?'),
        (
            {"section": {"shape": "rectangle", "widht": "3 cm", "height": "5 cm"}},
            'section.widht: unknown key; did you mean "width"?',
        ),
        ({"section": {"shape": "rectangel"}}, 'did you mean "rectangle"?'),
        ({"section": {"shape": "rectangle", "width": 30, "height": "5 dm"}}, "section.width: 30 has no unit"),
        ({"section": {"shape": "rectangle", "width": "-3 dm", "height": "5 dm"}}, "must be above zero"),
        ({"section": polygon([(0, 0), (300, 500), (300, 0), (0, 500)])}, "section: edges cross"),
        ({"concrete": "C30/35"}, 'did you mean "C30/37"?'),
        ({"concrete": "MB 333"}, "is no grade"),
        ({"concrete": {"name": "MB30", "f_bk": "40 MPa"}}, "already states f_bk"),
        ({"exposure": "XC9"}, "member R, exposure: "),
        ({"bars": [bars(3, 20, "RA400", from_bottom=50)]}, 'bars[1].steel: unknown steel "RA400"; did you mean'),
        ({"bars": [bars(3, 20, from_bottom=495)]}, "bars[1]: lies outside the concrete"),
        ({"bars": [bars(3, 20, from_bottom=50, from_left=400)]}, "bars[1]: lies outside the concrete"),
        ({"bars": [bars(300, 20, from_bottom=50)]}, "does not fit"),
        ({"bars": [bars(3, 20, from_bottom=50, from_top=50)]}, "exactly one of: from_bottom, from_top"),
        ({"forces": [row("g", at="span"), row("p", at="Span ")]}, "spell them alike"),
        ({"spans": ["5 m"], "loads": [{"case": "u", "uniform": "5 kN/m"}]}, "set self_weight = false"),
        ({"concrete": {"name": "MB30", "modulus": "33 MPa"}}, "concrete.modulus: must lie between"),
        ({"bars": [bars(3, 20, {"yield_strength": "2400 MPa"}, from_bottom=50)]}, "yield_strength: must lie between"),
        ({"spans": ["5 m"], "ends": ["pinned", "free"]}, "is not held"),
        ({"spans": ["5 m"], "stirrups": [stirrups(8, 100), stirrups(8, 200)]}, "stirrups[2]: overlaps"),
        ({"stirrups": stirrups(8, 5)}, "member R, stirrups: the spacing"),
        ({"checked_elsewhere": ["deflexion"]}, 'did you mean "deflection"'),
        ({"forces": [row("gg")]}, 'forces[1].case: "gg" is not in [cases]; did you mean "g"?'),
        ({"forces": [row(M=5), row(M=-5)]}, 'forces[2]: repeats case "u"'),
        ({"forces": [{"at": "s", "case": "g", "M": "5 kN"}]}, "a unit of force, not of moment"),
        ({"forces": [row()], "spans": ["5 m"]}, "not both"),
        ({"spans": ["5 m"], "loads": [{"case": "g", "point": "5 kN", "at": "6 m"}]}, "beyond the end"),
        ({"loads": [{"case": "g", "uniform": "5 kN/m"}]}, "needs spans"),
    ],
)
def test_a_fault_is_named_with_its_remedy(tmp_path, changes, message):
    (found,) = errors(tmp_path, document(member(**changes)))
    assert message in found


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (document(member(), member()), "member R, id: is used twice"),
        (document(member(), format=2), "newer than this program"),
        (document(member(), codes={"ec3": {}}), 'codes.ec3: no code "ec3" is installed; did you mean "ec2"?'),
        (document(member(), codes={"ec2": {"steel_brunch": "x"}}), 'did you mean "steel_branch"?'),
        (document(member(), codes={"ec2": {"steel_branch": "incline"}}), 'did you mean "inclined"?'),
        (document(member(), units={"length": "kN"}), "units.length: "),
        (girder({"tendons": [{"strands": 5, "force": "910 kN", "from_bottom": "5 cm"}]}), "that of one strand"),
    ],
)
def test_faults_beyond_one_member(tmp_path, content, message):
    (found,) = errors(tmp_path, content)
    assert message in found


def test_all_faults_come_at_once(tmp_path):
    assert len(errors(tmp_path, document(member(concrete="x", kind="arch"), member(id="B", exposure="y")))) == 3


def test_default_units(tmp_path):
    content = stored("beam")
    content["units"] = {"length": "cm", "span": "m", "line_load": "kN/m"}
    content["members"][0] |= {"spans": [5], "section": {"shape": "rectangle", "width": 40, "height": "0.6 m"}}
    content["members"][0]["loads"][0]["uniform"] = 24
    assert compliance.load(save(tmp_path, content)).members == compliance.load(MODELS / "beam.toml").members
    content["members"][0]["bars"][0]["diameter"] = 19
    assert "19 has no unit" in errors(tmp_path, content)[0]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8-sig", "Đurđevdan"),
        ("utf-16", "Зграда"),
        ("utf-16-le", "x"),
        ("cp1250", "Čačak, ploča"),
        ("cp1251", "Зграда у Нишу"),
    ],
)
def test_encodings(tmp_path, encoding, name):
    text = (MODELS / "beam.toml").read_text().replace("Floor beam", name).replace("\n", "\r\n")
    (tmp_path / "m.toml").write_bytes(text.encode(encoding))
    model = compliance.load(tmp_path / "m.toml")
    assert model.project.name == name
    assert bool(model.warnings) == encoding.startswith("cp")


@pytest.mark.parametrize(("line", "remedy"), [("name = “x”", "curly quotes"), ("width = 40 cm", "in quotes")])
def test_toml_slips(tmp_path, line, remedy):
    (tmp_path / "m.toml").write_text(f"format = 1\n{line}\n", encoding="utf-8")
    with pytest.raises(compliance.InputError, match=f"line 2: .*{remedy}"):
        compliance.load(tmp_path / "m.toml")


@pytest.mark.parametrize(("concrete", "steel"), [("mb 30", "ra400/500"), ("МБ 30", "РА 400/500")])
def test_names_as_people_type_them(concrete, steel):
    built = compliance.Model.model_validate(document(member(concrete=concrete, bars=[bars(2, 12, steel, from_top=40)])))
    assert (built.members[0].concrete.f_bk, built.members[0].bars[0].steel.yield_strength) == (30, 400)


def test_sideways_prestress_is_refused():
    tendon = {"strands": 3, "force": "150 kN", "from_bottom": "25 cm", "from_left": "20 cm"}
    with pytest.raises(ValidationError, match="from_left"):
        run(girder({"tendons": [tendon]}))


def test_the_order_and_origin_of_corners_do_not_matter():
    outline, hole = [(0, 0), (400, 0), (400, 600), (0, 600)], [(100, 150), (300, 150), (300, 450), (100, 450)]

    def moved(ring):
        return [(y - 1234, z + 77) for y, z in ring]

    shapes = [
        {"shape": "box", "width": "40 cm", "height": "60 cm", "web": "10 cm", "top": "15 cm", "bottom": "15 cm"},
        polygon(outline, hole),
        polygon(outline[::-1], hole),
        polygon(outline, hole[::-1]),
        polygon([*outline, outline[0]], [*hole, hole[0]]),
        polygon(moved(outline), moved(hole)),
    ]
    results = [under("ec2", member(row("g", N=-900, V=30, M=120), section=shape)).checks for shape in shapes]
    for checks in results[1:]:
        assert [c.utilisation for c in checks] == pytest.approx([c.utilisation for c in results[0]])
