"""A code's numbers: TOML entries with their provenance, and an office's changes to them."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Self

import numpy as np
from pydantic import StrictBool, StrictFloat, ValidationError, model_validator

from compliance.arrays import Array
from compliance.errors import InputError, Problem, suggest
from compliance.files import read_toml
from compliance.formula import Provenance, Term, given, number
from compliance.model.base import Table, dotted, problems
from compliance.plugin.outcomes import NotChecked
from compliance.text import say
from compliance.units import FACTORS

Value = StrictFloat | list[StrictFloat] | dict[str, StrictFloat] | list[str] | list[list[StrictFloat]]


class Entry(Table):
    """One value, one or more `rows` to interpolate `at`, named coefficients, a list of words, or a bare rule."""

    title: str
    symbol: str = ""
    value: Value | None = None
    at: list[StrictFloat] | None = None
    rows: list[StrictFloat] | None = None
    unit: str = ""
    clause: str = ""
    source: str
    confirmed: StrictBool | list[StrictBool]
    overridden: bool = False

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.unit not in FACTORS:
            raise ValueError(f'unknown unit "{self.unit}"; {suggest(self.unit, FACTORS)}')
        if self.at is not None:
            shape = (len(self.rows), len(self.at)) if self.rows else (len(self.at),)
            if np.array(self.value, dtype=object).shape != shape:
                raise ValueError(f"value must be a list of {' lists of '.join(map(str, shape))} numbers, for {self.at}")
            if not self.at or any((np.diff(axis) <= 0).any() for axis in (self.at, self.rows or [])):
                raise ValueError(f"the numbers of `at`{' and of `rows`' if self.rows else ''} must rise; sort them")
        if isinstance(self.confirmed, list) and len(self.confirmed) != len(self.at or ()):
            raise ValueError("confirmed must be true, false, or a list as long as `at`")
        return self

    @property
    def is_confirmed(self) -> bool:
        return all(self.confirmed) if isinstance(self.confirmed, list) else self.confirmed

    def __str__(self) -> str:
        def show(value: object) -> str:
            return f"{value:g}" if isinstance(value, float) else str(value)

        if isinstance(self.value, dict):
            parts = [f"{name} = {show(value)}" for name, value in self.value.items()]
        elif isinstance(self.value, list):
            columns = [f"{at:g}: " for at in self.rows or self.at] if self.at else [""] * len(self.value)
            parts = [column + show(value) for column, value in zip(columns, self.value, strict=True)]
        else:
            parts = [] if self.value is None else [show(self.value)]
        return f"{'; '.join(parts)} {self.unit}".strip()


def flatten(content: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The entries of nested tables by dotted key. An entry is a table with any key of `Entry`."""
    for name, item in content.items():
        if isinstance(item, dict) and not item.keys() & Entry.model_fields.keys():
            yield from flatten(item, f"{prefix}{name}.")
        else:
            yield prefix + name, item


def read_entry(fields: Any, file: Path, key: str) -> Entry:
    try:
        return Entry.model_validate(fields)
    except ValidationError as error:
        if any(detail["loc"][:1] == ("value",) for detail in error.errors()):
            raise InputError(Problem(str(file), f"{key}.value", "must be finite numbers, without quotes")) from None
        raise InputError(*problems(error, str(file), lambda at: dotted((key, *at)))) from None


def read_entries(paths: Iterable[Path]) -> dict[str, Entry]:
    """Entries by full key. Each file names its code in `code`, which begins the key."""
    entries = {}
    for path in paths:
        content, _ = read_toml(Path(path))
        if not isinstance(owner := content.pop("code", None), str):
            raise InputError(Problem(str(path), "code", 'is missing; begin the file with code = "<id>"'))
        for key, fields in flatten(content, f"{owner}."):
            if key in entries:
                raise InputError(Problem(str(path), key, "is in another file of the code too; keep one"))
            entries[key] = read_entry(fields, path, key)
    return entries


class Constants:
    """The coefficients of one formula. They print as numbers, as in the regulation, and keep their provenance."""

    def __init__(self, terms: Mapping[str, Term]) -> None:
        self.__dict__.update(terms)

    def __getattr__(self, name: str) -> Term:
        raise AttributeError(f"the entry has no coefficient {name!r}")


class Tables:
    """What a rule looks its numbers up in. Keys leave out the code's id."""

    def __init__(self, entries: Mapping[str, Entry]) -> None:
        self._entries = {key.partition(".")[2]: (key, entry) for key, entry in entries.items()}
        self._rules: dict[str, Provenance] = {}
        self._constants: dict[str, Constants] = {}

    def __contains__(self, key: str) -> bool:
        return key in self._entries

    def neutral(self, factors: Iterable[str], strengths: Mapping[str, str]) -> Self:
        """A copy in which the `factors` are 1, and each of the `strengths` has the numbers of the entry it names."""
        entries = dict(self._entries.values())
        for full_key, entry in (self._entries[key] for key in factors):
            one = dict.fromkeys(entry.value, 1.0) if isinstance(entry.value, dict) else 1.0
            entries[full_key] = entry.model_copy(update={"value": one})
        for key, other in strengths.items():
            entries[self._entries[key][0]] = self._entries[other][1]
        return type(self)(entries)

    def rule(self, key: str) -> Provenance:
        if key not in self._rules:
            full_key, e = self._entries[key]
            self._rules[key] = Provenance(full_key, e.title, e.clause, e.source, e.is_confirmed, e.overridden)
        return self._rules[key]

    def value(self, key: str, part: str = "", *, name: str = "", case: str = "") -> Term:
        """The entry as a named term; of a set of coefficients, the one called `part`."""
        entry = self._entries[key][1]
        value: Any = entry.value[part] if isinstance(entry.value, dict) else entry.value
        name = name or part or entry.symbol or key.rpartition(".")[2]
        return given(name, value * FACTORS[entry.unit], entry.unit, entry.title, case=case, provenance=self.rule(key))

    def at(self, key: str, argument: Term, *, name: str = "") -> Term:
        """Linear between columns. Beyond them the check is `not_checked`: nothing is extrapolated."""
        full_key, entry = self._entries[key]
        columns, x = np.array(entry.at), argument.value
        if not ((columns[0] <= x) & (x <= columns[-1])).all():
            reason = "{title}: the table runs from {first:g} to {last:g}, and {x:.4g} lies outside it."
            raise NotChecked(say(reason, title=entry.title, first=columns[0], last=columns[-1], x=float(argument)))
        confirmed = entry.is_confirmed
        if isinstance(entry.confirmed, list):
            sure = np.array(entry.confirmed)
            confirmed = bool(float(number(sure[columns.searchsorted(x, "right") - 1] & sure[columns.searchsorted(x)])))
        return given(
            name or entry.symbol or key.rpartition(".")[2],
            np.interp(x, columns, np.array(entry.value, dtype=float)) * FACTORS[entry.unit],
            entry.unit,
            entry.title,
            provenance=Provenance(full_key, entry.title, entry.clause, entry.source, confirmed, entry.overridden),
            rests_on=[argument],
        )

    def grid(self, key: str, row: float, column: float) -> float:
        """Linear in both directions of a two-way entry, and level beyond its edges."""
        return float(self.between(key, number(row), number(column)))

    def between(self, key: str, row: Term, column: Term) -> Array:
        """As `grid`, for terms that may have many values."""
        entry = self._entries[key][1]
        rows, lines = np.array(entry.rows), np.array(entry.value, dtype=float) * FACTORS[entry.unit]
        shares = (np.interp(row.value, rows, own) for own in np.eye(len(rows)))
        across = (np.interp(column.value, np.array(entry.at), line) for line in lines)
        return np.asarray(sum(share * value for share, value in zip(shares, across, strict=True)))

    def columns(self, key: str) -> list[float]:
        return list(self._entries[key][1].at or ())

    def constants(self, key: str) -> Constants:
        if key not in self._constants:
            entry, provenance = self._entries[key][1], self.rule(key)
            values = entry.value if isinstance(entry.value, dict) else {}
            terms = {name: number(value * FACTORS[entry.unit], provenance) for name, value in values.items()}
            self._constants[key] = Constants(terms)
        return self._constants[key]

    def names(self, key: str) -> list[str]:
        value = self._entries[key][1].value
        return list(value) if isinstance(value, dict) else []

    def words(self, key: str) -> list[str]:
        value = self._entries[key][1].value
        return [str(word) for word in value] if isinstance(value, list) else []
