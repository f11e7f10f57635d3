"""A zipped workbook made fit for calamine, which trusts its size and reads an error as an empty cell."""

import io
import re
import zipfile

from compliance.errors import InputError, Problem
from compliance.limits import LIMITS
from compliance.plugin import TableFile

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula that was saved without its value."""
TOO_LARGE = "#TOO_LARGE!"
"""The only cell of a sheet that was not opened."""
_IN_ITS_PLACE = (
    f'<worksheet><sheetData><row r="1"><c r="A1" t="str"><v>{TOO_LARGE}</v></c></row></sheetData></worksheet>'.encode()
)
_REMEDY = "copy the table alone to a new workbook, or save it as CSV"
SPANS_TOO_MUCH = f"spans more than {LIMITS.cells:,} cells; {_REMEDY}"
_XLSX_ERROR = re.compile(rb"(<(?:\w+:)?c\s[^>]*?\bt=[\"'])e(?=[\"'])")
_XLSX_FORMULA = re.compile(rb"<c\b([^>]*)><f\b[^>]*?(?:/>|(?<!/)>[^<]*</f>)\s*(?:<v\s*/>|<v></v>)?\s*</c>")
_ODS_ERROR = re.compile(rb'<table:table-cell\s[^>]*:value-type="error"[^>]*>')


def prepared(file: TableFile) -> bytes:
    """A fault of one sheet is left in that sheet as text, so that it counts only if the sheet is needed."""
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > LIMITS.unpacked_bytes:
            message = f"unpacks to more than {LIMITS.unpacked_bytes // 10**6} MB; {_REMEDY}"
            raise InputError(Problem(file.name, "", message))
        results: set[bytes] = set()
        mended: dict[str, bytes] = {}
        for part in (name for name in archive.namelist() if name.endswith(".xml")):
            xml = archive.read(part)
            # calamine holds every cell up to the farthest one, so a small file can ask for all the memory there is.
            if _extent(xml) > LIMITS.cells:
                if b"sheetData" not in xml:
                    raise InputError(Problem(file.name, "", f"has a sheet that {SPANS_TOO_MUCH}"))
                mended[part] = _IN_ITS_PLACE
                continue
            stored = set(re.findall(rb"</f>\s*<v>([^<]*)", xml))
            results |= stored
            if (plain := _errors_as_text(xml)) != xml or stored == {b"0"}:
                mended[part] = plain
        # Programs that write formulas without working them out store a zero, and ask for a calculation on opening.
        if results == {b"0"} and b"fullCalcOnLoad" in archive.read("xl/workbook.xml"):
            mended = {part: _errors_as_text(re.sub(rb"</f>\s*<v>0</v>", b"</f>", xml)) for part, xml in mended.items()}
        if not mended:
            return file.content
        with zipfile.ZipFile(content := io.BytesIO(), "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                copy.writestr(name, mended.get(name) or archive.read(name))
    return content.getvalue()


def _errors_as_text(xml: bytes) -> bytes:
    if b'"e"' in xml or b"'e'" in xml:
        xml = _XLSX_ERROR.sub(rb"\1str", xml)
    if b"<f" in xml:
        xml = _XLSX_FORMULA.sub(_uncalculated, xml)
    if b'value-type="error"' in xml:
        xml = _ODS_ERROR.sub(_as_string, xml)
    return xml


def _uncalculated(cell: re.Match[bytes]) -> bytes:
    if b't="str"' in cell[1]:
        return cell[0]  # its value is an empty text
    return b'<c%s t="str"><v>%s</v></c>' % (re.sub(rb'\st="\w*"', b"", cell[1]), UNCALCULATED.encode())


def _as_string(tag: re.Match[bytes]) -> bytes:
    bare = re.sub(rb'\s\w+:[\w-]*value[\w-]*="[^"]*"', b"", tag[0])
    return bare.replace(b"<table:table-cell", b'<table:table-cell office:value-type="string"', 1)


def _extent(xml: bytes) -> int:
    """Of a worksheet of either format, the cells in the rectangle from A1 that holds all values."""
    if b"table:table-row" in xml:
        return max(map(_extent_of_ods, xml.split(b"</table:table>")))
    cells = rb"<(?:\w+:)?c [^>]*?\br=[\"']%s[^>]*(?<!/)>"
    columns = set(re.findall(cells % rb"([A-Z]{2,})", xml))
    width = max((sum(26**i * (letter - 64) for i, letter in enumerate(name[::-1])) for name in columns), default=26)
    return width * max(map(int, re.findall(cells % rb"[A-Z]+(\d{4,12})", xml)), default=1000)


def _extent_of_ods(xml: bytes) -> int:
    def count(tag: bytes) -> int:
        repeated = re.search(rb"-repeated=[\"'](\d{1,12})", tag)
        return int(repeated[1]) if repeated else 1

    height = width = rows = 0
    for row in xml.split(b"<table:table-row")[1:]:
        rows += count(row[: row.find(b">")])
        if (last := row.rfind(b"office:value-type")) >= 0:
            tags = re.findall(rb"<table:(?:covered-)?table-cell[^>]*", row[: row.find(b">", last)])
            height, width = rows, max(width, sum(map(count, tags)))
    return height * width
