"""The verdicts of a batch. One member of each kind of outcome is judged in full, and the others fill in its form."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compliance.arrays import Array, Indices, Mask
from compliance.engine.judge import ALIKE, Compared, Outcome, conclude, verify, weigh
from compliance.formula import Step, Term
from compliance.formula.terms import ROUNDING
from compliance.formula.tracing import Tracing
from compliance.plugin import Combinations, Criterion, Detail, Job, NotChecked, Rule
from compliance.plugin.members import Diverged, in_each
from compliance.results.verdicts import Check, Status, Values
from compliance.units import FACTORS


def judge_many(rule: Rule, job: Job, criteria: Sequence[Criterion | NotChecked]) -> list[Check]:
    parts = [_Varying(criterion, job) if _varies(criterion) else verify(criterion, job) for criterion in criteria]
    varying = [part for part in parts if isinstance(part, _Varying)]
    checks: list[Any] = [None] * job.count
    for members in _groups(job.count, [*(part.kinds for part in varying), *_rivalries(parts)]):
        first = int(members[0])
        outcomes = [part.outcome(first) if isinstance(part, _Varying) else part for part in parts]
        weighed = weigh(outcomes)
        form = conclude(rule, weighed, brief=True)
        if not (varying and weighed.ordered):
            filled: Iterator[Check] = (form for _ in members)
        else:
            governing = next(p for p, o in zip(parts, outcomes, strict=True) if o.verification is weighed.ordered[0])
            owners = {
                step: part
                for part, o in zip(parts, outcomes, strict=True)
                if isinstance(part, _Varying) and o.verification
                for step in o.verification.steps
            }
            table = np.empty((len(members), len(steps := weighed.steps)))
            for i, step in enumerate(steps.values()):
                values = owners[step].column(first, step, members) if step in owners else step.value
                table[:, i] = values / FACTORS[step.unit]
            filled = _filled(form, governing, members, table)
        for member, check in zip(members.tolist(), filled, strict=True):
            checks[member] = check
    return checks


def _filled(form: Check, governing: "_Varying | Outcome", members: Indices, table: Array) -> Iterator[Check]:
    keys, fields = tuple(form.values), vars(form) | {"unconfirmed": form.unconfirmed}
    figures = governing.figures(members, form) if isinstance(governing, _Varying) else ({} for _ in members)
    for row, own in enumerate(figures):
        # Thousands are made, and a frozen dataclass is slow to build.
        check = object.__new__(Check)
        vars(check).update(fields, values=Values(keys, table, row), **own)
        yield check


def _varies(criterion: Criterion | NotChecked) -> bool:
    if isinstance(criterion, NotChecked):
        return False
    if criterion.over is not None:
        return True
    terms = (criterion.demand, criterion.capacity, *criterion.shown)
    masks = (criterion.applies, criterion.advisory, *(note.when for note in (*criterion.notes, *criterion.gaps)))
    return any(np.shape(rows)[-1:] not in ((), (1,)) for rows in (*(term.value for term in terms), *masks))


def _groups(count: int, answers: Sequence[NDArray[Any]]) -> list[Indices]:
    """The members that agree in all of them."""
    table = np.array(answers, dtype=np.intp).reshape(-1, count)
    table = table[(table != table[:, :1]).any(axis=1)]
    if not len(table):
        return [np.arange(count)]
    order = np.lexsort(table)
    return np.split(order, np.flatnonzero((table[:, order[1:]] != table[:, order[:-1]]).any(axis=0)) + 1)


def _rivalries(parts: Sequence["_Varying | Outcome"]) -> Iterator[Mask]:
    """By member, all that the choice of the governing criterion turns on."""

    def measured(part: "_Varying | Outcome") -> tuple[Any, ...]:
        if isinstance(part, _Varying):
            return part.criterion.title, part.severity, part.demand, part.capacity
        found = part.verification
        assert found
        return (
            found.title,
            found.utilisation or (0.0 if found.passed else np.inf),
            found.demand.value,
            found.capacity.value,
        )

    rivals = [measured(part) for part in parts if isinstance(part, _Varying) or part.verification]
    for (title, severity, *sides), (other, rival, *others) in combinations(rivals, 2):
        if np.ndim(severity) or np.ndim(rival):
            yield severity < rival
            if title == other:
                yield (sides[0] == others[0]) & (sides[1] == others[1])


class _Varying:
    """A criterion with its governing row in each member."""

    def __init__(self, criterion: Criterion | NotChecked, job: Job) -> None:
        assert isinstance(criterion, Criterion)
        self.criterion, self.job, self.compared = criterion, job, (compared := Compared(criterion))
        if criterion.over is None or compared.unsolved.any():
            # What is then said of the place depends on the member.
            alone = in_each(job.count, compared.unsolved) if criterion.over else True
            raise Diverged(np.arange(1, job.count + 1) * alone)
        self.gaps = [(text, in_each(job.count, where)) for text, where in compared.gaps]
        self.judged = in_each(job.count, compared.decided)
        self.rows = self._governing()
        self._gathered: dict[int, tuple[NDArray[Any], NDArray[Any]]] = {}
        self._traced: dict[int, tuple[Tracing, Outcome]] = {}
        self.shown: Sequence[Term] = ()
        if criterion.shown_at:
            chosen = np.zeros(compared.decided.shape, dtype=bool)
            chosen[self.rows] = self.judged
            self.shown = criterion.shown_at(chosen)
        self.demand, self.capacity = self.gather(compared.demand) + 0.0, self.gather(compared.capacity) + 0.0
        self.utilisation = np.where(self.capacity > ROUNDING, np.maximum(self.demand, 0) / self.capacity, np.nan)
        unbounded = np.where(self.gather(compared.passed), 0, np.inf)
        self.severity = np.where(self.judged, np.where(self.utilisation > 0, self.utilisation, unbounded), 0)
        self.kinds = self._kinds()

    def _governing(self) -> tuple[Indices, ...]:
        compared, shape = self.compared, self.compared.decided.shape
        count, each = self.job.count, self.job.stations_each

        def by_member(rows: NDArray[Any]) -> NDArray[Any]:
            return np.broadcast_to(rows, shape).reshape(-1, count, each).transpose(1, 0, 2).reshape(count, -1)

        candidates = by_member(compared.decided)
        for worse in (compared.exceeded, compared.failed):
            if worse.any():
                candidates = np.where(in_each(count, worse)[:, None], by_member(worse), candidates)
        for measure in compared.measures():
            among = np.where(candidates, by_member(measure), -np.inf)
            highest = among.max(axis=1, keepdims=True)
            candidates = candidates & (among >= highest - ALIKE * np.abs(highest))
            if np.count_nonzero(candidates) == np.count_nonzero(self.judged):
                break
        *ahead, station = np.unravel_index(candidates.argmax(axis=1), (*shape[:-1], each))
        return *ahead, station + each * np.arange(count)

    def gather(self, values: Any) -> NDArray[Any]:
        """By member, the element in its governing row."""
        if (known := self._gathered.get(id(values))) is None:
            array = np.asarray(values)
            if array.size == 1:
                picked = np.full(self.job.count, array.item())
            else:
                rows = ((0,) * array.ndim + self.rows)[len(self.rows) :]
                picked = array[tuple(np.where(i < size, i, 0) for i, size in zip(rows, array.shape, strict=True))]
                picked = np.broadcast_to(picked, self.job.count) if not picked.ndim else picked
            # The array is kept, so that its id stays its own.
            known = self._gathered[id(values)] = values, picked
        return known[1]

    def _kinds(self) -> Indices:
        """By member, a number that those share whose outcomes differ only in figures."""
        criterion, compared = self.criterion, self.compared
        answers = [
            self.judged,
            *(where for _, where in self.gaps),
            self.gather(compared.passed),
            self.gather(compared.failed),
        ]
        answers += [self.gather(note.when) for note in criterion.notes]
        answers += [np.isfinite(self.gather(term.value)) for term in (*criterion.shown, *self.shown)]
        kinds, kind = np.zeros(self.job.count, dtype=np.intp), 0
        for members in _groups(self.job.count, answers):
            while len(members):
                first, same = int(members[0]), np.ones(len(members), dtype=bool)
                if len(members) > 1 and self.judged[first] and (branches := self._trace(first)[0].branches()):
                    taken = np.array(branches, dtype=np.intp)
                    same = (taken[:, members] == taken[:, [first]]).all(axis=0)
                kinds[members[same]], kind, members = kind, kind + 1, members[~same]
        return kinds

    def _trace(self, member: int) -> tuple[Tracing, Outcome]:
        if member not in self._traced:
            tracing = Tracing(tuple(int(index[member]) for index in self.rows), self.gather)
            found = self.compared.worked(self.job, tracing, self.shown, Detail()) if self.judged[member] else None
            gaps = [text for text, where in self.gaps if where[member]]
            self._traced[member] = tracing, Outcome(found, gaps, self.criterion.detailing)
        return self._traced[member]

    def outcome(self, member: int) -> Outcome:
        return self._trace(member)[1]

    def column(self, traced: int, step: Step, members: Indices) -> Array | float:
        values = self._trace(traced)[0].column(step)
        return values[members] if isinstance(values, np.ndarray) else values

    def figures(self, members: Indices, form: Check) -> Iterator[dict[str, Any]]:
        """The fields in which the check of each differs from the `form`."""
        stations, label = self.job.stations, self._labeller()
        rows = zip(*(index[members].tolist() for index in self.rows), strict=True)
        demand, capacity = (
            np.maximum(side[members] / FACTORS[form.unit or ""], 0.0).tolist() for side in (self.demand, self.capacity)
        )
        for member, row, *figures, use in zip(
            members.tolist(), rows, demand, capacity, self.utilisation[members].tolist(), strict=True
        ):
            own: dict[str, Any] = {"location": stations.label(row[-1]), "combination": label(member, row)}
            if form.status is not Status.NOT_CHECKED:
                own |= {"demand": figures[0], "capacity": figures[1], "utilisation": use if use == use else None}
            yield own

    def _labeller(self) -> Callable[[int, tuple[int, ...]], str]:
        over = self.criterion.over
        assert over
        if not isinstance(over, Combinations):
            return lambda _, row: over.label(row)
        keys, known = (
            list(zip(*(self.gather(part).tolist() for part in over.label_parts), strict=True)),
            dict[object, str](),
        )
        return lambda member, row: known.get(keys[member]) or known.setdefault(keys[member], over.label(row))
