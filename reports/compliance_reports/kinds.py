"""How each kind of member is described and drawn. The templates ask here, and name no kind."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from compliance.model import Member
from compliance.results.checks import MemberResult, Result
from compliance.text import say
from compliance_reports import inputs
from compliance_reports.figures import forces, interaction, loads, section


@dataclass(frozen=True)
class Kind:
    name: str
    facts: Sequence[Callable[[Member], inputs.Rows]] = (inputs.of_section, inputs.of_system, inputs.of_spans)
    drawing: Callable[[Member], Markup] = section.draw
    """Beside the facts, and beside a proposed design."""
    loading: Callable[[Member], Markup] = loads.draw
    """Of a member that has its own spans."""
    diagrams: Sequence[Callable[[Result, MemberResult], Markup]] = (forces.draw, interaction.draw)
    """Of what the codes found, after the inputs."""


def _forces_on_spans(result: Result, outcome: MemberResult) -> Markup:
    """Given forces show better in the interaction diagram."""
    return forces.draw(result, outcome) if outcome.member.spans else Markup()


KINDS = {
    "beam": Kind(say("beam")),
    "slab": Kind(say("slab")),
    "column": Kind(say("column"), diagrams=(_forces_on_spans, interaction.draw)),
    "flat_slab": Kind(say("flat slab"), facts=(inputs.of_section, inputs.of_system, inputs.of_punching)),
}


def of(member: Member) -> Kind:
    return KINDS[member.kind]


def description(member: Member) -> inputs.Rows:
    kind = of(member)
    rows = [("Kind", inputs.traits(member, kind.name)), *(row for facts in kind.facts for row in facts(member))]
    return [row for row in rows if row[1]]
