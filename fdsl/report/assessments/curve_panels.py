"""Panels with a stimulus on one axis: response curves, staircases and tails."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from fdsl.assess import series
from fdsl.assess.curve import Array
from fdsl.assess.estimate import Estimate
from fdsl.assess.fit import Fit
from fdsl.assess.methods.boltzmann import Boltzmann
from fdsl.assess.methods.environment import EnvironmentCoefficient
from fdsl.base.numerals import shortest, significant
from fdsl.report.assessments.words import Words, unit_of
from fdsl.report.plotting import BLUE, GREY, INK, RED, SHADE

_FIRST: dict[str, Any] = {"color": BLUE, "linestyle": "-"}
_SECOND: dict[str, Any] = {"color": RED, "linestyle": "--"}
# More marks than this are a smear, and megabytes of the page.
_MOST_MARKS = 2000


def response_curve(fit: Fit, words: Words, axes: Axes) -> None:
    curve, seen = fit.curve, series.observed(fit.estimate)
    points, bounds = (fit.no_fire, fit.all_fire), (fit.no_fire_lower, fit.all_fire_upper)
    tested = seen.stimuli if seen else ()
    x = series.stimuli_for([curve], [*points, *bounds, fit.question.at, *tested])
    _response_axes(axes, x, curve.scale.logarithmic, words.stimulus(unit_of(fit)), words)
    axes.plot(
        *series.response(curve, x), **_FIRST, label=words("plot.curve", shape=words.shape(fit))
    )
    other = words("plot.other_curve", shape=words(f"shape.{curve.shape.other.name}"))
    axes.plot(*series.other_response(fit.estimate, x), **_SECOND, linewidth=1, label=other)
    if band := series.band(fit, x):
        label = words.bound(band.bound, "plot.band")
        axes.fill_between(band.x, band.lower, band.upper, color=SHADE, linewidth=0, label=label)
    _rates(axes, fit.estimate, words("plot.observed"), color=INK)
    _uprights(axes, points, words("plot.fire_points"), ":")
    _uprights(axes, bounds, words("plot.fire_bounds"), "-.")
    if fit.question.at is not None and fit.probability is not None:
        label = words("plot.at", x=shortest(fit.question.at), p=significant(fit.probability))
        axes.plot(fit.question.at, fit.probability, "D", color=RED, label=label)


def _response_axes(axes: Axes, x: Array, logarithmic: bool, stimulus: str, words: Words) -> None:
    axes.set_xscale("log" if logarithmic else "linear")
    axes.set(xlim=(x[0], x[-1]), ylim=(-0.04, 1.04), xlabel=stimulus, ylabel=words("plot.response"))


def _rates(axes: Axes, estimate: Estimate, label: str | None, **style: Any) -> None:
    if seen := series.observed(estimate):
        shots = seen.responses + seen.failures
        shown = slice(None, None, 1 + len(shots) // _MOST_MARKS)
        areas = 8 + 34 * shots[shown] / max(shots.max(), 4)
        # Marks of one size share a single outline in the SVG.
        areas = areas if np.ptp(areas) else areas[:1]
        axes.scatter(seen.stimuli[shown], seen.rates[shown], areas, zorder=3, label=label, **style)


def _uprights(axes: Axes, stimuli: tuple[float | None, ...], label: str, dashes: str) -> None:
    low, high = axes.get_xlim()
    for index, x in enumerate(x for x in stimuli if x is not None and low <= x <= high):
        axes.axvline(x, color=INK, linewidth=1, linestyle=dashes, label=None if index else label)


def staircase(fit: Fit, runs: list[series.Run], words: Words, axes: Axes) -> None:
    for run in runs:
        axes.plot(run.numbers[:_MOST_MARKS], run.stimuli[:_MOST_MARKS], color=GREY, linewidth=0.7)
    numbers, stimuli, responded = (np.concatenate(c)[:_MOST_MARKS] for c in zip(*runs, strict=True))
    for outcome, marker, colour, key in ((1, "X", RED, "responded"), (0, "o", "white", "failed")):
        axes.plot(
            numbers[responded == outcome],
            stimuli[responded == outcome],
            marker,
            markerfacecolor=colour,
            markeredgecolor=RED if outcome else BLUE,
            markeredgewidth=0.3 if outcome else 1,
            markersize=6 if outcome else 4.5,
            label=words(f"plot.{key}"),
        )
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.set(xlim=(0, numbers[-1] + 1), xlabel=words("plot.shot"))
    _stimulus_upwards(fit, words, axes)


def tally(fit: Fit, words: Words, axes: Axes) -> None:
    """What is left of a staircase when only the counts were kept."""
    seen = series.observed(fit.estimate)
    assert seen is not None
    t = fit.curve.scale.forward(seen.stimuli)
    half = np.diff(t).min() * 0.3
    for counts, side, key, style in (
        (seen.responses, 1, "responded", {"color": RED}),
        (seen.failures, -1, "failed", {"color": "white", "edgecolor": BLUE}),
    ):
        height = fit.curve.scale.back(t + side * half) - seen.stimuli
        label = words(f"plot.{key}")
        bars: dict[str, Any] = {"align": "edge", "label": label, **style}
        axes.barh(seen.stimuli[:_MOST_MARKS], counts[:_MOST_MARKS], height[:_MOST_MARKS], **bars)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.set_xlabel(words("plot.shots"))
    _stimulus_upwards(fit, words, axes)


def _stimulus_upwards(fit: Fit, words: Words, axes: Axes) -> None:
    axes.set_yscale("log" if fit.curve.scale.logarithmic else "linear")
    axes.set_ylabel(words.stimulus(unit_of(fit)))
    label = words("plot.median", value=significant(fit.median, 4))
    axes.axhline(fit.median, color=INK, linewidth=1, linestyle="--", label=label)


def compared(own: Boltzmann, name: str, other: str | None, words: Words, axes: Axes) -> None:
    """One test's curve beside another's, such as up-and-down beside run-down."""
    curves = [(own, name, _FIRST, {"marker": "o"})]
    if own.reference:
        curves.append((own.reference, other or "", _SECOND, {"marker": "s", "mfc": "white"}))
    x = series.boltzmann_stimuli(*(each[0] for each in curves))
    _response_axes(axes, x, False, words.stimulus(unit_of(own)), words)
    for each, called, style, marks in curves:
        colour, shown = style["color"], slice(None, None, 1 + each.points // _MOST_MARKS)
        axes.plot(
            *series.response(each.curve, x), **style, label=words("plot.curve_of", name=called)
        )
        points: dict[str, Any] = {"label": words("plot.points_of", name=called), **marks}
        axes.plot(each.stimuli[shown], each.rates[shown], color=colour, linestyle="", **points)
        label = words("plot.all_fire_of", name=called, value=significant(each.all_fire, 4))
        dashes = ":" if each is own else "-."
        axes.axvline(each.all_fire, color=colour, linewidth=1, linestyle=dashes, label=label)


def two_environments(
    outcome: EnvironmentCoefficient, harsh: str, reference: str, words: Words, axes: Axes
) -> None:
    assert outcome.environments is not None
    x = series.environment_stimuli(outcome.environments)
    estimates = outcome.environments[:2]
    logarithmic = all(each.curve.scale.logarithmic for each in estimates)
    _response_axes(axes, x, logarithmic, words.stimulus(unit_of(outcome)), words)
    for estimate, style, label, marker in zip(
        estimates, (_SECOND, _FIRST), _labels(harsh, reference, words), "so", strict=True
    ):
        axes.plot(*series.response(estimate.curve, x), **style, label=label)
        _rates(axes, estimate, words("plot.observed"), color=style["color"], marker=marker)
    at = outcome.environments.at
    _uprights(axes, (at,), words("plot.compared_at", x=shortest(at)), ":")


def two_tails(
    outcome: EnvironmentCoefficient, harsh: str, reference: str, words: Words, axes: Axes
) -> None:
    """The same curves as failure probabilities, where the coefficient is the gap between them."""
    assert outcome.environments is not None
    x = series.environment_stimuli(outcome.environments)
    estimates, at = outcome.environments[:2], outcome.environments.at
    ends = [outcome.harsh_failure or 0.0, outcome.reference_failure or 0.0]
    axes.set_xscale("log" if all(each.curve.scale.logarithmic for each in estimates) else "linear")
    axes.set(yscale="log", xlim=(x[0], x[-1]), ylim=(max(min(ends) / 100, 1e-80), 2))
    for estimate, style, label in zip(
        estimates, (_SECOND, _FIRST), _labels(harsh, reference, words), strict=True
    ):
        axes.plot(*series.failure(estimate.curve, x), **style, label=label)
    label = words("plot.coefficient", k=significant(outcome.coefficient, 4))
    axes.plot([at, at], ends, "o-", color=INK, linewidth=1, markersize=4, label=label)
    axes.set(xlabel=words.stimulus(unit_of(outcome)), ylabel=words("plot.failure"))


def _labels(harsh: str, reference: str, words: Words) -> tuple[str, str]:
    return words("plot.harsh", name=harsh), words("plot.reference", name=reference)
