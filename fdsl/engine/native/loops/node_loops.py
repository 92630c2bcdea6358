"""Passes over the nodes of a diagram, from `start` up to `stop` or back down."""

from __future__ import annotations

from fdsl.engine.native.buffers import Floats, Ints


def mark(start: int, stop: int, nodes: Ints, marks: Ints) -> None:
    """Mark the edges below each marked edge of a kernel."""
    for edge in range(2 * stop - 1, 2 * start - 1, -1):
        if marks[edge]:
            at = 3 * (edge >> 1)
            marks[nodes[at + 1] ^ (edge & 1)] = 1
            marks[nodes[at + 2] ^ (edge & 1)] = 1


def count_marks(start: int, stop: int, marks: Ints, tally: Ints) -> None:
    count = 0
    for edge in range(2 * start, 2 * stop):
        count += marks[edge]
    tally[0] += count


def copy_marked(
    start: int,
    stop: int,
    nodes: Ints,
    numbers: Ints,
    tally: Ints,
    level: Ints,
    high: Ints,
    low: Ints,
) -> None:
    """Give each marked edge a node of its own, without negation, and note its number."""
    number = tally[0]
    for edge in range(2 * start, 2 * stop):
        if numbers[edge]:
            at = 3 * (edge >> 1)
            level[number] = nodes[at]
            high[number] = numbers[nodes[at + 1] ^ (edge & 1)]
            low[number] = numbers[nodes[at + 2] ^ (edge & 1)]
            numbers[edge] = number
            number += 1
    tally[0] = number


def add_up_chances(
    start: int,
    stop: int,
    inputs: Ints,
    level: Ints,
    high: Ints,
    low: Ints,
    true: Floats,
    false: Floats,
) -> None:
    for node in range(start, stop):
        test, then, otherwise = inputs[level[node]], high[node], low[node]
        p, q = true[test], false[test]
        true[node] = p * true[then] + q * true[otherwise]
        false[node] = p * false[then] + q * false[otherwise]


def hand_down_slopes(
    start: int,
    stop: int,
    inputs: Ints,
    level: Ints,
    high: Ints,
    low: Ints,
    true: Floats,
    false: Floats,
    slopes: Floats,
) -> None:
    """The root's derivative by each value. A gap is written so as to keep its digits near 1 too."""
    for node in range(stop - 1, start - 1, -1):
        test, then, otherwise = inputs[level[node]], high[node], low[node]
        slope = slopes[node]
        slopes[then] += slope * true[test]
        slopes[otherwise] += slope * false[test]
        slopes[test] += slope * (true[then] * false[otherwise] - true[otherwise] * false[then])


def add_up_samples(
    start: int,
    stop: int,
    inputs: Ints,
    level: Ints,
    high: Ints,
    low: Ints,
    values: Floats,
    width: int,
) -> None:
    """`values` holds, for each value, `width` samples of true and then as many of false."""
    for node in range(start, stop):
        here, test = 2 * width * node, 2 * width * inputs[level[node]]
        then, otherwise = 2 * width * high[node], 2 * width * low[node]
        for i in range(width):
            p, q = values[test + i], values[test + width + i]
            values[here + i] = p * values[then + i] + q * values[otherwise + i]
            j = width + i
            values[here + j] = p * values[then + j] + q * values[otherwise + j]


def write_minimal_program(
    start: int,
    stop: int,
    level: Ints,
    high: Ints,
    low: Ints,
    resting: Ints,
    goal: Ints,
    operation: int,
    first: int,
    code: Ints,
) -> None:
    """One instruction a node: the least changes from rest that take it to its module's goal."""
    for node in range(start, stop):
        here = level[node]
        moved, unmoved = high[node], low[node]
        if resting[here]:
            moved, unmoved = unmoved, moved
        at = 4 * (node - first + 1)
        code[at] = operation
        code[at + 1] = here
        code[at + 2] = 2 * (moved - first + 1) if moved > 1 else moved ^ goal[here] ^ 1
        code[at + 3] = 2 * (unmoved - first + 1) if unmoved > 1 else unmoved ^ goal[here] ^ 1
