"""Plain pretensioned wires, for whose bond no code has a rule."""

from dataclasses import replace

from compliance.formula import Provenance
from compliance.plugin.code import OpenInput
from compliance.plugin.job import Job

STEPS = 4
"""Into which the range of lengths is divided."""


def has_plain_wires(job: Job) -> bool:
    prestress = job.member.prestress
    return prestress is not None and not prestress.post_tensioned and prestress.strand.wire == "plain"


def any_transmission_length(job: Job, longest: float, rule: Provenance, note: str) -> OpenInput:
    """The member with lengths from next to none up to the `longest`, each as `job.trial`."""
    lengths = [job.prestress.strand.diameter, *(longest * step / STEPS for step in range(1, STEPS + 1))]
    jobs = [replace(job, trial=length, _siblings={}, _noted=[], _results={}) for length in lengths]
    gap = "The verdict depends on the bond of the plain wires: add prestress.transmission_length."
    return OpenInput(jobs, rule, note, gap)
