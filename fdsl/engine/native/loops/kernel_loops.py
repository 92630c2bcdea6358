"""The numba kernel's inner loop. It makes the same nodes, in the same order, as the plain one.

This loop is only ever run compiled: its hashes rely on integers of 64 bits.
"""

from __future__ import annotations

from fdsl.engine.native.buffers import Ints, Longs
from fdsl.engine.native.loops.operations import CHOOSE, CONJOIN, MINIMAL, SUBTRACT

# What `state` holds: the next instruction and the latest, the nodes made, and the work in hand.
POSITION, LATEST, SIZE, DEPTH, LEFT, RIGHT = range(6)
STATE = 6
# A frame of the stack. `HIGH` is an edge once that side is done, and a stage before.
F, G, LEVEL, F_LOW, G_LOW, HIGH = range(6)
FRAME = 6
_FIRST_SIDE, _FIRST_SIDE_AGAIN = -1, -2
_UNKNOWN = -1
_MOST_SKIPS = 16
_MULTIPLIER, _OTHER_MULTIPLIER = 0x5851F42D4C957F2D, 0x2545F4914F6CDD1D


def _hash(one: int, other: int) -> int:
    return ((one * _MULTIPLIER + other) * _OTHER_MULTIPLIER >> 33) & 0x7FFFFFFF


def _edge(
    level: int, high: int, low: int, state: Ints, nodes: Ints, table: Longs, mask: int
) -> int:
    """A table entry is a hash above a node, so that most misses need not read the node."""
    code = _hash(high * _OTHER_MULTIPLIER + low, level)
    at = code & mask
    while table[at]:
        node = table[at] & 0x7FFFFFFF
        if (
            table[at] >> 32 == code
            and nodes[3 * node] == level
            and nodes[3 * node + 1] == high
            and nodes[3 * node + 2] == low
        ):
            return 2 * node
        at = (at + 1) & mask
    node = state[SIZE]
    state[SIZE] = node + 1
    table[at] = code << 32 | node
    nodes[3 * node], nodes[3 * node + 1], nodes[3 * node + 2] = level, high, low
    return 2 * node


def move_table(start: int, stop: int, old: Longs, new: Longs, mask: int) -> None:
    for place in range(start, stop):
        if old[place]:
            at = (old[place] >> 32) & mask
            while new[at]:
                at = (at + 1) & mask
            new[at] = old[place]


def move_memo(start: int, stop: int, old: Ints, new: Ints, mask: int) -> None:
    for place in range(start, stop):
        f, g = old[4 * place], old[4 * place + 1]
        at = 4 * (_hash(f, g) & mask)
        for i in range(4 if f else 0):
            new[at + i] = old[4 * place + i]


def run(
    code: Ints,
    length: int,
    results: Ints,
    state: Ints,
    stack: Ints,
    nodes: Ints,
    table: Longs,
    table_mask: int,
    memo: Ints,
    memo_mask: int,
    node_limit: int,
    effort: int,
) -> int:
    """Work until the program ends, the nodes pass their limit or the effort is spent.

    `memo` remembers one result a slot: both operands, the operation and the result.
    Returns the effort left.
    """
    position, depth, f, g = state[POSITION], state[DEPTH], state[LEFT], state[RIGHT]
    while position < length and effort > 0 and state[SIZE] <= node_limit:
        effort -= 1
        state[LATEST] = position
        operation = code[4 * position]
        one, other = code[4 * position + 2], code[4 * position + 3]
        if depth == 0:
            f, g = results[one >> 1] ^ (one & 1), results[other >> 1] ^ (other & 1)
        result = _UNKNOWN
        if operation == CHOOSE:
            result = f
        elif operation == CONJOIN:
            f, g = min(f, g), max(f, g)
            if f == 1 or f == g:
                result = g
            elif f == 0 or f ^ g == 1:
                result = 0
        else:
            # Sets with a level above all of `f` do not matter. A long way down is remembered.
            skips = _MOST_SKIPS
            while skips and f > 1 and nodes[3 * (g >> 1)] < nodes[3 * (f >> 1)]:
                g = nodes[3 * (g >> 1) + 2]
                skips -= 1
            if f == 0 or f == g or (operation == MINIMAL and g == 1):
                result = 0
            elif g == 0 or f == 1:
                result = f
        if result == _UNKNOWN:
            f_at, g_at = 3 * (f >> 1), 3 * (g >> 1)
            f_level, g_level = nodes[f_at], nodes[g_at]
            slot = 4 * (_hash(f, g) & memo_mask)
            if memo[slot] == f and memo[slot + 1] == g and memo[slot + 2] == operation:
                result = memo[slot + 3]
            else:
                frame = FRAME * depth
                depth += 1
                stack[frame + F], stack[frame + G] = f, g
                stack[frame + LEVEL] = min(f_level, g_level)
                stack[frame + F_LOW], stack[frame + G_LOW] = f, g
                stack[frame + HIGH] = _FIRST_SIDE
                if f_level <= g_level:
                    stack[frame + F_LOW] = nodes[f_at + 2] ^ (f & 1)
                    f = nodes[f_at + 1] ^ (f & 1)
                elif operation != CONJOIN:
                    f = 0
                if g_level <= f_level:
                    stack[frame + G_LOW] = nodes[g_at + 2] ^ (g & 1)
                    g = nodes[g_at + 1] ^ (g & 1)
                elif operation != CONJOIN:
                    g = 0
                continue
        while depth > 0 and stack[FRAME * (depth - 1) + HIGH] >= 0:
            depth -= 1
            frame = FRAME * depth
            level, high = stack[frame + LEVEL], stack[frame + HIGH]
            result = _join(operation, level, high, result, state, nodes, table, table_mask)
            slot = 4 * (_hash(stack[frame + F], stack[frame + G]) & memo_mask)
            memo[slot], memo[slot + 1] = stack[frame + F], stack[frame + G]
            memo[slot + 2], memo[slot + 3] = operation, result
        if depth > 0:
            frame = FRAME * (depth - 1)
            g = stack[frame + G_LOW]
            if operation == MINIMAL and stack[frame + HIGH] == _FIRST_SIDE:
                stack[frame + HIGH], f = _FIRST_SIDE_AGAIN, result
            else:
                stack[frame + HIGH], f = result, stack[frame + F_LOW]
            continue
        if operation != CONJOIN and operation != SUBTRACT:
            level, low = code[4 * position + 1], results[other >> 1] ^ (other & 1)
            result = _join(operation, level, result, low, state, nodes, table, table_mask)
        results[position] = result
        position += 1
    state[POSITION], state[DEPTH], state[LEFT], state[RIGHT] = position, depth, f, g
    return effort


def _join(
    operation: int,
    level: int,
    high: int,
    low: int,
    state: Ints,
    nodes: Ints,
    table: Longs,
    mask: int,
) -> int:
    """The edge to a node, by the rules of a binary decision diagram or of a family."""
    is_function = operation <= CONJOIN
    if high == (low if is_function else 0):
        return low
    negated = low & 1 if is_function else 0
    return _edge(level, high ^ negated, low ^ negated, state, nodes, table, mask) ^ negated
