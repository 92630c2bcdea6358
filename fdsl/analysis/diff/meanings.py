"""Keys that are equal when two definitions mean the same, however they are laid out or spelt."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable

from fdsl.base.numerals import compared
from fdsl.base.units import Unit
from fdsl.model import terms
from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Event, Formula, Operation

_NOISE = 4e-15


def same_number(old: float | None, new: float | None) -> bool:
    """`0.1 * 3` is `0.3`, though the floats differ in their last bit."""
    if old is None or new is None:
        return old is new
    return math.isclose(old, new, rel_tol=_NOISE) or (math.isnan(old) and math.isnan(new))


def same_chance(old: Event, new: Event) -> bool:
    return same_number(old.probability, new.probability) and same_number(
        old.complement, new.complement
    )


def term_key(term: terms.Term) -> Hashable:
    match term:
        case terms.Constant(unit=Unit() as unit):  # 0.1 days and 2.4 h differ in their last bit.
            return compared(term.value), unit.dimension
        case terms.Constant():
            return term.value
        case terms.Reference():
            return term.name
        case terms.Calculation():
            return term.operators, *map(term_key, term.operands)
        case terms.Apply():
            return term.function, *map(term_key, term.operands)
        case terms.Law():
            return term.name, frozenset(zip(term.names, map(term_key, term.arguments), strict=True))
        case terms.AssessmentField():
            return "assess", term.assessment, term.field
        case terms.Figure():
            return "figure", term.gate, term.text


def formula_key(formula: Formula) -> Hashable:
    """The order of a gate's inputs does not count, nor do brackets within a run of one operator."""
    if not isinstance(formula, Operation):
        return formula
    if GATES[formula.kind].ordered:
        return formula.kind, formula.counts, *map(formula_key, formula.operands)
    inputs = Counter(map(formula_key, _run_of(formula)))
    return formula.kind, formula.counts, frozenset(inputs.items())


def _run_of(operation: Operation) -> list[Formula]:
    operands: list[Formula] = []
    is_run = GATES[operation.kind].notation == "infix"
    for operand in operation.operands:
        if is_run and isinstance(operand, Operation) and operand.kind == operation.kind:
            operands += _run_of(operand)
        else:
            operands.append(operand)
    return operands
