"""The most probable sets of a family, by a best-first search that finds a set at every step."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush, nsmallest
from itertools import count
from math import inf, log, prod
from typing import TypeAlias

from fdsl.base.monitor import checkpoint
from fdsl.engine.bdd.diagram import Diagram
from fdsl.engine.native.loops import set_loops as loops

_COST_UNIT = 2.0**42
"""Costs are whole numbers, so that equal sets tie exactly in whatever order they are added."""
_COST_OF_ZERO = 1e9 * _COST_UNIT

_Stack: TypeAlias = "tuple[int, _Stack] | None"
_Choices: TypeAlias = "tuple[float, int, _Choices | None, _Choices | None]"
"""A tournament. A leaf is a cost and a node; a match is the lesser cost, a size and two sides."""


def most_probable(
    diagram: Diagram, root: int, p: Sequence[float], limit: int
) -> list[tuple[float, tuple[int, ...]]]:
    found = _Search(diagram, p).cheapest(root, limit)
    ranked = [(prod(sorted([p[index] for index in each]), start=1.0), each) for each in found]
    return sorted(ranked, key=lambda pair: (-pair[0], len(pair[1]), pair[1]))


def _cost(p: float) -> float:
    """The one unit more puts the shorter of two equally probable sets first."""
    return 1 - round(log(p) * _COST_UNIT) if p else _COST_OF_ZERO


class _Search:
    def __init__(self, diagram: Diagram, p: Sequence[float]) -> None:
        self._diagram = diagram
        self._costs = costs = diagram.values(p, inf, 0)
        for value in range(2, diagram.first):
            costs[value] = _cost(costs[value])
        diagram.sweep(loops.find_least, costs)
        self._chains: dict[int, _Choices | None] = {
            0: None,
            1: (0.0, 1, (0.0, 1, None, None), None),
        }

    def cheapest(self, root: int, limit: int) -> Iterator[tuple[int, ...]]:
        """Finish the cheapest partial set greedily, and queue the choices passed over."""
        diagram = self._diagram
        inputs, level, high, _ = diagram.arrays
        ticket = count()
        queue: list[tuple[float, int, _Choices | None, _Stack, _Stack]] = []
        if root:
            queue.append((self._costs[root], next(ticket), self._choices(root), None, None))
        too_dear = inf
        while queue and limit > 0:
            checkpoint()
            cost, _, choices, chosen, waiting = heappop(queue)
            while choices:
                least, node, best, other = choices
                if best:
                    if other and other[0] < best[0]:
                        best, other = other, best
                    if other and (dearer := cost + (other[0] - least)) < too_dear:
                        heappush(queue, (dearer, next(ticket), other, chosen, waiting))
                    choices = best
                    continue
                if node > 1:
                    waiting = (inputs[level[node]], (high[node], waiting))
                choices = None
                while waiting and not choices:
                    value, waiting = waiting
                    if value >= diagram.first:
                        choices = self._choices(value)
                    elif value > 1:
                        chosen = (diagram.variables[value - 2], chosen)
            yield tuple(sorted(_items(chosen)))
            if len(queue) > 2 * limit:
                queue = nsmallest(limit, queue)
                too_dear = queue[-1][0]
            limit -= 1

    def _choices(self, start: int) -> _Choices | None:
        """The nodes along the low edges from `start`, by the cheapest set that takes their test."""
        inputs, level, high, low = self._diagram.arrays
        chains, costs = self._chains, self._costs
        unseen = []
        node = start
        while node not in chains:
            unseen.append(node)
            node = low[node]
        for node in reversed(unseen):
            cost = costs[inputs[level[node]]] + costs[high[node]]
            chains[node] = _enter((cost, node, None, None), chains[low[node]])
        return chains[start]


def _enter(entrant: _Choices, rest: _Choices | None) -> _Choices:
    """Like adding one to a binary number: equal sizes merge, so the depth stays logarithmic."""
    size = 1
    while rest and rest[1] == size and (rival := rest[2]):
        size *= 2
        entrant, rest = (min(entrant[0], rival[0]), size, entrant, rival), rest[3]
    return min(entrant[0], rest[0]) if rest else entrant[0], size, entrant, rest


def _items(stack: _Stack) -> Iterator[int]:
    while stack:
        item, stack = stack
        yield item
