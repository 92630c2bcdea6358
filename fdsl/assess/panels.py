"""Axes and series that the plots of several methods share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from fdsl.assess.curve import Array, Curve, Scale
from fdsl.assess.estimate import Estimate
from fdsl.base.plots import Axis, Line, Marks, Panel, Role, Series, Shape
from fdsl.base.wording import say

POINTS = 81
# In standard deviations: what a plot always shows, and how far it will stretch to show a mark.
_LEAST_REACH, _MOST_REACH = 3.3, 16.0
_LARGEST = 1e100


def require_drawable(low: float, high: float) -> None:
    size = max(abs(low), abs(high))
    if not (size < _LARGEST and high - low > max(1e-12 * size, 1 / _LARGEST)):
        raise OverflowError("no axis can show this range")


def between(low: float, high: float, count: int = POINTS) -> Array:
    require_drawable(low, high)
    return np.linspace(low, high, count)


def spaced(scale: Scale, low: float, high: float, count: int = POINTS) -> Array:
    require_drawable(low, high)
    if scale.logarithmic:
        require_drawable(0, low)
    stimuli: Array = scale.back(np.linspace(scale.forward(low), scale.forward(high), count))
    return stimuli


def stimuli_for(curves: Iterable[Curve], marks: Iterable[float | None]) -> Array:
    """An axis that shows each curve's rise, and those of the marks that are not too far off."""
    shown, scales = [], []
    marks = tuple(marks)
    for curve in curves:
        scales.append(curve.scale)
        shown += [curve.stimulus(side * _LEAST_REACH * curve.shape.sd) for side in (-1, 1)]
        reach = _MOST_REACH * curve.shape.sd
        shown += [x for x in marks if x is not None and abs(curve.z(x)) <= reach]
    scale = min(scales, key=lambda each: each.logarithmic)
    low, high = scale.forward(np.array([min(shown), max(shown)]))
    return spaced(scale, *scale.back(np.array([low, high]) + (high - low) * np.array([-1, 1]) / 25))


def across(title: str, x: Array, logarithmic: bool = False) -> Axis:
    return Axis(title, logarithmic, float(x[0]), float(x[-1]))


def line(x: Array, y: Array, label: str, **style: Any) -> Line:
    return Line(x.tolist(), y.tolist(), label, **style)


def response_panel(stimulus: Axis, series: list[Series]) -> Panel:
    return Panel(stimulus, Axis(say("assess.plot.response"), low=-0.04, high=1.04), series)


def under_both_shapes(curve: Curve, x: Array, own: Array, other: Array) -> list[Series]:
    """A result under the curve's distribution, and under the other."""
    otherwise = say("assess.plot.other_curve", shape=curve.shape.other.title)
    return [
        line(x, own, say("assess.plot.curve", shape=curve.shape.title)),
        line(x, other, otherwise, role="contrast", dashes="dashed"),
    ]


def observed(estimate: Estimate, role: Role = "neutral", shape: Shape = "circle") -> list[Marks]:
    """The rate at each tested level. A stated curve has none."""
    if not estimate.groups:
        return []
    levels, label = estimate.levels, say("assess.plot.observed")
    x, rates = estimate.curve.scale.back(levels.t).tolist(), levels.rates.tolist()
    return [Marks(x, rates, label, role, shape, weights=levels.trials.tolist())]


def this_test(x: float, y: float) -> Marks:
    return Marks([float(x)], [float(y)], say("assess.plot.this_test", x=x, y=y))
