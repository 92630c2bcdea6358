"""MEF's numerical expressions as ours."""

from __future__ import annotations

import math
from collections.abc import Callable

from fdsl.base.diagnostics import Span, mistake
from fdsl.formats.openpsa import mef_words
from fdsl.formats.openpsa.mef_words import (
    FUNCTIONS_OF_MANY,
    FUNCTIONS_OF_ONE,
    LAWS,
    TIME_UNITS,
    UNITS,
)
from fdsl.formats.openpsa.read import literals
from fdsl.formats.openpsa.read.connectives import call, named
from fdsl.formats.openpsa.read.mef_scopes import Scopes
from fdsl.formats.openpsa.read.schema import check, choice, unexpected
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.syntax.nodes import Arithmetic, Boolean, Call, Connective, Expression, Name, Number, Unary

_INFIX = mef_words.OPERATORS | mef_words.COMPARISONS
_FUNCTIONS = {**FUNCTIONS_OF_ONE, "mod": "mod", "ite": "if", "switch": "if"}
_TESTS = ("test-initiating-event", "test-functional-event")
_LEAVES = ("float", "int", "bool", "pi", "parameter", "system-mission-time", "mission-time")
_EXPRESSIONS = frozenset(
    (*_LEAVES, *_INFIX, *_FUNCTIONS, *FUNCTIONS_OF_MANY, *LAWS, "neg", "not", "and", "or")
)


def is_uncertain(element: Element) -> bool:
    """Whether a deviate stands in the expression itself, so that each copy would be drawn apart."""
    return element.tag.endswith("-deviate") or any(map(is_uncertain, element.children))


class Expressions:
    """Reads expressions, and keeps the place where the mission time is first used.

    `used_in` has the unit of each parameter for which only a reference to it states one.
    """

    def __init__(self, scopes: Scopes) -> None:
        self.scopes = scopes
        self.mission_time_used: Span | None = None
        self.used_in: dict[str, str] = {}

    def read(
        self,
        element: Element,
        scope: tuple[str, ...],
        passes: Callable[[Element], bool] | None = None,
    ) -> Expression:
        """On a path of an event tree, `passes` answers the tests of where that path has been."""
        if passes and element.tag in _TESTS:
            check(element)
            return Boolean(passes(element), element.span)
        if element.tag not in _EXPRESSIONS:
            raise unexpected(element, "number")
        check(element)
        if element.tag in _LEAVES:
            return self._leaf(element, scope)
        parts = _switch_parts(element) if element.tag == "switch" else element.children
        operands = tuple([self.read(part, scope, passes) for part in parts])
        return _combined(element.tag, operands, element.span)

    def _leaf(self, element: Element, scope: tuple[str, ...]) -> Expression:
        match element.tag:
            case "float" | "int":
                return literals.number(element)
            case "bool":
                return literals.truth(element)
            case "pi" if "pi" in self.scopes.taken:
                return Number(math.pi, repr(math.pi), element.span)
            case "pi":
                return Name(("pi",), element.span)
            case "parameter":
                name, target = self.scopes.resolve(element, "parameter", scope)
                defined = choice(target.element, "unit", UNITS) if target else None
                if not defined and (stated := choice(element, "unit", UNITS)) in TIME_UNITS:
                    defined = self.used_in.setdefault(name.dotted, stated)
                _check_unit(element, defined)
                return name
        _check_unit(element, "hours")
        self.mission_time_used = self.mission_time_used or element.span
        return Name((self.scopes.mission_time,), element.span)


def _check_unit(reference: Element, defined: str | None) -> None:
    stated = choice(reference, "unit", UNITS)
    if stated and defined and stated != defined:
        name, span = reference.attributes.get("name", reference.tag), reference.span_of("unit")
        raise mistake("openpsa.invalid-mef.unit", span, name=name, defined=defined, used=stated)


def _switch_parts(switch: Element) -> list[Element]:
    *cases, otherwise = switch.children
    if otherwise.tag == "case":
        raise mistake("openpsa.invalid-mef.switch", switch.span)
    for case in cases:
        if case.tag != "case":
            raise unexpected(case, "switch")
        check(case)
    return [*(part for case in cases for part in case.children), otherwise]


def _combined(tag: str, operands: tuple[Expression, ...], span: Span) -> Expression:
    if tag in LAWS:
        law, forms = LAWS[tag]
        names = next(form for form in forms if len(form) == len(operands))
        return Call(Name((law,), span), tuple(map(named, names, operands)), span)
    if tag in ("neg", "not"):
        return Unary("-" if tag == "neg" else "not", operands[0], span)
    if tag in ("and", "or"):
        if len(operands) == 1:
            return Arithmetic((operands[0], Number(0.0, "0", span)), ("!=",), span)
        return Connective("and" if tag == "and" else "or", operands, span)
    if len(operands) == 1 and tag not in FUNCTIONS_OF_ONE:
        return operands[0]
    if tag in _INFIX:
        return Arithmetic(operands, (_INFIX[tag],) * (len(operands) - 1), span)
    return call(_FUNCTIONS.get(tag, tag), operands, span)
