"""A conjunction of two decision diagrams, a level at a time, that leaves out what weighs little.

A pair of edges is met along many paths. Working level by level, all of them are in before the
pair is opened, so its whole weight is known. Pair `i` leads on by arcs `2i` (low) and `2i + 1`.
"""

from __future__ import annotations

from fdsl.engine.native.buffers import Floats, Ints, Longs

UNDER, OVER = range(2)
"""The sides to err on: a result under a function implies it, and one over it follows from it."""
TOTAL, GREATEST = range(2)
"""The measures of a set of assignments: the sum of their weights, or the greatest of them."""

# What `state` holds: the nodes made, the pairs opened, the levels queued, and whether a pair
# was left out for the sake of one side.
SIZE, PAIRS, QUEUED, ERRED = range(4)
STATE = 4
# An arc. Its link leads to the next arc that waits at its level, and later to its outcome,
# which is an edge or else the complement of the number of a pair.
F, G, LINK = range(3)
ARC = 3
_NUMBER = 0x7FFFFFFF
_MULTIPLIER, _OTHER_MULTIPLIER = 0x5851F42D4C957F2D, 0x2545F4914F6CDD1D


def _hash(one: int, other: int) -> int:
    return ((one * _MULTIPLIER + other) * _OTHER_MULTIPLIER >> 33) & 0x7FFFFFFF


def _join(measure: int, one: float, other: float) -> float:
    return max(one, other) if measure == GREATEST else one + other


def _push(queue: Ints, state: Ints, level: int) -> None:
    at = state[QUEUED]
    state[QUEUED] = at + 1
    while at and queue[(at - 1) >> 1] > level:
        queue[at] = queue[(at - 1) >> 1]
        at = (at - 1) >> 1
    queue[at] = level


def _pop(queue: Ints, state: Ints) -> None:
    size = state[QUEUED] - 1
    state[QUEUED] = size
    at, child = 0, 1
    while child < size:
        if child + 1 < size and queue[child + 1] < queue[child]:
            child += 1
        if queue[child] >= queue[size]:
            break
        queue[at] = queue[child]
        at, child = child, 2 * child + 1
    queue[at] = queue[size]


def _send(
    arc: int, f: int, g: int, state: Ints, nodes: Ints, arcs: Ints, waiting: Ints, queue: Ints
) -> None:
    """Settle an arc, or let it wait at its level. `waiting` has a last arc and a count a level."""
    f, g = min(f, g), max(f, g)
    if f == 1 or f == g:
        arcs[ARC * arc + LINK] = g
    elif f == 0 or f ^ g == 1:
        arcs[ARC * arc + LINK] = 0
    else:
        level = min(nodes[3 * (f >> 1)], nodes[3 * (g >> 1)])
        if not waiting[2 * level + 1]:
            _push(queue, state, level)
        arcs[ARC * arc + F], arcs[ARC * arc + G] = f, g
        arcs[ARC * arc + LINK] = waiting[2 * level]
        waiting[2 * level] = arc
        waiting[2 * level + 1] += 1


def begin(f: int, g: int, state: Ints, nodes: Ints, arcs: Ints, waiting: Ints, queue: Ints) -> None:
    """Arc 0 leads to the whole conjunction."""
    state[PAIRS] = 1
    _send(0, f, g, state, nodes, arcs, waiting, queue)


def _find_twins(measure: int, arc: int, count: int, arcs: Ints, flows: Floats, twins: Ints) -> None:
    """List a level's arcs, each with the first that has the same pair, which takes its flow."""
    slots = 2
    while slots < 2 * count:
        slots *= 2
    table = 2 * count
    for at in range(table, table + slots):
        twins[at] = -1
    for i in range(count):
        f, g = arcs[ARC * arc + F], arcs[ARC * arc + G]
        at = _hash(f, g) & (slots - 1)
        twin = twins[table + at]
        while twin >= 0 and (arcs[ARC * twin + F] != f or arcs[ARC * twin + G] != g):
            at = (at + 1) & (slots - 1)
            twin = twins[table + at]
        if twin < 0:
            twins[table + at] = twin = arc
        else:
            flows[twin] = _join(measure, flows[twin], flows[arc])
        twins[2 * i], twins[2 * i + 1] = arc, twin
        arc = arcs[ARC * arc + LINK]


def _stand_in(
    side: int,
    threshold: float,
    floor: float,
    flow: float,
    f: int,
    g: int,
    state: Ints,
    weights: Floats,
) -> int:
    """What may stand for `f and g`: false, or one of the two. -1 if they weigh too much."""
    # The most that can weigh where each of them differs from the conjunction.
    for_false = min(weights[f], weights[g])
    for_f, for_g = min(weights[f], weights[g ^ 1]), min(weights[g], weights[f ^ 1])
    operand, for_operand = f if for_f <= for_g else g, min(for_f, for_g)
    if flow * min(for_false, for_operand) < floor:
        return 0 if for_false <= for_operand else operand
    if flow * (for_false if side == UNDER else for_operand) < threshold:
        state[ERRED] = 1
        return 0 if side == UNDER else operand
    return -1


def open_pairs(
    measure: int,
    side: int,
    threshold: float,
    floor: float,
    most_pairs: int,
    widest: int,
    chances: Floats,
    state: Ints,
    nodes: Ints,
    weights: Floats,
    arcs: Ints,
    flows: Floats,
    pairs: Ints,
    waiting: Ints,
    queue: Ints,
    twins: Ints,
) -> None:
    """Go down until the end, or until a level has over `widest` arcs or may pass `most_pairs`.

    An error that weighs less than `threshold` may be made to `side`; under `floor`, to either.
    """
    while state[QUEUED]:
        level = queue[0]
        count = waiting[2 * level + 1]
        if count > widest or state[PAIRS] + count > most_pairs:
            return
        _pop(queue, state)
        waiting[2 * level + 1] = 0
        _find_twins(measure, waiting[2 * level], count, arcs, flows, twins)
        for i in range(count):
            arc, twin = twins[2 * i], twins[2 * i + 1]
            if twin != arc:
                arcs[ARC * arc + LINK] = arcs[ARC * twin + LINK]
                continue
            f, g = arcs[ARC * arc + F], arcs[ARC * arc + G]
            edge = _stand_in(side, threshold, floor, flows[arc], f, g, state, weights)
            if edge >= 0:
                arcs[ARC * arc + LINK] = edge
                continue
            pair = state[PAIRS]
            state[PAIRS] = pair + 1
            pairs[pair] = level
            arcs[ARC * arc + LINK] = ~pair
            for value in range(2):
                flows[2 * pair + value] = flows[arc] * chances[2 * level + value]
                one, other = _branch(f, level, value, nodes), _branch(g, level, value, nodes)
                _send(2 * pair + value, one, other, state, nodes, arcs, waiting, queue)


def _branch(edge: int, level: int, value: int, nodes: Ints) -> int:
    at = 3 * (edge >> 1)
    return nodes[at + 2 - value] ^ (edge & 1) if nodes[at] == level else edge


def _weigh(measure: int, node: int, chances: Floats, nodes: Ints, weights: Floats) -> None:
    level, high, low = nodes[3 * node], nodes[3 * node + 1], nodes[3 * node + 2]
    q, p = chances[2 * level], chances[2 * level + 1]
    weights[2 * node] = _join(measure, p * weights[high], q * weights[low])
    weights[2 * node + 1] = _join(measure, p * weights[high ^ 1], q * weights[low ^ 1])


def weigh(
    start: int, stop: int, measure: int, chances: Floats, nodes: Ints, weights: Floats
) -> None:
    """`chances` holds the weights of false and of true for each level; `weights` is by edge."""
    for node in range(start, stop):
        _weigh(measure, node, chances, nodes, weights)


def _slot(level: int, high: int, low: int, nodes: Ints, table: Longs, mask: int) -> int:
    """Where a node is in the table. A new one gets the hash that stands above a node's number."""
    code = _hash(high * _OTHER_MULTIPLIER + low, level)
    at = code & mask
    while table[at]:
        if table[at] >> 32 == code:
            node = 3 * (table[at] & _NUMBER)
            if nodes[node] == level and nodes[node + 1] == high and nodes[node + 2] == low:
                return at
        at = (at + 1) & mask
    table[at] = code << 32
    return at


def close_pairs(
    start: int,
    stop: int,
    measure: int,
    chances: Floats,
    state: Ints,
    nodes: Ints,
    weights: Floats,
    table: Longs,
    mask: int,
    arcs: Ints,
    pairs: Ints,
) -> None:
    """Put each pair's edge in the place of its level, the last pair first."""
    for pair in range(stop - 1, start - 1, -1):
        low, high = arcs[ARC * 2 * pair + LINK], arcs[ARC * (2 * pair + 1) + LINK]
        low, high = pairs[~low] if low < 0 else low, pairs[~high] if high < 0 else high
        if low == high:
            pairs[pair] = low
            continue
        level, negated = pairs[pair], low & 1
        high, low = high ^ negated, low ^ negated
        at = _slot(level, high, low, nodes, table, mask)
        node = table[at] & _NUMBER
        if not node:
            node = state[SIZE]
            state[SIZE] = node + 1
            table[at] |= node
            nodes[3 * node], nodes[3 * node + 1], nodes[3 * node + 2] = level, high, low
            _weigh(measure, node, chances, nodes, weights)
        pairs[pair] = 2 * node + negated


def index(start: int, stop: int, nodes: Ints, table: Longs, mask: int) -> None:
    for node in range(start, stop):
        at = _slot(nodes[3 * node], nodes[3 * node + 1], nodes[3 * node + 2], nodes, table, mask)
        table[at] |= node


def mark(start: int, stop: int, nodes: Ints, numbers: Ints) -> None:
    for node in range(stop - 1, start - 1, -1):
        if numbers[node]:
            numbers[nodes[3 * node + 1] >> 1] = numbers[nodes[3 * node + 2] >> 1] = 1


def compact(start: int, stop: int, nodes: Ints, numbers: Ints, tally: Ints) -> None:
    """Move the marked nodes together, and put each one's new number in the place of its mark."""
    for old in range(start, stop):
        if numbers[old]:
            new = numbers[old] = tally[0]
            tally[0] = new + 1
            high, low = nodes[3 * old + 1], nodes[3 * old + 2]
            nodes[3 * new] = nodes[3 * old]
            nodes[3 * new + 1] = 2 * numbers[high >> 1] + (high & 1)
            nodes[3 * new + 2] = 2 * numbers[low >> 1] + (low & 1)
