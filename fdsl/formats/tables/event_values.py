"""The value in a row of an event table, with the arguments that its other columns give."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property

from fdsl import handbook
from fdsl.base.diagnostics import Diagnostic, ModelError, warning
from fdsl.base.units import PURE, RATE, read_unit
from fdsl.formats.tables.cell_numbers import NumberReader
from fdsl.formats.tables.cells import BLANK_SIGNS, Cell, Line
from fdsl.formats.tables.event_records import RECORD_LAW, has_record, record_columns
from fdsl.formats.tables.event_units import NO_PROBABILITY, UnitReader
from fdsl.formats.tables.headers import folded, is_near, means, split_unit
from fdsl.formats.tables.hyphens import check_hyphens
from fdsl.formats.tables.measures import Measure, measure_in
from fdsl.formats.tables.table import Table
from fdsl.laws import LAWS
from fdsl.syntax.nodes import Argument, Brackets, Call, Expression, Name, Number, Quantity
from fdsl.syntax.parser import parse_value
from fdsl.syntax.spelling import number_from

_LOST_DECIMALS = re.compile(r"0,0*[1-9][0-9]*%?|[0-9]+,[0-9]+[eE]-[0-9]+")
_FIGURE = re.compile(r"[0-9.,]+([eE][-+]?[0-9]+)? ?(%|/?[^\W\d]+)?")
_ZERO = re.compile(r"0([.,]0*)?([eE][-+]?0+)?")
_CALLED_RATE = re.compile(
    r"(failure )?rate|lambda|λ|frequency|initiator|失效率|故障率|频率", re.IGNORECASE
)
_SAYS_PROBABILITY = re.compile(r"prob|概率|pfd", re.IGNORECASE)
_REVISED = re.compile(r"^(revised|new|updated|corrected|修正后?|更新后?|新)")
_LAWS_BY_ANY_CASE = ("exponential", "weibull", "repairable", "lognormal")
"""A spreadsheet capitalises these by itself, and no `let` is likely to be called so."""
_OWN_SHARES = {each: measure_in(each) for each in ("‰", "ppm", "ppb")} | {
    "per demand": Measure("1")
}
"""What may follow a probability in its own cell, beyond what the language reads."""
_OTHER_NAMES = {
    "coverage": "^ptc$|覆盖率",
    "repair_time": "^(mttr|mrt|mdt)$|修复|维修时间",
    "on_demand": "需求|启动失[效败]",
}
"""What the field calls the optional arguments without which a figure comes out too low."""
_DIVISION = re.compile(r"[0-9.]+([eE][-+]?[0-9]+)? ?/ ?[^\W\d]+")
_FIRST_WORDS = re.compile(r"[ _]+(?:in )?")


class ValueReader:
    """`roles` are the columns already spoken for; any other may be an argument's."""

    def __init__(self, table: Table, lines: Sequence[Line], roles: Mapping[str, int]) -> None:
        self._table = table
        self._value = roles.get("value")
        values = [] if self._value is None else [self._value]
        self._of_records = record_columns(table)
        self._parameters = _parameters()
        self._answers = _answers()
        self._headed = {column: table.unit(column) or "" for column in values}
        self._lines = lines
        self._bare = {self._written(line) for line in lines} & self._parameters.keys()
        self._columns = self._argument_columns()
        # A column such as `level` or `time` is the colleague's own until some row has a use for it.
        taken = {name for each in self._bare for name in self._parameters[each]}
        self._in_use = taken | {*self._answers}
        used = {n: name for name in taken & self._columns.keys() for n in self._columns[name]}
        table.account.meanings.update(used)
        self._numbers = table.numbers(lines, [*values, *used])
        dimensions = {n: self._dimension(name) for n, name in sorted(used.items())}
        self._units = UnitReader(
            table, lines, self._value, dict.fromkeys(values, PURE) | dimensions, self._headed
        )
        self._check_other_columns()
        self._rivals = [n for n in table.free_columns() if _is_rival(table, n)]
        self.warnings = [*self._unread_rates(), *self._unread_times()]

    def _unread_rates(self) -> Iterator[Diagnostic]:
        """Other tools keep rates beside the probabilities, with a 0 in the column that is idle."""
        table = self._table
        zeros = [line for line in self._lines if _ZERO.fullmatch(self._written(line))]
        for column in table.free_columns() if self._value is not None else ():
            is_rates = NO_PROBABILITY.search(table.heading(column).text)
            texts = {line.text(column) for line in (zeros if is_rates else self._lines)}
            if is_rates:
                found = {t for t in texts if _FIGURE.fullmatch(t) and not _ZERO.fullmatch(t)}
            else:
                found = {text for text in texts if _CALLED_RATE.fullmatch(text)}
            plain = (n for n in (zeros if is_rates else self._lines) if n.text(column) in found)
            if line := next((n for n in plain if _FIGURE.fullmatch(self._written(n))), None):
                cell, name = table.sheet.cell(line, column), table.reference(column)
                yield warning("tables.unused-cell.rate", cell.span, cell=cell.quoted, column=name)

    def _unread_times(self) -> Iterator[Diagnostic]:
        """A plain `value` beside a `time` that no row uses may be a rate."""
        table = self._table
        if self._value is None or "time" in self._in_use:
            return
        if _SAYS_PROBABILITY.search(table.heading(self._value).text):
            return
        plain = [line for line in self._lines if _FIGURE.fullmatch(self._written(line))]
        for column in self._columns.get("time", ()):
            if line := next((n for n in plain if _FIGURE.fullmatch(n.text(column))), None):
                cell, name = table.sheet.cell(line, column), table.reference(column)
                yield warning("tables.unused-cell.rate", cell.span, cell=cell.quoted, column=name)

    def _written(self, line: Line) -> str:
        """The text of its value. Counts of tests, with no value beside them, are a record."""
        text = "" if self._value is None else line.text(self._value)
        text = "" if text in BLANK_SIGNS else text
        if text.lower() in _LAWS_BY_ANY_CASE:
            return text.lower()
        return text or RECORD_LAW * has_record(line, self._of_records)

    def _given(self, line: Line) -> list[str]:
        """The arguments that it has filled in."""
        return [
            name
            for name, columns in self._columns.items()
            if any(line.text(column) not in BLANK_SIGNS for column in columns)
        ]

    def record(self, line: Line) -> Expression | None:
        """For a row without a value."""
        if not self._written(line):
            return None
        cell = self._table.sheet.cell(line, self._of_records["failures"][0])
        given = self._given(line)
        taken = [name for name in self._parameters[RECORD_LAW] if name in given]
        unused = [name for name in given if name in self._in_use and name not in taken]
        self._warn(line, unused, "not_taken", cell._replace(text=RECORD_LAW))
        return Call(Name((RECORD_LAW,), cell.span), self._arguments(line, taken), cell.span)

    def read(self, line: Line, cell: Cell) -> Expression:
        """`cell` holds the row's value."""
        assert self._value is not None
        given = self._given(line)
        value: Expression = Name(tuple(self._written(line).split(".")), cell.span)
        if self._written(line) not in self._parameters:
            value = self._expression(line, self._value, [self._value])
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
        if isinstance(value, Number):
            self._warn_of_rivals(line, value)
        return value

    def _warn_of_rivals(self, line: Line, value: Number) -> None:
        """`events.csv` has both columns, and an edit to the wrong one would be lost."""
        for column in self._rivals:
            cell = self._table.sheet.cell(line, column)
            with suppress(ValueError):
                if not math.isclose(float(cell.text), value.value, rel_tol=0.05):
                    name = self._table.reference(column)
                    key = "tables.unused-cell.rival"
                    self.warnings.append(warning(key, cell.span, value=value.spelling, column=name))

    def _dimension(self, argument: str) -> int:
        laws = (LAWS[name].parameters for name in sorted(self._bare) if name in LAWS)
        found = (each[argument].dimension for each in laws if argument in each)
        return next((each.power for each in found if not each.relative), PURE)

    def _argument_columns(self) -> dict[str, list[int]]:
        """Those headed by an argument's name, perhaps with a unit: `time (h)`, `time in years`."""
        names = {folded(name): name for each in self._parameters.values() for name in each}
        found: dict[str, list[int]] = {}
        for column in self._table.free_columns():
            text = self._table.heading(column).text
            readings = [(split_unit(text)[0], self._table.unit(column) or "")]
            cuts = (
                (text[: at.start()], text[at.end() :]) for at in _FIRST_WORDS.finditer(text[:60])
            )
            readings += [
                (word, unit) for word, rest in cuts if measure_in(unit := rest.replace("_", " "))
            ]
            for word, unit in readings:
                if name := names.get(folded(word)):
                    found.setdefault(name, []).append(column)
                    # `time/h` is in hours, but `rate/h` is per hour.
                    is_per = self._dimension(name) == RATE and re.search(
                        rf"[/／] ?{re.escape(unit)}$", text
                    )
                    self._headed[column] = f"/{unit}" if is_per and read_unit(f"/{unit}") else unit
                    break
        for name, columns in self._of_records.items():
            for column in (each for each in columns if each not in found.get(name, ())):
                found.setdefault(name, []).append(column)
                self._headed[column] = self._table.unit(column) or ""
        return found

    def _check_other_columns(self) -> None:
        """Refuse a column that may be meant as an argument which a law's row lacks."""
        known = {column for columns in self._columns.values() for column in columns}
        free = [column for column in self._table.free_columns() if column not in known]
        for law in sorted(self._bare & LAWS.keys()):
            rows = [line for line in self._lines if self._written(line) == law]
            lacking = [name for name in self._parameters[law] if name not in self._columns]
            for column in free if lacking else ():
                if self._may_be_argument(column, rows, lacking):
                    heading = self._table.heading(column)
                    raise heading.mistake(
                        "tables.ambiguous-table.near_argument",
                        cell=heading.quoted,
                        law=law,
                        names=lacking,
                        column=self._table.reference(column),
                    )

    def _may_be_argument(self, column: int, rows: list[Line], lacking: list[str]) -> bool:
        """By its header, or because it has figures for this law's rows alone."""
        cells = [text for line in rows if (text := line.text(column)) not in BLANK_SIGNS]
        if not cells:
            return False
        heading, unit = split_unit(self._table.heading(column).text)
        word = folded(heading)
        if any(is_near(word, folded(name)) for name in lacking):
            return True
        if not all(_FIGURE.fullmatch(text) for text in cells):
            return False
        others = _OTHER_NAMES.keys() & lacking
        if "repair_rate" in self._columns:
            others.discard("repair_time")
        if any(re.search(_OTHER_NAMES[name], word) for name in others):
            return True
        words = set(re.findall("[a-z]{4,}", heading.casefold())) - {"rate", "time", "test"}
        if words & {part for name in lacking for part in name.split("_")} or read_unit(unit or ""):
            return True
        filled = sum(line.text(column) not in BLANK_SIGNS for line in self._lines)
        return filled == len(cells) == len(rows) < len(self._lines)

    def _arguments(self, line: Line, names: list[str]) -> tuple[Argument, ...]:
        columns = {name: self._one_column(line, name) for name in names}
        arguments = []
        for name, column in columns.items():
            cell = self._table.sheet.cell(line, column)
            answer = self._answers.get(name, {}).get(folded(cell.text))
            value = (
                Name((answer,), cell.span)
                if answer
                else self._expression(line, column, [*columns.values()])
            )
            arguments.append(Argument(Name((name,), value.span), value, value.span))
        return tuple(arguments)

    def _one_column(self, line: Line, name: str) -> int:
        first, *others = [n for n in self._columns[name] if line.text(n) not in BLANK_SIGNS]
        if others:
            cell, earlier = (self._table.sheet.cell(line, n) for n in (others[0], first))
            both = [earlier.address, cell.address]
            raise cell.mistake("tables.ambiguous-table.argument", both=both, name=name)
        return first

    def _expression(self, line: Line, column: int, used: Sequence[int]) -> Expression:
        cell = self._table.sheet.cell(line, column)
        if self._table.sheet.separator == "," and column == self._value:
            self._check_not_split(cell, line.text(column + 1))
        found = self._numbers.quantity(cell) if column == self._value else None
        if found and (share := _OWN_SHARES.get(found.suffix)):
            return measured(parse_value(found.spelling, cell.span), share, cell)
        value = as_written(cell, self._numbers)
        if isinstance(value, Quantity) or (column == self._value and _is_time_law(value)):
            return value
        measure = self._units.measure(line, column, used)
        if measure is None:
            return value
        self._table.account.note_unit(column, measure.written)
        return measured(value, measure, cell)

    def _check_not_split(self, cell: Cell, following: str) -> None:
        """Where other rows have a decimal point and then a whole number, `0,3` is two cells too."""
        if not _LOST_DECIMALS.fullmatch(f"{cell.text},{following}"):
            return
        is_usual = not following.startswith("0") and self._has_figures_after_points
        if not is_usual and self._table.request.text("decimal") != ".":
            raise cell.mistake("tables.ambiguous-table.split", whole=cell.text, fraction=following)

    @cached_property
    def _has_figures_after_points(self) -> bool:
        assert self._value is not None
        pairs = ((line.text(self._value), line.text(self._value + 1)) for line in self._lines)
        return any(not own.isdecimal() and after[:1].isdecimal() for own, after in pairs)

    def _warn(self, line: Line, names: list[str], cause: str, value: Cell) -> None:
        for name in names:
            cell = self._table.sheet.cell(line, self._columns[name][0])
            key = f"tables.unused-cell.{cause}"
            self.warnings.append(warning(key, cell.span, argument=name, value=value.quoted))


def _is_rival(table: Table, column: int) -> bool:
    """Whether its header says probability as plainly as that of the column which is read."""
    roles = (*table.layout.roles.items(), *table.layout.fallbacks)
    words = [word for role, each in roles if role == "value" for word in each]
    return means(_REVISED.sub("", folded(table.heading(column).text)), words)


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


def as_written(cell: Cell, numbers: NumberReader) -> Expression:
    found = numbers.quantity(cell)
    unit = read_unit(found.suffix) if found and found.suffix else None
    if found is None or not (unit or found.suffix in ("", "%")):
        return _parsed(cell)
    if unit and _DIVISION.fullmatch(cell.text):
        return _parsed(cell)  # The model may have an `h` of its own.
    spelling = found.spelling + ("" if unit else found.suffix)
    value = number_from(spelling) if cell.number is None else cell.number
    # The parser refuses what is too large or too small.
    number = (
        Number(value, spelling, cell.span)
        if 0 < value < math.inf
        else parse_value(spelling, cell.span)
    )
    return Quantity(number, unit, cell.span) if unit else number


def _parsed(cell: Cell) -> Expression:
    if cell.text.casefold() in ("n/a", "nan"):
        raise cell.mistake("tables.bad-cell.not_value", cell=cell.quoted)
    try:
        value = parse_value(cell.text, cell.span)
    except ModelError as fault:
        cause = fault.diagnostics[0]
        # Advice on names and logic would mislead for `~1e-3` or `1.0 E-3`.
        hint = cause.hint if re.search(r"^[^\W\d]|\*\*|10-", cell.text) else None
        refusal = cell.mistake(
            "tables.bad-cell.unparsed", hint=hint, cell=cell.quoted, cause=cause.message
        )
        raise ModelError(refusal.diagnostics[0]._replace(code=cause.code)) from fault
    check_hyphens(cell, value)
    return value


def _is_time_law(value: Expression) -> bool:
    """It gives a probability, whatever the column's other rows hold."""
    name = value.function if isinstance(value, Call) else value
    return isinstance(name, Name) and name.dotted in LAWS and "time" in LAWS[name.dotted].parameters


def measured(value: Expression, measure: Measure, cell: Cell) -> Expression:
    span = cell.span
    if measure.unit:
        amount = value if isinstance(value, Number) else Brackets(value, span)
        return Quantity(amount, measure.unit, span, of_column=True)
    if not measure.exponent:
        return value
    is_percentage = isinstance(value, Number) and value.spelling.endswith("%")
    if is_percentage and measure.exponent == -2:
        return value
    if is_percentage or not isinstance(value, Number):
        raise cell.mistake(
            "tables.ambiguous-table.scaled_formula", cell=cell.quoted, unit=measure.written
        )
    return parse_value(f"{Decimal(value.spelling).scaleb(measure.exponent):g}", span)


def _looks_like_mode(name: Name) -> bool:
    return len(name.parts) == 2 and name.parts[0] in handbook.categories()
