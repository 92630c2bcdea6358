"""Numbers that parse, but almost surely not as they were meant. These are refused."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from fdsl.base.diagnostics import Diagnostic, error
from fdsl.base.wording import say
from fdsl.syntax.builder import Word
from fdsl.syntax.habits import decimal_comma, touching, write_instead


def misreadings(words: Sequence[Word]) -> Iterator[Diagnostic]:
    for at, here in enumerate(words):
        if here.type == "NUMBER" and here.startswith("10"):
            yield from _lost_superscript(words, at)
        elif here.type == "LSQB":
            yield from _decimal_commas(words, at + 1)


def _lost_superscript(words: Sequence[Word], at: int) -> Iterator[Diagnostic]:
    """Pasted from a document, 2×10⁻⁶ becomes 2×10-6, which is 14, and 2×10⁴ becomes 2×104."""
    here = last = words[at]
    if here == "10" and touching(words, at, 3) and words[at + 1] == "-" and words[at + 2].isdigit():
        last = words[at + 2]
        key, sign, number = "syntax.syntax.lost_minus", "-", last.value
    elif words[at - 1] == "×" and re.fullmatch("10[1-9][0-9]?", here):
        key, sign, number = "syntax.syntax.lost_power", "", here[2:]
    else:
        return
    span = here.span.through(last.span)
    yield error(key, span, number=number, fixes=[write_instead(f"10^{sign}{number}", span)])


def _decimal_commas(words: Sequence[Word], start: int) -> Iterator[Diagnostic]:
    """In [1,5, 2,5] some commas have a space after them, and no three numbers run together."""
    places = takewhile(
        lambda at: words[at].type in ("NUMBER", "COMMA", "MINUS"), range(start, len(words))
    )
    commas = [at for at in places if words[at] == "," and words[at + 1].type != "RSQB"]
    tight = {at for at in commas if touching(words, at - 1, 3)}
    paired = all(at + 2 not in tight and words[at - 1].isdigit() for at in tight)
    if paired and 0 < len(tight) < len(commas) and (found := decimal_comma(words, min(tight))):
        yield found._replace(hint=say("syntax.hint.two_numbers", hint=found.hint))
