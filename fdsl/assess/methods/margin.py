"""The margin of a rated stimulus over the all-fire bound, and the producer's risk."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from fdsl.assess import panels
from fdsl.assess.counting import (
    chance_of_more,
    chance_of_passing,
    failure_bound,
    formula_of_more,
    require_room_to_fail,
    trials_to_show,
)
from fdsl.assess.curve import Array
from fdsl.assess.estimate import BOUND_FORMULAS, Bound, BoundName, Estimate
from fdsl.assess.fit import Fit
from fdsl.assess.fitting import reshaped
from fdsl.assess.outcome import (
    Alternative,
    Caution,
    Outcome,
    Shown,
    figure,
    percent,
    remark,
    warning,
)
from fdsl.assess.registry import method
from fdsl.base.numerals import compared, told_apart
from fdsl.base.plots import Axis, Marks, Panel, Rules
from fdsl.base.signatures import Count, Level, Positive, Refusal
from fdsl.base.wording import say

_SMALLEST_RISK = 1e-30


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
    failure_probability: float = figure(kind="tail_area", in_tail=True)
    producer_risk: float = figure(kind="tail_area", in_tail=True)
    risk_at_margin: float | None = figure(
        "at_margin", needs="assess.needs.finite_bound", kind="tail_area"
    )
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

    def _under_other_distribution(self) -> Alternative:
        other = _assessed(reshaped(self.estimate), self.acceptance)
        return Alternative(other, other.estimate.curve.shape.title, bool(self.estimate.fitting))

    @property
    def unit(self) -> str | None:
        return self.estimate.unit

    @property
    def bound_kind(self) -> str | None:
        return self.acceptance.bound.said("assess.word.bound")

    @property
    def location(self) -> tuple[float, float]:
        return self.estimate.curve.location

    def verdict(self, shown: Shown) -> Iterator[str]:
        test = self.acceptance
        goal = {"share": percent(test.reliability), "confidence": percent(test.bound.confidence)}
        if self.all_fire_upper == math.inf:
            yield say("assess.verdict.no_all_fire", **goal)
        else:
            yield say(
                "assess.verdict.margin",
                rated=self.measured(test.rated),
                margin=shown("margin"),
                stimulus=shown("all_fire_upper"),
                **goal,
            )
        yield say("assess.verdict.producer_risk", trials=self.trials, risk=shown("producer_risk"))

    def formulas(self) -> Iterator[str]:
        yield self.estimate.curve.formula
        if self.acceptance.stated_upper is None:
            yield BOUND_FORMULAS[self.acceptance.bound.name]
            yield "u = F^{−1}(R); `all_fire_upper` = g^{−1}(q)"
        yield "`margin` = {`rated`}/{`all_fire_upper`}"
        yield f"`producer_risk` = {formula_of_more(self.acceptance.failures, 'p')}; p = P(`rated`)"

    def panels(self, names: Mapping[str, str]) -> Iterator[Panel]:
        """The producer's risk against the margin, or under an infinite bound the stimulus."""
        test, finite = self.acceptance, self.all_fire_upper < math.inf
        stimuli, unit = self._stimuli_shown(), self.all_fire_upper if finite else 1.0
        x, rated, risk = stimuli / unit, test.rated / unit, self.producer_risk
        risks = (test.risk_at(each, stimuli) for each in (self.estimate, reshaped(self.estimate)))
        series = panels.under_both_shapes(self.estimate.curve, x, *risks)
        lowest = max(min(risk, test.risk or 1, 0.1) / 100, _SMALLEST_RISK)
        label, off_scale = say("assess.plot.rated", x=rated, risk=risk), risk < lowest
        series.append(
            Marks([rated], [max(risk, lowest)], label, shape="down" if off_scale else "circle")
        )
        if test.at_margin is not None and (risk_there := self.risk_at_margin) is not None:
            label = say("assess.plot.at_margin", x=test.at_margin, risk=risk_there)
            series.append(Marks([test.at_margin], [risk_there], label, shape="square", hollow=True))
        if test.risk is not None:
            label = say("assess.plot.risk_allowed", risk=test.risk)
            series.append(Rules("y", [test.risk], label, dashes="dotted"))
        across = panels.across(say("assess.plot.margin") if finite else self.stimulus, x)
        yield Panel(across, Axis(say("assess.plot.risk"), True, lowest, 2), series)

    def _stimuli_shown(self) -> Array:
        test, upper = self.acceptance, self.all_fire_upper
        marks = [test.rated, self.all_fire, self.rated_needed, upper, (test.at_margin or 0) * upper]
        shown = [x for x in marks if x and 0 < x < math.inf]
        room = (max(shown) - min(shown)) / 8 or max(shown) / 8
        return panels.between(max(min(shown) - room, min(shown) / 2), max(shown) + room)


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
    test = Acceptance(rated, reliability, kind, all_fire_upper, trials, failures, at_margin, risk)
    return _assessed(fit.plain_estimate("fit"), test)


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
    cautions = estimate.cautions_on(test.bound)
    if upper == math.inf:
        cautions.insert(0, warning("assess.no-finite-bound", field="all_fire_upper"))
    return upper, cautions
