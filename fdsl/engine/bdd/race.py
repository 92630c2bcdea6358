"""Builds a module under several variable orders by turns, and keeps the first to finish.

No order wins everywhere, and a bad one can cost a thousand times a good one. The turns depend
only on counts of nodes, so the same order wins on every machine and in either kernel.
"""

from __future__ import annotations

from collections.abc import Mapping
from math import inf

from fdsl.engine.bdd.graph import Graph
from fdsl.engine.bdd.kernel import Kernel
from fdsl.engine.bdd.modules import Module
from fdsl.engine.bdd.program import Program
from fdsl.engine.bdd.variable_orders import candidate_orders
from fdsl.engine.native.runner import Runner

_FIRST_NODES = 4000
_FIRST_RIVAL_NODES = 60_000
_NEXT_RIVAL_FACTOR = 5
_GROWTH = 1.5
_HANDICAP_OF_TRAILING = 3
_GREATEST_HANDICAP = 40


class TooManyNodes(Exception):
    """No order finished within the nodes that the race was allowed in all."""


class _Entrant:
    def __init__(self, program: Program, runner: Runner) -> None:
        self.program = program
        self.kernel = Kernel(program.code, len(program.order), runner)
        self.nodes = _FIRST_NODES + len(program.code) // 2
        self.progress = 0.0
        self.history: list[tuple[int, float]] = []

    def take_turn(self) -> bool:
        self.nodes = int(self.nodes * _GROWTH)
        if self.kernel.run(self.nodes):
            return True
        self.progress = self.program.gates_done(self.kernel.inner.stopped_at)
        self.history.append((self.nodes, self.progress))
        return False

    def claim(self, field: list[_Entrant]) -> float:
        """The least claim has the next turn: the nodes, times a handicap if slow or stuck."""
        needed = min(
            nodes for each in field for nodes, done in each.history if done >= self.progress
        )
        trailing = any(each.progress > self.progress for each in field)
        handicap = (self.nodes / needed) ** 2 * (_HANDICAP_OF_TRAILING if trailing else 1)
        return self.nodes * min(handicap, _GREATEST_HANDICAP)


def race(
    graph: Graph,
    module: Module,
    first_level: int,
    constants: Mapping[int, int],
    runner: Runner,
    most_nodes: float = inf,
) -> tuple[Program, Kernel]:
    """The program of the winning order, and the kernel that has run it."""
    orders = candidate_orders(graph, module)
    field: list[_Entrant] = []
    admission = 0.0
    while True:
        entrant = min(field, key=lambda each: each.claim(field), default=None)
        if entrant is None or entrant.claim(field) >= admission:
            order = next(orders, None)
            if order is None:
                admission = inf
                continue
            entrant = _Entrant(Program(graph, module, order, first_level, constants), runner)
            field.append(entrant)
            admission = max(admission * _NEXT_RIVAL_FACTOR, _FIRST_RIVAL_NODES + entrant.nodes)
        if entrant.take_turn():
            return entrant.program, entrant.kernel
        if sum(each.nodes for each in field) > most_nodes:
            raise TooManyNodes
