"""Units that stand outside a table, in a title, a note or an upper row of its header."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from fdsl.base.units import unit_named
from fdsl.formats.tables.cells import Line
from fdsl.formats.tables.headers import UNIT_HEADINGS
from fdsl.formats.tables.measures import NUMBER, is_unit, measure_in, unit_at_end
from fdsl.formats.tables.table import Table

_LABELLED = re.compile(
    rf"(?:^|[\s(（])(?:{'|'.join(UNIT_HEADINGS)})\s*[:：]\s*(.+?)[)）]?$", re.IGNORECASE
)
_OF_ONE_FIGURE = re.compile(r"\b(once|twice|target|limit)\b|目标|指标", re.IGNORECASE)


def captions(table: Table, lines: Sequence[Line], column: int) -> Iterator[tuple[str, bool]]:
    """Each unit that may be that of the column, and whether it is labelled as a unit."""
    read, head = {line.row for line in lines}, table.header.line.row
    for cell in table.cells_outside(lines):
        found = _LABELLED.search(cell.text)
        if found and (is_unit(found[1]) or (found[1] != "1" and measure_in(found[1]))):
            yield found[1], True
    for line in table.sheet.lines:
        is_text = table.account.reasons.get(line.row) in ("above", "note", None)
        # In a row such as `Mission (h), 8760`, the unit has a number of its own.
        if (
            line.row in read
            or line.row == head
            or not is_text
            or any(map(NUMBER.fullmatch, line.texts()))
        ):
            continue
        filled = line.filled_columns()
        is_title = line.row < head and not filled[1:]
        for nearest in [each for each in filled if each <= column or is_title][-1:]:
            ending = unit_at_end(line.text(nearest))
            if ending and _is_telling(ending.written, line.text(nearest)):
                yield ending.written, False


def _is_telling(unit: str, text: str) -> bool:
    """Standing bare, `1e-6/h` is as often a target as a unit, and `year` or `fit` only a word."""
    if _OF_ONE_FIGURE.search(text) or unit == "1":
        return False
    if re.search(rf"(\bin |乘以|[(（\[]){re.escape(unit)}", text):
        return True
    return is_unit(unit) and not (unit[0].isdecimal() or (unit_named(unit) and not unit.isupper()))
