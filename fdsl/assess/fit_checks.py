"""Tests of a response curve against its record, and the warnings that follow from them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from scipy import special

from fdsl.assess.curve import Array
from fdsl.assess.estimate import Estimate, Heterogeneity
from fdsl.assess.likelihood import Tests, best_lines
from fdsl.assess.outcome import Caution, warning
from fdsl.assess.plateaus import likeliest
from fdsl.assess.shots import Shots, by_level
from fdsl.base.numerals import significant
from fdsl.base.signatures import Refusal

_Estimate = TypeVar("_Estimate", bound=Estimate)

_LEVEL = 0.05
# In a small record the ceiling's ratio runs high, and this level keeps its false alarms near 5%.
_CEILING_LEVEL = 0.04
# The floor shares a warning with Pearson's test, and must add little to its false alarms.
_FLOOR_LEVEL = 0.001
_SHOTS_A_LEVEL = 5
_LEAST_EXPECTED = 1.5
_MOST_CLASSES = 10
_MOST_LEVELS = 400


def checked(estimate: Estimate) -> tuple[dict[str, Any], list[Caution]]:
    """The fields of the tests that this record allows, and their warnings."""
    levels = by_level(estimate.rows)
    figures: dict[str, Any] = {}
    if len(levels.t) > estimate.parameters:
        chi_square = _chi_square(levels, *estimate.chances(levels.t))
        figures = {"fit_p_value": special.chdtrc(len(levels.t) - estimate.parameters, chi_square)}
    best = _at_maximum(estimate)
    if best is None:
        return figures, []
    scatter = _scatter_p_value(best.rows)
    if scatter is not None or estimate.heterogeneity:
        chi_square, degrees = _by_row(best)
        figures |= {"row_chi_square": chi_square, "dispersion": chi_square / degrees}
    if "fit_p_value" in figures:
        allowance = estimate.heterogeneity.factor if estimate.heterogeneity else 1.0
        figures["pooled_p_value"] = _pooled_p_value(best, levels, allowance)
        figures |= _plateaus(best, levels, allowance)
    figures["scatter_p_value"] = scatter
    return figures, [*_warnings(estimate, figures)]


def allowing_for_scatter(estimate: _Estimate) -> _Estimate:
    """With Finney's heterogeneity factor on the variances."""
    rows, best = estimate.rows, _at_maximum(estimate)
    if best is None or len(rows.t) <= estimate.parameters or np.all(rows.trials == 1):
        raise Refusal.of("assess.refused.no-scatter", "heterogeneity", rows=estimate.parameters + 1)
    chi_square, degrees = _by_row(best)
    factor = max(chi_square / degrees, 1.0)
    assert estimate.se_mu is not None and estimate.se_sigma is not None
    return replace(
        estimate,
        heterogeneity=Heterogeneity(factor, degrees),
        se_mu=estimate.se_mu * factor**0.5,
        se_sigma=estimate.se_sigma * factor**0.5,
    )


def _warnings(estimate: Estimate, figures: dict[str, Any]) -> Iterator[Caution]:
    def rejects(field: str, level: float = _LEVEL) -> bool:
        return figures.get(field) is not None and figures[field] < level

    if rejects("pooled_p_value"):
        yield warning("assess.poor-fit.pooled", p=significant(figures["pooled_p_value"], 2))
    elif rejects("floor_p_value", _FLOOR_LEVEL):
        yield warning("assess.poor-fit.floor", p=significant(figures["floor_p_value"], 2))
    if rejects("scatter_p_value"):
        yield warning(
            f"assess.overdispersed.{'allowed' if estimate.heterogeneity else 'ignored'}",
            chi_square=significant(figures["row_chi_square"], 4),
            degrees=len(estimate.rows.t) - estimate.parameters,
        )
    if rejects("ceiling_p_value", _CEILING_LEVEL):
        yield warning("assess.ceiling", ceiling=figures["ceiling"], ratio=figures["ceiling_ratio"])


def _at_maximum(estimate: Estimate) -> Estimate | None:
    """The tests are of the distribution, and hold their size only at its likeliest curve."""
    if estimate.fitting and estimate.fitting.at_maximum:
        return estimate
    test = Tests.one(estimate.levels)
    if not test.have_estimates()[0]:
        return None
    (pivot,), (level,), (slope,), _ = best_lines(test, estimate.curve.shape)
    return replace(
        estimate, curve=estimate.curve._replace(mu=pivot - level / slope, sigma=1 / slope)
    )


def _chi_square(shots: Shots, respond: Array, fail: Array) -> float:
    squares = np.square(shots.responses * fail - shots.failures * respond)
    return float(np.sum(squares / (shots.trials * respond * fail), where=squares > 0))


def _by_row(estimate: Estimate) -> tuple[float, int]:
    rows = estimate.rows
    return _chi_square(rows, *estimate.chances(rows.t)), len(rows.t) - estimate.parameters


def _pooled_p_value(estimate: Estimate, levels: Shots, allowance: float) -> float | None:
    """Pearson's test, on classes of neighbouring levels where those have few shots."""
    respond, fail = (levels.trials * each for each in estimate.chances(levels.t))
    is_sparse = levels.trials.mean() < _SHOTS_A_LEVEL
    starts = _class_starts(respond, fail) if is_sparse else range(len(levels.t))
    degrees = len(starts) - estimate.parameters
    if degrees < 1:
        return None
    t, trials, responses, respond, fail = (
        np.add.reduceat(each, starts) for each in (*levels, respond, fail)
    )
    chi_square = _chi_square(Shots(t, trials, responses), respond / trials, fail / trials)
    return float(special.chdtrc(degrees, chi_square / allowance))


def _class_starts(responses: Array, failures: Array) -> list[int]:
    """From the counts expected at each level. What is left over joins the last class."""
    least_trials = (responses + failures).sum() / _MOST_CLASSES
    starts, hits, misses = [0], 0.0, 0.0
    for index, (hit, miss) in enumerate(zip(responses.tolist(), failures.tolist(), strict=True)):
        hits, misses = hits + hit, misses + miss
        if min(hits, misses) >= _LEAST_EXPECTED and hits + misses >= least_trials:
            starts.append(index + 1)
            hits = misses = 0.0
    return starts[:-1]


def _scatter_p_value(rows: Shots) -> float | None:
    """Whether rows at one stimulus agree with each other, whatever the curve.

    Their chi-square is set against a scaled one with its exact mean and variance given each
    level's total (Haldane's), which holds for small counts too.
    """
    levels, index = by_level(rows), np.unique(rows.t, return_inverse=True)[1]
    k, n = np.bincount(index), levels.trials
    telling = (k > 1) & (n > np.maximum(k, 3)) & (levels.responses > 0) & (levels.failures > 0)
    if not telling.any():
        return None
    rates, among = levels.rates[index[telling[index]]], telling[index]
    chi_square = _chi_square(Shots(*(each[among] for each in rows)), rates, 1 - rates)
    uneven_rows = (n * np.bincount(index, 1 / rows.trials) - k**2) / (n - 2)
    uneven_outcomes = (n**2 / (levels.responses * levels.failures) - 4) / (n - 2)
    slack = ((n - k) * (k - 1) / (n - 1) - uneven_rows) * ((n - 2) / (n - 1) - uneven_outcomes)
    variances = 2 * n / (n - 3) * slack + n**2 / (n - 1) * uneven_rows * uneven_outcomes
    mean, variance = ((k - 1) * n / (n - 1))[telling].sum(), variances[telling].sum()
    if variance < 1e-9:
        return None
    return float(special.chdtrc(2 * mean**2 / variance, 2 * mean * chi_square / variance))


def _plateaus(estimate: Estimate, levels: Shots, allowance: float) -> dict[str, float]:
    """Likelihood ratios against curves that level off below 1, and above 0."""
    shape, _, mu, sigma = estimate.curve
    levels = _coarse(levels._replace(t=(levels.t - mu) / sigma))
    has_floor = estimate.parameters > 2
    _, plain = likeliest(shape, levels, floor=has_floor, ceiling=False)
    capped, height = likeliest(shape, levels, floor=has_floor, ceiling=True)
    ratio, p_value = _ratio_test(height - plain, allowance)
    ceiling = capped.floor + (1 - capped.floor) * capped.ceiling if ratio else 1.0
    figures = {"ceiling": ceiling, "ceiling_ratio": ratio, "ceiling_p_value": p_value}
    if not has_floor:
        _, height = likeliest(shape, levels, floor=True, ceiling=False)
        _, figures["floor_p_value"] = _ratio_test(height - plain, allowance)
    return figures


def _ratio_test(gain: float, allowance: float) -> tuple[float, float]:
    """The plain curve is at the edge of the wider family, which halves the p-value."""
    if gain < 1e-5:
        return 0.0, 1.0
    return 2 * gain, float(special.chdtrc(1, 2 * gain / allowance)) / 2


def _coarse(levels: Shots) -> Shots:
    """A long record, with z rounded finely near the centre and less so in the far tails."""
    if len(levels.t) <= _MOST_LEVELS:
        return levels
    return by_level(levels._replace(t=np.sinh(np.round(np.arcsinh(levels.t) * 40) / 40)))
