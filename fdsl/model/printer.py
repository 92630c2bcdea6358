"""A gate's formula, as the language writes it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Formula, Operation


class Word(NamedTuple):
    """A piece of a printed formula, which carries its own spaces."""

    role: Literal["name", "constant", "gate", "count", "sign", "rest"]
    text: str


Abridge = Callable[[tuple[Formula, ...]], Sequence[Formula | Word]]
"""Gives the inputs of a gate to print, with words of its own for those that it leaves out."""


def words(formula: Formula | Word, abridge: Abridge = tuple, inner: bool = False) -> Iterator[Word]:
    """An `inner` run of `and` or `or` stands in brackets."""
    if isinstance(formula, Word):
        yield formula
    elif isinstance(formula, str):
        yield Word("name", formula)
    elif isinstance(formula, bool):
        yield Word("constant", str(formula).lower())
    else:
        yield from _operation(formula, abridge, inner)


def text(formula: Formula, abridge: Abridge = tuple, inner: bool = False) -> str:
    return "".join(word.text for word in words(formula, abridge, inner))


def names_only(operands: tuple[Formula, ...]) -> list[Formula | Word]:
    """Abridges a formula to one level."""
    return [each if isinstance(each, str) else Word("rest", "…") for each in operands]


def _operation(operation: Operation, abridge: Abridge, inner: bool) -> Iterator[Word]:
    kind = GATES[operation.kind]
    notation = kind.notation
    bracketed = notation == "call" or (notation == "infix" and inner)
    if notation != "infix":
        yield Word("gate", (kind.written_as or operation.kind) + " " * (notation == "prefix"))
    if bracketed:
        yield Word("sign", "(")
    counts = [Word("count", str(count)) for count in operation.counts]
    between = Word("gate", f" {operation.kind} ") if notation == "infix" else Word("sign", ", ")
    for index, part in enumerate((*counts, *abridge(operation.operands))):
        if index:
            yield between
        if kind.stated and part is operation.operands[-1]:
            yield Word("sign", f"{kind.stated} = ")
        yield from words(part, abridge, inner=notation != "call")
    if bracketed:
        yield Word("sign", ")")
