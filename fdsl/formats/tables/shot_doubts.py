"""What the numbers of a test record say about its own shape: totals and tallies."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from fdsl.assess.record import Row
from fdsl.formats.tables.cells import Line
from fdsl.formats.tables.table import Table


class _Sum:
    """A run of rows, added up."""

    def __init__(self, rows: Sequence[Row] = ()) -> None:
        self.count = self.trials = self.responses = 0
        self.stimuli, self.low, self.high = 0.0, math.inf, -math.inf
        for row in rows:
            self.add(row)

    def add(self, row: Row) -> None:
        self.count += row.trials > 0
        self.trials += row.trials
        self.responses += row.responses
        self.stimuli += row.stimulus
        self.low, self.high = min(self.low, row.stimulus), max(self.high, row.stimulus)

    def is_given_by(self, row: Row, is_labelled: bool) -> bool:
        """Counts can add up by chance, so the row must also be no next level of the test."""
        if self.count < 2 or (row.trials, row.responses) != (self.trials, self.responses):
            return False
        if is_labelled or (self.responses > 0 and self.low < row.stimulus < self.high):
            return True
        is_mixed = 0 < self.responses < self.trials
        return (
            self.count > 2
            and is_mixed
            and (self.count > 3 or row.stimulus == 0 or math.isclose(row.stimulus, self.stimuli))
        )


def totals(rows: Sequence[Row], labelled: Sequence[bool]) -> Iterator[int]:
    """The rows that add up all the others, those since the last total, or those of their group.

    A row is `labelled` if it has words that set it apart from its neighbours.
    """
    if rows and _Sum(rows[1:]).is_given_by(rows[0], labelled[0]):
        yield 0
        return
    whole, part, group = _Sum(), _Sum(), _Sum()
    for index, row in enumerate(rows):
        if any(each.is_given_by(row, labelled[index]) for each in (whole, part, group)):
            yield index
            part, group = _Sum(), _Sum()
            continue
        if row.group != rows[index - 1].group:
            group = _Sum()
        for each in (whole, part, group):
            each.add(row)


def labelled_rows(table: Table, lines: Sequence[Line], columns: Sequence[int]) -> list[bool]:
    """Whether each row has words of its own, left of the figures, under two rows that agree."""
    left = [n for n in table.free_columns() if n < min(columns)]
    texts = [tuple(line.text(n) for n in left) for line in lines]
    return [
        n > 1 and texts[n - 2] == texts[n - 1] != own and own not in texts[n + 1 : n + 2]
        for n, own in enumerate(texts)
    ]


def tally_column(table: Table, lines: Sequence[Line], rows: Sequence[Row]) -> int | None:
    """A column that may count the shots, where each level has one row for each outcome."""
    pairs = {(row.group, row.stimulus, row.responses) for row in rows}
    if len(pairs) < len(rows) or len(pairs) - len({pair[:2] for pair in pairs}) < 2:
        return None
    for column in table.free_columns():
        texts = [line.text(column) for line in lines]
        if column > min(table.account.meanings) and all(map(str.isdecimal, texts)):
            numbers = [float(text) for text in texts]
            is_serial = numbers == sorted(set(numbers))
            if not is_serial and len(set(numbers)) > 1:
                return column
    return None
