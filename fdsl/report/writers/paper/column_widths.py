"""Sharing a page's width among a table's columns, the same on every machine."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from fdsl.base import plain
from fdsl.report.drawing import text
from fdsl.report.writers.paper.elements import (
    CELL_PADDING,
    GAP,
    TABLE_TYPE,
    Cell,
    Drawing,
    Grid,
    Run,
)

# A line may break at a space, after a word's hyphen, and between two Chinese characters.
WORD = re.compile(r"[A-Za-z]+-(?=[A-Za-z])|[^\s\u2e80-\uffef]+|\S")
_SMALL_TYPE, _SMALLEST_TYPE = 7, 6.5
_FIXED_PITCH = 0.605
# In ems: a longer word is broken, a longer line is wrapped, and prose is not set narrower.
_LONGEST_WORD, _LONGEST_LINE, _NARROWEST_PROSE = 15, 45, 6
_EASY_PROSE = 14
_SHORT_HEAD, _SLACK = 3, 0.15


def fitted(
    head: Sequence[Cell],
    rows: Sequence[Sequence[Cell]],
    room: float,
    foot: Sequence[Sequence[Cell]] = (),
) -> Grid:
    """A table as wide as the room. Its type is made smaller before any word is broken."""
    count = sum(cell.span for cell in head or rows[0])
    least, most = [1.0] * count, [1.0] * count
    for row in (head, *rows, *foot):
        column = 0
        for cell in row:
            if cell.span == 1:
                word, line = _extent(cell, is_head=row is head)
                least[column], most[column] = max(least[column], word), max(most[column], line)
            column += cell.span
    sides = [cell.align for cell in head or rows[0]]
    apart = [x for x in range(1, len(sides)) if sides[x - 1 : x + 1] == ["right", "left"]]
    paddings = [min(2 * CELL_PADDING + GAP * (x in apart), room / count / 2) for x in range(count)]
    inside = room - sum(paddings)
    easy = sum(max(low, min(high, _EASY_PROSE)) for low, high in zip(least, most, strict=True))
    size = min(max(inside / easy, _SMALL_TYPE), max(inside / sum(least), _SMALLEST_TYPE))
    size = min(int(2 * size) / 2, TABLE_TYPE)
    shares = _shared(least, most, inside / size)
    widths = [each * size + padding for each, padding in zip(shares, paddings, strict=True)]
    return Grid("ruled", head, rows, foot, widths, size, set_apart=apart)


@lru_cache(maxsize=8192)
def ems(run: Run, bold: bool = False) -> float:
    if run.style == "code":
        return plain.width(run.text) * _FIXED_PITCH
    is_bold = bold or "strong" in run.emphasis or run.style not in ("plain", "number", "aside")
    return text.width(run.text, is_bold) / text.SIZE


def _extent(cell: Cell, is_head: bool) -> tuple[float, float]:
    """The least width that the cell needs, and the most that it can use, in ems."""
    word = line = 0.0
    for each in cell.content:
        longest, whole = _inline_extent(each, is_head)
        word, line = max(word, longest), line + whole
    if is_head:  # A head wraps sooner than widen its column.
        least = max(word, min(line, _SHORT_HEAD)) + _SLACK
        return least, max(least, min(line, 2 * _SHORT_HEAD) + _SLACK, line / 2)
    # Word rounds a column's width, so text that only just fits would wrap.
    word = max(word, min(line, _NARROWEST_PROSE)) + _SLACK
    return word, max(word, min(line, _LONGEST_LINE))


@lru_cache(maxsize=8192)
def _inline_extent(inline: Run | Drawing, bold: bool) -> tuple[float, float]:
    if isinstance(inline, Drawing):
        return inline.width / _SMALLEST_TYPE, inline.width / _SMALLEST_TYPE
    found = (ems(inline._replace(text=each), bold) for each in WORD.findall(inline.text))
    return min(max(found, default=0), _LONGEST_WORD), ems(inline, bold)


def _shared(least: Sequence[float], most: Sequence[float], room: float) -> list[float]:
    if sum(most) <= room:
        spare = (room - sum(most)) / 2
        return [each + spare / len(most) + spare * each / sum(most) for each in most]
    if sum(least) >= room:
        return _trimmed(least, room)
    # By the square root, a column that is nearly wide enough is not starved by a long one.
    widths, wanting = [*least], {i for i in range(len(least)) if most[i] > least[i]}
    while wanting:
        spare = room - sum(widths)
        weights = {i: (most[i] - least[i]) ** 0.5 for i in sorted(wanting)}
        shares = {i: spare * weight / sum(weights.values()) for i, weight in weights.items()}
        content = {i for i in wanting if least[i] + shares[i] >= most[i]}
        for index in content or wanting:
            widths[index] = min(least[index] + shares[index], most[index])
        wanting -= content or set(wanting)
    return widths


def _trimmed(widths: Sequence[float], room: float) -> list[float]:
    """Only the widest columns give way, so that figures stay whole."""
    for index, width in enumerate(sorted(widths)):
        cap = room / (len(widths) - index)
        if width >= cap:
            break
        room -= width
    return [min(each, cap) for each in widths]
