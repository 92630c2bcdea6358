"""The XML of one sheet to its rows, with how each cell looks."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from fdsl.base import limits
from fdsl.formats.tables.cells import PLAIN, Line, Look, Stored, column_letters, column_number
from fdsl.formats.tables.rich_text import RichText, StringReader, cell_text
from fdsl.formats.tables.xlsx_package import TRUE, Attributes, Package, PartReader
from fdsl.formats.tables.xlsx_styles import stored_number

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")
_BYTES_A_MERGED_CELL = 100
_COLUMNS = 16_384


class Shared(NamedTuple):
    """What the sheets of one workbook have in common."""

    package: Package
    strings: Sequence[RichText]
    looks: Mapping[str, Look]
    day_zero: datetime
    never_calculated: bool


class Worksheet(PartReader):
    """Rows count from 1, and columns from 0."""

    def __init__(self, name: str, shared: Shared) -> None:
        self.hidden_columns: set[int] = set()
        self._name, self._shared = name, shared
        self._rows: defaultdict[int, list[str | Stored]] = defaultdict(list)
        self._looks: defaultdict[int, dict[int, Look]] = defaultdict(dict)
        self._hidden_rows: set[int] = set()
        self._merged: list[tuple[int, int, int]] = []
        self._row = self._column = self._height = self._width = 0
        self._cell: Attributes = {}
        self._inside = ""
        self._value: list[str] | None = None
        self._string = StringReader()
        self._is_formula = self._is_inline = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._inside = tag
        if tag == "c":
            self._column += 1
            if address := attributes.get("r"):
                self._row, self._column = _position(address)
            self._cell, self._value = attributes, None
            self._is_formula = self._is_inline = False
        elif tag == "v":
            self._value = []
        elif tag == "f":
            self._is_formula = True
        elif tag == "is":
            self._is_inline = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), -1
            if _is_hidden(attributes, "ht"):
                self._hidden_rows.add(self._row)
        elif tag == "col" and _is_hidden(attributes, "width"):
            first, last = (int(attributes.get(end, 1)) for end in ("min", "max"))
            self.hidden_columns.update(range(max(first - 1, 0), min(last, _COLUMNS)))
        elif tag == "mergeCell":
            corners = attributes["ref"].split(":")
            self._merged.append((*_position(corners[0]), _position(corners[-1])[0]))
        elif self._is_inline:
            self._string.start(tag, attributes)

    def text(self, characters: str) -> None:
        if self._inside == "v" and self._value is not None:
            self._value.append(characters)
        else:
            self._string.text(characters)

    def end(self, tag: str) -> None:
        self._inside = ""
        if tag != "c":
            self._string.end(tag)
        elif self._value is not None or self._is_formula or self._is_inline:
            self._finish_cell()

    def lines(self) -> list[Line]:
        """A block merged down several rows speaks for each of them."""
        filled = sorted(self._rows)
        for top, column, bottom in self._merged:
            values = self._rows.get(top, ())
            if column >= len(values) or not (first := values[column]):
                continue
            repeated = Stored(first, "text") if isinstance(first, str) else first
            look = self._looks[top].get(column, PLAIN)
            below = filled[bisect_left(filled, top + 1) : bisect_right(filled, bottom)]
            self._shared.package.spend(len(below) * _BYTES_A_MERGED_CELL)
            for row in below:
                self._put(row, column, repeated._replace(merged=True), look)
        return [
            Line(row, row, self._rows[row], self._looks.get(row), row in self._hidden_rows)
            for row in filled
        ]

    def _finish_cell(self) -> None:
        if self._row > self._height or self._column >= self._width:
            self._grow(max(self._height, self._row), max(self._width, self._column + 1))
        shared, stored_as = self._shared, self._cell.get("t", "n")
        look = shared.looks.get(self._cell.get("s", "0"), PLAIN)
        written = "".join(self._value or ()).strip()
        value: str | Stored
        if self._is_inline or (stored_as == "s" and written):
            string = self._string.take() if self._is_inline else shared.strings[int(written)]
            shared.package.spend(len(string.text) + len(string.runs))
            value, look = string.text, string.look_in(look) if string.runs else look
        else:
            value = self._stored(stored_as, written, look)
        if value:
            self._put(self._row, self._column, value, look)

    def _stored(self, stored_as: str, written: str, look: Look) -> str | Stored:
        if stored_as == "e":
            return Stored(written or "#N/A", "error")
        # Some programs that cannot calculate store 0 for each formula, and ask Excel to do it.
        is_placeholder = not written or (written == "0" and self._shared.never_calculated)
        if self._is_formula and (is_placeholder if stored_as == "n" else self._value is None):
            return Stored("=…", "uncalculated")
        if stored_as == "str" or not written:
            return cell_text(written)
        if stored_as == "b":
            return "FALSE" if written in ("0", "false") else "TRUE"
        if stored_as == "d":
            return Stored(written.replace("T", " "), "date")
        try:
            return stored_number(float(written), look.number_format, self._shared.day_zero)
        except ValueError:
            return cell_text(written)

    def _put(self, row: int, column: int, value: str | Stored, look: Look) -> None:
        values = self._rows[row]
        values += [""] * (column + 1 - len(values))
        values[column] = value
        if look != PLAIN:
            self._looks[row][column] = look

    def _grow(self, height: int, width: int) -> None:
        package = self._shared.package
        package.cells_left -= height * width - self._height * self._width
        self._height, self._width = height, width
        if package.cells_left < 0:
            last, most = column_letters(width - 1), limits.TABLE_CELLS
            raise package.over("sheet", cells=most, sheet=self._name, row=height, column=last)


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("hidden") in TRUE or attributes.get(size) in ("0", "0.0")


def _position(address: str) -> tuple[int, int]:
    match = _ADDRESS.fullmatch(address)
    if not match or not (row := int(match[2])):
        raise ValueError(f"no cell has the address {address[:20]!r}")
    return row, column_number(match[1])
