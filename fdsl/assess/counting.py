"""The binomial sums of go/no-go tests, in terms of q, the probability that one shot fails."""

from __future__ import annotations

from typing import Any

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


def trials_to_show(q: float, confidence: float, failures: int) -> int:
    """The fewest shots that show 1 - q at this confidence, when so many of them may fail."""

    def enough(trials: int) -> bool:
        if confidence < 0.5:
            return bool(chance_of_more(failures, trials, q) >= confidence * (1 - _ROUNDING))
        passes = chance_of_passing(failures, trials, q)
        return bool(passes <= (1 - confidence) * (1 + _ROUNDING))

    trials = least_whole(enough, failures + 1)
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
