"""Units that stand outside a table, in a title, a note or an upper row of its header."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from fdsl.base.units import TIME, unit_named
from fdsl.formats.tables.cells import Line
from fdsl.formats.tables.headers import UNIT_HEADINGS
from fdsl.formats.tables.measures import NUMBER, is_unit, measure_in, unit_at_end
from fdsl.formats.tables.table import Table

_LABELLED = re.compile(
    rf"(?:^|[\s(（])(?:{'|'.join(UNIT_HEADINGS)})\s*[:：]\s*(.+?)[)）]?$", re.IGNORECASE
)


def captions(table: Table, lines: Sequence[Line]) -> Iterator[tuple[str, bool]]:
    """Each unit, and whether it is labelled as one. None says what column it is of."""
    # In a row such as `Mission (h), 8760`, the unit has a number of its own.
    read = {line.row for line in lines}
    others = (line for line in table.sheet.lines if line.row not in read)
    own = {line.row for line in others if any(map(NUMBER.fullmatch, line.texts()))}
    own.add(table.header.line.row)
    for cell in table.cells_outside(lines):
        row = int(cell.row)
        if found := _LABELLED.search(cell.text):
            if is_unit(found[1]) or (found[1] != "1" and measure_in(found[1])):
                yield found[1], True
        elif row not in own and table.account.reasons.get(row) in ("above", "note", None):
            ending = unit_at_end(cell.text)
            if ending and _is_telling(ending.written, cell.text):
                yield ending.written, False


def _is_telling(unit: str, text: str) -> bool:
    """Standing bare, `1e-6/h` is as often a target as a unit, and `year` only a word."""
    if NUMBER.fullmatch(unit) or re.match("1[eE]", unit):
        return bool(re.search(rf"(乘以|[(（]){re.escape(unit)}", text)) and unit != "1"
    is_time = (found := unit_named(unit)) and found.dimension == TIME
    return is_unit(unit) and not (is_time and not re.search(rf"(in |[(（]){unit}", text))
