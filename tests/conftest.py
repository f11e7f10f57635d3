import gc
import os
import sys
from collections import Counter

import pytest
from hypothesis import settings

import programs
from compliance.cli import main

# Before numpy loads. Each core has a worker already, and BLAS's threads would only spin beside them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

THOROUGH = bool(os.environ.get("COMPLIANCE_THOROUGH"))
settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=30 if THOROUGH else 8)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--write-manual", action="store_true", help="rewrite docs/verification.md from tests/published")


def pytest_itemcollected(item):
    """The tests that share a module's fixture go to one worker, so that it is made once."""
    fixtures = item._fixtureinfo.name2fixturedefs.values()
    if item.path.parent.name != "published" and any(found[-1].scope == "module" for found in fixtures):
        item.add_marker(pytest.mark.xdist_group(item.path.stem))


def pytest_collection_modifyitems(config, items):
    """A quick run leaves out the tests that are marked `thorough`, or keeps one in `every` of their cases."""
    turns, left_out = Counter(), set()
    for item in () if THOROUGH else items:
        if marker := item.get_closest_marker("thorough"):
            if "every" not in marker.kwargs or turns[item.function] % marker.kwargs["every"]:
                left_out.add(item)
            turns[item.function] += 1
    config.hook.pytest_deselected(items=list(left_out))
    items[:] = [item for item in items if item not in left_out]
    # What is loaded by now stays, so it need not be swept again and again.
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


def pytest_runtest_setup(item):
    for marker in item.iter_markers("needs"):
        programs.require(*marker.args)


@pytest.fixture
def install(monkeypatch, tmp_path_factory):
    """Gives a plugin an entry point for one test: its `source`, or its `module` in a `folder`."""
    modules = []

    def add(name, source=None, module=None, folder=None):
        site, module = tmp_path_factory.mktemp("site"), module or f"plugin_{name}"
        (info := site / f"{name}-1.dist-info").mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n")
        (info / "entry_points.txt").write_text(f"[compliance]\n{name} = {module}\n")
        if source:
            (site / f"{module}.py").write_text(source, encoding="utf-8")
        monkeypatch.setattr(sys, "path", [str(site), *([str(folder)] if folder else []), *sys.path])
        modules.append(module)

    yield add
    for module in modules:
        sys.modules.pop(module, None)


@pytest.fixture
def cli(monkeypatch, capsys, tmp_path):
    """Runs the command in a scratch folder, and returns its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "160")

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["compliance", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return call
