"""The unit of each figure in a table of events: stated, headed, shown, or in a column of units."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from fdsl.base.diagnostics import ModelError
from fdsl.base.units import PURE, RATE, TIME
from fdsl.formats.tables.captions import captions
from fdsl.formats.tables.cells import BLANK_SIGNS, Cell, Line, quoted
from fdsl.formats.tables.headers import UNIT_HEADINGS, folded, means, split_unit
from fdsl.formats.tables.measures import (
    NUMBER,
    Measure,
    has_scale,
    is_per_time,
    is_unit,
    measure_in,
    mentions_time,
)
from fdsl.formats.tables.table import Table
from fdsl.formats.tables.xlsx_styles import shown_beside

_ARGUMENTS = {PURE: "unit", RATE: "rate_unit", TIME: "time_unit"}
UNIT_ARGUMENTS = tuple(_ARGUMENTS.values())
NO_PROBABILITY = re.compile(
    r"(?<![a-z])(rate|lambda|frequency|mt[bt][fr]|fits?|fpmh)(?![a-z])|λ|失效率|故障率|频率",
    re.IGNORECASE,
)
_TIME_LETTERS = frozenset("hdsya")
PER_DEMAND = re.compile(r"demand|probab|需求|概率", re.IGNORECASE)


class UnitReader:
    """`figures` has the dimension of each column of figures, and `headed` its header's unit."""

    def __init__(
        self,
        table: Table,
        lines: Sequence[Line],
        value: int | None,
        figures: Mapping[int, int],
        headed: Mapping[int, str],
    ) -> None:
        self._table, self._value, self._figures, self._headed = table, value, figures, headed
        self._stated = {
            power: self._read_argument(name, power) for power, name in _ARGUMENTS.items()
        }
        self._owners: dict[int, int | None] = {}
        """Each column of units, with the column that it serves if its header or place says so."""
        self._unsure: set[int] = set()
        """Those of them that may as well serve a column which is not read."""
        self._lines = lines
        self._captions = {column: [*captions(table, lines, column)] for column in figures}
        for column in table.free_columns():
            self._consider(column, {line.text(column) for line in lines} - BLANK_SIGNS)
        table.account.meanings.update(dict.fromkeys(self._owners, "unit"))

    def measure(self, line: Line, column: int, used: Sequence[int]) -> Measure | None:
        """That of one of the `used` cells of a row, if the cell holds no unit itself."""
        cell = self._table.sheet.cell(line, column)
        is_pure_argument = column != self._value and self._figures[column] == PURE
        stated = None if is_pure_argument else self._stated[self._figures[column]]
        beside = [line.text(n) for n in self._owners if self._serves(line, n, used) == column]
        shown = shown_beside(cell.look.number_format) if cell.kind == "number" else ""
        found = [stated] if stated else []
        for text in filter(None, (self._headed.get(column), *beside, shown)):
            if stated and stated.equals(Measure("1")):
                continue
            measure = measure_in(text)
            # A format that only shows a scale, or a row with a bare `1e-6`, may mean nothing by it.
            is_vague = bool(
                measure and measure.exponent and (text is shown or NUMBER.fullmatch(text))
            )
            if measure and (found or not is_vague):
                found.append(measure)
            elif not stated and self._could_matter(text, column, used):
                variant = "shown" if text is shown else "scale"
                raise self._doubt(variant, cell, column, unit=quoted(text))
        for other in found[1:]:
            if not other.equals(found[0]):
                units = [found[0].written, other.written]
                raise cell.mistake(
                    "tables.ambiguous-table.two_units", cell=cell.quoted, units=units
                )
        if not (found or is_pure_argument) and NUMBER.fullmatch(cell.text):
            self._check_captions(cell, column)
        if column == self._value and not stated:
            self._check_is_probability(cell, found, beside)
        return found[0] if found else None

    def _read_argument(self, name: str, power: int) -> Measure | None:
        text = self._table.request.text(name)
        if text is None:
            return None
        measure = measure_in(text)
        if not measure or (measure.unit.dimension if measure.unit else PURE) != power:
            raise self._table.request.mistake(f"tables.bad-argument.{name}_of_events", name)
        return measure

    def _consider(self, column: int, texts: set[str]) -> None:
        heading = split_unit(self._table.heading(column).text)[0]
        left = column - 1 if column - 1 in self._figures else None
        if (owner := self._named_owner(folded(heading))) is not None:
            self._owners[column] = owner
            return
        follows_others = left is None and column > 0 and self._holds_numbers(column - 1)
        if follows_others and NO_PROBABILITY.search(self._table.heading(column - 1).text):
            return
        if means(heading, UNIT_HEADINGS):
            # As often, this is the unit of a plant, or a department.
            if any(map(is_unit, texts)) or (left is not None and texts & _TIME_LETTERS):
                self._owners[column] = None
                self._unsure.update([column] * follows_others)
        elif measures := _measures_among(texts):
            only_times = all(each.unit and each.unit.dimension == TIME for each in measures)
            if not only_times or (left is not None and self._figures[left] == TIME):
                self._owners[column] = left
                self._unsure.update([column] * (left is None))

    def _holds_numbers(self, column: int) -> bool:
        texts = {line.text(column) for line in self._lines} - BLANK_SIGNS
        return bool(texts) and all(map(NUMBER.fullmatch, texts))

    def _named_owner(self, word: str) -> int | None:
        """The column that a header such as `rate unit` or `Unit of time` names."""
        for column in self._figures:
            own = {folded(split_unit(self._table.heading(column).text)[0])}
            own.add(folded(self._table.account.meanings[column]))
            for unit in UNIT_HEADINGS:
                if any(word in (name + unit, unit + name, f"{unit}of{name}") for name in own):
                    return column
        return None

    def _serves(self, line: Line, column: int, used: Sequence[int]) -> int | None:
        text = line.text(column)
        if text in BLANK_SIGNS:
            return None
        if (owner := self._owners[column]) is not None:
            return owner
        if not is_unit(text) and text not in _TIME_LETTERS:
            return self._value if PER_DEMAND.search(text) else None
        measure = measure_in(text)
        power = measure.unit.dimension if measure and measure.unit else None
        fitting = [n for n in used if n == self._value or self._figures[n] == power]
        if len(self._owners) > 1 and column - 1 in self._figures:
            return column - 1
        if len(fitting) == 1 and column not in self._unsure:
            return fitting[0]
        cell, name = self._table.sheet.cell(line, column), self._table.reference(column)
        raise cell.mistake("tables.ambiguous-table.whose_unit", cell=cell.quoted, column=name)

    def _could_matter(self, text: str, column: int, used: Sequence[int]) -> bool:
        """`per demand` and `cycles` change no number. `kh` and `per reactor year` would."""
        if has_scale(text):
            return True
        if self._figures[column] == PURE:
            return is_per_time(text, by_adverb=False)
        others = (measure_in(self._headed.get(n, "")) for n in used)
        return (
            mentions_time(text) or is_per_time(text) or any(each and each.unit for each in others)
        )

    def _check_captions(self, cell: Cell, column: int) -> None:
        heading = self._table.heading(column).text
        for text, is_labelled in self._captions[column]:
            measure = measure_in(text)
            power = measure.unit.dimension if measure and measure.unit else PURE
            # A title may well say `per flight hour` of the top event, over true probabilities.
            may_be_rate = column == self._value and (is_labelled or not PER_DEMAND.search(heading))
            if power == RATE or is_per_time(text):
                is_of_column = may_be_rate or self._figures[column] == RATE
            else:
                is_of_column = power == self._figures[column]
            if is_of_column:
                raise self._doubt("caption", cell, column, unit=quoted(text))

    def _check_is_probability(self, cell: Cell, found: list[Measure], beside: list[str]) -> None:
        assert self._value is not None
        heading = self._table.heading(self._value).text
        said = " ".join([heading, self._headed.get(self._value, ""), *beside])
        if found and found[0].unit:
            raise self._doubt("not_probability", cell, self._value, unit=quoted(found[0].written))
        is_called_rate = NO_PROBABILITY.search(heading) or is_per_time(heading)
        if is_per_time(heading, by_adverb=False) or (
            is_called_rate and not PER_DEMAND.search(said)
        ):
            raise self._doubt("not_probability", cell, self._value, unit=quoted(heading))

    def _doubt(self, variant: str, cell: Cell, column: int, unit: str) -> ModelError:
        power = self._figures[column]
        if power == PURE and column != self._value:
            return cell.mistake(
                "tables.ambiguous-table.scaled_argument", cell=cell.quoted, unit=unit
            )
        example = {PURE: "%", RATE: "FIT", TIME: "years"}[power]
        key = f"tables.ambiguous-table.{variant}"
        return cell.mistake(
            key, cell=cell.quoted, unit=unit, argument=_ARGUMENTS[power], example=example
        )


def _measures_among(texts: set[str]) -> list[Measure]:
    """The units in a column, if that is what it mostly holds. `1e-6/h` is a figure of its own."""
    bare = (text for text in texts if is_unit(text) and not re.match(r"(?!1/)[0-9]", text))
    found = [measure for text in bare if (measure := measure_in(text))]
    return found if 2 * len(found) > sum(not PER_DEMAND.search(text) for text in texts) else []
