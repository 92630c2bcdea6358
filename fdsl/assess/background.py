"""A response curve with a background: P = c + (1 - c) F, where c responds with no stimulus."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

import numpy as np

from fdsl.assess.curve import Array, Curve
from fdsl.assess.estimate import Bound, BoundName, Estimate
from fdsl.assess.information import Information
from fdsl.assess.plateaus import Plateaus, likeliest, slope_of
from fdsl.assess.record import Record
from fdsl.assess.search import first_beyond, summits
from fdsl.assess.shots import Shots, by_level
from fdsl.base.signatures import Refusal

_LAST_SCORE = 36.0
_FARTHEST = 1e6
_HALVINGS = 24
_ON_THE_RISE = 1e-4


@dataclass(frozen=True)
class BackgroundEstimate(Estimate):
    """`groups` hold the rows that had a stimulus, and `controls` the others, at t = -inf."""

    parameters: ClassVar[int] = 3

    background: float = 0.0
    controls: tuple[Shots, ...] = field(default=(), compare=False)

    @property
    def rows(self) -> Shots:
        return Shots(*map(np.concatenate, zip(*self.controls, *self.groups, strict=True)))

    @property
    def formula(self) -> str:
        return self.curve.formula.replace("P(x) = ", "P(x) = c + (1 − c)·")

    @property
    def information(self) -> Information:
        """What is left for mu and sigma once c is estimated too. At c = 0 it is held there."""
        shape, levels, c = self.curve.shape, self._standard_levels, self.background
        if not c:
            return super().information
        z = np.where(np.isfinite(levels.t), levels.t, 0.0)
        density = (1 - c) * shape.cdf(levels.t) * shape.derivatives(z)[0]
        slopes = np.array([density, density * z, shape.cdf(-levels.t)])
        respond, fail = Plateaus(floor=c).chances(shape, levels.t)
        whole = (slopes * levels.trials / np.fmax(respond * fail, 1e-300)) @ slopes.T
        (total, moment), (_, square) = whole[:2, :2] - np.outer(*[whole[2, :2]] * 2) / whole[2, 2]
        return Information(total, moment / total, square - moment**2 / total)

    def chances(self, t: Array) -> tuple[Array, Array]:
        respond, fail = super().chances(t)
        return self.background + (1 - self.background) * respond, (1 - self.background) * fail

    def score(self, z: Any) -> Any:
        return _shifted(self.curve, z, self.background) if self.background else z

    def check_suits(self, bound: BoundName) -> None:
        if bound == "calibrated":
            raise Refusal.of(
                "assess.refused.not-with", "bound", one="bound = calibrated", other="background"
            )

    def z_limits(self, bound: Bound, z: Array) -> tuple[Array, Array]:
        if bound.name != "profile":
            raise Refusal.of("assess.refused.background-probability", "bound", bound=bound.name)
        cutoff, start = self.ratio_cutoff(bound), np.clip(self.score(z), -_LAST_SCORE, _LAST_SCORE)

        def beyond(score: Array) -> Any:
            held = np.clip(score, -_LAST_SCORE, _LAST_SCORE)
            chance = self.curve.shape.cdf(held)
            root = self._root(z, chance, lambda c: _shifted(self.curve, held, -c / (1 - c)))
            return (abs(score) > _LAST_SCORE) | (root > cutoff)

        lower, upper = (
            first_beyond(beyond, start, np.full_like(z, way), _HALVINGS) for way in (-0.5, 0.5)
        )
        return np.minimum(lower, self.score(z)), np.maximum(upper, self.score(z))

    def _highest_quantile(self, bound: Bound, u: float) -> float:
        if bound.name != "profile":
            return super()._highest_quantile(bound, u)
        cutoff, start = self.ratio_cutoff(bound), np.array([u])

        def beyond(q: Array) -> Any:
            return (q < _FARTHEST) & (self.root_at(np.minimum(q, _FARTHEST), u) > cutoff)

        return float(first_beyond(beyond, start, self.information.quantile_error(start))[0])

    def root_at(self, q: Array, u: float) -> Array:
        """The likelihood ratio's root, for curves whose F has z = u at each q."""
        return self._root(q, 1.0, lambda c: u)

    @property
    def _standard_levels(self) -> Shots:
        levels = by_level(self.rows)
        return levels._replace(t=(levels.t - self.curve.mu) / self.curve.sigma)

    def _root(self, q: Array, most: Any, z_at_q: Callable[[Array], Any]) -> Array:
        """The likelihood ratio's root, for curves with c up to `most` and this z at each q."""
        shape, levels = self.curve.shape, self._standard_levels

        def height(points: Array) -> Array:
            slope, c = slope_of(points[..., 0]), most * np.sin(points[..., 1]) ** 2
            return Plateaus(z_at_q(c) - slope * q, slope, c).log_likelihood(shape, levels)

        angle = np.arcsin(np.sqrt(np.clip(self.background / most, 0.01, 0.9)))
        through_centre = np.log(np.clip(np.nan_to_num(abs(z_at_q(0 * q) / q), nan=1), 1e-9, 10))
        starts = [np.broadcast_arrays(slope, angle) for slope in (0 * q, through_centre)]
        _, heights = summits(height, np.moveaxis(np.array(starts), 1, -1), 1e-6)
        best = Plateaus(floor=self.background).log_likelihood(shape, levels)
        root: Array = np.sqrt(2 * np.maximum(best - heights.max(axis=0), 0))
        return root


def _shifted(curve: Curve, z: Any, c: Any) -> Any:
    """The z at which F is c + (1 - c) F(z), taken from the nearer tail."""
    shape = curve.shape
    respond, fail = np.fmax(c + (1 - c) * shape.cdf(z), 1e-300), (1 - c) * shape.cdf(-z)
    return np.where(respond < 0.5, shape.quantile(respond), -shape.quantile(fail))[()]


def stimulated(record: Record) -> Record:
    """Without the rows at a stimulus of 0."""
    rows = [row._replace(place=record.place_of(n)) for n, row in enumerate(record.rows)]
    if not any(row.stimulus and row.trials for row in rows):
        raise Refusal.of("assess.refused.no-rise-above-background", "data")
    return replace(record, rows=tuple(row for row in rows if row.stimulus))


def with_background(first: Estimate, record: Record) -> BackgroundEstimate:
    """The fit to the whole record, from the `first` one to its `stimulated` rows."""
    zeros = [(-np.inf, *row[1:3]) for row in record.rows if row.trials and not row.stimulus]
    controls = (Shots(*np.array(zeros, dtype=float).T),) if zeros else ()
    counted = BackgroundEstimate.from_shots(first.curve, record, first.groups)
    start = replace(counted, controls=controls, fitting=first.fitting)
    shape, scale, mu, sigma = first.curve
    levels = start._standard_levels
    if len(levels.t) < start.parameters:
        raise Refusal.of("assess.refused.no-rise-above-background", "data")
    best, _ = likeliest(shape, levels, floor=True, ceiling=False, least_gain=1e-13)
    z = best.level + best.slope * levels.t
    if np.sum(shape.cdf(-abs(z)) > _ON_THE_RISE) < 2 or best.slope < _ON_THE_RISE:
        raise Refusal.of("assess.refused.no-rise-above-background", "data")
    curve = Curve(shape, scale, mu - sigma * best.level / best.slope, sigma / best.slope)
    return replace(start, curve=curve, background=round(best.floor, 12)).with_errors()
