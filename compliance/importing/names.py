"""Which member and which case a name in a table stands for."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from compliance.errors import InputError, Problem
from compliance.model import SELF_WEIGHT, Member, Model
from compliance.text import folded, matches


class Spellings:
    """Finds a name as it is written, or else the only one that differs from it in letter case or spaces."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = set(names)
        self._folded: dict[str, str | None] = {}
        for name in self._exact:
            self._folded[folded(name)] = None if folded(name) in self._folded else name

    def find(self, name: str) -> str | None:
        return name if name in self._exact else self._folded.get(folded(name))


class Found(NamedTuple):
    id: str
    """To report."""
    definition: Member
    by_own_id: bool


def on_storey(name: str, storey: str) -> str:
    return f"{name} ({storey})" if storey else name


def fits(label: str, full: str, patterns: Sequence[str]) -> bool:
    """Only a pattern with a bracket looks at the storey, or *S* would take in every B1 (Story1)."""
    return matches(label, patterns) or (full != label and matches(full, [p for p in patterns if "(" in p]))


class MemberNames:
    def __init__(self, model: Model) -> None:
        self._file = str(model.path)
        self._named = {member.id: member for member in model.members}
        self._spellings = Spellings(self._named)
        # Plain ids are looked up, since a model may list thousands.
        self._listed: dict[str, list[Member]] = {}
        self._patterns: list[tuple[Member, list[str]]] = []
        for member in model.members:
            if wild := [pattern for pattern in member.patterns if "*" in pattern or "?" in pattern]:
                self._patterns.append((member, wild))
            for name in member.patterns:
                self._listed.setdefault(folded(name), []).append(member)
        self._first_spelling: dict[str, str] = {}

    def knows(self, name: str) -> bool:
        return bool(self._spellings.find(name) or self._fitting(name, name))

    def _fitting(self, label: str, full: str) -> list[Member]:
        listed = [member for name in (label, full) for member in self._listed.get(folded(name), ())]
        wild = [member for member, patterns in self._patterns if fits(label, full, patterns)]
        return list({member.id: member for member in (*listed, *wild)}.values())

    def find(self, name: str, storey: str, repeats: bool) -> Found | None:
        """An id of its own comes before any pattern, and one with the storey before one without."""
        full = on_storey(name, storey)
        if own := self._spellings.find(full):
            return Found(own, self._named[own], True)
        fitting = self._listed.get(folded(full), []) if storey else []
        if storey and not fitting and (own := self._spellings.find(name)):
            return Found(self._spelt(on_storey(own, storey)) if repeats else own, self._named[own], True)
        fitting = list({member.id: member for member in fitting}.values()) or self._fitting(name, full)
        if len(fitting) > 1:
            message = f'"{full if repeats else name}" fits member {fitting[1].id} too; narrow one of the patterns'
            raise InputError(Problem(self._file, f"member {fitting[0].id}", message))
        return Found(self._spelt(full if repeats else name), fitting[0], False) if fitting else None

    def _spelt(self, name: str) -> str:
        return self._first_spelling.setdefault(folded(name), name)


class CaseNames:
    def __init__(self, model: Model) -> None:
        self._renamed = model.forces.cases
        self._of_table, self._of_model = Spellings(self._renamed), Spellings([*model.cases, SELF_WEIGHT])

    def find(self, name: str) -> str | None:
        renamed = self._of_table.find(name)
        return self._renamed[renamed] if renamed else self._of_model.find(name)

    def knows(self, name: str) -> bool:
        return self.find(name) is not None
