"""Finding the installed plugins."""

import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from importlib.metadata import EntryPoint, entry_points, version
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, NoReturn

import pluggy
from pydantic import ConfigDict, model_validator

from compliance.errors import Problem
from compliance.plugin import Code, DesignWriter, ForceReader, Job, NotChecked, Options, ReportWriter, Rule
from compliance.plugin.code import EVERY_KIND
from compliance.plugin.force_rows import OutlineReader
from compliance.plugin.hooks import GROUP, Command, Hooks
from compliance.text import Verbatim, say

PRODUCT = "concrete-compliance"
_HOOK_NAMES = [name for name in vars(Hooks) if name.startswith("compliance_")]


class _Installed(NamedTuple):
    plugins: tuple[EntryPoint, ...]
    versions: Mapping[str, str]


def installed_plugins() -> list[EntryPoint]:
    """The product's own come first, so that no stranger can take their ids."""
    return list(_installed(_search_path()).plugins)


def _search_path() -> tuple[tuple[str, int, int], ...]:
    """The folders that packages are looked for in, each with its time, which installing or removing one changes."""
    folders = []
    for folder in sys.path:
        with suppress(OSError):
            found = Path(folder).stat()
            folders.append((folder, found.st_ino, found.st_mtime_ns))
    return tuple(folders)


@lru_cache(maxsize=1)
def _installed(_search_path: Hashable) -> _Installed:
    """It opens a file of every installed package, so it is done again only when the search path has changed."""
    found = entry_points(group=GROUP)
    about = {dist: dist.metadata for dist in {entry.dist for entry in found if entry.dist}}
    plugins = sorted(found, key=lambda e: (not e.dist or about[e.dist]["Name"] != PRODUCT, e.name))
    versions = {PRODUCT: version(PRODUCT)}
    for entry in plugins:
        versions.setdefault(entry.name, about[entry.dist]["Version"] if entry.dist else "?")
    return _Installed(tuple(plugins), versions)


def _hooks_of(plugin: object) -> pluggy.HookRelay:
    if isinstance(plugin, ModuleType):
        return _hooks_of_module(plugin, tuple(id(vars(plugin).get(name)) for name in _HOOK_NAMES))
    return _registered(plugin)


@lru_cache(maxsize=64)
def _hooks_of_module(module: ModuleType, _functions: Hashable) -> pluggy.HookRelay:
    """Registered again when its functions are others, as after a reload. Each run still calls them anew."""
    return _registered(module)


def _registered(plugin: object) -> pluggy.HookRelay:
    manager = pluggy.PluginManager(GROUP)
    manager.add_hookspecs(Hooks)
    manager.register(plugin)
    if not manager.get_hookcallers(plugin):
        raise TypeError("it has no function marked with @hookimpl")
    manager.check_pending()
    return manager.hook


def commands_of(plugin: object) -> dict[str, Command]:
    """Only the command line asks, so that a plugin's commands neither slow a calculation nor cost it a code."""
    return {name: command for answer in _hooks_of(plugin).compliance_commands() for name, command in answer.items()}


class _AnyOptions(Options):
    model_config = ConfigDict(extra="allow")

    @model_validator(mode="before")
    @classmethod
    def _mark_unknown_keys(cls, data: Any) -> Any:
        return data


class Registry:
    """Built for each run, so that nothing is filled at import time and no run changes another.

    Where two plugins take one suffix, the one registered last has the say.
    """

    def __init__(self, extra: Iterable[object] = ()) -> None:
        installed = _installed(_search_path())
        self.versions = dict(installed.versions)
        self.codes: dict[str, Code] = {}
        self.force_readers: dict[str, ForceReader] = {}
        self.outline_readers: dict[str, OutlineReader] = {}
        self.report_writers: dict[str, ReportWriter] = {}
        self.design_writers: dict[str, DesignWriter] = {}
        self.catalogues: list[Path] = []
        self.failures: dict[str, str] = {}
        """By the id of the code that stands in for it, why a plugin did not load."""
        for found in installed.plugins:
            self._join(found.name, found.load)
        for plugin in extra:
            self._join(getattr(plugin, "__name__", type(plugin).__name__), partial(lambda given: given, plugin))
        self.codes = dict(sorted(self.codes.items(), key=lambda item: (item[1].year, item[0])))

    @property
    def problems(self) -> list[Problem]:
        """To go with an error that a plugin's failure may have caused."""
        return [Problem("", "", reason) for reason in self.failures.values()]

    def _join(self, name: str, load: Callable[[], object]) -> None:
        """Each plugin is asked on its own, so that one that fails is known by name and takes no other down."""
        try:
            hook = _hooks_of(load())
            codes = [code for answer in hook.compliance_codes() for code in answer]
            self._vet(codes)
            readers, outlines, reports, designs = (
                {suffix.lower(): function for answer in ask() for suffix, function in answer.items()}
                for ask in (
                    hook.compliance_force_readers,
                    hook.compliance_outline_readers,
                    hook.compliance_report_writers,
                    hook.compliance_design_writers,
                )
            )
            catalogues = [Path(folder) for answer in hook.compliance_catalogues() for folder in answer]
        except (Exception, SystemExit) as error:
            self._stand_in(name, error)
            return
        self.codes |= {code.id: code for code in codes}
        self.force_readers |= readers
        # Whoever takes over a suffix reads other files by it.
        self.outline_readers = {s: read for s, read in self.outline_readers.items() if s not in readers} | outlines
        self.report_writers |= reports
        self.design_writers |= designs
        self.catalogues += catalogues

    def _vet(self, codes: Sequence[Code]) -> None:
        for code in codes:
            if not (
                isinstance(code, Code) and isinstance(code.year, int) and all(isinstance(r, Rule) for r in code.rules)
            ):
                raise TypeError("compliance_codes must return a list of Code, each with its year and a list of Rule")
            if code.id in self.codes or [other.id for other in codes].count(code.id) > 1:
                raise ValueError(f"the id {code.id} is taken by another code")
            if len({rule.id for rule in code.rules}) < len(code.rules):
                raise ValueError(f"two rules of {code.id} share an id")
            if wrong := [rule.id for rule in code.rules if not set(rule.kinds) <= set(EVERY_KIND)]:
                raise ValueError(f"the kinds of {wrong[0]} must be among {', '.join(EVERY_KIND)}")

    def _stand_in(self, name: str, error: BaseException) -> None:
        """It may have brought a code, so its place in the comparison shows that nothing was checked."""
        reason = say("The plugin {plugin} did not load: {error}", plugin=Verbatim(name), error=Verbatim(repr(error)))

        def refuse(_: Job) -> NoReturn:
            raise NotChecked(reason)

        key = name if name not in self.codes else f"{name}-plugin"
        rules = [Rule("plugin", say("Rules of the plugin"), refuse, EVERY_KIND)]
        self.codes[key] = Code(key, name, Verbatim(name), 9999, reason, [], rules, _AnyOptions, scope=refuse)
        self.failures[key] = reason
