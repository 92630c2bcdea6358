"""A workbook's strings, whose runs may each have a font. Read flat, 10⁴ would turn into 104."""

from __future__ import annotations

import re
from typing import NamedTuple

from fdsl.base import limits
from fdsl.formats.tables.cells import Look
from fdsl.formats.tables.delimited import clean
from fdsl.formats.tables.xlsx_package import Attributes, Package, PartReader
from fdsl.formats.tables.xlsx_styles import with_font_property

_RAISED = str.maketrans("0123456789０１２３４５６７８９+＋-−–－", "⁰¹²³⁴⁵⁶⁷⁸⁹⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁺⁻⁻⁻⁻")
_ESCAPED = re.compile(r"_x(00[0-9A-Fa-f]{2})_")

Run = tuple[str, Look | None]


class RichText(NamedTuple):
    """`runs` are kept only if some have a font of their own. The others have the cell's."""

    text: str
    runs: tuple[Run, ...] = ()

    def look_in(self, cell: Look) -> Look:
        runs = [(text, (font or cell).struck) for text, font in self.runs if text.strip()]
        struck = tuple(cell_text(text) for text, is_struck in runs if is_struck)
        is_whole = 0 < len(struck) == len(runs)
        return cell._replace(struck=is_whole, struck_runs=() if is_whole else struck)


class StringReader(PartReader):
    """Follows the XML of one string after another."""

    def __init__(self) -> None:
        self._runs: list[Run] = []
        self._font: Look | None = None
        self._in_text = self._in_phonetic_guide = self._has_fonts = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._in_text = tag == "t" and not self._in_phonetic_guide
        if tag == "rPr":
            self._font, self._has_fonts = Look(), True
        elif tag == "rPh":
            self._in_phonetic_guide = True
        elif self._font and tag in ("strike", "vertAlign"):
            self._font = with_font_property(self._font, tag, attributes)

    def text(self, characters: str) -> None:
        if self._in_text:
            font = self._font
            self._runs.append(
                (characters.translate(_RAISED) if font and font.raised else characters, font)
            )

    def end(self, tag: str) -> None:
        self._in_text = False
        if tag in ("r", "rPh"):
            self._font, self._in_phonetic_guide = None, False

    def take(self) -> RichText:
        """The string that has just ended."""
        text = cell_text("".join([text for text, _ in self._runs]))
        found = RichText(text, tuple(self._runs) if self._has_fonts else ())
        self._runs, self._has_fonts = [], False
        return found


class SharedStrings(StringReader):
    def __init__(self, package: Package) -> None:
        super().__init__()
        self._package = package
        self.strings: list[RichText] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        super().start(tag, attributes)
        declared = int(attributes.get("uniqueCount", 0)) if tag == "sst" else 0
        if max(declared, len(self.strings)) > limits.TABLE_CELLS:
            raise self._package.over("strings", cells=limits.TABLE_CELLS)

    def end(self, tag: str) -> None:
        super().end(tag)
        if tag == "si":
            self.strings.append(self.take())


def cell_text(stored: str) -> str:
    if "_x" in stored:
        stored = _ESCAPED.sub(lambda code: chr(int(code[1], 16)), stored)
    return clean(stored.replace("\r\n", "\n"))
