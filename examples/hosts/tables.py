"""Reads CSV and .xlsx files, and changes some cells without changing anything else."""

import codecs
import csv
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from typing import Any, Protocol
from xml.dom import minidom

import openpyxl
from openpyxl.cell.cell import Cell
from openpyxl.utils import column_index_from_string, get_column_letter
from openpyxl.worksheet.cell_range import CellRange

Cells = dict[tuple[int, int], str | int]  # by row, from 1, and column, from 0
WORKBOOK = "xl/workbook.xml"


class Table(Protocol):
    rows: list[list[str]]
    set_aside: dict[int, str]  # by row: "hidden" or "struck through"

    def with_cells(self, cells: Cells) -> bytes:
        """Returns the changed file. Raises ValueError if one of the cells cannot be written."""


def read_table(content: bytes, is_wanted: Callable[[list[str]], bool]) -> Table | None:
    """Returns the first visible worksheet (or CSV dialect) that has a wanted row."""
    if content.startswith(b"\xD0\xCF"):
        raise ValueError("it is an old .xls, or has a password. Save it as a plain .xlsx")
    tables: Iterator[Table] = (Csv(content, delimiter) for delimiter in ",;\t")
    if content.startswith(b"PK"):
        tables = worksheets(content)
    return next((table for table in tables if any(map(is_wanted, table.rows))), None)


def decode(content: bytes) -> tuple[str, str]:
    """Returns the text, and an encoding that converts it back to the same bytes."""
    marks = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
    if content[:2] in marks:
        return content.decode(marks[content[:2]]), marks[content[:2]]
    if b"\0" in content:
        raise ValueError("it is not text, or is UTF-16 with no mark. Save it as CSV UTF-8")
    try:
        return content.decode(), "utf-8"
    except UnicodeDecodeError:
        characters = re.findall(rb"(?s)[\x81-\x9F\xE0-\xFC][\x40-\xFC]|.", content)
        return "".join(map(shift_jis, characters)), "cp932"


def shift_jis(character: bytes) -> str:
    """Keeps the original bytes of a character that is not Shift-JIS, or has two codes (as 髙)."""
    text = character.decode("cp932", "ignore")
    is_exact = text.encode("cp932", "ignore") == character
    return text if is_exact else character.decode("ascii", "surrogateescape")


class Csv:
    def __init__(self, content: bytes, delimiter: str) -> None:
        text, self._encoding = decode(content)
        self._delimiter = delimiter
        # Excel hides a byte order mark and a sep= line.
        body = re.sub(r"^\ufeff?(sep=.(\r\n|\r|\n))?", "", text)
        self._head = text.removesuffix(body)
        lines = io.StringIO(body, newline="").readlines()
        # The extra empty line detects an unclosed quote, which would swallow that line too.
        reader = csv.reader([*lines, ""], delimiter=delimiter)
        self.rows: list[list[str]] = []
        self.set_aside: dict[int, str] = {}
        self._records: list[str] = []
        first = 0
        try:
            for row in reader:
                self.rows.append(row)
                self._records.append("".join(lines[first:reader.line_num]))
                first = reader.line_num
        except csv.Error as error:
            raise ValueError(error) from error
        self._open_quote_row = len(self.rows) if self.rows[-1] else None

    def with_cells(self, cells: Cells) -> bytes:
        if self._open_quote_row:
            raise ValueError(f"a quote in row {self._open_quote_row} is never closed")
        records = self._records.copy()
        for number in {number for number, _ in cells}:
            row = dict(enumerate(self.rows[number - 1]))
            row |= {column: str(value) for (at, column), value in cells.items() if at == number}
            written = io.StringIO()
            csv.writer(written, delimiter=self._delimiter).writerow(
                row.get(column, "") for column in range(max(row) + 1))
            line_end = records[number - 1].removeprefix(records[number - 1].rstrip("\r\n"))
            records[number - 1] = written.getvalue().removesuffix("\r\n") + line_end
        return (self._head + "".join(records)).encode(self._encoding, "surrogateescape")


def shown(cell: Cell, formula: object) -> str:
    """The cell's text. For a formula that has not been calculated yet, the formula itself."""
    value = formula if cell.value is None and cell.data_type == "n" else cell.value
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else str(value)


def rows_set_aside(sheet: Any) -> dict[int, str]:
    """Takes an openpyxl worksheet. A filter hides its rows in the same way as a person does."""
    struck = {cell.row: "struck through" for row in sheet.iter_rows() for cell in row
              if cell.value is not None and cell.font.strike}
    return struck | {number: "hidden" for number, row in sheet.row_dimensions.items()
                     if row.hidden or row.height == 0}


def worksheets(content: bytes) -> Iterator["Worksheet"]:
    """Yields the visible worksheets. The one that was open when the file was saved comes first."""
    try:
        book = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
        formulas = openpyxl.load_workbook(io.BytesIO(content))
    except (zipfile.BadZipFile, zlib.error, KeyError, SyntaxError) as error:
        raise ValueError("it is damaged, or no .xlsx") from error
    for sheet in sorted(book.worksheets, key=lambda each: each is not book.active):
        if sheet.sheet_state == "visible":
            yield Worksheet(content, sheet.title, [
                [shown(cell, formulas[sheet.title][cell.coordinate].value) for cell in row]
                for row in sheet.iter_rows(min_row=1, min_col=1)], rows_set_aside(sheet))


def with_attribute(parent: minidom.Document, tag: str, name: str, value: str) -> minidom.Element:
    element: minidom.Element
    for element in parent.getElementsByTagNameNS("*", tag):
        if element.getAttribute(name) == value:
            return element
    raise ValueError(f"its {tag} {value} is stored in an unusual way. Save it from a spreadsheet")


class Worksheet:
    """Saving with openpyxl would lose charts, pictures and the values of formulas. So this class
    edits only the part of the file that holds the cells, and copies the other parts."""

    def __init__(self, content: bytes, title: str, rows: list[list[str]],
                 set_aside: dict[int, str]) -> None:
        self._book = zipfile.ZipFile(io.BytesIO(content))
        self._title = title
        self.rows = rows
        self.set_aside = set_aside

    def with_cells(self, cells: Cells) -> bytes:
        name = self._part_name()
        part = self._parse(name)
        for stale in part.getElementsByTagNameNS("*", "dimension"):
            stale.parentNode.removeChild(stale)
        merged = [CellRange(each.getAttribute("ref"))
                  for each in part.getElementsByTagNameNS("*", "mergeCell")]
        for (row, column), value in cells.items():
            place = CellRange(f"{get_column_letter(column + 1)}{row}")
            if not all(place.isdisjoint(each) for each in merged):
                raise ValueError(f"{place} is for a result, and is merged with other cells")
            self._put(with_attribute(part, "row", "r", str(row)), column + 1, value)
        changed = {name: part} | self._with_recalculation()
        result = io.BytesIO()
        with zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as book:
            for each in self._book.namelist():
                book.writestr(each, changed[each].toxml("UTF-8") if each in changed
                              else self._book.read(each))
        return result.getvalue()

    def _with_recalculation(self) -> dict[str, minidom.Document]:
        """Asks Excel to recalculate, so that formulas that use the results are updated."""
        part = self._parse(WORKBOOK)
        for settings in part.getElementsByTagNameNS("*", "calcPr"):
            if settings.getAttribute("fullCalcOnLoad") != "1":
                settings.setAttribute("fullCalcOnLoad", "1")
                return {WORKBOOK: part}
        return {}

    def _parse(self, name: str) -> minidom.Document:
        document: minidom.Document = minidom.parseString(self._book.read(name))
        return document

    def _part_name(self) -> str:
        sheet = with_attribute(self._parse(WORKBOOK), "sheet", "name", self._title)
        link = with_attribute(self._parse("xl/_rels/workbook.xml.rels"), "Relationship", "Id",
                              sheet.getAttribute("r:id"))
        target: str = link.getAttribute("Target")
        return posixpath.join("xl", target).lstrip("/")

    @staticmethod
    def _put(row: minidom.Element, column: int, value: str | int) -> None:
        def new(tag: str, child: minidom.Node) -> minidom.Element:
            element: minidom.Element = row.ownerDocument.createElement(
                row.tagName.removesuffix("row") + tag)
            element.appendChild(child)
            return element

        text = row.ownerDocument.createTextNode(str(value))
        cell = new("c", new("is", new("t", text)) if isinstance(value, str) else new("v", text))
        cell.setAttribute("t", "inlineStr" if isinstance(value, str) else "n")
        cell.setAttribute("r", get_column_letter(column) + row.getAttribute("r"))
        others = {column_index_from_string(each.getAttribute("r").rstrip("0123456789")): each
                  for each in row.getElementsByTagName(cell.tagName)}
        row.insertBefore(cell, others.get(min((n for n in others if n >= column), default=0)))
        if column in others:
            if others[column].getElementsByTagNameNS("*", "f"):
                raise ValueError(f"{cell.getAttribute('r')} is for a result, and has a formula")
            cell.setAttribute("s", row.removeChild(others[column]).getAttribute("s") or "0")
        if row.hasAttribute("spans"):
            row.removeAttribute("spans")
