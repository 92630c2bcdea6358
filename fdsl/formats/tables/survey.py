"""A look at a workbook's XML before calamine reads its values.

Calamine builds a whole sheet in memory, however far apart its cells are. It gives an error or an
uncalculated formula as an empty cell, and a superscript as plain text. So we measure each sheet
first, and note such cells.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from xml.parsers import expat

from fdsl.base import limits
from fdsl.base.monitor import checkpoint
from fdsl.formats.tables.cells import Kind, column_letters
from fdsl.formats.tables.rich_text import RichText

Attributes = dict[str, str]
Position = tuple[int, int]

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")
_BUILT_IN_PERCENT_FORMATS = ("9", "10")
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].')


class TooLarge(Exception):
    """The workbook is over a stated limit, which the message names."""


class Package:
    """The parts of an `.xlsx` file. Damage shows as ValueError, KeyError or a library's error."""

    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self.parts = {_part_key(each.filename): each for each in self._archive.infolist()}
        self._bytes_left = limits.WORKBOOK_BYTES
        self._cells_left = limits.TABLE_CELLS
        self.sheet_parts: dict[str, str] = {}
        self.never_calculated = False
        self.percent_styles: set[str] = set()
        self.string_lengths: list[int] = []
        self.raised_strings: dict[int, str] = {}

    def read_shared_parts(self) -> None:
        self._read_sheet_list()
        if "xl/styles.xml" in self.parts:
            self._read_styles()
        if "xl/sharedstrings.xml" in self.parts:
            self._read_strings()

    def survey(self, sheet: str) -> SheetSurvey:
        found = SheetSurvey(self)
        self._walk(self.sheet_parts[sheet], found.start, found.text, found.end)
        rows, columns = found.last_row + 1, found.last_column + 1
        self._cells_left -= rows * columns
        if self._cells_left < 0:
            raise TooLarge(
                f"the limit of {limits.TABLE_CELLS:,} cells: the sheet `{sheet}` reaches "
                f"row {rows} and column {column_letters(columns - 1)}"
            )
        return found

    def spend(self, size: int) -> None:
        self._bytes_left -= size
        if self._bytes_left < 0:
            raise TooLarge(f"the limit of {limits.WORKBOOK_BYTES >> 20} MB when unpacked")

    def _read_sheet_list(self) -> None:
        targets: dict[str, str] = {}

        def relationship(tag: str, attributes: Attributes) -> None:
            if tag == "Relationship":
                path = posixpath.join("xl", attributes["Target"])
                targets[attributes["Id"]] = _part_key(path.replace("xl/xl/", "xl/"))

        def entry(tag: str, attributes: Attributes) -> None:
            if tag == "sheet":
                link = [value for key, value in attributes.items() if key.endswith(":id")]
                self.sheet_parts[attributes["name"]] = targets[link[0]]
            elif tag == "calcPr":
                self.never_calculated = attributes.get("fullCalcOnLoad") in ("1", "true")

        self._walk("xl/_rels/workbook.xml.rels", relationship)
        self._walk("xl/workbook.xml", entry)

    def _read_styles(self) -> None:
        percent_formats = set(_BUILT_IN_PERCENT_FORMATS)
        formats: list[str] = []
        section = ""

        def element(tag: str, attributes: Attributes) -> None:
            nonlocal section
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif tag == "xf" and section == "cellXfs":
                formats.append(attributes.get("numFmtId", "0"))
            elif tag == "numFmt" and section == "numFmts":
                is_percent = "%" in _LITERAL_IN_FORMAT.sub("", attributes.get("formatCode", ""))
                percent_formats.update([attributes["numFmtId"]] if is_percent else [])

        self._walk("xl/styles.xml", element)
        self.percent_styles = {str(n) for n, each in enumerate(formats) if each in percent_formats}

    def _read_strings(self) -> None:
        lengths, string = self.string_lengths, RichText()

        def element(tag: str, attributes: Attributes) -> None:
            string.start(tag, attributes)
            if tag == "si":
                lengths.append(0)
            declared = int(attributes.get("uniqueCount", 0)) if tag == "sst" else 0
            if max(declared, len(lengths)) > limits.TABLE_CELLS:
                raise TooLarge(f"the limit of {limits.TABLE_CELLS:,} cells")

        def text(characters: str) -> None:
            string.text(characters)
            if lengths:
                lengths[-1] += len(characters)

        def end(tag: str) -> None:
            string.end(tag)
            if tag == "si" and (raised := string.take()):
                self.raised_strings[len(lengths) - 1] = raised

        self._walk("xl/sharedstrings.xml", element, text, end)

    def _walk(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        text: Callable[[str], None] | None = None,
        end: Callable[[str], None] | None = None,
    ) -> None:
        self.spend(self.parts[part].file_size)
        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler = lambda tag, found: start(tag.rpartition(":")[2], found)
        parser.CharacterDataHandler = text
        parser.EndElementHandler = end and (lambda tag: end(tag.rpartition(":")[2]))
        with self._archive.open(self.parts[part]) as stream:
            while block := stream.read(2**18):
                checkpoint()
                parser.Parse(block)
        parser.Parse(b"", True)


class SheetSurvey:
    """A sheet's extent, its merged blocks, and `marks`: the cells that calamine would misreport."""

    def __init__(self, package: Package) -> None:
        self.last_row = self.last_column = -1
        self.marks: dict[Position, tuple[Kind, str]] = {}
        self.merged: list[tuple[Position, Position]] = []
        self._package = package
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._inside = self._value = ""
        self._string = RichText()
        self._is_formula = self._is_filled = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._inside = tag
        if tag == "c":
            address = attributes.get("r")
            self._row, self._column = (
                _position(address) if address else (self._row, self._column + 1)
            )
            self._cell, self._value = attributes, ""
            self._is_formula = self._is_filled = False
        elif tag in ("v", "is", "f"):
            self._is_filled = True
            self._is_formula |= tag == "f"
            self.last_row = max(self.last_row, self._row)
            self.last_column = max(self.last_column, self._column)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.merged.append((_position(first), _position(last or first)))
        else:
            self._string.start(tag, attributes)

    def text(self, characters: str) -> None:
        if self._inside == "v":
            self._value += characters
        else:
            self._string.text(characters)

    def end(self, tag: str) -> None:
        self._inside = ""
        if tag != "c":
            self._string.end(tag)
        elif self._is_filled:
            self._finish_cell(self._cell.get("t", "n"), self._value.strip())

    def _finish_cell(self, stored_as: str, value: str) -> None:
        position, package = (self._row, self._column), self._package
        # Some programs that cannot calculate store 0 for each formula, and ask Excel to do it.
        is_placeholder = not value or (value == "0" and package.never_calculated)
        if stored_as == "s" and value:
            package.spend(package.string_lengths[int(value)])
            if raised := package.raised_strings.get(int(value)):
                self.marks[position] = ("text", raised)
        elif raised := self._string.take():
            self.marks[position] = ("text", raised)
        elif stored_as == "e":
            self.marks[position] = ("error", value or "#N/A")
        elif stored_as == "n" and self._is_formula and is_placeholder:
            self.marks[position] = ("uncalculated", "=…")
        elif stored_as == "n" and value and self._cell.get("s") in package.percent_styles:
            self.marks[position] = ("percent", f"{float(value) * 100:.15g}%")


def _position(address: str) -> Position:
    match = _ADDRESS.fullmatch(address)
    if not match or not int(match[2]):
        raise ValueError(f"no cell has the address {address[:20]!r}")
    column = 0
    for letter in match[1].upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def _part_key(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lstrip("/").lower()


def _refuse_doctype(*_: object) -> None:
    raise ValueError("it declares XML entities")
