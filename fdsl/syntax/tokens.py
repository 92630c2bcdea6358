"""Splits text into words, reading the forms that other keyboards type as the plain ones."""

from __future__ import annotations

from typing import get_args

from fdsl.base import monitor
from fdsl.base.diagnostics import Span
from fdsl.syntax.builder import Word
from fdsl.syntax.grammar import grammar
from fdsl.syntax.nodes import Comment, DefinitionKind

DEFINING_KEYWORDS: frozenset[str] = frozenset(get_args(DefinitionKind))
STATEMENT_KEYWORDS = DEFINING_KEYWORDS | {
    "import",
    "phase",
    "require",
    "claim",
    "show",
    "case",
    "note",
    "accept",
}
STATEMENT_TYPES = frozenset(keyword.upper() for keyword in STATEMENT_KEYWORDS)
SOFT_KEYWORDS = STATEMENT_TYPES | {"BECAUSE"}
NAME_TYPES = SOFT_KEYWORDS | {"NAME", "QUOTED_NAME"}

# One character for one, so that every position stays true of the text as typed.
_PLAIN_FORMS = (
    {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F) if chr(code) not in "＂＼"}
    | str.maketrans("。、【】《》−–‐‑・•∙⋅÷⩽⩾≦≧", ".,[]<>----····/≤≥≤≥")
    | dict.fromkeys(map(ord, "\u00a0\u2009\u202f\u3000\u200b\u200e\u200f\u2060\ufeff\x1a"), 32)
)
_KEPT_AS_TYPED = ("STRING", "QUOTED_NAME", "COMMENT")


def tokenize(text: str, file: str) -> tuple[list[Word], list[Comment]]:
    """The words, ending in one of type `$END`, and the comments."""
    words: list[Word] = []
    comments: list[Comment] = []
    last = Span(file, 0, 1, 0, 1)
    for token in grammar().lex(text.translate(_PLAIN_FORMS), dont_ignore=True):
        kind = token.type
        if kind == "SPACE":
            continue
        span = Span(file, token.line, token.column, token.end_line, token.end_column)  # type: ignore[arg-type]
        value = text[token.start_pos : token.end_pos] if kind in _KEPT_AS_TYPED else token.value
        if kind == "COMMENT":
            comments.append(Comment(value, span))
            continue
        words.append(word(kind, value, span))
        if span.line > last.end_line:
            words[-1].starts_line = True
            monitor.checkpoint()
        last = span
    line = max(last.end_line, 1)
    words.append(word("$END", "", Span(file, line, last.end_column, line, last.end_column)))
    return words, comments


def word(kind: str, value: str, span: Span) -> Word:
    made = Word(kind, value)
    made.span = span
    return made
