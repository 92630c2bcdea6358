"""Formats a model's text."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from fdsl.base import limits
from fdsl.base.decoding import decode, encoding_of
from fdsl.base.diagnostics import ModelError, Span, has_errors, mistake
from fdsl.syntax.format_layout import MadeLayout, WrittenLayout
from fdsl.syntax.format_line import bracketed
from fdsl.syntax.format_wrap import Remark
from fdsl.syntax.nodes import Comment, Definition, Name, Statement
from fdsl.syntax.parser import parse


def format_text(text: str, file: str) -> str:
    """The text laid out anew. Raises ModelError if it has a syntax error."""
    before = parse(text, file)
    if has_errors(before.diagnostics):
        raise ModelError(before.diagnostics)
    remarks = _remarks(before.comments, text)
    formatted = WrittenLayout(remarks, text).text(before.statements)
    if formatted == text:
        return text
    after = parse(formatted, file)
    written = iter(after.statements)
    for statement in before.statements:
        if _meaning(statement) != _meaning(next(written, None)):
            raise mistake("syntax.cannot-format", statement.span)
    comments_kept = [each.text for each in remarks] == [each.text for each in after.comments]
    if has_errors(after.diagnostics) or next(written, None) or not comments_kept:
        raise mistake("syntax.cannot-format", Span(file))
    return formatted


def format_content(content: bytes, file: str) -> bytes:
    """A file's bytes laid out anew, in its own encoding, with its mark and its usual line end."""
    formatted = format_text(decode(content, file), file)
    encoding = encoding_of(content).codec
    original = content.decode(encoding)
    [(line_end, _)] = Counter(re.findall("\r\n?|\n", original) or ["\n"]).most_common(1)
    mark = "\ufeff" if original.startswith("\ufeff") else ""
    written = (mark + formatted.replace("\n", line_end)).encode(encoding)
    if encoding_of(written)[:2] != (encoding, True) and not written.isascii():
        raise mistake("syntax.cannot-format", Span(file))
    return written


def format_statements(
    statements: Sequence[Statement], comments: Mapping[Name, Sequence[str]] | None = None
) -> str:
    """The text of statements that have none, with brackets where precedence needs them.

    `comments` holds lines to go above a definition, by its `name`; an empty one is a blank line.
    """
    limits.allow_nesting()
    return MadeLayout(comments or {}).text([_with_brackets(each) for each in statements])


def _with_brackets(statement: Statement) -> Statement:
    if not isinstance(statement, Definition):
        return statement
    body = tuple(map(_with_brackets, statement.body))
    return statement._replace(value=statement.value and bracketed(statement.value), body=body)


def _remarks(comments: Sequence[Comment], text: str) -> list[Remark]:
    lines = text.split("\n")
    return [
        Remark(
            comment.span.start,
            f"#{comment.text[1:].rstrip()}",
            follows_code=any(
                character.isprintable() and not character.isspace()
                for character in lines[comment.span.line - 1][: comment.span.column - 1]
            ),
        )
        for comment in comments
    ]


def _meaning(node: Any) -> Any:
    """A node without its places."""
    if not isinstance(node, tuple):
        return node
    return type(node), [_meaning(part) for part in node if not isinstance(part, Span)]
