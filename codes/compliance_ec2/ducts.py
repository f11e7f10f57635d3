"""Spacing and cover of ducts: 8.10.1.3 and 4.4.1."""

from compliance.formula import Term, given, largest, let, smallest
from compliance.plugin import Criterion, Job
from compliance.toolkit.prestress import duct_geometry, duct_spacing
from compliance.toolkit.rows import everywhere
from compliance_ec2.cover import nominal_cover


def _nominal_cover(job: Job, phi: Term) -> Term:
    """4.4.1.2(3) and Table 4.5N, or the stated cover if that is more."""
    for_bond = smallest(phi, job.tables.constants("ducts.cover").greatest)
    required = nominal_cover(job, for_bond, "cover.tendons")
    stated = job.prestress.least_cover or 0
    return given("c_nom", stated, "mm", "least cover, as stated") if everywhere(job, required < stated) else required


def cover(job: Job) -> list[Criterion]:
    """4.4.1: the cover to ducts."""
    found = duct_geometry(job)
    return [
        Criterion(
            "Cover",
            job.tables.rule("cover.tendons"),
            _nominal_cover(job, found.phi),
            found.cover,
            applies=found.present,
        )
    ]


def spacing(job: Job) -> list[Criterion]:
    """8.10.1.3: the clear distance between ducts."""
    phi, least = duct_geometry(job).phi, job.tables.constants("ducts.spacing")
    across = let("s_min", largest(phi, least.across), "mm", "least clear distance across")
    above = let("s_v_min", largest(phi, least.above), "mm", "least clear distance above")
    return duct_spacing(job, across, above, lambda: _nominal_cover(job, phi))
