"""A logistic curve through response rates by least squares, for comparing tests."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from fdsl.assess import panels
from fdsl.assess.curve import LINEAR, LOGISTIC, NORMAL, Array, Curve, Shape
from fdsl.assess.fit import Fit
from fdsl.assess.outcome import Alternative, Outcome, Shown, figure, percent, remark, warning
from fdsl.assess.record import Listing, Record
from fdsl.assess.registry import method
from fdsl.assess.shots import levels_of
from fdsl.base.monitor import checkpoint
from fdsl.base.numerals import significant
from fdsl.base.plots import Marks, Panel, Role, Rules, Series
from fdsl.base.signatures import Level, Refusal
from fdsl.base.wording import say

_GRID = np.arange(-5.0, 6.0)


@dataclass(frozen=True, kw_only=True, repr=False)
class Boltzmann(Outcome):
    kind_key: ClassVar[str] = "assess.kind.boltzmann"

    curve: Curve
    stimuli: tuple[float, ...]
    rates: tuple[float, ...]
    reliability: float
    source: Record | Fit
    reference: Boltzmann | None = None

    midpoint: float = figure(kind="position")
    width: float = figure(kind="distance")
    points: int = figure()
    r_squared: float = figure()
    all_fire: float = figure(kind="position", in_tail=True)
    error: float | None = figure("reference", kind="distance")
    relative_error: float | None = figure(needs="assess.needs.nonzero_reference")

    def extrapolated(self) -> set[str]:
        if isinstance(self.source, Fit):
            return {"all_fire"} if self.source.estimate.is_untested(self.all_fire) else set()
        return set() if self.stimuli[0] <= self.all_fire <= self.stimuli[-1] else {"all_fire"}

    def _under_other_distribution(self) -> Alternative:
        x, rates = np.array(self.stimuli), np.array(self.rates)
        other = Boltzmann(source=self.source, **_drawn(NORMAL, x, rates, self.reliability))
        return Alternative(other, NORMAL.title, refitted=True)

    @property
    def unit(self) -> str | None:
        return self.source.unit

    @property
    def location(self) -> tuple[float, float]:
        return self.curve.location

    def listing(self) -> Listing:
        points = zip(self.stimuli, self.rates, strict=True)
        heads = (self.stimulus, say("assess.plot.response"))
        rows = [(significant(x, 6), significant(rate, 6)) for x, rate in points]
        return Listing(say("assess.word.points"), heads, rows)

    def verdict(self, shown: Shown) -> Iterator[str]:
        yield say(
            "assess.verdict.all_fire", share=percent(self.reliability), stimulus=shown("all_fire")
        )
        if self.error is not None:
            yield say("assess.verdict.difference", error=shown("error"))

    def formulas(self) -> Iterator[str]:
        yield "P(x) = {1}/{1 + e^{−(x − `midpoint`)/`width`}}; ∑_i~(P(x_i) − p_i)^2 = min"
        yield "`all_fire` = `midpoint` + `width`·ln({R}/{1 − R})"

    def panels(self, names: Mapping[str, str]) -> Iterator[Panel]:
        """One test's curve beside another's, such as up-and-down beside run-down."""
        curves = [self, self.reference] if self.reference else [self]
        ends = [x for each in curves for x in (each.stimuli[0], each.stimuli[-1], each.all_fire)]
        room = (max(ends) - min(ends)) / 25
        x = panels.between(min(ends) - room, max(ends) + room, 2 * panels.POINTS)
        series = [*self._series(x, names["self"], rival=False)]
        if self.reference:
            series += self.reference._series(x, names["reference"], rival=True)
        yield panels.response_panel(panels.across(self.stimulus, x), series)

    def _series(self, x: Array, name: str, rival: bool) -> Iterator[Series]:
        role: Role = "contrast" if rival else "main"
        label, dashes = say("assess.plot.curve_of", name=name), "dashed" if rival else "solid"
        yield panels.line(x, self.curve.response(x), label, role=role, dashes=dashes)
        label = say("assess.plot.points_of", name=name)
        yield Marks(self.stimuli, self.rates, label, role, "square" if rival else "circle", rival)
        label = say("assess.plot.all_fire_of", name=name, value=significant(self.all_fire, 4))
        yield Rules("x", [self.all_fire], label, role, "dash_dot" if rival else "dotted")


@method
def boltzmann(
    source: Record | Fit,
    *,
    grid: Fit | None = None,
    reliability: Level = 0.999,
    reference: Boltzmann | None = None,
) -> Boltzmann:
    """A logistic curve by least squares through the rates of data, or those of a fit."""
    figures = _drawn(LOGISTIC, *_points(source, grid), reliability)
    cautions = [remark("assess.remark.for-comparison")]
    if reference is not None:
        figures["error"] = figures["all_fire"] - reference.all_fire
        if reference.all_fire:
            figures["relative_error"] = figures["error"] / reference.all_fire
        if reference.reliability != reliability:
            own, other = reliability, reference.reliability
            cautions.insert(0, warning("assess.reliabilities-differ", own=own, other=other))
    return Boltzmann(source=source, reference=reference, cautions=tuple(cautions), **figures)


def _points(source: Record | Fit, grid: Fit | None) -> tuple[Array, Array]:
    if isinstance(source, Fit):
        x = np.unique((grid or source).curve.stimulus(_GRID))
        x = x[x > 0]
        rates = source.plain_estimate("source").curve.response(x)
    elif grid is not None:
        raise Refusal.of("assess.refused.grid-with-data", "grid")
    else:
        levels = levels_of(source, LINEAR)
        x, rates = levels.t, levels.rates
    if len(x) < 3:
        raise Refusal.of("assess.refused.too-few-points", "source", count=len(x))
    if not np.any((rates > 0) & (rates < 1)):
        raise Refusal.of("assess.refused.no-rate-between", "source")
    return x, rates


def _drawn(shape: Shape, x: Array, rates: Array, reliability: float) -> dict[str, Any]:
    centre, span = x[np.argmin(abs(rates - 0.5))], x[-1] - x[0]
    if span == np.inf:
        raise OverflowError
    level, slope, squares = _least_squares(shape, (x - centre) / span, rates)
    if slope <= 1e-6 or np.ptp(rates) == 0:
        raise Refusal.of("assess.refused.no-rising-curve", "source")
    if squares >= _squares_of_a_step(rates) * (1 - 1e-9):
        raise Refusal.of("assess.refused.vertical-step", "source")
    curve = Curve(shape, LINEAR, centre - span * level / slope, span / slope)
    return {
        "curve": curve,
        "stimuli": tuple(x.tolist()),
        "rates": tuple(rates.tolist()),
        "reliability": reliability,
        "midpoint": curve.mu,
        "width": curve.sigma,
        "points": len(x),
        "r_squared": 1 - squares / np.sum((rates - rates.mean()) ** 2),
        "all_fire": curve.stimulus(shape.quantile(reliability)),
    }


def _least_squares(shape: Shape, x: Array, rates: Array) -> tuple[float, float, float]:
    """The level and slope of the best F(level + slope x), and its sum of squares."""
    from scipy.optimize import least_squares

    def residuals(line: Any) -> Array:
        checkpoint()
        differences: Array = shape.cdf(line[0] + line[1] * x) - rates
        return differences

    def jacobian(line: Array) -> Array:
        z = line[0] + line[1] * x
        density = shape.cdf(z) * shape.derivatives(z)[0]
        return np.column_stack([density, density * x])

    # The sum of squares can have several hollows, so the descent starts at each steepness.
    middles = np.quantile(x, np.linspace(0, 1, 21))
    steepest = min(8 / np.diff(x).min(), 1e15)
    best = (0.0, 0.0, np.inf)
    for slope in (-4.0, *np.geomspace(1, steepest, 6)):
        lines = [(-slope * middle, slope) for middle in middles]
        start = min(lines, key=lambda line: float(np.sum(residuals(line) ** 2)))
        found = least_squares(
            residuals, start, jacobian, method="lm", ftol=1e-15, xtol=1e-15, gtol=1e-15
        )
        if 2 * found.cost < best[2]:
            best = (found.x[0], found.x[1], 2 * found.cost)
    return best


def _squares_of_a_step(rates: Array) -> float:
    """The least sum of squares of a jump from 0 to 1, which meets the rate at its own level."""
    below = np.concatenate([[0], np.cumsum(rates[:-1] ** 2)])
    above = np.concatenate([np.cumsum((1 - rates[:0:-1]) ** 2)[::-1], [0]])
    return float(np.min(below + above))
