"""One requirement in one case: whether some actions meet it, and whether more of them might."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import astuple
from math import isnan

from fdsl.analysis.figure_rules import value_of
from fdsl.analysis.figures import Figures
from fdsl.analysis.improve.actions import Editor
from fdsl.analysis.improve.gauges import Chain, Gauge, Reading
from fdsl.analysis.improve.results import Action
from fdsl.analysis.intervals import bounds_of
from fdsl.analysis.results import Bounds
from fdsl.base.diagnostics import ModelError
from fdsl.laws.functions import COMPARISONS
from fdsl.model import terms
from fdsl.model.calculator import Calculator, outcomes_of, point_values
from fdsl.model.terms import figures_in
from fdsl.model.types import Requirement

Readings = dict[terms.Figure, Reading]


def low_and_high(requirement: Requirement) -> tuple[terms.Term, terms.Term]:
    """The side that is to be the smaller, and the other."""
    sides = requirement.left, requirement.right
    return sides[::-1] if requirement.comparison.startswith(">") else sides


class Goal:
    """`only_gains`: taking one more action, or a stronger one, never makes it fail."""

    def __init__(
        self, requirement: Requirement, figures: Figures, editor: Editor, actions: Sequence[Action]
    ) -> None:
        model = figures.model
        self._low, self._high = low_and_high(requirement)
        self._sign = requirement.comparison.replace(">", "<")
        self._fixed = figures
        self._known = point_values(model), outcomes_of(model)
        self.gauges = {
            figure: Gauge(figures, editor, figure, actions)
            for figure in figures_in(self._low, self._high)
            if not figure.kind.structural
        }
        self.cost = sum(gauge.cost for gauge in self.gauges.values())
        self.only_gains = (
            self._sign.startswith("<")
            and _is_sum(self._low)
            and not figures_in(self._high)
            and all(gauge.falls for gauge in self.gauges.values())
        )

    def read(self, chosen: Sequence[int]) -> Readings:
        return {figure: gauge.read(chosen) for figure, gauge in self.gauges.items()}

    def holds(self, readings: Readings) -> bool:
        def value(figure: terms.Figure) -> float:
            return readings[figure].value if figure in readings else value_of(self._fixed, figure)

        calculator = Calculator(*self._known, figure=value)
        try:
            low, high = calculator.value(self._low), calculator.value(self._high)
        except ModelError:  # The actions have made it undefined, as by a root of less than 0.
            return False
        return bool(COMPARISONS[self._sign](low, high))

    def promise(self, readings: Readings, action: int) -> float:
        return sum(gauge.promise(readings[figure], action) for figure, gauge in self.gauges.items())

    def might_hold_after_some(self, readings: Readings, chains: Sequence[Chain], most: int) -> bool:
        return self._might_hold(lambda f: self.gauges[f].after_some(readings[f], chains, most))

    def might_hold_after_any(self, readings: Readings, all_taken: Sequence[int]) -> bool:
        return self._might_hold(lambda f: self.gauges[f].after_any(readings[f], all_taken))

    def _might_hold(self, reach: Callable[[terms.Figure], Bounds]) -> bool:
        def bounds(figure: terms.Figure) -> Bounds:
            if figure in self.gauges:
                return reach(figure)
            return Bounds(*[value_of(self._fixed, figure)] * 2)

        calculator = Calculator(*self._known)
        low, high = (bounds_of(side, calculator, bounds) for side in (self._low, self._high))
        if low is None or high is None or any(map(isnan, astuple(low) + astuple(high))):
            return True
        if self._sign == "!=":
            return not all(COMPARISONS["=="](low.lower, end) for end in (low.upper, *astuple(high)))
        if self._sign == "==":
            at_most = COMPARISONS["<="]
            return bool(at_most(low.lower, high.upper) and at_most(high.lower, low.upper))
        return bool(COMPARISONS[self._sign](low.lower, high.upper))


def _is_sum(term: terms.Term) -> bool:
    """Whether it is one figure, or several added up."""
    if isinstance(term, terms.Calculation):
        return set(term.operators) == {"+"} and all(map(_is_sum, term.operands))
    return isinstance(term, terms.Figure | terms.Constant)
