"""The probability of a diagram for many samples at once."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from fdsl.base.monitor import reserve, task
from fdsl.engine.bdd.diagram import Diagram
from fdsl.engine.native.buffers import sweep
from fdsl.engine.native.loops import node_loops
from fdsl.engine.native.runner import compiled

Samples = NDArray[np.float64]
ByVariable = Samples | dict[int, Samples]

_PLAIN_BYTES = 64 * 2**20
_COMPILED_BYTES = 2**20
_SAMPLES_A_PLAIN_STEP = 100


def probability_block(
    diagram: Diagram, root: int, true: ByVariable, false: ByVariable, occurs: bool = True
) -> Samples:
    """`true` and `false` are indexed by variable, then by sample."""
    count = len(next(iter(true.values()))) if isinstance(true, dict) else len(true[0])
    rows = [
        np.reshape([side[at] for at in diagram.variables], (-1, count)) for side in (true, false)
    ]
    work = (len(diagram) - diagram.first) * (4 + count / _SAMPLES_A_PLAIN_STEP)
    natively = diagram.runner.compiles(work)
    fitting = (_COMPILED_BYTES if natively else _PLAIN_BYTES) // (16 * len(diagram))
    width = max(1, min(count, max(fitting, 8 if len(diagram) < 2**20 else 1)))
    reserve(16 * len(diagram) * width)
    values = np.zeros((len(diagram), 2, width))
    values[0, 1] = values[1, 0] = 1.0
    result = np.empty(count)
    with task("analysis.task.samples", count) as progress:
        for start in range(0, count, width):
            block = slice(start, min(start + width, count))
            size = block.stop - start
            values[2 : diagram.first, 0, :size] = rows[0][:, block]
            values[2 : diagram.first, 1, :size] = rows[1][:, block]
            _add_up(diagram, values, natively)
            result[block] = values[root, 0 if occurs else 1, :size]
            progress.advance(size)
    return np.minimum(result, 1.0, out=result)


def _add_up(diagram: Diagram, values: Samples, natively: bool) -> None:
    nodes = diagram.first, len(diagram), *diagram.arrays
    if natively:
        sweep(compiled(node_loops.add_up_samples), *nodes, values, values.shape[2])
    else:
        # The loop for single numbers serves for rows of numpy as it stands.
        sweep(node_loops.add_up_chances, *nodes, values[:, 0], values[:, 1])
