"""The Kärber estimate from a run-down test."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

import numpy as np

from fdsl.assess.curve import NORMAL, SCALES, Curve, Scale, ScaleName
from fdsl.assess.estimate import Estimate
from fdsl.assess.fit import Fit, Question
from fdsl.assess.fit_checks import checked
from fdsl.assess.outcome import Caution, warning
from fdsl.assess.record import Record
from fdsl.assess.registry import method
from fdsl.assess.shots import Shots, by_level, groups_of, require_both_outcomes
from fdsl.base.signatures import Level, Refusal
from fdsl.base.wording import first_few

_FALLS_NAMED = 5
_DERIVATION = (
    "m_i = {g(x_i) + g(x_{i + 1})}/{2}",
    "μ = ∑_i~(p_{i + 1} − p_i)·m_i; σ^2 = ∑_i~(p_{i + 1} − p_i)·(m_i − μ)^2",
)


@method
def run_down(
    data: Record,
    *,
    scale: ScaleName = "linear",
    reliability: Level | None = None,
    confidence: Level | None = None,
    at: float | None = None,
    bound: Literal["standard"] = "standard",
) -> Fit:
    """The Kärber estimate of a normal response curve, from rates that run from 0 to 1."""
    g = SCALES[scale]
    groups = tuple(groups_of(data, g).values())
    levels = by_level(*groups)
    require_both_outcomes(levels)
    _require_whole_range(levels, g)

    # On a range of 0 to 1, fourth powers cannot overflow whatever the unit.
    span = levels.t[-1] - levels.t[0]
    y = (levels.t - levels.t[0]) / span
    middles, rises = (y[:-1] + y[1:]) / 2, np.diff(levels.rates)
    mean = rises @ middles
    squares = (middles - mean) ** 2
    variance = rises @ squares
    if variance <= 1e-12 * (abs(rises) @ squares):
        raise Refusal.of("assess.refused.no-variance", "data")
    inner = (levels.rates * levels.failures / levels.trials**2)[1:-1]
    se_mu = np.sqrt(inner @ np.diff(middles) ** 2)
    se_sigma = np.sqrt(inner @ np.diff(squares) ** 2 / (4 * variance))

    curve = Curve(NORMAL, g, levels.t[0] + span * mean, span * np.sqrt(variance))
    estimate = Estimate.from_shots(curve, data, groups)
    tests, doubts = checked(estimate)
    return Fit.of(
        replace(estimate, se_mu=span * se_mu, se_sigma=span * se_sigma),
        Question(reliability, confidence, at, bound),
        [*_falls(levels, g), *doubts],
        derivation=_DERIVATION,
        **tests,
    )


def _require_whole_range(levels: Shots, scale: Scale) -> None:
    for end, index, wanted in (("lowest", 0, 0), ("highest", -1, 1)):
        if levels.rates[index] != wanted:
            t, trials, responses = (column[index] for column in levels)
            key = f"assess.refused.incomplete-{end}"
            raise Refusal.of(key, "data", responses=responses, trials=trials, level=scale.back(t))


def _falls(levels: Shots, scale: Scale) -> list[Caution]:
    stimuli = scale.back(levels.t[1:][np.diff(levels.rates) < 0])
    named = first_few((f"{each:.10g}" for each in stimuli), _FALLS_NAMED)
    return [warning("assess.rate-falls", levels=named)] if named else []
