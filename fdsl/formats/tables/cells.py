"""Cells, rows and sheets, whichever kind of file they came from."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Literal, NamedTuple

from fdsl.base.diagnostics import Diagnostic, ModelError, Span, old_error

Kind = Literal["text", "number", "percent", "date", "error", "uncalculated"]

_ERROR_VALUES = frozenset(
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"]
)
_LONGEST_QUOTE = 60


class Stored(NamedTuple):
    """What a workbook holds in a cell, where that is more than text.

    `merged` marks the lower cells of a merged block, which repeat its first.
    """

    text: str
    kind: Kind
    number: float | None = None
    merged: bool = False


class Cell(NamedTuple):
    text: str
    span: Span
    kind: Kind = "text"
    number: float | None = None
    merged: bool = False

    def mistake(self, message: str, hint: str | None = None, code: str = "bad-cell") -> ModelError:
        return ModelError(old_error(code, f"row {self.row}: {message}", self.span, hint))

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
        if self.kind == "error" or self.text in _ERROR_VALUES:
            message = f"the cell holds the spreadsheet error {self.quoted}"
            raise self.mistake(message, "correct its formula, or type the value")
        if self.kind == "uncalculated":
            hint = "open the workbook in a spreadsheet program and save it"
            raise self.mistake("the cell holds a formula that has never been calculated", hint)
        return self.text


class Line(NamedTuple):
    """A row that is not empty. In a CSV file, cells with line breaks put `line` past `row`."""

    row: int
    line: int
    values: Sequence[str | Stored]

    def text(self, column: int) -> str:
        value = self.values[column] if column < len(self.values) else ""
        return value if isinstance(value, str) else value.text

    def texts(self) -> list[str]:
        return [value if isinstance(value, str) else value.text for value in self.values]


class Sheet(NamedTuple):
    """A workbook's sheet, which has a `name`, or a text file split at one `separator`.

    `fault` says why the lines stop before the end of the file.
    """

    file: str
    lines: list[Line]
    name: str | None = None
    separator: str | None = None
    fault: Diagnostic | None = None

    def cell(self, line: Line, column: int) -> Cell:
        address = f"{column_letters(column)}{line.row}"
        place = address if self.name is None else f"{self.name}!{address}"
        span = Span(self.file, line.line, column + 1, line.line, column + 2, place)
        value = line.values[column] if column < len(line.values) else ""
        if isinstance(value, str):
            return Cell(value, span)
        return Cell(value.text, span, value.kind, value.number, value.merged)


@cache
def column_letters(column: int) -> str:
    """`A` for column 0, `AA` for column 26."""
    letters = ""
    while column >= 0:
        letters = chr(ord("A") + column % 26) + letters
        column = column // 26 - 1
    return letters


def quoted(text: str) -> str:
    """A user's text, short and on one line, to stand in a message."""
    shown = "".join(c if c.isprintable() else " " for c in text[:_LONGEST_QUOTE])
    return f"`{shown}…`" if len(text) > _LONGEST_QUOTE else f"`{shown}`"
