"""`collect-expression` as events, so that a path is a product and a sequence a sum of them.

Where the paths of every fork plainly share out at most the whole, each fork gets events of its
own, and the sequences exclude each other. Otherwise each sequence gets an event for its sum.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from fdsl.base.diagnostics import Span
from fdsl.formats.openpsa.read.path_walking import Path, Stretch, stretches
from fdsl.syntax.format_line import format_expression
from fdsl.syntax.nodes import Arithmetic, Expression, Name, Number, Unary

_FAILURES = ("f", "no")


def share_out(first: Stretch, event: Callable[[Stretch, int, Expression], Name]) -> bool:
    """Turns every factor into formulas, or changes nothing and gives False.

    `event` names the event that sends a fork down a path: the so-manieth of that fork, of a value.
    """
    every = list(stretches(first))
    if not any(each.factors for each in every):
        return True
    forks = [[first], *(_failures_first(each.branches) for each in every if each.branches)]
    shares = [_shares(fork) for fork in forks]
    if None in shares:
        return False
    for fork, values in zip(forks, shares, strict=True):
        passed: list[Expression] = []
        for place, stretch in enumerate(fork if values else ()):
            stretch.formulas += passed
            stretch.factors = []
            if values and place < len(values):
                stretch.formulas.append(taken := event(stretch, place, values[place]))
                passed.append(Unary("not", taken, taken.span))
    return True


def summed(paths: Sequence[Path], event: Callable[[Expression], Name], span: Span) -> list[Path]:
    """Paths with the same formulas as one, with an event for the sum of their products."""
    alike: dict[tuple[str, ...], list[Path]] = {}
    for path in paths:
        alike.setdefault(tuple(map(format_expression, path.formulas)), []).append(path)
    found = []
    for group in alike.values():
        products = [_joined(path.factors or [_number(1, span)], "*", span) for path in group]
        weight = [event(_joined(products, "+", span))] if group[1:] or group[0].factors else []
        found.append(Path((*group[0].formulas, *weight), ()))
    return found


def _failures_first(fork: list[Stretch]) -> list[Stretch]:
    """Success is the path that no event takes. It is the first one, unless the states say not."""
    return sorted(fork, key=lambda each: each.state.lower().startswith(_FAILURES))[::-1]


def _shares(fork: list[Stretch]) -> list[Expression] | None:
    """Each path's chance once those before it are not taken. One that takes the rest has none."""
    factors = [each.factors for each in fork]
    if not any(factors):
        return [] if len(fork) == 1 or all(each.formulas for each in fork) else None
    match factors:
        case [[one], [other]] if _is_complement(one, other) or _is_complement(other, one):
            return [one]
    numbers = [[each for each in listed if isinstance(each, Number)] for listed in factors]
    if numbers != factors:
        return None
    rest, shares = Fraction(1), list[Expression]()
    for stretch, listed in zip(fork, numbers, strict=True):
        weight = math.prod(Fraction(repr(each.value)) for each in listed)
        if weight > rest:
            return None
        shares.append(_number(float(weight / rest) if rest else 0, stretch.element.span))
        rest -= weight
    return shares[:-1] if len(fork) > 1 and not rest else shares


def _is_complement(one: Expression, other: Expression) -> bool:
    match one:
        case Arithmetic((Number(1), subtracted), ("-",)):
            return format_expression(subtracted) == format_expression(other)
    return False


def _number(value: float, span: Span) -> Number:
    return Number(float(value), repr(value), span)


def _joined(parts: Sequence[Expression], operator: str, span: Span) -> Expression:
    return Arithmetic(tuple(parts), (operator,) * len(parts[1:]), span) if parts[1:] else parts[0]
