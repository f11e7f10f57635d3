"""The same physical member never passes in one form and fails in another.

The specimens state every key of the schema, so a new key must survive being mirrored here. The generated members are
loaded to about their resistance, where a difference shows.
"""

import random
from itertools import pairwise

import pytest

import compliance
import forms
from specimens import CASES, FURTHER, KINDS, STRANDS, at
from support import bars, document, mat, rectangle, run, save, single, stirrups, tee, uniform

SPECIMENS = KINDS | FURTHER
RESISTANCE = ("bending", "slenderness", "shear", "shear.y", "shear.flange", "shift", "torsion", "punching")
SEEDS = range(24)


def checks_of(member):
    return {(name, check.id): check for name, code in member.codes.items() for check in code.checks}


def checked(fields):
    model = forms.built(fields | {"response": False}, CASES)
    return compliance.check(model, working=None).members[0]


def about(utilisation):
    return utilisation and pytest.approx(utilisation, rel=2e-3, abs=1e-6)


def assert_alike(first, second, but=()):
    first, second = checks_of(first), checks_of(second)
    assert first.keys() == second.keys()
    for key, check in first.items():
        if key[1] not in but:
            assert (key, second[key].status, second[key].utilisation) == (
                key,
                check.status,
                about(check.utilisation),
            )


def assert_no_contradiction(first, second, only=None):
    for a, b in ((first, second), (second, first)):
        for name, code in a.codes.items():
            failed = [
                check.id for check in code.checks if check.status == "fail" and (only is None or check.id in only)
            ]
            others = [check for check in b.codes[name].checks if only is None or check.id in only]
            assert not failed or any(check.status in ("fail", "not_checked") for check in others), (name, failed)


def generated_span(seed):
    pick = random.Random(seed)
    span, height, web = pick.choice([3, 5, 7]), pick.choice([400, 550, 700]), pick.choice([250, 350])
    count, size = pick.choice([3, 4]), pick.choice([16, 20, 25])
    fields = {"kind": "beam", "concrete": pick.choice(["C25/30", "C35/45"]), "exposure": pick.choice(["XC1", "XC3"])}
    fields |= {
        "section": pick.choice([rectangle(web, height), tee(1500, 100, web, height)]),
        "bars": [bars(count, size, from_bottom=55), bars(2, pick.choice([12, size]), from_top=55)],
        "stirrups": stirrups(8, pick.choice([100, 150, 250])),
    }
    M_R = count * size**2 * 0.785 * 435 * 0.85 * height / 1e6
    if seed % 4 == 1:
        height = pick.choice([160, 240])
        fields |= {"kind": "slab", "section": rectangle(1000, height), "stirrups": [], "cross_bars": mat(8, 200)}
        fields["bars"], M_R = [mat(12, 125, from_bottom=35), mat(8, 200, from_top=35)], 905 * 435 * 0.75 * height / 1e6
    if seed % 8 == 2:
        fields |= {"prestress": STRANDS | {"concrete_at_transfer": "C25/30"}}
    q = 8 * M_R / span**2 / 1.45 * pick.uniform(0.55, 1.05)
    aside = {"eccentricity": f"{pick.choice([0, 0, 80]) * (fields['kind'] == 'beam')} mm"}
    variable = pick.choice(
        [uniform("p", q / 3), {"case": "p", "point": f"{q * span / 5} kN", "at": f"{span * pick.choice([0.1, 0.5])} m"}]
    )
    return fields | {
        "spans": [f"{span} m"],
        "self_weight": False,
        "loads": [uniform("g", 2 * q / 3, **aside), variable],
    }


def generated_column(seed, compression=(0.05, 0.7)):
    pick = random.Random(seed)
    b, h, size = pick.choice([250, 400]), pick.choice([300, 500]), pick.choice([16, 25])
    N, M = pick.uniform(*compression) * b * h * 20 / 2.2e3, size**2 * 0.4e-3 * pick.uniform(0.3, 1.1)
    forces = {"N": -N, "M": M * h / 2, "M_z": M * b / 2 * pick.choice([0, 0.5]), "M_T": pick.choice([0, 0, 6])}
    forces |= {"V": pick.uniform(0, 70), "V_y": pick.choice([0, pick.uniform(0, 70)])}
    return {
        "kind": "column",
        "concrete": "C30/37",
        "exposure": "XC1",
        "section": rectangle(b, h),
        "bars": [single(size, *((y, z) for y in (50, b - 50) for z in (50, h - 50)))],
        "stirrups": stirrups(8, pick.choice([100, 200])) | {"legs_y": 2},
        "buckling": {"length": f"{pick.choice([2.5, 5, 7])} m", "braced": True},
        "forces": at("head", **forces) + at("foot", **forces | {"M": -forces["M"] / 2, "M_z": 0}),
    }


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("name", SPECIMENS)
def test_mirrored(name):
    fields = SPECIMENS[name]
    upright = checked(fields)
    assert_alike(upright, checked(forms.end_for_end(fields)))
    assert_alike(upright, checked(forms.left_for_right(fields, CASES)))


@pytest.mark.parametrize(
    "name",
    [
        name
        for name, fields in SPECIMENS.items()
        if "forces" in fields and not {"prestress", "punching"} & fields.keys()
    ],
)
def test_upside_down(name):
    """Bond is poor at the top of a pour, a span sags, and a top flange without stated steel is taken for a slab."""
    fields = {key: value for key, value in SPECIMENS[name].items() if key != "span"}
    if fields["section"]["shape"] in ("tee", "i"):
        fields["cross_bars"] = mat(8, 200)
    assert_alike(
        checked(fields), checked(forms.upside_down(fields, CASES)), but=["detailing.anchorage", "detailing.lap"]
    )


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_column_turned(seed):
    fields = generated_column(seed)
    first, second = checked(fields), checked(forms.turned(fields))
    assert_no_contradiction(first, second)
    assert_no_contradiction(first, second, RESISTANCE)
    for key in (key for key in checks_of(first) if key[1] in ("bending", "slenderness", "crack_width")):
        assert checks_of(first)[key].utilisation == about(checks_of(second)[key].utilisation), key


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("seed", SEEDS)
def test_by_spans_by_forces_and_by_table(tmp_path, seed):
    fields = generated_span(seed)
    rows = forms.by_forces(fields, CASES)
    on_spans, by_forces = checked(fields), checked(rows)
    assert_no_contradiction(on_spans, by_forces)
    assert_no_contradiction(on_spans, by_forces, RESISTANCE)
    if "prestress" not in fields:
        awaiting, table = forms.as_table(rows)
        (tmp_path / "forces.csv").write_text(table)
        model = compliance.load(save(tmp_path, document({"id": "M"} | awaiting, cases=CASES)), tmp_path / "forces.csv")
        assert_alike(by_forces, compliance.check(model, working=None).members[0])


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("seed", SEEDS)
def test_as_a_beam_or_as_a_column(seed):
    column = generated_column(seed, compression=(0, 0.12))
    beam = {key: value for key, value in column.items() if key != "buckling"}
    beam |= {"kind": "beam", "span": {"length": column["buckling"]["length"], "system": "simple"}}
    assert_no_contradiction(checked(column), checked(beam), RESISTANCE)


def corroded(fields, loss):
    return fields | {"bars": [entry | {"corrosion": loss} for entry in fields["bars"]]}


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_as_found_or_drawn_that_way(seed):
    fields = generated_column(seed) if seed % 2 else generated_span(seed)
    # Without a variable load there is nothing to rate, which is what takes an audit its time.
    cases = CASES | {"p": {"kind": "other", "category": "B"}}
    found = compliance.audit(forms.built(fields | {"survey": {"corrosion": {"bars": "20 %"}}}, cases), ["ec2"])
    assert_alike(found.members[0], run(document({"id": "M"} | corroded(fields, "20 %"), cases=cases), "ec2").members[0])


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("seed", SEEDS)
def test_corrosion_never_helps_and_steel_never_harms(seed):
    fields = generated_column(seed) if seed % 2 else generated_span(seed // 2)
    closer = fields["stirrups"] and fields["stirrups"] | {"spacing": "75 mm"}
    ladder = [checked(step) for step in (corroded(fields, "25 %"), fields, fields | {"stirrups": closer})]
    for weaker, stronger in pairwise(ladder):
        for key, check in checks_of(weaker).items():
            after = checks_of(stronger)[key]
            if key[1] in RESISTANCE and check.status == "pass":
                assert after.status != "fail", key
                assert (after.utilisation or 0) <= check.utilisation * 1.002 or after.status != "pass", key
