"""The tolerance factor: how much of a normal population a sample shows to be within a limit."""

from __future__ import annotations

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from scipy import special

from fdsl.assess.outcome import Outcome, figure, remark, warning
from fdsl.assess.registry import method
from fdsl.assess.tolerance import Sampling, least_sample
from fdsl.base.numerals import significant
from fdsl.base.signatures import Count, Level, Positive, Refusal


@dataclass(frozen=True, kw_only=True, repr=False)
class Tolerance(Outcome):
    values: tuple[float, ...]
    limit: float
    limit_is_upper: bool

    mean: float = figure()
    sd: float = figure()
    n: int = figure()
    k: float = figure()
    reliability: float = figure()
    failure_upper: float = figure()
    k_needed: float | None = figure("`target`")
    tolerance_limit: float | None = figure("`target`")
    n_needed: int | None = figure("a `target` that some size of sample can show with this k")


@method
def k_factor(
    *,
    mean: float | None = None,
    sd: Positive | None = None,
    n: Count | None = None,
    values: Sequence[float] | None = None,
    upper: float | None = None,
    lower: float | None = None,
    confidence: Level,
    target: Level | None = None,
) -> Tolerance:
    """The reliability that a normal sample shows against an upper or a lower limit."""
    mean, sd, n = _sample(mean, sd, n, values)
    if upper is not None and lower is None:
        limit, side = upper, 1
    elif lower is not None and upper is None:
        limit, side = lower, -1
    else:
        raise Refusal(None, "give one limit: either `upper` or `lower`")
    k = side * (limit - mean) / sd
    sampling = Sampling(n, confidence)
    z = sampling.z_shown(k)

    cautions = [warning("beyond-limit", k=significant(k))] if k <= 0 else []
    asked: dict[str, Any] = {}
    if target is not None:
        z_target = float(special.ndtri(target))
        asked["k_needed"] = sampling.k_needed(z_target)
        asked["tolerance_limit"] = mean + side * asked["k_needed"] * sd
        asked["n_needed"] = least_sample(k, z_target, confidence)
        if asked["n_needed"] is None:
            cautions.append(warning("no-sample-enough", k=significant(k), z=significant(z_target)))
    return Tolerance(
        values=tuple(values or ()),
        limit=limit,
        limit_is_upper=side > 0,
        mean=mean,
        sd=sd,
        n=n,
        k=k,
        reliability=special.ndtr(z),
        failure_upper=special.ndtr(-z),
        cautions=(*cautions, remark("assumed-normal-tail")),
        complements={"reliability": special.ndtr(-z), "failure_upper": special.ndtr(z)},
        **asked,
    )


def _sample(
    mean: float | None, sd: float | None, n: int | None, values: Sequence[float] | None
) -> tuple[float, float, int]:
    if values is None and mean is not None and sd is not None and n is not None:
        if n < 2:
            raise Refusal("n", f"`n` must be at least 2, and is {n}")
        return mean, sd, n
    if values is None or (mean, sd, n) != (None, None, None):
        raise Refusal(None, "give `mean`, `sd` and `n`, or else `values` alone")
    if len(values) < 2:
        raise Refusal("values", f"`values` needs at least 2 measurements, and has {len(values)}")
    if min(values) == max(values):
        raise Refusal("values", "the `values` are all the same, so their standard deviation is 0")
    return statistics.mean(values), statistics.stdev(values), len(values)
