"""A model's logic as the engine's integers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from fdsl.base import monitor
from fdsl.base.diagnostics import mistake
from fdsl.engine import Logic, Solution, solve
from fdsl.model.dependency_order import dependency_order
from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Formula, Model, inputs

if TYPE_CHECKING:
    from fdsl.engine.chains.dynamic_parts import Store


class Workspace:
    """Variables by event name, and solved diagrams. Models that share one share equal diagrams."""

    def __init__(self, kernel: str | None = None) -> None:
        self.logic = Logic()
        self.variables: dict[str, int] = {}
        self.kernel = kernel
        self._solutions: dict[int, Solution] = {}
        self.dynamic_parts: Store | None = None
        self.structural: dict[int, dict[int, float]] = {}

    def add_variables(self, names: Iterable[str]) -> None:
        for name in names:
            self.variables.setdefault(name, len(self.variables))

    def solution(self, node: int) -> Solution:
        if node not in self._solutions:
            self._solutions[node] = solve(self.logic, node, self.kernel)
        return self._solutions[node]


class Encoding:
    """The node of each gate, event, member and house. `forced` fixes some names true or false."""

    def __init__(
        self, model: Model, workspace: Workspace, forced: Mapping[str, bool] | None = None
    ) -> None:
        workspace.add_variables(model.events)
        self.model = model
        self.logic = workspace.logic
        self.variables = workspace.variables
        states = {name: house.state for name, house in model.houses.items()} | dict(forced or {})
        self._nodes = {name: self._constant(state) for name, state in states.items()}

    def node(self, name: str) -> int:
        """A dynamic name is refused: no formula of independent events has its probability."""
        if name not in self._nodes:
            if self.model.is_dynamic(name):
                span = self.model.definitions[name].span
                raise mistake("dynamic.undefined-result.static", span, subject=name, name=name)
            for each in dependency_order([name], self._missing_inputs)[0]:
                monitor.checkpoint()
                self._nodes[each] = self._named(each)
        return self._nodes[name]

    def formula(self, formula: Formula) -> int:
        if isinstance(formula, str):
            return self.node(formula)
        if isinstance(formula, bool):
            return self._constant(formula)
        nodes = [self.formula(operand) for operand in formula.operands]
        return GATES[formula.kind].rule(self.logic, formula.counts, nodes)

    def _constant(self, state: bool) -> int:
        return self.logic.TRUE if state else self.logic.FALSE

    def _missing_inputs(self, name: str) -> list[str]:
        gate = self.model.gates.get(name)
        return [each for each in inputs(gate.formula) if each not in self._nodes] if gate else []

    def _named(self, name: str) -> int:
        if name in self.model.gates:
            return self.formula(self.model.gates[name].formula)
        events = self.model.causes.get(name, (name,))
        return self.logic.any_of([self.logic.variable(self.variables[each]) for each in events])
