"""Proven bounds on a formula's probability, a module at a time.

A diagram's probability is a sum of products of the chances that its inputs are true and false.
So lower bounds on those chances give a lower bound on it, and likewise above, negation or not.
"""

from __future__ import annotations

from math import inf, nextafter, ulp
from typing import NamedTuple

from fdsl.base.monitor import LimitReached, task
from fdsl.engine.bdd.diagram import Chances
from fdsl.engine.bdd.modules import Module
from fdsl.engine.native.loops.pruning_loops import TOTAL
from fdsl.engine.truncation.narrowing import Narrowing
from fdsl.engine.truncation.pieces import Function, Pieces, is_out_of_memory
from fdsl.engine.truncation.store import compacted

_ROUNDING_A_LEVEL = 2.0**-50
"""A level rounds twice, and its input's chance is itself rounded. This allows for eight."""
_UNDERFLOW_A_LEVEL = 4 * ulp(0.0)
_CLOSE_ENOUGH = 1e-4
"""However small a probability is beside the cutoff, its bounds aim to be as close as this."""


class Interval(NamedTuple):
    """The least and the most, each for the chance of false and then for that of true."""

    least: tuple[float, float]
    most: tuple[float, float]

    def within(self, other: Interval) -> Interval:
        least = max(self.least[0], other.least[0]), max(self.least[1], other.least[1])
        return Interval(least, (min(self.most[0], other.most[0]), min(self.most[1], other.most[1])))

    def complement(self) -> Interval:
        """What the bounds on each chance say about the other."""
        least = nextafter(1 - self.most[1], -inf), nextafter(1 - self.most[0], -inf)
        most = nextafter(1 - self.least[1], inf), nextafter(1 - self.least[0], inf)
        return Interval(least, most)


_UNKNOWN = Interval((0.0, 0.0), (1.0, 1.0))
_CERTAIN = Interval((1.0, 0.0), (1.0, 0.0)), Interval((0.0, 1.0), (0.0, 1.0))


def probability_bounds(pieces: Pieces, chances: Chances, cutoff: float) -> tuple[float, float]:
    bounder = _Bounder(pieces, cutoff)
    for number, index in pieces.graph.variables.items():
        given = chances.false[index], chances.true[index]
        bounder.know(number, Interval(given, given))
    with task("analysis.task.bounding", len(pieces.modules)) as progress:
        for module in pieces.modules[:-1]:
            bounder.know(module.gates[-1], bounder.bound(module))
            progress.advance()
        found = bounder.bound(pieces.modules[-1])
    return found.least[1], found.most[1]


class _Bounder:
    def __init__(self, pieces: Pieces, cutoff: float) -> None:
        self._pieces, self._cutoff = pieces, cutoff
        self._least: dict[int, tuple[float, float]] = {}
        self._most: dict[int, tuple[float, float]] = {}
        self._constants: dict[int, int] = {}

    def know(self, number: int, interval: Interval) -> None:
        self._least[number], self._most[number] = interval
        if not all(interval.most):
            self._constants[number] = int(not interval.most[0])

    def bound(self, module: Module) -> Interval:
        exact = self._pieces.exactly(module, self._constants)
        return self._between(exact, exact.edge) if exact else self._narrowed(module)

    def _narrowed(self, module: Module) -> Interval:
        narrowing = self._pieces.narrowing(module, self._constants, TOTAL, self._most, 0.0)
        allowed = self._pieces.effort(module).pairs
        found = _UNKNOWN
        with task("analysis.task.narrowing"):
            while True:
                try:
                    interval, gap = self._take_turn(narrowing)
                except (LimitReached, MemoryError) as fault:
                    if found == _UNKNOWN or not is_out_of_memory(fault):
                        raise
                    return found
                found = found.within(interval)
                wanted = min(self._cutoff, _CLOSE_ENOUGH * min(found.most))
                if gap <= wanted or narrowing.work_after_next_turn > allowed:
                    return found

    def _take_turn(self, narrowing: Narrowing) -> tuple[Interval, float]:
        turn = narrowing.take_turn()
        if not turn:
            return _UNKNOWN, inf
        (order, store, *edges), gap = turn
        size, (under, over) = compacted(store.nodes, store.size, edges, self._pieces.runner)
        nodes = store.nodes[: 3 * size]
        del turn, store
        return self._between(Function(order, nodes, under), over), gap

    def _between(self, function: Function, over: int) -> Interval:
        """Of anything that follows from `function` and implies `over`, another of its edges."""
        under = function.edge
        if under == over < 2:
            return _CERTAIN[under]
        levels, runner = len(function.order), self._pieces.runner
        relative, absolute = levels * _ROUNDING_A_LEVEL, levels * _UNDERFLOW_A_LEVEL
        low = function.weigh(TOTAL, self._least, runner)
        least_false, least_true = (low[x] * (1 - relative) - absolute for x in (over ^ 1, under))
        high = function.weigh(TOTAL, self._most, runner)
        most_false, most_true = (high[x] * (1 + relative) + absolute for x in (under ^ 1, over))
        found = Interval((least_false, least_true), (most_false, most_true)).within(_UNKNOWN)
        return found.within(found.complement())
