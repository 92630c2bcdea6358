"""What the readers of test data share: which rows count, their unit, and counts in cells."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from fdsl.assess.record import MOST_TRIALS
from fdsl.base.diagnostics import ModelError
from fdsl.base.units import unit_named
from fdsl.base.wording import say
from fdsl.formats.tables import row_marks
from fdsl.formats.tables.cell_numbers import NumberReader
from fdsl.formats.tables.cells import Cell, Line, quoted
from fdsl.formats.tables.headers import (
    SURE_UNITS,
    UNIT_HEADINGS,
    folded,
    is_near,
    means,
    split_unit,
)
from fdsl.formats.tables.measures import has_scale
from fdsl.formats.tables.outcomes import known_outcome
from fdsl.formats.tables.table import Table, is_total
from fdsl.formats.tables.xlsx_styles import shown_beside


class DataReader:
    """`key` is the role of the measurements, such as stimuli or ages, which have the `unit`."""

    _lines: list[Line]
    _unit_column: int | None
    _numbers: NumberReader
    unit: str | None

    def __init__(self, table: Table, columns: dict[str, int], key: str) -> None:
        self._table, self._columns, self._key = table, columns, key

    def _cell(self, line: Line, role: str) -> Cell:
        return self._table.sheet.cell(line, self._columns[role])

    def _texts(self, role: str) -> list[str]:
        return [line.text(self._columns[role]) for line in self._lines]

    def _columns_but(self, *roles: str) -> list[int]:
        return [column for role, column in self._columns.items() if role not in roles]

    def _heading_mistake(self, key: str, role: str) -> ModelError:
        heading = self._table.heading(self._columns[role])
        return heading.mistake(key, cell=heading.quoted, text=heading.text)

    def _take_units_row(self, columns: list[int], outcome_role: str) -> None:
        lines = self._table.rows(columns)
        cells = [self._table.sheet.cell(line, n) for line in lines[:1] for n in columns]
        outcomes = self._columns.get(outcome_role)
        later = set() if outcomes is None else {line.text(outcomes) for line in lines[1:]} - {""}
        if cells and all(_may_be_unit(cell) and cell.text not in later for cell in cells):
            self._table.take_as_units(lines[0])

    def _unmarked(self, lines: list[Line]) -> list[Line]:
        table, sheet = self._table, self._table.sheet
        lines = table.settled(lines, "struck", row_marks.struck(sheet, lines, self._columns_but()))
        lines = table.settled(
            lines, "hidden", row_marks.hidden(sheet, lines, self._columns[self._key])
        )
        lines = table.settled(lines, "commented", row_marks.commented(sheet, lines))
        lines = table.without_void(lines)
        if table.skips("totals"):
            named = (cell for line in lines if (cell := self._word_for_total(line)))
            lines = table.settled(lines, "totals", named)
        table.mistakes.raise_any()
        return lines

    def _check_other_headings(self, words: Mapping[str, str]) -> None:
        """A misspelt heading of an optional role would be dropped, and the rest still be read."""
        absent = self._table.layout.roles.keys() - self._table.header.candidates.keys()
        for column in self._table.free_columns():
            heading = self._table.heading(column)
            word = folded(split_unit(heading.text)[0])
            for meant, role in words.items():
                if role in absent and word not in ("trial", "unit") and is_near(word, meant):
                    raise heading.mistake(
                        "tables.ambiguous-table.near_role",
                        cell=heading.quoted,
                        role=role,
                        column=self._table.reference(column),
                    )

    def _find_unit_column(self) -> int | None:
        """A bare `unit` away from the key column names the item, unless its cells say otherwise."""
        key = self._columns[self._key]
        own = folded(split_unit(self._table.heading(key).text)[0])
        for column in self._table.free_columns():
            heading = self._table.heading(column).text
            is_next = column == key + 1 and means(heading, UNIT_HEADINGS)
            is_named = folded(heading) in {own + word for word in UNIT_HEADINGS}
            texts = {line.text(column) for line in self._lines} - {""}
            is_plain = means(heading, UNIT_HEADINGS) and texts and all(map(_is_known_unit, texts))
            if is_plain or ((is_next or is_named) and not any(t[-1].isdecimal() for t in texts)):
                self._table.account.meanings[column] = "unit"
                return column
        return None

    def _key_unit(self) -> str | None:
        stated = self._table.request.text("unit")
        headed = self._table.unit(self._columns[self._key])
        if stated and headed and stated != headed:
            raise self._table.request.mistake("tables.bad-argument.unit", "unit", unit=headed)
        unit = stated or headed
        for line in self._lines:
            cell = self._cell(line, self._key)
            shown = shown_beside(cell.look.number_format) if cell.kind == "number" else ""
            beside = "" if self._unit_column is None else line.text(self._unit_column)
            for written in filter(None, (shown, beside)):
                if written != (unit := unit or written):
                    raise cell.mistake(
                        "tables.ambiguous-table.two_units", cell=cell.quoted, units=[unit, written]
                    )
        return unit

    def _word_for_total(self, line: Line) -> Cell | None:
        columns = sorted({line.first_column, *self._columns.values()})
        return next(
            (self._table.sheet.cell(line, n) for n in columns if is_total(line.text(n))), None
        )

    def _check_is_data(self, line: Line) -> None:
        table, key = self._table, self._columns[self._key]
        filled = line.filled_columns()
        if (total := self._word_for_total(line)) and not table.is_kept(line, "totals"):
            raise table.not_data(total, "totals")
        if len(filled) == 1 and not line.text(filled[0])[0].isdigit():
            raise table.not_data(table.sheet.cell(line, filled[0]), "note")
        table.check_row(line, key)

    def _measurement(self, cell: Cell, what: str) -> float:
        found = self._numbers.quantity(cell)
        if found and not self.unit and (found.suffix == "%" or found.suffix.isalpha()):
            number, unit = found
            raise cell.mistake(
                "tables.ambiguous-table.unit", cell=cell.quoted, number=number, unit=unit
            )
        return self._numbers.number(cell, what, self.unit)

    def _count(self, cell: Cell, role: str) -> int:
        what = say(f"tables.what.{role}")
        if cell.text.endswith(("%", "％")) or self._table.unit(self._columns[role]) in ("%", "％"):
            raise cell.mistake("tables.bad-cell.percentage", what=what, cell=cell.quoted, role=role)
        if cell.kind == "number" and "×" in (shown := shown_beside(cell.look.number_format)):
            raise cell.mistake("tables.ambiguous-table.shown_count", cell=cell.quoted, shown=shown)
        if has_scale(scale := self._table.unit(self._columns[role]) or ""):
            raise cell.mistake(
                "tables.ambiguous-table.scaled_argument", cell=cell.quoted, unit=quoted(scale)
            )
        if cell.merged:
            raise cell.mistake("tables.ambiguous-table.merged", what=what)
        count = self._numbers.number(cell, what)
        if not (0 <= count <= MOST_TRIALS and count.is_integer()):
            raise cell.mistake("tables.bad-cell.not_count", what=what, cell=cell.quoted)
        return int(count)


def columns_for(table: Table, roles: Iterable[str]) -> dict[str, int]:
    """The column of each of these roles that the table has. None may play two."""
    columns = {role: column for role in roles if (column := table.column(role)) is not None}
    by_column: dict[int, str] = {}
    for role, column in columns.items():
        if (other := by_column.setdefault(column, role)) != role:
            heading = table.heading(column)
            raise heading.mistake(
                "tables.bad-cell.two_roles", cell=heading.quoted, roles=[other, role]
            )
    return columns


def _is_known_unit(text: str) -> bool:
    return bool(unit_named(text) or re.fullmatch(SURE_UNITS, text))


def _may_be_unit(cell: Cell) -> bool:
    """`cm`, `(mA)`, `-` and `1/0` may be; a number, an outcome or an error is data."""
    word = folded(cell.text)
    if cell.kind != "text" or cell.text.startswith("#") or known_outcome(cell.text) is not None:
        return cell.merged
    if word.isdecimal():
        return cell.text.strip("()（）") in ("1/0", "0/1")
    return "=" in cell.text or not (
        re.search("[0-9]", cell.text) or is_total(word) or word in ("na", "nan")
    )
