"""The straight-line programs that a kernel runs, and a module's gates as one of them.

An instruction is four integers: an operation, a level and two operands. Instruction `i` fills
slot `i`; an operand is twice a slot, plus one for its negation. Slot 0 is false, or no sets.
"""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from fdsl.base.monitor import checkpoint, reserve
from fdsl.engine.bdd.graph import ODD, Graph
from fdsl.engine.bdd.modules import Module
from fdsl.engine.native.loops.operations import BOTTOM, CHOOSE, CONJOIN

_WIDEST_IN_A_ROW = 8

Operand = tuple[int, int, int, bool]
"""The first and last level that an operand reads, its literal, and whether it is a lone input."""
_FALSE: Operand = (BOTTOM, -1, 0, False)
_TRUE: Operand = (BOTTOM, -1, 1, False)


class Program:
    """The instructions for a module, with its inputs at rising levels from `first_level`."""

    def __init__(
        self,
        graph: Graph,
        module: Module,
        order: Sequence[int],
        first_level: int,
        constants: Mapping[int, int],
    ) -> None:
        self.order = [number for number in order if number not in constants]
        self.levels = range(first_level, first_level + len(self.order))
        self._tops = module.tops
        self.code = array("i", (CHOOSE, 0, 0, 0))
        read = [*module.tops, *(x for gate in module.gates for x in graph.operands[gate])]
        fixed = constants.keys() & {literal >> 1 for literal in read}
        self._values = {number: _TRUE if constants[number] else _FALSE for number in fixed}
        self._values[0] = _FALSE
        for level, number in enumerate(self.order, first_level):
            self._values[number] = (level, level, self._emit(CHOOSE, level, 1, 0), True)
        self._gate_ends = [0, len(self.code) // 4]
        for gate in module.gates:
            checkpoint()
            self._values[gate] = self._gate(graph.operands[gate], graph.thresholds.get(gate))
            self._gate_ends.append(len(self.code) // 4)

    def gates_done(self, position: int) -> float:
        """How far an instruction is through the module, in a measure that suits any order."""
        gate = bisect_right(self._gate_ends, position)
        start, end = self._gate_ends[gate - 1 : gate + 1]
        return gate + (position - start) / (end - start)

    def slots_needed(self, position: int) -> set[int]:
        """The slots filled before an instruction that it, a later one or a top will read."""
        later = self.code[4 * position :]
        operands = (*later[2::4], *later[3::4], *map(self.operand, self._tops))
        return {operand >> 1 for operand in operands if operand >> 1 < position}

    def operand(self, literal: int) -> int:
        """The operand that holds a literal of the graph once the program has run."""
        return self._values[literal >> 1][2] ^ (literal & 1)

    def _gate(self, literals: list[int], threshold: int | None) -> Operand:
        operands = []
        for literal in literals:
            value = self._values[literal >> 1]
            operands.append(_negated(value) if literal & 1 else value)
        # Deepest first: each step then adds to the top of what is built, and leaves the rest.
        operands.sort(reverse=True)
        if threshold is None:
            return self._combine(operands, self._both, _TRUE)
        if threshold == ODD:
            return self._combine(operands, self._just_one, _FALSE)
        return self._vote(threshold, operands)

    def _combine(
        self, operands: list[Operand], join: Callable[[Operand, Operand], Operand], start: Operand
    ) -> Operand:
        """Many operands that overlap go in pairs: in a row, each would rebuild all before it."""

        def in_a_row(row: list[Operand]) -> Operand:
            result = start
            for each in row:
                result = join(each, result)
            return result

        if len(operands) <= _WIDEST_IN_A_ROW:
            return in_a_row(operands)
        rows = [operands[:1]]
        for deeper, each in pairwise(operands):
            if each[1] >= deeper[0]:
                rows.append([])
            rows[-1].append(each)
        joined = [in_a_row(row) for row in rows]
        while len(joined) > 1:
            checkpoint()
            joined = [in_a_row(joined[at : at + 2]) for at in range(0, len(joined), 2)]
        return joined[0]

    def _vote(self, threshold: int, operands: list[Operand]) -> Operand:
        spare = len(operands) - threshold
        reserve(2 * 4 * self.code.itemsize * threshold * (spare + 1))
        at_least = [_TRUE] + [_FALSE] * threshold
        for seen, each in enumerate(operands, 1):
            checkpoint()
            for count in range(min(seen, threshold), max(seen - spare, 1) - 1, -1):
                fewer, enough = at_least[count - 1], at_least[count]
                chosen = self._choose(each, fewer, enough)
                at_least[count] = chosen or self._either(self._both(each, fewer), enough)
        return at_least[threshold]

    def _just_one(self, one: Operand, other: Operand) -> Operand:
        return self._choose(one, _negated(other), other) or self._either(
            self._both(one, _negated(other)), self._both(_negated(one), other)
        )

    def _choose(self, test: Operand, then: Operand, otherwise: Operand) -> Operand | None:
        """One new node does it, if the test is an input above both branches."""
        level, _, literal, lone = test
        if not lone or level >= then[0] or level >= otherwise[0]:
            return None
        if literal & 1:
            then, otherwise = otherwise, then
        last = max(level, then[1], otherwise[1])
        return level, last, self._emit(CHOOSE, level, then[2], otherwise[2]), False

    def _both(self, one: Operand, other: Operand) -> Operand:
        if other[2] < 2:
            return one if other[2] else _FALSE
        if one[2] < 2:
            return other if one[2] else _FALSE
        literal = self._emit(CONJOIN, 0, one[2], other[2])
        return min(one[0], other[0]), max(one[1], other[1]), literal, False

    def _either(self, one: Operand, other: Operand) -> Operand:
        return _negated(self._both(_negated(one), _negated(other)))

    def _emit(self, operation: int, level: int, first: int, second: int) -> int:
        self.code.extend((operation, level, first, second))
        return len(self.code) // 2 - 2


def _negated(operand: Operand) -> Operand:
    return operand[0], operand[1], operand[2] ^ 1, operand[3]
