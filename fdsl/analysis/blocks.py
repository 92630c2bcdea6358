"""Event probabilities for many samples or times at once, as the engine takes them."""

from __future__ import annotations

import math
from collections import ChainMap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from fdsl.analysis.solver import Solver
from fdsl.base import monitor
from fdsl.base.diagnostics import Span, mistake
from fdsl.engine import Solution
from fdsl.model.calculator import Calculator, Pair

_BLOCK_NUMBERS = 10_000_000
_LARGEST_BLOCK = 10_000
_ROUNDING = 1e-12


def block_size(events: int) -> int:
    return max(100, min(_LARGEST_BLOCK, _BLOCK_NUMBERS // max(events, 1)))


class Block:
    """Works out `varying`, the `let`s and events that differ from column to column, in order.

    `fixed` gives some `let`s their columns outright. Probabilities outside 0 to 1 are clamped, and
    counted in `outside`. Further arguments go to the `Calculator`.
    """

    def __init__(
        self,
        solver: Solver,
        varying: Iterable[str],
        shape: tuple[int, ...],
        fixed: Mapping[str, Pair] | None = None,
        **arguments: Any,
    ) -> None:
        model = solver.model
        self.solver = solver
        self.shape, self.size = shape, math.prod(shape)
        self.outside: dict[str, int] = {}
        self.known = ChainMap(dict(fixed or {}), solver.stated.known)  # type: ignore[arg-type]
        self.calculator = calculator = Calculator(self.known, solver.stated.outcomes, **arguments)
        with np.errstate(all="ignore"):
            for name in varying:
                monitor.checkpoint()
                if name in model.lets:
                    self.known[name] = calculator.pair(model.lets[name].term)
                else:
                    self._add_event(name, calculator)

    def _add_event(self, name: str, calculator: Calculator) -> None:
        event = self.solver.model.event(name)
        true, false = (np.broadcast_to(each, self.shape) for each in calculator.pair(event.term))
        if np.isnan(true).any() or np.isnan(false).any():
            raise mistake("analysis.bad-number", event.span, subject=name, name=name)
        if count := int(np.count_nonzero((true < -_ROUNDING) | (true > 1 + _ROUNDING))):
            self.outside[name] = count
        self.known[name] = np.clip(true, 0, 1), np.clip(false, 0, 1)

    def changed_counts(self, gate: str) -> list[tuple[str, Span]]:
        """The `let`s that would give a vote another count than its diagram was built for."""
        lets, counts = self.solver.model.lets, self.solver.counts_under(gate).items()
        return [
            (name, at) for name, at in counts if np.any(self.known[name][0] != lets[name].value)
        ]

    def rows(self, events: Sequence[str]) -> tuple[Any, Any]:
        """The chances that each of these events is true, and that it is false."""
        monitor.reserve(2 * 8 * len(events) * self.size)
        chances, defined = np.empty((2, len(events), *self.shape)), self.solver.model.events
        for row, name in enumerate(events):
            stated = defined[name].probability, defined[name].complement
            chances[0, row], chances[1, row] = self.known.get(name, stated)
        true, false = chances.reshape(2, len(events), self.size)
        return true, false


def probabilities(
    solution: Solution, variables: Sequence[int], true: Any, false: Any, occurs: bool = True
) -> Any:
    """For each column, from a row for each of `variables`."""
    rows = [dict(zip(variables, side, strict=True)) for side in (true, false)]
    if not variables:  # The engine counts the columns by a row.
        rows = [{0: np.zeros(true.shape[1])}] * 2
    return np.clip(solution.probability_block(rows[0], rows[1], occurs), 0, 1)
