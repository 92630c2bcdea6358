"""The response curve by maximum likelihood, or as stated."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import Literal

from fdsl.assess.curve import SCALES, SHAPES, Curve, ScaleName
from fdsl.assess.estimate import BoundName, Estimate, Fitting
from fdsl.assess.fit import Fit, Question
from fdsl.assess.fit_checks import checked
from fdsl.assess.fitting import fitted
from fdsl.assess.information import dixon_mood_factors
from fdsl.assess.outcome import remark
from fdsl.assess.record import Record
from fdsl.assess.registry import method
from fdsl.base.signatures import Count, Level, NonNegative, Positive, Refusal, Switch
from fdsl.base.wording import say

_LIKELIHOOD = "ℓ = ∑_i~[y_i~ln~F(z_i) + (n_i − y_i)~ln(1 − F(z_i))] = ℓ_max"
_AVERAGED = (
    "ℓ_j = ∑_i~[y_{ij}~ln~F(z_{ij}) + (n_{ij} − y_{ij})~ln(1 − F(z_{ij}))] = ℓ_max",
    "μ = {1}/{m}~∑_j~μ_j; σ = {1}/{m}~∑_j~σ_j; j = 1, ⋯, m",
)
_WORSE = {
    "all_fire_upper": max,
    "probability_lower": min,
    "no_fire_lower": min,
    "probability_upper": max,
}


@method
def sensitivity(
    data: Record | None = None,
    *,
    distribution: Literal["normal", "logistic", "either"] = "normal",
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
    background: Switch = False,
    heterogeneity: Switch = False,
) -> Fit:
    """The response curve, fitted to go/no-go data by maximum likelihood or taken as stated."""
    g, is_either = SCALES[scale], distribution == "either"
    if data is not None:
        _refuse_stated(mu=mu, sigma=sigma, n=n, n_effective=n_effective)
        _refuse_stated(step=step, se_mu=se_mu, se_sigma=se_sigma)
        fitting = Fitting(bias, groups == "average", bool(background), bool(heterogeneity))
        if is_either and (confidence is None or (reliability is None and at is None)):
            raise Refusal.of("assess.refused.either-without-bound", "distribution")
        shapes = SHAPES.values() if is_either else [SHAPES[distribution]]
        estimates = [fitted(data, shape, g, fitting) for shape in shapes]
        kind = bound or ("calibrated" if is_either else estimates[0].default_bound)
        question = Question(reliability, confidence, at, kind, seed)
        fits = [_answered(estimate, question, fitting) for estimate in estimates]
        return _worse(fits) if is_either else fits[0]
    if mu is None or sigma is None:
        raise Refusal.of("assess.refused.no-curve", None)
    if groups == "average":
        raise Refusal.of("assess.refused.stated-groups", "groups")
    for name, asked in (
        ("distribution = either", is_either),
        ("background", background),
        ("heterogeneity", heterogeneity),
    ):
        if asked:
            raise Refusal.of("assess.refused.needs-data", name.partition(" ")[0], name=name)
    curve = Curve(SHAPES[distribution], g, mu, sigma * bias)
    estimate = _stated(curve, n, _rarer_count(n, n_effective), step, se_mu, se_sigma)
    return Fit.of(
        estimate, Question(reliability, confidence, at, bound or "standard", seed), bias=bias
    )


def _answered(estimate: Estimate, question: Question, fitting: Fitting) -> Fit:
    tests, doubts = checked(estimate)
    derivation = _AVERAGED if fitting.averaged and len(estimate.groups) > 1 else (_LIKELIHOOD,)
    return Fit.of(estimate, question, doubts, bias=fitting.bias, derivation=derivation, **tests)


def _worse(fits: list[Fit]) -> Fit:
    """Each bound from the fit that makes it worse. The first one's fit gives all else."""
    behind = {
        name: worse(fits, key=partial(_size, name))
        for name, worse in _WORSE.items()
        if getattr(fits[0], name) is not None
    }
    main = next(iter(behind.values()))
    cautions = [each for each in main.cautions if each.code != "assumed-shape"]
    cautions += [each for fit in fits for each in fit.cautions if each.code == "no-finite-bound"]
    named = [
        say("assess.word.source", field=name, shape=fit.curve.shape.title)
        for name, fit in behind.items()
    ]
    cautions.append(remark("assess.remark.either", sources=named, shape=main.curve.shape.title))
    complements = {
        name: fit.complements[name] for name, fit in behind.items() if name in fit.complements
    }
    return replace(
        main,
        sources={name: fit.curve.shape.name for name, fit in behind.items()},
        cautions=tuple(dict.fromkeys(cautions)),
        complements={**main.complements, **complements},
        **{name: getattr(fit, name) for name, fit in behind.items()},
    )


def _size(field: str, fit: Fit) -> tuple[float, float]:
    """Orders two probabilities that both round to 1."""
    return getattr(fit, field), -fit.complements.get(field, 0.0)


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
