"""A gate's exact probability as a `let` runs from 0 to its value."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from fdsl.analysis.blocks import Block, block_size
from fdsl.analysis.quadrature import START, TooManyJumps, find_jumps, summarise
from fdsl.analysis.results import Curve
from fdsl.analysis.solver import Solver
from fdsl.base import limits, monitor
from fdsl.base.diagnostics import ModelError, mistake
from fdsl.base.numerals import compared
from fdsl.base.wording import say
from fdsl.model.calculator import Calculator, outcomes_of, point_values
from fdsl.model.number_dependencies import needed_by
from fdsl.model.running_clock import following

_EVEN_POINTS = 201
_MOST_POINTS = 2000


def curve(solver: Solver, gate: str, over: str, most_instants: int = limits.TEST_INSTANTS) -> Curve:
    end = solver.model.lets[over].value
    if end == 0:
        exact = solver.exact(gate)
        return Curve(exact, exact, 0.0, ((0.0, exact),))
    sweep = _Sweep(solver, gate, over)
    if not 0 < end < np.inf:
        raise sweep.refusal("analysis.bad-curve.time", end=end)
    with monitor.task(say("analysis.task.averaging", name=gate)):
        try:
            before, after = find_jumps(sweep.pieces, end, most_instants)
            summary = summarise(sweep.probabilities, end, before, after)
        except TooManyJumps as fault:
            raise sweep.refusal("analysis.limit.instants", most=most_instants) from fault
        even = np.linspace(0, end, _EVEN_POINTS)
        even[0] = end * START
        times = np.unique(np.concatenate((even, before, after, [summary.peak_at])))
        points = _thinned(times, sweep.probabilities(times), end)
    return Curve(summary.mean, summary.peak, _tidy(summary.peak_at, end), points)


def complements(solver: Solver, gate: str, over: str) -> dict[str, float]:
    """1 − the `average` and 1 − the `peak` of a curve that can be had, with their own digits."""
    end = solver.model.lets[over].value
    if end == 0:
        return dict.fromkeys(("average", "peak"), solver.complement(gate))
    sweep = _Sweep(solver, gate, over)
    with monitor.task(say("analysis.task.averaging", name=gate)):
        try:
            jumps = find_jumps(sweep.pieces, end, limits.TEST_INSTANTS)
            less_one = summarise(lambda times: -sweep.probabilities(times, False), end, *jumps)
        except TooManyJumps as fault:
            raise sweep.refusal("analysis.limit.instants", most=limits.TEST_INSTANTS) from fault
    return {"average": abs(less_one.mean), "peak": abs(less_one.peak)}


class _Sweep:
    def __init__(self, solver: Solver, gate: str, over: str) -> None:
        self.solver, self.gate, self.over = solver, gate, over
        model, events = solver.model, solver.events_under(gate)
        groups = dict.fromkeys(model.events[name].group for name in events)
        self.groups = [model.groups[name] for name in groups if name is not None]
        members = [member for group in self.groups for member in group.members]
        needed = needed_by(model, [*members, *solver.numbers_under(gate)], following(model, over))
        self.stated = Calculator(point_values(model), outcomes_of(model))
        self.varying = [name for name in needed if name != over]
        for name in filter(model.assessments.__contains__, needed):
            raise self.refusal("analysis.bad-curve.assessment", name=name)

    def refusal(self, key: str, **values: Any) -> ModelError:
        span = self.solver.model.lets[self.over].span
        return mistake(key, span, subject=self.gate, gate=self.gate, over=self.over, **values)

    def _blocks(self, times: Any) -> Iterator[tuple[Block, list[Any]]]:
        size = block_size(self.solver)
        for start in range(0, len(times), size):
            part = times[start : start + size]
            pieces: list[Any] = []
            fixed = {self.over: (part, 1 - part)}
            how = {"pieces": pieces, "stated": self.stated}
            yield Block(self.solver, self.varying, len(part), fixed, **how), pieces

    def pieces(self, times: Any) -> Any:
        """A label for each time, which differs wherever any law or step is in another piece."""
        labels = []
        for block, pieces in self._blocks(times):
            label = np.zeros(block.size, np.uint64)
            for piece in pieces:
                bits = (np.asarray(piece, float) + 0.0).view(np.uint64)
                label = (label ^ bits ^ (bits >> 32)) * np.uint64(0x9E3779B97F4A7C15)
            labels.append(label)
        return np.concatenate(labels)

    def probabilities(self, times: Any, occurs: bool = True) -> Any:
        found = []
        for block, _ in self._blocks(times):
            self._check(block)
            found.append(block.probabilities(self.gate, occurs))
        return np.concatenate(found)

    def _check(self, block: Block) -> None:
        for name, vote in block.changed_counts(self.gate):
            gate, over = self.gate, self.over
            raise mistake("analysis.bad-vote.time", vote, subject=gate, name=name, over=over)
        for name in block.outside:
            raise self.refusal("analysis.bad-probability", name=name)
        for group in self.groups:
            first, *others = (block.known[member][0] for member in group.members)
            if not all(np.allclose(first, other, rtol=1e-9, atol=0) for other in others):
                raise self.refusal("analysis.bad-common-cause", name=group.name)


def _tidy(time: float, end: float) -> float:
    """The two sides of a jump are found a hair apart; they are one instant."""
    return compared(time) if time > end * 1e-12 else 0.0


def _thinned(times: Any, values: Any, end: float) -> tuple[tuple[float, float], ...]:
    """Past what a plot can show, keep the lowest and the highest point of each stretch."""
    kept = range(len(times))
    if len(times) > _MOST_POINTS:
        stretches = np.array_split(np.arange(len(times)), _MOST_POINTS // 2)
        ends = {int(at[pick(values[at])]) for at in stretches for pick in (np.argmin, np.argmax)}
        kept = sorted({0, *ends, len(times) - 1})  # type: ignore[assignment]
    return tuple((_tidy(float(times[at]), end), float(values[at])) for at in kept)
