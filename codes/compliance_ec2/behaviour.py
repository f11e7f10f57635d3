"""Laws for following a member to collapse: 3.1.5, with mean concrete and hardening steel. Nothing is factored."""

from compliance.formula import smallest, where
from compliance.plugin import Job
from compliance.toolkit.prestress import decompressed
from compliance.toolkit.sections import Behaviour, Softening, SteelLaw, behaviour_of
from compliance_ec2 import concrete, steel
from compliance_ec2.losses import tendon_forces


def behaviour(job: Job) -> Behaviour:
    """3.1.5 and Table 3.1: the law for non-linear analysis."""
    strengths, c = concrete.mature(job), job.tables.constants("concrete.softening")
    f_cm, normal = strengths.f_cm, strengths.f_ck < job.tables.constants("concrete.range").normal
    peak = smallest(c.peak * f_cm**c.exponent, c.greatest) / 1000
    ultimate = where(normal, c.normal, c.greatest + c.rise * ((c.f_cm - f_cm) / 100) ** 4) / 1000
    law = Softening(*map(float, (f_cm, peak, ultimate, c.k * strengths.E_cm * peak / f_cm, strengths.f_ctm)))

    laws = []
    for design in steel.of_layers(job):
        E, f_k, is_strand = float(design.E), float(design.f_k), design.law.tension_only
        rupture = design.epsilon_uk or (job.tables.value("strand.usual_rupture") if is_strand else None)
        if design.k and rupture:
            slope = (float(design.k) - 1) * f_k / (float(rupture) - f_k / E)
            laws.append(SteelLaw(E, f_k, slope, float(rupture), tension_only=is_strand))
        else:
            least_ductile = job.tables.constants("steel.ductility.A").epsilon_uk
            laws.append(SteelLaw(E, f_k, strain_limit=float(least_ductile)))
    final = tendon_forces(job).final if job.member.prestress else None
    layers = decompressed(job, final, steel.strand(job).E, strengths.E_cm) if final else job.layers
    return behaviour_of(
        job,
        law,
        laws,
        layers,
        "mean concrete that softens and cracks, and characteristic steel that hardens",
        final.M_2 if final else None,
    )
