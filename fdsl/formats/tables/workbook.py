"""Workbooks to rows."""

from __future__ import annotations

import io
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fdsl.base.diagnostics import ModelError, Span, Stopped, old_error
from fdsl.base.monitor import checkpoint
from fdsl.formats.tables.cells import Line, Sheet, Stored
from fdsl.formats.tables.delimited import clean
from fdsl.formats.tables.survey import Package, SheetSurvey, TooLarge

_SAVE_AGAIN = "open it in a spreadsheet program, and save it as .xlsx or as CSV"
_BYTES_A_MERGED_CELL = 100


class Workbook:
    """An `.xlsx` or `.xlsm` file. Mistakes about the whole of it are reported `at` its name."""

    def __init__(self, content: bytes, file: str, at: Span) -> None:
        self._file, self._at = file, at
        if not content.startswith(b"PK"):
            raise self._unreadable("is an old .xls workbook, or is locked with a password")
        with self._reading():
            self._package = Package(content)
            if "xl/workbook.xml" not in self._package.parts:
                raise self._unreadable("is not in the .xlsx format")
            self._package.read_shared_parts()
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]

    def sheet(self, name: str) -> Sheet:
        with self._reading():
            survey = self._package.survey(name)
            grid = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            rows: dict[int, list[str | Stored]] = {}
            for row, values in enumerate(grid):
                checkpoint()
                if values.count("") < len(values):
                    rows[row] = [_stored(value) for value in values]
            for (row, column), (kind, text) in survey.marks.items():
                found = _value_at(rows.setdefault(row, []), column)
                number = found.number if isinstance(found, Stored) else None
                rows[row][column] = _stored(text) if kind == "text" else Stored(text, kind, number)
            self._repeat_merged_cells(rows, survey)
        lines = [Line(row + 1, row + 1, rows[row]) for row in sorted(rows) if any(rows[row])]
        return Sheet(self._file, lines, name)

    def _repeat_merged_cells(
        self, rows: dict[int, list[str | Stored]], survey: SheetSurvey
    ) -> None:
        """A block merged down several rows speaks for each of them."""
        filled = sorted(rows)
        for (top, column), (bottom, _) in survey.merged:
            if top not in rows or column >= len(rows[top]) or not (first := rows[top][column]):
                continue
            repeated = Stored(first, "text") if isinstance(first, str) else first
            below = filled[bisect_left(filled, top + 1) : bisect_right(filled, bottom)]
            self._package.spend(len(below) * _BYTES_A_MERGED_CELL)
            for row in below:
                _value_at(rows[row], column)
                rows[row][column] = repeated._replace(merged=True)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except TooLarge as fault:
            hint = "delete stray cells far from the table, or save the table alone as CSV"
            message = f"`{self._file}` is over {fault}"
            raise ModelError(old_error("limit", message, self._at, hint)) from fault
        except (Stopped, KeyboardInterrupt, SystemExit, MemoryError):
            raise
        # Damage raises many types in zipfile, zlib, expat and calamine; a Rust panic is not even
        # an Exception.
        except BaseException as fault:
            raise self._unreadable("is damaged, or is not a workbook") from fault

    def _unreadable(self, cause: str) -> ModelError:
        return ModelError(old_error("bad-table", f"`{self._file}` {cause}", self._at, _SAVE_AGAIN))


def _value_at(values: list[str | Stored], column: int) -> str | Stored:
    """The value in a column, after widening the row to reach it."""
    values.extend([""] * (column + 1 - len(values)))
    return values[column]


def _stored(value: object) -> str | Stored:
    if isinstance(value, str):
        return value and clean(value.replace("\r\n", "\n"))
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return Stored(repr(value).removesuffix(".0"), "number", float(value))
    return Stored(str(value), "date")
