"""Every member under every chosen code, on one core or several."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from compliance.engine.alike import make, may_join, sorted_alike
from compliance.engine.analysis import run_warnings, unused_surveys
from compliance.engine.batches import check_alike
from compliance.engine.run import check_member, section_job
from compliance.engine.setup import Setup
from compliance.engine.workers import MOST_WORKED, Codes, Progress, by_definition, chosen, each_member, processes
from compliance.model import Member, Model
from compliance.plugin import Job
from compliance.results.checks import CodeResult, MemberResult, Result
from compliance.results.runs import MANY
from compliance.results.verdicts import Status

LEAST_BATCH = 3
"""Fewer members are quicker one by one."""
OWN_BATCH = 100
"""So many members of one definition gain nothing from the company of other sizes."""
BATCH, WORTH_A_PROCESS = 500_000, 400_000
"""In units of `_effort`."""
ByCode = dict[str, CodeResult]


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
    codes_of_run, members = Codes(model, plugins, codes), model.members
    registry, setups = codes_of_run.registry, codes_of_run.setups
    wanted = None if working is None else chosen(model, working)
    brief = wanted is None or len(members) > MANY
    jobs = processes(jobs, sum(map(_effort, members)) // WORTH_A_PROCESS)
    found = each_member(partial(_check_alike, codes_of_run, brief), list(_batches(members, brief)), jobs, progress)
    results = [MemberResult(member, found[i], worked=not brief) for i, member in enumerate(members)]

    if brief and wanted is not None:
        failing = sorted((i for i, r in enumerate(results) if r.status is Status.FAIL), key=lambda i: results[i].rank)
        for i in wanted.union(failing[:MOST_WORKED]):
            results[i] = MemberResult(members[i], _check_alike(codes_of_run, False, [i])[0])
    infos = {setup.code.id: setup.info for setup in setups}
    return Result(
        model, infos, tuple(results), (*run_warnings(model, registry), *unused_surveys(model)), registry.versions
    )


def _effort(member: Member) -> int:
    """Roughly in microseconds, if it joins a batch."""
    return 400 + 15 * member.force_table.stated.size if may_join(member) else 60_000


def _batches(members: Sequence[Member], mixed: bool) -> Iterator[list[int]]:
    """The places of members that are alike, so that what does not depend on their forces is worked out once."""
    makes: dict[Hashable, list[int]] = {}
    for places in by_definition(members, may_join):
        first = members[places[0]]
        joins = mixed and may_join(first) and len(places) < OWN_BATCH
        makes.setdefault(make(first) if joins else places[0], []).extend(places)
    for places in makes.values():
        count = -(-sum(_effort(members[i]) for i in places) // BATCH)
        yield from (part.tolist() for part in np.array_split(places, min(count, len(places))))


def _check_alike(run: Codes, brief: bool, places: Sequence[int]) -> list[ByCode]:
    model, members = run.model, run.model.members
    found: dict[int, ByCode] = {place: {} for place in places}
    # What is not finite is caught where verdicts are made.
    with np.errstate(all="ignore"):
        groups = sorted_alike(model, places, members) if brief and len(places) > 1 else []
        for setup in run.setups:
            shared = partial(_section_job, {}, setup, brief)
            for alike in groups if any(rule.batched for rule in setup.code.rules) else ():
                if len(alike.places) >= LEAST_BATCH:
                    for place, result in zip(alike.places, check_alike(alike, setup, shared), strict=True):
                        found[place][setup.code.id] = result
            for place, codes in found.items():
                if setup.code.id not in codes:
                    job = shared(members[place]) if len(places) > 1 else None
                    codes[setup.code.id] = check_member(model, members[place], setup, job, brief)
    return list(found.values())


def _section_job(known: dict[Hashable, Job], setup: Setup, brief: bool, member: Member) -> Job:
    if (key := (member.definition, member.force_table.component("M_z").any())) not in known:
        known[key] = section_job(member, setup, brief)
    return known[key]
