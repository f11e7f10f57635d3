"""A model together with the forces that its tables give."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from compliance.engine.registry import Registry
from compliance.engine.setup import faults_of_names
from compliance.errors import Problem
from compliance.files import read_bytes
from compliance.importing.assign import assign
from compliance.importing.names import CaseNames, MemberNames
from compliance.importing.readers import read_with
from compliance.importing.unfilled import refuse_unfilled
from compliance.model import Model, reader
from compliance.plugin import ForceRows, TableFile

Location = str | PathLike[str]


def load(path: Location, forces: Location | Iterable[Location] = (), *, plugins: Iterable[object] = ()) -> Model:
    """Read a model file, and the force tables given here or else those that it names. Raises `InputError`."""
    plugins = list(plugins)

    def further(file: Path, content: dict[str, Any]) -> list[Problem]:
        refuse_unfilled(file, content)
        return faults_of_names(file, content, Registry(plugins))

    model = reader.load(path, further)
    paths = [Path(forces)] if isinstance(forces, str | PathLike) else list(map(Path, forces))
    names = [model.adopt(table, read_bytes(table)) for table in paths]
    return _with_forces(model, names or model.forces.files, plugins)


def unpack(name: str, files: Mapping[str, bytes], tables: Sequence[str]) -> Model:
    """A model that came with its files. It reads nothing from the disk."""
    return _with_forces(reader.unpack(name, files), tables, ())


def _with_forces(model: Model, tables: Sequence[str], plugins: Iterable[object]) -> Model:
    if not tables:
        return model
    registry, members = Registry(plugins), MemberNames(model)
    sheets: list[ForceRows] = []
    for name in tables:
        file = TableFile(name, model.file(name), model.forces, members.knows, CaseNames(model).knows)
        sheets += read_with(registry.force_readers, file, registry)
    return assign(model, tables, sheets, members)
