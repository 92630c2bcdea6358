"""Gives parameters the units of time and of rate that they state.

Other tools convert no unit, so a file may set plain numbers beside years, or convert by hand.
Such a definition is worked out on the numbers as they are written, with a warning.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.base.units import Unit
from fdsl.laws import LAWS
from fdsl.laws.functions import FUNCTIONS
from fdsl.model import terms
from fdsl.model.dependency_order import dependency_order
from fdsl.model.dimensions import PLAIN, Dimensions, Measure, measure_of
from fdsl.syntax import nodes
from fdsl.syntax.nodes import Arithmetic, Definition, Expression, Quantity, Statement

_CONVERSION_FACTORS = (8760, 365, 1e9)
_VALUED = ("event", "undeveloped", "condition")


def with_units(
    statements: Sequence[Statement], stated: Mapping[str, Unit], diagnostics: list[Diagnostic]
) -> list[Statement]:
    """`stated` holds the unit of each parameter that has one, by its name."""
    defined = [each for each in statements if isinstance(each, Definition) and each.value]
    lets = {each.name.dotted: each for each in defined if each.kind == "let"}
    values = {name: as_term(let.value) for name, let in lets.items() if let.value}
    uses = {name: [n for n in terms.names_used(term) if n in lets] for name, term in values.items()}
    reader = _Units(values, diagnostics)
    ordered = dependency_order(lets, uses.__getitem__)[0]
    done = {id(lets[name]): reader.parameter(lets[name], stated.get(name)) for name in ordered}
    done |= {id(each): reader.fitted(each) for each in defined if each.kind in _VALUED}
    return [done.get(id(each), each) for each in statements]


class _Units:
    def __init__(self, values: Mapping[str, terms.Term], diagnostics: list[Diagnostic]) -> None:
        self.values = values
        self.diagnostics = diagnostics
        self.lets: dict[str, Measure] = {}

    def parameter(self, let: Definition, unit: Unit | None) -> Definition:
        fitted = self.fitted(let)
        assert let.value and fitted.value
        found = Dimensions(self.lets).measure(as_term(fitted.value))
        if unit and found.dimension != unit.dimension:
            amount = self._as_written(let.value)
            fitted = let._replace(value=Quantity(amount, unit, amount.span))
            found = measure_of(unit)
        self.lets[let.name.dotted] = found._replace(unit=unit) if unit else found
        return fitted

    def fitted(self, definition: Definition) -> Definition:
        """As it stands, unless a plain number leaves its units in doubt."""
        assert definition.value
        name, term = definition.name.dotted, as_term(definition.value)
        dimensions = Dimensions(self.lets)
        if definition.kind == "let":
            dimensions.measure(term)
        else:
            dimensions.probability(term, definition.span, name)
        errors = [each for each in dimensions.misfits if each.diagnostic.severity == "error"]
        in_doubt = errors and all(each.of_plain for each in errors)
        if not in_doubt and not any(map(self._converts_by_hand, terms.parts(term))):
            return definition
        span = definition.name.span
        self.diagnostics.append(warning("units.units-ignored", span, subject=name, name=name))
        return definition._replace(value=self._as_written(definition.value))

    def _converts_by_hand(self, term: terms.Term) -> bool:
        """As in `years * 8760`, where converting too would count the factor twice."""
        if not isinstance(term, terms.Calculation) or term.operators[0] not in ("*", "/"):
            return False
        measures = [Dimensions(self.lets).measure(each) for each in term.operands]
        if all(each.unit is None or each.unit.is_hourly for each in measures):
            return False
        plain = [
            each for each, found in zip(term.operands, measures, strict=True) if found == PLAIN
        ]
        named = [self.values[name] for each in plain for name in terms.names_used(each)]
        return any(
            math.isclose(part.value, size, rel_tol=1e-3)
            for each in (*plain, *named)
            for part in terms.parts(each)
            if isinstance(part, terms.Constant)
            for factor in _CONVERSION_FACTORS
            for size in (factor, 1 / factor)
        )

    def _as_written(self, node: Expression) -> Expression:
        """With each parameter as the bare number that the file gives it."""
        match node:
            case nodes.Name():
                found = self.lets.get(node.dotted, PLAIN)
                if found.dimension and found.unit:
                    return _bare(node, found.unit, found.dimension * found.unit.dimension)
            case nodes.Call():
                inner = [a._replace(value=self._as_written(a.value)) for a in node.arguments]
                return node._replace(arguments=tuple(inner))
            case nodes.Unary():
                return node._replace(operand=self._as_written(node.operand))
            case Arithmetic() | nodes.Connective():
                return node._replace(operands=tuple(map(self._as_written, node.operands)))
        return node


def _bare(name: nodes.Name, unit: Unit, power: int) -> Expression:
    one = nodes.Brackets(Quantity(nodes.Number(1.0, "1", name.span), unit, name.span), name.span)
    operators = ("/" if power > 0 else "*",) * abs(power)
    return Arithmetic((name, *[one] * abs(power)), operators, name.span)


def as_term(node: Expression) -> terms.Term:
    """Its meaning, for use while the file is read. Every name in it is a parameter's."""
    span = node.span
    match node:
        case nodes.Number() | nodes.Boolean():
            return terms.Constant(float(node.value))
        case nodes.Unary(operator="not"):
            return terms.Apply("not", (as_term(node.operand),), span)
        case nodes.Connective():
            return terms.Apply(node.kind, tuple(map(as_term, node.operands)), span)
        case nodes.Name():
            return terms.Reference(node.dotted)
        case nodes.Brackets():
            return as_term(node.inner)
        case Quantity():
            return terms.Calculation(
                (as_term(node.amount), terms.Constant(1, node.unit)), ("*",), span
            )
        case nodes.Unary(operator="-"):
            return terms.Apply("neg", (as_term(node.operand),), span)
        case Arithmetic():
            return terms.Calculation(tuple(map(as_term, node.operands)), node.operators, span)
        case nodes.Call(nodes.Name((function,)), arguments):
            operands = tuple([as_term(each.value) for each in arguments])
            if function in LAWS:
                names = tuple(each.name.dotted for each in arguments if each.name)
                return terms.Law(function, names, operands, (span,) * len(names), "", span)
            if function in FUNCTIONS:
                return terms.Apply(function, operands, span)
    return terms.Constant(1.0)
