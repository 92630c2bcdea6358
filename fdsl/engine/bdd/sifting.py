"""A better order of a module's inputs, learnt from the part of its diagram that is built."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

from fdsl.base.monitor import checkpoint
from fdsl.engine.native.buffers import Ints, ints, sweep
from fdsl.engine.native.loops import sifting_loops as loops
from fdsl.engine.native.loops.sifting_loops import CELL, FRESH, LIVE, STATE
from fdsl.engine.native.runner import Runner

# Far less than the usual 1.2, which costs several times as much and finds orders no better.
_MOST_GROWTH = 1.01
_NO_INPUT = -1
_MOST_READS_AT_ONCE = 2**22


class Sifter:
    """A copy of what `edges` reach among a kernel's nodes, whose order can be changed.

    The nodes in `kept`, which ends where the copy does, are taken whether reached or not.
    """

    def __init__(
        self, nodes: Ints, edges: Iterable[int], kept: range, levels: range, runner: Runner
    ) -> None:
        self._runner, count = runner, kept.stop
        self._state = ints(STATE)
        uses = ints(count)
        for edge in edges:
            uses[edge >> 1] += 1
        count_uses = runner.pick(loops.count_uses, count)
        sweep(count_uses, 1, count, nodes, uses, kept.start, self._state, down=True)
        uses[0] = 0
        self._state[FRESH] = 1
        self._cells = ints(CELL * (self.size + 1))
        self._cells[loops.INPUT] = _NO_INPUT
        self._heads, self._widths = ints(len(levels)), ints(len(levels))
        self._table = ints(0)
        copy = runner.pick(loops.copy_used, count)
        arguments = levels.start, self._cells, self._heads, self._widths, self._state
        sweep(copy, 1, count, nodes, uses, *arguments)
        self.order = array("i", range(len(levels)))
        """The inputs from the top down, each by the place that it had at first."""

    @property
    def size(self) -> int:
        return self._state[LIVE]

    def sift(self, most_reads: int) -> int:
        """Move each input to its best level, the widest first. Returns how many nodes were read."""
        order, widths = self.order, self._widths
        reads = 0
        for tested in sorted(order, key=lambda each: (-widths[each], each)):
            if reads >= most_reads:
                break
            if widths[tested] > 1:
                most = int(self.size * _MOST_GROWTH)
                self._make_room(most)
                sift = self._runner.pick(loops.sift, 4 * self.size)
                limits = most, min(most_reads - reads, _MOST_READS_AT_ONCE)
                arrays = order, self._cells, self._heads, widths, self._table, self._state
                reads += sift(order.index(tested), len(order), *limits, *arrays)
                checkpoint()
        return reads

    def _make_room(self, most: int) -> None:
        """A swap makes at most two nodes for each that there is, and its table is half empty."""
        for column, length in (self._cells, CELL * (3 * most + 1)), (self._table, 8 * most + 8):
            if len(column) < length:
                column.extend(ints(length - len(column)))
