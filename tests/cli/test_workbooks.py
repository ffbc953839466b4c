"""Workbooks as openpyxl, XlsxWriter, odfpy and LibreOffice write them."""

import json
import zipfile
from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import CoveredTableCell, Table, TableCell, TableHeaderRows, TableRow
from odf.text import P, S, Span
from sources import data, rows

HEADER = ["Section", "Dish", "Price (€)", "Until", "Served", "Opens", "Sold out", "Code"]
DAY, SERVED, OPENS = date(2026, 3, 14), datetime(2026, 7, 1, 12, 30), time(9, 5)
COMMON = ["2026-03-14", "2026-07-01T12:30:00+02:00", "09:05"]
MENU = [
    dict(zip(HEADER, ["Sweet", "Crème brûlée", 4.5, *COMMON, True, "007"])),
    dict(zip(HEADER, ["Sweet", "Tart", 9, "", "", "", "", ""])),
]


def shown(name, column, **keys):
    """The text of a column's cells, which `data` prints only as a group's key."""
    return [row["key"] for row in rows(name, group_by=f"row['{column}'] ~ ''", **keys)]


def write_with_xlsxwriter(name, **options):
    with xlsxwriter.Workbook(name, options) as book:
        notes, sheet = book.add_worksheet("Notes"), book.add_worksheet("Menu")
        notes.write_column("A1", ["note", "private"])
        notes.hide()
        sheet.activate()

        def style(code):
            return book.add_format({"num_format": code})

        sheet.merge_range("B1:I1", "Our menu")
        sheet.write_row("B3", HEADER)
        sheet.write("B4", "Sweet")
        sheet.write_rich_string("C4", "Crème", book.add_format({"bold": True}), " brûlée")
        sheet.write("D4", 4.5, style('#,##0.00 "€"'))
        sheet.write("E4", DAY, style(14))
        sheet.write("F4", SERVED, style("dd.mm.yyyy hh:mm"))
        sheet.write("G4", OPENS, style("h:mm AM/PM"))
        sheet.write("H4", True)
        sheet.write("I4", 7, style("000"))
        sheet.merge_range("B4:B5", "Sweet")
        sheet.write_formula("C5", '="Ta"&"rt"', None, "Tart")
        sheet.write_formula("D5", "=D4*2", style("0.00"), 9)
        sheet.write_blank("Z900", None, style("0.00"))


@pytest.mark.parametrize("options", [{}, {"date_1904": True}, {"constant_memory": True}], ids=str)
def test_xlsxwriter(options):
    write_with_xlsxwriter("a.xlsx", **options)
    done = data("a.xlsx")
    assert json.loads(done.stdout) == MENU
    assert "row 1 is skipped as a title ('Our menu'), and row 3 is the header" in done.stderr
    assert shown("a.xlsx", "Price (€)") == ["4.50 €", "9.00"]


@pytest.mark.parametrize("ending", ["ods", "xlsx"])
def test_libreoffice(ending):
    """LibreOffice 7.4 converted write_with_xlsxwriter's file to .ods, and that back to .xlsx."""
    name = str(Path(__file__).parent / f"workbooks/libreoffice.{ending}")
    keys = {"sheet": "Menu"} if ending == "xlsx" else {}  # In that file no sheet is hidden.
    assert rows(name, **keys) == MENU
    assert shown(name, "Price (€)", **keys) == ["4.50 €", "9.00"]


def test_the_author_chooses_the_sheet_and_the_header():
    write_with_xlsxwriter("a.xlsx")
    assert rows("a.xlsx", sheet="notes") == rows("a.xlsx", sheet=1) == [{"note": "private"}]
    assert data("a.xlsx", skip=2).stderr == ""
    assert rows("a.xlsx", format="csv") == MENU
    assert "did you mean 'Menu'?" in data("a.xlsx", sheet="Mneu", status=2).stderr


@pytest.mark.parametrize("iso_dates", [False, True])
def test_openpyxl(iso_dates):
    book = openpyxl.Workbook(iso_dates=iso_dates)
    book.active.append(HEADER)
    book.active.append(["Sweet", " Crème brûlée ", 4.5, DAY, SERVED, OPENS, True, "007"])
    book.active.append(["Sweet", "Tart", "9,00", "=D2+1", "#N/A"])
    book.save("a.xlsx")
    done = data("a.xlsx")
    assert json.loads(done.stdout) == MENU
    assert "cell D3 is read as empty, because its formula has no saved result" in done.stderr
    assert "cell E3 is read as empty, because its formula gives '#N/A'" in done.stderr


def ods_cell(text=None, **attributes):
    cell = TableCell(**attributes)
    if text:
        cell.addElement(P(text=text))
    return cell


def ods_row(*cells, **attributes):
    row = TableRow(**attributes)
    for cell in cells:
        row.addElement(cell)
    return row


def write_ods(name, *table_rows):
    book, table = OpenDocumentSpreadsheet(), Table(name="Menu")
    for row in table_rows:
        table.addElement(row)
    book.spreadsheet.addElement(table)
    book.save(name)


def test_opendocument():
    header = TableHeaderRows()
    header.addElement(ods_row(*map(ods_cell, HEADER)))
    dish = ods_cell("Crème", valuetype="string")
    dish.firstChild.addElement(S())
    dish.firstChild.addElement(Span(text="brûlée"))
    write_ods(
        "a.ods",
        ods_row(ods_cell("Our menu", numbercolumnsspanned=8)),
        header,
        ods_row(
            ods_cell("Sweet", numberrowsspanned=2),
            dish,
            ods_cell("4,50 €", valuetype="currency", value=4.5),
            ods_cell("14.03.26", valuetype="date", datevalue="2026-03-14"),
            ods_cell(valuetype="date", datevalue="2026-07-01T12:30:00"),
            ods_cell("9:05 AM", valuetype="time", timevalue="PT09H05M00S"),
            ods_cell("WAHR", valuetype="boolean", booleanvalue="true"),
            ods_cell("007", valuetype="float", value=7),
            ods_cell(numbercolumnsrepeated=16376),
        ),
        ods_row(
            CoveredTableCell(),
            ods_cell("Tart"),
            ods_cell(formula="of:=[.C3]*2", valuetype="float", value=9),
        ),
        ods_row(ods_cell(numbercolumnsrepeated=16384), numberrowsrepeated=1048572),
    )
    assert rows("a.ods") == MENU
    assert shown("a.ods", "Price (€)") == ["4,50 €", "9"]


def test_what_is_not_a_whole_workbook_is_named():
    write_with_xlsxwriter("a.xlsx")
    with zipfile.ZipFile("other.zip", "w") as other:
        other.writestr("a.txt", "a")
    for content, message in [
        (Path("a.xlsx").read_bytes()[:3000], "damaged or cut short"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as .xlsx"),
        (b"a,b\n1,2\n", "`format: csv`"),
        (Path("other.zip").read_bytes(), "this ZIP file is not a workbook"),
    ]:
        assert message in data("b.xlsx", content, status=2).stderr


def test_a_small_file_cannot_unpack_to_a_huge_table():
    with zipfile.ZipFile("a.ods", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("content.xml", " " * (33 << 20))
    assert "limit of 32 MiB" in data("a.ods", status=2).stderr

    write_ods("a.ods", ods_row(ods_cell("x" * 30_000), numberrowsrepeated=1_000_000))
    assert "limit of 16 MiB of text" in data("a.ods", status=2).stderr
    write_ods("a.ods", ods_row(ods_cell("x", numbercolumnsrepeated=16384)))
    assert "limit of 1,000 columns" in data("a.ods", status=2).stderr
