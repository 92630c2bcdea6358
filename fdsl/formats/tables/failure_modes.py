"""A failure-mode sheet, whose rows are exponential laws of a rate times the mode's share of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from fdsl.base.diagnostics import Diagnostic
from fdsl.base.units import PURE, RATE, TIME, read_unit
from fdsl.formats.tables.cells import BLANK_SIGNS, Cell, Line, quoted
from fdsl.formats.tables.event_records import RECORD_ROLES
from fdsl.formats.tables.event_units import PER_DEMAND, UnitReader
from fdsl.formats.tables.event_values import as_written, measured
from fdsl.formats.tables.headers import Layout, columns_called, split_unit
from fdsl.formats.tables.measures import MEAN_TIME, has_scale, is_per_time, unit_at_end
from fdsl.formats.tables.table import Table
from fdsl.formats.tables.unread_columns import columns_about
from fdsl.syntax.nodes import Argument, Arithmetic, Call, Expression, Name, Number, Quantity, Text

ARGUMENTS = ("rate", "ratio", "time")
_DIMENSIONS = {"rate": RATE, "ratio": PURE, "time": TIME}
_LIKELY_SCALED = 0.01
"""A rate this high with no unit is far more often in FIT or per million hours than per hour."""


def with_rates(layout: Layout) -> Layout:
    """The layout with a column of rates in place of the values."""
    roles = {
        role: words for role, words in layout.roles.items() if role not in ("value", *RECORD_ROLES)
    }
    return layout._replace(
        roles={**roles, "rate": (), "ratio": ()},
        needed=[["rate" if role == "value" else role for role in each] for each in layout.needed],
        fallbacks=[each for each in layout.fallbacks if each[0] != "value"],
        surest=None,
    )


class RateReader:
    """`roles` has the column of the rates, and that of the ratios if there is one."""

    def __init__(self, table: Table, lines: Sequence[Line], roles: Mapping[str, int]) -> None:
        self._table = table
        self._columns = {role: roles[role] for role in ("rate", "ratio") if role in roles}
        if "time" not in table.request.arguments:
            raise table.request.mistake("tree_tables.bad-argument.no_time", "rate")
        self._time = table.request.arguments["time"]
        if isinstance(self._time, Text):
            self._columns["time"] = self._time_column(self._time.value)
        table.account.meanings.update({n: role for role, n in self._columns.items()})
        self._numbers = table.numbers(lines, self._columns.values())
        dimensions = {column: _DIMENSIONS[role] for role, column in self._columns.items()}
        self._headed = {n: self._headed_unit(n, power) for n, power in dimensions.items()}
        self._units = UnitReader(table, lines, None, dimensions, self._headed)
        self._check_other_factors(lines)
        self.warnings: list[Diagnostic] = []

    def record(self, line: Line) -> None:
        """A row without a rate has no number."""

    def read(self, line: Line, cell: Cell) -> Expression:
        """`cell` holds the row's rate."""
        cells = {role: self._table.sheet.cell(line, n) for role, n in self._columns.items()}
        figures = {role: self._figure(line, role, each) for role, each in cells.items()}
        rate, span = figures["rate"], cell.span
        self._check_is_rate(line, cell)
        if ratio := figures.get("ratio"):
            if isinstance(ratio, Number) and not 0 <= ratio.value <= 1:
                raise cells["ratio"].mistake(
                    "tree_tables.bad-cell.ratio", cell=cells["ratio"].quoted
                )
            rate = Arithmetic((rate, ratio), ("*",), span)
        given = {"rate": rate, "time": figures.get("time", self._time)}
        arguments = (Argument(Name((name,), span), value, span) for name, value in given.items())
        return Call(Name(("exponential",), span), tuple(arguments), span)

    def _figure(self, line: Line, role: str, cell: Cell) -> Expression:
        if cell.text in BLANK_SIGNS:
            raise cell.mistake("tree_tables.bad-cell.no_figure", role=role)
        value, column = as_written(cell, self._numbers), self._columns[role]
        if isinstance(value, Quantity):
            return value
        measure = self._units.measure(line, column, [*self._columns.values()])
        if measure is None:
            is_high = isinstance(value, Number) and value.value >= _LIKELY_SCALED
            if role == "rate" and is_high:
                raise cell.mistake("tree_tables.ambiguous-table.bare_rate", cell=cell.quoted)
            return value
        self._table.account.note_unit(column, measure.written)
        return measured(value, measure, cell)

    def _check_is_rate(self, line: Line, cell: Cell) -> None:
        """Such sheets mix rates with probabilities on demand, which no time may multiply."""
        meanings = self._table.account.meanings
        units = [line.text(column) for column, meaning in meanings.items() if meaning == "unit"]
        for text in (self._headed[self._columns["rate"]], *units):
            if PER_DEMAND.search(text):
                key = "tree_tables.bad-cell.per_demand"
                raise cell.mistake(key, cell=cell.quoted, unit=quoted(text))

    def _time_column(self, heading: str) -> int:
        columns = columns_called(self._table.header.line, heading)
        if len(columns) != 1:
            key = "tree_tables.bad-argument.time_column"
            raise self._table.request.mistake(key, "time", name=quoted(heading))
        return columns[0]

    def _headed_unit(self, column: int, dimension: int) -> str:
        """As in `Failure rate (FPMH)`, `λ per 10^6 h` and `rate/h`."""
        text = self._table.heading(column).text
        if dimension == RATE and MEAN_TIME.search(text):
            raise self._table.heading(column).mistake(
                "tree_tables.bad-cell.mean_time", cell=quoted(text)
            )
        ending = unit_at_end(text)
        if ending and (ending.unit is None or ending.unit.dimension == dimension):
            return ending.written
        unit = self._table.unit(column) or ""
        rest = split_unit(text)[0] if unit else text
        if has_scale(rest) or is_per_time(rest):
            return text  # The reader of units refuses what it does not understand.
        is_time = (found := read_unit(unit)) and found.dimension == TIME
        return f"/{unit}" if is_time and dimension == RATE else unit

    def _check_other_factors(self, lines: Sequence[Line]) -> None:
        """Refuse a column of shares or quantities that would change the rates if it were read."""
        table = self._table
        topics = ["quantity", "count", *({"ratio"} - self._columns.keys())]
        for column, topic in columns_about(table, lines, *topics):
            variant = "unread_ratio" if topic == "ratio" else "unread_quantity"
            heading, key = table.heading(column), f"tree_tables.ambiguous-table.{variant}"
            raise heading.mistake(key, cell=heading.quoted, column=table.reference(column))
