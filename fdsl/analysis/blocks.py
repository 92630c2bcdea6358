"""Event probabilities for many samples or times at once, as the engine takes them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from fdsl.analysis.solver import Solver
from fdsl.base import monitor
from fdsl.base.diagnostics import Span, mistake
from fdsl.model.calculator import Calculator, Pair, outcomes_of, point_values

_BLOCK_NUMBERS = 10_000_000
_LARGEST_BLOCK = 10_000
_ROUNDING = 1e-12


def block_size(solver: Solver) -> int:
    return max(100, min(_LARGEST_BLOCK, _BLOCK_NUMBERS // max(len(solver.index), 1)))


class Block:
    """Works out `varying`, the `let`s and events that differ from column to column, in order.

    `fixed` gives some `let`s their columns outright. Probabilities outside 0 to 1 are clamped, and
    counted in `outside`. Further arguments go to the `Calculator`.
    """

    def __init__(
        self,
        solver: Solver,
        varying: Iterable[str],
        size: int,
        fixed: Mapping[str, Pair] | None = None,
        **arguments: Any,
    ) -> None:
        model = solver.model
        self.solver = solver
        self.size = size
        self.outside: dict[str, int] = {}
        self._varying = dict.fromkeys(varying)
        self.known = point_values(model) | dict(fixed or {})
        calculator = Calculator(self.known, outcomes_of(model), **arguments)
        with np.errstate(all="ignore"):
            for name in self._varying:
                monitor.checkpoint()
                if name in model.lets:
                    self.known[name] = calculator.pair(model.lets[name].term)
                else:
                    self._add_event(name, calculator)

    def _add_event(self, name: str, calculator: Calculator) -> None:
        model = self.solver.model
        event = model.members.get(name) or model.events[name]
        true, false = (np.broadcast_to(each, self.size) for each in calculator.pair(event.term))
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

    def probabilities(self, gate: str, occurs: bool = True) -> Any:
        solver = self.solver
        monitor.reserve(2 * 8 * len(solver.index) * self.size)
        true, false = (np.repeat(np.array(each)[:, None], self.size, 1) for each in solver.chances)
        for name in solver.events_under(gate):
            if name in self.known:
                true[solver.index[name]], false[solver.index[name]] = self.known[name]
        solution = solver.solution_for(gate, lambda at: solver.names[at] not in self._varying)
        return np.clip(solution.probability_block(true, false, occurs), 0, 1)
