"""Plain text for a terminal: harmless, and aligned by the width that it takes on the screen."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Sequence
from unicodedata import combining, east_asian_width

WIDEST_PADDING = 64


def width(text: str) -> int:
    """In a terminal's columns."""
    if text.isascii():
        return len(text)
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)


# These are slow to compile and seldom needed, so that is left to their first use.
NOT_IN_XML = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"

_BREAKS = r"\s*[\t\n\r\u2028\u2029]\s*"
# Terminal escapes, and the marks that reverse the text that follows them.
_CONTROLS = r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"


def visible(text: str) -> str:
    """The text with each control character but tab and line feed spelt out, as `\\x1b`."""
    return re.sub(_CONTROLS, lambda found: ascii(found[0])[1:-1], text)


def harmless(text: str) -> str:
    """The text on one line, with nothing in it that a terminal would act on."""
    return text if text.isprintable() else visible(re.sub(_BREAKS, " ", text))


def for_xml(text: str) -> str:
    """Harmless text, without the few characters more that XML cannot hold."""
    return text if text.isprintable() else re.sub(NOT_IN_XML, "\ufffd", harmless(text))


def clipped(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}…"


def wrapped(text: str, room: int) -> list[str]:
    """Lines at most `room` columns wide. Chinese may break anywhere but before its punctuation."""
    lines = [""]
    for piece in re.findall(r" *(?:[!-~]+|\S)[，。；：、）]*", text):
        if lines[-1] and width(lines[-1] + piece) > room:
            lines.append(piece.lstrip())
        else:
            lines[-1] += piece
    return lines


def table(rows: Iterable[Sequence[str]], right: Container[int] = ()) -> list[str]:
    """Lines of harmless cells in columns. Those numbered in `right` are aligned to the right.

    A cell wider than `WIDEST_PADDING` pushes its own row along, not the whole column.
    """
    columns = [_padded(each, index in right) for index, each in enumerate(zip(*rows, strict=True))]
    return ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]


def _padded(column: Sequence[str], to_the_right: bool) -> list[str]:
    whole = "".join(column)
    if not whole.isprintable():
        column = [*map(harmless, column)]
    sizes = [*map(len if whole.isascii() else width, column)]
    widest = max((size for size in set(sizes) if size <= WIDEST_PADDING), default=0)
    if to_the_right:
        return [" " * (widest - size) + text for text, size in zip(column, sizes, strict=True)]
    return [text + " " * (widest - size) for text, size in zip(column, sizes, strict=True)]
