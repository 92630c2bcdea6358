"""From formulas to a binary decision diagram, a module at a time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fdsl.base.monitor import task
from fdsl.engine.bdd.diagram import Diagram
from fdsl.engine.bdd.graph import Graph
from fdsl.engine.bdd.modules import Module, split_into_modules
from fdsl.engine.bdd.race import race
from fdsl.engine.bdd.simplify import simplify
from fdsl.engine.boolean_logic import Logic
from fdsl.engine.native.runner import Runner


class Part(NamedTuple):
    """Where a module lies in the diagram."""

    levels: range
    nodes: range
    roots: list[int]


class Built(NamedTuple):
    diagram: Diagram
    parts: list[Part]
    """Inner modules come first."""
    roots: list[int]
    """The value of each formula that was asked for."""


def build(logic: Logic, roots: Sequence[int], kernel: str | None, *, nested: bool = False) -> Built:
    """Solve `roots`. They are the roots of the last part, unless they may be `nested` anywhere."""
    with task("analysis.task.simplifying"):
        graph = Graph(logic, roots)
        simplify(graph)
        modules = split_into_modules(graph, _outermost(graph) if nested else graph.roots)
    builder = _Builder(graph, Runner(kernel))
    wanted: dict[int, list[int]] = {}
    for root in dict.fromkeys(graph.roots if nested else ()):
        wanted.setdefault(root >> 1, []).append(root)
    values: dict[int, int] = {}
    with task("analysis.task.building", len(modules)) as progress:
        for module in modules:
            inside = [root for gate in module.gates for root in wanted.get(gate, ())]
            literals = module.tops + inside
            values.update(zip(literals, builder.add(module, literals), strict=True))
            progress.advance()
    return Built(builder.diagram, builder.parts, [values[root] for root in graph.roots])


def _outermost(graph: Graph) -> list[int]:
    """The roots that no gate will give: those under no gate, and those that are not gates."""
    used = {literal >> 1 for operands in graph.operands.values() for literal in operands}
    roots = dict.fromkeys(graph.roots)
    return [root for root in roots if root >> 1 not in used or root >> 1 not in graph.operands]


class Assembly:
    """A diagram that grows a module at a time, the inner ones first."""

    def __init__(self, graph: Graph, runner: Runner) -> None:
        self.graph = graph
        numbers = sorted(graph.variables, key=graph.variables.__getitem__)
        self.diagram = Diagram([graph.variables[number] for number in numbers], runner)
        self.parts: list[Part] = []
        self._values = {number: value for value, number in enumerate(numbers, 2)}
        self._constants: dict[int, int] = {}

    def _record(self, module: Module, order: list[int], first_node: int, roots: list[int]) -> None:
        """The nodes from `first_node` on are the module's, and test its inputs in `order`."""
        inputs, first_level = self.diagram.inputs, len(self.diagram.inputs)
        inputs.extend([self._values[number] for number in order])
        nodes = range(first_node, len(self.diagram))
        self.parts.append(Part(range(first_level, len(inputs)), nodes, roots))
        if module.gates:
            (self._constants if roots[0] < 2 else self._values)[module.gates[-1]] = roots[0]


class _Builder(Assembly):
    def add(self, module: Module, literals: list[int]) -> list[int]:
        """Solve a module whose inner modules are solved. Returns the values of `literals`."""
        diagram = self.diagram
        first_level, first_node = len(diagram.inputs), len(diagram)
        if self._is_plain_and(module):
            roots = [self._add_chain(module.gates[0], literal & 1) for literal in literals]
            operands = self.graph.operands[module.gates[0]]
            order = [literal >> 1 for literal in operands]
        else:
            program, kernel = race(self.graph, module, first_level, self._constants, diagram.runner)
            edges = [kernel.edge(program.operand(literal)) for literal in literals]
            roots = diagram.adopt(kernel.inner.nodes(), kernel.inner.size, edges)
            order = program.order
        self._record(module, order, first_node, roots[: len(module.tops)])
        return roots

    def _is_plain_and(self, module: Module) -> bool:
        """Most modules are one AND of distinct inputs, and need no kernel."""
        if len(module.gates) != 1 or module.tops != [2 * module.gates[0]]:
            return False
        operands = self.graph.operands[module.gates[0]]
        inputs = {literal >> 1 for literal in operands}
        return (
            module.gates[0] not in self.graph.thresholds
            and len(inputs) == len(operands)
            and 0 not in inputs
            and self._constants.keys().isdisjoint(inputs)
        )

    def _add_chain(self, gate: int, negated: int) -> int:
        diagram = self.diagram
        operands = self.graph.operands[gate]
        level = len(diagram.inputs) + len(operands)
        rest = negated ^ 1
        for literal in reversed(operands):
            level -= 1
            diagram.high.append(negated if literal & 1 else rest)
            diagram.low.append(rest if literal & 1 else negated)
            rest = len(diagram.level)
            diagram.level.append(level)
        return rest
