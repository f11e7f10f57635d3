"""Many members in batches, on one core or several."""

import gc
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

from compliance.engine.registry import Registry
from compliance.engine.setup import Setup, set_up
from compliance.errors import InputError, Problem
from compliance.model import Model
from compliance.results.runs import CodeInfo

T = TypeVar("T")
Progress = Callable[[int, int], object]
Work = Callable[[Sequence[int]], Sequence[T]]
"""From the places of members in their model, an outcome for each."""

MOST_CORES = 8
MOST_PROCESSES = 61
"""Windows waits for no more."""


class Codes:
    """The codes of a run. Rules need not pickle, so a spawned process sets them up afresh."""

    def __init__(self, model: Model, plugins: Iterable[object], ids: Iterable[str] | None) -> None:
        self.model, self._plugins, self.ids = model, list(plugins), list(ids or ())

    @cached_property
    def registry(self) -> Registry:
        return Registry(self._plugins)

    @cached_property
    def setups(self) -> list[Setup]:
        return set_up(self.model, self.registry, self.ids)

    @cached_property
    def infos(self) -> dict[str, CodeInfo]:
        return {setup.code.id: setup.info for setup in self.setups}

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.model, self._plugins, self.ids)


def processes(jobs: int | None, paying: int) -> int:
    """As many as were asked for, or else as many of those that pay as there are cores."""
    if jobs is not None:
        return jobs
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(cores, MOST_CORES, paying)


def each_member(
    work: Work[T], batches: Sequence[Sequence[int]], jobs: int, progress: Progress | None = None
) -> dict[int, T]:
    """The outcomes by place. Where processes are spawned, `work` is pickled once for each: see `Codes`.

    What `work` raises is raised here, `MemoryError` too. A process that is killed raises `InputError`.
    """
    found: dict[int, T] = {}
    total, jobs = sum(map(len, batches)), min(jobs, len(batches), MOST_PROCESSES)

    def gather(outcomes: Iterator[Sequence[T]]) -> dict[int, T]:
        for places, of_batch in zip(batches, outcomes, strict=True):
            found.update(zip(places, of_batch, strict=True))
            if progress:
                progress(len(found), total)
        return found

    if jobs <= 1:
        return gather(map(work, batches))
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    # A forked process needs no copy of the model, but only Linux forks safely.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = ProcessPoolExecutor(jobs, context, _start, (work,))
    try:
        return gather(pool.map(_work, batches, chunksize=len(batches) // (50 * jobs) + 1))
    except BrokenProcessPool:
        raise InputError(Problem("", "--jobs", "a process ended early, perhaps for lack of memory; use 1")) from None
    finally:
        pool.shutdown(cancel_futures=True)


_own: Work[Any]


def _start(work: Work[Any]) -> None:
    import threading

    global _own
    _own = work
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # Sweeping what the parent made would copy its memory page by page.
    gc.freeze()


def _end_with_parent() -> None:
    """A parent that is killed cannot shut its pool down, whose processes would wait for work for ever."""
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(places: Sequence[int]) -> Sequence[Any]:
    return _own(places)
