"""The files that a command writes. They are vetted before any work is done."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Generic, TypeVar

from compliance.cli.streams import tell, write_json
from compliance.errors import InputError, Problem
from compliance.files import read_bytes, refuse_read_only, write_whole
from compliance.language import speaking
from compliance.model import Model
from compliance.plugin import ReportOptions
from compliance.results.checks import Result
from compliance.results.designs import Designs

STDOUT = "-"
TABLES = (".csv", ".xlsx")
"""These reports need only the verdicts."""
R = TypeVar("R", bound=Result | Designs)


class Outputs(Generic[R]):
    def __init__(
        self,
        model: Model,
        json_file: str | None,
        reports: Sequence[Path],
        writers: Mapping[str, Callable[[R, ReportOptions], bytes]],
        options: ReportOptions,
    ) -> None:
        self.json_file, self.reports, self.options = json_file, reports, options
        self.writers: Mapping[str, Callable[[R, ReportOptions], bytes]] = writers
        for report in reports:
            if report.suffix.lower() not in self.writers:
                raise InputError(Problem(str(report), "--report", f"end the name in one of {', '.join(self.writers)}"))
        taken = model.paths
        for path in [*reports, *([Path(json_file)] if json_file not in (None, STDOUT) else [])]:
            if any(_same(path, other) for other in taken) or path.suffix.lower() == ".toml":
                raise InputError(Problem(str(path), "", "is a model, an input or another output; choose another name"))
            if path.is_dir() or not path.parent.is_dir():
                raise InputError(Problem(str(path), "", "is not a file in a folder that exists; check the path"))
            if path.suffix.lower() == ".pdf" and path.is_file() and b"/ByteRange" in read_bytes(path):
                raise InputError(Problem(str(path), "", "is signed, and is not written over; choose another name"))
            refuse_read_only(path)
            taken.append(path)

    @property
    def print_working(self) -> bool:
        return any(report.suffix.lower() not in TABLES for report in self.reports)

    def write(self, result: R, show: Callable[[R], None]) -> None:
        if self.json_file != STDOUT:
            with speaking(self.options.language):
                show(result)
        if self.json_file == STDOUT:
            write_json(result.json_parts())
        elif self.json_file is not None:
            self._write(Path(self.json_file), result.json_parts())
        for report in self.reports:
            self._write(report, self._rendered(report, result))

    def _rendered(self, report: Path, result: R) -> bytes:
        writer = self.writers[report.suffix.lower()]
        try:
            return bytes(memoryview(writer(result, self.options)))
        except (InputError, MemoryError):
            raise
        except Exception as error:
            message = (
                f"is not written, as the plugin {writer.__module__} failed with {error!r}; try another kind of file"
            )
            raise InputError(Problem(str(report), "", message)) from error

    def _write(self, path: Path, content: bytes | Iterable[bytes]) -> None:
        write_whole(path, content)
        tell(f"Wrote {path}", sys.stderr if self.json_file == STDOUT else sys.stdout)


def _same(a: Path, b: Path) -> bool:
    return a.samefile(b) if a.exists() and b.exists() else a.resolve() == b.resolve()
