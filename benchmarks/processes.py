"""Time and memory of whole `compliance check` processes, on Linux."""

import compileall
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import buildings

ROOT = Path(__file__).resolve().parent.parent


def measure(title: str, runs: int, *arguments: object, command: str = "check") -> float:
    """The memory is that of the largest process."""
    seconds, memory = [], 0
    for _ in range(runs):
        start, line = time.perf_counter(), [sys.executable, "-m", "compliance", command, *map(str, arguments)]
        process = subprocess.Popen(line, stdout=subprocess.DEVNULL, cwd=tempfile.gettempdir())
        _, status, usage = os.wait4(process.pid, 0)
        seconds.append(time.perf_counter() - start)
        memory = max(memory, usage.ru_maxrss)
        # A light proposal may leave buckling open.
        if os.waitstatus_to_exitcode(status) not in ((0, 1, 3) if command == "design" else (0, 1)):
            sys.exit(f"{title}: the model was refused, or not checked in full")
    print(f"{title}: {statistics.median(seconds):.2f} s, {memory / 1024:.0f} MB", flush=True)
    return statistics.median(seconds)


def ten_spans() -> str:
    """Ten spans of 24 m with seven tendons, stressed from both ends."""
    model = (ROOT / "examples" / "two-span-beam.toml").read_text(encoding="utf-8").partition("[[members.prestress.t")[0]
    model = re.sub(r"spans = .*", f"spans = {['24 m'] * 10}", model).replace('web = "50 cm"', 'web = "130 cm"')
    for tendon in range(7):
        shape = [(2.4, 75, ""), (12, 15 + tendon, ", vertex = true"), (21.6, 75, ""), (24, 90, ", vertex = true")]
        points = [(24 * span + x, z, vertex) for span in range(10) for x, z, vertex in shape][1:-2]
        profile = ", ".join(
            f'{{ x = "{x:g} m", from_bottom = "{z} cm"{v} }}' for x, z, v in [(0, 60, ""), *points, (240, 60, "")]
        )
        model += '[[members.prestress.tendons]]\nstrands = 7\nforce = "200 kN"\nduct = "70 mm"\n'
        model += f'stressed_from = "both"\nprofile = [{profile}]\n'
    return model


def small(folder: Path) -> None:
    # As pip does for an installed package.
    for package in ("compliance", "codes", "plugins", "reports"):
        compileall.compile_dir(ROOT / package, quiet=1)
    girder = ROOT / "tests" / "models" / "girder.toml"
    measure("Girder", 9, girder)
    measure("Girder with its PDF", 5, girder, "--report", folder / "girder.pdf")
    (folder / "long.toml").write_text(ten_spans(), encoding="utf-8")
    measure("Ten spans with seven tendons", 5, folder / "long.toml")


def again(folder: Path) -> None:
    """As an editor would, after each change of a load."""
    import compliance

    text, seconds = (ROOT / "tests" / "models" / "beam.toml").read_text(encoding="utf-8"), []
    for step in range(61):
        (folder / "edited.toml").write_text(text.replace("32 kN/m", f"{32 + step / 10} kN/m"), encoding="utf-8")
        model = compliance.load(folder / "edited.toml")
        start = time.perf_counter()
        compliance.check(model)
        seconds.append(time.perf_counter() - start)
    print(f"One beam checked again in a running process: {1e3 * statistics.median(seconds):.0f} ms", flush=True)


def large(folder: Path, peer_solve: Callable[[], float]) -> None:
    out, times = ["--json", folder / "result.json"], {}
    for members, runs in ((100, 3), (1000, 1)):
        arguments = buildings.write(folder, members, 1000, kinds=members, axial=True)
        for jobs in ([], ["--jobs", 1])[: 2 if members == 100 else 1]:
            title = f"{members * 1000:,} stations on {members} members{', one core' * bool(jobs)}"
            before = peer_solve()
            times[members, bool(jobs)] = seconds = measure(title, runs, *arguments, *out, *jobs)
            # The peer is timed on both sides of the run, since a shared machine's speed drifts.
            ratio, growth = (before + peer_solve()) / 2 * members * 1000 * 2 / seconds, seconds / times[100, bool(jobs)]
            print(f"  per station and code {ratio:.0f} times the peer; {growth:.1f} times the smaller run")
    for kinds, axial in ((20, False), (20, True), (5000, True)):
        title = f"5,000 members of 20 stations, {kinds} sections, {'with' if axial else 'no'} axial force"
        measure(title, 3, *buildings.write(folder, 5000, 20, kinds, axial), *out)
