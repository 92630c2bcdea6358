"""The rows of one sheet of a tree, each with what it says of one gate or event."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence, Set
from typing import NamedTuple

from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.formats.tables import row_marks
from fdsl.formats.tables.cells import BLANK_SIGNS, NO, YES, Cell, Line
from fdsl.formats.tables.event_kinds import kind_column
from fdsl.formats.tables.event_rows import EventRows
from fdsl.formats.tables.headers import folded, split_unit
from fdsl.formats.tables.name_lists import candidates_in, name_in
from fdsl.formats.tables.node_types import NodeType, is_gate_word, type_in, vote_doubt
from fdsl.formats.tables.table import Table
from fdsl.formats.tables.unread_columns import factors_of_events
from fdsl.syntax.nodes import Boolean, Expression, Name, Text
from fdsl.syntax.parser import parse_value

_STATES = dict.fromkeys(YES | {"on", "真"}, True) | dict.fromkeys(NO | {"off", "假"}, False)
_CHANGES_LOGIC = re.compile(
    r"not|negat(e|ed|ion)|invert(ed)?|complement(ed)?|k|min(imum)?(failures|inputs)?|取反|非|表决数"
)
_NOTHING = frozenset(["无", "N/A", "n/a", "不适用"])
_FRACTION = re.compile(r"[0-9]*[.,][0-9]+%?|[0-9.,]+[eE]-[0-9]+|[0-9]+%")


class Row(NamedTuple):
    """`cells` has the cell behind each of `type`, `value`, `label`, `because` and `phase`."""

    name: Name
    cells: dict[str, Cell]
    type: NodeType | None = None
    remarks: frozenset[str] = frozenset()
    value: Expression | None = None
    label: Text | None = None
    because: Text | None = None
    phase: Name | None = None
    inputs: tuple[Cell, ...] = ()
    parent: Cell | None = None


class NodeRows:
    def __init__(self, table: Table) -> None:
        self.table = table
        self._types, self._inputs = (
            [*table.header.candidates.get(n, ())] for n in ("type", "inputs")
        )
        meanings = dict.fromkeys(self._types, "type") | dict.fromkeys(self._inputs, "inputs")
        self._rows = EventRows(table, meanings)
        names = {line.text(self._rows.columns["name"]) for line in self._rows.lines}
        self._blanks = BLANK_SIGNS | (_NOTHING - names)
        has_logic = self._inputs or "parent" in self._rows.columns
        lines = table.without_void(self._rows.lines) if has_logic else self._rows.lines
        self.lines = self._without_hidden_inputs(lines)
        if (kinds := kind_column(table, self.lines)) is not None:
            self._types.append(kinds)
            table.account.meanings[kinds] = "type"
        self._events = [line for line in self.lines if not self._is_gate(line)]
        has_values = "value" in self._rows.columns or "failures" in table.header.candidates
        self._values = self._rows.value_reader(self._events) if has_values else None

    @property
    def names(self) -> set[str]:
        return {name_in(line.text(self._rows.columns["name"])) for line in self.lines} - {""}

    @property
    def warnings(self) -> list[Diagnostic]:
        gates = (line for line in self.lines if self._is_gate(line))
        cells = (self._rows.cell(line, "value") for line in gates)
        unused = [cell.span for cell in cells if cell and cell.text not in BLANK_SIGNS]
        found = [
            warning("tree_tables.unused-cell.of_gate", at, count=len(unused)) for at in unused[:1]
        ]
        types = (self.table.sheet.cell(line, n) for line in self.lines for n in self._types)
        found += filter(None, map(vote_doubt, types))
        return found + (self._values.warnings if self._values else [])

    def read(self) -> list[Row]:
        rows: list[Row] = []
        gate_ends_at = None
        for line in self.lines:
            follows_gate, gate_ends_at = gate_ends_at == line.row - 1, None
            with self.table.mistakes:
                if follows_gate and self._holds_only_inputs(line):
                    self.table.check_row(line, self._rows.columns["name"])
                    rows.append(Row(rows[-1].name, {}, inputs=self._filled(line, self._inputs)))
                else:
                    rows.append(self._row(line))
                gate_ends_at = line.row if rows[-1].inputs else None
        return rows

    def check_other_columns(self, names: Set[str]) -> None:
        """Refuse an unread column that may hold logic, or the probabilities that the tree lacks."""
        table, own = self.table, self._rows.columns["name"]
        of_parts = dict(factors_of_events(table, self._events))
        for column in self._inputs:
            if _CHANGES_LOGIC.fullmatch(folded(table.unit(column) or "")):
                key = "tree_tables.ambiguous-table.unread_logic"
                raise table.heading(column).mistake(key, column=table.reference(column))
        may_hold_logic = table.layout.name == "gates" or not self._values
        for column in table.free_columns() if may_hold_logic else of_parts:
            filled = [line for line in self.lines if line.text(column) not in BLANK_SIGNS]
            heading, texts = table.heading(column), [line.text(column) for line in filled]
            word = folded(split_unit(heading.text)[0])
            others = [line.text(column) for line in filled if line.text(column) != line.text(own)]
            named = [
                t for t in others if not t.isdecimal() and not names.isdisjoint(candidates_in(t))
            ]
            if column in of_parts:
                variant = "unread_parts"
            elif 2 * sum(map(is_gate_word, texts)) > len(texts):
                variant = "unread_gates"
            elif 2 * len(named) > len(texts) and all(" " not in t or "," in t for t in named):
                variant = "unread_names"
            elif texts and _CHANGES_LOGIC.fullmatch(word):
                variant = "unread_logic"
            elif not self._values and self._has_figures_of_events(column):
                variant = "unread_figures"
            else:
                continue
            key, name = f"tree_tables.ambiguous-table.{variant}", table.reference(column)
            raise heading.mistake(key, column=name)

    def _has_figures_of_events(self, column: int) -> bool:
        texts = [line.text(column) for line in self._events if line.text(column)]
        figures = [text for text in texts if _FRACTION.fullmatch(text)]
        # Outline numbers, such as 1.2, are no probabilities.
        return any(text[0] in "0.," or not text[-1].isdigit() or "-" in text for text in figures)

    def _without_hidden_inputs(self, lines: list[Line]) -> list[Line]:
        """A hidden row that adds an input to a gate on another row may or may not be meant."""
        name = self._rows.columns["name"]
        counts = Counter(line.text(name) for line in lines)
        adding = [
            line
            for line in lines
            if line.hidden
            and (
                self._rows.cell(line, "parent")
                or (
                    self._filled(line, self._inputs)
                    and (counts[line.text(name)] > 1 or not line.text(name))
                )
            )
        ]
        lines = self.table.settled(
            lines, "hidden", row_marks.hidden(self.table.sheet, adding, name)
        )
        self.table.mistakes.raise_any()
        return lines

    def _filled(self, line: Line, columns: Sequence[int]) -> tuple[Cell, ...]:
        filled = (column for column in columns if line.text(column) not in self._blanks)
        return tuple(self.table.sheet.cell(line, column) for column in filled)

    def _is_gate(self, line: Line) -> bool:
        has_inputs = any(line.text(column) not in self._blanks for column in self._inputs)
        return has_inputs or any(is_gate_word(line.text(column)) for column in self._types)

    def _holds_only_inputs(self, line: Line) -> bool:
        """A CSV file has blanks where the sheet had a gate's cells merged down."""
        read = self.table.account.meanings
        return all(column in self._inputs or column not in read for column in line.filled_columns())

    def _row(self, line: Line) -> Row:
        rows, typed = self._rows, self._filled(line, self._types)
        name = rows.name(line, has_kind=bool(typed))
        self.table.check_row(line, rows.columns["name"])
        cells = {
            n: cell for n in ("value", "label", "because", "phase") if (cell := rows.cell(line, n))
        }
        found = [(type_in(cell), cell) for cell in typed]
        own = next((each for each, _ in found if not each.is_remark), None)
        for each, cell in found:
            if each == own:
                cells.setdefault("type", cell)
            elif not each.is_remark:
                first = cells["type"].quoted
                raise cell.mistake("tree_tables.bad-cell.two_types", cell=cell.quoted, first=first)
        value = None if self._is_gate(line) else self._value(line, own)
        if value and "value" not in cells:
            cells["value"] = self.table.sheet.cell(line, value.span.column - 1)
        parent = next(
            iter(self._filled(line, self.table.header.candidates.get("parent", ()))), None
        )
        return Row(
            name,
            cells,
            own,
            frozenset(each.kind for each, _ in found if each.is_remark),
            value,
            rows.text(line, "label"),
            rows.text(line, "because"),
            rows.phase(line, value),
            self._filled(line, self._inputs),
            parent,
        )

    def _value(self, line: Line, own: NodeType | None) -> Expression | None:
        cell, kind = self._rows.cell(line, "value"), own.kind if own else "event"
        if self._values is None:
            return None
        if cell is None or kind not in ("house", "common_cause"):
            return self._rows.value(line, kind, self._values)
        if kind == "common_cause":
            return parse_value(cell.sound_text(), cell.span)
        if (state := _STATES.get(cell.sound_text().casefold())) is None:
            raise cell.mistake("tree_tables.bad-cell.state", cell=cell.quoted)
        return Boolean(state, cell.span)
