"""Climbs the ladders until the code's checks pass. What is checked is what is printed, read back."""

import json
import math
import tomllib
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from pydantic import TypeAdapter

from compliance.designing.brief import Brief
from compliance.designing.layouts import Rung
from compliance.designing.trials import WORTHWHILE, Pausing, Postponed, Trial, detailing_first
from compliance.model import Bars, Member, Steel
from compliance.model.consistency import faults
from compliance.model.reinforcement import CrossBars, Stirrups
from compliance.results.designs import Proposal

Position = tuple[int, ...]
MOST_TRIALS = 200
STRIDES = (1, 2, 3, 4, 5, 7, 10, 15, 25)
READERS: dict[str, TypeAdapter[object]] = {
    "bars": TypeAdapter(list[Bars]),
    "stirrups": TypeAdapter(list[Stirrups]),
    "cross_bars": TypeAdapter(CrossBars),
}


class _Trials:
    def __init__(self, brief: Brief, ladders: Sequence[Sequence[Rung]]) -> None:
        self.brief, self.ladders = brief, ladders
        self._order = detailing_first(brief.setup.code)
        self._trials: dict[Position, Trial | None] = {}

    def at(self, position: Position) -> Trial | None:
        """None if the steel does not fit, or enough has been tried."""
        if position not in self._trials and len(self._trials) < MOST_TRIALS:
            lines = _lines([ladder[i] for ladder, i in zip(self.ladders, position, strict=True)])
            member = self.brief.with_steel(**self.brief.sections.once(lines, lambda: _read(lines)))
            fits = not any(place[0] in READERS for place, _ in faults(member))
            self._trials[position] = Trial(self.brief, member, lines, self._order) if fits else None
        return self._trials.get(position)

    def passes(self, position: Position) -> bool:
        return bool((trial := self.at(position)) and trial.is_within(0))

    def improves(self, step: Position, here: Position) -> bool:
        """The excess of `here` is followed only while the step is not good enough."""
        if not (new := self.at(step)):
            return False
        if not (old := self.at(here)):
            return True
        while not new.is_within(max(old.excess - WORTHWHILE, 0)):
            if not old.advance():
                new.job = None  # its arrays would add up over the trials
                return False
        old.job = None
        return True


def _read(lines: Sequence[str]) -> dict[str, object]:
    read = tomllib.loads("\n".join(lines))
    read["stirrups"] = [read["stirrups"]] if "stirrups" in read else []
    return {key: READERS[key].validate_python(value) for key, value in read.items()}


def checked(brief: Brief, member: Member, lines: tuple[str, ...]) -> Proposal:
    return Trial(brief, member, lines, []).proposal()


def propose(brief: Brief, ladders: Sequence[Sequence[Rung]]) -> Pausing[Proposal | None]:
    """The first layout met that fails the fewest checks; None if none fits."""
    trials = _Trials(brief, ladders)
    while all(ladders):
        try:
            return _climb(trials)
        except Postponed as postponed:
            waiting = postponed.trial
        # The trials remember their verdicts, so it costs next to nothing to climb to here again.
        yield waiting
    return None


def _climb(trials: _Trials) -> Proposal | None:
    ladders, parts = trials.ladders, range(len(trials.ladders))

    def moved(position: Position, part: int, by: int) -> Position:
        return (*position[:part], min(position[part] + by, len(ladders[part]) - 1), *position[part + 1 :])

    def steps(here: Position) -> Iterator[Position]:
        """One part, and then two: both faces may break a rule alike, and thinner bars need closer stirrups."""
        for stride, part in product(STRIDES, parts):
            yield moved(here, part, stride)
        for strides, (first, second) in product(
            sorted(product(STRIDES[:6], repeat=2), key=sum), combinations(parts, 2)
        ):
            yield moved(moved(here, first, strides[0]), second, strides[1])

    path: list[Position] = [(0,) * len(ladders)]
    while not trials.passes(path[-1]):
        if (better := next((step for step in steps(path[-1]) if trials.improves(step, path[-1])), None)) is None:
            found = [trial for position in path if (trial := trials.at(position)) and trial.is_within(math.inf)]
            return min(found, key=lambda trial: trial.failures).proposal() if found else None
        path.append(better)
    # A part may have climbed for a check that another then met.
    here = path[-1]
    for part in parts:
        lower = (moved(here, part, -by) for by in (here[part], 2, 1) if by <= here[part])
        here = next(filter(trials.passes, lower), here)
    return trial.proposal() if (trial := trials.at(here)) else None


def _lines(rungs: Sequence[Rung]) -> tuple[str, ...]:
    bars = [f"  {_inline(entry)}," for rung in rungs if rung.key == "bars" for entry in rung.entries]
    return (
        "bars = [",
        *bars,
        "]",
        *(f"{rung.key} = {_inline(rung.entries[0])}" for rung in rungs if rung.key != "bars"),
    )


def _inline(value: object) -> str:
    if isinstance(value, Steel):
        return _inline(value.as_written())
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_inline(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)
