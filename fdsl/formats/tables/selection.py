"""The call that names a table, and the arguments by which it chooses cells, columns and rows."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from fdsl.base.diagnostics import ModelError, Span, mistake
from fdsl.formats.tables.cells import Line, Sheet, column_number, quoted
from fdsl.syntax.arguments import text_of
from fdsl.syntax.nodes import Expression, ListOf

MARKS = ("struck", "hidden", "commented", "void", "totals")
"""What can put a row in doubt. `skip_rows` and `keep_rows` take these words."""

_RANGE = re.compile(r"([A-Za-z]{1,3})([0-9]{1,7}):([A-Za-z]{1,3})([0-9]{0,7})")
_ROWS = re.compile(r"([0-9]{1,7})(?:[-:]([0-9]{1,7}))?")
_PAST_ANY_ROW = 10**8


class Request(NamedTuple):
    """A file, where the model names it, and the arguments that follow the name."""

    file: str
    at: Span
    arguments: Mapping[str, Expression]

    def text(self, argument: str) -> str | None:
        value = self.arguments.get(argument)
        return None if value is None else text_of(value, argument)

    def texts(self, argument: str) -> list[str]:
        """An argument that takes one text or a list."""
        value = self.arguments.get(argument)
        if value is None:
            return []
        items = value.items if isinstance(value, ListOf) else [value]
        return [text_of(item, argument) for item in items]

    def mistake(self, key: str, argument: str, /, **details: Any) -> ModelError:
        """The catalogue's error `key`, at an argument."""
        return mistake(key, self.arguments[argument].span, **details)


class RowChoice:
    """The rows that an argument names, by number or by mark."""

    def __init__(self, request: Request, argument: str) -> None:
        self.marks: set[str] = set()
        self.ranges: list[range] = []
        for text in request.texts(argument):
            match = _ROWS.fullmatch(text)
            if match and (rows := range(int(match[1]), int(match[2] or match[1]) + 1)):
                self.ranges.append(rows)
            elif text in MARKS:
                self.marks.add(text)
            else:
                raise request.mistake(
                    "tables.bad-argument.rows", argument, text=quoted(text), marks=MARKS
                )

    def has(self, line: Line) -> bool:
        return any(line.row in rows for rows in self.ranges)


def cropped(sheet: Sheet, request: Request) -> Sheet:
    """The sheet with only the range that `cells` gives. Every cell keeps its address."""
    written = request.text("cells")
    if written is None:
        return sheet
    match = _RANGE.fullmatch(written.replace("$", ""))
    if not match:
        raise request.mistake("tables.bad-argument.cells", "cells")
    rows = range(int(match[2]), int(match[4] or _PAST_ANY_ROW) + 1)
    columns = range(column_number(match[1]), column_number(match[3]) + 1)

    def part(inside: bool) -> list[Line]:
        masked = (
            line._replace(
                values=[
                    value if (line.row in rows and n in columns) == inside else ""
                    for n, value in enumerate(line.values)
                ]
            )
            for line in sheet.lines
        )
        return [line for line in masked if any(line.values)]

    return sheet._replace(lines=part(True), cropped_off=part(False))
