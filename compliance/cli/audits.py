"""An audit in the terminal: the findings first."""

from collections.abc import Iterator, Sequence

from rich import box
from rich.table import Table
from rich.text import Text

from compliance.cli import terminal
from compliance.cli.terminal import indented, plain
from compliance.language import _, mid_sentence
from compliance.results.audits import OUT_OF_SCOPE, Admissible, Audit, CodeAudit, MemberAudit, format_down
from compliance.results.checks import CodeResult
from compliance.results.concerns import Standing
from compliance.results.runs import MANY
from compliance.results.verdicts import Status, format_utilisation


def show_audit(audit: Audit, chosen: Sequence[str] = ()) -> None:
    console = terminal.opening(audit)
    for line in audit.answers():
        console.print(plain(_(line), "bold"))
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
    table = Table(_("Member"), _("Its own code"), _("Today's code"), _("Rating"), box=box.SIMPLE_HEAD, leading=1)
    for member in audit.worst_first()[:MANY]:
        verdicts = (
            Text("\n").join(_headline(audit, member, *column) for column in member.columns([code]))
            for code in (member.original, member.current)
        )
        rating = format_down(member.audits[member.current].rating.factor) if member.current else ""
        table.add_row(Text.assemble(plain(member.id, "bold"), "\n", _(member.finding.words)), *verdicts, rating)
    return table


def _state(audit: Audit, name: str, rated: CodeAudit) -> str:
    return f"{audit.codes[name].name}, {_('as found') if rated.as_found else _('as drawn')}"


def _headline(audit: Audit, member: MemberAudit, name: str, result: CodeResult, rated: CodeAudit) -> Text:
    standing, check = member.headline(result)
    words = plain(_(standing.words) + "*" * (not result.confirmed), terminal.STYLES[standing.tone])
    decided = check.status in (Status.PASS, Status.FAIL)
    use = f" {format_utilisation(check.utilisation, check.status is Status.FAIL)}" * decided
    cause = f" ({mid_sentence(_(check.title))}{use})" * (standing is not Standing.NOT_COVERED)
    return Text.assemble(plain(f"{_state(audit, name, rated)}: "), words, plain(cause))


def _checks(audit: Audit, member: MemberAudit) -> Table:
    columns, table = member.columns(member.covering), Table(box=box.SIMPLE_HEAD, padding=(0, 0, 0, 1))
    table.add_column(plain(_("Member {id}", id=member.id)), overflow="fold")
    for name, _result, rated in columns:
        table.add_column(plain(_state(audit, name, rated)), overflow="fold")
        table.add_column(_("Rating"), justify="right", no_wrap=True)
    for title, checks in member.rated_rows(member.covering):
        cells = ((terminal.verdict(check), format_down(rating) if check else "") for check, rating in checks)
        table.add_row(plain(_(title)), *(cell for pair in cells for cell in pair))
    totals = ((terminal.verdict(result), format_down(rated.rating.factor)) for _name, result, rated in columns)
    table.add_row(plain(_("Overall"), "bold"), *(cell for pair in totals for cell in pair))
    return table


def _loads(admissible: Sequence[Admissible]) -> str:
    return "; ".join(
        f"{', '.join(filter(None, [load.case, _(load.place)]))}: {format_down(load.admissible)} {load.unit}"
        for load in admissible
    )


def _conclusions(audit: Audit, member: MemberAudit) -> Iterator[str]:
    if member.sample:
        yield "; ".join(
            _("{key} = {value:.4g} {unit}", key=s.key, value=s.in_unit, unit=s.unit).strip() for s in member.sample
        )
    for name, _result, rated in member.columns(member.covering):
        code = _state(audit, name, rated)
        if rated.admissible:
            yield f"{code}, {mid_sentence(_('Admissible load'))}: {_loads(rated.admissible)}."
        if rated.by_strength:
            yield f"{code}, {mid_sentence(_('By strength alone'))}: {_loads(rated.by_strength.admissible)}."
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
