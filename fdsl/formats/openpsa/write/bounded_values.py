"""Numeric terms as MEF expressions, held within the bounds that SCRAM asks for."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import groupby
from statistics import NormalDist
from typing import NamedTuple
from xml.etree.ElementTree import Element

from fdsl.base.diagnostics import mistake
from fdsl.base.units import Unit
from fdsl.formats.openpsa import mef_words
from fdsl.formats.openpsa.write.value_ranges import Reach, Unfit, reach_of
from fdsl.formats.openpsa.write.xml_building import element
from fdsl.laws import LAWS as SIGNATURES
from fdsl.model import terms
from fdsl.model.calculator import Calculator, Pair
from fdsl.model.terms import Apply, AssessmentField, Calculation, Constant, Law, Reference, Term
from fdsl.model.types import Let, Model
from fdsl.syntax.spelling import number_as_written

_INFIX = {sign: tag for tag, sign in (mef_words.OPERATORS | mef_words.COMPARISONS).items()}
_FUNCTIONS = {ours: tag for tag, ours in mef_words.FUNCTIONS_OF_ONE.items()}
_LAWS = {law: (tag, forms) for tag, (law, forms) in mef_words.LAWS.items()}

PROBABILITY = Reach(0, 1)
_NOT_NEGATIVE = Reach(0, math.inf)
_POSITIVE = Reach(mef_words.LEAST_POSITIVE, math.inf)
_DOMAINS: dict[str, Sequence[Reach]] = {
    "exponential": (_NOT_NEGATIVE,) * 2,
    "GLM": (PROBABILITY, _POSITIVE, _NOT_NEGATIVE, _NOT_NEGATIVE),
    "Weibull": (_POSITIVE, _POSITIVE, _NOT_NEGATIVE, _NOT_NEGATIVE),
    "periodic-test": (_POSITIVE, _POSITIVE, _NOT_NEGATIVE, _NOT_NEGATIVE),
    "periodic-test with repair": (_POSITIVE, _NOT_NEGATIVE, _POSITIVE, *(_NOT_NEGATIVE,) * 2),
    **dict.fromkeys(("log", "log10"), (_POSITIVE,)),
    **dict.fromkeys(("acos", "asin"), (Reach(-1, 1),)),
    "sqrt": (_NOT_NEGATIVE,),
}


class Value(NamedTuple):
    """`bounded`: a `min` or `max` was added somewhere in it. `unit` is for its parameter."""

    element: Element
    reach: Reach
    bounded: bool = False
    unit: Unit | None = None


def constant(number: float) -> Value:
    if not math.isfinite(number):
        raise Unfit
    return Value(element("float", value=number_as_written(number)), Reach(number, number))


def is_mission_time(let: Let) -> bool:
    """Whether it is just what reading `system-mission-time` makes."""
    plain = let.label is None and let.because is None and let.name == mef_words.MISSION_TIME
    return plain and isinstance(let.term, Constant) and let.value == mef_words.MISSION_HOURS


def within(value: Value, domain: Reach) -> Value:
    """The value clamped to a domain that only a sample could leave. Raises `Unfit`."""
    low, high = value.reach
    too_low = low <= 0 if domain == _POSITIVE else low < domain.low
    if (too_low and high < domain.low) or low > domain.high:
        raise Unfit
    if too_low:
        value = Value(_clamped("max", domain.low, value), Reach(domain.low, high), True)
    if high > domain.high:
        low = value.reach.low
        value = Value(_clamped("min", domain.high, value), Reach(low, domain.high), True)
    return value


def _clamped(tag: str, bound: float, value: Value) -> Element:
    """The model's own numbers are always floats, which is how a reader tells these from them."""
    kind = "int" if bound == int(bound) else "float"
    return element(tag, [element(kind, value=number_as_written(bound)), value.element])


def combined(tag: str, operands: Sequence[Value]) -> Value:
    with_repair = tag == "periodic-test" and len(operands) == 5
    if domains := _DOMAINS.get(f"{tag} with repair" if with_repair else tag):
        operands = list(map(within, operands, domains))
    elif tag in ("div", "mod"):
        operands = [operands[0], *map(_away_from_zero, operands[1:])]
    elif tag == "pow" and operands[1].reach.low <= 0:
        operands = [_away_from_zero(operands[0]), operands[1]]
    inner = [each.element for each in operands]
    if tag == "switch":
        pairs = zip(inner[:-1:2], inner[1::2], strict=True)
        inner = [*(element("case", pair) for pair in pairs), inner[-1]]
    reach = reach_of(tag, [each.reach for each in operands])
    return Value(element(tag, inner), reach, any(each.bounded for each in operands))


def _away_from_zero(value: Value) -> Value:
    if value.reach.high < 0:
        return value
    if value.reach.low < 0:
        raise Unfit
    return within(value, _POSITIVE)


@dataclass
class Numbers:
    """`reaches` must hold each `let` before a term that uses it is converted.

    `named` makes a parameter of a value. Given a law that MEF lacks, it marks it as its mean.
    """

    model: Model
    names: Mapping[str, str]
    reaches: Mapping[str, Reach]
    named: Callable[[Value, str | None], Value]

    def convert(self, term: Term) -> Value:
        """Raises `Unfit`."""
        match term:
            case Constant(unit=Unit() as unit):  # Only a parameter can state a unit.
                return self.named(constant(term.value)._replace(unit=unit), None)
            case Constant():
                return constant(term.value)
            case Reference() if is_mission_time(self.model.lets[term.name]):
                return Value(element("system-mission-time"), Reach(0, mef_words.MISSION_HOURS))
            case Reference():
                reference = element("parameter", name=self.names[term.name])
                return Value(reference, self.reaches[term.name])
            case AssessmentField():
                return constant(self._assessed(term)[0])
            # A reliability written as a number has lost the digits of its distance from 1.
            case Calculation((Constant(1), AssessmentField() as field), ("-",)):
                return constant(self._assessed(field)[1])
            case Calculation((Constant(1), Reference(name)), ("-",)) if self._is_assessed(name):
                return constant(self.model.lets[name].complement)
        operands = [self.convert(each) for each in terms.children(term)]
        match term:
            case Calculation():
                return _calculation(term.operators, operands)
            case Apply():
                return _function(term.function, operands)
            case Law():
                return self._law(term, dict(zip(term.names, operands, strict=True)))
        raise Unfit

    def probability(self, factors: Sequence[Term]) -> Value:
        """Their product, held between 0 and 1. Raises `Unfit`."""
        values = [self.convert(factor) for factor in factors]
        return within(combined("mul", values) if len(values) > 1 else values[0], PROBABILITY)

    def _assessed(self, field: AssessmentField) -> Pair:
        outcome = self.model.assessments[field.assessment].outcome
        return Calculator({}, {field.assessment: outcome}).pair(field)

    def _is_assessed(self, let: str) -> bool:
        match self.model.lets[let].term:
            case AssessmentField() | Calculation((Constant(1), AssessmentField()), ("-",)):
                return True
        return False

    def _law(self, term: Law, given: dict[str, Value]) -> Value:
        for lacking in ("initiator", "coverage", "erlang"):
            if lacking in (term.name, *given):
                raise mistake("openpsa.unsupported.no_form", term.span, written=lacking)
        if term.name == "observed":
            return self.named(_estimate(given), term.name)
        if term.name == "at_start":
            return given["probability"]
        given.pop("dormancy", None)  # Only a spare gate reads it.
        if term.name == "loguniform":
            low, high = self._reusable(given["low"]), self._reusable(given["high"])
            width = combined("log", [combined("div", [_again(high), _again(low)])])
            return self.named(combined("div", [combined("sub", [high, low]), width]), term.name)
        if term.name == "periodic_test" and "first_test" not in given:
            given["interval"] = self._reusable(given["interval"])
            given["first_test"] = _again(given["interval"])
        if "repair_time" in given:
            given["repair_rate"] = combined("div", [constant(1), given.pop("repair_time")])
        if "median" in given:
            given = self._by_mean(term, given)
        tag, forms = _LAWS[term.name]
        defaults = SIGNATURES[term.name].parameters
        form = max(forms, key=lambda form: (len(given.keys() & form), -len(form)))
        return combined(tag, [given.get(name) or constant(defaults[name].default) for name in form])

    def _by_mean(self, term: Law, given: dict[str, Value]) -> dict[str, Value]:
        """The arguments of a lognormal, with median × exp(σ²/2) in place of its median."""
        level = given.get("level") or constant(SIGNATURES[term.name].parameters["level"].default)
        if level.reach.low != level.reach.high:
            raise Unfit
        factor = self._reusable(given["error_factor"])
        deviations = constant(NormalDist().inv_cdf(level.reach.low))
        sigma = combined("div", [combined("log", [_again(factor)]), deviations])
        half_variance = combined("div", [combined("pow", [sigma, constant(2)]), constant(2)])
        mean = combined("mul", [given["median"], combined("exp", [half_variance])])
        return {"mean": mean, "error_factor": factor, "level": level}

    def _reusable(self, value: Value) -> Value:
        """A second copy of an uncertain expression would be drawn apart from the first."""
        return self.named(value, None) if len(value.element) else value


def _estimate(record: Mapping[str, Value]) -> Value:
    if "trials" in record:
        return combined("div", [record["failures"], record["trials"]])
    rate = combined("div", [record["failures"], record["exposure"]])
    return combined("exponential", [rate, record["time"]])


def _calculation(operators: Sequence[str], operands: list[Value]) -> Value:
    result, *rest = operands
    for sign, run in groupby(zip(operators, rest, strict=True), lambda pair: pair[0]):
        result = combined(_INFIX[sign], [result, *(operand for _, operand in run)])
    return result


def _function(name: str, operands: list[Value]) -> Value:
    if name in mef_words.FUNCTIONS_OF_MANY and len(operands) == 1:
        return operands[0]
    if name == "if":
        return combined("ite" if len(operands) == 3 else "switch", operands)
    if name == "mod" and not all(map(_is_whole, operands)):
        raise Unfit  # SCRAM would cut off the fractions.
    return combined(_FUNCTIONS.get(name, name), operands)


def _again(value: Value) -> Value:
    return value._replace(element=copy(value.element))


def _is_whole(value: Value) -> bool:
    low, high = value.reach
    return low == high and 0 <= low < 2**31 and low == int(low)
