"""The limit on axial load in an earthquake, and the steel that even low ductility needs: EN 1998-1, 5."""

from compliance.formula import given, let
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, Steel
from compliance.toolkit.rows import anywhere
from compliance.toolkit.sections import BEAM_LIKE, ductile_detailing, in_an_earthquake
from compliance_ec2 import actions, concrete


def axial(job: Job) -> list[Criterion]:
    """EN 1998-1 5.4.3.2.1 and 5.4.3.4.1, or 5.5.3 for high ductility: the greatest ν_d."""
    job = in_an_earthquake(job)
    over, kind = actions.ultimate(job), "wall" if job.member.is_wall or job.member.is_strip else "column"
    A_c = given("A_c", job.section.area, "mm2", "area of the section")
    N_Ed = over.force("N", "N_Ed", "design axial force")
    nu_d = let("nu_d", -N_Ed / (A_c * concrete.mature(job).f_cd), "", "relative axial force")
    if not job.member.is_compression_member and not anywhere(job, nu_d > BEAM_LIKE):
        raise NotApplicable("The member is not a column.")
    ductility = job.seismic.ductility if job.seismic else None
    key, part = ("seismic.high", kind) if ductility == "high" else (f"seismic.{kind}", "medium")
    limit = job.tables.value(key, part, name="nu_d_max")
    note = Note(
        "The limit is that of medium ductility. The code does not insist on it for low ductility.",
        ductility in ("low", None),
    )
    return [Criterion("Axial load", job.tables.rule(key), nu_d, limit, over, notes=[note])]


def detailing(job: Job) -> list[Criterion]:
    """EN 1998-1, 5: the class of steel for low ductility. The detailing for more is not checked."""
    in_an_earthquake(job)
    if job.seismic and job.seismic.ductility == "low" and not all(_ductile(bars.steel) for bars in job.member.bars):
        raise NotChecked("A member that resists an earthquake needs bars of ductility class B or C.")
    ductile_detailing(job)


def _ductile(steel: Steel) -> bool:
    """The old hot-rolled bars have no class, and stretch further than class B asks."""
    return steel.ductility in ("B", "C") if steel.ductility else steel.family in ("GA", "RA")
