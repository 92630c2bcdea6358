"""The value in a row of an event table, with the arguments that its other columns give."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence

from fdsl import handbook
from fdsl.base.diagnostics import Diagnostic, ModelError, warning
from fdsl.base.wording import say
from fdsl.formats.tables.cells import Cell, Line
from fdsl.formats.tables.headers import folded, split_unit
from fdsl.formats.tables.table import Table
from fdsl.laws import LAWS
from fdsl.syntax.nodes import Argument, Call, Expression, Name, Number
from fdsl.syntax.parser import parse_value
from fdsl.syntax.spelling import number_from

_SCALE = re.compile(
    r"[%％‰百千万亿×]|\b(pp[mb]|fits?|fpmh|[km]h(rs?)?|[mb]illion|per ?cent)\b"
    r"|10\s*[-^*⁻¹²³⁴-⁹]|\de[-+]?\d|\be-\d|000",
    re.IGNORECASE,
)
_TIME_UNITS = {
    unit: re.compile(rf"(?<![a-z])({words})(?![a-z])", re.IGNORECASE)
    for unit, words in {
        "milliseconds": "ms|milliseconds?|毫秒",
        "seconds": "s|secs?|seconds?|(?<!毫)秒",
        "minutes": "mins?|minutes?|分钟",
        "hours": "h|hrs?|hours?|小时",
        "days": "d|days?|天|日",
        "weeks": "weeks?|周",
        "months": "months?|月",
        "years": "a|y|yrs?|years?|年",
    }.items()
}
_LOST_DECIMALS = re.compile(r"0,[0-9]+%?|[0-9]+,[0-9]+[eE]-[0-9]+")
_UNIT_HEADINGS = ("unit", "units", "单位")
_BLANK_SIGNS = ("", "-", "–", "—", "/")


class ValueReader:
    """`roles` are the columns already spoken for; any other may be an argument's."""

    def __init__(self, table: Table, lines: Sequence[Line], roles: Mapping[str, int]) -> None:
        self._table = table
        self._value = roles["value"]
        self._parameters = _parameters()
        self._answers = _answers()
        self._columns = self._argument_columns(set(roles.values()))
        every = [column for columns in self._columns.values() for column in columns]
        self._numbers = table.numbers(lines, [self._value, *every])
        heads = {n: f"{table.heading(n).text} {table.unit(n) or ''}" for n in (self._value, *every)}
        self._scaled = {n for n, head in heads.items() if _SCALE.search(head)}
        bare = {line.text(self._value) for line in lines} & self._parameters.keys()
        # A column such as `level` or `time` is the colleague's own until some row has a use for it.
        self._in_use = {name for each in bare for name in self._parameters[each]} | {*self._answers}
        headings = enumerate(table.header.line.texts())
        self._unit_columns = [n for n, text in headings if folded(text) in _UNIT_HEADINGS]
        self.warnings: list[Diagnostic] = []

    def read(self, line: Line) -> Expression:
        cell = self._table.sheet.cell(line, self._value)
        given = {
            name: columns
            for name, columns in self._columns.items()
            if any(line.text(column) not in _BLANK_SIGNS for column in columns)
        }
        value: Expression = Name(tuple(cell.text.split(".")), cell.span)
        if cell.text not in self._parameters:
            value = self._expression(line, self._value)
        if isinstance(value, Name) and value.dotted in self._parameters:
            taken = [name for name in self._parameters[value.dotted] if name in given]
            value = Call(value, self._arguments(line, taken), cell.span)
            unused = [name for name in given if name not in taken]
            self._warn(line, unused, "not_taken", cell)
        elif isinstance(value, Name) and given and _looks_like_mode(value):
            # The checker knows the nearest mode to a misspelt one, and says so for a call.
            value = Call(value, (), cell.span)
        else:
            self._warn(line, [name for name in given if name in self._in_use], "not_bare", cell)
        self._warn_of_scales(line)
        return value

    def _warn_of_scales(self, line: Line) -> None:
        """Other columns are ignored, but 0.5 beside a unit of % does not mean 0.5."""
        for column in self._unit_columns:
            if _SCALE.match(line.text(column).lstrip("/ ")):
                cell = self._table.sheet.cell(line, column)
                unused = warning("tables.unused-cell.unit", cell.span, unit=cell.quoted)
                self.warnings.append(unused)

    def _argument_columns(self, taken: set[int]) -> dict[str, list[int]]:
        names = {folded(name): name for each in self._parameters.values() for name in each}
        found: dict[str, list[int]] = {}
        for column, text in enumerate(self._table.header.line.texts()):
            if column not in taken and (name := names.get(folded(split_unit(text)[0]))):
                found.setdefault(name, []).append(column)
        return found

    def _arguments(self, line: Line, names: list[str]) -> tuple[Argument, ...]:
        columns = {name: self._one_column(line, name) for name in names}
        self._check_time_units(line, list(columns.values()))
        arguments = []
        for name, column in columns.items():
            cell = self._table.sheet.cell(line, column)
            answer = self._answers.get(name, {}).get(folded(cell.text))
            value = Name((answer,), cell.span) if answer else self._expression(line, column)
            arguments.append(Argument(Name((name,), value.span), value, value.span))
        return tuple(arguments)

    def _one_column(self, line: Line, name: str) -> int:
        first, *others = [n for n in self._columns[name] if line.text(n) not in _BLANK_SIGNS]
        if others:
            cell, earlier = (self._table.sheet.cell(line, n) for n in (others[0], first))
            both = [earlier.address, cell.address]
            raise cell.mistake("tables.ambiguous-table.argument", both=both, name=name)
        return first

    def _check_time_units(self, line: Line, columns: list[int]) -> None:
        found = {
            unit: column
            for column in columns
            if (written := self._table.unit(column))
            for unit, pattern in _TIME_UNITS.items()
            if pattern.search(written)
        }
        if len(found) > 1:
            cell = self._table.sheet.cell(line, max(found.values()))
            units = [say(f"tables.time.{unit}") for unit in found]
            raise cell.mistake("tables.ambiguous-table.time_units", units=units)

    def _expression(self, line: Line, column: int) -> Expression:
        cell = self._table.sheet.cell(line, column)
        if self._table.sheet.separator == "," and column == self._value:
            _check_not_split(cell, line.text(column + 1))
        found = self._numbers.quantity(cell)
        if column in self._scaled and not (found and found.suffix == "%"):
            heading = self._table.heading(column).quoted
            raise cell.mistake("tables.ambiguous-table.scale", header=heading, cell=cell.quoted)
        if found is None or found.suffix not in ("", "%"):
            return _parsed(cell)
        spelling = found.spelling + found.suffix
        value = number_from(spelling) if cell.number is None else cell.number
        if not 0 < value < math.inf:
            return parse_value(spelling, cell.span)  # It refuses what is too large or too small.
        return Number(value, spelling, cell.span)

    def _warn(self, line: Line, names: list[str], cause: str, value: Cell) -> None:
        for name in names:
            cell = self._table.sheet.cell(line, self._columns[name][0])
            key = f"tables.unused-cell.{cause}"
            self.warnings.append(warning(key, cell.span, argument=name, value=value.quoted))


def _parameters() -> dict[str, tuple[str, ...]]:
    """The arguments of each law and handbook mode that columns can give."""
    found = {name: tuple(law.parameters) for name, law in LAWS.items()}
    for name, by_phase in handbook.modes().items():
        mode = next(iter(by_phase.values()))
        found[name] = ("P1", *(coefficient.name for coefficient in mode.coefficients))
    return found


def _answers() -> dict[str, dict[str, str]]:
    """The words that each of the handbook's arguments takes, by their folded spelling."""
    words = {c.name: [*c.answers] for each in handbook.coefficients().values() for c in each}
    words["P1"] = ["low", "high"]
    return {name: {folded(word): word for word in each} for name, each in words.items()}


def _parsed(cell: Cell) -> Expression:
    if cell.text.casefold() in ("n/a", "nan"):
        raise cell.mistake("tables.bad-cell.not_value", cell=cell.quoted)
    try:
        return parse_value(cell.text, cell.span)
    except ModelError as fault:
        cause = fault.diagnostics[0]
        refusal = cell.mistake(
            "tables.bad-cell.unparsed", hint=cause.hint, cell=cell.quoted, cause=cause.message
        )
        raise ModelError(refusal.diagnostics[0]._replace(code=cause.code)) from fault


def _looks_like_mode(name: Name) -> bool:
    return len(name.parts) == 2 and name.parts[0] in handbook.categories()


def _check_not_split(cell: Cell, following: str) -> None:
    if _LOST_DECIMALS.fullmatch(f"{cell.text},{following}"):
        raise cell.mistake("tables.ambiguous-table.split", whole=cell.text, fraction=following)
