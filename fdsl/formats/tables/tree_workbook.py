"""A workbook to fill in or to edit a tree in, with drop-down lists and a sheet of guidance."""

from __future__ import annotations

import io
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

import xlsxwriter

from fdsl.base import plain
from fdsl.base.diagnostics import Diagnostic, mistake
from fdsl.base.wording import Language, entry, say_in
from fdsl.formats.tables.model_rows import ModelRows, heading, type_word
from fdsl.model.types import Model

_BLANK_COLUMNS = ("name", "label", "type", "inputs", "parent", "probability", "because")
_OFFERED_GATES = ("or", "and", "not", "xor", "inhibit")
_OFFERED_VOTES = ("2oo3", "2 of 4", "3 of 4")
_OFFERED_EVENTS = ("event", "undeveloped", "condition", "normal", "house", "let")
_WIDTHS = {"name": 18, "label": 40, "inputs": 30, "because": 32, "value": 16, "probability": 16}
_USUAL_WIDTH, _WIDEST, _MARGIN = 16, 60, 5
_LINE_HEIGHT, _TALLEST_ROW = 15, 409
_SPARE_ROWS = 2000
_MOST_ROWS, _LONGEST_TEXT = 1_048_575, 32_767
_HEAD = {"bold": True, "bg_color": "#E6EFFA", "bottom": 1}
_CELL = {"valign": "top", "text_wrap": True, "align": "left"}


def write(model: Model, language: Language) -> tuple[bytes, list[Diagnostic]]:
    table = ModelRows(model, language)
    rows = [[getattr(row, column) for column in table.columns] for row in table.rows]
    if len(rows) > _MOST_ROWS or any(len(text) > _LONGEST_TEXT for row in rows for text in row):
        key = "tree_tables.not-exported.size"
        raise mistake(key, rows=_MOST_ROWS, characters=_LONGEST_TEXT)
    return _Book(language).with_tree(table.columns, rows), table.losses


def blank(language: Language) -> bytes:
    return _Book(language).with_tree(_BLANK_COLUMNS, [])


class _Book:
    def __init__(self, language: Language) -> None:
        self._language, self._saved = language, io.BytesIO()
        self._book = book = xlsxwriter.Workbook(self._saved, {"in_memory": True})
        book.set_properties({"created": datetime(1980, 1, 1, tzinfo=UTC)})
        self._head, self._general = book.add_format(_HEAD), book.add_format(_CELL)
        # In the format `@`, Excel leaves `2/3` and `1-2` as they were typed.
        self._text = book.add_format(_CELL | {"num_format": "@"})

    def _say(self, key: str) -> str:
        return say_in(self._language, f"tree_tables.workbook.{key}")

    def with_tree(self, columns: Sequence[str], rows: Sequence[Sequence[str]]) -> bytes:
        sheet = self._add_sheet("tree")
        last = min(len(rows) + _SPARE_ROWS, _MOST_ROWS)
        for at, column in enumerate(columns):
            is_figure = column in ("value", "probability")
            longest = max((plain.width(row[at]) + _MARGIN for row in rows), default=0)
            width = min(max(_WIDTHS.get(column, _USUAL_WIDTH), longest), _WIDEST)
            sheet.set_column(at, at, width, self._general if is_figure else self._text)
            sheet.write_string(0, at, heading(column, self._language), self._head)
            for number, row in enumerate(rows, 1):
                self._write(sheet, number, at, row[at], is_figure)
            if source := self._choices(column, last):
                # Any other vote, and a list of parents, may be typed in.
                offer = {"validate": "list", "source": source, "show_error": False}
                sheet.data_validation(1, at, last, at, offer)
        for number, row in enumerate(rows, 1):
            # Not every program makes a row high enough for its wrapped text.
            if (lines := -(-max(map(plain.width, row)) // (_WIDEST - _MARGIN))) > 1:
                sheet.set_row(number, min(lines * _LINE_HEIGHT, _TALLEST_ROW))
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        if not rows:
            self._add_guide()
        self._book.close()
        return self._saved.getvalue()

    def _add_sheet(self, key: str) -> Any:
        sheet = self._book.add_worksheet(self._say(key))
        sheet.set_paper(9)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def _choices(self, column: str, last: int) -> list[str] | str | None:
        if column == "parent":
            return f"=$A$2:$A${last + 1}"
        gates, events = (
            [type_word(n, self._language) for n in each]
            for each in (_OFFERED_GATES, _OFFERED_EVENTS)
        )
        return [*gates, *_OFFERED_VOTES, *events] if column == "type" else None

    def _write(self, sheet: Any, row: int, column: int, text: str, is_figure: bool) -> None:
        with suppress(ValueError):
            # A workbook keeps 16 digits of a number, so a longer one stays text.
            if is_figure and text[:1].isdigit() and float(f"{float(text):.15g}") == float(text):
                sheet.write_number(row, column, float(text))
                return
        # Excel shows a long text as #### in the format `@`.
        form = self._general if is_figure or len(text) > 255 else self._text
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for XML.
            sheet.write_rich_string(row, column, "<", "r", text[2:], form)
        elif text:
            sheet.write_string(row, column, text, form)

    def _add_guide(self) -> None:
        """Its example has no header, so that it is not read as a part of the tree."""
        sheet, guide = self._add_sheet("guide"), entry(self._language, "tree_tables.workbook")
        sheet.hide_gridlines(2)
        for at, column in enumerate(_BLANK_COLUMNS):
            sheet.set_column(at, at, _WIDTHS.get(column, _USUAL_WIDTH))
        bold, boxed = (
            self._book.add_format({"bold": True}),
            self._book.add_format({"border": 1, "border_color": "#BBBBBB"}),
        )
        sheet.write_string(0, 0, self._say("title"), bold)
        for row, column in enumerate(_BLANK_COLUMNS, 2):
            sheet.write_string(row, 0, heading(column, self._language), bold)
            sheet.write_string(row, 1, guide["about"][column])
        row = len(_BLANK_COLUMNS) + 3
        sheet.write_string(row, 0, self._say("example_title"), bold)
        for row, line in enumerate(guide["example"].splitlines(), row + 1):  # noqa: B020
            sheet.write_row(row, 0, line.split("|"), boxed)
        sheet.write_string(row + 2, 0, self._say("then"))
