"""Habits from other languages: what each should be, so that parsing can say so and go on."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from fdsl.base.diagnostics import Diagnostic, Fix, Span, error
from fdsl.base.wording import say
from fdsl.syntax.builder import Word
from fdsl.syntax.spelling import text_as_written
from fdsl.syntax.tokens import word


class Repair(NamedTuple):
    """Read `length` words as `replacement`, which may be nothing."""

    diagnostic: Diagnostic
    length: int
    replacement: Word | None


_OPERATORS = {
    ("AND", "and"): ("&&", "&", "∧", "∩", "且"),
    ("OR", "or"): ("||", "|", "∨", "∪"),
    ("NOT", "not"): ("!", "~", "¬"),
    ("EQUAL", "="): (":=", "==", ":"),
    ("COMPARISON", "<="): ("=<",),
    ("COMPARISON", ">="): ("=>",),
    ("CARET", "^"): ("**",),
}
_SINGLE_QUOTES = ("'", "‘", "’")


def find_repair(words: Sequence[Word], at: int, accepted: Collection[str]) -> Repair | None:
    """The repair for a habit that begins at this word, where the parser wants one of `accepted`."""
    here = words[at]
    pair = here + words[at + 1] if touching(words, at, 2) else ""
    if pair in ("//", "/*", "--") or (here == "%" and here.starts_line):
        return _comment(words, at, "%" if here == "%" else pair)
    if here == ";":
        fix = Fix(say("syntax.remove"), here.span, "")
        return Repair(error("syntax.syntax.semicolon", here.span, fixes=[fix]), 1, None)
    if here in _SINGLE_QUOTES and "STRING" in accepted:
        return _single_quoted(words, at)
    for (kind, plain), habits in _OPERATORS.items():
        for typed, length in ((pair, 2), (here, 1)):
            if kind in accepted and (typed in habits or typed.lower() == plain != typed):
                return _operator(words, at, length, word(kind, plain, here.span))
    return None


def decimal_comma(words: Sequence[Word], at: int) -> Diagnostic | None:
    """The message for a comma that stands between two runs of digits."""
    if at and words[at] == "," and touching(words, at - 1, 3):
        before, _, after = words[at - 1 : at + 2]
        if before.type == after.type == "NUMBER":
            span, plain = before.span.through(after.span), f"{before}.{after}"
            hint, fixes = None, [write_instead(plain, span)]
            if len(after) == 3 and after.isdigit() and before != "0":
                hint = say("syntax.hint.thousands", decimal=plain, whole=before + after)
                fixes = []
            return error("syntax.syntax.decimal_comma", span, plain=plain, hint=hint, fixes=fixes)
    return None


def write_instead(text: str, span: Span) -> Fix:
    return Fix(say("syntax.write", text=text.strip()), span, text)


def touching(words: Sequence[Word], at: int, count: int) -> bool:
    run = words[at : at + count]
    return len(run) == count and all(
        left.span.end == right.span.start and right.type != "$END" for left, right in pairwise(run)
    )


def _rest_of_line(words: Sequence[Word], at: int) -> int:
    end = at + 1
    while words[end].type != "$END" and not words[end].starts_line:
        end += 1
    return end - at


def _comment(words: Sequence[Word], at: int, marker: str) -> Repair:
    length = _rest_of_line(words, at)
    span = words[at].span.through(words[at + len(marker) - 1].span)
    # In `7 // 2` or `a -- b`, the rest of the line may well be arithmetic.
    rest = words[at + len(marker) : at + length]
    is_prose = len(rest) > 1 and rest[0].type == rest[1].type == "NAME"
    fixes = [write_instead("#", span)] if words[at].starts_line or is_prose else []
    if marker == "/*":
        ends = (i for i in range(at + 2, len(words) - 1) if words[i] + words[i + 1] == "*/")
        length, fixes = next(ends, at + length - 2) + 2 - at, []
    return Repair(error("syntax.syntax.comment", span, marker=marker, fixes=fixes), length, None)


def _single_quoted(words: Sequence[Word], at: int) -> Repair | None:
    line = range(at + 1, at + _rest_of_line(words, at))
    end = next((index for index in line if words[index] in _SINGLE_QUOTES), None)
    if end is None:
        return None
    span = words[at].span.through(words[end].span)
    text = word("STRING", text_as_written(" ".join(words[at + 1 : end])), span)
    return Repair(error("syntax.syntax.single_quotes", span), end + 1 - at, text)


def _operator(words: Sequence[Word], at: int, length: int, plain: Word) -> Repair:
    span = words[at].span.through(words[at + length - 1].span)
    typed, text = "".join(words[at : at + length]), plain.value
    if text.isalpha():
        before = " " if at and touching(words, at - 1, 2) else ""
        text = before + text + (" " if touching(words, at + length - 1, 2) else "")
    fixes = [write_instead(text, span)]
    fault = error("syntax.syntax.operator", span, typed=typed, plain=plain.value, fixes=fixes)
    return Repair(fault, length, plain)
