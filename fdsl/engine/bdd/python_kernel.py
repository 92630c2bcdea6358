"""The plain Python kernel: the readable reference, and the quickest to start."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from itertools import chain

from fdsl.base.monitor import checkpoint
from fdsl.engine.native.buffers import Ints
from fdsl.engine.native.loops.operations import BOTTOM, CHOOSE, CONJOIN, MINIMAL, SUBTRACT

_STEPS_BETWEEN_CHECKS = 512
_JOIN, _THEN_REMOVE = -1, -2


class OutOfBudget(Exception):
    """The kernel has taken as many steps as it was allowed."""


class PythonKernel:
    """Runs a program. A node is a level, a high edge and a low edge; an edge is twice a node.

    In a binary decision diagram an odd edge negates its node, and no low edge is odd.
    In a family of sets the only odd edge is 1, the family of the empty set alone.
    """

    def __init__(self, code: Ints, may_go_on: Callable[[int], bool]) -> None:
        self._steps = 0
        self.results = [0]
        self._code = code
        self._may_go_on = may_go_on
        self._node_limit = 0
        self._nodes = [(BOTTOM, 0, 0)]
        self._edges: dict[tuple[int, int, int], int] = {}
        self._conjunctions: dict[tuple[int, int], int] = {}
        self._remainders: dict[bool, dict[tuple[int, int], int]] = {False: {}, True: {}}

    @property
    def stopped_at(self) -> int:
        """The instruction that needed a node past the limit."""
        return len(self.results)

    @property
    def size(self) -> int:
        return len(self._nodes)

    def nodes(self) -> Ints:
        return array("i", chain.from_iterable(self._nodes))

    def run(self, node_limit: int) -> bool:
        """Go on until the end (True) or until a node past `node_limit` is needed (False)."""
        self._node_limit = node_limit
        code, results = self._code, self.results
        try:
            for at in range(4 * len(results), len(code), 4):
                self._step()
                operation, level, one, other = code[at : at + 4]
                one, other = results[one >> 1] ^ (one & 1), results[other >> 1] ^ (other & 1)
                results.append(self._execute(operation, level, one, other))
        except _Full:
            return False
        return True

    def _execute(self, operation: int, level: int, one: int, other: int) -> int:
        if operation == CONJOIN:
            return self._conjoin(one, other)
        if operation == CHOOSE:
            return self._decision(level, one, other)
        remainder = self._remove(one, other, supersets=operation == MINIMAL)
        return remainder if operation == SUBTRACT else self._family(level, remainder, other)

    def _step(self) -> None:
        self._steps += 1
        if not self._steps % _STEPS_BETWEEN_CHECKS:
            checkpoint()
            if not self._may_go_on(_STEPS_BETWEEN_CHECKS):
                raise OutOfBudget

    def _edge(self, node: tuple[int, int, int]) -> int:
        edge = self._edges.get(node)
        if edge is None:
            if len(self._nodes) >= self._node_limit:
                raise _Full
            edge = self._edges[node] = 2 * len(self._nodes)
            self._nodes.append(node)
        return edge

    def _decision(self, level: int, high: int, low: int) -> int:
        if high == low:
            return low
        if low & 1:
            return self._edge((level, high ^ 1, low ^ 1)) ^ 1
        return self._edge((level, high, low))

    def _family(self, level: int, high: int, low: int) -> int:
        return self._edge((level, high, low)) if high else low

    def _conjoin(self, f: int, g: int) -> int:
        nodes, known = self._nodes, self._conjunctions
        stack: list[list[int]] = []
        while True:
            if f > g:
                f, g = g, f
            if f == 1 or f == g:
                result = g
            elif f == 0 or f ^ g == 1:
                result = 0
            elif (result := known.get((f, g), -1)) < 0:
                self._step()
                level, f1, f0 = nodes[f >> 1]
                g_level, g1, g0 = nodes[g >> 1]
                if f & 1:
                    f1, f0 = f1 ^ 1, f0 ^ 1
                if g & 1:
                    g1, g0 = g1 ^ 1, g0 ^ 1
                if level < g_level:
                    g1 = g0 = g
                elif g_level < level:
                    level, f1, f0 = g_level, f, f
                stack.append([-1, f0, g0, level, f, g])
                f, g = f1, g1
                continue
            while stack and stack[-1][0] >= 0:
                high, _, _, level, f, g = stack.pop()
                result = known[f, g] = self._decision(level, high, result)
            if not stack:
                return result
            frame = stack[-1]
            frame[0], f, g = result, frame[1], frame[2]

    def _remove(self, f: int, g: int, supersets: bool) -> int:
        """The sets of `f` that are not in `g`; with `supersets`, that hold no set of `g`.

        No set of `g` holds another, so the empty set is in `g` only if it is all of `g`.
        """
        nodes, known = self._nodes, self._remainders[supersets]
        done: list[int] = []
        jobs = [(f, g, 0, 0)]
        while jobs:
            f, g, job, level = jobs.pop()
            if job == _JOIN:
                low = done.pop()
                done[-1] = known[f, g] = self._family(level, done[-1], low)
                continue
            if job == _THEN_REMOVE:
                f = done.pop()
            if f == 0 or f == g or (supersets and g == 1):
                done.append(0)
            elif g == 0 or f == 1:
                done.append(f)
            elif (f, g) in known:
                done.append(known[f, g])
            else:
                self._step()
                level, f1, f0 = nodes[f >> 1]
                g_level, g1, g0 = nodes[g >> 1]
                if g_level < level:
                    level, f1, f0 = g_level, 0, f
                elif level < g_level:
                    g1, g0 = 0, g
                jobs += (f, g, _JOIN, level), (f0, g0, 0, 0)
                if supersets:
                    jobs.append((0, g0, _THEN_REMOVE, 0))
                jobs.append((f1, g1, 0, 0))
        return done[0]


class _Full(Exception):
    """The node limit is reached. What was worked out so far is remembered."""
