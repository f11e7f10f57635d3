"""Commands that plugins add."""

import re

import pytest

from support import MODELS, ROOT

HEAD = "import typer\nimport compliance\nfrom compliance.plugin import hookimpl\n"


def offering(commands, definitions=""):
    return f"{HEAD}{definitions}\n@hookimpl\ndef compliance_commands():\n    return {commands}\n"


SOUND = offering('{"greet": greet}', 'def greet(name: str):\n    "Say hello."\n    print("Hello", name)')


def test_the_example_of_the_manual(cli, install):
    page = (ROOT / "docs" / "plugins.md").read_text(encoding="utf-8")
    install("listing", next(b for b in re.findall(r"```python\n(.*?)```", page, re.S) if "compliance_commands" in b))
    assert cli("failing", MODELS / "beam.toml") == (0, "", "")
    assert cli("failing", MODELS / "girder.toml")[0] == 1
    assert re.search(r"failing +List the members", cli("--help")[1])
    status, _, err = cli("failing", "missing.toml")
    assert (status, err.startswith("error: missing.toml")) == (2, True)
    assert cli("check", MODELS / "beam.toml", "--code", "ec2")[::2] == (0, "")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("import no_such_module", "ModuleNotFoundError"),
        ("raise SystemExit(0)", "SystemExit"),
        (offering("1 / 0"), "ZeroDivisionError"),
        (offering("[print]"), "AttributeError"),
        (offering('{"odd": 5}'), "a command is a function"),
        (offering('{"--odd": lambda: 0}'), "a command is a function"),
        (offering('{"odd": odd}', "def odd(what: 'Unknown'): pass"), "odd of the plugin broken is left out"),
        (offering('{"schema": lambda: 7}'), "taken by a built-in command"),
    ],
    ids=["import", "exit", "hook", "no mapping", "no function", "bad name", "parameter", "clash"],
)
def test_a_broken_plugin_takes_no_other_command_down(cli, install, source, words):
    install("broken", source)
    install("sound", SOUND)
    status, out, err = cli("greet", "Ana")
    assert (status, out, "plugin broken" in err, words in err) == (0, "Hello Ana\n", True, True)
    status, out, _ = cli("--help")
    assert (status, "greet" in out, "odd" in out) == (0, True, False)
    assert cli("schema")[::2] == (0, "")


def test_of_two_namesakes_the_first_stays_and_the_other_keeps_its_other_commands(cli, install):
    install("a_first", SOUND)
    install("b_second", offering('{"greet": lambda: 5, "other": lambda: 3}'))
    status, out, err = cli("greet", "Ana")
    assert (status, out, "taken by the plugin a_first" in err) == (0, "Hello Ana\n", True)
    assert cli("other")[0] == 3


def test_broken_commands_cost_a_calculation_nothing(cli, install):
    install("broken", offering("1 / 0"))
    status, out, err = cli("check", MODELS / "beam.toml")
    assert (status, "broken" in out + err) == (0, False)


@pytest.mark.parametrize(
    ("error", "status", "blamed"),
    [("KeyError(1)", 2, True), ("typer.Exit(3)", 3, False), ("typer.BadParameter('no')", 2, False)],
)
def test_a_command_that_raises(cli, install, error, status, blamed):
    install("raising", offering('{"run": run}', f"def run(): raise {error}"))
    found, _, err = cli("run")
    assert (found, "the plugin raising failed" in err, "fault of the program" in err) == (status, blamed, False)
