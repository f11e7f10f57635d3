"""Brings the gettext catalogues up to date with the source: `python tools/catalogues.py`.

A phrase is a string that reads like one, the label of a step, or what is handed to `say` or `_`. A phrase that
several packages use goes to the core's catalogue.
"""

import ast
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path

import jinja2
import polib

from compliance.language import needs_translation

ROOT = Path(__file__).resolve().parent.parent
LANGUAGES = ("sr_Latn", "hr", "sl")
CORE = ROOT / "compliance"
PACKAGES = [CORE, ROOT / "reports/compliance_reports", *sorted(ROOT.glob("[cp]*s/compliance_*"))]
SPEAKING = (
    "plugin",
    "toolkit",
    "engine",
    "auditing",
    "designing",
    "cli/terminal.py",
    "cli/designs.py",
    "cli/audits.py",
    "results/checks.py",
    "results/verdicts.py",
    "results/designs.py",
    "results/audits.py",
)
"""The parts of the core whose sentences reach a result. Elsewhere only `say` and `_` count."""
ERRORS = {"InputError", "Problem", "ValueError", "TypeError", "Field", "refuse", "_refusal", "refusal"}
SILENT_FILES = {
    "overrides.py",
    "setup.py",
    "pdf.py",
    "canvas.py",
    "formulas.py",
    "layouts.py",
    "search.py",
    "schema.py",
    "quoted.py",
    "structure.py",
    "registry.py",
}
PLACES = {
    "say": 0,
    "_": 0,
    "let": 3,
    "given": 3,
    "force": 2,
    "torque": 3,
    "integrated": 3,
    "in_service": 1,
    "for_resistance": 1,
}
"""Which argument of these functions is a phrase, even if it is one word."""
NOT_PHRASES = {
    "bold red",
    "bold yellow",
    "Trial",
    "&nbsp; ≤ &nbsp;",
    "&nbsp; &gt; &nbsp;",
}


def _name(call: ast.Call) -> str:
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def _strings(node: ast.AST, prose: bool, marked: bool = False) -> Iterator[tuple[str, int]]:
    if isinstance(node, ast.Constant):
        text = node.value
        if isinstance(text, str) and (marked or (prose and re.search(r"\S \S|^[A-Z][a-z]+$", text))):
            yield text, node.lineno
    elif isinstance(node, ast.IfExp) and marked:
        for branch in (node.body, node.orelse):
            yield from _strings(branch, prose, marked)
    elif isinstance(node, ast.Call):
        name = _name(node)
        for i, argument in enumerate(node.args if name not in ERRORS else ()):
            yield from _strings(argument, prose and not (i == 0 and name in ("let", "given")), i == PLACES.get(name))
        for keyword in node.keywords if name not in ERRORS else ():
            yield from _strings(keyword.value, prose, keyword.arg == "name" and name in ("line", "band"))
        yield from _strings(node.func, prose)
    elif isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") == "__all__":
        return
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        types = getattr(node, "annotation", None), getattr(node, "returns", None)
        for child in ast.iter_child_nodes(node):
            if child not in types and not (isinstance(node, ast.JoinedStr) and isinstance(child, ast.Constant)):
                yield from _strings(child, prose)


def _of_tables(content: dict[str, object]) -> Iterator[str]:
    for key, item in content.items():
        if isinstance(item, dict):
            yield from _of_tables(item)
        elif key in ("title", "source", "clause") and isinstance(item, str):
            yield item


def _of_file(path: Path, package: Path) -> Iterator[str]:
    source, within = path.read_text(encoding="utf-8"), path.relative_to(package).as_posix()
    if path.suffix == ".py":
        speaks = within.startswith(SPEAKING) if package == CORE else package.parent.name != "plugins"
        prose = speaks and path.name not in SILENT_FILES
        yield from (text for text, _ in _strings(ast.parse(source), prose) if text not in NOT_PHRASES)
    elif path.suffix == ".html":
        for call in jinja2.Environment().parse(source).find_all(jinja2.nodes.Call):
            if getattr(call.node, "name", "") == "_" and isinstance(call.args[0], jinja2.nodes.Const):
                yield call.args[0].value
    elif package != CORE:
        yield from _of_tables(tomllib.loads(source))


def phrases() -> dict[Path, dict[str, str]]:
    """By package, each phrase and the first file that has it."""
    owners: dict[str, tuple[Path, str]] = {}
    for package in PACKAGES:
        for path in sorted(path for suffix in ("py", "html", "toml") for path in package.rglob(f"*.{suffix}")):
            for phrase in filter(needs_translation, _of_file(path, package)):
                owner, place = owners.setdefault(phrase, (package, path.relative_to(package.parent).as_posix()))
                owners[phrase] = (package if owner == package else CORE, place)
    return {package: {p: place for p, (owner, place) in owners.items() if owner == package} for package in PACKAGES}


def update() -> None:
    found = phrases()
    for language in LANGUAGES:
        paths = {package: package / "locale" / f"{language}.po" for package in PACKAGES}
        known = {e.msgid: e.msgstr for path in paths.values() if path.exists() for e in polib.pofile(str(path))}
        for package, path in paths.items():
            catalogue = polib.POFile(wrapwidth=0)
            catalogue.header = "Model-translated. Words between backticks keep their Latin letters in Cyrillic."
            catalogue.metadata = {"Language": language, "Content-Type": "text/plain; charset=UTF-8"}
            catalogue += [polib.POEntry(msgid=phrase, msgstr=known.get(phrase, "")) for phrase in found[package]]
            path.parent.mkdir(exist_ok=True)
            catalogue.save(str(path), newline="\n")
            print(f"{path.relative_to(ROOT)}: {len(catalogue.untranslated_entries())} to translate")


if __name__ == "__main__":
    update()
