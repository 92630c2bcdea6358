"""The environment coefficient, which converts between tests in two environments."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from fdsl.assess import panels
from fdsl.assess.counting import failure_bound, require_trials, trials_to_show
from fdsl.assess.curve import Curve
from fdsl.assess.estimate import Estimate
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
from fdsl.base.numerals import compared, significant, told_apart
from fdsl.base.plots import Axis, Line, Marks, Panel, Rules, Series
from fdsl.base.signatures import Count, Level, Positive, Refusal
from fdsl.base.wording import say


class Environments(NamedTuple):
    harsh: Estimate
    reference: Estimate
    at: float


@dataclass(frozen=True, kw_only=True, repr=False)
class EnvironmentCoefficient(Outcome):
    environments: Environments | None
    goal: float | None = None
    confidence: float | None = None

    harsh_failure: float | None = figure(needs="assess.needs.two_fits", kind="chance")
    reference_failure: float | None = figure(needs="assess.needs.two_fits", kind="chance")
    coefficient: float = figure(in_tail=True)
    harsh_reliability: float | None = figure("reliability", kind="chance")
    trials_needed: int | None = figure("reliability", "confidence")
    reference_trials_needed: int | None = figure("reliability", "confidence")
    equivalent_trials: float | None = figure("trials")
    converted_reliability: float | None = figure("trials", "confidence", kind="chance")
    quadratic_a: float | None = figure("over")
    quadratic_b: float | None = figure("over")
    quadratic_c: float | None = figure("over")

    def extrapolated(self) -> set[str]:
        if self.environments is None:
            return set()
        harsh, reference, at = self.environments
        tails = {"harsh_failure": harsh, "reference_failure": reference}
        untested = {name for name, estimate in tails.items() if estimate.is_untested(at)}
        return untested | {"coefficient"} if untested else untested

    def _under_other_distribution(self) -> Alternative | None:
        if self.environments is None:
            return None
        harsh, reference, at = self.environments
        if harsh.curve.shape != reference.curve.shape:
            return None
        both = Environments(reshaped(harsh), reshaped(reference), at)
        other = EnvironmentCoefficient(environments=both, **_tails(both))
        refitted = bool(harsh.fitting and reference.fitting)
        return Alternative(other, both.harsh.curve.shape.title, refitted)

    @property
    def unit(self) -> str | None:
        return self.environments.harsh.unit if self.environments else None

    def verdict(self, shown: Shown) -> Iterator[str]:
        if self.environments:
            at = self.measured(self.environments.at)
            yield say("assess.verdict.coefficient_at", stimulus=at, k=shown("coefficient"))
        else:
            yield say("assess.verdict.coefficient", k=shown("coefficient"))
        if self.trials_needed is not None:
            yield say(
                "assess.verdict.harsh_trials",
                share=percent(self.goal),
                confidence=percent(self.confidence),
                harsh=self.trials_needed,
                reference=self.reference_trials_needed,
            )
        if self.converted_reliability is not None:
            yield say(
                "assess.verdict.converted",
                confidence=percent(self.confidence),
                reliability=shown("converted_reliability"),
            )

    def formulas(self) -> Iterator[str]:
        if self.environments:
            yield "k = {1 − P_harsh(`at`)}/{1 − P_reference(`at`)}"
        yield "1 − R_harsh = k·(1 − R_reference)"

    def panels(self, names: Mapping[str, str]) -> list[Panel]:
        label = say("assess.plot.coefficient", k=significant(self.coefficient, 4))
        if self.environments:
            return self._two_curves(self.environments, names, label)
        return [self._conversion(label)]

    def _two_curves(self, both: Environments, names: Mapping[str, str], k: str) -> list[Panel]:
        """As responses, then as failures, where the coefficient is the gap between them."""
        harsh, reference, at = both
        x = panels.stimuli_for([harsh.curve, reference.curve], [at])
        logarithmic = [harsh.curve.scale.logarithmic, reference.curve.scale.logarithmic]
        x = x[x > 0] if any(logarithmic) else x
        stimulus = panels.across(self.stimulus, x, all(logarithmic))
        label = say("assess.plot.harsh", name=names["harsh"])
        hard = panels.line(x, harsh.curve.response(x), label, role="contrast", dashes="dashed")
        label = say("assess.plot.reference", name=names["reference"])
        mild = panels.line(x, reference.curve.response(x), label)
        responses: list[Series] = [hard, *panels.observed(harsh, "contrast", "square")]
        responses += [mild, *panels.observed(reference, "main")]
        responses.append(Rules("x", [at], say("assess.plot.compared_at", x=at), dashes="dotted"))

        ends = [self.harsh_failure or 0.0, self.reference_failure or 0.0]
        tails = [
            hard._replace(y=harsh.curve.failure(x).tolist()),
            mild._replace(y=reference.curve.failure(x).tolist()),
            Line([at, at], ends, k, "neutral", shape="circle"),
        ]
        failure = Axis(say("assess.plot.failure"), True, max(min(ends) / 100, 1e-80), 2)
        return [panels.response_panel(stimulus, responses), Panel(stimulus, failure, tails)]

    def _conversion(self, label: str) -> Panel:
        """Failure in the harsh environment against that in the reference one."""
        k, goal = self.coefficient, [] if self.goal is None else [1 - self.goal]
        panels.require_drawable(0, k)
        highest = min(1, 1 / k)
        x = [min([highest / 1000, *(q / 10 for q in goal)]), highest]
        series: list[Series] = [
            Line(x, [k * q for q in x], label),
            Line(x, x, say("assess.plot.coefficient", k=1), "neutral", "dotted"),
            *(Marks([q], [k * q], say("assess.plot.goal", r=self.goal)) for q in goal),
        ]
        across = Axis(say("assess.plot.reference_failure"), logarithmic=True)
        return Panel(across, Axis(say("assess.plot.harsh_failure"), logarithmic=True), series)


@method
def environment_coefficient(
    harsh: Fit | None = None,
    reference: Fit | None = None,
    *,
    at: float | None = None,
    coefficient: Positive | None = None,
    reliability: Level | None = None,
    confidence: Level | None = None,
    trials: Count | None = None,
    failures: Count = 0,
    tested: Literal["harsh", "reference"] = "harsh",
    over: Sequence[float] | None = None,
) -> EnvironmentCoefficient:
    """The ratio of harsh to ordinary failures, and what a test in one counts for in the other."""
    environments = None
    if coefficient is None and harsh and reference and at is not None:
        environments = Environments(
            harsh.plain_estimate("harsh"), reference.plain_estimate("reference"), at
        )
        figures = _tails(environments)
        if over is not None:
            figures |= _quadratic(harsh.curve, reference.curve, over)
    elif coefficient is not None and not harsh and not reference and at is None:
        if over is not None:
            raise Refusal.of("assess.refused.over-without-fits", "over")
        figures = {"coefficient": coefficient}
    else:
        raise Refusal.of("assess.refused.fits-or-coefficient", None)
    k = figures["coefficient"]
    weight = k if tested == "harsh" else 1 / k
    failing = {}
    if reliability is not None:
        failing["harsh_reliability"] = q = _harsh_goal(k, reliability)
        if confidence is not None:
            for name, goal in (("trials_needed", q), ("reference_trials_needed", 1 - reliability)):
                figures[name] = trials_to_show(goal, confidence, failures)
    if trials is not None:
        require_trials(trials)
        figures["equivalent_trials"] = trials * weight
        if confidence is not None:
            failing["converted_reliability"] = _converted(weight, trials, failures, confidence)
    figures |= {name: 1 - q for name, q in failing.items()}
    return EnvironmentCoefficient(
        environments=environments,
        goal=reliability,
        confidence=confidence,
        cautions=tuple(_cautions(k, environments)),
        complements=failing,
        **figures,
    )


def _ratio(harsh: Curve, reference: Curve, argument: str, stimulus: float) -> float:
    harsh.scale.check(argument, stimulus)
    reference.scale.check(argument, stimulus)
    logs = [curve.shape.log_cdf(-curve.z(stimulus)) for curve in (harsh, reference)]
    ratio = float(np.exp(logs[0] - logs[1]))
    if not 0 < ratio < math.inf:
        raise Refusal.of("assess.refused.far-in-a-tail", argument, name=argument, stimulus=stimulus)
    return ratio


def _tails(environments: Environments) -> dict[str, Any]:
    harsh, reference, at = environments
    return {
        "coefficient": _ratio(harsh.curve, reference.curve, "at", at),
        "harsh_failure": harsh.curve.failure(at),
        "reference_failure": reference.curve.failure(at),
    }


def _quadratic(harsh: Curve, reference: Curve, over: Sequence[float]) -> dict[str, Any]:
    if len(set(over)) < 3:
        raise Refusal.of("assess.refused.too-few-stimuli", "over")
    ratios = [_ratio(harsh, reference, "over", stimulus) for stimulus in over]
    lowest, span = min(over), max(over) - min(over)
    if span == math.inf:
        raise OverflowError
    a, b, c = np.polyfit((np.array(over) - lowest) / span, ratios, 2)
    shift = lowest / span
    return {
        "quadratic_a": a / span / span,
        "quadratic_b": (b - 2 * a * shift) / span,
        "quadratic_c": c - b * shift + a * shift * shift,
    }


def _harsh_goal(k: float, reliability: float) -> float:
    """The probability of failure in the harsh environment that matches the goal."""
    q = k * (1 - reliability)
    if compared(q) >= 1:
        raise Refusal.of("assess.refused.no-harsh-reliability", "reliability", k=k, q=q)
    return q


def _converted(weight: float, trials: int, failures: int, confidence: float) -> float:
    """The bound on failure in the other environment, where each shot counts `weight` times."""
    q = float(failure_bound(failures, trials, confidence)) / weight
    if q >= 1:
        raise Refusal.of("assess.refused.no-converted-reliability", "trials", trials=trials, q=q)
    return q


def _cautions(k: float, environments: Environments | None) -> Iterator[Caution]:
    if compared(k) < 1:
        yield warning("assess.milder-environment", k=told_apart(k, 1.0))
    if environments:
        harsh, reference = environments.harsh.unit, environments.reference.unit
        if harsh and reference and harsh != reference:
            yield warning("assess.units-differ", first=harsh, second=reference)
    yield remark("assess.remark.ratio-of-tails")
    yield remark("assess.remark.same-failure-mode")
