"""The tolerance factor: how much of a normal population a sample shows to be within a limit."""

from __future__ import annotations

import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from scipy import special

from fdsl.assess import panels
from fdsl.assess.outcome import Caution, Outcome, Shown, figure, percent, remark, warning
from fdsl.assess.registry import method
from fdsl.assess.tolerance import Sampling, TwoSidedSampling, least_sample
from fdsl.base.numerals import significant
from fdsl.base.plots import Axis, Band, Marks, Panel, Rules, Series
from fdsl.base.signatures import Count, Level, Positive, Refusal
from fdsl.base.wording import say

Side = Literal["lower", "upper", "both"]
_DISTANCES = {"lower": "`mean` − `lower`", "upper": "`upper` − `mean`"}


@dataclass(frozen=True, kw_only=True, repr=False)
class Tolerance(Outcome):
    values: tuple[float, ...]
    limits: Mapping[str, float] = field(compare=False)
    side: Side
    confidence: float
    target: float | None

    mean: float = figure(kind="position")
    sd: float = figure(kind="distance")
    n: int = figure()
    k: float | None = figure(needs="assess.needs.limit")
    reliability: float | None = figure(needs="assess.needs.limit", kind="tail_area")
    failure_upper: float | None = figure(needs="assess.needs.limit", kind="tail_area")
    k_needed: float | None = figure("target")
    tolerance_limit: float | None = figure(needs="assess.needs.one_side", kind="position")
    tolerance_lower: float | None = figure(needs="assess.needs.two_sides", kind="position")
    tolerance_upper: float | None = figure(needs="assess.needs.two_sides", kind="position")
    n_needed: int | None = figure(needs="assess.needs.reachable_target")

    @property
    def location(self) -> tuple[float, float]:
        return self.mean, self.sd

    def verdict(self, shown: Shown) -> Iterator[str]:
        confidence = percent(self.confidence)
        if self.limits:
            where = _region(self.side, [*map(self.measured, self.limits.values())])
            yield say(
                "assess.verdict.within",
                confidence=confidence,
                where=where,
                reliability=shown("reliability"),
            )
        if self.target is not None:
            ends = ("lower", "upper") if self.side == "both" else ("limit",)
            where = _region(self.side, [shown(f"tolerance_{end}") for end in ends])
            yield say(
                "assess.verdict.tolerance",
                confidence=confidence,
                share=percent(self.target),
                where=where,
            )

    def words(self, method: str) -> str:
        return "assess.method.k_factor.two_sided" if self.side == "both" else super().words(method)

    def formulas(self) -> Iterator[str]:
        distances = [_DISTANCES[side] for side in self.limits]
        if distances:
            nearest = f"min({', '.join(distances)})" if self.side == "both" else distances[0]
            yield f"k = {{{nearest}}}/{{`sd`}}"
        if self.side == "both":
            yield "P(Φ(m + k·s) − Φ(m − k·s) ≥ R) = γ"
        else:
            yield "T_{n − 1}(k·√n, z·√n) = γ; R = Φ(z)"

    def panels(self, names: Mapping[str, str]) -> Iterator[Panel]:
        """The normal density of the sample, with a peak of 1, out to its limit."""
        mean, sd = self.mean, self.sd
        hump = panels.between(mean - 4 * sd, mean + 4 * sd)
        found = (self.tolerance_limit, self.tolerance_lower, self.tolerance_upper)
        tolerances = [each for each in found if each is not None]
        ends = [hump[0], hump[-1], *self.limits.values(), *self.values, *tolerances]
        room = (max(ends) - min(ends)) / 20
        x = np.sort(np.concatenate([hump, panels.between(min(ends) - room, max(ends) + room, 2)]))
        label = say("assess.plot.sample", mean=significant(mean, 4), sd=significant(sd, 4))
        density = panels.line(x, np.exp(-np.square((x - mean) / sd) / 2), label)
        series: list[Series] = [Band(density.x, [0.0] * len(x), density.y), density]
        if self.values:
            heights, label = [0.05] * len(self.values), say("assess.plot.measurements")
            series.append(Marks(sorted(self.values), heights, label, shape="tick"))
        if tolerances:
            label = say(
                "assess.plot.tolerance_limit", values=[significant(x, 4) for x in tolerances]
            )
            series.append(Rules("x", tolerances, label, dashes="dashed"))
        for side, limit in self.limits.items():
            k = (limit - mean if side == "upper" else mean - limit) / sd
            label = say(f"assess.plot.{side}_limit", value=limit, k=k)
            series.append(Rules("x", [limit], label, "contrast"))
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
    side: Side | None = None,
) -> Tolerance:
    """The reliability that a normal sample shows against its limits, or its tolerance limits."""
    mean, sd, n = _sample(mean, sd, n, values)
    limits = {end: x for end, x in (("lower", lower), ("upper", upper)) if x is not None}
    side = _side(limits, side, target)
    sampling = (TwoSidedSampling if side == "both" else Sampling)(n, confidence)
    figures: dict[str, Any] = {}
    cautions: list[Caution] = []
    if target is not None:
        z_target = float(special.ndtri(target))
        figures["k_needed"] = k_needed = sampling.k_needed(z_target)
        ends = {"lower": mean - k_needed * sd, "upper": mean + k_needed * sd}
        ends = ends if side == "both" else {"limit": ends[side]}
        figures |= {f"tolerance_{end}": x for end, x in ends.items()}
    if limits:
        k = min(x - mean if end == "upper" else mean - x for end, x in limits.items()) / sd
        z = sampling.z_shown(k)
        inside, outside = special.ndtr([z, -z])
        figures |= {"k": k, "reliability": inside, "failure_upper": outside}
        figures["complements"] = {"reliability": outside, "failure_upper": inside}
        cautions += [warning("assess.beyond-limit", k=k)] if k <= 0 else []
    if limits and target is not None:
        figures["n_needed"] = least_sample(type(sampling), k, z_target, confidence)
        if figures["n_needed"] is None:
            endless = -special.ndtri((1 - target) / 2) if side == "both" else z_target
            cautions.append(warning("assess.no-sample-enough", k=k, z=float(endless)))
    return Tolerance(
        values=tuple(values or ()),
        limits=limits,
        side=side,
        confidence=confidence,
        target=target,
        mean=mean,
        sd=sd,
        n=n,
        cautions=(*cautions, remark("assess.remark.assumed-normal-tail")),
        **figures,
    )


def _side(limits: Mapping[str, float], side: Side | None, target: float | None) -> Side:
    if not limits:
        if side is None or target is None:
            raise Refusal.of("assess.refused.no-limit", None)
        return side
    implied: Side = "both" if len(limits) == 2 else "upper" if "upper" in limits else "lower"
    if side not in (None, implied):
        raise Refusal.of("assess.refused.other-side", "side", side=side, limits=list(limits))
    if implied == "both" and limits["lower"] >= limits["upper"]:
        raise Refusal.of("assess.refused.not-below", "lower", low="lower", high="upper")
    return implied


def _region(side: Side, ends: Sequence[str]) -> str:
    return say(f"assess.verdict.side.{side}", first=ends[0], last=ends[-1])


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
