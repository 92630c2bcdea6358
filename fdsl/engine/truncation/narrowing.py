"""Ever closer sandwiches of a module, from several variable orders by turns.

The turns depend only on counts, so they are the same on every machine and in either kernel.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import inf, ldexp, log2, sqrt

from fdsl.engine.bdd.program import Program
from fdsl.engine.native.loops.pruning_loops import TOTAL, UNDER
from fdsl.engine.native.runner import Runner
from fdsl.engine.truncation.sandwich import Builder, Sandwich, Weights, by_level
from fdsl.engine.truncation.store import CALL, Store, TooMuchWork

_LONGEST_STEP = 8
_GROWTH = 2.5
"""How much more work a turn should be than the one before it."""
_OVERRUN = 3
_EARLY_HANDICAP, _HANDICAP = 3, 24
_FEW_PAIRS = 16
"""Pairs that are less than this part of a turn's work say nothing of how they will grow."""


class _Entrant:
    """One order. From turn to turn its threshold is halved `step` times."""

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.spent = 0.0
        self.merit = 0.0
        self._least_work = CALL * builder.length
        self.expected = _GROWTH * self._least_work
        self._halvings, self._step, self._opened = 0, _LONGEST_STEP, 0

    @property
    def threshold(self) -> float:
        return ldexp(1.0, -self._halvings - self._step)

    @property
    def handicap(self) -> int:
        """Until its pairs cost more than its calls, an order has not shown what it is worth."""
        return _HANDICAP if self._opened > self._least_work else _EARLY_HANDICAP

    def finished(self, work: int, opened: int, gap: float) -> None:
        """Choose the next step as if the pairs opened went on growing as they have."""
        before = max(self._opened, self._least_work / _FEW_PAIRS) + 1
        rate = max(log2((opened + 1) / before) / self._step, 1 / _LONGEST_STEP)
        room = log2(max(_GROWTH, self._least_work / (opened + 1)))
        self._halvings += self._step
        self._step = max(1, min(round(room / rate), 2 * self._step, _LONGEST_STEP))
        self._opened = opened
        self.spent += work
        self.expected = max(_GROWTH * work, self._least_work)
        # A gap tends to fall as the root of the work, so this compares turns of unlike size.
        self.merit = gap * sqrt(work)

    def overran(self, work: float) -> None:
        self.spent += work
        if self._step == 1:
            self.expected = work
            self.merit *= _OVERRUN
        self._step = (self._step + 1) // 2


class Narrowing:
    """Whatever weighs less than `floor` is of no interest, and may be wrong on either side."""

    def __init__(
        self,
        programs: Iterable[Program],
        top: int,
        measure: int,
        weights: Weights,
        floor: float,
        runner: Runner,
    ) -> None:
        self._field = [_Entrant(Builder(each, each.operand(top))) for each in programs]
        self._measure, self._weights, self._floor, self._runner = measure, weights, floor, runner

    @property
    def work_after_next_turn(self) -> float:
        return sum([each.spent for each in self._field]) + self._next().expected

    def take_turn(self) -> tuple[Sandwich, float] | None:
        """A sandwich and the weight between its sides, unless it proves far too much work."""
        entrant = self._next()
        chances = by_level(entrant.builder.order, self._weights)
        allowed = _OVERRUN * entrant.expected
        store = Store(self._measure, chances, allowed, self._runner)
        try:
            sandwich = entrant.builder.build(store, self._measure, entrant.threshold, self._floor)
        except TooMuchWork:
            entrant.overran(allowed)
            return None
        gap = self._gap(sandwich)
        entrant.finished(store.work, store.opened, gap)
        return sandwich, gap

    def _next(self) -> _Entrant:
        best = min([each.merit for each in self._field])
        return min(
            self._field,
            key=lambda each: (
                (each.spent + each.expected) * (each.handicap if each.merit > best else 1)
            ),
        )

    def _gap(self, sandwich: Sandwich) -> float:
        _, store, under, over = sandwich
        weights = store.weights
        if self._measure == TOTAL:
            if weights[over] > weights[under ^ 1]:
                under, over = over ^ 1, under ^ 1
            return max(weights[over] - weights[under], 0.0)
        store.most_work = inf
        return weights[store.conjoin(over, under ^ 1, UNDER, 0.0, self._floor)]
