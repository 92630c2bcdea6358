"""Bounds on an expression whose figures are known only between bounds."""

from __future__ import annotations

from collections.abc import Callable

from fdsl.analysis.results import Bounds
from fdsl.laws.functions import FUNCTIONS, OPERATORS
from fdsl.model import terms
from fdsl.model.calculator import Calculator

MONOTONE = frozenset({"neg", "exp", "ln", "log10", "sqrt", "min", "max", "mean"})


def bounds_of(
    term: terms.Term, calculator: Calculator, of_figure: Callable[[terms.Figure], Bounds | None]
) -> Bounds | None:
    """None where nothing can be proven."""
    if isinstance(term, terms.Figure):
        return of_figure(term)
    if not terms.figures_in(term):
        return Bounds(calculator.value(term), calculator.value(term))
    if not isinstance(term, terms.Calculation | terms.Apply):
        return None
    found = [bounds_of(operand, calculator, of_figure) for operand in term.operands]
    operands = [each for each in found if each is not None]
    if len(operands) < len(found):
        return None
    try:
        if isinstance(term, terms.Apply):
            return _applied(term.function, operands)
        result: Bounds | None = operands[0]
        for operator, operand in zip(term.operators, operands[1:], strict=True):
            result = result and _operated(operator, result, operand)
    except (ArithmeticError, ValueError):
        return None
    return result


def _applied(function: str, operands: list[Bounds]) -> Bounds | None:
    if function not in MONOTONE:
        return None
    compute = FUNCTIONS[function].compute
    ends = compute(*(each.lower for each in operands)), compute(*(each.upper for each in operands))
    return Bounds(min(ends), max(ends))


def _operated(operator: str, left: Bounds, right: Bounds) -> Bounds | None:
    """These operators are monotone in each operand, so the corners hold the extremes."""
    through_zero = operator == "/" and right.lower <= 0 <= right.upper
    if through_zero or operator in ("==", "!=") or (operator == "^" and left.lower < 0):
        return None
    corners = [
        OPERATORS[operator](a, b)
        for a in (left.lower, left.upper)
        for b in (right.lower, right.upper)
    ]
    return Bounds(min(corners), max(corners))
