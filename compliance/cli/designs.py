"""Designs in the terminal."""

from itertools import compress

from rich import box
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from compliance.cli.terminal import closing, opening, shortcomings, verdict
from compliance.language import _, decimal, mid_sentence
from compliance.results.designs import CodeDesign, Designs, MemberDesign, Requirement, format_amount

SYMBOLS = {"epsilon_": "ε_", "zeta": "ζ", "mu": "μ"}


def show_designs(designs: Designs) -> None:
    console = opening(designs)
    for member in designs.members:
        if member.rows():
            console.print(_comparison(designs, member))
        else:
            console.print(Text("\n  " + _("Member {id}", id=member.id), "bold"))
        for code_id, code in member.codes.items():
            name = designs.codes[code_id].name
            for line in _remarks(name, code):
                console.print(Padding(Text(line), (0, 0, 0, 2), expand=False))
            if code.proposal:
                heading = f"# {name}: " + _(
                    "in place of the bars, stirrups and bent-up bars of {id}", id=repr(member.id)
                )
                console.print(Text("\n".join(["", heading, *code.proposal.lines, ""]), "cyan"), soft_wrap=True)
    closing(console, designs, all(e.confirmed for m in designs.members for c in m.codes.values() for e in c.provenance))


def _amount(found: Requirement | None) -> Text:
    return Text(format_amount(found.required, found.unit) + ("*" if found.unconfirmed else "") if found else "")


def _comparison(designs: Designs, member: MemberDesign) -> Table:
    designed = [bool(code.requirements) for code in member.codes.values()]
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column(Text(_("Member {id}", id=member.id)))
    for title in (_("In the model"), *compress((code.name for code in designs.codes.values()), designed)):
        table.add_column(Text(title), justify="right", no_wrap=True)
    for specimen, found in member.rows():
        present = format_amount(specimen.present, specimen.unit) if specimen.present else ""
        table.add_row(Text(_(specimen.title)), Text(present), *map(_amount, compress(found, designed)))
    checked = (code.proposal.checked if code.proposal else None for code in compress(member.codes.values(), designed))
    table.add_row(Text(_("Proposal, checked"), "bold"), Text(""), *map(verdict, checked))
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
