"""Results and code tables in the terminal. All words pass through `plain`."""

from collections.abc import Sequence

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from compliance.language import _, decimal, mid_sentence
from compliance.plugin import Code
from compliance.plugin.tables import read_entries
from compliance.results.checks import CodeResult, MemberResult, Result
from compliance.results.designs import Designs
from compliance.results.runs import MANY
from compliance.results.verdicts import Check, Status, format_utilisation
from compliance.text import listed, matches, printable

STYLES = {
    Status.PASS: "green",
    Status.FAIL: "bold red",
    Status.NOT_CHECKED: "bold yellow",
    Status.NOT_APPLICABLE: "dim",
}


def plain(words: str, style: str = "") -> Text:
    """A user's words are read neither as markup nor as orders to the terminal."""
    return Text(printable(words), style)


def indented(line: str) -> Padding:
    return Padding(plain(line), (0, 0, 0, 2), expand=False)


def in_full(result: Result | Designs, member: str, chosen: Sequence[str]) -> bool:
    return not result.has_many or matches(member, chosen)


def show_result(result: Result, chosen: Sequence[str] = ()) -> None:
    console = opening(result)
    if result.has_many:
        _overview(console, result)
    for member in result.members:
        if in_full(result, member.id, chosen):
            console.print(_comparison(result, member))
            for line in remarks(result, member):
                console.print(indented(line))
    closing(console, result, all(code.confirmed for member in result.members for code in member.codes.values()))


def _overview(console: Console, result: Result) -> None:
    table = Table(_("Member"), box=box.SIMPLE_HEAD)
    for code in result.codes.values():
        table.add_column(plain(code.name))
    for member in result.worst_first()[:MANY]:
        titles = map(what_governs, member.codes.values())
        cells = zip(map(verdict, member.codes.values()), titles, strict=True)
        table.add_row(plain(member.id), *(Text.assemble(word, " ", plain(title, "dim")) for word, title in cells))
    console.print(table)
    tally(console, [member.status for member in result.members])
    what_is_left(console, result)


def tally(console: Console, statuses: Sequence[Status]) -> None:
    """Under a table of the worst of many members."""
    counts = (f"{_(status.word)}: {statuses.count(status)}" for status in Status if status in statuses)
    console.print(plain(_("These are the worst members: {shown} of {total}.", shown=MANY, total=len(statuses))))
    console.print(plain("; ".join(counts)))


def what_is_left(console: Console, result: Result) -> None:
    for gap in result.gaps():
        checks = ", ".join(mid_sentence(_(title)) for title in gap.checks)
        missed = _("{code} did not check {checks}.", code=result.codes[gap.code].name, checks=checks)
        console.print(plain(f"{_(listed(gap.members, 5))}: {missed} {_(gap.reason)}"))
    aside = dict.fromkeys(name for member in result.members for name in member.member.checked_elsewhere)
    if aside:
        console.print(plain(f"{', '.join(aside)}. {_('The model says that this is checked elsewhere.')}"))
    console.print(plain(_("--member shows one member in full, and --report results.xlsx lists every check."), "dim"))


def what_governs(code: CodeResult) -> str:
    if not code.governing or _idle(code.checks):
        return ""
    if code.status is not Status.NOT_CHECKED or not (rest := code.most_used):
        return _(code.governing.title)
    otherwise = _("otherwise {use}", use=format_utilisation(rest.utilisation, False))
    return f"{_(code.governing.title)}; {otherwise}, {mid_sentence(_(rest.title))}"


def opening(result: Result | Designs) -> Console:
    console = Console(highlight=False)
    console.print(plain(result.model.project.name, "bold"))
    for warning in result.warnings:
        console.print(plain(f"{_('Warning')}: {_(warning)}", "yellow"))
    return console


def closing(console: Console, result: Result | Designs, confirmed: bool) -> None:
    console.print()
    if not confirmed:
        console.print(plain("* " + _("rests on a value or formula not confirmed against a source")))
    for override in (o for code in result.codes.values() for o in code.overrides if o.after != o.before):
        console.print(
            plain(f"{_('Changed by {file}', file=override.file)}: {override.key} = {decimal(override.after)}")
        )
    console.print(
        plain(_("The report lists the checks that do not apply, and what this program does not check."), "dim")
    )
    status = result.status
    word = "no code applies" if status is Status.NOT_APPLICABLE else status.word
    console.print(Text.assemble(f"{_('Result')}: ", (_(word), STYLES[status])))


def verdict(outcome: Check | CodeResult | None) -> Text:
    if outcome is None:
        return plain("")
    word = _(outcome.status.word)
    if outcome.status in (Status.PASS, Status.FAIL):
        word = f"{format_utilisation(outcome.utilisation, outcome.status is Status.FAIL):>5} {word}"
    return plain(word + ("" if outcome.confirmed else "*"), STYLES[outcome.status])


def _idle(checks: Sequence[Check | None]) -> bool:
    return all(check.status is Status.NOT_APPLICABLE for check in checks if check)


def _comparison(result: Result, member: MemberResult) -> Table:
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column(plain(_("Member {id}", id=member.id)))
    for code in result.codes.values():
        table.add_column(plain(code.name), no_wrap=True)
    for title, checks in member.rows():
        if not _idle(checks):
            table.add_row(plain(_(title)), *map(verdict, checks))
    table.add_row(plain(_("Overall"), "bold"), *map(verdict, member.codes.values()))
    return table


def remarks(result: Result, member: MemberResult) -> list[str]:
    noted: dict[str, list[str]] = {}
    for code_id, code in member.codes.items():
        for note in code.notes:
            noted.setdefault(_(note), []).append(result.codes[code_id].name)
    lines = [f"{', '.join(names)}: {note}" for note, names in noted.items()]
    if aside := member.member.checked_elsewhere:
        titles = dict.fromkeys(_(c.title) for code in member.codes.values() for c in code.checks if c.id in aside)
        lines += [f"{'; '.join(titles)}. {_('The model says that this is checked elsewhere.')}"] if titles else []
    return lines + [line for i, code in member.codes.items() for line in shortcomings(result.codes[i].name, code)]


def shortcomings(name: str, code: CodeResult) -> list[str]:
    lines = []
    missing: dict[str, list[str]] = {}
    for check in code.checks:
        title = mid_sentence(_(check.title))
        if check.status is Status.FAIL:
            place = f" ({_(check.location)})" if check.location else ""
            figures = _("{demand:.5g} against {capacity:.5g}", demand=check.demand, capacity=check.capacity)
            failure = f"{_('{code} fails {check}', code=name, check=title)}{place}: {figures} {check.unit}".rstrip()
            lines.append(" ".join([f"{failure}.", *map(_, check.notes)]))
        elif check.status is Status.NOT_CHECKED:
            missing.setdefault(_(check.notes[0]), []).append(title)
    gaps = (_("{code} did not check {checks}.", code=name, checks=", ".join(titles)) for titles in missing.values())
    return lines + [f"{gap} {reason}" for gap, reason in zip(gaps, missing, strict=True)]


def show_codes(codes: Sequence[Code]) -> None:
    console = Console(highlight=False, soft_wrap=True)
    for code in codes:
        console.print(plain(f"{code.id}: {code.title}", "bold"))
        console.print(plain(code.philosophy), end="\n\n")
        console.print(plain(f"Checks: {', '.join(rule.id for rule in code.rules)}"))
        console.print(plain(f"Options: {', '.join(code.options.model_fields) or 'none'}"), end="\n\n")
        for key, entry in read_entries(code.tables).items():
            standing = "confirmed" if entry.is_confirmed else "UNCONFIRMED"
            console.print(Text.assemble(plain(f"  {key}", "bold"), plain(f" = {entry}" if str(entry) else "")))
            console.print(plain(f"      {entry.title}{f', {entry.clause}' if entry.clause else ''}"))
            console.print(plain(f"      {standing}: {entry.source}", "dim"))
        console.print()
