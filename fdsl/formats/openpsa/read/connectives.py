"""MEF's Boolean formulas as ours."""

from __future__ import annotations

from collections.abc import Iterable

from fdsl.base.diagnostics import Span
from fdsl.formats.openpsa.read import literals
from fdsl.formats.openpsa.read.declarations import Declaration
from fdsl.formats.openpsa.read.mef_scopes import EVENT_TYPES, Scopes
from fdsl.formats.openpsa.read.schema import check, choice, unexpected
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.syntax.nodes import Argument, Call, Connective, Expression, Name, Unary

_REFERENCES = frozenset(("event", *EVENT_TYPES))
_BOUNDS = {"atleast": ("min",), "cardinality": ("min", "max")}
_CONNECTIVES = frozenset(("and", "or", "not", "xor", "nand", "nor", "iff", "imply", *_BOUNDS))


def call(function: str, values: Iterable[Expression], span: Span) -> Call:
    arguments = tuple(Argument(None, value, value.span) for value in values)
    return Call(Name((function,), span), arguments, span)


def named(name: str, value: Expression) -> Argument:
    return Argument(Name((name,), value.span), value, value.span)


def initiator_at(rate: Expression) -> Call:
    return Call(Name(("initiator",), rate.span), (named("rate", rate),), rate.span)


class Formulas:
    """Reads gates, and keeps the names of those that another gate of their own fault tree uses."""

    def __init__(self, scopes: Scopes) -> None:
        self.scopes = scopes
        self.inner_gates: set[str] = set()
        self._targets: dict[object, tuple[str, ...]] = {}

    def read(self, element: Element, gate: Declaration | None) -> Expression:
        """A formula in an event tree belongs to no `gate`."""
        tag = element.tag
        if tag in _REFERENCES:
            return self._reference(element, gate)
        if tag not in _CONNECTIVES and tag != "constant":
            raise unexpected(element, "formula")
        check(element)
        if tag == "constant":
            return literals.truth(element)
        operands = tuple([self.read(child, gate) for child in element.children])
        if len(operands) == 1 and tag not in _BOUNDS:
            negated = tag in ("not", "nand", "nor")
            return Unary("not", operands[0], element.span) if negated else operands[0]
        if tag in ("and", "or"):
            return Connective("and" if tag == "and" else "or", operands, element.span)
        bounds = [literals.count(element, bound) for bound in _BOUNDS.get(tag, ())]
        if tag == "cardinality" and bounds[0].value <= len(operands) < bounds[1].value:
            bounds[1] = bounds[1]._replace(value=float(len(operands)), spelling=str(len(operands)))
        return call(tag, (*bounds, *operands), element.span)

    def _reference(self, element: Element, gate: Declaration | None) -> Name:
        """Most of a big file is references, and most repeat another: each is looked into once."""
        scope = gate.container.path if gate else ()
        key = (scope, element.tag, *element.attributes.items())
        if key not in self._targets or element.children or element.text:
            check(element)
            wanted = choice(element, "type", EVENT_TYPES) or element.tag
            name, target = self.scopes.resolve(element, wanted, scope)
            if target is not gate or gate is None:
                if gate and target and target.container.path[:1] == scope[:1]:
                    self.inner_gates.add(target.flat)
                self._targets[key] = name.parts
            return name
        return Name(self._targets[key], element.span_of("name"))
