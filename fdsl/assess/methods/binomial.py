"""The reliability that a count of trials and failures shows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from fdsl.assess import panels
from fdsl.assess.counting import failure_bound, formula_of_more, reliability_bound, require_trials
from fdsl.assess.outcome import Outcome, Shown, figure, percent
from fdsl.assess.registry import method
from fdsl.base.plots import Axis, Panel
from fdsl.base.signatures import Count, Level
from fdsl.base.wording import say


@dataclass(frozen=True, kw_only=True, repr=False)
class BinomialBound(Outcome):
    trials: int
    failures: int
    confidence: float

    estimate: float = figure()
    reliability: float = figure(kind="chance")
    failure_upper: float = figure(kind="chance")

    def verdict(self, shown: Shown) -> Iterator[str]:
        yield say(
            "assess.verdict.binomial",
            failures=self.failures,
            trials=self.trials,
            confidence=percent(self.confidence),
            reliability=shown("reliability"),
            failure=shown("failure_upper"),
        )

    def formulas(self) -> Iterator[str]:
        yield f"γ = {formula_of_more(self.failures, 'R')}; `failure_upper` = 1 − R"

    def panels(self, names: Mapping[str, str]) -> Iterator[Panel]:
        """The upper bound on the probability of failure, against the confidence."""
        x = np.linspace(min(0.5, self.confidence), max(0.995, self.confidence), panels.POINTS)
        label = say("assess.plot.counts", failures=self.failures, trials=self.trials)
        bounds = panels.line(x, failure_bound(self.failures, self.trials, x), label)
        axes = Axis(say("assess.plot.confidence")), Axis(say("assess.plot.failure_upper"), low=0)
        yield Panel(*axes, [bounds, panels.this_test(self.confidence, self.failure_upper)])


@method
def binomial(*, trials: Count, failures: Count = 0, confidence: Level) -> BinomialBound:
    """The one-sided Clopper-Pearson bound from go/no-go counts."""
    require_trials(trials)
    upper = failure_bound(failures, trials, confidence)
    reliability = reliability_bound(failures, trials, confidence)
    return BinomialBound(
        trials=trials,
        failures=failures,
        confidence=confidence,
        estimate=(trials - failures) / trials,
        reliability=reliability,
        failure_upper=upper,
        complements={
            "estimate": failures / trials,
            "reliability": upper,
            "failure_upper": reliability,
        },
    )
