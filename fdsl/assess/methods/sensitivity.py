"""The response curve by maximum likelihood, or as stated."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Literal

from fdsl.assess.curve import SCALES, SHAPES, Curve, Distribution, ScaleName
from fdsl.assess.estimate import BoundName, Estimate, Fitting
from fdsl.assess.fit import Fit, Question, goodness_of_fit
from fdsl.assess.fitting import fitted
from fdsl.assess.information import dixon_mood_factors
from fdsl.assess.record import Record
from fdsl.assess.registry import method
from fdsl.base.signatures import Count, Level, NonNegative, Positive, Refusal

_LIKELIHOOD = "ℓ = ∑_i~[y_i~ln~F(z_i) + (n_i − y_i)~ln(1 − F(z_i))] = ℓ_max"
_AVERAGED = (
    "ℓ_j = ∑_i~[y_{ij}~ln~F(z_{ij}) + (n_{ij} − y_{ij})~ln(1 − F(z_{ij}))] = ℓ_max",
    "μ = {1}/{m}~∑_j~μ_j; σ = {1}/{m}~∑_j~σ_j; j = 1, ⋯, m",
)


@method
def sensitivity(
    data: Record | None = None,
    *,
    distribution: Distribution = "normal",
    scale: ScaleName = "linear",
    bias: Positive = 1,
    groups: Literal["pool", "average"] = "pool",
    mu: float | None = None,
    sigma: Positive | None = None,
    n: Count | None = None,
    n_effective: Count | None = None,
    step: Positive | None = None,
    se_mu: NonNegative | None = None,
    se_sigma: NonNegative | None = None,
    reliability: Level | None = None,
    confidence: Level | None = None,
    at: float | None = None,
    bound: BoundName | None = None,
    seed: Count = 0,
) -> Fit:
    """The response curve, fitted to go/no-go data by maximum likelihood or taken as stated."""
    shape, g = SHAPES[distribution], SCALES[scale]
    if data is not None:
        _refuse_stated(mu=mu, sigma=sigma, n=n, n_effective=n_effective)
        _refuse_stated(step=step, se_mu=se_mu, se_sigma=se_sigma)
        estimate = fitted(data, shape, g, Fitting(bias, averaged=groups == "average"))
    elif mu is None or sigma is None:
        raise Refusal.of("assess.refused.no-curve", None)
    elif groups == "average":
        raise Refusal.of("assess.refused.stated-groups", "groups")
    else:
        curve = Curve(shape, g, mu, sigma * bias)
        estimate = _stated(curve, n, _rarer_count(n, n_effective), step, se_mu, se_sigma)
    question = Question(reliability, confidence, at, bound or estimate.default_bound, seed)
    if data is None:
        return Fit.of(estimate, question, bias=bias)
    p_value = goodness_of_fit(estimate)
    derivation = _AVERAGED if groups == "average" and len(estimate.groups) > 1 else (_LIKELIHOOD,)
    return Fit.of(estimate, question, bias=bias, derivation=derivation, fit_p_value=p_value)


def _refuse_stated(**arguments: float | None) -> None:
    for name, value in arguments.items():
        if value is not None:
            raise Refusal.of("assess.refused.stated-and-data", name, name=name)


def _rarer_count(n: int | None, n_effective: int | None) -> int | None:
    if n is not None and n < 2:
        raise Refusal.of("assess.refused.too-few-shots", "n", n=n)
    if n_effective == 0:
        raise Refusal.of("assess.refused.one-outcome", "n_effective")
    if n is None:
        return n_effective
    if n_effective is not None and n_effective > n:
        raise Refusal.of(
            "assess.refused.effective-over-n", "n_effective", n_effective=n_effective, n=n
        )
    return n_effective or n // 2


def _stated(
    curve: Curve,
    n: int | None,
    n_effective: int | None,
    step: float | None,
    se_mu: float | None,
    se_sigma: float | None,
) -> Estimate:
    estimate = Estimate(curve, n, n_effective, se_mu, se_sigma)
    if n_effective is None or (se_mu is not None and se_sigma is not None):
        return estimate
    g, h = dixon_mood_factors(curve, step or curve.sigma, level=curve.mu)
    unit = curve.sigma / math.sqrt(n_effective)
    se_mu = g * unit if se_mu is None else se_mu
    se_sigma = h * unit if se_sigma is None else se_sigma
    return replace(estimate, se_mu=se_mu, se_sigma=se_sigma, step_assumed=step is None)
