"""A diagram that equals a formula on every likely assignment, and may be anything elsewhere.

An assignment weighs the product of the probabilities of its true variables, and is likely if that
reaches the cutoff. A subset of a likely set is likely, so the diagram and the formula have the same
likely minimal cut sets, negation or not.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from fdsl.base.monitor import task
from fdsl.engine.bdd.building import Assembly, Built
from fdsl.engine.bdd.modules import Module
from fdsl.engine.native.loops.pruning_loops import GREATEST
from fdsl.engine.truncation.pieces import Function, Pieces
from fdsl.engine.truncation.sandwich import Sandwich

_MARGIN = 1 - 1e-9
"""Sets are compared at 12 digits, and their probabilities are multiplied in any order."""


def likely_diagram(pieces: Pieces, p: Sequence[float], cutoff: float) -> tuple[Built, bool]:
    """The diagram, and whether it is the whole one after all."""
    assembler = _Assembler(pieces, p, cutoff * _MARGIN**2)
    with task("analysis.task.truncating", len(pieces.modules)) as progress:
        for module in pieces.modules:
            assembler.add(module)
            progress.advance()
    return Built(assembler.diagram, assembler.parts, assembler.parts[-1].roots), assembler.is_whole


class _Assembler(Assembly):
    def __init__(self, pieces: Pieces, p: Sequence[float], floor: float) -> None:
        super().__init__(pieces.graph, pieces.runner)
        self.is_whole = True
        self._pieces, self._floor = pieces, floor
        self._weights = {number: (1.0, p[index]) for number, index in self.graph.variables.items()}

    def add(self, module: Module) -> None:
        function = self._pieces.exactly(module, self._constants) or self._pruned(module)
        diagram = self.diagram
        first_level, first_node = len(diagram.inputs), len(diagram)
        roots = diagram.adopt(function.nodes, len(function.nodes) // 3, [function.edge])
        levels = diagram.level[first_node:]
        diagram.level[first_node:] = array("i", map(first_level.__add__, levels))
        self._record(module, function.order, first_node, roots)
        if module.gates and roots[0] > 1:
            weights = function.weigh(GREATEST, self._weights, self._pieces.runner)
            self._weights[module.gates[-1]] = weights[function.edge ^ 1], weights[function.edge]

    def _pruned(self, module: Module) -> Function:
        """Once the two sides differ on nothing likely, either will do for the module."""
        self.is_whole = False
        pieces, floor = self._pieces, self._floor
        narrowing = pieces.narrowing(module, self._constants, GREATEST, self._weights, floor)
        while not (function := self._settled(narrowing.take_turn())):
            pass
        return function

    def _settled(self, turn: tuple[Sandwich, float] | None) -> Function | None:
        if not turn:
            return None
        (order, store, under, over), gap = turn
        if gap * _MARGIN >= self._floor and under != over:
            return None
        # The side that is more like the module at rest has fewer stray sets.
        edge = under if store.weights[under] < store.weights[over ^ 1] else over
        return Function.taken_from(order, store.nodes, store.size, edge, self._pieces.runner)
