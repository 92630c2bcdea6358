"""The probability of a dynamic gate for many samples or times at once."""

from __future__ import annotations

from typing import Any

import numpy as np

from fdsl.analysis.blocks import Block, probabilities
from fdsl.base.diagnostics import mistake
from fdsl.base.dynamic_net import Life
from fdsl.compiler.lower.dynamic_parts import part_name


def dynamic_probabilities(block: Block, gate: str, occurs: bool = True) -> Any:
    """For each of the block's columns."""
    solver = block.solver.dynamic

    def flat(number: Any) -> Any:
        is_array = isinstance(number, np.ndarray)
        return np.broadcast_to(number, block.shape).ravel() if is_array else number

    with np.errstate(all="ignore"):
        given = solver.lives(gate, block.calculator, block.known)
        lives = {slot: _clamped(Life._make(map(flat, life))) for slot, life in given.items()}
        composition = solver.compose(gate, lives)
        distributions = []
        for part in composition.parts:
            time, *others = map(flat, solver.times(part, block.calculator))
            if not all(np.allclose(time, each, rtol=1e-9, atol=0) for each in others):
                name, span = (
                    part_name(solver.named, part.members),
                    solver.model.definitions[gate].span,
                )
                raise mistake("dynamic.bad-part.drifting_times", span, part=name)
            if part.is_open:
                raise solver.open_order(gate)
            with solver.working_on(part):
                distributions.append(part.by_column(np.maximum(time, 0.0), block.size))
    rows = block.rows([solver.named.events[slot] for slot in composition.slots])
    chances = composition.chances(list(zip(*rows, strict=True)), distributions)
    true, false = ([np.broadcast_to(each, block.size) for each in side] for side in chances)
    table = np.array([*true, *false]).reshape(2, len(true), block.size)
    return probabilities(composition.solution, range(len(true)), table[0], table[1], occurs)


def _clamped(life: Life) -> Life:
    """A sample may lie outside a number's range, as the tail of a normal distribution does."""
    rate, dormancy = life.rate, life.dormancy
    return life._replace(
        rate=np.maximum(rate, 0.0) if isinstance(rate, np.ndarray) else rate,
        dormancy=np.clip(dormancy, 0, 1) if isinstance(dormancy, np.ndarray) else dormancy,
    )
