"""Life data in a table: times with their states, intervals, or inspections."""

from __future__ import annotations

import math
import re

from fdsl.assess.life_record import FORMS, LifeRecord, Lifetime, lifetimes_of
from fdsl.assess.record import Row
from fdsl.base.diagnostics import mistake
from fdsl.base.signatures import Refusal
from fdsl.base.units import TIME, unit_named
from fdsl.base.wording import say
from fdsl.formats.tables import shot_doubts
from fdsl.formats.tables.captions import captions
from fdsl.formats.tables.cells import NO, YES, Cell, Line
from fdsl.formats.tables.data_rows import DataReader, columns_for
from fdsl.formats.tables.headers import Layout, folded, split_unit
from fdsl.formats.tables.outcomes import outcome_word
from fdsl.formats.tables.table import Table
from fdsl.formats.tables.unread_columns import columns_about

LAYOUT = Layout(
    "lives",
    {
        "time": (
            *("times", "life", "lifetime", "operatingtime", "timeinservice", "timetofailure"),
            *("时间", "寿命", "工作时间", "运行时间", "试验时间", "失效时间", "故障时间"),
        ),
        "failed": ("failure", "failed?", "是否失效", "是否故障", "失效", "故障", "已失效"),
        "from": ("lastworking", "起", "从", "下限", "区间下限", "区间起点", "起始时间", "开始时间"),
        "to": (
            "firstfailed",
            "止",
            "至",
            "到",
            "上限",
            "区间上限",
            "区间终点",
            "终止时间",
            "结束时间",
        ),
        "count": ("counts", "quantity", "qty", "frequency", "数量", "个数", "台数", "件数", "频数"),
        "age": (
            "年龄",
            "龄期",
            "年限",
            "贮存时间",
            "贮存年限",
            "贮存期",
            "储存时间",
            "储存年限",
            "检查时间",
        ),
        "trials": (
            "tested",
            "inspected",
            "试验数",
            "试验数量",
            "试验次数",
            "检查数",
            "样本量",
            "样品数",
        ),
        "failures": (
            "numberfailed",
            "numberoffailures",
            "失效数",
            "失效数量",
            "故障数",
            "不合格数",
        ),
    },
    needed=(("time", "from", "age"), ("failed", "to", "failures")),
    fallbacks=(
        ("time", ("hours", "days", "months", "years", "小时", "operatinghours", "runninghours")),
        ("failed", ("status", "state", "状态")),
    ),
)
OWN_ARGUMENTS = ("unit",)

# Under a heading such as `status`, only these say which state they are.
_FAILED = "f fail failed failure 失效 故障 已失效"
_WORKING = "s suspended suspension censored working running survived 未失效 正常 完好 截尾 删失"
_STATE_WORDS = dict.fromkeys(_FAILED.split(), 1) | dict.fromkeys(_WORKING.split(), 0)
_ANSWERS = dict.fromkeys(YES, 1) | dict.fromkeys(NO, 0)
_LEGEND = re.compile(r"(?<![\w.])([01])\s*(?:[-=＝:：为]|表示)\s*([^\W\d]+)")
_ENDLESS = ("", "inf", "∞")
# Headings that are used for each other, where the other columns leave no doubt.
_STAND_INS = {"time": "age", "age": "time", "failures": "failed"}
_COUNT_HEADINGS = ("count", "n", "number", "units", "weight")
_TIME_IN_HEADING = re.compile(
    r"((?:\b(?:second|minute|hour|day|week|month|year)s?|^[hdy]|^min|^[hy]rs?|分钟|小时|[天月年]))数?$"
)
_OF_SURVIVORS = re.compile(r"censor|suspen|surviv|running|working|删失|截尾|未失效|正常|完好")


class LifeReader(DataReader):
    """Reads the rows of a table that was found with `LAYOUT`."""

    def __init__(self, table: Table) -> None:
        columns = _columns_of(table)
        super().__init__(table, columns, next(iter(columns)))
        self._take_units_row(self._columns_but(), "failed")
        table.account.meanings = {column: role for role, column in columns.items()}
        table.check_alone()
        self._lines = self._unmarked(table.rows(self._columns_but()))
        self._unit_column = self._find_unit_column()
        if "trials" not in columns:
            self._check_other_headings(dict.fromkeys(_COUNT_HEADINGS, "count"))
            self._check_unread_counts()
        self._check_watched_from_new()
        self._numbers = table.numbers(self._lines, self._columns_but("failed"))
        self._states = self._known_states() if "failed" in columns else {}
        self.unit = self._unit_of_ages()

    def read(self) -> LifeRecord:
        """The record, or a ModelError with every mistake."""
        table = self._table
        found: dict[int, list[Lifetime]] = {}
        inspections, figures = [], []
        for line in self._lines:
            with table.mistakes:
                self._check_is_data(line)
                values = {role: self._value(line, role) for role in self._columns}
                found[line.row] = self._lifetimes(line, values)
                figures.append([*values.values()])
                if "trials" in values:
                    inspections.append(
                        Row(values["age"], int(values["trials"]), int(values["failures"]))
                    )
        table.mistakes.raise_any()
        if inspections:
            labelled = shot_doubts.labelled_rows(table, self._lines, self._columns_but())
            totals = shot_doubts.totals(inspections, labelled)
            cells = [self._cell(self._lines[index], "failures") for index in totals]
            self._lines = table.settled(self._lines, "totals", cells)
        elif _ends_in_total(figures) and (figures[5:] or self._ends_unlabelled()):
            last = self._cell(self._lines[-1], self._key)
            self._lines = table.settled(self._lines, "totals", [last])
        table.mistakes.raise_any()
        if self.unit:
            table.account.note_unit(self._columns[self._key], self.unit)
        rows = tuple(each for line in self._lines for each in found[line.row])
        return LifeRecord(rows, self.unit, table.file, table.receipt(self._lines))

    def _ends_unlabelled(self) -> bool:
        """A few round ages can add up by chance, so their total must also lack a unit's name."""
        *others, last = self._lines
        columns = (n for n in self._table.free_columns() if not last.text(n))
        return any(all(line.text(n) for line in others) for n in columns)

    def _check_unread_counts(self) -> None:
        """Each row would stand for one unit, whatever a column such as `No. of pumps` says."""
        table = self._table
        unread = columns_about(table, self._lines, "quantity", "count")
        for column, _ in unread if "count" not in self._columns else ():
            heading, key = table.heading(column), "tables.ambiguous-table.near_role"
            raise heading.mistake(
                key, cell=heading.quoted, role="count", column=table.reference(column)
            )

    def _check_watched_from_new(self) -> None:
        """Ages before a unit was watched would count as survived, and the life come out long."""
        for column, _ in columns_about(self._table, self._lines, "entry"):
            heading, name = self._table.heading(column), self._table.reference(column)
            key = "tables.ambiguous-table.late_entry"
            raise heading.mistake(key, cell=heading.quoted, column=name)

    def _unit_of_ages(self) -> str | None:
        """A heading may end in its unit, as `Run hours` does."""
        unit, heading = self._key_unit(), self._table.heading(self._columns[self._key])
        units = [unit] if unit else []
        if named := _TIME_IN_HEADING.search(heading.text.lower()):
            units.append(named[1])
        if "to" in self._columns and (other := self._table.unit(self._columns["to"])):
            units.append(other)
        if len({(found[1:] if (found := unit_named(each)) else each) for each in units}) > 1:
            raise heading.mistake(
                "tables.ambiguous-table.two_units", cell=heading.quoted, units=units
            )
        for text, _ in () if units else captions(self._table, self._lines, heading.span.column - 1):
            if (found := unit_named(text)) and found.dimension == TIME:
                key = "tables.ambiguous-table.caption"
                raise heading.mistake(key, cell=heading.quoted, unit=f"`{text}`", argument="unit")
        return next(iter(units), None)

    def _known_states(self) -> dict[str, int]:
        """1 and yes are failures only under a heading that says so, and if no note differs."""
        table = self._table
        for cell in table.cells_outside(self._lines):
            for sign, word in _LEGEND.findall(cell.text):
                if (_STATE_WORDS | _ANSWERS).get(folded(word), int(sign)) != int(sign):
                    raise cell.mistake("tables.ambiguous-table.state_legend", cell=cell.quoted)
        heading = folded(split_unit(table.heading(self._columns["failed"]).text)[0])
        if _OF_SURVIVORS.search(heading):
            self._check_no_answers()
        is_vague = (
            heading in dict(LAYOUT.fallbacks)["failed"] and "failed" not in table.request.arguments
        )
        return _STATE_WORDS if is_vague else _STATE_WORDS | _ANSWERS

    def _check_no_answers(self) -> None:
        """Under `Censored`, 1 and yes are the units that did not fail."""
        if any(outcome_word(text) in _ANSWERS for text in self._texts("failed")):
            raise self._heading_mistake("tables.ambiguous-table.survivors", "failed")

    def _value(self, line: Line, role: str) -> float:
        cell = self._cell(line, role)
        if role == "failed":
            return self._state(cell)
        if role in ("count", "trials", "failures"):
            return self._count(cell, role)
        if role == "to" and cell.sound_text().lower() in _ENDLESS:
            return math.inf
        return self._measurement(cell, say("tables.what.age"))

    def _state(self, cell: Cell) -> int:
        word = outcome_word(cell.sound_text())
        if not word:
            raise cell.mistake("tables.bad-cell.missing", what=say("tables.what.failed"))
        if word in self._states:
            return self._states[word]
        if word in _ANSWERS:
            column = self._table.reference(self._columns["failed"])
            raise cell.mistake("tables.ambiguous-table.state", cell=cell.quoted, column=column)
        raise cell.mistake("tables.bad-cell.not_state", cell=cell.quoted)

    def _lifetimes(self, line: Line, values: dict[str, float]) -> list[Lifetime]:
        try:
            return [*lifetimes_of(values, line.row)]
        except Refusal as refusal:
            at = self._cell(line, refusal.argument or self._key).span
            raise mistake("tables.bad-data.refused", at, cause=refusal.message) from refusal


def _ends_in_total(rows: list[list[float]]) -> bool:
    """Whether the last row is the sum of three or more others, in every column."""
    columns = zip(*rows, strict=True)
    return len(rows) > 3 and all(math.isclose(sum(each[:-1]), each[-1]) for each in columns)


def _columns_of(table: Table) -> dict[str, int]:
    """The columns of the one form that takes in all those found, in that form's order."""
    found = columns_for(table, table.header.candidates)
    for form in FORMS:
        columns = {role: found.get(role, found.get(_STAND_INS.get(role, ""))) for role in form}
        if "trials" not in form and "count" in found:
            columns["count"] = found["count"]
        if {*columns.values()} == {*found.values()}:
            return {role: column for role, column in columns.items() if column is not None}
    headings = [table.heading(column) for column in sorted(found.values())]
    raise headings[0].mistake(
        "tables.ambiguous-table.life_form", headers=[each.quoted for each in headings]
    )
