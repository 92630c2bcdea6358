"""A workbook's cell styles, and what a number means in each."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache

from fdsl.formats.tables.cells import Look, Stored
from fdsl.formats.tables.xlsx_package import TRUE, Attributes, PartReader

# The numbered formats of ECMA-376, 18.8.30. Those of dates vary with the locale, so one stands in.
_BUILT_IN = {
    **dict(enumerate(("General", "0", "0.00", "#,##0", "#,##0.00"))),
    **dict(enumerate(("0%", "0.00%", "0.00E+00", "# ?/?", "# ??/??"), 9)),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 37), *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys(range(18, 22), "h:mm:ss"),
    **dict(enumerate(("mm:ss", "[h]:mm:ss", "mmss.0", "##0.0E+0", "@"), 45)),
}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])*')
_BRACKETED = re.compile(r'("[^"]*")|\[[^\]]*\]')
_IN_THOUSANDS = re.compile(r"[0#],+(?![0#,])")
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_DATE_CODE = re.compile(r"(\[[^\]]*\]|[^\[;dmyhs])*[dmyhs]", re.IGNORECASE)


class Styles(PartReader):
    """`looks` has the look of each style, by the number that cells give for it."""

    def __init__(self) -> None:
        self.looks: dict[str, Look] = {}
        self._section = ""
        self._formats = dict(_BUILT_IN)
        self._fonts: list[Look] = []
        self._styles: list[tuple[int, int]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        match self._section, tag:
            case _, "numFmts" | "fonts" | "cellXfs":
                self._section = tag
            case "numFmts", "numFmt":
                self._formats[_index(attributes, "numFmtId")] = attributes.get("formatCode", "")
            case "fonts", "font":
                self._fonts.append(Look())
            case "fonts", "strike" | "vertAlign" if self._fonts:
                self._fonts[-1] = with_font_property(self._fonts[-1], tag, attributes)
            case "cellXfs", "xf":
                self._styles.append((_index(attributes, "fontId"), _index(attributes, "numFmtId")))

    def end(self, tag: str) -> None:
        if tag == self._section:
            self._section = ""
        elif tag == "styleSheet":
            for style, (font, code) in enumerate(self._styles):
                look = self._fonts[font] if font < len(self._fonts) else Look()
                number_format = self._formats.get(code, "General")
                self.looks[str(style)] = look._replace(number_format=number_format)


def with_font_property(look: Look, tag: str, attributes: Attributes) -> Look:
    if tag == "strike":
        return look._replace(struck=attributes.get("val", "1") in TRUE)
    return look._replace(raised=attributes.get("val") == "superscript")


def stored_number(number: float, number_format: str, day_zero: datetime) -> Stored:
    shown_as = _shown_as(number_format)
    if shown_as == "percent":
        return Stored(f"{number * 100:.15g}%", "percent", number)
    if shown_as != "number":
        with suppress(OverflowError, ValueError):
            elapsed = timedelta(milliseconds=round(number * 86_400_000))
            if shown_as == "elapsed":
                return Stored(str(elapsed), "date")
            # Excel takes 1900 for a leap year, so its first two months are a day out.
            moment = day_zero + elapsed + timedelta(day_zero.year < 1900 and number < 60)
            text = str(moment.time()) if number < 1 else str(moment).removesuffix(" 00:00:00")
            return Stored(text, "date")
    return Stored(repr(number).removesuffix(".0"), "number", number)


@lru_cache(maxsize=1024)
def _shown_as(number_format: str) -> str:
    codes = _LITERAL.sub("", number_format)
    if "%" in codes:
        return "percent"
    if _ELAPSED.search(codes):
        return "elapsed"
    return "date" if _DATE_CODE.match(codes) else "number"


@lru_cache(maxsize=1024)
def shown_beside(number_format: str) -> str:
    """What a format writes beside a positive number, such as `h`, or `%` that is only a sign.

    A comma after the digits shows the number in thousands, and counts as `×1000`.
    """
    positive = _SECTION.match(number_format)
    codes = _BRACKETED.sub(lambda match: match[1] or "", positive[0] if positive else "")
    literals = "".join(each.strip('"\\') for each in _LITERAL.findall(codes) if each[0] not in "_*")
    bare = _LITERAL.sub("", codes)
    unquoted = "".join(c for c in bare if not c.isascii())
    return (literals + unquoted + "×1000" * bool(_IN_THOUSANDS.search(bare))).strip()


def _index(attributes: Attributes, name: str) -> int:
    return int(text) if (text := attributes.get(name, "")).isdecimal() else 0
