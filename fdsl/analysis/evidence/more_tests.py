"""For a failed requirement on a confidence bound: further tests without failure that meet it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from fdsl.analysis.evidence.results import RecordResult
from fdsl.analysis.figures import Figures
from fdsl.analysis.requirements import Judge
from fdsl.analysis.results import RequirementResult
from fdsl.analysis.solver import Solver
from fdsl.base import monitor
from fdsl.base.diagnostics import ModelError, Span
from fdsl.compiler.evaluation import evaluate
from fdsl.model.terms import Calculation, Constant, Law, figures_in
from fdsl.model.types import Event, Let, Model, Requirement

MOST_TESTS = 10**12
_ROUNDS = 8
_MOST_TRIED_ALONE = 10
_BUDGET = 40_000
"""In records read, so that every machine gives the same plan."""
_LEAST_COST = 20
_FARTHEST = 50.0

Counts = dict[str, int]
"""Further tests, by record. One test of an exposure is as long as its `time`."""
_Owner = TypeVar("_Owner", Let, Event)


@dataclass(frozen=True)
class MoreTests:
    """`amount` is in the record's own terms: trials, or hours of exposure."""

    record: RecordResult
    tests: int
    amount: float


@dataclass(frozen=True)
class Retest:
    """The requirement in one case, now and after the tests; None is the model as written."""

    case: str | None
    before: RequirementResult
    after: RequirementResult


@dataclass(frozen=True)
class EvidencePlan:
    """The `tests` together meet the requirement in every case, and so does each of `alone`.

    If `trimmed`, each count of `tests` was lowered as far as the others allow. If it is not `met`,
    the `verdicts` are those after `MOST_TESTS` on every record.
    """

    label: str | None
    text: str
    span: Span
    met: bool
    trimmed: bool
    tests: tuple[MoreTests, ...]
    alone: tuple[MoreTests, ...]
    verdicts: tuple[Retest, ...]


def plan_tests(
    requirement: Requirement, cases: Mapping[str | None, Figures]
) -> EvidencePlan | None:
    """None where the requirement reads no confidence bound."""
    if not any(each.kind.from_records for each in figures_in(requirement.left, requirement.right)):
        return None
    with monitor.task("evidence.task.more_tests"):
        return _Planner(requirement, cases).plan()


class _Reading(NamedTuple):
    """`slack` is above 0 if it holds in every case. `elasticities` are those of the worst case."""

    slack: float
    results: dict[str | None, RequirementResult]
    elasticities: dict[str, float]


class _Planner:
    """Every reading is the verdict of an ordinary run, on the model with the tests written in."""

    def __init__(self, requirement: Requirement, cases: Mapping[str | None, Figures]) -> None:
        self._requirement, self._cases = requirement, cases
        self._records: dict[str, RecordResult] = {}
        read = figures_in(requirement.left, requirement.right)
        self._bounds = [each for each in read if each.kind.from_records]
        for figures in cases.values():
            for figure in self._bounds:
                for record in figures.evidence.bound(figure).records:
                    if record.time != 0:
                        self._records.setdefault(record.name, record)
        self._sizes = {name: each.size / _test(each) for name, each in self._records.items()}
        self._readings: dict[tuple[tuple[str, int], ...], _Reading] = {}
        self._budget = _BUDGET

    def plan(self) -> EvidencePlan:
        counts = dict.fromkeys(self._records, MOST_TESTS)
        met, trimmed, alone = self._read(counts).slack > 0, False, {}
        if met:
            counts = self._spread()
            alone = self._alone()
            counts, trimmed = self._trimmed(counts)
            for name, count in alone.items():
                if count <= sum(counts.values()):
                    counts, trimmed = {name: count}, True
        before, after = self._read({}).results, self._read(counts).results
        return EvidencePlan(
            label=self._requirement.label,
            text=self._requirement.text,
            span=self._requirement.span,
            met=met,
            trimmed=trimmed,
            tests=self._listed(counts if met else {}),
            alone=self._listed(dict(sorted(alone.items(), key=lambda pair: pair[1]))),
            verdicts=tuple(
                Retest(case, old, after[case]) for case, old in before.items() if not old.holds
            ),
        )

    def _listed(self, counts: Counts) -> tuple[MoreTests, ...]:
        pairs = ((self._records[name], count) for name, count in counts.items() if count)
        return tuple(MoreTests(record, count, count * _test(record)) for record, count in pairs)

    def _spread(self) -> Counts:
        """Raises the records to sizes in fixed proportions, which start equal.

        Where the total is least, one more test gains as much on any record. So each round moves
        the proportions towards the records that gain most, by ever smaller steps.
        """
        weights = dict.fromkeys(self._sizes, 1.0)
        best = dict.fromkeys(self._sizes, MOST_TESTS)
        for step in range(_ROUNDS):
            counts = self._in_proportion(weights)
            if counts is None:
                break
            best = min(best, counts, key=lambda each: sum(each.values()))
            elasticities = self._read(counts).elasticities
            sizes = {name: size + counts[name] for name, size in self._sizes.items()}
            gains = {name: elasticities.get(name, 0.0) / size for name, size in sizes.items()}
            most = max(gains[name] for name in sizes if counts[name])
            if not most or len(sizes) == 1 or self._budget < _BUDGET / 2:
                break
            for name, size in sizes.items():
                weights[name] = size * min(max(gains[name] / most, 0.25), 4) ** (
                    0.5 / (1 + step / 2)
                )
        return best

    def _in_proportion(self, weights: Mapping[str, float]) -> Counts | None:
        heaviest = max(weights.values())

        def counts(level: int) -> Counts:
            wanted = {n: level * weights[n] / heaviest - size for n, size in self._sizes.items()}
            return {name: max(math.ceil(each), 0) for name, each in wanted.items()}

        least = min(size * heaviest / weights[name] for name, size in self._sizes.items())
        start = math.floor(least)
        more = self._least(lambda more: counts(start + more), least, MOST_TESTS)
        return None if more is None else counts(start + more)

    def _trimmed(self, counts: Counts) -> tuple[Counts, bool]:
        """The records that matter least are lowered first."""
        elasticities = self._read(counts).elasticities
        for name in sorted(filter(counts.get, counts), key=lambda n: elasticities.get(n, 0.0)):
            if self._budget <= 0:
                return counts, False
            if self._read(counts | {name: counts[name] - 1}).slack > 0:
                counts = counts | {name: self._least_of(name, counts, counts[name] - 1) or 0}
        return counts, True

    def _alone(self) -> Counts:
        elasticities = self._read({}).elasticities
        likeliest = sorted(self._records, key=lambda name: -elasticities.get(name, 0.0))
        found = {
            name: self._least_of(name, {}, MOST_TESTS) for name in likeliest[:_MOST_TRIED_ALONE]
        }
        return {name: count for name, count in found.items() if count}

    def _least_of(self, name: str, others: Counts, most: int) -> int | None:
        return self._least(lambda count: others | {name: count}, self._sizes[name], most)

    def _least(self, counts: Callable[[int], Counts], size: float, most: int) -> int | None:
        """The least number up to `most` whose counts meet the requirement.

        A bound is nearly a power of `size` + that number, so its logarithm is interpolated.
        """
        below, above = 0, most
        low, high = (self._read(counts(each)).slack for each in (below, above))
        if low > 0 or high < 0:
            return 0 if low > 0 else None
        moved_last = 0
        while above - below > 1:
            part = min(low / (low - high), 1.0)
            guess = (size + below) * min(((size + above) / (size + below)) ** part, 10) - size
            middle = min(max(math.ceil(guess), below + 1), above - 1)
            slack = self._read(counts(middle)).slack
            # An end that stays put twice is given half its weight, as in the Illinois method.
            if slack > 0:
                above, high, low = middle, slack, low / 2 if moved_last > 0 else low
            else:
                below, low, high = middle, slack, high / 2 if moved_last < 0 else high
            moved_last = 1 if slack > 0 else -1
        return above

    def _read(self, counts: Counts) -> _Reading:
        key = tuple(sorted((name, count) for name, count in counts.items() if count))
        if key not in self._readings:
            self._budget -= len(self._cases) * (_LEAST_COST + len(self._records))
            tested = {case: self._with_tests(each, dict(key)) for case, each in self._cases.items()}
            results = {case: self._judged(each, case) for case, each in tested.items()}
            worst = min(results, key=lambda case: _slack(results[case]))
            elasticities: dict[str, float] = {}
            for bound in map(tested[worst].evidence.bound, self._bounds):
                for each in bound.records:
                    elastic = each.limit if each.elasticity is None else each.elasticity
                    elasticities[each.name] = elasticities.get(each.name, 0.0) + elastic
            self._readings[key] = _Reading(_slack(results[worst]), results, elasticities)
        return self._readings[key]

    def _judged(self, figures: Figures, case: str | None) -> RequirementResult:
        try:
            return Judge(figures).requirement(self._requirement)
        except ModelError:  # The tests have made it undefined, as by a root of less than 0.
            now = Judge(self._cases[case]).requirement(self._requirement)
            return replace(now, value=None, holds=False, margin=None)

    def _with_tests(self, figures: Figures, counts: Counts) -> Figures:
        if not counts:
            return figures
        model, records = figures.model, figures.evidence.records
        added = {
            holder: (self._records[name], count)
            for name, count in counts.items()
            for holder in records.holders_of(name)
        }

        def edited(owners: Mapping[str, _Owner]) -> dict[str, _Owner]:
            return {n: _tested(x, *added[n]) if n in added else x for n, x in owners.items()}

        lets, members, events = edited(model.lets), edited(model.members), edited(model.events)
        tested: Model = evaluate(replace(model, lets=lets, members=members, events=events), added)
        return Figures(Solver(tested, figures.solver.workspace), figures.options)


def _test(record: RecordResult) -> float:
    """What one test adds to its size."""
    return record.time or 1


def _tested(owner: _Owner, record: RecordResult, count: int) -> _Owner:
    """A case may have put another kind of record in its place, which these tests leave alone."""
    law, size = owner.term, "exposure" if record.trials is None else "trials"
    if not isinstance(law, Law) or size not in law.names:
        return owner
    more = Constant(count * _test(record), record.unit)
    arguments = tuple(
        Calculation((term, more), ("+",), law.span) if name == size else term
        for name, term in zip(law.names, law.arguments, strict=True)
    )
    return owner._replace(term=law._replace(arguments=arguments))


def _slack(result: RequirementResult) -> float:
    """The size of the margin's logarithm, with the sign of the verdict."""
    size = min(abs(math.log(result.margin)), _FARTHEST) if result.margin else _FARTHEST
    return math.copysign(max(size, 1e-15), 1 if result.holds else -1)
