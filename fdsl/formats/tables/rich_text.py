"""Text with raised digits. Calamine reads it flat, which would turn 10⁴ into 104."""

from __future__ import annotations

import re

_RAISED = str.maketrans("0123456789０１２３４５６７８９+＋-−–－", "⁰¹²³⁴⁵⁶⁷⁸⁹⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁺⁻⁻⁻⁻")
_ESCAPED = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class RichText:
    """Follows the XML of one string after another."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._in_text = self._in_superscript = self._in_phonetic_guide = self._has_raised = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._in_text = tag == "t" and not self._in_phonetic_guide
        if tag == "vertAlign":
            self._in_superscript = attributes.get("val") == "superscript"
        elif tag == "rPh":
            self._in_phonetic_guide = True

    def text(self, characters: str) -> None:
        if self._in_text:
            shown = characters.translate(_RAISED) if self._in_superscript else characters
            self._has_raised |= shown != characters
            self._pieces.append(shown)

    def end(self, tag: str) -> None:
        self._in_text = False
        if tag == "r":
            self._in_superscript = False
        elif tag == "rPh":
            self._in_phonetic_guide = False

    def take(self) -> str | None:
        """The string that has just ended, as it looks, if any of it is raised."""
        pieces, has_raised = self._pieces, self._has_raised
        self._pieces, self._has_raised = [], False
        if not has_raised:
            return None
        return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), "".join(pieces))
