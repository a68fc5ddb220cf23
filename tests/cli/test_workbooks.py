"""A worksheet gives the panel of the same sheet saved as CSV. openpyxl is the reference."""

import csv
import io
import struct

import numpy as np
import openpyxl
import pandas as pd
import pytest
from archives import zip_of
from mixed import publish, walk
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from panels import assert_one_line, months_of, read_attributes, read_group

MONTHS = pd.date_range("2015-01", periods=30, freq="MS")
TABLE = pd.DataFrame({"A": walk(MONTHS, 1), "B": walk(MONTHS, 2)}).round(3).rename_axis("date")
GDP = publish(walk(MONTHS, 3), "Q", "mean")[:-1].round(2).to_frame("GDP").rename_axis("date")
NOTES = pd.DataFrame({"meaning": ["Output", "Jobs"]}, ["A", "B"])


@pytest.fixture(scope="module")
def read(run):
    return lambda *words, stdin=None: read_group(
        run("transform", "--default-code=2", *words, stdin=stdin).stdout)


@pytest.fixture(scope="module")
def plain(read):
    return read(stdin=TABLE.to_csv())


def workbook(change=lambda book: None, **tables):
    stream = io.BytesIO()
    with pd.ExcelWriter(stream, engine="openpyxl") as writer:
        for name, table in (tables or {"Data": TABLE}).items():
            table.to_excel(writer, sheet_name=name)
        change(writer.book)
    return stream.getvalue()


def styled(column, code):
    def change(book):
        for cell in book.active[column]:
            cell.number_format = code

    return change


def relations(**targets):
    return "<Relationships>" + "".join(
        f'<Relationship Id="{kind}" Type="http://example.org/{kind}" Target="{target}"/>'
        for kind, target in targets.items()) + "</Relationships>"


def by_hand(cell="<c><v>{}</v></c>", header=None, strings="", settings="", epoch="1899-12-30",
            sheet=None):
    """With what openpyxl never writes: prefixes, no addresses, no styles, other names of parts."""
    header = header or "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in "tAB")
    rows = "".join(f"<row><c><v>{(date - pd.Timestamp(epoch)).days}</v></c>"
                   f"{cell.format(a)}<c><v>{b:.16e}</v></c></row>"
                   for date, a, b in TABLE.itertuples())
    return zip_of({
        "_rels/.rels": relations(officeDocument="/w/book.xml"),
        "w/_rels/book.xml.rels": relations(worksheet="Tab.xml", sharedStrings="/text.xml"),
        "w/book.xml": f'<x:workbook>{settings}<x:sheets><x:sheet name="S" r:id="worksheet"/>'
                      "</x:sheets></x:workbook>",
        "w/tab.xml": sheet or f"<worksheet><sheetData><row>{header}</row>{rows}</sheetData>"
                              "</worksheet>",
        "text.xml": f"<sst>{strings}</sst>",
    })


def with_margins(book):
    sheet = book.active
    sheet.insert_rows(1, 3)
    sheet.insert_cols(1)
    sheet["A1"], sheet["B40"] = "Table 1", "Source: staff"
    sheet["XFD2"].number_format = "0.0"


def with_hidden_copy(book):
    book.copy_worksheet(book.active).sheet_state = "hidden"


SAME = {
    "as pandas writes it": workbook(),
    "1904": workbook(lambda book: setattr(book, "epoch", CALENDAR_MAC_1904)),
    "ISO dates": workbook(lambda book: setattr(book, "iso_dates", True)),
    "margins": workbook(with_margins),
    "after a sheet of notes": workbook(Notes=NOTES, Data=TABLE),
    "beside a hidden sheet": workbook(with_hidden_copy),
    "across": workbook(Data=TABLE.T),
    **{code: workbook(styled("A", code)) for code in ("mm-dd-yy", r"[$-409]mmm\-yy;@", "yyyy")},
    **{code: workbook(styled("B", code)) for code in ("0", '0.0" days, %"', r"[Red]#,##0\y_m")},
    "inline strings, and bare serial numbers": by_hand(),
    "bare serial numbers of 1904": by_hand(settings='<workbookPr date1904="true"/>',
                                           epoch="1904-01-01"),
    "formulas": by_hand("<c><f>Z9*2</f><v>{}</v></c>"),
    "formulas that give text": by_hand('<c t="str"><f>Z9</f><v> {} </v></c>'),
    "shared strings in pieces": by_hand(
        header="".join(f'<c t="s"><v>{k}</v></c>' for k in (3, 1, 2)),
        strings="<si/><si><r><t/></r><r><t>A</t></r><rPh><t>ay</t></rPh></si>"
                "<si><t>_x0042__x000D_</t></si><si><t>date</t></si>"),
}


@pytest.mark.parametrize("name", SAME)
def test_workbook_gives_the_panel_of_its_csv(read, plain, name):
    np.testing.assert_equal(read(stdin=SAME[name]), plain)


def test_percentage_is_read_as_it_is_shown(read, plain):
    panel = read(stdin=workbook(styled("B", "0.0%")))
    np.testing.assert_allclose(panel["level"], plain["level"] * [100, 1], rtol=1e-14)


@pytest.mark.parametrize("flags", [[], ["--decimal=comma"]])
def test_decimal_commas_in_text_leave_numbers_alone(read, plain, flags):
    table = TABLE.assign(A=[f"{x:.4f}".replace(".", ",") for x in TABLE.A])
    np.testing.assert_equal(read(*flags, stdin=workbook(Data=table)), plain)


def test_dotted_months_as_numbers(read, plain):
    table = TABLE.set_axis(MONTHS.year + MONTHS.month / 100)
    np.testing.assert_equal(read(stdin=workbook(Data=table)), plain)


@pytest.fixture
def books(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "both.xlsx").write_bytes(workbook(Notes=NOTES, Months=TABLE, Quarters=GDP))
    (tmp_path / "other.xlsx").write_bytes(workbook(Months=2 * TABLE, Quarters=GDP))
    (tmp_path / "gdp.xlsx").write_bytes(workbook(Data=GDP))
    GDP.to_csv("gdp.csv")
    return tmp_path


@pytest.mark.parametrize("flags", [
    "--sheet months --sheet Quarters", "--sheet 2 --sheet 3", "--sheet Months --add gdp.xlsx",
    "--sheet both.xlsx:Months --add ./other.xlsx --sheet other.xlsx:Quarters",
])
def test_several_sheets(read, books, flags):
    np.testing.assert_equal(read("both.xlsx", *flags.split()),
                            read("--add=gdp.csv", stdin=TABLE.to_csv()))


@pytest.mark.parametrize("command, message", [
    ("both.xlsx", "several sheets of data: 'Months', 'Quarters'; choose with --sheet 'Months'"),
    ("both.xlsx --sheet both.xlsx:Weeks", "but has: 'Notes', 'Months', 'Quarters'"),
    ("gdp.xlsx --sheet Weeks", "--sheet Weeks: no workbook here has that sheet"),
    ("gdp.csv --sheet 1", "--sheet 1: no workbook"),
    ("both.xlsx --sheet Notes", "both.xlsx[Notes]: has no column of dates"),
])
def test_sheet_must_be_clear(run, books, command, message):
    assert_one_line(run("transform", *command.split(), status=1), message)


def test_lone_values_are_named_by_their_sheets(read):
    book = workbook(**{name: TABLE[[name]].set_axis(["value"], axis=1) for name in "AB"})
    assert list(read("--sheet=B", "--sheet=A", stdin=book)["series"]) == ["B", "A"]


def test_sheet_of_a_vintage(run):
    book = workbook(**{"2017-03": TABLE[:-4], "2017-08": TABLE})
    output = run("transform", "--default-code=2", "--sheet=2017-08", stdin=book).stdout
    assert read_attributes(output)["vintage"] == "2017-08"
    assert months_of(read_group(output))[-1] == "2017-06"


def claiming(size):
    """A workbook whose archive states another size for the sheet."""
    data = bytearray(by_hand())
    struct.pack_into("<I", data, data.rindex(b"w/tab.xml") - 22, size)
    return bytes(data)


def of_cells(cells, **parts):
    return by_hand(sheet=f"<worksheet><sheetData>{cells}</sheetData></worksheet>", **parts)


REFUSED = {
    "xls": (b"\xD0\xCF\x11\xE0" + bytes(600), "Save As make it .xlsx or CSV"),
    "ods": (zip_of({"content.xml": ""}), "(.ods)"),
    "xlsb": (zip_of({"_rels/.rels": relations(officeDocument="xl/workbook.bin")}), "(.xlsb)"),
    "zip": (zip_of({"2020-05.csv": ""}), "zip archive, not an Excel workbook"),
    "cut short": (workbook()[:-100], "cut short or damaged"),
    "bad XML": (of_cells("<row>"), "mismatched tag"),
    "empty": (of_cells(""), "is empty"),
    "entities": (by_hand(sheet='<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), "document type"),
    "nesting": (of_cells("<a>" * 100), "nested too deeply"),
    "rows out of order": (of_cells('<row r="2"/><row r="1"/>'), "row 1 follows row 2"),
    "no such column": (of_cells('<row><c r="ZZZZZZZZ1"/></row>'), "outside the sheet"),
    "no such string": (by_hand('<c t="s"><v>7</v></c>'), "text of row 2, column 2"),
    "truth value": (workbook(
        lambda book: book.active.cell(9, 2, True)), ':9: column 2: A has "TRUE"'),
    "formula without a value": (workbook(lambda book: book.active.cell(9, 2, "=B8")),
                                "row 9, column 2 has a formula that was never worked out"),
    "formula in another sheet": (workbook(lambda book: book.active.cell(2, 2, "=1"), N=NOTES,
                                          Data=TABLE), "or name another sheet with --sheet"),
    "formula with a stand-in": (by_hand("<c><f>Z9</f><v>0</v></c>",
                                        settings='<calcPr fullCalcOnLoad="1"/>'), "never worked"),
    "slip in the main sheet": (workbook(Notes=NOTES, Data=TABLE.drop(MONTHS[5])),
                               "[Data]:7: column 1: 2015-07 follows 2015-05"),
    "slip beside a lesser sheet": (workbook(Q=GDP, M=TABLE.drop(MONTHS[5])), "'Q', 'M'"),
    "too large": (claiming(2**28 + 1), "limit of 256 MB"),
    "larger than it says": (claiming(100), "does not match its size"),
    "too many cells": (of_cells('<row><c r="XFD"><v>1</v></c></row>' * 3000), "more cells than"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusal(run, name):
    data, message = REFUSED[name]
    assert_one_line(run("transform", "--default-code=2", stdin=data, status=1),
                    "transform: standard input", message)


@pytest.mark.parametrize("file, sheet", [
    ("abroad/china/months.xlsx", "Data"), ("abroad/spain/adjusted.xlsx", "data"),
    ("abroad/spain/raw.xlsx", "raw_data"), ("formats/2018-08-31.xlsx", "Sheet1"),
    ("formats/euro-2009-10-15.xlsx", "MonthlyEA"),
])
def test_real_workbook(read, real_data, file, sheet):
    saved = io.StringIO()
    book = openpyxl.load_workbook(real_data / file, read_only=True, data_only=True)
    csv.writer(saved).writerows(book[sheet].values)
    np.testing.assert_equal(read(real_data / file, "--sheet", sheet), read(stdin=saved.getvalue()))
