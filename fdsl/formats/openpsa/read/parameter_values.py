"""What the parameters are as the file stands, for what must be settled while it is read."""

from __future__ import annotations

from collections.abc import Mapping

from fdsl.base.diagnostics import ModelError, mistake
from fdsl.formats.openpsa.read.mef_units import as_term
from fdsl.formats.openpsa.read.nesting import names_in
from fdsl.model.calculator import Calculator, Pair
from fdsl.model.dependency_order import dependency_order
from fdsl.model.number_dependencies import is_distribution
from fdsl.model.terms import Law, parts
from fdsl.syntax.nodes import Expression, Name


class Parameters:
    def __init__(self, lets: Mapping[str, Expression | None]) -> None:
        self.lets = lets

    def under(self, expression: Expression) -> dict[str, Expression]:
        """Those that it rests on, each after those that it uses. Raises ModelError."""
        order, circles = dependency_order(
            names_in(expression), lambda n: names_in(self.lets.get(n))
        )
        found = {}
        for name in order:
            if circles or (value := self.lets.get(name)) is None:
                raise mistake("event_trees.invalid-mef.test", expression.span, name=name)
            found[name] = value
        return found

    def value(self, expression: Expression) -> float:
        """Raises ModelError."""
        known: dict[str, Pair] = {}
        calculator = Calculator(known, {})
        for name, value in self.under(expression).items():
            known[name] = calculator.pair(as_term(value))
        return float(calculator.value(as_term(expression)))

    def certain_value(self, expression: Expression) -> float | None:
        """None if it is uncertain, or has a mistake, which the compiler will report."""
        try:
            terms = map(as_term, (expression, *self.under(expression).values()))
            laws = (part for term in terms for part in parts(term) if isinstance(part, Law))
            return None if any(map(is_distribution, laws)) else self.value(expression)
        except ModelError:
            return None

    def stated(self, expression: Expression) -> Expression:
        """The expression, or that of the parameter which it names."""
        return (isinstance(expression, Name) and self.lets.get(expression.dotted)) or expression
