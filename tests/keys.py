"""Walks the schema of a model, changes each key that a specimen states, and tells which made no difference."""

import copy
import json
import re
import typing
from functools import cache

import numpy as np
from pydantic import BaseModel, ValidationError

import compliance
from compliance.engine.analysis import unused_surveys
from compliance.engine.registry import Registry
from compliance.engine.run import check_member
from compliance.engine.setup import set_up
from compliance.model import KINDS as CLASSES
from compliance.model import Member, Model
from compliance.model.unused import unused_keys
from specimens import ON_SPANS
from support import document

LABELS = {
    "Project": {
        "name",
        "client",
        "number",
        "revision",
        "office",
        "date",
        "designer",
        "checker",
        "logo",
        "stylesheet",
        "cover",
    },
    "Engineer": {"name", "licence"},
    "Member": {"id"},
    "Forces": {"at"},
    # A name stands for its properties, and a mark for its sizes, each of which is tried.
    "Steel": {"name"},
    "Strand": {"name"},
    "Bars": {"mark"},
    "Stirrups": {"mark"},
    "BentBars": {"mark"},
    "CrossBars": {"mark"},
}
REGISTRY = Registry()


def name_of(table):
    """A key of several kinds is one key."""
    return "Member" if issubclass(table, Member) else table.__name__


def tables_in(annotation):
    if annotation is Member:
        return list(CLASSES.values())
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [table for argument in typing.get_args(annotation) for table in tables_in(argument)]


def fields_of(table):
    """Without those that the program fills in itself."""
    documented = (
        table.model_json_schema().get("properties") or table.model_json_schema()["$defs"][table.__name__]["properties"]
    )
    return {
        field.alias or name: field for name, field in table.model_fields.items() if (field.alias or name) in documented
    }


fields_of = cache(fields_of)


def schema(table):
    yield from ((name_of(table), key) for key in fields_of(table))
    for field in fields_of(table).values():
        for inner in tables_in(field.annotation):
            yield from schema(inner)


def stated(table, content, path=()):
    """(table, key, path, field) of every key that `content` states."""
    table = CLASSES[content["kind"]] if table is Member else table
    for key, value in content.items():
        field = fields_of(table)[key]
        yield name_of(table), key, (*path, key), field
        if table is Model and key == "codes":
            inner = [(REGISTRY.codes[name].options, options, (key, name)) for name, options in value.items()]
        else:
            named = typing.get_origin(field.annotation) is dict
            items = value.items() if named else enumerate(value) if isinstance(value, list) else [(None, value)]
            inner = [
                (kind, item, (key,) if place is None else (key, place))
                for place, item in items
                for kind in tables_in(field.annotation)
                if isinstance(item, dict)
                and (not issubclass(kind, Member) or kind is CLASSES[item["kind"]])
                and item.get("shape", kind.__name__.lower()) == kind.__name__.lower().replace("ishape", "i")
            ]
        for kind, item, below in inner:
            yield from stated(kind, item, (*path, *below))


def words_of(annotation):
    if typing.get_origin(annotation) is typing.Literal:
        return list(typing.get_args(annotation))
    return [word for argument in typing.get_args(annotation) for word in words_of(argument)]


def other_values(value, field):
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, list):
        changed = (
            [[other, *value[1:]] for other in other_values(value[0], field)]
            if value and not isinstance(value[0], dict)
            else []
        )
        return [*changed, value[1:]]
    if value in tuple(CLASSES) and words_of(field.annotation) == [value]:
        return [kind for kind in CLASSES if kind != value][::-1]
    if words := [word for word in words_of(field.annotation) if word != value]:
        return words[::-1]
    if isinstance(value, int | float):
        return [value * 2, type(value)(value * 0.7)]
    if isinstance(value, dict):
        return []
    if quantity := re.fullmatch(r"(-?[\d.]+) ?(\D.*|1/m)", value):
        return [f"{float(quantity[1]) * times or 10 * times:g} {quantity[2]}" for times in (0.9, 0.5, 1.6, 20)]
    return [{"B500B": "GA 240/360", "g": "p", "p": "g"}.get(value, "C20/25" if value.startswith("C") else f"{value}x")]


def changed(content, path, value):
    content = owner = copy.deepcopy(content)
    for step in path[:-1]:
        owner = owner[step]
    owner[path[-1]] = value
    return content


def value_at(content, path):
    for step in path:
        content = content[step]
    return content


@cache
def setups(options):
    return set_up(Model.model_validate(document(ON_SPANS | {"id": "M"}, codes=json.loads(options))), REGISTRY, None)


def checked(content):
    """As `check`, without reading the codes' tables each time. None if the model is refused."""
    try:
        model = Model.model_validate(content)
        codes = setups(json.dumps(content.get("codes", {})))
    except (ValidationError, compliance.InputError):
        return None
    with np.errstate(all="ignore"):
        results = [check_member(model, model.members[0], setup, brief=True).to_dict() for setup in codes]
    return results, [*unused_keys(model), *unused_surveys(model)]


def is_declared_unused(outcome, path):
    said = json.dumps(outcome, ensure_ascii=False)
    keys = [key for key in path if isinstance(key, str) and key != "members"]
    return any(
        re.search(rf"\b{key}\b[^\"]*(not used|no effect)|(not use|no effect)[^\"]*\b{key}\b", said) for key in keys
    )


def makes_no_difference(before, outcomes):
    """A refusal counts only if every other value is refused too."""
    accepted = False
    for outcome in filter(None, outcomes):
        if outcome != before:
            return False
        accepted = True
    return accepted


def ignored(content, outcome_of=checked, within=()):
    """The paths of the keys that make no difference and are not said to."""
    before, found = outcome_of(content), []
    assert before is not None
    for table, key, path, field in stated(Model, content):
        others = other_values(value_at(content, path), field)
        if (
            key in LABELS.get(table, ())
            or not others
            or path[: len(within)] != within
            or is_declared_unused(before, path)
        ):
            continue
        if makes_no_difference(before, (outcome_of(changed(content, path, value)) for value in others)):
            found.append(path)
    return found
