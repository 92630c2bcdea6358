"""A step back in time under fixed choices, on arrays: for large chains, and for long steps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from fdsl.base import monitor
from fdsl.base.dynamic_net import Life
from fdsl.engine.chains.markov_chain import TOSS, WAIT, Chain
from fdsl.engine.chains.poisson_series import MOST_JUMPS, MOST_SQUARED_STATES, series_length

Wait = tuple[int, list[tuple[int, float]]]
"""A waiting state, and where one jump takes it with what chance. Staying comes first."""


class BackwardArrays:
    def __init__(self, chain: Chain, lives: Sequence[Life], waits: list[Wait]) -> None:
        self.depth, self.waits = chain.depth, np.array([at for at, _ in waits])
        self.firsts = np.cumsum([0, *(len(moves) for _, moves in waits[:-1])])
        self.targets = np.array([target for _, moves in waits for target, _ in moves])
        self.shares = np.array([[share] for _, moves in waits for _, share in moves])
        self.leaves = np.array([sum(share for _, share in moves[1:]) for _, moves in waits])
        # A state where no time passes leads to two others. Those of one level need none of theirs.
        self.sides = np.zeros((2, len(chain.states)), int)
        self.chances = np.ones((len(chain.states), 1))
        levels = [0] * len(chain.states)
        for at, (kind, _, moves) in enumerate(chain.states):
            if kind != WAIT:
                levels[at] = 1 + max(levels[target] for _, target in moves)
            if kind == TOSS:
                self.sides[:, at] = [target for _, target in moves]
                self.chances[at] = lives[moves[0][0]].chance
        self.levels = [np.flatnonzero(np.equal(levels, each + 1)) for each in range(max(levels))]

    def advanced(self, values: list[float], choices: dict[int, int], jumps: float) -> list[float]:
        self.sides[0, list(choices)] = list(choices.values())
        size, held = len(values), np.array(values)[:, None]
        if size <= MOST_SQUARED_STATES and jumps > 20 + size**2 / 1000:
            held = self._passage(size, jumps) @ held
        else:
            stages = math.ceil(jumps / MOST_JUMPS)
            for _ in range(stages):
                held = self._series(held, jumps / stages)
        return [*map(float, held[:, 0])]

    def _series(self, held: Any, jumps: float) -> Any:
        total, weight = np.zeros(held.shape), math.exp(-jumps)
        for count in range(1, series_length(jumps, self.depth) + 1):
            monitor.checkpoint()
            for level in self.levels:
                chances, (first, second) = self.chances[level], held[self.sides[:, level]]
                held[level] = chances * first + (1 - chances) * second
            total += weight * held
            held[self.waits] = np.add.reduceat(self.shares * held[self.targets], self.firsts)
            weight *= jumps / count
        return total

    def _passage(self, size: int, jumps: float) -> Any:
        """The diagonal is put right at each squaring, or its error would double each time."""
        squarings = math.ceil(math.log2(jumps))
        span = jumps / 2**squarings
        passage = self._series(np.eye(size), span)
        for _ in range(squarings):
            monitor.checkpoint()
            passage, span = passage @ passage, 2 * span
            passage[self.waits, self.waits] = np.exp(-span * self.leaves)
        return passage
