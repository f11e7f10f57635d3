"""The report as one HTML page, which is also what the PDF is made from."""

import datetime
from collections.abc import Iterable
from dataclasses import replace
from importlib.metadata import version
from itertools import groupby

import jinja2
from markupsafe import Markup

from compliance.formula import Provenance, Step
from compliance.formula.steps import DIGITS
from compliance.language import _, decimal, mid_sentence, speaking
from compliance.plugin import ReportOptions
from compliance.results.archive import command_of, pack
from compliance.results.audits import OUT_OF_SCOPE, format_down
from compliance.results.checks import CodeResult, MemberResult, Result
from compliance.results.designs import Designs, format_amount
from compliance.results.diagrams import EquivalentLoad, PrestressForces, Response, SectionState
from compliance.results.verdicts import Status, Verification, format_utilisation
from compliance.text import listed
from compliance_reports import formulas, inputs, kinds, numbers, office
from compliance_reports.figures import along, chart, collapse, differences, state

KINDS = {
    "check": ("report.html", "Comparative structural calculation"),
    "design": ("design.html", "Comparative design of reinforcement"),
    "audit": ("audit.html", "Audit of an existing structure"),
}


class Printed:
    """Remembers what was printed under one code, so that pages do not repeat themselves."""

    def __init__(self) -> None:
        self._latest: dict[str, float] = {}
        self._by_place: set[tuple[str, str, float]] = set()
        self._doubts: set[str] = set()
        self._states: set[SectionState] = set()

    def fresh(self, steps: Iterable[Step], place: str = "") -> list[Step]:
        """The steps whose value is neither the last one printed nor printed before for the same place."""
        new = []
        for step in steps:
            if self._latest.get(step.key) != step.value and (place, step.key, step.value) not in self._by_place:
                self._latest[step.key] = step.value
                new.append(step)
            if place:
                self._by_place.add((place, step.key, step.value))
        return new

    def doubts(self, entries: Iterable[Provenance]) -> list[str]:
        """The titles not yet listed under this code."""
        new = [entry.title for entry in entries if entry.title not in self._doubts]
        self._doubts.update(new)
        return new

    def is_new(self, state: SectionState) -> bool:
        new = state not in self._states
        self._states.add(state)
        return new


def render(result: Result | Designs, options: ReportOptions | None = None) -> str:
    options = options or ReportOptions()
    with speaking(options.language):
        return _page(result, options)


def day_of(result: Result | Designs, options: ReportOptions) -> datetime.date:
    return options.date or result.model.project.date or datetime.date.today()


def _page(result: Result | Designs, options: ReportOptions) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("compliance_reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        Status=Status,
        _=_,
        decimal=decimal,
        mid_sentence=mid_sentence,
        summary=options.summary,
        Printed=Printed,
        formulas=formulas,
        inputs=inputs,
        kinds=kinds,
        numbers=numbers,
        figures={
            "along": along,
            "collapse": collapse,
            "chart": chart,
            "differences": differences,
            "state": state,
        },
        format_utilisation=format_utilisation,
        format_amount=format_amount,
        format_down=format_down,
        OUT_OF_SCOPE=OUT_OF_SCOPE,
        listed=listed,
        inequality=_inequality,
        responses=_responses,
        same_prestress=_same_prestress,
        equivalent_loads=_equivalent_loads,
    )
    environment.filters.update(_=_, mid_sentence=mid_sentence)
    model, day, (template, kind) = result.model, day_of(result, options), KINDS[command_of(result)]
    facts = {
        "kind": _(kind),
        "date": day.isoformat()
        if options.language.tag == "en"
        else f"{day.day}.\u00a0{day.month}.\u00a0{day.year}{'.' * (options.language.tag != 'sl')}",
        "status": str(result.status),
        "verdict": _(result.status.word),
    }
    page = environment.get_template(template).render(
        result=result,
        project=model.project,
        day=day,
        language=options.language.tag,
        version=version("concrete-compliance"),
        cover=office.cover(model, facts),
        stylesheet=office.stylesheet(model),
        manifest=pack(result, options.language.tag).manifest,
        sources={
            code: _sources({e for member in result.members for e in member.codes[code].provenance})
            for code in result.codes
        },
    )
    # WeasyPrint's parser is slow on entities.
    return page.replace("&nbsp;", "\u00a0")


def _responses(result: Result, member: MemberResult) -> list[tuple[str, Response]]:
    """Codes with the same laws share one entry."""
    names: dict[tuple[str, tuple[float, ...]], list[str]] = {}
    found: dict[tuple[str, tuple[float, ...]], Response] = {}
    for code_id, code in member.codes.items():
        if response := code.response:
            key = response.laws, tuple(round(max(map(abs, curve.M))) for curve in response.curves)
            names.setdefault(key, []).append(result.codes[code_id].name)
            found.setdefault(key, response)
    return [(", ".join(names[key]), response) for key, response in found.items()]


def _same_prestress(result: Result, member: MemberResult, code_id: str) -> str | None:
    """The name of an earlier code whose computed losses are the same."""

    def worked(code: CodeResult) -> list[tuple[str, str]]:
        return [(step.key, f"{step.value:.3g}") for step in code.prestress.steps] if code.prestress else []

    own = worked(member.codes[code_id])
    first = next(name for name, code in member.codes.items() if worked(code) == own)
    return result.codes[first].name if own and first != code_id else None


def _equivalent_loads(forces: PrestressForces) -> list[dict[str, object]]:
    """Tendons with the same loads are listed together."""
    groups: dict[tuple[EquivalentLoad, ...], list[str]] = {}
    for tendon, own in groupby(forces.equivalent_loads, lambda load: load.tendon):
        groups.setdefault(tuple(replace(load, tendon=0) for load in own), []).append(str(tendon))
    return [{"tendons": ", ".join(tendons), "loads": found} for found, tendons in groups.items()]


def _inequality(verification: Verification) -> Markup:
    """With more digits where four would print a failure as two equal numbers."""
    demand, capacity, digits = verification.demand, verification.capacity, DIGITS
    while (
        not verification.passed and digits < 10 and formulas.result(demand, digits) == formulas.result(capacity, digits)
    ):
        digits += 1
    sides = (
        Markup("{} = {}").format(formulas.symbol(step), formulas.result(step, digits)) for step in (demand, capacity)
    )
    return Markup("&nbsp; ≤ &nbsp;" if verification.passed else "&nbsp; &gt; &nbsp;").join(sides)


def _sources(used: Iterable[Provenance]) -> list[Provenance]:
    """Each table entry once, the unconfirmed ones first."""
    entries = {entry.key: entry for entry in sorted(used, key=lambda e: not e.confirmed)}
    return sorted(entries.values(), key=lambda e: (e.confirmed, e.key))
