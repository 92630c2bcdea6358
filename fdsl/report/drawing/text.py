"""The width of text, the same on every machine, and breaking it into lines.

A character is given the widest advance that it has in Arial, its twins (Helvetica, Liberation Sans)
and DejaVu Sans, the broad face that Linux falls back to. So no font need be installed to lay a
diagram out, and text stays in its box whichever of them draws it.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache

SIZE = 12
LINE = 14
LATIN_FONTS = ("Arial", "Helvetica", "Liberation Sans", "DejaVu Sans")
CHINESE_FONTS = ("Microsoft YaHei", "PingFang SC", "Noto Sans CJK SC", "SimHei")

# fmt: off
_REGULAR_PERCENT_OF_EM = {
    28: "'ijl", 30: "I", 32: " ,.", 34: "/:;\\|", 36: "f", 38: "-", 40: "()[]t", 42: "!r", 46: '"',
    50: "*J`", 54: "sz", 56: "?L_c–", 58: "k", 60: "vxy", 62: "FTaeo", 64: "$0123456789bdghnpqu{}",
    68: "EKPSY", 70: "ABVXZ", 74: "CRU", 76: "HN", 78: "&DG", 80: "OQ", 82: "w", 84: "#+<=>^~",
    88: "M", 96: "%", 98: "m", 100: "W", 102: "@",
}
_BOLD_PERCENT_OF_EM = {
    32: "'", 36: " ijl", 38: ",./I\\|", 40: ":;", 42: "-", 44: "f", 46: "!()[]", 48: "t", 50: "`r",
    54: '"*', 56: "J_", 60: "csz", 62: "?", 64: "L", 66: "vxy", 68: "aek", 70: "$0123456789EFTo",
    72: "bdghnpqu{}", 74: "CPSYZ", 78: "ABKRVX", 82: "U", 84: "#+<=>DGHN^~", 86: "OQ", 88: "&",
    94: "w", 100: "@M", 102: "%", 106: "m", 112: "W",
}
# fmt: on
_ADVANCES = [
    {letter: advance for advance, letters in table.items() for letter in letters}
    for table in (_REGULAR_PERCENT_OF_EM, _BOLD_PERCENT_OF_EM)
]
_BROAD_GREEK_AND_CYRILLIC = "ωдмжфшщыюљњ"
_LEAST_WITH_AN_ACCENT = 48
_NEVER_FIRST = "，。、；：？！）】》〉」』”’％…,.;:?!)]}%"
_NEVER_LAST = "（【《〈「『“‘([{"
_SPACES = re.compile(r"\s+")
# What XML cannot hold, and the controls that would reorder the text around them.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_JOINTS = re.compile(r"(?<=[-_./\\])(?=\D)")


def printable(text: str) -> str:
    """`text` on one line, with a visible mark in place of each control character."""
    return _UNPRINTABLE.sub("\ufffd", _SPACES.sub(" ", text)).strip()


def is_ideographic(letter: str) -> bool:
    return unicodedata.east_asian_width(letter) in "WF"


def width(text: str, bold: bool = False) -> float:
    return sum(_advance(letter, bold) for letter in text) * SIZE / 100


@cache
def _advance(letter: str, bold: bool) -> int:
    base = unicodedata.normalize("NFD", letter)[0]
    if base in _ADVANCES[bold]:
        return max(_ADVANCES[bold][base], 0 if base == letter else _LEAST_WITH_AN_ACCENT)
    category = unicodedata.category(letter)
    if category in ("Mn", "Me", "Cf"):
        return 0
    if is_ideographic(letter):
        return 140 if category == "So" else 100
    if category == "Ll" and "\u0370" <= base <= "\u045f" and base not in _BROAD_GREEK_AND_CYRILLIC:
        return 80 if bold else 72
    ordinary = 145 if category in ("So", "Sm", "Nl", "No") or letter in "‰‱" else 112
    return ordinary + 26 * bold


def shortened(text: str, room: float, bold: bool = False) -> str:
    """`text`, ending in an ellipsis if it has to be cut to fit `room`."""
    if width(text, bold) <= room:
        return text
    return next(_cut(text, room - width("…", bold), bold)).rstrip() + "…"


@lru_cache(maxsize=4096)
def wrapped(text: str, room: float, most: int, bold: bool = False) -> tuple[str, ...]:
    """At most `most` lines no wider than `room`, about even in length."""
    if width(text, bold) <= room:
        return (text,) if text else ()
    pieces = [(piece, width(piece, bold)) for piece in _pieces(text, room, bold)]
    lines = _filled(pieces, room)
    if len(lines) > most:
        return (*lines[: most - 1], shortened(lines[most - 1] + "…", room, bold))
    longest = max(size for _, size in pieces)
    while room - SIZE >= longest and len(even := _filled(pieces, room - SIZE)) == len(lines):
        lines, room = even, room - SIZE
    return tuple(lines)


def _filled(pieces: list[tuple[str, float]], room: float) -> list[str]:
    lines, used = [""], 0.0
    for piece, size in pieces:
        if used + size > room and lines[-1]:
            lines.append("")
            used = -width(" ") if piece[0] == " " else 0.0
        lines[-1] += piece
        used += size
    return [line.strip() for line in lines]


def _pieces(text: str, room: float, bold: bool) -> Iterator[str]:
    """The stretches between which a line may break. Only a word too long for a line is split."""
    for word in _words(text):
        if width(word.lstrip(), bold) <= room:
            yield word
        else:
            for part in filter(None, _JOINTS.split(word)):
                yield from _cut(part, room, bold)


def _words(text: str) -> Iterator[str]:
    """Each word with the space before it. Chinese breaks anywhere but against its punctuation."""
    start = 0
    for index in range(1, len(text)):
        before, after = text[index - 1], text[index]
        if after == " " or (
            before != " "
            and (is_ideographic(before) or is_ideographic(after))
            and after not in _NEVER_FIRST
            and before not in _NEVER_LAST
            and _advance(after, False)
        ):
            yield text[start:index]
            start = index
    yield text[start:]


def _cut(text: str, room: float, bold: bool) -> Iterator[str]:
    start, used = 0, 0.0
    for index, letter in enumerate(text):
        size = width(letter, bold)
        if used + size > room and index > start:
            yield text[start:index]
            start, used = index, 0.0
        used += size
    yield text[start:]
