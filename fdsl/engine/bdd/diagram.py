"""A finished decision diagram, with all its modules in one set of flat arrays."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from typing import NamedTuple

from fdsl.engine.native.buffers import Ints, floats, ints, sweep
from fdsl.engine.native.loops import node_loops
from fdsl.engine.native.runner import Runner


class Chances(NamedTuple):
    """The probability that each variable is true, and that it is false, by its index."""

    true: Sequence[float]
    false: Sequence[float]


class Diagram:
    """Values by number: 0 and 1, then the variables, then nodes, each after all that it reads.

    A node tests `inputs[level[node]]`, which is a variable or the root of an inner module.
    As a Boolean function it is `high` if the test holds and `low` if not. As a family it is
    every set of the test joined with every set of `high`, and the sets of `low`.
    """

    def __init__(self, variables: list[int], runner: Runner) -> None:
        self.variables = variables
        self.runner = runner
        self.first = 2 + len(variables)
        self.level = ints(self.first)
        self.high = ints(self.first)
        self.low = ints(self.first)
        self.inputs = ints(0)

    def __len__(self) -> int:
        return len(self.level)

    @property
    def arrays(self) -> tuple[Ints, Ints, Ints, Ints]:
        return self.inputs, self.level, self.high, self.low

    def values(self, by_variable: Sequence[float], of_zero: float, of_one: float) -> array[float]:
        """A number for every value, filled in for the constants and the variables."""
        values = floats(len(self))
        leaves = [of_zero, of_one, *[by_variable[index] for index in self.variables]]
        values[: self.first] = array("d", leaves)
        return values

    def sweep(self, loop: Callable[..., object], *arguments: object, down: bool = False) -> None:
        """One pass over the nodes, children first unless it goes `down`."""
        chosen = self.runner.pick(loop, len(self))
        sweep(chosen, self.first, len(self), *self.arrays, *arguments, down=down)

    def chances(self, chances: Chances) -> tuple[array[float], array[float]]:
        """The probability that each value is true, and that it is false."""
        true, false = self.values(chances.true, 0, 1), self.values(chances.false, 1, 0)
        self.sweep(node_loops.add_up_chances, true, false)
        return true, false

    def adopt(self, nodes: Ints, count: int, edges: Sequence[int]) -> list[int]:
        """Copy what `edges` reach from a kernel's nodes. Returns the values of `edges`."""
        numbers = ints(2 * count)
        for edge in edges:
            numbers[edge] = 1
        sweep(self.runner.pick(node_loops.mark, count // 4), 1, count, nodes, numbers, down=True)
        numbers[0] = numbers[1] = 0
        tally = array("i", (0,))
        sweep(self.runner.pick(node_loops.count_marks, count // 8), 1, count, numbers, tally)
        numbers[1] = 1
        room = ints(tally[0])
        tally[0] = len(self)
        for column in (self.level, self.high, self.low):
            column.extend(room)
        copy = self.runner.pick(node_loops.copy_marked, count // 4)
        sweep(copy, 1, count, nodes, numbers, tally, self.level, self.high, self.low)
        return [numbers[edge] for edge in edges]
