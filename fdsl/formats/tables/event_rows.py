"""The rows of a table that defines events, and the name, texts and value in each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from fdsl import handbook
from fdsl.base.units import unit_named
from fdsl.base.wording import LANGUAGES, translate
from fdsl.formats.tables import row_marks
from fdsl.formats.tables.cells import BLANK_SIGNS, Cell, Line
from fdsl.formats.tables.event_records import RECORD_ROLES
from fdsl.formats.tables.event_values import ValueReader
from fdsl.formats.tables.failure_modes import RateReader
from fdsl.formats.tables.headers import UNIT_HEADINGS, Layout, folded, means
from fdsl.formats.tables.measures import NUMBER, is_unit
from fdsl.formats.tables.name_lists import name_in
from fdsl.formats.tables.table import Table, is_total
from fdsl.syntax.nodes import (
    Expression,
    Name,
    Number,
    Text,
)

TITLES = ("名称", "事件名称", "底事件名称", "基本事件名称")
"""These head the names, or the labels where another column has codes."""

_NAMES = ("eventname", "代号", "事件代号", "事件编号", "底事件代号")
_VALUES = ("probability", "值", "取值", "数值", "概率", "发生概率", "失效概率")

LAYOUT = Layout(
    "events",
    {
        "name": _NAMES,
        "value": _VALUES,
        "label": ("description", "标签", "描述", "说明", "事件描述", "事件说明"),
        "phase": ("阶段", "时期"),
        "because": ("依据", "理由", "取值依据", "数据来源"),
        "kind": ("种类", "事件类型"),
        **RECORD_ROLES,
    },
    needed=(("name",), ("value", "failures")),
    fallbacks=(
        ("name", TITLES),
        ("name", ("eventid", "eventcode", "底事件编号", "基本事件编号", "基本事件代号")),
        ("name", ("id", "编号")),
        ("name", ("event", "basicevent", "事件", "底事件", "基本事件")),
        ("name", ("事件代码", "事件符号", "事件编码", "code", "tag", "代码", "符号", "编码")),
        ("value", ("prob", "failureprobability", "probabilityoffailure", "故障概率", "事件概率")),
        ("value", ("eventprobability", "概率值", "底事件概率", "底事件发生概率", "基本事件概率")),
        ("value", ("发生概率p", "发生概率q", "概率p", "概率q")),
        ("value", ("unavailability", "pfd", "不可用度")),
        ("label", TITLES),
        ("label", ("desc", "eventdescription")),
    ),
    surest=Layout(
        "events", {"name": (*_NAMES, "名称", "事件名称"), "value": _VALUES}, (("name",), ("value",))
    ),
)


class EventRows:
    """`others` has the meanings of further columns that make a row count, such as a gate's inputs.

    In a failure-mode sheet, the column of rates is also the `value`.
    """

    def __init__(self, table: Table, others: Mapping[int, str] = {}) -> None:
        self._table = table
        roles = (
            role
            for role in table.layout.roles
            if role not in ("kind", "type", "inputs", *RECORD_ROLES)
        )
        self.columns = {role: n for role in roles if (n := table.column(role)) is not None}
        if "name" not in self.columns:
            raise table.heading(0).mistake("tree_tables.missing-column.gates", file=table.file)
        table.account.meanings = {column: role for role, column in self.columns.items()} | {
            **others
        }
        if "rate" in self.columns:
            self.columns["value"] = self.columns["rate"]
        keyed = ("name", "value", "ratio", "parent")
        self._keys = [*(self.columns[role] for role in keyed if role in self.columns), *others]
        if "value" not in self.columns and (failures := table.column("failures")) is not None:
            self._keys.insert(1, failures)
        table.drop_footnotes(others)
        first, keyed_rows = table.first_line, table.rows(self._keys)
        if first and self._holds_only_units(first):
            table.take_as_units(first)
        elif keyed_rows and self._is_rest_of_header(keyed_rows[0], others):
            table.take_as_units(keyed_rows[0])
        table.check_alone()
        self.lines = self._unmarked(table.rows(self._keys))
        self._phases = {
            folded(word): phase.name
            for phase in handbook.phases().values()
            for word in (phase.name, *(translate(phase.label, each) for each in LANGUAGES))
        }

    def value_reader(self, lines: Sequence[Line]) -> ValueReader | RateReader:
        reader = RateReader if "rate" in self.columns else ValueReader
        return reader(self._table, lines, self.columns)

    def _unmarked(self, lines: list[Line]) -> list[Line]:
        """A hidden row is read: an event counts only where a tree names it."""
        table, sheet, name = self._table, self._table.sheet, self.columns["name"]
        # One input struck out of a row of several does not strike out the gate.
        struck = [column for column in self._keys if table.account.meanings.get(column) != "inputs"]
        lines = table.settled(lines, "struck", row_marks.struck(sheet, lines, struck))
        if table.skips("hidden"):
            lines = table.settled(lines, "hidden", row_marks.hidden(sheet, lines, name))
        if table.skips("totals"):
            named = (sheet.cell(line, name) for line in lines if is_total(line.text(name)))
            lines = table.settled(lines, "totals", named)
        # In a name or a label, `#1 pump` is only text.
        texts = {self.columns.get(role) for role in ("name", "label")}
        commented = row_marks.commented(sheet, lines)
        if not table.skips("commented"):
            commented = (cell for cell in commented if cell.span.column - 1 not in texts)
        lines = table.settled(lines, "commented", commented)
        table.mistakes.raise_any()
        return lines

    def cell(self, line: Line, role: str) -> Cell | None:
        """The row's cell for a role, if it is filled in."""
        column = self.columns.get(role)
        if column is None or not line.text(column):
            return None
        return self._table.sheet.cell(line, column)

    def _holds_only_units(self, line: Line) -> bool:
        """The row may have nothing under `name` and `value`, but `years` under `time`."""
        name, *texts = (
            line.text(n).strip("()[]（）【】-–—")
            for n in dict.fromkeys([self.columns["name"], *line.filled_columns()])
        )
        if (name and not means(name, UNIT_HEADINGS)) or any(map(NUMBER.fullmatch, texts)):
            return False
        return any(is_unit(text) or unit_named(text) for text in texts)

    def _is_rest_of_header(self, line: Line, others: Mapping[int, str]) -> bool:
        name = line.text(self.columns["name"])
        rest = [text for column in self._keys[1:] if (text := line.text(column))]
        if self._table.is_heading(name) and rest and self._table.is_heading(rest[0]):
            return True
        if any(map(line.text, others)):
            return False
        if name:
            kinds = self._table.header.candidates.get("kind", ())
            return not name.strip("-–—/:") and not any(map(line.text, kinds))
        return not rest[0][0].isdecimal() and not self.cell(line, "parent")

    def name(self, line: Line, has_kind: bool) -> Name:
        cell = self._table.sheet.cell(line, self.columns["name"])
        is_last = line is self.lines[-1] and len(self.lines) > 2
        is_last = is_last and not self._table.is_kept(line, "totals")
        for column in (line.first_column, self.columns["name"]):
            if is_last and is_total(line.text(column)) and not has_kind:
                raise self._table.not_data(self._table.sheet.cell(line, column), "totals")
        name = name_in(cell.sound_text())
        if not name:
            raise cell.mistake("tables.bad-cell.no_name")
        if cell.kind == "date":
            raise cell.mistake("tables.bad-cell.date_name", cell=cell.quoted)
        if "\n" in name:
            raise cell.mistake("tables.bad-cell.line_break")
        return Name((name,), cell.span)

    def value(self, line: Line, kind: str, reader: ValueReader | RateReader) -> Expression | None:
        cell = self.cell(line, "value")
        is_given = cell and cell.sound_text() not in BLANK_SIGNS
        value = reader.read(line, cell) if cell and is_given else reader.record(line)
        if kind != "normal":
            return value
        if value is not None and not (isinstance(value, Number) and value.value == 1):
            cell = cell or self._table.sheet.cell(line, self._keys[1])
            raise cell.mistake("tables.bad-cell.normal", cell=cell.quoted)
        return None

    def phase(self, line: Line, value: Expression | None) -> Name | None:
        cell = self.cell(line, "phase")
        if cell is None or isinstance(value, Number | None):
            return None
        return Name((self._phases.get(folded(cell.sound_text()), cell.text),), cell.span)

    def text(self, line: Line, role: str) -> Text | None:
        if (cell := self.cell(line, role)) is None:
            return None
        return Text(cell.text if cell.kind == "text" else cell.sound_text(), cell.span)
