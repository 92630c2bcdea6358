"""The bound itself: by shared likelihood, or by Lindstrom and Madden's rule."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from fdsl.assess.system.allowances import Allowances, Array, Observed
from fdsl.base.monitor import checkpoint
from fdsl.base.signatures import Refusal
from fdsl.engine import Chances, Solution

_STARTS = 32
_CUT_SETS_EXAMINED = 256
_SHARE_OF_CUT_SET = 0.999
_MOST_STEPS = 1000
_PLAIN_STEPS = 20
_HASTE = 1.5
_SETTLED = 1e-10
_LEAST_SHARE = 1e-30
_NEGLIGIBLE_SHARE = 1e-9
_DEPTH_THAT_HOLDS = 2
_DEPTH_A_DEVIATION = 8


class Link(NamedTuple):
    """A variable's probability is `fraction` of that of the record at this place."""

    variable: int
    record: int
    fraction: float = 1.0


class TopBound(NamedTuple):
    """The tuples have an entry for each record.

    `limits` are the records' own bounds. The rest describe the worst case that gives the `value`,
    and only the likelihood method has them: each record's share of the allowance, its probability
    p, and its elasticity p·(∂T/∂p)/T. `raised_confidence` is the one that the `depth` called for.
    """

    value: float
    limits: tuple[float, ...]
    shares: tuple[float, ...] = ()
    probabilities: tuple[float, ...] = ()
    elasticities: tuple[float, ...] = ()
    depth: float | None = None
    raised_confidence: float | None = None


def top_bound(
    solution: Solution,
    chances: Chances,
    records: Sequence[Observed],
    links: Sequence[Link],
    confidence: float,
    method: str,
) -> TopBound:
    """No linked variable is under negation. Those without a link keep their `chances`."""
    if not 0.5 < confidence < 1:
        raise Refusal.of("evidence.no-bound.confidence", "confidence", value=confidence)
    if not records:
        raise Refusal.of("evidence.no-bound.no_records", None)
    allowances = Allowances(records, 1 - confidence)
    limits = tuple(allowances.at(np.ones((len(records), 1)))[0][:, 0].tolist())
    if method == "lindstrom_madden":
        _check_series(solution, records, links)
        return TopBound(_lindstrom_madden(records, confidence), limits)
    search = _Search(solution, chances, links)
    found = search.highest(allowances)
    depth = math.fsum(min(1.0, each) for each in found.elasticities)
    if round(depth, 9) > _DEPTH_THAT_HOLDS and any(each.failures for each in records):
        # Empirical: without it, ten parts in parallel are covered 62% of the time for 90%.
        deviations = special.ndtri(confidence) + (depth - _DEPTH_THAT_HOLDS) / _DEPTH_A_DEVIATION
        found = search.highest(Allowances(records, special.ndtr(-deviations)))
        found = found._replace(raised_confidence=float(special.ndtr(deviations)))
    return found._replace(limits=limits, depth=depth)


def _check_series(solution: Solution, records: Sequence[Observed], links: Sequence[Link]) -> None:
    if any(each.trials is None for each in records):
        raise Refusal.of("evidence.no-bound.series_exposure", "method")
    if len(links) > len(records):
        raise Refusal.of("evidence.no-bound.series_shared", "method")
    if len(solution.variables) > len(links):
        raise Refusal.of("evidence.no-bound.series_plain", "method")
    if solution.cut_sets.by_order() != {1: len(links)}:
        raise Refusal.of("evidence.no-bound.series_logic", "method")


def _lindstrom_madden(records: Sequence[Observed], confidence: float) -> float:
    if any(each.failures == each.trials for each in records):
        return 1.0
    fewest = min(each.tests for each in records)
    survival = math.fsum(math.log1p(-each.failures / each.tests) for each in records)
    failures, successes = -fewest * math.expm1(survival), fewest * math.exp(survival)
    return float(special.betaincinv(failures + 1, successes, confidence)) if successes else 1.0


class _Search:
    """Climbs from several starts at once, a column for each."""

    def __init__(self, solution: Solution, chances: Chances, links: Sequence[Link]) -> None:
        self._solution, self._chances, self._links = solution, chances, links
        self._gradient = solution.gradient(chances, [each.variable for each in links])
        self._records = np.array([each.record for each in links])
        self._fractions = np.array([[each.fraction] for each in links])
        self._count = int(self._records.max()) + 1

    def highest(self, allowances: Allowances) -> TopBound:
        shares = self._starts(allowances)
        highest, best, before = -1.0, shares[:, :1], np.full(shares.shape[1], -1.0)
        strides = np.zeros(shares.shape)
        for step in range(_MOST_STEPS):
            checkpoint()
            failed, working, growth = allowances.at(shares)
            tops, slopes = self._top(failed, working)
            if tops.max() > highest:
                highest, best = float(tops.max()), shares[:, [tops.argmax()]]
            pull = slopes * growth
            moving = (abs(tops - before) > _SETTLED * tops) & pull.any(axis=0)
            if not moving.any():
                break
            proposed, strides = _rescaled(pull[:, moving]), (strides * (tops > before))[:, moving]
            if step >= _PLAIN_STEPS:
                proposed, strides = _hastened(shares[:, moving], proposed, strides)
            shares, before = proposed, tops[moving]
        failed, working, _ = allowances.at(best)
        elasticities = failed * self._top(failed, working)[1] / (highest or 1.0)
        kept = best * (best >= _NEGLIGIBLE_SHARE)
        columns = kept / kept.sum(), np.where(kept, failed, allowances.estimates), elasticities
        shown, probabilities, elastic = (tuple(each[:, 0].tolist()) for each in columns)
        return TopBound(highest, (), shown, probabilities, elastic)

    def _top(self, failed: Array, working: Array) -> tuple[Array, Array]:
        """The top's probability, and its derivative by each record's."""
        part, records = self._fractions, self._records
        tops, by_link = self._gradient.at(
            part * failed[records], 1 - part + part * working[records]
        )
        width = failed.shape[1]
        places = (records[:, None] * width + np.arange(width)).ravel()
        slopes = np.bincount(places, (part * np.maximum(by_link, 0.0)).ravel())
        return tops, slopes.reshape(failed.shape).astype(float, copy=False)

    def _starts(self, allowances: Allowances) -> Array:
        """Equal shares, and nearly all given to the records of each of the likeliest cut sets."""
        count, p = self._count, list(self._chances.true)
        limits = allowances.at(np.ones((count, 1)))[0][:, 0].tolist()
        for variable, record, fraction in self._links:
            p[variable] = fraction * limits[record]
        record_of = {each.variable: each.record for each in self._links}
        likeliest = (
            self._solution.cut_sets.most_probable(p, _CUT_SETS_EXAMINED) if count > 1 else []
        )
        found = (frozenset(record_of[v] for v in each if v in record_of) for _, each in likeliest)
        favoured = [each for each in dict.fromkeys(found) if 0 < len(each) < count][:_STARTS]
        shares = np.full((count, 1 + len(favoured)), (1 - _SHARE_OF_CUT_SET) / count)
        shares[:, 0] = 1 / count
        for column, each in enumerate(favoured, 1):
            shares[[*each], column] += _SHARE_OF_CUT_SET / len(each)
        return shares


def _rescaled(shares: Array) -> Array:
    totals: Array = shares.sum(axis=0)
    return np.maximum(shares / totals, _LEAST_SHARE)


def _hastened(shares: Array, proposed: Array, strides: Array) -> tuple[Array, Array]:
    """Between records that nearly tie, shares creep. So one that keeps its direction speeds up.

    A stride is how many plain steps a share took at once, with the sign of its direction.
    """
    change = np.log(proposed / shares)
    lengths = np.where(strides * change > 0, _HASTE * abs(strides), 1.0)
    lengths = np.minimum(lengths, np.maximum(1 / np.maximum(abs(change), _SETTLED), 1.0))
    return _rescaled(shares * np.exp(lengths * change)), np.copysign(lengths, change)
