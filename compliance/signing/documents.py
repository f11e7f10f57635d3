"""Reading a report's attachments."""

import io
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pyhanko.pdf_utils.reader import PdfFileReader

from compliance.errors import InputError, Problem
from compliance.files import read_bytes
from compliance.results.archive import FORMAT, MANIFEST, Manifest

LARGEST_ATTACHMENT = 1 << 29


class Damaged(Exception):
    """The file began as a PDF and cannot be read as one of this program's."""


def read_pdf(path: Path) -> bytes:
    content = read_bytes(path)
    if b"%PDF-" not in content[:1024]:
        raise InputError(Problem(str(path), "", "is not a PDF; give a report made with --report FILE.pdf"))
    return content


def parse(content: bytes) -> PdfFileReader:
    try:
        reader = PdfFileReader(io.BytesIO(content))
        _ = reader.root["/Pages"], reader.embedded_signatures
    except Exception as error:
        raise Damaged(f"The file is damaged ({error}).") from None
    return reader


def attachments(reader: PdfFileReader) -> dict[str, bytes]:
    try:
        names = reader.root["/Names"] if "/Names" in reader.root else {}
        found = list(_files(names["/EmbeddedFiles"])) if "/EmbeddedFiles" in names else []
    except Exception as error:
        raise Damaged(f"The attachments are damaged ({error}).") from None
    if len(dict(found)) < len(found):
        raise Damaged("Two attachments have one name.")
    return dict(found)


def _files(node: Any, depth: int = 0) -> Iterator[tuple[str, bytes]]:
    for kid in node["/Kids"] if "/Kids" in node and depth < 4 else ():
        yield from _files(kid.get_object(), depth + 1)
    pairs = node["/Names"] if "/Names" in node else []
    for i in range(1, len(pairs), 2):
        specification = pairs[i].get_object()
        yield str(specification["/UF" if "/UF" in specification else "/F"]), _content(specification["/EF"]["/F"])


def _content(stream: Any) -> bytes:
    """Inflated here, since the library sets no limit on the size."""
    if "/Filter" not in stream:
        return bytes(stream.encoded_data)
    if stream["/Filter"] not in ("/FlateDecode", ["/FlateDecode"]):
        raise ValueError("an unusual compression")
    inflater = zlib.decompressobj()
    content = inflater.decompress(stream.encoded_data, LARGEST_ATTACHMENT)
    if not inflater.eof:
        raise ValueError("one is cut short or too large")
    return content


def manifest_of(files: Mapping[str, bytes]) -> Manifest:
    if MANIFEST not in files:
        raise Damaged("It holds no calculation of this program.")
    try:
        manifest = Manifest.model_validate_json(files[MANIFEST])
    except ValidationError:
        raise Damaged(f"Its {MANIFEST} is damaged, or comes from a newer program.") from None
    if manifest.format > FORMAT:
        raise Damaged("It comes from a newer program: update concrete-compliance.")
    return manifest
