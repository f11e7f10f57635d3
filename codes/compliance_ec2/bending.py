"""Bending with axial force: 6.1."""

from compliance.formula import Term, let
from compliance.plugin import Criterion, Job, Note, per_job
from compliance.toolkit.prestress import decompressed, has_plain_wires
from compliance.toolkit.sections import Failure, Resistance, neutral_axis
from compliance_ec2 import actions, concrete, steel, transmission
from compliance_ec2.losses import tendon_forces


@per_job
def resistance(job: Job) -> Resistance:
    """6.1: the section with the design laws of 3.1.7, 3.2 and 3.3."""
    # A column's imperfection bends it about the second axis too.
    law, used = concrete.ultimate_law(
        job, job.member.is_compression_member or bool(job.member.buckling) or job.bends_sideways
    )
    steels, layers = steel.of_layers(job), job.layers
    used = [*used, *(term for design in steels for term in design.terms)]
    if job.member.prestress:
        final, E_cm = tendon_forces(job).final, concrete.mature(job).E_cm
        layers = decompressed(job, final, steel.strand(job).E, E_cm)
        used += [E_cm, final.P]
    if transmission.applies(job):
        layers = transmission.anchored(job).of(layers)
    return Resistance(job, law, [design.law for design in steels], layers, used)


@per_job
def failure(job: Job) -> Failure:
    ultimate = actions.ultimate(job)
    N_Ed, M_Ed = ultimate.force("N", "N_Ed", "design axial force"), ultimate.force("M", "M_Ed", "design moment")
    return resistance(job).failure(N_Ed, M_Ed, ultimate.force("M_z", "M_z_Ed", "the same about the vertical axis"))


def bending(job: Job) -> list[Criterion]:
    """6.1: bending with or without axial force."""
    notes = steel.range_notes(job, (bars.steel for bars in job.member.bars))
    if transmission.applies(job):
        text = "The strands are not yet fully anchored here, so only a share of their area counts."
        bond = "transmission.plain_at_failure" if has_plain_wires(job) else "anchorage.bond"
        notes.append(Note(text, transmission.anchored(job).partly, job.tables.rule(bond)))
    return [failure(job).criterion(job.tables.rule("bending.rule"), actions.ultimate(job), notes=notes)]


def neutral_axis_limit(job: Job) -> Term:
    """5.6.3(2): the greatest x_u / d."""
    normal = float(concrete.mature(job).f_ck) <= float(job.tables.constants("concrete.range").normal)
    return job.tables.value("bending.ductility", "normal" if normal else "high", name="xi_lim")


def ductility(job: Job) -> list[Criterion]:
    """5.6.3(2): the depth of the neutral axis."""
    x_u, d, due = neutral_axis(failure(job), "x_u", "d")
    xi, rule = let("xi", x_u / d, "", "relative depth of the neutral axis"), job.tables.rule("bending.ductility")
    return [Criterion("Neutral axis", rule, xi, neutral_axis_limit(job), actions.ultimate(job), due)]
