"""What must hold for every member."""

import json
import re

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import compliance
from compliance.mechanics.boundary import Boundary
from compliance.mechanics.integration import section_forces
from compliance.signing.recompute import _differences
from compliance_reports.document import render
from members import KINDS, REINFORCED, members, model_of
from support import run


def share(of_examples):
    """Without shrinking, which takes minutes on whole members."""
    return settings(max_examples=round(of_examples * settings.default.max_examples), phases=[Phase.generate])


FEW = share(1 / 3)
OTHER_UNITS = {
    "mm": ("cm", 0.1),
    "m": ("mm", 1e3),
    "kN": ("MN", 1e-3),
    "kNm": ("kNcm", 100),
    "kN/m": ("N/m", 1e3),
    "mm2": ("cm²", 0.01),
}
RESISTANCE = ("bending", "slenderness", "shear", "shift", "torsion", "punching")


def rewritten(value, change, key=""):
    """With `change(key, number, unit)` applied to each quantity."""
    if isinstance(value, dict):
        return {name: rewritten(item, change, name) for name, item in value.items()}
    if isinstance(value, list):
        return [rewritten(item, change, key) for item in value]
    quantity = re.fullmatch(r"(-?[\d.]+) (\S+)", value) if isinstance(value, str) else None
    return change(key, float(quantity[1]), quantity[2]) if quantity else value


def verdicts(result):
    return {m.id: {name: code.to_dict() for name, code in m.codes.items()} for m in result.members}


@pytest.mark.parametrize("kind", KINDS)
@FEW
@given(data=st.data())
def test_no_crash_and_no_nan(kind, data):
    result = run(model_of(data.draw(members([kind]))))
    json.dumps(result.to_dict(), allow_nan=False)
    for check in (check for code in result.members[0].codes.values() for check in code.checks):
        assert check.status != "pass" or check.demand <= check.capacity * (1 + 1e-6) + 1e-6
        assert check.status in ("pass", "fail") or check.notes
    assert not re.search(r"\bnan\b", render(result), re.IGNORECASE)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "flat_slab"])
@FEW
@given(data=st.data())
def test_every_strain_plane_is_in_equilibrium(kind, data):
    """Each plane that any solver returns is integrated again, over the polygon's edges."""
    meet, misses = Boundary.meet, []

    def watched(solver, start, direction, layouts):
        found = meet(solver, start, direction, layouts)
        rows = np.flatnonzero(np.isfinite(found.factor))
        if rows.size:
            angle, section = found.angle[rows], solver.section
            frame = solver.turned(layouts[rows], angle)
            N, M, M_z = section_forces(frame, solver.law, solver.steel, found.e0[rows], found.k[rows])
            inner = np.array(
                [N * section.height, M * np.cos(angle) - M_z * np.sin(angle), M * np.sin(angle) + M_z * np.cos(angle)]
            )
            outer = (start[:, rows] + found.factor[rows] * direction[:, rows]) * [[section.height], [1], [1]]
            # In units of 1 MPa over the whole section.
            misses.append(np.abs(inner - outer).max() / (section.area * section.height))
        return found

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Boundary, "meet", watched)
        run(model_of(data.draw(members([kind]))))
    assert max(misses, default=0) < 1e-4


@pytest.mark.thorough
@share(0.5)
@given(members())
def test_units_do_not_matter(fields):
    def converted(_, number, unit):
        other, factor = OTHER_UNITS.get(unit, (unit, 1))
        return f"{number * factor:.10g} {other}".replace(".", ",")

    assert verdicts(run(model_of(rewritten(fields, converted)))) == verdicts(run(model_of(fields)))


@pytest.mark.thorough
@FEW
@given(members(name="A"), members(name="B"), st.permutations(["pnb71", "bab87", "ec2"]))
def test_the_order_of_members_cases_and_codes_does_not_matter(first, second, codes):
    def turned(fields):
        by_case = sorted(fields.get("forces", []), key=lambda row: row["case"], reverse=True)
        return fields | ({"forces": by_case} if by_case else {"loads": fields["loads"][::-1]})

    content = model_of(turned(second), turned(first))
    content["cases"] = dict(reversed(content["cases"].items()))
    assert list(_differences(verdicts(run(content, *codes)), verdicts(run(model_of(first, second))), ())) == []


@pytest.mark.thorough(every=5)
@pytest.mark.parametrize("kind", REINFORCED)
@share(0.5)
@given(data=st.data(), factor=st.sampled_from([1.02, 1.3, 2, 10]))
def test_more_load_never_mends_a_failure(kind, data, factor):
    fields = data.draw(members([kind])) | {"response": False}
    fields |= {"self_weight": False} if "spans" in fields else {}

    def scaled(key, number, unit):
        return f"{number * (factor if key in ('N', 'V', 'M', 'M_z', 'M_T', 'uniform', 'point') else 1)} {unit}"

    before, after = (run(model_of(f), "bab87", "ec2").members[0].codes for f in (fields, rewritten(fields, scaled)))
    for name, code in before.items():
        for check in code.checks:
            if check.id in RESISTANCE and check.status == "fail":
                assert after[name].find(check.id).status in ("fail", "not_checked"), (name, check.id)


@pytest.mark.thorough
@share(0.2)
@given(members(["section", "flat_slab"]))
def test_audit_and_design_give_valid_json(fields):
    model = compliance.Model.model_validate(model_of(fields))
    for command in (compliance.audit, compliance.design):
        assert json.loads(json.dumps(command(model).to_dict(), allow_nan=False))["members"][0]["id"] == "M"
