"""The base of every table in a model file, and the wording of its errors."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)
from pydantic_core import ErrorDetails

from compliance.errors import Problem, closest, suggest

Location = tuple[str | int, ...]


@dataclass(frozen=True)
class UnknownKey:
    """Stands in for the value of a key that its table lacks."""

    choices: tuple[str, ...]
    message: str = ""
    """In place of the choices, where more is known about the key."""


class Faults(ValueError):
    """Several faults at once, each with its place below the table that found them."""

    def __init__(self, faults: Sequence[tuple[Location, str]]) -> None:
        super().__init__("; ".join(message for _, message in faults))
        self.faults = faults


def refuse(faults: Iterator[tuple[Location, str]]) -> None:
    if found := list(faults):
        raise Faults(found)


class Table(BaseModel):
    """Frozen, and closed to unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _mark_unknown_keys(cls, data: Any) -> Any:
        # pydantic reports an extra key with its value, so the value carries the choices to the message.
        if not isinstance(data, dict):
            return data
        known = _key_set(cls)
        if known.issuperset(data):
            return data
        return {key: value if key in known else cls._unknown(key) for key, value in data.items()}

    @classmethod
    def _unknown(cls, key: str) -> UnknownKey:
        return UnknownKey(_keys_of(cls))

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """pydantic's own would keep what was derived from the old fields."""
        copy = super().model_copy(update=update, deep=deep)
        for name in [name for name in vars(copy) if isinstance(getattr(type(self), name, None), cached_property)]:
            del vars(copy)[name]
        return copy

    def exactly_one(self, *names: str) -> None:
        if sum(getattr(self, name) is not None for name in names) != 1:
            raise ValueError(f"give exactly one of: {', '.join(names)}")


@cache
def _keys_of(table: type[Table]) -> tuple[str, ...]:
    return tuple(field.alias or name for name, field in table.model_fields.items())


@cache
def _key_set(table: type[Table]) -> frozenset[str]:
    return frozenset(_keys_of(table))


def shared(what: str) -> WrapValidator:
    """Parts of one file that are written alike are validated once, and become one object.

    `what` names the type. Nothing but the file's units may bear on how such a part is read.
    """

    def once(written: Any, handler: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        known: dict[tuple[str, str], Any] | None = (info.context or {}).get("parts")
        if known is None:
            return handler(written)
        if (key := (what, repr(written))) not in known:
            known[key] = handler(written)
        # Each member has its own list, so that a program that alters one alters no other.
        return list(known[key]) if isinstance(known[key], list) else known[key]

    return WrapValidator(once)


def no_items() -> list[Any]:
    """In place of `list` as a default: pydantic reads each factory's signature, which is slow for a built-in."""
    return []


def no_keys() -> dict[Any, Any]:
    return {}


def one_or_many(kind: Any) -> BeforeValidator:
    return BeforeValidator(
        lambda written: written if isinstance(written, list) else [written], json_schema_input_type=kind | list[kind]
    )


_MESSAGES = {
    "missing": "is missing; add it",
    "greater_than": "must be above {gt:g}",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than": "must be below {lt:.0%}",
    "less_than_equal": "must be at most {le:g}",
    "int_type": "must be a whole number, without quotes",
    "float_type": "must be a number, without quotes and with a decimal point",
    "finite_number": "must be a finite number",
    "bool_type": "must be true or false, without quotes",
    "string_type": "must be text in quotes",
    "string_too_short": "must not be empty",
    "list_type": "must be a list in square brackets, [ ... ]",
    "tuple_type": "must be a list in square brackets, [ ... ]",
    "model_type": "must be a table, {{ key = value, ... }}",
    "dict_type": "must be a table, {{ key = value, ... }}",
    "model_attributes_type": "must be a table, {{ key = value, ... }}",
    "too_short": "needs at least {min_length} item(s)",
    "too_long": "takes at most {max_length} item(s)",
    "union_tag_not_found": "needs the key {discriminator}",
}


def faults_of(error: ValidationError) -> list[tuple[Location, str]]:
    details = error.errors()
    misspelt = {
        (*detail["loc"][:-1], closest(str(detail["loc"][-1]), detail["input"].choices))
        for detail in details
        if isinstance(detail["input"], UnknownKey)
    }
    return [
        ((*detail["loc"], *below), message)
        for detail in details
        if not (detail["type"] == "missing" and detail["loc"] in misspelt)
        for below, message in _explain(detail)
    ]


def problems(error: ValidationError, file: str, name: Callable[[Location], str]) -> list[Problem]:
    return [Problem(file, name(place), message) for place, message in faults_of(error)]


def at_most(limit: int, what: str) -> BeforeValidator:
    """Refuses a list that is too long before any of its items is looked at."""

    def count(written: Any) -> Any:
        if isinstance(written, list | dict) and len(written) > limit:
            raise ValueError(f"has {len(written):,} {what}, and the limit is {limit:,}; split or simplify the model")
        return written

    return BeforeValidator(count)


def dotted(location: Location) -> str:
    """`bars[2].diameter`, counting from 1 as people do."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")


def _explain(detail: ErrorDetails) -> Sequence[tuple[Location, str]]:
    context: Mapping[str, Any] = detail.get("ctx", {})
    if isinstance(context.get("error"), Faults):
        return list(context["error"].faults)
    if isinstance(detail["input"], UnknownKey):
        message = detail["input"].message or f"unknown key; {suggest(str(detail['loc'][-1]), detail['input'].choices)}"
    elif detail["type"] in ("literal_error", "union_tag_invalid"):
        word = str(context.get("tag", detail["input"]))
        choices = re.findall("'(.*?)'", context.get("expected") or context["expected_tags"])
        message = f'"{word}" is not known; {suggest(word, choices)}'
    elif "error" in context:
        message = str(context["error"])
    else:
        message = _MESSAGES[detail["type"]].format(**context) if detail["type"] in _MESSAGES else detail["msg"]
    return [((), message)]
