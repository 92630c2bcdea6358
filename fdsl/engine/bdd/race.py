"""Builds a module under several variable orders by turns, and keeps the first to finish.

No order wins everywhere, and a bad one can cost a thousand times a good one. The turns depend
only on counts of nodes and steps, so the same order wins on every machine.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from math import inf

from fdsl.engine.bdd.graph import Graph
from fdsl.engine.bdd.kernel import Kernel
from fdsl.engine.bdd.modules import Module
from fdsl.engine.bdd.program import Program
from fdsl.engine.bdd.sifting import Sifter
from fdsl.engine.bdd.variable_orders import candidate_orders
from fdsl.engine.native.runner import Runner

_FIRST_NODES = 4000
_FIRST_RIVAL_NODES = 60_000
_NEXT_RIVAL_FACTOR = 5
_ENTERING_SINGLY = 3
_GROWTH = 1.5
# A bad order can also take long over few nodes.
_FREE_STEPS, _MOST_STEPS_A_NODE = 2**21, 8
_HANDICAP_OF_TRAILING = 3
_GREATEST_HANDICAP = 40

_FIRST_SIFTING_NODES = 10_000
_GROWTH_BETWEEN_SIFTINGS = 2
_MOST_READS_A_NODE = 30
_READS_WORTH_A_NODE = 5
_GAIN_WORTH_A_RESTART = 1.25
_GAIN_THAT_PAYS = 2
_WAIT_AFTER_A_LOSS = 2


class TooManyNodes(Exception):
    """No order finished within the nodes that the race was allowed in all."""


class _Entrant:
    """`nodes` is the limit of its kernel, and `overhead` its other work, counted in nodes."""

    def __init__(
        self, write: Callable[[list[int]], Program], order: list[int], runner: Runner
    ) -> None:
        self._write, self._runner = write, runner
        self._start(order)
        self.nodes = _FIRST_NODES + len(self.program.code) // 2
        self.overhead = 0
        self.progress = 0.0
        self.history: list[tuple[int, float]] = []

    def _start(self, order: list[int]) -> None:
        self.program = self._write(order)
        self.kernel = Kernel(self.program.code, len(self.program.order), self._runner)

    @property
    def cost(self) -> int:
        return self.nodes + self.overhead

    def take_turn(self) -> bool:
        self.nodes = int(self.nodes * _GROWTH)
        if self.kernel.run(self.nodes, _FREE_STEPS + _MOST_STEPS_A_NODE * self.nodes):
            return True
        self.progress = self.program.gates_done(self.kernel.inner.stopped_at)
        self.history.append((self.nodes, self.progress))
        return False

    def claim(self, field: list[_Entrant]) -> float:
        """The least claim has the next turn: the cost, times a handicap if slow or stuck."""
        needed = min(
            nodes for each in field for nodes, done in each.history if done >= self.progress
        )
        trailing = any(each.progress > self.progress for each in field)
        handicap = (self.nodes / needed) ** 2 * (_HANDICAP_OF_TRAILING if trailing else 1)
        return self.cost * min(handicap, _GREATEST_HANDICAP)


class _Learner(_Entrant):
    """Between turns it sifts the results that it still needs, and starts again in their order."""

    _next_sifting = _FIRST_SIFTING_NODES
    _sifted_size = 0

    def take_turn(self) -> bool:
        if self.history and self.nodes >= self._next_sifting:
            self._learn()
        return super().take_turn()

    def _learn(self) -> None:
        program, kernel = self.program, self.kernel.inner
        edges = [kernel.results[slot] for slot in program.slots_needed(kernel.stopped_at)]
        # Small operands may have a huge result, and only the part of it that is built shows why.
        made = min(self.nodes, kernel.size)
        in_hand = range(max(kernel.results[: kernel.stopped_at]) // 2 + 1, made)
        kept = in_hand if 2 * len(in_hand) > made else range(made, made)
        sifter = Sifter(kernel.nodes(), edges, kept, program.levels, self._runner)
        before = sifter.size
        if before < _GROWTH_BETWEEN_SIFTINGS * self._sifted_size:
            return
        self.overhead += sifter.sift(_MOST_READS_A_NODE * self.nodes) // _READS_WORTH_A_NODE
        self._sifted_size = sifter.size
        if before < _GAIN_THAT_PAYS * sifter.size:
            self._next_sifting = _WAIT_AFTER_A_LOSS * self.nodes
        if before > _GAIN_WORTH_A_RESTART * sifter.size:
            self.overhead += self.nodes
            self._start([program.order[place] for place in sifter.order])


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
    write = partial(Program, graph, module, first_level=first_level, constants=constants)
    field: list[_Entrant] = []
    admission = 0.0
    while True:
        entrant = min(field, key=lambda each: each.claim(field), default=None)
        if entrant is None or entrant.claim(field) >= admission:
            order = next(orders, None)
            if order is None:
                admission = inf
                continue
            entrant = (_Learner if len(field) == 1 else _Entrant)(write, order, runner)
            field.append(entrant)
            if len(field) <= _ENTERING_SINGLY:
                admission = max(admission * _NEXT_RIVAL_FACTOR, _FIRST_RIVAL_NODES + entrant.nodes)
        if entrant.take_turn():
            return entrant.program, entrant.kernel
        if sum(each.cost for each in field) > most_nodes:
            raise TooManyNodes
