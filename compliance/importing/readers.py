"""Calling a plugin's reader."""

from collections.abc import Callable, Mapping
from pathlib import PurePath
from typing import TypeVar

from compliance.engine.registry import Registry
from compliance.errors import InputError, Problem
from compliance.plugin import TableFile

T = TypeVar("T")


def read_with(readers: Mapping[str, Callable[[TableFile], T]], file: TableFile, registry: Registry) -> T:
    if not (read := readers.get(PurePath(file.name).suffix.lower())):
        message = f"is no table that can be read; save it as one of {', '.join(readers)}"
        raise InputError(Problem(file.name, "", message), *registry.problems)
    try:
        return read(file)
    except InputError:
        raise
    except Exception as error:
        message = f"the reader {read.__module__} failed on it with {error!r}; save the table in another format"
        raise InputError(Problem(file.name, "", message)) from error
