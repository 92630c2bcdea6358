"""A fit: what `sensitivity`, `up_and_down` and `run_down` give, from their estimates."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from fdsl.assess import fit_panels
from fdsl.assess.background import BackgroundEstimate
from fdsl.assess.curve import Curve
from fdsl.assess.estimate import BOUND_FORMULAS, Bound, BoundName, Estimate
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
from fdsl.base.plots import Panel
from fdsl.base.signatures import Refusal, said_or
from fdsl.base.wording import say

_FEW_SHOTS = 10
_STIMULI = ("median", "mean", "all_fire", "no_fire", "all_fire_upper", "no_fire_lower")
_PROBABILITIES = ("probability", "probability_lower", "probability_upper")


class Question(NamedTuple):
    """What is asked of a curve, beyond its parameters."""

    reliability: float | None
    confidence: float | None
    at: float | None
    bound: BoundName
    seed: int = 0


@dataclass(frozen=True, kw_only=True, repr=False)
class Fit(Outcome):
    """`derivation` is the formulas that lead from the data to the curve.

    Where both distributions were fitted, `sources` names the one behind each bound.
    """

    kind_key: ClassVar[str] = "assess.kind.fit"

    estimate: Estimate
    question: Question
    derivation: tuple[str, ...] = ()
    bias: float = 1
    sources: Mapping[str, str] = field(default_factory=dict, compare=False)

    mu: float = figure(kind="centre")
    sigma: float = figure()
    se_mu: float | None = figure("n")
    se_sigma: float | None = figure("n")
    n: int | None = figure("n")
    n_effective: int | None = figure("n")
    median: float = figure(kind="position")
    mean: float | None = figure("distribution = normal", kind="position")
    sd: float | None = figure("distribution = normal", kind="distance")
    all_fire: float | None = figure("reliability", kind="position", in_tail=True)
    no_fire: float | None = figure("reliability", kind="position", in_tail=True)
    all_fire_upper: float | None = figure(
        "reliability", "confidence", kind="position", is_bound=True, in_tail=True
    )
    no_fire_lower: float | None = figure(
        "reliability", "confidence", kind="position", is_bound=True, in_tail=True
    )
    z: float | None = figure("at")
    probability: float | None = figure("at", kind="tail_area", in_tail=True)
    probability_lower: float | None = figure(
        "at", "confidence", kind="tail_area", is_bound=True, in_tail=True
    )
    probability_upper: float | None = figure(
        "at", "confidence", kind="tail_area", is_bound=True, in_tail=True
    )
    fit_p_value: float | None = figure(needs="assess.needs.levels")
    pooled_p_value: float | None = figure(needs="assess.needs.classes")
    ceiling: float | None = figure(needs="assess.needs.levels")
    ceiling_ratio: float | None = figure(needs="assess.needs.levels")
    ceiling_p_value: float | None = figure(needs="assess.needs.levels")
    floor_p_value: float | None = figure(needs="assess.needs.levels")
    row_chi_square: float | None = figure(needs="assess.needs.replicates")
    dispersion: float | None = figure(needs="assess.needs.replicates")
    scatter_p_value: float | None = figure(needs="assess.needs.replicates")
    background: float | None = figure("background = true", kind="chance")

    @classmethod
    def of(
        cls, estimate: Estimate, question: Question, cautions: Sequence[Caution] = (), **extra: Any
    ) -> Self:
        """Answer the question. `extra` holds the fields that only some methods have."""
        estimate.check_suits(question.bound)
        curve, asked = estimate.curve, _bound_asked(question)
        bound = asked if estimate.has_bounds else None
        figures = _point_figures(curve, question) | extra
        stimuli = _stimulus_bounds(estimate, question.reliability, bound)
        if isinstance(estimate, BackgroundEstimate):
            figures["background"] = estimate.background
            figures.pop("no_fire", None)
        scores = _scores(estimate, figures.get("z"), bound)
        figures |= stimuli | {name: curve.shape.cdf(z) for name, z in scores.items()}

        cautions = [*cautions, *_doubts(estimate)]
        if bound:
            limits = {name: curve.z(x) for name, x in stimuli.items()} | scores
            endless = [name for name, z in limits.items() if math.isinf(z)]
            cautions += [warning("assess.no-finite-bound", field=name) for name in endless]
            cautions += estimate.cautions_on(bound)
        elif asked:
            cautions.append(remark("assess.remark.no-sample-size"))
        return cls(
            estimate=estimate,
            question=question,
            n=estimate.n,
            n_effective=estimate.n_effective,
            se_mu=estimate.se_mu,
            se_sigma=estimate.se_sigma,
            cautions=tuple(cautions),
            complements={name: curve.shape.cdf(-z) for name, z in scores.items()},
            **figures,
        )

    @property
    def curve(self) -> Curve:
        return self.estimate.curve

    def plain_estimate(self, argument: str) -> Estimate:
        """For a method that builds on one curve from 0 to 1."""
        if self.sources or self.background is not None:
            kind = "either" if self.sources else "background"
            raise Refusal.of(f"assess.refused.builds-on-{kind}", argument)
        return self.estimate

    def needs(self, field: str) -> str | None:
        if self.background is not None and field in ("no_fire", "no_fire_lower", "floor_p_value"):
            return say("assess.needs.no_background")
        return super().needs(field)

    def _arguments_for(self, field: str) -> tuple[str, ...]:
        arguments = self.declared(field).arguments
        lacks_shots = "confidence" in arguments and not self.estimate.has_bounds
        return ("n", *arguments) if lacks_shots else arguments

    def extrapolated(self) -> set[str]:
        stimuli = self.figures() | dict.fromkeys(_PROBABILITIES, self.question.at)
        return {
            name
            for name in (*_STIMULI, *_PROBABILITIES)
            if getattr(self, name) is not None and self.estimate.is_untested(stimuli[name] or 0)
        }

    def _under_other_distribution(self) -> Alternative | None:
        if self.sources:
            return None
        estimate = reshaped(self.estimate)
        other = Fit.of(estimate, self.question)
        return Alternative(other, other.curve.shape.title, bool(self.estimate.fitting))

    @property
    def unit(self) -> str | None:
        return self.estimate.unit

    @property
    def bound_kind(self) -> str | None:
        bound = _bound_asked(self.question)
        return bound and bound.said(
            "assess.word.worse_bound" if self.sources else "assess.word.bound"
        )

    @property
    def location(self) -> tuple[float, float]:
        return self.estimate.curve.location

    def words(self, method: str) -> str:
        is_stated = self.estimate.record is None
        return "assess.method.sensitivity.stated" if is_stated else super().words(method)

    def meaning(self, method: str, field: str) -> str:
        return super().meaning(method, field) or said_or(f"assess.fit_field.{field}", "")

    def verdict(self, shown: Shown) -> Iterator[str]:
        reliability, confidence, at, *_ = self.question
        if self.background is not None:
            yield say(
                "assess.verdict.background", share=shown("background"), median=shown("median")
            )
        elif reliability is None and at is None:
            yield say("assess.verdict.median", median=shown("median"))
        if self.all_fire_upper == math.inf:
            yield say(
                "assess.verdict.no_all_fire",
                confidence=percent(confidence),
                share=percent(reliability),
            )
        elif self.all_fire_upper is not None:
            yield say(
                "assess.verdict.all_fire_upper",
                confidence=percent(confidence),
                share=percent(reliability),
                stimulus=shown("all_fire_upper"),
            )
        elif reliability is not None:
            yield say(
                "assess.verdict.all_fire", share=percent(reliability), stimulus=shown("all_fire")
            )
        if self.no_fire_lower is not None and math.isfinite(self.curve.z(self.no_fire_lower)):
            yield say(
                "assess.verdict.no_fire_lower",
                share=percent(reliability),
                stimulus=shown("no_fire_lower"),
            )
        if at is not None and self.probability_lower is not None:
            yield say(
                "assess.verdict.probability_bounds",
                stimulus=self.measured(at),
                confidence=percent(confidence),
                lower=shown("probability_lower"),
                upper=shown("probability_upper"),
            )
        elif at is not None:
            yield say(
                "assess.verdict.probability",
                stimulus=self.measured(at),
                probability=shown("probability"),
            )

    def formulas(self) -> Iterator[str]:
        yield from (self.estimate.formula, *self.derivation)
        if self.background is not None and self.all_fire is not None:
            yield "`all_fire` = g^{−1}(μ + u·σ); u = F^{−1}(R)"
        elif self.all_fire is not None:
            yield "`all_fire` = g^{−1}(μ + u·σ); `no_fire` = g^{−1}(μ − u·σ); u = F^{−1}(R)"
        if self.all_fire_upper is not None or self.probability_lower is not None:
            yield BOUND_FORMULAS[self.question.bound]
        if self.estimate.heterogeneity:
            yield "Φ^{−1}(γ) → t_γ·√{max(1, `dispersion`)}"
        if self.bias != 1:
            yield "`sigma` = `bias`·σ"

    def panels(self, names: Mapping[str, str]) -> Iterator[Panel]:
        yield fit_panels.response_curve(self)
        yield from self._shot_panels()

    def _shot_panels(self) -> list[Panel]:
        return fit_panels.staircase(self)


def _point_figures(curve: Curve, question: Question) -> dict[str, Any]:
    figures = {"mu": curve.mu, "sigma": curve.sigma, "median": curve.stimulus(0.0)}
    if curve.shape.name == "normal":
        figures["mean"], figures["sd"] = curve.normal_moments()
    if question.reliability is not None:
        u = curve.shape.quantile(question.reliability)
        figures |= {"all_fire": curve.stimulus(u), "no_fire": curve.stimulus(-u)}
    if question.at is not None:
        curve.scale.check("at", question.at)
        figures["z"] = curve.z(question.at)
    return figures


def _bound_asked(question: Question) -> Bound | None:
    reliability, confidence, at, name, seed = question
    if confidence is None or (reliability is None and at is None):
        return None
    return Bound(name, confidence, seed)


def _stimulus_bounds(
    estimate: Estimate, reliability: float | None, bound: Bound | None
) -> dict[str, Any]:
    if reliability is None or bound is None:
        return {}
    u = float(estimate.curve.shape.quantile(reliability))
    upper = {"all_fire_upper": estimate.upper_stimulus(bound, u)}
    if isinstance(estimate, BackgroundEstimate):  # No stimulus is low enough to keep that away.
        return upper
    return upper | {"no_fire_lower": estimate.lower_stimulus(bound, -u)}


def _scores(estimate: Estimate, z: float | None, bound: Bound | None) -> dict[str, float]:
    """The z behind the probability at `at`, and behind its bounds."""
    if z is None:
        return {}
    if bound is None:
        return {"probability": estimate.score(z)}
    (lower,), (upper,) = estimate.z_limits(bound, np.array([z]))
    return {
        "probability": estimate.score(z),
        "probability_lower": lower,
        "probability_upper": upper,
    }


def _doubts(estimate: Estimate) -> Iterator[Caution]:
    if estimate.n_effective is not None and estimate.n_effective < _FEW_SHOTS:
        yield warning("assess.few-shots", count=estimate.n_effective, least=_FEW_SHOTS)
