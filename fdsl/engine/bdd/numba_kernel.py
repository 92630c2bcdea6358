"""The numba kernel: the memory of its compiled loop, and the pauses between bursts of it."""

from __future__ import annotations

from math import inf

from fdsl.base.monitor import checkpoint
from fdsl.engine.native.buffers import Ints, ints, pages, sweep
from fdsl.engine.native.loops import kernel_loops as loops
from fdsl.engine.native.loops.kernel_loops import FRAME, LATEST, POSITION, SIZE, STATE
from fdsl.engine.native.loops.operations import BOTTOM
from fdsl.engine.native.runner import compiled

_EFFORT = 2**18
_FIRST_SLOTS = 2**10
_MOST_NODES = 2**29
_MOST_MEMO_SLOTS = 2**24
_MOST_STEPS_A_SLOT = 16


class NumbaKernel:
    """Runs a program as `PythonKernel` does, with a hash table and a memo that may forget."""

    def __init__(self, code: Ints, levels: int) -> None:
        self.results = ints(len(code) // 4)
        self._code = code
        self._state = ints(STATE)
        self._state[POSITION] = self._state[SIZE] = 1
        # One step may close every frame, and make a node for each.
        self._depth = levels + 2
        self._stack = ints(FRAME * self._depth)
        self._slots = max(_FIRST_SLOTS, 4 << self._depth.bit_length())
        self._table = pages("q", self._slots)
        self._nodes = pages("i", 3 * self._slots)
        self._nodes[0] = BOTTOM
        self._memo_slots = self._slots
        self._memo = pages("i", 4 * self._memo_slots)
        self._steps = 0

    @property
    def stopped_at(self) -> int:
        return self._state[LATEST]

    @property
    def size(self) -> int:
        return self._state[SIZE]

    def nodes(self) -> Ints:
        return self._nodes

    def run(self, node_limit: int, step_limit: float = inf) -> bool:
        """Go on until the end (True) or until the nodes or the steps pass their limit (False)."""
        loop = compiled(loops.run)
        while self.size <= node_limit:
            if self._state[POSITION] == len(self.results):
                return True
            if self._steps > step_limit:
                break
            self._make_room()
            self._steps += _EFFORT - loop(
                self._code,
                len(self.results),
                self.results,
                self._state,
                self._stack,
                self._nodes,
                self._table,
                self._slots - 1,
                self._memo,
                self._memo_slots - 1,
                min(node_limit, self._capacity()),
                _EFFORT,
            )
            checkpoint()
        return False

    def _capacity(self) -> int:
        return self._slots * 5 // 8 - self._depth

    def _make_room(self) -> None:
        if self.size > self._capacity():
            self._grow_table()
        # A memo too small for the work makes it be done again and again.
        overworked = self._steps > _MOST_STEPS_A_SLOT * self._memo_slots
        if self._memo_slots < _MOST_MEMO_SLOTS and (
            overworked or self._memo_slots < self._slots // 8
        ):
            self._grow_memo()

    def _grow_table(self) -> None:
        if self.size > _MOST_NODES:
            raise MemoryError
        slots = self._slots * (4 if self._slots < 2**20 else 2)
        table = pages("q", slots)
        sweep(compiled(loops.move_table), 0, self._slots, self._table, table, slots - 1)
        self._table, self._slots = table, slots
        nodes = pages("i", 3 * (self._capacity() + self._depth))
        nodes[: 3 * self.size] = self._nodes[: 3 * self.size]
        self._nodes = nodes

    def _grow_memo(self) -> None:
        slots = 4 * self._memo_slots
        memo = pages("i", 4 * slots)
        sweep(compiled(loops.move_memo), 0, self._memo_slots, self._memo, memo, slots - 1)
        self._memo, self._memo_slots = memo, slots
