"""`import csv(…)` and `import xlsx(…)`: a table to definitions, each at its own cell."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fdsl.base.diagnostics import Diagnostic, ModelError, error, has_errors, warning
from fdsl.base.sources import Sources
from fdsl.base.wording import say
from fdsl.formats.tables.cells import Line
from fdsl.formats.tables.event_kinds import kind_column, kind_in
from fdsl.formats.tables.event_rows import EventRows
from fdsl.formats.tables.node_sheets import NodeSheets
from fdsl.formats.tables.node_types import is_gate_word
from fdsl.formats.tables.own_trees import names_of
from fdsl.formats.tables.table import FORMATS, Table
from fdsl.formats.tables.tree_tables import read_nodes
from fdsl.formats.tables.unread_columns import factors_of_events
from fdsl.syntax.nodes import Broken, Call, Definition, Statement

_Read = tuple[list[Definition | Broken], list[Diagnostic]]


def read_event_table(call: Call, sources: Sources, model: Sequence[Statement] = ()) -> _Read:
    """A statement for each name in the table, and the mistakes and warnings."""
    if (name := call.function.dotted) not in FORMATS:
        return [], [error("tables.unknown-function.events", call.function.span, name=name)]
    try:
        sheets = NodeSheets(call, sources)
        if not sheets.hold_gates:
            return _events(sheets.table_of_events(), sources)
    except ModelError as fault:
        return [], list(fault.diagnostics)
    earlier = len(sources.receipts)
    whole = _gates(sheets, sources)
    receipts = slice(earlier, len(sources.receipts))
    if sheets.have_gates_apart and (alone := _events_alone(sheets, whole, model, sources)):
        del sources.receipts[receipts]
        return alone
    return whole


def _gates(sheets: NodeSheets, sources: Sources) -> _Read:
    try:
        return read_nodes(sheets.tables(is_imported=True), sources)
    except ModelError as fault:
        return [], list(fault.diagnostics)


def _events(table: Table, sources: Sources) -> _Read:
    reader = _EventReader(table)
    found = reader.read()
    sources.receipts.append(table.receipt(reader.rows.lines))
    return found


def _events_alone(
    sheets: NodeSheets, whole: _Read, model: Sequence[Statement], sources: Sources
) -> _Read | None:
    """For a model with trees of its own, which needs none of the gates."""
    own, (rows, found) = names_of(model), whole
    causes = [each.message for each in found if each.severity == "error"]
    if own.tables == 1:
        unknown = names_of(rows).wanted & sheets.inputs - own.defined
        causes += [say("tree_tables.unknown_input", name=name) for name in sorted(unknown)]
    is_retyped = not own.defined.isdisjoint(sheets.names_beside_gates)
    is_apart = own.tables == 1 and own.defined.isdisjoint(sheets.inputs)
    if not own.has_trees or not (causes or is_retyped or is_apart):
        return None
    try:
        table = sheets.table_of_events()
        reader = _EventReader(table)
        events, found = reader.read()
    except ModelError:
        return None
    lost = sheets.names_beside_gates - names_of(events).defined
    if has_errors(found) or not own.wanted.isdisjoint(lost):
        return None
    sources.receipts.append(table.receipt(reader.rows.lines))
    if causes and not is_retyped:
        at, sheet = table.request.at, table.sheet.name
        found.append(warning("tree_tables.unused-cell.gates", at, cause=causes[0], sheet=sheet))
    return events, found


class _EventReader:
    def __init__(self, table: Table) -> None:
        self._table, self.rows = table, EventRows(table)
        if (kinds := kind_column(table, self.rows.lines)) is not None:
            self.rows.columns["kind"], table.account.meanings[kinds] = kinds, "kind"
        self._values = self.rows.value_reader(self.rows.lines)

    def read(self) -> _Read:
        statements = []
        for line in self.rows.lines:
            with self._table.mistakes:
                statements.append(self._statement(line))
        found = self._table.mistakes.shortened() + self._values.warnings
        found += self._unread_columns()
        if not self.rows.lines:
            at, row = self._table.request.at, self._table.header.line.row
            found.append(warning("tables.empty-table", at, file=self._table.file, row=row))
        return statements, found

    def _unread_columns(self) -> Iterator[Diagnostic]:
        """Not refused, since a row's value may well allow for the column already."""
        table = self._table
        for column, topic in factors_of_events(table, self.rows.lines):
            key, name = f"tables.unused-cell.{topic}", table.reference(column)
            yield warning(key, table.heading(column).span, column=name)

    def _statement(self, line: Line) -> Definition | Broken:
        rows, table = self.rows, self._table
        cell = rows.cell(line, "kind")
        name = rows.name(line, has_kind=cell is not None)
        with table.mistakes:
            table.check_row(line, rows.columns["name"])
            kind = kind_in(cell, table.reference(rows.columns["kind"])) if cell else "event"
            if rows.cell(line, "value") is None:
                self._check_is_no_gate(line)
            value = rows.value(line, kind, self._values)
            label, because = rows.text(line, "label"), rows.text(line, "because")
            phase = rows.phase(line, value)
            return Definition(kind, name, label, value, because, name.span, phase=phase)
        return Broken("event", name, name.span)

    def _check_is_no_gate(self, line: Line) -> None:
        """Under headers that are not known, a gate would pass for an event without a number."""
        for column in line.filled_columns():
            is_read = column in self._table.account.meanings or column in self._table.header.ignored
            if not is_read and is_gate_word(line.text(column)):
                cell, heading = self._table.sheet.cell(line, column), self._table.reference(column)
                key = "tree_tables.ambiguous-table.unread_gate"
                raise cell.mistake(key, cell=cell.quoted, column=heading)
