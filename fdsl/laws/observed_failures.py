"""A probability that is estimated from a record of tests or of service."""

from __future__ import annotations

from fdsl.base.signatures import Count, PositiveTime, Refusal, Time
from fdsl.laws.functions import is_scalar
from fdsl.laws.registry import LAWS, Unavailability, law

BOUND_METHODS = ("likelihood", "lindstrom_madden")
"""The ways to bound a top event from such records. The first is the default."""


@law
def observed(
    *,
    trials: Count | None = None,
    failures: Count,
    exposure: PositiveTime | None = None,
    time: Time | None = None,
) -> Unavailability:
    """A record of `failures` in `trials`, or in an `exposure` and applied to a `time`."""
    if trials is None and exposure is not None and time is not None:
        at_its_rate: Unavailability = LAWS["exponential"].function(
            rate=failures / exposure, time=time
        )
        return at_its_rate
    if trials is None:
        raise Refusal.of("evidence.bad-argument.no_form", None)
    if exposure is not None or time is not None:
        raise Refusal.of("evidence.bad-argument.two_forms", "exposure" if exposure else "time")
    if is_scalar(trials) and not trials:
        raise Refusal.of("evidence.bad-argument.no_trials", "trials")
    if is_scalar(trials, failures) and failures > trials:
        key = "evidence.bad-argument.too_many"
        raise Refusal.of(key, "failures", failures=failures, trials=trials)
    return Unavailability(failures / trials, (trials - failures) / trials)
