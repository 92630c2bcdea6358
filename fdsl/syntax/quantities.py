"""Finds the unit after a number. No unit is a keyword, so none takes a name away."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from fdsl.base.units import read_unit
from fdsl.syntax.builder import Word
from fdsl.syntax.habits import touching
from fdsl.syntax.tokens import word

_LONGEST = 6  # per 1 × 10 ^ 6 h


def unit_at(words: Sequence[Word], at: int, accepted: Collection[str]) -> tuple[Word, int] | None:
    """The unit that begins at this word, on its number's line, and how many words it takes.

    Where a division can stand, `/h` is left to the builder, since `h` may be the model's own.
    """
    if "UNIT" not in accepted or (words[at] == "/" and "SLASH" in accepted):
        return None
    text, found = "", None
    for index in range(at, min(at + _LONGEST, len(words) - 1)):
        here = words[index]
        if here.starts_line or (here == "-" and words[index - 1] != "^"):
            break
        if here == ")" and "(" not in text:  # It closes the call that the quantity stands in.
            break
        text += here if touching(words, index - 1, 2) else f" {here}"
        # In `3 h^x`, the power could be that of the unit or of the quantity.
        if words[index + 1] != "^" and (unit := read_unit(text)):
            spelling = unit.text if words[at] == "/" else text.strip()
            found = word("UNIT", spelling, words[at].span.through(here.span)), index + 1 - at
    return found
