"""A model drafted from exports. It states what they state, and leaves the rest to be filled in."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from compliance.engine.registry import Registry
from compliance.files import read_bytes
from compliance.importing.drafting import members
from compliance.importing.drafting.toml import comment, line
from compliance.importing.readers import read_with
from compliance.importing.unfilled import FILL_IN
from compliance.model.document import FORMAT
from compliance.model.force_table import MAX, MIN
from compliance.model.table_settings import TableSettings
from compliance.plugin import TableFile
from compliance.plugin.force_rows import Outline
from compliance.text import folded

INTRODUCTION = f"""# A draft of a model. Replace every "{FILL_IN}"; `compliance check` lists those that remain.
# A quantity stands in quotes with its unit, and a count, true and false stand without:
#     bars = [{{ count = 4, diameter = "20 mm", from_bottom = "5 cm", steel = "B500B" }}]
#     stirrups = {{ legs = 2, diameter = "8 mm", spacing = "15 cm", steel = "B500B" }}
#     buckling = {{ length = "3 m", braced = true }}
# Members that differ in their steel need a definition each. For those that are not of concrete, or not to be
# checked, remove the definition and list its ids in ignore_members."""
KINDS = """# Kinds: permanent; variable, with a category (A to H, snow, wind, temperature); other; accidental; seismic.
# A combination is ultimate, with situation = "seismic" or "accidental" if it is one of those; or it is service,
# with combination = "characteristic", "frequent" or "quasi-permanent".
# With a seismic case or combination, add a table [seismic] with ductility = "low", "medium" or "high".
# To leave a case out, remove its line and list it in ignore_cases."""
REMARKS = {
    "signs": "what is positive. N: tension or compression; M: sagging or hogging; M_z stretches: left or right",
    "units": "of the numbers in the table, such as kN, kNm and m",
    "decimal": "the decimal mark, a point or a comma",
}


def draft(exports: Sequence[Path], folder: Path, registry: Registry) -> str:
    """The text of a model that is to be saved in `folder`."""
    outlines = [_outline(path, registry) for path in exports]
    lines = [
        INTRODUCTION,
        f"format = {FORMAT}",
        "\n[project]",
        line("name", exports[0].stem),
        '# codes = ["bab87", "ec2"] # left out, every installed code',
        f"\n{KINDS}\n[cases]",
        *_cases(outlines),
        "\n[forces]",
        line("files", [_from(folder, path) for path in exports]),
        *_settings(outlines),
        *members.lines(outlines),
    ]
    return "\n".join(lines) + "\n"


def _outline(path: Path, registry: Registry) -> Outline:
    file = TableFile(path.name, read_bytes(path), TableSettings(), lambda _: False)
    if path.suffix.lower() in registry.outline_readers:
        return read_with(registry.outline_readers, file, registry)
    return Outline(read_with(registry.force_readers, file, registry))


def _from(folder: Path, path: Path) -> str:
    target = path.parent.resolve() / path.name
    try:
        return Path(os.path.relpath(target, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return target.as_posix()


def _cases(outlines: Sequence[Outline]) -> Iterator[str]:
    seen = set()
    for outline in outlines:
        for rows in outline.rows:
            for i, name in enumerate(rows.case.names):
                if not name or folded(name) in seen:
                    continue
                seen.add(folded(name))
                if name in rows.no_loads:
                    yield from comment(f"{name} is {rows.no_loads[name]}, and is left out.")
                    continue
                keys, remark = outline.cases.get(name, ({"kind": None}, ""))
                own = set(rows.variant.index[rows.case.index == i].tolist()) if rows.variant else set()
                variants = {rows.variant.names[v] for v in own} if rows.variant else set()
                sets = "an envelope" if variants & {MAX, MIN} else "several sets of forces" if len(own) > 1 else ""
                yield line(name, keys, "; ".join(filter(None, [remark, sets])))
    if not seen:
        yield from comment('Add a line for each case of the table, such as: G = { kind = "permanent" }')


def _settings(outlines: Sequence[Outline]) -> Iterator[str]:
    needed = {key: value for outline in outlines for key, value in outline.forces[0].items()}
    for remark in dict.fromkeys(outline.forces[1] for outline in outlines):
        yield from comment(remark)
    yield from (line(key, value, REMARKS.get(key, "")) for key, value in needed.items())
    yield "# ignore_cases = []\n# ignore_members = []"
    for warning in dict.fromkeys(text for outline in outlines for rows in outline.rows for text in rows.warnings):
        yield from comment(warning)
