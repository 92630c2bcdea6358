"""Markdown in which users' text stays text."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Sequence

from fdsl.base.plain import harmless

# An underscore inside a word is no emphasis, and names are full of them.
_SPECIAL = re.compile(r"[\\`*\[\]|~$#]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;)")
_BLOCK_START = re.compile(r"^(\d+(?=[.)](?:\s|$))|(?=>|[-+=](?![\w.])))")
_BRACKET = re.compile(r"[<>](?!=? )")  # In `a <= b` it can open no tag.
_UNSAFE_IN_CODE = re.compile(r"[`|\\]|<[A-Za-z/!?]|^\s|\s$|^$")


def escape(text: str) -> str:
    """The text on one line, read as itself in a paragraph, a heading or a table cell."""
    escaped = _SPECIAL.sub(r"\\\g<0>", harmless(text))
    escaped = _BRACKET.sub(lambda found: "&lt;" if found[0] == "<" else "&gt;", escaped)
    return _BLOCK_START.sub(r"\1\\", escaped)


def code(text: str) -> str:
    """A code span; or escaped text, where renderers differ on what a code span would mean."""
    text = harmless(text)
    return escape(text) if _UNSAFE_IN_CODE.search(text) else f"`{text}`"


def table(
    heads: Sequence[str], rows: Iterable[Sequence[str]], right: Container[int] = ()
) -> list[str]:
    """The lines of a table. Its cells are Markdown already: pass them through `escape`."""
    rule = ["--:" if index in right else "---" for index in range(len(heads))]
    return [f"| {' | '.join(row)} |" for row in (heads, rule, *rows)]
