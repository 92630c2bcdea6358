"""The power of time that each term has, and the places where one does not fit."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from operator import mul, truediv
from typing import Any, NamedTuple

from fdsl.base.diagnostics import Diagnostic, Span, error, warning
from fdsl.base.signatures import Signature
from fdsl.base.units import PURE, RATE, TIME, Unit, hourly
from fdsl.base.wording import say
from fdsl.laws import LAWS
from fdsl.laws.functions import COMPARISONS
from fdsl.model import terms
from fdsl.model.number_dependencies import is_distribution
from fdsl.model.terms import Term

_KEEP_DIMENSION = frozenset({"abs", "neg", "min", "max", "mean", "mod"})
_TRUTHS = frozenset({"not", "and", "or"})
_IN_YEARS = {TIME: "years", RATE: "/year"}
_LEAST_TELLING_FACTOR = 8760  # `24 * 1 day` and `60 * 1 min` may well be meant.
_PRODUCTS: dict[str, Callable[[float, float], float]] = {"*": mul, "/": truediv, "^": math.pow}
_KINDS = {PURE: "pure", TIME: "time", RATE: "rate"}


class Measure(NamedTuple):
    """A plain number has no `dimension`: it may be pure, or a time or a rate without its unit.

    `unit` is one that went into it, and is hourly only if they all were. `scaled`: a plain factor
    went into it. `fits_all`: it is 0, or its mistake has been reported.
    """

    dimension: int | None = None
    unit: Unit | None = None
    scaled: bool = False
    fits_all: bool = False

    @property
    def shown_in(self) -> Unit | None:
        """The unit that it was written in, if that suits it, and otherwise hours."""
        written = (self.unit, self.unit.inverse) if self.unit else ()
        suited = (each for each in written if each and each.dimension == self.dimension)
        return next(suited, hourly(self.dimension or PURE))


PLAIN, NUMBER, ANYTHING = Measure(), Measure(PURE), Measure(fits_all=True)


class Misfit(NamedTuple):
    """`of_plain`: giving a unit to some plain number might mend it."""

    diagnostic: Diagnostic
    of_plain: bool


def measure_of(unit: Unit) -> Measure:
    return Measure(unit.dimension, unit)


def leading_unit(units: Iterable[Unit | None]) -> Unit | None:
    """The first that is not hourly, or else the first."""
    return min(filter(None, units), key=lambda unit: unit.is_hourly, default=None)


def kind_of(dimension: int | None) -> str:
    return say(f"units.kind.{_KINDS.get(dimension or PURE, 'other')}", power=dimension)


@dataclass(eq=False, repr=False)
class Dimensions:
    """`lets` holds those measured so far. `results` leads the units of the trees' events."""

    lets: dict[str, Measure] = field(default_factory=dict)
    results: Unit | None = None
    misfits: list[Misfit] = field(default_factory=list)
    literals: dict[str, float | None] = field(default_factory=dict)

    def measure(self, term: Term) -> Measure:
        match term:
            case terms.Constant(unit=Unit() as unit):
                return measure_of(unit)
            case terms.Constant():
                return PLAIN if abs(term.value) > 0 else ANYTHING
            case terms.Reference():
                return self.lets.get(term.name, ANYTHING)
            case terms.Calculation():
                return self._calculation(term)
            case terms.Apply():
                return self._function(term)
            case terms.Law():
                return self._law(term)
            case terms.Figure():
                if term.kind.timed:  # A mission's `length` is a share of `over`.
                    lets = [self.lets.get(str(each), ANYTHING) for _, each in term.arguments]
                    self.alike(lets, term.span)
                if term.kind.dimension:
                    return Measure(term.kind.dimension, self.results) if self.results else PLAIN
        return NUMBER

    def literal(self, term: Term) -> float | None:
        """Its value, if it is made of plain numbers, such as `365 * 24` or `10^-9`."""
        match term:
            case terms.Constant(value, None):
                return value
            case terms.Reference(name):
                return self.literals.get(name)
            case terms.Apply("neg", (inner,)):
                return (found := self.literal(inner)) and -found
            case terms.Calculation(operands, operators) if {*operators} <= _PRODUCTS.keys():
                result, *others = map(self.literal, operands)
                for operator, other in zip(operators, others, strict=True):
                    if not (result and other):
                        return None
                    with suppress(OverflowError, ValueError):
                        result = _PRODUCTS[operator](result, other)
                return result
        return None

    def pure(self, found: Measure, span: Span, place: str, **values: Any) -> None:
        """`place` is the variant of the message, which says what wants a pure number."""
        if found.dimension:
            self.refuse(place, span, found.scaled, found=kind_of(found.dimension), **values)

    def probability(self, term: Term, span: Span, event: str) -> None:
        self.pure(self.measure(term), span, "probability", subject=event, name=event)

    def alike(self, measures: Sequence[Measure], span: Span) -> Measure:
        """What they all are, where they are added, compared or chosen among."""
        stated = [each for each in measures if each.dimension]
        if not stated:
            return next((each for each in measures if not each.fits_all), ANYTHING)
        dimension, unit = stated[0].dimension, leading_unit(each.unit for each in stated)
        scaled = any(each.scaled for each in measures)
        for each in measures:
            if each.dimension not in (None, dimension):
                kinds = {"first": kind_of(dimension), "second": kind_of(each.dimension)}
                return self.refuse("unlike", span, scaled or not each.dimension, **kinds)
        if PLAIN in measures:
            self.plain_beside(unit, dimension, span, say("units.subject.number"))
        return Measure(dimension, unit, scaled)

    def plain_beside(self, unit: Unit | None, dimension: int | None, span: Span, who: str) -> None:
        assert unit and dimension
        hours = hourly(dimension)
        assert hours
        if unit.is_hourly:
            found = warning("units.assumed-hours", span, who=who, example=hours.after("…"))
        else:
            forms = [each.after("…") for each in (_example(dimension, unit), hours)]
            found = error("units.missing-unit", span, who=who, unit=unit.text, forms=forms)
        self.misfits.append(Misfit(found, True))

    def refuse(self, place: str, span: Span, of_plain: bool, **values: Any) -> Measure:
        self.misfits.append(Misfit(error(f"units.wrong-unit.{place}", span, **values), of_plain))
        return ANYTHING

    def _calculation(self, term: terms.Calculation) -> Measure:
        operands = [self.measure(each) for each in term.operands]
        operator = term.operators[0] if term.operators else "*"  # P1 may stand alone.
        if operator == "^":
            self.pure(operands[1], term.span, "exponent")
            return self._raised(operands[0], _literal(term.operands[1]), term.span)
        if operator in ("*", "/"):
            self._check_not_converted(term, leading_unit(each.unit for each in operands))
            return _product(operands, [1, *(-1 if o == "/" else 1 for o in term.operators)])
        together = self.alike(operands, term.span)
        return PLAIN if operator in COMPARISONS else together

    def _check_not_converted(self, product: terms.Calculation, unit: Unit | None) -> None:
        """`rate / 8760` is a habit from before the rate had its unit, and converts it twice."""
        size = unit and max(unit.times / unit.over, unit.over / unit.times)
        if unit and size and size >= _LEAST_TELLING_FACTOR:
            plain = [abs(each) for each in map(self.literal, product.operands) if each]
            for factor in dict.fromkeys([*plain, math.prod(plain)]):
                # A year is also taken as 8766 hours.
                if any(
                    math.isclose(each, 1, rel_tol=1e-3) for each in (factor / size, factor * size)
                ):
                    found = warning(
                        "units.converted-twice", product.span, factor=factor, unit=unit.text
                    )
                    self.misfits.append(Misfit(found, False))

    def _raised(self, base: Measure, exponent: float | None, span: Span) -> Measure:
        if not base.dimension:
            return base
        if exponent is None or (base.dimension * exponent) % 1:
            return self.refuse("power", span, base.scaled, found=kind_of(base.dimension))
        return base._replace(dimension=int(base.dimension * exponent))

    def _function(self, term: terms.Apply) -> Measure:
        name, operands = term.function, [self.measure(each) for each in term.operands]
        if name in _KEEP_DIMENSION:
            return self.alike(operands, term.span)
        if name == "if":
            return self.alike([*operands[1::2], operands[-1]], term.span)
        only = operands[0]
        if name == "sqrt":
            return self._raised(only, 0.5, term.span)
        if name == "exp" and only.scaled and only.dimension in (TIME, RATE):
            # The plain factor of exp(-rate * 8760) can only be the time.
            self.plain_beside(only.unit, -only.dimension, term.span, say("units.subject.factor"))
        elif name not in _TRUTHS:
            self.pure(only, term.span, "function", name=name)
        return PLAIN

    def _law(self, term: terms.Law) -> Measure:
        signature = LAWS[term.name]
        fixed: list[tuple[str, Measure, Span]] = []
        relative = []
        for name, argument, span in zip(
            term.names, term.arguments, term.argument_spans, strict=True
        ):
            wanted, found = signature.parameters[name].dimension, self.measure(argument)
            if wanted.relative:
                relative.append(_product([found], [wanted.power]))
            elif wanted.power:
                fixed.append((name, found, span))
            else:
                self.pure(found, span, "pure_argument", name=name)
        unit = self._fixed_arguments(signature, fixed)
        if relative:
            return self.alike(relative, term.span)
        if signature.dimension:
            return Measure(signature.dimension, unit) if unit else PLAIN
        return PLAIN if is_distribution(term) else NUMBER

    def _fixed_arguments(
        self, signature: Signature, given: list[tuple[str, Measure, Span]]
    ) -> Unit | None:
        """Checks a law's times and rates, and gives their leading unit. They may all have none."""
        unit = leading_unit(found.unit for _, found, _ in given if found.dimension)
        for name, found, span in given if unit else ():
            wanted = signature.parameters[name].dimension.power
            if found == PLAIN:
                self.plain_beside(unit, wanted, span, f"`{name}`")
            elif found.dimension not in (None, wanted):
                self.refuse(
                    "argument",
                    span,
                    found.scaled or not found.dimension,
                    hint=_right_form(signature, name, found),
                    name=name,
                    wanted=kind_of(wanted),
                    found=kind_of(found.dimension),
                )
        return unit


def _product(factors: Sequence[Measure], powers: Sequence[int]) -> Measure:
    """A plain factor is pure here, so that `2 * 3 h` is a time."""
    if all(each.dimension is None for each in factors):
        return ANYTHING if ANYTHING in factors else PLAIN
    dimension = sum((each.dimension or 0) * n for each, n in zip(factors, powers, strict=True))
    unit = leading_unit(each.unit for each in factors if each.dimension) if dimension else None
    return Measure(dimension, unit, any(e.scaled or e.dimension is None for e in factors))


def _literal(term: Term) -> float | None:
    match term:
        case terms.Constant():
            return term.value
        case terms.Apply("neg", (terms.Constant(value),)):
            return -value
        case terms.Calculation((terms.Constant(over), terms.Constant(under)), ("/",)) if under:
            return over / under
    return None


def _example(dimension: int, beside: Unit) -> Unit:
    """A unit other than hours to suggest, like the one `beside` where that can be."""
    like = Measure(dimension, beside).shown_in
    return (
        like
        if like and not like.is_hourly
        else Unit(_IN_YEARS.get(dimension, f"year^{dimension}"), dimension)
    )


def _right_form(signature: Signature, name: str, found: Measure) -> str:
    """`repair_time` takes what was given for `repair_rate`, and the other way about."""
    stem = name.rpartition("_")[0]
    for other, parameter in signature.parameters.items():
        if stem and other.startswith(f"{stem}_") and parameter.dimension.power == found.dimension:
            return say("units.advice.other_argument", name=other, kind=kind_of(found.dimension))
    is_rate = signature.parameters[name].dimension.power == RATE
    return say("units.advice.rate" if is_rate else "units.advice.time", name=name)
