"""The events that the inputs of an AND or a vote share: evidence for or against independence."""

from __future__ import annotations

from collections import Counter
from functools import reduce
from operator import or_

from fdsl.analysis.results import Dependence
from fdsl.analysis.solver import Solver
from fdsl.base import monitor
from fdsl.model import printer
from fdsl.model.dependency_order import dependency_order
from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Formula, Operation, inputs

_MOST_NAMED = 50


def dependences(solver: Solver, tree: str) -> tuple[Dependence, ...]:
    """Each AND and vote under the tree, from the top down."""
    return _Search(solver, tree).run()


class _Search:
    """Sets of events are bit masks. Only an event that two paths reach needs a bit."""

    def __init__(self, solver: Solver, tree: str) -> None:
        self.solver = solver
        self.model = solver.model
        self.below: dict[str, list[str]] = {}
        self.order = dependency_order([tree], self.inputs_of)[0]
        self.masks: dict[str, int] = {}
        self.events: list[str] = []
        self.found: list[Dependence] = []

    def inputs_of(self, name: str) -> list[str]:
        gate = self.model.gates.get(name)
        self.below[name] = [*(inputs(gate.formula) if gate else self.model.causes.get(name, ()))]
        return self.below[name]

    def run(self) -> tuple[Dependence, ...]:
        uses = Counter(each for names in self.below.values() for each in names)
        repeated = {name for name, count in uses.items() if count > 1}
        for name in reversed(self.order):
            if name in repeated:
                repeated.update(self.below[name])
        for name in self.order:
            monitor.checkpoint()
            if name in self.model.gates:
                self.masks[name] = self.mask(self.model.gates[name].formula, name)
            elif name in self.model.events and name in repeated:
                self.masks[name] = 1 << len(self.events)
                self.events.append(name)
            else:
                self.masks[name] = reduce(or_, [self.masks[each] for each in self.below[name]], 0)
            for each in self.below[name]:
                uses[each] -= 1
                if not uses[each]:
                    del self.masks[each]
        return tuple(reversed(self.found))

    def mask(self, formula: Formula, gate: str) -> int:
        if isinstance(formula, str):
            return self.masks[formula]
        if isinstance(formula, bool):
            return 0
        seen = shared = 0
        for operand in formula.operands:
            mask = self.mask(operand, gate)
            shared |= seen & mask
            seen |= mask
        logic = self.solver.logic
        if self.model.houses and self.solver.encoding.formula(formula) in (logic.TRUE, logic.FALSE):
            return 0
        if GATES[formula.kind].redundant:
            names = tuple(map(described, formula.operands))
            kind = GATES[formula.kind].written_as or formula.kind
            found = Dependence(gate, kind, names, self.named(shared), shared.bit_count())
            self.found.append(found)
        return seen

    def named(self, mask: int) -> tuple[str, ...]:
        names: list[str] = []
        while mask and len(names) < _MOST_NAMED:
            lowest = mask & -mask
            names.append(self.events[lowest.bit_length() - 1])
            mask ^= lowest
        return tuple(names)


def described(formula: Formula) -> str:
    """One level deep. Programs that read the JSON expect `not(a)`."""
    text = printer.text(formula, printer.names_only, inner=True)
    is_prefixed = isinstance(formula, Operation) and GATES[formula.kind].notation == "prefix"
    return f"{text.replace(' ', '(', 1)})" if is_prefixed else text
