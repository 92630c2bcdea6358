"""A hyphen between two numbers in a cell, which is more often a range or a lost E than a minus."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fdsl.formats.tables.cells import Cell
from fdsl.syntax.nodes import Arithmetic, Brackets, Call, Expression, Number, Quantity, Unary

_LOST_E_BEFORE_PLUS = re.compile(r"[0-9]\.[0-9]+\+[0-9]{1,2}")


def check_hyphens(cell: Cell, value: Expression) -> None:
    """`1 - 0.999` and a subtraction in brackets are formulas. `3.0-3` and `1-5%` are in doubt."""
    if _LOST_E_BEFORE_PLUS.fullmatch(cell.text) or any(_doubtful(value)):
        raise cell.mistake("tables.ambiguous-table.hyphen", cell=cell.quoted)


def _doubtful(value: Expression, in_brackets: bool = False) -> Iterator[bool]:
    match value:
        case Arithmetic(operands, operators):
            for left, sign, right in zip(operands, operators, operands[1:], strict=False):
                if sign == "-" and not in_brackets and not _is_complement(left, right):
                    yield _ends_in_number(left, -1) and _ends_in_number(right, 0)
            for operand in operands:
                yield from _doubtful(operand)
        case Call():
            for argument in value.arguments:
                yield from _doubtful(argument.value)
        case Brackets(inner):
            yield from _doubtful(inner, in_brackets=True)
        case Quantity(inner) | Unary(_, inner):
            yield from _doubtful(inner)


def _is_complement(left: Expression, right: Expression) -> bool:
    if not isinstance(left, Number) or left.value != 1 or left.spelling.endswith("%"):
        return False
    if isinstance(right, Number):
        return right.value < 1 and not right.spelling.endswith("%")
    return isinstance(right, Arithmetic)


def _ends_in_number(value: Expression, end: int) -> bool:
    match value:
        case Arithmetic(operands):
            return _ends_in_number(operands[end], end)
        case Quantity(inner) | Unary(_, inner):
            return _ends_in_number(inner, end)
    return isinstance(value, Number)
