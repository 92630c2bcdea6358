"""The binomial sums of go/no-go tests, in terms of q, the probability that one shot fails."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy import special

from fdsl.assess.search import least_whole
from fdsl.base.signatures import Refusal

# Lets 2 shots at R = 0.9 reach a confidence of 0.19, as they do but for rounding.
_ROUNDING = 1e-13


def chance_of_more(failures: int, trials: int, q: Any) -> Any:
    """The probability of more than `failures` failures in `trials` shots."""
    return special.betainc(failures + 1.0, float(trials - failures), q)


def formula_of_more(failures: int, passing: str) -> str:
    """`chance_of_more` in n shots, where `passing` is the symbol for 1 - q."""
    if not failures:
        return f"1 − {passing}^n"
    return f"1 − ∑_{{j ≤ {failures}}}~C(n, j)·(1 − {passing})^j·{passing}^{{n − j}}"


def chance_of_passing(failures: int, trials: int, q: Any) -> Any:
    """One less `chance_of_more`, with its own digits when it is small."""
    return special.betaincc(failures + 1.0, float(trials - failures), q)


def drawn_from_lot(failures: int, trials: int, defective: int, lot: int) -> tuple[float, float]:
    """The hypergeometric chances of at most `failures` defectives in a sample, and of more.

    The terms come from their ratios, which keep their digits in a lot of any size.
    """
    mean = trials * defective / lot
    reach = 15 * math.sqrt(mean) + 60
    first = max(0, trials + defective - lot, math.floor(mean - reach))
    last = min(trials, defective, math.ceil(mean + reach))
    j = np.arange(first, last, dtype=float)
    ratios = (defective - j) * (trials - j) / ((j + 1) * (lot - defective - trials + j + 1))
    terms = special.softmax(np.append(0, np.log(ratios).cumsum()))
    accepted = max(0, failures + 1 - first)
    return float(terms[:accepted].sum()), float(terms[accepted:].sum())


def failure_bound(failures: int, trials: int, chance: Any) -> Any:
    """The q at which more than `failures` failures have this chance: the Clopper-Pearson bound."""
    if failures > trials:
        raise Refusal.of(
            "assess.refused.more-failures-than-trials", "failures", failures=failures, trials=trials
        )
    if failures == trials:
        return 1.0 + 0 * chance
    return special.betaincinv(failures + 1.0, float(trials - failures), chance)


def reliability_bound(failures: int, trials: int, confidence: float) -> float:
    """One less `failure_bound`, with its own digits when it is small."""
    if failures == trials:
        return 0.0
    return float(special.betainccinv(float(trials - failures), failures + 1.0, confidence))


def _shows(q: float, confidence: float, failures: int, trials: int) -> bool:
    if confidence < 0.5:
        return bool(chance_of_more(failures, trials, q) >= confidence * (1 - _ROUNDING))
    return bool(chance_of_passing(failures, trials, q) <= (1 - confidence) * (1 + _ROUNDING))


def failures_allowed(q: float, confidence: float, trials: int) -> int:
    """The most failures with which so many shots still show 1 - q at this confidence."""
    too_many = least_whole(lambda f: f >= trials or not _shows(q, confidence, f, trials), 0)
    if not too_many:
        needed = trials_to_show(q, confidence, 0)
        raise Refusal.of("assess.refused.too-few-trials", "trials", trials=trials, needed=needed)
    return too_many - 1


def trials_to_show(q: float, confidence: float, failures: int) -> int:
    """The fewest shots that show 1 - q at this confidence, when so many of them may fail."""
    trials = least_whole(lambda n: _shows(q, confidence, failures, n), failures + 1)
    if trials is None:
        raise Refusal.of("assess.refused.endless-trials", "reliability")
    return trials


def require_trials(trials: int) -> None:
    if trials < 1:
        raise Refusal.of("assess.refused.too-small", "trials", name="trials", least=1, value=trials)


def require_room_to_fail(failures: int, trials: int) -> None:
    require_trials(trials)
    if failures >= trials:
        raise Refusal.of(
            "assess.refused.cannot-be-failed", "failures", trials=trials, failures=failures
        )
