"""The memory of the pruning loops: the nodes of many functions, each with its weight."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any

from fdsl.base.monitor import checkpoint
from fdsl.engine.native.buffers import Floats, Ints, floats, ints, pages, sweep
from fdsl.engine.native.loops import pruning_loops as loops
from fdsl.engine.native.loops.operations import BOTTOM
from fdsl.engine.native.loops.pruning_loops import ARC, ERRED, LINK, PAIRS, QUEUED, SIZE, STATE
from fdsl.engine.native.runner import Runner

CALL = 100
"""What starting a conjunction costs, counted in pairs."""

_WORK_A_PAIR = 30
_FIRST_BURST, _MOST_PLAIN_PAIRS, _MOST_COMPILED_PAIRS = 4, 2**11, 2**18
_TWINS_AN_ARC = 6
_FEW_NODES = 2**17
_MOST_NODES = 2**29


class TooMuchWork(Exception):
    """The store has opened as many pairs as it was allowed. It cannot be used again."""


class Store:
    """Nodes and edges are as in a kernel. `chances` holds two weights for each level."""

    def __init__(self, measure: int, chances: Floats, most_work: float, runner: Runner) -> None:
        self.nodes = array("i", (BOTTOM, 0, 0))
        self.weights = array("d", (0, 1))
        self.opened = self.work = 0
        self.most_work = most_work
        self._measure, self._chances, self._runner = measure, chances, runner
        self._state = ints(STATE)
        self._state[SIZE] = 1
        self._table = pages("q", 2)
        self._arcs, self._flows, self._pairs = ints(4 * ARC), floats(4), ints(2)
        self._waiting, self._queue, self._twins = ints(len(chances)), ints(len(chances)), ints(0)
        self._nodes_kept = _FEW_NODES

    @property
    def size(self) -> int:
        return self._state[SIZE]

    @property
    def erred(self) -> bool:
        """Whether the last conjunction holds for its own side only."""
        return bool(self._state[ERRED])

    @property
    def is_cluttered(self) -> bool:
        return 2 * self.size > 3 * self._nodes_kept + _FEW_NODES

    def choose(self, level: int, high: int, low: int) -> int:
        """`high` if the input at `level` is true, and otherwise `low`. Both lie below it."""
        self._state[PAIRS], self._pairs[1] = 2, level
        self._arcs[2 * ARC + LINK], self._arcs[3 * ARC + LINK] = low, high
        self._close()
        return self._pairs[1]

    def conjoin(self, f: int, g: int, side: int, threshold: float, floor: float) -> int:
        """`f and g`, but for errors under `threshold` to `side`, and under `floor` to either."""
        state = self._state
        state[ERRED], self._flows[0] = 0, 1.0
        loops.begin(f, g, state, self.nodes, self._arcs, self._waiting, self._queue)
        while state[QUEUED]:
            self._open(side, threshold, floor)
            if self.work + state[PAIRS] > self.most_work:
                raise TooMuchWork
        self.opened += state[PAIRS] - 1
        self.work += CALL + state[PAIRS]
        self._close()
        outcome = self._arcs[LINK]
        return self._pairs[~outcome] if outcome < 0 else outcome

    def keep_only(self, edges: Sequence[int]) -> list[int]:
        """Forget the nodes that `edges` do not reach. Returns what `edges` have become."""
        size, kept = compacted(self.nodes, self.size, edges, self._runner)
        self._state[SIZE], self._nodes_kept = size, max(size, _FEW_NODES)
        weigh = self._runner.pick(loops.weigh, 2 * size)
        sweep(weigh, 1, size, self._measure, self._chances, self.nodes, self.weights)
        self._index(2 * self._nodes_kept)
        return kept

    def _open(self, side: int, threshold: float, floor: float) -> None:
        """A conjunction's size is not known ahead, so each burst is as long as all before it."""
        opened, next_level = self._state[PAIRS], self._waiting[2 * self._queue[0] + 1]
        burst = min(opened + _FIRST_BURST, _MOST_PLAIN_PAIRS)
        loop = self._runner.pick(loops.open_pairs, _WORK_A_PAIR * (burst + next_level))
        if loop is not loops.open_pairs:
            burst = min(max(opened, len(self._pairs) // 2), _MOST_COMPILED_PAIRS)
        most = opened + next_level + burst
        _lengthen(self._pairs, most)
        _lengthen(self._flows, 2 * most)
        _lengthen(self._arcs, 2 * ARC * most)
        _lengthen(self._twins, _TWINS_AN_ARC * next_level)
        loop(
            self._measure,
            side,
            threshold,
            floor,
            most,
            len(self._twins) // _TWINS_AN_ARC,
            self._chances,
            self._state,
            self.nodes,
            self.weights,
            self._arcs,
            self._flows,
            self._pairs,
            self._waiting,
            self._queue,
            self._twins,
        )
        checkpoint()

    def _close(self) -> None:
        count = self._state[PAIRS]
        most = self.size + count
        if most > _MOST_NODES:
            raise MemoryError
        _lengthen(self.nodes, 3 * most)
        _lengthen(self.weights, 2 * most)
        if 4 * most > 3 * len(self._table):
            self._index(3 * most // 2)
        loop = self._runner.pick(loops.close_pairs, _WORK_A_PAIR * count // 2)
        diagram = self._chances, self._state, self.nodes, self.weights
        table = self._table, len(self._table) - 1
        sweep(loop, 1, count, self._measure, *diagram, *table, self._arcs, self._pairs, down=True)

    def _index(self, slots: int) -> None:
        del self._table
        self._table = pages("q", 1 << slots.bit_length())
        loop = self._runner.pick(loops.index, 4 * self.size)
        sweep(loop, 1, self.size, self.nodes, self._table, len(self._table) - 1)


def compacted(
    nodes: Ints, size: int, edges: Sequence[int], runner: Runner
) -> tuple[int, list[int]]:
    """Move what `edges` reach to the start of `nodes`. Returns its size, and the new edges."""
    numbers, tally = ints(size), ints(1, 1)
    for edge in edges:
        numbers[edge >> 1] = 1
    sweep(runner.pick(loops.mark, size), 1, size, nodes, numbers, down=True)
    numbers[0] = 0
    sweep(runner.pick(loops.compact, size), 1, size, nodes, numbers, tally)
    return tally[0], [2 * numbers[edge >> 1] + (edge & 1) for edge in edges]


def _lengthen(items: array[Any], length: int) -> None:
    if length > len(items):
        more = length + length // 8 - len(items)
        items.extend(ints(more) if items.typecode == "i" else floats(more))
