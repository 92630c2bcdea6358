"""The least and the greatest value of a figure, over every order of pending dependencies.

The chain has one output. A choice may depend on all that has happened, and on the time left.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from fdsl.base import monitor
from fdsl.base.dynamic_net import Life
from fdsl.engine.chains.markov_chain import CHOICE, TOSS, WAIT, Chain, label_rates
from fdsl.engine.chains.poisson_series import MOST_JUMPS, series_length

if TYPE_CHECKING:
    from fdsl.engine.chains.backward_arrays import BackwardArrays

Pick = Callable[..., float]
"""`min` or `max`."""

_FEWEST_STEPS = 8
_JUMPS_IN_A_STEP = 0.5
_SHARE_OF_THE_WAY = 1 / 32
_MOST_PLAIN_WORK = 2500
_TOLERANCE = 1e-11
_SHORTEST_STEP = 1e-9


def mean_time(chain: Chain, lives: Sequence[Life], pick: Pick) -> float:
    """Until the output fails. It serves a chain with no choices too."""
    rates = label_rates(lives)
    means: list[float] = []
    for kind, pattern, moves in chain.states:
        if kind == CHOICE:
            means.append(pick(means[target] for _, target in moves))
            continue
        chance = lives[moves[0][0]].chance if kind == TOSS else 0.0
        weights = [chance, 1 - chance] if kind == TOSS else [rates[label] for label, _ in moves]
        later = sum(w * means[to] for w, (_, to) in zip(weights, moves, strict=True) if w)
        if kind == WAIT:
            later = 0.0 if pattern else (1 + later) / sum(weights) if any(weights) else math.inf
        means.append(later)
    return means[chain.start]


def extreme_chance(
    chain: Chain, lives: Sequence[Life], time: float, pick: Pick, fails: bool
) -> float:
    """That the output has failed by `time`, or without `fails` that it has not.

    It goes back from the end in steps. In each, the choices are fixed, and a step is halved until
    the same choices are the best at both of its ends. Quick failures settle within a few jumps of
    the end, so further back a step may be a share of the way that has been covered.
    """
    backward = _Backward(chain, lives, pick)
    values = [float(bool(state.pattern) == fails) for state in chain.states]
    choices = backward.resolve(values)
    left = whole = backward.fastest * time
    step = first = min(left / _FEWEST_STEPS, _JUMPS_IN_A_STEP)
    while left > 0:
        monitor.checkpoint()
        longest = max(first, (whole - left) * _SHARE_OF_THE_WAY)
        step = min(step, longest, left)
        after = backward.advanced(values, choices, step)
        best = backward.resolve(after)
        if best != choices:
            after = backward.advanced(values, best, step)
            regret = max(backward.regret(each, best, after) for each in (values, after))
            if regret * step > _TOLERANCE * longest and step > _SHORTEST_STEP * longest:
                step /= 2
                continue
            choices = backward.resolve(after)
        if after == values:
            break
        values, left, step = after, left - step, 2 * step
    return values[chain.start]


class _Backward:
    def __init__(self, chain: Chain, lives: Sequence[Life], pick: Pick) -> None:
        self.chain, self.lives, self.pick = chain, lives, pick
        rates, numbered = label_rates(lives), list(enumerate(chain.states))
        waits = [(at, state.moves) for at, state in numbered if state.kind == WAIT]
        exits = [sum(rates[label] for label, _ in moves) for _, moves in waits]
        self.fastest = fastest = max(exits) or 1.0
        self.waits = [
            (at, [(at, 1 - leaving / fastest), *((to, rates[by] / fastest) for by, to in moves)])
            for (at, moves), leaving in zip(waits, exits, strict=True)
        ]
        self.instants = [(at, state) for at, state in numbered if state.kind != WAIT]

    def resolve(self, values: list[float], fixed: dict[int, int] | None = None) -> dict[int, int]:
        """Fills in the states where no time passes, and gives the choices made."""
        choices = {}
        for at, (kind, _, moves) in self.instants:
            if kind == TOSS:
                chance = self.lives[moves[0][0]].chance
                values[at] = chance * values[moves[0][1]] + (1 - chance) * values[moves[1][1]]
            else:
                targets = (target for _, target in moves)
                chosen = fixed[at] if fixed else self.pick(targets, key=values.__getitem__)
                choices[at] = int(chosen)
                values[at] = values[choices[at]]
        return choices

    def advanced(self, values: list[float], choices: dict[int, int], jumps: float) -> list[float]:
        length = series_length(jumps, self.chain.depth)
        if length * len(values) > _MOST_PLAIN_WORK or jumps > MOST_JUMPS:
            return self._arrays.advanced(values, choices, jumps)
        values, total, weight = list(values), [0.0] * len(values), math.exp(-jumps)
        for count in range(1, length + 1):
            self.resolve(values, choices)
            total = [so_far + weight * each for so_far, each in zip(total, values, strict=True)]
            for at, moves in reversed(self.waits):
                values[at] = sum([share * values[target] for target, share in moves])
            weight *= jumps / count
        return total

    @cached_property
    def _arrays(self) -> BackwardArrays:
        from fdsl.engine.chains.backward_arrays import BackwardArrays

        return BackwardArrays(self.chain, self.lives, self.waits)

    def regret(self, values: list[float], choices: dict[int, int], scale: list[float]) -> float:
        """The most that these choices lose against the best, as a share of `scale`."""
        best, made = list(values), list(values)
        self.resolve(best)
        self.resolve(made, choices)
        gaps = ((abs(best[at] - made[at]), max(scale[at], best[at], made[at])) for at in choices)
        return max((gap / size for gap, size in gaps if gap), default=0.0)
