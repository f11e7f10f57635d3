"""Designs in the terminal."""

import math
from collections.abc import Sequence
from itertools import compress

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from compliance.cli.terminal import (
    STYLES,
    closing,
    in_full,
    indented,
    opening,
    plain,
    shortcomings,
    tally,
    verdict,
    what_governs,
)
from compliance.language import _, decimal, mid_sentence
from compliance.results.designs import CodeDesign, Designs, MemberDesign, Requirement, format_amount
from compliance.results.runs import MANY
from compliance.results.verdicts import Status

SYMBOLS = {"epsilon_": "ε_", "zeta": "ζ", "mu": "μ"}


def show_designs(designs: Designs, chosen: Sequence[str] = ()) -> None:
    console = opening(designs)
    if designs.has_many:
        console.print(_overview(designs))
        tally(console, [member.status for member in designs.members])
        console.print(plain(_("--member shows one member in full, and --json lists every proposal."), "dim"))
    for member in designs.members:
        if in_full(designs, member.id, chosen):
            _show_member(console, designs, member)
    closing(console, designs, all(e.confirmed for m in designs.members for c in m.codes.values() for e in c.provenance))


def _overview(designs: Designs) -> Table:
    table = Table(_("Member"), box=box.SIMPLE_HEAD)
    for code in designs.codes.values():
        table.add_column(plain(code.name))
    for member in sorted(designs.members, key=_rank)[:MANY]:
        table.add_row(plain(member.id), *map(_outcome, member.codes.values()))
    return table


def _rank(member: MemberDesign) -> tuple[int, float]:
    """Sorts the worst first. To fail for want of any proposal is worst of all."""
    codes = member.codes.values()
    hopeless = any(code.status is Status.FAIL and not code.proposal for code in codes)
    highest = max((code.proposal.checked.utilisation or 0 for code in codes if code.proposal), default=0)
    return member.status.rank, -math.inf if hopeless else -highest


def _outcome(code: CodeDesign) -> Text:
    if code.proposal and code.proposal.checked.status is code.status:
        return Text.assemble(verdict(code.proposal.checked), " ", plain(what_governs(code.proposal.checked), "dim"))
    reason = _(code.notes[-1 if code.status is Status.FAIL else 0]) if code.notes else ""
    word = plain(_(code.status.word), STYLES[code.status])
    return word if code.status is Status.NOT_APPLICABLE else Text.assemble(word, " ", plain(reason, "dim"))


def _show_member(console: Console, designs: Designs, member: MemberDesign) -> None:
    if member.rows():
        console.print(_comparison(designs, member))
    else:
        console.print()
        console.print(plain("  " + _("Member {id}", id=member.id), "bold"))
    for code_id, code in member.codes.items():
        name = designs.codes[code_id].name
        for line in _remarks(name, code):
            console.print(indented(line))
        if code.proposal:
            heading = f"# {name}: " + _("in place of the bars, stirrups and bent-up bars of {id}", id=repr(member.id))
            for line in ("", heading, *code.proposal.lines, ""):
                console.print(plain(line, "cyan"), soft_wrap=True)


def _amount(found: Requirement | None) -> Text:
    return plain(format_amount(found.required, found.unit) + ("*" if found.unconfirmed else "") if found else "")


def _comparison(designs: Designs, member: MemberDesign) -> Table:
    designed = [bool(code.requirements) for code in member.codes.values()]
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column(plain(_("Member {id}", id=member.id)))
    for title in (_("In the model"), *compress((code.name for code in designs.codes.values()), designed)):
        table.add_column(plain(title), justify="right", no_wrap=True)
    for specimen, found in member.rows():
        present = format_amount(specimen.present, specimen.unit) if specimen.present else ""
        table.add_row(plain(_(specimen.title)), plain(present), *map(_amount, compress(found, designed)))
    checked = (code.proposal.checked if code.proposal else None for code in compress(member.codes.values(), designed))
    table.add_row(plain(_("Proposal, checked"), "bold"), plain(""), *map(verdict, checked))
    return table


def _remarks(name: str, code: CodeDesign) -> list[str]:
    lines = []
    for found in (found for found in code.requirements if found.shown):
        values = "; ".join(decimal(f"{_symbol(s.name)} = {s.in_unit:.4g} {s.unit}".rstrip()) for s in found.shown)
        lines.append(f"{name}, {mid_sentence(_(found.title))} ({_(found.location or '')}): {values}")
    for variant in code.variants:
        lines.append(f"{name}. {_('Saving: {variant}', variant=_(variant.title))}, {decimal(f'{variant.saving:.1%}')}.")
    lines += [f"{name}: {_(note)}" for note in code.notes]
    return lines + (shortcomings(name, code.proposal.checked) if code.proposal else [])


def _symbol(name: str) -> str:
    return next((name.replace(word, letter) for word, letter in SYMBOLS.items() if name.startswith(word)), name)
