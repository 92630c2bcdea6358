"""Passes over a family of sets, and the walk that lists them."""

from __future__ import annotations

from fdsl.engine.native.buffers import Floats, Ints

# What the walk's `state` holds.
DEPTH, USED = range(2)
# A step of the walk, in `steps`: the value to expand and the step whose `high` waits after it;
# the size and order of the set so far; the least order that what waits will add.
VALUE, WAITING, SIZE, ORDER, ORDER_AHEAD = range(5)
STEP = 5


def _times(one: float, other: float) -> float:
    """A sum over very many sets may overflow, and nothing times that is still nothing."""
    return one * other if one != 0.0 and other != 0.0 else 0.0


def add_up(
    start: int, stop: int, inputs: Ints, level: Ints, high: Ints, low: Ints, sums: Floats
) -> None:
    for node in range(start, stop):
        sums[node] = _times(sums[inputs[level[node]]], sums[high[node]]) + sums[low[node]]


def add_up_touching(
    start: int,
    stop: int,
    inputs: Ints,
    level: Ints,
    high: Ints,
    low: Ints,
    sums: Floats,
    clear: Floats,
    touching: Floats,
) -> None:
    """`sums` is over all sets, and `clear` over those that touch no chosen variable."""
    for node in range(start, stop):
        test, rest = inputs[level[node]], high[node]
        joined = _times(touching[test], sums[rest]) + _times(clear[test], touching[rest])
        touching[node] = joined + touching[low[node]]


def hand_down(
    start: int,
    stop: int,
    inputs: Ints,
    level: Ints,
    high: Ints,
    low: Ints,
    sums: Floats,
    slopes: Floats,
) -> None:
    """The derivative of the root's sum by each value's sum."""
    for node in range(stop - 1, start - 1, -1):
        test, rest, slope = inputs[level[node]], high[node], slopes[node]
        slopes[test] += _times(slope, sums[rest])
        slopes[rest] += _times(slope, sums[test])
        slopes[low[node]] += slope


def find_least(
    start: int, stop: int, inputs: Ints, level: Ints, high: Ints, low: Ints, costs: Floats
) -> None:
    """The least total cost of a set."""
    for node in range(start, stop):
        costs[node] = min(costs[inputs[level[node]]] + costs[high[node]], costs[low[node]])


def find_likeliest(
    start: int, stop: int, inputs: Ints, level: Ints, high: Ints, low: Ints, best: Floats
) -> None:
    for node in range(start, stop):
        best[node] = max(best[inputs[level[node]]] * best[high[node]], best[low[node]])


def walk(
    inputs: Ints,
    level: Ints,
    high: Ints,
    low: Ints,
    first: int,
    least: Floats,
    best: Floats,
    max_order: float,
    cutoff: float,
    state: Ints,
    steps: Ints,
    odds: Floats,
    chosen: Ints,
    effort: int,
    room: int,
    found: Ints,
    probabilities: Floats,
) -> int:
    """List more sets into `found`, each as its order, its size and its sorted values.

    Each step stands at a node and has taken its test; coming back, it moves to the low edge.
    `odds` holds, a step, the probability so far and the most that what waits will bring.
    Returns how many sets it listed. The walk is over when its depth is below zero.
    """
    depth = state[DEPTH]
    count = used = 0
    while depth >= 0 and effort > 0 and used < room:
        effort -= 1
        at = STEP * depth
        value, waiting = steps[at + VALUE], steps[at + WAITING]
        size, order, ahead = steps[at + SIZE], steps[at + ORDER], steps[at + ORDER_AHEAD]
        p, p_ahead = odds[2 * depth], odds[2 * depth + 1]
        if (
            value == 0
            or order + least[value] + ahead > max_order
            or p * best[value] * p_ahead < cutoff
        ):
            depth -= 1
            if depth >= 0:
                steps[at - STEP + VALUE] = low[steps[at - STEP + VALUE]]
            continue
        if value >= first:
            rest = high[value]
            value = inputs[level[value]]
            if rest != 1:
                waiting = depth
                ahead += int(least[rest])
                p_ahead *= best[rest]
            depth += 1
            at += STEP
        if value < first:
            if value > 1:
                chosen[size] = value
                size += 1
                order += int(least[value])
                p *= best[value]
            if waiting >= 0:
                resumed = STEP * waiting
                value, ahead = high[steps[resumed + VALUE]], steps[resumed + ORDER_AHEAD]
                p_ahead = odds[2 * waiting + 1]
                waiting = steps[resumed + WAITING]
            else:
                value = 0
                if order <= max_order and p >= cutoff:
                    found[used], found[used + 1] = order, size
                    _copy_sorted(chosen, size, found, used + 2)
                    probabilities[count] = p
                    used += size + 2
                    count += 1
        steps[at + VALUE], steps[at + WAITING] = value, waiting
        steps[at + SIZE], steps[at + ORDER], steps[at + ORDER_AHEAD] = size, order, ahead
        odds[2 * depth], odds[2 * depth + 1] = p, p_ahead
    state[DEPTH], state[USED] = depth, used
    return count


def _copy_sorted(values: Ints, size: int, target: Ints, start: int) -> None:
    """Shell's sort: an insertion sort for the usual short set, and still quick on a huge one."""
    for i in range(size):
        target[start + i] = values[i]
    gap = 1
    while gap < size // 9:
        gap = 3 * gap + 1
    while gap > 0:
        for i in range(start + gap, start + size):
            value = target[i]
            while i - gap >= start and target[i - gap] > value:
                target[i] = target[i - gap]
                i -= gap
            target[i] = value
        gap //= 3
