"""The Dixon-Mood estimate from an up-and-down (Bruceton) test."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from fdsl.assess.curve import NORMAL, SCALES, Array, Curve, Scale, ScaleName
from fdsl.assess.estimate import Estimate
from fdsl.assess.fit import Fit, Question
from fdsl.assess.fit_panels import stimulus_upwards
from fdsl.assess.information import dixon_mood_factors
from fdsl.assess.outcome import Caution, figure, warning
from fdsl.assess.record import Record, runs_backwards
from fdsl.assess.registry import method
from fdsl.assess.shots import Shots, by_level, groups_of, require_both_outcomes
from fdsl.base.numerals import compared
from fdsl.base.plots import Axis, Bar, Bars, Panel, Series
from fdsl.base.signatures import Level, Positive, Refusal
from fdsl.base.wording import say

_LEAST_SPREAD = 0.3
_FATIGUE_SIGMA = 0.53
_GOOD_STEPS = (0.5, 2.0)
_DERIVATION = (
    "μ = `origin` + d·(mean(i) ± {1}/{2}); M = var(i); σ = 1.62·d·(M + 0.029)",
    "se_μ = {G·σ}/{√{`n_effective`}}; se_σ = {H·σ}/{√{`n_effective`}}",
)


@dataclass(frozen=True, kw_only=True, repr=False)
class StaircaseFit(Fit):
    step: float = figure()
    spread: float = figure()
    G: float = figure()
    H: float = figure()

    def _shot_panels(self) -> list[Panel]:
        return super()._shot_panels() or [self._tally()]

    def _tally(self) -> Panel:
        """What is left of a staircase when only the counts were kept."""
        levels = self.estimate.levels
        half = np.diff(levels.t).min() * 0.3
        below, at, above = (self.curve.scale.back(levels.t + d).tolist() for d in (-half, 0, half))
        responses = [Bar(0, *b) for b in zip(levels.responses.tolist(), at, above, strict=True)]
        failures = [Bar(0, *b) for b in zip(levels.failures.tolist(), below, at, strict=True)]
        series: list[Series] = [
            Bars(responses, say("assess.plot.responded"), "contrast"),
            Bars(failures, say("assess.plot.failed"), hollow=True),
        ]
        return stimulus_upwards(self, Axis(say("assess.plot.shots"), low=0, ticks="counts"), series)


class _Ladder(NamedTuple):
    scale: Scale
    origin: float
    step: float

    def rungs(self, t: Array) -> Array:
        return np.rint((t - self.origin) / self.step)

    def stimulus(self, rung: float) -> float:
        return float(self.scale.back(self.origin + rung * self.step))


@method
def up_and_down(
    data: Record,
    *,
    scale: ScaleName = "linear",
    origin: float | None = None,
    step: Positive | None = None,
    bias: Positive = 1,
    reliability: Level | None = None,
    confidence: Level | None = None,
    at: float | None = None,
    bound: Literal["standard"] = "standard",
) -> StaircaseFit:
    """The Dixon-Mood estimate of a normal response curve, from an up-and-down test."""
    groups = groups_of(data, SCALES[scale])
    levels = by_level(*groups.values())
    require_both_outcomes(levels)
    if runs_backwards(data.rows):
        raise Refusal.of("assess.refused.backwards", "data")
    ladder = _ladder(levels, SCALES[scale], origin, step)
    _require_on_ladder(data, ladder)

    by_responses = levels.responses.sum() <= levels.failures.sum()
    rarer = levels.responses if by_responses else levels.failures
    rungs = ladder.rungs(levels.t)
    mean = np.average(rungs, weights=rarer)
    spread = np.average((rungs - mean) ** 2, weights=rarer)
    mu = ladder.origin + ladder.step * (mean - 0.5 if by_responses else mean + 0.5)
    curve = Curve(NORMAL, ladder.scale, mu, 1.62 * ladder.step * (spread + 0.029) * bias)

    estimate = Estimate.from_shots(curve, data, tuple(groups.values()))
    g, h = dixon_mood_factors(curve, ladder.step, ladder.origin)
    unit = curve.sigma / math.sqrt(rarer.sum())
    return StaircaseFit.of(
        replace(estimate, se_mu=g * unit, se_sigma=h * unit),
        Question(reliability, confidence, at, bound),
        [*_doubts(ladder.step, spread, curve.sigma), *_imbalances(groups, ladder)],
        derivation=_DERIVATION,
        bias=bias,
        step=ladder.step,
        spread=spread,
        G=g,
        H=h,
    )


def _ladder(levels: Shots, scale: Scale, origin: float | None, step: float | None) -> _Ladder:
    if len(levels.t) < 2:
        raise Refusal.of("assess.refused.one-level", "data")
    step = step or (levels.t[-1] - levels.t[0]) / (len(levels.t) - 1)
    return _Ladder(scale, levels.t[0] if origin is None else origin, step)


def _require_on_ladder(data: Record, ladder: _Ladder) -> None:
    t = ladder.scale.forward(np.array([row.stimulus for row in data.rows], dtype=float))
    rungs = ladder.rungs(t)
    astray = abs((t - ladder.origin) / ladder.step - rungs) > 0.25 + 1e-9
    for index in map(int, np.flatnonzero(astray)):
        if data.rows[index].trials:
            raise Refusal.of(
                "assess.refused.unequal-steps",
                "data",
                place=data.place_of(index),
                stimulus=data.rows[index].stimulus,
                level=ladder.stimulus(rungs[index]),
            )


def _doubts(step: float, spread: float, sigma: float) -> Iterator[Caution]:
    if compared(spread) < _LEAST_SPREAD:
        yield warning("assess.small-spread", spread=spread, sigma=_FATIGUE_SIGMA * step)
    if not _GOOD_STEPS[0] <= step / sigma <= _GOOD_STEPS[1]:
        yield warning("assess.unsuitable-step", ratio=step / sigma)


def _imbalances(groups: dict[str | None, Shots], ladder: _Ladder) -> Iterator[Caution]:
    """A run goes down from a level as often as it comes up to it, give or take one."""
    for name, shots in groups.items():
        down: Counter[float] = Counter()
        up: Counter[float] = Counter()
        for rung, trials, responses in zip(ladder.rungs(shots.t), *shots[1:], strict=True):
            down[rung] += int(responses)
            up[rung + 1] += int(trials - responses)
        for rung in sorted(down.keys() | up.keys()):
            if abs(down[rung] - up[rung]) > 1:
                yield warning(
                    "assess.not-up-and-down",
                    where=say("assess.word.these_shots")
                    if name is None
                    else say("assess.word.group_shots", name=name),
                    responses=down[rung],
                    level=ladder.stimulus(rung),
                    failures=up[rung],
                )
                break
