"""A constant failure rate from a count of failures, with its chi-square bounds."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy import special

from fdsl.assess import panels
from fdsl.assess.outcome import Outcome, Shown, figure, percent, remark
from fdsl.assess.registry import method
from fdsl.base.plots import Axis, Panel
from fdsl.base.signatures import Count, Level, NonNegative, Positive, Refusal
from fdsl.base.wording import say

Termination = Literal["time", "failure"]


@dataclass(frozen=True, kw_only=True, repr=False)
class FailureRate(Outcome):
    failures: int
    exposure: float
    confidence: float
    terminated: Termination
    at: float | None
    exposure_unit: str | None

    estimate: float = figure(kind="rate")
    upper: float = figure(kind="rate")
    lower: float = figure(kind="rate")
    mtbf: float | None = figure(needs="assess.needs.failures", kind="time")
    mtbf_lower: float = figure(kind="time")
    mtbf_upper: float | None = figure(needs="assess.needs.failures", kind="time")
    failure_upper: float | None = figure("at", kind="tail_area")

    @property
    def unit(self) -> str | None:
        return self.exposure_unit

    def verdict(self, shown: Shown) -> Iterator[str]:
        confidence = percent(self.confidence)
        yield say(
            "assess.verdict.rate",
            failures=self.failures,
            exposure=self.measured(self.exposure),
            confidence=confidence,
            upper=shown("upper"),
            mtbf=shown("mtbf_lower"),
        )
        if self.at is not None:
            yield say(
                "assess.verdict.failure_within",
                time=self.measured(self.at),
                probability=shown("failure_upper"),
            )

    def formulas(self) -> Iterator[str]:
        degrees = "2f + 2" if self.terminated == "time" else "2f"
        yield f"`estimate` = {{f}}/{{E}}; `upper` = {{χ^2(γ, {degrees})}}/{{2E}}"
        yield "`lower` = {χ^2(1 − γ, 2f)}/{2E}"
        if self.at is not None:
            yield "`failure_upper` = 1 − exp(−`upper`·`at`)"

    def panels(self, names: Mapping[str, str]) -> Iterator[Panel]:
        """The upper bound against the confidence."""
        x = np.linspace(min(0.5, self.confidence), max(0.995, self.confidence), panels.POINTS)
        bounds = _most_expected(self.failures, self.terminated, x) / self.exposure
        panels.require_drawable(0, bounds[-1])
        label = say(
            "assess.plot.exposure", failures=self.failures, exposure=self.measured(self.exposure)
        )
        axes = Axis(say("assess.plot.confidence")), Axis(say("assess.plot.rate_upper"), low=0)
        yield Panel(
            *axes, [panels.line(x, bounds, label), panels.this_test(self.confidence, self.upper)]
        )


@method
def rate(
    *,
    failures: Count,
    exposure: Positive,
    confidence: Level,
    terminated: Termination = "time",
    at: NonNegative | None = None,
    unit: Literal["hours", "days", "months", "years"] | None = None,
) -> FailureRate:
    """A constant failure rate and the MTBF, with their bounds, from failures in an exposure."""
    if terminated == "failure" and not failures:
        raise Refusal.of("assess.refused.no-last-failure", "terminated")
    upper = float(_most_expected(failures, terminated, confidence)) / exposure
    lower = float(special.gammainccinv(float(failures), confidence)) / exposure if failures else 0.0
    if upper == math.inf:
        raise OverflowError
    figures: dict[str, Any] = (
        {"mtbf": exposure / failures, "mtbf_upper": 1 / lower} if failures else {}
    )
    if at is not None:
        figures["failure_upper"] = -math.expm1(-upper * at)
        figures["complements"] = {"failure_upper": math.exp(-upper * at)}
    return FailureRate(
        failures=failures,
        exposure=exposure,
        confidence=confidence,
        terminated=terminated,
        at=at,
        exposure_unit=unit,
        estimate=failures / exposure,
        upper=upper,
        lower=lower,
        mtbf_lower=1 / upper,
        cautions=(remark("assess.remark.constant-rate"),),
        **figures,
    )


def _most_expected(failures: int, terminated: Termination, confidence: Any) -> Any:
    """The bound on the expected number of failures: half the chi-square quantile."""
    return special.gammaincinv(failures + float(terminated == "time"), confidence)
