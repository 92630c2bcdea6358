"""Priority gates whose inputs are independent, by Gauss panels in log time.

For a `pand`, Gₖ(t) = ∫ fₖ·Gₖ₋₁. This needs no chain, so it takes Weibull lives and wide inputs.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from fdsl.base import limits, monitor
from fdsl.base.dynamic_net import EVENT, NONE, PAND, VOTE, Life
from fdsl.engine.chains.markov_chain import TooLarge
from fdsl.engine.chains.stepping import Outline

_ORDER = 16
_PLACES, _WEIGHTS = legendre.leggauss(_ORDER)
_PARTIAL_WEIGHTS = legendre.legval(
    _PLACES, legendre.legint(np.linalg.inv(legendre.legvander(_PLACES, _ORDER - 1)), lbnd=-1)
)
_FOLDS_LEFT_OUT = 36
_LAST_HAZARD = 750.0


class _Course(NamedTuple):
    """At each point of each panel, the last being its end. `density` is by unit of log time."""

    failed: Any
    working: Any
    density: Any


def chances_by_column(outline: Outline, lives: Sequence[Life], times: Any, columns: int) -> Any:
    """Of the one output working, and of its having failed. Each is by column."""
    times = np.broadcast_to(np.asarray(times, float), columns)
    if not any(isinstance(number, np.ndarray) for life in lives for number in life):
        return _chances(outline, lives, times)
    found = []
    for at in range(columns):
        own = [
            Life._make(n[at] if isinstance(n, np.ndarray) else n for n in life) for life in lives
        ]
        found.append(_chances(outline, own, times[[at]]))
    return np.concatenate(found, axis=1)


def _chances(outline: Outline, lives: Sequence[Life], times: Any) -> Any:
    used = [lives[node.slot] for node in outline.nodes if node.kind == EVENT and node.slot != NONE]
    ageing = [life for life in used if life.rate] or [Life(rate=1.0)]
    with np.errstate(all="ignore"):
        ends = (e.shift + np.power(_LAST_HAZARD, 1 / (e.shape or 1)) / e.rate for e in ageing)
        times = np.minimum(times, min(max(ends), 1e300))
        grid = _Grid(ageing, times)
        courses: dict[int, _Course] = {}
        for index, node in enumerate(outline.nodes):
            monitor.checkpoint()
            inputs = [courses.pop(each) for each in node.inputs]
            if node.kind == EVENT:
                courses[index] = grid.event(Life() if node.slot == NONE else lives[node.slot])
            elif node.kind == VOTE:
                courses[index] = _vote(node.needed, inputs, grid)
            else:
                courses[index] = (_pand if node.kind == PAND else _por)(inputs, grid)
    failed, working, _ = courses[outline.outputs[0]]
    by_panel = np.array([[1.0, *working[:, -1]], [0.0, *failed[:, -1]]])
    return np.clip(by_panel[:, grid.places], 0, 1)


class _Grid:
    """Time is counted from the last shift before it, so that each shift has its own fine panels.

    `places` counts the panels that have ended at each of the times.
    """

    def __init__(self, lives: list[Life], times: Any) -> None:
        shapes = [life.shape or 1.0 for life in lives]
        # Only the steepest few multiply: a wide OR rises no faster than one of its inputs.
        width = 2 / max(min(sum(shapes), 24 * max(shapes)), 4 * max(shapes), 2)
        self.places = np.zeros(len(times), int)
        bases: list[float] = []
        starts: list[float] = []
        stops: list[float] = []
        for base, following in pairwise([*sorted({0.0, *(e.shift for e in lives)}), math.inf]):
            if base >= times.max():
                break
            inside = (times > base) & (times <= following)
            wanted = np.log(times[inside] - base)
            last = float(np.log(min(following, times.max()) - base))
            first = min(wanted.min(initial=last), -math.log(max(life.rate for life in lives)))
            first -= _FOLDS_LEFT_OUT / min(*shapes, 1.0)
            if len(starts) + (last - first) / width > limits.PRIORITY_PANELS:
                raise TooLarge
            edges = np.union1d(np.append(np.arange(first, last, width), last), wanted)
            self.places[inside] = len(starts) + np.searchsorted(edges, wanted)
            bases += [base] * (len(edges) - 1)
            starts += edges[:-1].tolist()
            stops += edges[1:].tolist()
        self.base = np.array(bases)[:, None]
        self.half = (np.array(stops) - np.array(starts))[:, None] / 2
        self.log_offset = np.array(starts)[:, None] + self.half * (np.append(_PLACES, 1) + 1)
        self.zero = np.zeros(self.log_offset.shape)

    def event(self, life: Life) -> _Course:
        shape, has_begun = life.shape or 1.0, self.base >= life.shift
        log_age = np.logaddexp(np.log(np.maximum(self.base - life.shift, 0)), self.log_offset)
        log_hazard = np.minimum(shape * (log_age + np.log(life.rate)), 700)
        hazard = np.where(has_begun, np.exp(log_hazard), 0.0)
        density = shape * np.exp(self.log_offset - log_age - hazard) * hazard
        return _Course(-np.expm1(-hazard), np.exp(-hazard), density)

    def integral(self, density: Any) -> Any:
        """From time 0 to each point."""
        values = density[:, :-1] * self.half
        ends = np.cumsum(values @ _WEIGHTS)
        within = np.append(0.0, ends)[:-1, None] + values @ _PARTIAL_WEIGHTS
        return np.column_stack((within, ends))


def _vote(count: int, inputs: list[_Course], grid: _Grid) -> _Course:
    """It counts failed inputs, or working ones where fewer of those decide."""
    if not 0 < count <= len(inputs):
        return _Course(grid.zero + (count == 0), grid.zero + (count > 0), grid.zero)
    if (enough := len(inputs) - count + 1) < count:
        working, failed, density = _vote(enough, [_Course(w, f, d) for f, w, d in inputs], grid)
        return _Course(failed, working, density)
    # `critical[j]`: one input fails just now, while j of the others have failed.
    exactly, critical = [grid.zero + 1, *[grid.zero] * (count - 1)], [grid.zero] * count
    reached = grid.zero
    for failed, working, density in inputs:
        reached = reached + exactly[-1] * failed
        for j in reversed(range(count)):
            critical[j] = critical[j] * working + exactly[j] * density
            exactly[j] = exactly[j] * working
            if j:
                critical[j] += critical[j - 1] * failed
                exactly[j] += exactly[j - 1] * failed
    return _Course(reached, sum(exactly), critical[-1])


def _pand(inputs: list[_Course], grid: _Grid) -> _Course:
    so_far = inputs[0]
    for _, working, density in inputs[1:]:
        in_turn, early = density * so_far.failed, density * so_far.working
        so_far = _Course(grid.integral(in_turn), working + grid.integral(early), in_turn)
    return so_far


def _por(inputs: list[_Course], grid: _Grid) -> _Course:
    first, others = inputs[0], _vote(1, inputs[1:], grid)
    in_turn, late = first.density * others.working, first.density * others.failed
    return _Course(grid.integral(in_turn), first.working + grid.integral(late), in_turn)
