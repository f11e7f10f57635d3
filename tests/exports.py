"""Force tables in files, and models that read them."""

from pathlib import Path

import openpyxl
import pytest
import xlwt
from odf import namespaces, opendocument, table, text

import compliance
from support import CASES, document, member, save

CLEAN = """member,at,case,N [kN],V [kN],M [kNm]
R,čelo,g,-1.5,40.25,0
R,čelo,p,0,-20,0
R,2.5,g,0,0,1234.5
R,2.5,p,0,0,30
"""
ERROR = "#REF!"
"""The writers below save it as an error, not as text."""
CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
namespaces.nsdict[CALC] = "calcext"
SAP = [
    ["TABLE:  Element Forces - Frames"],
    ["Frame", "Station", "OutputCase", "CaseType", "P", "V2", "V3", "T", "M2", "M3"],
    ["Text", "m", "Text", "Text", "KN", "KN", "KN", "KN-m", "KN-m", "KN-m"],
]


def xlsx(folder, sheets, far=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if far:
            sheet["A1"] = sheet[far] = 1
    book.save(folder / "forces.xlsx")
    return folder / "forces.xlsx"


def xls(folder, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                if value == ERROR:
                    sheet.row(i).set_cell_error(j, 0x17)
                elif value is not None:
                    sheet.write(i, j, value)
    book.save(str(folder / "forces.xls"))
    return folder / "forces.xls"


def ods(folder, sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for values in rows:
            sheet.addElement(row := table.TableRow())
            for value in values or [None]:
                if value == ERROR:
                    # As LibreOffice saves it.
                    cell = table.TableCell(valuetype="string", stringvalue="")
                    cell.attributes[CALC, "value-type"] = "error"
                    cell.addElement(text.P(text=value))
                elif isinstance(value, str):
                    (cell := table.TableCell(valuetype="string")).addElement(text.P(text=value))
                elif isinstance(value, bool):
                    cell = table.TableCell(valuetype="boolean", booleanvalue=value)
                else:
                    cell = table.TableCell() if value is None else table.TableCell(valuetype="float", value=value)
                row.addElement(cell)
    book.save(str(folder / "forces.ods"))
    return folder / "forces.ods"


def files(folder, content, *members, declared=CASES, **settings):
    """The paths of a model and of its table, which is given as text, as bytes or as a path."""
    if not isinstance(content, Path):
        (folder / "forces.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        content = folder / "forces.csv"
    members = [{key: value for key, value in m.items() if value != []} for m in members or [member()]]
    return save(folder, document(*members, cases=declared, forces=settings)), content


def cells(table):
    """Comma-separated text as the rows of a workbook."""

    def cell(written):
        try:
            return float(written)
        except ValueError:
            return written or None

    return [list(map(cell, line.split(","))) for line in table.splitlines()]


def read(folder, content, *members, **settings):
    return compliance.load(*files(folder, content, *members, **settings))


def refusal(folder, content, *members, **settings):
    with pytest.raises(compliance.InputError) as caught:
        read(folder, content, *members, **settings)
    return str(caught.value)
