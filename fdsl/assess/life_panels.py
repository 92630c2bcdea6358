"""The probability plot of life data, on which the fitted distribution is a straight line."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from fdsl.assess import panels
from fdsl.assess.curve import Array
from fdsl.assess.life_likelihood import Family
from fdsl.assess.life_record import LifeRecord, age_title
from fdsl.assess.outcome import percent
from fdsl.base.monitor import checkpoint
from fdsl.base.plots import Axis, Marks, Panel, Rules, Series
from fdsl.base.wording import say

if TYPE_CHECKING:
    from fdsl.assess.methods.life import Life

_BOUND_POINTS, _BOUND_POINTS_IF_LONG, _LONG = 25, 7, 2000
_MOST_TICKS = 9
_SHARES = (*(10.0**power for power in range(-12, 0)), 0.3, 0.5, 0.9, 0.99, 0.9999)
_MOST_SWEEPS, _MOST_WORK = 5000, 20_000_000


def probability_plot(fit: Life) -> Panel:
    best, family, question = fit.likelihood.best, fit.likelihood.family, fit.question
    ages, shares = estimated_shares(fit.data)
    ages, heights = ages[shares < 1 - 1e-9], family.quantile(1 - shares[shares < 1 - 1e-9])
    shown = [age for row in fit.data.rows for age in row[:2]] + [
        question.at,
        fit.life,
        fit.life_lower,
    ]
    finite = [age for age in shown if age and age < np.inf]
    ends = np.log([min(finite) / 1.5, max(finite) * 1.5])
    panels.require_drawable(0, np.exp(abs(ends).max()))
    series: list[Series] = []
    reached = [*heights]
    if fit.failures:
        label = say("assess.plot.life_curve", shape=say(f"assess.shape.{question.distribution}"))
        series.append(panels.line(np.exp(ends), best.z(ends), label))
        series.append(Marks(ages.tolist(), heights.tolist(), say("assess.plot.life_points")))
        reached += [*best.z(ends)]
    if fit.drop is not None:
        is_long = len(fit.data.rows) > _LONG
        y = np.linspace(ends[0], ends[1], _BOUND_POINTS_IF_LONG if is_long else _BOUND_POINTS)
        upper = fit.likelihood.highest_z(y, fit.drop)
        label = say("assess.plot.life_bound", confidence=percent(question.confidence))
        series.append(panels.line(np.exp(y), upper, label, role="contrast", dashes="dashed"))
        reached += [*upper]
    if question.at is not None:
        series.append(
            Rules(
                "x",
                [question.at],
                say("assess.plot.age", age=fit.measured(question.at)),
                dashes="dotted",
            )
        )
    if question.reliability is not None:
        reached.append(z := float(family.quantile(question.reliability)))
        label = say("assess.plot.surviving", share=percent(question.reliability))
        series.append(Rules("y", [z], label, dashes="dash_dot"))
    return Panel(
        panels.across(age_title(fit.unit), np.exp(ends), True), _paper(family, reached), series
    )


def _paper(family: Family, heights: list[float]) -> Axis:
    """An axis of z that is labelled in shares."""
    places = family.quantile(1 - np.array(_SHARES))
    low, high = np.clip([min(heights), max(heights)], places[0], places[-1]) + np.array([-0.4, 0.4])
    labels: list[tuple[float, str]] = []
    for z, share in zip(places.tolist(), _SHARES, strict=True):
        if low <= z <= high and (not labels or z - labels[-1][0] > (high - low) / _MOST_TICKS / 2):
            labels.append((z, percent(share)))
    return Axis(say("assess.plot.share_failed"), low=float(low), high=float(high), labels=labels)


def estimated_shares(data: LifeRecord) -> tuple[Array, Array]:
    """The share failed by each age, whatever the distribution."""
    since, to, units = np.array([row for row in data.rows if row.units], dtype=float).T
    if np.all((since == to) | (to == np.inf)):
        return _kaplan_meier(since, units * (since == to), units)
    return _turnbull(since, to, units)


def _kaplan_meier(age: Array, failures: Array, units: Array) -> tuple[Array, Array]:
    """Halfway up each step."""
    ages, index = np.unique(age, return_inverse=True)
    failed, at_risk = np.bincount(index, failures), np.bincount(index, units)[::-1].cumsum()[::-1]
    working = np.cumprod(1 - failed / at_risk)
    return ages[failed > 0], (1 - (working + np.append(1, working[:-1])) / 2)[failed > 0]


def _turnbull(since: Array, to: Array, units: Array) -> tuple[Array, Array]:
    """Each unit is shared among the ages at which it may have failed, until the shares settle."""
    ages = np.unique(to)
    last = np.searchsorted(ages, to) + 1
    first = np.minimum(np.searchsorted(ages, since, "right"), last - 1)
    masses = np.full(len(ages), 1 / len(ages))
    for _ in range(min(_MOST_SWEEPS, _MOST_WORK // len(units))):
        checkpoint()
        failed = np.append(0, masses.cumsum())
        weights = units / (failed[last] - failed[first]) / units.sum()
        opened, closed = (np.bincount(each, weights, len(failed)) for each in (first, last))
        masses, before = masses * (opened - closed).cumsum()[:-1], masses
        if abs(masses - before).max() < 1e-9:
            break
    steps = (masses > 0.05 / units.sum()) & (ages < np.inf)
    return ages[steps], masses.cumsum()[steps]
