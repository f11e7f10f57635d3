"""Allowable normal stresses in the concrete, and the strength it needs at transfer."""

from compliance.formula import Term, largest, let, smallest
from compliance.plugin import Criterion, Detail, Job, Note, say
from compliance.toolkit.prestress import EdgeStresses, within_zone
from compliance.toolkit.rows import holds
from compliance.toolkit.sections import linear_state
from compliance_bab87.materials import grade, grade_at_transfer
from compliance_pnb71.stages import Stresses, service, transfer


def transfer_strength(job: Job) -> list[Criterion]:
    """Art. 12: the least strength at transfer."""
    least = let("f_bk_min", job.tables.constants("transfer.strength").share * grade(job), "MPa", "least strength")
    return [Criterion("Strength at transfer", job.tables.rule("transfer.strength"), least, grade_at_transfer(job))]


def transfer_compression(job: Job) -> list[Criterion]:
    """Table 5: edge compression at transfer."""
    return [_edge_compression(job, transfer(job), "transfer.compression", grade_at_transfer(job))]


def transfer_tension(job: Job) -> list[Criterion]:
    """Table 5: edge tension at transfer."""
    return [_edge_tension(job, transfer(job), "transfer.tension", grade_at_transfer(job))]


def transfer_centric(job: Job) -> list[Criterion]:
    """Table 5: centric compression at transfer."""
    return [_centric(job, transfer(job), grade_at_transfer(job))]


def service_compression(job: Job) -> list[Criterion]:
    """Table 5: edge compression in service."""
    return [_edge_compression(job, service(job), _for_load(job, "service.compression"), grade(job))]


def service_tension(job: Job) -> list[Criterion]:
    """Table 5: edge tension in service."""
    return [_edge_tension(job, service(job), _for_load(job, "service.tension"), grade(job))]


def service_centric(job: Job) -> list[Criterion]:
    """Table 5: centric compression in service."""
    return [_centric(job, service(job), grade(job))]


def edge_stresses(job: Job) -> list[EdgeStresses]:
    def state(title: str, stresses: Stresses, keys: list[str], f_bk: Term, time: str) -> EdgeStresses:
        s = stresses.section
        limits = (
            job.tables.at(key, f_bk, name=f"sigma_{kind}{time}_dop")
            for key, kind in zip(keys, ("b", "bz"), strict=True)
        )
        return EdgeStresses(
            title, stresses.bottom, stresses.top, stresses.N_k, stresses.prestress.z_p, s.W_b1, s.W_b2, *limits
        )

    kinds = ("compression", "tension")
    return [
        state("at transfer", transfer(job), [f"transfer.{kind}" for kind in kinds], grade_at_transfer(job), "0"),
        state("in service", service(job), [_for_load(job, f"service.{kind}") for kind in kinds], grade(job), "t"),
    ]


def tendon_zone(job: Job) -> list[Criterion]:
    """Table 5: the resultant lies within the zone that its limits leave."""
    return within_zone(job, edge_stresses, job.tables.rule("service.tension"))


def tolerance_note(job: Job, stress: Term, limit: Term) -> Note:
    excess = float(job.tables.constants("stresses.tolerance").excess)
    text = "The excess is within the {excess:g} % that practice tolerated. The verdict stays strict."
    return Note(say(text, excess=100 * excess), (stress > limit) & (stress <= (1 + excess) * limit))


def _for_load(job: Job, key: str) -> str:
    return f"{key}_dynamic" if job.member.dynamic else key


def _edge_compression(job: Job, stresses: Stresses, key: str, f_bk: Term) -> Criterion:
    sigma_b = let("sigma_b", stresses.sideways - smallest(stresses.bottom, stresses.top), "MPa", "largest compression")
    disputed = job.tables.constants("service.disputed")
    between = (sigma_b > disputed.limit) & (sigma_b <= job.tables.at(key, f_bk))
    applies = key == "service.compression" and float(f_bk) == float(disputed.grade)
    text = "The source's table allows this stress, but its prose gives {limit:g} MPa for this grade, which is exceeded."
    note = Note(say(text, limit=float(disputed.limit)), between & applies)
    return _allowable(job, "Edge compression", stresses, sigma_b, key, f_bk, note)


def _edge_tension(job: Job, stresses: Stresses, key: str, f_bk: Term) -> Criterion:
    sigma_bz = let("sigma_bz", largest(stresses.bottom, stresses.top) + stresses.sideways, "MPa", "largest tension")
    note = Note("The whole section is in compression.", holds(sigma_bz < 0))
    return _allowable(job, "Edge tension", stresses, sigma_bz, key, f_bk, note)


def _centric(job: Job, stresses: Stresses, f_bk: Term) -> Criterion:
    key = _for_load(job, "centric.compression")
    sigma_s, limit = (let("sigma_s", -stresses.centroid, "MPa", "centric compression"), job.tables.at(key, f_bk))
    notes = [tolerance_note(job, sigma_s, limit)]
    return Criterion("Centric compression", job.tables.rule(key), sigma_s, limit, stresses.over, notes=notes)


def _allowable(job: Job, title: str, stresses: Stresses, stress: Term, key: str, f_bk: Term, note: Note) -> Criterion:
    limit = job.tables.at(key, f_bk)
    return Criterion(
        title,
        job.tables.rule(key),
        stress,
        limit,
        stresses.over,
        notes=[tolerance_note(job, stress, limit), note],
        detail=lambda row: Detail(state=linear_state(job, stresses.bottom, stresses.top, row)),
    )
