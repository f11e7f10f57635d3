"""Why two codes give one check different utilisations.

Each code is run again without its load factors, and then without its material factors too. What each step changes is
that part's, and what is left is the resistance model's, so the parts multiply back to the whole.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from compliance.engine.setup import Setup
from compliance.engine.trials import Group, Sections
from compliance.model import Member
from compliance.results.audits import PARTS, Difference, MemberAudit
from compliance.results.checks import CodeResult
from compliance.results.verdicts import Check
from compliance.text import joined, say

NOTABLE = 0.005


def without_factors(setup: Setup, materials: bool) -> Setup:
    named = setup.code.assessment
    ones = [*named.load_factors, *(named.material_factors if materials else ())]
    return replace(setup, tables=setup.tables.neutral(ones, named.strengths if materials else {}))


def steps(sections: Sections, audits: Sequence[MemberAudit], setup: Setup) -> dict[str, Group]:
    """By part, the members without it and without those before."""
    group = Group(sections, [audit.member for audit in audits], setup, "drawn")
    return {
        "new_loads": Group(sections, list(map(_under_the_old_loads, audits)), setup, "found"),
        "condition": group,
        "load_factors": group.under(without_factors(setup, False), "load_factors"),
        "material_strengths": group.under(without_factors(setup, True), "material_strengths"),
    }


def _under_the_old_loads(audit: MemberAudit) -> Member:
    drawn = audit.member
    return (
        audit.found.changed(loads=drawn.loads, forces=drawn.forces, force_table=drawn.force_table)
        if audit.found
        else drawn
    )


@dataclass
class Stripped:
    steps: Mapping[str, Group]
    place: int
    setup: Setup
    result: CodeResult
    as_found: bool

    def shares(self, check: Check, utilisation: float) -> dict[str, float]:
        """Factors whose product is the utilisation. A step that leaves the check without one changes nothing."""
        rule = next(rule for rule in self.setup.code.rules if rule.id == check.id)
        shares, survey = {}, self.steps["condition"].members[self.place].survey if self.as_found else None
        idle = {"condition": not survey, "new_loads": not (survey and (survey.loads or survey.forces))}
        for name, group in (step for step in self.steps.items() if not idle.get(step[0])):
            after = group.tried(rule, self.place).utilisation or utilisation
            shares[name], utilisation = utilisation / after, after
        return shares | {"resistance_model": utilisation}


def differences(first: Stripped, second: Stripped) -> Iterator[Difference]:
    for a in first.result.checks:
        b = second.result.find(a.id)
        if not (b and a.utilisation and b.utilisation):
            continue
        of_a, of_b = first.shares(a, a.utilisation), second.shares(b, b.utilisation)
        parts = {name: of_b.get(name, 1) / of_a.get(name, 1) for name in PARTS if name in of_a or name in of_b}
        ratio, codes = b.utilisation / a.utilisation, (first.setup.code, second.setup.code)
        words = _words(codes[0].name, codes[1].name, ratio, parts)
        yield Difference(a.id, a.title, (codes[0].id, codes[1].id), (a.utilisation, b.utilisation), ratio, parts, words)


def _words(first: str, second: str, ratio: float, parts: dict[str, float]) -> str:
    ranked = sorted(parts, key=lambda name: -abs(math.log(parts[name])))
    causes = [
        say("{part} × {factor:.2f}", part=PARTS[n], factor=parts[n]) for n in ranked if abs(parts[n] - 1) > NOTABLE
    ]
    if not causes:
        return say("{second} and {first} agree.", first=first, second=second)
    text = "Under {second} the utilisation is {ratio:.2f} times that under {first}: {causes}."
    return say(text, first=first, second=second, ratio=ratio, causes=joined("; ", causes))
