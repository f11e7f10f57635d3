"""Final creep and shrinkage, from the code's tables unless the model states them."""

from compliance.formula import Term, given, let
from compliance.plugin import Effect, Job, NotChecked, per_section, say
from compliance.toolkit.prestress import age_of_load
from compliance.toolkit.rows import interpolated


@per_section
def _mean_thickness(job: Job) -> Term:
    F_b = given("F_b", job.section.area, "mm2", "area of the gross section")
    return let("d_m", 2 * F_b / given("O", job.section.perimeter, "mm", "its perimeter"), "mm", "mean thickness")


@per_section
def _humidity(job: Job) -> Term:
    if job.member.humidity is None:
        RH = job.tables.value("creep.assumed_humidity")
        job.note(say("No humidity is given, so that of a heated interior is assumed, {RH:.0%}.", RH=float(RH)))
        return RH
    driest = job.tables.columns("shrinkage.final")[0] / 100
    if job.member.humidity < driest:
        raise NotChecked(
            say("The tables start at a humidity of {RH:.0%}: give concrete.creep and shrinkage.", RH=driest)
        )
    return given("RH", job.member.humidity, "%", "relative humidity")


@per_section
def first_loading(job: Job) -> Term:
    prestress = job.member.prestress
    if prestress and prestress.age_at_transfer:
        return given("t_0", prestress.age_at_transfer, "days", "age at transfer")
    t_0 = job.tables.value("creep.assumed_age", "transfer" if prestress else "loading", name="t_0")
    text = (
        "No age_at_transfer is given, so {age:g} days is assumed."
        if prestress
        else "Loads without an age are taken to come at {age:g} days."
    )
    job.note(say(text, age=float(t_0)))
    return t_0


@per_section
def creep(job: Job, age: float | None = None, case: str = "") -> Term:
    """For a load that comes at `age`; by default, at the first loading."""
    if (stated := job.member.concrete.creep) is None:
        return _from_tables(job, age, case, "phi")
    phi = given("phi", stated, "", "final creep coefficient, as stated")
    if not age:
        return phi
    later = _from_tables(job, age, case, "phi_table") / _from_tables(job, None, "", "phi_table")
    return let("phi", phi * later, "", "the same for a later load", case=case)


def _from_tables(job: Job, age: float | None, case: str, name: str) -> Term:
    t_0 = given("t_0", age, "days", "age at loading", case=case) if age else first_loading(job)
    tables, RH, d_m = job.tables, _humidity(job), _mean_thickness(job)
    if float(t_0) < float(tables.constants("creep.assumed_age").transfer):
        raise NotChecked("The creep table does not reach so early an age: give concrete.creep.")
    humidities = tables.columns("shrinkage.final")
    across = [tables.between(f"creep.humidity_{rh:g}", t_0, d_m) for rh in humidities]
    provenance = tables.rule(f"creep.humidity_{max(rh for rh in humidities if rh <= 100 * float(RH) + 1e-9):g}")
    value = interpolated(100 * float(RH), humidities, across)
    return given(name, value, "", "final creep coefficient", case=case, provenance=provenance, rests_on=[t_0, RH, d_m])


def creep_of(job: Job, effect: Effect) -> Term:
    age = age_of_load(job, effect, first_loading, job.tables.constants("creep.assumed_age").loading)
    return creep(job, age, effect.name) if age else creep(job)


@per_section
def shrinkage(job: Job) -> Term:
    """Final shrinkage, by the humidity and the mean thickness."""
    if (stated := job.member.concrete.shrinkage) is not None:
        return given("epsilon_s", stated, "‰", "final shrinkage, as stated")
    RH, d_m = _humidity(job), _mean_thickness(job)
    value = job.tables.between("shrinkage.final", d_m, 100 * RH)
    return given(
        "epsilon_s", value, "‰", "final shrinkage", provenance=job.tables.rule("shrinkage.final"), rests_on=[RH, d_m]
    )
