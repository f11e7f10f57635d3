"""All benchmarks in one run, which takes some minutes. It needs the package with its test extra."""

import os
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def solvers() -> None:
    import sections

    for shape in sections.SHAPES:
        sections.compare(shape)


def peer_solve() -> float:
    import sections

    return sections.Pair("rectangle").peer_solve()


if __name__ == "__main__":
    # The peer gets a process of its own, since a child's peak memory starts from its parent's.
    with ProcessPoolExecutor(1) as pool, tempfile.TemporaryDirectory() as folder:
        pool.submit(solvers).result()
        import processes
        import searches

        processes.small(Path(folder))
        pool.submit(processes.again, Path(folder)).result()
        processes.large(Path(folder), lambda: pool.submit(peer_solve).result())
        searches.run(Path(folder))
