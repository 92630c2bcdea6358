"""The smallest single sampling plan that meets a producer's and a consumer's risk."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fdsl.assess import panels
from fdsl.assess.counting import chance_of_more, chance_of_passing, drawn_from_lot
from fdsl.assess.outcome import Outcome, Shown, figure, percent
from fdsl.assess.registry import method
from fdsl.assess.search import least_whole
from fdsl.base import limits
from fdsl.base.monitor import checkpoint
from fdsl.base.numerals import compared
from fdsl.base.plots import Axis, Marks, Panel, Series
from fdsl.base.signatures import Count, Level, Probability, Refusal
from fdsl.base.wording import say


class Quality(NamedTuple):
    """A share that is defective; in a `lot`, a whole number of its units."""

    share: float
    lot: int | None

    @classmethod
    def of(cls, share: float, lot: int | None, rounded: Callable[[float], int]) -> Quality:
        return cls(min(rounded(compared(share * lot)), lot) / lot if lot else share, lot)

    def chances(self, trials: int, failures: int) -> tuple[float, float]:
        """That such a lot is accepted, and that it is rejected."""
        if failures >= trials:
            return 1.0, 0.0
        if self.lot:
            return drawn_from_lot(
                failures, min(trials, self.lot), round(self.share * self.lot), self.lot
            )
        return chance_of_passing(failures, trials, self.share), chance_of_more(
            failures, trials, self.share
        )


def _nearest(count: float) -> int:
    return math.floor(count + 0.5)


@dataclass(frozen=True, kw_only=True, repr=False)
class SamplingPlan(Outcome):
    good: float
    bad: float
    lot: int | None
    at: float | None

    trials: int = figure()
    failures: int = figure()
    producer_risk: float = figure(kind="chance")
    consumer_risk: float = figure(kind="chance")
    probability: float | None = figure("at", kind="chance")

    def verdict(self, shown: Shown) -> Iterator[str]:
        yield say("assess.verdict.plan", trials=self.trials, failures=self.failures)
        yield say(
            "assess.verdict.risks",
            good=percent(self.good),
            bad=percent(self.bad),
            producer=shown("producer_risk"),
            consumer=shown("consumer_risk"),
        )
        if self.at is not None:
            yield say(
                "assess.verdict.accepted", share=percent(self.at), probability=shown("probability")
            )

    def formulas(self) -> Iterator[str]:
        term = "{C(D, j)·C(N − D, n − j)}/{C(N, n)}" if self.lot else "C(n, j)·p^j·(1 − p)^{n − j}"
        yield f"L(p) = ∑_{{j ≤ c}}~{term}"
        yield "`producer_risk` = 1 − L(`good`); `consumer_risk` = L(`bad`)"

    def panels(self, names: Mapping[str, str]) -> Iterator[Panel]:
        """The operating characteristic."""
        good, bad = (
            Quality.of(self.good, self.lot, math.floor),
            Quality.of(self.bad, self.lot, math.ceil),
        )
        shares = panels.between(0, min(1, max(1.6 * bad.share, 1.1 * (self.at or 0))))
        lots = sorted({good, bad, *(Quality.of(share, self.lot, _nearest) for share in shares)})
        x, y = np.array([(lot.share, lot.chances(self.trials, self.failures)[0]) for lot in lots]).T
        series: list[Series] = [
            panels.line(x, y, say("assess.plot.plan", trials=self.trials, failures=self.failures)),
            Marks(
                [good.share],
                [1 - self.producer_risk],
                say("assess.plot.good", risk=self.producer_risk),
            ),
            Marks(
                [bad.share],
                [self.consumer_risk],
                say("assess.plot.bad", risk=self.consumer_risk),
                "contrast",
                "square",
            ),
        ]
        if self.at is not None and self.probability is not None:
            label = say("assess.plot.accepted_at", share=self.at, p=self.probability)
            share = Quality.of(self.at, self.lot, _nearest).share
            series.append(Marks([share], [self.probability], label, shape="diamond", hollow=True))
        upwards = Axis(say("assess.plot.accepting"), low=-0.04, high=1.04)
        yield Panel(Axis(say("assess.plot.defective")), upwards, series)


@method
def acceptance(
    *,
    good: Probability,
    bad: Probability,
    producer_risk: Level,
    consumer_risk: Level,
    lot: Count | None = None,
    at: Probability | None = None,
) -> SamplingPlan:
    """The smallest sampling plan that accepts good lots and rejects bad ones, within two risks."""
    if lot == 0:
        raise Refusal.of("assess.refused.too-small", "lot", name="lot", least=1, value=lot)
    good_lot, bad_lot = Quality.of(good, lot, math.floor), Quality.of(bad, lot, math.ceil)
    if good >= bad or good_lot.share >= bad_lot.share:
        raise Refusal.of("assess.refused.not-below", "good", low="good", high="bad")
    trials, failures = _smallest_plan(good_lot, bad_lot, producer_risk, consumer_risk)
    chances = {
        "producer_risk": good_lot.chances(trials, failures)[::-1],
        "consumer_risk": bad_lot.chances(trials, failures),
    }
    if at is not None:
        chances["probability"] = Quality.of(at, lot, _nearest).chances(trials, failures)
    figures: dict[str, Any] = {name: chance for name, (chance, _) in chances.items()}
    complements = {name: other for name, (_, other) in chances.items()}
    return SamplingPlan(
        good=good,
        bad=bad,
        lot=lot,
        at=at,
        trials=trials,
        failures=failures,
        complements=complements,
        **figures,
    )


def _smallest_plan(
    good: Quality, bad: Quality, producer: float, consumer: float
) -> tuple[int, int]:
    """A larger sample can fail again, so the size cannot be found by bisection.

    But the consumer needs more trials for more failures, and the producer more failures for more
    trials. Meeting each in turn, from below, therefore passes over no plan.
    """

    def trials_for(failures: int, least: int) -> int | None:
        return least_whole(
            lambda n: compared(bad.chances(n, failures)[0]) <= compared(consumer), least
        )

    def failures_for(trials: int, least: int) -> int | None:
        return least_whole(
            lambda c: compared(good.chances(trials, c)[1]) <= compared(producer), least
        )

    trials: int | None = 1
    failures = 0
    while (
        failures <= limits.ACCEPTED_FAILURES and trials and (trials := trials_for(failures, trials))
    ):
        checkpoint()
        allowed = failures_for(trials, failures) or 0
        if allowed == failures:
            return trials, failures
        failures = allowed
    raise Refusal.of("assess.refused.endless-plan", "bad", most=limits.ACCEPTED_FAILURES)
