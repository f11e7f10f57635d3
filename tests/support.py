"""Builders for small models."""

import copy
import tomllib
from pathlib import Path

import numpy as np
import pytest

import compliance
from compliance.mechanics.steel import Layers

MODELS = Path(__file__).parent / "models"
ROOT = Path(__file__).parent.parent
CASES = {"g": {"kind": "permanent"}, "p": {"kind": "variable", "category": "B"}, "u": {"kind": "ultimate"}}
both_codes = pytest.mark.parametrize("code", ["bab87", "ec2"])


def exact(value):
    """For figures recomputed by an independent program."""
    return pytest.approx(value, rel=2e-3)


def bars(count, diameter, steel="B500B", **place):
    return {"count": count, "diameter": f"{diameter} mm", "steel": steel} | {k: f"{v} mm" for k, v in place.items()}


FOUR = [bars(2, 20, from_bottom=50), bars(2, 20, from_top=50)]


def area(mm2, steel="B500B", **place):
    return {"area": f"{mm2} mm2", "steel": steel} | {k: f"{v} mm" for k, v in place.items()}


def stirrups(diameter, spacing, steel="B500B", legs=2):
    return {"legs": legs, "diameter": f"{diameter} mm", "spacing": f"{spacing} mm", "steel": steel}


def rectangle(width, height):
    return {"shape": "rectangle", "width": f"{width} mm", "height": f"{height} mm"}


def polygon(points, *holes):
    def ring(corners):
        return [[f"{y} mm", f"{z} mm"] for y, z in corners]

    return {"shape": "polygon", "points": ring(points), "holes": [ring(hole) for hole in holes]}


def row(case="u", at="s", N=0, V=0, M=0, M_z=0, M_T=0, V_y=0):
    forces = {"N": f"{N} kN", "V": f"{V} kN", "M": f"{M} kNm", "M_z": f"{M_z} kNm", "M_T": f"{M_T} kNm"}
    return {"at": at, "case": case, "V_y": f"{V_y} kN"} | forces


def mat(diameter, spacing, steel="B500B", **place):
    return {"diameter": f"{diameter} mm", "spacing": f"{spacing} mm", "steel": steel} | {
        k: f"{v} mm" for k, v in place.items()
    }


def single(diameter, *points, steel="B500B"):
    return {"at": [[f"{y} mm", f"{z} mm"] for y, z in points], "diameter": f"{diameter} mm", "steel": steel}


def tee(width, thickness, web, height, **flange):
    top = {"width": f"{width} mm", "thickness": f"{thickness} mm"} | flange
    return {"shape": "tee", "height": f"{height} mm", "web": f"{web} mm", "top_flange": top}


def member(*forces, **changes):
    """By default 300 x 500, C30/37, three 20 mm bars at a depth of 450 mm."""
    fields = {"id": "R", "kind": "beam", "concrete": "C30/37", "section": rectangle(300, 500)}
    fields |= {"bars": [bars(3, 20, from_bottom=50)], "forces": list(forces)}
    return {key: value for key, value in (fields | changes).items() if value is not None}


def document(*members, cases=CASES, **top):
    return {"format": 1, "project": {"name": "Test"}, "cases": cases, "members": list(members)} | top


def beam(spans, *loads, **changes):
    """A member on spans in m, without its self-weight."""
    return member(spans=[f"{span} m" for span in spans], loads=list(loads), **({"self_weight": False} | changes))


def uniform(case, q, **place):
    return {"case": case, "uniform": f"{q} kN/m"} | place


def profile(*points):
    """From (x in m, height in mm) or (x, height, True) for a vertex."""
    return [{"x": f"{x} m", "from_bottom": f"{z} mm", "vertex": bool(rest)} for x, z, *rest in points]


def post_tensioned(*tendons, **changes):
    """Without friction or draw-in unless they are given."""
    fields = {
        "method": "post-tensioned",
        "concrete_at_transfer": "C30/37",
        "age_at_transfer": "28 days",
        "strand": "Y1770S7 15.7",
        "friction": 0.0,
        "wobble": "0 1/m",
        "draw_in": "0 mm",
        "tendons": [{"strands": 5, "force": "200 kN", "duct": "60 mm"} | tendon for tendon in tendons],
    }
    return fields | changes


def along(series, x, values):
    """`values` at the stations nearest to x, in m."""
    return [getattr(series, values)[int(np.abs(np.array(series.x) - at).argmin())] for at in x]


def stored(name):
    return tomllib.loads((MODELS / f"{name}.toml").read_text(encoding="utf-8"))


def girder(prestress=None, **changes):
    """The girder's document, with changes to its member and to its prestress. None removes a key."""
    content = copy.deepcopy(stored("girder"))
    fields = content["members"][0] | changes
    fields["prestress"] = {k: v for k, v in (fields["prestress"] | (prestress or {})).items() if v is not None}
    content["members"] = [{key: value for key, value in fields.items() if value is not None}]
    content["cases"] |= CASES
    return content


def run(content, *codes):
    return compliance.check(compliance.Model.model_validate(content), codes)


def under(code, content, **options):
    """The first member's result under one code."""
    if "members" not in content:
        content = document(content)
    return run(content | {"codes": {code: options}}, code).members[0].codes[code]


def designed(code, content, **options):
    """The first member's design under one code."""
    content = (content if "members" in content else document(content)) | {"codes": {code: options}}
    return compliance.design(compliance.Model.model_validate(content), [code]).members[0].codes[code]


def overridden(folder, code, content, overrides):
    """As `under`, with an office's changes to the tables."""
    (folder / "office.toml").write_text(overrides, encoding="utf-8")
    path = save(folder, document(content, project={"name": "Test", "overrides": ["office.toml"]}))
    return compliance.check(compliance.load(path), [code]).members[0].codes[code]


def values(check, title):
    """Of one verification, by symbol."""
    found = next(v for v in check.verifications if v.title == title)
    return {step.key: step.in_unit for step in found.steps} | {"utilisation": found.utilisation}


def layers(*rows, y=0.0):
    """From (z, area) or (z, area, prestrain)."""
    z, A, prestrain = np.array([(*r, 0)[:3] for r in rows], dtype=float).reshape(1, -1, 3).transpose(2, 0, 1)
    return Layers(np.full_like(z, y), z, A, prestrain, prestrain[0] > 0)


def toml(value, top=True):
    """Enough of a TOML writer for models."""
    if isinstance(value, dict):
        pairs = [f"{toml(key)} = {toml(item, False)}" for key, item in value.items()]
        return "\n".join(pairs) + "\n" if top else "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(toml(item, False) for item in value) + "]"
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return str(value).lower()


def save(folder, content, name="model.toml"):
    path = folder / name
    path.write_text(toml(content), encoding="utf-8")
    return path
