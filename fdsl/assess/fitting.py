"""The maximum-likelihood curve of a record, and the same evidence under the other distribution."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fdsl.assess.background import stimulated, with_background
from fdsl.assess.curve import Curve, Scale, Shape
from fdsl.assess.estimate import Estimate, Fitting
from fdsl.assess.fit_checks import allowing_for_scatter
from fdsl.assess.likelihood import Tests, best_lines
from fdsl.assess.record import Record
from fdsl.assess.shots import Shots, by_level, groups_of, require_both_outcomes
from fdsl.base.signatures import Refusal
from fdsl.base.wording import say


def fitted(record: Record, shape: Shape, scale: Scale, fitting: Fitting) -> Estimate:
    if not fitting.background:
        estimate = _plain(record, shape, scale, fitting)
    elif fitting.at_maximum:
        estimate = with_background(_plain(stimulated(record), shape, scale, fitting), record)
    else:
        one = "groups = average" if fitting.averaged else "bias"
        raise Refusal.of("assess.refused.not-with", "background", one=one, other="background")
    return allowing_for_scatter(estimate) if fitting.heterogeneity else estimate


def _plain(record: Record, shape: Shape, scale: Scale, fitting: Fitting) -> Estimate:
    groups = groups_of(record, scale)
    levels = by_level(*groups.values())
    if fitting.averaged and len(groups) > 1:
        parts = {_group_called(name): by_level(rows) for name, rows in groups.items()}
    else:
        parts = {say("assess.word.all_shots"): levels}
    mu, sigma = np.mean([_maximum(part, shape, scale, name) for name, part in parts.items()], 0)
    curve = Curve(shape, scale, mu, sigma * fitting.bias)
    estimate = Estimate.from_shots(curve, record, tuple(groups.values()))
    return replace(estimate, fitting=fitting).with_errors()


def reshaped(estimate: Estimate) -> Estimate:
    """With the other distribution: refitted, or else with the same mean and standard deviation."""
    shape, scale, mu, sigma = estimate.curve
    if estimate.record and estimate.fitting:
        return fitted(estimate.record, shape.other, scale, estimate.fitting)
    ratio = shape.sd / shape.other.sd
    se_sigma = estimate.se_sigma and estimate.se_sigma * ratio
    return replace(estimate, curve=Curve(shape.other, scale, mu, sigma * ratio), se_sigma=se_sigma)


def _group_called(name: str | None) -> str:
    return say("assess.word.group_shots", name=name) if name else say("assess.word.blank_group")


def _maximum(levels: Shots, shape: Shape, scale: Scale, subject: str) -> tuple[float, float]:
    require_both_outcomes(levels, subject)
    test = Tests.one(levels)
    _require_estimate(test, scale, subject)
    (pivot,), (level,), (slope,), _ = best_lines(test, shape)
    return pivot - level / slope, 1 / slope


def _require_estimate(test: Tests, scale: Scale, subject: str) -> None:
    (lowest,), (highest,) = test.overlap()
    response, failure = scale.back(lowest), scale.back(highest)
    if highest < lowest:
        raise Refusal.of(
            "assess.refused.no-overlap", "data", shots=subject, failure=failure, response=response
        )
    if highest == lowest:
        raise Refusal.of(
            "assess.refused.overlap-at-one-level", "data", shots=subject, level=response
        )
    if not test.rises()[0]:
        raise Refusal.of("assess.refused.response-falls", "data", shots=subject)
