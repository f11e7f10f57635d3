"""Standard output and error, which outlast their reader and pass no control character of a model on."""

import errno
import io
import os
import re
import sys
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, TextIO

from compliance.text import printable

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

# What `printable` spells out and JSON leaves raw. Apart, each begins with a fixed byte, which is quick to search for.
_RAW_IN_JSON = [re.compile(raw) for raw in (rb"\x7f", rb"\xc2[\x80-\x9f]", rb"\xe2(\x80[\xa8-\xae]|\x81[\xa6-\xa9])")]


class _Outlasting(io.FileIO):
    """When the reader leaves, as `head` does, there are still files to write and a status to give."""

    def write(self, data: "ReadableBuffer", /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if not (isinstance(error, ConnectionError) or (os.name == "nt" and error.errno == errno.EINVAL)):
                raise
            return memoryview(data).nbytes


def set_up() -> None:
    sys.stdout, sys.stderr = _hardy(sys.stdout, sys.__stdout__), _hardy(sys.stderr, sys.__stderr__)
    warnings.formatwarning = _format_warning


def _hardy(stream: TextIO | None, original: TextIO | None) -> TextIO:
    if stream is None:  # closed by the caller
        return io.TextIOWrapper(io.FileIO(os.devnull, "w"), "utf-8", "replace")
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    # A redirected Windows console cannot encode σ or č, and must not crash on them.
    stream.reconfigure(errors="replace")
    if stream is not original or stream.isatty():
        return stream
    buffer = io.BufferedWriter(_Outlasting(stream.fileno(), "w", closefd=False))
    prompt = stream.line_buffering or stream.write_through
    return io.TextIOWrapper(buffer, stream.encoding, "replace", line_buffering=prompt)


def _format_warning(
    message: Warning | str, category: type[Warning], filename: str, lineno: int, line: str | None = None
) -> str:
    return printable(f"{filename}:{lineno}: {category.__name__}: {message}") + "\n"


def tell(line: str, stream: TextIO | None = None) -> None:
    print(printable(line), file=stream)


def complain(text: str) -> None:
    """Further lines are indented, so that none from a model can pose as the program's own."""
    print("\n  ".join(map(printable, text.rstrip("\n").split("\n"))), file=sys.stderr)


def write_json(parts: Iterable[bytes]) -> None:
    sys.stdout.flush()
    for part in parts:
        for pattern in _RAW_IN_JSON:
            part = pattern.sub(lambda found: printable(found[0].decode()).encode(), part)
        sys.stdout.buffer.write(part)
