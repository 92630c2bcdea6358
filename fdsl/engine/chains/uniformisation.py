"""The chance of each pattern of a chain's outputs at given times.

Every term of every sum is non-negative, and the sums run past the longest path. So each chance
keeps its relative accuracy however small it is, that of survival as well as that of failure.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate
from operator import mul

from fdsl.engine.chains.markov_chain import Flows
from fdsl.engine.chains.poisson_series import MOST_JUMPS, series_length

_MOST_PLAIN_WORK = 600_000


def chances_at(flows: Flows, times: Sequence[float]) -> list[list[float]]:
    """By pattern and then by time, for numbers that are no arrays. A time may be infinite."""
    if times[0] == math.inf:
        return [[each] * len(times) for each in _in_the_end(flows)]
    exits = [sum(moves.values()) for moves in flows.moves]
    fastest = max(exits) or 1.0
    jumps = fastest * max(times)
    length = series_length(min(jumps, MOST_JUMPS), flows.depth)
    work = length * (sum(map(len, flows.moves)) + len(exits) + len(times) * flows.width)
    if jumps > MOST_JUMPS or work > _MOST_PLAIN_WORK:
        from fdsl.engine.chains.chain_arrays import chances_by_column

        return [each.tolist() for each in chances_by_column(flows, times, len(times))]
    series = _after_each_jump(flows, exits, fastest, length)
    found = []
    for time in times:
        mean = fastest * time
        ratios = [mean / count for count in range(1, series_length(mean, flows.depth))]
        weights = list(accumulate(ratios, mul, initial=math.exp(-mean)))
        found.append([sum(map(mul, weights, each)) for each in series])
    return [list(each) for each in zip(*found, strict=True)]


def _after_each_jump(
    flows: Flows, exits: list[float], fastest: float, length: int
) -> list[list[float]]:
    rows = [
        (state, group, (fastest - leaving) / fastest, [(to, r / fastest) for to, r in own.items()])
        for state, (group, leaving, own) in enumerate(
            zip(flows.classes, exits, flows.moves, strict=True)
        )
    ]
    held = [flows.start.get(state, 0.0) for state in range(len(rows))]
    series = []
    for _ in range(length):
        sums = [0.0] * flows.width
        for state, group, stays, moves in rows:  # A target has had its turn already.
            if mass := held[state]:
                sums[group] += mass
                held[state] = mass * stays
                for target, share in moves:
                    held[target] += mass * share
        series.append(sums)
    return [list(each) for each in zip(*series, strict=True)]


def _in_the_end(flows: Flows) -> list[float]:
    held = [flows.start.get(state, 0.0) for state in range(len(flows.moves))]
    sums = [0.0] * flows.width
    for state in reversed(range(len(held))):
        if leaving := sum(flows.moves[state].values()):
            for target, rate in flows.moves[state].items():
                held[target] += held[state] * rate / leaving
        else:
            sums[flows.classes[state]] += held[state]
    return sums


def settling_time(flows: Flows) -> float:
    """By then, all but 1e-16 of the paths have ended."""
    exits = [leaving for moves in flows.moves if (leaving := sum(moves.values()))]
    return (38 + flows.depth + 8.5 * math.sqrt(flows.depth)) / min(exits) if exits else 0.0
