"""What users stored with an earlier release still opens whole. The files are as that release wrote them."""

import json
from pathlib import Path

import pytest

import compliance

FORMAT_1 = Path(__file__).parent / "format-1"
MODELS = [path for path in sorted(FORMAT_1.glob("*.toml")) if path.name != "office.toml"]


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_a_model_is_checked(path):
    model = compliance.load(path)
    result = compliance.check(model, working=None)
    assert [member.id for member in result.members] == [member.id for member in model.members]
    assert all(any(check.utilisation for code in m.codes.values() for check in code.checks) for m in result.members)


def places(value, place=()):
    """Of every key, through lists by the ids of their items."""
    if isinstance(value, dict):
        return {place, *(found for key, item in value.items() for found in places(item, (*place, key)))}
    if isinstance(value, list):
        named = [item for item in value if isinstance(item, dict) and "id" in item]
        return {place, *(found for item in named for found in places(item, (*place, item["id"])))}
    return {place}


def test_a_result_keeps_its_keys_and_an_office_its_tables(cli):
    then = json.loads((FORMAT_1 / "beam.json").read_text(encoding="utf-8"))
    now = json.loads(cli("check", FORMAT_1 / "beam.toml", "--json", "-")[1])
    assert {place for place in places(then) - places(now) if "values" not in place} == set()
    for code in ("bab87", "ec2"):
        before, after = (
            {check["id"]: check["utilisation"] for check in result["members"][0]["codes"][code]["checks"]}
            for result in (then, now)
        )
        for check in ("bending", "shear", "crack_width"):
            assert after[check] == pytest.approx(before[check], rel=1e-6)


def test_a_signed_report_is_unchanged_and_gives_up_its_files(cli, tmp_path):
    out = cli("verify", FORMAT_1 / "signed.pdf", "--extract", "files")[1]
    assert "Unchanged since each signature: yes" in out
    assert "The calculation's verdict, as recomputed: pass" in out
    for name in ("beam.toml", "office.toml"):
        assert (tmp_path / "files" / name).read_bytes() == (FORMAT_1 / name).read_bytes()
