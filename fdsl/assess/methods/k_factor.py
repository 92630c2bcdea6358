"""The tolerance factor: how much of a normal population a sample shows to be within a limit."""

from __future__ import annotations

import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from fdsl.assess import panels
from fdsl.assess.outcome import Outcome, figure, remark, warning
from fdsl.assess.registry import method
from fdsl.assess.tolerance import Sampling, least_sample
from fdsl.base.numerals import significant
from fdsl.base.plots import Axis, Band, Marks, Panel, Rules, Series
from fdsl.base.signatures import Count, Level, Positive, Refusal
from fdsl.base.wording import say


@dataclass(frozen=True, kw_only=True, repr=False)
class Tolerance(Outcome):
    values: tuple[float, ...]
    limit: float
    limit_is_upper: bool

    mean: float = figure(kind="position")
    sd: float = figure(kind="distance")
    n: int = figure()
    k: float = figure()
    reliability: float = figure(kind="tail_area")
    failure_upper: float = figure(kind="tail_area")
    k_needed: float | None = figure("target")
    tolerance_limit: float | None = figure("target", kind="position")
    n_needed: int | None = figure(needs="assess.needs.reachable_target")

    @property
    def location(self) -> tuple[float, float]:
        return self.mean, self.sd

    def formulas(self) -> Iterator[str]:
        distance = "`upper` − `mean`" if self.limit_is_upper else "`mean` − `lower`"
        yield f"k = {{{distance}}}/{{`sd`}}; T_{{n − 1}}(k·√n, z·√n) = γ; R = Φ(z)"

    def panels(self, names: Mapping[str, str]) -> Iterator[Panel]:
        """The normal density of the sample, with a peak of 1, out to its limit."""
        mean, sd = self.mean, self.sd
        hump = panels.between(mean - 4 * sd, mean + 4 * sd)
        ends = [hump[0], hump[-1], self.limit, *self.values]
        ends += [] if self.tolerance_limit is None else [self.tolerance_limit]
        room = (max(ends) - min(ends)) / 20
        x = np.sort(np.concatenate([hump, panels.between(min(ends) - room, max(ends) + room, 2)]))
        label = say("assess.plot.sample", mean=significant(mean, 4), sd=significant(sd, 4))
        density = panels.line(x, np.exp(-np.square((x - mean) / sd) / 2), label)
        series: list[Series] = [Band(density.x, [0.0] * len(x), density.y), density]
        if self.values:
            heights, label = [0.05] * len(self.values), say("assess.plot.measurements")
            series.append(Marks(sorted(self.values), heights, label, shape="tick"))
        if self.tolerance_limit is not None:
            label = say("assess.plot.tolerance_limit", value=significant(self.tolerance_limit, 4))
            series.append(Rules("x", [self.tolerance_limit], label, dashes="dashed"))
        key = "assess.plot.upper_limit" if self.limit_is_upper else "assess.plot.lower_limit"
        series.append(Rules("x", [self.limit], say(key, value=self.limit, k=self.k), "contrast"))
        upwards = Axis(say("assess.plot.density"), low=0, high=1.1, ticks="none")
        yield Panel(panels.across(say("assess.plot.measured"), x), upwards, series)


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
        raise Refusal.of("assess.refused.one-limit", None)
    k = side * (limit - mean) / sd
    sampling = Sampling(n, confidence)
    z = sampling.z_shown(k)

    cautions = [warning("assess.beyond-limit", k=k)] if k <= 0 else []
    asked: dict[str, Any] = {}
    if target is not None:
        z_target = float(special.ndtri(target))
        asked["k_needed"] = sampling.k_needed(z_target)
        asked["tolerance_limit"] = mean + side * asked["k_needed"] * sd
        asked["n_needed"] = least_sample(k, z_target, confidence)
        if asked["n_needed"] is None:
            cautions.append(warning("assess.no-sample-enough", k=k, z=z_target))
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
        cautions=(*cautions, remark("assess.remark.assumed-normal-tail")),
        complements={"reliability": special.ndtr(-z), "failure_upper": special.ndtr(z)},
        **asked,
    )


def _sample(
    mean: float | None, sd: float | None, n: int | None, values: Sequence[float] | None
) -> tuple[float, float, int]:
    if values is None and mean is not None and sd is not None and n is not None:
        if n < 2:
            raise Refusal.of("assess.refused.too-small", "n", name="n", least=2, value=n)
        return mean, sd, n
    if values is None or (mean, sd, n) != (None, None, None):
        raise Refusal.of("assess.refused.moments-or-values", None)
    if len(values) < 2:
        raise Refusal.of("assess.refused.too-few-values", "values", count=len(values))
    if min(values) == max(values):
        raise Refusal.of("assess.refused.equal-values", "values")
    return statistics.mean(values), statistics.stdev(values), len(values)
