"""A small but complete design code: bending of reinforced beams by a fixed lever arm. It is not for real use."""

from pathlib import Path

import numpy as np

from compliance.formula import ONE, ZERO, Term, given, let, magnitude
from compliance.plugin import (
    Assessment,
    Code,
    Combinations,
    Criterion,
    Effect,
    Job,
    NotApplicable,
    NotChecked,
    Note,
    Rule,
    for_resistance,
    hookimpl,
    per_job,
)

HERE = Path(__file__).parent


def scope(job: Job) -> None:
    if job.member.prestress:
        raise NotApplicable("The rule is for reinforced members.")


@per_job
def ultimate(job: Job) -> Combinations:
    gamma = job.tables.value("factors.gamma")

    def factors(effect: Effect) -> tuple[Term, Term]:
        """A permanent case may help, and any other may be absent."""
        return ONE if effect.case.kind == "permanent" else ZERO, gamma

    return for_resistance(job, "ultimate", [factors], redistribute=False)


def bending(job: Job) -> list[Criterion]:
    job.require_upright_bending()
    over, section, layers, c = ultimate(job), job.section, job.layers, job.tables.constants("bending.rule")
    if over.force("N") is not ZERO or not job.member.bars:
        raise NotChecked("The rule needs bars, and does not take axial force.")
    M = over.force("M", "M_u", "ultimate moment")

    # By combination, station and layer: the bars in the half that the moment stretches.
    depths = np.where(M.value[..., None] >= 0, section.height - layers.z, layers.z)
    areas = layers.area * (depths > section.height / 2)
    area = areas.sum(axis=-1)
    A_s = given("A_s", area, "mm2", "tension steel")
    d = given("d", (areas * depths).sum(axis=-1) / np.maximum(area, 1e-9), "mm", "effective depth")
    f_y = given("f_y", min(bars.steel.yield_strength for bars in job.member.bars), "MPa", "yield strength")
    M_R = let("M_R", A_s * f_y / job.tables.value("steel.gamma_s") * c.lever * d, "kNm", "resisting moment")

    heavy = A_s > c.ratio * float(section.width_at(np.array(section.z_c))) * d
    gaps = [Note("There is so much steel that the concrete may govern.", heavy.mask)]
    return [Criterion("Bending", job.tables.rule("bending.rule"), magnitude(M), M_R, over, gaps=gaps)]


CODE = Code(
    id="house",
    name="House",
    title="An office's rule of thumb",
    year=2020,
    philosophy="One load factor, and a fixed lever arm.",
    tables=[HERE / "tables.toml"],
    rules=[Rule("bending", "Bending and axial force", bending, kinds=("beam", "slab"))],
    scope=scope,
    combinations=[ultimate],
    not_covered=["everything but bending"],
    assessment=Assessment(load_factors=["factors.gamma"], material_factors=["steel.gamma_s"]),
)


@hookimpl
def compliance_codes() -> list[Code]:
    return [CODE]


@hookimpl
def compliance_catalogues() -> list[Path]:
    return [HERE / "locale"]
