"""An audit in the terminal: the findings first."""

from collections.abc import Iterator, Sequence

from rich import box
from rich.table import Table
from rich.text import Text

from compliance.cli import terminal
from compliance.cli.terminal import indented, plain
from compliance.language import _, mid_sentence
from compliance.results.audits import OUT_OF_SCOPE, Audit, MemberAudit, format_down
from compliance.results.runs import MANY


def show_audit(audit: Audit, chosen: Sequence[str] = ()) -> None:
    console = terminal.opening(audit)
    console.print(_findings(audit))
    if audit.has_many:
        terminal.tally(console, [member.status for member in audit.members])
        terminal.what_is_left(console, audit)
    for member in (member for member in audit.worst_first() if terminal.in_full(audit, member.id, chosen)):
        console.print(_checks(audit, member))
        for line in (*map(_, member.notes), *terminal.remarks(audit, member), *_conclusions(audit, member)):
            console.print(indented(line))
    console.print()
    console.print(plain(_(OUT_OF_SCOPE)))
    terminal.closing(console, audit, all(code.confirmed for member in audit.members for code in member.codes.values()))


def _findings(audit: Audit) -> Table:
    table = Table(_("Member"), _("Finding"), _("Its own code"), _("Today's code"), _("Rating"), box=box.SIMPLE_HEAD)
    for member in audit.worst_first()[:MANY]:
        verdicts = (
            Text.assemble(plain(f"{audit.codes[code].name} "), terminal.verdict(member.codes[code]))
            if code
            else plain("")
            for code in (member.original, member.current)
        )
        rating = format_down(member.audits[member.current].rating.factor) if member.current else ""
        table.add_row(plain(member.id), plain(_(member.finding.words)), *verdicts, rating)
    return table


def _checks(audit: Audit, member: MemberAudit) -> Table:
    shown, table = member.covering, Table(box=box.SIMPLE_HEAD)
    table.add_column(plain(_("Member {id}", id=member.id)))
    for name in shown:
        state = _("as found") if member.audits[name].as_found else _("as drawn")
        table.add_column(plain(f"{audit.codes[name].name}, {state}"), no_wrap=True)
        table.add_column(_("Rating"), justify="right")
    for title, checks in member.rated_rows(shown):
        cells = ((terminal.verdict(check), format_down(rating) if check else "") for check, rating in checks)
        table.add_row(plain(_(title)), *(cell for pair in cells for cell in pair))
    totals = ((terminal.verdict(member.codes[n]), format_down(member.audits[n].rating.factor)) for n in shown)
    table.add_row(plain(_("Overall"), "bold"), *(cell for pair in totals for cell in pair))
    return table


def _conclusions(audit: Audit, member: MemberAudit) -> Iterator[str]:
    if member.sample:
        yield "; ".join(
            _("{key} = {value:.4g} {unit}", key=s.key, value=s.in_unit, unit=s.unit).strip() for s in member.sample
        )
    for name, rated in member.audits.items():
        code = audit.codes[name].name
        if rated.admissible:
            loads = (
                f"{', '.join(filter(None, [load.case, _(load.place)]))}: {format_down(load.admissible)} {load.unit}"
                for load in rated.admissible
            )
            yield f"{code}, {mid_sentence(_('Admissible load'))}: {'; '.join(loads)}."
        if rated.rating.note:
            yield f"{code}, {mid_sentence(_('Rating'))}: {_(rated.rating.note)}"
        yield from (f"{code}, {mid_sentence(_(remedy.title))}: {_(remedy.words)}" for remedy in rated.remedies)
    yield from (f"{_(d.title)}. {_(d.words)}" for d in member.telling_differences)
    if safety := member.mean_safety:
        yield f"{_('Safety at mean strengths')}: {format_down(safety.factor)} ({mid_sentence(_(safety.title))})."
    for figure in member.quoted:
        values = {"quoted": figure.quoted, "computed": figure.computed, "unit": figure.unit}
        words = _("quoted as {quoted:.5g}, recomputed as {computed:.5g} {unit}", **values).strip()
        yield f"{_(figure.title)}, {_(figure.name)}: {words}: {_('is off') if figure.off else _('agrees')}."
