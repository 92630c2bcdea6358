"""Numbers in cells, with either decimal mark and with or without thousands marks."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from fdsl.formats.tables.cells import Cell

_OTHER_MARK = {".": ",", ",": "."}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOWERED = str.maketrans(_RAISED, "0123456789-+")
_PLAIN_FORMS = {
    **{wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)},
    **str.maketrans("−–\u00a0\u202f\u2009\u3000’。", "--    '."),
}
_BEYOND_DOUBT = re.compile(r"(?![1-9][0-9]{0,2}\.[0-9]{3}\b)[0-9]+(\.[0-9]+)?([eE]-?[0-9]{1,3})?")
_POWER_OF_TEN = re.compile(rf" ?[×xX*·] ?10(?:\^([-+]?[0-9]+)|([{_RAISED}]+))")
_MONTH = r"(?i:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])"
_DATE = re.compile(
    rf"\d{{1,4}}([-/.])\d{{1,2}}\1\d{{1,4}}\b.*|\d\d?[-. ]+{_MONTH}\.?([- ]\d+)?|{_MONTH}[- ]\d+"
    r"|(\d+年)?\d+月\d+日|\d+:\d\d(:\d\d)?"
)


def _number_pattern(mark: str) -> re.Pattern[str]:
    thousands = f"[{_OTHER_MARK[mark]} ']"
    whole = rf"[1-9][0-9]{{0,2}}(?:{thousands}[0-9]{{3}})+(?![eE][-+0-9])|[0-9]+"
    return re.compile(
        rf"[-+]?(?:(?:{whole})(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][-+]?[0-9]{{1,9}})?"
    )


_NUMBER = {mark: _number_pattern(mark) for mark in ".,"}


class Quantity(NamedTuple):
    """A number as the language spells it, and what followed it in the cell, such as `cm`."""

    spelling: str
    suffix: str


class NumberReader:
    """Reads the numbers of one table, whose unambiguous `cells` say what `1,234` means.

    `stated` is the user's decimal mark. With semicolons between cells, `1.234` is in doubt too.
    """

    def __init__(self, cells: Iterable[str], stated: str | None, separator: str | None) -> None:
        self._stated = stated
        self._point_is_usual = separator != ";"
        self._cells = cells

    @cached_property
    def _marks_seen(self) -> tuple[set[str], set[str]]:
        """The decimal marks and the thousands marks of the cells that can be read one way only."""
        decimal: set[str] = set()
        thousands: set[str] = set()
        for text in set(self._cells):
            if len(found := _readings(text)) == 1:
                [(mark, quantity)] = found.items()
                if quantity.suffix[:1] not in (".", ","):
                    decimal.add(mark)
                    thousands.update({_OTHER_MARK[mark]} & set(_plain(text)))
        return decimal, thousands

    def quantity(self, cell: Cell) -> Quantity | None:
        """The number that a cell starts with, if any."""
        text = cell.sound_text()
        if self._stated != "," and _BEYOND_DOUBT.fullmatch(text):
            return Quantity(text, "")
        if cell.kind == "date" or looks_like_date(text):
            raise cell.mistake("tables.bad-cell.date", cell=cell.quoted)
        if cell.kind in ("number", "percent"):
            return Quantity(text.removesuffix("%"), "%" if cell.kind == "percent" else "")
        found = _readings(text)
        if self._stated and found and self._stated not in found:
            raise cell.mistake("tables.bad-cell.decimal", cell=cell.quoted, mark=self._stated)
        if len(set(found.values())) <= 1:
            return next(iter(found.values()), None)
        return found[self._stated or self._settled_mark(cell, found)]

    def number(self, cell: Cell, what: str, unit: str | None = None) -> float:
        """The number in a cell, which may repeat its column's `unit`."""
        if not cell.text:
            raise cell.mistake("tables.bad-cell.missing", what=what)
        found = self.quantity(cell)
        if found is None or found.suffix not in ("", _plain(unit or "")):
            raise cell.mistake("tables.bad-cell.not_number", what=what, cell=cell.quoted)
        if not math.isfinite(value := float(found.spelling)):
            raise cell.mistake("tables.bad-cell.too_large", cell=cell.quoted)
        return value

    def _settled_mark(self, cell: Cell, found: dict[str, Quantity]) -> str:
        own = "." if "." in found["."].spelling else ","
        other = _OTHER_MARK[own]
        decimal_marks, thousands_marks = self._marks_seen
        if decimal_marks == {own}:
            return own
        if decimal_marks == {other} and own in thousands_marks:
            return other
        if own == "." and self._point_is_usual and other not in decimal_marks:
            return own
        both = [found[own].spelling, found[other].spelling]
        raise cell.mistake(
            "tables.ambiguous-table.mark", cell=cell.quoted, both=both, own=own, other=other
        )


def looks_like_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def _plain(text: str) -> str:
    return text if text.isascii() else text.translate(_PLAIN_FORMS)


def _readings(text: str) -> dict[str, Quantity]:
    """By decimal mark, the readings that take in the most of the text."""
    text = _POWER_OF_TEN.sub(lambda up: f"e{up[1] or up[2].translate(_LOWERED)}", _plain(text))
    matches = {mark: match for mark, each in _NUMBER.items() if (match := each.match(text))}
    end = max((match.end() for match in matches.values()), default=0)
    return {
        mark: Quantity(_without_thousands(match[0], mark), text[end:].strip())
        for mark, match in matches.items()
        if match.end() == end
    }


def _without_thousands(number: str, mark: str) -> str:
    for thousands in (_OTHER_MARK[mark], " ", "'"):
        number = number.replace(thousands, "")
    return number.replace(",", ".")
