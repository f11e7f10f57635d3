"""Which codes run, with which options and tables."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from compliance.engine.overrides import apply_overrides
from compliance.engine.registry import Registry
from compliance.errors import InputError, Problem, suggest
from compliance.files import read_bytes
from compliance.model import Model
from compliance.model.base import dotted, faults_of
from compliance.model.quantities import Units
from compliance.model.reader import units_of
from compliance.plugin import Code, Options
from compliance.plugin.tables import Entry, Tables, read_entries
from compliance.results.runs import CodeInfo


@dataclass(frozen=True)
class Setup:
    code: Code
    options: Options
    tables: Tables
    info: CodeInfo


def set_up(model: Model, registry: Registry, asked: Iterable[str] | None) -> list[Setup]:
    installed, asked = registry.codes, list(asked or ())
    elsewhere = [(member.id, name) for member in model.members for name in member.checked_elsewhere]
    options, faults = _options(str(model.path), model.codes, model.units, registry)
    faults += _unknown_names(str(model.path), asked, model.project.codes or (), model.codes, elsewhere, registry)
    if faults:
        raise InputError(*faults, *registry.problems)

    read = {code.id: _tables_of(code) for code in installed.values()}
    own = {name: tables.entries for name, tables in read.items()}
    entries: dict[str, Entry] = {}
    for code in installed.values():
        _vet_tables(code, read[code.id], entries)
        entries |= own[code.id]
    overlays = [path for code in installed.values() for path in _overlays(code, options[code.id])]
    of_office = [(model.path.parent / name, model.file(name)) for name in model.project.overrides]
    overrides = apply_overrides(
        entries, [*((path, read_bytes(path)) for path in overlays), *of_office], registry.failures
    )
    setups = []
    for name in dict.fromkeys(asked or model.project.codes or installed):
        code = installed[name]
        changed = tuple(override for override in overrides if override.key in own[name])
        texts = code.name, code.title, code.philosophy, tuple(code.assumptions), tuple(code.not_covered)
        _, fingerprint, tables = _read({key: entries[key] for key in own[name]}) if changed else read[name]
        info = CodeInfo(name, *texts, changed, model.codes.get(name, {}), fingerprint)
        setups.append(Setup(code, options[name], tables, info))
    return setups


class _Read(NamedTuple):
    entries: Mapping[str, Entry]
    fingerprint: str
    tables: Tables


def _tables_of(code: Code) -> _Read:
    """The files are read for every run, but parsed and validated only when they hold something new."""
    return _parsed(tuple((path, read_bytes(Path(path))) for path in code.tables))


@lru_cache(maxsize=32)
def _parsed(files: tuple[tuple[Path, bytes], ...]) -> _Read:
    return _read(read_entries(path for path, _ in files))


def _read(entries: Mapping[str, Entry]) -> _Read:
    return _Read(entries, _fingerprint(entries), Tables(entries))


def faults_of_names(path: Path, content: Mapping[str, Any], registry: Registry) -> list[Problem]:
    """What `set_up` would refuse, for a file that has other faults too and may have any shape."""

    def part(table: Any, key: str, kind: type) -> Any:
        return table[key] if isinstance(table, dict) and isinstance(table.get(key), kind) else kind()

    codes = {name: options for name, options in part(content, "codes", dict).items() if isinstance(options, dict)}
    wanted = [name for name in part(content.get("project"), "codes", list) if isinstance(name, str)]
    elsewhere = [
        (member.get("id"), name)
        for member in part(content, "members", list)[:1000]
        for name in part(member, "checked_elsewhere", list)
        if isinstance(name, str)
    ]
    _, faults = _options(str(path), codes, units_of(content), registry)
    return faults + _unknown_names(str(path), (), wanted, codes, elsewhere, registry)


def _options(
    file: str, stated: Mapping[str, Any], units: Units, registry: Registry
) -> tuple[dict[str, Options], list[Problem]]:
    options, faults = {}, []
    for name, code in registry.codes.items():
        try:
            options[name] = code.options.model_validate(stated.get(name, {}), context={"units": units})
        except ValidationError as error:
            faults += [Problem(file, dotted(("codes", name, *place)), message) for place, message in faults_of(error)]
        except Exception as error:
            faults.append(Problem(file, f"codes.{name}", f"the plugin failed on its options with {error!r}; remove it"))
    return options, faults


def _unknown_names(
    file: str,
    asked: Iterable[str],
    wanted: Iterable[str],
    with_options: Iterable[str],
    elsewhere: Iterable[tuple[str, str]],
    registry: Registry,
) -> list[Problem]:
    installed = registry.codes
    named = [
        *(("", "--code", name) for name in asked),
        *((file, "project.codes", name) for name in wanted),
        *((file, f"codes.{name}", name) for name in with_options),
    ]
    faults = [
        Problem(source, field, f'no code "{name}" is installed; {suggest(name, installed)}')
        for source, field, name in named
        if name not in installed
    ]
    known = dict.fromkeys(rule.id for code in installed.values() for rule in code.rules)
    return faults + [
        Problem(file, f"member {member}, checked_elsewhere", f'"{name}" is not a check; {suggest(name, known)}')
        for member, name in elsewhere
        if name not in known and not registry.failures
    ]


def _vet_tables(code: Code, read: _Read, others: Mapping[str, Entry]) -> None:
    """A code may share another's files, but not restate their entries."""
    files = ", ".join(map(str, code.tables)) or f"code {code.id}"
    own, named, tables = read.entries, code.assessment, read.tables
    for key in own.keys() & others.keys():
        if own[key] != others[key]:
            raise InputError(Problem(files, key, f'belongs to another code; begin the file with code = "{code.id}"'))
    for key in (*named.load_factors, *named.material_factors, *named.strengths, *named.strengths.values()):
        if key not in tables:
            raise InputError(Problem(files, key, "is named in the code's assessment, but is missing; add it"))


def _overlays(code: Code, options: Options) -> list[Path]:
    try:
        return list(map(Path, code.overlays(options))) if code.overlays else []
    except Exception as error:
        message = f"the plugin failed to find its overlays with {error!r}; mend or remove it"
        raise InputError(Problem("", f"codes.{code.id}", message)) from error


def _fingerprint(entries: Mapping[str, Entry]) -> str:
    """Of the numbers and their standing, whatever the layout of their files."""
    facts = [(key, e.value, e.at, e.rows, e.unit, e.confirmed) for key, e in sorted(entries.items())]
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()
