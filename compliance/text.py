"""Sentences that remember their template, so that a report can word them anew."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any

# With the marks that turn the direction of writing, which can make a line read as another.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class Text(str):
    """An English sentence, with the template and values it was made from."""

    template: str
    values: Mapping[str, object]


class Verbatim(str):
    """A user's own words, which are never translated."""


class Quoted:
    """In a sentence, what each member of a batch has of its own."""

    def __init__(self, each: Sequence[object]) -> None:
        self.each = each

    def __format__(self, specification: str) -> str:
        return f"<{id(self)}>"


def quoted_in(text: object) -> list[Quoted]:
    if type(text) is Text:
        return [part for value in text.values.values() for part in quoted_in(value)]
    return [text] if type(text) is Quoted else []


def of_member(sentences: Iterable[str], member: int) -> tuple[str, ...]:
    """Each with that member's own figures, and each once."""

    def own(part: Any) -> Any:
        if type(part) is Text:
            return say(part.template, **{name: own(value) for name, value in part.values.items()})
        return part.each[member] if type(part) is Quoted else part

    return tuple(dict.fromkeys(own(text) if quoted_in(text) else text for text in sentences))


def say(template: str, /, **values: object) -> Text:
    text = Text(template.format(**values))
    text.template, text.values = template, values
    return text


def joined(separator: str, parts: Iterable[object]) -> Text:
    values = {f"part{i}": part for i, part in enumerate(parts)}
    return say(separator.join(f"{{{name}}}" for name in values), **values)


def printable(text: object) -> str:
    """One line that cannot steer a terminal. A control character is spelled as in TOML, so that it can be found."""
    return _CONTROL.sub(lambda found: " " if found[0] in "\t\n" else f"\\u{ord(found[0]):04x}", str(text))


def folded(name: str) -> str:
    """What two spellings of one name share."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def matches(name: str, patterns: Iterable[str]) -> bool:
    """`*` stands for any letters and `?` for one. Letter case and spaces do not count."""
    return any(fnmatchcase(folded(name), folded(pattern).replace("[", "[[]")) for pattern in patterns)


def listed(names: Iterable[str], most: int = 40) -> str:
    names = list(dict.fromkeys(names))
    first = Verbatim(", ".join(names[:most]))
    return first if len(names) <= most else say("{names} and {count} more", names=first, count=len(names) - most)
