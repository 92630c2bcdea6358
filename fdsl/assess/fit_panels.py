"""The plot of a fit: its response curve, and the shots in their order."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from fdsl.assess import panels
from fdsl.assess.curve import Array
from fdsl.assess.estimate import Bound
from fdsl.assess.fitting import reshaped
from fdsl.base.numerals import significant
from fdsl.base.plots import Axis, Band, Line, Marks, Panel, Rules, Series
from fdsl.base.wording import say

if TYPE_CHECKING:
    from fdsl.assess.fit import Fit

_BAND_POINTS = 49
_MOST_PROFILED_LEVELS = 200
_MOST_LEVELS_WITH_BACKGROUND = 12
_USUAL_CONFIDENCE = 0.95


def response_curve(fit: Fit) -> Panel:
    curve, at, seen = fit.curve, fit.question.at, panels.observed(fit.estimate)
    points, bounds = (fit.no_fire, fit.all_fire), (fit.no_fire_lower, fit.all_fire_upper)
    x = panels.stimuli_for([curve], [*points, *bounds, at, *(seen[0].x if seen else ())])
    both, t = (fit.estimate, reshaped(fit.estimate)), curve.scale.forward(x)
    series = panels.under_both_shapes(curve, x, *(each.chances(t)[0] for each in both))
    series += [*band(fit, x), *seen]
    if shown := _within(x, points):
        series.append(Rules("x", shown, say("assess.plot.fire_points"), dashes="dotted"))
    if shown := _within(x, bounds):
        series.append(Rules("x", shown, say("assess.plot.fire_bounds"), dashes="dash_dot"))
    if at is not None and fit.probability is not None:
        label = say("assess.plot.at", x=at, p=fit.probability)
        series.append(Marks([at], [fit.probability], label, "contrast", "diamond"))
    return panels.response_panel(panels.across(fit.stimulus, x, curve.scale.logarithmic), series)


def _within(axis: Array, stimuli: tuple[float | None, ...]) -> list[float]:
    return [x for x in stimuli if x is not None and axis[0] <= x <= axis[-1]]


def band(fit: Fit, stimuli: Array) -> list[Band]:
    """The fit's own kind of bound, or the nearest that is quick at so many stimuli."""
    estimate, (_, confidence, _, name, _) = fit.estimate, fit.question
    if (estimate.n_effective or 0) < 2 or (estimate.step_assumed and confidence is None):
        return []
    if fit.background is not None:
        if len(estimate.levels.t) > _MOST_LEVELS_WITH_BACKGROUND:
            return []
        name = "profile"
    elif name in ("profile", "calibrated"):
        name = "profile" if len(estimate.levels.t) <= _MOST_PROFILED_LEVELS else "wald"
    bound = Bound(name, confidence if confidence and confidence > 0.5 else _USUAL_CONFIDENCE)
    x = panels.spaced(fit.curve.scale, stimuli[0], stimuli[-1], _BAND_POINTS)
    lower, upper = map(fit.curve.shape.cdf, estimate.z_limits(bound, fit.curve.z(x)))
    return [Band(x.tolist(), lower.tolist(), upper.tolist(), bound.said("assess.plot.band"))]


def staircase(fit: Fit) -> list[Panel]:
    """Single shots in the order of the record. There is no such panel for counts."""
    groups = fit.estimate.groups
    if not groups or any(np.any(group.trials != 1) for group in groups):
        return []
    stimuli = fit.curve.scale.back(np.concatenate([group.t for group in groups]))
    hit = np.concatenate([group.responses for group in groups]) == 1
    numbers = np.arange(1.0, len(stimuli) + 1)
    runs = np.split(np.array([numbers, stimuli]), np.cumsum([len(g.t) for g in groups[:-1]]), 1)
    series: list[Series] = [Line(x.tolist(), y.tolist(), role="faint") for x, y in runs]
    responses, failures = ((numbers[each].tolist(), stimuli[each].tolist()) for each in (hit, ~hit))
    series.append(Marks(*responses, say("assess.plot.responded"), "contrast", "cross"))
    series.append(Marks(*failures, say("assess.plot.failed"), "main", hollow=True))
    shot = Axis(say("assess.plot.shot"), low=0, high=len(stimuli) + 1, ticks="counts")
    return [stimulus_upwards(fit, shot, series)]


def stimulus_upwards(fit: Fit, x: Axis, series: list[Series]) -> Panel:
    label = say("assess.plot.median", value=significant(fit.median, 4))
    median = Rules("y", [fit.median], label, dashes="dashed")
    return Panel(x, Axis(fit.stimulus, fit.curve.scale.logarithmic), [*series, median])
