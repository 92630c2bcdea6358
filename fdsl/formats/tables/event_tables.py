"""`import csv(…)` and `import xlsx(…)`: a table of events to definitions, each at its own cell."""

from __future__ import annotations

from fdsl import handbook
from fdsl.base.diagnostics import Diagnostic, ModelError, did_you_mean, error, nearest
from fdsl.base.sources import Sources
from fdsl.base.wording import LANGUAGES, translate
from fdsl.formats.tables.cells import Cell, Line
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

LAYOUT = Layout(
    "events",
    {
        "name": ("eventname", "名称", "事件名称", "代号", "事件代号", "事件编号", "底事件代号"),
        "value": ("probability", "值", "取值", "数值", "概率", "发生概率", "失效概率"),
        "label": ("description", "标签", "描述", "说明", "事件描述", "事件说明"),
        "phase": ("阶段", "时期"),
        "because": ("依据", "理由", "取值依据", "数据来源"),
        "kind": ("种类", "事件类型"),
    },
    needed=(("name",), ("value",)),
)

_KIND_WORDS: dict[DefinitionKind, tuple[str, ...]] = {
    "event": ("basic", "basicevent", "底事件", "基本事件"),
    "undeveloped": ("未探明事件", "未展开事件"),
    "normal": ("正常事件",),
    "condition": ("条件", "条件事件"),
}
_KINDS = {word: kind for kind, words in _KIND_WORDS.items() for word in (kind, *words)}


def read_event_table(
    call: Call, sources: Sources
) -> tuple[list[Definition | Broken], list[Diagnostic]]:
    """A statement for each row that has a name, and the mistakes and warnings."""
    if (name := call.function.dotted) not in FORMATS:
        return [], [error("tables.unknown-function.events", call.function.span, name=name)]
    try:
        return _EventReader(Table(call, sources, LAYOUT)).read()
    except ModelError as fault:
        return [], list(fault.diagnostics)


class _EventReader:
    def __init__(self, table: Table) -> None:
        self._table = table
        found = {role: table.column(role) for role in LAYOUT.roles}
        self._columns = {role: column for role, column in found.items() if column is not None}
        keys = (self._columns["name"], self._columns["value"])
        for line in table.rows(keys)[:1]:
            if self._is_rest_of_header(line):
                table.take_as_units(line)
        self._lines = table.rows(keys)
        if "kind" in self._columns and not self._has_our_kinds():
            del self._columns["kind"]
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
        return statements, self._table.mistakes.shortened() + self._values.warnings

    def _cell(self, line: Line, role: str) -> Cell | None:
        """The row's cell for a role, if it is filled in."""
        column = self._columns.get(role)
        if column is None or not line.text(column):
            return None
        return self._table.sheet.cell(line, column)

    def _is_rest_of_header(self, line: Line) -> bool:
        name, value = (line.text(self._columns[role]) for role in ("name", "value"))
        if self._table.is_heading(name) and self._table.is_heading(value):
            return True
        if name:
            return not name.strip("-–—/:") and not self._cell(line, "kind")
        return not value[0].isdecimal()

    def _has_our_kinds(self) -> bool:
        """A colleague's `kind` column may hold `electrical` and `mechanical`."""
        words = {folded(line.text(self._columns["kind"])) for line in self._lines}
        if "kind" in self._table.request.arguments or words & {*_KINDS, "house"}:
            return True
        return any(word[:5] == kind[:5] for word in words for kind in _KIND_WORDS)

    def _statement(self, line: Line) -> Definition | Broken:
        name = self._name(line)
        with self._table.mistakes:
            self._table.check_row(line, self._columns["name"])
            kind = self._kind(self._cell(line, "kind"))
            value = self._value(line, kind)
            label, because = (_text(self._cell(line, role)) for role in ("label", "because"))
            phase = None if isinstance(value, Number | None) else self._phase(line)
            return Definition(kind, name, label, value, because, name.span, phase=phase)
        return Broken("event", name, name.span)

    def _name(self, line: Line) -> Name:
        cell = self._table.sheet.cell(line, self._columns["name"])
        is_last = line is self._lines[-1] and len(self._lines) > 2
        first = next(column for column, value in enumerate(line.values) if value)
        for column in (first, self._columns["name"]):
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

    def _kind(self, cell: Cell | None) -> DefinitionKind:
        if cell is None:
            return "event"
        if kind := _KINDS.get(folded(cell.sound_text())):
            return kind
        hint = did_you_mean(nearest(cell.text[:40], _KIND_WORDS))
        raise cell.mistake(
            "tables.bad-cell.kind", hint=hint, cell=cell.quoted, kinds=[*_KIND_WORDS]
        )

    def _value(self, line: Line, kind: DefinitionKind) -> Expression | None:
        cell = self._table.sheet.cell(line, self._columns["value"])
        if not cell.text and kind != "normal":
            raise cell.mistake("tables.bad-cell.no_value")
        value = self._values.read(line) if cell.text else None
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
