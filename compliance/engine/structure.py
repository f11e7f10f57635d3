"""Every member under every chosen code, on one core or several."""

import gc
import os
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from compliance.engine.analysis import run_warnings, unused_surveys
from compliance.engine.batches import check_alike, may_join, sorted_alike
from compliance.engine.registry import Registry
from compliance.engine.run import check_member, section_job
from compliance.engine.setup import Setup, set_up
from compliance.errors import InputError, Problem, suggest
from compliance.model import Member, Model
from compliance.results.checks import CodeResult, MemberResult, Result
from compliance.results.runs import MANY
from compliance.results.verdicts import Status
from compliance.text import matches

MOST_WORKED = 50
"""Of the failing members of a large structure, the worst so many get their working unasked."""
LEAST_BATCH = 3
"""Fewer members are quicker one by one."""
BATCH, WORTH_A_PROCESS = 300_000, 100_000
"""In units of `_effort`, about 10 µs each."""
MOST_CORES = 8
Codes = dict[str, CodeResult]
Progress = Callable[[int, int], object]


def check(
    model: Model,
    codes: Iterable[str] | None = None,
    *,
    plugins: Iterable[object] = (),
    jobs: int | None = 1,
    working: Iterable[str] | None = (),
    progress: Progress | None = None,
) -> Result:
    """Check a model under `codes`: by default those it names, or else all that are installed. Raises `InputError`.

    `plugins` are objects with hook implementations, used beside the installed ones. `jobs` is the number of
    processes, or None for as many as pay. Of many members only the worst failing ones keep their working, and those
    whose ids or patterns are in `working`; with None, no member does. `progress` is told (done, all) as members finish.
    """
    plugins, members = list(plugins), model.members
    registry = Registry(plugins)
    setups = set_up(model, registry, codes)
    chosen = None if working is None else _chosen(model, list(working))
    brief = chosen is None or len(members) > MANY
    found: dict[int, Codes] = {}
    for places, outcomes in _run(model, setups, plugins, brief, jobs):
        found.update(zip(places, outcomes, strict=True))
        if progress:
            progress(len(found), len(members))
    results = [MemberResult(member, found[i], worked=not brief) for i, member in enumerate(members)]

    if brief and chosen is not None:
        failing = sorted((i for i, r in enumerate(results) if r.status is Status.FAIL), key=lambda i: results[i].rank)
        for i in chosen.union(failing[:MOST_WORKED]):
            results[i] = MemberResult(members[i], _check_alike(model, setups, [i], False)[0])
    infos = {setup.code.id: setup.info for setup in setups}
    return Result(
        model, infos, tuple(results), (*run_warnings(model, registry), *unused_surveys(model)), registry.versions
    )


def counted(members: Sequence[Member], progress: Progress | None) -> Iterator[Member]:
    for done, member in enumerate(members, 1):
        yield member
        if progress:
            progress(done, len(members))


def _chosen(model: Model, patterns: Sequence[str]) -> set[int]:
    chosen: set[int] = set()
    for pattern in patterns:
        if not (fitting := {i for i, member in enumerate(model.members) if matches(member.id, [pattern])}):
            remedy = suggest(pattern, (member.id for member in model.members))
            raise InputError(Problem("", "--member", f'no member is "{pattern}"; {remedy}'))
        chosen |= fitting
    return chosen


def _effort(member: Member) -> int:
    return 10_000 if member.spans else 1000 + member.force_table.stated.size


def _batches(members: Sequence[Member]) -> Iterator[list[int]]:
    """The places of members that are alike, so that what does not depend on their forces is worked out once."""
    alike: dict[object, list[int]] = defaultdict(list)
    for i, member in enumerate(members):
        # A moment M_z has the bars placed one by one.
        alike[(member.definition, member.force_table.component("M_z").any()) if may_join(member) else i].append(i)
    for places in alike.values():
        count = -(-sum(_effort(members[i]) for i in places) // BATCH)
        yield from (part.tolist() for part in np.array_split(places, min(count, len(places))))


def _check_alike(model: Model, setups: Sequence[Setup], places: Sequence[int], brief: bool) -> list[Codes]:
    shared = [section_job(model.members[places[0]], setup, brief) if len(places) > 1 else None for setup in setups]
    found: dict[int, Codes] = {place: {} for place in places}
    # What is not finite is caught where verdicts are made.
    with np.errstate(all="ignore"):
        groups = sorted_alike(model, places) if brief and len(places) > 1 else []
        for setup, job in zip(setups, shared, strict=True):
            for alike in groups if any(rule.batched for rule in setup.code.rules) else ():
                if job and len(alike.places) >= LEAST_BATCH:
                    for place, result in zip(alike.places, check_alike(model, alike, setup, job), strict=True):
                        found[place][setup.code.id] = result
            for place, codes in found.items():
                if setup.code.id not in codes:
                    codes[setup.code.id] = check_member(model, model.members[place], setup, job, brief)
    return list(found.values())


def _run(
    model: Model, setups: Sequence[Setup], plugins: Sequence[object], brief: bool, jobs: int | None
) -> Iterator[tuple[list[int], list[Codes]]]:
    batches = list(_batches(model.members))
    if jobs is None:
        cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
        jobs = min(cores, MOST_CORES, sum(map(_effort, model.members)) // WORTH_A_PROCESS)
    if min(jobs, len(batches)) <= 1:
        yield from ((places, _check_alike(model, setups, places, brief)) for places in batches)
        return
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    # A forked process needs no copy of the model, but only Linux forks safely.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    given = model, [setup.code.id for setup in setups], plugins, brief
    pool = ProcessPoolExecutor(min(jobs, len(batches), 61), context, _start_worker, given)
    try:
        yield from zip(batches, pool.map(_work, batches, chunksize=len(batches) // (50 * jobs) + 1), strict=True)
    except BrokenProcessPool:
        raise InputError(Problem("", "--jobs", "a process ended early, perhaps for lack of memory; use 1")) from None
    finally:
        pool.shutdown(cancel_futures=True)


_worker: tuple[Model, list[Setup], bool]


def _start_worker(model: Model, codes: Sequence[str], plugins: Sequence[object], brief: bool) -> None:
    global _worker
    _worker = model, set_up(model, Registry(plugins), codes), brief
    # Sweeping what the parent made would copy its memory page by page.
    gc.freeze()


def _work(places: Sequence[int]) -> list[Codes]:
    model, setups, brief = _worker
    return _check_alike(model, setups, places, brief)
