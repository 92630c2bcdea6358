"""A diagram's probability and its first derivatives, cheaply enough for a search's every step."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fdsl.base.monitor import reserve
from fdsl.engine.bdd.diagram import Chances, Diagram
from fdsl.engine.bdd.sample_blocks import Samples
from fdsl.engine.native.buffers import sweep
from fdsl.engine.native.loops import node_loops
from fdsl.engine.native.runner import compiled

_PLAIN_NUMBERS = 2**22
_WORK_OF_A_NODE = 50


class Gradient:
    """The `moving` variables take new chances at each call, and the others keep `chances`.

    A derivative that is far below the probability may lose its digits: `conditionals` keeps them.
    `Polynomial.slopes` gives the same numbers, but takes several times as long in a search.
    """

    def __init__(
        self, diagram: Diagram, root: int, chances: Chances, moving: Sequence[int]
    ) -> None:
        value_of = {index: value for value, index in enumerate(diagram.variables, 2)}
        self._rows = np.flatnonzero([index in value_of for index in moving])
        self._leaves = np.array([value_of[each] for each in moving if each in value_of], np.intp)
        self._diagram, self._root = diagram, root
        self._fixed = np.array(
            [diagram.values(chances.true, 0, 1), diagram.values(chances.false, 1, 0)]
        )

    def at(self, true: Samples, false: Samples) -> tuple[Samples, Samples]:
        """The arrays have a row for each moving variable, and a column for each point."""
        diagram, count = self._diagram, true.shape[1]
        natively = diagram.runner.compiles(_WORK_OF_A_NODE * (len(diagram) - diagram.first))
        up, down = node_loops.add_up_chances, node_loops.hand_down_slopes
        if natively:
            up, down = compiled(up), compiled(down)
        # The loops for single numbers serve for rows of numpy as they stand.
        width = 1 if natively else min(count, max(_PLAIN_NUMBERS // len(diagram), 1))
        reserve(24 * len(diagram) * width)
        nodes = diagram.first, len(diagram), *diagram.arrays
        values, slopes = np.empty(count), np.zeros(true.shape)
        leaves = np.array([true[self._rows], false[self._rows]])
        for start in range(0, count, width):
            block = slice(start, min(start + width, count))
            work = np.zeros((3, len(diagram), block.stop - start))
            work[:2] = self._fixed[:, :, None]
            work[:2, self._leaves] = leaves[:, :, block]
            work[2, self._root] = 1.0
            sweep(up, *nodes, work[0], work[1])
            sweep(down, *nodes, *work, down=True)
            values[block], slopes[self._rows, block] = work[0, self._root], work[2, self._leaves]
        return np.minimum(values, 1.0), slopes
