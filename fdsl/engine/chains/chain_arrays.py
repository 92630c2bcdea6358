"""Uniformisation on arrays: for large chains, for many columns, and for rates far apart."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from fdsl.base import monitor
from fdsl.engine.chains.markov_chain import Flows
from fdsl.engine.chains.poisson_series import MOST_JUMPS, MOST_SQUARED_STATES, series_length

_NUMBERS_AT_ONCE = 1_000_000


def chances_by_column(flows: Flows, times: Any, columns: int) -> Any:
    """By pattern and then by column. The times, and each number of `flows`, may be arrays."""
    times = np.broadcast_to(np.asarray(times, float), columns)
    rates = [rate for moves in flows.moves for rate in moves.values()]
    starts = list(flows.start.values())
    wiring = _Wiring(flows)
    if not any(isinstance(each, np.ndarray) for each in (*rates, *starts)):
        return _Jumps(wiring, np.array(rates)[:, None], np.array(starts)[:, None]).at(times)
    found = []
    size = max(_NUMBERS_AT_ONCE // (len(rates) + len(starts)), 1)
    for first in range(0, columns, size):
        some = slice(first, first + size)
        tables = [
            np.array([np.broadcast_to(each, columns)[some] for each in numbers])
            for numbers in (rates or [0.0], starts)
        ]
        found.append(_Jumps(wiring, tables[0][: len(rates)], tables[1]).at(times[some]))
    return np.concatenate(found, axis=1)


class _Sums:
    """Adds up the rows of a table by the group of each."""

    def __init__(self, groups: Any, count: int) -> None:
        self.order, self.count = np.argsort(groups, kind="stable"), count
        self.groups, self.firsts = np.unique(groups[self.order], return_index=True)

    def __call__(self, table: Any) -> Any:
        sums = np.zeros((self.count, table.shape[1]))
        if len(self.order):
            sums[self.groups] = np.add.reduceat(table[self.order], self.firsts)
        return sums


class _Wiring:
    def __init__(self, flows: Flows) -> None:
        self.size, self.depth, self.starts = len(flows.moves), flows.depth, list(flows.start)
        self.sources = np.repeat(np.arange(self.size), [len(moves) for moves in flows.moves])
        self.targets = np.array([target for moves in flows.moves for target in moves], int)
        self.by_source = _Sums(self.sources, self.size)
        self.by_target = _Sums(self.targets, self.size)
        self.by_pattern = _Sums(np.array(flows.classes), flows.width)


class _Jumps:
    """`rates` and `starts` have one column for all the times, or one for each."""

    def __init__(self, wiring: _Wiring, rates: Any, starts: Any) -> None:
        self.wiring, self.rates, self.starts = wiring, rates, starts
        exits = wiring.by_source(rates)
        self.fastest = np.where(exits.any(axis=0), exits.max(axis=0), 1.0)
        self.leaves, self.shares = exits / self.fastest, rates / self.fastest
        self.start = np.zeros((wiring.size, starts.shape[1]))
        self.start[wiring.starts] = starts

    def at(self, times: Any) -> Any:
        wiring, jumps = self.wiring, self.fastest * times
        if jumps.max() <= MOST_JUMPS:
            return self._series(self.start, jumps, wiring.by_pattern)
        cost_of_squaring = wiring.size**3 * math.log2(jumps.max()) / 500
        is_cheaper = cost_of_squaring < jumps.max() * (len(self.rates) + 1000)
        is_squared = is_cheaper and wiring.size <= MOST_SQUARED_STATES
        size = max(_NUMBERS_AT_ONCE // wiring.size**2, 1) if is_squared else 1
        if self.start.shape[1] > size:
            chunks = (slice(first, first + size) for first in range(0, len(times), size))
            found = [
                _Jumps(wiring, self.rates[:, c], self.starts[:, c]).at(times[c]) for c in chunks
            ]
            return np.concatenate(found, axis=1)
        return self._by_squaring(jumps) if is_squared else self._by_stages(jumps)

    def _series(self, held: Any, jumps: Any, summed: Any = np.asarray) -> Any:
        wiring, weights, total = self.wiring, np.exp(-jumps), 0.0
        for count in range(1, series_length(float(jumps.max()), wiring.depth) + 1):
            monitor.checkpoint()
            total = total + weights * summed(held)
            held = held * (1 - self.leaves) + wiring.by_target(held[wiring.sources] * self.shares)
            weights = weights * jumps / count
        return total

    def _by_stages(self, jumps: Any) -> Any:
        stages, rests = np.divmod(jumps, MOST_JUMPS)
        by_pattern, held = self.wiring.by_pattern, self.start
        found = np.zeros((by_pattern.count, len(jumps)))
        for stage in range(int(stages.max()) + 1):
            if stage:
                held = self._series(held, np.array([float(MOST_JUMPS)]))
            if (due := stages == stage).any():
                found[:, due] = self._series(held, rests[due], by_pattern)
        return found

    def _by_squaring(self, jumps: Any) -> Any:
        """The diagonal is put right at each squaring, or its error would double each time."""
        wiring = self.wiring
        whole, rests = np.divmod(jumps, 1.0)
        diagonal, sets = np.arange(wiring.size), self.start.shape[1]
        one_jump = np.zeros((sets, wiring.size, wiring.size))
        one_jump[:, diagonal, diagonal] = 1 - self.leaves.T
        one_jump[:, wiring.targets, wiring.sources] = self.shares.T
        passage = term = np.eye(wiring.size) / math.e
        for count in range(1, series_length(1.0, wiring.depth)):
            monitor.checkpoint()
            term = one_jump @ term / count
            passage = passage + term
        held, span = self._series(self.start, rests), 1.0
        while whole.any():
            monitor.checkpoint()
            passage[:, diagonal, diagonal] = np.exp(-self.leaves.T * span)
            whole, odd = np.divmod(whole, 2.0)
            moved = passage[0] @ held if sets == 1 else np.einsum("cij,jc->ic", passage, held)
            held, passage, span = np.where(odd, moved, held), passage @ passage, 2 * span
        return wiring.by_pattern(held)
