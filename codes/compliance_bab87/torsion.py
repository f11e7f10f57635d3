"""Torsion, alone and with shear."""

from contextlib import suppress
from dataclasses import dataclass, replace

from compliance.formula import ZERO, Term, given, largest, let, magnitude, smallest, where
from compliance.plugin import Criterion, Job, NotApplicable, NotChecked, Note, per_job, say
from compliance.toolkit.beams import Core, core, is_sheared_sideways, torque, torsion_rows, with_bending
from compliance.toolkit.rows import Mask, anywhere, holds
from compliance.toolkit.sections import turned
from compliance_bab87 import actions, columns, shear
from compliance_bab87.bending import resistance
from compliance_bab87.prestress import extension_note


@dataclass(frozen=True)
class Tube:
    M_Tu: Term
    core: Core
    A_b0: Term
    O: Term
    tau_n: Term
    """From torsion and shear together."""
    left: Term


@per_job
def tube(job: Job) -> Tube:
    """The equivalent thin-walled section, and its nominal stress."""
    M_Tu, c = magnitude(torque(job, actions.ultimate(job), "M_Tu", "ultimate torque")), core(job, "d")
    ranges, web = job.tables.constants("torsion.ranges"), shear.web(job)
    b_0 = let("b_0", c.b - 2 * largest(c.to_faces, c.to_sides), "mm", "between the corner bars")
    d_0 = let("d_0", c.h - 2 * c.to_faces, "mm")
    if anywhere(job, smallest(b_0, d_0) <= 0):
        raise NotChecked("The bars lie so deep in the section that they enclose no tube for torsion.")
    A_b0, O = let("A_b0", b_0 * d_0, "mm2"), let("O", 2 * (b_0 + d_0), "mm", "perimeter")
    delta_0 = smallest(b_0, d_0) / ranges.wall
    delta_0 = let("delta_0", smallest(delta_0, c.wall) if c.wall else delta_0, "mm", "wall of the equivalent tube")
    tau_T = let("tau_n_T", M_Tu / (2 * A_b0 * delta_0), "MPa", "nominal stress from the torque")
    tau_n = let("tau_n_sum", tau_T + web.tau_n, "MPa", "with that from the shear")
    of_concrete = largest(ranges.no_share * web.tau_r - tau_n, 0) / ((ranges.no_share - 1) * tau_n)
    left = let("k_R", where(web.stretched, 1, 1 - of_concrete), "", "share left to the steel")
    return Tube(M_Tu, c, A_b0, O, tau_n, left)


def _needs_steel(job: Job) -> Mask:
    found, web = tube(job), shear.web(job)
    counted = torsion_rows(job, actions.ultimate(job), found.core)[0]
    return counted & ((found.tau_n > web.tau_r) | web.stretched) & (found.core.leg > 0)


def _pull(job: Job) -> Term:
    """Tension that the torque adds to the bars."""
    found = tube(job)
    pull = found.M_Tu * found.O * shear.cot_theta(job) / (2 * found.A_b0)
    return let("N_T", pull, "kN", "tension that the torque adds to the bars")


def pull_on_bars(job: Job) -> Term:
    try:
        return where(_needs_steel(job), _pull(job), 0)
    except (NotApplicable, NotChecked):
        return ZERO  # the check of torsion gives the reason


def torsion(job: Job) -> list[Criterion]:
    """Concrete, stirrups and bars under torsion."""
    criteria, over = _concrete_and_stirrups(job), actions.ultimate(job)
    if is_sheared_sideways(job, over):
        with suppress(NotApplicable):
            text = "{title}, with the shear along y"
            criteria += [
                replace(c, title=say(text, title=c.title))
                for c in _concrete_and_stirrups(turned(job))
                if not c.detailing
            ]
    if anywhere(job, due := _needs_steel(job)):
        criteria.append(
            with_bending(
                columns.drawn(job), "N_u_T", _pull(job), due, job.tables.rule("torsion.steel"), over, resistance
            )
        )
    return criteria


def _concrete_and_stirrups(job: Job) -> list[Criterion]:
    """Greatest stress in the concrete, and the stirrups required."""
    found, tables, over, web = tube(job), job.tables, actions.ultimate(job), shear.web(job)
    M_Tu, c, A_b0, tau_n, tau_r = found.M_Tu, found.core, found.A_b0, found.tau_n, web.tau_r
    ranges, rule = tables.constants("torsion.ranges"), tables.rule("torsion.steel")

    twisted, detailed = torsion_rows(job, over, c)
    closed = holds(c.leg > 0)
    ceiling = where(closed, ranges.ceiling * tau_r, where(web.stretched, 0, tau_r))
    M_T_lim = let(
        "M_T_lim", M_Tu * ceiling / tau_n, "kNm", "torque at the greatest stress, with the shear scaled alike"
    )
    no_share = shear.tension_note(job, web.stretched)
    notes = [
        extension_note(job),
        Note("Without closed stirrups the stress may not exceed τ_r.", ~closed & ~web.stretched),
        no_share,
    ]
    if anywhere(job, abs(over.force("V")) > 0):
        notes.append(Note("The stresses of shear and torsion are added.", holds(web.tau_n > 0), rule))
    criteria = [Criterion("Concrete", tables.rule("torsion.ranges"), M_Tu, M_T_lim, over, twisted, notes=notes)]
    if not anywhere(job, due := _needs_steel(job)):
        return criteria

    cot_theta, (mu_u, e_u, e_max) = shear.cot_theta(job), shear.stirrup_layout(job)
    sigma_v = given("sigma_v_u", job.links.yield_strength, "MPa", "their yield stress")
    flow = M_Tu / (2 * A_b0) + web.tau_n * web.b / given("m", job.links.legs, "", "legs")
    needed = let("a_u", found.left * flow * e_u / (sigma_v * cot_theta), "mm2", "required of an outer leg")
    least = tables.constants("shear.stirrups")
    return [
        *criteria,
        Criterion("Stirrups", rule, needed, c.leg, over, due, notes=[no_share], gaps=[c.gap(due)]),
        Criterion(
            "Ratio",
            tables.rule("shear.stirrups"),
            let("mu_u_min", least.ratio, "%"),
            mu_u,
            over,
            due & detailed,
            detailing=True,
        ),
        Criterion("Spacing", tables.rule("shear.stirrups"), e_u, e_max, over, due & detailed, detailing=True),
    ]
