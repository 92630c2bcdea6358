"""A gate's exact probability as a `let` runs from 0 to its value, as points to plot."""

from __future__ import annotations

from typing import Any

import numpy as np

from fdsl.analysis.results import Curve
from fdsl.analysis.time.measures import Probabilities
from fdsl.analysis.time.quadrature import START, Summary
from fdsl.base.numerals import compared

_EVEN_POINTS = 201
_MOST_POINTS = 2000


def curve(along: Probabilities, summary: Summary) -> Curve:
    end = along.timeline.end
    if end == 0:
        return Curve(summary.mean, summary.peak, 0.0, ((0.0, summary.peak),))
    even = np.linspace(0, end, _EVEN_POINTS)
    even[0] = end * START
    times = np.unique(np.concatenate((even, *summary.jumps, [max(summary.peak_at, even[0])])))
    points = _thinned(times, along.at(times), end)
    return Curve(summary.mean, summary.peak, _tidy(summary.peak_at, end), points)


def _tidy(time: float, end: float) -> float:
    """The two sides of a jump are a hair apart; they are one instant."""
    return compared(time) if time > end * 1e-12 else 0.0


def _thinned(times: Any, values: Any, end: float) -> tuple[tuple[float, float], ...]:
    """Past what a plot can show, keep the lowest and the highest point of each stretch."""
    if len(times) > _MOST_POINTS:
        stretches = np.array_split(np.arange(len(times)), _MOST_POINTS // 2)
        ends = {int(at[pick(values[at])]) for at in stretches for pick in (np.argmin, np.argmax)}
        kept = sorted({0, *ends, len(times) - 1})
        times, values = times[kept], values[kept]
    return tuple(zip([_tidy(time, end) for time in times.tolist()], values.tolist(), strict=True))
