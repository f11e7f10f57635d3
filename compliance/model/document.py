"""The model file as a whole."""

import datetime
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, PrivateAttr, Strict, StrictInt, model_validator

from compliance.errors import InputError, Problem, suggest
from compliance.files import read_bytes
from compliance.limits import LIMITS
from compliance.model.base import Location, Table, at_most, no_items, no_keys, refuse
from compliance.model.force_table import Imported
from compliance.model.kinds import AnyMember
from compliance.model.loads import SELF_WEIGHT, Case, Seismic
from compliance.model.member import Member
from compliance.model.quantities import Name, Units
from compliance.model.survey import AuditSettings
from compliance.model.table_settings import TableSettings

FORMAT = 1
_ROWS = ("loads", "forces")


class Engineer(Table):
    name: Name
    licence: str | None = None


class Project(Table):
    name: Name
    client: str | None = None
    number: str | None = Field(None, description="document number")
    revision: str | None = None
    office: str | None = None
    date: Annotated[datetime.date, Strict()] | None = Field(None, description="left out, the day of the report")
    designer: Engineer | None = None
    checker: Engineer | None = None
    logo: Name | None = Field(None, description="a PNG, JPEG or SVG file beside the model")
    stylesheet: Name | None = Field(None, description="CSS that is added to the report's own")
    cover: Name | None = Field(None, description="a template in place of the title block")
    codes: list[Name] | None = Field(None, min_length=1, description="left out, every installed code")
    overrides: list[Name] = Field(default_factory=no_items, description="the office's own tables, beside the model")

    @property
    def files(self) -> list[str]:
        return [name for name in (*self.overrides, self.logo, self.stylesheet, self.cover) if name]


class Model(Table):
    format: StrictInt = Field(ge=FORMAT, le=FORMAT)
    project: Project
    units: Units = Field(default_factory=Units.model_construct)
    codes: dict[str, dict[str, Any]] = Field(default_factory=no_keys, description="options, by code")
    audit: AuditSettings | None = None
    seismic: Seismic | None = None
    cases: Annotated[dict[Name, Case], at_most(LIMITS.cases, "cases")] = Field(default_factory=no_keys)
    forces: TableSettings = Field(default_factory=TableSettings.model_construct, description="how to read force tables")
    members: Annotated[list[AnyMember], at_most(LIMITS.members, "members")] = Field(min_length=1)

    _path: Path = PrivateAttr(Path("model"))
    _warnings: tuple[str, ...] = PrivateAttr(())
    _files: dict[str, bytes] = PrivateAttr(default_factory=dict)
    _sealed: bool = PrivateAttr(False)
    _adopted: dict[str, Path] = PrivateAttr(default_factory=dict)
    _imported: Imported = PrivateAttr(Imported())

    def file(self, name: str) -> bytes:
        """A file that the model names. It is read once, so what a report attaches is what was used."""
        if name not in self._files:
            if self._sealed:
                raise InputError(Problem(name, "", "is named by the model, but did not come with it"))
            self._files[name] = read_bytes(
                self.path.parent / name, LIMITS.file_bytes if name in self.forces.files else LIMITS.model_bytes
            )
        return self._files[name]

    def inputs(self) -> dict[str, bytes]:
        """The model's own file, if it came from one, and all that it names."""
        own = [self.path.name] if self.path.name in self._files else []
        return {name: self.file(name) for name in (*own, *self.project.files, *self._imported.files)}

    def adopt(self, path: Path, content: bytes) -> str:
        """Take in a file that the model does not name, under a name that says nothing of its folder."""
        name = path.name
        while name in (*self._files, *self.project.files):
            name = f"_{name}"
        self._files[name], self._adopted[name] = content, path
        return name

    def with_forces(self, members: list[Member], imported: Imported, warnings: Sequence[str]) -> "Model":
        model = self.model_copy(update={"members": members})
        model._imported, model._warnings = imported, (*self._warnings, *warnings)
        return model

    @property
    def imported(self) -> Imported:
        return self._imported

    @property
    def paths(self) -> list[Path]:
        """Of everything that is read for it."""
        named = (self.path.parent / name for name in (*self.project.files, *self.forces.files))
        return [self.path, *named, *self._adopted.values()]

    @property
    def path(self) -> Path:
        return self._path

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._warnings

    def case(self, name: str) -> Case:
        return Case(kind="permanent", at_transfer=True) if name == SELF_WEIGHT else self.cases[name]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        refuse(self._faults())
        return self

    def _faults(self) -> Iterator[tuple[Location, str]]:
        if SELF_WEIGHT in self.cases and self.cases[SELF_WEIGHT].kind != "permanent":
            yield ("cases", SELF_WEIGHT), "is the member's own weight; make it permanent, or rename it"
        for name, case in self.forces.cases.items():
            if case not in (*self.cases, SELF_WEIGHT):
                yield ("forces", "cases", name), f'"{case}" is not in [cases]; {suggest(case, self.cases)}'
        for name in self.cases.keys() & self.forces.ignore_cases:
            yield ("forces", "ignore_cases"), f'"{name}" is in [cases] too; remove it from one of them'
        if self.audit and (added := self.audit.added):
            if added not in self.cases:
                yield ("audit", "added"), f'"{added}" is not in [cases]; {suggest(added, self.cases)}'
            elif not self.cases[added].is_ordinary or added == SELF_WEIGHT:
                yield ("audit", "added"), f'"{added}" cannot be rated; name an added permanent or variable case'
        ids = [(m, member.id) for m, member in enumerate(self.members)]
        used: list[tuple[Location, str]] = []
        for m, member in enumerate(self.members):
            for place, owner in ((("members", m), member), (("members", m, "survey"), member.survey)):
                if owner is None:
                    continue
                used += [((*place, k, i, "case"), row.case) for k in _ROWS for i, row in enumerate(getattr(owner, k))]
                for name, loaded in {load.case: self.cases.get(load.case) for load in owner.loads}.items():
                    if loaded and loaded.is_combined and member.own_weight:
                        done = "factored" if loaded.kind == "ultimate" else "combined"
                        remedy = f"include the {done} self-weight in it and set self_weight = false"
                        yield (*place, "loads"), f'"{name}" is already {done} and is taken alone; {remedy}'
                    elif loaded and loaded.spectrum:
                        remedy = "give its results as forces, or remove spectrum from the case"
                        yield (*place, "loads"), f'"{name}" is a spectrum, which has no loads; {remedy}'
                    elif loaded and loaded.kind == "secondary":
                        yield (*place, "loads"), f'on spans, the secondary forces are computed; remove "{name}"'
        yield from naming_faults(ids, used, self.cases)


def naming_faults(
    ids: Sequence[tuple[int, str]], used: Sequence[tuple[Location, str]], cases: Collection[str]
) -> Iterator[tuple[Location, str]]:
    """Ids that repeat, and cases that are used but not declared."""
    first: dict[str, int] = {}
    for m, name in ids:
        if first.setdefault(name, m) != m:
            yield ("members", m, "id"), "is used twice; give each member its own"
    for place, case in used:
        if case not in cases and case != SELF_WEIGHT:
            yield place, f'"{case}" is not in [cases]; {suggest(case, cases) if cases else "declare it there"}'
