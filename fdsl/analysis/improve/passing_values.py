"""The values of one `let` at which every requirement holds, as written and in every case."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import groupby, pairwise

from fdsl.analysis.improve.boundaries import (
    boundary,
    looking_closer,
    scheduling_lets,
    shortfall,
    takes_whole_numbers,
)
from fdsl.analysis.improve.results import PassingRange, PassingValues, Verdict
from fdsl.analysis.results import RequirementResult
from fdsl.analysis.session import Session
from fdsl.analysis.trials import Dial, Trial, at_value, to_digits
from fdsl.base import monitor
from fdsl.base.diagnostics import Diagnostic, ModelError, mistake
from fdsl.base.numerals import COMPARED_DIGITS
from fdsl.model.terms import figures_in
from fdsl.model.types import Model

_DECADES, _DECADES_OF_A_SCHEDULE = 6, 2
_POINTS = 33
_NOISE = 1e-9

Checks = dict[tuple[int, str | None], RequirementResult]
Ends = tuple[float | str | None, float | str | None]


def passing_values(
    model: Model, name: str, ends: Ends, session: Session, samples: int, digits: int
) -> PassingValues:
    """The search is between the `ends`; with none, to either side of the present value."""
    dial = Dial.of(model, name)
    if not model.requirements:
        raise mistake("what_if.usage.no_requirement")
    given = [each for each in ends if each is not None]
    if len(given) == 2:
        dial, amounts = dial.reading(given)
    elif given or not 0 < dial.now < math.inf:
        raise mistake("what_if.usage.ends", name=dial.name)
    else:
        reach = 10 ** (_DECADES_OF_A_SCHEDULE if dial.name in scheduling_lets(model) else _DECADES)
        amounts = [to_digits(each, digits) for each in (dial.now / reach, dial.now * reach)]
    with monitor.task("what_if.task.varying", name=dial.name):
        return _Scan(model, dial, session, samples, digits).over(min(amounts), max(amounts))


class _Scan:
    """`tried` has the verdicts at each amount, or None where the model cannot take it."""

    def __init__(
        self, model: Model, dial: Dial, session: Session, samples: int, digits: int
    ) -> None:
        self._model, self._dial, self._digits = model, dial, digits
        self._session, self._samples = session, samples
        self._before = Trial(model, {}, session, samples).requirements()
        self._tried: dict[float, Checks | None] = {}
        self._fault: ModelError | None = None
        sides = (side for each in model.requirements for side in (each.left, each.right))
        self._is_sampled = dial.uncertain and any(f.kind.sampled for f in figures_in(*sides))
        self._whole = takes_whole_numbers(dial.now, lambda amount: bool(self._checks(amount)))

    def _checks(self, amount: float) -> Checks | None:
        if amount not in self._tried:
            model, dial, rest = self._model, self._dial, (self._session, self._samples)
            try:
                found = Trial(model, dial.set_to(amount, model), *rest).requirements()
                if self._is_sampled:  # It must pass as a plain number too, as `--set` gives it.
                    plain = Trial(model, dial.fixed_at(amount), *rest).requirements()
                    found = {
                        key: x if plain[key].holds or not x.holds else plain[key]
                        for key, x in found.items()
                    }
                self._tried[amount] = found
            except ModelError as fault:
                self._tried[amount], self._fault = None, fault
        return self._tried[amount]

    def _passes(self, amount: float) -> bool:
        checks = self._checks(amount)
        return checks is not None and all(each.holds for each in checks.values())

    def _worst(self, amount: float) -> float:
        checks = self._checks(amount)
        return math.inf if checks is None else max(map(shortfall, checks.values()))

    def over(self, low: float, high: float) -> PassingValues:
        amounts = self._grid(low, high)
        if not any(map(self._checks, amounts)) and self._fault:
            raise self._fault
        amounts = looking_closer(amounts, self._passes, self._worst, self._digits, self._whole)
        for first, second in pairwise(amounts):
            if self._passes(first) != self._passes(second) and all(
                map(self._checks, (first, second))
            ):
                good, bad = (first, second) if self._passes(first) else (second, first)
                boundary(self._passes, good, bad, self._digits, self._whole)
        valid = sorted(x for x, found in self._tried.items() if found and low <= x <= high)
        ranges = tuple(self._ranges(valid))
        edges = [edge for each in ranges for edge in each.edges]
        amount = min(edges, key=self._distance, default=None)
        shown = min(valid, key=self._worst) if amount is None and not ranges else amount
        after = {} if shown is None else self._checks(shown) or {}
        return PassingValues(
            dial=self._dial,
            amount=amount,
            ranges=ranges,
            searched=(valid[0], valid[-1]),
            monotone=self._is_monotone(valid),
            closest=None if ranges else shown,
            verdicts=tuple(Verdict(key[1], self._before[key], each) for key, each in after.items()),
            warnings=() if amount is None else self._warnings(amount),
        )

    def _warnings(self, amount: float) -> tuple[Diagnostic, ...]:
        model, dial = self._model, self._dial
        trial = Trial(model, dial.set_to(amount, model), self._session, self._samples)
        trial.requirements()
        return tuple(at_value(x, dial.name, dial.written(amount)) for x in trial.diagnostics())

    def _grid(self, low: float, high: float) -> list[float]:
        shares = [step / (_POINTS - 1) for step in range(1, _POINTS - 1)]
        inner = [low * (high / low) ** x if low > 0 else low + (high - low) * x for x in shares]
        # Many a figure turns within a factor of a few, and a probability or a share ends at 1.
        inner += [self._dial.now * 2 ** (step / 2) for step in range(-3, 4)]
        inner += [] if self._dial.unit else [1.0]
        rounded = [float(round(x)) if self._whole else to_digits(x, self._digits) for x in inner]
        if self._passes(now := to_digits(self._dial.now, COMPARED_DIGITS)):
            rounded.append(now)  # No number with fewer digits need pass.
        return sorted({low, high, *(each for each in rounded if low < each < high)})

    def _ranges(self, valid: list[float]) -> Iterator[PassingRange]:
        for passes, run in groupby(valid, self._passes):
            amounts = list(run)
            if passes:
                low, high = amounts[0], amounts[-1]
                yield PassingRange(low, high, low != valid[0], high != valid[-1])

    def _distance(self, amount: float) -> float:
        now = self._dial.now
        return abs(math.log(amount / now)) if amount > 0 < now else abs(amount - now)

    def _is_monotone(self, valid: list[float]) -> bool:
        """Whether each requirement only gains, or only loses, from each amount to the next."""
        found = [self._checks(each) or {} for each in valid]
        for key in self._before:
            sides = [(each[key].value or 0.0, each[key].limit or 0.0) for each in found]
            for values in zip(*sides, strict=True):
                moves = {
                    b > a for a, b in pairwise(values) if not math.isclose(a, b, rel_tol=_NOISE)
                }
                if len(moves) > 1:
                    return False
        return True
