"""A tree's structure function and first-term polynomial."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from fdsl.analysis.boolean_expressions import Expression, Folding, names_in
from fdsl.analysis.results import TreeResult
from fdsl.base import monitor
from fdsl.base.diagnostics import mistake
from fdsl.model.dependency_order import dependency_order
from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Formula, Model, Operation, inputs, operations

WHOLE_OCCURRENCES = 60
"""A structure function that names events more often than this is given gate by gate."""
_CHARACTERS_TO_AN_OCCURRENCE = 12  # A longer name counts for more.
POLYNOMIAL_TERMS = 200
"""The polynomial holds this many of the most probable cut sets at most."""


class Polynomial(NamedTuple):
    """A sum of `products` of events' probabilities. `omitted` is None under a cut-off."""

    products: tuple[tuple[str, ...], ...]
    omitted: int | None


class TreeFormulas(NamedTuple):
    """`equations` pair a gate with its logic, the top first; a whole function is just one.

    `omitted` counts the equations that were not asked for. `order` ranks the names as the model
    first uses them.
    """

    tree: str
    equations: tuple[tuple[str, Expression], ...]
    omitted: int
    polynomial: Polynomial | None
    order: dict[str, int]


def tree_formulas(
    model: Model,
    tree: TreeResult,
    most_equations: int | None = None,
    most_terms: int = POLYNOMIAL_TERMS,
) -> TreeFormulas:
    """Houses are folded in, and a common-cause member is the OR of the events that fail it."""
    if model.is_dynamic(tree.name):
        span = model.gates[tree.name].span
        raise mistake("dynamic.undefined-result.static", span, subject=tree.name, name=tree.name)
    logic = _Logic(model, tree.name)
    gates = logic.gates_left()
    if logic.occurrences() <= WHOLE_OCCURRENCES:
        equations, omitted = [(tree.name, logic.whole())], 0
    else:
        equations = [(gate, logic.equation(gate)) for gate in gates[:most_equations]]
        omitted = len(gates) - len(equations)
    return TreeFormulas(
        tree.name, tuple(equations), omitted, _polynomial(tree, most_terms), logic.order
    )


def _polynomial(tree: TreeResult, most: int) -> Polynomial | None:
    if tree.cut_sets is None:
        return None
    listed, count = tree.cut_sets.listed[:most], tree.cut_sets.count
    omitted = None if count is None else count - len(listed)
    return Polynomial(tuple(each.events for each in listed), omitted)


class _Logic:
    """The gates and common-cause members under one top. No walk over them recurses."""

    def __init__(self, model: Model, top: str) -> None:
        self.model = model
        self.top = top
        self.order: dict[str, int] = {}
        self.folded: dict[str, Expression] = {}
        self.inputs_first = self._walk(self._written_inputs)
        for gate in self.inputs_first:
            if self._has_constant(self._formula(gate)):
                self.folded[gate] = self._expression(self._formula(gate), self._symbol)

    def _is_gate(self, name: str) -> bool:
        return name in self.model.gates or name in self.model.causes

    def _formula(self, gate: str) -> Formula:
        if gate in self.model.gates:
            return self.model.gates[gate].formula
        return Operation("or", self.model.causes[gate], self.model.members[gate].span)

    def _written_inputs(self, gate: str) -> list[str]:
        return [*inputs(self._formula(gate))]

    def _inputs(self, gate: str) -> list[str]:
        """Those that folding has left."""
        written = self._written_inputs(gate)
        if gate not in self.folded:
            return written
        left = names_in(self.folded[gate])
        return [name for name in written if name in left]

    def _walk(self, inputs_of: Callable[[str], list[str]]) -> list[str]:
        """The gates, each after all its inputs. The first walk also ranks the names."""

        def visit(name: str) -> list[str]:
            monitor.checkpoint()
            self.order.setdefault(name, len(self.order))
            return inputs_of(name) if self._is_gate(name) else []

        return [*filter(self._is_gate, dependency_order([self.top], visit)[0])]

    def _has_constant(self, formula: Formula) -> bool:
        parts = [formula, *(part for each in operations(formula) for part in each.operands)]
        return any(isinstance(part, bool) for part in parts) or any(
            name in self.model.houses or isinstance(self.folded.get(name), bool)
            for name in inputs(formula)
        )

    def _symbol(self, name: str) -> Expression:
        if name in self.model.houses:
            return self.model.houses[name].state
        folded = self.folded.get(name)
        return folded if isinstance(folded, bool) else name

    def _expression(self, formula: Formula, named: Callable[[str], Expression]) -> Expression:
        monitor.checkpoint()
        if isinstance(formula, bool):
            return formula
        if isinstance(formula, str):
            return named(formula)
        operands = [self._expression(each, named) for each in formula.operands]
        return GATES[formula.kind].rule(Folding(), formula.counts, operands)

    def equation(self, gate: str) -> Expression:
        if gate in self.folded:
            return self.folded[gate]
        return self._expression(self._formula(gate), self._symbol)

    def gates_left(self) -> list[str]:
        """Those that the top still depends on, as the model first uses them."""
        self.inputs_first = self._walk(self._inputs)
        return sorted(self.inputs_first, key=self.order.__getitem__)

    def occurrences(self) -> float:
        """How often the whole function would name an event; any number past the limit, if so."""
        counts: dict[str, float] = {}
        for gate in self.inputs_first:
            total = sum(
                counts.get(name, max(len(name) / _CHARACTERS_TO_AN_OCCURRENCE, 1))
                for name in self._inputs(gate)
            )
            counts[gate] = min(total, WHOLE_OCCURRENCES + 1)
        return counts[self.top]

    def whole(self) -> Expression:
        done: dict[str, Expression] = {}
        for gate in self.inputs_first:
            done[gate] = self._expression(
                self._formula(gate), lambda name: done.get(name, self._symbol(name))
            )
        return done[self.top]
