"""Statements and expressions as written. Text, Open-PSA and event tables all become these.

Formulas and numbers share the node types; where a node stands says which it is. Runs of one
operator are flat, so a node's depth is bounded by `limits.NESTING`, whatever its width.
"""

from __future__ import annotations

from typing import Literal

from fdsl.base.diagnostics import Span
from fdsl.base.plain_data import NamedTuple
from fdsl.base.units import Unit


class Number(NamedTuple):
    value: float
    spelling: str
    span: Span


class Text(NamedTuple):
    value: str
    span: Span


class Boolean(NamedTuple):
    value: bool
    span: Span


class Name(NamedTuple):
    """A dotted name, without backticks. `part_spans` is empty unless it was parsed from text."""

    parts: tuple[str, ...]
    span: Span
    part_spans: tuple[Span, ...] = ()

    @property
    def dotted(self) -> str:
        return ".".join(self.parts)


class Quantity(NamedTuple):
    """`15 years` or `2e-6/h`. The `amount` is a number, or any expression in brackets.

    `divisor` is the `h` of `2e-6/h` as typed, which stays a division if the model defines an `h`.
    A unit `of_column` comes from a table, and gives way to one that the amount has itself.
    """

    amount: Expression
    unit: Unit
    span: Span
    divisor: Name | None = None
    of_column: bool = False


class Argument(NamedTuple):
    name: Name | None
    value: Expression
    span: Span


class Call(NamedTuple):
    """`field` follows the brackets, as in `T.average(over = life).p95`."""

    function: Name
    arguments: tuple[Argument, ...]
    span: Span
    field: Name | None = None


class ListOf(NamedTuple):
    items: tuple[Expression, ...]
    span: Span


class Brackets(NamedTuple):
    inner: Expression
    span: Span


class Unary(NamedTuple):
    operator: Literal["not", "-", "+"]
    operand: Expression
    span: Span
    in_chinese: bool = False


class Connective(NamedTuple):
    """`a and b and c`. `spellings` holds each operator as typed, or is empty for the words."""

    kind: Literal["and", "or"]
    operands: tuple[Expression, ...]
    span: Span
    spellings: tuple[str, ...] = ()


class Arithmetic(NamedTuple):
    """Left to right: a run of `+` and `-`, a run of `*` and `/`, one `^`, or one comparison."""

    operands: tuple[Expression, ...]
    operators: tuple[str, ...]
    span: Span


Expression = (
    Number
    | Quantity
    | Text
    | Boolean
    | Name
    | Call
    | ListOf
    | Brackets
    | Unary
    | Connective
    | Arithmetic
)

DefinitionKind = Literal[
    "tree",
    "gate",
    "event_tree",
    "sequence",
    "event",
    "undeveloped",
    "normal",
    "condition",
    "house",
    "common_cause",
    "dependency",
    "let",
    "data",
    "assess",
]


class Definition(NamedTuple):
    """`KIND name "label" = value because "…"`. Only trees have bodies.

    A `normal` has no value, nor has an event whose probability is unknown.
    The value of an `event_tree` is the name of its initiating event, if it gives one.
    `phase` is for a row of an event table, which stands in no tree.
    """

    kind: DefinitionKind
    name: Name
    label: Text | None
    value: Expression | None
    because: Text | None
    span: Span
    body: tuple[Statement, ...] = ()
    phase: Name | None = None


class Import(NamedTuple):
    source: Text | Call
    span: Span


class Phase(NamedTuple):
    name: Name
    span: Span


class Requirement(NamedTuple):
    label: Text | None
    left: Expression
    comparison: str
    right: Expression
    because: Text | None
    span: Span


class Claim(NamedTuple):
    """`stated` keeps its sign and its spelling, which gives the digits to compare."""

    label: Text | None
    subject: Expression
    stated: Number
    because: Text | None
    span: Span
    unit: Unit | None = None


class Show(NamedTuple):
    label: Text | None
    subject: Expression
    because: Text | None
    span: Span


class Case(NamedTuple):
    name: Name
    label: Text | None
    overrides: tuple[Argument, ...]
    because: Text | None
    span: Span


class Note(NamedTuple):
    title: Text
    content: Text | Call
    span: Span
    tree: Name | None = None
    is_last: bool = False
    has_figures: bool = False


class Accept(NamedTuple):
    """`accept "code" on target because "…"`."""

    code: Text
    target: Name | Text | None
    because: Text | None
    span: Span


class Broken(NamedTuple):
    """A statement with a syntax error. Its name, if it got that far, still counts as defined."""

    kind: str | None
    name: Name | None
    span: Span
    body: tuple[Statement, ...] = ()


Statement = Definition | Import | Phase | Requirement | Claim | Show | Case | Note | Accept | Broken


class Comment(NamedTuple):
    """From the `#` to the end of its line."""

    text: str
    span: Span
