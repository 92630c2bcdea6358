"""`import csv(…)` and `import xlsx(…)`: a table of events to definitions, each at its own cell."""

from __future__ import annotations

from fdsl import handbook
from fdsl.base.diagnostics import Diagnostic, ModelError, error, warning
from fdsl.base.receipts import Receipt
from fdsl.base.sources import Sources
from fdsl.base.wording import LANGUAGES, translate
from fdsl.formats.tables import row_marks
from fdsl.formats.tables.cells import Cell, Line
from fdsl.formats.tables.event_kinds import kind_column, kind_in
from fdsl.formats.tables.event_records import RECORD_ROLES
from fdsl.formats.tables.event_units import UNIT_ARGUMENTS
from fdsl.formats.tables.event_values import ValueReader
from fdsl.formats.tables.headers import Layout, folded
from fdsl.formats.tables.table import FORMATS, Table, is_total
from fdsl.syntax.nodes import (
    Broken,
    Call,
    Definition,
    DefinitionKind,
    Expression,
    Name,
    Number,
    Text,
)
from fdsl.syntax.spelling import name_from

_TITLES = ("名称", "事件名称", "底事件名称", "基本事件名称")
"""These head the names, or the labels where another column has codes."""

LAYOUT = Layout(
    "events",
    {
        "name": ("eventname", "代号", "事件代号", "事件编号", "底事件代号"),
        "value": ("probability", "值", "取值", "数值", "概率", "发生概率", "失效概率"),
        "label": ("description", "标签", "描述", "说明", "事件描述", "事件说明"),
        "phase": ("阶段", "时期"),
        "because": ("依据", "理由", "取值依据", "数据来源"),
        "kind": ("种类", "事件类型"),
        **RECORD_ROLES,
    },
    needed=(("name",), ("value", "failures")),
    fallbacks=(
        ("name", _TITLES),
        ("name", ("eventid", "eventcode", "底事件编号", "基本事件编号", "基本事件代号")),
        ("name", ("id", "编号")),
        ("name", ("event", "basicevent", "事件", "底事件", "基本事件")),
        ("value", ("prob", "failureprobability", "probabilityoffailure", "故障概率", "事件概率")),
        ("value", ("unavailability", "pfd", "不可用度")),
        ("label", _TITLES),
        ("label", ("desc", "eventdescription")),
    ),
)


def read_event_table(
    call: Call, sources: Sources
) -> tuple[list[Definition | Broken], list[Diagnostic]]:
    """A statement for each row that has a name, and the mistakes and warnings."""
    if (name := call.function.dotted) not in FORMATS:
        return [], [error("tables.unknown-function.events", call.function.span, name=name)]
    try:
        reader = _EventReader(Table(call, sources, LAYOUT, UNIT_ARGUMENTS))
        found = reader.read()
    except ModelError as fault:
        return [], list(fault.diagnostics)
    sources.receipts.append(reader.receipt())
    return found


class _EventReader:
    def __init__(self, table: Table) -> None:
        self._table = table
        roles = (role for role in LAYOUT.roles if role != "kind" and role not in RECORD_ROLES)
        found = {role: table.column(role) for role in roles}
        self._columns = {role: column for role, column in found.items() if column is not None}
        figure = self._columns["value"] if "value" in self._columns else table.column("failures")
        assert figure is not None
        self._keys = keys = (self._columns["name"], figure)
        for line in table.rows(keys)[:1]:
            if self._is_rest_of_header(line):
                table.take_as_units(line)
        table.account.meanings = {column: role for role, column in self._columns.items()}
        table.check_alone()
        self._lines = self._unmarked(table.rows(keys))
        if (kinds := kind_column(table, self._lines)) is not None:
            self._columns["kind"], table.account.meanings[kinds] = kinds, "kind"
        self._values = ValueReader(table, self._lines, self._columns)
        self._phases = {
            folded(word): phase.name
            for phase in handbook.phases().values()
            for word in (phase.name, *(translate(phase.label, each) for each in LANGUAGES))
        }

    def read(self) -> tuple[list[Definition | Broken], list[Diagnostic]]:
        statements = []
        for line in self._lines:
            with self._table.mistakes:
                statements.append(self._statement(line))
        found = self._table.mistakes.shortened() + self._values.warnings
        if not self._lines:
            at, row = self._table.request.at, self._table.header.line.row
            found.append(warning("tables.empty-table", at, file=self._table.file, row=row))
        return statements, found

    def receipt(self) -> Receipt:
        return self._table.receipt(self._lines)

    def _unmarked(self, lines: list[Line]) -> list[Line]:
        """A hidden row is read: an event counts only where a tree names it."""
        table, sheet, name = self._table, self._table.sheet, self._columns["name"]
        lines = table.settled(lines, "struck", row_marks.struck(sheet, lines, self._keys))
        if table.skips("hidden"):
            lines = table.settled(lines, "hidden", row_marks.hidden(sheet, lines, name))
        if table.skips("totals"):
            named = (sheet.cell(line, name) for line in lines if is_total(line.text(name)))
            lines = table.settled(lines, "totals", named)
        # In a name or a label, `#1 pump` is only text.
        texts = {self._columns.get(role) for role in ("name", "label")}
        commented = row_marks.commented(sheet, lines)
        if not table.skips("commented"):
            commented = (cell for cell in commented if cell.span.column - 1 not in texts)
        lines = table.settled(lines, "commented", commented)
        table.mistakes.raise_any()
        return lines

    def _cell(self, line: Line, role: str) -> Cell | None:
        """The row's cell for a role, if it is filled in."""
        column = self._columns.get(role)
        if column is None or not line.text(column):
            return None
        return self._table.sheet.cell(line, column)

    def _is_rest_of_header(self, line: Line) -> bool:
        name, value = map(line.text, self._keys)
        if self._table.is_heading(name) and self._table.is_heading(value):
            return True
        if name:
            kinds = self._table.header.candidates.get("kind", ())
            return not name.strip("-–—/:") and not any(map(line.text, kinds))
        return not value[0].isdecimal()

    def _statement(self, line: Line) -> Definition | Broken:
        name = self._name(line)
        with self._table.mistakes:
            self._table.check_row(line, self._columns["name"])
            kind = self._kind(line)
            value = self._value(line, kind)
            label, because = (_text(self._cell(line, role)) for role in ("label", "because"))
            phase = None if isinstance(value, Number | None) else self._phase(line)
            return Definition(kind, name, label, value, because, name.span, phase=phase)
        return Broken("event", name, name.span)

    def _name(self, line: Line) -> Name:
        cell = self._table.sheet.cell(line, self._columns["name"])
        is_last = line is self._lines[-1] and len(self._lines) > 2
        is_last = is_last and not self._table.is_kept(line, "totals")
        for column in (line.first_column, self._columns["name"]):
            if is_last and is_total(line.text(column)) and not self._cell(line, "kind"):
                raise self._table.not_data(self._table.sheet.cell(line, column), "totals")
        text = cell.sound_text()
        is_quoted = text.startswith("`") and text.endswith("`")
        name = name_from(text if is_quoted else f"`{text.replace('`', '``')}`")
        if not name:
            raise cell.mistake("tables.bad-cell.no_name")
        if cell.kind == "date":
            raise cell.mistake("tables.bad-cell.date_name", cell=cell.quoted)
        if "\n" in name:
            raise cell.mistake("tables.bad-cell.line_break")
        return Name((name,), cell.span)

    def _kind(self, line: Line) -> DefinitionKind:
        cell = self._cell(line, "kind")
        return kind_in(cell, self._table.reference(self._columns["kind"])) if cell else "event"

    def _value(self, line: Line, kind: DefinitionKind) -> Expression | None:
        cell = self._table.sheet.cell(line, self._keys[1])
        is_written = "value" in self._columns and cell.sound_text()
        value = self._values.read(line, cell) if is_written else self._values.record(line)
        if kind != "normal":
            return value
        if value is not None and not (isinstance(value, Number) and value.value == 1):
            raise cell.mistake("tables.bad-cell.normal", cell=cell.quoted)
        return None

    def _phase(self, line: Line) -> Name | None:
        cell = self._cell(line, "phase")
        if cell is None:
            return None
        return Name((self._phases.get(folded(cell.sound_text()), cell.text),), cell.span)


def _text(cell: Cell | None) -> Text | None:
    if cell is None:
        return None
    return Text(cell.text if cell.kind == "text" else cell.sound_text(), cell.span)
