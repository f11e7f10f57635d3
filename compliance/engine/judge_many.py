"""The verdicts of a batch. One member of each kind of outcome is judged in full, and the others fill in its form."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compliance.arrays import Array, Diverged, Indices, Mask
from compliance.engine.judge import ALIKE, Compared, Outcome, conclude, verify, weigh
from compliance.engine.run import not_applicable
from compliance.formula import Step, Term
from compliance.formula.terms import ROUNDING
from compliance.formula.tracing import Tracing
from compliance.plugin import Combinations, Criterion, Detail, Job, NotApplicable, NotChecked, Rule
from compliance.plugin.members import by_member, in_each
from compliance.results.forms import FIGURES, Form
from compliance.results.verdicts import Status
from compliance.units import FACTORS


def judge_many(rule: Rule, job: Job, criteria: Sequence[Criterion | NotChecked]) -> Iterator[Form]:
    parts = [_Varying(c, job) if isinstance(c, Criterion) and _varies(c) else verify(c, job) for c in criteria]
    varying = [part for part in parts if isinstance(part, _Varying)]
    for members in groups(job.count, [*(part.kinds for part in varying), *_rivalries(parts)]):
        first = int(members[0])
        outcomes = [part.outcome(first) if isinstance(part, _Varying) else part for part in parts]
        weighed = weigh(outcomes)
        check = conclude(rule, weighed, brief=True)
        if not (varying and weighed.ordered):
            yield Form(check, members)
            continue
        own = list(zip(parts, (outcome.verification for outcome in outcomes), strict=True))
        owners = {s: p.tracing(first) for p, found in own if isinstance(p, _Varying) and found for s in found.steps}
        figures = _table(members, [(owners.get(step), step) for step in weighed.steps.values()])
        figures[:, :3] = np.array([getattr(check, name) for name in FIGURES], dtype=float)
        failing = [
            part.severity[members] if isinstance(part, _Varying) else np.full(len(members), found.severity)
            for part, found in own
            if found and found.status is Status.FAIL and any(found is kept for kept in weighed.verifications)
        ]
        governing = next(part for part, found in own if found is weighed.ordered[0])
        if not isinstance(governing, _Varying):
            yield Form(check, members, figures, {}, failing)
            continue
        if check.status is not Status.NOT_CHECKED:
            for i, side in enumerate((governing.demand, governing.capacity)):
                figures[:, i] = np.maximum(side[members] / FACTORS[check.unit or ""], 0.0)
            figures[:, 2] = governing.utilisation[members]
        yield Form(check, members, figures, governing.words(members), failing)


def without_verdicts(rule: Rule, job: Job, reason: NotApplicable) -> Iterator[Form]:
    """For a reason that comes with terms of each member's own."""
    text, *terms = reason.args
    _require_uniform(job, [term.value for term in terms])
    rows = _Rows(job, (np.zeros(job.count, dtype=np.intp), job.stations_each * np.arange(job.count)))
    rows.work = lambda _, tracing: [tracing.add(term) for term in terms]
    for members in rows.alike(np.arange(job.count)):
        tracing = rows.tracing(int(members[0]))
        steps = {step.key: (tracing, step) for step in tracing.steps}
        check = not_applicable(rule, text, tuple(tracing.steps), brief=True)
        yield Form(check, members, _table(members, list(steps.values())))


def _table(members: Indices, steps: Sequence[tuple[Tracing | None, Step]]) -> Array:
    table = np.empty((len(FIGURES) + len(steps), len(members)))
    table[: len(FIGURES)] = np.nan
    for i, (tracing, step) in enumerate(steps, len(FIGURES)):
        values = tracing.column(step) if tracing else step.value
        table[i] = (values[members] if isinstance(values, np.ndarray) else values) / FACTORS[step.unit]
    return table.T


def _rows_of(criterion: Criterion) -> list[Any]:
    terms = (criterion.demand, criterion.capacity, *criterion.shown)
    masks = (criterion.applies, criterion.advisory, *(note.when for note in (*criterion.notes, *criterion.gaps)))
    return [*(term.value for term in terms), *masks]


def _by_station(rows: Any) -> bool:
    return np.shape(rows)[-1:] not in ((), (1,))


def _varies(criterion: Criterion) -> bool:
    return criterion.over is not None or any(map(_by_station, _rows_of(criterion)))


def _require_uniform(job: Job, arrays: Sequence[Any]) -> None:
    """What has no combinations is said of no place, which is right only if it holds all along the member."""
    own = (by_member(job, np.nan_to_num(rows)) for rows in arrays if _by_station(rows))
    if any((rows != rows[..., :1]).any() for rows in own):
        raise Diverged(np.arange(job.count))


def groups(count: int, answers: Sequence[NDArray[Any]]) -> list[Indices]:
    """The members that agree in all of them."""
    table = np.array(answers, dtype=float).reshape(-1, count)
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
        return found.title, found.severity, found.demand.value, found.capacity.value

    rivals = [measured(part) for part in parts if isinstance(part, _Varying) or part.verification]
    for (title, severity, *sides), (other, rival, *others) in combinations(rivals, 2):
        if np.ndim(severity) or np.ndim(rival):
            yield severity < rival * (1 - ALIKE)
            yield rival < severity * (1 - ALIKE)
            if title == other:
                yield (sides[0] == others[0]) & (sides[1] == others[1])


class _Gather:
    """By member, the element of an array in its own row."""

    def __init__(self, rows: tuple[Indices, ...]) -> None:
        self.rows = rows
        self._places: dict[tuple[int, ...], Indices] = {}
        self._gathered: dict[int, tuple[Any, NDArray[Any]]] = {}

    def __call__(self, values: Any) -> NDArray[Any]:
        if (known := self._gathered.get(id(values))) is None:
            array = np.asarray(values)
            if (places := self._places.get(shape := array.shape)) is None:
                places = np.zeros_like(self.rows[-1])
                for i, size in zip(((0,) * array.ndim + self.rows)[len(self.rows) :], shape, strict=True):
                    places = places * size + i * (i < size) if size > 1 else places
                self._places[shape] = places
            # The array is kept, so that its id stays its own.
            known = self._gathered[id(values)] = values, array.take(places)
        return known[1]


class _Rows:
    """One row of each member, and the `work` that is shown for such a row."""

    work: Callable[[int, Tracing], Any]

    def __init__(self, job: Job, rows: tuple[Indices, ...]) -> None:
        self.job, self.rows, self.gather = job, rows, _Gather(rows)
        self._traced: dict[int, tuple[Tracing, Any]] = {}

    def traced(self, member: int) -> tuple[Tracing, Any]:
        if member not in self._traced:
            tracing = Tracing(tuple([int(index[member]) for index in self.rows]), self.gather)
            self._traced[member] = tracing, self.work(member, tracing)
        return self._traced[member]

    def tracing(self, member: int) -> Tracing:
        return self.traced(member)[0]

    def alike(self, members: Indices) -> Iterator[Indices]:
        """Those of them whose rows have the same steps."""
        while len(members) > 1 and (branches := self.tracing(int(members[0])).branches()):
            taken = np.array(branches, dtype=np.int16).take(members, axis=1)
            same = (taken == taken[:, :1]).all(axis=0)
            yield members[same]
            members = members[~same]
        if len(members):
            yield members


class _Varying(_Rows):
    """A criterion with its governing row in each member."""

    def __init__(self, criterion: Criterion, job: Job) -> None:
        self.criterion, self.compared = criterion, (compared := Compared(criterion))
        if criterion.over is None:
            _require_uniform(job, _rows_of(criterion))
            compared.located = False
            compared.decided = compared.decided & np.ones(len(job.stations), dtype=bool)
        if compared.unsolved.any():
            # What is then said of the place depends on the member.
            raise Diverged(np.arange(1, job.count + 1) * in_each(job.count, compared.unsolved))
        self.gaps = [(text, in_each(job.count, where)) for text, where in compared.gaps]
        self.judged = in_each(job.count, compared.decided)
        super().__init__(job, _governing(job, compared, self.judged))
        self.shown: Sequence[Term] = ()
        if criterion.shown_at:
            chosen = np.zeros(compared.decided.shape, dtype=bool)
            chosen[self.rows] = self.judged
            self.shown = criterion.shown_at(chosen)
        self.demand, self.capacity = self.gather(compared.demand) + 0.0, self.gather(compared.capacity) + 0.0
        self.utilisation = np.where(self.capacity > ROUNDING, np.maximum(self.demand, 0) / self.capacity, np.nan)
        unbounded = np.where(self.gather(compared.passed), 0, np.inf)
        self.severity = np.where(self.judged, np.where(self.utilisation > 0, self.utilisation, unbounded), 0)

    def work(self, member: int, tracing: Tracing) -> Outcome:
        found = self.compared.worked(self.job, tracing, self.shown, Detail()) if self.judged[member] else None
        return Outcome(found, [text for text, where in self.gaps if where[member]], self.criterion.detailing)

    def outcome(self, member: int) -> Outcome:
        found: Outcome = self.traced(member)[1]
        return found

    @cached_property
    def kinds(self) -> Indices:
        """By member, a number that those share whose outcomes differ only in figures."""
        criterion, compared = self.criterion, self.compared
        answers = [self.judged, *(where for _, where in self.gaps)]
        answers += map(self.gather, (compared.passed, compared.failed, *(note.when for note in criterion.notes)))
        answers += [np.isfinite(self.gather(term.value)) for term in (*criterion.shown, *self.shown)]
        kinds = np.zeros(self.job.count, dtype=np.intp)
        for kind, members in enumerate(few for some in groups(self.job.count, answers) for few in self.alike(some)):
            kinds[members] = kind
        return kinds

    def words(self, members: Indices) -> dict[str, list[str]]:
        names = self.job.stations.names
        if not (self.criterion.over and names):
            return {}
        locations = [names[station] for station in self.rows[-1][members].tolist()]
        return {"location": locations, "combination": self._combinations[members].tolist()}

    @cached_property
    def _combinations(self) -> NDArray[np.object_]:
        over, count = self.criterion.over, self.job.count
        assert over
        parts = list(map(self.gather, over.label_parts)) if isinstance(over, Combinations) else [np.arange(count)]
        labels = np.empty(count, dtype=object)
        for members in groups(count, parts):
            labels[members] = np.array([over.label(tuple([int(i[members[0]]) for i in self.rows]))], dtype=object)
        return labels


def _governing(job: Job, compared: Compared, judged: Mask) -> tuple[Indices, ...]:
    shape, count, each = compared.decided.shape, job.count, job.stations_each

    def of_each(rows: NDArray[Any]) -> NDArray[Any]:
        return (rows if rows.shape == shape else np.broadcast_to(rows, shape)).reshape(-1, count, each)

    candidates = of_each(compared.decided)
    for worse in (compared.exceeded, compared.failed):
        if worse.any():
            candidates = np.where(in_each(count, worse)[:, None], of_each(worse), candidates)
    for measure in compared.measures():
        among = of_each(measure) if candidates.all() else np.where(candidates, of_each(measure), -np.inf)
        highest = among.max(axis=0).max(axis=1, keepdims=True)
        candidates = candidates & (among >= highest - ALIKE * np.abs(highest))
        if np.count_nonzero(candidates) == np.count_nonzero(judged):
            break
    first = candidates.transpose(1, 0, 2).reshape(count, -1).argmax(axis=1)
    *ahead, station = np.unravel_index(first, (*shape[:-1], each))
    return *ahead, station + each * np.arange(count)
