"""Exact counts of a family's sets, as integers of any size."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import inf
from typing import TypeVar

from fdsl.base.monitor import checkpoint
from fdsl.engine.bdd.diagram import Diagram

_WIDE_FIELD = 256
_FEW_FIELDS = 16
_MANY_FIELDS = 64

_Value = TypeVar("_Value")
_Counts = tuple[int, int]
"""The least order, and the counts from that order up, as fields of one integer."""
_NO_SETS: _Counts = (0, 0)


def count(diagram: Diagram, root: int) -> int:
    counts = [0] + [1] * (diagram.first - 1)
    for test, high, low in _nodes(diagram, root, counts, 0):
        counts.append(counts[test] * counts[high] + counts[low])
    return counts[root]


def by_order(diagram: Diagram, root: int, uncounted: frozenset[int], total: int) -> dict[int, int]:
    if not total:
        return {}
    tally = _Tally(diagram, root, uncounted, total)
    counts = tally.from_both_ends(_MANY_FIELDS) or tally.from_both_ends(inf)
    return dict(sorted(counts.items()))


class _Tally:
    def __init__(self, diagram: Diagram, root: int, uncounted: frozenset[int], total: int) -> None:
        self._diagram, self._root = diagram, root
        self._bytes = total.bit_length() // 8 + 1
        self._width = 8 * self._bytes
        orders = [int(index not in uncounted) for index in diagram.variables]
        self._leaves = [_NO_SETS, (0, 1), *[(order, 1) for order in orders]]

    def from_both_ends(self, most_fields: float) -> Counter[int]:
        """Count upwards while the counts are short, and down from the root for the rest.

        Upwards alone, a long chain would copy its ever longer counts at every gate.
        The result is empty if the counts grow long from both ends.
        """
        most_bits = most_fields * self._width
        below: list[_Counts | None] = [*self._leaves]
        put_off = {}
        for test, high, low in _nodes(self._diagram, self._root, below, None):
            one, other, rest = below[test], below[high], below[low]
            if one and other and rest and max(one[1], other[1], rest[1]).bit_length() <= most_bits:
                below.append(self._sum(self._product(one, other), rest))
            else:
                put_off[len(below)] = test, high, low, one, other, rest
                below.append(None)
        counts: Counter[int] = Counter()
        above: dict[int, _Counts] = {}

        def reach(value: int, known: _Counts | None, way: _Counts) -> None:
            if known:
                counts.update(self._unpacked(self._product(way, known)))
            else:
                above[value] = self._sum(above.get(value, _NO_SETS), way)

        reach(self._root, below[self._root], (0, 1))
        for node, (test, high, low, one, other, rest) in reversed(put_off.items()):
            checkpoint()
            way = above.pop(node, _NO_SETS)
            if way[1].bit_length() > most_bits:
                return Counter()
            reach(low, rest, way)
            if one:
                reach(high, other, self._product(way, one))
            elif other:
                reach(test, None, self._product(way, other))
            else:
                return Counter()
        return counts

    def _sum(self, one: _Counts, other: _Counts) -> _Counts:
        if not (one[1] and other[1]):
            return one if one[1] else other
        if one[0] > other[0]:
            one, other = other, one
        return one[0], one[1] + (other[1] << self._width * (other[0] - one[0]))

    def _product(self, one: _Counts, other: _Counts) -> _Counts:
        order, width = one[0] + other[0], self._width
        short, long = (one[1], other[1]) if one[1] < other[1] else (other[1], one[1])
        if short == 1:
            return order, long
        if width < _WIDE_FIELD or short >> _FEW_FIELDS * width:
            return order, short * long
        # A few small counts in wide fields are mostly zeros, which one product would not skip.
        mask, places = (1 << width) - 1, range(0, short.bit_length(), width)
        return order, sum(long * (short >> at & mask) << at for at in places)

    def _unpacked(self, counts: _Counts) -> dict[int, int]:
        least, packed = counts
        data, size = packed.to_bytes(packed.bit_length() // 8 + 1, "little"), self._bytes
        fields = (
            int.from_bytes(data[at : at + size], "little") for at in range(0, len(data), size)
        )
        return {order: each for order, each in enumerate(fields, least) if each}


def _nodes(
    diagram: Diagram, root: int, values: list[_Value], spent: _Value
) -> Iterator[tuple[int, int, int]]:
    """The nodes up to `root`. Each of `values` is dropped after its last use: they can be huge."""
    inputs, level, high, low = diagram.arrays
    nodes = range(diagram.first, root + 1)
    last_use = [0] * len(diagram)
    for node in nodes:
        last_use[inputs[level[node]]] = last_use[high[node]] = last_use[low[node]] = node
    for node in nodes:
        read = inputs[level[node]], high[node], low[node]
        yield read
        for value in read:
            if last_use[value] == node:
                values[value] = spent
        checkpoint()
