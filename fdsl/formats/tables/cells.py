"""Cells, rows and sheets, whichever kind of file they came from."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import cache
from typing import Any, Literal, NamedTuple

from fdsl.base.diagnostics import Diagnostic, ModelError, Span, error
from fdsl.base.wording import say

Kind = Literal["text", "number", "percent", "date", "error", "uncalculated"]

ERROR_VALUES = frozenset(
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"]
)
BLANK_SIGNS = frozenset(["", "-", "–", "—", "/"])
YES = frozenset(["1", "yes", "y", "true", "是"])
NO = frozenset(["0", "no", "n", "false", "否"])
TICKED = YES | {"x", "√", "✓"}
_LONGEST_QUOTE = 60


class Stored(NamedTuple):
    """What a workbook holds in a cell, where that is more than text.

    `merged` marks the lower cells of a merged block, which repeat its first.
    """

    text: str
    kind: Kind
    number: float | None = None
    merged: bool = False


class Look(NamedTuple):
    """How a workbook shows a cell.

    `struck` and `raised` hold for all its text. `struck_runs` are the parts that are struck through
    where the rest is not. Digits in a raised run are superscripts in the cell's text already.
    """

    number_format: str = "General"
    struck: bool = False
    raised: bool = False
    struck_runs: tuple[str, ...] = ()


PLAIN = Look()


class Cell(NamedTuple):
    """It is `hidden` if its row, its column or its sheet is."""

    text: str
    span: Span
    kind: Kind = "text"
    number: float | None = None
    merged: bool = False
    look: Look = PLAIN
    hidden: bool = False

    def mistake(self, key: str, /, **details: Any) -> ModelError:
        """The catalogue's error `key`, at this cell and with its row's number."""
        found = error(key, self.span, **details)
        message = say("tables.in_row", row=self.row, message=found.message)
        return ModelError(found._replace(message=message))

    @property
    def row(self) -> str:
        """The row's number as a spreadsheet shows it."""
        return self.address.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")

    @property
    def address(self) -> str:
        return (self.span.cell or "").rpartition("!")[2]

    @property
    def quoted(self) -> str:
        return quoted(self.text)

    def sound_text(self) -> str:
        """The text, unless the spreadsheet failed to work it out."""
        if self.kind == "error" or self.text in ERROR_VALUES:
            raise self.mistake("tables.bad-cell.error", cell=self.quoted)
        if self.kind == "uncalculated":
            raise self.mistake("tables.bad-cell.uncalculated")
        return self.text


class Line(NamedTuple):
    """A row that is not empty. In a CSV file, cells with line breaks put `line` past `row`."""

    row: int
    line: int
    values: Sequence[str | Stored]
    looks: Mapping[int, Look] | None = None
    hidden: bool = False

    def value(self, column: int) -> str | Stored:
        return self.values[column] if column < len(self.values) else ""

    def text(self, column: int) -> str:
        value = self.value(column)
        return value if isinstance(value, str) else value.text

    def texts(self) -> list[str]:
        return [value if isinstance(value, str) else value.text for value in self.values]

    def filled_columns(self) -> list[int]:
        return [column for column, value in enumerate(self.values) if value]

    @property
    def first_column(self) -> int:
        return next(column for column, value in enumerate(self.values) if value)


class Sheet(NamedTuple):
    """A workbook's sheet, which has a `name`, or a text file split at one `separator`.

    `fault` says why the lines stop before the end of the file. `cropped_off` has the cells outside
    the range that the user chose.
    """

    file: str
    lines: list[Line]
    name: str | None = None
    separator: str | None = None
    fault: Diagnostic | None = None
    hidden: bool = False
    hidden_columns: Collection[int] = ()
    other_sheets: tuple[str, ...] = ()
    cropped_off: Sequence[Line] = ()

    def cell(self, line: Line, column: int) -> Cell:
        address = f"{column_letters(column)}{line.row}"
        place = address if self.name is None else f"{self.name}!{address}"
        span = Span(self.file, line.line, column + 1, line.line, column + 2, place)
        value, look = line.value(column), line.looks.get(column, PLAIN) if line.looks else PLAIN
        hidden = self.hidden or line.hidden or column in self.hidden_columns
        if isinstance(value, str):
            return Cell(value, span, look=look, hidden=hidden)
        return Cell(value.text, span, value.kind, value.number, value.merged, look, hidden)


@cache
def column_letters(column: int) -> str:
    """`A` for column 0, `AA` for column 26."""
    letters = ""
    while column >= 0:
        letters = chr(ord("A") + column % 26) + letters
        column = column // 26 - 1
    return letters


@cache
def column_number(letters: str) -> int:
    return sum(26**n * (ord(c) - ord("A") + 1) for n, c in enumerate(letters.upper()[::-1])) - 1


def quoted(text: str) -> str:
    """A user's text, short and on one line, to stand in a message."""
    shown = "".join(c if c.isprintable() else " " for c in text[:_LONGEST_QUOTE])
    return f"`{shown}…`" if len(text) > _LONGEST_QUOTE else f"`{shown}`"
