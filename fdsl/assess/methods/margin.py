"""The margin of a rated stimulus over the all-fire bound, and the producer's risk."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from fdsl.assess.counting import (
    chance_of_more,
    chance_of_passing,
    failure_bound,
    require_room_to_fail,
    trials_to_show,
)
from fdsl.assess.estimate import Bound, BoundName, Estimate
from fdsl.assess.fit import Fit
from fdsl.assess.fitting import reshaped
from fdsl.assess.outcome import Caution, Outcome, figure, remark, warning
from fdsl.assess.registry import method
from fdsl.base.numerals import compared, significant, told_apart
from fdsl.base.signatures import Count, Level, Positive, Refusal


class Acceptance(NamedTuple):
    """The rating, the acceptance test, and what is asked about them."""

    rated: float
    reliability: float
    bound: Bound
    stated_upper: float | None
    trials: int
    failures: int
    at_margin: float | None
    risk: float | None

    def risk_at(self, estimate: Estimate, stimulus: Any) -> Any:
        """The chance that a lot with this curve fails the test at this stimulus."""
        return chance_of_more(self.failures, self.trials, estimate.curve.failure(stimulus))


@dataclass(frozen=True, kw_only=True, repr=False)
class Margin(Outcome):
    estimate: Estimate
    acceptance: Acceptance

    all_fire: float = figure(kind="position", in_tail=True)
    all_fire_upper: float = figure(kind="position", is_bound=True, in_tail=True)
    margin: float = figure(in_tail=True)
    trials: int = figure()
    failure_probability: float = figure(kind="chance", in_tail=True)
    producer_risk: float = figure(kind="chance", in_tail=True)
    risk_at_margin: float | None = figure("at_margin", needs="assess.needs.finite_bound", kind="chance")
    rated_needed: float | None = figure("risk", kind="position")
    margin_needed: float | None = figure("risk", needs="assess.needs.finite_bound")

    def extrapolated(self) -> set[str]:
        rated, at_margin = self.acceptance.rated, self.acceptance.at_margin
        stimuli = {
            "all_fire": self.all_fire,
            "all_fire_upper": self.all_fire_upper,
            "failure_probability": rated,
            "producer_risk": rated,
            "risk_at_margin": at_margin and at_margin * self.all_fire_upper,
            "rated_needed": self.rated_needed,
        }
        return {name for name, x in stimuli.items() if x and self.estimate.is_untested(x)}

    def with_other_distribution(self) -> Margin:
        return _assessed(reshaped(self.estimate), self.acceptance)


@method
def margin(
    fit: Fit,
    *,
    rated: Positive,
    reliability: Level,
    confidence: Level,
    bound: BoundName = "standard",
    all_fire_upper: Positive | None = None,
    trials: Count | None = None,
    failures: Count = 0,
    at_margin: Positive | None = None,
    risk: Level | None = None,
    seed: Count = 0,
) -> Margin:
    """The rating as a multiple of the all-fire bound, and the risk of failing acceptance."""
    if trials is None:
        trials = trials_to_show(1 - reliability, confidence, failures)
    require_room_to_fail(failures, trials)
    kind = Bound(bound, confidence, seed)
    return _assessed(
        fit.estimate,
        Acceptance(rated, reliability, kind, all_fire_upper, trials, failures, at_margin, risk),
    )


def _assessed(estimate: Estimate, test: Acceptance) -> Margin:
    curve = estimate.curve
    u = float(curve.shape.quantile(test.reliability))
    all_fire = float(curve.stimulus(u))
    upper, cautions = _upper_bound(estimate, test, u)
    if compared(upper) < compared(all_fire) and test.stated_upper:
        stated, point = told_apart(upper, all_fire), told_apart(all_fire, upper)
        cautions.append(warning("assess.bound-below-estimate", bound=stated, estimate=point))
    if compared(test.rated / upper) < 1:
        cautions.append(warning("assess.no-margin", margin=told_apart(test.rated / upper, 1.0)))

    asked: dict[str, Any] = {}
    if test.at_margin is not None and upper < math.inf:
        asked["risk_at_margin"] = test.risk_at(estimate, test.at_margin * upper)
    if test.risk is not None:
        q = failure_bound(test.failures, test.trials, test.risk)
        asked["rated_needed"] = curve.stimulus(-curve.shape.quantile(q))
        if upper < math.inf:
            asked["margin_needed"] = asked["rated_needed"] / upper
    failure = curve.failure(test.rated)
    return Margin(
        estimate=estimate,
        acceptance=test,
        all_fire=all_fire,
        all_fire_upper=upper,
        margin=test.rated / upper,
        trials=test.trials,
        failure_probability=failure,
        producer_risk=test.risk_at(estimate, test.rated),
        cautions=(*cautions, remark("assess.remark.fit-taken-as-true")),
        complements={
            "failure_probability": curve.response(test.rated),
            "producer_risk": chance_of_passing(test.failures, test.trials, failure),
        },
        **asked,
    )


def _upper_bound(estimate: Estimate, test: Acceptance, u: float) -> tuple[float, list[Caution]]:
    if test.stated_upper is not None:
        return test.stated_upper, []
    if not estimate.has_bounds:
        raise Refusal.of("assess.refused.no-all-fire-bound", "fit")
    estimate.check_suits(test.bound.name)
    upper = estimate.upper_stimulus(test.bound, u)
    if upper <= 0:
        raise Refusal.of("assess.refused.bound-not-positive", "fit", bound=upper)
    endless = [warning("assess.no-finite-bound", field="all_fire_upper")] if upper == math.inf else []
    return upper, endless + estimate.cautions_on(test.bound)
