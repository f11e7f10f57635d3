"""Gathers the subcommands, the built-in ones and the plugins', through the hook `compliance_commands`."""

import re
import traceback
from collections.abc import Sequence
from functools import wraps
from importlib.metadata import version
from typing import Annotated

import typer

from compliance.cli import commands
from compliance.cli.streams import complain
from compliance.engine.registry import PRODUCT, commands_of, installed_plugins
from compliance.errors import InputError, Problem
from compliance.plugin import Command


def _print_version(asked: bool) -> None:
    if asked:
        print(f"{PRODUCT} {version(PRODUCT)}")
        raise typer.Exit


def _main(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Check one model of a concrete structure under several design codes."""


def build(arguments: Sequence[str]) -> typer.Typer:
    found = {name: _exiting(command) for name, command in commands_of(commands).items()}
    # No plugin can take a built-in name, so none need be asked before such a command runs.
    if arguments and arguments[0] in found:
        return _app({arguments[0]: found[arguments[0]]})
    if not (arguments and arguments[0] == "--version"):
        _add_installed(found)
    return _app(found)


def _app(found: dict[str, Command]) -> typer.Typer:
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_main)
    for name, command in found.items():
        app.command(name)(command)
    return app


def _add_installed(found: dict[str, Command]) -> None:
    owners = dict.fromkeys(found, "a built-in command")
    for plugin in installed_plugins():
        try:
            offered = commands_of(plugin.load())
        except (Exception, SystemExit) as error:
            complain(f"warning: the plugin {plugin.name} gives no commands, as it failed with {error!r}")
            continue
        for name, command in offered.items():
            try:
                if name in owners:
                    raise ValueError(f"its name is taken by {owners[name]}")
                found[name], owners[name] = _vetted(plugin.name, name, command), f"the plugin {plugin.name}"
            except Exception as error:
                complain(f"warning: the command {name} of the plugin {plugin.name} is left out: {error}")


def _vetted(plugin: str, name: str, command: Command) -> Command:
    if not (isinstance(name, str) and re.fullmatch(r"\w[\w-]*", name) and callable(command)):
        raise TypeError("a command is a function under a name of letters, digits and hyphens")
    run = _exiting(command, plugin)
    # Typer reads all commands at once, and gives all of them up for one parameter that it cannot.
    typer.main.get_command(_app({name: run}))
    return run


def _exiting(command: Command, plugin: str | None = None) -> Command:
    """Typer ignores what a command returns."""

    @wraps(command)
    def run(**arguments: object) -> None:
        try:
            status = command(**arguments)
        except Exception as error:
            from_typer = any(kind.__module__.partition(".")[0] in ("typer", "click") for kind in type(error).__mro__)
            if not plugin or from_typer or isinstance(error, InputError | MemoryError):
                raise
            complain("".join(traceback.format_exception(error)))
            raise InputError(Problem("", "", f"the plugin {plugin} failed with {error!r}; tell its author")) from None
        raise typer.Exit(status or 0)

    return run
