"""Works out terms: at their point values, or on arrays of samples or of times."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import TYPE_CHECKING, Any

from fdsl.base.diagnostics import ModelError, Span, change_to, did_you_mean, mistake, nearest
from fdsl.base.numerals import shortest
from fdsl.base.signatures import Refusal
from fdsl.laws import LAWS
from fdsl.laws.functions import (
    COMPARISONS,
    FUNCTIONS,
    OPERATORS,
    expm1,
    floor,
    is_scalar,
    log1p,
    where,
)
from fdsl.laws.registry import Distribution
from fdsl.model import terms
from fdsl.model.terms import Term
from fdsl.model.types import Model

if TYPE_CHECKING:
    from fdsl.assess.outcome import Outcome

Pair = tuple[Any, Any]
"""A value, and 1 − that value with its own digits."""
_NEAR_ONE = 0.1
_CANCELLED = 1e-3


class Unknown(Exception):
    """A value rests on a mistake that has been reported already."""


@dataclass(eq=False, repr=False)
class Calculator:
    """`known` holds the `let`s worked out so far.

    `levels` gives the quantile levels at which to sample an uncertain number; without it each
    stands for its mean. `figure` gives the results of trees. Where `pieces` is a list, everything
    that can jump or kink appends a value which changes at the jump. While a time runs, `stated`
    works out the laws' schedules, from the values that hold when it does not run.
    """

    known: Mapping[str, Pair]
    outcomes: Mapping[str, Outcome]
    _: KW_ONLY
    levels: Callable[[str], Any] | None = None
    figure: Callable[[terms.Figure], float] | None = None
    pieces: list[Any] | None = None
    stated: Calculator | None = None
    long_sums: bool = True

    def value(self, term: Term) -> Any:
        return self.pair(term)[0]

    def pair(self, term: Term) -> Pair:
        match term:
            case terms.Constant():
                return constant_pair(term.value)
            case terms.Reference():
                if term.name not in self.known:
                    raise Unknown
                return self.known[term.name]
            case terms.Calculation(operators=("-",), operands=(terms.Constant(1), subtracted)):
                value, complement = self.pair(subtracted)
                return complement, value
            case terms.Calculation():
                return self._calculate(term)
            case terms.Apply(function="exp"):
                exponent = self.value(term.operands[0])
                value = _guarded("exp", FUNCTIONS["exp"].compute, [exponent], term.span)
                return value, 0.0 - expm1(exponent)
            case terms.Apply():
                value = self._apply(term)
            case terms.Law():
                return self._law(term)
            case terms.AssessmentField():
                return self._field(term)
            case terms.Figure():
                assert self.figure is not None
                value = self.figure(term)
        return value, 1 - value

    def _mark(self, piece: Any) -> None:
        if self.pieces is not None and not is_scalar(piece):
            self.pieces.append(piece)

    def _calculate(self, term: terms.Calculation) -> Pair:
        before = left = self.pair(term.operands[0])
        for operator, operand in zip(term.operators, term.operands[1:], strict=True):
            right = self.pair(operand)
            value = _guarded(operator, OPERATORS[operator], [left[0], right[0]], term.span)
            if operator in COMPARISONS:
                self._mark(value)
            before, left = left, _with_complement(value, operator, left, right)
        is_sum = term.operators[-1:] in (("+",), ("-",))
        if is_sum and self.long_sums and _has_cancelled(left, before[0]):
            from fdsl.model.long_sums import long_pair

            # Without the switch, each level of nesting would double the work.
            return long_pair(term, replace(self, long_sums=False).pair) or left
        return left

    def _apply(self, term: terms.Apply) -> Any:
        operands = term.operands
        # A branch that is not taken may be one that cannot be worked out, such as x / 0.
        while term.function == "if" and len(operands) > 1:
            test = self.value(operands[0])
            if not is_scalar(test):
                break
            operands = operands[1:2] if test else operands[2:]
        values = [self.value(operand) for operand in operands]
        value = _guarded(term.function, FUNCTIONS[term.function].compute, values, term.span)
        if term.function in ("floor", "ceil"):
            self._mark(value)
        elif term.function == "mod":
            self._mark(floor(values[0] / values[1]))
        return value

    def _law(self, term: terms.Law) -> Pair:
        result = self.law(term)
        if isinstance(result, Distribution):
            value = result.quantile(self.levels(term.key)) if self.levels else result.mean
            return value, 1 - value
        self._mark(result.piece)
        return result.failed, result.working

    def law(self, term: terms.Law) -> Any:
        """What the law's function returns."""
        signature = LAWS[term.name]
        values = [
            (self.stated if self.stated and signature.parameters[name].schedule else self).value(a)
            for name, a in zip(term.names, term.arguments, strict=True)
        ]
        arguments: dict[str, Any] = {}
        for name, value in zip(term.names, values, strict=True):
            is_list = signature.parameters[name].kind == "numbers"
            arguments[name] = [*arguments.get(name, ()), value] if is_list else value
        try:
            checked = is_scalar(*values)
            result = signature.call(arguments) if checked else signature.function(**arguments)
        except Refusal as refusal:
            spans = dict(zip(term.names, term.argument_spans, strict=True))
            span = spans.get(refusal.argument or "", term.span)
            hint, cause, usage = refusal.hint, refusal.message, str(signature)
            raise mistake(
                "values.bad-argument.law", span, hint=hint, cause=cause, usage=usage
            ) from refusal
        except (ArithmeticError, ValueError) as fault:
            raise _impossible(term.name, values, term.span, "too_large") from fault
        if is_scalar(result[0]) and not math.isfinite(result[0]):
            raise _impossible(term.name, values, term.span, "too_large")
        return result

    def _field(self, term: terms.AssessmentField) -> Pair:
        outcome = self.outcomes.get(term.assessment)
        if outcome is None:
            raise Unknown
        figures = outcome.figures()
        if term.field in figures:
            complement = outcome.complement(term.field)
            value = float(figures[term.field])
            return value, 1 - value if complement is None else complement
        owner, field, span = term
        if needed := outcome.needs(field):
            raise mistake("values.absent-field", span, owner=owner, field=field, needed=needed)
        meant = nearest(field, outcome.field_names())
        raise mistake(
            "values.unknown-field.assessment",
            span,
            hint=did_you_mean(meant),
            fixes=[change_to(meant, span)] if meant else [],
            owner=owner,
            field=field,
            fields=list(figures),
        )


def point_values(model: Model) -> dict[str, Pair]:
    """What a `Calculator` needs to know of an evaluated model."""
    lets = {name: (let.value, let.complement) for name, let in model.lets.items()}
    members = {n: each.pair for n, each in model.members.items() if each.probability is not None}
    return {name: pair for name, pair in (lets | members).items() if not math.isnan(pair[0])}


def outcomes_of(model: Model) -> dict[str, Any]:
    return {name: each.outcome for name, each in model.assessments.items()}


def constant_pair(value: float) -> Pair:
    if math.isnan(value):
        raise Unknown
    if 0.9 < value < 1:
        # 1 − 0.999999 is 1e-6 as typed, which the nearest binary number would miss by 3e-11 of it.
        digits = repr(value)[2:]
        return value, (10 ** len(digits) - int(digits)) / 10 ** len(digits)
    return value, 1 - value


def _with_complement(value: Any, operator: str, left: Pair, right: Pair) -> Pair:
    """Reliabilities near 1 are combined by their complements, as in `1 - r1 * r2` or `1 - r^n`."""
    is_near = (abs(left[1]) < _NEAR_ONE) & (abs(1 - value) < _NEAR_ONE)
    if is_near is False or operator not in ("*", "/", "^"):
        return value, 1 - value
    # Both sides of `where` are worked out, so what is not near 1 is kept from overflowing.
    first = where(is_near, left[1], 0.0)
    if operator == "^":
        complement = 0.0 - expm1(right[0] * log1p(-first))
    elif operator == "*":
        complement = first + (1 - first) * right[1]
    else:
        complement = (first - right[1]) / where(is_near, right[0], 1.0)
    return value, where(is_near, complement, 1 - value)


def _has_cancelled(result: Pair, operand: Any) -> bool:
    """Whether a sum has lost digits: it is next to 1, or next to nothing beside its operand."""
    value, complement = result
    return is_scalar(value) and (
        abs(complement) < _CANCELLED or abs(value) < _CANCELLED * abs(operand)
    )


def _guarded(name: str, compute: Callable[..., Any], values: list[Any], span: Span) -> Any:
    try:
        result = compute(*values)
    except ZeroDivisionError as fault:
        raise _impossible(name, values, span, "by_zero") from fault
    except OverflowError as fault:
        raise _impossible(name, values, span, "too_large") from fault
    except ValueError as fault:
        raise _impossible(name, values, span, "undefined") from fault
    if is_scalar(result) and math.isnan(result):
        raise _impossible(name, values, span, "undefined")
    if is_scalar(result) and math.isinf(result) and all(map(math.isfinite, values)):
        raise _impossible(name, values, span, "too_large")
    return result


def _impossible(name: str, values: list[Any], span: Span, cause: str) -> ModelError:
    shown = [shortest(value) if is_scalar(value) else "…" for value in values]
    text = f" {name} ".join(shown) if name in OPERATORS else f"{name}({', '.join(shown)})"
    return mistake(f"values.bad-number.{cause}", span, calculation=text)
