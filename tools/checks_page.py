"""Writes docs/checks.md from the installed codes: `python tools/checks_page.py`.

A rule learns its clause and its table entries only as it runs, so the codes are run on the project's models.
"""

import tomllib
from collections.abc import Iterator
from pathlib import Path

import compliance
from compliance.engine.registry import Registry
from compliance.plugin import Code
from compliance.plugin.tables import read_entries

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "checks.md"
HEAD = """# Checks by code

`python tools/checks_page.py` writes this page from the plugins, and a test fails when it is out of date.

A rule is *confirmed* when a source for it was seen, which may be a teaching text or a published calculation. No clause
is given where the source names none. The last column lists the unconfirmed entries that the check used in the project's
own models; `compliance codes` explains each. Another member may use fewer or more, and a run marks each verdict by what
it really rested on.

What a code does not cover is [screened](screens.md), and so is a check that has no rule here. No code checks fire,
bearings and connections, or the stability of the structure as a whole.
"""
SCREENED = {
    "pnb71": ("slenderness", "torsion", "detailing.bar_spacing", "detailing.links", "detailing.cover"),
    "bab87": ("seismic.detailing", "anchorage"),
    "ec2": ("seismic.detailing",),
}


def models() -> Iterator[compliance.Model]:
    paths = sorted([*(ROOT / "examples").glob("*.toml"), *(ROOT / "tests" / "models").glob("*.toml")])
    yield from map(compliance.load, paths)

    # Variants, for the checks that none of those calls for.
    building = tomllib.loads((ROOT / "examples" / "building.toml").read_text(encoding="utf-8"))
    building["codes"] = {"bab87": {"allowable_stresses": True}}
    building["members"][1]["redistribution"] = "10 %"
    yield compliance.Model.model_validate(building)
    girder = tomllib.loads((ROOT / "examples" / "roof-girder.toml").read_text(encoding="utf-8"))
    beam = girder["members"][0] | {"exposure": "XD1"}
    forces = [{"at": "a", "case": beam["loads"][0]["case"], "N": "-100 kN", "M_T": "5 kNm"}]
    post = {key: value for key, value in beam.items() if key not in ("spans", "loads", "stirrups")}
    girder["members"] = [beam, post | {"id": "post", "kind": "column", "forces": forces}]
    yield compliance.Model.model_validate(girder)
    situations = (ROOT / "docs" / "situations.md").read_text(encoding="utf-8").split("```")[1].removeprefix("toml")
    yield compliance.Model.model_validate(tomllib.loads(situations))


def _row(code: Code, check_id: str, title: str, checks: list[compliance.Check]) -> str:
    rules = dict.fromkeys(v.rule for check in checks for v in check.verifications)
    if not rules:
        if check_id not in SCREENED.get(code.id, ()):
            raise SystemExit(f"No model calls for {check_id} of {code.id}: add a variant to {Path(__file__).name}.")
        return f"| `{check_id}` | {title} | No rule; screened | | |"
    clauses = "; ".join(sorted({rule.clause for rule in rules} - {""})) or "–"
    standing = {rule.confirmed for rule in rules}
    confirmed = "in part" if len(standing) == 2 else "yes" if True in standing else "**no**"
    doubts = sorted({entry.key.removeprefix(f"{code.id}.") for check in checks for entry in check.unconfirmed})
    return f"| `{check_id}` | {title} | {clauses} | {confirmed} | {', '.join(f'`{key}`' for key in doubts)} |"


def page() -> str:
    members = [member for model in models() for member in compliance.check(model, working=["*"]).members]
    lines = [HEAD]
    for code in Registry().codes.values():
        entries = read_entries(code.tables).values()
        count = sum(entry.is_confirmed for entry in entries)
        lines += [f"## {code.name}\n", f"{code.title}. Of its {len(entries)} table entries, {count} are confirmed.\n"]
        lines += ["| Id | Check | Clause | Rule confirmed | Unconfirmed entries |", "|---|---|---|---|---|"]
        results = [member.codes[code.id] for member in members if code.id in member.codes]
        lines += [_row(code, rule.id, rule.title, [result.find(rule.id) for result in results]) for rule in code.rules]
        lines += ["\nNot covered:\n", *(f"- {item}" for item in code.not_covered), ""]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
