"""An existing structure under the code it was built to and under today's."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations

from compliance.auditing import promise, quoted, rating, remedies, strengths
from compliance.auditing.differences import Stripped, differences, steps
from compliance.auditing.trials import Loadings, Trials
from compliance.engine.analysis import run_warnings
from compliance.engine.run import check_member, covers
from compliance.engine.setup import Setup, set_up
from compliance.engine.tasks import Task
from compliance.engine.trials import Group, Sections
from compliance.engine.workers import Codes, Progress
from compliance.errors import InputError, Problem, suggest
from compliance.model import Member, Model
from compliance.model.survey import AuditSettings
from compliance.results.audits import Audit, CodeAudit, MemberAudit, Rating
from compliance.results.checks import CodeResult
from compliance.results.verdicts import Check, Status
from compliance.text import say

ASIDE = "In this audit it is neither the member's own code nor today's."
UNJUDGED = "Today's code does not cover the member, so nothing decides whether it passes as found."
Outcome = tuple[CodeResult, CodeAudit]


class _Codes(Codes):
    @cached_property
    def installed(self) -> dict[str, Setup]:
        return {setup.code.id: setup for setup in set_up(self.model, self.registry, self.registry.codes)}

    @cached_property
    def setups(self) -> list[Setup]:
        model, settings, installed = self.model, self.model.audit or AuditSettings(), self.installed
        named = {role: name for role in ("original", "current") if (name := getattr(settings, role))}
        wanted = self.ids or (list(named.values()) if len(named) == 2 else model.project.codes or installed)
        for role, name in named.items():
            if name not in installed or name not in wanted or len(set(named.values())) < len(named):
                choices = [code for code in wanted if code in installed and code != name]
                message = f'"{name}" must be an installed code, among those run, in one role; {suggest(name, choices)}'
                raise InputError(Problem(str(model.path), f"audit.{role}", message))
        return [self._when_built(setup, settings) for setup in set_up(model, self.registry, wanted)]

    @staticmethod
    def _when_built(setup: Setup, settings: AuditSettings) -> Setup:
        """A code that is younger than the structure may judge it by an earlier method, unless it is today's."""
        code, earlier = setup.code, setup.code.earlier
        is_original = settings.original == code.id or code.assessment.role == "original"
        if not (earlier and is_original and settings.current != code.id and (settings.built or code.year) < code.year):
            return setup
        info = replace(setup.info, philosophy=earlier.philosophy)
        return replace(setup, code=replace(code, rules=earlier.rules), info=info)

    @property
    def measure(self) -> Setup | None:
        return next((setup for setup in self.installed.values() if setup.code.assessment.yardstick), None)


def audit(
    model: Model,
    codes: Iterable[str] | None = None,
    *,
    plugins: Iterable[object] = (),
    jobs: int | None = 1,
    working: Iterable[str] | None = (),
    progress: Progress | None = None,
) -> Audit:
    """Audit a model's members. The arguments are those of `check`. Raises `InputError`."""
    run = _Codes(model, plugins, codes)
    infos, audits = run.infos, _Auditing(run).results(jobs, working, progress)
    return Audit(model, infos, audits, run_warnings(model, run.registry), run.registry.versions)


class _Auditing(Task[MemberAudit, MemberAudit]):
    run: _Codes
    passes = 15

    def outcomes(self, members: Sequence[Member], brief: bool) -> list[MemberAudit]:
        run, sections = self.run, Sections(self.run.model, brief)
        setups = {setup.code.id: setup for setup in run.setups}
        begun = [_begun(run, member, setups) for member in members]
        judged = {name: _under_code(run, sections, begun, setup) for name, setup in setups.items()}
        safeties = strengths.mean_safeties(sections, [(audit.member, audit.found) for audit in begun], run.measure)
        as_found = {i: found for s in run.setups for i, found in _own_as_found(run.model, begun, s).items()}
        parts = {name: steps(sections, begun, setup) for name, setup in setups.items()}
        audits = []
        for i, audit in enumerate(begun):
            own = {name: found[i] for name, found in judged.items() if i in found}
            stripped = {n: Stripped(parts[n], i, setups[n], result, a.as_found) for n, (result, a) in own.items()}
            order = sorted(own, key=lambda name: (name == audit.current, setups[name].code.year))
            outcomes = {name: own.get(name) or _aside(setup) for name, setup in setups.items()}
            why = (found for a, b in combinations(order, 2) for found in differences(stripped[a], stripped[b]))
            codes = {name: result for name, (result, _) in outcomes.items()}
            rated = {name: rating for name, (_, rating) in outcomes.items()}
            audit = replace(audit, codes=codes, audits=rated, own_as_found=as_found.get(i))
            notes = (*audit.notes, UNJUDGED) if audit.current and audit.survey_unjudged else audit.notes
            audits.append(replace(audit, differences=tuple(why), mean_safety=safeties[i], notes=notes))
        return audits

    def with_working(self, member: Member, known: MemberAudit) -> MemberAudit:
        setups = (setup for setup in self.run.setups if setup.code.id in known.covering)
        worked = {s.code.id: check_member(self.run.model, known.judged(s.code.id), s) for s in setups}
        return replace(known, codes={**known.codes, **worked})

    def result(self, member: Member, outcome: MemberAudit, worked: bool) -> MemberAudit:
        # Another process sends back a copy of the member.
        return replace(outcome, member=member, worked=worked)

    def urgency(self, result: MemberAudit) -> object:
        return result.urgency


def _begun(run: _Codes, member: Member, setups: Mapping[str, Setup]) -> MemberAudit:
    """All that needs no verdict."""
    original, current = _roles(run.model, member, setups)
    found, sample = strengths.surveyed(run.model, member, run.measure)
    return MemberAudit(
        member,
        {},
        found=found,
        original=original,
        current=current,
        audits={},
        notes=_notes(run.model, member, setups[original] if original else None, current),
        sample=sample,
        quoted=quoted.recomputed(run.model, member, original, {n: (s, run.installed[n]) for n, s in setups.items()}),
    )


def _under_code(run: _Codes, sections: Sections, begun: Sequence[MemberAudit], setup: Setup) -> dict[int, Outcome]:
    """By place in the batch, for the members that the code does not stand aside from."""
    name = setup.code.id
    states: dict[str, dict[int, Member]] = {"drawn": {}, "found": {}}
    for i, audit in enumerate(begun):
        if audit.found and name == audit.current:
            states["found"][i] = audit.found
        # A plugin that did not load may have brought either code.
        elif not (run.model.audit or audit.member.survey) or name in (
            audit.original,
            audit.current,
            *run.registry.failures,
        ):
            states["drawn"][i] = audit.member
    outcomes: dict[int, Outcome] = {}
    for state, members in states.items():
        group = Group(sections, list(members.values()), setup, state)
        outcomes.update(zip(members, _rated(group, state == "found"), strict=True))
    return outcomes


def _rated(group: Group, as_found: bool, mending: bool = True) -> Iterator[Outcome]:
    loadings = Loadings(group)
    each = [Trials(loadings, i, result) for i, result in enumerate(group.checked())]
    for trials, audit in zip(each, promise.of_members(each, rating.of_checks(each), as_found), strict=True):
        yield trials.result, replace(audit, remedies=remedies.of(trials, audit.ratings) if mending else ())


def _own_as_found(model: Model, begun: Sequence[MemberAudit], setup: Setup) -> dict[int, Outcome]:
    members = {i: audit.found for i, audit in enumerate(begun) if audit.found and audit.original == setup.code.id}
    group = Group(Sections(model, brief=True), list(members.values()), setup, "found")
    return dict(zip(members, _rated(group, True, mending=False), strict=True))


def _aside(setup: Setup) -> Outcome:
    checks = (Check(rule.id, rule.title, Status.NOT_APPLICABLE, notes=(ASIDE,)) for rule in setup.code.rules)
    return CodeResult(tuple(checks)), CodeAudit(False, Rating(None), None, {})


def _roles(model: Model, member: Member, setups: Mapping[str, Setup]) -> tuple[str | None, str | None]:
    settings = model.audit or AuditSettings()

    def usual(role: str, taken: str | None) -> str | None:
        fitting = (s for s in setups.values() if s.code.assessment.role == role and s.code.id != taken)
        return next((s.code.id for s in sorted(fitting, key=lambda s: s.code.year) if covers(model, member, s)), None)

    current = settings.current or usual("current", settings.original)
    return settings.original or usual("original", current), current


def _notes(model: Model, member: Member, original: Setup | None, current: str | None) -> tuple[str, ...]:
    notes: list[str] = []
    built = model.audit.built if model.audit else None
    if original and built and built < original.code.year:
        text = "Built in {built}, it predates {code} of {year}, which stands in for the rules that held then."
        notes.append(say(text, built=built, code=original.code.name, year=original.code.year))
        notes += original.code.earlier.notes(original.options, member) if original.code.earlier else ()
    if grade := member.concrete.old_grade:
        text = "MB {old:g} in kp/cm² is taken as MB{new:g}, as was the practice. That overstates it by 2 %."
        notes.append(say(text, old=grade, new=grade / 10))
        if grade % 50:
            notes.append("That grade belongs to the rules of 1947, which are not implemented.")
    if member.survey and (any(member.survey.corrosion.bars) or member.survey.corrosion.stirrups):
        notes.append(
            "Corrosion counts as a loss of section only. The bond and ductility that it costs are not followed."
        )
    if member.survey and member.survey.broken_strands:
        notes.append("A broken strand is left out over its whole length, and at transfer too.")
    if not original:
        notes.append("No code in this run is the member's own. To name one, set audit.original.")
    if member.survey and not current:
        notes.append("No code in this run is today's, so none judges the member as found.")
    return tuple(notes)
