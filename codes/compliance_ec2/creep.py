"""Final creep and shrinkage: 3.1.4 and Annex B."""

from compliance.formula import Term, exp, given, largest, let, ln, number, select, smallest, sqrt
from compliance.plugin import Effect, Job, NotChecked, per_section, say
from compliance.toolkit.prestress import age_of_load
from compliance_ec2 import concrete

CEMENT_EXPONENT = {"S": -1, "N": 0, "R": 1}


@per_section
def _notional_size(job: Job) -> Term:
    """B.1: h_0."""
    A_c = given("A_c", job.section.area, "mm2", "area of the gross section")
    return let("h_0", 2 * A_c / given("u", job.section.perimeter, "mm", "its perimeter"), "mm", "notional size")


@per_section
def _humidity(job: Job) -> Term:
    """B.1: RH, within the range of the formulas."""
    if job.member.humidity is None:
        RH = job.tables.value("creep.assumed_humidity")
        job.note(say("No humidity is given, so that of a heated interior is assumed, {RH:.0%}.", RH=float(RH)))
        return RH
    driest = float(job.tables.constants("creep.coefficient").least_humidity)
    if job.member.humidity < driest:
        raise NotChecked(
            say("The formulas start at a humidity of {RH:.0%}: give concrete.creep and shrinkage.", RH=driest)
        )
    return given("RH", job.member.humidity, "%", "relative humidity")


@per_section
def first_loading(job: Job) -> Term:
    """The age t_0. Where it is not stated, it is assumed, or follows from the strength at transfer by 3.1.2(6)."""
    if not job.member.prestress:
        t_0 = job.tables.value("creep.assumed_age")
        job.note(say("Loads without an age are taken to come at {age:g} days.", age=float(t_0)))
        return t_0
    if stated := job.prestress.age_at_transfer:
        return given("t_0", stated, "days", "age at transfer")
    s = job.tables.constants(f"cement.{job.member.concrete.cement}").s
    growth = ln(concrete.young(job).f_cm / concrete.mature(job).f_cm)
    t_0 = number(28, job.tables.rule("creep.age_from_strength")) / (1 - growth / s) ** 2
    job.note(say("No age_at_transfer is given. From the strength then reached it is {age:.1f} days.", age=float(t_0)))
    return let("t_0", t_0, "days", "age at transfer")


@per_section
def _of_climate_and_strength(job: Job) -> Term:
    """B.1: φ_RH β(f_cm)."""
    c, f_cm = job.tables.constants("creep.coefficient"), concrete.mature(job).f_cm
    drying, ratio = (1 - _humidity(job)) / (c.size * _notional_size(job) ** (number(1) / 3)), c.f_cm / f_cm
    phi_RH = select(f_cm <= c.f_cm, 1 + drying, (1 + drying * ratio**c.alpha_1) * ratio**c.alpha_2)
    return let("phi_RH", phi_RH, "", "effect of the humidity") * c.strength / sqrt(f_cm)


@per_section
def creep(job: Job, age: float | None = None, case: str = "") -> Term:
    """B.1: φ(∞, t_0), for a load that comes at `age`; by default, at the first loading."""
    if (stated := job.member.concrete.creep) is None:
        phi = _of_climate_and_strength(job) / _of_age(job, age, case)
        return let("phi", phi, "", "final creep coefficient", case=case)
    phi = given("phi", stated, "", "final creep coefficient, as stated")
    if not age:
        return phi
    return let(
        "phi", phi * _of_age(job, None, "") / _of_age(job, age, case), "", "the same for a later load", case=case
    )


def _of_age(job: Job, age: float | None, case: str) -> Term:
    """B.1: 1 / β(t_0), with the age adjusted for the cement by (B.9)."""
    t_0 = given("t_0", age, "days", "age at loading", case=case) if age else first_loading(job)
    if exponent := CEMENT_EXPONENT[job.member.concrete.cement]:
        c = job.tables.constants("creep.cement_age")
        adjusted = largest(t_0 * (c.gain / (c.base + t_0**c.exponent) + 1) ** exponent, c.least)
        t_0 = let("t_0_T", adjusted, "days", "adjusted for the cement", case=case)
    c = job.tables.constants("creep.coefficient")
    return c.age + t_0**c.age_exponent


def creep_of(job: Job, effect: Effect) -> Term:
    age = age_of_load(job, effect, first_loading, job.tables.value("creep.assumed_age"))
    return creep(job, age, effect.name) if age else creep(job)


@per_section
def shrinkage(job: Job) -> Term:
    """(3.10) to (3.13), (B.11) and Table 3.3. For a prestressed member, only what comes after transfer."""
    mix, strengths, tables = job.member.concrete, concrete.mature(job), job.tables
    if mix.shrinkage is not None:
        return given("epsilon_cs", mix.shrinkage, "‰", "final shrinkage, as stated")
    c, cement, h_0 = tables.constants("shrinkage.drying"), tables.constants(f"cement.{mix.cement}"), _notional_size(job)
    basic = c.factor * (c.base + c.cement * cement.alpha_ds1) * exp(-cement.alpha_ds2 * strengths.f_cm / 10)
    epsilon_cd_0 = let(
        "epsilon_cd_0", basic * c.humidity * (1 - _humidity(job) ** 3) / 1e6, "‰", "basic drying shrinkage"
    )
    first, *_, last = tables.columns("shrinkage.k_h")
    drying = tables.at("shrinkage.k_h", largest(smallest(h_0, last), first)) * epsilon_cd_0
    a = tables.constants("shrinkage.autogenous")
    autogenous = a.factor * (strengths.f_ck - a.f_ck) / 1e6
    if job.member.prestress:
        t_0 = first_loading(job)
        autogenous = autogenous * exp(-a.rate * sqrt(t_0))
        if mix.curing and mix.curing < float(t_0):
            days = t_0 - given("t_s", mix.curing, "days", "age when drying begins")
            drying = drying * (1 - let("beta_ds", days / (days + c.time * h_0**1.5), "", "share dried before transfer"))
    epsilon_cd, epsilon_ca = let("epsilon_cd", drying, "‰", "drying"), let("epsilon_ca", autogenous, "‰", "autogenous")
    return let("epsilon_cs", epsilon_cd + epsilon_ca, "‰", "shrinkage")
