"""One line of mathematics as a small tree, and a notation to write it in.

In the notation, `{a}/{b}` is a fraction, `a_b` and `a^{b}` are scripts, `√{a}` is a root, and
braces group. `~` is a thin space, and `;` parts two formulas on one line. A name that holds
underscores or digits is set in backticks.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple


class Atom(NamedTuple):
    """A `name` is the user's, a `function` leads its arguments, and a `gap` parts two formulas."""

    kind: Literal["identifier", "name", "number", "operator", "function", "space", "gap"]
    text: str = ""


class Row(NamedTuple):
    parts: tuple[Node, ...]


class Bracketed(NamedTuple):
    opening: str
    inner: Node
    closing: str


class Fraction(NamedTuple):
    above: Node
    below: Node


class Script(NamedTuple):
    base: Node
    script: Node
    raised: bool = False


class Root(NamedTuple):
    inner: Node


class Named(NamedTuple):
    """Something of a model, which plain text gives as it is `written` in the language."""

    name: str
    written: str
    typeset: Node


Node = Atom | Row | Bracketed | Fraction | Script | Root | Named


class Equation(NamedTuple):
    """A line may break between two runs, and nowhere else."""

    runs: tuple[Row, ...]


_TOKEN = r"`\w+`|[^\W\d_]+|\d+(?:\.\d+)?|\}/\{|\S"
_OPENING, _CLOSING = "([⌈", ")]⌉"


def equation(notation: str) -> Equation:
    row, _ = _row(iter(re.findall(_TOKEN, notation)))
    return Equation((row,))


def _row(tokens: Iterator[str]) -> tuple[Row, str]:
    """The parts up to a closing token, and that token."""
    parts: list[Node] = []
    for token in tokens:
        if token in ("}", "}/{", *_CLOSING):
            return Row(tuple(parts)), token
        if token in ("_", "^"):
            parts.append(Script(parts.pop(), _node(next(tokens), tokens), raised=token == "^"))
        else:
            parts.append(_node(token, tokens))
    return Row(tuple(parts)), ""


def _node(token: str, tokens: Iterator[str]) -> Node:
    if token == "{":
        inner, closing = _row(tokens)
        return inner if closing == "}" else Fraction(inner, _row(tokens)[0])
    if token in _OPENING:
        return Bracketed(token, *_row(tokens))
    if token == "√":
        return Root(_node(next(tokens), tokens))
    if token in ("~", ";"):
        return Atom("space" if token == "~" else "gap")
    if token[0].isdigit():
        return Atom("number", token)
    if token[0].isalpha() or token[0] == "`":
        return Atom("identifier", token.strip("`"))
    return Atom("operator", token)
