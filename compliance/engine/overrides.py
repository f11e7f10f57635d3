"""An office's changes to the codes' tables."""

from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

import numpy as np

from compliance.errors import InputError, Problem, suggest
from compliance.files import read_toml
from compliance.plugin.tables import Entry, flatten, read_entry
from compliance.results.runs import Override

FORMAT = 1
KEYS = ("value", "at", "unit", "clause", "source", "confirmed")


def apply_overrides(
    entries: dict[str, Entry], files: Iterable[tuple[Path, bytes]], absent: Collection[str] = ()
) -> list[Override]:
    """Change `entries` file by file, and return what changed. The entries of `absent` codes are passed over."""
    changes: list[Override] = []
    problems: list[Problem] = []
    for path, data in files:
        content, _ = read_toml(path, data)
        if content.pop("format", FORMAT) != FORMAT:
            raise InputError(Problem(str(path), "format", f"this program reads format {FORMAT}; update it"))
        for key, fields in flatten({code: table for code, table in content.items() if code not in absent}):
            try:
                before = _existing(entries, key, fields, path)
                entries[key] = after = _changed(before, fields, key, path)
                changes.append(Override(key, before.title, path.name, str(before), str(after), after.is_confirmed))
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(*problems)
    return changes


def _existing(entries: dict[str, Entry], key: str, fields: Any, path: Path) -> Entry:
    owner, _, last = key.rpartition(".")
    if key not in entries and owner in entries:
        raise InputError(Problem(str(path), key, f"unknown key; {suggest(last, KEYS)}"))
    if key not in entries:
        near = suggest(key, entries)
        remedy = near if near.startswith("did") else "`compliance codes` lists the entries"
        raise InputError(Problem(str(path), key, f"is in no code's tables; {remedy}"))
    if not isinstance(fields, dict):
        raise InputError(Problem(str(path), key, f"must be a table; write [{key}] and below it value = ..."))
    return entries[key]


def _changed(before: Entry, fields: dict[str, Any], key: str, path: Path) -> Entry:
    def refuse(field: str, message: str) -> InputError:
        return InputError(Problem(str(path), f"{key}.{field}", message))

    for field in fields:
        if field not in KEYS:
            raise refuse(field, f"unknown key; {suggest(field, KEYS)}")
    if fields.get("unit", before.unit) != before.unit:
        raise refuse("unit", f'give this entry in "{before.unit}"' if before.unit else "this entry has no unit")
    value = fields.get("value", before.value)
    if isinstance(before.value, dict) and isinstance(value, dict):
        for name in value.keys() - before.value.keys():
            raise refuse(f"value.{name}", f"unknown coefficient; {suggest(name, before.value)}")
        value = before.value | value

    merged = before.model_dump() | fields | {"value": value, "overridden": True}
    if value != before.value or merged["at"] != before.at:
        # The old source vouches only for the old number.
        merged |= {"confirmed": fields.get("confirmed", False), "source": fields.get("source", path.name)}
    after = read_entry(merged, path, key)
    if _form(after) != _form(before):
        raise refuse("value", f"must have the form of the present one: {before or 'no value'}")
    numbers = list(after.value.values()) if isinstance(after.value, dict) else after.value
    if any(isinstance(n, float) and n < 0 for n in np.array(numbers, dtype=object).flat):
        raise refuse("value", "must not be negative; limits are given as magnitudes")
    return after


def _form(entry: Entry) -> tuple[type, bool, bool]:
    words = isinstance(entry.value, list) and all(isinstance(item, str) for item in entry.value)
    return type(entry.value), words, entry.at is None
