"""Crack width."""

from compliance.formula import Term, given, largest, let, number, select, smallest, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, per_job, per_member, per_section, say
from compliance.toolkit.rows import Mask, anywhere, holds, is_known, somewhere
from compliance.toolkit.sections import TRACE_OF_BENDING, CrackedRows, bent, opening, turned
from compliance_bab87 import service
from compliance_bab87.materials import concrete_modulus, flexural_tensile_strength, tensile_strength


@per_section
def environment(job: Job) -> str:
    """How aggressive the environment is."""
    environments = {"high": "highly aggressive", "moderate": "moderately aggressive", "mild": "mildly aggressive"}
    for name, words in environments.items():
        if found := [e for e in job.member.exposure if e in job.tables.words(f"environment.{name}")]:
            job.note(
                say("With exposure {exposure}, the environment is taken as {kind}.", exposure=found[0], kind=words)
            )
            return name
    raise NotChecked('The exposure is not given: add, for example, exposure = "XC1".')


def crack_width(job: Job) -> list[Criterion]:
    """Crack width under the lasting loads, and under all loads."""
    service.reinforced_only(job)
    every, lasting = service.loads(job), service.lasting(job)
    stations = _cracked_stations(job)
    if not anywhere(job, stations) and not every.gaps:
        raise NotApplicable("The service loads do not crack the member.")
    severity, c = environment(job), job.tables.constants("cracks.width")
    late, basis = service.aged(job, lasting, stations)
    a_q0 = _width(
        job, service.cracked(job, every, "q", stations), service.edge_tension(job, every, "q"), c.short, "q0", []
    )
    a_g0 = _width(
        job, service.cracked(job, lasting, "g", stations), service.edge_tension(job, lasting, "g"), c.short, "g0", []
    )
    a_g = _width(job, late, service.edge_tension(job, lasting, "g"), c.long, "g", basis)
    a_q = let("a_pk_q", largest(a_q0 + a_g - a_g0, a_q0), "mm", "all loads, after creep and shrinkage")

    text = "A cracked face has no bars, or bars without a diameter, so its crack width is not known."
    unknown = stations & ~is_known(a_q)
    rule = job.tables.rule("cracks.width")
    return [
        Criterion(
            title,
            rule,
            width,
            job.tables.value(f"cracks.{key}", severity, name="a_u"),
            over,
            stations & ~unknown,
            gaps=[Note(text, unknown)],
        )
        for title, width, key, over in (("Lasting loads", a_g, "lasting", lasting), ("All loads", a_q, "all", every))
    ]


@per_member
def _cracked_stations(job: Job) -> Mask:
    tension = service.section(job).corner_tension(concrete_modulus(job), service.loads(job))
    return job.in_any_row(holds(number(tension) > _cracking_stress(job)))


@per_job
def _cracking_stress(job: Job) -> Term:
    """The strength in bending holds for plain bending about one axis."""
    over = service.loads(job)
    sideways = job.bends_sideways and anywhere(job, bent(turned(job), over.force("M_z")))
    skew = sideways & somewhere(job, bent(job, over.force("M")))
    pulled = somewhere(job, over.force("N") > TRACE_OF_BENDING * number(job.section.area))
    return where(pulled | skew, tensile_strength(job), flexural_tensile_strength(turned(job) if sideways else job))


def _width(job: Job, rows: CrackedRows, tension: Term, beta_2: Term, index: str, basis: list[Term]) -> Term:
    """Characteristic crack width, from the mean spacing and the strain of the steel."""
    c, bond = job.tables.constants("cracks.width"), job.tables.constants("cracks.recalled")
    opened, E_a = opening(job, rows), job.tables.value("steel.E_a")
    face, strain, outer = opened.face, opened.strain, opened.outer
    sigma_a = given(
        f"sigma_a_{index}", float(E_a) * strain, "MPa", "stress in the outermost bars, cracked section", rests_on=basis
    )

    phi, a_0 = given("phi_a", face.phi, "mm", "diameter of the bars"), given("a_0", face.cover, "mm", "their cover")
    d = given("d", opened.depth, "mm", "overall depth")
    depth = smallest(given("a_n", face.innermost, "mm", "to the innermost row") + bond.zone * phi, d / 2)
    depth = let("h_bz_ef", depth, "mm", "depth of the effective tension zone")
    A_bz = given("A_bz_ef", opened.concrete_within(depth), "mm2", "its area", rests_on=[depth])
    mu = let("mu_z_ef", given("A_a", face.area, "mm2", "tension steel") / A_bz, "%")
    ribbed = face.ribbed > 0
    k_1, beta_1 = where(ribbed, c.k_1, bond.k_1_plain), where(ribbed, c.beta_1, bond.beta_1_plain)
    uniformity = 1 + opened.lesser_tension / outer
    k_2 = given("k_2", float(bond.k_2) * uniformity, "", "distribution of strain", rests_on=[bond.k_2])
    e_phi = smallest(given("e_phi", face.spacing, "mm", "spacing of the bars"), bond.spacing * phi)
    l_ps = let("l_ps", 2 * (a_0 + e_phi / c.spacing) + k_1 * k_2 * phi / mu, "mm", "mean crack spacing")
    ratio = select(tension > _cracking_stress(job), _cracking_stress(job) / tension, 1)
    zeta = let(f"zeta_{index}", largest(1 - beta_1 * beta_2 * ratio**2, bond.zeta), "", "share of the steel's strain")
    closed = (outer <= 0) | (strain <= 0) | ((tension <= 0) & (face.area == 0))
    return let(f"a_pk_{index}", where(closed, 0, c.characteristic * zeta * sigma_a / E_a * l_ps), "mm", "crack width")
