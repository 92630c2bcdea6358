"""Writing one cell: a figure as a number that looks as the report prints it, and text as text."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

import xlsxwriter

from fdsl.base import plain
from fdsl.report.document import Line, Piece, pieces

Sheet = Any
"""A worksheet of XlsxWriter, which has no type annotations."""

LINE_HEIGHT = 17
MARGIN = 6
"""In characters: an indent, and what a wide typeface or Excel's 2E-06 for 2e-6 takes."""

_LONGEST_TEXT = 32_000
_LONGEST_AROUND_A_NUMBER = 40
_NUMBER = re.compile(r"([^\d.−-]*)([-−]?\d[\d,]*(?:\.(\d+))?(e[-+]?\d+)?)(%?)(.*)")
_BLUE, _MUTED = "#1D5FA8", "#58636F"
_HEADING = {"bold": True, "text_wrap": False, "valign": "bottom"}
_LOOKS: dict[str, dict[str, object]] = {
    "plain": {},
    "strong": {"bold": True},
    "aside": {"font_color": _MUTED},
    "link": {"font_color": _BLUE, "underline": True},
    "title": {**_HEADING, "font_size": 16},
    "chapter": {**_HEADING, "font_size": 13, "bottom": 1, "bottom_color": _BLUE},
    "section": _HEADING,
    "head": {"bold": True, "bg_color": "#E6EFFA", "bottom": 1, "valign": "bottom"},
    "input": {"font_color": "#0000FF", "locked": False},
    "remark": {"font_color": "#855100", "text_wrap": False},
    "pass": {"font_color": "#1A6B3C", "bg_color": "#E6F4EA"},
    "fail": {"font_color": "#B3261E", "bg_color": "#FDEBE9", "bold": True},
    "caution": {"font_color": "#855100", "bg_color": "#FDF2DC"},
    "neutral": {"font_color": _MUTED},
}
_FLUSH = ("title", "chapter", "section", "remark")
_TALLEST_ROW = 409
_TONES = ("fail", "caution", "pass")


class Number(NamedTuple):
    """`shape` is a format of Excel's. A unit or a sign such as ≤ is part of it."""

    value: float
    shape: str


class Cells:
    def __init__(self, book: xlsxwriter.Workbook) -> None:
        self._book = book
        self.format = cache(self._format)

    def _format(self, look: str, align: str = "left", shape: str = "@") -> Any:
        """In the shape `@`, text stays text even when the cell is edited."""
        usual = {"valign": "top", "text_wrap": True, "align": align, "num_format": shape}
        # A head on the right leaves room for the filter's button.
        indent = 2 if (look, align) == ("head", "right") else int(look not in _FLUSH)
        return self._book.add_format(usual | {"indent": indent} | _LOOKS[look])

    def line(
        self, sheet: Sheet, row: int, column: int, line: Line, align: str, look: str = "plain"
    ) -> None:
        styles = {each.style for each in pieces(line) if isinstance(each, Piece)}
        look = next((each for each in _TONES if each in styles), look)
        if number := number_in(line):
            sheet.write_number(row, column, number.value, self.format(look, align, number.shape))
        else:
            self.text(sheet, row, column, words(line), look, align)

    def text(
        self, sheet: Sheet, row: int, column: int, text: str, look: str, align: str = "left"
    ) -> None:
        text = plain.clipped(plain.for_xml(text), _LONGEST_TEXT)
        # Excel shows a long text as #### in the shape `@`.
        form = self.format(look, align, "@" if len(text) < 256 else "General")
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for XML.
            sheet.write_rich_string(row, column, "<", "r", text[2:], form)
        elif text:
            sheet.write_string(row, column, text, form)
        else:
            sheet.write_blank(row, column, None, form)


def fit_row(sheet: Sheet, row: int, texts: Iterable[str], widths: Iterable[int]) -> None:
    """Make it high enough for texts in columns of these widths, which not every program does."""
    sizes = zip(map(plain.width, texts), widths, strict=True)
    lines = max(-(-size // (width - MARGIN)) for size, width in sizes)
    if lines > 1:
        sheet.set_row(row, min(LINE_HEIGHT * lines, _TALLEST_ROW))


def words(line: Line) -> str:
    if isinstance(line, Piece):
        return f"{line.text} {line.label}" if line.label else line.text
    return line if isinstance(line, str) else "".join(map(words, line))


def number_in(line: Line) -> Number | None:
    """The figure that the line starts with, if only a few words of ours follow it."""
    first, *rest = pieces(line) or [""]
    if not isinstance(first, Piece) or first.style not in ("number", "share", "aside"):
        return None
    if any(isinstance(each, Piece) and each.style not in ("aside", *_TONES) for each in rest):
        return None
    return _number(first, words(rest))


@lru_cache(maxsize=4096)
def _number(figure: Piece, remark: str) -> Number | None:
    if not (found := _NUMBER.fullmatch(figure.text)):
        return None
    before, digits, decimals, power, percent, after = found.groups("")
    if figure.value is None and (before or after or percent):
        return None
    shown = float(digits.replace(",", "").replace("−", "-"))
    value = shown if figure.value is None else figure.value
    half_a_digit = 0.501 * float(f"1{power}") / 10 ** len(decimals)
    is_as_shown = abs(value * (100 if percent else 1) - shown) <= half_a_digit
    # Excel keeps 15 digits, and nothing nearer to 0 than this.
    is_held = math.isfinite(value) and len(decimals) < 15 and not 0 < abs(value) < 2.3e-308
    if not is_held or len(before + after + remark) > _LONGEST_AROUND_A_NUMBER:
        return None
    if percent and before in ("<", ">"):
        return Number(value, _literal(figure.text))
    if not is_as_shown:
        return None
    shape = f"0.{'0' * len(decimals)}".rstrip(".") + ("E+00" if power else "") + percent
    return Number(value, _literal(before) + shape + _literal(after + remark))


def _literal(text: str) -> str:
    return "".join(f"\\{each}" for each in plain.for_xml(text))
