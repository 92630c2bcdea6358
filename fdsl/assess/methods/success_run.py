"""The plan of a go/no-go demonstration test."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from fdsl.assess import panels
from fdsl.assess.counting import (
    chance_of_more,
    chance_of_passing,
    failure_bound,
    failures_allowed,
    formula_of_more,
    reliability_bound,
    require_room_to_fail,
    trials_to_show,
)
from fdsl.assess.outcome import Outcome, Shown, figure
from fdsl.assess.registry import method
from fdsl.base.numerals import significant, told_apart
from fdsl.base.plots import Axis, Panel
from fdsl.base.signatures import Count, Level, Refusal
from fdsl.base.wording import say


@dataclass(frozen=True, kw_only=True, repr=False)
class SuccessRun(Outcome):
    reliability: float = figure(kind="chance")
    confidence: float = figure()
    trials: int = figure()
    failures: int = figure()

    def verdict(self, shown: Shown) -> Iterator[str]:
        confidence = f"{told_apart(100 * self.confidence, 100.0, 4).removesuffix('.00')}%"
        yield say(
            "assess.verdict.success_run",
            trials=self.trials,
            failures=self.failures,
            confidence=confidence,
            reliability=shown("reliability"),
        )

    def formulas(self) -> Iterator[str]:
        yield f"γ = {formula_of_more(self.failures, 'R')}"

    def panels(self, names: Mapping[str, str]) -> Iterator[Panel]:
        """The confidence in the reliability, against the number of trials."""
        x = np.unique(np.rint(np.linspace(self.failures + 1, 2 * self.trials + 2, panels.POINTS)))
        y = np.array([chance_of_more(self.failures, int(n), 1 - self.reliability) for n in x])
        shown = significant(self.reliability, 6)
        label = say("assess.plot.showing", r=shown, failures=self.failures)
        yield Panel(
            Axis(say("assess.plot.trials"), low=0, ticks="counts"),
            Axis(say("assess.plot.confidence"), low=0, high=1.04),
            [panels.line(x, y, label), panels.this_test(self.trials, self.confidence)],
        )


@method
def success_run(
    *,
    reliability: Level | None = None,
    confidence: Level | None = None,
    trials: Count | None = None,
    failures: Count = 0,
) -> SuccessRun:
    """A go/no-go demonstration test: its reliability, confidence, trials or allowed failures."""
    if trials is not None:
        require_room_to_fail(failures, trials)
    complements = {}
    if trials is None and reliability is not None and confidence is not None:
        trials = trials_to_show(1 - reliability, confidence, failures)
    elif reliability is None and trials is not None and confidence is not None:
        reliability = reliability_bound(failures, trials, confidence)
        complements["reliability"] = failure_bound(failures, trials, confidence)
    elif confidence is None and trials is not None and reliability is not None:
        confidence = chance_of_more(failures, trials, 1 - reliability)
        complements["confidence"] = chance_of_passing(failures, trials, 1 - reliability)
    elif trials is not None and reliability is not None and confidence is not None and not failures:
        failures = failures_allowed(1 - reliability, confidence, trials)
    else:
        raise Refusal.of("assess.refused.two-of-three", None)
    return SuccessRun(
        failures=failures,
        reliability=reliability,
        confidence=confidence,
        trials=trials,
        complements=complements,
    )
