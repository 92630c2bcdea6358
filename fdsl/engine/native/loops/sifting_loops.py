"""Moves one input of a decision diagram to the level where the diagram is least (Rudell, 1993).

A node is a row of `cells`. Edges are as in the kernels, but a node names its input, not its level.
The nodes of an input are a linked list, and so are the free rows.
"""

from __future__ import annotations

from fdsl.engine.native.buffers import Ints

INPUT, HIGH, LOW, USES, NEXT = range(5)
CELL = 5
# What `state` holds: the nodes in use, the first free row, and the first row never used.
LIVE, FREE, FRESH = range(3)
STATE = 3
_MULTIPLIER, _OTHER_MULTIPLIER = 0x2C1B3C6D, 0x297A2D39


def count_uses(start: int, stop: int, nodes: Ints, uses: Ints, kept: int, state: Ints) -> None:
    """Going down a kernel's nodes, count their uses. All from `kept` on count as used."""
    for node in range(stop - 1, start - 1, -1):
        if node >= kept and not uses[node]:
            uses[node] = 1
        if uses[node]:
            state[LIVE] += 1
            uses[nodes[3 * node + 1] >> 1] += 1
            uses[nodes[3 * node + 2] >> 1] += 1


def copy_used(
    start: int,
    stop: int,
    nodes: Ints,
    uses: Ints,
    first_level: int,
    cells: Ints,
    heads: Ints,
    widths: Ints,
    state: Ints,
) -> None:
    """Give each used node a row, whose number takes the place of its count in `uses`."""
    for node in range(start, stop):
        if uses[node]:
            high, low = nodes[3 * node + 1], nodes[3 * node + 2]
            high, low = 2 * uses[high >> 1] + (high & 1), 2 * uses[low >> 1]
            row, tested = state[FRESH], nodes[3 * node] - first_level
            state[FRESH] = row + 1
            at = CELL * row
            cells[at + INPUT], cells[at + HIGH], cells[at + LOW] = tested, high, low
            cells[at + USES], cells[at + NEXT] = uses[node], heads[tested]
            heads[tested] = uses[node] = row
            widths[tested] += 1


def sift(
    level: int,
    levels: int,
    most_nodes: int,
    most_reads: int,
    order: Ints,
    cells: Ints,
    heads: Ints,
    widths: Ints,
    table: Ints,
    state: Ints,
) -> int:
    """Take the input at `level` up and down as far as the limits allow, then to its best level.

    Returns how many nodes were read.
    """
    start = best = level
    least = state[LIVE]
    reads = 0
    for leg in range(3):
        goal = best if leg == 2 else levels - 1 if leg else 0
        while level != goal:
            step = 1 if goal > level else -1
            upper = min(level, level + step)
            reads += 1 + widths[order[upper]]
            _swap(upper, order, cells, heads, widths, table, state)
            level += step
            if state[LIVE] < least:
                best, least = level, state[LIVE]
            too_far = state[LIVE] > most_nodes or reads > most_reads
            if too_far and leg < 2 and (level - start) * step > 0:
                break
    return reads


def _swap(
    level: int, order: Ints, cells: Ints, heads: Ints, widths: Ints, table: Ints, state: Ints
) -> None:
    """Exchange the inputs at `level` and the next. Every node in use keeps its meaning."""
    x, y = order[level], order[level + 1]
    order[level], order[level + 1] = y, x
    row, staying, moving, moved = heads[x], 0, 0, 0
    while row:
        at = CELL * row
        following = cells[at + NEXT]
        if cells[CELL * (cells[at + HIGH] >> 1)] == y or cells[CELL * (cells[at + LOW] >> 1)] == y:
            cells[at + NEXT], moving = moving, row
            moved += 1
        else:
            cells[at + NEXT], staying = staying, row
        row = following
    heads[x] = staying
    if not moved:
        return
    before = widths[x] + widths[y]
    slots = 8
    while slots < 2 * (widths[x] + moved):
        slots *= 2
    for slot in range(slots):
        table[slot] = 0
    row = staying
    while row:
        at = CELL * row
        table[_slot(cells[at + HIGH], cells[at + LOW], cells, table, slots - 1)] = row
        row = cells[at + NEXT]
    widths[x] -= moved
    row = moving
    while row:
        at = CELL * row
        high, low = cells[at + HIGH], cells[at + LOW]
        both, only_x = _branches(high, y, cells)
        only_y, neither = _branches(low, y, cells)
        cells[at + INPUT] = y
        cells[at + HIGH] = _use(x, both, only_y, cells, heads, widths, table, slots - 1, state)
        cells[at + LOW] = _use(x, only_x, neither, cells, heads, widths, table, slots - 1, state)
        cells[CELL * (high >> 1) + USES] -= 1
        cells[CELL * (low >> 1) + USES] -= 1
        row = cells[at + NEXT]
    # Only nodes of `y` can fall out of use, since the new nodes use all that those did.
    row = heads[y]
    while row:
        at = CELL * row
        following = cells[at + NEXT]
        if cells[at + USES]:
            cells[at + NEXT], moving = moving, row
        else:
            cells[CELL * (cells[at + HIGH] >> 1) + USES] -= 1
            cells[CELL * (cells[at + LOW] >> 1) + USES] -= 1
            cells[at + NEXT], state[FREE] = state[FREE], row
            moved -= 1
        row = following
    heads[y] = moving
    widths[y] += moved
    state[LIVE] += widths[x] + widths[y] - before


def _branches(edge: int, tested: int, cells: Ints) -> tuple[int, int]:
    at = CELL * (edge >> 1)
    if cells[at + INPUT] != tested:
        return edge, edge
    return cells[at + HIGH] ^ (edge & 1), cells[at + LOW] ^ (edge & 1)


def _slot(high: int, low: int, cells: Ints, table: Ints, mask: int) -> int:
    """Where the node with these edges is in the table, or belongs."""
    slot = (high * _MULTIPLIER + low * _OTHER_MULTIPLIER >> 15) & mask
    while table[slot] and (
        cells[CELL * table[slot] + HIGH] != high or cells[CELL * table[slot] + LOW] != low
    ):
        slot = (slot + 1) & mask
    return slot


def _use(
    tested: int,
    high: int,
    low: int,
    cells: Ints,
    heads: Ints,
    widths: Ints,
    table: Ints,
    mask: int,
    state: Ints,
) -> int:
    """The edge to a node, which is made if it is new, and has one more use."""
    if high == low:
        cells[CELL * (low >> 1) + USES] += 1
        return low
    negated = low & 1
    high, low = high ^ negated, low ^ negated
    slot = _slot(high, low, cells, table, mask)
    row = table[slot]
    if not row:
        row = state[FREE]
        if row:
            state[FREE] = cells[CELL * row + NEXT]
        else:
            row = state[FRESH]
            state[FRESH] = row + 1
        at = CELL * row
        cells[at + INPUT], cells[at + HIGH], cells[at + LOW] = tested, high, low
        cells[at + USES], cells[at + NEXT] = 0, heads[tested]
        heads[tested] = table[slot] = row
        widths[tested] += 1
        cells[CELL * (high >> 1) + USES] += 1
        cells[CELL * (low >> 1) + USES] += 1
    cells[CELL * row + USES] += 1
    return 2 * row + negated
