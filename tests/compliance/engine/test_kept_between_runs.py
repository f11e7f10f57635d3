"""What a process keeps from one run to the next must not show in a result."""

import json
from dataclasses import asdict, fields, replace

import compliance
from compliance.engine.registry import Registry
from compliance.engine.setup import set_up
from support import MODELS, bars, document, member, rectangle, row

TABLE = 'code = "ec2"\n[own]\ntitle = "Own"\nat = [1.0, 2.0]\nvalue = [1.0, {}]\nsource = "here"\nconfirmed = true\n'


def with_table(path):
    registry = Registry()
    code = registry.codes["ec2"]
    registry.codes["ec2"] = replace(code, tables=[*code.tables, path])
    return set_up(compliance.load(MODELS / "beam.toml"), registry, ["ec2"])[0]


def test_a_table_that_changes_on_disk_is_read_again(tmp_path):
    (path := tmp_path / "own.toml").write_text(TABLE.format(2.0))
    before = with_table(path)
    path.write_text(TABLE.format(3.0))
    assert with_table(path).info != before.info


def test_a_rule_cannot_change_the_table_of_a_later_run(tmp_path):
    (path := tmp_path / "own.toml").write_text(TABLE.format(2.0))
    with_table(path).tables.columns("own").clear()
    assert with_table(path).tables.columns("own") == [1.0, 2.0]


def test_a_plugin_that_is_installed_later_is_found(install):
    assert "late" not in Registry().versions
    install("late", "raise ValueError")
    assert Registry().versions["late"] == "1"


def bending(model):
    return compliance.check(model, ["ec2"]).members[0].codes["ec2"].find("bending").capacity


def test_a_member_that_a_program_alters_gets_a_fresh_answer():
    model = compliance.Model.model_validate(document(member(row(M=50))))
    (old,), _ = model.members, bending(model)
    lower = old.model_copy(update={"section": old.section.model_copy(update={"height": 350.0})})
    drawn = compliance.Model.model_validate(document(member(row(M=50), section=rectangle(300, 350))))
    assert bending(model.model_copy(update={"members": [lower]})) == bending(drawn)
    old.bars[0] = old.bars[0].model_copy(update={"diameter": 12.0})
    drawn = compliance.Model.model_validate(document(member(row(M=50), bars=[bars(3, 12, from_bottom=50)])))
    assert bending(model) == bending(drawn)


def test_a_result_of_a_batch_is_a_plain_dataclass():
    model = compliance.Model.model_validate(document(*(member(row(M=M), id=f"B{M}") for M in (40, 50, 60))))
    found = compliance.check(model, ["ec2"], working=None).members[1].codes["ec2"]
    assert json.loads(json.dumps(asdict(found)))["checks"][0]["demand"] == 50
    assert type(found)(**{field.name: getattr(found, field.name) for field in fields(found)}) == found
