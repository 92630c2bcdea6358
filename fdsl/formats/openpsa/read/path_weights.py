"""`collect-expression` as events, so that a path is a product and a sequence a sum of them.

Where the paths of every fork plainly share out at most the whole, each fork gets events of its
own, and the sequences exclude each other. Otherwise each sequence gets an event for its sum.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations

from fdsl.base.diagnostics import Span, mistake
from fdsl.base.monitor import checkpoint
from fdsl.formats.openpsa.read.nesting import names_in
from fdsl.formats.openpsa.read.parameter_values import Parameters
from fdsl.formats.openpsa.read.path_walking import Path, Stretch, stretches
from fdsl.formats.openpsa.read.schema import name_of
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.syntax.format_line import format_expression
from fdsl.syntax.nodes import Arithmetic, Expression, Name, Number, Unary

_FAILURES = ("f", "no")


def share_out(
    first: Stretch, parameters: Parameters, event: Callable[[Stretch, int, Expression], Name]
) -> bool:
    """Turns every factor into formulas, or changes nothing and gives False.

    `event` names the event that sends a fork down a path: the so-manieth of that fork, of a value.
    """
    every = list(stretches(first))
    if not any(each.factors for each in every):
        return True
    forks = [[first], *(_failures_first(each.branches) for each in every if each.branches)]
    shares = [_shares(fork, parameters) for fork in forks]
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


def summed(paths: Sequence[Path], event: Callable[[Expression], Name], end: Element) -> list[Path]:
    """Paths with the same formulas as one, with an event for the sum of their products."""
    span = end.span
    alike: dict[frozenset[str], list[Path]] = {}
    for path in paths:
        alike.setdefault(frozenset(map(format_expression, path.formulas)), []).append(path)
    found, weighed = [], set()
    for formulas, group in alike.items():
        products = [_joined(path.factors or [_number(1, span)], "*", span) for path in group]
        weight = [event(_joined(products, "+", span))] if group[1:] or group[0].factors else []
        weighed.update([formulas] * len(weight))
        found.append(Path((*group[0].formulas, *weight), ()))
    # The `or` of independent events is their sum only where their formulas exclude each other.
    denied = {
        formulas: {format_expression(Unary("not", each, span)) for each in group[0].formulas}
        for formulas, group in alike.items()
    }
    for one, other in combinations(alike, 2) if weighed else ():
        checkpoint()
        if weighed & {one, other} and not (denied[one] & other or denied[other] & one):
            raise mistake("event_trees.unsupported.mixed", end.span_of("name"), name=name_of(end))
    return found


def _failures_first(fork: list[Stretch]) -> list[Stretch]:
    """Success is the path that no event takes. It is the first one, unless the states say not."""
    return sorted(fork, key=lambda each: each.state.lower().startswith(_FAILURES))[::-1]


def _shares(fork: list[Stretch], parameters: Parameters) -> list[Expression] | None:
    """Each path's chance once those before it are not taken. One that takes the rest has none."""
    factors = [each.factors for each in fork]
    if not any(factors):
        return [] if len(fork) == 1 or all(each.formulas for each in fork) else None
    match factors:
        case [[one], [other]] if any(
            _is_complement(parameters.stated(a), b) for a, b in ((one, other), (other, one))
        ):
            return [one]
    values = [[parameters.certain_value(each) for each in listed] for listed in factors]
    numbers = [[each for each in listed if each is not None] for listed in values]
    if numbers != values:
        return None
    if any(names_in(each) for listed in factors for each in listed):
        # `--set` may change them, so no share can be worked out from another.
        is_a_chance = len(fork) == 1 and 0 <= math.prod(numbers[0]) <= 1
        return [_joined(factors[0], "*", fork[0].element.span)] if is_a_chance else None
    rest, shares = Fraction(1), list[Expression]()
    for stretch, listed in zip(fork, numbers, strict=True):
        weight = math.prod(Fraction(repr(each)) for each in listed)
        if not 0 <= weight <= rest:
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
