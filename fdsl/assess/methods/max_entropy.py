"""The test at a raised load, which shows a reliability with fewer trials."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from fdsl.assess import panels
from fdsl.assess.counting import require_trials
from fdsl.assess.outcome import Outcome, Shown, figure, percent, remark
from fdsl.assess.registry import method
from fdsl.base.plots import Axis, Panel
from fdsl.base.signatures import Count, Level, Positive, Refusal
from fdsl.base.wording import say


@dataclass(frozen=True, kw_only=True, repr=False)
class RaisedLoadTest(Outcome):
    confidence: float
    factor: float
    variation: float

    trials: int = figure()
    reliability: float = figure(kind="chance")
    test_reliability: float = figure(kind="chance")

    def verdict(self, shown: Shown) -> Iterator[str]:
        yield say(
            "assess.verdict.raised_load",
            trials=self.trials,
            factor=self.factor,
            confidence=percent(self.confidence),
            reliability=shown("reliability"),
        )

    def formulas(self) -> Iterator[str]:
        yield "R_test = Φ(K·Φ^{−1}(R) − {K − 1}/{C}); n = ⌈{ln(1 − γ)}/{ln~R_test}⌉"

    def panels(self, names: Mapping[str, str]) -> Iterator[Panel]:
        """How the number of tests depends on the coefficient of variation."""
        u = special.ndtri(self.reliability)
        x = panels.between(0.85 * self.variation, 1.15 * self.variation)
        x = x[x * u < 1]
        log_passing = special.log_ndtr(self.factor * u - (self.factor - 1) / x)
        trials = np.maximum(1, math.log1p(-self.confidence) / log_passing)
        panels.require_drawable(0, trials.max(initial=0))
        curve = panels.line(x, trials, say("assess.plot.raised_load", factor=self.factor))
        axes = Axis(say("assess.plot.variation")), Axis(say("assess.plot.trials"), logarithmic=True)
        yield Panel(*axes, [curve, panels.this_test(self.variation, self.trials)])


@method
def max_entropy(
    *,
    reliability: Level | None = None,
    trials: Count | None = None,
    confidence: Level,
    factor: Positive,
    variation: Positive,
) -> RaisedLoadTest:
    """How many tests at a raised load, none responding, show a reliability at the service load."""
    if factor < 1:
        raise Refusal.of("assess.refused.load-not-raised", "factor", factor=factor)
    shift, log_risk = (factor - 1) / variation, math.log1p(-confidence)
    if shift == math.inf:
        raise OverflowError
    if reliability is not None and trials is None:
        u = float(special.ndtri(reliability))
        _require_positive_load(u, variation)
        log_passing = float(special.log_ndtr(factor * u - shift))
        trials = max(1, math.ceil(log_risk / log_passing * (1 - 1e-13)))
    elif trials is not None and reliability is None:
        require_trials(trials)
        log_passing = log_risk / trials
        u = (float(special.ndtri_exp(log_passing)) + shift) / factor
        _require_positive_load(u, variation)
        reliability = float(special.ndtr(u))
    else:
        raise Refusal.of("assess.refused.one-of-two", None)
    return RaisedLoadTest(
        confidence=confidence,
        factor=factor,
        variation=variation,
        trials=trials,
        reliability=reliability,
        test_reliability=math.exp(log_passing),
        cautions=(remark("assess.remark.assumed-variation"),),
        complements={"reliability": special.ndtr(-u), "test_reliability": -math.expm1(log_passing)},
    )


def _require_positive_load(u: float, variation: float) -> None:
    if variation * u >= 1:
        raise Refusal.of(
            "assess.refused.no-positive-load", "variation", variation=variation, u=u, most=1 / u
        )
