"""A diagram's value and its derivatives by every variable, for many instants at once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fdsl.base.monitor import checkpoint, reserve
from fdsl.engine.bdd.diagram import Diagram

Rows = NDArray[np.float64]
"""A row for each variable, and a column for each instant."""
Places = NDArray[np.intp]

_NUMBERS_AT_ONCE = 2**19
_FEWEST_COLUMNS = 4


class _Layer(NamedTuple):
    """Nodes that read none of each other."""

    nodes: Places
    test: Places
    high: Places
    low: Places


class _Pass(NamedTuple):
    """For each value of the diagram: its chances, and how fast the first of them drifts."""

    true: Rows
    false: Rows
    drift: Rows


class Polynomial:
    """The probability of a decision diagram or, of a `family`, the sum over its sets.

    Rows follow `variables`, which hold all those of the diagram. A `drift` gives each variable's
    probability a speed, and so gives one to the polynomial.
    """

    def __init__(
        self, diagram: Diagram, root: int, variables: Sequence[int], family: bool = False
    ) -> None:
        row_of = {index: row for row, index in enumerate(variables)}
        self._rows = np.array([row_of[index] for index in diagram.variables], np.intp)
        self._leaves = slice(2, diagram.first)
        self._size, self._root, self._family = len(diagram), root, family
        self._layers = _layers(diagram)

    def value(self, true: Rows, false: Rows) -> Rows:
        found = np.empty(true.shape[1])
        for columns in self._columns(true):
            found[columns] = self._up(true, false, None, columns).true[self._root]
        return found

    def speed(self, true: Rows, false: Rows, drift: Rows) -> Rows:
        found = np.empty(true.shape[1])
        for columns in self._columns(true):
            found[columns] = self._up(true, false, drift, columns).drift[self._root]
        return found

    def slopes(self, true: Rows, false: Rows, drift: Rows | None) -> tuple[Rows, Rows, Rows]:
        """The value, its derivative by each variable, and the same derivatives of its speed."""
        value, first, second = np.empty(true.shape[1]), np.zeros(true.shape), np.zeros(true.shape)
        for columns in self._columns(true):
            up = self._up(true, false, drift, columns)
            slope, bend = self._down(up, drift is not None)
            value[columns] = up.true[self._root]
            first[self._rows, columns] = slope[self._leaves]
            second[self._rows, columns] = bend[self._leaves]
        return value, first, second

    def _columns(self, rows: Rows) -> Iterator[slice]:
        width, count = max(_NUMBERS_AT_ONCE // self._size, _FEWEST_COLUMNS), rows.shape[1]
        reserve(5 * 8 * self._size * min(width, count))
        return (slice(start, start + width) for start in range(0, count, width))

    def _up(self, true: Rows, false: Rows, drift: Rows | None, columns: slice) -> _Pass:
        leaves = true[self._rows, columns]
        up = _Pass(*np.zeros((3, self._size, leaves.shape[1])))
        up.true[1] = up.false[0] = 1.0
        up.true[self._leaves], up.false[self._leaves] = leaves, false[self._rows, columns]
        if drift is not None:
            up.drift[self._leaves] = drift[self._rows, columns]
        for layer in self._layers:
            checkpoint()
            nodes, test, high, low = layer
            p, q = up.true[test], 1.0 if self._family else up.false[test]
            up.true[nodes] = p * up.true[high] + q * up.true[low]
            if not self._family:
                up.false[nodes] = p * up.false[high] + q * up.false[low]
            if drift is not None:
                inherited = p * up.drift[high] + q * up.drift[low]
                up.drift[nodes] = inherited + up.drift[test] * self._gap(up, layer)
        return up

    def _gap(self, up: _Pass, layer: _Layer) -> Rows:
        """What a node gains by its test, taken from the side that keeps more digits."""
        high = up.true[layer.high]
        if self._family:
            return high
        low = up.true[layer.low]
        if high.max() <= 0.99:
            return high - low
        return np.where(high + low < 1, high - low, up.false[layer.low] - up.false[layer.high])

    def _down(self, up: _Pass, drifts: bool) -> tuple[Rows, Rows]:
        slope, bend = np.zeros((2, *up.true.shape))
        slope[self._root] = 1.0
        width, lost = slope.shape[1], 0.0 if self._family else 1.0
        for layer in reversed(self._layers):
            checkpoint()
            nodes, test, high, low = layer
            p, q, gap = up.true[test], 1.0 if self._family else up.false[test], self._gap(up, layer)
            reach = slope[nodes]
            # numpy adds at repeated places quickly only in one dimension.
            places = [(at[:, None] * width + np.arange(width)).ravel() for at in (high, low, test)]
            for at, factor in zip(places, (p, q, gap), strict=True):
                np.add.at(slope.reshape(-1), at, (reach * factor).ravel())
            if drifts:
                bent, moved = bend[nodes], reach * up.drift[test]
                widening = reach * (up.drift[high] - lost * up.drift[low])
                handed = (bent * p + moved, bent * q - lost * moved, bent * gap + widening)
                for at, amount in zip(places, handed, strict=True):
                    np.add.at(bend.reshape(-1), at, amount.ravel())
        return slope, bend


def _layers(diagram: Diagram) -> list[_Layer]:
    inputs, level, high, low = diagram.arrays
    depth = [0] * len(diagram)
    layers: dict[int, list[tuple[int, int, int, int]]] = {}
    for node in range(diagram.first, len(diagram)):
        test, then, otherwise = inputs[level[node]], high[node], low[node]
        depth[node] = 1 + max(depth[test], depth[then], depth[otherwise])
        layers.setdefault(depth[node], []).append((node, test, then, otherwise))
    checkpoint()
    return [_Layer(*np.array(layers[each], np.intp).T.copy()) for each in sorted(layers)]
