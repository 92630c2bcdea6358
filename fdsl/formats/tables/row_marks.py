"""Signs that a row's author may not mean it to count."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence

from fdsl.formats.tables.cells import ERROR_VALUES, Cell, Line, Sheet

_REMARK = re.compile(r"[#＃]+\s+[^\d\s]|//")
_HASH = ("#", "＃")


def is_remark(line: Line) -> bool:
    """`# …` alone in its row, or set off by a space. `#1` may be the number of a shot."""
    first, *others = filter(None, line.texts())
    if first in ERROR_VALUES:
        return False
    return bool(_REMARK.match(first)) or (not others and first.startswith((*_HASH, "```")))


def struck(sheet: Sheet, lines: Sequence[Line], columns: Collection[int]) -> Iterator[Cell]:
    for line in lines:
        looks = line.looks or {}
        found = [n for n in columns if n in looks and looks[n].struck]
        if found:
            yield sheet.cell(line, min(found))


def hidden(sheet: Sheet, lines: Sequence[Line], column: int) -> Iterator[Cell]:
    return (sheet.cell(line, column) for line in lines if line.hidden)


def commented(sheet: Sheet, lines: Sequence[Line]) -> Iterator[Cell]:
    """Rows that start with `#`, unless the whole column is written so."""
    column = min((line.first_column for line in lines), default=0)
    filled = [line for line in lines if line.text(column) not in ("", *ERROR_VALUES)]
    marked = [line for line in filled if line.text(column).startswith(_HASH)]
    if len(marked) < len(filled):
        yield from (sheet.cell(line, column) for line in marked)
