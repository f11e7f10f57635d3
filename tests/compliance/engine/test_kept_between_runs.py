"""What a process keeps from one run to the next must not show in a result."""

from dataclasses import replace

import compliance
from compliance.engine.registry import Registry
from compliance.engine.setup import set_up
from support import MODELS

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
