"""A module between two pruned diagrams: one that implies it, and one that follows from it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from fdsl.engine.bdd.program import Program
from fdsl.engine.native.buffers import Floats, floats, ints
from fdsl.engine.native.loops.operations import CHOOSE
from fdsl.engine.native.loops.pruning_loops import GREATEST, OVER, UNDER
from fdsl.engine.truncation.store import Store

Weights = Mapping[int, tuple[float, float]]
"""The weight of false, and that of true, for each input by its number in the graph."""

_LEAST_INFLUENCE = 2.0**-200


class Sandwich(NamedTuple):
    """Two edges of `store`, whose levels test the inputs in `order`."""

    order: list[int]
    store: Store
    under: int
    over: int


def by_level(order: list[int], weights: Weights) -> Floats:
    chances = floats(0)
    for number in order:
        chances.extend(weights[number])
    return chances


class Builder:
    """Runs one program again and again. Each run shows the next where an error matters least."""

    def __init__(self, program: Program, top: int) -> None:
        self.order = program.order
        self.length = len(program.code) // 4
        self._code, self._top = program.code, top
        self._heaviest = floats(2 * self.length, 1.0)
        """By operand, the least weight that a diagram over it has had."""
        self._last_use = ints(self.length)
        for slot in range(1, self.length):
            _, _, one, other = self._instruction(slot)
            self._last_use[one >> 1] = self._last_use[other >> 1] = slot
        self._last_use[top >> 1] = self.length

    def build(self, store: Store, measure: int, threshold: float, floor: float) -> Sandwich:
        """Leave out what seems to weigh less than `threshold` at the top."""
        influence = self._influences(measure)
        # An edge over each operand. Negating the edge over its negation gives one under it.
        over = [0, 1]
        for slot in range(1, self.length):
            if store.is_cluttered:
                over = self._tidied(store, over)
            operation, level, one, other = self._instruction(slot)
            above, below = (over[one], over[other]), (over[one ^ 1] ^ 1, over[other ^ 1] ^ 1)
            if operation == CHOOSE:
                upper = store.choose(level, *above)
                lower = upper if below == above else store.choose(level, *below)
            else:
                allowed = threshold / max(influence[slot], _LEAST_INFLUENCE)
                upper = lower = store.conjoin(*above, OVER, allowed, floor)
                if below != above or store.erred:
                    lower = store.conjoin(*below, UNDER, allowed, floor)
            over += upper, lower ^ 1
            for operand in (2 * slot, 2 * slot + 1):
                self._heaviest[operand] = min(self._heaviest[operand], store.weights[over[operand]])
        return Sandwich(self.order, store, over[self._top ^ 1] ^ 1, over[self._top])

    def _instruction(self, slot: int) -> list[int]:
        return self._code[4 * slot : 4 * slot + 4].tolist()

    def _tidied(self, store: Store, over: list[int]) -> list[int]:
        done = len(over) // 2
        wanted = [at for at in range(2, len(over)) if self._last_use[at >> 1] >= done]
        tidy = [0, 1] + [0] * (len(over) - 2)
        for at, edge in zip(wanted, store.keep_only([over[at] for at in wanted]), strict=True):
            tidy[at] = edge
        return tidy

    def _influences(self, measure: int) -> Floats:
        """How much of an error in each slot reaches the top. A guess: no proof rests on it."""
        influence, heaviest = floats(self.length), self._heaviest
        influence[self._top >> 1] = 1.0
        for slot in range(self.length - 1, 0, -1):
            influence[slot] = min(influence[slot], 1.0)
            operation, _, one, other = self._instruction(slot)
            for own, beside in ((one, other), (other, one)):
                if operation == CHOOSE:
                    influence[own >> 1] += influence[slot]
                elif measure == GREATEST:
                    # One heavy assignment often serves both operands, and is paid for once.
                    together = heaviest[2 * slot] / heaviest[own] if heaviest[own] else 0.0
                    passed = influence[slot] * max(heaviest[beside], min(together, 1.0))
                    influence[own >> 1] = max(influence[own >> 1], passed)
                else:
                    influence[own >> 1] += influence[slot] * heaviest[beside]
        return influence
