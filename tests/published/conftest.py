"""Gathers the published figures, and tells whether a run has all of them."""

from functools import partial
from pathlib import Path

import pytest

import manual
import programs

HERE = Path(__file__).parent
LAST = "test_the_manual_is_current"
COLLECTED = pytest.StashKey[list]()
PASSED = pytest.StashKey[bool]()
FIGURES = pytest.StashKey[list]()


@pytest.fixture
def example(request):
    """`example(key)`, for a key of examples.toml, gives the function that asserts and records: see `manual.checked`."""

    def figure(*arguments, **keywords):
        __tracebackhide__ = True
        request.node.stash.setdefault(FIGURES, []).append(manual.checked(*arguments, **keywords))

    return lambda key: partial(figure, key)


@pytest.fixture
def platform_values():
    """Overrides that give C30/37 the European Concrete Platform's f_cd = 17 MPa and ν = 0.616."""
    return """
        [ec2.concrete.alpha_cc]
        value = 0.85
        source = "The example"
        [ec2.shear.nu]
        value = { factor = 0.7, f_ck = 250, without_links = 0.5 }
        source = "The example"
    """


@pytest.fixture
def all_figures(request):
    """In the order of the source files. Skips unless every test in this folder has passed in this process."""
    config = request.config
    items = config.stash[COLLECTED]
    others = [item for item in items if item is not request.node]
    # Node ids and --last-failed narrow a file before its tests are seen.
    narrowed = config.getoption("lf", False) or any("::" in argument for argument in config.args)
    every_file = {item.path for item in items} == set(HERE.glob("test_*.py"))
    if narrowed or not every_file or not all(item.stash.get(PASSED, False) for item in others):
        stop = pytest.fail if config.getoption("write_manual") else programs.skip
        stop("the manual needs all of tests/published to pass in one process")
    others.sort(key=lambda item: (item.path.name, item.location[1]))
    return [figure for item in others for figure in item.stash.get(FIGURES, [])]


def pytest_itemcollected(item):
    item.add_marker(pytest.mark.xdist_group("published"))
    item.config.stash.setdefault(COLLECTED, []).append(item)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    items.sort(key=lambda item: item.name == LAST)
    if config.getoption("write_manual") and not any(item.name == LAST for item in items):
        raise pytest.UsageError(f"the manual needs every example: run `{manual.COMMAND}`")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.when == "call":
        item.stash[PASSED] = report.passed
    return report
