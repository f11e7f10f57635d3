"""What every command's outcome has: the model, the codes, one entry for each member, and a JSON form."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Generic, Protocol, TypeVar

import pydantic_core

from compliance.model import Member, Model
from compliance.results.verdicts import Status, worst

FORMAT = 1
MANY = 20
"""Above this many members, outputs give an overview, and the working of some."""


@dataclass(frozen=True)
class Override:
    key: str
    title: str
    file: str
    before: str
    after: str
    confirmed: bool


@dataclass(frozen=True)
class CodeInfo:
    id: str
    name: str
    title: str
    philosophy: str
    assumptions: tuple[str, ...]
    not_covered: tuple[str, ...]
    overrides: tuple[Override, ...]
    options: Mapping[str, Any]
    """As the model gives them."""
    tables_sha256: str

    def to_dict(self) -> dict[str, Any]:
        overrides = [asdict(override) for override in self.overrides]
        return {"title": self.title, "not_covered": list(self.not_covered), "overrides": overrides}


class OfCode(Protocol):
    @property
    def status(self) -> Status: ...

    def to_dict(self) -> dict[str, Any]: ...


C_co = TypeVar("C_co", bound=OfCode, covariant=True)


@dataclass(frozen=True)
class OfMember(ABC, Generic[C_co]):
    member: Member
    codes: Mapping[str, C_co]
    worked: bool = field(default=True, kw_only=True)
    """Whether it has the steps and diagrams that a report prints."""

    @property
    def id(self) -> str:
        return self.member.id

    @cached_property
    def status(self) -> Status:
        return worst(code.status for code in self.codes.values())

    @property
    @abstractmethod
    def rank(self) -> tuple[int, float]:
        """Sorts the worst first."""

    def to_dict(self) -> dict[str, Any]:
        return {"id": self.id, "status": self.status, "codes": {i: code.to_dict() for i, code in self.codes.items()}}


M_co = TypeVar("M_co", bound=OfMember[Any], covariant=True)


@dataclass(frozen=True)
class Run(Generic[M_co]):
    model: Model
    codes: Mapping[str, CodeInfo]
    members: tuple[M_co, ...]
    warnings: tuple[str, ...] = ()
    versions: Mapping[str, str] = field(default_factory=dict)
    """Of the product and each plugin."""

    @cached_property
    def status(self) -> Status:
        statuses = {member.status for member in self.members}
        # Neither a member that no code covers, nor rows that found no member, have passed.
        unjudged = statuses == {Status.PASS, Status.NOT_APPLICABLE} or not self.model.imported.complete
        return worst([*statuses, Status.NOT_CHECKED] if unjudged else statuses)

    @property
    def has_many(self) -> bool:
        return len(self.members) > MANY

    def _head(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "status": self.status,
            "project": self.model.project.name,
            "warnings": list(self.warnings),
            "codes": {code.id: code.to_dict() for code in self.codes.values()},
        }

    def to_dict(self) -> dict[str, Any]:
        return self._head() | {"members": [member.to_dict() for member in self.members]}

    def to_json(self) -> str:
        return b"".join(self.json_parts()).decode()

    def json_parts(self) -> Iterator[bytes]:
        """Many members take a line each, and are never all held as text."""
        if not self.has_many:
            yield as_json(self.to_dict(), indent=2) + b"\n"
            return
        yield as_json(self._head(), indent=2).removesuffix(b"\n}") + b',\n  "members": ['
        for i, member in enumerate(self.members):
            yield (b",\n" if i else b"\n") + self._json_of(member)
        yield b"\n]}\n"

    def _json_of(self, member: Any) -> bytes:
        return as_json(member.to_dict())


def as_json(content: object, indent: int | None = None) -> bytes:
    return pydantic_core.to_json(content, indent=indent, inf_nan_mode="null")
