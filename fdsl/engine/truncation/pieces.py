"""A formula in modules, with the exact diagram of each module that is cheap to solve."""

from __future__ import annotations

from array import array
from collections.abc import Mapping
from math import inf, log10
from typing import NamedTuple

from fdsl.base.monitor import LimitReached, task
from fdsl.engine.bdd.graph import Graph
from fdsl.engine.bdd.modules import Module, split_into_modules
from fdsl.engine.bdd.program import Program
from fdsl.engine.bdd.race import TooManyNodes, race
from fdsl.engine.bdd.simplify import simplify
from fdsl.engine.bdd.variable_orders import candidate_orders
from fdsl.engine.boolean_logic import Logic
from fdsl.engine.native.buffers import Floats, Ints, floats, sweep
from fdsl.engine.native.loops import pruning_loops as loops
from fdsl.engine.native.runner import Runner
from fdsl.engine.truncation.narrowing import Narrowing
from fdsl.engine.truncation.sandwich import Weights, by_level
from fdsl.engine.truncation.store import compacted

_NODES_AT_TEN_DECADES, _PAIRS_AT_TEN_DECADES = 2e7, 1e8
_OPERANDS_OF_A_LARGE_MODULE = 10_000


class Effort(NamedTuple):
    """What a module may cost: nodes in trying to solve it, then pairs in narrowing its bounds."""

    nodes: float
    pairs: float

    @classmethod
    def for_cutoff(cls, cutoff: float) -> Effort:
        decades = -log10(cutoff) if cutoff else inf
        scale = round(((decades + 5) / 15) ** 5, 4)
        return cls(_NODES_AT_TEN_DECADES * scale, _PAIRS_AT_TEN_DECADES * scale)


class Function(NamedTuple):
    """An edge into a kernel's nodes, whose levels test the inputs in `order`."""

    order: list[int]
    nodes: Ints
    edge: int

    @classmethod
    def taken_from(
        cls, order: list[int], nodes: Ints, size: int, edge: int, runner: Runner
    ) -> Function:
        """Only the nodes that `edge` reaches are kept, and `nodes` is spoilt."""
        size, (edge,) = compacted(nodes, size, [edge], runner)
        return cls(order, array("i", nodes[: 3 * size]), edge)

    def weigh(self, measure: int, weights: Weights, runner: Runner) -> Floats:
        """The weight of every edge."""
        size = len(self.nodes) // 3
        found = floats(2 * size)
        found[1] = 1.0
        loop = runner.pick(loops.weigh, 2 * size)
        sweep(loop, 1, size, measure, by_level(self.order, weights), self.nodes, found)
        return found


class Pieces:
    """`modules` has the inner ones first. Each has one top, and the last one's is the root."""

    def __init__(self, logic: Logic, root: int, effort: Effort, kernel: str | None) -> None:
        with task("analysis.task.simplifying"):
            self.graph = Graph(logic, [root])
            simplify(self.graph)
            self.modules = split_into_modules(self.graph, self.graph.roots)
        self.runner = Runner(kernel)
        self._effort = effort
        self._solved: dict[tuple[object, ...], Function | None] = {}

    def effort(self, module: Module) -> Effort:
        scale = max(1.0, len(self._operands(module)) / _OPERANDS_OF_A_LARGE_MODULE)
        return Effort(self._effort.nodes * scale, self._effort.pairs * scale)

    def exactly(self, module: Module, constants: Mapping[int, int]) -> Function | None:
        """None if the module is not cheap to solve. `constants` are inputs of known value."""
        numbers = [literal >> 1 for literal in self._operands(module)]
        key = len(module.gates), *module.tops, *[constants.get(each) for each in numbers]
        if key not in self._solved:
            self._solved[key] = self._solve(module, constants)
        return self._solved[key]

    def narrowing(
        self,
        module: Module,
        constants: Mapping[int, int],
        measure: int,
        weights: Weights,
        floor: float,
    ) -> Narrowing:
        orders = candidate_orders(self.graph, module)
        programs = [Program(self.graph, module, order, 0, constants) for order in orders]
        return Narrowing(programs, module.tops[0], measure, weights, floor, self.runner)

    def _operands(self, module: Module) -> list[int]:
        return module.tops + [each for gate in module.gates for each in self.graph.operands[gate]]

    def _solve(self, module: Module, constants: Mapping[int, int]) -> Function | None:
        most = self.effort(module).nodes
        if not most:
            return None
        try:
            program, kernel = race(self.graph, module, 0, constants, self.runner, most)
        except TooManyNodes:
            return None
        except (LimitReached, MemoryError) as fault:
            if not is_out_of_memory(fault):
                raise
            return None
        edge = kernel.edge(program.operand(module.tops[0]))
        nodes, size = kernel.inner.nodes(), kernel.inner.size
        return Function.taken_from(program.order, nodes, size, edge, self.runner)


def is_out_of_memory(fault: LimitReached | MemoryError) -> bool:
    """Unlike time, memory comes back when an attempt is given up."""
    return isinstance(fault, MemoryError) or fault.diagnostics[0].code == "memory-limit"
