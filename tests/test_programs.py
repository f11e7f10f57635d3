"""A missing program skips a test on a user's machine, and fails it in CI."""

import pytest

from programs import NO_SKIPS, PROGRAMS, require
from support import ROOT


@pytest.mark.parametrize("name", PROGRAMS)
@pytest.mark.parametrize(("setting", "outcome"), [("", pytest.skip.Exception), ("1", pytest.fail.Exception)])
def test_a_missing_program_is_named(monkeypatch, tmp_path, name, setting, outcome):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv(NO_SKIPS, setting)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception), match=f"needs {name}") as stop:
        require(name)
    assert stop.type is outcome


def test_ci_installs_them_and_allows_no_skip():
    script = (ROOT / ".ci" / "run").read_text(encoding="utf-8")
    assert all(words in script for words in (f"export {NO_SKIPS}=1", *(package for package, _ in PROGRAMS.values())))
