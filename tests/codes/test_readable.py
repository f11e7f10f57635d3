"""A rule file is clauses and nothing else: array work has a name in the toolkit."""

import ast
import re
from pathlib import Path

import pytest

from compliance_ec2 import CODE

CODES = Path(__file__).parents[2] / "codes"
OF_ARRAYS = {"value", "mask", "T", "ndim", "is_tendon"}
METHODS = {"all", "any", "argmax", "argmin", "astype", "clip", "max", "min", "ravel", "reshape", "sum", "tobytes"}
NUMBERED = re.compile(r"\(?(\d+|[A-E])\.\d|Tables? |Figure |EN \d")
WITHOUT_A_CLAUSE = {"tension_steel"}


def array_work(source):
    nodes = list(ast.walk(ast.parse(source)))
    called = {node.func for node in nodes if isinstance(node, ast.Call)}

    def is_array_work(node):
        match node:
            case ast.Import(names=names):
                return any(alias.name.startswith("numpy") for alias in names)
            case ast.ImportFrom(module=module):
                return (module or "").startswith("numpy")
            case ast.Attribute(value=ast.Attribute(attr="layers")) | ast.keyword(arg="axis") | ast.MatMult():
                return True
            case ast.Attribute(attr=name):
                return name in (METHODS if node in called else OF_ARRAYS)
            case ast.Subscript(value=of, slice=ast.Tuple(elts=indices)) if ast.unparse(of) not in ("tuple", "Callable"):
                return any(isinstance(index, ast.Slice) or ast.unparse(index) == "..." for index in indices)
        return False

    return [ast.unparse(node) for node in nodes if is_array_work(node)]


def test_no_code_does_array_work():
    found = {str(path.relative_to(CODES)): array_work(path.read_text(encoding="utf-8")) for path in CODES.rglob("*.py")}
    assert found
    assert {path: work for path, work in found.items() if work} == {}


@pytest.mark.parametrize(
    "source",
    ["import numpy as np", "M.value", "(M > 0).mask", "due.any()", "x[:, None]", "f(x, axis=1)", "job.layers.area"],
)
def test_array_work_is_noticed(source):
    assert array_work(source)


def test_each_rule_of_ec2_begins_with_its_clause():
    own = [rule for rule in CODE.rules if rule.run.__module__.startswith("compliance_ec2")]
    assert {rule.id for rule in own if not NUMBERED.match(rule.run.__doc__ or "")} == WITHOUT_A_CLAUSE
