"""A life distribution fitted to censored data, with likelihood bounds on its early failures."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from fdsl.assess.life_likelihood import LOGNORMAL, WEIBULL, Likelihood, Sample, allowed_drop
from fdsl.assess.life_panels import probability_plot
from fdsl.assess.life_record import LifeRecord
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
from fdsl.base.plots import Panel
from fdsl.base.signatures import Level, Positive, Refusal
from fdsl.base.wording import say

LifeDistribution = Literal["weibull", "lognormal", "exponential"]
LifeBound = Literal["adjusted", "profile"]

_FAILURES = "assess.needs.failures"


class LifeQuestion(NamedTuple):
    """`sigma` is None where it is to be estimated."""

    distribution: LifeDistribution
    sigma: float | None
    at: float | None
    reliability: float | None
    confidence: float | None
    bound: LifeBound


@dataclass(frozen=True, kw_only=True, repr=False)
class Life(Outcome):
    """`drop` is how far below the greatest log-likelihood the bounds look."""

    data: LifeRecord
    question: LifeQuestion
    likelihood: Likelihood = field(compare=False)
    drop: float | None

    n: int = figure()
    failures: int = figure()
    mu: float | None = figure(needs=_FAILURES)
    sigma: float | None = figure(needs=_FAILURES)
    median: float | None = figure(needs=_FAILURES, kind="time")
    mean: float | None = figure(needs=_FAILURES, kind="time")
    log_likelihood: float | None = figure(needs=_FAILURES)
    scale: float | None = figure("distribution = weibull", kind="time")
    shape: float | None = figure("distribution = weibull")
    rate: float | None = figure("distribution = exponential", kind="rate")
    failure_probability: float | None = figure("at", kind="tail_area", in_tail=True)
    failure_upper: float | None = figure(
        "at", "confidence", kind="tail_area", is_bound=True, in_tail=True
    )
    life: float | None = figure("reliability", kind="time", in_tail=True)
    life_lower: float | None = figure(
        "reliability", "confidence", kind="time", is_bound=True, in_tail=True
    )

    def needs(self, field: str) -> str | None:
        needed = super().needs(field)
        if needed and not self.failures and not self.declared(field).is_bound:
            return say(_FAILURES)
        return needed

    @property
    def unit(self) -> str | None:
        return self.data.unit

    @property
    def bound_kind(self) -> str | None:
        _, _, _, _, confidence, bound = self.question
        kind = say(f"assess.bound.{bound}")
        return say("assess.word.bound", kind=kind, percent=100 * confidence) if confidence else None

    def extrapolated(self) -> set[str]:
        oldest = max(
            age for row in self.data.rows if row.units for age in row[:2] if age < math.inf
        )
        ages = {
            name: getattr(self, name) for name in ("median", "mean", "scale", "life", "life_lower")
        }
        ages |= dict.fromkeys(("failure_probability", "failure_upper"), self.question.at)
        return {name for name, age in ages.items() if age and age > oldest}

    def _under_other_distribution(self) -> Alternative | None:
        if self.question.sigma is not None:
            return None
        other: LifeDistribution = (
            "lognormal" if self.question.distribution == "weibull" else "weibull"
        )
        fit = _fitted(self.data, self.question._replace(distribution=other))
        return Alternative(fit, say(f"assess.shape.{other}"), refitted=True)

    def verdict(self, shown: Shown) -> Iterator[str]:
        _, _, at, reliability, confidence, _ = self.question
        yield say("assess.verdict.life_data", failures=self.failures, units=self.n)
        if not self.failures and self.failure_upper is None and self.life_lower is None:
            yield say("assess.verdict.no_bounds")
            return
        if at is not None and confidence is not None:
            yield say(
                "assess.verdict.failure_upper",
                confidence=percent(confidence),
                age=self.measured(at),
                probability=shown("failure_upper"),
            )
        elif at is not None:
            yield say(
                "assess.verdict.failure_probability",
                age=self.measured(at),
                probability=shown("failure_probability"),
            )
        if self.life_lower is not None:
            key = "assess.verdict.life_lower" if self.life_lower else "assess.verdict.no_life"
            yield say(
                key,
                confidence=percent(confidence),
                share=percent(reliability),
                age=shown("life_lower"),
            )
        elif reliability is not None:
            yield say("assess.verdict.life", share=percent(reliability), age=shown("life"))
        elif at is None:
            yield say("assess.verdict.life", share=percent(0.5), age=shown("median"))

    def formulas(self) -> Iterator[str]:
        distribution, sigma, *_, bound = self.question
        shape = "Φ(z)" if distribution == "lognormal" else "1 − exp(−e^z)"
        yield f"F(t) = G({{ln~t − μ}}/{{σ}}); G(z) = {shape}"
        if self.drop is None:
            return
        if bound == "profile":
            cutoff = "c = Φ^{−1}(γ)"
        elif not self.failures:
            cutoff = "c^2 = −2·ln(1 − γ)"
        else:
            added = " + {1}/{√{r − 1}}" if sigma is None else ""
            cutoff = f"c = √{{2(u − r − r·ln({{u}}/{{r}}))}}{added}; u = {{χ^2(γ, 2r + 2)}}/{{2}}"
        yield f"ℓ ≥ ℓ_max − {{c^2}}/{{2}}; {cutoff}"

    def panels(self, names: Mapping[str, str]) -> Iterator[Panel]:
        if self.failures or self.drop:
            yield probability_plot(self)


@method
def life(
    data: LifeRecord,
    *,
    distribution: LifeDistribution = "weibull",
    shape: Positive | None = None,
    sigma: Positive | None = None,
    at: Positive | None = None,
    reliability: Level | None = None,
    confidence: Level | None = None,
    bound: LifeBound = "adjusted",
) -> Life:
    """A Weibull, lognormal or exponential life, fitted to censored data by maximum likelihood."""
    for name, value, owner in (("shape", shape, "weibull"), ("sigma", sigma, "lognormal")):
        if value is not None and distribution != owner:
            raise Refusal.of("assess.refused.other-distribution", name, name=name, owner=owner)
    if confidence is not None and confidence <= 0.5:
        raise Refusal.of("assess.refused.bound-needs-confidence", "confidence", bound=bound)
    fixed = 1.0 if distribution == "exponential" else 1 / shape if shape else sigma
    return _fitted(data, LifeQuestion(distribution, fixed, at, reliability, confidence, bound))


def _fitted(data: LifeRecord, question: LifeQuestion) -> Life:
    distribution, sigma, at, reliability, confidence, bound = question
    family, failures = LOGNORMAL if distribution == "lognormal" else WEIBULL, data.failures
    sample = Sample.of(*np.array(data.rows, dtype=float).T)
    _require_estimate(sample, failures, question)
    likelihood = Likelihood(family, sample, sigma and 1 / sigma)
    best, drop = likelihood.best, None
    if confidence is not None:
        kind = {"adjusted": bound == "adjusted", "sigma_is_fixed": sigma is not None}
        drop = float(allowed_drop(confidence, float(failures), **kind))
    figures = _parameters(likelihood, distribution) if failures else {}
    complements = {}
    if at is not None:
        y = np.log([at])
        scores = {"failure_probability": best.z(y)} if failures else {}
        scores |= {"failure_upper": likelihood.highest_z(y, drop)} if drop else {}
        for name, (z,) in scores.items():
            figures[name], complements[name] = family.chances(z)
    if reliability is not None:
        u = family.quantile(np.array([reliability]))
        figures |= {"life": np.exp(best.y(u)[0])} if failures else {}
        figures |= {"life_lower": np.exp(likelihood.lowest_y(u, drop)[0])} if drop else {}
    return Life(
        data=data,
        question=question,
        likelihood=likelihood,
        drop=drop,
        n=data.units,
        failures=failures,
        cautions=tuple(_cautions(question, failures, figures)),
        complements=complements,
        **figures,
    )


def _require_estimate(sample: Sample, failures: int, question: LifeQuestion) -> None:
    failed, reached = sample.overlap()
    is_free, stated = (
        question.sigma is None,
        "sigma" if question.distribution == "lognormal" else "shape",
    )
    if is_free and failures < 2:
        raise Refusal.of("assess.refused.too-few-failures", "data", count=failures, name=stated)
    if reached == -np.inf:
        raise Refusal.of("assess.refused.all-found-failed", "data")
    if is_free and reached <= failed + 1e-9:
        raise Refusal.of("assess.refused.one-age", "data", age=float(np.exp(failed)), name=stated)
    if is_free and not sample.worsens_with_age():
        raise Refusal.of("assess.refused.no-ageing", "data", name=stated)
    if not failures and question.bound == "profile":
        raise Refusal.of("assess.refused.profile-without-failures", "bound")


def _parameters(likelihood: Likelihood, distribution: LifeDistribution) -> dict[str, Any]:
    best, family = likelihood.best, likelihood.family
    mu, sigma = best.y(0.0)[0], 1 / best.slope[0]
    figures = {
        "mu": mu,
        "sigma": sigma,
        "median": np.exp(mu + sigma * family.quantile(0.5)),
        "mean": np.exp(mu + family.log_mean(sigma)),
        "log_likelihood": best.height[0],
    }
    if distribution == "weibull":
        return figures | {"scale": np.exp(mu), "shape": 1 / sigma}
    return figures | {"rate": np.exp(-mu)} if distribution == "exponential" else figures


def _cautions(
    question: LifeQuestion, failures: int, figures: Mapping[str, float]
) -> Iterator[Caution]:
    if question.sigma is None and failures == 2:
        yield warning("assess.few-failures")
    if figures.get("life_lower") == 0:
        yield warning("assess.no-finite-bound", field="life_lower")
    if question.confidence is not None and question.bound == "profile":
        yield remark("assess.remark.profile-life")
    elif question.confidence is not None and question.sigma is None:
        yield remark("assess.remark.empirical-term")
    yield remark(
        "assess.remark.assumed-life" if question.sigma is None else "assess.remark.assumed-ageing"
    )
