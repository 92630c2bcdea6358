"""Reliability shown by counting: what a test shows, and how large it must be."""

from __future__ import annotations

import math
from dataclasses import dataclass

from scipy import special

from fdsl.assess.counting import (
    chance_of_more,
    chance_of_passing,
    failure_bound,
    reliability_bound,
    require_room_to_fail,
    require_trials,
    trials_to_show,
)
from fdsl.assess.outcome import Outcome, figure, remark
from fdsl.assess.registry import method
from fdsl.base.signatures import Count, Level, Positive, Refusal


@dataclass(frozen=True, kw_only=True, repr=False)
class BinomialBound(Outcome):
    trials: int
    failures: int
    confidence: float

    estimate: float = figure()
    reliability: float = figure(kind="chance")
    failure_upper: float = figure(kind="chance")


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


@dataclass(frozen=True, kw_only=True, repr=False)
class SuccessRun(Outcome):
    failures: int

    reliability: float = figure(kind="chance")
    confidence: float = figure()
    trials: int = figure()


@method
def success_run(
    *,
    reliability: Level | None = None,
    confidence: Level | None = None,
    trials: Count | None = None,
    failures: Count = 0,
) -> SuccessRun:
    """A go/no-go demonstration test: the third of reliability, confidence and trials, from two."""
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
    else:
        raise Refusal.of("assess.refused.two-of-three", None)
    return SuccessRun(
        failures=failures,
        reliability=reliability,
        confidence=confidence,
        trials=trials,
        complements=complements,
    )


@dataclass(frozen=True, kw_only=True, repr=False)
class RaisedLoadTest(Outcome):
    confidence: float
    factor: float
    variation: float

    trials: int = figure()
    reliability: float = figure(kind="chance")
    test_reliability: float = figure(kind="chance")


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
        raise Refusal.of("assess.refused.no-positive-load", "variation", variation=variation, u=u, most=1 / u)
