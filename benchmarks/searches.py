"""Time and memory of `design`, of `audit`, and of one beam under many cases, as whole processes on Linux."""

import random
import tempfile
from pathlib import Path

import buildings
from processes import measure


def many_cases(count: int, by_forces: bool) -> str:
    """On a span the loads are of one shape. In the table no two cases are alike, so no combination can be left out."""
    rng, names = random.Random(1), ["g", *(f"p{i}" for i in range(1, count))]
    model = buildings.HEAD.partition("cases =")[0] + '[cases]\ng = { kind = "permanent" }\n'
    model += "".join(f'{name} = {{ kind = "variable", category = "B" }}\n' for name in names[1:])
    model += buildings.MEMBER.format(id="B", width=30, height=50)
    if not by_forces:
        loads = ", ".join(f'{{ case = "{name}", uniform = "{10 / count:.3f} kN/m" }}' for name in names)
        return f'{model}spans = ["6 m"]\nloads = [{loads}]\n'
    sizes = ((name, s, rng.uniform(-0.2, 0.3), rng.uniform(-0.2, 0.3)) for name in names for s in range(20))
    rows = (f'{{ case = "{name}", at = "s{s}", V = "{V:.4f} kN", M = "{M:.4f} kNm" }}' for name, s, V, M in sizes)
    return f"{model}forces = [{', '.join(rows)}]\n"


def run(folder: Path) -> None:
    out = ["--json", folder / "result.json"]
    arguments = buildings.write(folder, 100, 20, kinds=10, axial=True)
    for command in ("design", "audit"):
        measure(f"{command}, 100 members of 20 stations, 10 sections", 3, *arguments, *out, command=command)
    for by_forces in (False, True):
        for count in (125, 250, 500):
            (model := folder / "cases.toml").write_text(many_cases(count, by_forces), encoding="utf-8")
            measure(f"One beam {'of 20 stations' if by_forces else 'on a span'}, {count} cases", 1, model, *out)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        run(Path(scratch))
