"""The report as PDF/A-3 with its inputs attached, through WeasyPrint."""

import contextlib
import ctypes.util
import datetime
import io
import sys
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

import font_source_sans_pro

from compliance.errors import InputError, Problem
from compliance.plugin import ReportOptions
from compliance.results.archive import MANIFEST, RESULT, Box, pack
from compliance.results.checks import Result
from compliance.results.designs import Designs
from compliance_reports.document import day_of, render

# The font is a dependency, so Greek, Cyrillic and č ć đ do not depend on the machine.
FONTS = {"font:regular": "SourceSansPro-Regular.ttf", "font:semibold": "SourceSansPro-Semibold.ttf"}
FONT_FACES = """
@font-face { font-family: Report; font-weight: 400; src: url("font:regular") }
@font-face { font-family: Report; font-weight: 600; src: url("font:semibold") }
"""
SIGNATURE = "signature-"
POINT = 0.75
"""Points in a CSS pixel."""
NO_PANGO = """a PDF needs the Pango library, which was not found. Install it and run again:
  Debian, Ubuntu: sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS: brew install pango
  Windows: install MSYS2, and in its shell run: pacman -S mingw-w64-x86_64-pango
A report that ends in .html needs nothing more, and prints from any browser."""


def write_pdf(result: Result | Designs, options: ReportOptions | None = None) -> bytes:
    options = options or ReportOptions()
    page, archive, weasyprint = render(result, options), pack(result, options.language.tag), _weasyprint()

    class OwnAssets(weasyprint.URLFetcher):  # type: ignore[name-defined,misc]
        """The fonts and what the page itself holds, so that no model can make it read a file or the network."""

        def fetch(self, url: str, headers: object = None) -> object:
            if url.startswith("data:image/"):
                return super().fetch(url, headers)
            path = Path(font_source_sans_pro.font_directory, FONTS[url])
            return weasyprint.urls.URLFetcherResponse(url, path.read_bytes())

    fetcher, fonts = OwnAssets(), weasyprint.text.fonts.FontConfiguration()
    faces = weasyprint.CSS(string=FONT_FACES, font_config=fonts, url_fetcher=fetcher)
    document = weasyprint.HTML(string=page, url_fetcher=fetcher).render(font_config=fonts, stylesheets=[faces])

    manifest = archive.manifest.model_copy(update={"boxes": _signature_boxes(document.pages)})
    midnight = datetime.datetime.combine(day_of(result, options), datetime.time())
    attachments = [
        weasyprint.Attachment(
            string=content,
            name=name,
            created=midnight,
            modified=midnight,
            relationship="Data" if name in (MANIFEST, RESULT) else "Source",
        )
        for name, content in {**archive.files, MANIFEST: manifest.model_dump_json(indent=2).encode()}.items()
    ]
    # The identifier is then a hash of the content, so the same inputs and date give the same bytes.
    pdf: bytes = document.write_pdf(pdf_variant="pdf/a-3b", attachments=attachments, finisher=_list_attachments_once)
    return pdf


def _signature_boxes(pages: Sequence[Any]) -> dict[str, Box]:
    boxes = {}
    for number, page in enumerate(pages):
        for anchor, (left, top, right, bottom) in page.anchors.items():
            if anchor.startswith(SIGNATURE):
                a, b, c, d = (round(POINT * at, 2) for at in (left, page.height - bottom, right, page.height - top))
                boxes[anchor.removeprefix(SIGNATURE)] = Box(page=number, corners=(a, b, c, d))
    return boxes


def _list_attachments_once(_: object, pdf: Any) -> None:
    pdf.catalog["AF"][:] = dict.fromkeys(pdf.catalog["AF"])


def _weasyprint() -> ModuleType:
    # WeasyPrint first tries other systems' library names, and each miss makes ctypes run the compiler to search
    # for it. Linux needs no search, which saves half a second; the second attempt is the ordinary one.
    search = ctypes.util.find_library
    for finder in (lambda name: None, search) if sys.platform == "linux" else (search,):
        ctypes.util.find_library = finder
        try:
            # It also prints its own advice, which would land in JSON on standard output.
            with contextlib.suppress(OSError), contextlib.redirect_stdout(io.StringIO()):
                import weasyprint

                module: ModuleType = weasyprint
                return module
        finally:
            ctypes.util.find_library = search
    raise InputError(Problem("", "--report", NO_PANGO))
