"""Panels that show a result on the curve of what it depends on."""

from __future__ import annotations

import math

from matplotlib.axes import Axes

from fdsl.assess import series
from fdsl.assess.methods.demonstration import BinomialBound, RaisedLoadTest, SuccessRun
from fdsl.assess.methods.environment import EnvironmentCoefficient
from fdsl.assess.methods.k_factor import Tolerance
from fdsl.assess.methods.margin import Margin
from fdsl.base.numerals import shortest, significant
from fdsl.report.assessments.words import Words, unit_of
from fdsl.report.plotting import BLUE, INK, RED, SHADE

_SMALLEST_RISK = 1e-30
_MOST_VALUES = 2000


def producer_risk(margin: Margin, words: Words, axes: Axes) -> None:
    own, other = series.risks(margin)
    test, finite = margin.acceptance, math.isfinite(margin.all_fire_upper)
    lowest = max(min(margin.producer_risk, test.risk or 1, 0.1) / 100, _SMALLEST_RISK)
    axes.set(yscale="log", xlim=(own.x[0], own.x[-1]), ylim=(lowest, 2), ylabel=words("plot.risk"))
    axes.set_xlabel(words("plot.margin") if finite else words.stimulus(unit_of(margin)))
    axes.plot(*own, color=BLUE, label=words("plot.curve", shape=words.shape(margin)))
    shape = words(f"shape.{margin.estimate.curve.shape.other.name}")
    axes.plot(*other, "--", color=RED, linewidth=1, label=words("plot.other_curve", shape=shape))
    rated, risk = margin.margin if finite else test.rated, margin.producer_risk
    label = words("plot.rated", x=significant(rated), risk=significant(risk))
    axes.plot(rated, max(risk, lowest), "o" if risk >= lowest else "v", color=INK, label=label)
    if test.at_margin is not None and margin.risk_at_margin is not None:
        risk = margin.risk_at_margin
        label = words("plot.at_margin", x=shortest(test.at_margin), risk=significant(risk))
        axes.plot(test.at_margin, risk, "s", color=INK, markerfacecolor="white", label=label)
    if test.risk is not None:
        label = words("plot.risk_allowed", risk=shortest(test.risk))
        axes.axhline(test.risk, color=INK, linewidth=1, linestyle=":", label=label)


def conversion(outcome: EnvironmentCoefficient, words: Words, axes: Axes) -> None:
    line, goal = series.converted_failures(outcome)
    label = words("plot.coefficient", k=significant(outcome.coefficient, 4))
    axes.loglog(*line, color=BLUE, label=label)
    axes.plot(line.x, line.x, ":", color=INK, linewidth=1, label=words("plot.coefficient", k=1))
    if outcome.goal is not None:
        axes.plot(*goal, "o", color=INK, label=words("plot.goal", r=shortest(outcome.goal)))
    axes.set(xlabel=words("plot.reference_failure"), ylabel=words("plot.harsh_failure"))


def sample_and_limit(sample: Tolerance, words: Words, axes: Axes) -> None:
    x, height = series.density(sample)
    axes.fill_between(x, height, color=SHADE, linewidth=0)
    label = words("plot.sample", mean=significant(sample.mean, 4), sd=significant(sample.sd, 4))
    axes.plot(x, height, color=BLUE, label=label)
    if values := sorted(sample.values)[:: 1 + len(sample.values) // _MOST_VALUES]:
        marks = [0.05] * len(values)
        axes.plot(values, marks, "|", color=INK, markersize=11, label=words("plot.measurements"))
    if sample.tolerance_limit is not None:
        label = words("plot.tolerance_limit", value=significant(sample.tolerance_limit, 4))
        axes.axvline(sample.tolerance_limit, color=INK, linewidth=1, linestyle="--", label=label)
    key = "plot.upper_limit" if sample.limit_is_upper else "plot.lower_limit"
    label = words(key, value=shortest(sample.limit), k=significant(sample.k))
    axes.axvline(sample.limit, color=RED, linewidth=2, label=label)
    axes.set(xlim=(x[0], x[-1]), ylim=(0, 1.1), yticks=[])
    axes.set(xlabel=words("plot.measured"), ylabel=words("plot.density"))


def failure_bound(counts: BinomialBound, words: Words, axes: Axes) -> None:
    label = words("plot.counts", failures=counts.failures, trials=counts.trials)
    axes.plot(*series.failure_bounds(counts), color=BLUE, label=label)
    _mark(counts.confidence, counts.failure_upper, words, axes)
    axes.set(ylim=(0, None), xlabel=words("plot.confidence"), ylabel=words("plot.failure_upper"))


def confidence(run: SuccessRun, words: Words, axes: Axes) -> None:
    label = words("plot.showing", r=significant(run.reliability, 6), failures=run.failures)
    axes.plot(*series.confidences(run), color=BLUE, label=label)
    _mark(run.trials, run.confidence, words, axes)
    axes.locator_params("x", nbins=6, integer=True)
    axes.set(xlim=(0, None), ylim=(0, 1.04))
    axes.set(xlabel=words("plot.trials"), ylabel=words("plot.confidence"))


def trials_by_variation(test: RaisedLoadTest, words: Words, axes: Axes) -> None:
    label = words("plot.raised_load", factor=shortest(test.factor))
    axes.semilogy(*series.trials_by_variation(test), color=BLUE, label=label)
    _mark(test.variation, test.trials, words, axes)
    axes.set(xlabel=words("plot.variation"), ylabel=words("plot.trials"))


def _mark(x: float, y: float, words: Words, axes: Axes) -> None:
    label = words("plot.this_test", x=significant(x), y=significant(y))
    axes.plot(x, float(y), "o", color=INK, label=label)
